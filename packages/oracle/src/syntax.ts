import { UsageError } from '@ezado/core'
import type { Syntax } from '@ezado/core/dialect'

const NOTHING = '(select null from sys.dual where 1 = 0)'

/** The schemas that Oracle installs with code in them. SYSTEM is not one: people keep their own objects there. */
export const ORACLE_SCHEMAS =
  /^(?:(?:AUD|CTX|DV|LBAC|MD|OJVM|OLAP|ORD|WM)?SYS|APEX_\d+|DBSNMP|DVF|GSMADMIN_INTERNAL|XDB)$/

/** The only context namespace that a client can write to. Any other needs a package that the DBA has created. */
export const CONTEXT_NAMESPACE = 'CLIENTCONTEXT'

export const SYNTAX: Syntax = {
  nameQuotes: [['"', '"']],
  alternativeQuotes: true,
  conditionals: 'then-end-if',
  raise: ['RAISE', 'RAISE_APPLICATION_ERROR'],
  // The user's own name could be a reserved word, which Oracle refuses as a bind name.
  placeholder: (position) => `:b${position}`,
  maxParameters: 65_535,
  emptyList: { in: `in ${NOTHING}`, notIn: `not in ${NOTHING}` },
  tablesQuery: `
    select object_name as name, lower(object_type) as kind from sys.all_objects
    where owner = @schema and object_type in ('TABLE', 'VIEW') and object_name not like 'BIN$%'
    order by object_name`,
  columnsQuery: `
    select column_name as name,
      case
        when char_used = 'C' and data_type not like 'N%' then data_type || '(' || char_length || ' CHAR)'
        when char_used is not null then data_type || '(' || char_length || ')'
        when data_type = 'RAW' then data_type || '(' || data_length || ')'
        when data_type = 'NUMBER' and data_scale is not null
          then data_type || '(' || nvl(data_precision, 38) || ',' || data_scale || ')'
        else data_type
      end as type,
      cast(case nullable when 'Y' then 1 else 0 end as number(1)) as nullable
    from sys.all_tab_columns where owner = @schema and table_name = @table order by column_id`,
}

/** Joins the parts of a name, each in quotes. Oracle has no way to write a quote inside one. */
export function quoteName(...parts: readonly string[]): string {
  if (parts.some((part) => part === '' || part.includes('"') || part.includes('\0'))) {
    throw new UsageError(`${JSON.stringify(parts.join('.'))} is not a name that Oracle allows`)
  }
  return parts.map((part) => `"${part}"`).join('.')
}
