import type { Syntax } from '@ezado/core/dialect'

/** An empty list. Its type is text, since the server refuses to compare an int with a date or a uniqueidentifier. */
const NO_VALUES = '(select cast(null as nvarchar(1)) where 1 = 0)'

/** An RPC holds 2,100 parameters, and sp_executesql takes two for itself. */
export const MOST_VARIABLES = 2098

export const SYNTAX: Syntax = {
  nameQuotes: [
    ['[', ']'],
    ['"', '"'],
  ],
  nestedComments: true,
  atVariables: true,
  conditionals: 'begin-end',
  raise: ['THROW', 'RAISERROR'],
  placeholder: (position, name) => (name === undefined ? `@ezado_${position}` : `@${name.replace(/^@/, '')}`),
  maxParameters: MOST_VARIABLES,
  emptyList: { in: `in ${NO_VALUES}`, notIn: `not in ${NO_VALUES}` },
  tablesQuery: `
    select ${unicode('TABLE_NAME')} as name, case TABLE_TYPE when 'VIEW' then 'view' else 'table' end as kind
    from INFORMATION_SCHEMA.TABLES where TABLE_SCHEMA = @schema order by TABLE_NAME`,
  columnsQuery: `
    select ${unicode('COLUMN_NAME')} as name,
      concat(DATA_TYPE, case
        when DATA_TYPE in ('char', 'varchar', 'nchar', 'nvarchar', 'binary', 'varbinary')
          then concat('(', replace(cast(CHARACTER_MAXIMUM_LENGTH as varchar(10)), '-1', 'max'), ')')
        when DATA_TYPE in ('decimal', 'numeric') then concat('(', NUMERIC_PRECISION, ', ', NUMERIC_SCALE, ')')
        when DATA_TYPE in ('time', 'datetime2', 'datetimeoffset') then concat('(', DATETIME_PRECISION, ')')
      end) as type,
      case IS_NULLABLE when 'YES' then 1 else 0 end as nullable
    from INFORMATION_SCHEMA.COLUMNS where TABLE_SCHEMA = @schema and TABLE_NAME = @table order by ORDINAL_POSITION`,
}

/** Casts a `sysname` to nvarchar, since not every server sends it as Unicode. */
export function unicode(name: string): string {
  return `cast(${name} as nvarchar(128))`
}
