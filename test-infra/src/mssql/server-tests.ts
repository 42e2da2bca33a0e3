import { spawn } from 'node:child_process'
import { once } from 'node:events'

/** Every test file that imports this module, directly or not, is one that needs a server. */
const TESTS: readonly string[] = ['related', 'test-infra/src/mssql/scratch-database.ts', '--run']

/** Runs the tests that need a server against the one of `url`, and gives the exit code. */
export async function runServerTests(url: string): Promise<number> {
  // One file at a time, since CREATE DATABASE needs the model database to itself.
  const vitest = spawn(process.execPath, ['node_modules/vitest/vitest.mjs', ...TESTS, '--maxWorkers=1'], {
    env: { ...process.env, EZADO_TEST_MSSQL_URL: url },
    stdio: 'inherit',
  })
  const [code] = await once(vitest, 'exit')
  return code ?? 1
}
