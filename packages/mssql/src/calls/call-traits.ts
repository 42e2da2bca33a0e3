import type { DatabaseErrorKind, ProcedureDefinition } from '@ezado/core'
import type { SqlType } from '@ezado/core/dialect'
import type { Leftovers } from '../catalog/effects.js'
import type { Encoder } from '../types/encoders.js'
import type { ServerMessage } from '../wire/metadata.js'

/** How the servers that speak TDS differ in their calls. */
export interface CallTraits {
  leftoversOf(routine: ProcedureDefinition): Leftovers
  parameterEncoder(type: SqlType, isOutput: boolean): Encoder
  /** The kind of an error that SQL Server has no number for. `undefined` for any other error. */
  kindOf?(error: ServerMessage): DatabaseErrorKind | undefined
}
