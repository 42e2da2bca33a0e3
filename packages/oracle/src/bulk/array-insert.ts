import type { BulkColumn, SqlCommand } from '@ezado/core/dialect'
import { type ArrayBinds, SHORT_BINDS, TYPES } from '../calls/request.js'
import { quoteName } from '../syntax.js'
import { typeNotes } from '../types/notes.js'
import { type Carried, type Carrier, scalarOf } from '../types/scalars.js'

/** The SQL for the types that a call unpacks with PL/SQL. */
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
      const size = carried === null ? 0 : typeof carried === 'number' ? 1 : Buffer.byteLength(carried)
      sent[bind] = size === 0 ? null : carried
      maxSize = Math.max(maxSize, size)
    }
    const form = formOf(carrier, maxSize)
    bulk.definitions[bind] = { type: TYPES[form], ...((form === 'text' || form === 'raw') && { maxSize }) }
    return (IN_SQL[typeNotes(type).base ?? ''] ?? unpack)(`:${bind}`)
  })
  const names = columns.map(({ name }) => quoteName(name)).join(', ')
  return { kind: 'sql', text: `insert into ${table} (${names}) values (${values.join(', ')})`, parameters: [], bulk }
}

/** Each LOB takes round trips to make, so a column whose values are all short goes as strings. */
function formOf(carrier: Carrier, bytes: number): Carrier {
  if (carrier === 'clob' && bytes <= SHORT_BINDS.text) return 'text'
  return carrier === 'blob' && bytes <= SHORT_BINDS.raw ? 'raw' : carrier
}
