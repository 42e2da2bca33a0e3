import { MESSAGE, type Message } from './packets.js'

export interface PeerParameter {
  readonly name: string
  readonly output: boolean
  /** TYPE_INFO, in hex. */
  readonly type: string
  /** The value without its length, in hex, or `null`. */
  readonly bytes: string | null
  /** The value of an nvarchar or an xml. */
  readonly text?: string
  /** Of an encrypted parameter, in hex: the TYPE_INFO of its plain value, and the rest of ParamCipherInfo. */
  readonly encrypted?: { readonly type: string; readonly info: string }
  readonly table?: {
    readonly name: string
    readonly columns: readonly { readonly flags: number; readonly type: string }[]
    readonly rows: readonly (readonly (string | null)[])[]
  }
}

export interface PeerRequest {
  /** The position of its connection among those that the peer accepted. */
  readonly session: number
  /** The number of its message on that connection. The RPCs of one round trip share it. */
  readonly message: number
  /** ALL_HEADERS, in hex. */
  readonly headers: string
  /** What a Transaction Manager request asks for: `begin`, `commit`, `rollback` or `save`, and any savepoint's name. */
  readonly manager?: string
  /** The isolation level of a `begin`, the flags of a `commit` or `rollback`, or the option flags of an RPC. */
  readonly options?: number
  /** The procedure of an RPC. */
  readonly procedure?: string
  /** The text of a batch, or the statement of `sp_executesql`. */
  readonly sql?: string
  /** For `sp_executesql`, its declarations and then the statement's own. */
  readonly parameters: readonly PeerParameter[]
  /** The message that follows INSERT BULK. */
  readonly bulk?: PeerBulk
  /** It carried the reset-connection bit. */
  readonly reset: boolean
  /** Its transaction descriptor, 0 for none. */
  readonly transaction: number
}

export interface PeerBulk {
  readonly columns: readonly { readonly name: string; readonly flags: number; readonly type: string }[]
  /** Each value without its length, in hex, or `null`. */
  readonly rows: readonly (readonly (string | null)[])[]
  /** The token that ends it, in hex. */
  readonly end: string
}

type Framing = 'byte' | 'short' | 'long' | 'large' | 'chunks'

const MANAGER_REQUESTS: Readonly<Record<number, string>> = { 5: 'begin', 7: 'commit', 8: 'rollback', 9: 'save' }
const NEXT_RPC = 0xff
const MOST_PARAMETERS = 2100
/** In place of a count of columns, for a table that has no rows. */
const NO_COLUMNS = 0xffff
const ENCRYPTED = 0x08
const CIPHER_INFO_SIZE = 23
const TABLE = 0xf3
const HAS_NO_CELLS = 0x0200
const UNICODE_TYPES = [0xe7, 0xf1]
/** For each type, the size of what follows it in TYPE_INFO, and how its values are framed (MS-TDS 2.2.5.4). */
const TYPES: Readonly<Record<number, readonly [number, Framing]>> = {
  34: [4, 'large'], // image
  35: [9, 'large'], // text
  36: [1, 'byte'], // uniqueidentifier
  38: [1, 'byte'], // the integers
  40: [0, 'byte'], // date
  41: [1, 'byte'], // time
  42: [1, 'byte'], // datetime2
  43: [1, 'byte'], // datetimeoffset
  98: [4, 'long'], // sql_variant
  99: [9, 'large'], // ntext
  104: [1, 'byte'], // bit
  106: [3, 'byte'], // decimal
  108: [3, 'byte'], // numeric
  109: [1, 'byte'], // real and float
  110: [1, 'byte'], // the moneys
  111: [1, 'byte'], // datetime and smalldatetime
  165: [2, 'short'], // varbinary
  167: [7, 'short'], // varchar
  173: [2, 'short'], // binary
  175: [7, 'short'], // char
  231: [7, 'short'], // nvarchar
  239: [7, 'short'], // nchar
  241: [1, 'chunks'], // xml
}

class Cursor {
  readonly #data: Buffer
  #at = 0

  constructor(data: Buffer) {
    this.#data = data
  }

  get left(): number {
    return this.#data.length - this.#at
  }

  peek(): number {
    return this.#data.readUInt8(this.#at)
  }

  bytes(size: number): Buffer {
    if (size > this.left) throw new Error('The request ends in the middle of a value')
    this.#at += size
    return this.#data.subarray(this.#at - size, this.#at)
  }

  uint(size: number): number {
    return this.bytes(size).readUIntLE(0, size)
  }

  text(characters: number = this.uint(1)): string {
    return this.bytes(2 * characters).toString('utf16le')
  }
}

/** MS-TDS 2.2.6.6 and 2.2.6.7 */
export function readRequests({ type, reset, data }: Message, session: number, message: number): PeerRequest[] {
  const cursor = new Cursor(data)
  const headers = cursor.bytes(cursor.uint(4) - 4)
  const common = { session, message, reset, transaction: headers.readUInt32LE(6), headers: headers.toString('hex') }
  if (type === MESSAGE.BATCH) return [{ ...common, sql: cursor.text(cursor.left / 2), parameters: [] }]
  if (type === MESSAGE.TRANSACTION) return [{ ...common, ...readManagerRequest(cursor), parameters: [] }]
  if (type !== MESSAGE.RPC) throw new Error(`The peer does not take messages of type ${type}`)
  const requests = [{ ...common, ...readRpc(cursor) }]
  while (cursor.left > 0 && cursor.uint(1) === NEXT_RPC) requests.push({ ...common, reset: false, ...readRpc(cursor) })
  return requests
}

