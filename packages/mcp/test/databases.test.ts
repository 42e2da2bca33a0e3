// A rule's `database`, which REST and MCP share.

import { ProcedureFactory } from '@ezado/core'
import { createMcpServer } from '@ezado/mcp'
import { postgres } from '@ezado/postgres'
import { createRestApi } from '@ezado/rest'
import { startPostgres } from '@ezado/test-infra/postgres'
import { afterAll, expect, test } from 'vitest'
import { messageOf, post, rawCall } from './clients.js'

const PLACE = `create function get_place() returns text language sql stable
  as $$ select current_database() || '/' || coalesce(current_setting('app.tid', true), '') $$`
const servers = [await startPostgres(), await startPostgres()]
for (const server of servers) await server.run(PLACE)
const [home, away] = servers.map(({ url }) => new URL(url).pathname.slice(1))
const connect = () => ProcedureFactory.connect({ schemas: { public: postgres(servers[0].url) } })
const [db, stranger] = [await connect(), await connect()]
afterAll(async () => {
  await Promise.all([db.close(), stranger.close()])
  for (const server of servers) await server.stop()
})

const tenantOf = (factory) => factory.on({ public: postgres(servers[1].url) })
const closed = tenantOf(db)
await closed.close()
const picks = { home: db, away: tenantOf(db), closed, stranger, strangers: tenantOf(stranger), text: 'away' }
const rule = {
  auth: ({ headers }) => ({ tid: headers.get('x-tenant') }),
  context: { tid: 'tid' },
  database: async ({ tid }) => picks[tid],
}

function rest(own) {
  const api = createRestApi(db, { expose: { public: own }, log() {} })
  return async (tid) => {
    const response = await api.fetch(new Request('http://localhost/api/public/place', { headers: { 'x-tenant': tid } }))
    return response.ok ? response.json() : response.status
  }
}

async function tool(tid) {
  const mcp = createMcpServer(db, { expose: { public: { ...rule, tools: ['getPlace'] } }, log() {} })
  const response = await mcp.fetch(
    new Request('http://localhost/mcp', post(rawCall(mcp.tools[0].name, '{}'), { 'x-tenant': tid })),
  )
  return response.ok ? (await messageOf(response)).result : { isError: true }
}

test('each request runs on the database that its rule picks, in its own context', async () => {
  const ask = rest(rule)
  expect(await Promise.all(['home', 'away', 'home', 'away'].map(ask))).toEqual(
    [1, 2].flatMap(() => [`${home}/home`, `${away}/away`]),
  )
  expect((await tool('away')).structuredContent).toMatchObject({ data: `${away}/away` })
})

test.each(['unknown', 'closed', 'stranger', 'strangers', 'text'])(
  '%s is refused, and never falls back',
  async (tid) => {
    expect(await rest(rule)(tid)).toBe(403)
    expect(await tool(tid)).toMatchObject({ isError: true })
  },
)

test('a public rule can send reads elsewhere, and its request outlasts a reload', async () => {
  const database = async (_claims, call) => {
    await call.db.reload()
    return call.procedure.definition.readOnly ? picks.away : call.db
  }
  expect(await rest({ auth: 'public', database })('')).toBe(`${away}/`)
})

test('a database that is not a function stops start-up', () => {
  expect(() => rest({ ...rule, database: undefined })).toThrow('expose.public.database must be a function')
})
