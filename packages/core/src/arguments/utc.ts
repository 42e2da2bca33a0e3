import type { SqlType } from '../model/sql-type.js'

/** Marks a type's timestamps for `timestamp: 'utc'`. Gives the same object if it holds no timestamp. */
export function inUtc(type: SqlType): SqlType {
  if (type.kind === 'timestamp') return { ...type, utc: true }
  if (type.kind === 'array') {
    const element = inUtc(type.element)
    return element === type.element ? type : { ...type, element }
  }
  if (type.kind !== 'record') return type
  const fields = type.fields.map((field) => ({ ...field, type: inUtc(field.type) }))
  return fields.every((field, at) => field.type === type.fields[at]?.type) ? type : { ...type, fields }
}
