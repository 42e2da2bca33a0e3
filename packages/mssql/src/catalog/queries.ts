// Each query reads one or two sys views, and `introspect.ts` joins the rows. The server hides the types that a login
// may not see, so an inner join in SQL would silently drop the parameters that have them.

import { unicode } from '../syntax.js'
import type { Leftovers } from './effects.js'

export type Read = <Row>(text: string) => Promise<Row[]>

/** A column or a parameter's type. `maxLength` is in bytes, and -1 for `max`. */
export interface TypedRow {
  readonly objectId: number
  readonly name: string | null
  readonly systemTypeId: number
  readonly userTypeId: number | null
  readonly maxLength: number
  readonly precision: number
  readonly scale: number
  /** Set if it is encrypted. */
  readonly encryptionType?: number | null
}

const encryptionType = (marksEncryption: boolean): string => (marksEncryption ? ', encryption_type' : '')

export interface SchemaRow {
  readonly schemaId: number
  readonly name: string
  readonly userName: string
  readonly version: string
  /** The code page of the database's collation, which every text parameter uses. */
  readonly codePage: number | null
  readonly validatorsId: number | null
  readonly describerId: number | null
}

export const SCHEMAS = `
  select schema_id, ${unicode('name')} as name, ${unicode('user_name()')} as user_name, @@version as version,
    cast(collationproperty(cast(databasepropertyex(db_name(), 'Collation') as nvarchar(128)), 'CodePage') as int) as code_page,
    object_id('dbo.EZ_ADO_VALIDATORS') as validators_id,
    object_id('sys.dm_exec_describe_first_result_set_for_object') as describer_id
  from sys.schemas`

/** The id of a synonym's target, if that is in this database. Another database's id would name the wrong object. */
const SYNONYM_TARGET = `
  case when parsename(base_object_name, 4) is null and coalesce(parsename(base_object_name, 3), db_name()) = db_name()
    then object_id(base_object_name) end`

export interface SynonymRow {
  readonly name: string
  readonly baseObjectName: string
  readonly targetId: number | null
  readonly baseType: string | null
}

const synonyms = (typed: string): string => `
  select name, base_object_name, ${SYNONYM_TARGET} as target_id,
    cast(objectpropertyex(${typed}, 'BaseType') as nvarchar(2)) as base_type
  from sys.synonyms where schema_id = @schema_id`

export const SYNONYMS = synonyms('object_id')
/** Like `SYNONYMS`, but it opens no other database, so a target in another has no `base_type`. */
export const SYNONYMS_FROM_HERE = synonyms(SYNONYM_TARGET)

/** The schema's procedures and functions, and those that its synonyms name. */
export const REACHED = `
  o.type in ('P', 'PC', 'FN', 'FS', 'IF', 'TF', 'FT') and o.is_ms_shipped = 0
  and (o.schema_id = @schema_id or o.object_id in (select ${SYNONYM_TARGET} from sys.synonyms where schema_id = @schema_id))`

export interface RoutineRow {
  readonly objectId: number
  readonly schemaId: number
  readonly name: string
  readonly type: string
  readonly definition: string | null
  readonly reach?: Leftovers
  /** The server installed it, though its catalog does not say so. */
  readonly isSystem?: boolean
}

export const ROUTINE_COLUMNS: string = `o.object_id, o.schema_id, ${unicode('o.name')} as name, rtrim(o.type) as type`

export const ROUTINES = `
  select ${ROUTINE_COLUMNS}, m.definition
  from sys.objects o left join sys.sql_modules m on m.object_id = o.object_id
  where ${REACHED}
  order by o.name`

/** The routine `@name`, or the one that a synonym of that name stands for. */
export const ONE_ROUTINE: string = `
  select ${ROUTINE_COLUMNS}, object_definition(o.object_id) as definition
  from sys.objects o
  where o.type in ('P', 'PC', 'FN', 'FS', 'IF', 'TF', 'FT')
    and o.object_id = coalesce((select ${SYNONYM_TARGET} from sys.synonyms where object_id = object_id(@name)), object_id(@name))`

