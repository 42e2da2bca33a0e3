import { execFile } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { expect, test } from 'vitest'

const node22 = process.env.EZADO_TEST_NODE_22

test('the peer tests pass on tedious 20', { timeout: 600_000 }, async (context) => {
  context.skip(!node22, 'Needs node22: set EZADO_TEST_NODE_22 to its path')
  const args = ['node_modules/vitest/vitest.mjs', 'run', '--maxWorkers=1', '--root=.']
  const options = { cwd: fileURLToPath(new URL('../../..', import.meta.url)), env: { ...process.env, NO_COLOR: '1' } }
  const { error, output } = await new Promise((resolve) =>
    execFile(node22, [...args, '--config=packages/mssql/test/tedious-20.config.ts'], options, (error, stdout, stderr) =>
      resolve({ error, output: stdout + stderr }),
    ),
  )
  expect(error, output).toBeNull()
  expect(output).toMatch(/Tests +\d+ passed/)
})
