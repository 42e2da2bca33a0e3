// The tokens of a reply (MS-TDS 2.2.7). A reply is a list of them.

export type Cell = string | number | boolean | null

const DONE_MORE = 0x01
const DONE_ERROR = 0x02
const DONE_COUNT = 0x10
const DONE_ATTENTION = 0x20
const SELECT = 0xc1
const UPDATE = 0xc5
const EXECUTE = 0xe0

/** TYPE_INFO of the types that `table` uses. */
export const INT = '26 04'
export const BIT = '68 01'
export const NVARCHAR_MAX = 'e7 ffff 0904d00034'

/** White space is for the reader. */
export function hex(text: string): Buffer {
  return Buffer.from(text.replace(/\s/g, ''), 'hex')
}

export function uint(value: number, size: number): Buffer {
  const bytes = Buffer.alloc(size)
  bytes.writeUIntLE(value >>> 0, 0, Math.min(size, 4))
  return bytes
}

export function name(text: string): Buffer {
  return Buffer.concat([uint(text.length, 1), Buffer.from(text, 'utf16le')])
}

export function lengthFirst(token: number, body: Buffer): Buffer {
  return Buffer.concat([uint(token, 1), uint(body.length, 2), body])
}

/** Each column is a name and its TYPE_INFO in hex. */
export function columns(...described: readonly (readonly [name: string, typeInfo: string])[]): Buffer {
  const parts = described.flatMap(([label, typeInfo]) => [hex(`00000000 0100 ${typeInfo}`), name(label)])
  return Buffer.concat([hex('81'), uint(described.length, 2), ...parts])
}

/** A value as it stands in a row, with its length. A string is an nvarchar(max), and a number an int. */
export function cell(value: NonNullable<Cell>): Buffer {
  if (typeof value === 'boolean') return Buffer.of(1, Number(value))
  if (typeof value === 'number') return Buffer.concat([hex('04'), uint(value, 4)])
  const text = Buffer.from(value, 'utf16le')
  return Buffer.concat([uint(text.length, 8), ...(value === '' ? [] : [uint(text.length, 4), text]), uint(0, 4)])
}

export function row(...cells: readonly Buffer[]): Buffer {
  return Buffer.concat([hex('d1'), ...cells])
}

/** NBCROW, which SQL Server sends for a row with NULLs. */
export function sparseRow(...cells: readonly (Buffer | null)[]): Buffer {
  const bitmap = Buffer.alloc(Math.ceil(cells.length / 8))
  for (const [index, each] of cells.entries()) {
    if (each === null) bitmap.writeUInt8(bitmap.readUInt8(index >> 3) | (1 << (index % 8)), index >> 3)
  }
  return Buffer.concat([hex('d2'), bitmap, ...cells.filter((each) => each !== null)])
}

/** A whole result set. Each column has the type of its first value that is not NULL. */
export function table(rows: readonly Readonly<Record<string, Cell>>[]): Buffer[] {
  const names = [...new Set(rows.flatMap(Object.keys))]
  const types: Record<string, string> = { number: INT, boolean: BIT, string: NVARCHAR_MAX }
  const typeOf = (key: string): string => types[typeof rows.find((each) => each[key] != null)?.[key]] ?? INT
  const cellOf = (value: Cell = null): Buffer | null => (value === null ? null : cell(value))
  return [
    columns(...(names.length > 0 ? names : ['']).map((key) => [key, typeOf(key)] as const)),
    ...rows.map((each) => sparseRow(...names.map((key) => cellOf(each[key])))),
    selected(rows.length),
  ]
}

function doneToken(token: number, status: number, command: number, count: number): Buffer {
  return Buffer.concat([uint(token, 1), uint(status, 2), uint(command, 2), uint(count, 8)])
}

/** The end of a SELECT inside a procedure. */
export function selected(count: number): Buffer {
  return doneToken(0xff, DONE_MORE | DONE_COUNT, SELECT, count)
}

export function updated(count: number): Buffer {
  return doneToken(0xff, DONE_MORE | DONE_COUNT, UPDATE, count)
}

export function statementFailed(): Buffer {
  return doneToken(0xff, DONE_MORE | DONE_ERROR, SELECT, 0)
}

/** The end of a batch. */
export function done({ failed = false } = {}): Buffer {
  return doneToken(0xfd, failed ? DONE_ERROR : 0, 0, 0)
}

export function attentionAcknowledged(): Buffer {
  return doneToken(0xfd, DONE_ATTENTION, 0, 0)
}

/** The end of a procedure: its RETURN code, its OUTPUT parameters, and DONEPROC. */
export function returned(code = 0, ...outputs: readonly Buffer[]): Buffer {
  return Buffer.concat([hex('79'), uint(code, 4), ...outputs, doneToken(0xfe, 0, EXECUTE, 0)])
}

/** Marks the DONEPROC that ends these tokens as followed by another RPC's reply. */
export function withMore(tokens: Buffer): Buffer {
  const at = tokens.length - 12
  if (tokens[at - 1] === 0xfe) tokens.writeUInt8(tokens.readUInt8(at) | DONE_MORE, at)
  return tokens
}

/** The end of a procedure that an error aborted. */
export function aborted(): Buffer {
  return doneToken(0xfe, DONE_ERROR, EXECUTE, 0)
}

export function output(parameter: string, typeInfo: string, value: Buffer): Buffer {
  return Buffer.concat([hex('ac 0000'), name(parameter), hex(`01 00000000 0100 ${typeInfo}`), value])
}

function message(token: number, number: number, text: string, severity: number): Buffer {
  const body = [uint(number, 4), Buffer.of(1, severity), uint(text.length, 2), Buffer.from(text, 'utf16le')]
  return lengthFirst(token, Buffer.concat([...body, name('peer'), name(''), uint(1, 4)]))
}

export function error(number: number, text: string, severity = 16): Buffer {
  return message(0xaa, number, text, severity)
}

export function info(text: string, number = 0): Buffer {
  return message(0xab, number, text, 0)
}

export function environment(type: number, values: Buffer): Buffer {
  return lengthFirst(0xe3, Buffer.concat([uint(type, 1), values]))
}

export function transactionChange(change: 'begin' | 'commit' | 'rollback', descriptor: number): Buffer {
  const value = Buffer.concat([hex('08'), uint(descriptor, 8)])
  if (change === 'begin') return environment(8, Buffer.concat([value, hex('00')]))
  return environment(change === 'commit' ? 9 : 10, Buffer.concat([hex('00'), value]))
}
