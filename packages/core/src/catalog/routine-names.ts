import { findName, NameIndex } from '../names/name-index.js'
import { memberName } from '../names/overload-name.js'
import { unquoteName } from '../names/quote-name.js'
import { callerKeys, camelCase } from '../names/spelling.js'
import { groupBy } from '../values/group-by.js'

type Named = Parameters<typeof memberName>[0]

/** The overloads of each name, in the order of the names. */
export function groupOverloads<T extends Named>(routines: readonly T[]): Map<string, [T, ...T[]]> {
  return new Map([...groupBy(routines, memberName)].sort(([a], [b]) => (a < b ? -1 : 1)))
}

/** Each name's key within the schema: `pkg.getPerson` for `PKG.GET_PERSON`. */
export function memberKeys(names: readonly string[]): string[] {
  return callerKeys(names, (name) => name.split('.').map(camelCase).join('.'))
}

/** Finds the overloads of a routine by any spelling of its name within the schema. */
export function indexOverloads<T extends Named>(routines: readonly T[]): NameIndex<readonly T[]> {
  return new NameIndex([...groupOverloads(routines)].map(([name, overloads]) => [overloads, [name]] as const))
}

/** The ways to read `schema.member`, since either part may have dots of its own. */
export function* splitQualified(name: string): Generator<readonly [schema: string, member: string]> {
  const MOST_DOTS = 8
  for (let dot = name.indexOf('.'), count = 0; dot >= 0 && count < MOST_DOTS; count++) {
    yield [name.slice(0, dot), name.slice(dot + 1)]
    dot = name.indexOf('.', dot + 1)
  }
}

/** Reads `schema.member` in the first way that names one of `schemas`. */
export function splitAtSchema(name: string, schemas: readonly string[]): [schema: string, member: string] | undefined {
  for (const [prefix, member] of splitQualified(name)) {
    const schema = findName(schemas, prefix) ?? findName(schemas, unquoteName(prefix))
    if (schema !== undefined) return [schema, member]
  }
  return undefined
}
