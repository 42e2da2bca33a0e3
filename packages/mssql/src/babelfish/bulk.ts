import type { BulkBatch } from '@ezado/core/dialect'
import { type Column, type Found, readColumns } from '../bulk/columns.js'
import { unicode } from '../syntax.js'

/** No catalog view shows a temporary table's columns, so an empty result describes them. It does not show an identity. */
export async function bulkColumns(found: Found): Promise<Column[]> {
  if (!found.isTemporary) return readColumns(found)
  const { columns } = await found.query(`select top 0 * from ${found.table}`)
  const own = unicode("serverproperty('Collation')")
  const { rows } = await found.query(`select ${own}, cast(collationproperty(${own}, 'TDSCollation') as binary(5))`)
  const [name, bytes] = rows[0] ?? []
  const collation = bytes instanceof Uint8Array ? { name: String(name), bytes } : undefined
  return columns.map((column) => ({ ...column, nullable: true, hasDefault: true, collation }))
}

/** Babelfish's bulk load fires no trigger, and PostgreSQL checks a foreign key with one. It knows no policy either. */
export async function needsInsert({ id, query }: Found): Promise<boolean> {
  const text = `select 1 from pg_catalog.pg_class c where c.oid = @id and (
    cast(c.relkind as varchar(1)) <> 'r' or cast(c.relrowsecurity as int) = 1 or
    exists (select 1 from pg_catalog.pg_trigger g where g.tgrelid = c.oid and cast(g.tgtype as int) & 4 = 4))`
  return (await query(text, { id })).rows.length > 0
}

/** With KEEP_NULLS, Babelfish also makes NULL of a column that is left out. Without it, a NULL takes its default. */
export function bulkOptions({ columns: sent, rows }: BulkBatch, columns: readonly Column[]): string | undefined {
  const takesDefault = columns.some((column) => column.hasDefault && !column.generated && !sent.includes(column))
  if (!takesDefault) return 'KEEP_NULLS, CHECK_CONSTRAINTS'
  const losesNull = sent.some(({ hasDefault }, at) => hasDefault && rows.some((row) => row[at] === null))
  return losesNull ? undefined : 'CHECK_CONSTRAINTS'
}
