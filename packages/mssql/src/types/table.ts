import { type ArrayType, quoteName, type RecordType, type SqlType } from '@ezado/core/dialect'
import { SYNTAX } from '../syntax.js'
import { TDS } from '../wire/type-ids.js'
import { Writer } from '../wire/writer.js'
import { type Encoder, encoderFor } from './encoders.js'
import { typeNotes } from './type-map.js'

const NULLABLE = 0x0001
/** fDefault: the server fills the column in, and rows have no cell for it. */
const SERVER_FILLS = 0x0200
const ROW = 0x01
const END = 0x00

export type TableRows = readonly (readonly unknown[])[]

/** A table-valued parameter (MS-TDS 2.2.5.5.5). The server refuses a NULL table, so NULL is sent as a table with no rows. */
export function tableEncoder(type: ArrayType, cellEncoder: (type: SqlType) => Encoder = encoderFor): Encoder {
  const { schema = '', name = '' } = typeNotes(type)
  const columns = (type.element as RecordType).fields.map((field, position) => ({
    field,
    position,
    encoder: cellEncoder(field.type),
  }))
  const typeInfo = new Writer()
  typeInfo.uint8(TDS.TABLE)
  for (const part of ['', schema, name]) typeInfo.name(part)
  return {
    declaration: `${quoteName(SYNTAX, schema, name)} readonly`,
    typeInfo: typeInfo.written,
    write(out, value) {
      const rows = (value ?? []) as TableRows
      const [first] = rows
      const sent = columns.filter(
        ({ field, position }) => !field.generated && (!first || first[position] !== undefined),
      )
      out.uint(columns.length, 2)
      for (const column of columns) {
        out.uint(0, 4)
        out.uint(sent.includes(column) ? NULLABLE : NULLABLE | SERVER_FILLS, 2)
        out.bytes(column.encoder.typeInfo)
        out.name('')
      }
      out.uint8(END)
      for (const row of rows) {
        out.uint8(ROW)
        for (const { encoder, position } of sent) encoder.write(out, row[position])
      }
      out.uint8(END)
    },
  }
}

/** The server gives a column its default in every row or in none. Finds a row that omits what other rows have. */
export function findStrayDefault(type: ArrayType, rows: TableRows): { row: number; column: number } | undefined {
  for (const [column, field] of (type.element as RecordType).fields.entries()) {
    if (!field.hasDefault) continue
    const row = rows.findIndex((cells) => cells[column] === undefined)
    if (row >= 0 && rows.some((cells) => cells[column] !== undefined)) return { row, column }
  }
  return undefined
}
