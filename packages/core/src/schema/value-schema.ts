import type { ArrayType, RecordType, SqlType } from '../model/sql-type.js'
import type { ValueStyle } from '../results/decoder.js'
import { anyOf, type JsonSchema, objectOf, orNull } from './json-schema.js'
import { scalarSchema } from './scalar-schema.js'
import type { ValueType } from './value-type.js'

const NOT_FINITE: JsonSchema = { type: 'string', enum: ['NaN', 'Infinity', '-Infinity'] }
const ENDLESS: JsonSchema = { type: 'string', enum: ['infinity', '-infinity'] }

/** The schema of a part of a result, as `toJson` writes it. A model is a reference to an OpenAPI component. */
export function valueSchema(type: ValueType, style: ValueStyle): JsonSchema {
  const write = (part: ValueType): JsonSchema => valueSchema(part, style)
  switch (type.kind) {
    case 'unknown':
      return {}
    case 'model':
      return { $ref: `#/components/schemas/${type.name}` }
    case 'sql':
      return sqlSchema(type.type as Exclude<SqlType, ArrayType | RecordType>, style)
    case 'array': {
      if (type.items.kind === 'union' && type.items.of.length === 0) return { type: 'array', items: {}, maxItems: 0 }
      const nests = type.nests && type.items.kind !== 'unknown'
      return {
        type: 'array',
        items: nests ? anyOf([write(type.items), { type: 'array', items: {} }]) : write(type.items),
      }
    }
    case 'tuple':
      return {
        type: 'array',
        prefixItems: type.items.length > 0 ? type.items.map((item) => write(item.type)) : undefined,
        items: type.rest && write(type.rest),
        minItems: type.items.filter(({ optional }) => !optional).length,
        maxItems: type.rest ? undefined : type.items.length,
      }
    case 'object': {
      const members = type.members.map((one) => ({ ...one, required: !one.optional, schema: write(one.type) }))
      return { ...objectOf(members), ...(type.open && { additionalProperties: undefined }) }
    }
    case 'map':
      return { type: 'object', additionalProperties: type.values.kind === 'unknown' || write(type.values) }
    case 'union': {
      const present = type.of.filter(({ kind }) => kind !== 'null').map(write)
      if (present.length === 0) return { not: {} }
      return present.length < type.of.length ? orNull(anyOf(present)) : anyOf(present)
    }
    default:
      return { type: type.kind }
  }
}

function sqlSchema(type: Exclude<SqlType, ArrayType | RecordType>, style: ValueStyle): JsonSchema {
  const { bigint, decimal, timestamp } = style
  let schema = scalarSchema(type)
  if (type.kind === 'bigint' && bigint === 'number') schema = { type: 'integer', format: 'int64' }
  if (type.kind === 'decimal' && (decimal === 'number' || type.asNumber)) schema = { type: 'number' }
  if (type.kind === 'timestamp' && (timestamp === 'date' || timestamp === 'utc'))
    schema = { type: 'string', format: 'date-time' }
  if (!('nonFinite' in type && type.nonFinite)) return schema
  if (schema.type === 'number') return { anyOf: [schema, NOT_FINITE] }
  // A Date cannot be infinite, so such a value fails its call.
  const isEndless = type.kind === 'date' || (type.kind.startsWith('timestamp') && timestamp !== 'date')
  return isEndless ? { anyOf: [schema, ENDLESS] } : schema
}
