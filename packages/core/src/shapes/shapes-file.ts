import { UsageError } from '../model/errors.js'
import type { SqlType } from '../model/sql-type.js'
import { didYouMean, nearestName, showName } from '../names/suggestion.js'
import { checkVersion } from '../options/checks.js'
import { type ParsedFile, parseCommentedJson } from '../values/commented-json.js'
import { frozenCopy } from '../values/frozen-copy.js'
import { isRecord } from '../values/json-argument.js'
import { mergeShapes } from './merge.js'
import { JSON_TYPES, type JsonShape, type Shapes } from './shapes.js'

/** A shapes file: its text, its bytes, or its parsed JSON, which is what `db.shapes()` gives. */
export type ShapesSource = Shapes | string | Uint8Array | object

const TYPES: readonly SqlType['kind'][] = [
  ...(['integer', 'bigint', 'decimal', 'float', 'boolean', 'text', 'binary', 'uuid', 'enum', 'xml', 'json'] as const),
  ...(['date', 'time', 'timestamp', 'timestamptz', 'array', 'record', 'cursor', 'other'] as const),
]
const VALUE_KEYS = ['type', 'nonFinite', 'labels', 'dimensions', 'items', 'fields', 'schema']
const JSON_KEYS = ['description', 'type', 'required', 'properties', 'additionalProperties', 'items']
const DEEPEST = 200
const MOST_DIMENSIONS = 32
const LINE_LENGTH = 110

