import type { JsonValue } from '../model/sql-type.js'

/** A member that is `undefined` is left out of the finished document. */
export interface JsonSchema {
  readonly [member: string]: JsonValue | undefined | JsonSchema | readonly JsonSchema[]
}

export function orNull(schema: JsonSchema): JsonSchema {
  const { type, enum: labels, anyOf } = schema
  if (Array.isArray(anyOf)) return { ...schema, anyOf: [...anyOf, { type: 'null' }] }
  if (schema.$ref !== undefined) return { anyOf: [schema, { type: 'null' }] }
  // With no type, it takes anything already.
  if (type === undefined) return schema
  return {
    ...schema,
    type: [type as string, 'null'].flat(),
    enum: Array.isArray(labels) ? [...labels, null] : undefined,
  }
}

/** One schema for the alternatives that overloads give. */
export function anyOf(schemas: readonly JsonSchema[]): JsonSchema {
  const distinct = [...new Map(schemas.map((schema) => [JSON.stringify(schema), schema])).values()]
  return distinct.length === 1 && distinct[0] ? distinct[0] : { anyOf: distinct }
}

export interface Property {
  readonly key: string
  readonly schema: JsonSchema
  readonly required: boolean
  readonly description?: string | undefined
}

export function objectOf(members: readonly Property[]): JsonSchema {
  const required = members.filter((member) => member.required).map(({ key }) => key)
  const properties = members.map(({ key, schema, description }) => [key, described(schema, description)])
  return {
    type: 'object',
    properties: Object.fromEntries(properties),
    required: required.length > 0 ? required : undefined,
    additionalProperties: false,
  }
}

function described(schema: JsonSchema, text: string | undefined): JsonSchema {
  return { ...schema, description: [text, schema.description].filter(Boolean).join('\n\n') || undefined }
}
