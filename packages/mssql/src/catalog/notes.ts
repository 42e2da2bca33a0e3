import type { CatalogParameter, CatalogRoutine } from '@ezado/core/dialect'
import type { Leftovers } from './effects.js'

// What this dialect keeps in the `native` members of definitions. Snapshots keep them too.

export type RoutineNotes = {
  /** What the routine may leave on the session, judged by its own source. Unset if the source is hidden. */
  readonly residue?: 'nothing' | 'state' | 'context'
  /** What it may leave, counting every routine and trigger that it runs. Set only on Babelfish. */
  readonly reach?: Leftovers
  /** The names of its encrypted parameters. Unset if the server cannot encrypt, and in snapshots from 0.2.0 or earlier. */
  readonly encrypted?: readonly string[]
}

export type ParameterNotes = {
  /** The default of an OUTPUT parameter, as a T-SQL literal. */
  readonly defaultText?: string
}

export function routineNotes(routine: Pick<CatalogRoutine, 'native'>): RoutineNotes {
  return (routine.native ?? {}) as RoutineNotes
}

export function parameterNotes(parameter: CatalogParameter): ParameterNotes {
  return (parameter.native ?? {}) as ParameterNotes
}
