const ISO = /^(\d{4}-\d\d-\d\d)T(\d\d:\d\d:\d\d)(?:\.(\d+))?(Z|[+-]\d\d:\d\d)?$/
const YEAR_TO_MONTH = /^([+-]?)0*(\d{1,9})-(0?\d|1[01])$/
const DAY_TO_SECOND = /^([+-]?)0*(\d{1,9}) ([01]\d|2[0-3]):([0-5]\d):([0-5]\d)(?:[.,](\d{1,9}))?$/
const HAS_REGION = 0x80
/** Oracle counts earlier days by the Julian calendar, and JavaScript does not. */
const FIRST_GREGORIAN_YEAR = 1583

/** Core's ISO text as `2024-03-31 02:30:00`. */
export function toDateText(iso: string): string {
  return iso.replace('T', ' ')
}

/** Core's ISO text with all nine digits of the fraction, and then any offset. */
export function toTimestampText(iso: string): string {
  const [, day, clock, fraction = '', zone] = ISO.exec(iso) ?? []
  const offset = zone === undefined ? '' : ` ${zone === 'Z' ? '+00:00' : zone}`
  return `${day} ${clock}.${fraction.padEnd(9, '0')}${offset}`
}

/** Tidies what TO_CHAR wrote: a blank for the year's sign, and a fraction of nine digits. */
export function fromTimestampText(text: string): string {
  return text
    .trim()
    .replace(/\.\d+/, (fraction) => fraction.replace(/\.?0*$/, ''))
    .replace(/[+-]00:00$/, 'Z')
}

/** Oracle's calendar goes from 4 to 15 October 1582, and it reads a day in between as the 15th. */
export function isMissingDay(iso: string): boolean {
  return iso >= '1582-10-05' && iso < '1582-10-15'
}

/**
 * Reads a date or timestamp from the wire. `zone` says which time zone its fields are in:
 * - `none`: the type has no zone.
 * - `stored`: UTC, and the value's own offset follows the fields.
 * - a number: the database's offset, in minutes.
 */
export function fromDateBytes(bytes: Buffer, zone: 'none' | 'stored' | number): string {
  const [century = 0, yearOfCentury = 0, month = 0, day = 0, hour = 0, minute = 0, second = 0] = bytes
  const fields: Fields = [(century - 100) * 100 + yearOfCentury - 100, month, day, hour - 1, minute - 1]
  const rest = `${pad(second - 1)}${fractionText(bytes.length >= 11 ? bytes.readUInt32BE(7) : 0)}`
  if (zone === 'none') return `${minuteText(fields)}:${rest}`
  const [zoneHour = HAS_REGION, zoneMinute = 0] = bytes.subarray(11)
  const countedIn = zone === 'stored' ? 0 : zone
  // The server sends a region as a number that only it can look up. So such a value is shown in UTC.
  const stored = zone !== 'stored' || zoneHour & HAS_REGION ? 0 : (zoneHour - 20) * 60 + zoneMinute - 60
  const shownIn = fields[0] < FIRST_GREGORIAN_YEAR ? countedIn : stored
  return `${minuteText(shift(fields, shownIn - countedIn))}:${rest}${offsetText(shownIn)}`
}

type Fields = readonly [year: number, month: number, day: number, hour: number, minute: number]

function shift(fields: Fields, minutes: number): Fields {
  if (minutes === 0) return fields
  const [year, month, day, hour, minute] = fields
  const date = new Date(Date.UTC(year, month - 1, day, hour, minute + minutes))
  return [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate(), date.getUTCHours(), date.getUTCMinutes()]
}

function minuteText([year, month, day, hour, minute]: Fields): string {
  return `${year < 0 ? '-' : ''}${pad(year, 4)}-${pad(month)}-${pad(day)}T${pad(hour)}:${pad(minute)}`
}

function offsetText(minutes: number): string {
  if (minutes === 0) return 'Z'
  return `${minutes < 0 ? '-' : '+'}${pad(Math.trunc(minutes / 60))}:${pad(minutes % 60)}`
}

function fractionText(nanoseconds: number): string {
  return nanoseconds === 0 ? '' : `.${pad(nanoseconds, 9).replace(/0+$/, '')}`
}

function pad(value: number, width = 2): string {
  return String(Math.abs(value)).padStart(width, '0')
}

/** `[years, months]` or `[days, hours, minutes, seconds, nanoseconds]`, all of one sign. */
export type IntervalParts = readonly number[]

/** Reads Oracle's text form of an interval: `+1-02` or `-3 04:05:06.5`. */
export function parseInterval(text: string): IntervalParts | undefined {
  const [, sign, ...parts] = YEAR_TO_MONTH.exec(text) ?? DAY_TO_SECOND.exec(text) ?? []
  if (sign === undefined) return undefined
  return parts.map((part = '', index) => Number(sign + (index === 4 ? part.padEnd(9, '0') : part)))
}

export function intervalText(parts: IntervalParts): string {
  const [first = 0, second = 0, minutes = 0, seconds = 0, nanoseconds = 0] = parts
  const start = `${parts.some((part) => part < 0) ? '-' : '+'}${Math.abs(first)}`
  if (parts.length === 2) return `${start}-${pad(second)}`
  return `${start} ${pad(second)}:${pad(minutes)}:${pad(seconds)}${fractionText(nanoseconds)}`
}

/** ISO 8601, whose decimal point is the same under every NLS setting. */
export function intervalIso(parts: IntervalParts): string {
  const [first, second, minutes, seconds, nanoseconds = 0] = parts.map(Math.abs)
  const start = `${parts.some((part) => part < 0) ? '-' : ''}P${first}`
  if (parts.length === 2) return `${start}Y${second}M`
  return `${start}DT${second}H${minutes}M${seconds}${fractionText(nanoseconds)}S`
}
