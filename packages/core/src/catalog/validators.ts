import { isInput } from '../arguments/signature.js'
import type { StandardSchema } from '../arguments/standard-schema.js'
import type { Diagnostic } from '../model/catalog.js'
import type { ParameterDefinition, ProcedureDefinition, Rule } from '../model/definition.js'
import { foldName } from '../names/spelling.js'
import { didYouMean, nearestName, showName } from '../names/suggestion.js'
import { dataEntries } from '../options/checks.js'
import { isRecord } from '../values/json-argument.js'
import { parametersNamed } from './annotation-targets.js'
import { RoutineFinder } from './routine-finder.js'
import { splitAtSchema } from './routine-names.js'
import { readRule } from './rule-reader.js'

/** For a list, all but `schema` hold for each element. */
export interface Validator {
  readonly minimum?: number | bigint | string | undefined
  readonly maximum?: number | bigint | string | undefined
  readonly maxLength?: number | undefined
  readonly pattern?: RegExp | string | undefined
  /** Any Standard Schema, for the whole argument. Its output is what is sent. */
  readonly schema?: StandardSchema | undefined
}

/** By `schema.routine`, then by parameter, in any spelling. */
export type Validators = Readonly<Record<string, Readonly<Record<string, Validator>>>>

/** A validator that has yet to find its parameter. */
export interface WantedRule {
  readonly origin: Rule['origin']
  readonly routine: string
  readonly parameter: string
  readonly rule: unknown
}

/** Sorts the config's validators by schema. */
export function configRules(
  validators: Validators,
  schemas: readonly string[],
  diagnostics: Diagnostic[],
): Map<string, WantedRule[]> {
  const rules = new Map(schemas.map((schema): [string, WantedRule[]] => [schema, []]))

  for (const [name, parameters] of dataEntries(validators)) {
    const [schema, routine = ''] = splitAtSchema(name, schemas) ?? []
    if (schema === undefined || !isRecord(parameters)) {
      const problem = schema === undefined ? 'names no schema' : 'must be an object with a key for each parameter'
      const message = `The validator for ${showName(name)} in the config ${problem}`
      diagnostics.push({ schema: schema ?? name.split('.')[0] ?? '', code: 'invalid-validator', message })
      continue
    }
    for (const [parameter, rule] of dataEntries(parameters)) {
      rules.get(schema)?.push({ origin: 'config', routine, parameter, rule })
    }
  }
  return rules
}

/** The rows of `EZ_ADO_VALIDATORS` that are about one schema. */
export function tableRules(rows: readonly Readonly<Record<string, unknown>>[], names: readonly string[]): WantedRule[] {
  const folded = names.map(foldName)
  return rows
    .filter((row) => folded.includes(foldName(String(row.specificSchema))))
    .map((row) => ({
      origin: 'table',
      routine: String(row.specificName).trim(),
      parameter: String(row.parameterName).trim(),
      rule: { minimum: row.numericMinimumValue, maximum: row.numericMaximumValue, pattern: row.regularExpression },
    }))
}

/** The definitions with the rules added to their parameters. A rule that cannot work becomes a diagnostic. */
export function applyRules(
  schema: string,
  definitions: readonly ProcedureDefinition[],
  wanted: readonly WantedRule[],
  diagnostics: Diagnostic[],
): readonly ProcedureDefinition[] {
  if (wanted.length === 0) return definitions
  const finder = new RoutineFinder([schema], definitions)
  const added = new Map<ParameterDefinition, Rule[]>()
  for (const { origin, routine, parameter, rule } of wanted) {
    const problems = new Set<string>()
    const { overloads, problem } = finder.findIn(schema, routine)
    const targets = overloads.flatMap((overload) => parametersNamed(overload, parameter).filter(isInput))
    if (problem) problems.add(problem)
    else if (targets.length === 0) {
      const known = overloads.flatMap((overload) => overload.parameters.filter(isInput).map(({ key }) => key))
      problems.add(`names no input parameter${didYouMean(nearestName(parameter, known))}`)
    }
    for (const target of targets) {
      const read = readRule(rule, origin, target.type, (problem) => problems.add(problem))
      if (read) added.set(target, [...(added.get(target) ?? []), read])
    }
    const place = origin === 'config' ? 'the config' : 'EZ_ADO_VALIDATORS'
    for (const problem of problems) {
      const message = `The validator for ${showName(parameter)} of ${schema}.${showName(routine)} in ${place} ${problem}`
      diagnostics.push({ schema, routine, code: 'invalid-validator', message, fix: `Correct or remove it in ${place}` })
    }
  }
  const withRules = (one: ParameterDefinition): ParameterDefinition =>
    Object.freeze({ ...one, rules: Object.freeze([...one.rules, ...(added.get(one) ?? [])]) })
  return definitions.map((definition) => {
    if (!definition.parameters.some((one) => added.has(one))) return definition
    const ruled = { ...definition, parameters: Object.freeze(definition.parameters.map(withRules)) }
    // The table's rules come while a definition is still a draft.
    return Object.isFrozen(definition) ? Object.freeze(ruled) : ruled
  })
}
