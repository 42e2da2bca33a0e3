import { toJson } from '../values/json-output.js'
import type { RowBatch } from './row-batch.js'
import { type Copy, copyNumber, type TextFormat } from './row-writer.js'
import {
  bytes,
  copyBytes,
  copyString,
  NOT_COPIED,
  putAscii,
  putNumber,
  putText,
  stopsAt,
  toBytes,
} from './text-buffer.js'

const QUOTE = 0x22
// biome-ignore lint/suspicious/noControlCharactersInRegex: JSON escapes these
const ESCAPED = stopsAt(/[\0-\x1f"\\]/)

const copyQuoted: Copy = (at, source, start, end) => inQuotes(at, copyBytes(at + 1, source, start, end, ESCAPED))

/** Gives the same text as `toJson` of the rows. */
export const JSON_LIST: TextFormat = {
  // An object lists the keys that are whole numbers first, but cells must be taken in order.
  fits: (keys) => keys.length > 0 && !keys.some((key) => /^\d+$/.test(key)),
  list: ['[', ',', ']'],
  label: (key, column) => `${column === 0 ? '{' : ','}${JSON.stringify(key)}:`,
  rowEnd: '}',
  write(at, value) {
    if (value === null) return putAscii(at, 'null')
    if (Number.isFinite(value)) return putNumber(at, value as number)
    const end = typeof value === 'string' ? inQuotes(at, copyString(at + 1, value, ESCAPED)) : NOT_COPIED
    return end === NOT_COPIED ? putText(at, toJson(value)) : end
  },
  copy: { integer: copyNumber, decimal: copyQuoted, text: copyQuoted },
}

const JSON_LINES: TextFormat = { ...JSON_LIST, list: ['', '', ''], rowEnd: '}\n' }

/** The rows of a batch as NDJSON. */
export function jsonLines(batch: RowBatch): Buffer {
  return toBytes(batch.write?.(JSON_LINES) ?? batch.rows.map((row) => `${toJson(row)}\n`).join(''))
}

/** Puts quotes around a text that was copied to `at + 1`. */
function inQuotes(at: number, end: number): number {
  if (end === NOT_COPIED) return end
  bytes[at] = bytes[end] = QUOTE
  return end + 1
}
