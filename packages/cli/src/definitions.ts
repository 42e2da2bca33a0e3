import type { FactoryConfig, ParameterDefinition, ProcedureDefinition } from '@ezado/core'
import { groupBy } from '@ezado/core/dialect'
import { FLAG_WORDS, isRequired, overloadName } from '@ezado/core/internal'

/** Every annotation that the routine ended up with, as the config would write it. */
export function annotationLabels(routine: ProcedureDefinition): string[] {
  const { errorCode, errorMessage, outputOnly = [], readOnly, json = [], model } = routine.conventions ?? {}
  const conventions = [
    errorCode && 'Error Code',
    errorMessage && `Error Message ${errorMessage}`,
    ...outputOnly.map((key) => `Output Only ${key}`),
    readOnly && 'Read Only',
    ...json.map((name) => `Json ${name}`),
    model && `Model ${model}`,
  ]
  return [...sourceLabels(routine), ...conventions.filter((label) => typeof label === 'string')]
}

/** The annotations that a routine's source could hold too. */
export function sourceLabels(routine: ProcedureDefinition): string[] {
  return FLAG_WORDS.filter(([annotation]) => routine.annotations[annotation]).map(([, label]) => label)
}

export function inputsOf(routine: ProcedureDefinition): ParameterDefinition[] {
  return routine.parameters.filter(({ direction, type }) => direction !== 'out' && type.kind !== 'cursor')
}

/** What tells one overload from another, such as `personId integer, name text`. */
export function signatureOf(routine: ProcedureDefinition): string {
  return inputsOf(routine)
    .map(({ key, type }) => `${key} ${type.name}`)
    .join(', ')
}

/** The overloads under each key, in an order that depends on neither the catalog nor the locale. */
export function groupByKey(routines: readonly ProcedureDefinition[]): Map<string, ProcedureDefinition[]> {
  const order = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0)
  const sorted = routines.toSorted((a, b) => order(a.key, b.key) || order(signatureOf(a), signatureOf(b)))
  return groupBy(sorted, ({ key }) => key)
}

/** Each of one routine's overloads, with the name that picks it. */
export function namedOverloads(overloads: readonly ProcedureDefinition[]): [string, ProcedureDefinition][] {
  return overloads.map((routine) => [overloadName(routine, overloads), routine])
}

/** Leaves out the routines of extensions and of the system, unless `--all` asks for them. */
export function ownRoutines(routines: readonly ProcedureDefinition[], all?: boolean): ProcedureDefinition[] {
  return routines.filter(({ origin }) => all || origin === undefined)
}

/** The definition as a factory with this `missingArguments` treats it. */
export function withRequired(
  routine: ProcedureDefinition,
  missing: FactoryConfig['missingArguments'],
): ProcedureDefinition {
  return { ...routine, parameters: routine.parameters.map((one) => ({ ...one, required: isRequired(one, missing) })) }
}