const ALL_ROUTINES = `select o.object_id from sys.objects o where ${REACHED}`
const ALL_TABLES = `
    select type_table_object_id from sys.table_types
    union all
    select o.object_id from sys.objects o where o.type in ('IF', 'TF', 'FT') and ${REACHED}`
/** The table types that the routine `@object_id` takes, and its own result. */
export const TABLES_OF_ONE = `
    select type_table_object_id from sys.table_types
    where user_type_id in (select user_type_id from sys.all_parameters where object_id = @object_id)
    union all
    select @object_id`

export interface ParameterRow extends TypedRow {
  /** 0 is a scalar function's result. */
  readonly parameterId: number
  readonly isOutput: boolean
  readonly isCursorRef: boolean
  /** Only ever set for a CLR routine. */
  readonly hasDefaultValue: boolean
}

export const parameters = (marksEncryption: boolean, routines: string = ALL_ROUTINES): string => `
  select object_id, parameter_id, ${unicode('name')} as name, system_type_id, user_type_id, max_length, precision, scale,
    is_output, is_cursor_ref, has_default_value${encryptionType(marksEncryption)}
  from sys.all_parameters
  where object_id in (${routines})
  order by object_id, parameter_id`

export interface TypeRow {
  readonly userTypeId: number
  readonly schemaId: number
  readonly name: string
  readonly isUserDefined: boolean
  readonly isAssemblyType: boolean
  readonly typeTableObjectId: number | null
}

export const TYPES = `
  select t.user_type_id, t.schema_id, ${unicode('t.name')} as name, t.is_user_defined, t.is_assembly_type,
    tt.type_table_object_id
  from sys.types t left join sys.table_types tt on tt.user_type_id = t.user_type_id`

export interface ColumnRow extends TypedRow {
  readonly columnId: number
  readonly codePage: number | null
  readonly isNullable: boolean
  readonly isIdentity?: boolean
  readonly isComputed?: boolean
  readonly defaultObjectId?: number
}

/** The columns of table types and of table-valued functions. */
export const columns = (marksEncryption: boolean, tables: string = ALL_TABLES): string => `
  select object_id, column_id, ${unicode('name')} as name, system_type_id, user_type_id, max_length, precision, scale,
    cast(collationproperty(collation_name, 'CodePage') as int) as code_page,
    is_nullable, is_identity, is_computed, default_object_id${encryptionType(marksEncryption)}
  from sys.columns
  where object_id in (${tables})
  order by object_id, column_id`

/** One column of a procedure's first result, or an error if the server cannot describe that result. */
export interface FirstResultRow extends ColumnRow {
  readonly errorNumber: number | null
  readonly errorTypeDesc: string | null
  readonly errorMessage: string | null
}

export const FIRST_RESULTS = `
  select o.object_id, r.column_ordinal as column_id, r.name, r.system_type_id, r.user_type_id, r.max_length,
    r.precision, r.scale, cast(collationproperty(r.collation_name, 'CodePage') as int) as code_page, r.is_nullable,
    r.error_number, r.error_type_desc, r.error_message
  from sys.objects o cross apply sys.dm_exec_describe_first_result_set_for_object(o.object_id, 0) r
  where o.type = 'P' and ${REACHED} and (r.error_number is not null or r.is_hidden = 0)
  order by o.object_id, r.column_ordinal`

export interface DescriptionRow {
  /** 1 is an object or a column, 2 a parameter, and 8 a column of a table type. */
  readonly class: number
  readonly majorId: number
  readonly minorId: number
  readonly text: string | null
  /** 1 if the row is not a description, but marks a routine of Microsoft's tools, such as `sp_creatediagram`. */
  readonly marksTool: number
}

export const DESCRIPTIONS = `
  select class, major_id, minor_id, cast(value as nvarchar(max)) as text,
    case name when 'MS_Description' then 0 else 1 end as marks_tool
  from sys.extended_properties
  where name in ('MS_Description', 'microsoft_database_tools_support')
    and (class = 8 or class in (1, 2) and major_id in (select o.object_id from sys.objects o where ${REACHED}))`

export const VALIDATORS = 'select * from dbo.EZ_ADO_VALIDATORS'
