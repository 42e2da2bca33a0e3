// A routine with conventions has two definitions. The stored one says what the database has, so dialects and snapshots
// get it. Callers get one with the conventions applied, so validation, types and schemas need not know of them.
import type { Conventions, ParameterDefinition, ProcedureDefinition } from '../model/definition.js'
import type { Field, SqlType } from '../model/sql-type.js'
import { frozenCopy } from '../values/frozen-copy.js'
import { type TargetFinder, tableColumns } from './annotation-targets.js'

const OUTPUT_ONLY = { direction: 'out', required: false, optional: undefined, nullable: true, nonEmpty: false } as const

const stored = new WeakMap<ProcedureDefinition, { definition: ProcedureDefinition; copied: boolean }>()

/** Notes from which stored definition the callers' was made. */
export function keepStored(callers: ProcedureDefinition, definition: ProcedureDefinition): void {
  stored.set(callers, { definition, copied: false })
}

/** The definition for a dialect or a snapshot. It is the same frozen object each time. */
export function storedDefinition(callers: ProcedureDefinition): ProcedureDefinition {
  const kept = stored.get(callers)
  if (!kept) return callers
  // Most routines are never called, so the copy is made at first use.
  if (!kept.copied) kept.definition = frozenCopy(kept.definition)
  kept.copied = true
  return kept.definition
}

/** The definition as callers see it. With `utc`, its parameters' timestamps are marked as UTC. */
export function withConventions(
  definition: ProcedureDefinition,
  targets: TargetFinder,
  utc: boolean,
): ProcedureDefinition {
  const { conventions } = definition
  let { parameters, returns } = definition
  if (utc && parameters.some(({ type }) => inUtc(type) !== type)) {
    parameters = parameters.map((one) => ({ ...one, type: inUtc(one.type) }))
  }
  if (!conventions) return parameters === definition.parameters ? definition : { ...definition, parameters }

  const { json, errorMessage, outputOnly } = conventions
  if (json) {
    const keys = json.flatMap((name) => targets.parameters(definition, 'Json', name)).map(({ key }) => key)
    const inColumns = (columns: readonly Field[]): Field[] =>
      columns.map((one) => (json.some((name) => targets.same(name, one.name)) ? asJson(one) : one))
    parameters = parameters.map((one) => {
      const { type } = one
      if (type.kind !== 'array' || type.element.kind !== 'record') return keys.includes(one.key) ? asJson(one) : one
      return { ...one, type: { ...type, element: { ...type.element, fields: inColumns(tableColumns(type)) } } }
    })
    if (returns.kind === 'rows' && returns.columns) returns = { ...returns, columns: inColumns(returns.columns) }
  }
  if (errorMessage || outputOnly) parameters = parameters.map((one) => withRole(one, conventions))
  return { ...definition, parameters, returns, readOnly: definition.readOnly || conventions.readOnly === true }
}

function withRole(parameter: ParameterDefinition, { errorMessage, outputOnly }: Conventions): ParameterDefinition {
  if (parameter.direction === 'in') return parameter
  const { key, role } = parameter
  let result = parameter
  if (key === errorMessage) result = { ...result, role: 'messageResult' }
  else if (errorMessage && role === 'messageResult') result = { ...result, role: undefined }
  return outputOnly?.includes(key) ? { ...result, ...OUTPUT_ONLY } : result
}

function asJson<Typed extends { readonly type: SqlType }>(typed: Typed): Typed {
  const { type } = typed
  if (type.kind !== 'text') return typed
  return { ...typed, type: { kind: 'json', name: type.name, notNull: type.notNull, storedAs: type } }
}

/** Gives the same object if it holds no timestamp. */
function inUtc(type: SqlType): SqlType {
  if (type.kind === 'timestamp') return { ...type, utc: true }
  if (type.kind === 'array') {
    const element = inUtc(type.element)
    return element === type.element ? type : { ...type, element }
  }
  if (type.kind !== 'record') return type
  const fields = type.fields.map((field) => ({ ...field, type: inUtc(field.type) }))
  return fields.every((field, at) => field.type === type.fields[at]?.type) ? type : { ...type, fields }
}
