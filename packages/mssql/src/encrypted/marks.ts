// The server tells us which parameters to encrypt. A server that falsely said "none" would receive them all as plain
// values. So we check its answer against the catalog or the snapshot.

import { type ProcedureDefinition, UsageError } from '@ezado/core'
import type { Command } from '@ezado/core/dialect'
import { routineNotes } from '../catalog/notes.js'

/** Throws if a command that is about to be sent without Always Encrypted needs it. */
export function checkPlainCommand(command: Command, cannotEncrypt: (routine: string) => Error = onBorrowedPool): void {
  if (command.kind === 'sql') return
  const { routine, values } = command
  if (routine.annotations.alwaysEncrypted) throw cannotEncrypt(routine.key)
  const { encrypted } = routineNotes(routine)
  if (!encrypted?.length) return
  const sent = routine.parameters.find(
    ({ name, direction }, at) => encrypted.includes(name) && (values[at] !== undefined || direction !== 'in'),
  )
  if (!sent) return
  throw new UsageError(
    `${routine.key}: ${sent.name} is encrypted. Add Column Encryption Setting=Enabled to the connection string, ` +
      'or annotate the routine with /*Always Encrypted*/',
  )
}

function onBorrowedPool(routine: string): UsageError {
  return new UsageError(
    `${routine} is Always Encrypted, which a connection of the mssql package cannot be. ` +
      'To call it in a transaction, give EzAdo a connection string or a config in place of the pool',
  )
}

/** `keys` has a key for each parameter that the server says is encrypted. */
export function checkDescription(routine: ProcedureDefinition, keys: readonly unknown[]): void {
  const { encrypted } = routineNotes(routine)
  const exposed = routine.parameters.find(({ name }, at) => encrypted?.includes(name) && !keys[at])
  if (exposed) {
    throw new UsageError(
      `${routine.key}: the server asks for ${exposed.name} in the clear, but the catalog or the snapshot marks it as ` +
        'Always Encrypted. If its column was decrypted on purpose, reload the catalog or take a new snapshot',
    )
  }
  // A snapshot from 0.2.0 or earlier marks only the routine.
  if (encrypted === undefined && routine.annotations.alwaysEncrypted && !keys.some(Boolean)) {
    throw new UsageError(
      `${routine.key} is Always Encrypted, but the server asks for all its parameters in the clear, and the snapshot ` +
        'is too old to say whether that is right. Take a new snapshot',
    )
  }
}
