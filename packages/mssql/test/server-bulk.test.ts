// On the server of EZADO_TEST_MSSQL_URL: what `bulkInsert` does beyond the conformance suite.

import { ProcedureFactory } from '@ezado/core'
import { mssql } from '@ezado/mssql'
import { createMssqlDatabase, whyNotRun } from '@ezado/test-infra/mssql'
import stock from 'mssql'
import { afterAll, beforeAll, beforeEach, expect, onTestFinished, test } from 'vitest'
import { BULK_COLUMNS } from './bulk-columns.js'
import { failureOf } from './on-peer.js'

const EVERY = BULK_COLUMNS.map(([type], at) => `c${at} ${type} NULL`).join(', ')
const ROW = Object.fromEntries(BULK_COLUMNS.map(([, value], at) => [`c${at}`, value]))
const NULLS = Object.fromEntries(Object.keys(ROW).map((key) => [key, null]))
const FIXTURE = `
  CREATE TABLE dbo.Every (${EVERY}, n int DEFAULT 7)
  CREATE TABLE dbo.Numbered (Id int IDENTITY PRIMARY KEY, N int DEFAULT 7 CHECK (N > 0), Twice AS N * 2)
  CREATE TABLE dbo.Documents (id int, doc xml, old text, anything sql_variant)
  CREATE TABLE dbo.Pair (a int DEFAULT 1, b int DEFAULT 2)
  CREATE TABLE dbo.Watched (id int)
  CREATE TABLE dbo.Ledger (id int NOT NULL PRIMARY KEY, who nvarchar(20))
  CREATE TABLE dbo.[Odd 'Name'; --] ([a 'b' c] int)
GO
  CREATE TRIGGER dbo.Watch ON dbo.Watched AFTER INSERT AS
  INSERT INTO dbo.Ledger SELECT id, CAST(SESSION_CONTEXT(N'who') AS nvarchar(20)) FROM inserted
GO`

const reason = whyNotRun()
let database
/** On a pool of one, so that each test meets the connection that the one before it left. */
let db
const rowsOf = async (text) => (await db.sql().query(text)).map(Object.values)
const ids = (length) => Array.from({ length }, (_, id) => ({ id }))

beforeAll(async () => {
  if (reason) return
  database = await createMssqlDatabase(FIXTURE)
  db = await ProcedureFactory.connect({ schemas: { dbo: mssql(database.url, { pool: { max: 1 } }) } })
})

beforeEach(async (context) => {
  if (reason) context.skip(reason)
  await database.run('TRUNCATE TABLE dbo.Numbered; TRUNCATE TABLE dbo.Ledger; TRUNCATE TABLE dbo.Every')
})

afterAll(async () => {
  await db?.close()
  await database?.drop()
})

test.each([
  ['a bulk load', { n: 7 }],
  ['an INSERT', {}],
])('each type arrives by %s as it was given', async (_way, last) => {
  await db.sql().bulkInsert('every', [
    { ...ROW, n: 1 },
    { ...NULLS, ...last },
  ])
  expect(await db.sql().query('select * from dbo.Every order by n')).toEqual([
    { ...ROW, n: 1 },
    { ...NULLS, n: 7 },
  ])
})

test('rows that span many packets arrive whole', async () => {
  const rows = Array.from({ length: 20 }, (_, n) => ({ ...ROW, n }))
  await db.sql().bulkInsert('every', rows)
  expect(await db.sql().query('select * from dbo.Every order by n')).toEqual(rows)
})

test('the types that a bulk load does not carry go by INSERT', async () => {
  const row = { id: 1, doc: '<a>é</a>', old: 'é', anything: '007' }
  await db.sql().bulkInsert('Documents', [row])
  expect(await db.sql().query('select * from dbo.Documents')).toEqual([row])
})

