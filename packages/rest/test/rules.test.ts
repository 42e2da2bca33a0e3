import { createServer } from 'node:http'
import { ProcedureFactory } from '@ezado/core'
import { postgres } from '@ezado/postgres'
import { createRestApi, jwt, session } from '@ezado/rest'
import { Validator } from '@seriousme/openapi-schema-validator'
import express from 'express'
import { SignJWT } from 'jose'
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest'
import { issue, NDJSON, problem, useSite } from './site.js'

const SCRIPT = `
  create schema app;
  create table app.account (id int primary key, name text constraint "UQ_Name" unique, hash text, balance numeric);
  insert into app.account values (1, 'Ada', 'secret-hash', 12345678901234567890.12), (2, 'Bo', 'other-hash', 0);
  create function app.one(id int) returns setof app.account stable language sql as $$ /*Single Result*/
    select * from app.account a where a.id = one.id $$;
  create function app.everyone() returns setof app.account stable language sql as $$ select * from app.account order by id $$;
  create function app.document() returns json stable language sql as $$ /*Returns Json*/
    select json_agg(a order by id) from app.account a $$;
  create procedure app.page(out list refcursor, out total int, out salt text) language plpgsql as $$ begin
    open list for select * from app.account order by id; total := 2; salt := 'secret-salt'; end $$;
  create procedure app.listed(out list refcursor) language plpgsql as $$ begin open list for select * from app.account; end $$;
  create procedure app.sets(out one refcursor, out two refcursor) language plpgsql as $$ /*Multiple Results*/ begin
    open one for select 1 as id, 'x' as hash; open two for select 2 as total, 'y' as salt; end $$;
  create function app.total() returns int stable language sql as $$ select 2 $$;
  create procedure app.rename(id int, name text) language plpgsql as $$ begin
    if name = '' then raise 'A name is needed' using errcode = 'AP001', hint = 'Try Cy'; end if;
    if name = 'broken' then perform secret_function(); end if;
    update app.account a set name = rename.name where a.id = rename.id; end $$;
  create function app.count_ids(ids int[], extra int default 0) returns int language sql as $$ select cardinality(ids) + extra $$;
  create function app.echo(given text) returns text language sql as $$ select given $$;
  create function app.login(name text, password text) returns table (id int, email text, hash text) language plpgsql as $$ begin
    if name = 'cast' then perform password::int; end if;
    return query select 1, case name when 'null' then null when 'empty' then '' when 'long' then repeat('a', 4000) else 'a@b' end, 'secret-hash'
      from generate_series(1, case when password <> 'right' then 0 when name = 'twins' then 2 else 1 end); end $$;
  create procedure app.login_out(password text, inout id int, out return_value int) language plpgsql as $$ begin
    if password <> 'unknown' then id := 2; end if;
    return_value := case password when 'wrong' then -1 else 0 end; end $$;
  create function app.who() returns text stable language sql as $$ select nullif(current_setting('app.user_id', true), '') $$;
  create procedure app.coded(code int, out return_value int, out err_msg text) language sql as $$ select code, 'Not today' $$;
  create function app.stamp(doc text) returns table (doc_back text, at timestamp) language sql as $$
    select doc, timestamp '2030-01-02 03:04:05' $$`

const secret = 'a secret of at least thirty-two bytes'
const users = session({ secret })
const site = useSite()
const open = (routes, rule) => ({ app: { auth: 'public', routes, ...rule } })
const serve = (expose, options) => site.serve({ db, expose, ...options })
const starting = (expose) => () => createRestApi(db, { expose, log() {} })
const bearer = async (claims) => ({
  authorization: `Bearer ${await new SignJWT(claims).setProtectedHeader({ alg: 'HS256' }).sign(Buffer.from(secret))}`,
})
let db
beforeAll(async () => {
  await site.server.run(SCRIPT)
  db = await ProcedureFactory.connect({
    schemas: { app: postgres(site.server.url) },
    missingArguments: 'strict',
    values: { timestamp: 'utc' },
    annotations: {
      'app.coded': ['Error Code', 'Error Message errMsg'],
      'app.one': ['Model Account'],
      'app.stamp': ['Json doc, docBack'],
    },
  })
})
afterAll(() => db?.close())

