import { isInput } from '../arguments/signature.js'
import type { ParameterDefinition, ProcedureDefinition } from '../model/definition.js'
import type { Field, SqlType } from '../model/sql-type.js'
import { indexParameters } from '../names/parameter-names.js'
import { remembering } from '../names/remembering.js'
import { foldName } from '../names/spelling.js'
import type { List } from './annotation-line.js'

/** Which parameters each list can name, and what an error calls them. */
export const TARGETS: Readonly<
  Record<Exclude<List, 'Model'>, { readonly noun: string; fits(parameter: ParameterDefinition): boolean }>
> = {
  Required: { noun: 'input', fits: isInput },
  Optional: { noun: 'input', fits: isInput },
  'Error Message': { noun: 'text output', fits: (one) => one.direction !== 'in' && one.type.kind === 'text' },
  'Output Only': { noun: 'output', fits: (one) => one.direction !== 'in' },
  Json: { noun: 'text parameter or column', fits: ({ type }) => type.kind === 'text' || type.kind === 'json' },
}

/** A pattern compares its names with those of thousands of routines, so each name is folded only once. */
const fold = remembering(100_000, foldName)

export function sameName(a: string, b: string): boolean {
  return fold(a) === fold(b)
}

/** The parameters that a list means by `name`. */
export function targetsOf(
  definition: ProcedureDefinition,
  list: keyof typeof TARGETS,
  name: string,
): ParameterDefinition[] {
  const wanted = fold(name)
  const { fits } = TARGETS[list]
  const alike = definition.parameters.filter(
    (one) => fits(one) && (fold(one.key) === wanted || fold(one.name) === wanted),
  )
  return alike.length > 1 ? parametersNamed(definition, name).filter(fits) : alike
}

/** A function gives one set. The catalog describes only a procedure's first set, so the others may have any column. */
export function mayHoldJson(definition: ProcedureDefinition, name: string): boolean {
  const { kind, returns, annotations, parameters } = definition
  const isNamed = (column: Field): boolean => sameName(column.name, name)
  const columns = kind === 'function' && returns.kind === 'rows' ? returns.columns : undefined
  return (
    (!annotations.nonQuery && returns.kind === 'rows' && (columns?.some(isNamed) ?? true)) ||
    targetsOf(definition, 'Json', name).length > 0 ||
    parameters.some(({ type }) => type.kind === 'cursor' || tableColumns(type).some(isNamed))
  )
}

const NONE: readonly Field[] = []

function tableColumns(type: SqlType): readonly Field[] {
  return type.kind === 'array' && type.element.kind === 'record' ? type.element.fields : NONE
}

export function parametersNamed({ parameters }: ProcedureDefinition, name: string): ParameterDefinition[] {
  return indexParameters(parameters)
    .find(name)
    .flatMap((position) => parameters[position] ?? [])
}
