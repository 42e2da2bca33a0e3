// A function that returns `record` names no columns, and the server describes its result as one value of no known
// shape. So the call also selects, for its first record, the names of the fields and its binary form, which has their types.
import type { RawResultSet } from '@ezado/core/dialect'
import { parseRecord } from '../types/literals.js'
import { type Description, describe, type WireField } from '../wire/description.js'
import { packRow, textRows, type WireSet } from '../wire/rows.js'

const NO_FIELDS: Description = describe([])

export function recordsQuery(call: string): string {
  return `select r::text, case when pg_catalog.count(r) over (rows unbounded preceding) = 1 then pg_catalog.json_build_array(
      array(select pg_catalog.json_object_keys(pg_catalog.to_json(r))), pg_catalog.encode(pg_catalog.record_send(r), 'hex'))::text end
    from (select ${call} as r offset 0) records`
}

/** Spreads the rows of `recordsQuery` over columns. `known` describes the earlier rows of the same call. */
export function spreadRecords(set: WireSet, known: Description = NO_FIELDS): WireSet {
  const rows = textRows(set)
  const shape = rows.find(([text]) => text !== null)?.[1]
  const description = typeof shape === 'string' ? describe(fieldsOf(shape)) : known
  const runs = rows.map(([text]) => {
    const cells = typeof text === 'string' ? parseRecord(text) : []
    return packRow(description.map((_, at) => cells[at] ?? null))
  })
  return { description, runs, count: runs.length }
}

/** The spread row of a function that returns one record, as one value again. */
export function asOneRecord({ columns, rows }: RawResultSet): RawResultSet {
  return {
    columns: [{ name: '', type: { kind: 'record', name: 'record', fields: columns } }],
    rows: rows.map((row) => [columns.length === 0 ? null : row]),
  }
}

/** The binary form is a count, and then each field's type, length and bytes. */
function fieldsOf(shape: string): WireField[] {
  const [names, hex]: [string[], string] = JSON.parse(shape)
  const bytes = Buffer.from(hex, 'hex')
  let at = 4
  return names.map((name) => {
    const oid = bytes.readUInt32BE(at)
    at += 8 + Math.max(0, bytes.readInt32BE(at + 4))
    return { name: name === '?column?' ? '' : name, oid, modifier: -1 }
  })
}
