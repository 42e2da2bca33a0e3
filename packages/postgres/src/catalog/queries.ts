// These run with an empty search path, so every name is pg_catalog's own, and deparsed names come out qualified.

/** Each schema, and whether calls can use it: as the login, or as a role that a context may switch to. */
export const SCHEMAS_QUERY = `
  with roles as materialized (select oid from pg_roles where rolname = current_user or pg_has_role(session_user, oid,
    case when current_setting('server_version_num')::int < 160000 then 'member' else 'set' end))
  select json_build_array(nspname, exists (select from roles where has_schema_privilege(roles.oid, n.oid, 'usage')),
    current_user)::text
  from pg_namespace n where nspname !~ '^pg_(toast|temp_)'`

/** One routine of `pg_proc`, as `ROUTINES_QUERY` gives it. */
export interface RoutineRow {
  readonly name: string
  readonly isProcedure: boolean
  readonly isVolatile: boolean
  readonly isSet: boolean
  readonly language: string
  readonly result: number
  readonly types: readonly number[]
  /** In, out, both, variadic, or a column of `returns table`. `null` when all are in. */
  readonly modes: readonly ('i' | 'o' | 'b' | 'v' | 't')[] | null
  readonly names: readonly string[] | null
  readonly defaults: readonly (string | null)[] | null
  readonly source: string
  readonly comment: string | null
  readonly origin: 'extension' | 'system' | null
}

/** The routines of the schema `$1`. Trigger functions, aggregates and window functions cannot be called as such. */
export const ROUTINES_QUERY = `
  select row_to_json(routine)::text from (
    select p.proname as name, p.prokind = 'p' as "isProcedure", p.provolatile = 'v' as "isVolatile",
      p.proretset as "isSet", l.lanname as language, p.prorettype::int8 as result,
      coalesce(p.proallargtypes, p.proargtypes::oid[])::int8[] as types, p.proargmodes as modes, p.proargnames as names,
      case when p.pronargdefaults > 0 then array(
        select pg_get_function_arg_default(p.oid, place)
        from generate_series(1, coalesce(cardinality(p.proallargtypes), p.pronargs)) place) end as defaults,
      case when p.prosrc = '' then pg_get_functiondef(p.oid) else p.prosrc end as source, d.description as comment,
      case when exists (select from pg_depend where classid = 'pg_proc'::regclass and objid = p.oid and deptype = 'e')
        then 'extension' when $1 in ('pg_catalog', 'information_schema') then 'system' end as origin
    from pg_proc p join pg_language l on l.oid = p.prolang
    left join pg_description d on d.objoid = p.oid and d.classoid = 'pg_proc'::regclass and d.objsubid = 0
    where p.pronamespace = (select oid from pg_namespace where nspname = $1) and p.prokind in ('f', 'p')
      and p.prorettype not in ('trigger'::regtype, 'event_trigger'::regtype)
    order by p.proname, p.proargtypes
  ) routine`

/** The built-in functions that write, or leave something on the session. */
export const STATEFUL_BUILT_INS =
  'set_config|pg_(try_)?advisory_|pg_notify|nextval|setval|setseed|lo_(creat|put|unl|from)'

/** The names of the user's functions, in any schema, that may write or leave something on the session. */
export const WRITERS_QUERY = `
  select coalesce(json_agg(distinct lower(proname)), '[]')::text from pg_proc
  where prokind = 'f' and pronamespace not in ('pg_catalog'::regnamespace, 'information_schema'::regnamespace)
    and (provolatile = 'v' or pronamespace <> (select oid from pg_namespace where nspname = $1)
      and prosrc ~* '${STATEFUL_BUILT_INS}')`

/** The names of the user's functions that claim to be IMMUTABLE, and seem to read a table, a setting or the clock. */
export const MUTABLES_QUERY = `
  select coalesce(json_agg(distinct lower(proname)), '[]')::text from pg_proc p join pg_language l on l.oid = prolang
  where prokind = 'f' and provolatile = 'i' and lanname in ('sql', 'plpgsql')
    and pronamespace not in ('pg_catalog'::regnamespace, 'information_schema'::regnamespace)
    and case when prosrc = '' and prokind = 'f' then pg_get_functiondef(p.oid) else prosrc end
      ~* 'current_(setting|user|role|date|time)|session_user|now[(]|[[:<:]]select[[:>:]].*[[:<:]]from[[:>:]]'`

/** The tables of validators that apply to the schema `$1`, and whether this login can read each. */
export const VALIDATOR_TABLES_QUERY = `
  select json_build_array(n.nspname, c.relname,
    has_schema_privilege(n.oid, 'usage') and has_table_privilege(c.oid, 'select'), current_user)::text
  from pg_class c join pg_namespace n on n.oid = c.relnamespace
  where lower(c.relname) = 'ez_ado_validators' and c.relkind in ('r', 'p', 'f', 'v', 'm') and n.nspname in ('public', $1)
  order by n.nspname, c.relname`