describe('a list of rules', () => {
  const expose = {
    app: [
      { auth: 'public', rpc: ['total'], routes: { 'GET /people/{id}': { routine: 'one', pick: ['name'] } } },
      { auth: jwt({ secret }), bind: { id: 'sub' }, rpc: ['rename'], routes: { 'GET /me': 'one' } },
    ],
  }

  test('each endpoint has its own rule, and no part of another', async () => {
    const { send } = await serve(expose)
    expect((await send('GET /api/people/2')).body).toEqual({ name: 'Bo' })
    expect(await send('GET /api/me')).toMatchObject(problem(401))
    expect((await send('GET /api/me', { headers: await bearer({ sub: '1' }) })).body.name).toBe('Ada')
    expect((await send('POST /api/app/rpc/total')).body.data).toBe(2)
    const renamed = await send('POST /api/app/rpc/RENAME', { json: { name: 'Ada' }, headers: await bearer({ sub: 1 }) })
    expect(renamed.status).toBe(200)
  })

  test('a stranger cannot tell a protected routine from one that is not there', async () => {
    const { send } = await serve(expose)
    for (const name of ['rename', 'nothing'])
      expect(await send(`POST /api/app/rpc/${name}`)).toMatchObject(problem(401))
  })

  test.each([
    [[], /empty list/],
    [['public', { auth: users }], /expose.app\[0\] and expose.app\[1\] both serve app by convention/],
    [
      [
        { auth: 'public', rpc: true },
        { auth: users, rpc: ['one'] },
      ],
      /both serve POST \/api\/app\/rpc\/one/,
    ],
    [[open({ 'GET /a': 'total' }).app, { auth: users, routes: { 'GET /a': 'who' } }], /\[1\].* clashes with .*\[0\]/],
    [[open({ 'GET /a': 'total' }).app, undefined], /expose.app\[1\] must be/],
    [[open({ 'GET /a': 'one' }).app, { auth: users, bind: { id: 'sub' }, rpc: ['who'] }], /\[1\].bind.id: no endpoint/],
  ])('start-up stops for %j', (app, message) => expect(starting({ app })).toThrow(message))

  test('an endpoint that two rules claim after a reload is closed', async () => {
    const { send } = await serve({
      app: [
        { auth: 'public', rpc: ['late*'] },
        { auth: users, rpc: ['*comer'] },
      ],
    })
    await site.server.run('create function app.latecomer() returns int language sql as $$ select 1 $$')
    await db.reload()
    expect(await send('POST /api/app/rpc/latecomer')).toMatchObject(problem(500))
  })

  test('a pattern that serves a guarded routine is logged', async () => {
    const { notices } = await serve({
      app: [
        { auth: 'public', rpc: ['o*'] },
        { auth: users, routes: { 'GET /a': 'one' } },
      ],
    })
    expect(notices).toMatchObject([{ code: 'also-served', message: expect.stringContaining('/api/app/rpc/one') }])
  })
})

