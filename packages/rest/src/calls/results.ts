// A route's data leaves its routine through this file alone, whatever the format, so `pick` holds for all of them.

import type { Procedure, ProcedureDefinition } from '@ezado/core'
import { findName } from '@ezado/core/dialect'
import {
  type BatchStream,
  executeJsonBytes,
  isRecord,
  type JsonBytesResult,
  parseJsonInput,
  streamBatches,
  writeJsonArgument,
} from '@ezado/core/internal'
import { INTERNAL, Problem } from '../http/problem.js'
import type { Endpoint } from '../routing/endpoint.js'
import type { PickMapping } from '../routing/pick-mapping.js'

type RowSource = Pick<BatchStream, 'next' | 'return'>

/** Runs the routine. The result has only the data and the outputs that the route may send. */
export function readWhole(endpoint: Endpoint, procedure: Procedure, signal?: AbortSignal): Promise<JsonBytesResult> {
  const running = executeJsonBytes(procedure, { signal }, endpoint.style === 'declared')
  const pick = endpoint.pickFor?.(procedure.definition)
  return pick ? running.then((result) => picked(pick, procedure.definition, result)) : running
}

/** Runs the routine. Each row has only the columns that the route may send. */
export function readRows(endpoint: Endpoint, procedure: Procedure, signal: AbortSignal): RowSource {
  const { definition } = procedure
  const pick = endpoint.pickFor?.(definition)
  // The JSON answer has the first set alone, and so has this stream.
  const batches = streamBatches(procedure, { signal })
  const filter = pick && rowFilter(pick.columns, definition, !pick.isDocument)
  return {
    async next() {
      const step = await batches.next()
      if (step.done || !filter) return step
      const { keys, rows } = step.value
      const shown = keys && pick.columns.flatMap((name) => findName(keys, name) ?? [])
      return { value: { keys: shown, rows: rows.map(filter) } }
    },
    return: (outcome) => batches.return(outcome),
  }
}

function picked(pick: PickMapping, definition: ProcedureDefinition, result: JsonBytesResult): JsonBytesResult {
  const shown = [...pick.outputs.values()]
  // The outputs that have a role give the status and its message.
  const kept = definition.parameters.filter(({ key, role }) => role !== undefined || shown.includes(key))
  const output = Object.fromEntries(kept.map(({ key }) => [key, result.output[key]]))
  const { json, returnValue } = result
  const otherSets = result.otherSets?.map(() => [])
  if (json === null || json === undefined) return { json, output, returnValue, otherSets }
  return {
    json: pick.columns.length > 0 ? pickedJson(pick, definition, json.toString()) : undefined,
    output,
    returnValue,
    otherSets,
  }
}

function pickedJson({ columns, isDocument }: PickMapping, definition: ProcedureDefinition, json: string): string {
  // This parser keeps every digit of a number.
  const data = parseJsonInput(json)
  const hasSets = definition.annotations.multipleResults && !isDocument
  const filter = rowFilter(columns, definition, !isDocument && !hasSets)
  const keep = (value: unknown): unknown => (Array.isArray(value) ? value.map(keep) : filter(value))
  // A column may be in any one of the sets, and an empty set does not show its columns.
  const firstRows = hasSets ? (data as object[][]).map(([row]) => row) : []
  if (hasSets && firstRows.every(Boolean)) rowFilter(columns, definition, true)(Object.assign({}, ...firstRows))
  return writeJsonArgument(keep(data))
}

function rowFilter(
  names: readonly string[],
  { key }: ProcedureDefinition,
  needsAll: boolean,
): (row: unknown) => unknown {
  const refuse = (what: string): never => {
    throw new Problem(500, INTERNAL, { log: `${key} gave ${what}. Check the names in the route's pick or signIn` })
  }
  // Rows nearly always have the keys of the row before.
  let lastKeys: readonly string[] | undefined
  let kept: readonly string[] = []
  return (row) => {
    if (row === null) return null
    if (!isRecord(row)) return refuse('a value that has no columns')
    const keys = Object.keys(row)
    if (keys.length !== lastKeys?.length || keys.some((each, at) => each !== lastKeys?.[at])) {
      kept = names.flatMap((name) => findName(keys, name) ?? (needsAll ? refuse(`no column ${name}`) : []))
      lastKeys = keys
    }
    return Object.fromEntries(kept.map((each) => [each, row[each]]))
  }
}
