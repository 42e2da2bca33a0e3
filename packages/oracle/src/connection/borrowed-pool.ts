import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises'
import type oracledb from 'oracledb'
import { isBusy } from '../driver.js'

const BUSY_POLL_MS = 5

export async function borrow(pool: oracledb.Pool, signal: AbortSignal): Promise<oracledb.Connection> {
  // The pool gives a returned session to its own waiters on the next turn. Asking sooner would jump that queue.
  await nextTurn()
  const driver = await pool.getConnection()
  // The pool's `sessionCallback` may say that it is done while its statements still run.
  await nextTurn()
  while (isBusy(driver) && !signal.aborted) await sleep(BUSY_POLL_MS)
  return driver
}
