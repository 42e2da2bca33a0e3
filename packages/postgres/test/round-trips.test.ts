import { Socket } from 'node:net'
import { beforeEach, describe, expect, test, vi } from 'vitest'
import { collect, databaseWith, eventually, open, sessions, throughPgBouncer } from './database.js'

const server = await databaseWith('sessions.sql')
const range = (length: number) => Array.from({ length }, (_, n) => n)
const allIdle = () => eventually(async () => expect(await sessions(server, `state <> 'idle'`)).toBe(0))
beforeEach(() => server.run('delete from app.ledger'))

/** Nothing is written without then waiting for its answer, so the writes are the round trips. */
async function counting(url = server.url, onWrite = () => {}) {
  let writes = 0
  class CountingSocket extends Socket {
    _write(...args) {
      writes++
      onWrite()
      return super._write(...args)
    }
  }
  const db = await open({ connectionString: url, max: 1, stream: () => new CountingSocket() })
  async function trips(work) {
    await allIdle()
    const before = writes
    await work()
    return writes - before
  }
  return { db, trips }
}

test.for(['directly', 'through PgBouncer'])('round trips, %s, with a context and without', async (route, context) => {
  const { db, trips } = await counting(route === 'directly' ? server.url : await throughPgBouncer(context, server.url))
  const calls = (n) => async (tx) => {
    for (const id of range(n)) await tx.call('app.record', [id])
  }
  for (const on of [db, db.withContext({ tenant_id: '7' })]) {
    expect({
      read: await trips(() => on.call('app.third', [1])),
      write: await trips(() => on.call('app.record', [1])),
      procedure: await trips(() => on.call('app.defer', [0])),
      text: await trips(() => on.sql().query('select 1')),
      script: await trips(() => on.sql().query('select 1; select 2')),
      cursor: await trips(() => on.call('app.recordAndCommit', [1])),
      transactions: [
        await trips(() => on.transaction('app', calls(0))),
        await trips(() => on.transaction('app', calls(1))),
        await trips(() => on.transaction('app', calls(5))),
      ],
      batch: await trips(() =>
        on.callMany(
          'app.record',
          range(1000).map((id) => [id]),
        ),
      ),
    }).toEqual({ read: 1, write: 1, procedure: 1, text: 1, script: 1, cursor: 2, transactions: [0, 2, 6], batch: 2 })
  }
})

test('the first callMany of a routine takes three, to learn its columns', async () => {
  const { db, trips } = await counting()
  expect(
    await trips(() =>
      db.callMany(
        'app.record',
        range(1000).map((id) => [id]),
      ),
    ),
  ).toBe(3)
  expect(await server.run('select from app.ledger')).toHaveLength(1000)
})

test('a batch names the call that failed, whatever its results are made of', async () => {
  await server.run(`create type app.pair as (n int, parity text);
    create function app.paired(n int, step int = 1) returns app.pair return (6 / n * step, 'x')::app.pair`)
  const db = await open(server.url)
  for (const _time of [1, 2]) {
    await expect(db.callMany('app.paired', [[1], [2, 5], [0], [3]])).rejects.toMatchObject({
      nativeCode: '22012',
      index: 2,
    })
  }
  expect((await db.callMany('app.paired', [[1], [2, 5], [3]])).map(({ data }) => data.n)).toEqual([6, 15, 2])
})

describe('straight after a call', () => {
  // With the clock stopped every read counts as quick, so reads share the connection however busy the machine is.
  beforeEach(() => {
    const clock = vi.spyOn(performance, 'now').mockReturnValue(performance.now())
    return () => clock.mockRestore()
  })

  const followers = {
    'a call': async (db) => (await db.call('app.state')).data,
    'a shared read': async (db) => ({ mark: (await db.call('app.seen')).data[2], temporary: 0, locks: 0 }),
    'a stream': async (db) => (await collect(db.stream('app.state')))[0],
    'SQL text': (db) => db.sql().scalar('select app.state(); select 1'),
    'a transaction': async (db) => (await db.transaction('app', (tx) => tx.call('app.state'))).data,
    'a batch': async (db) => (await db.callMany('app.state', [[], []]))[0].data,
  }

  test.for(Object.keys(followers))('%s finds nothing, even if that reset fails', async (follower) => {
    const db = await open(server.url, { pool: { max: 1 } })
    for (const litterer of ['app.litter', 'app.litterAndDeallocate', 'app.litter', 'app.litterAndDeallocate']) {
      await db.call(litterer)
      expect(await followers[follower](db)).toMatchObject({ mark: '', temporary: 0, locks: 0 })
    }
  })

  test.for(['app.litter', 'app.litterAndDeallocate'])(
    'the session comes to rest after %s, with no lock',
    async (name) => {
      await (await open(server.url, { pool: { max: 1 } })).call(name)
      await allIdle()
      await eventually(async () =>
        expect(await server.run(`select from pg_locks where locktype = 'advisory'`)).toEqual([]),
      )
    },
  )

  test('what follows at once costs no further round trip', async () => {
    const { db, trips } = await counting()
    const work = async () => {
      await db.call('app.record', [1])
      await db.call('app.record', [2])
      await db.transaction('app', (tx) => tx.call('app.record', [3]))
    }
    expect(await trips(work)).toBe(4)
  })
})

test.for([
  ['share, if this process was busy meanwhile', 15, 0, true],
  ['do not share, if it was waiting for them', 15, 15, false],
  ['do not share, if they took long enough to stall a pipeline', 30, 0, false],
])('reads that seem slow %s', async ([, tookMs, waitedMs, shares], { onTestFinished }) => {
  // The clocks move with each write, after a first call that looks up the result's type.
  let [writes, step] = [0, 0]
  const { db } = await counting(server.url, () => (writes += step))
  const clocks = [
    vi.spyOn(performance, 'now').mockImplementation(() => writes * tookMs),
    vi.spyOn(performance.nodeTiming, 'idleTime', 'get').mockImplementation(() => writes * waitedMs),
  ]
  // The check for stalled pipelines runs on a real timer.
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] })
  onTestFinished(() => {
    vi.useRealTimers()
    for (const clock of clocks) clock.mockRestore()
  })
  await db.call('app.seen')
  step = 1
  await Promise.all(range(20).map(() => db.call('app.seen')))
  expect(writes).toBe(shares ? 2 : 20)
})
