import { isUint8Array } from 'node:util/types'
import { UsageError } from '@ezado/core'
import type { SqlType } from '@ezado/core/dialect'
import { typeNotes } from './notes.js'
import { fromIntegerText, fromNumberText, toNumberText } from './numbers.js'
import {
  fromTimestampText,
  intervalIso,
  intervalText,
  parseInterval,
  toDateText,
  toTimestampText,
} from './temporals.js'

/** The types of bind that the driver carries without changing the value. Every scalar travels as one of them. */
export type Carrier = 'text' | 'raw' | 'float' | 'double' | 'clob' | 'nclob' | 'blob'
export type Carried = string | number | Buffer

/**
 * How a type travels between core and a PL/SQL variable. `encode` and `decode` never get NULL, but the PL/SQL must
 * allow for it.
 */
export interface Scalar {
  /** The type of a variable that holds any value of it. */
  readonly variable: string
  readonly carrier: Carrier
  /** The PL/SQL that turns the carrier into the type. */
  unpack(carried: string): string
  /** The PL/SQL that turns a variable into the carrier. */
  pack(variable: string): string
  encode(value: unknown): Carried
  decode(carried: Carried, type: SqlType): unknown
}

const GREGORIAN = "'nls_calendar=gregorian'"
const SECONDS_IN = 'YYYY-MM-DD HH24:MI:SS'
const SECONDS_OUT = 'SYYYY-MM-DD"T"HH24:MI:SS'

function asIs(variable: string, carrier: Carrier): Scalar {
  return {
    variable,
    carrier,
    unpack: (carried) => carried,
    pack: (name) => name,
    encode: (value) =>
      isUint8Array(value) ? Buffer.from(value.buffer, value.byteOffset, value.length) : (value as Carried),
    decode: (carried) => carried,
  }
}

function numeric(variable: string): Scalar {
  return {
    variable,
    carrier: 'text',
    unpack: (text) => `to_number(${text})`,
    pack: (name) => `to_char(${name}, 'TM9', 'nls_numeric_characters=''.,''')`,
    encode: (value) => toNumberText(String(value)),
    decode: (text, { kind }) => (kind === 'integer' ? fromIntegerText : fromNumberText)(String(text)),
  }
}

function temporal(variable: string, parse: string, maskIn: string, maskOut: string): Scalar {
  return {
    variable,
    carrier: 'text',
    unpack: (text) => `${parse}(${text}, '${SECONDS_IN}${maskIn}', ${GREGORIAN})`,
    pack: (name) => `to_char(${name}, '${SECONDS_OUT}${maskOut}', ${GREGORIAN})`,
    encode: (value) => toTimestampText(String(value)),
    decode: (text) => fromTimestampText(String(text)),
  }
}

function interval(variable: string, parse: string): Scalar {
  return {
    variable,
    carrier: 'text',
    unpack: (text) => `${parse}(${text})`,
    pack: (name) => `to_char(${name})`,
    encode(value) {
      const parts = parseInterval(String(value))
      return parts ? intervalIso(parts) : String(value)
    },
    decode(text) {
      const parts = parseInterval(String(text))
      return parts ? intervalText(parts) : text
    },
  }
}

/** National text travels as bytes. For text, the driver would ask for four times the room, too much for PL/SQL. */
const NATIONAL: Scalar = {
  variable: 'nvarchar2(16383)',
  carrier: 'raw',
  unpack: (bytes) => `sys.utl_i18n.raw_to_nchar(${bytes}, 'AL16UTF16')`,
  pack: (name) => `sys.utl_i18n.string_to_raw(${name}, 'AL16UTF16')`,
  encode: (value) => Buffer.from(String(value), 'utf16le').swap16(),
  decode: (bytes) =>
    Buffer.from(bytes as Buffer)
      .swap16()
      .toString('utf16le'),
}

const LOCAL_ZONE = temporal('timestamp_ltz_unconstrained', 'to_timestamp_tz', '.FF9 TZH:TZM', '.FF9"Z"')

/** Oracle pads an OUT CHAR to the length of our variable. This trims a value that fills the whole variable. */
function unpadded(name: string, bytes: number): string {
  return `case when lengthb(${name}) >= ${bytes} then rtrim(${name}) else ${name} end`
}

/** The built-in types that a call can pass. */
const SCALARS: Readonly<Record<string, Scalar>> = {
  NUMBER: numeric('number'),
  PLS_INTEGER: numeric('pls_integer'),
  BINARY_FLOAT: asIs('binary_float', 'float'),
  BINARY_DOUBLE: asIs('binary_double', 'double'),
  VARCHAR2: asIs('varchar2(32767)', 'text'),
  CHAR: { ...asIs('varchar2(32767)', 'text'), pack: (name) => unpadded(name, 32_767) },
  NVARCHAR2: NATIONAL,
  NCHAR: { ...NATIONAL, pack: (name) => NATIONAL.pack(unpadded(name, 32_766)) },
  CLOB: asIs('clob', 'clob'),
  NCLOB: asIs('nclob', 'nclob'),
  RAW: asIs('raw(32767)', 'raw'),
  BLOB: asIs('blob', 'blob'),
  ROWID: asIs('rowid', 'text'),
  UROWID: asIs('urowid', 'text'),
  BOOLEAN: {
    variable: 'boolean',
    carrier: 'text',
    unpack: (text) => `(${text} = '1')`,
    pack: (name) => `case when ${name} then '1' when not ${name} then '0' end`,
    encode: (value) => (value ? '1' : '0'),
    decode: (text) => text === '1',
  },
  DATE: { ...temporal('date', 'to_date', '', ''), encode: (value) => toDateText(String(value)) },
  TIMESTAMP: temporal('timestamp_unconstrained', 'to_timestamp', '.FF9', '.FF9'),
  'TIMESTAMP WITH TIME ZONE': temporal('timestamp_tz_unconstrained', 'to_timestamp_tz', '.FF9 TZH:TZM', '.FF9TZH:TZM'),
  'TIMESTAMP WITH LOCAL TIME ZONE': { ...LOCAL_ZONE, pack: (name) => LOCAL_ZONE.pack(`sys_extract_utc(${name})`) },
  'INTERVAL YEAR TO MONTH': interval('yminterval_unconstrained', 'to_yminterval'),
  'INTERVAL DAY TO SECOND': interval('dsinterval_unconstrained', 'to_dsinterval'),
  XMLTYPE: {
    ...asIs('sys.xmltype', 'clob'),
    unpack: (text) => `ez$to_xml(${text})`,
    pack: (name) => `ez$from_xml(${name})`,
  },
  JSON: {
    ...asIs('json', 'clob'),
    unpack: (text) => `ez$to_json(${text})`,
    pack: (name) => `ez$from_json(${name})`,
  },
}

export function scalarOf(type: SqlType): Scalar {
  const { base = '' } = typeNotes(type)
  if (Object.hasOwn(SCALARS, base)) return SCALARS[base] as Scalar
  throw new UsageError(`The type ${type.name} was not read from an Oracle catalog. Take the snapshot again`)
}
