export interface WireField {
  readonly name: string
  readonly oid: number
  readonly modifier: number
}

/** The columns of a result, as the server described them. Equal ones are the same object, so it can key a cache. */
export type Description = readonly WireField[]

const MOST_DESCRIPTIONS = 2000

const descriptions: Map<string, Description> = new Map()

/** Describes columns that came in no RowDescription message. */
export function describe(fields: readonly WireField[]): Description {
  const key = JSON.stringify(fields)
  return descriptions.get(key) ?? remember(key, fields)
}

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
  return remember(key, fields)
}

function remember(key: string, description: Description): Description {
  if (descriptions.size >= MOST_DESCRIPTIONS) descriptions.clear()
  descriptions.set(key, description)
  return description
}
