import { FLAG_WORDS } from '../source/annotations.js'
import { parseDecimal } from '../values/decimal.js'
import { isRecord } from '../values/json-argument.js'
import { compiles } from './rule-reader.js'

/**
 * What a value must be. `[shape]` is a list of them, and an object has a shape for each member. A function says whether
 * the value will do, or gives the shape that it must have.
 */
type Shape = readonly [Shape] | Members | ((value: unknown) => boolean | Shape)
type Members = { readonly [member: string]: Shape }

const DEEPEST = 200

function oneOf(...choices: readonly unknown[]): Shape {
  return (value) => choices.includes(value)
}

function optional(shape: Shape): Shape {
  return (value) => value === undefined || shape
}

function byKind(common: Members, kinds: Readonly<Record<string, Members>>): Shape {
  const shapes = new Map(Object.entries(kinds).map(([kind, members]) => [kind, { ...common, ...members }]))
  return (value) => isRecord(value) && (shapes.get(String(value.kind)) ?? { kind: () => false })
}

const text: Shape = (value) => typeof value === 'string'
const flag: Shape = (value) => typeof value === 'boolean'
const number: Shape = Number.isFinite
const digits: Shape = (value) => typeof value === 'string' && parseDecimal(value) !== undefined

const range = { min: optional(digits), max: optional(digits) }
const temporal = { precision: optional(number), min: optional(text), max: optional(text) }

const nestedType: Shape = () => type
const fields: Shape = [{ name: text, type: nestedType, nullable: optional(flag), description: optional(text) }]
const type: Shape = byKind(
  { name: text, notNull: optional(flag) },
  {
    integer: { min: number, max: number },
    bigint: range,
    decimal: { ...range, precision: optional(number), scale: optional(number) },
    float: { bits: oneOf(32, 64) },
    text: { length: optional(number), unit: oneOf(undefined, 'characters', 'utf16', 'utf8') },
    binary: { length: optional(number) },
    date: temporal,
    time: temporal,
    timestamp: temporal,
    timestamptz: temporal,
    enum: { labels: [text] },
    array: { element: nestedType, maxItems: optional(number) },
    record: { fields },
    boolean: {},
    uuid: {},
    json: {},
    xml: {},
    cursor: {},
    other: { variant: optional(flag) },
  },
)

const pattern: Shape = (value) =>
  isRecord(value) &&
  typeof value.source === 'string' &&
  typeof value.flags === 'string' &&
  compiles(value.source, value.flags)
const parameter: Shape = {
  name: text,
  key: text,
  shortName: optional(text),
  direction: oneOf('in', 'out', 'inout'),
  type,
  default: oneOf('none', 'null', 'value', 'unknown'),
  description: optional(text),
  required: flag,
  optional: optional(flag),
  nullable: flag,
  nonEmpty: flag,
  role: oneOf(undefined, 'returnValue', 'messageResult', 'sqlErrorId', 'jsonResult'),
  rules: [
    {
      origin: oneOf('config', 'table'),
      minimum: optional(digits),
      maximum: optional(digits),
      maxLength: optional(number),
      pattern: optional(pattern),
    },
  ],
}

const ANNOTATIONS = FLAG_WORDS.map(([name]) => name)
const definition: Shape = {
  key: text,
  schema: text,
  databaseSchema: text,
  package: optional(text),
  name: text,
  kind: oneOf('procedure', 'function'),
  description: optional(text),
  parameters: [parameter],
  returns: byKind({}, { nothing: {}, value: { type }, values: { type }, rows: { columns: optional(fields) } }),
  readOnly: flag,
  writes: optional(flag),
  origin: oneOf(undefined, 'extension', 'system'),
  forJson: optional(flag),
  annotations: Object.fromEntries(ANNOTATIONS.map((name) => [name, flag])),
  declared: [oneOf(...ANNOTATIONS)],
  conventions: optional({
    errorCode: optional(flag),
    knownToRead: optional(flag),
    errorMessage: optional(text),
    outputOnly: optional([text]),
    readOnly: optional(flag),
    json: optional([text]),
    model: optional(text),
  }),
  returnCodes: [number],
  returnsCode: optional(flag),
}

/** The path of the first thing in a snapshot's `schemas` that is not as `ProcedureDefinition` says. */
export function definitionsFault(schemas: unknown): string | undefined {
  if (!isRecord(schemas)) return ''
  return faultIn(schemas, Object.fromEntries(Object.keys(schemas).map((key) => [key, [definition]])), 0)
}

/** The path, from `value`, of the first thing that does not have its shape. */
function faultIn(value: unknown, shape: Shape | boolean, depth: number): string | undefined {
  if (typeof shape === 'function') return faultIn(value, shape(value), depth)
  if (typeof shape === 'boolean') return shape ? undefined : ''
  const isList = Array.isArray(shape)
  if (depth > DEEPEST || !(isList ? Array.isArray(value) : isRecord(value))) return ''
  for (const key of isList ? (value as unknown[]).keys() : Object.keys(shape)) {
    const fault = faultIn(Reflect.get(value as object, key), Reflect.get(shape, isList ? 0 : key), depth + 1)
    if (fault !== undefined) return (isList ? `[${key}]` : `.${key}`) + fault
  }
  return undefined
}
