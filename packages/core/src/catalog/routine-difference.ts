import type { CatalogRoutine } from '../model/catalog.js'
import type { Field, SqlType } from '../model/sql-type.js'

type Signature = Pick<CatalogRoutine, 'kind' | 'parameters' | 'returns'>

/** What decides how a value is checked, sent and stored. An enum's labels do not: its server refuses an unknown one. */
const TYPE_KEYS = ['kind', 'name', 'length', 'precision', 'scale', 'native'] as const

/** Says how the overloads that a database has differ from the one that is wanted. `undefined` if it has that one. */
export function routineDifference(wanted: Signature, found: readonly Signature[]): string | undefined {
  const differences = found.map((one) => difference(wanted, one))
  if (differences.includes(undefined)) return undefined
  if (found.length === 0) return 'it is missing, or this login may not see it'
  return found.length === 1 ? differences[0] : 'none of its overloads has the same parameters and result'
}

function difference(wanted: Signature, found: Signature): string | undefined {
  if (wanted.kind !== found.kind) return `it is a ${found.kind}`
  const list = ({ parameters }: Signature): string =>
    parameters.map(({ name, direction }) => (direction === 'in' ? name : `${name} ${direction}`)).join(', ')
  if (wanted.parameters.length !== found.parameters.length || list(wanted) !== list(found)) {
    return `its parameters are (${list(found)}), not (${list(wanted)})`
  }
  const changed = wanted.parameters.find(({ type }, at) => !sameType(type, found.parameters[at]?.type))
  if (changed) return `its parameter ${changed.name || wanted.parameters.indexOf(changed) + 1} has another type`
  // A procedure's rows are read by the columns that the server sends with them.
  return wanted.kind === 'function' && !sameResult(wanted, found) ? 'its result has another type' : undefined
}

function sameResult({ returns: one }: Signature, { returns: other }: Signature): boolean {
  if (one.kind !== other.kind) return false
  if ('type' in one) return 'type' in other && sameType(one.type, other.type)
  return !('columns' in one && 'columns' in other && one.columns) || sameFields(one.columns, other.columns)
}

function sameType(one: SqlType, other: SqlType | undefined): boolean {
  const outline = (type: object = {}): string => JSON.stringify(TYPE_KEYS.map((key) => Reflect.get(type, key)))
  if (outline(one) !== outline(other)) return false
  if (one.kind === 'array' && other?.kind === 'array') return sameType(one.element, other.element)
  return one.kind !== 'record' || other?.kind !== 'record' || sameFields(one.fields, other.fields)
}

function sameFields(one: readonly Field[], other: readonly Field[] = []): boolean {
  return (
    one.length === other.length &&
    one.every(({ name, type }, at) => name === other[at]?.name && sameType(type, other[at]?.type))
  )
}
