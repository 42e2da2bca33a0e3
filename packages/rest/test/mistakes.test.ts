import { createRestApi } from '@ezado/rest'
import { loggedPath } from '@ezado/rest/internal'
import { beforeAll, describe, expect, test } from 'vitest'
import { problem, useSite } from './site.js'

const site = useSite()
let db

beforeAll(async () => {
  await site.server.run(`create schema cases;
    create table cases.paid (n int);
    create table cases.doc (id int, data bytea, kind text);
    insert into cases.doc values (1, '\\x00ff', 'image/png'), (2, '\\x01', null), (2, '\\x02', null);
    create function cases.get_count(a text[]) returns int language sql stable as 'select cardinality(a)';
    create function cases.get_slowly() returns int language sql stable as 'select 1 from pg_sleep(9)';
    create function cases.delete_all() returns int language sql as 'select 1';
    create function cases.redeem(token text) returns int language plpgsql as $$ begin raise 'Expired'; end $$;
    create function cases.enrol(code uuid) returns int language sql as 'select 1';
    create function cases.enrol(code text) returns int language sql as 'select 2';
    create function cases.post_order() returns void language plpgsql as
      $$ begin raise insufficient_privilege using message = 'Not your order'; end $$;
    create function cases.post_user() returns void language plpgsql as
      $$ begin raise unique_violation using message = 'That address is taken'; end $$;
    create procedure cases.post_payment() language plpgsql as
      $$ begin insert into cases.paid values (1); commit; perform pg_sleep(9); end $$;
    create function cases.post_many() returns setof int language sql as
      'insert into cases.paid select generate_series(2, 9) returning n';
    create function cases.one_doc(id int) returns cases.doc language sql stable as
      'select * from cases.doc where doc.id = one_doc.id';
    create function cases.doc_bytes(id int) returns setof bytea language sql stable as
      'select data from cases.doc where doc.id = doc_bytes.id'`)
  db = await site.connect({ names: ['cases'], maxRows: 5 })
})

const serve = (rule, options = {}) => site.serve({ db, expose: { cases: rule }, ...options })
const auth = () => ({ role: 'viewer' })

describe('options that are not plain objects', () => {
  class Rule {
    #methods = ['GET']
    auth() {
      return auth()
    }
    authorize(_claims, { route }) {
      return this.allows(route.method)
    }
    allows(method) {
      return this.#methods.includes(method)
    }
  }

  test.each([
    ['a class instance', new Rule()],
    ['an object that inherits', Object.create({ auth, authorize: (_, { route }) => route.method === 'GET' })],
  ])('%s keeps its authorize', async (_, rule) => {
    const { send } = await serve(rule)
    expect(await send('DELETE /api/cases/all')).toMatchObject(problem(403))
    expect((await send('GET /api/cases/count?a=x')).body).toBe(1)
  })

  test('a misspelt method is refused', () => {
    const rule = Object.create({ auth, authorise: () => false })
    expect(() => createRestApi(db, { expose: { cases: rule } })).toThrow(/authorise.*authorize/)
  })

  test('inherited options, routes, limits and bound parameters hold', async () => {
    const routes = Object.create({ 'POST /redeem': Object.create({ routine: 'redeem' }) })
    const expose = Object.create({ cases: { auth, routes, bind: Object.create({ token: 'role' }) } })
    const api = createRestApi(db, Object.create({ expose, limits: Object.create({ bodyBytes: 20 }), log() {} }))
    const post = (body) =>
      api.fetch(
        new Request('http://host/api/redeem', {
          method: 'POST',
          headers: { 'content-type': 'application/json' },
          body,
        }),
      )
    expect(await (await post('{"token":"x"}')).json()).toMatchObject({ issues: [{ code: 'not-allowed' }] })
    expect((await post(`{"token":"${'x'.repeat(20)}"}`)).status).toBe(413)
  })
})

describe('an entry of rpc that starts with !', () => {
  const served = (rpc) => createRestApi(db, { expose: { cases: { auth: 'public', rpc } }, log() {} }).routes()

  test.each([
    [['*', '!delete*']],
    [['!DELETE_*', '*']],
    [['*', 'deleteAll', '!delete_all']],
    [['*', '!cases.deleteAll']],
  ])('excludes in %j', (rpc) => {
    const keys = served(rpc).map(({ procedure }) => procedure)
    expect(keys).toContain('cases.getCount')
    expect(keys).not.toContain('cases.deleteAll')
  })

  test('may exclude one overload', async () => {
    const { send } = await serve({ auth: 'public', rpc: ['enrol', '!enrol(uuid)'] })
    const json = { code: '00000000-0000-0000-0000-000000000000' }
    expect((await send('POST /api/cases/rpc/enrol', { json })).body.data).toBe(2)
  })

  test('stops start-up if it matches nothing, or stands alone', () => {
    expect(() => served(['*', '!delte*'])).toThrow('!delte* matches no routine')
    expect(() => served(['!delete*'])).toThrow('only excludes')
  })
})

describe('what before returns', () => {
  const statusFor = async (before) => (await (await serve('public', { before })).send('DELETE /api/cases/all')).status

  test('false is a 403', async () => {
    expect([await statusFor(() => false), await statusFor(async () => false)]).toEqual([403, 403])
  })

  test.each([[403], ['Forbidden'], [new Error('no')], [{ status: 401 }], [{ ok: false }], [{ error: 'no' }]])(
    '%o stops the call',
    async (result) => expect(await statusFor(() => result)).toBe(500),
  )

  test('the procedure, a count or nothing lets it run', async () => {
    for (const before of [({ procedure }) => procedure, () => [].push(1), () => null, () => true, () => console])
      expect(await statusFor(before)).toBe(200)
  })
})

