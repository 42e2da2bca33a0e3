import { DatabaseError, UsageError } from '../model/errors.js'
import type { RecordType, SqlType } from '../model/sql-type.js'
import { columnKeys } from '../names/spelling.js'
import { formatDecimal, parseDecimal, shortestFloat32 } from '../values/decimal.js'
import { parseJsonOutput } from '../values/json-output.js'
import { chargeForParsing } from '../values/parse-meter.js'
import { isoTime, isoTimestamp, isoZonedTimestamp, utcTimestamp } from '../values/temporal-text.js'

/** What long numbers and timestamps come out as. Each is a `string` by default, which loses nothing. */
export interface ValueStyle {
  /** With `number`, a value that a double cannot hold is an error. */
  readonly bigint?: 'string' | 'bigint' | 'number' | undefined
  /** `number` is the nearest double. */
  readonly decimal?: 'string' | 'number' | undefined
  /**
   * With `utc`, a timestamp without a zone is UTC: it comes out as text with `Z`, and takes any offset going in. A
   * `Date` keeps milliseconds, and a timestamp without a zone fills its UTC fields.
   */
  readonly timestamp?: 'string' | 'utc' | 'date' | undefined
}

const LETTER_E = 0x65

/** Turns a value that is not NULL from the form in which it travels into the caller's. */
// biome-ignore lint/suspicious/noExplicitAny: each decoder takes the form that its SqlType promises
export type Decoder = (value: any) => unknown

/** `undefined` where the two forms are the same. `label` names the column or parameter in errors. */
export function compileDecoder(type: SqlType, style: ValueStyle, label: string): Decoder | undefined {
  switch (type.kind) {
    case 'bigint':
      return style.bigint === 'bigint' ? BigInt : style.bigint === 'number' ? safeNumber(label) : undefined
    case 'decimal':
      return type.asNumber || style.decimal === 'number' ? Number : plainDecimal
    case 'float':
      return type.bits === 32 ? shortestFloat32 : undefined
    case 'boolean':
      return Boolean
    case 'uuid':
      return lowerCase
    case 'binary':
      return plainBytes
    case 'json':
      return (text: string) => parseJson(text, label)
    case 'time':
      return isoTime
    case 'timestamp':
      if (style.timestamp === 'utc') return utcTimestamp
      return style.timestamp === 'date' ? (text: string) => toDate(`${isoTimestamp(text)}Z`, label) : isoTimestamp
    case 'timestamptz':
      return style.timestamp === 'date' ? (text: string) => toDate(isoZonedTimestamp(text), label) : isoZonedTimestamp
    case 'array':
      return arrayDecoder(type.element, style, label)
    case 'record':
      return recordDecoder(type, style, label)
    default:
      return undefined
  }
}

/** The kinds of column whose text, if the server sent it in its plain form, is the caller's value. */
export type CopyKind = 'integer' | 'decimal' | 'text'

export function copyKindOf({ kind }: SqlType, decoder: Decoder | undefined): CopyKind | undefined {
  if (decoder && decoder !== plainDecimal && decoder !== lowerCase) return undefined
  if (kind === 'integer') return 'integer'
  return kind === 'decimal' || kind === 'bigint' ? 'decimal' : 'text'
}

export function decode(decoder: Decoder | undefined, value: unknown): unknown {
  if (value === null || value === undefined) return null
  return decoder ? decoder(value) : value
}

export function parseJson(text: string, label: string): unknown {
  chargeForParsing(text)
  try {
    return parseJsonOutput(text)
  } catch {
    // The parser's error quotes the text, which may be a secret, so it is not kept as the cause.
    throw new DatabaseError(`${label} is not valid JSON`, { kind: 'other' })
  }
}

function lowerCase(text: string): string {
  return text.toLowerCase()
}

function plainDecimal(text: string): string {
  const decimal = isPlainDecimal(text) ? undefined : parseDecimal(text)
  return decimal ? formatDecimal(decimal) : text
}

/** It has no exponent, and does not start with its point. On a short text, a loop is faster than `includes`. */
function isPlainDecimal(text: string): boolean {
  for (let at = 0; at < text.length; at++) if ((text.charCodeAt(at) | 0x20) === LETTER_E) return false
  return text[text[0] === '-' ? 1 : 0] !== '.'
}

function safeNumber(label: string): Decoder {
  return (digits: string) => {
    const number = Number(digits)
    if (Number.isSafeInteger(number)) return number
    throw new UsageError(`${label} is too large for a number; set values.bigint to 'bigint' or 'string'`)
  }
}

function toDate(text: string, label: string): Date {
  const date = new Date(/^\d{4}-\d\d-\d\dT[\d:.]+(?:Z|[+-]\d\d:\d\d)$/.test(text) ? text : Number.NaN)
  if (!Number.isNaN(date.getTime())) return date
  throw new UsageError(`${label} has a value that a Date cannot hold; set values.timestamp to 'string'`)
}

/** A driver's `Buffer` may be a window on memory that holds other callers' data, so it is copied. */
function plainBytes(bytes: Uint8Array): Uint8Array {
  const whole = bytes.byteLength === bytes.buffer.byteLength
  return whole && bytes.constructor === Uint8Array ? bytes : new Uint8Array(bytes)
}

function arrayDecoder(element: SqlType, style: ValueStyle, label: string): Decoder | undefined {
  const decoder = compileDecoder(element, style, label)
  if (!decoder) return undefined
  const convert = (items: readonly unknown[]): unknown[] =>
    items.map((item) => (isDimension(item, element) ? convert(item) : decode(decoder, item)))
  return convert
}

/** Whether an item is a further dimension of the array. Records and lists travel as arrays too, so depth decides. */
export function isDimension(item: unknown, element: SqlType): item is unknown[] {
  return Array.isArray(item) && !fits(item, element)
}

function fits(value: unknown, type: SqlType): boolean {
  if (value === null || value === undefined) return true
  if (!Array.isArray(value)) return type.kind !== 'record' && type.kind !== 'array'
  if (type.kind === 'array') return true
  if (type.kind !== 'record' || value.length !== type.fields.length) return false
  return type.fields.every((field, index) => fits(value[index], field.type))
}

function recordDecoder({ fields }: RecordType, style: ValueStyle, label: string): Decoder {
  const keys = columnKeys(fields.map(({ name }) => name))
  const decoders = fields.map(({ type }, index) => compileDecoder(type, style, `${label}.${keys[index]}`))
  return (cells: readonly unknown[]) =>
    Object.fromEntries(keys.map((key, index) => [key, decode(decoders[index], cells[index])]))
}
