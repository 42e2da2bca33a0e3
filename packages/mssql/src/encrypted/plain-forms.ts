// The bytes of a value before it is encrypted. They are its TDS bytes, except that bit and the integers always have 8
// bytes, smallmoney is money, a decimal has 17 bytes, and a time has scale 7. Nothing is padded. The server searches a
// deterministic column by comparing encrypted bytes, so ours must be exactly those that SqlClient writes.

import type { SqlType } from '@ezado/core/dialect'
import { codePage } from '../types/code-pages.js'
import { decoderFor, nullableType } from '../types/decoders.js'
import { encoderFor } from '../types/encoders.js'
import { DECIMAL_SIZE } from '../types/numbers.js'
import { LAST_DAY, MOST_OFFSET_MINUTES, sqlTypeOf } from '../types/type-map.js'
import { codePageAt } from '../wire/collations.js'
import type { TypeInfo } from '../wire/metadata.js'
import { NO_LENGTH, SIZED_TYPES, TDS } from '../wire/type-ids.js'
import { Writer } from '../wire/writer.js'

/** The version of these rules, which TDS calls the normalization version. */
export const FORM_VERSION = 1

/** How a parameter of one type is written before it is encrypted. */
export interface PlainWriter {
  readonly type: SqlType
  /** The parameter's exact TYPE_INFO. The server cannot convert an encrypted value, so a wider type would fail. */
  readonly typeInfo: Uint8Array
  /** Takes a value that core has validated. `undefined` if the database's code page lacks one of its characters. */
  write(value: unknown): Uint8Array | undefined
}

export interface PlainReader {
  readonly type: SqlType
  /** `undefined` if the bytes are no value of the type. */
  read(plain: Buffer): unknown
}

const FULL_SCALE = 7
const DAY_UNITS = 86_400 * 10 ** FULL_SCALE
const DAY_TICKS = 86_400 * 300
const DAY_MINUTES = 1440
/** The days of `datetime`, counted from 1900. */
const DATETIME_DAYS = [-53_690, 2_958_463] as const
const DECLARATION = /^(\w+)(?:\((max|\d+)(?:, ?(\d+))?\))?$/

/** Takes a type as T-SQL declares it, and the database's collation. `undefined` if the type cannot be encrypted. */
export function plainWriter(declaration: string, collation: Buffer): PlainWriter | undefined {
  const [, base = '', first = '0', second] = DECLARATION.exec(declaration) ?? []
  const size = first === 'max' ? -1 : Number(first)
  const isUnicode = base === 'nchar' || base === 'nvarchar'
  const length = isUnicode && size > 0 ? size * 2 : size
  const page = codePageAt(collation, 0)
  const type = sqlTypeOf({ base, length, precision: size, scale: Number(second ?? size), codePage: page })
  if (!type) return undefined
  const of = (typeInfo: Iterable<number>, write: (value: never) => Uint8Array | undefined): PlainWriter => ({
    type,
    typeInfo: Uint8Array.from(typeInfo),
    write: write as PlainWriter['write'],
  })

  const id = SIZED_TYPES.get(base)
  if (id !== undefined) {
    const start = [id, length & 0xff, (length >> 8) & 0xff]
    if (type.kind === 'binary') return of(start, (bytes: Uint8Array) => bytes)
    return of([...start, ...collation], isUnicode ? (text) => Buffer.from(text, 'utf16le') : codePage(page).encode)
  }
  const usual = encoderFor(type).typeInfo
  switch (type.kind) {
    case 'boolean':
    case 'integer':
    case 'bigint':
      return of(usual, tdsBytes({ kind: 'bigint', name: 'bigint' }))
    case 'decimal':
      if (base === 'smallmoney') return of([TDS.MONEYN, 4], tdsBytes(type))
      return of(base === 'money' ? usual : [TDS.NUMERICN, ...usual.subarray(1)], tdsBytes(type))
    case 'float':
    case 'date':
    case 'uuid':
      return of(usual, tdsBytes(type))
    case 'time':
    case 'timestamp':
    case 'timestamptz':
      if (base === 'smalldatetime') return of([TDS.DATETIMEN, 4], (text) => inMinutes(tdsBytes(type)(text)))
      return of(usual, tdsBytes({ ...type, precision: FULL_SCALE }))
    default:
      return undefined
  }
}

/** Writes a value as a plain parameter would be written, without its one byte of length. */
function tdsBytes(type: SqlType): (value: unknown) => Buffer {
  const { write } = encoderFor(type)
  return (value) => {
    const out = new Writer()
    write(out, value)
    return out.written.subarray(1)
  }
}

