import type { ArrayType, SqlType, ValueCheck } from '@ezado/core/dialect'
import type { WireValue } from '../wire/message-writer.js'
import type { MoneyFormat } from './built-in.js'
import { quoteItem } from './literals.js'

/** Takes a validated value, in the form in which its type travels. */
export type Encoder<Result = WireValue> = (value: unknown, money: MoneyFormat) => Result

export function encoderFor(type: SqlType): Encoder {
  const encode: Encoder = type.kind === 'binary' ? (value) => value as Uint8Array : textEncoder(type)
  return (value, money) => (value === null || value === undefined ? null : encode(value, money))
}

export function textEncoder(type: SqlType): Encoder<string> {
  switch (type.kind) {
    case 'float':
      return (value) => (Object.is(value, -0) ? '-0' : String(value))
    case 'binary':
      return (value) => `\\x${Buffer.from(value as Uint8Array).toString('hex')}`
    case 'decimal':
      return type.native === 'money' ? (value, money) => String(value).replace('.', money.point) : String
    case 'array':
      return arrayEncoder(type)
    case 'record': {
      const encoders = type.fields.map((field) => itemEncoder(field.type, ''))
      return (value, money) => `(${encoders.map((encode, at) => encode((value as unknown[])[at], money)).join(',')})`
    }
    default:
      return String
  }
}

function arrayEncoder(type: ArrayType): Encoder<string> {
  const delimiter = typeof type.native === 'string' ? type.native : ','
  const nests = type.element.kind !== 'record' && type.element.kind !== 'array'
  const element = itemEncoder(type.element, 'NULL')
  const encode: Encoder<string> = (value, money) => {
    const items = (value as unknown[]).map((item) => (nests && Array.isArray(item) ? encode : element)(item, money))
    return `{${items.join(delimiter)}}`
  }
  return encode
}

function itemEncoder(type: SqlType, nullText: string): Encoder<string> {
  const encode = textEncoder(type)
  const bare = type.kind === 'integer' || type.kind === 'boolean'
  return (value, money) => {
    if (value === null || value === undefined) return nullText
    return bare ? encode(value, money) : quoteItem(encode(value, money))
  }
}

const NO_NUL = { code: 'character', message: 'has the character U+0000, which PostgreSQL cannot store' } as const
const NO_HALF = { code: 'character', message: 'has half of a surrogate pair, which jsonb cannot store' } as const

/** Checks for limits of the server that `SqlType` cannot express. */
export function checkerFor(type: SqlType): ValueCheck | undefined {
  if (type.kind === 'json') return type.native === 'jsonb' ? checkJsonb : undefined
  if (type.kind !== 'text' && type.kind !== 'xml' && type.kind !== 'other') return undefined
  return typeof type.native === 'number' ? secondsChecker(type.name, type.native) : checkText
}

const checkText: ValueCheck = (value) => (typeof value === 'string' && value.includes('\0') ? NO_NUL : undefined)

/** The server would round the seconds of `02:30:00.1234567`, `1.0000001 seconds` or `PT1.0000001S`. */
function secondsChecker(name: string, digits: number): ValueCheck {
  const tooLong = `\\.\\d{${digits}}0*[1-9]`
  const rounded = new RegExp(`:\\d+${tooLong}|${tooLong}\\d*\\s*s`, 'i')
  const issue = {
    code: 'precision',
    message: `has more digits in its fraction of a second than the ${digits} that ${name} holds`,
  } as const
  return (value) => checkText(value) ?? (rounded.test(String(value)) ? issue : undefined)
}

const checkJsonb: ValueCheck = (value) => {
  const text = String(value)
  if (!text.includes('\\u')) return undefined
  for (const [found] of text.matchAll(/\\(?:\\|u0000|ud[89ab]..\\ud[c-f]..|ud[89a-f])/gi)) {
    if (found === '\\u0000') return NO_NUL
    if (found.length === 4) return NO_HALF
  }
  return undefined
}
