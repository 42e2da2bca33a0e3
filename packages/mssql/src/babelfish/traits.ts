// Babelfish for PostgreSQL speaks TDS, but differs from SQL Server in ways that affect correctness. This folder holds
// everything that makes up for that, and the rest of the package reaches it only through `BABELFISH`.

import type { DatabaseErrorKind, ProcedureDefinition } from '@ezado/core'
import type { Leftovers } from '../catalog/effects.js'
import { routineNotes } from '../catalog/notes.js'
import type { ServerTraits } from '../connection/session.js'
import type { ServerMessage } from '../wire/metadata.js'
import { bulkColumns, bulkOptions, needsInsert } from './bulk.js'
import { parameterRow, readRoutines, spelling } from './catalog.js'
import { parameterEncoder } from './encoders.js'
import { BabelfishSession } from './session.js'

/** The number of every PostgreSQL error that Babelfish has no SQL Server number for. */
const UNMAPPED_ERROR = 33_557_097
const KINDS: readonly (readonly [RegExp, DatabaseErrorKind])[] = [
  [/^permission denied/, 'permission-denied'],
  [/^could not serialize access/, 'serialization'],
  [/^(invalid input syntax|value too long|numeric field overflow)|out of range/, 'invalid-value'],
]

export const BABELFISH: ServerTraits = {
  // Babelfish reads an attention only between requests.
  stopsStatements: false,
  hasSessionContext: true,
  marksEncryption: false,
  Session: BabelfishSession,
  leftoversOf,
  parameterEncoder,
  kindOf,
  readRoutines,
  spelling,
  parameterRow,
  bulkColumns,
  bulkOptions,
  needsInsert,
}

/**
 * A reset is slow on Babelfish, so the sources decide whether a call needs one. A snapshot may have no `reach`. Then
 * only the routine's own source is known, and any sign of an effect counts as the worst.
 */
function leftoversOf(routine: ProcedureDefinition): Leftovers {
  const { reach, residue } = routineNotes(routine)
  return reach ?? (residue === 'nothing' ? [] : ['context'])
}

/** The number of an unmapped error is over 50000, so without this it would count as an error that a routine raised. */
function kindOf({ number, message }: ServerMessage): DatabaseErrorKind | undefined {
  if (number !== UNMAPPED_ERROR) return undefined
  return KINDS.find(([pattern]) => pattern.test(message))?.[1] ?? 'other'
}
