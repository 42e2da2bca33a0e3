// Writes rows as JSON. It puts each character into a buffer, which for numbers and short text is about three times as
// fast as making objects for JSON.stringify. Other values are left to JSON.stringify, which is slow when it gets them
// one by one. So if a result has many of those, the plain writer takes over the rest of its rows.

import type { RawResultSet } from '../model/dialect.js'
import { toJson } from '../values/json-output.js'
import type { Decoder } from './decoder.js'
import { generate } from './generate.js'

type WriteRows = (rows: RawResultSet['rows']) => string

const QUOTE = 0x22
const MINUS = 0x2d
const ZERO = 0x30
const BACKSLASH = 0x5c
/** JSON.stringify copies a longer text faster than a loop does. */
const SHORT_TEXT = 64
/** The plain writer takes over once the buffer has been emptied this often, and in more than a quarter of the rows. */
const FEW_APPENDS = 8
const FULL = 262_144

/** No decoder writes JSON, and nothing here waits, so all writers can share one buffer. */
const bytes = Buffer.allocUnsafeSlow(FULL + 4 * SHORT_TEXT)
const view = new DataView(bytes.buffer)
/** The text that comes before what is in the buffer. */
let written = ''
let appends = 0

/** Gives a faster form of `plain`, or `plain` itself where Node forbids generated code. */
export function compileJsonWriter(
  keys: readonly string[],
  decoders: readonly (Decoder | undefined)[],
  plain: WriteRows,
): WriteRows {
  // An object lists the keys that are whole numbers first.
  const members = Object.entries(Object.fromEntries(keys.map((key, index) => [key, index])))
  const steps = members.map(([key, index], place) => {
    const cell = decoders[index] ? `row[${index}] == null ? null : decoders[${index}](row[${index}])` : `row[${index}]`
    return `${fixed(`${place > 0 ? ',' : ''}${JSON.stringify(key)}:`)}; at = writeValue(at, ${cell})`
  })
  const source = `return (rows) => {
    let at = 0
    try {
      ${fixed('[')}
      for (let index = 0; index < rows.length; index++) {
        const row = rows[index]
        if (index > 0) { ${fixed(',')} }
        if (isSlow(index)) {
          append(at, plain(rows.slice(index)).slice(1))
          return finish()
        }
        ${[fixed('{'), ...steps, fixed('}')].join('\n')}
        if (at > ${FULL}) at = append(at, '')
      }
      ${fixed(']')}
      append(at, '')
      return finish()
    } catch (error) {
      finish()
      throw error
    }
  }`
  return generate<WriteRows>(source, { decoders, plain, view, writeValue, append, isSlow, finish }) ?? plain
}

/** The code that writes a text which is known now. It stores four characters at a time, as a number. */
function fixed(text: string): string {
  if (text.length > SHORT_TEXT || /[^\0-\xff]/.test(text)) return `at = append(at, ${JSON.stringify(text)})`
  const padded = Buffer.from(`${text}   `, 'latin1')
  const stores: string[] = []
  for (let at = 0; at < text.length; at += 4) stores.push(`view.setInt32(at + ${at}, ${padded.readInt32LE(at)}, true)`)
  return `${stores.join('; ')}; at += ${text.length}`
}

/** Like the other writers here, it takes the position in the buffer and gives the next one. */
function writeValue(from: number, value: unknown): number {
  const at = from > FULL ? append(from, '') : from
  if (typeof value === 'string') return writeString(at, value)
  if (typeof value === 'number' && (value | 0) === value) return writeInteger(at, value | 0)
  if (typeof value === 'boolean') return writeLatin1(at, value ? 'true' : 'false')
  if (value === null) return writeLatin1(at, 'null')
  return typeof value === 'number' && Number.isFinite(value) ? writeLatin1(at, `${value}`) : append(at, toJson(value))
}

function writeString(at: number, text: string): number {
  const { length } = text
  if (length > SHORT_TEXT) return append(at, JSON.stringify(text))
  bytes[at] = QUOTE
  for (let index = 0; index < length; index++) {
    const code = text.charCodeAt(index)
    if (code < 0x20 || code > 0xff || code === QUOTE || code === BACKSLASH) return append(at, JSON.stringify(text))
    bytes[at + 1 + index] = code
  }
  bytes[at + 1 + length] = QUOTE
  return at + length + 2
}

function writeInteger(at: number, value: number): number {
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

function writeLatin1(at: number, text: string): number {
  for (let index = 0; index < text.length; index++) bytes[at + index] = text.charCodeAt(index)
  return at + text.length
}

/** Empties the buffer, and adds `text` after what it held. */
function append(at: number, text: string): number {
  appends++
  written += bytes.toString('latin1', 0, at) + text
  return 0
}

function isSlow(rowsWritten: number): boolean {
  return appends > FEW_APPENDS && appends > rowsWritten / 4
}

function finish(): string {
  const text = written
  written = ''
  appends = 0
  return text
}
