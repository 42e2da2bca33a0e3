import type { ProcedureDefinition, Shapes } from '@ezado/core'
import { describeModels, describeResult } from '@ezado/core/internal'
import { groupByKey } from '../definitions.js'
import { count } from '../output/table.js'

/** For each routine that gives data or a JSON output, whether the catalog or a shape describes it. */
export function typedResults(
  routines: readonly ProcedureDefinition[],
  shapes: Shapes,
): Map<ProcedureDefinition, boolean> {
  const models = describeModels(routines, { shapes })
  const entries = [...groupByKey(routines).values()].flatMap((overloads) =>
    overloads.flatMap((routine): [ProcedureDefinition, boolean][] => {
      const { data, typed } = describeResult(routine, { overloads, shapes, models })
      const givesJson = routine.parameters.some(({ direction, type }) => direction !== 'in' && type.kind === 'json')
      return data || givesJson || !typed ? [[routine, typed]] : []
    }),
  )
  return new Map(entries)
}

export interface TypedCount {
  readonly results: number
  readonly typed: number
}

export function countTyped(routines: readonly ProcedureDefinition[], shapes: Shapes): TypedCount {
  const all = [...typedResults(routines, shapes).values()]
  return { results: all.length, typed: all.filter(Boolean).length }
}

export function describeTyped({ results, typed }: TypedCount): string {
  const advice = typed < results ? '. ezado inspect shows which are not, and how to get them typed' : ''
  return `${typed} of ${count(results, 'result')} ${results === 1 ? 'is' : 'are'} typed${advice}`
}
