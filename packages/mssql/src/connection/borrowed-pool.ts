import { DriverConnection } from '../driver.js'
import type { Lender } from '../settings/settings.js'
import { SqlServerConnection } from './connection.js'
import type { ServerFacts } from './session.js'

const BUSY_TIMEOUT_MS = 15_000

/** Takes a connection for one call or transaction. Closing it hands it back. */
export async function borrow(lender: Lender, server: ServerFacts, signal: AbortSignal): Promise<SqlServerConnection> {
  if (lender.connecting) await lender.connect()
  // A connection is dropped if its owner has left something on it that no reset clears.
  for (let tries = lender.size; tries >= 0; tries--) {
    const connection = await borrowOne(lender, server, signal)
    if (connection.alive) return connection
    await connection.close()
    signal.throwIfAborted()
  }
  throw new Error('Each connection that the pool lent was lost, or had a session context that no reset clears')
}

async function borrowOne(lender: Lender, server: ServerFacts, signal: AbortSignal): Promise<SqlServerConnection> {
  const borrowed = await lender.acquire({})
  let driver: DriverConnection | undefined
  const giveBack = (): void => {
    driver?.detach()
    lender.release(borrowed)
  }
  try {
    driver = await DriverConnection.whenIdle(borrowed, BUSY_TIMEOUT_MS)
    signal.addEventListener('abort', () => driver?.destroy())
    return await SqlServerConnection.start(driver, server, giveBack)
  } catch (error) {
    giveBack()
    throw error
  }
}
