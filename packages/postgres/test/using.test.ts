import { postgres } from '@ezado/postgres'
import pg from 'pg'
import { expect, onTestFinished, test } from 'vitest'
import { collect, databaseWith, failureOf, open, pgPool } from './database.js'

const [server, other] = [await databaseWith('tenant.sql'), await databaseWith('tenant.sql')]
const annotations = { 'app.peek': ['Read Only'], 'app.refuse': ['Error Code'] }

async function begun(url = server.url) {
  const client = new pg.Client(url)
  await client.connect()
  onTestFinished(() => client.end())
  await client.query('begin')
  const ids = async () => (await client.query('select id from app.item order by id')).rows.map(({ id }) => id)
  return { client, ids, db: await open(server.url, {}, { annotations }) }
}

test("calls see the application's work and session, and go with its rollback", async () => {
  const { db, client, ids } = await begun()
  await client.query(`insert into app.item values (1); set local app.tenant = 'mine'`)
  await db.using(client, async (tx) => {
    await tx.callMany('app.addItem', [[2], [3]])
    await client.query('insert into app.item values (4)')
    expect((await tx.call('app.items')).data).toEqual([1, 2, 3, 4])
    expect((await tx.call('app.openItems')).data).toHaveLength(4)
    expect((await tx.call('app.whoami', [{ low: 1, high: 2 }])).data).toMatchObject([{ tenant: 'mine', mood: 'calm' }])
  })
  const left = `select current_setting('app.tenant') as tenant, (select count(*)::int from pg_prepared_statements) as prepared`
  expect((await client.query(left)).rows).toEqual([{ tenant: 'mine', prepared: 0 }])
  await client.query('rollback')
  expect(await ids()).toEqual([])
})

test('after an error or a timeout the application can roll back to its own savepoint, and go on', async () => {
  const { db, client, ids } = await begun()
  await client.query('insert into app.item values (1); savepoint mine')
  for (const [work, name] of [
    [(tx) => tx.call('app.addItem', [1]), 'DatabaseError'],
    [(tx) => tx.call('app.nap', [30], { timeoutMs: 100 }), 'TimeoutError'],
    // The application's COMMIT would now roll back in silence, so catching the error is not enough.
    [(tx) => tx.tryCall('app.addItem', [1]), 'DatabaseError'],
  ]) {
    expect((await failureOf(db.using(client, work))).name).toBe(name)
    expect(client.getTransactionStatus()).toBe('E')
    await client.query('rollback to mine')
    expect(await ids()).toEqual([1])
  }
})

test('a savepoint, an Error Code and a Read Only call leave the transaction open for writes', async () => {
  const { db, client, ids } = await begun()
  await db.using(client, async (tx) => {
    await tx.call('app.addItem', [1])
    await expect(tx.callMany('app.addItem', [[2], [1]])).rejects.toMatchObject({ index: 1 })
    await expect(tx.call('app.refuse')).rejects.toMatchObject({ kind: 'raised', nativeCode: 7 })
    await expect(tx.transaction((inner) => inner.call('app.peek', [9]))).rejects.toMatchObject({ nativeCode: '25006' })
    await tx.call('app.peek')
  })
  await client.query('insert into app.item values (5)')
  expect(await ids()).toEqual([1, 5])
})

test('a stream gives way to a query in its loop, and hands the client back if it is abandoned', async () => {
  const { db, client, ids } = await begun()
  await db.using(client, async (tx) => {
    for await (const id of tx.stream('app.numbers', [40])) await client.query('insert into app.item values ($1)', [id])
    for await (const _ of tx.stream('app.numbers', [100_000])) break
    await tx.stream('app.numbers', [5000]).next()
  })
  const thrown = db.using(client, async (tx) => {
    await tx.stream('app.numbers', [100_000]).next()
    throw new Error('mine')
  })
  await expect(thrown).rejects.toThrow('mine')
  expect(await ids()).toHaveLength(40)
})

