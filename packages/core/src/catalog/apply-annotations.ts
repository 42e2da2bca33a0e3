import type { Annotations, Conventions, ParameterDefinition, ProcedureDefinition } from '../model/definition.js'
import type { Statement } from './annotation-line.js'
import { mayHoldJson, sameName, targetsOf } from './annotation-targets.js'
import { type Draft, settleAnnotations } from './build-definition.js'
import type { Entry } from './config-annotations.js'

type Flag = keyof Annotations
type Said = { -readonly [Key in keyof Conventions]: Conventions[Key] }
type Listing = Extract<Statement, { list: unknown }>

/** What an annotation removes from those of the source, and from those of weaker entries. */
const OVERRULES: Readonly<Record<Flag, readonly Flag[]>> = {
  returnsJson: [],
  singleResult: ['nonQuery', 'multipleResults'],
  nonQuery: ['returnsJson'],
  multipleResults: ['returnsJson', 'nonQuery'],
  alwaysEncrypted: [],
}

/**
 * Adds up the config's entries for one definition, weakest first. What a comment could say too goes into the
 * definition. What only the config can say is recorded in `conventions`, and has no effect yet.
 */
export function applyAnnotations(definition: Draft, entries: readonly Entry[]): void {
  // Every member is listed, because V8 handles thousands of objects faster if they have the same members in one order.
  const conventions: Said = {
    errorCode: undefined,
    errorMessage: undefined,
    outputOnly: undefined,
    readOnly: undefined,
    knownToRead: undefined,
    json: undefined,
    model: undefined,
  }
  let reads: boolean | undefined
  let written: Set<Flag> | undefined
  let demanded: Map<ParameterDefinition, ParameterDefinition> | undefined
  for (const entry of entries) {
    for (const statement of entry) {
      if ('list' in statement) {
        if (statement.list === 'Required' || statement.list === 'Optional') {
          demanded ??= new Map()
          for (const one of targetsOf(definition, statement.list, statement.name ?? ''))
            demanded.set(one, withDemand(one, demanded.get(one) ?? one, statement))
        } else addListing(conventions, statement, definition)
        continue
      }
      const { flag, not } = statement
      if (flag === 'errorCode') conventions.errorCode = not ? undefined : true
      else if (flag === 'readOnly') reads = !not
      else {
        written ??= new Set(definition.declared)
        if (not) written.delete(flag)
        else {
          // Within one entry, `settleAnnotations` decides.
          for (const other of OVERRULES[flag]) if (written.has(other) && !gives(entry, other)) written.delete(other)
          written.add(flag)
        }
      }
    }
  }
  // `Not Read Only` also overrules the dialect, which cannot see every effect of a routine.
  if (reads === false) definition.readOnly = false
  else if (reads) {
    conventions.readOnly = true
    if (definition.readOnly) conventions.knownToRead = true
  }
  if (written) Object.assign(definition, settleAnnotations(written, definition))
  if (demanded) definition.parameters = definition.parameters.map((one) => demanded.get(one) ?? one)
  const { errorCode, errorMessage, outputOnly, readOnly, json, model } = conventions
  if (errorCode || errorMessage || outputOnly || readOnly || json || model) definition.conventions = conventions
}

function gives(entry: Entry, flag: Flag): boolean {
  return entry.some((one) => 'flag' in one && one.flag === flag && !one.not)
}

/** If a weaker entry has changed the parameter, `Not` undoes that change. Otherwise `Not` overrules the source. */
function withDemand(
  source: ParameterDefinition,
  now: ParameterDefinition,
  { list, not }: Listing,
): ParameterDefinition {
  const holds = list === 'Required' ? now.required : now.optional
  if (not && !holds) return now
  if (not && now !== source) return source
  if (list === 'Required' && !not) return { ...now, required: true, nullable: false, optional: undefined }
  if (list === 'Optional' && not) return { ...now, optional: undefined }
  if (now.type.notNull) return now
  return { ...now, required: false, nullable: true, nonEmpty: false, optional: not ? undefined : true }
}

function addListing(conventions: Said, listing: Listing, definition: ProcedureDefinition): void {
  const { list, name = '', not } = listing
  if (list === 'Model') conventions.model = chosen(conventions.model, name, listing)
  else if (list === 'Error Message') {
    const output = targetsOf(definition, list, name)[0]
    conventions.errorMessage = chosen(conventions.errorMessage, output?.key, listing)
  } else if (list === 'Output Only') {
    for (const { key, direction } of targetsOf(definition, list, name))
      if (direction === 'inout') conventions.outputOnly = toggled(conventions.outputOnly, key, not)
  } else if (mayHoldJson(definition, name)) conventions.json = toggled(conventions.json, name, not)
}

/** For an annotation that holds one name. `found` is what the routine has of that name. */
function chosen(old: string | undefined, found: string | undefined, { name, not }: Listing): string | undefined {
  if (!not) return found ?? old
  return name === undefined || old === found ? undefined : old
}

function toggled(names: readonly string[] | undefined, name: string, not: boolean): string[] | undefined {
  const kept = names?.filter((other) => !sameName(other, name)) ?? []
  if (!not) kept.push(name)
  return kept.length > 0 ? kept : undefined
}
