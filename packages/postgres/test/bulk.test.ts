import { Readable } from 'node:stream'
import { ConnectionError, UsageError } from '@ezado/core'
import { postgres } from '@ezado/postgres'
import { hasPgpool, NEEDS_PGPOOL, startPgpool } from '@ezado/test-infra/postgres'
import { startProxy } from '@ezado/test-infra/proxy'
import fc from 'fast-check'
import { beforeEach, expect, onTestFinished, test } from 'vitest'
import { databaseWith, failureOf, open, pgPool, throughPgBouncer } from './database.js'

const server = await databaseWith('bulk.sql')
const ledger = async () => (await server.run('select id from app.ledger order by 1')).map(({ id }) => id)
const ids = (length) => Array.from({ length }, (_, id) => ({ id }))
beforeEach(() => server.run('truncate app.every, app.ledger, app.numbered restart identity'))

const ROW = {
  id: -2147483648,
  big: '9223372036854775807',
  amount: '-12345678901234567890.0123456789',
  cash: '1.39',
  ratio: 0.1 + 0.2,
  flag: false,
  note: '\\.\n\\N\t😀',
  bytes: Uint8Array.of(0, 92, 255),
  day: '2024-02-29',
  stamp: '2024-03-31T02:30:00.123',
  zoned: '2024-03-31T02:30:00.123456Z',
  doc: { text: 'a\\b\n' },
  mood: 'sad',
  pairs: [{ n: 1, note: '"\\\t' }, null],
  span: '1 day',
  key: '0a1b2c3d-0000-4000-8000-00000000ffff',
}

test.each(['every', 'every_view'])('each type arrives in %s as it was given', async (table) => {
  const sql = (await open(server.url)).sql()
  const nulls = Object.fromEntries(Object.keys(ROW).map((key) => [key, null]))
  await sql.bulkInsert(table, [ROW, nulls])
  expect(await sql.query('select * from app.every order by id')).toEqual([ROW, nulls])
})

test.each([
  ['binary', { flag: true }],
  ['text', { mood: 'sad' }],
])("any text survives COPY's %s format", async (_format, other) => {
  const sql = (await open(server.url)).sql()
  const unit = fc.constantFrom(...'\\\t\n\r.N"a \x01é€😀')
  const notes = fc.sample(fc.string({ unit, maxLength: 150, size: 'max' }), { seed: 28, numRuns: 500 })
  const rows = notes.map((note, id) => ({ id: id * 70_001 - 9, note: id === 3 ? null : note, ...other }))
  await sql.bulkInsert('every', rows)
  expect(await sql.query(`select id, note, ${Object.keys(other)} from app.every order by id`)).toEqual(rows)
})

test('a value that the server would round is refused', async () => {
  const sql = (await open(server.url)).sql()
  const error = await failureOf(sql.bulkInsert('every', [{}, { cash: '1.395', stamp: '2024-03-31T02:30:00.1234' }]))
  expect(error.issues.map(({ path, code }) => [path, code])).toEqual([
    ['rows[1].cash', 'scale'],
    ['rows[1].stamp', 'precision'],
  ])
})

test("with timestamp: 'utc' a timestamp takes any offset", async () => {
  const sql = (await open(server.url, {}, { values: { timestamp: 'utc' } })).sql()
  await sql.bulkInsert('every', [{ stamp: '2024-03-31T02:30:00+05:30' }])
  expect(await sql.scalar('select stamp::text from app.every')).toBe('2024-03-30 21:00:00')
})

test('a column that is left out takes its default, null is NULL, and rows keep their order', async () => {
  const sql = (await open(server.url)).sql()
  await sql.bulkInsert('numbered', [{ n: 1 }, { code: 'x' }, { n: null, code: null, id: null }])
  await sql.bulkInsert('numbered', [{ n: 2 }])
  await sql.bulkInsert('numbered', [{}])
  expect((await sql.query('select * from app.numbered order by id')).map(Object.values)).toEqual([
    [1, 1, 'abc', 2],
    [2, 7, 'x', 14],
    [3, null, null, null],
    [4, 2, 'abc', 4],
    [5, 7, 'abc', 14],
  ])
})

test('an identity takes a value only with keepIdentity, and a computed column never', async () => {
  const sql = (await open(server.url)).sql()
  const refused = await failureOf(sql.bulkInsert('numbered', [{ id: 9, twice: 1 }]))
  expect(refused.issues.map(({ code }) => code)).toEqual(['generated', 'generated'])
  await sql.bulkInsert('numbered', [{ id: 9 }], { keepIdentity: true })
  await sql.bulkInsert('numbered', [{ id: 10, n: 1 }, { id: 11 }], { keepIdentity: true })
  await expect(sql.bulkInsert('numbered', [{ n: 1 }], { keepIdentity: true })).rejects.toThrow('rows[0].id is required')
  expect(await sql.query('select id from app.numbered order by id')).toEqual([{ id: 9 }, { id: 10 }, { id: 11 }])
})

