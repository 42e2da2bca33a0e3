import type { SqlType, ValueCheck, Variant } from '@ezado/core/dialect'
import { UTF8 } from '../wire/collations.js'
import { codePage } from './code-pages.js'
import { clockOf, utcOf } from './temporals.js'

/** A system type, as the sys views and a result set's metadata both describe it. */
export interface SystemType {
  readonly base: string
  /** In bytes. -1 is `max`. */
  readonly length: number
  readonly precision: number
  readonly scale: number
  readonly codePage: number
}

/** What this dialect keeps in `SqlType.native`. */
export type TypeNotes = {
  readonly base?: string
  readonly codePage?: number
  /** Of a table type. */
  readonly schema?: string
  readonly name?: string
  /** Of a table type: the first of its columns that is encrypted. */
  readonly encryptedColumn?: string
}

const INTEGERS: ReadonlyMap<string, { min: number; max: number }> = new Map([
  ['tinyint', { min: 0, max: 255 }],
  ['smallint', { min: -32_768, max: 32_767 }],
  ['int', { min: -2_147_483_648, max: 2_147_483_647 }],
])

/** The columns in which FOR JSON and FOR XML send one document as many rows, and the names that callers see. */
export const DOCUMENT_COLUMNS: ReadonlyMap<string, string> = new Map([
  ['JSON_F52E2B61-18A1-11d1-B105-00805F49916B', 'json'],
  ['XML_F52E2B61-18A1-11d1-B105-00805F49916B', 'xml'],
])

export const LAST_DAY = 3_652_058
export const MOST_OFFSET_MINUTES: number = 14 * 60
const MOST_DECIMAL_DIGITS = 38
const MOST_VARIANT_CHARACTERS = 4000

export function typeNotes(type: SqlType): TypeNotes {
  return (type.native ?? {}) as TypeNotes
}

/** `undefined` for a type that is not one of SQL Server's scalar types. */
export function sqlTypeOf({ base, length, precision, scale, codePage }: SystemType): SqlType | undefined {
  const plain = { name: base, native: { base } }
  const sized = (count: number): { name: string; length?: number } =>
    length < 0 ? { name: `${base}(max)` } : { name: `${base}(${count})`, length: count }
  const scaled = { ...plain, name: `${base}(${scale})`, precision: scale }
  const range = INTEGERS.get(base)
  if (range) return { kind: 'integer', ...plain, ...range }
  switch (base) {
    case 'bit':
      return { kind: 'boolean', ...plain }
    case 'bigint':
      return { kind: 'bigint', ...plain }
    case 'decimal':
    case 'numeric':
      return { kind: 'decimal', ...plain, name: `${base}(${precision}, ${scale})`, precision, scale }
    case 'money':
      return { kind: 'decimal', ...plain, scale: 4, min: '-922337203685477.5808', max: '922337203685477.5807' }
    case 'smallmoney':
      return { kind: 'decimal', ...plain, scale: 4, min: '-214748.3648', max: '214748.3647' }
    case 'real':
      return { kind: 'float', ...plain, bits: 32 }
    case 'float':
      return { kind: 'float', ...plain, bits: 64 }
    case 'char':
    case 'varchar':
      return { kind: 'text', ...sized(length), unit: codePage === UTF8 ? 'utf8' : 'utf16', native: { base, codePage } }
    case 'text':
      return { kind: 'text', name: base, native: { base, codePage } }
    case 'nchar':
    case 'nvarchar':
      return { kind: 'text', ...plain, ...sized(length / 2), unit: 'utf16' }
    case 'ntext':
      return { kind: 'text', ...plain }
    case 'binary':
    case 'varbinary':
      return { kind: 'binary', ...plain, ...sized(length) }
    case 'timestamp':
    case 'rowversion':
      return { kind: 'binary', ...plain, name: 'rowversion', length: 8 }
    case 'image':
      return { kind: 'binary', ...plain }
    case 'date':
      return { kind: 'date', ...plain }
    case 'time':
      return { kind: 'time', ...scaled }
    case 'datetime2':
      return { kind: 'timestamp', ...scaled }
    case 'datetimeoffset':
      return { kind: 'timestamptz', ...scaled }
    case 'datetime':
      return { kind: 'timestamp', ...plain, precision: 3, min: '1753-01-01' }
    case 'smalldatetime':
      return { kind: 'timestamp', ...plain, precision: 0, min: '1900-01-01', max: '2079-06-06' }
    case 'uniqueidentifier':
      return { kind: 'uuid', ...plain }
    case 'xml':
      return { kind: 'xml', ...plain }
    case 'sql_variant':
      return { kind: 'other', ...plain, variant: true }
    default:
      return undefined
  }
}

