import type { RecordType, SqlType } from '@ezado/core/dialect'
import type { CellReader } from '@ezado/core/internal'
import { unreadable } from '../errors.js'
import type { RowCursor } from '../wire/rows.js'
import { type Decoder, parseArray, parseRecord } from './literals.js'

const MOST_DIMENSIONS = 6
const ZONED = /^(\d+)-(\d\d)-(\d\d) (\d\d):(\d\d):(\d\d)(\.\d+)?([+-])(\d\d)(?::(\d\d))?(?::(\d\d))?( BC)?$/
/** The calendar repeats after this many years, which brings any year within reach of `Date`. */
const CYCLE_YEARS = 400

const TEXT: CellReader<RowCursor> = { read: (cursor) => cursor.text(), isText: true }
const INTEGER: CellReader<RowCursor> = { read: (cursor) => cursor.integer(), isText: true }
const BOOLEAN: CellReader<RowCursor> = { read: (cursor) => cursor.boolean(), isText: false }

/** Reads a column's cells, straight from their bytes where its type allows. */
export function cellReaderFor(type: SqlType): CellReader<RowCursor> {
  if (type.kind === 'integer') return INTEGER
  if (type.kind === 'boolean') return BOOLEAN
  const decode = decoderFor(type)
  if (!decode) return TEXT
  const isBinary = type.kind === 'binary'
  const read = (cursor: RowCursor): unknown => {
    const cell = isBinary ? cursor.bytes() : cursor.text()
    return typeof cell === 'string' ? decode(cell) : cell
  }
  return { read, isText: false }
}

/** Turns the server's text into the form in which the type travels. `undefined` when the text is that form. */
export function decoderFor(type: SqlType): Decoder | undefined {
  switch (type.kind) {
    case 'integer':
    case 'float':
      return Number
    case 'boolean':
      return (text) => text === 't'
    case 'binary':
      return decodeBytes
    case 'decimal':
      return type.native === 'money' ? (text) => decodeMoney(text, type.scale ?? 0) : undefined
    case 'date':
    case 'timestamp':
      return checkIso
    case 'timestamptz':
      return (text) => inUtc(checkIso(text))
    case 'array': {
      const delimiter = typeof type.native === 'string' ? type.native : ','
      const element = decoderFor(type.element)
      return (text) => parseArray(text, delimiter, type.multidimensional ? MOST_DIMENSIONS : 1, element)
    }
    case 'record':
      return recordDecoder(type)
    default:
      return undefined
  }
}

function recordDecoder({ name, fields }: RecordType): Decoder {
  const decoders = fields.map((field) => decoderFor(field.type))
  return (text) => {
    const cells = fields.length === 0 && text === '()' ? [] : parseRecord(text)
    if (cells.length !== fields.length) throw unreadable(`the fields of ${name} have changed; call reload()`)
    return cells.map((cell, index) => {
      const decode = decoders[index]
      return cell === null || !decode ? cell : decode(cell)
    })
  }
}

/** The bytes get memory of their own: a small `Buffer` is a view on a pool that holds other people's data. */
function decodeBytes(text: string): Uint8Array {
  if (text.startsWith('\\x')) {
    const bytes = new Uint8Array(text.length / 2 - 1)
    Buffer.from(bytes.buffer).write(text.slice(2), 'hex')
    return bytes
  }
  // bytea_output = 'escape'
  const unescaped = text.replace(/\\(\\|\d{3})/g, (_, code: string) =>
    code === '\\' ? code : String.fromCharCode(Number.parseInt(code, 8)),
  )
  return new Uint8Array(Buffer.from(unescaped, 'latin1'))
}

/** Every locale writes all the digits of the scale, and a minus sign or parentheses. */
function decodeMoney(text: string, scale: number): string {
  const digits = text.replace(/\D/g, '').padStart(scale + 1, '0')
  const amount = scale === 0 ? digits : `${digits.slice(0, -scale)}.${digits.slice(-scale)}`
  return /[-(]/.test(text) ? `-${amount}` : amount
}

function checkIso(text: string): string {
  if (text[4] === '-' || /^(\d{5,}-|-?infinity)/.test(text)) return text
  throw unreadable('the call changed DateStyle, and only ISO dates can be read')
}

/** The server keeps no offset. It writes the session's, which for old dates even has seconds. */
function inUtc(text: string): string {
  const parts = text.endsWith('+00') ? null : ZONED.exec(text)
  if (!parts) return text
  const part = (index: number): number => Number(parts[index] ?? 0)
  const year = parts[12] ? 1 - part(1) : part(1)
  const shift = (Math.floor(year / CYCLE_YEARS) - 5) * CYCLE_YEARS
  const offset = (parts[8] === '-' ? -1 : 1) * (part(9) * 3600 + part(10) * 60 + part(11))
  const moment = new Date(Date.UTC(year - shift, part(2) - 1, part(3), part(4), part(5), part(6) - offset))
  const utcYear = moment.getUTCFullYear() + shift
  const iso = moment.toISOString()
  const digits = String(utcYear > 0 ? utcYear : 1 - utcYear).padStart(4, '0')
  return `${digits}${iso.slice(4, 10)} ${iso.slice(11, 19)}${parts[7] ?? ''}+00${utcYear > 0 ? '' : ' BC'}`
}
