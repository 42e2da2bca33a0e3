import { type Cell, compileRowReader, type RowReader } from './row-reader.js'

export interface WireField {
  readonly name: string
  readonly oid: number
  readonly modifier: number
}

/** The columns of a result, as the server described them. */
export interface Description {
  readonly fields: readonly WireField[]
  readonly cells: readonly Cell[]
  readonly readRow: RowReader
}

/** The types that are read straight from the bytes: bool, bytea, int2, int4 and oid. Every other is read as text. */
const CELLS: ReadonlyMap<number, Cell> = new Map([
  [16, 'boolean'],
  [17, 'bytes'],
  [21, 'integer'],
  [23, 'integer'],
  [26, 'integer'],
])

const MOST_DESCRIPTIONS = 2000

const descriptions: Map<string, Description> = new Map()

/** A `bytea` is text when it is not in the hex format. */
export function mayBeText(cell: Cell | undefined): boolean {
  return cell === 'text' || cell === 'bytes'
}

/** Describes cells that did not come in a row of their own, and so are all text. */
export function describeAsText(fields: readonly WireField[]): Description {
  const key = JSON.stringify(fields)
  return (
    descriptions.get(key) ??
    remember(
      key,
      fields,
      fields.map(() => 'text'),
    )
  )
}

/** Equal descriptions give the same object, so it can be the key of a cache. */
export function readDescription(buffer: Buffer, start: number, end: number): Description {
  const key = buffer.toString('latin1', start, end)
  const known = descriptions.get(key)
  if (known) return known
  const fields: WireField[] = []
  for (let at = start + 2; at < end; ) {
    const nameEnd = buffer.indexOf(0, at)
    const label = buffer.toString('utf8', at, nameEnd)
    const name = label === '?column?' ? '' : label
    fields.push({ name, oid: buffer.readUInt32BE(nameEnd + 7), modifier: buffer.readInt32BE(nameEnd + 13) })
    at = nameEnd + 19
  }
  return remember(
    key,
    fields,
    fields.map(({ oid }) => CELLS.get(oid) ?? 'text'),
  )
}

function remember(key: string, fields: readonly WireField[], cells: readonly Cell[]): Description {
  const description = { fields, cells, readRow: compileRowReader(cells) }
  if (descriptions.size >= MOST_DESCRIPTIONS) descriptions.clear()
  descriptions.set(key, description)
  return description
}
