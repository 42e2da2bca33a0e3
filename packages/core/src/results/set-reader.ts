import type { RawColumn, RawResultSet } from '../model/dialect.js'
import { type ColumnStyle, columnKeys } from '../names/spelling.js'
import { showName } from '../names/suggestion.js'
import { toJson } from '../values/json-output.js'
import type { Row } from './call-result.js'
import { compileDecoder, type Decoder, decode, type ValueStyle } from './decoder.js'
import { generate } from './generate.js'
import { compileJsonWriter } from './json-writer.js'

type RawRows = RawResultSet['rows']

interface Plan {
  readonly keys: readonly string[]
  readonly decoders: readonly (Decoder | undefined)[]
  read(rows: RawRows): Row[]
  /** It is compiled when it is first needed. */
  writeJson?: (rows: RawRows) => string
}

/** SQL text can have any number of shapes, so the cache of them is emptied when it has this many. */
const MOST_PLANS = 2000

/** Turns a dialect's result sets into a caller's rows, in one factory's style. */
export class SetReader {
  readonly values: ValueStyle
  readonly #columns: ColumnStyle
  readonly #byIdentity = new WeakMap<readonly RawColumn[], Plan>()
  readonly #byShape = new Map<string, Plan>()

  constructor(style: { readonly values: ValueStyle; readonly columns: ColumnStyle }) {
    this.values = style.values
    this.#columns = style.columns
  }

  rows({ columns, rows }: RawResultSet): Row[] {
    return this.#plan(columns).read(rows)
  }

  /** The same text as `toJson(this.rows(set))`, made without the objects. */
  json({ columns, rows }: RawResultSet): string {
    const plan = this.#plan(columns)
    plan.writeJson ??= compileJsonWriter(plan.keys, plan.decoders, (all) => toJson(plan.read(all)))
    return plan.writeJson(rows)
  }

  /** The values of the first column. */
  scalars({ columns, rows }: RawResultSet): unknown[] {
    const [decoder] = this.#plan(columns).decoders
    return rows.map((row) => decode(decoder, row[0]))
  }

  /** The first cell, or `null` when there is none. */
  scalar(set: RawResultSet | undefined): unknown {
    return set ? decode(this.#plan(set.columns).decoders[0], set.rows[0]?.[0]) : null
  }

  keys(columns: readonly RawColumn[]): readonly string[] {
    return this.#plan(columns).keys
  }

  #plan(columns: readonly RawColumn[]): Plan {
    let plan = this.#byIdentity.get(columns)
    if (plan) return plan
    const shape = JSON.stringify(columns)
    plan = this.#byShape.get(shape) ?? this.#compile(columns)
    if (this.#byShape.size >= MOST_PLANS) this.#byShape.clear()
    this.#byShape.set(shape, plan)
    this.#byIdentity.set(columns, plan)
    return plan
  }

  #compile(columns: readonly RawColumn[]): Plan {
    const keys = columnKeys(
      columns.map(({ name }) => name),
      this.#columns,
    )
    const decoders = columns.map(({ type }, index) =>
      compileDecoder(type, this.values, `The column ${showName(keys[index] ?? '')}`),
    )
    return { keys, decoders, read: generateReader(keys, decoders) }
  }
}

/** An object literal is several times faster than setting keys in a loop. Keys enter it only as JSON strings. */
function generateReader(keys: readonly string[], decoders: readonly (Decoder | undefined)[]): Plan['read'] {
  const members = keys.map((key, index) => {
    // Written plainly, `__proto__` would set the row's prototype.
    const name = key === '__proto__' ? '["__proto__"]' : JSON.stringify(key)
    return `${name}: ${decoders[index] ? `(cell = row[${index}]) == null ? null : decoders[${index}](cell)` : `row[${index}]`}`
  })
  const source = `return (rows) => {
    const objects = new Array(rows.length)
    for (let index = 0, cell; index < rows.length; index++) {
      const row = rows[index]
      objects[index] = { ${members.join(', ')} }
    }
    return objects
  }`
  const plain: Plan['read'] = (rows) =>
    rows.map((row) => Object.fromEntries(keys.map((key, at) => [key, decode(decoders[at], row[at])])))
  return generate<Plan['read']>(source, { decoders }) ?? plain
}
