import type { Dialect } from '../model/dialect.js'
import type { ArrayType, Field, PlainType, RecordType, SqlType, Variant } from '../model/sql-type.js'
import { NameIndex } from '../names/name-index.js'
import { withKeys } from '../names/spelling.js'
import { isRecord } from '../values/json-argument.js'
import { parseJsonInput } from '../values/json-input.js'
import { readVariant } from './inferred-type.js'
import type { Converter, Reading } from './reading.js'
import { scalarConverter } from './scalars.js'

export interface ConverterOptions {
  readonly dialect: Pick<Dialect, 'checker' | 'ticksPerMinute'>
  /** Runs on each scalar that has passed its type's checks. */
  readonly rules?: Converter | undefined
}

/** Compiles the checks for a type. The converter takes NULL too. */
export function compileConverter(type: SqlType, nullable: boolean, options: ConverterOptions): Converter {
  const takesNull = nullable && !type.notNull
  const convert = valueConverter(type, takesNull, options)
  return (value, reading) => {
    // A query string has no other way to say NULL.
    const isNull = value === null || (value === '' && reading.mode === 'text' && type.kind !== 'text')
    if (!isNull) return convert(value, reading)
    return takesNull ? null : reading.refuse('null', 'must not be null')
  }
}

/** The names of an object's properties, with its class's getters and the values that it inherits. */
export function propertyNames(object: object): string[] {
  const names = Object.keys(object)
  let owner = Object.getPrototypeOf(object)
  while (owner !== Object.prototype && owner !== null) {
    for (const [name, { get, enumerable }] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
      if ((get || enumerable) && name !== '__proto__' && !names.includes(name)) names.push(name)
    }
    owner = Object.getPrototypeOf(owner)
  }
  return names
}

function valueConverter(type: SqlType, nullable: boolean, options: ConverterOptions): Converter {
  if (type.kind === 'array') return fromQueryJson(arrayConverter(type, options))
  if (type.kind === 'record') return fromQueryJson(recordConverter(type, { dialect: options.dialect }))
  if (type.kind === 'json' && type.storedAs) return jsonInText(type, valueConverter(type.storedAs, nullable, options))
  const isVariant = type.kind === 'other' && type.variant
  const convert = isVariant ? readVariant : scalarConverter(type, options.dialect.ticksPerMinute?.(type))
  const check = options.dialect.checker?.(type, nullable)
  const { rules } = options
  if (!check && !rules) return convert
  return (value, reading) => {
    const converted = convert(value, reading)
    if (converted === undefined) return undefined
    const problem = check?.(converted)
    if (problem) return reading.refuse(problem.code, problem.message)
    if (!rules) return converted
    const plain = isVariant && typeof converted === 'object' ? (converted as Variant).value : converted
    return rules(plain, reading) === undefined ? undefined : converted
  }
}

/** JSON that is stored as text must also fit that text's length and code page. */
function jsonInText(type: PlainType, asText: Converter): Converter {
  const write = scalarConverter(type)
  return (value, reading) => {
    const text = write(value, reading)
    return text === undefined ? undefined : asText(text, reading)
  }
}

/** In a query string, a structured value is written as JSON. */
function fromQueryJson(convert: Converter): Converter {
  return (value, reading) => {
    if (reading.mode !== 'text' || typeof value !== 'string') return convert(value, reading)
    const parsed = reading.json(() => parseJsonInput(value, reading.maxDepth))
    if (parsed === undefined) return undefined
    reading.mode = 'json'
    const converted = convert(parsed, reading)
    reading.mode = 'text'
    return converted
  }
}