describe('pick', () => {
  const routes = {
    'GET /all': { routine: 'everyone', pick: ['ID', 'name'], cache: 'max-age=1' },
    'GET /document': { routine: 'document', pick: ['balance'] },
    'GET /page': { routine: 'page', pick: ['id', 'total'] },
    'GET /total': { routine: 'page', pick: ['total'] },
    'GET /misspelt': { routine: 'listed', pick: ['nmae'] },
    'GET /sets': { routine: 'sets', pick: ['id', 'total'] },
    'GET /one/{id}': { routine: 'one', pick: ['name'] },
  }

  test('holds for rows, streams, documents and outputs', async () => {
    const { send } = await serve(open(routes))
    expect((await send('GET /api/all')).text).toBe('[{"id":1,"name":"Ada"},{"id":2,"name":"Bo"}]')
    expect((await send('GET /api/all', { headers: NDJSON })).text).toBe('{"id":1,"name":"Ada"}\n{"id":2,"name":"Bo"}\n')
    expect((await send('GET /api/document')).text).toBe('[{"balance":12345678901234567890.12},{"balance":0}]')
    expect((await send('GET /api/page')).body).toEqual({ data: [{ id: 1 }, { id: 2 }], output: { total: 2 } })
    expect((await send('GET /api/sets')).body).toEqual([[{ id: 1 }], [{ total: 2 }]])
    expect((await send('GET /api/total')).body).toEqual({ total: 2 })
    expect(await send('GET /api/one/9')).toMatchObject(problem(404))
  })

  test('a column that is left out is not in the ETag or the document', async () => {
    const { send, api } = await serve(open(routes))
    const { etag } = (await send('GET /api/all')).headers
    await site.server.run("update app.account set hash = hash || '!'")
    expect((await send('GET /api/all', { headers: { 'if-none-match': etag } })).status).toBe(304)
    expect(JSON.stringify(api.openapi())).not.toMatch(/hash|salt|Account/)
  })

  test('a name that only the call can show to be wrong is a 500', async () => {
    const { send, log } = await serve(open(routes))
    expect(await send('GET /api/misspelt')).toMatchObject(problem(500))
    expect(await send('GET /api/misspelt', { headers: NDJSON })).toMatchObject(problem(500))
    expect(log.map(({ message }) => /gave no column nmae/.test(message))).toEqual([true, true])
  })

  test.each([
    [{ routine: 'everyone', pick: ['nmae'] }, /has no column or output nmae. It has id, name/],
    [{ routine: 'total', pick: ['total'] }, /has no column or output total/],
    [{ routine: 'everyone', pick: undefined }, /pick must be a list/],
    [{ routine: 'everyone', pick: [] }, /pick must be a list/],
    [{ routine: 'everyone', pick: ['id'], file: { content: 'hash' } }, /Remove pick/],
  ])('start-up stops for %j', (route, message) => expect(starting(open({ 'GET /a': route }))).toThrow(message))
})

describe('body', () => {
  const routes = { 'POST /ids': { routine: 'countIds', body: 'ids' }, 'POST /echo': { routine: 'echo', body: 'given' } }

  test('fills one parameter, and leaves the others to the query', async () => {
    const { send, api } = await serve(open(routes))
    expect((await send('POST /api/ids?extra=10', { json: [4, 5] })).body).toBe(12)
    expect((await send('POST /api/echo', { body: '{"a": 9007199254740993}' })).body).toBe('{"a":9007199254740993}')
    expect(await send('POST /api/ids', { json: [4, 'x'] })).toMatchObject(issue('ids[1]', 'type'))
    expect(await send('POST /api/ids')).toMatchObject(issue('ids', 'required'))
    expect(await send('POST /api/ids', { body: '[4], "extra": 1' })).toMatchObject(issue('ids', 'malformed-json'))
    expect(api.openapi().paths['/api/ids'].post).toMatchObject({
      parameters: [{ name: 'extra', in: 'query' }],
      requestBody: { required: true, content: { 'application/json': { schema: { type: 'array' } } } },
    })
  })

  test('takes a body that the host has parsed, unless a number may have been rounded', async () => {
    const host = (api) => createServer(express().use(express.json(), api.listener))
    const { send } = await serve(open(routes), { host })
    expect((await send('POST /api/ids', { json: [4, 5] })).body).toBe(2)
    expect((await send('POST /api/echo', { json: { a: 1 } })).body).toBe('{"a":1}')
    expect(await send('POST /api/echo', { body: '[9007199254740993]' })).toMatchObject(issue('given', 'inexact'))
  })

  test.each([
    [open({ 'GET /a': routes['POST /ids'] }), /not a GET/],
    [open({ 'POST /a': { routine: 'echo', body: 'other' } }), /has no input other/],
    [open(routes, { auth: users, bind: { given: 'sub' } }), /bind fills given/],
  ])('start-up stops for %j', (expose, message) => expect(starting(expose)).toThrow(message))
})

