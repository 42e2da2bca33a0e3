// On the server of EZADO_TEST_MSSQL_URL: round trips, logins, contexts, and what outlasts a reset.

import { readFile } from 'node:fs/promises'
import { ProcedureFactory } from '@ezado/core'
import { mssql } from '@ezado/mssql'
import { createMssqlDatabase, whyNotRun } from '@ezado/test-infra/mssql'
import sql from 'mssql'
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import { DriverConnection } from '../src/driver.js'
import { failureOf } from './on-peer.js'

const reason = whyNotRun()
let database
/** On a pool of one. */
let db

beforeAll(async () => {
  if (reason) return
  database = await createMssqlDatabase(await readFile(new URL('./server-sessions.sql', import.meta.url), 'utf8'))
  db = await ProcedureFactory.connect({ schemas: { dbo: mssql(database.url, { pool: { max: 1 } }) } })
})

beforeEach((context) => context.skip(reason !== undefined, reason))
afterEach(() => vi.restoreAllMocks())

afterAll(async () => {
  await db?.close()
  await database?.drop()
})

let lastId = 0
const newId = () => [++lastId]
const tenantOf = async (caller) => (await caller.call('dbo.uspTenant')).data[0].tenant

function poolOfOne(context) {
  if (database.whyNoConfig) context.skip(database.whyNoConfig)
  return new sql.ConnectionPool({ ...structuredClone(database.config), pool: { max: 1 } }).connect()
}

async function connectAs(login, config) {
  const dialect = mssql(login, { pool: { max: 1 } })
  const other = await ProcedureFactory.connect({ schemas: { dbo: dialect }, snapshot: db.snapshot(), ...config })
  onTestFinished(() => other.close())
  return other
}

/** What the work costs on a connection that is ready. */
async function costOf(work, on = db) {
  await on.call('dbo.getPage')
  const [send, open] = [vi.spyOn(DriverConnection.prototype, 'send'), vi.spyOn(DriverConnection, 'open')]
  await work()
  return { roundTrips: send.mock.calls.length, logins: open.mock.calls.length }
}

async function repeat(count, work) {
  for (let done = 0; done < count; done++) await work()
}

describe('round trips', () => {
  test.each([
    ['a write', () => db.call('dbo.addEvent', newId())],
    ['a procedure that runs another', () => db.call('dbo.uspOuter')],
    ['a write with a context', () => db.withContext({ tenant: String(lastId) }).call('dbo.addEvent', newId())],
  ])('100 times %s are 100, with no login', async (_, work) => {
    expect(await costOf(() => repeat(100, work))).toEqual({ roundTrips: 100, logins: 0 })
  })

  test('a transaction of 3 writes is 5', async () => {
    const work = (tx) => repeat(3, () => tx.call('dbo.addEvent', newId()))
    expect(await costOf(() => db.withContext({ tenant: 'a' }).transaction('dbo', work))).toEqual({
      roundTrips: 5,
      logins: 0,
    })
  })

  test('callMany of 10 writes is 12', async () => {
    const ids = Array.from({ length: 10 }, newId)
    expect((await costOf(() => db.callMany('dbo.addEvent', ids))).roundTrips).toBe(12)
    expect(await db.sql().scalar('SELECT COUNT(*) FROM dbo.EventLog WHERE EventId >= ?', ids[0])).toBe(10)
  })

  test('dynamic SQL that sets no context costs no login', async () => {
    const other = await connectAs(database.url)
    expect((await costOf(() => repeat(5, () => other.call('dbo.uspDynamic')), other)).logins).toBe(0)
  })

  test('a language with a space in its name costs none', async () => {
    const other = await connectAs(`${database.url}&Current Language=British English`)
    expect(await costOf(() => repeat(5, () => other.call('dbo.addEvent', newId())), other)).toEqual({
      roundTrips: 5,
      logins: 0,
    })
    if (!database.isBabelfish) expect(await other.sql().scalar('SELECT @@LANGUAGE')).toBe('British')
  })
})

