import { toJson } from '../values/json-output.js'
import type { Row } from './call-result.js'
import type { RowBatch } from './row-batch.js'

/** Without it, Excel reads the file in the machine's own code page. */
const BYTE_ORDER_MARK = '\ufeff'
/** A spreadsheet runs a cell that starts like this. Some skip white space first, and some take the full-width signs. */
const FORMULA = /^(?:[\t\r\n]|[\s\0]*[=+\-@\uff1d\uff0b\uff0d\uff20])/
const NEGATIVE_NUMBER = /^-\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i
/** Some programs also split a line at a semicolon or a tab, or trim a field that has no quotes. */
const NEEDS_QUOTES = /[",;\t\r\n]|^ | $|^$/

/** Writes the batches of one result as CSV, by RFC 4180. */
export class CsvWriter {
  #hasBegun = false

  /** The lines of a batch. The header comes before those of the first. */
  write({ keys, rows }: RowBatch): string {
    let text = this.#hasBegun ? '' : BYTE_ORDER_MARK + line(keys ?? ['value'])
    this.#hasBegun = true
    for (const row of rows) text += line(keys ? keys.map((key) => (row as Row)[key]) : [row])
    return text
  }

  /** The last line of a file that was cut short. It opens a quote and never closes it, so a strict parser fails. */
  failure(message: string): string {
    return `"${message.replaceAll('"', "'")}\r\n`
  }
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
