import type { RawColumn, RawResultSet, SqlType } from '@ezado/core/dialect'
import { type CellReader, PackedSet } from '@ezado/core/internal'
import type { Description } from '../wire/description.js'
import { RowCursor, type WireSet } from '../wire/rows.js'
import { BUILT_IN, type MoneyFormat } from './built-in.js'
import { cellReaderFor } from './decode.js'
import { TypeMap } from './type-map.js'

interface Layout {
  readonly columns: readonly RawColumn[]
  readonly cells: readonly CellReader<RowCursor>[]
  /** A composite type can gain or lose a field while the description of the result stays the same. */
  readonly hasRecords: boolean
  readonly freshUntil: number
  readonly generation: number
}

/** How long the fields of a composite type are trusted. */
const RECORDS_FRESH_MS = 1000

let generation = 0

/** Makes every session ask again about the types of its results. */
export function forgetLayouts(): void {
  generation++
}

/** Decodes one database's result sets by what the server says of their columns, and so never by a stale definition. */
export class SetDecoder {
  readonly #layouts: WeakMap<Description, Layout> = new WeakMap()
  readonly #money: MoneyFormat

  constructor(money: MoneyFormat) {
    this.#money = money
  }

  /** Whether a set with these columns can be decoded now. */
  knows(description: Description, trusting = false): boolean {
    return this.decode({ description, runs: [], count: 0 }, trusting) !== undefined
  }

  /**
   * Returns `undefined` if `unknownTypes` must be looked up first. With `trusting`, known composite types never expire.
   */
  decode(set: WireSet, trusting = false): RawResultSet | undefined {
    const layout = this.#layouts.get(set.description)
    if (layout?.generation !== generation)
      return unknownTypes(set.description).length > 0 ? undefined : this.learn(set, [])
    if (!layout.hasRecords) return packed(layout, set)
    if (!trusting && performance.now() >= layout.freshUntil) return undefined
    try {
      // Records are read now, while we can still ask the server about one that no longer fits its type.
      return { columns: layout.columns, rows: packed(layout, set).rows }
    } catch {
      return undefined
    }
  }

  /** `documents` are the rows of `typesQuery`. */
  learn(set: WireSet, documents: readonly unknown[]): RawResultSet {
    const types = new TypeMap(documents, this.#money)
    const columns = set.description.map(({ name, oid, modifier }) => ({ name, type: types.typeOf(oid, modifier) }))
    const layout: Layout = {
      columns,
      cells: columns.map(({ type }) => cellReaderFor(type)),
      hasRecords: columns.some(({ type }) => hasRecord(type)),
      generation,
      freshUntil: performance.now() + RECORDS_FRESH_MS,
    }
    this.#layouts.set(set.description, layout)
    return packed(layout, set)
  }
}

export function unknownTypes(description: Description): number[] {
  return description.map(({ oid }) => oid).filter((oid) => !BUILT_IN.has(oid))
}

function packed({ columns, cells }: Layout, { runs, count }: WireSet): RawResultSet {
  return new PackedSet(columns, cells, count, () => new RowCursor(runs))
}

function hasRecord(type: SqlType): boolean {
  return type.kind === 'record' || (type.kind === 'array' && hasRecord(type.element))
}