test('queries of the application that are in flight, and another using, each get their own answer', async () => {
  const { db, client } = await begun()
  const own = (value) =>
    client.query('select pg_sleep(0.02), $1::int as value', [value]).then(({ rows }) => rows[0].value)
  const ours = (value) => db.using(client, async (tx) => (await collect(tx.stream('app.numbers', [value]))).length)
  const inside = () => db.using(client, (tx) => Promise.all([tx.sql().scalar('select 5 from pg_sleep(0.05)'), own(6)]))
  expect(await Promise.all([own(1), ours(2), ours(3), inside()])).toEqual([1, 2, 3, [5, 6]])
})

test('a savepoint that is rolled back does not undo the work of another using on the client', async () => {
  const { db, client, ids } = await begun()
  const many = (...items) =>
    db.using(client, (tx) =>
      tx.callMany(
        'app.addItem',
        items.map((id) => [id]),
      ),
    )
  const one = (id) => db.using(client, (tx) => tx.call('app.addItem', [id]))
  const bulk = (id) => db.using(client, (tx) => tx.sql().bulkInsert('item', [{ id }]))
  const outcomes = await Promise.allSettled([many(1, 2, 3, 1), one(4), many(5, 6), many(7, 7), bulk(8)])
  expect(outcomes.map(({ status }) => status === 'fulfilled')).toEqual([false, true, true, false, true])
  expect(await ids()).toEqual([4, 5, 6, 8])
})

test("a using in a savepoint's callback is part of it, and one outside waits until its timeout", async () => {
  const { db, client, ids } = await begun()
  const timedOut = db.using(client, async (outside) => {
    let opened
    const late = new Promise((resolve) => {
      opened = resolve
    }).then(() => failureOf(outside.call('app.addItem', [3], { timeoutMs: 20 })))
    const undone = db.using(client, (tx) =>
      tx.transaction(async () => {
        await db.using(client, (inner) => inner.callMany('app.addItem', [[1], [2]]))
        expect(await ids()).toEqual([1, 2])
        opened()
        throw await late
      }),
    )
    await undone
  })
  await expect(timedOut).rejects.toThrow('waited for the savepoint of another using')
  expect(await ids()).toEqual([])
})

test('the source of a bulkInsert may call using on the same client', async () => {
  const { db, client, ids } = await begun()
  async function* rows() {
    yield { id: await db.using(client, (tx) => tx.sql().scalar('select 7')) }
  }
  await db.using(client, (tx) => tx.sql().bulkInsert('item', rows()))
  expect(await ids()).toEqual([7])
})

test("bulkInsert joins the application's transaction", async () => {
  const { db, client, ids } = await begun()
  await db.using(client, (tx) => tx.sql().bulkInsert('item', [{ id: 1 }, { id: 2 }]))
  expect(await ids()).toEqual([1, 2])
  await client.query('rollback')
  expect(await ids()).toEqual([])
})

test('a tx that outlives its callback throws', async () => {
  const { db, client } = await begun()
  const tx = await db.using(client, (tx) => tx)
  await expect(tx.call('app.items')).rejects.toThrow('was handed back to the application')
})

test('what would change the session, or miss the transaction, is refused by name', async () => {
  const { db, client } = await begun()
  const work = (tx) => tx.call('app.items')
  await expect(db.using(client, work, { isolation: 'serializable' })).rejects.toThrow('using takes no isolation')
  await expect(db.withContext({ tenant: '1' }).using(client, work)).rejects.toThrow('cannot follow withContext')
  await expect(db.using(pgPool(server.url), work)).rejects.toThrow('not a pool')
  await expect(db.using(new pg.Client(server.url), work)).rejects.toThrow('needs a connected client')
  await client.query(`set local DateStyle = 'German'`)
  await expect(db.using(client, work)).rejects.toThrow('Run: set DateStyle = ISO')
  await client.query('rollback')
  await expect(db.using(client, work)).rejects.toThrow('Run BEGIN on it first')
})

test("a client of another database is refused, unless it is that of on's", async () => {
  const { db, client, ids } = await begun(other.url)
  await expect(db.using(client, () => {})).rejects.toThrow('Name its database with on()')
  await db.on({ app: postgres(other.url) }).using(client, (tx) => tx.call('app.addItem', [1]))
  expect(await ids()).toEqual([1])
})
