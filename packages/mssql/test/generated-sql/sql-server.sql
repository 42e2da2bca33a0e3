set textsize 2147483647
set transaction isolation level read committed
GO
select @@version
GO
  select schema_id, cast(name as nvarchar(128)) as name, cast(user_name() as nvarchar(128)) as user_name, @@version as version,
    cast(collationproperty(cast(databasepropertyex(db_name(), 'Collation') as nvarchar(128)), 'CodePage') as int) as code_page,
    object_id('dbo.EZ_ADO_VALIDATORS') as validators_id,
    object_id('sys.dm_exec_describe_first_result_set_for_object') as describer_id
  from sys.schemas
GO
  select name, base_object_name, 
  case when parsename(base_object_name, 4) is null and coalesce(parsename(base_object_name, 3), db_name()) = db_name()
    then object_id(base_object_name) end as target_id,
    cast(objectpropertyex(object_id, 'BaseType') as nvarchar(2)) as base_type
  from sys.synonyms where schema_id = @schema_id
-- declares: @schema_id int
-- sends: @schema_id
GO
  select name, base_object_name, 
  case when parsename(base_object_name, 4) is null and coalesce(parsename(base_object_name, 3), db_name()) = db_name()
    then object_id(base_object_name) end as target_id,
    cast(objectpropertyex(
  case when parsename(base_object_name, 4) is null and coalesce(parsename(base_object_name, 3), db_name()) = db_name()
    then object_id(base_object_name) end, 'BaseType') as nvarchar(2)) as base_type
  from sys.synonyms where schema_id = @schema_id
-- declares: @schema_id int
-- sends: @schema_id
GO
  select o.object_id, o.schema_id, cast(o.name as nvarchar(128)) as name, rtrim(o.type) as type, m.definition
  from sys.objects o left join sys.sql_modules m on m.object_id = o.object_id
  where 
  o.type in ('P', 'PC', 'FN', 'FS', 'IF', 'TF', 'FT') and o.is_ms_shipped = 0
  and (o.schema_id = @schema_id or o.object_id in (select 
  case when parsename(base_object_name, 4) is null and coalesce(parsename(base_object_name, 3), db_name()) = db_name()
    then object_id(base_object_name) end from sys.synonyms where schema_id = @schema_id))
  order by o.name
-- declares: @schema_id int
-- sends: @schema_id
GO
  select object_id, parameter_id, cast(name as nvarchar(128)) as name, system_type_id, user_type_id, max_length, precision, scale,
    is_output, is_cursor_ref, has_default_value, encryption_type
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
  select t.user_type_id, t.schema_id, cast(t.name as nvarchar(128)) as name, t.is_user_defined, t.is_assembly_type,
    tt.type_table_object_id
  from sys.types t left join sys.table_types tt on tt.user_type_id = t.user_type_id
GO
  select object_id, column_id, cast(name as nvarchar(128)) as name, system_type_id, user_type_id, max_length, precision, scale,
    cast(collationproperty(collation_name, 'CodePage') as int) as code_page,
    is_nullable, is_identity, is_computed, default_object_id, encryption_type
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
  select class, major_id, minor_id, cast(value as nvarchar(max)) as text,
    case name when 'MS_Description' then 0 else 1 end as marks_tool
  from sys.extended_properties
  where name in ('MS_Description', 'microsoft_database_tools_support')
    and (class = 8 or class in (1, 2) and major_id in (select o.object_id from sys.objects o where 
  o.type in ('P', 'PC', 'FN', 'FS', 'IF', 'TF', 'FT') and o.is_ms_shipped = 0
  and (o.schema_id = @schema_id or o.object_id in (select 
  case when parsename(base_object_name, 4) is null and coalesce(parsename(base_object_name, 3), db_name()) = db_name()
    then object_id(base_object_name) end from sys.synonyms where schema_id = @schema_id))))
-- declares: @schema_id int
-- sends: @schema_id
GO
select * from dbo.EZ_ADO_VALIDATORS
GO
  select o.object_id, r.column_ordinal as column_id, r.name, r.system_type_id, r.user_type_id, r.max_length,
    r.precision, r.scale, cast(collationproperty(r.collation_name, 'CodePage') as int) as code_page, r.is_nullable,
    r.error_number, r.error_type_desc, r.error_message
  from sys.objects o cross apply sys.dm_exec_describe_first_result_set_for_object(o.object_id, 0) r
  where o.type = 'P' and 
  o.type in ('P', 'PC', 'FN', 'FS', 'IF', 'TF', 'FT') and o.is_ms_shipped = 0
  and (o.schema_id = @schema_id or o.object_id in (select 
  case when parsename(base_object_name, 4) is null and coalesce(parsename(base_object_name, 3), db_name()) = db_name()
    then object_id(base_object_name) end from sys.synonyms where schema_id = @schema_id)) and (r.error_number is not null or r.is_hidden = 0)
  order by o.object_id, r.column_ordinal
