import { types } from 'node:util'
import { UsageError } from '@ezado/core'

const SHORTEST_SECRET = 32

let deferringLoads = 0

/** Loads a config that may lack its secrets. While `load` runs, a faulty authenticator does not throw, but admits nobody. */
export async function deferJwtErrors<T>(load: () => Promise<T>): Promise<T> {
  deferringLoads++
  try {
    return await load()
  } finally {
    deferringLoads--
  }
}

/** Gives what `make` gives. If it refuses its options while errors are deferred, gives what `standIn` makes of the error. */
export function unlessDeferred<T>(make: () => T, standIn: (error: UsageError) => T): T {
  try {
    return make()
  } catch (error) {
    if (deferringLoads === 0 || !(error instanceof UsageError)) throw error
    return standIn(error)
  }
}

/** The bytes of a shared secret. `caller` names the function in messages. */
export function readSecret(caller: string, secret: unknown): Buffer {
  if (typeof secret !== 'string' && !types.isUint8Array(secret)) {
    const hint = secret === undefined ? ', and is undefined. If it comes from a variable, set that' : ''
    throw new UsageError(`${caller}: secret must be a string or bytes${hint}`)
  }
  const bytes = Buffer.from(secret)
  if (bytes.length < SHORTEST_SECRET) {
    throw new UsageError(
      `${caller}: a secret under ${SHORTEST_SECRET} bytes can be guessed. Try: openssl rand -base64 32`,
    )
  }
  return bytes
}
