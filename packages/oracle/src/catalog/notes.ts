// Snapshots store these notes, so a key must keep its spelling and its meaning.

import type { CatalogRoutine } from '@ezado/core/dialect'

export type RoutineNotes = {
  /** Set even where the `package` option hides the package from callers. */
  readonly package?: string
  readonly result?: 'pipelined'
  /** Its schema has an object with the schema's own name. In that schema's sessions, the object shadows the schema. */
  readonly shadowed?: true
  /** It can leave session state that no reset undoes. */
  readonly leftovers?: true
  /** It reaches code or a table that the catalog does not show. Only the server can say what it has left. */
  readonly hidden?: true
  /** Whether it can reach DBMS_SQL, which returns implicit results. Unset where some of its code cannot be seen. */
  readonly implicitResults?: boolean
}

export function routineNotes(routine: Pick<CatalogRoutine, 'native'>): RoutineNotes {
  return (routine.native ?? {}) as RoutineNotes
}
