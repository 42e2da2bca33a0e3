import { tds } from '@ezado/test-infra/tds-peer'
import { describe, expect, test, vi } from 'vitest'
import { failureOf, onPeer, procedure, rowsOf } from './on-peer.js'

const READ_COMMITTED = 'set transaction isolation level read committed'
const SESSION_SQL = `set textsize 2147483647\n${READ_COMMITTED}`
const ROLLBACK = 'if @@trancount > 0 rollback transaction'
const MISMATCH = tds.error(
  266,
  'Transaction count after EXECUTE indicates a mismatching number of BEGIN and COMMIT statements.',
)

const READ = procedure('READ')
const WRITE = procedure('WRITE', [], 'UPDATE t SET a = 1')

/** Each request in short: `!` marks the reset bit, and a number the transaction that it ran in. */
const trace = (peer) =>
  peer.requests.map(
    ({ reset, transaction, sql, procedure, manager }) =>
      `${reset ? '!' : ''}${manager ?? sql ?? procedure.slice(7, -1)}${transaction ? ` (${transaction})` : ''}`,
  )

/** `dbo.special` is answered by the script. */
function withSpecial(special, rest) {
  const reply = (request, session) => (request.procedure === '[dbo].[SPECIAL]' ? special(session) : undefined)
  return onPeer({ routines: [READ, WRITE, procedure('SPECIAL', [], 'EXEC other')], reply, ...rest })
}

describe("one caller's state", () => {
  test('is reset by a bit on the next request, whatever the source shows', async () => {
    const { db, peer } = await onPeer({ routines: [READ, WRITE, { name: 'HIDDEN' }] })
    for (const name of ['read', 'read', 'write', 'read', 'read', 'hidden', 'read']) {
      expect((await db.call(`dbo.${name}`)).messages).toEqual([])
    }
    expect(trace(peer)).toEqual(['!READ', '!READ', '!WRITE', '!READ', '!READ', '!HIDDEN', '!READ'])
  })

  test('is reset after a query, a stream and a failure too', async () => {
    const { db, peer } = await withSpecial(() => [tds.error(50000, 'no'), tds.aborted()])
    await db.sql().query('select 1')
    await rowsOf(db.stream('dbo.read'))
    await failureOf(db.call('dbo.special'))
    await db.call('dbo.read')
    expect(trace(peer)).toEqual(['!select 1', '!READ', '!SPECIAL', '!READ'])
  })

  test('cannot turn the ANSI options off by a reset, since they belong to the login', async () => {
    const { peer, catalogRequests } = await onPeer({})
    expect(peer.logins).toMatchObject([{ odbc: true, user: 'app', password: 'peer-secret', database: 'shop' }])
    expect(catalogRequests[0].sql).toBe(SESSION_SQL)
  })

  test("is followed by the config's own SET options", async () => {
    const options = { encrypt: false, abortTransactionOnError: true, enableArithAbort: true }
    const login = ({ port }) => ({ server: '127.0.0.1', port, user: 'app', password: 'x', options })
    const { db, peer } = await onPeer({ routines: [READ, WRITE], login })
    await db.call('dbo.write')
    await db.call('dbo.read')
    expect(trace(peer).slice(-3)).toEqual(['WRITE', `!${SESSION_SQL}\nset xact_abort on`, 'READ'])
  })

  test('includes an isolation level set by SQL text, which a reset would keep', async () => {
    const { db, peer } = await onPeer({ routines: [READ] })
    await db.sql().execute('SET TRANSACTION ISOLATION LEVEL SERIALIZABLE')
    await db.call('dbo.read')
    expect(trace(peer).slice(1)).toEqual([`!${SESSION_SQL}`, 'READ'])
  })

  test('that makes a reset fail, as EXECUTE AS does, does not fail the next caller', async () => {
    let impersonating
    const reply = ({ reset, sql, session }) => {
      if (reset && session === impersonating)
        return [tds.error(18059, 'The connection has been dropped', 20), tds.done({ failed: true })]
      if (sql?.startsWith('EXECUTE AS')) impersonating = session
    }
    const { db, peer } = await onPeer({ routines: [READ], reply })
    await db.sql().execute("EXECUTE AS USER = 'clerk'")
    await db.call('dbo.read')
    expect(peer.requests.at(-1)).toMatchObject({ procedure: '[dbo].[READ]', session: 1 })
  })

  test('includes a leaked transaction, which is rolled back at once', async () => {
    const { db, peer } = await withSpecial((session) => [session.change('begin'), MISMATCH, tds.aborted()])
    expect((await failureOf(db.call('dbo.special'))).nativeCode).toBe(266)
    await vi.waitUntil(() => peer.sessions[0].transaction === 0, 10_000)
    await db.call('dbo.read')
    expect(trace(peer)).toEqual(['!SPECIAL', `${ROLLBACK} (1)`, `!${SESSION_SQL}`, 'READ'])
  })

  test('includes a distributed transaction that the session was enlisted in', async () => {
    const enlists = (session) => {
      session.transaction = 9
      return [tds.environment(11, tds.hex('00 08 0900000000000000')), tds.returned()]
    }
    const { db, peer } = await withSpecial(enlists)
    expect((await failureOf(db.call('dbo.special'))).message).toMatch(/left a transaction open/)
    await db.call('dbo.read')
    expect(trace(peer)).toEqual(['!SPECIAL', `${ROLLBACK} (9)`, `!${SESSION_SQL}`, 'READ'])
  })

  test('includes a transaction begun by SQL text, which is an error', async () => {
    const { db, peer } = await onPeer({ routines: [READ] })
    expect((await failureOf(db.sql().execute('begin transaction'))).message).toMatch(/left a transaction open/)
    await db.call('dbo.read')
    expect(trace(peer).at(-1)).toBe('READ')
  })
})

