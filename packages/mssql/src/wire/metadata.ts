import { codePageAt } from './collations.js'
import type { Fields } from './token-stream.js'
import { TDS } from './type-ids.js'

/** An error, or a PRINT, as the server sent it. */
export interface ServerMessage {
  readonly number: number
  readonly severity: number
  readonly state: number
  readonly message: string
  readonly procedure: string
  readonly line: number
}

/** The type of a column or an OUTPUT parameter, as the server sent it. */
export interface ColumnInfo {
  readonly name: string
  readonly id: number
  readonly length: number
  readonly precision: number
  readonly scale: number
  readonly codePage: number
  readonly clrType: string
  /** Unset unless the server says that it cannot be NULL. */
  readonly nullable?: false
}

const NULLABLE_OR_UNKNOWN = 0x8001
const COLLATION_SIZE = 5
const NAME_THEIR_TABLE: ReadonlySet<number> = new Set([TDS.TEXT, TDS.NTEXT, TDS.IMAGE])

/** ERROR or INFO (MS-TDS 2.2.7.10). */
export function readMessage(fields: Fields): ServerMessage {
  fields.number(2)
  const [number, state, severity, message] = [fields.number(4), fields.number(1), fields.number(1), fields.text(2)]
  // The server's name.
  fields.text(1)
  return { number, severity, state, message, procedure: fields.text(1), line: fields.number(4) }
}

/** One column of COLMETADATA (MS-TDS 2.2.7.4). */
export function readColumn(fields: Fields): ColumnInfo {
  const type = readType(fields)
  if (NAME_THEIR_TABLE.has(type.id)) for (let parts = fields.number(1); parts > 0; parts--) fields.text(2)
  return { ...type, name: fields.text(1) }
}

/** RETURNVALUE (MS-TDS 2.2.7.19), as far as its value. The name stands between an ordinal and a status. */
export function readOutputParameter(fields: Fields): ColumnInfo {
  fields.number(2)
  const name = fields.text(1)
  fields.number(1)
  return { ...readType(fields), name }
}

/** A user type, flags, and TYPE_INFO. */
function readType(fields: Fields): Omit<ColumnInfo, 'name'> {
  fields.number(4)
  const nullable = fields.number(2) & NULLABLE_OR_UNKNOWN ? undefined : false
  const id = fields.number(1)
  return { id, nullable, length: 0, precision: 0, scale: 0, codePage: 0, clrType: '', ...readProperties(id, fields) }
}

function readProperties(id: number, fields: Fields): Partial<ColumnInfo> | undefined {
  switch (id) {
    case TDS.INTN:
    case TDS.BITN:
    case TDS.FLOATN:
    case TDS.MONEYN:
    case TDS.DATETIMEN:
    case TDS.GUID:
      return { length: fields.number(1) }
    case TDS.DECIMALN:
    case TDS.NUMERICN:
      return { length: fields.number(1), precision: fields.number(1), scale: fields.number(1) }
    case TDS.TIMEN:
    case TDS.DATETIME2N:
    case TDS.DATETIMEOFFSETN:
      return { scale: fields.number(1) }
    case TDS.CHAR:
    case TDS.VARCHAR:
    case TDS.NCHAR:
    case TDS.NVARCHAR:
      return { length: fields.number(2), codePage: codePageAt(fields.bytes(COLLATION_SIZE), 0) }
    case TDS.TEXT:
    case TDS.NTEXT:
      return { length: fields.number(4), codePage: codePageAt(fields.bytes(COLLATION_SIZE), 0) }
    case TDS.BINARY:
    case TDS.VARBINARY:
      return { length: fields.number(2) }
    case TDS.IMAGE:
    case TDS.VARIANT:
      return { length: fields.number(4) }
    case TDS.XML:
      if (fields.number(1) === 1) readTypeName(fields, 2)
      return undefined
    case TDS.UDT: {
      const properties = { length: fields.number(2), clrType: readTypeName(fields, 1) }
      // The assembly's name for it.
      fields.text(2)
      return properties
    }
    default:
      // A type of a fixed size has none, and `decoderFor` refuses one that is unknown.
      return undefined
  }
}

/** The name of a CLR type or an XML schema collection, which follows its database and its schema. */
function readTypeName(fields: Fields, countSize: 1 | 2): string {
  fields.text(1)
  fields.text(1)
  return fields.text(countSize)
}
