// Compiles the loop that writes a set's rows as text. It makes no objects, and from a `PackedSet` most cells are copied
// without being decoded.

import type { RawResultSet } from '../model/dialect.js'
import type { CopyKind } from './decoder.js'
import { type ColumnPlan, generate, rowSource } from './row-loop.js'
import {
  collect,
  copyBytes,
  FULL,
  flush,
  NOT_COPIED,
  putText,
  SHORT_BYTES,
  stopsAt,
  type Text,
  view,
} from './text-buffer.js'

/** Copies a cell from the server's bytes, or gives `NOT_COPIED` if its text must change. */
export type Copy = (at: number, source: DataView, start: number, end: number) => number

export interface TextFormat {
  /** Whether it can write these columns. If not, the caller writes them from objects. */
  fits(keys: readonly string[]): boolean
  /** What comes before the first row, between two rows, and after the last. */
  readonly list: readonly [string, string, string]
  /** What comes before a cell. */
  label(key: string, column: number): string
  readonly rowEnd: string
  /** Writes any value but a boolean. */
  write(at: number, value: unknown): number
  readonly copy: Readonly<Record<CopyKind, Copy>>
}

export type RowWriter = (set: RawResultSet) => Text

const NOT_IN_NUMBER = stopsAt(/[^\d.-]/)

export const copyNumber: Copy = (at, source, start, end) => copyBytes(at, source, start, end, NOT_IN_NUMBER)

/** Gives `undefined` if the format does not fit the columns, or if Node forbids generated code. */
export function compileWriter(format: TextFormat, columns: ColumnPlan, packed: boolean): RowWriter | undefined {
  const { keys, decoders, copies } = columns
  if (!format.fits(keys)) return undefined
  const source = rowSource(columns, packed)
  const cells = keys.map((key, column) => {
    const write = `cell = ${source.value(column)}
      if (cell === true) { ${fixed('true')} } else if (cell === false) { ${fixed('false')} } else at = write(at, cell)`
    const copy = packed && copies[column]
    return `if (at > ${FULL}) at = flush(at)
      ${fixed(format.label(key, column))}
      ${copy ? copyElse(column, copy, write) : write}`
  })
  const [open, between, close] = format.list.map(fixed)
  const code = `return (set) => {
    let at = 0
    ${open}
    ${source.loop([`if (index > 0) { ${between} }`, ...cells, fixed(format.rowEnd)].join('\n'))}
    ${close}
    return at
  }`
  const scope = { ...format.copy, write: format.write, decoders, view, flush, putText }
  const write = generate<(set: RawResultSet) => number>(code, scope)
  return write && ((set) => collect(write, set))
}

/** The code that copies a cell. If the cell is NULL or cannot be copied, the cursor stays and `write` runs. */
function copyElse(column: number, kind: CopyKind, write: string): string {
  return `{
    const start = cursor.at + 4
    const end = start + cursor.view.getInt32(start - 4)
    const next = isText${column} && start <= end && end <= cursor.rowEnd ? ${kind}(at, cursor.view, start, end) : ${NOT_COPIED}
    if (next === ${NOT_COPIED}) { ${write} } else { at = next; cursor.at = end }
  }`
}

/** The code that writes a text which is known now. It stores four bytes at a time, as a number. */
function fixed(text: string): string {
  const length = Buffer.byteLength(text)
  if (length > SHORT_BYTES) return `at = putText(at, ${JSON.stringify(text)})`
  const padded = Buffer.from(`${text}   `)
  const stores: string[] = []
  for (let at = 0; at < length; at += 4) stores.push(`view.setInt32(at + ${at}, ${padded.readInt32LE(at)}, true)`)
  return [...stores, `at += ${length}`].join('; ')
}
