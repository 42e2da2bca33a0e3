// The two ways to get a session: log in, or borrow one from the application's pool.

import { AsyncLocalStorage } from 'node:async_hooks'
import { subscribe, unsubscribe } from 'node:diagnostics_channel'
import type { Socket } from 'node:net'
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises'
import oracledb from 'oracledb'
import { isBusy } from './driver.js'

const NEW_SOCKETS = 'net.client.socket'
const BUSY_POLL_MS = 5

/**
 * The driver takes no signal, and its own timeout stops counting once the listener has answered. So we note each socket
 * that it opens for this login, and destroy them on an abort.
 */
export async function logIn(
  attributes: oracledb.ConnectionAttributes,
  signal: AbortSignal,
): Promise<oracledb.Connection> {
  const thisLogin = new AsyncLocalStorage<true>()
  const sockets: Socket[] = []
  const destroy = (): void => {
    for (const socket of sockets.splice(0)) socket.on('error', () => {}).destroy(new Error('The login was given up'))
  }
  const note = (message: unknown): void => {
    if (!thisLogin.getStore()) return
    sockets.push((message as { socket: Socket }).socket)
    // After an abort the driver tries its next address, so destroy that socket too.
    if (signal.aborted) queueMicrotask(destroy)
  }
  subscribe(NEW_SOCKETS, note)
  signal.addEventListener('abort', destroy)
  try {
    return await thisLogin.run(true, () => oracledb.getConnection(attributes))
  } finally {
    signal.removeEventListener('abort', destroy)
    unsubscribe(NEW_SOCKETS, note)
    // On Node 20 and 22 every promise in the process is slower while a storage is in use.
    thisLogin.disable()
  }
}

export async function borrow(pool: oracledb.Pool, signal: AbortSignal): Promise<oracledb.Connection> {
  // The pool gives a returned session to its own waiters on the next turn. Asking sooner would jump that queue.
  await nextTurn()
  const driver = await pool.getConnection()
  // The pool's `sessionCallback` may say that it is done while its statements still run.
  await nextTurn()
  while (isBusy(driver) && !signal.aborted) await sleep(BUSY_POLL_MS)
  return driver
}
