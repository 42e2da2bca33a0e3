import { isRecord } from '@ezado/core/internal'
import { arrayOf, literal, objectType, union } from './source-text.js'

/** A validator's JSON Schema as TypeScript. What it cannot express is `unknown`, so no valid argument is ruled out. */
export function schemaType(schema: unknown): string {
  if (!isRecord(schema)) return schema === false ? 'never' : 'unknown'
  const { anyOf = schema.oneOf, allOf, enum: labels, type } = schema
  if ('const' in schema) return constantType(schema.const)
  if (Array.isArray(labels)) return union(labels.map(constantType))
  if (type !== undefined) return union([type].flat().map((one) => typeNamed(one, schema)))
  if (Array.isArray(anyOf)) return union(anyOf.map(schemaType))
  return Array.isArray(allOf) && allOf.length > 0 ? allOf.map((one) => `(${schemaType(one)})`).join(' & ') : 'unknown'
}

function constantType(value: unknown): string {
  if (typeof value === 'string') return literal(value)
  return typeof value === 'object' && value !== null ? 'unknown' : String(value)
}

function typeNamed(type: unknown, schema: Readonly<Record<string, unknown>>): string {
  const { items, prefixItems, properties, required, additionalProperties } = schema
  if (type === 'integer') return 'number'
  if (type === 'string' || type === 'number' || type === 'boolean' || type === 'null') return type
  if (type === 'array') {
    const types = Array.isArray(prefixItems) ? [...prefixItems, items ?? false] : [items]
    return `readonly ${arrayOf(union(types.map(schemaType)))}`
  }
  if (type !== 'object') return 'unknown'
  const members = Object.entries(isRecord(properties) ? properties : {}).map(([key, part]) => {
    const optional = !(Array.isArray(required) && required.includes(key))
    const doc = isRecord(part) && typeof part.description === 'string' ? part.description : undefined
    return { key, optional, doc, type: union([schemaType(part), optional && 'undefined']) }
  })
  if (members.length === 0) return `Record<string, ${schemaType(additionalProperties)}>`
  const isOpen = additionalProperties !== undefined && additionalProperties !== false
  return isOpen ? `${objectType(members)} & Record<string, unknown>` : objectType(members)
}
