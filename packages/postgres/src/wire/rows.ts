// Rows stay as the server sent them until core reads them. A DataRow message is a code, a length, a count of cells, and
// the cells. A cell is a length, which is -1 for NULL, and then that many bytes of text.
import { constants } from 'node:buffer'
import type { Cursor } from '@ezado/core/internal'
import { unreadable } from '../errors.js'
import type { Description } from './description.js'
import { SHARED_BYTES } from './direct-socket.js'

/**
 * Whole DataRow messages, from just after the first one's code. A run is kept as a string of one character for each
 * byte, since many short-lived buffers make V8 collect its whole heap again and again. Only a long run is a buffer.
 */
type Run = string | Buffer

export interface WireSet {
  readonly description: Description
  runs: Run[]
  count: number
}

/** A message's length and its count of cells. */
const BEFORE_CELLS = 6
const MINUS = 0x2d
const ZERO = 0x30
const TRUE = 0x74
const HEX_MARK = 0x5c78
const HEX_PIECE = 1 << 20
/** A longer text is decoded faster by Node than it is checked here. */
const SHORT_TEXT_BYTES = 96
/** A string that is sliced from a window keeps the whole window in memory, so a window is small. */
const WINDOW_BYTES = 1024

/** Holds the run that is being read. A cursor is read to its end without a pause, so all cursors can share it. */
const OPEN_RUN: Buffer = Buffer.allocUnsafeSlow(SHARED_BYTES)
const OPEN_VIEW: DataView = new DataView(OPEN_RUN.buffer)

/** Keeps a part of what was read. A part that is longer than the sockets' shared buffer has memory of its own. */
export function runOf(buffer: Buffer, start: number, end: number): Run {
  return end - start > SHARED_BYTES ? buffer.subarray(start, end) : buffer.toString('latin1', start, end)
}

/** Empties the set. A set that was decoded from it keeps its rows. */
export function dropRows(set: WireSet): void {
  set.runs = []
  set.count = 0
}

/** Every cell as text. */
export function textRows({ description, runs, count }: WireSet): (string | null)[][] {
  const cursor = new RowCursor(runs)
  return Array.from({ length: count }, () => {
    const row = description.map(() => cursor.text())
    cursor.endRow()
    return row
  })
}

/** Writes a row of text as a run of its own. */
export function packRow(cells: readonly (string | null)[]): Run {
  const run = Buffer.alloc(cells.reduce((size, cell) => size + 4 + Buffer.byteLength(cell ?? ''), BEFORE_CELLS))
  let at = run.writeUInt16BE(cells.length, run.writeInt32BE(run.length))
  for (const cell of cells) {
    const length = run.write(cell ?? '', at + 4)
    at = run.writeInt32BE(cell === null ? -1 : length, at) + length
  }
  return runOf(run, 0, run.length)
}

/** Each method that reads a cell also moves past it. */
export class RowCursor implements Cursor {
  view: DataView = OPEN_VIEW
  at = 0
  rowEnd = 0
  #buffer: Buffer = OPEN_RUN
  #runEnd = 0
  readonly #runs: readonly Run[]
  #nextRun = 0
  /** Each call into Node's decoder costs more than a short text does, so many cells are decoded at once and sliced. */
  #window = ''
  #windowStart = 0
  #windowEnd = 0

  constructor(runs: readonly Run[]) {
    this.#runs = runs
    this.endRow()
  }

  endRow(): void {
    if (this.at !== this.rowEnd) throw misfit()
    if (this.at < this.#runEnd) this.#startRow(this.at + 1)
    else this.#startRun()
  }

  integer(): number | null {
    const start = this.#skip()
    if (start < 0) return null
    const { view, at: end } = this
    const negative = view.getUint8(start) === MINUS
    let value = 0
    for (let at = negative ? start + 1 : start; at < end; at++) value = value * 10 + view.getUint8(at) - ZERO
    return negative ? -value : value
  }

  boolean(): boolean | null {
    const start = this.#skip()
    return start < 0 ? null : this.view.getUint8(start) === TRUE
  }

  text(): string | null {
    const start = this.#skip()
    if (start < 0) return null
    const { view, at: end } = this
    if (end - start > SHORT_TEXT_BYTES || !isAscii(view, start, end)) return textAt(this.#buffer, start, end)
    if (end > this.#windowEnd) this.#moveWindow(start)
    return this.#window.substring(start - this.#windowStart, end - this.#windowStart)
  }

  /** A `bytea` that is not in the hex format is left as text. */
  bytes(): Uint8Array | string | null {
    const start = this.#skip()
    if (start < 0) return null
    const isHex = this.at - start >= 2 && this.view.getUint16(start) === HEX_MARK
    return isHex ? bytesAt(this.#buffer, start + 2, this.at) : textAt(this.#buffer, start, this.at)
  }

  #startRun(): void {
    const run = this.#runs[this.#nextRun++]
    if (!run) return
    const isLong = typeof run !== 'string'
    if (!isLong) OPEN_RUN.write(run, 'latin1')
    this.#buffer = isLong ? run : OPEN_RUN
    this.view = isLong ? new DataView(run.buffer, run.byteOffset, run.length) : OPEN_VIEW
    this.#runEnd = run.length
    this.#windowEnd = 0
    this.#startRow(0)
  }

  #startRow(start: number): void {
    this.at = start + BEFORE_CELLS
    this.rowEnd = start + this.view.getInt32(start)
  }

  /** Moves past a cell. Gives the position of its first byte, or -1 for NULL. */
  #skip(): number {
    const start = this.at + 4
    const length = start > this.rowEnd ? 0 : this.view.getInt32(start - 4)
    this.at = length < 0 ? start : start + length
    if (this.at > this.rowEnd) throw misfit()
    return length < 0 ? -1 : start
  }

  #moveWindow(start: number): void {
    this.#windowStart = start
    this.#windowEnd = Math.min(start + WINDOW_BYTES, this.#runEnd)
    this.#window = this.#buffer.toString('latin1', start, this.#windowEnd)
  }
}

function misfit(): Error {
  return unreadable('the server sent a row that does not fit its description')
}

function textAt(buffer: Buffer, start: number, end: number): string {
  if (end - start <= constants.MAX_STRING_LENGTH) return buffer.toString('utf8', start, end)
  throw unreadable(`a value of ${end - start} bytes is longer than a JavaScript string can be`)
}

/** The hex of a long value would not fit in one string. The bytes get memory of their own, not a view on Node's pool. */
function bytesAt(buffer: Buffer, start: number, end: number): Uint8Array {
  const bytes = Buffer.alloc((end - start) / 2)
  for (let at = start; at < end; at += HEX_PIECE) {
    bytes.write(buffer.toString('latin1', at, Math.min(end, at + HEX_PIECE)), (at - start) / 2, 'hex')
  }
  return new Uint8Array(bytes.buffer)
}

function isAscii(view: DataView, start: number, end: number): boolean {
  let bits = 0
  let at = start
  for (; at + 4 <= end; at += 4) bits |= view.getInt32(at, true)
  for (; at < end; at++) bits |= view.getUint8(at)
  return (bits & 0x80808080) === 0
}
