import type { RawColumn } from '@ezado/core/dialect'
import { type Decoder, decoderFor } from '../types/decoders.js'
import {
  type ColumnInfo,
  type KeyTable,
  readColumn,
  readColumnKey,
  readMessage,
  readOutputParameter,
  type ServerMessage,
} from '../wire/metadata.js'
import type { TokenStream } from '../wire/token-stream.js'
import { NO_LENGTH } from '../wire/type-ids.js'
import { type MemoryLimit, readCells, readValue } from './reply-values.js'

/** The end of one statement. */
export interface Done {
  readonly failed: boolean
  /** Nothing more follows in this reply. */
  readonly last: boolean
  readonly endsProcedure: boolean
  /** The rows that it inserted, updated or deleted, if it counted them. */
  readonly changed: number | undefined
}

/** Gives the decoders of a reply's encrypted values. */
export interface Decryption {
  /** Why a value could not be decrypted. Such a value is read as NULL, so nothing from then on may be used. */
  readonly failure: Error | undefined
  column(column: ColumnInfo, keys: KeyTable): Promise<Decoder>
  output(parameter: ColumnInfo): Decoder
}

/** Takes what the server says in answer to one request. */
export interface ReplyListener extends MemoryLimit {
  /** The layouts of this routine's last reply, by the position of their result sets. */
  readonly layouts: Layout[]
  /** How many result sets it has been given. */
  readonly sets: number
  /** Without this, an encrypted value comes out as its bytes. */
  readonly decryption?: Decryption | undefined
  columns(columns: readonly RawColumn[]): void
  row(values: unknown[]): void
  done(done: Done): void
  output(name: string, value: unknown): void
  returnStatus(code: number): void
  info(message: ServerMessage): void
  error(message: ServerMessage): void
}

/** Takes the server's notices about the session itself. */
export interface SessionListener {
  /** The server has acknowledged Always Encrypted. Every result set then starts with a table of keys, often empty. */
  readonly hasKeyTables: boolean
  transactionBegan(descriptor: Uint8Array): void
  transactionEnded(): void
  attentionAcknowledged(): void
  failedWith(error: ServerMessage): void
}

/** A result set's columns, and the bytes that described them. If the same bytes come again, they are not parsed again. */
export interface Layout {
  readonly bytes: Buffer | undefined
  readonly hasKeyTable: boolean
  readonly columns: readonly RawColumn[]
  readonly decoders: readonly Decoder[]
}

// MS-TDS 2.2.7
const TOKEN = {
  RETURN_STATUS: 0x79,
  COLUMNS: 0x81,
  TABLE_NAMES: 0xa4,
  COLUMN_SOURCES: 0xa5,
  ORDER: 0xa9,
  ERROR: 0xaa,
  INFO: 0xab,
  RETURN_VALUE: 0xac,
  ROW: 0xd1,
  ROW_WITH_NULL_BITMAP: 0xd2,
  ENVIRONMENT: 0xe3,
  SESSION_STATE: 0xe4,
  DONE: 0xfd,
  DONE_PROC: 0xfe,
  DONE_IN_PROC: 0xff,
} as const
const DONE_STATUS = { MORE: 0x0001, ERROR: 0x0102, COUNT: 0x0010, ATTENTION: 0x0020 } as const
const DONE_SIZE = 12
const SELECT_COMMAND = 0xc1
const COLUMN_STATUS = { HIDDEN: 0x10, RENAMED: 0x20 } as const
/** The notices that a transaction has begun, or that the session has joined a distributed one. */
const TRANSACTION_STARTS: ReadonlySet<number> = new Set([8, 11])
/** The notices of a commit, a rollback, leaving a distributed transaction, and any other end. */
const TRANSACTION_ENDINGS: ReadonlySet<number> = new Set([9, 10, 12, 17])
const PROMOTED_TRANSACTION = 15
const MOST_LAYOUTS = 16

