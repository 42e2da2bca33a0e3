import type { BulkBatch, BulkColumn, BulkTable, BulkTarget, SqlCommand, SqlParameter } from '../model/dialect.js'
import type { SqlType } from '../model/sql-type.js'
import type { Syntax } from '../model/syntax.js'
import { quoteName } from '../names/quote-name.js'

/** SQL Server's limit for one VALUES list, and a size at which no engine is slow to parse one. */
const MOST_ROWS = 1000

export interface InsertForm<Column extends BulkColumn> {
  readonly syntax: Syntax
  /** The table's name, quoted. */
  readonly table: string
  /** What stands between the list of columns and VALUES. */
  readonly clause?: string
  /** The SQL for a value that is not NULL. `bind` adds a parameter and gives its placeholder. Default: that alone. */
  cell?(column: Column, value: unknown, bind: (type: SqlType, value: unknown) => string): string
}

/** A batch as `INSERT ... VALUES` statements of many rows each. Every value is bound. */
export function insertStatements<Column extends BulkColumn>(
  { columns, rows }: BulkBatch<Column>,
  { syntax, table, clause, cell = ({ type }, value, bind) => bind(type, value) }: InsertForm<Column>,
): SqlCommand[] {
  const names = columns.map(({ name }) => quoteName(syntax, name)).join(', ')
  const start = `insert into ${table} (${names}) ${clause ? `${clause} ` : ''}values `
  const most = Math.max(1, Math.min(MOST_ROWS, Math.floor(syntax.maxParameters / columns.length)))
  const commands: SqlCommand[] = []
  for (let from = 0; from < rows.length; from += most) {
    const parameters: SqlParameter[] = []
    const bind = (type: SqlType, value: unknown): string => {
      const placeholder = syntax.placeholder(parameters.length + 1)
      parameters.push({ placeholder, type, value })
      return placeholder
    }
    const write = (value: unknown, at: number): string =>
      value === undefined ? 'default' : value === null ? 'null' : cell(columns[at] as Column, value, bind)
    const lists = rows.slice(from, from + most).map((row) => `(${row.map(write).join(', ')})`)
    commands.push({ kind: 'sql', text: start + lists.join(', '), parameters })
  }
  return commands
}

/** For a dialect with no `bulkTable`. An empty result gives each column's kind, and `columnsQuery` gives its limits. */
export async function standardTable(
  syntax: Syntax,
  { schema, name, query }: BulkTarget,
): Promise<BulkTable | undefined> {
  const listed = (await query(syntax.columnsQuery, { schema, table: name })).rows
  if (listed.length === 0) return undefined
  const table = quoteName(syntax, schema, name)
  const names = listed.map(([column]) => String(column))
  const list = names.map((column) => quoteName(syntax, column)).join(', ')
  const { columns } = await query(`select ${list} from ${table} where 1 = 0`)
  return {
    columns: columns.map(({ type }, at) => ({
      name: names[at] as string,
      type: withLimits(type, String(listed[at]?.[1])),
      // The server decides, since an engine may fill in a NULL, as MariaDB does for AUTO_INCREMENT.
      hasDefault: true,
    })),
    commands: (batch) => insertStatements(batch, { syntax, table }),
  }
}

/** `name` is the type as the engine writes it, such as `decimal(5,2)`. */
function withLimits(type: SqlType, name: string): SqlType {
  const [, first, second = '0'] = /\((\d+)(?:, ?(\d+))?\)/.exec(name) ?? []
  const size = first === undefined ? undefined : Number(first)
  switch (type.kind) {
    // A result may not say whether a number has a sign, so the server checks its range.
    case 'integer':
      return { kind: 'integer', name, min: Number.MIN_SAFE_INTEGER, max: Number.MAX_SAFE_INTEGER }
    case 'bigint':
      return { kind: 'decimal', name, scale: 0 }
    case 'decimal':
      return size === undefined
        ? { kind: 'decimal', name }
        : { kind: 'decimal', name, precision: size, scale: Number(second) }
    case 'text':
    case 'binary':
      return { kind: type.kind, name, length: size }
    case 'time':
    case 'timestamp':
    case 'timestamptz':
      return { ...type, name, precision: size ?? type.precision }
    default:
      return type
  }
}
