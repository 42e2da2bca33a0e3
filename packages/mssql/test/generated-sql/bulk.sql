select @@version, object_id(@path)
GO
select cast(c.name as nvarchar(128)), cast(type_name(c.system_type_id) as nvarchar(128)), cast(type_name(c.user_type_id) as nvarchar(128)),
      c.max_length, c.precision, c.scale, cast(c.collation_name as nvarchar(128)),
      cast(collationproperty(c.collation_name, 'CodePage') as int),
      cast(collationproperty(c.collation_name, 'TDSCollation') as binary(5)),
      c.is_nullable, c.is_identity, c.is_computed, c.default_object_id,
      c.generated_always_type, c.encryption_type
    from sys.columns c where c.object_id = @id order by c.column_id
GO
select 1 where objectproperty(@id, 'IsView') = 1 or exists (
    select 1 from sys.triggers where parent_id = @id and is_instead_of_trigger = 1)
GO
insert bulk [dbo].[T]]1] ([c0] bit, [c1] tinyint, [c2] smallint, [c3] int, [c4] bigint, [c5] money, [c6] smallmoney, [c7] decimal(28, 10), [c8] decimal(5, 2), [c9] real, [c10] float, [c11] date, [c12] time(3), [c13] datetime, [c14] smalldatetime, [c15] datetime2(6), [c16] datetimeoffset(3), [c17] uniqueidentifier, [c18] char(3) COLLATE SQL_Latin1_General_CP1_CI_AS, [c19] varchar(10) COLLATE SQL_Latin1_General_CP1_CI_AS, [c20] varchar(5) COLLATE SQL_Latin1_General_CP1_CI_AS, [c21] varchar(max) COLLATE SQL_Latin1_General_CP1_CI_AS, [c22] nchar(2) COLLATE SQL_Latin1_General_CP1_CI_AS, [c23] nvarchar(10) COLLATE SQL_Latin1_General_CP1_CI_AS, [c24] nvarchar(max) COLLATE SQL_Latin1_General_CP1_CI_AS, [c25] binary(2), [c26] varbinary(4), [c27] varbinary(max)) with (KEEP_NULLS, CHECK_CONSTRAINTS, FIRE_TRIGGERS)
GO
select cast(c.name as nvarchar(128)), cast(type_name(c.system_type_id) as nvarchar(128)), cast(type_name(c.user_type_id) as nvarchar(128)),
      c.max_length, c.precision, c.scale, cast(c.collation_name as nvarchar(128)),
      cast(collationproperty(c.collation_name, 'CodePage') as int),
      cast(collationproperty(c.collation_name, 'TDSCollation') as binary(5)),
      c.is_nullable, c.is_identity, c.is_computed, c.default_object_id,
      c.generated_always_type, c.encryption_type
    from tempdb.sys.columns c where c.object_id = @id order by c.column_id
GO
insert bulk [#T] ([Id] int, [A]]B] int) with (KEEP_NULLS, CHECK_CONSTRAINTS, FIRE_TRIGGERS)
GO
set identity_insert [dbo].[T] on; insert into [dbo].[T] ([Id], [A]]B], [Any]) values (@ezado_1, null, cast(@ezado_2 as sql_variant)), (@ezado_3, default, cast(@ezado_4 as sql_variant)); set identity_insert [dbo].[T] off
