import type { Diagnostic, ParameterDefinition, ProcedureDefinition, Rule } from '@ezado/core'
import type { Field, SqlType } from '@ezado/core/dialect'
import { withKeys } from '@ezado/core/internal'
import { annotationLabels, inputsOf } from '../definitions.js'
import { count, table } from './table.js'
import { describeDiagnostic, printable } from './terminal.js'

export interface Route {
  readonly method: string
  readonly path: string
}

/** A definition, and where it is served. */
export interface Shown extends ProcedureDefinition {
  /** The key, with the types that pick this overload where it is one of several. */
  readonly callName: string
  /** The first of `routes`. */
  readonly route: Route | null
  readonly routes: readonly Route[]
  /** The rule of each of `routes`, such as `expose.dbo[1] (cookie)`. Empty while nothing is exposed. */
  readonly rules: readonly string[]
  /** Whether the catalog or a shape describes its data and its JSON outputs. `null` when it gives neither. */
  readonly typed: boolean | null
}

const LINE_WIDTH = 120
const HOW_TO_TYPE =
  'A real call shows what the catalog cannot. Add --learn to ezado call or ezado serve, or set learnShapes in your\n' +
  'tests, or run ezado learn. Then run ezado generate. Annotate a routine that gives no rows with Non Query.'

/** `hidden` counts the routines of extensions that were left out. */
export function routineList(routines: readonly Shown[], hidden: number): string[] {
  const others = hidden > 0 ? `Add --all for ${count(hidden, 'routine')} of extensions or of the system.` : ''
  if (routines.length === 0) return ['No routines', others]
  const hasRules = routines.some(({ rules }) => rules.length > 0)
  const rows = routines.map((routine) => [
    routine.callName,
    routeText(routine),
    annotationLabels(routine).join(', '),
    inputsOf(routine)
      .map(({ key, required }) => (required ? key : `${key}?`))
      .join(', '),
    ...(hasRules ? [ruleText(routine)] : []),
  ])
  const total = `${count(routines.length, 'routine')}. Add a name, such as ${printable(routines[0]?.key ?? '')}, to see one in full.`
  return [
    table(['Routine', 'Route', 'Annotations', 'Arguments', ...(hasRules ? ['Rule'] : [])], rows),
    [total, others].filter(Boolean).join('\n'),
    untypedList(routines),
  ]
}

function untypedList(routines: readonly Shown[]): string {
  const names = routines.filter(({ typed }) => typed === false).map(({ callName }) => printable(callName))
  if (names.length === 0) return ''
  const lines = [`${count(names.length, 'result')} ${names.length === 1 ? 'is' : 'are'} untyped:`]
  for (const [at, name] of names.entries()) {
    const item = at < names.length - 1 ? `${name},` : name
    const longer = `${lines.at(-1)} ${item}`
    if (longer.length > LINE_WIDTH) lines.push(`  ${item}`)
    else lines[lines.length - 1] = longer
  }
  return [...lines, HOW_TO_TYPE].join('\n')
}

export function routineDetails(routine: Shown): string[] {
  const { parameters, returns } = routine
  const name = [routine.databaseSchema, routine.package, routine.name].filter(Boolean).join('.')
  const facts = Object.entries({
    Routine: `${routine.readOnly ? 'read-only ' : ''}${routine.kind} ${name}`,
    Origin: routine.origin ?? '',
    Route: routeText(routine),
    Rule: ruleText(routine),
    Annotations: annotationLabels(routine).join(', '),
    Returns: returnsText(routine),
    'Return codes': routine.returnCodes.join(', '),
  })
  const lines = facts.filter(([, fact]) => fact).map(([label, fact]) => `  ${label.padEnd(14)}${printable(fact)}`)
  const parameterRows = parameters.flatMap((parameter) => [
    [parameter.key, parameter.type.name, parameter.direction, parameterNotes(parameter)],
    ...fieldRows(parameter.type, '  ').map(([key = '', type = '', notes = '']) => [key, type, '', notes]),
  ])
  const columns =
    returns.kind === 'rows'
      ? listFields(returns.columns ?? [], '')
      : 'type' in returns
        ? fieldRows(returns.type, '')
        : []
  return [
    [printable(routine.callName), ...lines].join('\n'),
    routine.description ?? '',
    routine.typed === false ? `Its result is untyped.\n${HOW_TO_TYPE}` : '',
    parameters.length > 0 ? table(['Parameter', 'Type', 'Direction', 'Notes'], parameterRows) : 'No parameters',
    columns.length > 0 ? table(['Column', 'Type', 'Notes'], columns) : '',
  ]
}

export function diagnosticList(diagnostics: readonly Diagnostic[]): string {
  if (diagnostics.length === 0) return ''
  return [`${count(diagnostics.length, 'diagnostic')}:`, ...diagnostics.map(describeDiagnostic)].join('\n')
}

function routeText({ routes }: Shown): string {
  return routes.map(({ method, path }) => `${method} ${path}`).join(', ')
}

/** One rule if the routes share it, and otherwise each route's, in the order of the routes. */
function ruleText({ rules }: Shown): string {
  return (new Set(rules).size === 1 ? rules.slice(0, 1) : rules).join(', ')
}

function returnsText({ returns, annotations, typed }: Shown): string {
  if (returns.kind === 'value') return returns.type.name
  if (returns.kind === 'values') return `a set of ${returns.type.name}`
  if (annotations.nonQuery) return 'no rows'
  if (returns.kind === 'rows' && returns.columns) return 'rows'
  return typed ? 'rows that a shape describes' : 'rows that the catalog does not describe'
}

function parameterNotes(parameter: ParameterDefinition): string {
  const { required, nullable, nonEmpty, direction } = parameter
  const input = direction !== 'out'
  return notes([
    input && (required ? 'required' : !nullable && 'not null'),
    input && !required && parameter.default === 'value' && 'has a default',
    nonEmpty && 'needs an item',
    labelsOf(parameter.type),
    ...parameter.rules.flatMap(ruleNotes),
    parameter.description,
  ])
}

function ruleNotes({ minimum, maximum, maxLength, pattern }: Rule): Note[] {
  return [
    minimum !== undefined && `at least ${minimum}`,
    maximum !== undefined && `at most ${maximum}`,
    maxLength !== undefined && `up to ${maxLength} long`,
    pattern && `matches /${pattern.source}/${pattern.flags}`,
  ]
}

function fieldRows(type: SqlType, indent: string): string[][] {
  if (type.kind === 'array') return fieldRows(type.element, indent)
  return type.kind === 'record' ? listFields(type.fields, indent) : []
}

function listFields(fields: readonly Field[], indent: string): string[][] {
  return withKeys(fields).flatMap(([key, { type, nullable, generated, description }]) => [
    [
      indent + key,
      type.name,
      notes([nullable === false && 'not null', generated && 'set by the server', labelsOf(type), description]),
    ],
    ...fieldRows(type, `${indent}  `),
  ])
}

function labelsOf(type: SqlType): Note {
  if (type.kind === 'array') return labelsOf(type.element)
  return type.kind === 'enum' && `one of ${type.labels.join(', ')}`
}

type Note = string | false | undefined

function notes(all: readonly Note[]): string {
  return all.filter(Boolean).join('; ')
}
