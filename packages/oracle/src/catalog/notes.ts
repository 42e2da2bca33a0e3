// The `native` notes are saved in snapshots, so a key keeps its spelling and its meaning.

import type { CatalogRoutine, SqlType } from '@ezado/core/dialect'

export type RoutineNotes = {
  /** Set even where the `package` option hides the package from callers. */
  readonly package?: string
  readonly result?: 'pipelined'
  /** Its schema has an object of the schema's own name, which hides the schema from that schema's own sessions. */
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

export type TypeNotes = {
  readonly base?: string
  /** The significant digits of a FLOAT, or those of an interval's fraction of a second. */
  readonly digits?: number
  readonly repertoire?: string
  /** The length of the column to which a CHAR output is anchored. Oracle pads an output to its variable's length. */
  readonly width?: number
  readonly widthInBytes?: true
  /** An IN OUT LOB, which can be empty without being NULL. */
  readonly keepsEmpty?: true
  /** `row` is a `%ROWTYPE`, and `table` a nested table or a varray. */
  readonly form?: 'record' | 'row' | 'object' | 'table' | 'associative'
  /** The parts of a structured type's name. */
  readonly path?: readonly string[]
}

export function typeNotes(type: SqlType): TypeNotes {
  return (type.native ?? {}) as TypeNotes
}

/** A record or a `%ROWTYPE`. Unlike an object it is never NULL, and its fields are assigned one by one. */
export function isPlainRecord(type: SqlType): boolean {
  return type.kind === 'record' && typeNotes(type).form !== 'object'
}
