import { constants } from 'node:buffer'
import { generate } from '@ezado/core/internal'
import { HEADER_BYTES, int32At } from './message-reader.js'

/** How a column is read: the name of a method of `RowCursor`. */
export type Cell = 'text' | 'integer' | 'boolean' | 'bytes'
export type RowReader = (cursor: RowCursor) => unknown[]

const MINUS = 0x2d
const ZERO = 0x30
const TRUE = 0x74
const HEX_MARK = 0x5c78
const HEX_PIECE = 1 << 20
/** A longer text is decoded faster by Node than it is checked here. */
const SHORT_TEXT_BYTES = 96
/** A string that is sliced from a window keeps the whole window in memory, so a window is small. */
const WINDOW_BYTES = 1024

/** A value is longer than any string can be. The rest of the reply can still be read. */
export class TooLong extends Error {}

/** An array literal with a call for each column is much faster than a loop that asks each cell for its kind. */
export function compileRowReader(cells: readonly Cell[]): RowReader {
  const source = `return (cursor) => [${cells.map((cell) => `cursor.${cell}()`).join(', ')}]`
  return generate<RowReader>(source) ?? plainRowReader(cells)
}

export function plainRowReader(cells: readonly Cell[]): RowReader {
  return (cursor) => cells.map((cell) => cursor[cell]())
}

/** Adds to `rows` the DataRow messages that lie side by side in `buffer`. The first one's body begins at `start`. */
export function readRows(readRow: RowReader, buffer: Buffer, start: number, end: number, rows: unknown[][]): void {
  const cursor = new RowCursor(buffer, end)
  for (let body = start; body < end; body = cursor.at + HEADER_BYTES) {
    cursor.at = body + 2
    const row = readRow(cursor)
    if (cursor.at !== body - 4 + int32At(buffer, body - 4)) {
      throw new RangeError('The server sent a row that does not fit its description')
    }
    rows.push(row)
  }
}

/** Reads the cell at `at`, and moves past it. A cell is a length, which is -1 for NULL, and then that many bytes. */
export class RowCursor {
  at = 0
  readonly #buffer: Buffer
  readonly #end: number
  /** Each call into Node's decoder costs more than a short text does, so many cells are decoded at once and sliced. */
  #window = ''
  #windowStart = 0
  #windowEnd = 0

  constructor(buffer: Buffer, end: number) {
    this.#buffer = buffer
    this.#end = end
  }

  integer(): number | null {
    const start = this.#skip()
    if (start < 0) return null
    const buffer = this.#buffer
    const end = this.at
    const negative = buffer[start] === MINUS
    let value = 0
    for (let at = negative ? start + 1 : start; at < end; at++) value = value * 10 + (buffer[at] as number) - ZERO
    return negative ? -value : value
  }

  boolean(): boolean | null {
    const start = this.#skip()
    return start < 0 ? null : this.#buffer[start] === TRUE
  }

  text(): string | null {
    const start = this.#skip()
    if (start < 0) return null
    const end = this.at
    if (end - start > SHORT_TEXT_BYTES || !isAscii(this.#buffer, start, end)) return textAt(this.#buffer, start, end)
    if (end > this.#windowEnd) this.#moveWindow(start)
    return this.#window.substring(start - this.#windowStart, end - this.#windowStart)
  }

  /** A `bytea` that is not in the hex format is left as text. */
  bytes(): Uint8Array | string | null {
    const start = this.#skip()
    if (start < 0) return null
    const isHex = this.at - start >= 2 && this.#buffer.readUInt16BE(start) === HEX_MARK
    return isHex ? bytesAt(this.#buffer, start + 2, this.at) : textAt(this.#buffer, start, this.at)
  }

  /** Moves past a cell. Gives the position of its first byte, or -1 for NULL. */
  #skip(): number {
    const start = this.at + 4
    const length = int32At(this.#buffer, start - 4)
    this.at = length < 0 ? start : start + length
    return length < 0 ? -1 : start
  }

  #moveWindow(start: number): void {
    this.#windowStart = start
    this.#windowEnd = Math.min(start + WINDOW_BYTES, this.#end)
    this.#window = this.#buffer.toString('latin1', start, this.#windowEnd)
  }
}

function textAt(buffer: Buffer, start: number, end: number): string {
  if (end - start <= constants.MAX_STRING_LENGTH) return buffer.toString('utf8', start, end)
  throw new TooLong(`a value of ${end - start} bytes is longer than a JavaScript string can be`)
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
  for (let at = start; at < end; at++) bits |= buffer[at] as number
  return bits < 0x80
}
