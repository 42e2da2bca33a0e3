import type { BulkBatch, BulkColumn, BulkTarget } from '@ezado/core/dialect'
import { unicode } from '../syntax.js'
import { sqlTypeOf } from '../types/type-map.js'

export interface Column extends BulkColumn {
  /** Of a text column: the name of its collation, and that collation as TDS writes it. */
  readonly collation?: { readonly name: string; readonly bytes: Uint8Array }
}

/** A table that exists. */
export interface Found extends Pick<BulkTarget, 'query'> {
  /** Its name, quoted. */
  readonly table: string
  readonly id: number
  readonly isTemporary: boolean
  /** The server is new enough to have encrypted and generated columns. */
  readonly marksEncryption: boolean
}

/** How the servers that speak TDS differ in their bulk loads. */
export interface BulkTraits {
  bulkColumns(found: Found): Promise<Column[]>
  /** Whether a bulk load into this table would skip something that INSERT does. */
  needsInsert(found: Found): Promise<boolean>
  /** The options with which a bulk load stores this batch as INSERT would. `undefined` if no options can. */
  bulkOptions(batch: BulkBatch, columns: readonly Column[]): string | undefined
}

const ENCRYPTED = 'is Always Encrypted, which bulkInsert cannot encrypt; insert it with callMany or SQL text'

/** The server lists a temporary table in tempdb's catalog. A CLR type has no system type, and is sent as text. */
export async function readColumns({ id, isTemporary, marksEncryption, query }: Found): Promise<Column[]> {
  const sys = isTemporary ? 'tempdb.sys' : 'sys'
  const { rows } = await query(
    `select ${unicode('c.name')}, ${unicode('type_name(c.system_type_id)')}, ${unicode('type_name(c.user_type_id)')},
      c.max_length, c.precision, c.scale, ${unicode('c.collation_name')},
      cast(collationproperty(c.collation_name, 'CodePage') as int),
      cast(collationproperty(c.collation_name, 'TDSCollation') as binary(5)),
      c.is_nullable, c.is_identity, c.is_computed, c.default_object_id,
      ${marksEncryption ? 'c.generated_always_type, c.encryption_type' : '0, 0'}
    from ${sys}.columns c where c.object_id = @id order by c.column_id`,
    { id },
  )
  return rows.map((row) => {
    const [name, system, declared, length, precision, scale, collation, codePage, bytes, ...flags] = row
    const [nullable, identity, computed, hasDefault, generated, encrypted] = flags.map((flag) => Number(flag) !== 0)
    const sizes = { length: Number(length), precision: Number(precision), scale: Number(scale) }
    const base = system === 'sysname' ? 'nvarchar' : String(system)
    const scalar =
      declared === 'json' || declared === 'vector'
        ? undefined
        : sqlTypeOf({ base, ...sizes, codePage: Number(codePage) })
    const type = scalar ?? { kind: declared === 'json' ? 'json' : 'other', name: String(declared ?? 'CLR type') }
    return {
      name: String(name),
      type,
      nullable,
      identity,
      hasDefault,
      generated: computed || generated || type.name === 'rowversion',
      ...(encrypted && { refusal: ENCRYPTED }),
      ...(bytes instanceof Uint8Array && { collation: { name: String(collation), bytes } }),
    }
  })
}

/** A view does not show its defaults, and an INSTEAD OF trigger may fill in any column. So both need INSERT. */
export async function needsInsert({ id, isTemporary, query }: Found): Promise<boolean> {
  const text = `select 1 where objectproperty(@id, 'IsView') = 1 or exists (
    select 1 from sys.triggers where parent_id = @id and is_instead_of_trigger = 1)`
  return !isTemporary && (await query(text, { id })).rows.length > 0
}

/** By default a bulk load skips constraints and triggers, and gives a NULL its column's default. */
export function bulkOptions(): string {
  return 'KEEP_NULLS, CHECK_CONSTRAINTS, FIRE_TRIGGERS'
}
