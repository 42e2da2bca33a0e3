import { ProcedureFactory } from '@ezado/core'
import { mssql } from '@ezado/mssql'
import { createRestApi } from '@ezado/rest'
import { createMssqlDatabase, whyNotRun } from '@ezado/test-infra/mssql'
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest'
import { JSON_BODY, NDJSON } from './site.js'

const SCRIPT = `
  CREATE TABLE dbo.EventLog (EventId int)
  INSERT dbo.EventLog VALUES (1), (2)
GO
  CREATE TYPE dbo.IdList AS TABLE (Id int)
GO
  CREATE TABLE dbo.Member (TeamId int, Id int)
  INSERT dbo.Member VALUES (1, 7)
GO
  CREATE PROCEDURE dbo.SetMembers @TeamId int, @Ids dbo.IdList READONLY AS BEGIN
    DELETE dbo.Member WHERE TeamId = @TeamId
    INSERT dbo.Member SELECT @TeamId, Id FROM @Ids
  END
GO
  CREATE PROCEDURE dbo.DeleteEventLog @EventId int AS DELETE dbo.EventLog WHERE @EventId IS NULL OR EventId = @EventId
GO
  CREATE PROCEDURE dbo.usp_AddMember @Name nvarchar(40) AS RETURN 404
GO
  CREATE PROCEDURE dbo.usp_Echo @Code int AS RETURN @Code
GO
  CREATE PROCEDURE dbo.usp_Events AS SELECT EventId FROM dbo.EventLog ORDER BY EventId RETURN 0
GO
  CREATE PROCEDURE dbo.GetDebts @Most int AS SELECT EventId, CAST(-1.39 AS money) AS Owed FROM dbo.EventLog WHERE EventId <= @Most SELECT 1 AS other
GO
  CREATE PROCEDURE dbo.GetPage AS SELECT 1 AS id SELECT 20 AS total
GO
  CREATE PROCEDURE dbo.Member_CountByIds @Ids dbo.IdList READONLY, @Active bit AS SELECT COUNT(*) AS n FROM @Ids
GO
  CREATE PROCEDURE dbo.usp_Document @Most int AS SELECT EventId AS eventId FROM dbo.EventLog WHERE EventId <= @Most FOR JSON PATH
GO
  CREATE PROCEDURE dbo.usp_Secrets @Salt int = NULL OUTPUT AS BEGIN SET @Salt = 3 SELECT 1 AS size, 2 AS hash FOR JSON PATH RETURN 4 END
GO
  CREATE PROCEDURE dbo.usp_Logo @Logo varbinary(20) OUTPUT AS SET @Logo = 0x00FF
GO
  CREATE PROCEDURE dbo.usp_Stamp @At datetime AS SELECT @At AS at`

const routes = {
  'DELETE /events': 'DeleteEventLog',
  'PUT /teams/{teamId}/members': 'SetMembers',
  'PUT /teams/{teamId}/ids': { routine: 'SetMembers', body: 'ids' },
  'GET /sizes': { routine: 'usp_Secrets', pick: ['size'] },
  'GET /events': '[usp_Events]',
  'POST /members': { routine: 'usp_AddMember', status: 201 },
  'POST /codes/{code}': { routine: 'usp_Echo', returnCodes: { '-1': 409 } },
  'GET /count': 'Member_CountByIds',
  'GET /document': 'usp_Document',
  'POST /logo': { routine: 'usp_Logo', file: { content: 'logo', type: 'image/png' } },
  'GET /stamp/{at}': 'usp_Stamp',
}

let database
let db
let api
const log = []
beforeAll(async () => {
  if (whyNotRun()) return
  database = await createMssqlDatabase(SCRIPT)
  db = await ProcedureFactory.connect({ schemas: { dbo: mssql(database.url) } })
  api = createRestApi(db, {
    expose: { dbo: { auth: 'public', routes, rpc: true, conventions: true } },
    log: (entry) => log.push(entry),
  })
})
beforeEach((context) => context.skip(whyNotRun() !== undefined, whyNotRun()))
afterAll(async () => {
  await db?.close()
  await database?.drop()
})

const request = (method, path, json, headers = JSON_BODY) =>
  api.fetch(new Request(`http://localhost/api${path}`, { method, headers, body: json && JSON.stringify(json) }))

async function send(...all) {
  const response = await request(...all)
  return [response.status, await response.json()]
}

