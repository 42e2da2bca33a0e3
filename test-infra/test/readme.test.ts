import { spawn } from 'node:child_process'
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { get } from 'node:http'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { json } from 'node:stream/consumers'
import { fileURLToPath } from 'node:url'
import { expect, onTestFinished, test } from 'vitest'
import { createMssqlDatabase, whyNotRun } from '../src/mssql/index.js'
import { skipOnWindows } from '../src/skips/index.js'

const root = fileURLToPath(new URL('../..', import.meta.url))
const readme = readFileSync(join(root, 'README.md'), 'utf8').replaceAll('\r', '')
const firstBlock = (language) => readme.split(`\`\`\`${language}\n`)[1].split('```')[0]

const TABLES = `
  CREATE TABLE dbo.PERSON (PERSON_ID int, FIRST_NAME nvarchar(50))
  CREATE TABLE dbo.ORDERS (ORDER_ID int, PERSON_ID int, TOTAL decimal(9, 2))
  GO
  INSERT dbo.PERSON VALUES (1, N'Ada')
  INSERT dbo.ORDERS VALUES (10, 1, 19.90), (11, 2, 5)
  GO
`

test("the README's first program runs as it is printed", async (context) => {
  skipOnWindows(context, 'a Unix socket')
  context.skip(whyNotRun() !== undefined, whyNotRun())
  const database = await createMssqlDatabase(TABLES + firstBlock('sql'))
  const folder = mkdtempSync(join(tmpdir(), 'ezado-readme-'))
  const socketPath = join(folder, 'socket')
  writeFileSync(join(folder, 'server.mjs'), firstBlock('js'))
  const env = { ...process.env, DATABASE_URL: database.url, PORT: socketPath, FORCE_COLOR: '0' }
  const server = spawn(process.execPath, ['--import', 'tsx', join(folder, 'server.mjs')], { cwd: root, env })
  onTestFinished(async () => {
    server.kill()
    rmSync(folder, { recursive: true })
    await database.drop()
  })
  let printed = ''
  for (const stream of [server.stdout, server.stderr]) stream.on('data', (text) => (printed += text))
  await expect.poll(() => existsSync(socketPath) || printed, { timeout: 50_000 }).toBe(true)

  const body = (path) =>
    new Promise((resolve, reject) => get({ socketPath, path }, resolve).on('error', reject)).then(json)
  expect(await body('/api/people/1')).toEqual({ personId: 1, firstName: 'Ada' })
  expect(await body('/api/people/1/orders')).toEqual([{ orderId: 10, total: '19.90' }])
  expect(printed).toBe("{ personId: 1, firstName: 'Ada' }\n")
})
