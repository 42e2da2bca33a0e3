import { UsageError } from '@ezado/core'

const MOST_KEY_BYTES = 128
const MOST_VALUE_BYTES = 4000

export function checkContext(context: ReadonlyMap<string, string>): void {
  const seen = new Set<string>()
  for (const [key, value] of context) {
    const name = `The context's key ${JSON.stringify(key)}`
    if (Buffer.byteLength(key) > MOST_KEY_BYTES) throw new UsageError(`${name} has more than ${MOST_KEY_BYTES} bytes`)
    if (Buffer.byteLength(value) > MOST_VALUE_BYTES) {
      throw new UsageError(`${name} has a value of more than ${MOST_VALUE_BYTES} bytes, which Oracle cannot hold`)
    }
    if (seen.has(key.toUpperCase()))
      throw new UsageError(`${name} differs from another only in case, which Oracle ignores`)
    seen.add(key.toUpperCase())
  }
}
