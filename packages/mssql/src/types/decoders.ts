import { type SqlType, shortestFloat32 } from '@ezado/core/dialect'
import { codePageAt } from '../wire/collations.js'
import type { TypeInfo } from '../wire/metadata.js'
import { NO_LENGTH, TDS } from '../wire/type-ids.js'
import { codePage } from './code-pages.js'
import { readDecimal, readMoney } from './numbers.js'
import { readDate, readDateTime, readTime, readTimestamp, readZonedTimestamp } from './temporals.js'
import { sqlTypeOf } from './type-map.js'

type Decode = (bytes: Buffer, at: number, size: number) => unknown

/** How values of one column, or of one OUTPUT parameter, come from the server. */
export interface Decoder {
  readonly type: SqlType
  /**
   * What comes before a value's bytes: nothing, a length of 1, 2 or 4 bytes, the text pointer of the old large types,
   * or the chunks of a `max` type.
   */
  readonly framing: 'fixed' | 'byte' | 'short' | 'long' | 'pointer' | 'chunks'
  /** The size of a `fixed` value. */
  readonly size: number
  readonly decode: Decode
}

/** Maps each fixed-size type, which cannot be NULL, to the nullable type of the same size. */
const FIXED: ReadonlyMap<number, readonly [id: number, size: number]> = new Map([
  [TDS.INT1, [TDS.INTN, 1]],
  [TDS.INT2, [TDS.INTN, 2]],
  [TDS.INT4, [TDS.INTN, 4]],
  [TDS.INT8, [TDS.INTN, 8]],
  [TDS.BIT, [TDS.BITN, 1]],
  [TDS.FLOAT4, [TDS.FLOATN, 4]],
  [TDS.FLOAT8, [TDS.FLOATN, 8]],
  [TDS.MONEY4, [TDS.MONEYN, 4]],
  [TDS.MONEY, [TDS.MONEYN, 8]],
  [TDS.DATETIME4, [TDS.DATETIMEN, 4]],
  [TDS.DATETIME, [TDS.DATETIMEN, 8]],
])

const readUtf16: Decode = (bytes, at, size) => bytes.toString('utf16le', at, at + size)
/** A copy, so that a small value does not keep a whole packet alive. */
const readBytes: Decode = (bytes, at, size) => new Uint8Array(bytes.subarray(at, at + size))

/** Gives the same object, unless its type has a fixed size. */
export function nullableType(info: TypeInfo): TypeInfo {
  const [id, length] = FIXED.get(info.id) ?? []
  return id && length ? { ...info, id, length } : info
}

export function decoderFor(column: TypeInfo): Decoder {
  const nullable = nullableType(column)
  if (nullable !== column) return { ...decoderFor(nullable), framing: 'fixed', size: nullable.length }

  const { id, length, scale } = column
  const of = (base: string, framing: Decoder['framing'], decode: Decode): Decoder => ({
    type: sqlTypeOf({ ...column, base, length: length === NO_LENGTH ? -1 : length }) ?? { kind: 'binary', name: base },
    framing,
    size: 0,
    decode,
  })
  const counted = length === NO_LENGTH ? 'chunks' : 'short'
  switch (id) {
    case TDS.NULL:
      return of('int', 'fixed', () => null)
    case TDS.INTN:
      if (length === 8) return of('bigint', 'byte', (bytes, at) => String(bytes.readBigInt64LE(at)))
      if (length === 1) return of('tinyint', 'byte', (bytes, at) => bytes[at])
      return of(length === 2 ? 'smallint' : 'int', 'byte', (bytes, at, size) => bytes.readIntLE(at, size))
    case TDS.BITN:
      return of('bit', 'byte', (bytes, at) => bytes[at] !== 0)
    case TDS.FLOATN:
      return length === 4
        ? of('real', 'byte', (bytes, at) => bytes.readFloatLE(at))
        : of('float', 'byte', (bytes, at) => bytes.readDoubleLE(at))
    case TDS.MONEYN:
      return of(length === 4 ? 'smallmoney' : 'money', 'byte', readMoney)
    case TDS.DECIMALN:
    case TDS.NUMERICN:
      return of(id === TDS.DECIMALN ? 'decimal' : 'numeric', 'byte', (bytes, at, size) =>
        readDecimal(bytes, at, size, scale),
      )
    case TDS.DATETIMEN:
      return of(length === 4 ? 'smalldatetime' : 'datetime', 'byte', readDateTime)
    case TDS.DATEN:
      return of('date', 'byte', readDate)
    case TDS.TIMEN:
      return of('time', 'byte', (bytes, at, size) => readTime(bytes, at, size, scale))
    case TDS.DATETIME2N:
      return of('datetime2', 'byte', (bytes, at, size) => readTimestamp(bytes, at, size, scale))
    case TDS.DATETIMEOFFSETN:
      return of('datetimeoffset', 'byte', (bytes, at, size) => readZonedTimestamp(bytes, at, size, scale))
    case TDS.GUID:
      return of('uniqueidentifier', 'byte', readUuid)
    case TDS.CHAR:
    case TDS.VARCHAR:
    case TDS.TEXT: {
      const page = codePage(column.codePage)
      const decode: Decode = (bytes, at, size) => page.decode(bytes, at, at + size)
      return id === TDS.TEXT ? of('text', 'pointer', decode) : of(id === TDS.CHAR ? 'char' : 'varchar', counted, decode)
    }
    case TDS.NCHAR:
    case TDS.NVARCHAR:
      return of(id === TDS.NCHAR ? 'nchar' : 'nvarchar', counted, readUtf16)
    case TDS.NTEXT:
      return of('ntext', 'pointer', readUtf16)
    case TDS.XML:
      return of('xml', 'chunks', readUtf16)
    case TDS.BINARY:
    case TDS.VARBINARY:
      return of(id === TDS.BINARY ? 'binary' : 'varbinary', counted, readBytes)
    case TDS.IMAGE:
      return of('image', 'pointer', readBytes)
    case TDS.UDT:
      return of(column.clrType, 'chunks', readBytes)
    case TDS.VARIANT:
      return of('sql_variant', 'long', readVariant)
    default:
      throw new Error(`The server sent the unknown data type 0x${id.toString(16)}`)
  }
}

function readUuid(bytes: Buffer, at: number): string {
  const hex = (offset: number, size: number): string =>
    bytes
      .readUIntLE(at + offset, size)
      .toString(16)
      .padStart(size * 2, '0')
  const rest = bytes.toString('hex', at + 8, at + 16)
  return `${hex(0, 4)}-${hex(4, 2)}-${hex(6, 2)}-${rest.slice(0, 4)}-${rest.slice(4)}`
}

/** A sql_variant is its base type, that type's properties, and the value (MS-TDS 2.2.5.5.4). It comes out as text. */
function readVariant(bytes: Buffer, at: number, size: number): string {
  const id = bytes.readUInt8(at)
  const properties = bytes.readUInt8(at + 1)
  const start = at + 2 + properties
  const { decode, type } = decoderFor({
    id,
    length: at + size - start,
    precision: 38,
    scale: properties > 0 ? bytes.readUInt8(start - 1) : 0,
    codePage: id === TDS.CHAR || id === TDS.VARCHAR ? codePageAt(bytes, at + 2) : 0,
    clrType: '',
  })
  const value = decode(bytes, start, at + size - start)
  if (value instanceof Uint8Array) return `0x${Buffer.from(value).toString('hex').toUpperCase()}`
  if (type.kind === 'float' && type.bits === 32) return String(shortestFloat32(value as number))
  return String(typeof value === 'boolean' ? Number(value) : value)
}
