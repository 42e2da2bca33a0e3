import { type ParameterRow, REACHED, type Read, ROUTINE_COLUMNS, type RoutineRow } from '../catalog/queries.js'
import type { DeclaredParameter } from '../catalog/source.js'
import { unicode } from '../syntax.js'
import { reachOf } from './reach.js'

/** The routines that Babelfish installs in the dbo schemas of master and msdb. */
const INSTALLED =
  /^(xp_(qv|instance_regread)|sp_((add|drop)linkedsrvlogin|(add|test)linkedserver|dropserver|enum_oledb_providers)|fn_syspolicy_is_automation_enabled)$/
const SHORTENED = /^(.+)[\da-f]{32}$/

const ROUTINE_NAMES = `select ${ROUTINE_COLUMNS} from sys.objects o where ${REACHED} order by o.name`
const SOURCES = 'select object_id, definition from sys.sql_modules'

/** The source of every routine and trigger on the server. PostgreSQL's own catalog shows them to any login. */
const MODULES = `
  select ${unicode('p.proname')} as name, cast(p.prosrc as nvarchar(max)) as body
  from pg_catalog.pg_proc p
    join pg_catalog.pg_language l on l.oid = p.prolang
    join pg_catalog.pg_namespace n on n.oid = p.pronamespace
  where l.lanname not in ('c', 'internal')
    and n.nspname not in ('sys', 'pg_catalog', 'information_schema', 'information_schema_tsql')`

/** What else a write to each table or view causes, through a trigger, a cascading foreign key or the view's tables. */
const WRITE_EFFECTS = `
  select ${unicode('c.relname')} as source, ${unicode('p.proname')} as target
  from pg_catalog.pg_trigger t
    join pg_catalog.pg_class c on c.oid = t.tgrelid
    join pg_catalog.pg_proc p on p.oid = t.tgfoid
  where t.tgconstrrelid = 0
  union all
  select ${unicode('parent.relname')}, ${unicode('child.relname')}
  from pg_catalog.pg_constraint k
    join pg_catalog.pg_class parent on parent.oid = k.confrelid
    join pg_catalog.pg_class child on child.oid = k.conrelid
  where ascii(cast(k.confupdtype as text)) <> ascii('a') or ascii(cast(k.confdeltype as text)) <> ascii('a')
  union all
  select distinct ${unicode('v.relname')}, ${unicode('c.relname')}
  from pg_catalog.pg_rewrite r
    join pg_catalog.pg_class v on v.oid = r.ev_class
    join pg_catalog.pg_namespace n on n.oid = v.relnamespace
    join pg_catalog.pg_depend d on d.objid = r.oid
    join pg_catalog.pg_class c on c.oid = d.refobjid
  where n.nspname not in ('sys', 'pg_catalog', 'information_schema', 'information_schema_tsql')`

/** Babelfish can take quadratic time to join routines to their sources, so they are read apart and joined here. */
export async function readRoutines(read: Read): Promise<RoutineRow[]> {
  const rows = await read<RoutineRow>(ROUTINE_NAMES)
  const sources = new Map((await read<RoutineRow>(SOURCES)).map((row) => [row.objectId, row.definition]))
  const reach = reachOf(await read(MODULES), await read(WRITE_EFFECTS))
  return rows.map((row) => ({
    ...row,
    definition: sources.get(row.objectId) ?? null,
    reach: reach(row.name),
    isSystem: INSTALLED.test(row.name),
  }))
}

/** The catalog stores names in lower case, and replaces the end of a name of over 63 bytes with a hash. */
export function spelling(stored: string, written: string | undefined): string {
  if (written === undefined) return stored
  const lower = written.toLowerCase()
  const start = SHORTENED.exec(stored)?.[1]
  return lower === stored || (start && lower.startsWith(start)) ? written : stored
}

/** The bytes that one character takes, for each type that has a length. */
const LENGTH_UNITS: readonly (readonly [name: RegExp, bytes: number])[] = [
  [/^(sys\.)?(nchar|nvarchar)$/, 2],
  [/^(sys\.)?(char|character|varchar|binary|varbinary)$/, 1],
]

/** A parameter declared with no length holds one character or byte, but Babelfish's catalog lists it as `max`. */
export function parameterRow(row: ParameterRow, declared: DeclaredParameter | undefined): ParameterRow {
  if (!declared || declared.sized) return row
  const type = declared.type.toLowerCase().replace(/[[\]"]/g, '')

  const bytes = LENGTH_UNITS.find(([name]) => name.test(type))?.[1]
  return bytes ? { ...row, maxLength: bytes } : row
}
