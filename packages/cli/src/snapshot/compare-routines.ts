import { isDeepStrictEqual } from 'node:util'
import type { ParameterDefinition, ProcedureDefinition, Rule } from '@ezado/core'
import type { Returns } from '@ezado/core/dialect'
import { breaking, type Change, compatible, type RoutineChange } from '@ezado/core/internal'
import { groupByKey, inputsOf, signatureOf, sourceLabels } from '../definitions.js'
import { compareConventions } from './compare-conventions.js'
import { compareNotes } from './compare-notes.js'
import { ascending, atLeast, atMost, compareFields, compareTypes } from './compare-types.js'

/**
 * A change is breaking when a call that worked may now fail or give another shape, whether its program reads the
 * catalog again or starts from the old snapshot. The routines of extensions count only with `all`.
 */
export function compareRoutines(
  before: readonly ProcedureDefinition[],
  after: readonly ProcedureDefinition[],
  all = false,
): RoutineChange[] {
  // An older snapshot does not mark the routines of extensions. If either side marks one, both sides leave it out.
  const identity = (routine: ProcedureDefinition): string => `${routine.key}(${signatureOf(routine)})`
  const foreign = new Set([...before, ...after].filter(({ origin }) => origin && !all).map(identity))
  const own = (routine: ProcedureDefinition): boolean => !foreign.has(identity(routine))
  const [old, live] = [groupByKey(before.filter(own)), groupByKey(after.filter(own))]
  return [...new Set([...old.keys(), ...live.keys()])]
    .sort()
    .flatMap((key) =>
      compareOverloads(old.get(key) ?? [], live.get(key) ?? []).map((change) => ({ routine: key, ...change })),
    )
}

function compareOverloads(before: readonly ProcedureDefinition[], after: readonly ProcedureDefinition[]): Change[] {
  if (after.length === 0) return [breaking('was removed')]
  if (before.length === 0) return [compatible('was added')]
  const [removed, added] = [new Set(before), new Set(after)]
  const changes: Change[] = []
  const label = (routine: ProcedureDefinition): string => `the overload (${signatureOf(routine)})`
  const pair = (likeness: (routine: ProcedureDefinition) => string): void => {
    for (const old of removed) {
      const live = [...added].find((each) => likeness(each) === likeness(old))
      if (!live) continue
      removed.delete(old)
      added.delete(live)
      const prefix = before.length > 1 ? `in ${label(old)}, ` : ''
      changes.push(...compareRoutine(old, live).map((change) => ({ ...change, message: prefix + change.message })))
    }
  }
  pair(signatureOf)
  pair((routine) => JSON.stringify(inputsOf(routine).map(({ key }) => key)))
  if (removed.size === 1 && added.size === 1) pair(() => '')
  for (const old of removed) changes.push(breaking(`${label(old)} was removed`))
  for (const live of added) {
    const rival = before.some((old) => takesRequiredOf(old, live) && takesRequiredOf(live, old))
    const consequence = rival ? ', and takes the same argument names as an old one' : ''
    changes.push({ breaking: rival, message: `${label(live)} was added${consequence}` })
  }
  return changes
}

/** Overloads resolve by names, and an argument with no default is what a caller gives to tell them apart. */
function takesRequiredOf(routine: ProcedureDefinition, other: ProcedureDefinition): boolean {
  const keys = inputsOf(routine).map(({ key }) => key)
  return inputsOf(other).every((each) => (!each.required && each.default !== 'none') || keys.includes(each.key))
}

function compareRoutine(before: ProcedureDefinition, after: ProcedureDefinition): Change[] {
  const changes = [
    ...compareParameters(before.parameters, after.parameters),
    ...compareReturns(before.returns, after.returns),
  ]
  if (!changes.some((change) => change.breaking)) changes.push(...compareNotes('its call', before.native, after.native))
  if (before.name !== after.name) changes.push(breaking(`is now spelled ${after.name}, not ${before.name}`))
  if (before.kind !== after.kind) changes.push(breaking(`is now a ${after.kind}`))
  const [old, live] = [before, after].map((routine) => sourceLabels(routine).join(', ') || 'none')
  if (old !== live) changes.push(breaking(`its annotations changed from ${old} to ${live}`))
  // A read-only call may be run twice.
  const [read, reads] = [before, after].map(({ readOnly, conventions }) => readOnly || conventions?.readOnly === true)
  if (read && !reads) changes.push(breaking('may now write'))
  else if (before.readOnly && !after.readOnly) changes.push(breaking('is now read-only only by the config'))
  if (!read && reads) changes.push(compatible('is now read-only'))
  changes.push(...compareConventions(before, after))
  if (!isDeepStrictEqual(before.returnCodes, after.returnCodes)) {
    changes.push(compatible(`its return codes changed from [${before.returnCodes}] to [${after.returnCodes}]`))
  }
  if (before.description !== after.description) changes.push(compatible('its description changed'))
  return changes
}

