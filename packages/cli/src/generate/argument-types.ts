import type { ProcedureDefinition } from '@ezado/core'
import type { ArrayType, Field, SqlType } from '@ezado/core/dialect'
import { ownSchema, plainColumn, withKeys } from '@ezado/core/internal'
import { inputsOf } from '../definitions.js'
import { schemaType } from './schema-type.js'
import { arrayOf, literal, type Member, objectType, typeDoc, union } from './source-text.js'

/** What `call` takes for one overload. It mirrors validation: only what a call may not omit is required. */
export function argumentsType(routine: ProcedureDefinition, overloads: readonly ProcedureDefinition[]): string {
  const own = inputsOf(routine).map(({ key, type, required, nullable, nonEmpty, description, rules }) =>
    inputMember(
      key,
      ownSchema(rules) ? schemaType(ownSchema(rules)) : inputType(type, nullable),
      !required,
      typeDoc(description, type.name, nonEmpty ? ', not empty' : ''),
    ),
  )
  // The compiler lets an object mix the keys of a union's members, unless each member rules out those of the others.
  const foreign = new Set(overloads.flatMap(inputsOf).map(({ key }) => key))
  for (const { key } of own) foreign.delete(key)
  return inputObject([...own, ...[...foreign].map((key) => inputMember(key, 'never', true, ''))])
}

/** The keys in parameter order, as a tuple that may end after the last required one. */
export function orderType(routine: ProcedureDefinition): string {
  const inputs = inputsOf(routine)
  const last = inputs.findLastIndex(({ required }) => required)
  return `[${inputs.map(({ key }, at) => literal(key) + (at > last ? '?' : '')).join(', ')}]`
}

function inputType(type: SqlType, nullable: boolean): string {
  const takesNull = nullable && !type.notNull
  if (type.kind === 'json') return takesNull ? 'unknown' : 'NonNullable<unknown>'
  return union([...valueTypes(type), takesNull && 'null'])
}

function valueTypes(type: SqlType): string[] {
  switch (type.kind) {
    case 'integer':
    case 'float':
      return ['number']
    case 'bigint':
    case 'decimal':
      return ['string', 'number', 'bigint']
    case 'boolean':
      return ['boolean', '0', '1']
    case 'binary':
      return ['Uint8Array']
    case 'date':
    case 'timestamp':
    case 'timestamptz':
      return ['string', 'Date']
    case 'enum':
      return type.labels.map(literal)
    case 'array':
      return [`readonly ${arrayOf(elementType(type))}`]
    case 'record':
      return [recordType(type.fields)]
    case 'cursor':
      return []
    case 'other':
      return type.variant ? ['string', 'number', 'bigint', 'Date'] : ['string']
    default:
      return ['string']
  }
}

/** A table with one column to fill takes that column's values for its rows. A row is never null. */
function elementType(type: ArrayType): string {
  const column = plainColumn(type)
  return union([inputType(type.element, type.element.kind !== 'record'), ...(column ? valueTypes(column.type) : [])])
}

function recordType(fields: readonly Field[]): string {
  return inputObject(
    withKeys(fields).map(([key, { type, nullable, generated, hasDefault, description }]) => {
      if (generated)
        return inputMember(key, 'null', true, typeDoc(description, type.name, ', which the server fills in'))
      const optional = hasDefault || (nullable !== false && !type.notNull)
      return inputMember(key, inputType(type, nullable !== false), optional, typeDoc(description, type.name))
    }),
  )
}

function inputMember(key: string, type: string, optional: boolean, doc: string): Member {
  // To the compiler every object has a `constructor` and a `valueOf`, even one that leaves the argument out.
  const inherited =
    optional && key in Object.prototype && !key.startsWith('__') && `(typeof Object.prototype)[${literal(key)}]`
  return { key, optional, type: union([type, inherited, optional && type !== 'never' && 'undefined']), doc }
}

/** `{}` would take any argument at all. */
function inputObject(members: readonly Member[]): string {
  return members.length === 0 ? 'Record<string, never>' : objectType(members)
}
