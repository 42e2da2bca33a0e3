import { ProcedureFactory } from '@ezado/core'
import { createMcpServer } from '@ezado/mcp'
import { mssql } from '@ezado/mssql'
import { createMssqlDatabase, whyNotRun } from '@ezado/test-infra/mssql'
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest'
import { CURRENT, listen, messageOf, overHttp, overStdio, PAIRS, post, rawCall } from './clients.js'
import { MEMBER, RULES, tokenFor } from './shop.js'

const SHOP = `
  create table dbo.Member (MemberId int primary key, Balance decimal(30, 10))
  GO
  insert into dbo.Member values (7, 12345678901234567890.1234567891)
  GO
  create procedure dbo.usp_ReportMember @MemberId int as
    select Balance from dbo.Member where MemberId = @MemberId
    select cast(session_context(N'tenant_id') as nvarchar(20)) as Tenant
  GO
  create procedure dbo.usp_ReportSlowly as
    declare @turns int = 0
    while @turns < 2000000000 set @turns = @turns + 1
    select @turns as Turns
  GO
  create type dbo.Ids as table (Id int)
  GO
  create procedure dbo.KeepMembers @Ids dbo.Ids readonly as delete dbo.Member where MemberId not in (select Id from @Ids)
  GO
  create procedure dbo.usp_ReportAndForget as delete from dbo.Member
  GO
  create procedure dbo.usp_AddMember @Id int, @Balance decimal(30, 10), @Stored decimal(30, 10) output as
    if @Id < 0 throw 50001, 'An id must be positive', 1
    insert into dbo.Member values (@Id, @Balance)
    select @Stored = Balance from dbo.Member where MemberId = @Id
    return @Id`

const WAIT = { timeout: 20_000 }
let database
let db
let host
let lastId = 100

beforeEach(({ skip }) => skip(whyNotRun() !== undefined, whyNotRun()))
beforeAll(async () => {
  if (whyNotRun()) return
  database = await createMssqlDatabase(SHOP)
  db = await ProcedureFactory.connect({ schemas: { dbo: mssql(database.url) }, timeoutMs: 60_000 })
  host = await listen(createMcpServer(db, { expose: RULES.mssql, log() {} }).listener)
})
afterAll(async () => {
  await host?.close()
  await db?.close()
  await database?.drop()
})

test.each(PAIRS)('%s over %s reads and writes through T-SQL procedures', async (_, transport, line) => {
  const token = await tokenFor(MEMBER)
  await using agent = await (transport === 'HTTP'
    ? overHttp(line, host.url, token)
    : overStdio(line, { ENGINE: 'mssql', DATABASE_URL: database.url, TOKEN: token }))
  expect(agent.tools.map(({ name, annotations }) => [name, annotations.readOnlyHint])).toEqual([
    ['dbo_uspAddMember', false],
    ['dbo_uspReportMember', true],
    ['dbo_uspReportSlowly', true],
  ])
  expect((await agent.call('dbo_uspReportMember')).structuredContent).toEqual({
    data: [{ balance: '12345678901234567890.1234567891' }],
    output: {},
    returnValue: 0,
    otherSets: [[{ tenant: 'acme' }]],
  })
  const id = ++lastId
  const balance = '98765432109876543210.0123456789'
  expect((await agent.call('dbo_uspAddMember', { id, balance })).structuredContent).toMatchObject({
    output: { stored: balance },
    returnValue: id,
  })
  expect(await agent.call('dbo_uspAddMember', { id: -1, balance })).toMatchObject({
    isError: true,
    content: [{ text: 'An id must be positive' }],
  })
  expect(agent.errors).toEqual([])
})

test('cancelling a read gives its connection back', async () => {
  await using agent = await overHttp(CURRENT, host.url, await tokenFor(MEMBER))
  const busy = () => db.stats().map(({ open, idle }) => open - idle)
  const controller = new AbortController()
  agent.call('dbo_uspReportSlowly', {}, { signal: controller.signal }).catch(() => {})
  await expect.poll(busy, WAIT).toEqual([1])
  controller.abort()
  await expect.poll(busy, WAIT).toEqual([0])
})

test('a table that is left out of a write is required, and empties nothing', async () => {
  const mcp = createMcpServer(db, { expose: { dbo: { auth: 'public', tools: ['KeepMembers'] } } })
  expect(mcp.tools[0].inputSchema.required).toEqual(['ids'])
  const { result } = await messageOf(await mcp.fetch(new Request(host.url, post(rawCall('dbo_keepMembers', '{}')))))
  expect(result).toMatchObject({ isError: true, content: [{ text: expect.stringContaining('ids is required') }] })
})
