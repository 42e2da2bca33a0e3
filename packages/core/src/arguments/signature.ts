import { isDeepStrictEqual } from 'node:util'
import type { MissingArguments, ParameterDefinition, ProcedureDefinition } from '../model/definition.js'
import type { SqlType } from '../model/sql-type.js'
import type { NameIndex } from '../names/name-index.js'
import { memberName } from '../names/overload-name.js'
import { indexParameters } from '../names/parameter-names.js'
import { sameNumber } from '../values/decimal.js'
import { type ConverterOptions, compileConverter } from './converter.js'
import type { Entry } from './entries.js'
import type { Converter, Reading } from './reading.js'
import { compileRules } from './rules.js'
import { withSchemas } from './standard-schema.js'

interface Slot {
  readonly parameter: ParameterDefinition
  readonly position: number
  readonly input: boolean
  readonly convert: Converter
}

/** Stands in for a value that was refused, so that it is not reported as missing as well. */
const REFUSED: unique symbol = Symbol('refused')

/** A routine's parameters, compiled: turns a caller's entries into values in parameter order. */
export class Signature {
  readonly definition: ProcedureDefinition
  /** How errors name the routine, such as `open.POST_PERSON`. */
  readonly subject: string
  /** The name that calls this overload and no other. */
  readonly name: string
  readonly names: NameIndex<number>
  readonly #slots: readonly Slot[]
  readonly #inputs: readonly Slot[]
  /** The `Output Only` parameters for which the database demands a value. */
  readonly #nulled: readonly Slot[]

  constructor(definition: ProcedureDefinition, dialect: ConverterOptions['dialect'], name: string) {
    const { parameters } = definition
    this.definition = definition
    this.name = name
    this.subject = subjectOf(definition)
    this.names = indexParameters(parameters)
    this.#slots = parameters.map((parameter, position) => ({
      parameter,
      position,
      input: isInput(parameter),
      convert: withSchemas(
        parameter,
        compileConverter(parameter.type, parameter.nullable, { dialect, rules: compileRules(parameter.rules) }),
      ),
    }))
    this.#inputs = this.#slots.filter((slot) => slot.input)
    const outputOnly = definition.conventions?.outputOnly ?? []
    this.#nulled = this.#slots.filter(
      ({ parameter }) => parameter.default === 'none' && outputOnly.includes(parameter.key),
    )
  }

  /** The position of the parameter that an entry is for, if there is exactly one. */
  positionOf(name: string | number): number | undefined {
    if (typeof name === 'number') return this.#inputs[name]?.position
    const matches = this.names.find(name)
    return matches.length === 1 ? matches[0] : undefined
  }

  /** The values that the entries give. A parameter that they leave out is `undefined`. */
  read(entries: readonly Entry[], reading: Reading, bound?: readonly Entry[]): unknown[] {
    const values: unknown[] = this.#slots.map(() => undefined)
    const locked = bound && this.#lock(values, bound, reading)
    for (const entry of entries) {
      const slot = this.#slots[this.positionOf(entry.name) ?? -1]
      if (!slot) this.#refuseName(entry, reading, locked)
      else if (entry.value === undefined) continue
      else if (locked?.(slot)) reading.refuseAt(slot.parameter.key, 'not-allowed', 'cannot be set by the caller')
      else if (slot.input) this.#assign(values, slot, entry, reading)
      else if (!entry.ignoreUnknown && !entry.inherited)
        reading.refuseAt(slot.parameter.key, 'output', 'is an output, and takes no value')
    }
    return values
  }

  /** Reports what is missing, and puts NULL where there is no default to fall back on. */
  complete(values: unknown[], reading: Reading, missing: MissingArguments | undefined): unknown[] {
    for (const { parameter, position } of this.#inputs) {
      if (values[position] !== undefined) continue
      if (isRequired(parameter, missing)) reading.refuseAt(parameter.key, 'required', 'is required')
      else if (parameter.default === 'none') values[position] = null
    }
    for (const { position } of this.#nulled) values[position] = null
    return values
  }

  #lock(values: unknown[], bound: readonly Entry[], reading: Reading): (slot: Slot) => boolean {
    const locked: number[] = []
    for (const entry of bound) {
      for (const position of this.names.alike(String(entry.name))) {
        const slot = this.#slots[position]
        locked.push(position)
        if (!slot?.input) continue
        if (entry.value !== undefined && entry.value !== null) this.#assign(values, slot, entry, reading)
        else values[position] = reading.refuseAt(slot.parameter.key, 'required', 'is bound, but to no value') ?? REFUSED
      }
    }
    return (slot) => slot.parameter.role !== undefined || locked.includes(slot.position)
  }

  #assign(values: unknown[], { parameter, position, convert }: Slot, entry: Entry, reading: Reading): void {
    reading.mode = entry.mode
    reading.ignoreUnknown = entry.ignoreUnknown
    reading.path.push(parameter.key)
    const earlier = values[position]
    let value =
      entry.mode === 'text' && !entry.listed ? queryValue(entry.value as readonly string[], parameter) : entry.value
    if (value === undefined || (earlier !== undefined && !entry.mayRepeat))
      value = reading.refuse('duplicate', 'is given more than once')
    else value = convert(value, reading)
    if (value !== undefined && earlier !== undefined && earlier !== REFUSED && !agree(parameter, earlier, value))
      value = reading.refuse('conflict', 'is given twice, with different values')
    if (parameter.nonEmpty && Array.isArray(value) && value.length === 0)
      reading.refuse('empty', 'needs at least one item')
    values[position] = value === undefined ? REFUSED : value
    reading.path.pop()
  }

  #refuseName(
    { name, value, ignoreUnknown, inherited }: Entry,
    reading: Reading,
    locked?: (slot: Slot) => boolean,
  ): void {
    if (typeof name === 'number') {
      if (value !== undefined)
        reading.refuseAt(name, 'unknown', `is one too many; there are ${this.#inputs.length} inputs`)
      return
    }
    const matches = this.names.find(name).map((position) => this.definition.parameters[position]?.name ?? '')
    const known = this.#inputs.filter((slot) => !locked?.(slot)).map((slot) => slot.parameter.key)
    reading.ignoreUnknown = ignoreUnknown || inherited === true
    reading.refuseName(name, 'parameter', matches, known)
  }
}