function compareParameters(before: readonly ParameterDefinition[], after: readonly ParameterDefinition[]): Change[] {
  const changes: Change[] = []
  const kept: number[] = []
  for (const old of before) {
    const position = after.findIndex(({ key }) => key === old.key)
    const live = after[position]
    if (live) kept.push(position)
    changes.push(...(live ? compareParameter(old, live) : [breaking(`parameter ${old.key} was removed`)]))
  }
  if (!ascending(kept)) changes.push(breaking('its parameters changed order'))
  for (const [position, live] of after.entries()) {
    if (!kept.includes(position)) changes.push(addedParameter(live, position < Math.max(...kept)))
  }
  return changes
}

function addedParameter(parameter: ParameterDefinition, beforeOthers: boolean): Change {
  const path = `parameter ${parameter.key}`
  if (parameter.direction !== 'in') return breaking(`${parameter.direction.toUpperCase()} ${path} was added`)
  if (parameter.required) return breaking(`required ${path} was added`)
  if (!hasDefault(parameter)) return breaking(`${path} was added with no known default`)
  return beforeOthers
    ? breaking(`${path} was added before others, which moves them`)
    : compatible(`optional ${path} was added`)
}

function compareParameter(before: ParameterDefinition, after: ParameterDefinition): Change[] {
  const path = `parameter ${before.key}`
  if (before.direction !== after.direction) {
    return [breaking(`${path} changed from ${before.direction.toUpperCase()} to ${after.direction.toUpperCase()}`)]
  }
  const changes = compareTypes(path, before.type, after.type, before.direction)
  if (changes.length === 0) changes.push(...compareNotes(path, before.native, after.native))
  const demand = (old: boolean, live: boolean, state: string): void => {
    if (old !== live) changes.push({ breaking: live, message: `${path} ${live ? 'now' : 'no longer'} ${state}` })
  }
  if (before.name !== after.name) changes.push(breaking(`${path} is now spelled ${after.name}, not ${before.name}`))
  demand(before.required, after.required, 'must be given')
  if (before.optional !== after.optional) {
    changes.push({ breaking: !after.optional, message: `${path} is ${after.optional ? 'now' : 'no longer'} Optional` })
  }
  demand(!before.nullable, !after.nullable, 'refuses null')
  demand(before.nonEmpty, after.nonEmpty, 'needs an element')
  if (before.default !== after.default) {
    const message = `the default of ${path} changed from ${before.default} to ${after.default}`
    changes.push({ breaking: hasDefault(before) && !hasDefault(after), message })
  }
  if (!isDeepStrictEqual(before.rules, after.rules)) {
    const tighter = after.rules.some((rule) => !follows(rule, before.rules))
    changes.push({ breaking: tighter, message: `${path} has ${tighter ? 'a new or tighter rule' : 'looser rules'}` })
  }
  if (before.description !== after.description) changes.push(compatible(`the description of ${path} changed`))
  return changes
}

function hasDefault(parameter: ParameterDefinition): boolean {
  return parameter.default === 'null' || parameter.default === 'value'
}

/** Whether a value that passed the old rules must pass this one. */
function follows(rule: Rule, old: readonly Rule[]): boolean {
  const earlier: readonly Partial<Rule>[] = [{}, ...old]
  return (
    earlier.some((each) => atMost(rule.minimum, each.minimum)) &&
    earlier.some((each) => atLeast(rule.maximum, each.maximum)) &&
    earlier.some((each) => atLeast(rule.maxLength, each.maxLength)) &&
    earlier.some((each) => !rule.pattern || isDeepStrictEqual(rule.pattern, each.pattern))
  )
}

const RETURNS: Readonly<Record<Returns['kind'], string>> = {
  nothing: 'nothing',
  value: 'a value',
  values: 'a set of values',
  rows: 'rows',
}

function compareReturns(before: Returns, after: Returns): Change[] {
  if (before.kind !== after.kind) return [breaking(`returns ${RETURNS[after.kind]}, not ${RETURNS[before.kind]}`)]
  if ('type' in before && 'type' in after) return compareTypes('result', before.type, after.type, 'result')
  if (before.kind !== 'rows' || after.kind !== 'rows') return []
  if (before.columns && after.columns) return compareFields('column ', before.columns, after.columns, 'result')
  if (before.columns) return [breaking('the catalog no longer describes its columns')]
  return after.columns ? [compatible('the catalog now describes its columns')] : []
}
