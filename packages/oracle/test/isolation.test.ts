import { ProcedureFactory } from '@ezado/core'
import oracledb from 'oracledb'
import { expect, onTestFinished, test } from 'vitest'
import { oracle } from '../src/index.js'
import { arg, routine } from './support/dictionary.js'
import { connectToPeer, INT, PASSWORD, rowsOf, startPeer } from './support/rig.js'

/** Its source shows nothing of what it leaves, as with dynamic SQL or a hidden body. */
const HIDES = {
  objects: [routine('HIDES', [arg('WHAT', 'VARCHAR2')])],
  answer({ binds, session }) {
    if (binds.i1) session[binds.i1] = 1
    return {}
  },
}

async function sessionsAround(what, script) {
  const { db, statements } = await connectToPeer({ ...HIDES, ...script })
  for (const given of [null, what, null]) await db.call('hr.hides', [given])
  return statements.map(({ session }) => session.id - statements[0].session.id)
}

test('the server itself is asked for temporary rows, locks and private tables that no source showed', async () => {
  expect(await sessionsAround('locks', { seesLocks: true })).toEqual([0, 0, 1])
  expect(await sessionsAround('privateTables', {})).toEqual([0, 0, 1])
  expect(await sessionsAround('locks', { seesLocks: true, options: { reuseSessions: true } })).toEqual([0, 0, 0])
})

test('a login that may not see its locks is asked for them once', async () => {
  const { db, refused } = await connectToPeer({ ...HIDES, seesLocks: false })
  for (const given of ['settings', null, null]) await db.call('hr.hides', [given])
  expect(refused).toEqual(['locks'])
})

test("with reuseSessions: 'never' no two callers share a session", async () => {
  expect(await sessionsAround(null, { options: { reuseSessions: 'never' } })).toEqual([0, 1, 2])
})

async function borrow(script, sessionCallback) {
  const rig = await startPeer(script)
  const { connectString } = rig.peer
  const pool = await oracledb.createPool({
    user: 'app',
    password: PASSWORD,
    connectString,
    poolMax: 1,
    sessionCallback,
  })
  onTestFinished(() => pool.close(0))
  const db = await ProcedureFactory.connect({ schemas: { hr: oracle(pool) } })
  onTestFinished(() => db.close())
  return Object.assign(rig, { db, pool })
}

test("a borrowed session is taken only once its pool's own statements on it are over", async () => {
  const date = Buffer.from([120, 124, 3, 31, 1, 1, 1])
  const theirs = []
  const { db, log } = await borrow(
    {
      answer({ sql, session }) {
        if (sql.includes('set_up')) session.settings = sql
        return { query: rowsOf({ ID: INT, DAY: 'date' }, [[session.id, date]]) }
      },
    },
    (connection, _tag, done) => {
      const setUp = async () => {
        for (const step of [1, 2, 3])
          theirs.push((await connection.execute(`select set_up(${step}) from t`)).rows[0][1])
      }
      setUp().catch((error) => theirs.push(error))
      done()
    },
  )
  expect(log.slice(0, 5)).toEqual(['login', 'call', 'call', 'call', 'reset'])
  expect(theirs).toEqual([expect.any(Date), expect.any(Date), expect.any(Date)])
  expect(await db.sql().scalar('select id from t')).toBe(1)
})

test("what a pool's sessionCallback set holds for every call, and connect says what cannot", async () => {
  const roles = []
  const { db } = await borrow(
    {
      objects: HIDES.objects,
      answer({ sql, binds, session }) {
        if (sql.startsWith('set role')) session.settings = 'clerk'
        else roles.push(session.settings)
        session.settings = binds.i1 ?? session.settings
        return {}
      },
    },
    (connection, _tag, done) => connection.execute('set role clerk').then(() => done(), done),
  )
  for (const role of [null, 'manager', null, null]) await db.call('hr.hides', [role])
  expect(roles).toEqual(['clerk', 'clerk', 'clerk', 'clerk'])
  expect(db.diagnostics).toMatchObject([{ code: 'package-state-not-kept' }])
})

const usesScratch = (...facts) => ({ facts: [['HR.HIDES', 'uses', 'HR.SCRATCH', 'TABLE'], ...facts] })

test.for([
  ['a table that the login cannot see', usesScratch(), [0, 1, 2]],
  ['a trigger that the login cannot see', usesScratch(['HR.SCRATCH', 'uses', 'HR.ON_INSERT', 'TRIGGER']), [0, 1, 2]],
  ['dynamic SQL', { facts: [['HR.HIDES', 'dynamic']] }, [0, 1, 2]],
  ['an ordinary table that the login can see', usesScratch(['HR.SCRATCH', 'table']), [0, 0, 0]],
  ['an unseen table, where the server reports locks', { ...usesScratch(), seesLocks: true }, [0, 0, 0]],
  ['an unseen table, with reuseSessions', { ...usesScratch(), options: { reuseSessions: true } }, [0, 0, 0]],
])('with EXECUTE alone, a routine that reaches %s shares no session unless that is safe', async ([, script, ids]) => {
  expect(await sessionsAround(null, { seesLocks: false, ...script })).toEqual(ids)
  const { db } = await connectToPeer({ ...HIDES, seesLocks: false, ...script })
  expect(db.diagnostics.map(({ code }) => code)).toEqual(ids[1] === 0 ? [] : ['locks-not-visible'])
})

test('connect says that the reset is refused, also when another login reads the catalog', async () => {
  const { url } = await startPeer({ ...HIDES, refusesReset: true })
  for (const options of [{}, { catalog: url.replace('app', 'reader') }]) {
    await using db = await ProcedureFactory.connect({ schemas: { hr: oracle(url, options) } })
    expect(db.diagnostics).toMatchObject([{ code: 'reset-fails', message: expect.stringContaining('ORA-01031') }])
  }
})

test('the owner of a borrowed pool takes turns with our callers', async () => {
  const { db, pool, statements } = await borrow(HIDES)
  const ours = Array.from({ length: 20 }, () => db.call('hr.hides'))
  await ours[0]
  const own = await pool.getConnection()
  expect(statements.length).toBeLessThan(4)
  await own.close()
  await Promise.all(ours)
})
