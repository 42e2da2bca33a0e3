import type { RawResult, RawResultSet, SqlType } from '@ezado/core/dialect'
import { unreadable } from '../errors.js'
import type { Reply } from '../wire/reply.js'
import type { CompiledCall } from './compiled-call.js'
import { asOneRecord } from './records.js'

/** What the statement of a routine gave, when that was not rows for the caller. */
export interface Outputs {
  readonly outputs: unknown[]
  /** The portal of each cursor, or `null` for one that was never opened. */
  readonly cursors: (string | null)[]
}

export const NO_ROWS: RawResultSet = { columns: [], rows: [] }

const COUNTED = /^(?:INSERT \d+|UPDATE|DELETE|MERGE|COPY) (\d+)$/

export function resultOf(call: CompiledCall | undefined, { messages, tags }: Reply, sets: RawResultSet[]): RawResult {
  if (call?.yields === 'outputs') {
    return { resultSets: [], messages, rowsAffected: null, outputs: readOutputs(call, sets[0]).outputs }
  }
  return {
    resultSets: call?.records === 'one' ? sets.map(asOneRecord) : sets,
    messages,
    rowsAffected: rowsAffected(tags),
  }
}

export function rowsAffected(tags: readonly string[]): number | null {
  let total: number | null = null
  for (const tag of tags) {
    const count = COUNTED.exec(tag)?.[1]
    if (count !== undefined) total = (total ?? 0) + Number(count)
  }
  return total
}

export function readOutputs(call: CompiledCall, { columns, rows }: RawResultSet = NO_ROWS): Outputs {
  const { parameters } = call.routine
  const found: Outputs = { outputs: [], cursors: [] }
  if (call.yields === 'cursors') {
    if (columns.length !== 1 || columns[0]?.type.name !== 'refcursor') throw changed()
    return { outputs: [], cursors: rows.map(([name]) => name as string | null) }
  }
  if (call.yields !== 'outputs') return found
  if (columns.length !== call.outputs.length || rows.length !== 1) throw changed()
  // A function's only OUT value is selected under the function's name.
  const named = columns.length > 1 || call.routine.kind === 'procedure'
  for (const [place, index] of call.outputs.entries()) {
    const [parameter, column, value] = [parameters[index], columns[place], rows[0]?.[place]]
    if (!parameter || !column || !travelsAlike(parameter.type, column.type)) throw changed()
    if (named && parameter.name !== '' && parameter.name !== column.name) throw changed()
    if (parameter.type.kind === 'cursor') found.cursors.push(value as string | null)
    else found.outputs[index] = value
  }
  return found
}

/** Core decodes an OUT value by its type in the definition, but the routine may have changed since that was read. */
function travelsAlike(defined: SqlType, actual: SqlType): boolean {
  if (defined.kind === 'cursor') return actual.name === 'refcursor'
  if (defined.kind === 'array' && actual.kind === 'array') return travelsAlike(defined.element, actual.element)
  if (defined.kind !== 'record' || actual.kind !== 'record') return defined.kind === actual.kind
  return (
    defined.fields.length === actual.fields.length &&
    defined.fields.every(({ name, type }, index) => {
      const field = actual.fields[index]
      return field?.name === name && travelsAlike(type, field.type)
    })
  )
}

function changed(): Error {
  return unreadable('the routine has changed since the catalog was read; call reload()')
}