test('an argument that is left out erases nothing', async () => {
  expect(await send('DELETE', '/events')).toMatchObject([400, { issues: [{ path: 'eventId', code: 'required' }] }])
  expect(await send('GET', '/events')).toEqual([200, [{ eventId: 1 }, { eventId: 2 }]])
})

test('a table that is left out empties nothing, and an empty one must be sent', async () => {
  const members = async () => (await db.sql('dbo').query('SELECT Id FROM dbo.Member')).length
  const refused = [400, { issues: [{ path: 'ids', code: 'required' }] }]
  expect(await send('PUT', '/teams/1/members')).toMatchObject(refused)
  expect(await send('POST', '/dbo/rpc/setMembers', { teamId: 1 })).toMatchObject(refused)
  expect(api.openapi().paths['/api/teams/{teamId}/members'].put.requestBody.required).toBe(true)
  expect(await members()).toBe(1)
  expect((await request('PUT', '/teams/1/members', { ids: [] })).ok).toBe(true)
  expect(await members()).toBe(0)
})

test('a body fills a table, and pick holds for FOR JSON, an output and the RETURN code', async () => {
  expect((await request('PUT', '/teams/2/ids', [8, 9])).ok).toBe(true)
  expect(await db.sql('dbo').query('SELECT Id FROM dbo.Member WHERE TeamId = 2')).toHaveLength(2)
  expect(await send('GET', '/sizes')).toEqual([200, [{ size: 1 }]])
})

test('a RETURN code is data, whether it is a literal or not', async () => {
  expect(await send('POST', '/members', { name: 'Ada' })).toEqual([201, { returnValue: 404 }])
  expect([await send('POST', '/codes/0'), await send('POST', '/codes/500')]).toEqual([
    [200, { returnValue: 0 }],
    [200, { returnValue: 500 }],
  ])
  expect(await send('POST', '/codes/-1')).toMatchObject([409, { returnValue: -1 }])
})

test('RPC gives a second result set, and a conventional endpoint logs that it does not', async () => {
  expect(await send('POST', '/dbo/rpc/GetPage')).toEqual([
    200,
    { data: [{ id: 1 }], output: {}, returnValue: 0, otherSets: [[{ total: 20 }]] },
  ])
  expect(await send('GET', '/dbo/page')).toEqual([200, [{ id: 1 }]])
  expect(log.filter(({ code }) => code === 'dropped-result-set')).toHaveLength(1)
})

test('a query fills a table of one column, a bit and a datetime', async () => {
  expect(await send('GET', '/count?ids=5&ids=7&active=1')).toEqual([200, [{ n: 2 }]])
  expect(await send('GET', '/count?ids[]=5&active=0')).toEqual([200, [{ n: 1 }]])
  expect(await send('GET', '/stamp/2024-03-31T23:59:59.999Z')).toEqual([200, [{ at: '2024-03-31T23:59:59.997' }]])
})

test('CSV has the first set, and its header even with no rows', async () => {
  const csv = async (most) =>
    (await request('GET', `/dbo/debts?most=${most}`, undefined, { accept: 'text/csv' })).text()
  expect([await csv(0), await csv(1)]).toEqual(['eventId,owed\r\n', 'eventId,owed\r\n1,-1.3900\r\n'])
})

test('an unannotated FOR JSON gives its document', async () => {
  expect(await send('GET', '/document?most=1')).toEqual([200, [{ eventId: 1 }]])
  expect(await send('GET', '/document?most=1', undefined, NDJSON)).toEqual([200, [{ eventId: 1 }]])
  expect(await send('GET', '/document?most=0')).toEqual([200, []])
  expect(await send('POST', '/dbo/rpc/uspDocument', { most: 1 })).toMatchObject([200, { data: [{ eventId: 1 }] }])
})

test('an OUTPUT parameter is a download, although it is an input too', async () => {
  expect([...new Uint8Array(await (await request('POST', '/logo')).arrayBuffer())]).toEqual([0, 255])
})

test('OpenAPI describes what T-SQL adds', () => {
  const { paths } = api.openapi()
  const schemaOf = ({ responses }, status = 200) => responses[status].content['application/json'].schema
  expect(paths['/api/count'].get.parameters[0]).toMatchObject({ name: 'ids', schema: { items: { type: 'integer' } } })
  expect(schemaOf(paths['/api/members'].post, 201).properties).toEqual({ returnValue: { type: 'integer' } })
  expect(paths['/api/document'].get.responses[200].content).toEqual({ 'application/json': { schema: {} } })
})
