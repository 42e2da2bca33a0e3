import {
  type BulkBatch,
  type BulkTable,
  type BulkTarget,
  insertStatements,
  type SqlCommand,
  type SqlType,
  type Variant,
} from '@ezado/core/dialect'
import { SYNTAX } from '../syntax.js'
import { type BulkTraits, type Column, tableName } from './columns.js'
import { loadCommand } from './load.js'

const TEXT: SqlType = { kind: 'text', name: 'nvarchar' }

/** Rows go by bulk load. They go by INSERT where a bulk load would mean something else, or would have to say DEFAULT. */
export async function bulkTable(
  { schema, name, keepIdentity, query }: BulkTarget,
  traitsOf: (version: string) => BulkTraits & { readonly marksEncryption: boolean },
): Promise<BulkTable<Column> | undefined> {
  const table = tableName(schema, name)
  const isTemporary = name.startsWith('#')
  const path = isTemporary ? `tempdb..${table}` : table
  const [version, id] = (await query('select @@version, object_id(@path)', { path })).rows[0] ?? []
  if (typeof id !== 'number') return undefined
  const server = traitsOf(String(version))
  const found = { table, id, isTemporary, marksEncryption: server.marksEncryption, query }
  const columns = await server.bulkColumns(found)
  if (columns.length === 0) return undefined
  const needsInsert = await server.needsInsert(found)
  return {
    // A trigger may stand in for the insert, and a view hides its table's defaults. Then only the server can say what is missing.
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
  // An identity column cannot be given DEFAULT. It is in such a batch only if the table has no other column to name.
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
