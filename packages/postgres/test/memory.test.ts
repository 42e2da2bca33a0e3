import { execFile } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { expect, test } from 'vitest'
import { databaseWith, open } from './database.js'

const server = await databaseWith('sessions.sql')

const PROGRAM = `
  import { ProcedureFactory } from '@ezado/core'
  import { postgres } from '@ezado/postgres'
  const db = await ProcedureFactory.connect({ schemas: { app: postgres(process.argv[1]) } })
  const drain = async (rows) => { for await (const row of rows); }
  for (const work of [
    () => db.call('app.wide', [150000, 1000]),
    () => db.call('app.wide', [1, 130000000]),
    () => Promise.all(Array.from({ length: 10 }, () => db.call('app.wide', [15000, 1000]))),
    () => db.call('app.chatter', [1500]),
    () => drain(db.stream('app.chatter', [1500])),
  ]) console.log(await work().then(() => 'fitted', (error) => error.suggestion))
  const sql = db.sql()
  const widening = "select repeat('x', case when n > 200 then 1000000 else 1 end) as text from generate_series(1, 400) n"
  let length = 0
  for await (const { text } of sql.stream(widening)) length += text.length
  for await (const { text } of sql.stream(widening)) if (text.length > 1) break
  console.log(length)
  console.log((await db.call('app.third', [3])).data)
  const used = () => new Promise((resolve) => setTimeout(resolve, 20)).then(() => (gc(), process.memoryUsage().heapUsed))
  const before = await used()
  const fallsTo = async (bytes) => {
    for (let tries = 0; tries < 100; tries++) if ((await used()) < before + bytes) return true
    return false
  }
  await db.call('app.wide', [10000, 1000]).then(async (result) => {
    console.log((await fallsTo(14000000)) ? 'held once' : 'held twice', result.resultSets.length)
  })
  console.log((await fallsTo(2000000)) ? 'freed' : 'kept')
  await db.close()`

test('a process with a small heap outlives rows and messages that would not fit in it, and keeps no rows when idle', async () => {
  const { stdout } = await promisify(execFile)(
    process.execPath,
    ['--max-old-space-size=96', '--expose-gc', '--import', 'tsx', '--input-type=module', '--eval', PROGRAM, server.url],
    { cwd: fileURLToPath(new URL('../../..', import.meta.url)), env: { PATH: process.env.PATH } },
  )
  expect(stdout).toBe(`${'stream\n'.repeat(5)}200000200\n1\nheld once 1\nfreed\n`)
})

test('a call past maxBytes fails none that shares its connection', async () => {
  const db = await open(server.url, { pool: { max: 1 } }, { maxBytes: 500_000 })
  for (let call = 0; call < 20; call++) await db.call('app.wide', [1, 1])
  const widths = [10, 10, 600_000, 10, 200_000, 10]
  const outcomes = await Promise.allSettled(widths.map((width) => db.call('app.wide', [1, width])))
  const seen = outcomes.map(({ value, reason }) => value?.data[0].length ?? reason.suggestion)
  expect(seen).toEqual([10, 10, 'stream', 10, 200_000, 10])
})

test('a bytea whose hex is longer than any string arrives whole', async () => {
  const db = await open(server.url, {}, { maxBytes: 2 ** 30, timeoutMs: 0 })
  const bytes = await db.sql().scalar(`select convert_to(repeat('0123456789', 27000000), 'LATIN1')`)
  expect([bytes.length, String.fromCharCode(...bytes.subarray(-12))]).toEqual([270_000_000, '890123456789'])
})