export function isInput({ direction, type }: Pick<ParameterDefinition, 'direction' | 'type'>): boolean {
  return direction === 'in' || (direction === 'inout' && type.kind !== 'cursor')
}

/** Whether a call that leaves the parameter out is refused. */
export function isRequired(parameter: ParameterDefinition, missing: MissingArguments | undefined): boolean {
  if (parameter.required || (missing !== 'refuse' && missing !== 'strict')) return parameter.required
  const { direction, optional, type } = parameter
  // SQL Server itself takes a table that is left out as empty. PostgreSQL's arrays of rows are not tables.
  const isTable = type.kind === 'array' && type.element.kind === 'record' && !type.multidimensional
  return parameter.default === 'none' && direction === 'in' && !optional && (!isTable || missing === 'strict')
}

export function subjectOf(definition: ProcedureDefinition): string {
  return `${definition.schema}.${memberName(definition)}`
}

function agree({ type }: ParameterDefinition, a: unknown, b: unknown): boolean {
  return isDeepStrictEqual(a, b) || (type.kind === 'decimal' && sameNumber(String(a), String(b)))
}

/** A repeated key fills a list, and is refused, as `undefined`, for anything else. */
function queryValue(values: readonly string[], { type }: ParameterDefinition): unknown {
  const [only] = values
  if (type.kind !== 'array') return values.length === 1 ? only : undefined
  return values.length === 1 && isWholeList(only ?? '', type.element) ? only : values
}

/** One element may start with a bracket too: a JSON value, a range, or text such as `[draft]`. */
function isWholeList(text: string, { kind }: SqlType): boolean {
  if (!text.startsWith('[') || kind === 'json' || kind === 'other') return text === ''
  if (kind !== 'text') return true
  try {
    return (JSON.parse(text) as unknown[]).flat(5).every((item) => typeof item === 'string' || item === null)
  } catch {
    return false
  }
}