-- declares: @schema_id int
-- sends: @schema_id
GO
begin try exec sys.sp_set_session_context @ezado_context0, @ezado_context1; exec sys.sp_set_session_context @ezado_context2, @ezado_context3; end try begin catch throw; end catch; exec @ezado_return = [dbo].[Of]]Every Type] @V0 = @p1, @V1 = @p2, @V2 = @p3, @V3 = @p4, @V4 = @p5, @V5 = @p6, @V6 = @p7, @V7 = @p8, @V8 = @p9, @V9 = @p10, @V10 = @p11, @V11 = @p12, @V12 = @p13, @V13 = @p14, @V14 = @p15, @V15 = @p16, @V16 = @p17, @V17 = @p18, @V18 = @p19, @V19 = @p20, @V20 = @p21, @V21 = @p22, @V22 = @p23, @V23 = @p24, @V24 = @p25, @V25 = @p26, @V26 = @p27, @V27 = @p28, @V28 = @p29, @V29 = @p30, @V30 = @p31, @V31 = @p32, @V32 = @p33, @V33 = @p34, @V34 = @p35, @V35 = @p36, @V36 = @p37, @V37 = @p38, @V38 = @p39, @V39 = @p40, @V40 = @p41, @V41 = @p42, @V42 = @p43, @V43 = @p44, @V44 = @p45, @V45 = @p46, @V46 = @p47, @V47 = @p48, @V48 = @p49, @V49 = @p50, @V50 = @p51, @V51 = @p52, @V52 = @p53, @V53 = @p54, @V54 = @p55, @V55 = @p56, @V56 = @p57, @V57 = @p58
-- declares: @ezado_context0 nvarchar(4000), @ezado_context1 nvarchar(4000), @ezado_context2 nvarchar(4000), @ezado_context3 nvarchar(4000), @ezado_return int output, @p1 bit, @p2 tinyint, @p3 smallint, @p4 int, @p5 bigint, @p6 decimal(38, 0), @p7 decimal(38, 38), @p8 decimal(9, 2), @p9 decimal(19, 4), @p10 money, @p11 money, @p12 real, @p13 float, @p14 date, @p15 time(0), @p16 time(1), @p17 time(2), @p18 time(3), @p19 time(4), @p20 time(5), @p21 time(6), @p22 time(7), @p23 datetime2(0), @p24 datetime2(1), @p25 datetime2(2), @p26 datetime2(3), @p27 datetime2(4), @p28 datetime2(5), @p29 datetime2(6), @p30 datetime2(7), @p31 datetimeoffset(0), @p32 datetimeoffset(1), @p33 datetimeoffset(2), @p34 datetimeoffset(3), @p35 datetimeoffset(4), @p36 datetimeoffset(5), @p37 datetimeoffset(6), @p38 datetimeoffset(7), @p39 datetime, @p40 datetime, @p41 uniqueidentifier, @p42 nvarchar(4000), @p43 nvarchar(4000), @p44 nvarchar(max), @p45 nvarchar(max), @p46 nvarchar(max), @p47 nvarchar(4000), @p48 nvarchar(4000), @p49 nvarchar(4000), @p50 nvarchar(max), @p51 nvarchar(max), @p52 varbinary(8000), @p53 varbinary(8000), @p54 varbinary(max), @p55 varbinary(8000), @p56 varbinary(max), @p57 nvarchar(max), @p58 sql_variant
-- sends: @ezado_context0, @ezado_context1, @ezado_context2, @ezado_context3, @ezado_return output, @p1, @p2, @p3, @p4, @p5, @p6, @p7, @p8, @p9, @p10, @p11, @p12, @p13, @p14, @p15, @p16, @p17, @p18, @p19, @p20, @p21, @p22, @p23, @p24, @p25, @p26, @p27, @p28, @p29, @p30, @p31, @p32, @p33, @p34, @p35, @p36, @p37, @p38, @p39, @p40, @p41, @p42, @p43, @p44, @p45, @p46, @p47, @p48, @p49, @p50, @p51, @p52, @p53, @p54, @p55, @p56, @p57, @p58
GO
begin try exec sys.sp_set_session_context @ezado_context0, @ezado_context1; exec sys.sp_set_session_context @ezado_context2, @ezado_context3; end try begin catch throw; end catch; exec @ezado_return = [dbo].[Lines] @V = @p1
-- declares: @ezado_context0 nvarchar(4000), @ezado_context1 nvarchar(4000), @ezado_context2 nvarchar(4000), @ezado_context3 nvarchar(4000), @ezado_return int output, @p1 [dbo].[Lines] readonly
-- sends: @ezado_context0, @ezado_context1, @ezado_context2, @ezado_context3, @ezado_return output, @p1
GO
set @p2 = 7; set @p3 = N'O''Neil'; exec @ezado_return = [dbo].[Defaults] @A = @p1, @B = @p2 output, @C = @p3 output, @D = @p4 output
-- declares: @ezado_return int output, @p1 int, @p2 int output, @p3 nvarchar(4000) output, @p4 xml output
-- sends: @ezado_return output, @p1, @p2 output, @p3 output, @p4 output
GO
select * from [dbo].[Rows](@p1, default)
-- declares: @p1 int
-- sends: @p1
GO
select [dbo].[Scalar](@p1)
-- declares: @p1 int
-- sends: @p1
GO
if @@trancount > 0 rollback transaction
GO
delete t where a in (select cast(null as nvarchar(1)) where 1 = 0) or b not in (select cast(null as nvarchar(1)) where 1 = 0) or c in (@ezado_1, @ezado_2)
-- declares: @ezado_1 int, @ezado_2 int
-- sends: @ezado_1, @ezado_2
GO
begin try exec sys.sp_set_session_context @ezado_context0, @ezado_context1; exec sys.sp_set_session_context @ezado_context2, @ezado_context3; end try begin catch throw; end catch; exec sp_executesql @ezado_text, @ezado_declarations, @a = @a, @b = @b
-- declares: @ezado_context0 nvarchar(4000), @ezado_context1 nvarchar(4000), @ezado_context2 nvarchar(4000), @ezado_context3 nvarchar(4000), @ezado_text nvarchar(4000), @ezado_declarations nvarchar(4000), @a nvarchar(4000), @b nvarchar(max)
-- @ezado_text: update t set a = @a, b = @b
-- @ezado_declarations: @a nvarchar(4000), @b nvarchar(max)
-- sends: @ezado_context0, @ezado_context1, @ezado_context2, @ezado_context3, @ezado_text, @ezado_declarations, @a, @b
GO
begin try exec sys.sp_set_session_context @ezado_context0, @ezado_context1; exec sys.sp_set_session_context @ezado_context2, @ezado_context3; end try begin catch throw; end catch; exec sp_executesql @ezado_text
-- declares: @ezado_context0 nvarchar(4000), @ezado_context1 nvarchar(4000), @ezado_context2 nvarchar(4000), @ezado_context3 nvarchar(4000), @ezado_text nvarchar(4000)
-- @ezado_text: delete t
-- sends: @ezado_context0, @ezado_context1, @ezado_context2, @ezado_context3, @ezado_text
GO
begin try exec sys.sp_set_session_context @ezado_context0, @ezado_context1; exec sys.sp_set_session_context @ezado_context2, @ezado_context3; end try begin catch throw; end catch;
-- declares: @ezado_context0 nvarchar(4000), @ezado_context1 nvarchar(4000), @ezado_context2 nvarchar(4000), @ezado_context3 nvarchar(4000)
-- sends: @ezado_context0, @ezado_context1, @ezado_context2, @ezado_context3
GO
delete t
GO
    select cast(TABLE_NAME as nvarchar(128)) as name, case TABLE_TYPE when 'VIEW' then 'view' else 'table' end as kind
    from INFORMATION_SCHEMA.TABLES where TABLE_SCHEMA = @schema order by TABLE_NAME
-- declares: @schema nvarchar(4000)
-- sends: @schema
GO
    select cast(COLUMN_NAME as nvarchar(128)) as name,
      concat(DATA_TYPE, case
        when DATA_TYPE in ('char', 'varchar', 'nchar', 'nvarchar', 'binary', 'varbinary')
          then concat('(', replace(cast(CHARACTER_MAXIMUM_LENGTH as varchar(10)), '-1', 'max'), ')')
        when DATA_TYPE in ('decimal', 'numeric') then concat('(', NUMERIC_PRECISION, ', ', NUMERIC_SCALE, ')')
        when DATA_TYPE in ('time', 'datetime2', 'datetimeoffset') then concat('(', DATETIME_PRECISION, ')')
      end) as type,
      case IS_NULLABLE when 'YES' then 1 else 0 end as nullable
    from INFORMATION_SCHEMA.COLUMNS where TABLE_SCHEMA = @schema and TABLE_NAME = @table order by ORDINAL_POSITION
-- declares: @schema nvarchar(4000), @table nvarchar(4000)
-- sends: @schema, @table
GO
select 1
