import type { BulkBatch, BulkColumn } from '@ezado/core/dialect'
import { type MoneyFormat, OID } from '../types/built-in.js'
import { textEncoder } from '../types/encode.js'

export interface Column extends BulkColumn {
  readonly oid: number
}

const TAB = 0x09
const NEWLINE = 0x0a
const BACKSLASH = 0x5c
const LETTER_N = 0x4e
const ESCAPES: Readonly<Record<string, string>> = { '\\': '\\\\', '\t': '\\t', '\n': '\\n', '\r': '\\r' }
const SPECIAL = /[\\\t\n\r]/g
/** Up to this length, a loop copies ASCII faster than a call into Node's encoder. */
const SHORT_TEXT = 40
/** The most bytes that one UTF-16 unit takes, in UTF-8 or escaped. */
const MOST_BYTES_PER_UNIT = 3
/** Room for a cell of a fixed size, and for whatever may follow it. */
const SPARE_BYTES = 24
const HEADER_BYTES = 5
const COPY_DATA = 0x64
const COPY_DONE = Uint8Array.of(0x63, 0, 0, 0, 4)
/** A signature, no flags, and no extension. */
const BINARY_START = Buffer.from('PGCOPY\n\xff\r\n\0\0\0\0\0\0\0\0\0', 'latin1')
const VARCHAR = 1043
/** The types whose binary form is quicker for us to write as well as for the server to read. */
const BINARY_TYPES: ReadonlySet<number> = new Set([OID.bool, OID.int4, OID.text, VARCHAR])

/** A batch as one CopyData message and a CopyDone, and the format that it is in. */
export function copyData(batch: BulkBatch<Column>, money: MoneyFormat): { format: string; data: Buffer } {
  const isBinary = batch.columns.every(({ oid }) => BINARY_TYPES.has(oid))
  const start = Buffer.allocUnsafe(batch.rows.length * batch.columns.length * 16 + 64)
  const [buffer, end] = isBinary ? writeBinary(start, batch) : writeLines(start, batch, money)
  buffer[0] = COPY_DATA
  buffer.writeInt32BE(end - 1, 1)
  buffer.set(COPY_DONE, end)
  return { format: isBinary ? 'binary' : 'text', data: buffer.subarray(0, end + COPY_DONE.length) }
}

/** Each row is a count of cells, and each cell a length and its bytes. A count or a length of -1 is the end, or NULL. */
function writeBinary(start: Buffer, { columns, rows }: BulkBatch): [Buffer, number] {
  let buffer = start
  let end = HEADER_BYTES + BINARY_START.copy(buffer, HEADER_BYTES)
  for (const row of rows) {
    buffer[end++] = columns.length >> 8
    buffer[end++] = columns.length
    for (let at = 0; at < columns.length; at++) {
      const value = row[at]
      buffer = withRoom(buffer, end, typeof value === 'string' ? value.length : 0)
      const from = end + 4
      let next = from
      if (typeof value === 'number') next = put32(buffer, from, value)
      else if (typeof value === 'boolean') buffer[next++] = Number(value)
      else if (typeof value === 'string')
        next += copyPlain(buffer, from, value) ? value.length : buffer.write(value, from)
      put32(buffer, end, value === null ? -1 : next - from)
      end = next
    }
  }
  return [buffer, buffer.writeInt16BE(-1, end)]
}

function writeLines(start: Buffer, { columns, rows }: BulkBatch, money: MoneyFormat): [Buffer, number] {
  const encoders = columns.map(({ type }) => textEncoder(type))
  let buffer = start
  let end = HEADER_BYTES
  for (const row of rows) {
    for (let at = 0; at < encoders.length; at++) {
      const value = row[at]
      const encode = encoders[at] as (typeof encoders)[number]
      const text = value === null ? '' : typeof value === 'string' && encode === String ? value : encode(value, money)
      buffer = withRoom(buffer, end, text.length)
      if (value === null) {
        buffer[end++] = BACKSLASH
        buffer[end++] = LETTER_N
      } else if (copyPlain(buffer, end, text)) end += text.length
      else end += buffer.write(text.search(SPECIAL) < 0 ? text : text.replace(SPECIAL, escapeOf), end)
      buffer[end++] = TAB
    }
    buffer[end - 1] = NEWLINE
  }
  return [buffer, end]
}

function escapeOf(character: string): string {
  return ESCAPES[character] as string
}

function withRoom(buffer: Buffer, end: number, characters: number): Buffer {
  const most = end + characters * MOST_BYTES_PER_UNIT + SPARE_BYTES
  if (most <= buffer.length) return buffer
  const grown = Buffer.allocUnsafe(Math.max(most, buffer.length * 2))
  buffer.copy(grown, 0, 0, end)
  return grown
}

/** Copies short ASCII text that needs no escape. Gives `false` for any other. */
function copyPlain(buffer: Buffer, start: number, text: string): boolean {
  if (text.length > SHORT_TEXT) return false
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at)
    if (code < 0x20 || code >= 0x80 || code === BACKSLASH) return false
    buffer[start + at] = code
  }
  return true
}

/** Gives the position after the number. */
function put32(buffer: Buffer, at: number, value: number): number {
  buffer[at] = value >> 24
  buffer[at + 1] = value >> 16
  buffer[at + 2] = value >> 8
  buffer[at + 3] = value
  return at + 4
}
