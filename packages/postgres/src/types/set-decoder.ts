import type { RawColumn, RawResultSet, SqlType } from '@ezado/core/dialect'
import type { WireSet } from '../wire/reply.js'
import { type Description, mayBeText } from '../wire/rows.js'
import { BUILT_IN, type MoneyFormat } from './built-in.js'
import { decoderFor } from './decode.js'
import type { Decoder } from './literals.js'
import { TypeMap } from './type-map.js'

interface Layout {
  readonly columns: readonly RawColumn[]
  readonly decoders: readonly { readonly index: number; readonly decode: Decoder }[]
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
  knows(description: Description): boolean {
    return this.decode({ description, rows: [] }) !== undefined
  }

  /**
   * Returns `undefined` if `unknownTypes` must be looked up first. With `trusting`, known composite types never expire.
   */
  decode(set: WireSet, trusting = false): RawResultSet | undefined {
    const layout = this.#layouts.get(set.description)
    if (layout?.generation !== generation)
      return unknownTypes(set.description).length > 0 ? undefined : this.learn(set, [])
    if (!layout.hasRecords) return apply(layout, set.rows)
    try {
      return trusting || performance.now() < layout.freshUntil ? apply(layout, copyOfRows(set)) : undefined
    } catch {
      return undefined
    }
  }

  /** `documents` are the rows of `typesQuery`. */
  learn({ description, rows }: WireSet, documents: readonly unknown[]): RawResultSet {
    const types = new TypeMap(documents, this.#money)
    const columns = description.fields.map(({ name, oid, modifier }) => ({ name, type: types.typeOf(oid, modifier) }))
    const decoders = description.fields.flatMap(({ oid, modifier }, index) => {
      const decode = mayBeText(description.cells[index]) ? decoderFor(types.typeOf(oid, modifier)) : undefined
      return decode ? [{ index, decode }] : []
    })
    const hasRecords = columns.some(({ type }) => hasRecord(type))
    const layout: Layout = {
      columns,
      decoders,
      hasRecords,
      generation,
      freshUntil: performance.now() + RECORDS_FRESH_MS,
    }
    this.#layouts.set(description, layout)
    return apply(layout, rows)
  }
}

export function unknownTypes({ fields }: Description): number[] {
  return fields.map(({ oid }) => oid).filter((oid) => !BUILT_IN.has(oid))
}

/** A copy to decode, which leaves the text for a second try. */
function copyOfRows({ rows }: WireSet): unknown[][] {
  return rows.map((row) => row.slice())
}

function apply({ columns, decoders }: Layout, rows: unknown[][]): RawResultSet {
  for (const { index, decode } of decoders) {
    for (const row of rows) {
      const text = row[index]
      if (typeof text === 'string') row[index] = decode(text)
    }
  }
  return { columns, rows, disposable: true }
}

function hasRecord(type: SqlType): boolean {
  return type.kind === 'record' || (type.kind === 'array' && hasRecord(type.element))
}
