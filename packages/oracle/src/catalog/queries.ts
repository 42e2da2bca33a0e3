/** `all` shows what the login has a privilege on. `dba` shows everything, to a login with SELECT_CATALOG_ROLE. */
export type Views = 'all' | 'dba'

/** The condition that picks the wanted objects, given the columns that hold an object's owner and name. */
export type Among = (owner: string, name: string) => string

export const ENVIRONMENT = `
  select sys_context('userenv', 'current_schema') as current_schema, sys_context('userenv', 'session_user') as login,
    (select value from sys.nls_database_parameters where parameter = 'NLS_CHARACTERSET') as character_set,
    (select count(*) from sys.all_views
      where owner = 'SYS' and view_name in ('DBA_ARGUMENTS', 'DBA_PLSQL_TYPE_ATTRS', 'DBA_SOURCE')) as dba_views
  from sys.dual`
export const DBA_VIEWS_ASKED_FOR = 3

export const SCHEMAS = 'select username as name, oracle_maintained from sys.all_users'

/** Lists the characters of a single-byte character set, by having the server convert each byte. */
export const REPERTOIRE = 'select chr(level) as letter from sys.dual connect by level <= @last'

// In a pluggable database, the views give one common object different ids. So they are joined by name.

/** A synonym has one row, with no routine in it. */
export function routinesQuery(views: Views, among: Among): string {
  return `
  select o.owner, o.object_name, o.object_type, o.status, p.procedure_name, p.subprogram_id, p.pipelined, p.aggregate
  from sys.${views}_objects o left join sys.${views}_procedures p
    on p.owner = o.owner and p.object_name = o.object_name and p.object_type = o.object_type
  where o.object_type in ('PROCEDURE', 'FUNCTION', 'PACKAGE', 'SYNONYM') and ${among('o.owner', 'o.object_name')}
  order by o.owner, o.object_name, p.subprogram_id`
}

/** A routine without parameters may have one row with no type. */
export function argumentsQuery(views: Views, among: Among): string {
  const container = 'nvl(a.package_name, a.object_name)'
  return `
  select a.owner, ${container} as container, a.subprogram_id, a.position, a.argument_name, a.in_out, a.defaulted,
    a.data_type, a.pls_type, a.data_precision, a.data_scale, a.char_length, a.char_used, a.character_set_name,
    a.type_owner, a.type_name, a.type_subname, a.type_link
  from sys.${views}_arguments a
  where a.data_level = 0 and a.data_type is not null and ${among('a.owner', container)}
  order by a.subprogram_id, a.position`
}

export function sourceQuery(views: Views, among: Among): string {
  return `
  select s.owner, s.name, s.type, s.text
  from sys.${views}_source s
  where s.type in ('PROCEDURE', 'FUNCTION', 'PACKAGE', 'PACKAGE BODY') and ${among('s.owner', 's.name')}
  order by s.owner, s.name, s.type, s.line`
}

/** ALL_SYNONYMS can take minutes on a large database, so it is joined to nothing, and asked only as a last resort. */
export function synonymsQuery(views: Views, among: Among): string {
  return `
  select owner, synonym_name, table_owner, table_name from sys.${views}_synonyms
  where db_link is null and ${among('owner', 'synonym_name')}
  order by owner, synonym_name`
}

export const OWN_SYNONYMS = `
  select synonym_name, table_owner, table_name from sys.user_synonyms where db_link is null order by synonym_name`

/** The members of every type that the objects define: types, packages, tables and views. */
export function membersQuery(views: Views, among: Among): string {
  // Three of the DBA views lack this column, in some releases or in all.
  const charUsed = views === 'all' ? 'char_used' : 'to_char(null)'
  return `
  select * from (
    select 'object' as form, owner, type_name as container, null as subname, attr_no as position, attr_name as name,
      attr_type_mod as type_mod, attr_type_owner as type_owner, null as type_package, attr_type_name as type_name,
      length as data_length, precision as data_precision, scale as data_scale, ${charUsed} as char_used,
      character_set_name, to_number(null) as upper_bound, null as index_by
    from sys.${views}_type_attrs
    union all
    select 'table', owner, type_name, null, 1, null, elem_type_mod, elem_type_owner, null, elem_type_name,
      length, precision, scale, ${charUsed}, character_set_name, upper_bound, null
    from sys.${views}_coll_types
    union all
    select 'record', owner, package_name, type_name, attr_no, attr_name, null, attr_type_owner, attr_type_package,
      attr_type_name, length, precision, scale, char_used, character_set_name, null, null
    from sys.${views}_plsql_type_attrs
    union all
    select case when coll_type like '%INDEX%' or index_by is not null then 'associative' else 'table' end,
      owner, package_name, type_name, 1, null, null, elem_type_owner, elem_type_package, elem_type_name,
      length, precision, scale, ${charUsed}, character_set_name, upper_bound, index_by
    from sys.${views}_plsql_coll_types
    union all
    select 'row', owner, table_name, null, column_id, column_name, data_type_mod, data_type_owner, null, data_type,
      case when char_used is null then data_length else char_length end, data_precision, data_scale, char_used,
      character_set_name, null, null
    from sys.${views}_tab_columns where column_id is not null
  )
  where ${among('owner', 'container')}
  order by position`
}

/**
 * Lists what each object uses, counting a table's triggers. Further rows give the facts that dependencies do not show:
 * - `rows`: a temporary table that keeps its rows for the session. Any other table is `table`.
 * - `statement`: the source mentions ALTER SESSION or a private temporary table.
 * - `dynamic`: the source may use dynamic SQL, or is wrapped.
 */
export function dependenciesQuery(views: Views, among: Among): string {
  return `
  select distinct * from (
    select owner, name, 'uses' as fact, referenced_owner as used_owner, referenced_name as used_name,
      referenced_type as used_type
    from sys.${views}_dependencies where referenced_link_name is null and referenced_type <> 'NON-EXISTENT'
    union all
    select table_owner, table_name, 'uses', owner, trigger_name, 'TRIGGER'
    from sys.${views}_triggers where status = 'ENABLED'
    union all
    select owner, table_name, case duration when 'SYS$SESSION' then 'rows' else 'table' end, null, null, null
    from sys.${views}_tables
    union all
    select owner, name, 'statement', null, null, null from sys.${views}_source
    where regexp_like(lower(text), 'alter\\s+session|private\\s+temporary')
    union all
    select owner, name, 'dynamic', null, null, null from sys.${views}_source
    where lower(text) like '%immediate%' or (line = 1 and lower(text) like '% wrapped%')
  )
  where ${among('owner', 'name')}
  order by owner, name, fact, used_owner, used_name`
}

/** Like `sourceQuery`, but it also reads triggers and type bodies. */
export function anySourceQuery(views: Views, among: Among): string {
  return `
  select s.owner, s.name, s.type, s.text from sys.${views}_source s where ${among('s.owner', 's.name')}
  order by s.owner, s.name, s.type, s.line`
}

export function objectsQuery(views: Views): string {
  return `
  select distinct object_name as name from sys.${views}_objects
  where owner = @owner and (object_type in ('PACKAGE', 'SYNONYM') or object_name in ('EZ_ADO_VALIDATORS', owner))`
}

export function validatorsQuery(table: string): string {
  return `
  select specific_schema, specific_name, parameter_name, numeric_minimum_value, numeric_maximum_value,
    regular_expression
  from ${table}`
}
