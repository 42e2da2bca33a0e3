const ZONED = /^(.*:\d\d(?:\.\d+)?) ?([+-]\d\d)(?::?(\d\d))?(:\d\d)?( BC)?$/

/** Drops the trailing zeros of a second's fraction. */
export function isoTime(text: string): string {
  if (!text.endsWith('0') || !text.includes('.')) return text
  let end = text.length - 1
  while (text[end - 1] === '0') end--
  return text.slice(0, text[end - 1] === '.' ? end - 1 : end)
}

export function isoTimestamp(text: string): string {
  const space = text.indexOf(' ')
  const hasClock = space > 0 && text[space + 3] === ':'
  return isoTime(hasClock ? `${text.slice(0, space)}T${text.slice(space + 1)}` : text)
}

/** Keeps the offset, and writes an offset of zero as `Z`. */
export function isoZonedTimestamp(text: string): string {
  if (text.endsWith('Z')) return `${isoTimestamp(text.slice(0, -1))}Z`
  if (text.endsWith('+00') && text[text.length - 4] !== ' ') return `${isoTimestamp(text.slice(0, -3))}Z`
  const [, local, hours = '', minutes = '00', seconds = '', era = ''] = ZONED.exec(text) ?? []
  if (local === undefined) return text
  const utc = hours.endsWith('00') && minutes === '00' && seconds === ''
  return `${isoTimestamp(local)}${utc ? 'Z' : `${hours}:${minutes}${seconds}`}${era}`
}

/** A timestamp without a zone, written as UTC. An infinity has no zone. */
export function utcTimestamp(text: string): string {
  if (text.endsWith(' BC')) return `${isoTimestamp(text.slice(0, -3))}Z BC`
  return text.endsWith('infinity') ? text : `${isoTimestamp(text)}Z`
}
