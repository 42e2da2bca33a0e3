// A bulk load (MS-TDS 2.2.6.1) is an INSERT BULK statement, and then one message with the columns and the rows. Like
// SqlClient, we send each value in its column's own type, so the server converts nothing.

import { type BulkBatch, quoteName, type SqlCommand, type TextType } from '@ezado/core/dialect'
import { SYNTAX } from '../syntax.js'
import { codePage } from '../types/code-pages.js'
import { type Encoder, encoderFor, LONG_BINARY, SHORT_BINARY, short } from '../types/encoders.js'
import { writeSmallMoney } from '../types/numbers.js'
import { writeSmallDateTime } from '../types/temporals.js'
import { typeNotes } from '../types/type-map.js'
import { NO_LENGTH, SIZED_TYPES, TDS } from '../wire/type-ids.js'
import { Writer } from '../wire/writer.js'
import type { Column } from './columns.js'

const COLUMNS = 0x81
const ROW = 0xd1
/** A DONE token with no status and no count. SqlClient writes that count in four bytes. */
const DONE = Uint8Array.of(0xfd, 0, 0, 0, 0, 0, 0, 0, 0)
const FLAGS = { NULLABLE: 0x01, WRITABLE: 0x08, IDENTITY: 0x10 } as const

/** `undefined` if a column has a type that only INSERT can carry. */
export function loadCommand(
  table: string,
  options: string,
  { columns, rows }: BulkBatch<Column>,
): SqlCommand | undefined {
  const encoders = columns.map(cellEncoder)
  if (!encoders.every((encoder) => encoder !== undefined)) return undefined
  const out = new Writer(rows.length * columns.length * 16)
  out.uint8(COLUMNS)
  out.uint(columns.length, 2)
  const declarations = columns.map(({ name, nullable, identity }, at) => {
    const { typeInfo, declaration } = encoders[at] as Encoder
    out.uint(0, 4)
    out.uint((identity ? FLAGS.IDENTITY : FLAGS.WRITABLE) | (nullable === false ? 0 : FLAGS.NULLABLE), 2)
    out.bytes(typeInfo)
    out.name(name)
    return `${quoteName(SYNTAX, name)} ${declaration}`
  })
  for (const row of rows) {
    out.uint8(ROW)
    for (let at = 0; at < encoders.length; at++) (encoders[at] as Encoder).write(out, row[at])
  }
  out.bytes(DONE)
  const text = `insert bulk ${table} (${declarations.join(', ')}) with (${options})`
  return { kind: 'sql', text, parameters: [], bulk: out.written }
}

/** An argument's encoder, but with the column's exact type. `undefined` if only INSERT can carry that type. */
function cellEncoder(column: Column): Encoder | undefined {
  const { type } = column
  const { base = '' } = typeNotes(type)
  const usual = encoderFor(type)
  switch (type.kind) {
    case 'text':
      return textEncoder(column, type, base)
    case 'binary':
      return SIZED_TYPES.has(base)
        ? { ...usual, declaration: type.name, typeInfo: sized(base, type.length) }
        : undefined
    case 'xml':
    case 'json':
    case 'other':
      return undefined
  }
  if (base === 'smallmoney') return short(base, [TDS.MONEYN, 4], writeSmallMoney)
  if (base === 'smalldatetime') return short(base, [TDS.DATETIMEN, 4], writeSmallDateTime)
  if (usual.typeInfo[0] !== TDS.DECIMALN) return usual
  return { ...usual, typeInfo: Uint8Array.of(TDS.NUMERICN, ...usual.typeInfo.subarray(1)) }
}

function textEncoder({ collation }: Column, type: TextType, base: string): Encoder | undefined {
  // T-SQL cannot quote a collation's name, so only a name that is a plain word goes into the statement.
  if (!SIZED_TYPES.has(base) || !collation || !/^\w+$/.test(collation.name)) return undefined
  const page = typeNotes(type).codePage
  const bytes = type.length === undefined ? undefined : type.length * (page === undefined ? 2 : 1)
  const declaration = `${type.name} COLLATE ${collation.name}`
  const typeInfo = Uint8Array.of(...sized(base, bytes), ...collation.bytes)
  if (page === undefined) return { declaration, typeInfo, write: encoderFor(type).write }
  const { encode } = codePage(page)
  const { write } = bytes === undefined ? LONG_BINARY : SHORT_BINARY
  return {
    declaration,
    typeInfo,
    write(out, text) {
      if (text === null) write(out, text)
      else if (bytes === undefined || !out.countedAscii(text as string)) write(out, encode(text as string))
    },
  }
}

function sized(base: string, bytes = NO_LENGTH): Uint8Array {
  return Uint8Array.of(SIZED_TYPES.get(base) as number, bytes & 0xff, bytes >> 8)
}