test('each call of callMany has its own default, output and code, and a failure leaves the transaction usable', async () => {
  await db.transaction('dbo', async (tx) => {
    expect(await failureOf(tx.callMany('dbo.addEvent', [[-1], [-1], [-2]]))).toMatchObject({
      kind: 'unique-violation',
      index: 1,
    })
    expect(await tx.callMany('dbo.uspHalves', [[2], [10, 1]])).toMatchObject([
      { data: [{ n: 5 }], output: { half: 8 }, returnValue: 2 },
      { data: [{ n: 1 }], output: { half: 6 }, returnValue: 10 },
    ])
  })
  expect(await db.sql().query('SELECT EventId FROM dbo.EventLog WHERE EventId < 0')).toEqual([])
})

test("callMany lets a procedure's own error handling run", async () => {
  const error = await failureOf(db.callMany('dbo.uspHandles', [[1], [-1], [1]]))
  expect(error).toMatchObject({ index: 1, returnValue: 5, output: { note: 'handled' } })
})

test('a borrowed pool takes turns with its owner', async (context) => {
  const pool = await poolOfOne(context)
  const other = await connectAs(pool)
  onTestFinished(() => pool.close())
  let finished = 0
  const calls = Array.from({ length: 20 }, () => other.call('dbo.getPage').then(() => finished++))
  await calls[0]
  await pool.request().query('SELECT 1')
  const beforeOwner = finished
  await Promise.all(calls)
  expect(beforeOwner).toBeLessThan(5)
})

describe('a type with no length', () => {
  test.each(['v', 'nv', 'c', 'nc', 'ch', 'aliased'])('holds one character in the parameter %s', async (key) => {
    expect((await failureOf(db.call('dbo.noLength', { [key]: 'ab' }))).issues).toMatchObject([{ code: 'length' }])
    expect((await db.call('dbo.noLength', { [key]: 'a' })).data[0][key]).toBe('a')
  })

  test.each(['vb', 'b'])('holds one byte in the parameter %s', async (key) => {
    const failure = await failureOf(db.call('dbo.noLength', { [key]: Uint8Array.of(1, 2) }))
    expect(failure.issues).toMatchObject([{ code: 'length' }])
  })

  test("holds one character in a table's column and in a function's parameter", async () => {
    expect((await failureOf(db.call('dbo.noLength', { rows: ['ab'] }))).issues).toMatchObject([{ code: 'length' }])
    expect((await failureOf(db.call('dbo.echoLetter', ['ab']))).issues).toMatchObject([{ code: 'length' }])
  })

  test('is not taken for max, which holds any length', async () => {
    expect((await db.call('dbo.noLength', { long: 'ab' })).data[0].long).toBe('ab')
  })
})

test('a real inside a sql_variant has the digits that it has outside one', async () => {
  const text = 'SELECT CAST(CAST(3.0303 AS real) AS sql_variant) AS r, CAST(CAST(0.1 AS float) AS sql_variant) AS f'
  expect(await db.sql().query(text)).toEqual([{ r: '3.0303', f: '0.1' }])
})

test("the server's own routines are none of the user's", async () => {
  const master = await ProcedureFactory.connect({ schemas: { dbo: mssql(process.env.EZADO_TEST_MSSQL_URL) } })
  onTestFinished(() => master.close())
  expect(master.procedures.filter(({ name, origin }) => /^(xp|sp)_/.test(name) && origin !== 'system')).toEqual([])
})

test('an argument that is left out can be refused, and the table keeps its rows', async () => {
  const strict = await connectAs(database.url, { missingArguments: 'refuse' })
  await strict.call('dbo.addEvent', newId())
  expect((await failureOf(strict.call('dbo.deleteEventLog', {}))).issues).toMatchObject([{ code: 'required' }])
  expect(await strict.sql().scalar('SELECT COUNT(*) FROM dbo.EventLog')).toBeGreaterThan(0)
})

