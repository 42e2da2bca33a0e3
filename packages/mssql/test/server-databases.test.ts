// On the server of EZADO_TEST_MSSQL_URL: tenants' databases, and the application's own transaction.

import { ProcedureFactory } from '@ezado/core'
import { mssql } from '@ezado/mssql'
import { createMssqlDatabase, whyNotRun } from '@ezado/test-infra/mssql'
import sql from 'mssql'
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test } from 'vitest'
import { failureOf, rowsOf } from './on-peer.js'

const script = (scale, columns) => `
create table Item (Id int primary key)
GO
create type Pairs as table (${columns})
GO
create procedure AddItem @Id int, @Flag char = 'x' as insert into Item values (@Id)
GO
create procedure Items as select Id from Item order by Id
GO
create procedure Whoami as select db_name() as Place, cast(session_context(N'tenant') as nvarchar(20)) as Tenant
GO
create procedure Price @Amount decimal(12, ${scale}) as select @Amount as Amount
GO
create procedure Lows @Pairs Pairs readonly as select Low from @Pairs
GO
create function Twice (@Value int) returns table as return select @Value * 2 as Result
GO
create procedure Refuse as return 7
GO
create procedure Undo as rollback transaction`

const reason = whyNotRun()
let home
let other
let db

beforeAll(async () => {
  if (reason) return
  home = await createMssqlDatabase(script(4, 'Low int, High int'))
  other = await createMssqlDatabase(script(2, 'High int, Low int'))
  db = await ProcedureFactory.connect({
    schemas: {
      dbo: mssql(home.url, { pool: { max: 2 } }),
      audit: mssql(other.url, { schema: 'dbo', pool: { max: 1 } }),
    },
    annotations: { 'dbo.Refuse': ['Error Code'] },
  })
})
beforeEach((context) => context.skip(reason !== undefined, reason))
afterAll(async () => {
  await db?.close()
  await home?.drop()
  await other?.drop()
})

describe('on', () => {
  test('concurrent callers each reach their own database, with their own context', async () => {
    await using tenant = db.on({ dbo: mssql(other.url, { pool: { max: 2 } }) })
    const ways = [
      [db, 'dbo', home],
      [db, 'audit', other],
      [tenant, 'dbo', other],
    ]
    const calls = Array.from({ length: 18 }, async (_, at) => {
      const [caller, schema, { config }] = ways[at % 3]
      const { data } = await caller.withContext({ tenant: `t${at}` }).call(`${schema}.whoami`)
      expect(data).toEqual([{ place: config.database, tenant: `t${at}` }])
    })
    await Promise.all(calls)
  })

  test('a routine that would round a value, or swap two columns, does not run', async () => {
    await using tenant = db.on({ dbo: mssql(other.url) })
    await expect(tenant.call('dbo.price', ['1.2345'])).rejects.toThrow('its parameter @Amount has another type')
    await expect(tenant.call('dbo.lows', [[{ low: 1, high: 2 }]])).rejects.toThrow(
      'its parameter @Pairs has another type',
    )
    expect((await tenant.call('dbo.twice', [2])).data).toEqual([{ result: 4 }])
    await tenant.transaction('dbo', (tx) => tx.call('dbo.addItem', [1]))
    await using same = db.on({ dbo: mssql(home.url) })
    expect((await same.call('dbo.lows', [[{ low: 1, high: 2 }]])).data).toEqual([{ low: 1 }])
  })
})

describe('using', () => {
  async function begun(context) {
    if (home.whyNoConfig) context.skip(home.whyNoConfig)
    const pool = await new sql.ConnectionPool({ ...structuredClone(home.config), pool: { max: 1 } }).connect()
    const transaction = await pool.transaction().begin()
    onTestFinished(() =>
      transaction
        .rollback()
        .catch(() => {})
        .then(() => pool.close()),
    )
    const ids = async (on = transaction) =>
      (await on.request().query('select Id from Item order by Id')).recordset.map(({ Id }) => Id)
    return { pool, transaction, ids }
  }

  test('calls share the work and the fate of an mssql Transaction', async (context) => {
    const { pool, transaction, ids } = await begun(context)
    const inFlight = transaction.request().query('insert into Item values (1)')
    await db.using(transaction, async (tx) => {
      await tx.callMany('dbo.addItem', [[2], [3]])
      await transaction.request().query('insert into Item values (4)')
      expect(await rowsOf(tx.stream('dbo.items'))).toHaveLength(4)
      await expect(tx.call('audit.items')).rejects.toThrow('The schema audit is in another database')
    })
    await inFlight
    expect(await ids()).toEqual([1, 2, 3, 4])
    await transaction.rollback()
    expect(await ids(pool)).toEqual([])
  })

  test('the transaction commits after an error, an Error Code, a timeout and an abandoned stream', async (context) => {
    const { pool, transaction, ids } = await begun(context)
    await db.using(transaction, async (tx) => {
      await tx.call('dbo.addItem', [1])
      await expect(tx.call('dbo.addItem', [1])).rejects.toMatchObject({ kind: 'unique-violation' })
      await expect(tx.call('dbo.refuse')).rejects.toMatchObject({ nativeCode: 7 })
      await expect(tx.callMany('dbo.addItem', [[2], [1]])).rejects.toMatchObject({ index: 1 })
      await tx.stream('dbo.items').next()
    })
    const wait = 'declare @n int = 0; while @n < 100000 set @n = @n + 1'
    const late = db.using(transaction, (tx) => tx.sql().execute(wait, [], { timeoutMs: 20 }))
    expect((await failureOf(late)).name).toBe('TimeoutError')
    await transaction.commit()
    expect(await ids(pool)).toEqual([1])
    await pool.query('delete from Item')
  })

  test('if a routine rolls back, the Transaction knows, and takes no more requests', async (context) => {
    const { transaction, ids } = await begun(context)
    await expect(db.using(transaction, (tx) => tx.tryCall('dbo.undo'))).rejects.toThrow(
      'already ended this transaction',
    )
    await expect(ids()).rejects.toMatchObject({ code: 'ENOTBEGUN' })
  })
})