/** Turns the bytes of a `datetime` into those of a `smalldatetime`. */
function inMinutes(dateTime: Buffer): Buffer {
  const small = Buffer.alloc(4)
  small.writeUInt16LE(dateTime.readInt32LE(0), 0)
  small.writeUInt16LE((dateTime.readUInt32LE(4) * DAY_MINUTES) / DAY_TICKS, 2)
  return small
}

/**
 * `undefined` if the type cannot be encrypted. A cell's tag does not cover its type, so each reader checks that the
 * bytes are a value of the type that the server names.
 */
export function plainReader(given: TypeInfo): PlainReader | undefined {
  const info = nullableType(given)
  const { id, length } = info
  const { type, decode } = decoderFor(info)
  const of = (holds: (plain: Buffer) => boolean, read = decode): PlainReader => ({
    type,
    read: (plain) => (holds(plain) ? read(plain, 0, plain.length) : undefined),
  })
  const atFullScale = decoderFor({ ...info, scale: FULL_SCALE }).decode
  const fits = (plain: Buffer): boolean => length === NO_LENGTH || plain.length <= length
  // The server pads char, nchar and binary values to their length. It cannot pad an encrypted one, so we do.
  const padded = (filler: Buffer): PlainReader['read'] => {
    return (plain) => {
      if (plain.length > length || plain.length % filler.length !== 0) return undefined
      return decode(Buffer.concat([plain, Buffer.alloc(length - plain.length, filler)]), 0, length)
    }
  }
  switch (id) {
    case TDS.BITN:
      return of((plain) => isWithin(plain, 0, 1))
    case TDS.INTN:
      if (type.kind !== 'integer') return of((plain) => plain.length === 8)
      return of(
        (plain) => isWithin(plain, type.min, type.max),
        (plain) => plain.readInt32LE(0),
      )
    case TDS.FLOATN:
      return of((plain) => plain.length === (length === 4 ? 4 : 8))
    case TDS.MONEYN:
      return of((plain) => plain.length === 8 && (length !== 4 || plain.readInt32LE(0) === plain.readInt32LE(4) >> 31))
    case TDS.DECIMALN:
    case TDS.NUMERICN: {
      const limit = 10n ** BigInt(info.precision)
      // Microsoft's JDBC driver writes one byte fewer than SqlClient.
      const hasSize = (plain: Buffer): boolean => plain.length === DECIMAL_SIZE || plain.length === DECIMAL_SIZE - 1
      const magnitude = (plain: Buffer): bigint =>
        BigInt(`0x${Buffer.from(plain.subarray(1)).reverse().toString('hex')}`)
      return of((plain) => hasSize(plain) && plain.readUInt8(0) <= 1 && magnitude(plain) < limit)
    }
    case TDS.DATETIMEN:
      if (length === 4) return of((plain) => plain.length === 4 && plain.readUInt16LE(2) < DAY_MINUTES)
      return of((plain) => plain.length === 8 && isDateTime(plain))
    case TDS.DATEN:
      return of((plain) => plain.length === 3 && isDay(plain, 0))
    case TDS.TIMEN:
      return of((plain) => plain.length === 5 && isTime(plain), atFullScale)
    case TDS.DATETIME2N:
      return of((plain) => plain.length === 8 && isTime(plain) && isDay(plain, 5), atFullScale)
    case TDS.DATETIMEOFFSETN:
      return of((plain) => plain.length === 10 && isTime(plain) && isDay(plain, 5) && isOffset(plain), atFullScale)
    case TDS.GUID:
      return of((plain) => plain.length === 16)
    case TDS.VARCHAR:
    case TDS.VARBINARY:
      return of(fits)
    case TDS.NVARCHAR:
      return of((plain) => fits(plain) && plain.length % 2 === 0)
    case TDS.CHAR:
      return { type, read: padded(Buffer.from(' ')) }
    case TDS.NCHAR:
      return { type, read: padded(Buffer.from(' ', 'utf16le')) }
    case TDS.BINARY:
      return { type, read: padded(Buffer.of(0)) }
    default:
      return undefined
  }
}

function isWithin(plain: Buffer, min: number, max: number): boolean {
  return plain.length === 8 && plain.readBigInt64LE() >= min && plain.readBigInt64LE() <= max
}

function isDateTime(plain: Buffer): boolean {
  const day = plain.readInt32LE(0)
  return day >= DATETIME_DAYS[0] && day <= DATETIME_DAYS[1] && plain.readUInt32LE(4) < DAY_TICKS
}

function isDay(plain: Buffer, at: number): boolean {
  return plain.readUIntLE(at, 3) <= LAST_DAY
}

function isTime(plain: Buffer): boolean {
  return plain.readUIntLE(0, 5) < DAY_UNITS
}

function isOffset(plain: Buffer): boolean {
  return Math.abs(plain.readInt16LE(8)) <= MOST_OFFSET_MINUTES
}
