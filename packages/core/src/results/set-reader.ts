import type { RawColumn, RawResultSet } from '../model/dialect.js'
import { type ColumnStyle, columnKeys } from '../names/spelling.js'
import { showName } from '../names/suggestion.js'
import type { Row } from './call-result.js'
import { compileDecoder, copyKindOf, decode, type ValueStyle } from './decoder.js'
import { PackedSet } from './packed-set.js'
import { type ColumnPlan, generate, rowSource } from './row-loop.js'
import { compileWriter, type RowWriter, type TextFormat } from './row-writer.js'
import type { Text } from './text-buffer.js'

type RowReader = (set: RawResultSet) => Row[]

/** The loops for one kind of source. Each is compiled when it is first needed. */
interface Loops {
  read: RowReader | undefined
  readonly writers: Map<TextFormat, RowWriter | undefined>
}

interface Plan extends ColumnPlan {
  readonly packed: Loops
  readonly arrays: Loops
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

  rows(set: RawResultSet): Row[] {
    const plan = this.#plan(set.columns)
    const packed = PackedSet.is(set)
    const loops = packed ? plan.packed : plan.arrays
    loops.read ??= compileReader(plan, packed)
    return loops.read(set)
  }

  /** The rows as text, made without the objects. If it gives `undefined`, write the objects. */
  write(set: RawResultSet, format: TextFormat): Text | undefined {
    const plan = this.#plan(set.columns)
    const packed = PackedSet.is(set)
    const { writers } = packed ? plan.packed : plan.arrays
    if (!writers.has(format)) writers.set(format, compileWriter(format, plan, packed))
    return writers.get(format)?.(set)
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
    const copies = columns.map(({ type }, index) => copyKindOf(type, decoders[index]))
    const loops = (): Loops => ({ read: undefined, writers: new Map() })
    return { keys, decoders, copies, packed: loops(), arrays: loops() }
  }
}

/** An object literal is several times faster than setting keys in a loop. Keys enter it only as JSON strings. */
function compileReader(plan: Plan, packed: boolean): RowReader {
  const { keys, decoders } = plan
  const source = rowSource(plan, packed)
  // Written plainly, `__proto__` would set the row's prototype.
  const members = keys.map(
    (key, column) => `${key === '__proto__' ? '["__proto__"]' : JSON.stringify(key)}: ${source.value(column)}`,
  )
  const code = `return (set) => {
    const objects = new Array(${source.count})
    ${source.loop(`objects[index] = { ${members.join(', ')} }`)}
    return objects
  }`
  const plain: RowReader = ({ rows }) =>
    rows.map((row) => Object.fromEntries(keys.map((key, at) => [key, decode(decoders[at], row[at])])))
  return generate<RowReader>(code, { decoders }) ?? plain
}
