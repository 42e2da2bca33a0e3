// A routine with conventions has two definitions. The stored one says what the database has, so dialects and snapshots
// get it. Callers get one with the conventions applied, so validation, types and schemas need not know of them.
import { inUtc } from '../arguments/utc.js'
import type { Conventions, ParameterDefinition, ProcedureDefinition } from '../model/definition.js'
import type { Field, SqlType } from '../model/sql-type.js'
import { frozenCopy } from '../values/frozen-copy.js'
import { sameName, targetsOf } from './annotation-targets.js'
import type { Draft } from './build-definition.js'

const OUTPUT_ONLY = { direction: 'out', required: false, optional: undefined, nullable: true, nonEmpty: false } as const

/** The members that conventions change, as they were before. */
export type Original = Pick<ProcedureDefinition, 'parameters' | 'returns' | 'readOnly'>

const originals = new WeakMap<ProcedureDefinition, Original & { whole?: ProcedureDefinition }>()

export function keepOriginal(callers: ProcedureDefinition, original: Original): void {
  originals.set(callers, original)
}

/** The definition for a dialect or a snapshot. It is the same frozen object each time. */
export function storedDefinition(callers: ProcedureDefinition): ProcedureDefinition {
  const original = originals.get(callers)
  if (!original) return callers
  // Most routines are never called, so it is made at first use.
  original.whole ??= frozenCopy({ ...callers, ...original })
  return original.whole
}

/** Makes the definition what callers see, and gives what it was if that differs. `utc` marks its parameters' timestamps. */
export function applyConventions(definition: Draft, utc: boolean): Original | undefined {
  const { conventions, parameters, returns, readOnly } = definition
  if (utc && parameters.some(({ type }) => inUtc(type) !== type)) {
    definition.parameters = parameters.map((one) => ({ ...one, type: inUtc(one.type) }))
  }
  if (conventions?.json) applyJson(definition, conventions.json)
  if (conventions?.errorMessage || conventions?.outputOnly) {
    definition.parameters = definition.parameters.map((one) => withRole(one, conventions))
  }
  if (conventions?.readOnly) definition.readOnly = true
  return conventions || definition.parameters !== parameters ? { parameters, returns, readOnly } : undefined
}

function applyJson(definition: Draft, names: readonly string[]): void {
  const { parameters, returns } = definition
  const named = names.flatMap((name) => targetsOf(definition, 'Json', name))
  const inColumns = (columns: readonly Field[]): Field[] =>
    columns.map((one) => (names.some((name) => sameName(name, one.name)) ? asJson(one) : one))
  definition.parameters = parameters.map((one) => {
    const { type } = one
    if (type.kind !== 'array' || type.element.kind !== 'record') return named.includes(one) ? asJson(one) : one
    return { ...one, type: { ...type, element: { ...type.element, fields: inColumns(type.element.fields) } } }
  })
  if (returns.kind === 'rows' && returns.columns)
    definition.returns = { ...returns, columns: inColumns(returns.columns) }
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