/** Reads one message to its end. It waits only where a token runs on into the next packet. */
export async function readReply(input: TokenStream, listener: ReplyListener, session: SessionListener): Promise<void> {
  let decoders: readonly Decoder[] = []
  let hidden: ReadonlySet<number> | undefined
  while (input.has(1) || (await input.more())) {
    const token = input.uint(1)
    switch (token) {
      case TOKEN.ROW:
      case TOKEN.ROW_WITH_NULL_BITMAP: {
        const bitmapSize = token === TOKEN.ROW ? 0 : (decoders.length + 7) >> 3
        if (!input.has(bitmapSize)) await input.need(bitmapSize)
        const bitmap = bitmapSize > 0 ? input.buffer : undefined
        const bitmapAt = input.position
        input.position += bitmapSize
        const row: unknown[] = new Array(decoders.length)
        let at = readCells(input, decoders, row, 0, bitmap, bitmapAt)
        while (at < decoders.length) {
          row[at] = await readValue(input, decoders[at] as Decoder, listener)
          at = readCells(input, decoders, row, at + 1, bitmap, bitmapAt)
        }
        listener.row(hidden ? without(hidden, row) : row)
        break
      }
      case TOKEN.COLUMNS: {
        const { layouts, sets } = listener
        let layout = layouts[sets]
        if (!layout?.bytes || layout.hasKeyTable !== session.hasKeyTables || !input.skipIfNext(layout.bytes)) {
          layout = await readLayout(input, session.hasKeyTables, listener.decryption)
          if (sets < MOST_LAYOUTS) layouts[sets] = layout
        }
        decoders = layout.decoders
        if (!input.has(1)) await input.more()
        hidden = isSourceNext(input) ? await readHiddenColumns(input) : undefined
        listener.columns(hidden ? without(hidden, layout.columns) : layout.columns)
        break
      }
      case TOKEN.DONE:
      case TOKEN.DONE_PROC:
      case TOKEN.DONE_IN_PROC: {
        if (!input.has(DONE_SIZE)) await input.need(DONE_SIZE)
        const status = input.uint(2)
        const endsProcedure = token === TOKEN.DONE_PROC
        const counts = input.uint(2) !== SELECT_COMMAND && status & DONE_STATUS.COUNT && !endsProcedure
        const count = input.uint(4) + input.uint(4) * 2 ** 32
        const failed = (status & DONE_STATUS.ERROR) !== 0
        if (status & DONE_STATUS.ATTENTION) session.attentionAcknowledged()
        else
          listener.done({
            failed,
            last: !(status & DONE_STATUS.MORE),
            endsProcedure,
            changed: counts ? count : undefined,
          })
        break
      }
      case TOKEN.RETURN_STATUS:
        if (!input.has(4)) await input.need(4)
        listener.returnStatus(input.uint(4) | 0)
        break
      case TOKEN.RETURN_VALUE: {
        const parameter = await input.parse((fields) => readOutputParameter(fields, session.hasKeyTables))
        const decoder = listener.decryption?.output(parameter) ?? decoderFor(parameter)
        listener.output(parameter.name, await readValue(input, decoder, listener))
        break
      }
      case TOKEN.INFO:
        listener.info(await input.parse(readMessage))
        break
      case TOKEN.ERROR: {
        const error = await input.parse(readMessage)
        session.failedWith(error)
        listener.error(error)
        break
      }
      case TOKEN.ENVIRONMENT:
        await readChange(input, session)
        break
      case TOKEN.SESSION_STATE:
        await input.take(await input.takeUint(4))
        break
      case TOKEN.ORDER:
      case TOKEN.TABLE_NAMES:
      case TOKEN.COLUMN_SOURCES:
        await input.take(await input.takeUint(2))
        break
      default:
        throw new Error(`The server sent the unknown token 0x${token.toString(16)}`)
    }
  }
}

/** ENVCHANGE (MS-TDS 2.2.7.9). */
async function readChange(input: TokenStream, session: SessionListener): Promise<void> {
  const length = await input.takeUint(2)
  const kind = await input.takeUint(1)
  // For a promoted transaction, the token's length leaves out the two values. The first has its own length, and the
  // second is empty.
  const values = await input.take(kind === PROMOTED_TRANSACTION ? (await input.takeUint(4)) + 1 : length - 1)
  // The server sends a new value and an old one, each after its length. The descriptor is whichever is not empty.
  const at = values[0] === 0 ? 2 : 1
  if (TRANSACTION_STARTS.has(kind)) session.transactionBegan(Uint8Array.from(values.subarray(at, at + 8)))
  else if (TRANSACTION_ENDINGS.has(kind)) session.transactionEnded()
}

async function readLayout(input: TokenStream, hasKeyTable: boolean, decryption?: Decryption): Promise<Layout> {
  const { buffer, position } = input
  const columns: RawColumn[] = []
  const decoders: Decoder[] = []
  const count = await input.takeUint(2)
  const keys: KeyTable[number][] = []
  const keyCount = hasKeyTable && count !== NO_LENGTH ? await input.takeUint(2) : 0
  while (keys.length < keyCount) keys.push(await input.parse(readColumnKey))
  // Several logins may share a routine's layouts, and each has its own keys. So a layout that decrypts is never reused.
  let reusable = true
  while (count !== NO_LENGTH && columns.length < count) {
    const column = await input.parse((fields) => readColumn(fields, hasKeyTable))
    const decoder = column.encryption && decryption ? await decryption.column(column, keys) : decoderFor(column)
    if (column.encryption) reusable = false
    decoders.push(decoder)
    columns.push({ name: column.name, type: decoder.type, ...(column.nullable === false && { nullable: false }) })
  }
  const bytes = reusable && input.buffer === buffer ? Buffer.from(buffer.subarray(position, input.position)) : undefined
  return { bytes, hasKeyTable, columns, decoders }
}

function isSourceNext({ buffer, position }: TokenStream): boolean {
  return buffer[position] === TOKEN.TABLE_NAMES || buffer[position] === TOKEN.COLUMN_SOURCES
}

/** Gives the positions of the columns that the server adds: keys under FOR BROWSE, and ROWSTAT for a cursor. */
async function readHiddenColumns(input: TokenStream): Promise<ReadonlySet<number>> {
  const hidden = new Set<number>()
  while (isSourceNext(input)) {
    const token = input.uint(1)
    const data = await input.take(await input.takeUint(2))
    // Each column has its number, its table's number, a status, and perhaps its name in that table.
    for (let at = 0, column = 0; token === TOKEN.COLUMN_SOURCES && at < data.length; column++) {
      const status = data.readUInt8(at + 2)
      if (status & COLUMN_STATUS.HIDDEN) hidden.add(column)
      at += status & COLUMN_STATUS.RENAMED ? 4 + 2 * data.readUInt8(at + 3) : 3
    }
    if (!input.has(1)) await input.more()
  }
  return hidden
}

function without<T>(positions: ReadonlySet<number>, items: readonly T[]): T[] {
  return items.filter((_, position) => !positions.has(position))
}
