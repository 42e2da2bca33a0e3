import {
  type BulkBatch,
  type BulkTable,
  type BulkTarget,
  insertStatements,
  quoteName,
  type SqlCommand,
  type SqlType,
  type Variant,
} from '@ezado/core/dialect'
import { SYNTAX } from '../syntax.js'
import type { BulkTraits, Column } from './columns.js'
import { loadCommand } from './load.js'

const TEXT: SqlType = { kind: 'text', name: 'nvarchar' }

/** Rows go by bulk load, unless that would skip something that INSERT does, or only some of them take a default. */
export async function bulkTable(
  { schema, name, keepIdentity, query }: BulkTarget,
  traitsOf: (version: string) => BulkTraits & { readonly marksEncryption: boolean },
): Promise<BulkTable<Column> | undefined> {
  const isTemporary = name.startsWith('#')
  const table = isTemporary ? quoteName(SYNTAX, name) : quoteName(SYNTAX, schema, name)
  const path = isTemporary ? `tempdb..${table}` : table
  const [version, id] = (await query('select @@version, object_id(@path)', { path })).rows[0] ?? []
  if (typeof id !== 'number') return undefined
  const server = traitsOf(String(version))
  const found = { table, id, isTemporary, marksEncryption: server.marksEncryption, query }
  const columns = await server.bulkColumns(found)
  if (columns.length === 0) return undefined
  const needsInsert = await server.needsInsert(found)
  return {
    // A trigger or a view may fill in columns that look required. So we let the server say which values are missing.
    columns: needsInsert ? columns.map((column) => ({ ...column, hasDefault: true, nullable: true })) : columns,
    commands(batch) {
      const options = needsInsert || batch.hasDefaults ? undefined : server.bulkOptions(batch, columns)
      const load = options && loadCommand(table, options, batch)
      return load ? [load] : inserts(table, batch, keepIdentity)
    },
  }
}

function inserts(table: string, batch: BulkBatch<Column>, keepIdentity: boolean): SqlCommand[] {
  const plain = (text: string): SqlCommand => ({ kind: 'sql', text, parameters: [] })
  const hasIdentity = batch.columns.some(({ identity }) => identity)
  // The server refuses DEFAULT for an identity column. Without `keepIdentity`, a batch names that column only if the
  // table has no other that can be named.
  if (hasIdentity && !keepIdentity) return batch.rows.map(() => plain(`insert into ${table} default values`))
  const commands = insertStatements(batch, {
    syntax: SYNTAX,
    table,
    cell({ type }, value, bind) {
      if (type.kind !== 'other' || !type.variant) return bind(type, value)
      // Without the cast, the server would convert every row's value to one type.
      const variant = typeof value === 'string' ? { type: TEXT, value } : (value as Variant)
      return `cast(${bind(variant.type, variant.value)} as sql_variant)`
    },
  })
  if (!hasIdentity) return commands
  const set = `set identity_insert ${table}`
  return commands.map((command) => ({ ...command, text: `${set} on; ${command.text}; ${set} off` }))
}