describe('on Babelfish, which reports no transaction changes', () => {
  async function onBabelfish() {
    let id = null
    let holdsContext = false
    const value = (row) => [...tds.table([row]), tds.returned()]
    const reply = ({ sql = '', procedure, manager }) => {
      if (sql === 'select @@version') return value({ version: 'Babelfish for PostgreSQL' })
      if (sql.includes('db_name()')) return value({ name: holdsContext ? null : 'shop' })
      if (manager === 'begin' || procedure === '[dbo].[AGAIN]') id = (id ?? 0) + 1
      else if (manager === 'rollback' || sql.startsWith(ROLLBACK)) id = null
      holdsContext ||= procedure === '[dbo].[MARK]'
      return sql.includes('txid_current') ? value({ ezado_transaction: id }) : undefined
    }
    const routines = [READ, procedure('AGAIN', [], 'ROLLBACK BEGIN TRAN'), procedure('MARK', [], 'EXEC other')]
    const snapshot = (await onPeer({ routines })).db.snapshot()
    const opened = await onPeer({ reply, config: { snapshot } })
    await opened.db.ping()
    opened.peer.requests.length = 0
    return opened
  }

  test('a transaction that was ended and begun again is found by asking', async () => {
    const { db } = await onBabelfish()
    const tx = await db.beginTransaction('dbo', { isolation: 'snapshot' })
    await tx.call('dbo.read')
    await tx.call('dbo.again')
    expect((await failureOf(tx.commit())).message).toMatch(/already ended/)
  })

  test.each([
    ["select 'exec' as [update] -- set", false],
    ['with a as (select 1 n) select * from a', false],
    ['select 1 into #t', true],
    ['select 1; set rowcount 1', true],
    ['[my procedure]', true],
  ])('after %s its slow reset is %s', async (text, reset) => {
    const { db, peer } = await onBabelfish()
    await db.sql().execute(text)
    await db.call('dbo.read')
    expect(peer.requests.slice(1).some((each) => each.reset)).toBe(reset)
  })

  test('a read costs one request, and a connection that holds session context is replaced', async () => {
    const { db, peer } = await onBabelfish()
    await db.call('dbo.read')
    expect(trace(peer)).toEqual(['READ'])
    await db.call('dbo.mark')
    await db.call('dbo.read')
    expect(peer.requests.at(-1)).toMatchObject({ procedure: '[dbo].[READ]', session: 1 })
  })
})

