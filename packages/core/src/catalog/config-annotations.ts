import type { Diagnostic } from '../model/catalog.js'
import type { ProcedureDefinition } from '../model/definition.js'
import { compilePattern } from '../names/name-pattern.js'
import { memberName, splitOverloadName } from '../names/overload-name.js'
import { unquoteName } from '../names/quote-name.js'
import { didYouMean, nearestName, showName } from '../names/suggestion.js'
import { dataEntries } from '../options/checks.js'
import { readAnnotationLine, type Statement } from './annotation-line.js'
import { mayHoldJson, TARGETS, targetsOf } from './annotation-targets.js'
import { type Found, RoutineFinder } from './routine-finder.js'
import { splitQualified } from './routine-names.js'

/** By `schema.routine` or by a pattern: `{ 'dbo.*_ReadById': ['Single Result', 'Optional city'] }`. */
export type ConfigAnnotations = Readonly<Record<string, readonly string[]>>

/** What one key of the config says. */
export type Entry = readonly Statement[]

/** The entries for each definition, weakest first: the patterns in order, then the full names. */
export function matchAnnotations(
  definitions: readonly ProcedureDefinition[],
  schemas: readonly string[],
  config: ConfigAnnotations,
  diagnostics: Diagnostic[],
): Map<ProcedureDefinition, Entry[]> {
  const finder = new RoutineFinder(schemas, definitions)
  const starred = definitions.filter(({ name }) => name.includes('*'))
  const starredFinder = new RoutineFinder(schemas, starred)
  const keys = dataEntries(config).map(([name, lines]) => {
    // A star may be part of a routine's own name, or of a type that picks an overload.
    const isPattern = splitOverloadName(name)[0].includes('*') && starredFinder.find(name).problem !== undefined
    return { name, lines, isPattern }
  })
  const entries = new Map<ProcedureDefinition, Entry[]>()
  for (const { name, lines, isPattern } of keys.sort((a, b) => Number(b.isPattern) - Number(a.isPattern))) {
    const { schema, routine, overloads, problem } = isPattern ? match(name, schemas, definitions) : finder.find(name)
    const report = (what: string): void => {
      const message = `The annotation for ${showName(name)} in the config ${what}`
      diagnostics.push({ schema, routine, code: 'invalid-annotation', message, fix: 'Correct or remove it' })
    }
    if (problem) report(problem)
    else if (!Array.isArray(lines) || lines.some((line) => typeof line !== 'string')) {
      report("must be a list of strings, such as ['Single Result']")
    } else {
      const entry = readEntry(lines, report)
      reportUnknownNames(entry, overloads, report)
      for (const one of overloads) if (!entries.get(one)?.push(entry)) entries.set(one, [entry])
    }
  }
  return entries
}

/** As in REST's `rpc`, no pattern reaches a routine of an extension or of the system. */
function match(pattern: string, schemas: readonly string[], definitions: readonly ProcedureDefinition[]): Found {
  for (const [prefix, member] of splitQualified(pattern)) {
    const chosen = schemas.filter(compilePattern(unquoteName(prefix)).matches)
    const [schema] = chosen
    if (schema === undefined) continue
    const { matches } = compilePattern(unquoteName(member))
    const overloads = definitions.filter(
      (one) => !one.origin && chosen.includes(one.schema) && matches(memberName(one)),
    )
    return overloads.length > 0 ? { schema, overloads } : { schema, overloads, problem: 'matches no routine' }
  }
  return { schema: pattern.split('.')[0] ?? '', overloads: [], problem: 'names no schema' }
}

function readEntry(lines: readonly string[], report: (problem: string) => void): Entry {
  const statements = lines.flatMap((line) => {
    const read = readAnnotationLine(line)
    if (typeof read !== 'string') return read
    report(read)
    return []
  })
  // If one entry lists a parameter as both Optional and Required, it is required.
  const isRequired = (statement: Statement): number => Number('list' in statement && statement.list === 'Required')
  return statements.sort((a, b) => isRequired(a) - isRequired(b))
}

/** A name that none of the routines has is probably misspelt. */
function reportUnknownNames(
  entry: Entry,
  routines: readonly ProcedureDefinition[],
  report: (problem: string) => void,
): void {
  for (const statement of entry) {
    if (!('list' in statement)) {
      if (statement.flag === 'errorCode' && !statement.not && routines.every(hasNoCode))
        report('has Error Code, but a function gives a return code only through an output named RETURN_VALUE')
      continue
    }
    const { list, name } = statement
    if (list === 'Model' || name === undefined) continue
    const has = (one: ProcedureDefinition): boolean =>
      list === 'Json' ? mayHoldJson(one, name) : targetsOf(one, list, name).length > 0
    if (routines.some(has)) continue
    const { noun, fits } = TARGETS[list]
    const known = new Set(routines.flatMap(({ parameters }) => parameters.filter(fits).map(({ key }) => key)))
    report(`lists ${showName(name)} as ${list}, but there is no such ${noun}${didYouMean(nearestName(name, known))}`)
  }
}

function hasNoCode({ kind, parameters }: ProcedureDefinition): boolean {
  return kind === 'function' && !parameters.some(({ role }) => role === 'returnValue')
}
