import { CANCEL_GRACE_MS } from '../execution/call-control.js'
import type { CancelHandler } from '../model/dialect.js'
import { ConnectionError } from '../model/errors.js'
import { checkTimeout } from '../options/checks.js'
import type { Connection } from './connection.js'

/** Logs in. When `signal` is aborted nobody is waiting any more, and the socket should be destroyed. */
export type Open<C> = (signal: AbortSignal) => Promise<C>

/**
 * Rejects after `ms`, or when `opening` is aborted, even if the driver hangs. A connection that arrives later is
 * closed.
 */
export function openWithin<C extends Connection>(open: Open<C>, opening: AbortController, ms: number): Promise<C> {
  const { signal } = opening
  const giveUp = (): void =>
    opening.abort(new ConnectionError(`Could not connect: no login within ${ms} ms`, { outcome: 'not-sent' }))
  const timer = checkTimeout(ms) > 0 ? setTimeout(giveUp, ms) : undefined
  return new Promise<C>((resolve, reject) => {
    signal.addEventListener('abort', () => reject(signal.reason))
    open(signal).then((connection) => {
      if (signal.aborted) withinGrace(connection.close(), connection)
      else resolve(connection)
    }, reject)
  }).finally(() => clearTimeout(timer))
}

/**
 * Waits for work that has no caller, such as a reset. If it fails or stalls, drops the connection and returns `false`.
 */
export function withinGrace(work: Promise<void> | undefined, connection: CancelHandler): Promise<boolean> {
  return new Promise((resolve) => {
    const finish = (done: boolean): void => {
      clearTimeout(timer)
      if (!done) connection.abandon()
      resolve(done)
    }
    const timer = setTimeout(finish, CANCEL_GRACE_MS, false)
    Promise.resolve(work).then(
      () => finish(true),
      () => finish(false),
    )
  })
}