describe('a context', () => {
  const TENANT = "SELECT CAST(SESSION_CONTEXT(N'tenant') AS nvarchar(20))"

  test('reaches SQL text, with values and without, in a transaction and outside', async () => {
    const mine = db.withContext({ tenant: 'a' })
    for (const text of [[TENANT], [`${TENANT} WHERE 1 = ?`, [1]]]) {
      expect(await mine.sql().scalar(...text)).toBe('a')
      expect(await db.sql().scalar(...text)).toBeNull()
      expect(await mine.transaction('dbo', (tx) => tx.sql().scalar(...text))).toBe('a')
      expect(await db.transaction('dbo', (tx) => tx.sql().scalar(...text))).toBeNull()
    }
  })

  test('does not reach the owner of a borrowed pool', async (context) => {
    const pool = await poolOfOne(context)
    const other = await connectAs(pool)
    onTestFinished(() => pool.close())
    expect(await tenantOf(other.withContext({ tenant: 'a' }))).toBe('a')
    expect((await pool.request().execute('dbo.usp_Tenant')).recordset[0].tenant).toBeNull()
  })

  test("of a borrowed pool's owner reaches no call", async (context) => {
    const pool = await poolOfOne(context)
    const other = await connectAs(pool)
    onTestFinished(() => pool.close())
    await pool.request().batch("EXEC sp_set_session_context N'tenant', N'owner'")
    expect(await tenantOf(other)).toBeNull()
    await pool.request().batch('SET CONTEXT_INFO 0x07')
    expect(await other.sql().scalar('SELECT CONTEXT_INFO()')).toBeNull()
  })

  test('costs a borrowed pool no login', async (context) => {
    const pool = await poolOfOne(context)
    const other = await connectAs(pool)
    onTestFinished(() => pool.close())
    const before = await other.sql().scalar('SELECT @@SPID')
    await repeat(3, () => tenantOf(other.withContext({ tenant: 'a' })))
    await other.callMany('dbo.addEvent', [newId(), newId()])
    expect(await other.sql().scalar('SELECT @@SPID')).toBe(before)
  })

  test.each(['uspThroughView', 'uspThroughCascade'])(
    'that a trigger sets in %s reaches no other caller',
    async (name) => {
      await database.run('INSERT INTO dbo.Parents VALUES (1) INSERT INTO dbo.Children VALUES (1)')
      onTestFinished(() => database.run('DELETE dbo.Parents'))
      const work = async (tx) => {
        await tx.call(`dbo.${name}`)
        return tenantOf(tx)
      }
      expect([await db.transaction('dbo', work), await tenantOf(db)]).toEqual(['hidden', null])
    },
  )
})

test('a sql_variant takes text and NULL, and never the value of the call before', async () => {
  for (const value of ["Ann's ñ", null, '', null]) {
    expect(await db.call('dbo.uspVariant', { given: value })).toMatchObject({
      data: [{ value }],
      output: { same: value },
    })
  }
  const number = db.call('dbo.uspVariant', { given: 7 })
  if (database.isBabelfish) await expect(number).rejects.toThrow('Send it as text')
  else expect((await number).data).toEqual([{ value: '7' }])
})

test('a null in place of a row of a table is refused by its place', async () => {
  expect((await failureOf(db.call('dbo.uspCountIds', { ids: [1, null] }))).issues).toMatchObject([
    { path: 'ids[1]', code: 'null' },
  ])
  expect((await db.call('dbo.uspCountIds', { ids: [1, { id: null }] })).data).toEqual([{ n: 2 }])
})

test("a procedure's isolation level does not reach the next caller", async () => {
  await db.call('dbo.uspSnapshot')
  const level = 'SELECT transaction_isolation_level FROM sys.dm_exec_sessions WHERE session_id = @@SPID'
  expect(await db.sql().scalar(level)).toBe(2)
})

test('a column of an outer join may be NULL, whatever its table says', async () => {
  const dialect = mssql(database.url)
  onTestFinished(() => dialect.close())
  const text =
    'SELECT a.EventId, b.EventId FROM dbo.EventLog a LEFT JOIN dbo.EventLog b ON b.EventId = -a.EventId WHERE 1 = 0'
  const { resultSets } = await dialect.execute(
    { kind: 'sql', text, parameters: [] },
    { onCancel() {}, keepRows: () => true },
  )
  expect(resultSets[0].columns.map(({ nullable }) => nullable)).toEqual([
    database.isBabelfish ? undefined : false,
    undefined,
  ])
})

test('a column that is named by a number holds its own value', async () => {
  expect(await db.sql().query('SELECT 10 AS [-1], 20 AS [0], 30 AS [1]')).toEqual([{ '-1': 10, 0: 20, 1: 30 }])
})

test('a date as .NET writes it, and an offset as the server writes it, are taken', async () => {
  const { data } = await db.call('dbo.days', { day: '2024-03-01T00:00:00', at: '2014-02-14 22:59:59 +05:00' })
  expect(data).toEqual([{ day: '2024-03-01', at: '2014-02-14T22:59:59+05:00' }])
})
