import type { Syntax } from '@ezado/core/dialect'

/** Quotes a string literal so that it means the same with `standard_conforming_strings` on or off. */
export function quoteText(text: string): string {
  return `E'${text.replace(/['\\]/g, '$&$&')}'`
}

const RELATIONS = `pg_catalog.pg_class c join pg_catalog.pg_namespace n on n.oid = c.relnamespace`
const IN_SCHEMA = `n.nspname = @schema and c.relkind in ('r', 'p', 'f', 'v', 'm')`

export const SYNTAX: Syntax = {
  nameQuotes: [['"', '"']],
  nestedComments: true,
  backslashEscapes: 'prefixed',
  dollarQuotes: true,
  conditionals: 'then-end-if',
  raise: ['RAISE'],
  placeholder: (position) => `$${position}`,
  maxParameters: 65_535,
  emptyList: { in: `= any('{}')`, notIn: `<> all('{}')` },
  tablesQuery: `
    select c.relname as name, case when c.relkind in ('v', 'm') then 'view' else 'table' end as kind
    from ${RELATIONS} where ${IN_SCHEMA} order by c.relname`,
  columnsQuery: `
    select a.attname as name, pg_catalog.format_type(a.atttypid, a.atttypmod) as type, (not a.attnotnull)::int as nullable
    from ${RELATIONS} join pg_catalog.pg_attribute a on a.attrelid = c.oid
    where ${IN_SCHEMA} and c.relname = @table and a.attnum > 0 and not a.attisdropped order by a.attnum`,
}
