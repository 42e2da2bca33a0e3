import { ProcedureFactory } from '@ezado/core'
import { createMcpServer } from '@ezado/mcp'
import { postgres } from '@ezado/postgres'
import { jwt } from '@ezado/rest'
import { startPostgres } from '@ezado/test-infra/postgres'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { messageOf, post, rawCall } from './clients.js'
import { AUDIENCE, auth, ISSUER, SECRET, SHOP, tokenFor } from './shop.js'

const CODED = `create procedure coded(doc text, inout total int, out return_value int, out err_msg text) language sql as $$
  select 1, (doc::json ->> 'code')::int, 'Not today' $$`

let server
let db
beforeAll(async () => {
  server = await startPostgres()
  await server.run(`${SHOP}; ${CODED}`)
  db = await ProcedureFactory.connect({
    schemas: { public: postgres(server.url) },
    annotations: { 'public.coded': ['Error Code', 'Error Message errMsg', 'Json doc', 'Output Only total'] },
  })
})
afterAll(async () => {
  await db?.close()
  await server?.stop()
})

function serve(rules, options) {
  const mcp = createMcpServer(db, { expose: { public: rules }, log() {}, ...options })
  const send = async (body, claims) => {
    const headers = claims && { authorization: `Bearer ${await tokenFor(claims)}` }
    return mcp.fetch(new Request('http://localhost/mcp', post(body, headers)))
  }
  const result = async (...all) => (await messageOf(await send(...all))).result
  const list = async (claims) =>
    (await result('{"jsonrpc":"2.0","id":1,"method":"tools/list"}', claims)).tools.map(({ name }) => name)
  return { mcp, send, result, list }
}

test('each tool has its own rule', async () => {
  const { list, send, result } = serve([
    { auth: 'public', tools: ['getEcho'] },
    { auth, tools: ['getMe'], bind: { memberId: 'sub' } },
    { tools: ['getNumbers'] },
  ])
  expect([await list(), await list({ sub: 7 })]).toEqual([['public_getEcho'], ['public_getEcho', 'public_getMe']])
  expect((await send(rawCall('public_getMe', '{}'))).status).toBe(401)
  expect((await result(rawCall('public_getMe', '{}'), { sub: 7 })).structuredContent.data[0].name).toBe('Ada')
})

test('two rules that claim a tool stop start-up', () => {
  expect(() =>
    serve([
      { auth: 'public', tools: ['get*'] },
      { auth, tools: ['getMe'] },
    ]),
  ).toThrow(/expose.public\[0\] and expose.public\[1\] both serve public.getMe/)
})

test('an anonymous caller is asked for a token by a tool that binds a claim, or has another rule', async () => {
  const guests = jwt({ secret: SECRET, issuer: ISSUER, audience: AUDIENCE, anonymous: {} })
  const { list, send } = serve([
    { auth: guests, tools: ['getMe', 'getEcho'], bind: { memberId: 'sub' } },
    { auth, tools: ['getNumbers'] },
  ])
  expect(await list()).toEqual(['public_getEcho'])
  expect((await send(rawCall('public_getNumbers', '{"n":1}'))).status).toBe(401)
  const { status, headers } = await send(rawCall('public_getMe', '{}'))
  expect([status, headers.get('www-authenticate')]).toEqual([401, expect.stringContaining('resource_metadata=')])
})

test('a refused call asks for the scopes only if its token lacks one', async () => {
  const rule = { auth, tools: ['getEcho'], authorize: (claims) => claims.sub === 'ada' }
  const { send, result } = serve(rule, { scopes: ['read', 'api://shop/write'] })
  const call = rawCall('public_getEcho', '{"amount":1}')
  const { status, headers } = await send(call, { scope: 'read' })
  expect(status).toBe(403)
  expect(headers.get('www-authenticate')).toMatch(
    /^Bearer error="insufficient_scope", resource_metadata=".+", scope="read api:\/\/shop\/write"$/,
  )
  expect((await result(call, { scp: 'write read' })).isError).toBe(true)
  expect((await result(call, { sub: 'ada' })).structuredContent.data).toBe('1')
})

test("a tool follows the house conventions and its rule's errors", async () => {
  const errors = { member_name_key: { status: 409, path: 'name', message: 'Taken.' }, '-99': 500 }
  const { mcp, result } = serve({ auth: 'public', tools: ['coded', 'addMember'], errors })
  const text = async (name, args) => (await result(rawCall(`public_${name}`, args))).content[0].text
  expect(Object.keys(mcp.tools[1].inputSchema.properties)).toEqual(['doc'])
  expect(await text('coded', '{"doc":{"code":2}}')).toBe('Not today')
  expect(await text('coded', '{"doc":{"code":-99}}')).toMatch(/^The request failed on the server/)
  expect(await text('addMember', '{"id":8,"name":"Ada"}')).toBe('Taken. (argument name)')
})
