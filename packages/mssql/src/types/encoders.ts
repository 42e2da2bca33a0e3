import type { SqlType, Variant } from '@ezado/core/dialect'
import { MOST_BYTES, NO_LENGTH, TDS } from '../wire/type-ids.js'
import { Writer } from '../wire/writer.js'
import { writeDecimal, writeMoney } from './numbers.js'
import { writeDate, writeDateTime, writeTime, writeTimestamp } from './temporals.js'
import { typeNotes } from './type-map.js'

/** How values of one type go to the server. */
export interface Encoder {
  /** The type in T-SQL, for `sp_executesql`. */
  readonly declaration: string
  /** TYPE_INFO. */
  readonly typeInfo: Uint8Array
  /** It writes an encrypted cell in place of the value. */
  readonly encrypted?: true
  /** Writes a value that core has validated, or NULL, with its length. */
  write(out: Writer, value: unknown): void
}

/** A collation of zeros leaves the choice to the server, which needs none to read UTF-16. */
const RAW_COLLATION = [0, 0, 0, 0, 0] as const
const MOST_VARIANT_BYTES = [0x49, 0x1f, 0, 0] as const
/** nvarchar(4000) in Latin1_General_CI_AS: a value inside a sql_variant has to name a collation. */
const VARIANT_TEXT = Uint8Array.of(TDS.NVARCHAR, 7, 0x09, 0x04, 0xd0, 0x00, 0x34, 0x40, 0x1f)
const BYTE_ORDER_MARK = '\ufeff'
const XML_DECLARATION = /^\ufeff?(?:<\?xml\s[^>]*\?>)?/

/** Set `comesBack` for an OUTPUT parameter. The server returns its value in the type that we sent it as. */
export function encoderFor(type: SqlType, comesBack = false): Encoder {
  const { base } = typeNotes(type)
  switch (type.kind) {
    case 'boolean':
      return short('bit', [TDS.BITN, 1], (out, value: boolean) => out.uint(value ? 0x0101 : 0x0001, 2))
    case 'integer':
      return integer(type.min, type.max)
    case 'bigint':
      return BIGINT
    case 'decimal':
      if (base === 'money' || base === 'smallmoney') return MONEY
      return decimal(type.precision ?? 38, type.scale ?? 0)
    case 'float':
      return type.bits === 32 ? float('real', 4) : float('float', 8)
    case 'date':
      return short('date', [TDS.DATEN], writeDate)
    case 'time':
    case 'timestamp':
    case 'timestamptz':
      if (base === 'datetime' || base === 'smalldatetime') return DATETIME
      return scaledTemporal(type.kind, type.precision ?? 7)
    case 'uuid':
      return UUID
    case 'binary':
      return (type.length ?? Number.POSITIVE_INFINITY) <= MOST_BYTES ? SHORT_BINARY : LONG_BINARY
    case 'xml':
      return comesBack ? XML : XML_AS_TEXT
    // All text travels as UTF-16. The server converts it, and `checkerFor` has made sure that this loses nothing.
    case 'text':
      return textEncoder(type.length ?? Number.POSITIVE_INFINITY)
    default:
      return base === 'sql_variant' ? VARIANT : LONG_TEXT
  }
}

export function textEncoder(characters: number): Encoder {
  return characters <= MOST_BYTES / 2 ? SHORT_TEXT : LONG_TEXT
}

function nullable<T>(
  declaration: string,
  typeInfo: readonly number[],
  nullValue: readonly number[],
  write: (out: Writer, value: T) => void,
): Encoder {
  const nothing = Uint8Array.from(nullValue)
  return {
    declaration,
    typeInfo: Uint8Array.from(typeInfo),
    write: (out, value) => (value === null || value === undefined ? out.bytes(nothing) : write(out, value as T)),
  }
}

/** A type whose length is one byte, 0 for NULL. */
export function short<T>(
  declaration: string,
  typeInfo: readonly number[],
  write: (out: Writer, value: T) => void,
): Encoder {
  return nullable(declaration, typeInfo, [0], write)
}

function integer(min: number, max: number): Encoder {
  if (min < -(2 ** 31) || max >= 2 ** 31) return BIGINT
  const [declaration, size] =
    min >= 0 && max < 256 ? ['tinyint', 1] : min >= -32_768 && max < 32_768 ? ['smallint', 2] : ['int', 4]
  return short(declaration, [TDS.INTN, size], (out, value: number) => {
    out.uint8(size)
    if (size === 1) out.uint8(value)
    else out.int(value, size)
  })
}

function decimal(precision: number, scale: number): Encoder {
  return short(`decimal(${precision}, ${scale})`, [TDS.DECIMALN, 17, precision, scale], (out, text: string) =>
    writeDecimal(out, text, scale),
  )
}

function float(declaration: string, size: number): Encoder {
  return short(declaration, [TDS.FLOATN, size], (out, value: number) => {
    out.uint8(size)
    out.float(value, size)
  })
}

