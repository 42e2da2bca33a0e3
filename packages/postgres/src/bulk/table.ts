import { type BulkTable, type BulkTarget, insertStatements, quoteName, type SqlType } from '@ezado/core/dialect'
import { SYNTAX } from '../syntax.js'
import { BUILT_IN, moneyFormat } from '../types/built-in.js'
import { encoderFor } from '../types/encode.js'
import { TypeMap, typesQuery } from '../types/type-map.js'
import { type Column, copyData } from './copy-data.js'

interface TableRow {
  readonly schema: string
  /** COPY means what INSERT means: it is a table, with no row-level security and no rule. */
  readonly copies: boolean
  readonly zeroMoney: string
  readonly columns: readonly (Omit<Column, 'type'> & { readonly modifier: number })[] | null
}

/**
 * A temporary table comes first, as it does for a name in SQL text. Where a BEFORE trigger, a rule or a view stands
 * between a row and its storage, it may fill in a NULL, so only the server can say that a column needs a value.
 */
const TABLE_QUERY = `
  select pg_catalog.json_build_object(
    'schema', n.nspname, 'zeroMoney', 0::pg_catalog.money::text,
    'copies', c.relkind in ('r', 'p') and not c.relrowsecurity and not c.relhasrules,
    'columns', (
      select pg_catalog.json_agg(pg_catalog.json_build_object(
        'name', a.attname, 'oid', a.atttypid::int8, 'modifier', a.atttypmod,
        'nullable', not a.attnotnull or c.relhasrules or c.relkind = 'p' and c.relhastriggers or exists (
          select from pg_catalog.pg_trigger g where g.tgrelid = c.oid and g.tgtype & 7 = 7),
        'identity', a.attidentity = 'a', 'generated', a.attgenerated <> '',
        'hasDefault', a.atthasdef or a.attidentity <> '' or t.typdefault is not null or c.relkind in ('v', 'f')
      ) order by a.attnum)
      from pg_catalog.pg_attribute a join pg_catalog.pg_type t on t.oid = a.atttypid
      where a.attrelid = c.oid and a.attnum > 0 and not a.attisdropped))::text
  from pg_catalog.pg_class c join pg_catalog.pg_namespace n on n.oid = c.relnamespace
  where c.relname = @name::text and c.relkind in ('r', 'p', 'f', 'v')
    and (n.nspname = @schema or n.oid = pg_catalog.pg_my_temp_schema())
  order by n.oid = pg_catalog.pg_my_temp_schema() desc limit 1`

/** A parameter of this type takes the type of its column. */
const UNTYPED: SqlType = { kind: 'text', name: 'text' }

/** Rows go by COPY. They go by INSERT where COPY would mean something else, or would have to say DEFAULT. */
export async function bulkTable({
  schema,
  name,
  keepIdentity,
  query,
}: BulkTarget): Promise<BulkTable<Column> | undefined> {
  const [document] = name.includes('\0') ? [] : ((await query(TABLE_QUERY, { schema, name })).rows[0] ?? [])
  const found: TableRow | undefined = document === undefined ? undefined : JSON.parse(String(document))
  if (!found?.columns) return undefined
  const money = moneyFormat(found.zeroMoney)
  const others = found.columns.flatMap(({ oid }) => (BUILT_IN.has(oid) ? [] : oid))
  const described = others.length > 0 ? (await query(typesQuery(false).replace('$1', '@others'), { others })).rows : []
  const types = new TypeMap(described.flat(), money)
  const table = quoteName(SYNTAX, found.schema, name)
  return {
    columns: found.columns.map(({ modifier, ...column }) => ({ ...column, type: types.typeOf(column.oid, modifier) })),
    commands(batch) {
      if (found.copies && !batch.hasDefaults) {
        const names = batch.columns.map((column) => quoteName(SYNTAX, column.name)).join(', ')
        const { format, data } = copyData(batch, money)
        const text = `copy ${table} (${names}) from stdin (format ${format})`
        return [{ kind: 'sql', text, parameters: [], bulk: data }]
      }
      return insertStatements(batch, {
        syntax: SYNTAX,
        table,
        clause: keepIdentity ? 'overriding system value' : undefined,
        cell: ({ type }, value, bind) =>
          type.kind === 'binary' ? bind(type, value) : bind(UNTYPED, encoderFor(type)(value, money)),
      })
    },
  }
}
