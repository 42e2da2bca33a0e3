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

/** TYPE_INFO, as the server sent it. */
export interface TypeInfo {
  readonly id: number
  readonly length: number
  readonly precision: number
  readonly scale: number
  readonly codePage: number
  readonly clrType: string
}

/** A column or an OUTPUT parameter. */
export interface ColumnInfo extends TypeInfo {
  readonly name: string
  /** Set if it is encrypted. Its own type is then varbinary. */
  readonly encryption?: Encryption
  /** Unset unless the server says that it cannot be NULL. */
  readonly nullable?: false
}

/** CryptoMetaData (MS-TDS 2.2.7.4). */
interface Encryption {
  /** The position of a column's key in the key table. */
  readonly key: number
  /** The type of the plain values. */
  readonly type: TypeInfo
  readonly algorithm: number
  readonly formVersion: number
}

/** A column key, as one master key has wrapped it. */
export interface WrappedKey {
  readonly encryptedKey: Buffer
  /** The name of the master key's store. */
  readonly provider: string
  readonly path: string
  readonly algorithm: string
}

/** The column keys of a result set, each with its wrapped values. */
export type KeyTable = readonly (readonly WrappedKey[])[]

const NULLABLE_OR_UNKNOWN = 0x8001
const ENCRYPTED = 0x0800
/** An algorithm with this number is followed by its name. */
const CUSTOM_ALGORITHM = 0
/** A key's database, number, version and metadata version. */
const KEY_ID_SIZE = 20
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
export function readColumn(fields: Fields, mayBeEncrypted: boolean): ColumnInfo {
  const { flags, type } = readType(fields)
  if (NAME_THEIR_TABLE.has(type.id)) for (let parts = fields.number(1); parts > 0; parts--) fields.text(2)
  const encryption = mayBeEncrypted && flags & ENCRYPTED ? readEncryption(fields, fields.number(2)) : undefined
  return { ...type, encryption, name: fields.text(1) }
}

/** RETURNVALUE (MS-TDS 2.2.7.19), as far as its value. The name stands between an ordinal and a status. */
export function readOutputParameter(fields: Fields, mayBeEncrypted: boolean): ColumnInfo {
  fields.number(2)
  const name = fields.text(1)
  fields.number(1)
  const { flags, type } = readType(fields)
  return { ...type, name, encryption: mayBeEncrypted && flags & ENCRYPTED ? readEncryption(fields, -1) : undefined }
}

/** One entry of the key table that starts COLMETADATA. */
export function readColumnKey(fields: Fields): WrappedKey[] {
  fields.bytes(KEY_ID_SIZE)
  return Array.from({ length: fields.number(1) }, () => ({
    encryptedKey: Buffer.from(fields.bytes(fields.number(2))),
    provider: fields.text(1),
    path: fields.text(2),
    algorithm: fields.text(1),
  }))
}

function readEncryption(fields: Fields, key: number): Encryption {
  // The user type.
  fields.number(4)
  const type = readTypeInfo(fields)
  const algorithm = fields.number(1)
  if (algorithm === CUSTOM_ALGORITHM) fields.text(1)
  // Deterministic and randomized cells are decrypted alike.
  fields.number(1)
  return { key, type, algorithm, formVersion: fields.number(1) }
}

/** A user type, flags, and TYPE_INFO. */
function readType(fields: Fields): { flags: number; type: Omit<ColumnInfo, 'name'> } {
  fields.number(4)
  const flags = fields.number(2)
  return { flags, type: { ...readTypeInfo(fields), nullable: flags & NULLABLE_OR_UNKNOWN ? undefined : false } }
}

function readTypeInfo(fields: Fields): TypeInfo {
  const id = fields.number(1)
  return { id, length: 0, precision: 0, scale: 0, codePage: 0, clrType: '', ...readProperties(id, fields) }
}

function readProperties(id: number, fields: Fields): Partial<TypeInfo> | undefined {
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
      // A type of a fixed size has no properties. An unknown type also ends up here, and `decoderFor` refuses it.
      return undefined
  }
}

/** The name of a CLR type or an XML schema collection, which follows its database and its schema. */
function readTypeName(fields: Fields, countSize: 1 | 2): string {
  fields.text(1)
  fields.text(1)
  return fields.text(countSize)
}
