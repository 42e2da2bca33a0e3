import { type ConverterOptions, compileConverter, propertyNames } from '../arguments/converter.js'
import { type Converter, Reading } from '../arguments/reading.js'
import { inUtc } from '../arguments/utc.js'
import type { BulkBatch, BulkColumn, BulkTable } from '../model/dialect.js'
import { ValidationError } from '../model/errors.js'
import { NameIndex } from '../names/name-index.js'
import { withKeys } from '../names/spelling.js'
import { didYouMean, nearestName } from '../names/suggestion.js'
import { isRecord } from '../values/json-argument.js'
import { sizeOf } from '../values/size.js'

export interface BuilderOptions extends Pick<ConverterOptions, 'dialect'> {
  /** How errors name the insert. */
  readonly subject: string
  readonly keepIdentity: boolean
  /** Timestamps without a zone are UTC. */
  readonly utc: boolean
}

interface Slot {
  readonly column: BulkColumn
  readonly position: number
  /** The column's name in errors. */
  readonly key: string
  readonly convert: Converter
  /** Why it takes no value. */
  readonly refusal: string | undefined
  /** The server numbers or computes it, so `null` means the same as leaving it out. */
  readonly filled: boolean
  readonly required: boolean
  /** A row of this batch has a value for it. */
  used: boolean
}

/** These bound the memory. Two batches are alive at a time: one on its way, and one that is being filled. */
const MOST_ROWS = 15_000
const MOST_BYTES = 2 << 20
const CELL_BYTES = 24
/** The server is idle until the first batch arrives, so that one is small. Each later one is twice as large. */
const FIRST_ROWS = 2000

/** Checks a caller's rows against a table's columns, and gathers them into batches. */
export class BatchBuilder {
  /** How many rows have been added in all. */
  count = 0
  readonly #options: BuilderOptions
  readonly #takesAnyColumn: boolean
  readonly #slots: Slot[]
  readonly #required: readonly Slot[]
  readonly #index: NameIndex<Slot>
  readonly #reading = new Reading()
  /** The keys of earlier rows and their slots, by their place in the row. Most rows have the same keys in the same order. */
  readonly #lastKeys: string[] = []
  readonly #lastSlots: Slot[] = []
  readonly #byKey = new Map<string, Slot>()
  #rows: unknown[][] = []
  #mostRows = FIRST_ROWS
  #bytes = 0
  #cells = 0

  constructor({ columns, takesAnyColumn = false }: BulkTable, options: BuilderOptions) {
    this.#options = options
    this.#takesAnyColumn = takesAnyColumn
    this.#slots = withKeys(columns).map(([key, column], position) => slotFor(column, position, key, options))
    this.#required = this.#slots.filter(({ required }) => required)
    this.#index = new NameIndex(this.#slots.map((slot) => [slot, [slot.column.name, slot.key]] as const))
    this.#reading.path.push('rows', 0, '')
  }

  get full(): boolean {
    return this.#rows.length >= this.#mostRows || this.#bytes >= MOST_BYTES
  }