describe('errors', () => {
  const rename = async (name, rule, route) => {
    const { send } = await serve(open({ 'PUT /a': { routine: 'rename', errors: route } }, { errors: rule }))
    return send('PUT /api/a', { json: { id: 2, name } })
  }

  test("a raised error has its code and hint, and the server's has neither", async () => {
    expect(await rename('')).toMatchObject(problem(400, { detail: 'A name is needed', code: 'AP001', hint: 'Try Cy' }))
    const { status, text } = await rename('broken', { other: 422 })
    expect([status, text]).toEqual([422, expect.not.stringMatching(/secret|hint|code/)])
  })

  test('a constraint beats a code, a code beats a kind, and a route beats its rule', async () => {
    const named = { status: 422, path: 'name', message: 'Taken' }
    expect(await rename('Ada', { uq_name: named }, { 23505: 410 })).toMatchObject(
      problem(422, { detail: 'Taken', issues: [{ path: 'name', code: 'unique-violation', message: 'Taken' }] }),
    )
    expect((await rename('Ada', { 23505: 410, 'unique-violation': 412 })).status).toBe(410)
    expect((await rename('Ada', { 'unique-violation': 412 }, { 'unique-violation': 423 })).status).toBe(423)
  })

  test('a 5xx shows nothing of the error', async () => {
    const { status, text } = await rename('', { AP001: 503 })
    expect([status, text]).toEqual([503, expect.not.stringMatching(/needed|AP001|Cy/)])
  })

  test.each([
    [{ raised: 200 }, /from 400 to 599/],
    [{ unique_violation: 409 }, /write the kind as 'unique-violation'/],
    [{ 1: { status: 500, message: 'x' } }, /a 5xx shows no text/],
    [{ 1: { status: 409, mesage: 'x' } }, /no option/],
  ])('start-up stops for %j', (errors, message) => expect(starting(open({}, { errors }))).toThrow(message))
})

test('house conventions hold over HTTP and in the document', async () => {
  const { send, api } = await serve(
    open({
      'POST /coded/{code}': { routine: 'coded', returnCodes: { 1: 404 }, errors: { 2: 409, '-99': 500 } },
      'POST /status/{code}': { routine: 'coded', status: 'return' },
      'POST /stamp': { routine: 'stamp', body: 'doc' },
      'GET /one/{id}': 'one',
    }),
  )
  const statuses = []
  for (const code of [0, 1, 2, 3, -99, 404]) statuses.push((await send(`POST /api/coded/${code}`)).status)
  expect(statuses).toEqual([204, 404, 409, 400, 500, 400])
  expect(await send('POST /api/status/404')).toMatchObject(problem(404, { code: 404, detail: 'Not today' }))
  const stamped = await send('POST /api/stamp', { json: { a: 1 } })
  expect(stamped.body).toEqual([{ docBack: { a: 1 }, at: expect.stringMatching(/^2030-01-02T03:04:05.*Z$/) }])
  const { paths, components } = api.openapi()
  expect(paths['/api/one/{id}'].get.responses[200].content['application/json'].schema.$ref).toMatch(/Account$/)
  expect(Object.keys(components.schemas)).toEqual(['Problem', 'Account'])
})

