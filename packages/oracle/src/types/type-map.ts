import type { JsonValue, SqlType, TextType } from '@ezado/core/dialect'
import type { TypeNotes } from './notes.js'

/** A built-in type as the dictionary or the driver describes it. */
export interface Declared {
  readonly name: string
  readonly length?: number | undefined
  /** `length` counts characters, not bytes. Unset where the dictionary does not say. */
  readonly inCharacters?: boolean | undefined
  readonly national?: boolean
  readonly precision?: number | undefined
  readonly scale?: number | undefined
}

export interface CharacterSet {
  readonly utf8: boolean
  /** Every character that a single-byte character set has. */
  readonly repertoire?: string
}

export const CURSOR: SqlType = { kind: 'cursor', name: 'REF CURSOR' }

const INT_MAX = 2 ** 31 - 1
const MOST_BYTES = 32_767
const MOST_DOUBLE_DIGITS = 15
const FLOAT_BITS = 126
/** The scale of a NUMBER whose point may stand anywhere. */
const FLOATING_SCALE = -127

/** The dictionary's views spell one type in several ways. */
const SPELLINGS: Readonly<Record<string, string>> = {
  'PL/SQL BOOLEAN': 'BOOLEAN',
  'PL/SQL PLS INTEGER': 'PLS_INTEGER',
  'PL/SQL BINARY INTEGER': 'PLS_INTEGER',
  BINARY_INTEGER: 'PLS_INTEGER',
  'PL/SQL ROWID': 'ROWID',
  'PL/SQL UROWID': 'UROWID',
  'PL/SQL LONG': 'VARCHAR2',
  'PL/SQL LONG RAW': 'RAW',
  'TIMESTAMP WITH TZ': 'TIMESTAMP WITH TIME ZONE',
  'TIMESTAMP WITH LOCAL TZ': 'TIMESTAMP WITH LOCAL TIME ZONE',
  'OPAQUE/XMLTYPE': 'XMLTYPE',
  VARCHAR: 'VARCHAR2',
  LONG: 'VARCHAR2',
  'LONG RAW': 'RAW',
  SMALLINT: 'INTEGER',
  DECIMAL: 'NUMBER',
  REAL: 'FLOAT',
  'DOUBLE PRECISION': 'FLOAT',
}
const NATIONAL: Readonly<Record<string, string>> = { VARCHAR2: 'NVARCHAR2', CHAR: 'NCHAR', CLOB: 'NCLOB' }

/** PLS_INTEGER and its subtypes. */
const INTEGERS: ReadonlyMap<string, { min: number; max: number; notNull?: boolean }> = new Map([
  ['PLS_INTEGER', { min: -INT_MAX - 1, max: INT_MAX }],
  ['SIMPLE_INTEGER', { min: -INT_MAX - 1, max: INT_MAX, notNull: true }],
  ['NATURAL', { min: 0, max: INT_MAX }],
  ['NATURALN', { min: 0, max: INT_MAX, notNull: true }],
  ['POSITIVE', { min: 1, max: INT_MAX }],
  ['POSITIVEN', { min: 1, max: INT_MAX, notNull: true }],
  ['SIGNTYPE', { min: -1, max: 1 }],
])

export function isIntegerSubtype(name: string): boolean {
  return INTEGERS.has(name)
}

