// Calls the system's own libraries through koffi, which is loaded by the first integrated login and by nothing else.

import { createRequire } from 'node:module'
import { promisify } from 'node:util'

export type Koffi = typeof import('koffi')

/** One side of an integrated login, as SSPI or GSSAPI keeps it. */
export interface SecurityContext {
  /** Takes the server's token, or none at first. Gives the next token to send, which may be empty. */
  step(token?: Buffer): Promise<Buffer>
  close(): void
}

/** `binding` is the channel binding's application data, if the connection has TLS. */
export type Provider = (spn: string, binding: Buffer | undefined) => SecurityContext

/** SSPI or GSSAPI has failed. `fault` is set if we have advice for the cause. */
export class ProviderError extends Error {
  readonly fault: Fault | undefined

  constructor(message: string, fault: Fault | undefined) {
    super(message)
    this.fault = fault
  }
}

export type Fault = 'no-ticket' | 'expired' | 'unknown-spn' | 'wrong-spn' | 'no-kdc' | 'no-realm' | 'clock'

/** Kerberos and the DNS resolver need more stack than koffi's default of 128 KiB. */
const STACK_SIZE = 2 ** 21

/** Runs `make` at the first call, and again only if it threw. */
export function withKoffi<T>(make: (koffi: Koffi) => T): () => T {
  let made: T | undefined
  return () => {
    made ??= make(loadKoffi())
    return made
  }
}

function loadKoffi(): Koffi {
  let koffi: Koffi
  try {
    // Bundlers ignore `createRequire`, and so leave out the native file. A CommonJS bundle has no `import.meta.url`.
    koffi = createRequire(import.meta.url ?? process.argv[1])('koffi')
  } catch (error) {
    const [reason] = (error as Error).message.split('\n')
    throw new Error(
      `An integrated login needs the package koffi, which could not be loaded (${reason}). Run npm install koffi, ` +
        'without --omit=optional. If the program is a bundle, install it beside the bundle',
    )
  }
  try {
    koffi.config({ async_stack_size: Math.max(STACK_SIZE, koffi.config().async_stack_size ?? 0) })
  } catch {
    // Once koffi has loaded a library, it refuses new settings. We then use the ones that it has.
  }
  return koffi
}

/** The function, run on one of Node's worker threads. */
export function offThread(native: { async: (...args: unknown[]) => unknown }): (...args: unknown[]) => Promise<number> {
  return promisify(native.async) as (...args: unknown[]) => Promise<number>
}