  /** Throws `ValidationError` with all that is wrong with the row. */
  add(row: unknown): void {
    const reading = this.#reading
    const cells: unknown[] = new Array(this.#slots.length)
    reading.path[1] = this.count
    const prototype = typeof row === 'object' && row !== null ? Object.getPrototypeOf(row) : undefined
    if (prototype === Object.prototype || isRecord(row)) {
      const object = row as Record<string, unknown>
      let place = 0
      if (prototype === Object.prototype) for (const key in object) this.#set(cells, object, key, object[key], place++)
      else for (const key of propertyNames(object)) this.#set(cells, object, key, undefined, place++, true)
      for (const slot of this.#required) {
        if (cells[slot.position] !== undefined) continue
        reading.path[2] = slot.key
        reading.refuse('required', slot.column.identity ? 'is required with keepIdentity' : 'is required')
      }
    } else {
      reading.path.pop()
      reading.refuseType('an object', row)
    }
    if (reading.issues.length > 0) {
      throw Object.assign(new ValidationError(this.#options.subject, reading.issues), { index: this.count })
    }
    this.#rows.push(cells)
    this.#bytes += cells.length * CELL_BYTES
    this.count++
  }

  /** The rows since the last batch. `undefined` if there are none. */
  take(): BulkBatch | undefined {
    let rows = this.#rows
    if (rows.length === 0) return undefined
    let slots = this.#slots.filter(({ used }) => used)
    // A statement must name a column, even if every column takes its default.
    if (slots.length === 0) slots = [...this.#slots.filter(({ refusal }) => !refusal), ...this.#slots].slice(0, 1)
    let hasDefaults = false
    if (this.#cells < rows.length * slots.length) {
      // Where leaving a column out can only mean NULL, say NULL: a bulk protocol has no way to say DEFAULT.
      const absent = slots.map(({ column, filled }) => (column.hasDefault || filled ? undefined : null))
      rows = rows.map((cells) => slots.map(({ position }, at) => (position in cells ? cells[position] : absent[at])))
      hasDefaults = rows.some((cells) => cells.includes(undefined))
    } else if (slots.length < this.#slots.length) {
      for (const cells of rows) {
        for (let at = 0; at < slots.length; at++) cells[at] = cells[(slots[at] as Slot).position]
        while (cells.length > slots.length) cells.pop()
      }
    }
    for (const slot of slots) slot.used = false
    this.#rows = []
    this.#mostRows = Math.min(this.#mostRows * 2, MOST_ROWS)
    this.#bytes = this.#cells = 0
    return { columns: slots.map(({ column }) => column), rows, hasDefaults }
  }

  /** With `unread`, the value is read only if the key is a column, since a class may have getters for other purposes. */
  #set(
    cells: unknown[],
    row: Record<string, unknown>,
    key: string,
    read: unknown,
    place: number,
    unread = false,
  ): void {
    const slot = this.#lastKeys[place] === key ? this.#lastSlots[place] : this.#find(row, key, place)
    if (!slot) return
    const given = unread ? row[key] : read
    if (given === undefined || (given === null && slot.filled)) return
    const reading = this.#reading
    reading.path[2] = slot.key
    let value: unknown
    if (slot.refusal) reading.refuse(slot.filled ? 'generated' : 'not-allowed', slot.refusal)
    else if (cells[slot.position] !== undefined) reading.refuse('duplicate', 'is given more than once')
    else value = slot.convert(given, reading)
    if (typeof value === 'string') this.#bytes += value.length * 2
    else if (typeof value === 'object' && value !== null && !this.#takesAnyColumn) {
      this.#bytes += sizeOf(value)
      value = withOwnBytes(value)
    }
    // A value that was refused is not also missing.
    cells[slot.position] = value ?? null
    slot.used = true
    this.#cells++
  }

  #find(row: Record<string, unknown>, key: string, place: number): Slot | undefined {
    const matches = this.#byKey.has(key) ? [this.#byKey.get(key) as Slot] : this.#matches(key)
    const [slot] = matches
    if (slot && matches.length === 1) {
      this.#byKey.set(key, slot)
      this.#lastKeys[place] = key
      this.#lastSlots[place] = slot
      return slot
    }
    const reading = this.#reading
    reading.path[2] = key
    if (slot) {
      const names = matches.map(({ column }) => column.name)
      reading.refuse('ambiguous', `could mean ${names.join(' or ')}; use the exact spelling`)
    } else if (Object.hasOwn(row, key)) {
      const keys = this.#slots.map((one) => one.key)
      reading.refuse('unknown', `is not a column${didYouMean(nearestName(key, keys))}`)
    }
    return undefined
  }

  #matches(key: string): readonly Slot[] {
    if (!this.#takesAnyColumn) return this.#index.find(key)
    const column: BulkColumn = { name: key, type: { kind: 'other', name: 'unknown' }, hasDefault: true }
    const slot = { ...slotFor(column, this.#slots.length, key, this.#options), convert: (value: unknown) => value }
    this.#slots.push(slot)
    return [slot]
  }
}

function slotFor(column: BulkColumn, position: number, key: string, options: BuilderOptions): Slot {
  const { keepIdentity, utc, dialect } = options
  const { type, identity = false, generated = false, hasDefault } = column
  const filled = identity ? !keepIdentity : generated
  const nullable = column.nullable !== false && !identity
  const advice = identity ? 'leave it out, or set keepIdentity' : 'leave it out'
  return {
    column,
    position,
    key,
    convert: compileConverter(utc ? inUtc(type) : type, nullable, { dialect }),
    refusal: filled ? `is filled in by the server; ${advice}` : column.refusal,
    filled,
    required: !filled && (identity || (!hasDefault && !nullable)),
    used: false,
  }
}

/** A source may fill the same buffer again for its next row. */
function withOwnBytes(value: unknown): unknown {
  if (value instanceof Uint8Array) return Buffer.from(value)
  return Array.isArray(value) ? value.map(withOwnBytes) : value
}