test('a trigger sees the context and may fill in a column, and a rule is followed', async () => {
  const db = await open(server.url)
  await db.withContext({ 'app.user': 'ann' }).sql().bulkInsert('stamped', ids(1))
  expect(await server.run('select * from app.stamped')).toEqual([{ id: 0, stamp: 'ann' }])
  await db.sql().bulkInsert('ruled', ids(2))
  expect(await ledger()).toEqual([0, 1])
})

test('a row-level policy holds', async () => {
  const login = await server.createLogin('tenant')
  await server.run(`grant usage on schema app to ${login.name}; grant insert on app.notes to ${login.name}`)
  const sql = (await open(login.url)).withContext({ 'app.tenant': 'a' }).sql()
  await sql.bulkInsert('notes', [{ tenant: 'a' }])
  expect((await failureOf(sql.bulkInsert('notes', [{ tenant: 'a' }, { tenant: 'b' }]))).kind).toBe('permission-denied')
  expect(await server.run('select * from app.notes')).toEqual([{ tenant: 'a' }])
})

test('a temporary table can be filled in its transaction', async () => {
  const count = await (await open(server.url)).transaction('app', async (tx) => {
    await tx.sql().execute('create temp table staging (id int)')
    await tx.sql().bulkInsert('staging', ids(3))
    return tx.sql().scalar('select count(*)::int from staging')
  })
  expect(count).toBe(3)
})

test('quotes and semicolons in a name stay a name', async () => {
  await (await open(server.url)).sql().bulkInsert('Odd "Name"; --', [{ 'a "b"': 1 }])
  expect(await server.run('select * from app."Odd ""Name""; --"')).toEqual([{ 'a "b"': 1 }])
})

test('a source may reuse its row and its buffer', async () => {
  const sql = (await open(server.url)).sql()
  function* rows() {
    const row = { id: 0, bytes: Buffer.alloc(1) }
    for (; row.id < 2; row.bytes[0] = ++row.id) yield row
  }
  await sql.bulkInsert('every', rows())
  expect(await sql.query('select get_byte(bytes, 0) as id from app.every order by 1')).toEqual(ids(2))
})

test('a table that is named with its schema gets its own name as the suggestion', async () => {
  const sql = (await open(server.url)).sql()
  await expect(sql.bulkInsert('my_schema.ledger', [])).rejects.toThrow('did you mean ledger?')
})

test('a lost connection leaves no rows, closes the source, and leaves the pool sound', async () => {
  const proxy = await startProxy(server.url)
  onTestFinished(() => proxy.stop())
  const sql = (await open(proxy.url, { pool: { max: 1 } })).sql()
  let closed = false
  function* endless() {
    try {
      for (let id = 0; ; id++) {
        if (id === 12_000) proxy.cut()
        yield { id }
      }
    } finally {
      closed = true
    }
  }
  const error = await failureOf(sql.bulkInsert('ledger', endless()))
  expect(error).toBeInstanceOf(ConnectionError)
  expect(error.mayHaveTakenEffect).toBe(false)
  await sql.bulkInsert('ledger', ids(1))
  expect([closed, await ledger()]).toEqual([true, [0]])
})

test('an interceptor that tries again gets an array anew, and is refused a stream that was read', async () => {
  const twice = (_call, next) => next().then(next)
  const sql = (await open(server.url, {}, { interceptors: [twice] })).sql()
  await sql.bulkInsert('ledger', ids(1))
  expect(await ledger()).toEqual([0, 0])
  expect(await failureOf(sql.bulkInsert('ledger', Readable.from(ids(1))))).toBeInstanceOf(UsageError)
})

test("it works on other logins, and inside the application's own transaction", async () => {
  const db = await open(server.url)
  await db
    .on({ app: postgres(server.url) })
    .sql()
    .bulkInsert('ledger', ids(1))
  const client = await pgPool(server.url).connect()
  onTestFinished(() => client.release())
  await client.query('begin')
  await db.using(client, (tx) => tx.sql().bulkInsert('ledger', ids(2)))
  expect((await client.query('select * from app.ledger')).rowCount).toBe(3)
  await client.query('rollback')
  expect(await ledger()).toEqual([0])
})

test('it works through PgBouncer', async (context) => {
  await (await open(await throughPgBouncer(context, server.url))).sql().bulkInsert('ledger', ids(2))
  expect(await ledger()).toEqual([0, 1])
})

test('it works through Pgpool-II', async (context) => {
  if (!hasPgpool()) context.skip(NEEDS_PGPOOL)
  const pooler = await startPgpool((await server.createLogin('pooled')).url)
  onTestFinished(() => pooler.stop())
  await server.run('grant usage on schema app to public; grant insert on app.ledger to public')
  await (await open(pooler.url)).sql().bulkInsert('ledger', ids(2))
  expect(await ledger()).toEqual([0, 1])
})
