import type { BulkBatch } from '@ezado/core/dialect'
import type { MoneyFormat } from '../types/built-in.js'
import { textEncoder } from '../types/encode.js'

const TAB = 0x09
const NEWLINE = 0x0a
const BACKSLASH = 0x5c
const NULL = '\\N'
const ESCAPES: Readonly<Record<string, string>> = { '\\': '\\\\', '\t': '\\t', '\n': '\\n', '\r': '\\r' }
const SPECIAL = /[\\\t\n\r]/g
/** Up to this length, a loop copies ASCII faster than a call into Node's encoder. */
const SHORT_TEXT = 64
/** The most bytes that one UTF-16 unit takes, in UTF-8 or escaped. */
const MOST_BYTES_PER_UNIT = 3
const HEADER_BYTES = 5
const COPY_DATA = 0x64
const COPY_DONE = Uint8Array.of(0x63, 0, 0, 0, 4)

/** A batch in COPY's text format, as one CopyData message and a CopyDone. */
export function copyData({ columns, rows }: BulkBatch, money: MoneyFormat): Buffer {
  const encoders = columns.map(({ type }) => textEncoder(type))
  let buffer = Buffer.allocUnsafe(rows.length * columns.length * 12 + 64)
  let end = HEADER_BYTES
  for (const row of rows) {
    for (let at = 0; at < encoders.length; at++) {
      const value = row[at]
      const encode = encoders[at] as (typeof encoders)[number]
      const text = value === null ? NULL : encode === String && typeof value === 'string' ? value : encode(value, money)
      const most = end + text.length * MOST_BYTES_PER_UNIT + 1 + COPY_DONE.length
      if (most > buffer.length) {
        const grown = Buffer.allocUnsafe(Math.max(most, buffer.length * 2))
        buffer.copy(grown, 0, 0, end)
        buffer = grown
      }
      if (value === null) {
        buffer[end++] = BACKSLASH
        buffer[end++] = NULL.charCodeAt(1)
      } else end = writeText(buffer, end, text)
      buffer[end++] = TAB
    }
    buffer[end - 1] = NEWLINE
  }
  buffer[0] = COPY_DATA
  buffer.writeInt32BE(end - 1, 1)
  buffer.set(COPY_DONE, end)
  return buffer.subarray(0, end + COPY_DONE.length)
}

/** Gives the position after the text. */
function writeText(buffer: Buffer, start: number, text: string): number {
  const { length } = text
  let copied = 0
  if (length <= SHORT_TEXT) {
    for (; copied < length; copied++) {
      const code = text.charCodeAt(copied)
      if (code < 0x20 || code >= 0x80 || code === BACKSLASH) break
      buffer[start + copied] = code
    }
  }
  if (copied === length) return start + length
  const escaped = text.replace(SPECIAL, (character) => ESCAPES[character] as string)
  return start + buffer.write(escaped, start)
}
