import type { SqlType } from '../model/sql-type.js'
import type { JsonSchema } from './json-schema.js'

/** The JSON form of a value that has no parts, as far as it is the same going in and coming out. */
export function scalarSchema(type: Exclude<SqlType, { kind: 'array' | 'record' }>): JsonSchema {
  switch (type.kind) {
    case 'integer':
      return { type: 'integer', format: type.min >= -(2 ** 31) && type.max < 2 ** 31 ? 'int32' : 'int64' }
    case 'bigint':
      return { type: 'string', format: 'int64', examples: ['0'] }
    case 'decimal':
      return { type: 'string', format: 'decimal', examples: ['0'] }
    case 'float':
      return { type: 'number', format: type.bits === 32 ? 'float' : 'double' }
    case 'boolean':
      return { type: 'boolean' }
    case 'binary':
      return { type: 'string', contentEncoding: 'base64' }
    case 'date':
    case 'uuid':
      return { type: 'string', format: type.kind }
    case 'timestamptz':
      return { type: 'string', format: 'date-time' }
    // `date-time` and `time` would demand a zone.
    case 'timestamp':
      if (type.utc) return { type: 'string', format: 'date-time' }
      return { type: 'string', format: 'date-time-local', examples: ['2024-03-31T02:30:00'] }
    case 'time':
      return { type: 'string', format: 'time-local', examples: ['02:30:00'] }
    case 'enum':
      return { type: 'string', enum: type.labels }
    case 'json':
      return {}
    default:
      return { type: 'string' }
  }
}
