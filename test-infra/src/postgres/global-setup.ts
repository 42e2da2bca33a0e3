import { startOwnPostgres } from './server.js'

/** vitest runs this once. Each test file then gets a database of its own on the one server. */
export async function setup(): Promise<(() => Promise<void>) | undefined> {
  if (process.env.EZADO_TEST_POSTGRES_URL) return undefined
  const server = await startOwnPostgres({ max_connections: '500' })
  process.env.EZADO_TEST_POSTGRES_URL = server.url
  return () => server.stop()
}
