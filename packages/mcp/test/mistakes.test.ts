import { ProcedureFactory } from '@ezado/core'
import { createMcpServer } from '@ezado/mcp'
import { postgres } from '@ezado/postgres'
import { jwt } from '@ezado/rest'
import { startPostgres } from '@ezado/test-infra/postgres'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { messageOf, post, rawCall } from './clients.js'
import { ISSUER, SECRET, tokenFor } from './shop.js'

const LONG = 'get_the_orders_of_a_member_that_are_still_open_or_overdue'
let server
let db

beforeAll(async () => {
  server = await startPostgres()
  await server.run(`create table paid (n int);
    create type entry as ("item#" int);
    create function admin_users() returns int stable language sql as 'select 1';
    create function ${LONG}() returns int stable language sql as 'select 7';
    create function get_text(size int) returns text stable language sql as $$ select repeat('x', size) $$;
    create function get_odd("order#" numeric, "größe" int, lines entry[], note json) returns text stable language sql as
      $$ select concat_ws(' ', $1, $2, lines[1]."item#", note) $$;
    create table sizes (n int not null);
    create function put_size("größe" int default null) returns void language sql as 'insert into sizes values ($1)';
    create function get_twins("n#" int, n int) returns int stable language sql as 'select $1 - $2';
    create procedure pay() language plpgsql as $$ begin insert into paid values (1); commit; perform pg_sleep(9); end $$;
    create function pay_many() returns setof int language sql as 'insert into paid select generate_series(1, 9) returning n'`)
  db = await ProcedureFactory.connect({ schemas: { public: postgres(server.url) }, timeoutMs: 2000, maxRows: 5 })
})
afterAll(async () => {
  await db?.close()
  await server?.stop()
})

function serve(rule = { auth: 'public', tools: ['*', 'pay', 'payMany'] }, options = {}) {
  const log = []
  const mcp = createMcpServer(db, { expose: { public: rule }, log: (entry) => log.push(entry), ...options })
  const send = (name, args, headers) =>
    mcp.fetch(new Request('http://localhost/mcp', post(rawCall(name, args), headers)))
  const call = async (name, args = '{}') => (await messageOf(await send(name, args))).result
  const keysOf = (name) => Object.keys(mcp.tools.find((tool) => tool.name === name).inputSchema.properties)
  return { mcp, log, send, call, keysOf }
}

test('an entry of tools that starts with ! excludes', () => {
  const names = serve({ tools: ['*', '!admin*'] }).mcp.tools.map(({ name }) => name)
  expect(names).toContain('public_getText')
  expect(names).not.toContain('public_adminUsers')
})

test('a rule that is a class instance keeps its authorize, and its jwt() still needs an audience', async () => {
  class Rule {
    tools = ['adminUsers']
    auth = () => ({ sub: 1 })
    authorize() {
      return false
    }
  }
  expect(await serve(new Rule()).call('public_adminUsers')).toMatchObject({ isError: true })
  expect(() => serve(Object.assign(new Rule(), { auth: jwt({ secret: SECRET }) }))).toThrow('audience')
})

test.each(['public_pay', 'public_payMany'])('%s fails, and says that it may have taken effect', async (name) => {
  const text = expect.stringContaining('may have taken effect')
  expect(await serve().call(name)).toMatchObject({ isError: true, content: [{ text }] })
})

