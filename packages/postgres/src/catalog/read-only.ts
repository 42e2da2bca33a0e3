import { groupBy } from '@ezado/core/dialect'
import { type RoutineRow, STATEFUL_BUILT_INS } from './queries.js'

const STATEFUL = new RegExp(`^(${STATEFUL_BUILT_INS})`)
const NAME = /"[^"\n]*"|[\w$\u0080-\uffff]+/g
const OPENS = /\s*\(/y

/**
 * The routines that neither write nor change the session. STABLE and IMMUTABLE cover only a function's own statements,
 * so we leave out any that calls a volatile function, directly or through others in its schema.
 */
export function findReadOnly(routines: readonly RoutineRow[], writers: readonly string[]): Set<RoutineRow> {
  const declared = routines.filter(({ isVolatile, isProcedure }) => !isVolatile && !isProcedure)
  const named = new Set(writers)
  const writing = findCallers(declared, (name) => named.has(name) || STATEFUL.test(name))
  return new Set(declared.filter((routine) => !writing.has(routine)))
}

/** The routines that call a function whose name is wanted, directly or through each other. */
export function findCallers(routines: readonly RoutineRow[], isWanted: (name: string) => boolean): Set<RoutineRow> {
  const calls = routines.flatMap((caller) => [...calledNames(caller.source)].map((name) => ({ caller, name })))
  const callers = groupBy(calls, ({ name }) => name)
  const found = new Set<RoutineRow>()
  // The loop also visits the names that it adds.
  const names = new Set([...callers.keys()].filter(isWanted))
  for (const name of names) {
    for (const { caller } of callers.get(name) ?? []) {
      found.add(caller)
      names.add(caller.name.toLowerCase())
    }
  }
  return found
}

/** Strings and comments are searched too: dynamic SQL is a string, and a false alarm costs only speed. */
export function calledNames(source: string): Set<string> {
  const names = new Set<string>()
  for (const { 0: name, index } of source.matchAll(NAME)) {
    OPENS.lastIndex = index + name.length
    if (OPENS.test(source)) names.add(name.replaceAll('"', '').toLowerCase())
  }
  return names
}