describe('on a protected route', () => {
  const routes = { 'GET /count': 'getCount', 'GET /kept': { routine: 'getCount', cache: 'max-age=60, immutable' } }
  const securityScheme = { type: 'apiKey', in: 'header', name: 'X-Key' }
  const headersOf = async (rule, options, path) =>
    (await (await serve(rule, options)).send(`GET /api/${path}?a=x`)).headers

  test.each(['before', 'after'])('a Response from %s keeps no-store, nosniff and Vary', async (hook) => {
    const headers = await headersOf({ auth, routes, securityScheme }, { [hook]: () => new Response('mine') }, 'kept')
    expect(headers).toMatchObject({
      'cache-control': 'no-store',
      'x-content-type-options': 'nosniff',
      vary: 'Authorization, Cookie, X-Key',
    })
  })

  test("a hook's own headers stand, and what it lets a browser keep is for one user", async () => {
    const after = (response) => response.headers.set('cache-control', 'max-age=5')
    expect(await headersOf({ auth, routes, securityScheme }, { after }, 'count')).toMatchObject({
      'cache-control': 'max-age=5',
      vary: 'Authorization, Cookie, X-Key',
    })
    expect((await headersOf({ auth, routes }, { after }, 'count')).vary).toBe('*')
    const before = () => new Response('mine', { headers: { vary: 'X-Tenant' } })
    expect((await headersOf({ auth, routes }, { before }, 'kept')).vary).toBe('X-Tenant')
  })

  test('with an auth that is not described, a browser must ask before it reuses an answer', async () => {
    const headers = await headersOf({ auth, routes }, {}, 'kept')
    expect(headers).toMatchObject({ 'cache-control': 'private, no-cache', etag: expect.any(String) })
  })
})

describe('a path argument', () => {
  const routes = { 'POST /reset/{token}': 'redeem' }

  test('stays out of the log, when the routine fails and when auth does', async () => {
    for (const rule of [{ auth: 'public' }, { auth: () => Promise.reject(new Error('bad')) }]) {
      const { send, log } = await serve({ ...rule, routes })
      await send('POST /api/reset/s3cret')
      expect(log).toMatchObject([{ path: '/api/reset/{token}' }])
    }
  })

  test.each([
    ['POST /api/reset/s3cret?a=b', '/api/reset/{token}'],
    ['GET /api/reset/s3cret', '/api/reset/{token}'],
    ['POST /api/reset/s3cret/', '/api/reset/*'],
    ['POST /api/Reset/s3cret', '/api/*'],
    ['GET /api/cases/count', '/api/cases/count'],
  ])('is hidden from an access log in %s', async (line, shown) => {
    const { api } = await serve({ auth: 'public', routes, conventions: true })
    const [method, url] = line.split(' ')
    expect(loggedPath([api.listener], { method, url, headers: {} })).toBe(shown)
  })
})

describe('a failure says that the call may have taken effect', () => {
  const mayHave = { detail: expect.stringContaining('may have taken effect') }

  test('when a write runs out of time, and not when a read does', async () => {
    const hurried = await site.connect({ names: ['cases'], timeoutMs: 1000 })
    const { send } = await serve('public', { db: hurried })
    const [write, read] = await Promise.all([send('POST /api/cases/payment'), send('GET /api/cases/slowly')])
    expect(write).toMatchObject(problem(504, mayHave))
    expect(read).toMatchObject(problem(504, { detail: expect.stringContaining('was cancelled') }))
  })

  test('when a write passes maxRows', async () => {
    expect(await (await serve('public')).send('POST /api/cases/many')).toMatchObject(problem(500, mayHave))
  })

  test('when after throws once a write has run', async () => {
    const { send } = await serve('public', { after: () => Promise.reject(new Error('broken')) })
    expect(await send('DELETE /api/cases/all')).toMatchObject(problem(500, mayHave))
  })
})

test("an error that the routine raised under a standard code has that code's status and its own words", async () => {
  const { send } = await serve('public')
  expect(await send('POST /api/cases/order')).toMatchObject(problem(403, { detail: 'Not your order' }))
  expect(await send('POST /api/cases/user')).toMatchObject(problem(409, { detail: 'That address is taken' }))
})

test.each([
  ['a=["x","y"]', 2],
  ['a=[]', 0],
  ['a=[draft]', 1],
  ['a[]=["x","y"]', 1],
  ['a=x&a=y&a=z', 3],
])('a list of text given as %s has %i items', async (query, count) => {
  expect((await (await serve('public')).send(`GET /api/cases/count?${query}`)).body).toBe(count)
})

test('a file may come from a function that returns one row, or a set of plain values', async () => {
  const routes = {
    'GET /row/{id}': { routine: 'oneDoc', file: { content: 'data', type: 'kind' } },
    'GET /set/{id}': { routine: 'docBytes', file: { content: 'data' } },
  }
  const { send } = await serve({ auth: 'public', routes })
  const bytes = Buffer.from([0, 255])
  expect(await send('GET /api/row/1')).toMatchObject({ bytes, headers: { 'content-type': 'image/png' } })
  expect(await send('GET /api/set/1')).toMatchObject({ status: 200, bytes })
  for (const path of ['row/9', 'set/9']) expect(await send(`GET /api/${path}`)).toMatchObject(problem(404))
  expect(await send('GET /api/set/2')).toMatchObject(problem(500))
})
