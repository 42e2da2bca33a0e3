import type { Writer } from '../wire/writer.js'

// Dates and times travel as counts of days and of fractions of a second (MS-TDS 2.2.5.5.1.8). `Date` serves only as a
// calendar, by its UTC fields, so the process's time zone plays no part.

const DAY_MS = 86_400_000
const DAY_SECONDS = 86_400
const YEAR_1 = Date.parse('0001-01-01')
const YEAR_1900 = Date.parse('1900-01-01')
/** `datetime` counts three-hundredths of a second. */
const TICKS_PER_SECOND = 300

const CLOCK = /(\d\d):(\d\d):(\d\d)(?:\.(\d+))?(?:([+-])(\d\d):(\d\d))?/

export interface Clock {
  readonly seconds: number
  readonly fraction: string
  /** Minutes ahead of UTC. */
  readonly offset: number
}

/** Takes the time of day out of text in core's form. */
export function clockOf(text: string): Clock {
  const [, hour, minute, second, fraction = '', sign, zoneHour = 0, zoneMinute = 0] = CLOCK.exec(text) ?? []
  const offset = Number(zoneHour) * 60 + Number(zoneMinute)
  const seconds = Number(hour) * 3600 + Number(minute) * 60 + Number(second)
  return { seconds, fraction, offset: sign === '-' ? -offset : offset }
}

/** The day and the second of that day, in UTC, of a timestamp with or without a zone. */
export function utcOf(text: string, clock: Clock): { readonly days: number; readonly seconds: number } {
  const seconds = daysOf(text, YEAR_1) * DAY_SECONDS + clock.seconds - clock.offset * 60
  const days = Math.floor(seconds / DAY_SECONDS)
  return { days, seconds: seconds - days * DAY_SECONDS }
}

export function writeDate(out: Writer, text: string): void {
  out.uint8(3)
  out.uint(daysOf(text, YEAR_1), 3)
}

export function writeTime(out: Writer, text: string, scale: number): void {
  const { seconds, fraction } = clockOf(text)
  out.uint8(timeSize(scale))
  out.uint(unitsOf(seconds, fraction, scale), timeSize(scale))
}

/** `datetime2`, or with `zoned` a `datetimeoffset`, which is its UTC time and then its offset. */
export function writeTimestamp(out: Writer, text: string, scale: number, zoned: boolean): void {
  const clock = clockOf(text)
  const { days, seconds } = utcOf(text, clock)
  out.uint8(timeSize(scale) + (zoned ? 5 : 3))
  out.uint(unitsOf(seconds, clock.fraction, scale), timeSize(scale))
  out.uint(days, 3)
  if (zoned) out.int(clock.offset, 2)
}

export function writeDateTime(out: Writer, text: string): void {
  const { seconds, fraction } = clockOf(text)
  out.uint8(8)
  out.int(daysOf(text, YEAR_1900), 4)
  out.uint(seconds * TICKS_PER_SECOND + Math.round(Number(`0.${fraction}`) * TICKS_PER_SECOND), 4)
}

export function writeSmallDateTime(out: Writer, text: string): void {
  out.uint8(4)
  out.uint(daysOf(text, YEAR_1900), 2)
  out.uint(clockOf(text).seconds / 60, 2)
}

export function readDate(bytes: Buffer, at: number): string {
  return dayText(bytes.readUIntLE(at, 3), YEAR_1)
}

export function readTime(bytes: Buffer, at: number, size: number, scale: number): string {
  return clockText(bytes.readUIntLE(at, size), scale)
}

export function readTimestamp(bytes: Buffer, at: number, size: number, scale: number): string {
  return `${readDate(bytes, at + size - 3)}T${readTime(bytes, at, size - 3, scale)}`
}

export function readZonedTimestamp(bytes: Buffer, at: number, size: number, scale: number): string {
  const offset = bytes.readInt16LE(at + size - 2)
  const unitsPerDay = DAY_SECONDS * 10 ** scale
  const units = bytes.readUIntLE(at, size - 5) + offset * 60 * 10 ** scale
  const carry = Math.floor(units / unitsPerDay)
  const day = dayText(bytes.readUIntLE(at + size - 5, 3) + carry, YEAR_1)
  const distance = Math.abs(offset)
  const zone = offset === 0 ? 'Z' : `${offset < 0 ? '-' : '+'}${two(distance / 60)}:${two(distance % 60)}`
  return `${day}T${clockText(units - carry * unitsPerDay, scale)}${zone}`
}

/** Ticks become the milliseconds that SQL Server shows for them: .000, .003, .007. */
export function readDateTime(bytes: Buffer, at: number, size: number): string {
  if (size === 4)
    return `${dayText(bytes.readUInt16LE(at), YEAR_1900)}T${clockText(bytes.readUInt16LE(at + 2) * 60, 0)}`
  const milliseconds = Math.round((bytes.readUInt32LE(at + 4) * 1000) / TICKS_PER_SECOND)
  return `${dayText(bytes.readInt32LE(at), YEAR_1900)}T${clockText(milliseconds, 3)}`
}

function timeSize(scale: number): number {
  return scale <= 2 ? 3 : scale <= 4 ? 4 : 5
}

function unitsOf(seconds: number, fraction: string, scale: number): number {
  return seconds * 10 ** scale + Number(fraction.padEnd(scale, '0'))
}

/** The last day that was parsed. It is kept because the values of a long list often have the same day. */
const lastDay = { text: '1970-01-01', time: 0 }

function daysOf(text: string, epoch: number): number {
  const day = text.slice(0, 10)
  if (day !== lastDay.text) Object.assign(lastDay, { text: day, time: Date.parse(day) })
  return (lastDay.time - epoch) / DAY_MS
}

function dayText(days: number, epoch: number): string {
  const date = new Date(epoch + days * DAY_MS)
  return `${String(date.getUTCFullYear()).padStart(4, '0')}-${two(date.getUTCMonth() + 1)}-${two(date.getUTCDate())}`
}

function clockText(units: number, scale: number): string {
  let fraction = units % 10 ** scale
  const seconds = (units - fraction) / 10 ** scale
  const clock = `${two(seconds / 3600)}:${two((seconds / 60) % 60)}:${two(seconds % 60)}`
  if (fraction === 0) return clock
  let digits = scale
  for (; fraction % 10 === 0; digits--) fraction /= 10
  return `${clock}.${String(fraction).padStart(digits, '0')}`
}

function two(value: number): string {
  return String(Math.floor(value)).padStart(2, '0')
}
