import { tds } from '@ezado/test-infra/tds-peer'
import { describe, expect, test } from 'vitest'
import { failureOf, onPeer, procedure, rowsOf } from './on-peer.js'

const routines = [procedure('ADD', ['@N int'], 'INSERT INTO t VALUES (@N) SELECT @N AS n')]
const roundTrips = ({ requests }) => new Set(requests.map(({ session, message }) => `${session} ${message}`)).size
const numberOf = ({ parameters }) =>
  Buffer.from(parameters.find(({ name }) => /^@(p1|N)$/.test(name)).bytes, 'hex').readInt32LE()
/** The keys and values that a request sets, or `undefined`. */
function contextOf({ parameters }) {
  const texts = parameters.filter(({ name }) => name.startsWith('@ezado_context')).map(({ text }) => text)
  return texts.length > 0 ? texts : undefined
}
const numbers = (count) => Array.from({ length: count }, (_, n) => [n])

/** `dbo.add` returns its argument, unless `special` has an answer for that. `ran` has those that the server ran. */
async function adding(special = () => {}, { version, ...rest } = {}) {
  const ran = []
  const reply = (request, session) => {
    if (version && request.sql === 'select @@version') return [...tds.table([{ version }]), tds.done()]
    if (!`${request.procedure} ${request.sql}`.includes('[dbo].[ADD]')) return undefined
    const n = numberOf(request)
    ran.push(n)
    const returnCode = request.sql ? tds.output('@ezado_return', tds.INT, tds.cell(n)) : Buffer.alloc(0)
    return (
      special(n, session) ?? [tds.info(`m${n}`), tds.updated(1), ...tds.table([{ n }]), tds.returned(n, returnCode)]
    )
  }
  return { ran, ...(await onPeer({ routines, reply, ...rest })) }
}

test('one write is one round trip', async () => {
  const { db, peer } = await adding()
  await db.call('dbo.add', [1])
  expect(roundTrips(peer)).toBe(1)
})

test.each([
  [0, {}, 2],
  [1, {}, 3],
  [5, {}, 7],
  [5, { isolation: 'read committed' }, 7],
  [5, { isolation: 'serializable' }, 7],
])('a transaction of %i calls with %j is %i round trips', async (count, settings, expected) => {
  const { db, peer } = await adding()
  const work = async (tx) => {
    for (const [n] of numbers(count))
      expect(await tx.call('dbo.add', [n])).toMatchObject({ returnValue: n, data: [{ n }] })
  }
  await db.withContext({ tenant: 'a' }).transaction('dbo', work, settings)
  // The reset that restores an isolation level is not waited for.
  expect(peer.requests.findIndex(({ manager }) => manager === 'commit') + 1).toBe(expected)
})

describe('callMany', () => {
  test('sends each call as a plain RPC of its own, which no TRY surrounds', async () => {
    const { db, peer } = await adding()
    expect(await db.callMany('dbo.add', numbers(10))).toMatchObject(
      numbers(10).map(([n]) => ({ data: [{ n }], returnValue: n, rowsAffected: 1, messages: [`m${n}`] })),
    )
    expect(peer.requests.map(({ manager, procedure }) => manager ?? procedure)).toEqual([
      'begin',
      ...Array(10).fill('[dbo].[ADD]'),
      'commit',
    ])
    expect(roundTrips(peer)).toBe(12)
  })

  test("does not take an inner procedure's end for that of a call", async () => {
    const inner = tds.hex('79 09000000  fe 0100 e000 0000000000000000')
    const { db } = await adding((n) => [inner, ...tds.table([{ n }]), tds.returned(n)], { peer: { packetSize: 9 } })
    expect((await db.callMany('dbo.add', numbers(3))).map(({ data }) => data[0].n)).toEqual([0, 1, 2])
  })

  test.each([
    ['an error', () => [tds.error(50000, 'no'), tds.aborted()], 2],
    ['a deadlock', (session) => [tds.error(1205, 'victim', 13), session.change('rollback'), tds.aborted()], 2],
    [
      'a ROLLBACK and a new BEGIN',
      (session) => [session.change('rollback'), session.change('begin'), tds.returned()],
      3,
    ],
  ])('runs nothing after %s, and commits nothing', async (_, end, index) => {
    const { db, peer, ran } = await adding((n, session) => (n === 2 ? end(session) : undefined))
    expect(await failureOf(db.callMany('dbo.add', numbers(6)))).toMatchObject({ name: 'DatabaseError', index })
    expect(ran).toEqual([0, 1, 2])
    expect(peer.requests.filter(({ manager }) => manager === 'commit')).toEqual([])
  })

  test('that times out names the call that was running', async () => {
    async function* blocked(session) {
      await session.untilAttention()
      yield tds.info('cancelled')
    }
    const { db, ran } = await adding((n, session) => (n === 1 ? blocked(session) : undefined))
    const error = await failureOf(db.callMany('dbo.add', numbers(3), { timeoutMs: 500 }))
    expect([error.name, error.index, ran]).toEqual(['TimeoutError', 1, [0, 1]])
  })

  test('works before SQL Server 2016, where a context is refused', async () => {
    const { db, peer } = await adding(undefined, { version: 'Microsoft SQL Server 2014 (SP3) - 12.0.6024.0' })
    expect((await db.callMany('dbo.add', numbers(3))).map(({ returnValue }) => returnValue)).toEqual([0, 1, 2])
    expect(roundTrips(peer)).toBe(5)
    expect((await failureOf(db.withContext({ a: 'b' }).call('dbo.add', [1]))).message).toMatch(/2016/)
  })
})