test('a column that is left out takes its default, and null is NULL', async () => {
  await db.sql().bulkInsert('Numbered', [{ n: 1 }, { n: null }])
  await db.sql().bulkInsert('Numbered', [{}, { n: 2 }])
  await db.sql().bulkInsert('Every', [{ c0: true }])
  await db.sql().bulkInsert('Pair', [{ a: null }])
  expect(await rowsOf('select * from dbo.Pair')).toEqual([[null, 2]])
  expect(await rowsOf('select N, Twice from dbo.Numbered order by Id')).toEqual([
    [1, 2],
    [null, null],
    [7, 14],
    [2, 4],
  ])
  expect(await rowsOf('select n from dbo.Every')).toEqual([[7]])
})

test('an identity takes a value only with keepIdentity, and a computed column never', async () => {
  const refused = await failureOf(db.sql().bulkInsert('Numbered', [{ id: 9, twice: 1 }]))
  expect(refused.issues.map(({ code }) => code)).toEqual(['generated', 'generated'])
  await db.sql().bulkInsert('Numbered', [{ id: 50, n: 1 }], { keepIdentity: true })
  await db.sql().bulkInsert('Numbered', [{ id: 60, n: 1 }, { id: 70 }], { keepIdentity: true })
  await db.sql().bulkInsert('Numbered', [{ n: 1 }])
  expect(await rowsOf('select Id from dbo.Numbered order by Id')).toEqual([[50], [60], [70], [71]])
})

test('a constraint that a later batch breaks leaves no rows, and the connection works', async () => {
  expect((await failureOf(db.sql().bulkInsert('Numbered', [{ n: 1 }, { n: -1 }]))).kind).toBe('check-violation')
  const error = await failureOf(db.sql().bulkInsert('Ledger', [...ids(2100), { id: 0 }]))
  expect(error.kind).toBe('unique-violation')
  await db.sql().bulkInsert('Ledger', ids(1))
  expect(await rowsOf('select id from dbo.Ledger union all select Id from dbo.Numbered')).toEqual([[0]])
})

test('a load that the server refuses in a transaction is never committed in part', async () => {
  const work = db.transaction('dbo', async (tx) => {
    await tx.sql().bulkInsert('Ledger', [{ id: -1 }])
    await failureOf(tx.sql().bulkInsert('Ledger', [...ids(2100), { id: 0 }]))
  })
  // The server may end the whole transaction, and then the commit must say so.
  const expected = await work.then(
    () => [[-1]],
    () => [],
  )
  expect(await rowsOf('select id from dbo.Ledger')).toEqual(expected)
})

test('a trigger fires, and sees the context', async () => {
  expect(await db.withContext({ who: 'ann' }).sql().bulkInsert('Watched', ids(1))).toEqual({ rowsAffected: 1 })
  expect(await rowsOf('select * from dbo.Ledger')).toEqual([[0, 'ann']])
})

test('a temporary table can be filled in its transaction', async () => {
  const rows = await db.transaction('dbo', async (tx) => {
    await tx.sql().execute(`create table #Staging (Id int identity, ${EVERY})`)
    await tx.sql().bulkInsert('#Staging', [ROW])
    await expect(tx.sql().bulkInsert('#Staging', [{ c5: '1.23456' }])).rejects.toThrow('rows[0].c5 has 5 digits')
    return tx.sql().query('select * from #Staging')
  })
  expect(rows).toEqual([{ id: 1, ...ROW }])
})

test('quotes and semicolons in a name stay a name', async () => {
  await db.sql().bulkInsert("Odd 'Name'; --", [{ "a 'b' c": 1 }])
  expect(await rowsOf("select * from dbo.[Odd 'Name'; --]")).toEqual([[1]])
})

test("it works inside the application's own transaction", async (context) => {
  if (database.whyNoConfig) context.skip(database.whyNoConfig)
  const pool = await new stock.ConnectionPool(structuredClone(database.config)).connect()
  onTestFinished(() => pool.close())
  const transaction = await pool.transaction().begin()
  await db.using(transaction, (tx) => tx.sql().bulkInsert('Ledger', ids(2)))
  expect((await transaction.request().query('select id from dbo.Ledger')).recordset).toHaveLength(2)
  await transaction.rollback()
  expect(await rowsOf('select id from dbo.Ledger')).toEqual([])
})