describe('a session', () => {
  const guests = session({ secret, anonymous: { role: 'guest' } })
  const expose = {
    app: [
      open({
        'POST /login': users.signIn('login', { sub: 'id', email: 'email' }),
        'POST /login-out': users.signIn('loginOut', { sub: 'id' }),
        'POST /logout': users.signOut(),
      }).app,
      { auth: users, bind: { id: 'sub' }, errors: { AP001: 422 }, routes: { 'GET /me': 'one' } },
      {
        auth: guests,
        context: { user_id: 'sub' },
        bind: { id: 'sub' },
        routes: { 'GET /who': 'who', 'GET /mine': 'one' },
      },
      { auth: jwt({ secret, anonymous: {} }), routes: { 'GET /token': 'total' } },
      { auth: session({ secret, cookie: 'staff' }), routes: { 'GET /staff': 'total' } },
      { auth: guests, context: { role: 'dbRole' }, roles: ['reader'], routes: { 'GET /role': 'total' } },
    ],
  }
  const ADA = { name: 'Ada', password: 'right' }
  let api
  let cookie
  const send = (...all) => api.send(...all)
  beforeAll(async () => {
    api = await serve(expose)
    cookie = (await send('POST /api/login', { json: ADA })).headers['set-cookie'][0].split(';')[0]
  })

  test('signs in with the claims alone, admits the cookie, and signs out', async () => {
    const { body, headers } = await send('POST /api/login', { json: ADA })
    expect(body).toEqual({ sub: 1, email: 'a@b' })
    expect(headers['cache-control']).toBe('no-store')
    expect(headers['set-cookie'][0]).toMatch(/^ezado_session=[\w.-]+; Max-Age=28800; Path=\/; HttpOnly; SameSite=Lax$/)
    expect((await send('GET /api/me', { headers: { cookie: `a=b; ${cookie}` } })).body.name).toBe('Ada')
    expect(await send('POST /api/logout')).toMatchObject({
      status: 204,
      headers: { 'set-cookie': [expect.stringMatching(/^ezado_session=; Max-Age=0;/)] },
    })
  })

  test.each([{ host: 'example.com' }, { origin: 'https://example.com' }, { 'x-forwarded-for': '203.0.113.1' }])(
    'the cookie is Secure with %j',
    async (headers) =>
      expect((await send('POST /api/login', { json: ADA, headers })).headers['set-cookie'][0]).toMatch(/; Secure$/),
  )

  test.each([
    ['login', { name: 'Ada', password: 'wrong' }, 401],
    ['login', { ...ADA, name: 'twins' }, 401],
    ['login', { ...ADA, name: 'null' }, 401],
    ['login', { ...ADA, name: 'empty' }, 401],
    ['login', { ...ADA, name: 'long' }, 500],
    ['login-out', { password: 'wrong' }, 401],
    ['login-out', { password: 'unknown' }, 401],
    ['login-out', { password: 'unknown', id: 1 }, 400],
  ])('%s with %j sets no cookie', async (path, json, status) => {
    const answer = await send(`POST /api/${path}`, { json })
    expect([answer.status, answer.headers['set-cookie']]).toEqual([status, undefined])
  })

  test('outputs can hold the claims', async () => {
    expect((await send('POST /api/login-out', { json: { password: 'right' } })).body).toEqual({ sub: 2 })
  })

  test('a forged, doubled, oversized or expired cookie is a 401, even where strangers may call', async () => {
    const [head, , signature] = cookie.split('.')
    const claims = Buffer.from('{"claims":{"sub":2},"exp":9999999999}').toString('base64url')
    for (const bad of [
      `${head}.${claims}.${signature}`,
      `${cookie}; ${cookie}`,
      cookie + 'a'.repeat(5000),
      'ezado_session=',
    ]) {
      expect(await send('GET /api/who', { headers: { cookie: bad } })).toMatchObject(problem(401))
    }
    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 28_801_000 })
    const late = await send('GET /api/who', { headers: { cookie } }).finally(() => vi.useRealTimers())
    expect(late).toMatchObject(problem(401, { detail: 'The session has expired. Sign in again.' }))
  })

  test("with one secret, a cookie is no token, nor the reverse, nor another session's cookie", async () => {
    const value = cookie.split('=')[1]
    const token = (await bearer({ claims: { sub: 1 }, exp: 9_999_999_999 })).authorization.slice(7)
    expect((await send('GET /api/token', { headers: { authorization: `Bearer ${value}` } })).status).toBe(401)
    expect((await send('GET /api/me', { headers: { cookie: `ezado_session=${token}` } })).status).toBe(401)
    expect((await send('GET /api/staff', { headers: { cookie: `staff=${value}` } })).status).toBe(401)
  })

  test('another site can neither use the cookie, nor sign in or out', async () => {
    const headers = { cookie, 'sec-fetch-site': 'cross-site' }
    expect((await send('GET /api/me', { headers })).status).toBe(401)
    expect((await send('POST /api/login', { json: ADA, headers })).status).toBe(403)
    expect((await send('POST /api/logout', { headers })).status).toBe(403)
    const oldBrowser = { headers: { origin: 'https://example.com' } }
    expect((await send('POST /api/login?name=Ada&password=right', oldBrowser)).status).toBe(415)
    expect((await send('POST /api/logout', oldBrowser)).status).toBe(415)
  })

  test('a form on another origin of the same site cannot sign a user out', async () => {
    const headers = { cookie, 'sec-fetch-site': 'same-site' }
    expect((await send('POST /api/logout', { headers })).status).toBe(415)
    expect((await send('POST /api/logout', { headers, json: {} })).status).toBe(204)
  })

  test("signOut admits nobody when it is mistaken for a rule's auth", async () => {
    const mistaken = starting({ app: { auth: users.signOut, routes: { 'GET /who': 'who' } } })()
    expect((await mistaken.fetch(new Request('http://localhost/api/who'))).status).toBe(500)
  })

  test('a password that the server quotes stays out of the log', async () => {
    expect((await send('POST /api/login', { json: { name: 'cast', password: 'hunter2' } })).status).toBe(400)
    expect(api.log.at(-1)).toMatchObject({
      message: expect.stringMatching(/^Error 22P02 (?!.*hunter2)/),
      error: undefined,
    })
  })

  test('an anonymous caller has no context, and needs credentials for a bound parameter or a role', async () => {
    expect((await send('GET /api/who', { headers: { cookie } })).text).toBe('"1"')
    expect((await send('GET /api/who')).text).toBe('null')
    expect((await send('GET /api/token')).status).toBe(200)
    for (const path of ['mine', 'role']) expect(await send(`GET /api/${path}`)).toMatchObject(problem(401))
    expect((await send('GET /api/token', { headers: { authorization: 'Basic a' } })).status).toBe(401)
  })

  test("the document has each rule's security, statuses and tags, and the claims", async () => {
    const document = api.api.openapi()
    expect(await new Validator().validate(document)).toEqual({ valid: true })
    const { paths, components } = document
    const scheme = (path) => paths[path].get.security.map((each) => components.securitySchemes[Object.keys(each)[0]])
    const byCookie = { type: 'apiKey', in: 'cookie', name: 'ezado_session' }
    expect(['/api/me', '/api/who', '/api/mine'].map(scheme)).toEqual([[byCookie], [byCookie, undefined], [byCookie]])
    expect(paths['/api/me'].get).toMatchObject({ tags: ['me'], responses: { 422: {} } })
    const { security, responses } = paths['/api/login'].post
    expect([security, Object.keys(responses)]).toEqual([[], ['200', '400', '401', '403', '409', 'default']])
    expect(responses[200].content['application/json'].schema).toMatchObject({
      properties: { sub: { type: 'integer' }, email: { type: 'string' } },
      required: ['sub', 'email'],
    })
    expect(Object.keys(paths['/api/login-out'].post.requestBody.content['application/json'].schema.properties)).toEqual(
      ['password'],
    )
  })

  test.each([
    [() => session({ secret: undefined }), /secret must be .* is undefined/],
    [() => session({ secret: 'short' }), /can be guessed/],
    [() => session({ secret, cookie: 'a;b' }), /cookie must be/],
    [() => jwt({ secret, anonymous: true }), /anonymous must be claims/],
    [() => users.signOut('logout'), /runs no routine/],
    [() => users.signIn('login', {}), /needs the column/],
    [starting(open({ 'GET /login': users.signIn('login', { sub: 'id' }) })), /Use POST/],
    [starting(open({ 'POST /login': users.signIn('total', { sub: 'id' }) })), /signIn: .* no column or output id/],
  ])('mistake %# is refused', (make, message) => expect(make).toThrow(message))
})