describe('an argument key that some models refuse', () => {
  test('is shown in ASCII, in rows too', () => {
    const { mcp, keysOf } = serve()
    expect(keysOf('public_getOdd')).toEqual(['order', 'grosse', 'lines', 'note'])
    expect(JSON.stringify(mcp.tools.map(({ inputSchema }) => inputSchema))).not.toContain('#')
  })

  test.each([
    '{"order":9007199254740993,"grosse":2,"lines":[{"item":3}],"note":{"order":4}}',
    '{"order#":9007199254740993,"größe":2,"lines":[{"item#":3}],"note":{"order":4}}',
  ])('is taken in either form, and a JSON argument keeps its own keys: %s', async (args) => {
    expect((await serve().call('public_getOdd', args)).structuredContent.data).toBe('9007199254740993 2 3 {"order":4}')
  })

  test.each([
    ['{"order":1,"grosse":"x","lines":[],"note":1}', '- grosse must be a whole number'],
    ['{"grosse":1,"lines":[],"note":1}', '- order is required'],
    ['{"order":1,"grosse":1,"lines":[{"item":"x"}],"note":1}', '- lines[0].item must be a whole number'],
    ['{"order":1,"grosse":1,"lines":[{"iten":1}],"note":1}', '- lines[0].iten is not a field; did you mean item?'],
    ['{"order":1,"grosse":1,"lines":[{"größe":1}],"note":1}', '- lines[0].größe is not a field'],
    ['{"order":1,"order#":1,"grosse":1,"lines":[],"note":1}', '- order is not a parameter; did you mean order#?'],
  ])('is named in an error as the tool shows it: %s', async (args, line) => {
    const { content } = await serve().call('public_getOdd', args)
    expect(content[0].text.split('\n').slice(1)).toEqual([line])
  })

  test('is named as the tool shows it when the database refuses the call', async () => {
    const errors = { 'not-null-violation': { status: 400, path: 'größe' } }
    const { content } = await serve({ auth: 'public', tools: ['putSize'], errors }).call('public_putSize')
    expect(content[0].text).toContain('(argument grosse) These arguments were null or left out: grosse.')
  })

  test("never takes another argument's key", async () => {
    const { call, keysOf } = serve()
    const [first, second] = keysOf('public_getTwins')
    expect([first, second]).toEqual([expect.stringMatching(/^n_\w{8}$/), 'n'])
    expect((await call('public_getTwins', `{"${first}":5,"n":1}`)).structuredContent.data).toBe(4)
  })
})

test("a tool's name leaves room for the server's, and the longer name still calls it", async () => {
  const { mcp, call } = serve({ auth: 'public', tools: [LONG] }, { info: { name: 'orders-production' } })
  const [{ name }] = mcp.tools
  expect(`mcp__orders-production__${name}`).toHaveLength(64)
  for (const each of [name, 'public_getTheOrdersOfAMemberThatAreStillOpenOrOverdue'])
    expect((await call(each)).structuredContent.data).toBe(7)
})

describe('the metadata', () => {
  const url = 'http://localhost'
  const metadata = (mcp) => mcp.fetch(new Request(`${url}/.well-known/oauth-protected-resource`))

  test('names the resource as the audience spells it, and a token for either spelling passes', async () => {
    const auth = jwt({ secret: SECRET, issuer: ISSUER, audience: url })
    const { mcp, send } = serve({ auth, tools: ['adminUsers'] }, { url, scopes: ['a.read', 'b'] })
    expect(await (await metadata(mcp)).json()).toMatchObject({ resource: url, scopes_supported: ['a.read', 'b'] })
    expect((await send('public_adminUsers', '{}')).headers.get('www-authenticate')).toContain('scope="a.read b"')
    for (const audience of [url, `${url}/`]) {
      const authorization = `Bearer ${await tokenFor({}, audience)}`
      expect((await send('public_adminUsers', '{}', { authorization })).status).toBe(200)
    }
  })

  test('is not published without an authorization server to name', async () => {
    const { mcp, send } = serve({ auth: jwt({ secret: SECRET, audience: url }), tools: ['adminUsers'] })
    expect((await metadata(mcp)).status).toBe(404)
    expect((await send('public_adminUsers', '{}')).headers.get('www-authenticate')).toBe('Bearer')
  })
})

test('an answer that is not read fills unsentBytes until stallMs has passed', async () => {
  const { send, log } = serve(undefined, { limits: { resultBytes: 500_000, unsentBytes: 1, stallMs: 1000 } })
  const large = () => send('public_getText', '{"size":100000}')
  expect((await Promise.all([large(), large()])).map(({ status }) => status).sort()).toEqual([200, 503])
  await expect.poll(() => log.map(({ status }) => status), { timeout: 20_000 }).toContain(408)
  expect((await messageOf(await large())).result.structuredContent.data).toHaveLength(100_000)
})