export function ticksPerMinute(type: SqlType): number | undefined {
  const { base } = typeNotes(type)
  return base === 'datetime' ? 18_000 : base === 'smalldatetime' ? 1 : undefined
}

/** Checks the limits that `SqlType` cannot express. The server would silently change a value that exceeds one. */
export function checkerFor(type: SqlType): ValueCheck | undefined {
  const notes = typeNotes(type)
  if (type.kind === 'text' && notes.codePage !== undefined && notes.codePage !== UTF8) {
    const page = codePage(notes.codePage)
    const { name, length = Number.POSITIVE_INFINITY } = type
    return (value) => {
      const size = page.sizeOf(String(value))
      if (size === undefined) {
        return { code: 'encoding', message: `has a character that ${name} lacks in code page ${notes.codePage}` }
      }
      return size > length ? { code: 'length', message: `is ${size} bytes long; ${name} holds ${length}` } : undefined
    }
  }
  if (type.kind === 'timestamptz') return checkOffset
  if (notes.base === 'datetime') return checkDateTime
  if (notes.base === 'smalldatetime') return checkSmallDateTime
  return notes.base === 'sql_variant' ? checkVariant : undefined
}

function checkDateTime(value: unknown): ReturnType<ValueCheck> {
  if (/^(\d\d[037])?$/.test(clockOf(String(value)).fraction.padEnd(3, '0'))) return undefined
  return { code: 'precision', message: 'would be rounded; datetime holds milliseconds that end in 0, 3 or 7' }
}

function checkSmallDateTime(value: unknown): ReturnType<ValueCheck> {
  if (clockOf(String(value)).seconds % 60 === 0) return undefined
  return { code: 'precision', message: 'would be rounded; smalldatetime holds whole minutes' }
}

function checkOffset(value: unknown): ReturnType<ValueCheck> {
  const clock = clockOf(String(value))
  const { days } = utcOf(String(value), clock)
  if (Math.abs(clock.offset) <= MOST_OFFSET_MINUTES && days >= 0 && days <= LAST_DAY) return undefined
  return {
    code: 'range',
    message: 'is out of range; datetimeoffset holds years 1 to 9999 in UTC, and offsets to 14:00',
  }
}

function checkVariant(given: unknown): ReturnType<ValueCheck> {
  if (typeof given === 'string') {
    if (given.length <= MOST_VARIANT_CHARACTERS) return undefined
    return { code: 'length', message: `is too long; sql_variant holds ${MOST_VARIANT_CHARACTERS} characters` }
  }
  const message = whyNotHeld(given as Variant)
  return message ? { code: 'range', message } : undefined
}

/** Says why SQL Server cannot hold a value whose type was inferred. `undefined` if it can. */
export function whyNotHeld({ type, value }: Variant): string | undefined {
  if (type.kind === 'float' && !Number.isFinite(value)) return 'must be finite'
  const tooLong = type.kind === 'decimal' && (type.precision ?? 0) > MOST_DECIMAL_DIGITS
  return tooLong ? `has more than the ${MOST_DECIMAL_DIGITS} digits that decimal holds` : undefined
}
