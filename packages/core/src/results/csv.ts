import { toJson } from '../values/json-output.js'
import type { Row } from './call-result.js'
import type { RowBatch } from './row-batch.js'
import { copyNumber, type TextFormat } from './row-writer.js'
import { copyBytes, copyString, NOT_COPIED, putNumber, putText, stopsAt, toBytes } from './text-buffer.js'

/** Without it, Excel reads the file in the machine's own code page. */
const BYTE_ORDER_MARK = '\ufeff'
/** A spreadsheet runs a cell that starts like this. Some skip white space first, and some take the full-width signs. */
const FORMULA = /^(?:[\t\r\n]|[\s\0]*[=+\-@\uff1d\uff0b\uff0d\uff20])/
const NEGATIVE_NUMBER = /^-\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i
/** Some programs also split a line at a semicolon or a tab, or trim a field that has no quotes. */
const NEEDS_QUOTES = /[",;\t\r\n]|^ | $|^$/
const QUOTED = stopsAt(/[",;\t\r\n]/)
const DOUBTFUL_START = stopsAt(/[^A-Za-z\d]/)
const SPACE = 0x20

/** Gives the same text as `line`. It copies the cells that plainly need no change, and leaves the others to `field`. */
const CSV_LINES: TextFormat = {
  fits: (keys) => keys.length > 1,
  list: ['', '', ''],
  label: (_key, column) => (column === 0 ? '' : ','),
  rowEnd: '\r\n',
  write(at, value) {
    if (value === null) return at
    if (Number.isFinite(value)) return putNumber(at, value as number)
    const isPlain = typeof value === 'string' && hasPlainEnds(value.charCodeAt(0), value.charCodeAt(value.length - 1))
    const end = isPlain ? copyString(at, value, QUOTED) : NOT_COPIED
    return end === NOT_COPIED ? putText(at, field(value)) : end
  },
  copy: {
    integer: copyNumber,
    decimal: copyNumber,
    text: (at, source, start, end) =>
      start < end && hasPlainEnds(source.getUint8(start), source.getUint8(end - 1))
        ? copyBytes(at, source, start, end, QUOTED)
        : NOT_COPIED,
  },
}

/** Writes the batches of one result as CSV, by RFC 4180. */
export class CsvWriter {
  #hasBegun = false

  /** The lines of a batch. The header comes before those of the first. */
  write(batch: RowBatch): Buffer {
    const lines = toBytes(batch.write?.(CSV_LINES) ?? linesOf(batch))
    if (this.#hasBegun) return lines
    this.#hasBegun = true
    return Buffer.concat([Buffer.from(BYTE_ORDER_MARK + line(batch.keys ?? ['value'])), lines])
  }

  /** The last line of a file that was cut short. It opens a quote and never closes it, so a strict parser fails. */
  failure(message: string): string {
    return `"${message.replaceAll('"', "'")}\r\n`
  }
}

function hasPlainEnds(first: number, last: number): boolean {
  return DOUBTFUL_START[first] === 0 && last !== SPACE
}

function linesOf({ keys, rows }: RowBatch): string {
  return rows.map((row) => line(keys ? keys.map((key) => (row as Row)[key]) : [row])).join('')
}

function line(cells: readonly unknown[]): string {
  if (cells.length === 0) return ''
  let text = field(cells[0])
  for (let at = 1; at < cells.length; at++) text += `,${field(cells[at])}`
  // Parsers skip an empty line, so a lone NULL is written as empty text.
  return `${text || '""'}\r\n`
}

function field(value: unknown): string {
  if (value === null || value === undefined) return ''
  if (typeof value === 'boolean' || typeof value === 'bigint' || Number.isFinite(value)) return `${value}`
  const text = typeof value === 'string' ? value : textOf(value)
  const safe = FORMULA.test(text) && !NEGATIVE_NUMBER.test(text) ? `'${text}` : text
  return NEEDS_QUOTES.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe
}

/** A list or an object is written as JSON. Bytes, a `Date` and NaN are the text that they are in JSON. */
function textOf(value: unknown): string {
  const json = toJson(value)
  return json.startsWith('"') ? JSON.parse(json) : json
}
