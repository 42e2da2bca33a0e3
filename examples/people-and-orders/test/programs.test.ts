// The two programs, as processes of their own, started as the root's scripts start them.

import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import { chmod, mkdtemp, readdir, readFile, rm } from 'node:fs/promises'
import { createServer } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { skipOnWindows } from '@ezado/test-infra/skips'
import { Client, StreamableHTTPClientTransport } from '@modelcontextprotocol/client'
import { afterAll, beforeEach, expect, onTestFinished, test } from 'vitest'

const ROOT = fileURLToPath(new URL('../../..', import.meta.url))
const PATIENTLY = { timeout: 45_000, interval: 50 }
const run = promisify(execFile)

beforeEach((context) => skipOnWindows(context, 'process groups'))

/** The programs' temporary folder, which shows what they leave behind. They share it, since tsx keeps its cache there. */
const folder = await mkdtemp(join(tmpdir(), 'ezado-sample-'))
await chmod(folder, 0o755)
afterAll(() => rm(folder, { recursive: true, force: true, maxRetries: 5 }))

/** The program gets a process group, as in a terminal. */
function start(file, variables = {}) {
  const env = { ...process.env, EZADO_TEST_POSTGRES_URL: '', TMPDIR: folder, ...variables }
  const child = spawn(process.execPath, ['--import', 'tsx', `examples/people-and-orders/src/${file}`], {
    cwd: ROOT,
    env,
    detached: true,
  })
  const program = {
    stdout: '',
    stderr: '',
    exit: once(child, 'close').then(([code]) => code),
    pressCtrlC: () => process.kill(-child.pid, 'SIGINT'),
    async leftovers() {
      const { stdout } = await run('ps', ['-Aww', '-o', 'args='])
      const files = (await readdir(folder)).filter((name) => name.startsWith('ezado'))
      return [...files, ...stdout.split('\n').filter((line) => line.includes(folder))]
    },
  }
  for (const name of ['stdout', 'stderr']) {
    child[name].on('data', (text) => {
      program[name] += text
    })
  }
  onTestFinished(async () => {
    if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid, 'SIGKILL')
    await program.exit
  })
  return program
}

async function takePort() {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  return { port: server.address().port, release: () => once(server.close(), 'close') }
}

async function agentAt(address, headers = {}) {
  const client = new Client({ name: 'test', version: '1' })
  await client.connect(new StreamableHTTPClientTransport(new URL(address), { requestInit: { headers } }))
  onTestFinished(() => client.close())
  return client
}

const toolNames = async (client) => (await client.listTools()).tools.map(({ name }) => name).sort()

test('npm start serves on PORT, prints lines and addresses that work, and leaves nothing after Ctrl-C', async () => {
  const { port, release } = await takePort()
  await release()
  const program = start('start.ts', { PORT: `${port}` })
  await expect.poll(() => program.stdout + program.stderr, PATIENTLY).toContain('Ctrl-C')
  const url = `http://127.0.0.1:${port}/api`
  expect(program.stdout).toContain(`running at ${url}\n`)
  expect(await fetch(url)).toMatchObject({ status: 200, url: `${url}/docs` })

  const [, token] = program.stdout.match(/Bearer ([^"]+)/)
  const answers = []
  for (const line of program.stdout.match(/^ +curl .*/gm)) {
    answers.push((await run('sh', ['-c', line], { env: { PATH: process.env.PATH } })).stdout)
  }
  expect(answers).toEqual([
    '{"personId":1,"firstName":"Ada","lastName":"Example","email":"ada@example.com"}',
    expect.stringContaining('"Pencil"'),
    expect.stringMatching(/^HTTP\/1.1 201 .*\{"personId":3\}$/s),
    expect.stringMatching(/^HTTP\/1.1 201 .*\{"orderId":5\}$/s),
    expect.stringMatching(/^(?:\{.*\}\n){3}\{"orderId":5,.*"total":"4.17"\}\n$/),
  ])

  const [, address] = program.stdout.match(/MCP tools at (\S+)/)
  const anonymous = await agentAt(address)
  expect(await toolNames(anonymous)).toEqual(['open_getOrder', 'open_getPerson'])
  const order = await anonymous.callTool({ name: 'open_getOrder', arguments: { orderId: 1 } })
  expect(order.structuredContent.data.items.map((item) => item.name)).toEqual(['Pencil', 'Notebook'])
  const signedIn = await agentAt(address, { authorization: `Bearer ${token}` })
  expect(await toolNames(signedIn)).toEqual(['open_getOrder', 'open_getPerson', 'trusted_getOrders'])
  const orders = await signedIn.callTool({ name: 'trusted_getOrders', arguments: {} })
  expect(orders.structuredContent.data.map(({ orderId }) => orderId)).toEqual([1, 2, 3, 5])

  const [cluster] = await program.leftovers()
  const databasePid = Number.parseInt(await readFile(join(folder, cluster, 'data/postmaster.pid'), 'utf8'), 10)
  expect(process.kill(databasePid, 0)).toBe(true)
  program.pressCtrlC()
  expect([await program.exit, program.stderr]).toEqual([0, ''])
  expect(await program.leftovers()).toEqual([])
  expect(() => process.kill(databasePid, 0)).toThrow('ESRCH')
  await expect(fetch(`${url}/docs`)).rejects.toThrow()
})

test('npm start leaves nothing after Ctrl-C while the database is starting', async () => {
  const program = start('start.ts', { PORT: '0' })
  await expect.poll(program.leftovers, PATIENTLY).not.toEqual([])
  program.pressCtrlC()
  await program.exit
  expect(program.stdout + program.stderr).toBe('')
  await expect.poll(program.leftovers, PATIENTLY).toEqual([])
})

test('npm start says what to do about a port that it cannot use', async () => {
  const { port, release } = await takePort()
  onTestFinished(release)
  for (const [PORT, words] of [
    [`${port}`, `Port ${port} is taken`],
    ['eighty', 'PORT must be a number'],
  ]) {
    const program = start('start.ts', { PORT })
    expect([await program.exit, program.stderr]).toEqual([1, expect.stringContaining(words)])
    expect(await program.leftovers()).toEqual([])
  }
})

test('the edit-order example pages, has a bad edit undone, and saves a good one', async () => {
  const program = start('edit-order.ts')
  expect([await program.exit, program.stderr]).toEqual([0, ''])
  const original = 'order 3, to be delivered on 2030-03-31\n  7 x Envelope at 0.15\n  2 x Ink at 8.49'
  expect(program.stdout.trim().split('\n\n')).toEqual([
    'Page 1\n  order 1, 2030-01-15, total 8.42\n  order 2, 2030-02-15, total 12.99\nPage 2\n  order 3, 2030-03-31, total 18.03',
    `Before: ${original}`,
    expect.stringMatching(/^Refused: .*order_item_quantity_check/),
    `Unchanged: ${original}`,
    'Saved: order 3, to be delivered on 2030-05-01\n  9 x Envelope at 0.15\n  2 x Glue at 3.15',
  ])
  expect(await program.leftovers()).toEqual([])
})
