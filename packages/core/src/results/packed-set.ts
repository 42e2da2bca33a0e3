// A dialect may give a set's rows as the bytes that its server sent. Core then compiles one loop from those bytes to the
// caller's rows, or to their JSON or CSV, and makes no array of values in between.

import type { RawColumn, RawResultSet } from '../model/dialect.js'

/**
 * A position in the bytes of a set, which starts at the first cell of the first row. A cell is a big-endian length of
 * four bytes, which is -1 for NULL, and then that many bytes.
 */
export interface Cursor {
  /** Holds the whole of the current row. */
  readonly view: DataView
  at: number
  readonly rowEnd: number
  /** Moves from the end of a row to the first cell of the next. */
  endRow(): void
}

export interface CellReader<C extends Cursor = Cursor> {
  /** Moves past a cell, and gives its value in the form that `SqlType` describes. */
  read(cursor: C): unknown
  /** The cell's bytes are its value as UTF-8 text. A decimal then has no exponent, and a UUID is in lower case. */
  readonly isText: boolean
}

/** A set whose rows are still bytes. Reading `rows`, or spreading the set, unpacks them, and core then uses the arrays. */
export class PackedSet<C extends Cursor = Cursor> implements RawResultSet {
  declare readonly rows: RawResultSet['rows']
  readonly columns: readonly RawColumn[]
  readonly cells: readonly CellReader<C>[]
  readonly count: number
  readonly open: () => C
  #rows: unknown[][] | undefined

  /** Defines `rows` on each set, because a spread would not copy a getter of the class. */
  static readonly #ROWS: PropertyDescriptor & ThisType<PackedSet> = {
    enumerable: true,
    get() {
      this.#rows ??= this.#unpack()
      return this.#rows
    },
  }

  /** Whether `set` is a `PackedSet` that has not been unpacked. */
  static is(set: RawResultSet): set is PackedSet {
    return #rows in set && set.#rows === undefined
  }

  constructor(columns: readonly RawColumn[], cells: readonly CellReader<C>[], count: number, open: () => C) {
    this.columns = columns
    this.cells = cells
    this.count = count
    this.open = open
    Object.defineProperty(this, 'rows', PackedSet.#ROWS)
  }

  #unpack(): unknown[][] {
    const cursor = this.open()
    const rows: unknown[][] = []
    while (rows.length < this.count) {
      rows.push(this.cells.map((cell) => cell.read(cursor)))
      cursor.endRow()
    }
    return rows
  }
}

/** The number of rows, found without unpacking them. */
export function rowCount(set: RawResultSet): number {
  return PackedSet.is(set) ? set.count : set.rows.length
}

/** From now on, all who read the set read the same values. */
export function unpack(set: RawResultSet | undefined): RawResultSet['rows'] | undefined {
  return set?.rows
}