/** `undefined` when the type is not one that a call can pass. */
export function builtInType(declared: Declared, characterSet: CharacterSet = { utf8: true }): SqlType | undefined {
  const written = declared.name.replace(/\(\d+\)/g, '')
  const spelled = SPELLINGS[written] ?? written
  const name = (declared.national && NATIONAL[spelled]) || spelled
  const native: TypeNotes = { base: name }
  const range = INTEGERS.get(name)
  if (range) return { kind: 'integer', name, ...range, native: { base: 'PLS_INTEGER' } }
  switch (name) {
    case 'NUMBER':
      return numberType(declared.precision, declared.scale)
    case 'INTEGER':
      return numberType(38, 0)
    case 'FLOAT': {
      const digits = Math.ceil((declared.precision ?? FLOAT_BITS) * Math.log10(2))
      return { kind: 'decimal', name, native: { base: 'NUMBER', digits } }
    }
    case 'BINARY_FLOAT':
    case 'BINARY_DOUBLE':
      return { kind: 'float', name, bits: name === 'BINARY_FLOAT' ? 32 : 64, nonFinite: true, native }
    case 'VARCHAR2':
    case 'CHAR':
    case 'CLOB':
      return textType(name, declared, characterSet)
    case 'NVARCHAR2':
    case 'NCHAR':
      return { kind: 'text', name: sized(name, declared), length: declared.length ?? 16_383, unit: 'utf16', native }
    case 'NCLOB':
      return { kind: 'text', name, native }
    case 'RAW':
      return { kind: 'binary', name: sized(name, declared), length: declared.length ?? MOST_BYTES, native }
    case 'BLOB':
      return { kind: 'binary', name, native }
    case 'DATE':
      return { kind: 'timestamp', name, precision: 0, native }
    case 'TIMESTAMP':
      return { kind: 'timestamp', name, precision: fractionDigits(declared), native }
    case 'TIMESTAMP WITH TIME ZONE':
    case 'TIMESTAMP WITH LOCAL TIME ZONE':
      return { kind: 'timestamptz', name, precision: fractionDigits(declared), native }
    case 'INTERVAL DAY TO SECOND':
      return { kind: 'other', name, native: { ...native, digits: declared.scale ?? 6 } }
    case 'INTERVAL YEAR TO MONTH':
    case 'ROWID':
    case 'UROWID':
      return { kind: 'other', name, native }
    case 'BOOLEAN':
      return { kind: 'boolean', name, native }
    case 'XMLTYPE':
      return { kind: 'xml', name, native }
    case 'JSON':
      return { kind: 'json', name, native }
    default:
      return undefined
  }
}

function numberType(declaredPrecision: number | undefined, declaredScale: number | undefined): SqlType {
  const native: JsonValue = { base: 'NUMBER' }
  const isFloating = declaredScale === FLOATING_SCALE || (declaredPrecision ?? declaredScale) === undefined
  if (isFloating) return { kind: 'decimal', name: 'NUMBER', native }
  const precision = declaredPrecision ?? 38
  const scale = declaredScale ?? 0
  const name = scale === 0 ? `NUMBER(${precision})` : `NUMBER(${precision},${scale})`
  const short = precision <= MOST_DOUBLE_DIGITS
  if (scale !== 0) return { kind: 'decimal', name, precision, scale, ...(short && { asNumber: true }), native }
  const max = '9'.repeat(precision)
  if (short) return { kind: 'integer', name, min: -Number(max), max: Number(max), native }
  return { kind: 'bigint', name, min: `-${max}`, max, native }
}

function textType(base: string, declared: Declared, { utf8, repertoire }: CharacterSet): TextType {
  const native = { base, ...(repertoire !== undefined && { repertoire }) }
  if (base === 'CLOB') return { kind: 'text', name: base, native }
  const { length, inCharacters } = declared
  if (length === undefined) return { kind: 'text', name: base, length: MOST_BYTES, unit: 'utf8', native }
  // We can count bytes only in UTF-8. Otherwise we count characters, and the server refuses what is too long.
  const unit = utf8 && inCharacters === false ? 'utf8' : 'characters'
  return { kind: 'text', name: `${base}(${length}${inCharacters ? ' CHAR' : ''})`, length, unit, native }
}

function sized(name: string, { length }: Declared): string {
  return length === undefined ? name : `${name}(${length})`
}

/** Some views give a timestamp's digits as its scale, and some as its precision. */
function fractionDigits({ precision, scale }: Declared): number {
  return scale || precision || (scale ?? 6)
}
