import { isInput } from '../arguments/signature.js'
import type { Diagnostic } from '../model/catalog.js'
import type { Annotations, ParameterDefinition, ProcedureDefinition } from '../model/definition.js'
import { indexParameters } from '../names/parameter-names.js'
import { didYouMean, nearestName, showName } from '../names/suggestion.js'
import { dataEntries } from '../options/checks.js'
import { AnnotationReader } from '../source/annotations.js'
import { settleAnnotations } from './build-definition.js'
import { RoutineFinder } from './routine-finder.js'

/** By `schema.routine`, in the words of the comments: `['Single Result', 'Optional city']`. */
export type ConfigAnnotations = Readonly<Record<string, readonly string[]>>

const WORDS = ['Returns Json', 'Single Result', 'Non Query', 'Multiple Results', 'Always Encrypted']

/** What an annotation in the config removes from those of the source. */
const OVERRULES: Readonly<Record<keyof Annotations, readonly (keyof Annotations)[]>> = {
  returnsJson: [],
  singleResult: ['nonQuery', 'multipleResults'],
  nonQuery: ['returnsJson'],
  multipleResults: ['returnsJson', 'nonQuery'],
  alwaysEncrypted: [],
}

/** Each definition that the config annotates, with the one that takes its place. A mistake is a diagnostic. */
export function annotate(
  definitions: readonly ProcedureDefinition[],
  schemas: readonly string[],
  config: ConfigAnnotations,
  diagnostics: Diagnostic[],
): Map<ProcedureDefinition, ProcedureDefinition> {
  const changed = new Map<ProcedureDefinition, ProcedureDefinition>()
  const finder = new RoutineFinder(schemas, definitions)
  for (const [name, lines] of dataEntries(config)) {
    const { schema, routine, overloads, problem } = finder.find(name)
    const report = (what: string): void => {
      const message = `The annotation for ${showName(name)} in the config ${what}`
      diagnostics.push({ schema, routine, code: 'invalid-annotation', message, fix: 'Correct or remove it' })
    }
    if (problem) report(problem)
    else if (!Array.isArray(lines) || lines.some((line) => typeof line !== 'string')) {
      report("must be a list of strings, such as ['Single Result']")
    } else {
      const reader = readLines(lines, overloads, report)
      for (const one of overloads) changed.set(one, withAnnotations(changed.get(one) ?? one, reader))
    }
  }
  return changed
}

function readLines(
  lines: readonly string[],
  overloads: readonly ProcedureDefinition[],
  report: (problem: string) => void,
): AnnotationReader {
  const reader = new AnnotationReader((name) => overloads.some((one) => inputsNamed(one, name).length > 0))
  for (const line of lines) {
    if (reader.readConfig(line)) continue
    const hint = didYouMean(nearestName(line, WORDS)) || `; there are ${WORDS.join(', ')}, Required A and Optional A`
    report(`has ${showName(line)}, which is no annotation${hint}`)
  }
  const known = overloads.flatMap(({ parameters }) => parameters.filter(isInput).map(({ key }) => key))
  for (const { list, name } of reader.unknown) {
    report(`lists ${showName(name)} as ${list}, but there is no such input${didYouMean(nearestName(name, known))}`)
  }
  return reader
}

function withAnnotations(definition: ProcedureDefinition, { flags, listed }: AnnotationReader): ProcedureDefinition {
  const overruled = [...flags].flatMap((flag) => OVERRULES[flag])
  const written = new Set([...definition.declared.filter((flag) => !overruled.includes(flag)), ...flags])
  const required = listed.Required.flatMap((name) => inputsNamed(definition, name))
  const optional = listed.Optional.flatMap((name) => inputsNamed(definition, name))
  const parameters = definition.parameters.map((one): ParameterDefinition => {
    if (required.includes(one)) return { ...one, required: true, nullable: false, optional: undefined }
    if (!optional.includes(one) || one.type.notNull) return one
    return { ...one, required: false, nullable: true, nonEmpty: false, optional: true }
  })
  return { ...definition, parameters, ...settleAnnotations(written, definition) }
}

export function inputsNamed({ parameters }: ProcedureDefinition, name: string): ParameterDefinition[] {
  const keys = parameters.map(({ key }) => key)
  return indexParameters(parameters, keys)
    .find(name)
    .flatMap((position) => parameters[position] ?? [])
    .filter(isInput)
}