function scaledTemporal(kind: 'time' | 'timestamp' | 'timestamptz', scale: number): Encoder {
  if (kind === 'time')
    return short(`time(${scale})`, [TDS.TIMEN, scale], (out, text: string) => writeTime(out, text, scale))
  const zoned = kind === 'timestamptz'
  return short(
    `${zoned ? 'datetimeoffset' : 'datetime2'}(${scale})`,
    [zoned ? TDS.DATETIMEOFFSETN : TDS.DATETIME2N, scale],
    (out, text: string) => writeTimestamp(out, text, scale, zoned),
  )
}

function writeContent(out: Writer, value: string | Uint8Array): void {
  if (typeof value === 'string') out.utf16(value)
  else out.bytes(value)
}

function sizeOf(value: string | Uint8Array): number {
  return typeof value === 'string' ? value.length * 2 : value.length
}

function writeCounted(out: Writer, value: string | Uint8Array): void {
  out.uint(sizeOf(value), 2)
  writeContent(out, value)
}

/** A `max` value: its length, one chunk unless it is empty, and a chunk of no bytes. */
function writeChunked(out: Writer, value: string | Uint8Array): void {
  const size = sizeOf(value)
  out.int64(BigInt(size))
  if (size > 0) {
    out.uint(size, 4)
    writeContent(out, value)
  }
  out.uint(0, 4)
}

function twoBytes(value: number): number[] {
  return [value & 0xff, value >> 8]
}

const SHORT_NULL = twoBytes(NO_LENGTH)
const CHUNKED_NULL: readonly number[] = Array(8).fill(0xff)

const BIGINT = short('bigint', [TDS.INTN, 8], (out, value: string | number) => {
  out.uint8(8)
  out.int64(BigInt(value))
})

export const INT: Encoder = integer(-(2 ** 31), 2 ** 31 - 1)

// These also carry smallmoney and smalldatetime, whose values they hold exactly.
const MONEY = short('money', [TDS.MONEYN, 8], writeMoney)
const DATETIME = short('datetime', [TDS.DATETIMEN, 8], writeDateTime)

/** The first three groups are little-endian. */
const UUID = short('uniqueidentifier', [TDS.GUID, 16], (out, text: string) => {
  const bytes = Buffer.from(text.replaceAll('-', ''), 'hex')
  bytes.subarray(0, 4).swap32()
  bytes.subarray(4, 8).swap16()
  out.uint8(16)
  out.bytes(bytes)
})

export const SHORT_TEXT: Encoder = nullable(
  'nvarchar(4000)',
  [TDS.NVARCHAR, ...twoBytes(MOST_BYTES), ...RAW_COLLATION],
  SHORT_NULL,
  writeCounted,
)
export const LONG_TEXT: Encoder = nullable(
  'nvarchar(max)',
  [TDS.NVARCHAR, ...twoBytes(NO_LENGTH), ...RAW_COLLATION],
  CHUNKED_NULL,
  writeChunked,
)
export const SHORT_BINARY: Encoder = nullable(
  'varbinary(8000)',
  [TDS.VARBINARY, ...twoBytes(MOST_BYTES)],
  SHORT_NULL,
  writeCounted,
)
export const LONG_BINARY: Encoder = nullable(
  'varbinary(max)',
  [TDS.VARBINARY, ...twoBytes(NO_LENGTH)],
  CHUNKED_NULL,
  writeChunked,
)

/** Drops the XML declaration. The server never stores one, and refuses one whose encoding is not UTF-16. */
function writeXml(out: Writer, text: string, start: string): void {
  writeChunked(out, start + text.replace(XML_DECLARATION, ''))
}

const XML = nullable('xml', [TDS.XML, 0], CHUNKED_NULL, (out, text: string) => writeXml(out, text, BYTE_ORDER_MARK))
const XML_AS_TEXT = nullable(LONG_TEXT.declaration, [...LONG_TEXT.typeInfo], CHUNKED_NULL, (out, text: string) =>
  writeXml(out, text, ''),
)

/** Inside a sql_variant, a number must use the fixed-size form of its type. */
const VARIANT_TYPES: Readonly<Record<string, number>> = {
  tinyint: TDS.INT1,
  smallint: TDS.INT2,
  int: TDS.INT4,
  bigint: TDS.INT8,
  float: TDS.FLOAT8,
}

/** Its length, the base type, that type's properties, and the value with no length of its own (MS-TDS 2.2.5.5.4). */
function writeVariant(out: Writer, given: string | Variant): void {
  if (typeof given === 'string') {
    out.uint(VARIANT_TEXT.length + sizeOf(given), 4)
    out.bytes(VARIANT_TEXT)
    out.utf16(given)
    return
  }
  const { declaration, typeInfo, write } = encoderFor(given.type)
  const [id = 0, ...rest] = typeInfo
  const fixedId = VARIANT_TYPES[declaration]
  const properties = fixedId ? [] : rest.slice(id === TDS.DECIMALN ? 1 : 0)
  const value = new Writer()
  write(value, given.value)
  const bytes = [fixedId ?? id, properties.length, ...properties, ...value.written.subarray(1)]
  out.uint(bytes.length, 4)
  out.bytes(Uint8Array.from(bytes))
}

const VARIANT = nullable('sql_variant', [TDS.VARIANT, ...MOST_VARIANT_BYTES], [0, 0, 0, 0], writeVariant)
