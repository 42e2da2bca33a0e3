import type { Incoming } from '../http/incoming.js'
import { Problem } from '../http/problem.js'
import type { Endpoint } from '../routing/endpoint.js'

/** As long as the `Retry-After` of the answer that was refused. */
const REMEMBER_MS = 1000
/** Making a read cancellable has a cost, which is worth paying only when this many are running or waiting. */
const CROWD = 64

const NO_ROOM = new Problem(503, 'The service is overloaded, and has no room for an answer of this size.', {
  headers: { 'retry-after': '1' },
})

/**
 * If there is no room for a read's answer, there is none for the same read beside it. This refuses those without running
 * them. Otherwise each would take its turn in the pool to no purpose, and other callers would wait behind them all.
 */
export class Repeats {
  readonly #refused = new Set<string>()
  readonly #crowd = new Map<AbortController, string>()
  #running = 0

  /** Runs a GET that has no body. The signal that `read` gets is also aborted when the client leaves. */
  async run<Result>(
    request: Incoming,
    endpoint: Endpoint,
    read: (signal: AbortSignal) => Promise<Result>,
  ): Promise<Result> {
    if (this.#refused.size > 0 && this.#refused.has(keyOf(request, endpoint))) throw NO_ROOM
    const { signal } = request
    const controller = this.#running >= CROWD && !signal.aborted ? new AbortController() : undefined
    const leave = (): void => controller?.abort(signal.reason)
    if (controller) {
      signal.addEventListener('abort', leave)
      this.#crowd.set(controller, keyOf(request, endpoint))
    }
    this.#running++
    try {
      return await read(controller?.signal ?? signal)
    } finally {
      this.#running--
      if (controller && this.#crowd.delete(controller)) signal.removeEventListener('abort', leave)
    }
  }

  /** Call this when there was no room for the request's answer. */
  refuse(request: Incoming, endpoint: Endpoint): void {
    const key = keyOf(request, endpoint)
    this.#refused.add(key)
    setTimeout(() => this.#refused.delete(key), REMEMBER_MS).unref()
    for (const [controller, other] of this.#crowd) if (other === key) controller.abort(NO_ROOM)
  }
}

/** Another user's answer at the same address may be small, so the credentials are part of the key. */
function keyOf({ path, query, headers }: Incoming, { access }: Endpoint): string {
  const credentials = access.rule ? (access.credentialHeaders ?? ['Authorization', 'Cookie']) : []
  return [path, query, ...credentials.map((name) => headers.get(name))].join('\n')
}
