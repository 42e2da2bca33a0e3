import { isDate } from 'node:util/types'
import type { TemporalType } from '../model/sql-type.js'
import { withoutTrailingZeros } from '../values/decimal.js'
import type { Converter, Reading } from './reading.js'

const DAY = String.raw`(?<day>(?:\d{4}|[1-9]\d{4,6})-\d\d-\d\d)`
const CLOCK = String.raw`(?<minute>(?:[01]\d|2[0-3]):[0-5]\d)(?::(?<second>[0-5]\d)(?:\.(?<fraction>\d+))?)?`
const ZONE = String.raw`(?:Z| ?(?<zoneHour>[+-](?:0\d|1[0-5]))(?::?(?<zoneMinute>[0-5]\d))?)`
/** JavaScript writes a day as its midnight in UTC, and .NET as its midnight with no zone. */
const MIDNIGHT = /^(\d{4}-\d\d-\d\d)[T ]00:00(?::00(?:\.0+)?)?Z?$/i
const END_OF_DAY = /^24:00(?::00(?:\.0+)?)?$/
const BC = ' BC'
const ENDS_IN_UTC = /:\d\d(?:\.\d+)?Z$/i

const FORMS: Readonly<Record<TemporalType['kind'], { readonly pattern: RegExp; readonly expected: string }>> = {
  date: { pattern: new RegExp(`^${DAY}$`), expected: 'a date like 2024-03-31' },
  time: { pattern: new RegExp(`^${CLOCK}$`), expected: 'a time like 02:30:00' },
  timestamp: {
    pattern: new RegExp(`^${DAY}(?:[T ]${CLOCK})?$`, 'i'),
    expected: 'a timestamp without a zone, like 2024-03-31T02:30:00',
  },
  timestamptz: {
    pattern: new RegExp(`^${DAY}[T ]${CLOCK}${ZONE}$`, 'i'),
    expected: 'a timestamp with a zone, like 2024-03-31T02:30:00Z or 2024-03-31T02:30:00+05:30',
  },
}

type Parts = Readonly<Record<string, string | undefined>>

/** The part of a time of day that a coarse clock cuts. */
interface Seconds {
  readonly second: string
  readonly fraction: string
}

/**
 * A `Date`, and a time with a zone that a client sent, were read from a clock, and are cut down to the type's tick.
 * Any other text was written on purpose, and is exact or refused.
 */
export function temporalConverter(type: TemporalType, ticksPerMinute?: number): Converter {
  const { kind, precision = 9 } = type
  const { pattern } = FORMS[kind]
  const { expected } = FORMS[type.utc ? 'timestamptz' : kind]
  const holdsAnyDate = kind.startsWith('timestamp') && precision >= 3 && !ticksPerMinute && !type.min && !type.max
  return (value, reading) => {
    const plain = holdsAnyDate && value instanceof Date ? plainText(value.getTime(), kind === 'timestamptz') : undefined
    if (plain !== undefined) return plain
    let text = value
    let fromClock = kind === 'timestamptz' && reading.mode !== 'strict'
    if (kind !== 'time' && isDate(value)) {
      if (Number.isNaN(value.getTime())) return reading.refuse('type', 'is an invalid Date')
      text = kind === 'timestamp' ? value.toISOString().slice(0, -1) : value.toISOString()
      fromClock = true
    }
    if (typeof text !== 'string') return reading.refuseType(expected, value)
    if (type.nonFinite && (text === 'infinity' || text === '-infinity')) return text
    if (kind === 'time' && type.max === '24:00:00' && END_OF_DAY.test(text)) return type.max
    const era = kind !== 'time' && text.endsWith(BC) ? BC : ''
    let parts: Parts | undefined = pattern.exec(era ? text.slice(0, -BC.length) : text)?.groups
    const zoned = !parts && !era && type.utc ? FORMS.timestamptz.pattern.exec(text)?.groups : undefined
    if (zoned) {
      if (!checkDay(zoned.day ?? '', false, ANY_DAY, reading)) return undefined
      parts = inUtc(zoned)
      fromClock = reading.mode !== 'strict'
    } else if (!parts && era && type.utc && ENDS_IN_UTC.test(text.slice(0, -BC.length))) {
      parts = pattern.exec(text.slice(0, -BC.length - 1))?.groups
    } else if (!parts && kind === 'date' && (ENDS_IN_UTC.test(text) || MIDNIGHT.test(text))) {
      const day = MIDNIGHT.exec(text)?.[1]
      if (day === undefined) {
        const code = isDate(value) ? 'type' : 'format'
        return reading.refuse(code, `is not at midnight UTC, so its day depends on a time zone; send ${expected}`)
      }
      reading.adapt('format')
      parts = { day }
    } else if (!parts && kind === 'timestamp' && reading.mode !== 'strict' && ENDS_IN_UTC.test(text)) {
      reading.adapt('format')
      parts = pattern.exec(text.slice(0, -1))?.groups
      fromClock = true
    }
    if (!parts)
      return reading.refuse('format', `must be ${expected}${hintFor(type.utc ? 'timestamptz' : kind, reading)}`)
    const { day, minute = '00:00', zoneHour, zoneMinute = '00' } = parts
    if (day !== undefined && !checkDay(day, era === BC, type, reading)) return undefined
    if (kind === 'date') return `${day}${era}`
    const given = { second: parts.second ?? '00', fraction: withoutTrailingZeros(parts.fraction ?? '') }
    const { second, fraction } = fromClock ? cutDown(given, precision, ticksPerMinute) : given
    if (second !== given.second || fraction !== given.fraction) reading.adapt('precision')
    if (fraction.length > precision) {
      const holds = `${type.name} holds ${precision}`
      return reading.refuse('precision', `has ${fraction.length} digits in its fraction of a second; ${holds}`)
    }
    const clock = `${minute}:${second}${fraction === '' ? '' : '.'}${fraction}`
    if (kind === 'time') return clock
    if (kind === 'timestamp') return `${day}T${clock}${era}`
    const utc = zoneHour === undefined || (Number(zoneHour) === 0 && zoneMinute === '00')
    return `${day}T${clock}${utc ? 'Z' : `${zoneHour}:${zoneMinute}`}${era}`
  }
}