/** MS-TDS 2.2.6.1 */
export function readBulkLoad(data: Buffer, hasKeyTable: boolean): PeerBulk {
  const cursor = new Cursor(data)
  if (cursor.uint(1) !== 0x81) throw new Error('A bulk load must start with COLMETADATA')
  const length = cursor.uint(2)
  if (hasKeyTable && cursor.uint(2) !== 0) throw new Error('The peer takes no keys in a bulk load')
  const columns = Array.from({ length }, () => {
    cursor.uint(4)
    return { flags: cursor.uint(2), ...readType(cursor), name: cursor.text() }
  })
  const rows: (string | null)[][] = []
  while (cursor.peek() === 0xd1 && cursor.uint(1))
    rows.push(columns.map(({ framing }) => readValue(cursor, framing)?.toString('hex') ?? null))
  const end = cursor.bytes(cursor.left).toString('hex')
  return { columns: columns.map(({ name, flags, type }) => ({ name, flags, type })), rows, end }
}

/** MS-TDS 2.2.6.9 */
function readManagerRequest(cursor: Cursor): Pick<PeerRequest, 'manager' | 'options'> {
  const kind = MANAGER_REQUESTS[cursor.uint(2)]
  const isolation = kind === 'begin' ? cursor.uint(1) : undefined
  const name = cursor.text(cursor.uint(1) / 2)
  const options = isolation ?? (kind === 'save' ? 0 : cursor.uint(1))
  if (!kind || cursor.left > 0) throw new Error('The peer cannot read the Transaction Manager request')
  return { manager: name ? `${kind} ${name}` : kind, options }
}

function readRpc(cursor: Cursor): Pick<PeerRequest, 'options' | 'procedure' | 'sql' | 'parameters'> {
  const nameLength = cursor.uint(2)
  const procedure = nameLength === 0xffff ? `#${cursor.uint(2)}` : cursor.text(nameLength)
  const options = cursor.uint(2)
  const parameters: PeerParameter[] = []
  while (cursor.left > 0 && cursor.peek() !== NEXT_RPC) parameters.push(readParameter(cursor))
  if (parameters.length > MOST_PARAMETERS) throw new Error('The RPC has too many parameters')
  if (procedure !== '#10') return { procedure, options, parameters }
  return { procedure: 'sp_executesql', options, sql: parameters.shift()?.text ?? '', parameters }
}

function readParameter(cursor: Cursor): PeerParameter {
  const [name, status] = [cursor.text(), cursor.uint(1)]
  const head = { name, output: (status & 0x01) !== 0 }
  if (cursor.peek() === TABLE)
    return { ...head, type: cursor.bytes(1).toString('hex'), bytes: null, table: readTable(cursor) }
  const isUnicode = UNICODE_TYPES.includes(cursor.peek())
  const { type, framing } = readType(cursor)
  const value = readValue(cursor, framing)
  return {
    ...head,
    type,
    bytes: value?.toString('hex') ?? null,
    ...(isUnicode && value && { text: value.toString('utf16le') }),
    ...(status & ENCRYPTED && {
      encrypted: { type: readType(cursor).type, info: cursor.bytes(CIPHER_INFO_SIZE).toString('hex') },
    }),
  }
}

function readType(cursor: Cursor): { type: string; framing: Framing } {
  const [size, framing] = TYPES[cursor.peek()] ?? []
  if (size === undefined || !framing) throw new Error(`The peer does not know the data type ${cursor.peek()}`)
  const info = cursor.bytes(1 + size)
  return {
    type: info.toString('hex'),
    framing: framing === 'short' && info.readUInt16LE(1) === 0xffff ? 'chunks' : framing,
  }
}

function readValue(cursor: Cursor, framing: Framing): Buffer | null {
  if (framing !== 'chunks') {
    const length = cursor.uint({ byte: 1, short: 2, long: 4, large: 4 }[framing])
    return length === { byte: 0, short: 0xffff, long: 0, large: 0xffffffff }[framing] ? null : cursor.bytes(length)
  }
  const total = cursor.bytes(8).readBigInt64LE()
  if (total === -1n) return null
  const chunks: Buffer[] = []
  for (let length = cursor.uint(4); length > 0; length = cursor.uint(4)) chunks.push(cursor.bytes(length))
  const value = Buffer.concat(chunks)
  if (total >= 0n && BigInt(value.length) !== total) throw new Error('The chunks do not add up to the length')
  return value
}

/** MS-TDS 2.2.5.5.5 */
function readTable(cursor: Cursor): NonNullable<PeerParameter['table']> {
  const [database, schema, name] = [cursor.text(), cursor.text(), cursor.text()]
  if (database !== '') throw new Error('A table type may not name its database')
  const columns = Array.from({ length: cursor.uint(2) % NO_COLUMNS }, () => {
    cursor.uint(4)
    const column = { flags: cursor.uint(2), ...readType(cursor) }
    if (cursor.text() !== '') throw new Error('A column of a table type may not be named')
    return column
  })
  if (cursor.uint(1) !== 0) throw new Error('The columns have no end mark')
  const withCells = columns.filter(({ flags }) => !(flags & HAS_NO_CELLS))
  const rows: (string | null)[][] = []
  while (cursor.uint(1) === 1)
    rows.push(withCells.map(({ framing }) => readValue(cursor, framing)?.toString('hex') ?? null))
  return { name: `${schema}.${name}`, columns: columns.map(({ flags, type }) => ({ flags, type })), rows }
}
