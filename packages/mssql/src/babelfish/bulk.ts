import type { BulkBatch } from '@ezado/core/dialect'
import { type Column, type Found, readColumns } from '../bulk/columns.js'
import { unicode } from '../syntax.js'

/**
 * Babelfish's catalog does not list a temporary table's columns. So we read them from an empty result, which cannot
 * show an identity column.
 */
export async function bulkColumns(found: Found): Promise<Column[]> {
  if (!found.isTemporary) return readColumns(found)
  const { columns } = await found.query(`select top 0 * from ${found.table}`)
  const own = unicode("serverproperty('Collation')")
  const { rows } = await found.query(`select ${own}, cast(collationproperty(${own}, 'TDSCollation') as binary(5))`)
  const [name, bytes] = rows[0] ?? []
  const collation = bytes instanceof Uint8Array ? { name: String(name), bytes } : undefined
  return columns.map((column) => ({ ...column, nullable: true, hasDefault: true, collation }))
}

/**
 * Babelfish's bulk load fires no trigger, and so checks no foreign key either: PostgreSQL does that with a trigger. It
 * also ignores row-level security. So a table with any of these needs INSERT, as does anything but a plain table.
 */
export async function needsInsert({ id, query }: Found): Promise<boolean> {
  const text = `select 1 from pg_catalog.pg_class c where c.oid = @id and (
    cast(c.relkind as varchar(1)) <> 'r' or cast(c.relrowsecurity as int) = 1 or
    exists (select 1 from pg_catalog.pg_trigger g where g.tgrelid = c.oid and cast(g.tgtype as int) & 4 = 4))`
  return (await query(text, { id })).rows.length > 0
}

/**
 * With KEEP_NULLS, Babelfish stores NULL in a column that was left out, in place of its default. Without it, Babelfish
 * replaces a NULL with the default. So a batch that needs both a default and such a NULL must go by INSERT.
 */
export function bulkOptions({ columns: sent, rows }: BulkBatch, columns: readonly Column[]): string | undefined {
  const takesDefault = columns.some((column) => column.hasDefault && !column.generated && !sent.includes(column))
  if (!takesDefault) return 'KEEP_NULLS, CHECK_CONSTRAINTS'
  const losesNull = sent.some(({ hasDefault }, at) => hasDefault && rows.some((row) => row[at] === null))
  return losesNull ? undefined : 'CHECK_CONSTRAINTS'
}
