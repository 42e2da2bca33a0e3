import type { Diagnostic } from '../model/catalog.js'
import type { ParameterDefinition, ProcedureDefinition } from '../model/definition.js'
import { overloadName } from '../names/overload-name.js'
import { foldName } from '../names/spelling.js'
import { didYouMean, nearestName, showName } from '../names/suggestion.js'
import { groupBy } from '../values/group-by.js'
import { ownValue, type Shapes } from './shapes.js'

/**
 * The names in `Json` that no routine is known to have, by the catalog or by a shape. While the columns of some
 * routine are unknown, a name is reported only if it is close to a known one.
 */
export function misspeltJsonNames(definitions: readonly ProcedureDefinition[], shapes: Shapes): Diagnostic[] {
  const uses = definitions.flatMap((routine) => routine.conventions?.json?.map((name) => ({ name, routine })) ?? [])
  const byKey = groupBy(uses.length > 0 ? definitions : [], ({ key }) => key)
  const columnsOf = (routine: ProcedureDefinition): string[] | undefined => {
    const { returns, annotations, key } = routine
    const shape = ownValue(shapes.routines, overloadName(routine, byKey.get(key) ?? []))
    const described = returns.kind === 'rows' && !annotations.multipleResults ? returns.columns : undefined
    const learned = shape?.resultSets?.flatMap(({ branches }) => (branches === 'any' ? [] : branches.flat())) ?? []
    return described || learned.length > 0 ? [...(described ?? []), ...learned].map(({ name }) => name) : undefined
  }
  return [...groupBy(uses, ({ name }) => foldName(name))].flatMap(([folded, group]): Diagnostic | [] => {
    const known = new Set<string>()
    let allKnown = true
    for (const { routine } of group) {
      const columns = columnsOf(routine)
      const names = [...(columns ?? []), ...routine.parameters.flatMap(namesOf)]
      if (names.some((name) => foldName(name) === folded)) return []
      allKnown &&= columns !== undefined
      for (const column of columns ?? []) known.add(column)
    }
    const { name, routine } = group[0] as (typeof group)[number]
    const nearest = nearestName(name, known)
    if (!allKnown && nearest === undefined) return []
    return {
      schema: routine.schema,
      code: 'invalid-annotation',
      message: `The config lists ${showName(name)} as Json, but no routine with that annotation is known to have it${didYouMean(nearest)}`,
      fix: 'Correct or remove it. If a result does have that column, learn its shape',
    }
  })
}

/** Its own names, and those of its columns if it is a table. */
function namesOf({ key, name, type }: ParameterDefinition): string[] {
  const fields = type.kind === 'array' && type.element.kind === 'record' ? type.element.fields : []
  return [key, name, ...fields.map((field) => field.name)]
}
