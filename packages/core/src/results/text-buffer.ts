// The buffer in which rows are written as UTF-8. A writer never waits or starts another, so all writers can share it.
// Each function takes the position in the buffer, and gives the next one.

import { isAscii, isUtf8 } from 'node:buffer'

/**
 * ASCII is kept as a string, since many short-lived buffers make V8 collect its whole heap again and again. Other text
 * stays UTF-8, which spares decoding it only to encode it again.
 */
export type Text = string | Buffer

/** Has a 1 for each byte that stops a copy, because text with that byte must be escaped or quoted. */
export type Stops = Uint8Array

/** What a copy gives if it met a stop, or had no room. The caller then writes over whatever was copied. */
export const NOT_COPIED = -1
/** If a writer is past this position, it flushes before the next cell. A short label and a number still fit after it. */
export const FULL = 262_144
export const SHORT_BYTES = 64
const MINUS = 0x2d
const ZERO = 0x30

export const bytes: Buffer = Buffer.allocUnsafeSlow(FULL + 4 * SHORT_BYTES)
export const view: DataView = new DataView(bytes.buffer)
let flushed: Text[] = []

/** Runs `write` and gives its text. `write` must start at position 0, and return the position at which it ended. */
export function collect<Input>(write: (input: Input) => number, input: Input): Text {
  try {
    flush(write(input))
    const isString = flushed.every((part) => typeof part === 'string')
    return isString ? flushed.join('') : Buffer.concat(flushed.map(toBytes))
  } finally {
    flushed = []
  }
}

export function flush(at: number): number {
  const part = bytes.subarray(0, at)
  if (isAscii(part)) flushed.push(part.toString('latin1'))
  // A call that changes its session's encoding can send bytes that are not UTF-8. They become U+FFFD, as in a row.
  else flushed.push(isUtf8(part) ? Buffer.from(part) : part.toString())
  return 0
}

export function toBytes(text: Text): Buffer {
  return typeof text === 'string' ? Buffer.from(text) : text
}

export function stopsAt(characters: RegExp): Stops {
  return Uint8Array.from({ length: 256 }, (_, byte) => Number(characters.test(String.fromCharCode(byte))))
}

export function copyBytes(from: number, source: DataView, start: number, end: number, stops: Stops): number {
  if (from + end - start > FULL) return NOT_COPIED
  let at = from
  let index = start
  let stopped = 0
  for (; index + 4 <= end; index += 4, at += 4) {
    const four = source.getInt32(index, true)
    view.setInt32(at, four, true)
    stopped |= (stops[four & 0xff] as number) | (stops[(four >> 8) & 0xff] as number)
    stopped |= (stops[(four >> 16) & 0xff] as number) | (stops[four >>> 24] as number)
  }
  for (; index < end; index++, at++) {
    const byte = source.getUint8(index)
    view.setUint8(at, byte)
    stopped |= stops[byte] as number
  }
  return stopped === 0 ? at : NOT_COPIED
}

/** On a short text, a loop is faster than a call into Node's encoder. It leaves surrogates to that encoder. */
export function copyString(from: number, text: string, stops: Stops): number {
  if (text.length > SHORT_BYTES || from + 3 * text.length > FULL) return NOT_COPIED
  let at = from
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index)
    if (code < 0x80 ? stops[code] === 1 : code >> 11 === 0x1b) return NOT_COPIED
    if (code >= 0x800) bytes[at++] = 0xe0 | (code >> 12)
    if (code >= 0x80) bytes[at++] = code >= 0x800 ? 0x80 | ((code >> 6) & 0x3f) : 0xc0 | (code >> 6)
    bytes[at++] = code >= 0x80 ? 0x80 | (code & 0x3f) : code
  }
  return at
}

export function putText(at: number, text: string): number {
  if (at + 3 * text.length <= FULL) return at + bytes.write(text, at)
  flush(at)
  flushed.push(text)
  return 0
}

export function putNumber(at: number, value: number): number {
  return (value | 0) === value ? putInteger(at, value | 0) : putAscii(at, `${value}`)
}

/** The text must be short. */
export function putAscii(at: number, text: string): number {
  for (let index = 0; index < text.length; index++) bytes[at + index] = text.charCodeAt(index)
  return at + text.length
}

function putInteger(at: number, value: number): number {
  if (value < 0) bytes[at] = MINUS
  let rest = Math.abs(value)
  let end = value < 0 ? at + 2 : at + 1
  for (let power = 10; power <= rest; power *= 10) end++
  let digitAt = end
  do {
    const tens = (rest / 10) | 0
    bytes[--digitAt] = ZERO + rest - tens * 10
    rest = tens
  } while (rest > 0)
  return end
}
