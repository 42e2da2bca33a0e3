import { constants } from 'node:buffer'
import { int32At } from './message-reader.js'

export interface WireField {
  readonly name: string
  readonly oid: number
  readonly modifier: number
}

/** The columns of a result, as the server described them. */
export interface Description {
  readonly fields: readonly WireField[]
  readonly cells: readonly number[]
}

const TEXT = 0
const INTEGER = 1
const BOOLEAN = 2
const BYTES = 3
/** The types that are read straight from the bytes: bool, bytea, int2, int4 and oid. Every other is read as text. */
const CELLS: ReadonlyMap<number, number> = new Map([
  [16, BOOLEAN],
  [17, BYTES],
  [21, INTEGER],
  [23, INTEGER],
  [26, INTEGER],
])

const MINUS = 0x2d
const ZERO = 0x30
const TRUE = 0x74
const HEX_MARK = 0x5c78
const HEX_PIECE = 1 << 20
const SHORT_ROW_BYTES = 512
const MOST_DESCRIPTIONS = 2000

const descriptions: Map<string, Description> = new Map()

/** A value is longer than any string can be. The rest of the reply can still be read. */
export class TooLong extends Error {}

/** A `bytea` is text when it is not in the hex format. */
export function mayBeText(cell: number | undefined): boolean {
  return cell === TEXT || cell === BYTES
}

/** Describes cells that did not come in a row of their own, and so are all text. */
export function describeAsText(fields: readonly WireField[]): Description {
  const key = JSON.stringify(fields)
  return descriptions.get(key) ?? remember(key, { fields, cells: fields.map(() => TEXT) })
}

/** Equal descriptions give the same object, so it can be the key of a cache. */
export function readDescription(buffer: Buffer, start: number, end: number): Description {
  const key = buffer.toString('latin1', start, end)
  const known = descriptions.get(key)
  if (known) return known
  const fields: WireField[] = []
  for (let at = start + 2; at < end; ) {
    const nameEnd = buffer.indexOf(0, at)
    const label = buffer.toString('utf8', at, nameEnd)
    const name = label === '?column?' ? '' : label
    fields.push({ name, oid: buffer.readUInt32BE(nameEnd + 7), modifier: buffer.readInt32BE(nameEnd + 13) })
    at = nameEnd + 19
  }
  return remember(key, { fields, cells: fields.map(({ oid }) => CELLS.get(oid) ?? TEXT) })
}

function remember(key: string, description: Description): Description {
  if (descriptions.size >= MOST_DESCRIPTIONS) descriptions.clear()
  descriptions.set(key, description)
  return description
}

export function readRow(cells: readonly number[], buffer: Buffer, start: number, end: number): unknown[] {
  const row: unknown[] = new Array(cells.length)
  // Each call into Node's decoder costs more than a short cell does, so a short row is decoded once and sliced.
  let whole: string | undefined
  let at = start + 2
  for (let index = 0; index < cells.length; index++) {
    const length = int32At(buffer, at)
    at += 4
    if (length < 0) {
      row[index] = null
      continue
    }
    const cell = cells[index]
    if (cell === INTEGER) row[index] = integerAt(buffer, at, at + length)
    else if (cell === BOOLEAN) row[index] = buffer[at] === TRUE
    else if (cell === BYTES && length >= 2 && buffer.readUInt16BE(at) === HEX_MARK)
      row[index] = bytesAt(buffer, at + 2, at + length)
    else if (end - start <= SHORT_ROW_BYTES && isAscii(buffer, at, at + length)) {
      whole ??= buffer.toString('latin1', start, end)
      row[index] = whole.slice(at - start, at - start + length)
    } else if (length <= constants.MAX_STRING_LENGTH) row[index] = buffer.toString('utf8', at, at + length)
    else throw new TooLong(`a value of ${length} bytes is longer than a JavaScript string can be`)
    at += length
  }
  if (at !== end) throw new RangeError('The server sent a row that does not fit its description')
  return row
}

function integerAt(buffer: Buffer, start: number, end: number): number {
  const negative = buffer[start] === MINUS
  let value = 0
  for (let at = negative ? start + 1 : start; at < end; at++) value = value * 10 + (buffer[at] ?? ZERO) - ZERO
  return negative ? -value : value
}

/** The hex of a long value would not fit in one string. The bytes get memory of their own, not a view on Node's pool. */
function bytesAt(buffer: Buffer, start: number, end: number): Uint8Array {
  const bytes = Buffer.alloc((end - start) / 2)
  for (let at = start; at < end; at += HEX_PIECE) {
    bytes.write(buffer.toString('latin1', at, Math.min(end, at + HEX_PIECE)), (at - start) / 2, 'hex')
  }
  return new Uint8Array(bytes.buffer)
}

function isAscii(buffer: Buffer, start: number, end: number): boolean {
  let bits = 0
  for (let at = start; at < end; at++) bits |= buffer[at] ?? 0
  return bits < 0x80
}