const DAY_MS = 86_400_000
const YEAR_10000 = Date.UTC(10_000, 0)
const TWO_DIGITS = Array.from({ length: 60 }, (_, number) => String(number).padStart(2, '0'))
/** The dates of a long list tend to share their day, and `toISOString` is slow. */
const lastDay = { number: -1, text: '' }

/** The quick way for a `Date` that needs no check. `undefined` for one before 1970 or after 9999. */
function plainText(time: number, zoned: boolean): string | undefined {
  if (!(time >= 0 && time < YEAR_10000)) return undefined
  const day = Math.floor(time / DAY_MS)
  if (day !== lastDay.number) {
    lastDay.number = day
    lastDay.text = new Date(time).toISOString().slice(0, 11)
  }
  const ms = time - day * DAY_MS
  const seconds = Math.floor(ms / 1000)
  const clock = `${TWO_DIGITS[Math.floor(seconds / 3600)]}:${TWO_DIGITS[Math.floor(seconds / 60) % 60]}:${TWO_DIGITS[seconds % 60]}`
  const fraction = ms % 1000 === 0 ? '' : `.${withoutTrailingZeros(String(1000 + (ms % 1000)).slice(1))}`
  return `${lastDay.text}${clock}${fraction}${zoned ? 'Z' : ''}`
}

const ANY_DAY: TemporalType = { kind: 'date', name: 'a date', nonFinite: true }

/** Moves a time with an offset to UTC. An offset is whole minutes, so the seconds keep every digit. */
function inUtc({ day = '', minute = '', zoneHour, zoneMinute = '0', second, fraction }: Parts): Parts {
  if (zoneHour === undefined) return { day, minute, second, fraction }
  const [year = 0, month = 0, date = 0] = day.split('-').map(Number)
  const [hours = 0, minutes = 0] = minute.split(':').map(Number)
  const offset = Number(zoneHour) * 60 + Number(zoneHour.charAt(0) + zoneMinute)
  // The calendar repeats every 400 years, and a Date cannot hold every year that a database can.
  const likeYear = 2000 + (year % 400)
  const moved = new Date(Date.UTC(likeYear, month - 1, date, hours, minutes - offset))
  const text = moved.toISOString()
  const movedYear = String(year + moved.getUTCFullYear() - likeYear).padStart(4, '0')
  return { day: movedYear + text.slice(4, 10), minute: text.slice(11, 16), second, fraction }
}

function hintFor(kind: TemporalType['kind'], { mode }: Reading): string {
  if (kind === 'timestamp' && mode !== 'strict') return ', or in UTC with a Z'
  return kind === 'timestamptz' && mode === 'text' ? ' (in a URL, + is written %2B)' : ''
}

/** The last tick that is not later. A tick counts as the time that the server shows for it: 2/300 s is .007. */
function cutDown({ second, fraction }: Seconds, precision: number, ticksPerMinute: number | undefined): Seconds {
  const kept = fraction.slice(0, precision)
  if (ticksPerMinute === undefined) return { second, fraction: withoutTrailingZeros(kept) }
  const units = Number(second + kept.padEnd(precision, '0'))
  const unitsPerTick = (60 * 10 ** precision) / ticksPerMinute
  const tick = Math.ceil((units + 0.5) / unitsPerTick) - 1
  const digits = String(Math.round(tick * unitsPerTick)).padStart(2 + precision, '0')
  return { second: digits.slice(0, 2), fraction: withoutTrailingZeros(digits.slice(2)) }
}

function checkDay(day: string, isBc: boolean, type: TemporalType, reading: Reading): true | undefined {
  const [written = 0, month = 0, date = 0] = day.split('-').map(Number)
  // There is no year 0, so the leap years before our era are 1 BC, 5 BC and so on.
  const year = isBc ? 1 - written : written
  const leap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0)
  const days = [31, leap ? 29 : 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month - 1] ?? 0
  if (date < 1 || date > days) return reading.refuse('format', 'is not a day of the calendar')
  const { min = '0001-01-01', max = '9999-12-31' } = type
  const isFar = isBc || written > 9999
  // The server checks the range of a type that reaches so far.
  const holdsFar = type.nonFinite && type.min === undefined && type.max === undefined
  return (isFar ? holdsFar && written > 0 : day >= min && day <= max)
    ? true
    : reading.refuse('range', `is out of range; ${type.name} holds ${min} to ${max}`)
}
