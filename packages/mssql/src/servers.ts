import { BABELFISH } from './babelfish/traits.js'
import { bulkOptions, needsInsert, readColumns } from './bulk/columns.js'
import type { Leftovers } from './catalog/effects.js'
import { ROUTINES } from './catalog/queries.js'
import { type ServerTraits, Session } from './connection/session.js'
import { encoderFor } from './types/encoders.js'
import { tableEncoder } from './types/table.js'

const STATE: Leftovers = ['state']

const SQL_SERVER: ServerTraits = {
  stopsStatements: true,
  hasSessionContext: true,
  marksEncryption: true,
  Session,
  leftoversOf: () => STATE,
  parameterEncoder: (type, isOutput) => (type.kind === 'array' ? tableEncoder(type) : encoderFor(type, isOutput)),
  readRoutines: (read) => read(ROUTINES),
  // After `sp_rename` the source still has the old name, which may differ only in its case.
  spelling: (stored) => stored,
  parameterRow: (row) => row,
  bulkColumns: readColumns,
  bulkOptions,
  needsInsert,
}

const BEFORE_2016: ServerTraits = { ...SQL_SERVER, hasSessionContext: false, marksEncryption: false }

/** Recognises a server by its `@@version`. */
export function traitsOf(version: string): ServerTraits {
  if (version.startsWith('Babelfish')) return BABELFISH
  return /^Microsoft SQL Server 20(08|12|14)/.test(version) ? BEFORE_2016 : SQL_SERVER
}
