select db_name()
GO
select case when @@trancount > 0 then pg_catalog.txid_current() end as ezado_transaction
GO
select o.object_id, o.schema_id, cast(o.name as nvarchar(128)) as name, rtrim(o.type) as type from sys.objects o where 
  o.type in ('P', 'PC', 'FN', 'FS', 'IF', 'TF', 'FT') and o.is_ms_shipped = 0
  and (o.schema_id = @schema_id or o.object_id in (select 
  case when parsename(base_object_name, 4) is null and coalesce(parsename(base_object_name, 3), db_name()) = db_name()
    then object_id(base_object_name) end from sys.synonyms where schema_id = @schema_id)) order by o.name
-- declares: @schema_id int
-- sends: @schema_id
GO
select object_id, definition from sys.sql_modules
GO
  select cast(p.proname as nvarchar(128)) as name, cast(p.prosrc as nvarchar(max)) as body
  from pg_catalog.pg_proc p
    join pg_catalog.pg_language l on l.oid = p.prolang
    join pg_catalog.pg_namespace n on n.oid = p.pronamespace
  where l.lanname not in ('c', 'internal')
    and n.nspname not in ('sys', 'pg_catalog', 'information_schema', 'information_schema_tsql')
GO
  select cast(c.relname as nvarchar(128)) as source, cast(p.proname as nvarchar(128)) as target
  from pg_catalog.pg_trigger t
    join pg_catalog.pg_class c on c.oid = t.tgrelid
    join pg_catalog.pg_proc p on p.oid = t.tgfoid
  where t.tgconstrrelid = 0
  union all
  select cast(parent.relname as nvarchar(128)), cast(child.relname as nvarchar(128))
  from pg_catalog.pg_constraint k
    join pg_catalog.pg_class parent on parent.oid = k.confrelid
    join pg_catalog.pg_class child on child.oid = k.conrelid
  where ascii(cast(k.confupdtype as text)) <> ascii('a') or ascii(cast(k.confdeltype as text)) <> ascii('a')
  union all
  select distinct cast(v.relname as nvarchar(128)), cast(c.relname as nvarchar(128))
  from pg_catalog.pg_rewrite r
    join pg_catalog.pg_class v on v.oid = r.ev_class
    join pg_catalog.pg_namespace n on n.oid = v.relnamespace
    join pg_catalog.pg_depend d on d.objid = r.oid
    join pg_catalog.pg_class c on c.oid = d.refobjid
  where n.nspname not in ('sys', 'pg_catalog', 'information_schema', 'information_schema_tsql')
GO
  select object_id, parameter_id, cast(name as nvarchar(128)) as name, system_type_id, user_type_id, max_length, precision, scale,
    is_output, is_cursor_ref, has_default_value
  from sys.all_parameters
  where object_id in (select o.object_id from sys.objects o where 
  o.type in ('P', 'PC', 'FN', 'FS', 'IF', 'TF', 'FT') and o.is_ms_shipped = 0
  and (o.schema_id = @schema_id or o.object_id in (select 
  case when parsename(base_object_name, 4) is null and coalesce(parsename(base_object_name, 3), db_name()) = db_name()
    then object_id(base_object_name) end from sys.synonyms where schema_id = @schema_id)))
  order by object_id, parameter_id
-- declares: @schema_id int
-- sends: @schema_id
GO
  select object_id, column_id, cast(name as nvarchar(128)) as name, system_type_id, user_type_id, max_length, precision, scale,
    cast(collationproperty(collation_name, 'CodePage') as int) as code_page,
    is_nullable, is_identity, is_computed, default_object_id
  from sys.columns
  where object_id in (
    select type_table_object_id from sys.table_types
    union all
    select o.object_id from sys.objects o where o.type in ('IF', 'TF', 'FT') and 
  o.type in ('P', 'PC', 'FN', 'FS', 'IF', 'TF', 'FT') and o.is_ms_shipped = 0
  and (o.schema_id = @schema_id or o.object_id in (select 
  case when parsename(base_object_name, 4) is null and coalesce(parsename(base_object_name, 3), db_name()) = db_name()
    then object_id(base_object_name) end from sys.synonyms where schema_id = @schema_id)))
  order by object_id, column_id
-- declares: @schema_id int
-- sends: @schema_id
GO
delete t where a = @ezado_1
-- declares: @ezado_1 int
-- sends: @ezado_1
GO
commit transaction; select case when @@trancount > 0 then pg_catalog.txid_current() end as ezado_transaction
GO
select case when session_context(null) is null and context_info() is null then db_name() end
GO
set textsize 2147483647
set transaction isolation level read committed; select case when @@trancount > 0 then pg_catalog.txid_current() end as ezado_transaction
GO
select 1
