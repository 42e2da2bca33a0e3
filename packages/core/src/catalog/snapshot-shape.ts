import { parseDecimal } from '../values/decimal.js'
import { isRecord } from '../values/json-argument.js'
import { compiles } from './rule-reader.js'

/** Gives the path, from the value, of the first thing that is wrong. */
type Shape = (value: unknown, depth: number) => string | undefined

const DEEPEST = 200

const is =
  (test: (value: unknown) => boolean): Shape =>
  (value) =>
    test(value) ? undefined : ''
const oneOf = (...choices: readonly unknown[]): Shape => is((value) => choices.includes(value))
const optional =
  (shape: Shape): Shape =>
  (value, depth) =>
    value === undefined ? undefined : shape(value, depth)

function firstFault(
  parts: Iterable<readonly [step: string, value: unknown, shape: Shape]>,
  depth: number,
): string | undefined {
  if (depth > DEEPEST) return ''
  for (const [step, value, shape] of parts) {
    const fault = shape(value, depth + 1)
    if (fault !== undefined) return step + fault
  }
  return undefined
}

const listOf =
  (shape: Shape): Shape =>
  (value, depth) =>
    Array.isArray(value)
      ? firstFault(
          Array.from(value, (item, at) => [`[${at}]`, item, shape] as const),
          depth,
        )
      : ''
const object =
  (members: Readonly<Record<string, Shape>>): Shape =>
  (value, depth) =>
    isRecord(value)
      ? firstFault(
          Object.entries(members).map(([key, shape]) => [`.${key}`, value[key], shape] as const),
          depth,
        )
      : ''

function byKind(
  common: Readonly<Record<string, Shape>>,
  kinds: Readonly<Record<string, Record<string, Shape>>>,
): Shape {
  const shapes = new Map(Object.entries(kinds).map(([kind, members]) => [kind, object({ ...common, ...members })]))
  return (value, depth) => (isRecord(value) ? (shapes.get(String(value.kind)) ?? (() => '.kind'))(value, depth) : '')
}

const text = is((value) => typeof value === 'string')
const flag = is((value) => typeof value === 'boolean')
const number = is(Number.isFinite)
const digits = is((value) => typeof value === 'string' && parseDecimal(value) !== undefined)
const range = { min: optional(digits), max: optional(digits) }
const temporal = { precision: optional(number), min: optional(text), max: optional(text) }

const nestedType: Shape = (value, depth) => type(value, depth)
const fields = listOf(object({ name: text, type: nestedType, nullable: optional(flag), description: optional(text) }))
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
    enum: { labels: listOf(text) },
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

const pattern = is(
  (value) =>
    isRecord(value) &&
    typeof value.source === 'string' &&
    typeof value.flags === 'string' &&
    compiles(value.source, value.flags),
)
const parameter = object({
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
  rules: listOf(
    object({
      origin: oneOf('config', 'table'),
      minimum: optional(digits),
      maximum: optional(digits),
      maxLength: optional(number),
      pattern: optional(pattern),
    }),
  ),
})

const ANNOTATIONS = ['returnsJson', 'singleResult', 'nonQuery', 'multipleResults', 'alwaysEncrypted']
const definitions = listOf(
  object({
    key: text,
    schema: text,
    databaseSchema: text,
    package: optional(text),
    name: text,
    kind: oneOf('procedure', 'function'),
    description: optional(text),
    parameters: listOf(parameter),
    returns: byKind({}, { nothing: {}, value: { type }, values: { type }, rows: { columns: optional(fields) } }),
    readOnly: flag,
    writes: optional(flag),
    origin: oneOf(undefined, 'extension', 'system'),
    forJson: optional(flag),
    annotations: object(Object.fromEntries(ANNOTATIONS.map((name) => [name, flag]))),
    declared: listOf(oneOf(...ANNOTATIONS)),
    conventions: optional(
      object({
        errorCode: optional(flag),
        knownToRead: optional(flag),
        errorMessage: optional(text),
        outputOnly: optional(listOf(text)),
        readOnly: optional(flag),
        json: optional(listOf(text)),
        model: optional(text),
      }),
    ),
    returnCodes: listOf(number),
    returnsCode: optional(flag),
  }),
)

/** The path of the first thing in a snapshot's `schemas` that is not as `ProcedureDefinition` says. */
export function definitionsFault(schemas: unknown): string | undefined {
  if (!isRecord(schemas)) return ''
  return firstFault(
    Object.entries(schemas).map(([key, list]) => [`.${key}`, list, definitions] as const),
    0,
  )
}
