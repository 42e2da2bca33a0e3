import { once } from 'node:events'
import { createServer } from 'node:net'
import { ProcedureFactory } from '@ezado/core'
import { postgres } from '@ezado/postgres'
import { describe, expect, onTestFinished, test } from 'vitest'
import { collect, databaseWith, eventually, failureOf, open, sessions } from './database.js'

const home = await databaseWith('tenant.sql')
const [first, second, drifted] = [
  await databaseWith('tenant.sql'),
  await databaseWith('tenant.sql'),
  await databaseWith('tenant.sql'),
]
await drifted.run(`drop function app.price, app.items; drop type app.pair cascade;
  create type app.pair as (high int, low int);
  create function app.price(amount float8) returns numeric language sql as $$ select amount::numeric $$;
  create function app.whoami(pair app.pair) returns table (place text, tenant text, mood app.mood, pair app.pair)
    language sql as $$ select '', '', 'calm'::app.mood, whoami.pair $$`)
const nameOf = ({ url }) => new URL(url).pathname.slice(1)
const on = (db, { url }, options?) => db.on({ app: postgres(url, options) })
const PAIR = { pair: { low: 1, high: 2 } }

describe('on', () => {
  test('concurrent callers get only their own rows and contexts, from databases whose types have different ids', async () => {
    const ids = await Promise.all([home, first, second].map((one) => one.run(`select 'app.pair'::regtype::oid as id`)))
    expect(new Set(ids.map(([{ id }]) => id)).size).toBe(3)
    const db = await open(home.url, { pool: { max: 2 } })
    const all = [[db, home], ...[first, second].map((server) => [on(db, server, { pool: { max: 2 } }), server])]
    const ways = [
      async (caller) => (await caller.call('app.whoami', PAIR)).data,
      (caller) => collect(caller.stream('app.whoami', PAIR)),
      async (caller) => (await caller.callMany('app.whoami', [PAIR, PAIR, PAIR]))[2].data,
      (caller) =>
        caller.transaction('app', (tx) =>
          tx.getProcedure('app', 'whoami').setValue('pair', PAIR.pair).executeReaderList(),
        ),
    ]
    const calls = Array.from({ length: 120 }, async (_, at) => {
      const [database, server] = all[at % 3]
      const tenant = at % 5 === 0 ? null : `t${at}`
      const rows = await ways[at % 4](tenant ? database.withContext({ tenant }) : database)
      expect(rows).toEqual([{ place: nameOf(server), tenant, mood: 'calm', ...PAIR }])
    })
    await Promise.all(calls)
  })

  test('connects at the first call, keeps no idle connection if told so, and is closed with the factory', async () => {
    const db = await open(home.url)
    const [kept, dropped] = [on(db, first, { pool: { max: 1 } }), on(db, second, { pool: { idleTimeoutMs: 0 } })]
    expect(kept.stats()).toMatchObject([{ open: 0, server: { database: nameOf(first) } }])
    for (const one of [kept, dropped]) await one.call('app.items')
    await eventually(() => expect(db.stats().slice(1)).toMatchObject([{ open: 1 }, { open: 0 }]))
    await db.close()
    await expect(kept.call('app.items')).rejects.toThrow('closed')
    await eventually(async () => expect(await sessions(first)).toBe(0))
  })

  test('a tenant that is down or slow fails alone', async () => {
    const hangsUp = createServer((socket) => socket.destroy()).listen(0, '127.0.0.1')
    await once(hangsUp, 'listening')
    onTestFinished(() => void hangsUp.close())
    const db = await open(home.url)
    const down = on(db, { url: `postgres://app@127.0.0.1:${hangsUp.address().port}/gone` })
    const slow = failureOf(on(db, first, { pool: { max: 1 } }).call('app.nap', [30], { timeoutMs: 400 }))
    expect((await failureOf(down.call('app.items'))).name).toBe('ConnectionError')
    expect((await on(db, second).call('app.price', ['1.10'])).data).toBe('1.10')
    await db.ping()
    expect(db.stats().filter(({ unreachable }) => unreachable)).toMatchObject([{ server: { database: 'gone' } }])
    expect((await slow).name).toBe('TimeoutError')
  })

  test.each([
    ['app.price', ['0.12345678901234567890'], 'its parameter amount has another type'],
    ['app.whoami', PAIR, 'its parameter pair has another type'],
    ['app.items', {}, 'it is missing'],
  ])('%s does not run where it differs from the catalog', async (name, args, difference) => {
    const tenant = on(await open(home.url, {}, { maxRows: 1 }), drifted, { pool: { max: 1 } })
    const message = `${name} did not run, because in the database ${nameOf(drifted)} it differs from the catalog: ${difference}`
    await expect(tenant.call(name, args)).rejects.toThrow(message)
    await expect(collect(tenant.stream(name, args))).rejects.toThrow(message)
    await expect(tenant.callMany(name, [args, args])).rejects.toThrow(message)
    await expect(tenant.transaction('app', (tx) => tx.call(name, args))).rejects.toThrow(message)
    expect((await tenant.call('app.numbers', [1])).data).toEqual([1])
  })

  test('follows a reload, and has the house conventions', async () => {
    const db = await open(home.url, {}, { annotations: { 'app.peek': ['Read Only'], 'app.refuse': ['Error Code'] } })
    const tenant = on(db, first)
    await expect(tenant.call('app.peek', [1])).rejects.toMatchObject({ nativeCode: '25006' })
    await expect(tenant.call('app.refuse')).rejects.toMatchObject({ kind: 'raised', nativeCode: 7 })
    for (const server of [home, first]) await server.run(`create function app.newer() returns int return 5`)
    await db.reload()
    expect((await tenant.call('app.newer')).data).toBe(5)
  })
})

test('the schema option lets two databases with one schema name share a factory, and its snapshot', async () => {
  const schemas = () => ({ app: postgres(home.url), audit: postgres(first.url, { schema: 'app' }) })
  await using db = await ProcedureFactory.connect({ schemas: schemas() })
  await using saved = await ProcedureFactory.connect({ schemas: schemas(), snapshot: db.snapshot() })
  for (const one of [db, saved]) {
    expect((await one.call('audit.whoami', PAIR)).data[0].place).toBe(nameOf(first))
    expect((await one.call('app.whoami', PAIR)).data[0].place).toBe(nameOf(home))
    expect(await one.sql('audit').listTables()).toEqual([{ name: 'item', kind: 'table' }])
  }
})