describe('a transaction', () => {
  test('keeps its state to its end, with savepoints, and gives back its isolation level before the next caller', async () => {
    const { db, peer } = await onPeer({ routines: [READ, WRITE] })
    const work = async (tx) => {
      await tx.call('dbo.write')
      await tx.transaction((inner) => inner.call('dbo.read'))
      await failureOf(tx.transaction(() => Promise.reject(new Error('undo'))))
    }
    await db.transaction('dbo', work, { isolation: 'snapshot' })
    await db.call('dbo.read')
    expect(trace(peer)).toEqual([
      '!begin',
      'WRITE (1)',
      'save ezado_1 (1)',
      'READ (1)',
      'save ezado_2 (1)',
      'rollback ezado_2 (1)',
      'commit (1)',
      `!${SESSION_SQL}`,
      'READ',
    ])
  })

  test.each([
    ["a procedure's own ROLLBACK", (session) => [session.change('rollback'), MISMATCH, tds.aborted()]],
    ["a procedure's own COMMIT", (session) => [session.change('commit'), MISMATCH, tds.aborted()]],
    [
      'a ROLLBACK and a new BEGIN, which give no error',
      (session) => [session.change('rollback'), session.change('begin'), tds.returned()],
    ],
    [
      'a defection from a distributed transaction',
      (session) => {
        session.transaction = 0
        return [tds.environment(12, tds.hex('08 0100000000000000 00')), tds.returned()]
      },
    ],
    ['a deadlock', (session) => [tds.error(1205, 'deadlock victim', 13), session.change('rollback'), tds.aborted()]],
    [
      'an error that dooms it',
      (session) => [
        tds.statementFailed(),
        tds.error(3998, 'Uncommittable transaction is detected at the end of the batch.'),
        session.change('rollback'),
        tds.aborted(),
      ],
    ],
    [
      'a cancel under XACT_ABORT',
      async function* (session) {
        await session.untilAttention()
        yield session.change('rollback')
      },
    ],
    ['a lost connection', (session) => void session.cut()],
  ])('that was ended by %s runs nothing more and reports no commit', async (_, special) => {
    const { db, peer } = await withSpecial(special)
    const tx = await db.beginTransaction('dbo')
    await tx.transaction((inner) => inner.call('dbo.special', {}, { timeoutMs: 300 })).catch(() => {})
    await failureOf(tx.call('dbo.write'))
    await failureOf(tx.commit())
    await db.call('dbo.read')
    expect(trace(peer).filter((request) => /WRITE|^commit|rollback ezado/.test(request))).toEqual([])
    expect(trace(peer).at(-1)).toMatch(/READ$/)
  })

  test('is run again after a deadlock, even one that follows another error', async () => {
    let calls = 0
    const { db, peer } = await withSpecial((session) =>
      calls++
        ? [tds.returned(1)]
        : [tds.error(50000, 'first'), tds.error(1205, 'victim', 13), session.change('rollback'), tds.aborted()],
    )
    expect((await db.transaction('dbo', (tx) => tx.call('dbo.special'), { retries: 1 })).returnValue).toBe(1)
    expect(trace(peer).at(-1)).toBe('commit (2)')
  })

  test('whose COMMIT only lowered @@TRANCOUNT reports no commit, and is rolled back', async () => {
    const reply = ({ manager }) => (manager === 'commit' ? [tds.done()] : undefined)
    const { db, peer } = await onPeer({ routines: [READ], reply })
    expect((await failureOf(db.transaction('dbo', (tx) => tx.call('dbo.read')))).message).toMatch(/rolled back/)
    await db.call('dbo.read')
    expect(trace(peer)).toContain(`${ROLLBACK} (1)`)
  })

  test('that the server did not begin is an error, and runs no call', async () => {
    const reply = ({ manager }) => (manager === 'begin' ? [tds.done()] : undefined)
    const { db, peer } = await onPeer({ routines: [WRITE], reply })
    expect((await failureOf(db.transaction('dbo', (tx) => tx.call('dbo.write')))).message).toMatch(/did not begin/)
    expect(trace(peer)).toEqual(['!begin'])
  })

  test.each([3971, 3989])('that meets error %i at its start begins on a new connection', async (number) => {
    const reply = ({ session, manager }) =>
      session === 0 && manager ? [tds.error(number, 'No such transaction.'), tds.done({ failed: true })] : undefined
    const { db, peer } = await onPeer({ routines: [WRITE], reply })
    await db.transaction('dbo', (tx) => tx.call('dbo.write'))
    expect(peer.requests.at(-1)).toMatchObject({ manager: 'commit', session: 1 })
  })

  test.each([3971, 3989])(
    'that meets error %i in a call fails, and its connection is not used again',
    async (number) => {
      const { db, peer } = await withSpecial(() => [tds.error(number, 'No such transaction.'), tds.aborted()])
      expect((await failureOf(db.transaction('dbo', (tx) => tx.call('dbo.special')))).nativeCode).toBe(number)
      await db.call('dbo.read')
      expect(peer.requests.at(-1)).toMatchObject({ procedure: '[dbo].[READ]', session: 1 })
    },
  )

  test('sends no attention for a stream of a procedure that only reads, which XACT_ABORT would make a rollback', async () => {
    const many = [...tds.table(Array.from({ length: 5000 }, (_, n) => ({ n }))), tds.returned()]
    const { db, peer } = await onPeer({
      routines: [READ],
      reply: ({ procedure }) => (procedure === '[dbo].[READ]' ? many : undefined),
    })
    await db.transaction('dbo', async (tx) => {
      for await (const _row of tx.stream('dbo.read')) break
    })
    expect([peer.sessions[0].attentions, trace(peer).at(-1)]).toEqual([0, 'commit (1)'])
  })

  test('lets a stream that was left run to its end', async () => {
    const many = tds.table(Array.from({ length: 5000 }, (_, n) => ({ n })))
    const { db, peer } = await withSpecial(() => [...many, tds.returned()])
    await db.transaction('dbo', async (tx) => {
      for await (const _row of tx.stream('dbo.special')) break
      expect(await rowsOf(tx.stream('dbo.special'))).toHaveLength(5000)
    })
    expect(peer.sessions[0].attentions).toBe(0)
  })

  test('cannot be read-only, and says so', async () => {
    const { db, peer } = await onPeer({})
    expect(await failureOf(db.beginTransaction('dbo', { readOnly: true }))).toMatchObject({ name: 'UsageError' })
    expect(peer.requests).toEqual([])
  })
})
