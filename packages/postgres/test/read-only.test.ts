import { Socket } from 'node:net'
import { expect, test } from 'vitest'
import { collect, databaseWith, failureOf, open, throughPgBouncer } from './database.js'

const server = await databaseWith('read-only.sql')
const config = { annotations: { 'app.*': ['Read Only'] } }
const stored = () => server.run('select id from app.ledger')

test.for(['directly', 'through PgBouncer'])(
  'the server refuses the write of a Read Only routine, %s',
  async (route, context) => {
    const url = route === 'directly' ? server.url : await throughPgBouncer(context, server.url)
    const db = await open(url, { pool: { max: 1 } }, config)
    for (const call of [
      () => db.call('app.maybeWrite', [-1]),
      () => db.withContext({ tenant_id: '7' }).call('app.maybeWrite', [-1]),
      () => collect(db.stream('app.maybeWrite', [-1])),
      () => db.call('app.writeAndList', [1]),
      () => db.call('app.stableButWrites'),
      () => db.callMany('app.maybeWrite', [[1], [2], [-1]]),
      () => db.transaction('app', (tx) => tx.call('app.maybeWrite', [-1])),
    ]) {
      expect(await failureOf(call())).toMatchObject({ nativeCode: '25006' })
    }
    await failureOf(db.call('app.commitAndWrite', [1]))
    expect(await stored()).toEqual([])
  },
)

test('a refused write keeps its connection, and a savepoint lets the transaction write again', async () => {
  const db = await open(server.url, { pool: { max: 1 } }, config)
  const { data: backend } = await db.call('app.backend')
  await failureOf(db.call('app.maybeWrite', [-1]))
  await using tx = await db.beginTransaction('app')
  await failureOf(tx.transaction((inner) => inner.call('app.maybeWrite', [-1])))
  expect((await tx.call('app.backend')).data).toBe(backend)
  expect(await tx.sql().scalar('insert into app.ledger values (1) returning id')).toBe(1)
})

test('Read Only calls share a connection, and one that writes fails alone', async () => {
  let writes = 0
  class CountingSocket extends Socket {
    _write(...args) {
      writes++
      return super._write(...args)
    }
  }
  const db = await open({ connectionString: server.url, max: 1, stream: () => new CountingSocket() }, {}, config)
  const ids = Array.from({ length: 24 }, (_, id) => id)
  // A routine shares only after quick runs, which a busy machine may not give at once.
  await expect
    .poll(
      async () => {
        const before = writes
        await Promise.all(ids.map((id) => db.call('app.maybeWrite', [id])))
        return writes - before
      },
      { timeout: 20_000 },
    )
    .toBeLessThan(ids.length / 2)
  const attempts = await Promise.all(ids.map((id) => db.tryCall('app.maybeWrite', [id === 9 ? -1 : id])))
  expect(attempts.map((one) => (one.ok ? one.result.data : one.error.nativeCode))).toEqual(ids.with(9, '25006'))
  expect(await stored()).toEqual([])
})
