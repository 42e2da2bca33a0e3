import type { BulkColumn, SqlCommand } from '@ezado/core/dialect'
import { type ArrayBinds, bindDefinition, carrierFor, SHORT_BINDS, sizeOf } from '../calls/request.js'
import { quoteName } from '../syntax.js'
import { typeNotes } from '../types/notes.js'
import { type Carried, scalarOf } from '../types/scalars.js'

/** A call converts these types with PL/SQL, which an INSERT cannot use. This is the SQL that does the same. */
const IN_SQL: Readonly<Record<string, (bind: string) => string>> = {
  BOOLEAN: (bind) => `to_number(${bind})`,
  XMLTYPE: (bind) => `case when ${bind} is not null then sys.xmltype(${bind}) end`,
  JSON: (bind) => `json(${bind})`,
}

/** One INSERT for rows that all leave out the same columns. Each value travels as it does in a call. */
export function arrayInsert(
  table: string,
  columns: readonly BulkColumn[],
  rows: readonly (readonly unknown[])[],
): SqlCommand {
  const bulk: ArrayBinds = { definitions: {}, rows: rows.map(() => ({})) }
  const values = columns.map(({ type }, at) => {
    if (rows[0]?.[at] === undefined) return 'default'
    const bind = `b${at + 1}`
    const { carrier, encode, unpack } = scalarOf(type)
    let maxSize = 1
    for (const [index, sent] of bulk.rows.entries()) {
      const value = rows[index]?.[at]
      const carried: Carried | null = value === null ? null : encode(value)
      const size = sizeOf(carried)
      sent[bind] = size === 0 ? null : carried
      maxSize = Math.max(maxSize, size)
    }
    bulk.definitions[bind] = bindDefinition(carrierFor(carrier, maxSize, SHORT_BINDS), maxSize)
    return (IN_SQL[typeNotes(type).base ?? ''] ?? unpack)(`:${bind}`)
  })
  const names = columns.map(({ name }) => quoteName(name)).join(', ')
  return { kind: 'sql', text: `insert into ${table} (${names}) values (${values.join(', ')})`, parameters: [], bulk }
}
