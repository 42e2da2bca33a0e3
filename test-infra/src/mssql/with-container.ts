// Starts Microsoft's SQL Server image through Testcontainers, and runs the tests that need a server against it.
// Starting it accepts Microsoft's licence for the Developer edition.

import { randomBytes } from 'node:crypto'
import { setTimeout as sleep } from 'node:timers/promises'
import { GenericContainer, Wait } from 'testcontainers'
import { createMssqlDatabase } from './scratch-database.js'
import { runServerTests } from './server-tests.js'

const IMAGE: string = process.env.EZADO_TEST_MSSQL_IMAGE ?? 'mcr.microsoft.com/mssql/server:2022-latest'
const PORT = 1433
const START_TIMEOUT_MS = 300_000

/** The log says that recovery is complete a moment before `sa` has its password. */
async function waitUntilUsable(url: string, attempts = 30): Promise<void> {
  try {
    await (await createMssqlDatabase('', url)).drop()
  } catch (error) {
    if (attempts <= 1) throw error
    await sleep(1000)
    await waitUntilUsable(url, attempts - 1)
  }
}

const password = `Aa1-${randomBytes(12).toString('hex')}`
const container = await new GenericContainer(IMAGE)
  .withEnvironment({ ACCEPT_EULA: 'Y', MSSQL_PID: 'Developer', MSSQL_SA_PASSWORD: password })
  .withExposedPorts(PORT)
  .withWaitStrategy(Wait.forLogMessage(/Recovery is complete/))
  .withStartupTimeout(START_TIMEOUT_MS)
  .start()
try {
  const address = `${container.getHost()}:${container.getMappedPort(PORT)}`
  const url = `mssql://sa:${password}@${address}/master?trustServerCertificate=true`
  await waitUntilUsable(url)
  process.exitCode = await runServerTests(url)
} finally {
  await container.stop()
}