/** Checks a shapes file. Throws `UsageError`, which has `name` and the place that is wrong. */
export function readShapes(source: ShapesSource, name = 'The shapes file'): Shapes {
  if (typeof source === 'string' && /^[^{\r\n]*\.jsonc?$/i.test(source)) {
    throw new UsageError("Shapes are given as a file's text or its parsed JSON, and not as its path")
  }
  const isText = typeof source === 'string' || ArrayBuffer.isView(source)
  const file = isText
    ? parseCommentedJson(source as string | Uint8Array, name)
    : { data: source, lineOf: () => undefined }
  const { data } = file
  if (!isRecord(data) || data.format !== 'ezado-shapes') {
    throw new UsageError(`${name} does not have "format": "ezado-shapes"`)
  }
  checkVersion(name, data.version)
  const root = new Place(data, { name, file })
  root.object(['format', 'version', 'routines'])
  for (const routine of root.at('routines').members()) checkRoutine(routine)
  return frozenCopy(mergeShapes([frozenCopy(data) as unknown as Shapes]))
}

/** The text of a file, in which a column or a small schema has one line, so that a diff is easy to read. */
export function writeShapes(shapes: Shapes): string {
  return `${layOut(frozenCopy(shapes), '')}\n`
}

function layOut(value: unknown, indent: string): string {
  const isList = Array.isArray(value)
  if (!isList && !isRecord(value)) return JSON.stringify(value)
  const inner = `${indent}  `
  const parts = Object.entries(value).map(
    ([key, part]) => (isList ? '' : `${JSON.stringify(key)}: `) + layOut(part, inner),
  )
  const [open, close] = isList ? '[]' : '{}'
  const line = isList || parts.length === 0 ? `${open}${parts.join(', ')}${close}` : `{ ${parts.join(', ')} }`
  const objects = Object.values(value).filter((part) => isRecord(part))
  const fits = !line.includes('\n') && indent.length + line.length <= LINE_LENGTH && objects.length <= 1
  return fits ? line : `${open}\n${inner}${parts.join(`,\n${inner}`)}\n${indent}${close}`
}

function checkRoutine(routine: Place): void {
  routine.object(['document', 'value', 'outputs', 'leastSets', 'moreSets', 'resultSets'])
  routine.ifThere('document', checkJson)
  routine.ifThere('value', checkValue)
  for (const output of routine.at('outputs', {}).members()) checkValue(output)
  routine.ifThere('moreSets', (flag) => flag.oneOf([true, false]))
  const sets = routine.at('resultSets', []).items()
  routine.ifThere('leastSets', (count) => count.wholeNumber(0, sets.length))
  for (const set of sets) {
    set.object(['branches'])
    const branches = set.at('branches')
    if (branches.value !== 'any') for (const branch of branches.items('a list, or "any"')) checkColumns(branch)
  }
}

function checkColumns(branch: Place): void {
  for (const column of branch.items('a list of columns')) {
    checkValue(column, ['name', 'nullable', ...VALUE_KEYS])
    column.at('name').text()
    column.ifThere('nullable', (flag) => flag.oneOf([true, false]))
  }
}

function checkValue(value: Place, keys = VALUE_KEYS): void {
  value.object(keys)
  const type = value.at('type').oneOf(TYPES)
  for (const [key, owner] of Object.entries({ items: 'array', fields: 'record', labels: 'enum' })) {
    if (type !== owner) value.ifThere(key, (part) => part.fail(`belongs to the type ${owner}`))
  }
  if (type === 'array') checkValue(value.at('items'))
  if (type === 'record') checkColumns(value.at('fields'))
  if (type === 'enum') for (const label of value.at('labels').items()) label.text()
  value.ifThere('nonFinite', (flag) => flag.oneOf([true, false]))
  value.ifThere('dimensions', (count) => count.wholeNumber(1, MOST_DIMENSIONS))
  value.ifThere('schema', checkJson)
}

function checkJson(schema: Place): void {
  schema.object(JSON_KEYS)
  schema.ifThere('description', (description) => description.text())
  const type = schema.at('type', [])
  const types = (Array.isArray(type.value) ? type.items() : [type]).map((one) => one.oneOf(JSON_TYPES))
  if (types.length === 0) schema.ifThere('type', (list) => list.fail('must list a type'))
  const owners = { required: 'object', properties: 'object', additionalProperties: 'object', items: 'array' } as const
  for (const [key, owner] of Object.entries(owners)) {
    if (!types.includes(owner)) schema.ifThere(key, (part) => part.fail(`needs "type": "${owner}" beside it`))
  }
  for (const property of schema.at('properties', {}).members()) checkJson(property)
  const { properties } = schema.value as JsonShape
  for (const key of schema.at('required', []).items()) {
    if (!Object.hasOwn(properties ?? {}, key.text())) key.fail('is not one of the properties')
  }
  schema.ifThere('additionalProperties', (values) => {
    if (properties) values.fail('makes the object a map, which has no properties; keep one of the two')
    checkJson(values)
  })
  schema.ifThere('items', checkJson)
}

interface Origin {
  readonly name: string
  readonly file: ParsedFile
}

/** A value of the file, which knows where it is. */
class Place {
  readonly value: unknown
  readonly #origin: Origin
  readonly #path: string
  readonly #depth: number
  /** Itself, or the nearest object or array around it. */
  readonly #container: object

  constructor(value: unknown, origin: Origin, parent?: Place, step = '') {
    this.value = value
    this.#origin = origin
    this.#path = parent ? parent.#path + step : ''
    this.#depth = parent ? parent.#depth + 1 : 0
    this.#container = isRecord(value) || Array.isArray(value) || !parent ? (value as object) : parent.#container
    if (this.#depth > DEEPEST) this.fail('is nested too deeply')
  }

  fail(problem: string): never {
    const line = this.#origin.file.lineOf(this.#container)
    const place = `${this.#origin.name}${line === undefined ? '' : `, line ${line}`}`
    throw new UsageError(`${place}: ${this.#path.replace(/^\./, '')} ${problem}`)
  }

  at(key: string, fallback?: unknown): Place {
    const step = /^\w+$/.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`
    const value = (this.value as Record<string, unknown>)[key]
    return new Place(value === undefined ? fallback : value, this.#origin, this, step)
  }

  ifThere(key: string, check: (place: Place) => unknown): void {
    const place = this.at(key)
    if (place.value !== undefined) check(place)
  }

  object(keys: readonly string[]): void {
    const unknown = this.#keys().find((key) => !keys.includes(key))
    if (unknown === undefined) return
    this.at(unknown).fail(`is not known${didYouMean(nearestName(unknown, keys)) || `; there are ${keys.join(', ')}`}`)
  }

  members(): Place[] {
    return this.#keys().map((key) => this.at(key))
  }

  items(expected = 'a list'): Place[] {
    if (!Array.isArray(this.value)) this.fail(`must be ${expected}`)
    return Array.from(this.value, (item, at) => new Place(item, this.#origin, this, `[${at}]`))
  }

  text(): string {
    return typeof this.value === 'string' ? this.value : this.fail('must be a string')
  }

  wholeNumber(least: number, most: number): void {
    const { value } = this
    if (!Number.isInteger(value) || Number(value) < least || Number(value) > most) {
      this.fail(`must be a whole number from ${least} to ${most}`)
    }
  }

  oneOf<T>(choices: readonly T[]): T {
    const value = this.value as T
    if (choices.includes(value)) return value
    return this.fail(
      `${typeof value === 'string' ? `is ${showName(value)}, but ` : ''}must be one of ${choices.join(', ')}`,
    )
  }

  #keys(): string[] {
    return isRecord(this.value) ? Object.keys(this.value) : this.fail('must be an object')
  }
}
