import { DriverConnection } from '../driver.js'
import type { Lender } from '../settings/settings.js'
import { SqlServerConnection } from './connection.js'
import type { ServerFacts } from './session.js'

const BUSY_TIMEOUT_MS = 15_000

/** Takes a connection for one call or transaction. Closing it hands it back. */
export async function borrow(lender: Lender, facts: ServerFacts, signal: AbortSignal): Promise<SqlServerConnection> {
  if (lender.connecting) await lender.connect()
  // If the pool's owner has left something on a connection that no reset clears, we drop it and take another.
  for (let tries = lender.size; tries >= 0; tries--) {
    const connection = await borrowOne(lender, facts, signal)
    if (connection.alive) return connection
    await connection.close()
    signal.throwIfAborted()
  }
  throw new Error('Each connection that the pool lent was lost, or had a session context that no reset clears')
}

async function borrowOne(lender: Lender, facts: ServerFacts, signal: AbortSignal): Promise<SqlServerConnection> {
  const borrowed = await lender.acquire({})
  let driver: DriverConnection | undefined
  const giveBack = (): void => {
    driver?.detach()
    lender.release(borrowed)
  }
  try {
    driver = await DriverConnection.whenIdle(borrowed, BUSY_TIMEOUT_MS)
    signal.addEventListener('abort', () => driver?.destroy())
    return await SqlServerConnection.start(driver, facts, giveBack)
  } catch (error) {
    giveBack()
    throw error
  }
}