describe('a context', () => {
  const tenant = "a'; --"

  test('is bound, costs no round trip, and is reset for the next caller', async () => {
    const { db, peer } = await adding()
    const mine = db.withContext({ tenant })
    await mine.call('dbo.add', [1])
    await rowsOf(mine.stream('dbo.add', [2]))
    await mine.sql().execute('update t set n = ?', [3])
    await mine.sql().execute('delete t')
    await db.call('dbo.add', [4])
    expect(peer.requests.map((request) => [contextOf(request), request.reset])).toEqual([
      ...Array(4).fill([['tenant', tenant], true]),
      [undefined, true],
    ])
    expect(peer.requests.filter(({ sql }) => sql?.includes(tenant))).toEqual([])
  })

  test("goes with a transaction's calls until one has succeeded", async () => {
    const { db, peer } = await adding((n) => (n === 0 ? [tds.error(50000, 'no'), tds.aborted()] : undefined))
    await db.withContext({ tenant }).transaction('dbo', async (tx) => {
      for (const args of numbers(3)) await tx.tryCall('dbo.add', args)
    })
    expect(peer.requests.slice(1, 4).map(contextOf)).toEqual([['tenant', tenant], ['tenant', tenant], undefined])
  })

  test('that cannot be set ahead of a command keeps it from being sent', async () => {
    const reply = ({ sql }) =>
      sql?.includes('sp_set_session_context') ? [tds.error(15664, 'read_only'), tds.aborted()] : undefined
    const { db, peer } = await onPeer({ reply })
    const work = db.withContext({ tenant }).transaction('dbo', (tx) => tx.sql().execute('delete t'))
    expect((await failureOf(work)).nativeCode).toBe(15664)
    expect(peer.requests.filter(({ sql }) => sql === 'delete t')).toEqual([])
  })

  test('has a request of its own beside a statement with all 2,098 values', async () => {
    const { db, peer } = await adding()
    await db
      .withContext({ tenant })
      .sql()
      .execute('delete t where n in (?)', [numbers(2098).flat()])
    expect(peer.requests).toMatchObject([
      { sql: expect.stringContaining('sp_set_session_context'), reset: true },
      { sql: expect.stringMatching(/^delete/), reset: false },
    ])
  })

  test.each([
    [{ ['k'.repeat(65)]: 'a' }, /1 to 64/],
    [{ k: 'v'.repeat(4001) }, /4000/],
    [{ Tenant: 'a', tenant: 'b' }, /case/],
  ])('that the server could not hold is refused (%#)', async (context, message) => {
    const { db, peer } = await adding()
    expect((await failureOf((async () => db.withContext(context).call('dbo.add', [1]))())).message).toMatch(message)
    expect(peer.requests).toEqual([])
  })
})
