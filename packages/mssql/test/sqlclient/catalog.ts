// The cases as EzAdo sees them: the peer's catalog, and each call's argument.

import { procedure, typed } from '../on-peer.js'
import { CALLS, COLUMNS } from './cases.js'

const LINES = { user_type_id: 300, name: 'Lines', type_table_object_id: 900 }

export const TABLE_PARAMETER = {
  name: '@V',
  system_type_id: 243,
  user_type_id: 300,
  max_length: -1,
  precision: 0,
  scale: 0,
}

export const TABLE_TYPE = {
  types: [LINES],
  columns: COLUMNS.map((type, at) => ({
    object_id: LINES.type_table_object_id,
    column_id: at + 1,
    name: `c${at}`,
    is_nullable: true,
    ...typed(type),
  })),
}

export const ROUTINES = CALLS.map(({ procedure: name, type, output }) =>
  type === 'table'
    ? { name, parameters: [TABLE_PARAMETER] }
    : procedure(name, [`@V ${type}${output ? ' output' : ''}`]),
)

export function argumentOf(type, value) {
  if (type === 'table') {
    return value.map((row) => Object.fromEntries(row.map((cell, at) => [`c${at}`, argumentOf(COLUMNS[at], cell)])))
  }
  return value !== null && /binary|image|timestamp/.test(type) ? Buffer.from(value, 'hex') : value
}