function arrayConverter(type: ArrayType, options: ConverterOptions): Converter {
  const element = elementConverter(type, options)
  const nests = type.multidimensional === true && type.element.kind !== 'json' && type.element.kind !== 'array'
  const convert = (value: unknown, reading: Reading, lengths: readonly number[], depth: number): unknown => {
    if (!Array.isArray(value)) return reading.refuseType('an array', value)
    if (value.length !== lengths[depth]) return reading.refuse('shape', 'must be as long as the arrays beside it')
    if (value.length > (type.maxItems ?? value.length)) {
      return reading.refuse('length', `has ${value.length} items; ${type.name} holds ${type.maxItems}`)
    }
    const items: unknown[] = []
    const step = reading.path.push(0) - 1
    for (let index = 0; index < value.length; index++) {
      reading.path[step] = index
      const item: unknown = value[index]
      items.push(depth + 1 < lengths.length ? convert(item, reading, lengths, depth + 1) : element(item, reading))
    }
    reading.path.pop()
    return items
  }
  return (value, reading) => convert(value, reading, dimensionsOf(value, nests ? MOST_DIMENSIONS : 1), 0)
}

/** The one column of a table that a caller has to fill, so that `[5, 7]` can stand for its rows. */
export function plainColumn({ element }: ArrayType): Field | undefined {
  if (element.kind !== 'record') return undefined
  const writable = element.fields.filter(({ generated }) => !generated)
  const [column, another] = writable.length === 1 ? writable : writable.filter(({ hasDefault }) => !hasDefault)
  return column && !another && !['array', 'record', 'json'].includes(column.type.kind) ? column : undefined
}

function elementConverter(type: ArrayType, options: ConverterOptions): Converter {
  const element = compileConverter(type.element, true, options)
  const column = plainColumn(type)
  if (!column || type.element.kind !== 'record') return element
  const { fields } = type.element
  const cell = compileConverter(column.type, column.nullable !== false, { dialect: options.dialect })
  return (value, reading) => {
    const isRow = reading.mode === 'text' ? /^\s*(?:\{|$)/.test(String(value)) : value === null || isRecord(value)
    if (isRow) return element(value, reading)
    reading.adapt('type')
    const converted = cell(value, reading)
    return fields.map((field) => (field === column ? converted : undefined))
  }
}

const MOST_DIMENSIONS = 6

function dimensionsOf(value: unknown, most: number): number[] {
  const lengths: number[] = []
  for (let level = value; Array.isArray(level) && lengths.length < most; level = level[0]) {
    if (level.length === 0 && lengths.length > 0) break
    lengths.push(level.length)
  }
  return lengths
}

function recordConverter(type: RecordType, options: ConverterOptions): Converter {
  const fields = withKeys(type.fields).map(([key, field], position) => ({
    ...field,
    position,
    key,
    convert: compileConverter(field.type, field.nullable !== false, options),
  }))
  const keys = fields.map(({ key }) => key)
  const index = new NameIndex(fields.map((field) => [field, [field.name, field.key]] as const))
  return (value, reading) => {
    if (!isRecord(value)) return reading.refuseType('an object', value)
    const cells: unknown[] = fields.map(() => UNSET)
    for (const name of propertyNames(value)) {
      const matches = index.find(name)
      const field = matches.length === 1 ? matches[0] : undefined
      if (!field) {
        // A class may have getters for other purposes.
        if (matches.length === 0 && !Object.hasOwn(value, name)) continue
        const names = matches.map((match) => match.name)
        reading.refuseName(name, 'field', names, keys)
        continue
      }
      const cell = value[name]
      if (cell === undefined || (cell === null && field.generated)) continue
      reading.path.push(field.key)
      if (cells[field.position] !== UNSET) reading.refuse('duplicate', 'is given more than once')
      else if (field.generated) reading.refuse('generated', 'is filled in by the server; leave it out')
      else cells[field.position] = field.convert(cell, reading)
      reading.path.pop()
    }
    for (const field of fields) {
      if (cells[field.position] !== UNSET) continue
      const filled = field.generated || field.hasDefault
      cells[field.position] = filled ? undefined : null
      if (!filled && (field.nullable === false || field.type.notNull))
        reading.refuseAt(field.key, 'required', 'is required')
    }
    return cells
  }
}

const UNSET: unique symbol = Symbol('unset')
