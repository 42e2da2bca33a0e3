import { request } from 'node:http'
import { createInterface } from 'node:readline'
import { PassThrough } from 'node:stream'
import { ProcedureFactory, UsageError } from '@ezado/core'
import { createMcpServer } from '@ezado/mcp'
import { postgres } from '@ezado/postgres'
import { jwt } from '@ezado/rest'
import { startPostgres } from '@ezado/test-infra/postgres'
import { Ajv2020 } from 'ajv/dist/2020.js'
import express from 'express'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { CURRENT, listen, messageOf, OLDER, overHttp, post, rawCall } from './clients.js'
import { AUDIENCE, auth, ISSUER, MEMBER, RULES, SHOP, tokenFor } from './shop.js'

const LIST = '{"jsonrpc":"2.0","id":1,"method":"tools/list"}'
const PUBLIC = { public: { auth: 'public', tools: ['getEcho', 'getNumbers'] } }
const LONG = 'a_name_that_goes_on_and_on_until_no_client_would_take_it_'

const OTHER = `
  create schema other;
  create type other.mood as enum ('calm', 'cross');
  create type other.line as (sku text, amount numeric(9, 2));
  create function other.find(id bigint, mood other.mood, lines other.line[], at timestamp default null, top int default 5)
    returns int stable language sql as $$ select 1 $$;
  create function other.${LONG}one() returns int language sql as $$ select 1 $$;
  create function other.${LONG}two() returns int language sql as $$ select 2 $$;
  create function other."größe"() returns int language sql as $$ select 3 $$;
  create function other.sum(n int) returns int language sql as $$ select 4 $$;
  create function other.sum(n int[]) returns int language sql as $$ select 5 $$;
  create function other.words(n int, size int) returns setof text stable language sql as $$
    select repeat('é', size) from generate_series(1, n) $$;
  create procedure other.essay(out id int, out body text) language sql as $$ select 1, repeat('x', 1000) $$;
  create function other.profile(kind text) returns json stable language sql as $$
    select case kind when 'usual' then '{"age": 1}' else '["unusual"]' end::json $$;
  create function other.page(n int, listed boolean) returns json stable language sql as $$
    select case when listed then json_build_array(page) else page end from json_build_object(
      'items', (select json_agg(json_build_object('id', id)) from generate_series(1, n) id), 'total', n) page $$;
  create schema many;
  ${Array.from({ length: 129 }, (_, n) => `create function many.f${n}() returns int stable language sql as 'select 1';`).join('')}`

let server
let db

beforeAll(async () => {
  server = await startPostgres()
  await server.run(`${SHOP};${OTHER}`)
  const login = postgres(server.url)
  db = await ProcedureFactory.connect({ schemas: { public: login, other: login, many: login }, learnShapes: true })
})
afterAll(async () => {
  await db?.close()
  await server?.stop()
})

function serve(expose, options = {}) {
  const logged = []
  const mcp = createMcpServer(db, { expose, log: (entry) => logged.push(entry), ...options })
  onTestFinished(() => mcp.close())
  const send = (body, headers) => mcp.fetch(new Request('http://localhost/mcp', post(body, headers)))
  const call = async (name, args = '{}', headers) => (await messageOf(await send(rawCall(name, args), headers))).result
  const list = async (headers) => (await messageOf(await send(LIST, headers))).result.tools.map(({ name }) => name)
  return { mcp, logged, send, call, list }
}

function onStreams(mcp, token) {
  const [input, output] = [new PassThrough(), new PassThrough()]
  const ended = mcp.serveStdio({ input, output, token })
  const lines = createInterface({ input: output })[Symbol.asyncIterator]()
  const next = async () => JSON.parse((await lines.next()).value)
  return { input, ended, next, ask: (line) => input.write(`${line}\n`) && next() }
}

const bearer = async (claims, audience) => ({ authorization: `Bearer ${await tokenFor(claims, audience)}` })

describe('tools', () => {
  test('an input schema has no reference and no list of types, and offers long numbers as text', () => {
    const [{ inputSchema }] = serve({ other: { tools: ['find'] } }).mcp.tools
    expect(JSON.stringify(inputSchema)).not.toMatch(/\$ref|oneOf|"type":\[/)
    const orNull = (schema) => ({ anyOf: [schema, { type: 'null' }] })
    expect(inputSchema).toMatchObject({
      type: 'object',
      required: ['id', 'mood'],
      properties: {
        id: orNull({ type: 'string' }),
        mood: orNull({ type: 'string', enum: ['calm', 'cross'] }),
        at: { type: 'string', examples: ['2024-03-31T02:30:00'] },
        top: orNull({ type: 'integer' }),
      },
    })
    const fits = new Ajv2020({ strictTypes: false }).compile(inputSchema)
    expect(fits({ id: '1', mood: null, lines: [{ sku: 'a', amount: '1.25' }] })).toBe(true)
    expect(fits({ id: '1', mood: 'calm', lines: [{ sku: 'a', amount: '1.255' }] })).toBe(false)
  })

  test('a bound parameter is not offered', () => {
    const [{ inputSchema }] = serve({ public: { tools: ['getMe'], auth, bind: { memberId: 'sub' } } }).mcp.tools
    expect(inputSchema).toEqual({ type: 'object', properties: {}, additionalProperties: false })
  })

  test('long names, other alphabets and overloads get distinct names, whatever else is served', async () => {
    const routines = [`${LONG}one`, `${LONG}two`, 'größe', 'sum(integer)', 'sum(integer[])']
    const { mcp, call } = serve({ other: { auth: 'public', tools: routines } })
    const alone = routines.map((routine) => serve({ other: { tools: [routine] } }).mcp.tools[0].name)
    expect(mcp.tools.map(({ name }) => name)).toEqual(alone.toSorted())
    expect(alone.slice(2)).toEqual([
      expect.stringMatching(/^other_groe_\w{8}$/),
      'other_sum_integer',
      'other_sum_integer_array',
    ])
    for (const [index, name] of alone.entries()) {
      expect(name).toMatch(/^[\w-]{1,64}$/)
      const args = ['{}', '{}', '{}', '{"n":1}', '{"n":[1]}'][index]
      expect((await call(name, args)).structuredContent.data).toBe(index + 1)
    }
  })

  test('two routines that would share a name both get a hash', async () => {
    await server.run(
      `create schema "other_sum"; create function other_sum.integer() returns int language sql as 'select 1'`,
    )
    const login = postgres(server.url)
    await using both = await ProcedureFactory.connect({ schemas: { other: login, other_sum: login } })
    const { tools } = createMcpServer(both, {
      expose: { other: { tools: ['sum(integer)'] }, other_sum: { tools: ['integer'] } },
    })
    const hashed = expect.stringMatching(/^other_sum_integer_[\da-f]{8}$/)
    expect(tools.map(({ name }) => name)).toEqual([hashed, hashed])
  })

  test('shapes describe a result, and one that outgrows them still reaches a client that checks', async () => {
    const { mcp } = serve({ other: { auth: 'public', tools: ['profile'] } })
    expect(JSON.stringify(mcp.tools[0].outputSchema)).not.toContain('"age"')
    await db.call('other.profile', { kind: 'usual' })
    await using host = await listen(mcp.listener)
    await using agent = await overHttp(OLDER, host.url)
    expect(JSON.stringify(agent.tools[0].outputSchema)).toContain('"age"')
    expect((await agent.call('other_profile', { kind: 'other' })).structuredContent.data).toEqual(['unusual'])
  })

  test('start-up warns of what a pattern passes over, of tools that bind nothing, and of more than 128', () => {
    const warnings = (expose) => serve(expose).logged.map(({ code, message }) => `${code}: ${message}`)
    expect(warnings({ public: { tools: ['get*', 'gte*'], bind: { memberId: () => 7 } } })).toEqual([
      expect.stringMatching(/^unused-setting: .* gte\*/),
      expect.stringMatching(/^may-write: .*: public\.getAndForget\. Name in full/),
      expect.stringMatching(/^unbound: .*public\.getTenant/),
    ])
    expect(warnings({ many: { tools: ['*'] } })).toEqual([expect.stringMatching(/^too-many-tools: There are 129/)])
    expect(warnings({ many: { tools: Array.from({ length: 128 }, (_, n) => `f${n}`) } })).toEqual([])
  })

  test('unbound closes every other tool that has no bound parameter', () => {
    const { mcp } = serve({ public: { tools: ['get*'], auth, bind: { memberId: 'sub' }, unbound: ['getEcho'] } })
    expect(mcp.tools.map(({ name }) => name)).toEqual(['public_getEcho', 'public_getMe'])
  })

  test.each([
    [{ expose: {} }, 'expose must name a schema'],
    [{ expose: { shop: { tools: ['getMe'] } } }, 'no such schema'],
    [{ expose: { public: 'public' } }, 'tools must be a list'],
    [{ expose: { public: { tools: ['getMee'] } } }, /getMee.*getMe\b/],
    [{ expose: { public: { tools: ['getMe'], auth: undefined } } }, "auth must be a function or 'public'"],
    [{ expose: { public: { tools: ['getMe'], auth, bind: { member: 'sub' } } } }, 'bind.member'],
    [{ expose: { public: { tools: ['getMe'], auth: jwt({ secret: 'x'.repeat(32) }) } } }, 'give jwt() an audience'],
    [{ expose: PUBLIC, url: '/mcp' }, 'url must be an address'],
    [{ expose: PUBLIC, allowedHosts: ['*'] }, 'allowedHosts must be a list'],
    [{ expose: PUBLIC, allowedOrigins: 'https://app.example.com' }, 'allowedOrigins must be a list'],
    [{ expose: PUBLIC, limits: { rows: 0 } }, 'limits.rows'],
  ])('%j stops start-up', (options, message) => {
    expect(() => createMcpServer(db, options)).toThrow(UsageError)
    expect(() => createMcpServer(db, options)).toThrow(message)
  })
})

describe('after a reload', () => {
  const change = async (sql) => server.run(sql).then(() => db.reload())

  test('the list follows, and clients on both transports are told', async () => {
    const { mcp, list } = serve({ other: { auth: 'public', tools: ['new*', 'find'] } })
    await using host = await listen(mcp.listener)
    await using agent = await overHttp(CURRENT, host.url)
    const told = new Promise((resolve) =>
      agent.client.setNotificationHandler('notifications/tools/list_changed', resolve),
    )
    await agent.client.listen({ toolsListChanged: true })
    const stdio = onStreams(mcp)
    await stdio.ask(LIST)

    await change("create function other.new_read() returns int stable language sql as 'select 1'")
    expect(await list()).toEqual(['other_find', 'other_newRead'])
    expect(await stdio.next()).toMatchObject({ method: 'notifications/tools/list_changed' })
    await told
    await change('alter function other.new_read volatile')
    expect(await list()).toEqual(['other_find'])
  })

  test('a tool that is gone, or has lost its bound parameter, is closed and logged', async () => {
    const create = (name, parameter) =>
      `create function other.${name}(${parameter} int) returns int language sql as 'select 1';`
    await change(create('mine', 'member_id') + create('ours', 'member_id') + create('old', 'member_id'))
    const { mcp, logged } = serve({ other: { tools: ['mine', 'ours', 'old'], bind: { memberId: () => 7 } } })
    await change(`drop function other.old, other.mine; ${create('mine', 'owner_id')}`)
    expect(mcp.tools.map(({ name }) => name)).toEqual(['other_ours'])
    expect(logged).toMatchObject([
      { code: 'closed-tool', message: expect.stringContaining('old') },
      { code: 'closed-tool', message: expect.stringContaining('other.mine has lost its bound parameter') },
    ])
  })
})

describe('results', () => {
  const expose = { other: { auth: 'public', tools: ['words', 'essay', 'page'] } }

  test('rows are cut whole, by their bytes', async () => {
    const { call } = serve(expose, { limits: { resultBytes: 100 } })
    const { data, truncated } = (await call('other_words', '{"n":5,"size":20}')).structuredContent
    expect(data).toEqual(['é'.repeat(20), 'é'.repeat(20)])
    expect(truncated).toBe(
      'The call ran in full, but its result was cut to 200 rows a list and 100 bytes: data has the first 2 of 5 rows. ' +
        'For the rest, call with arguments that ask for less.',
    )
  })

  test('a result at the limit is whole', async () => {
    const { call } = serve(expose, { limits: { rows: 2 } })
    expect((await call('other_words', '{"n":2,"size":1}')).structuredContent).toEqual({
      data: ['é', 'é'],
      output: {},
      returnValue: null,
    })
  })

  test('a value that is too large is left out by name, and the call is no error', async () => {
    const { structuredContent, isError } = await serve(expose, { limits: { resultBytes: 100 } }).call('other_essay')
    expect([structuredContent.output, isError]).toEqual([{ id: 1 }, undefined])
    expect(structuredContent.truncated).toContain('output.body, of 1002 bytes, is left out. Do not repeat the call')
  })

  test('a list inside a document is cut, and the members beside it stay', async () => {
    const page = async (limits, listed) =>
      (await serve(expose, { limits }).call('other_page', `{"n":1000,"listed":${listed}}`)).structuredContent
    const firstTwo = { items: [{ id: 1 }, { id: 2 }], total: 1000 }
    expect(await page({ rows: 2 }, false)).toMatchObject({
      data: firstTwo,
      truncated: expect.stringContaining(': data.items has the first 2 of 1000 rows.'),
    })
    expect(await page({ resultBytes: 40 }, true)).toMatchObject({
      data: [firstTwo],
      truncated: expect.stringContaining(': data[0].items has the first 2 of 1000 rows.'),
    })
  })

  test('a NOT NULL that fails names the arguments that were null', async () => {
    const { call } = serve({ public: { auth: 'public', tools: ['addMember'] } })
    expect((await call('public_addMember', '{"id":9,"name":null}')).content[0].text).toBe(
      'A value that the database needs is missing. These arguments were null or left out: name.',
    )
  })
})

describe.each(['HTTP', 'stdio'])('arguments over %s', (transport) => {
  async function echo(args) {
    const { mcp, call } = serve(PUBLIC)
    if (transport === 'HTTP') return call('public_getEcho', args)
    return (await onStreams(mcp).ask(rawCall('public_getEcho', args))).result
  }

  test('a long number is exact', async () => {
    const { structuredContent } = await echo('{"amount":0.12345678901234567890123,"id":9007199254740993}')
    expect(structuredContent.data).toBe('0.12345678901234567890123 9007199254740993')
  })

  test.each([
    ['{"amount":1,"id":9223372036854775808}', '- id '],
    ['{"amount":1e99999}', 'exponent'],
    ['{"amount":1,"amount":2}', 'repeats the key'],
    ['{"json":"{\\"amount\\":1}"}', 'json'],
    ['[1]', 'a JSON object'],
  ])('%s is refused', async (args, words) => {
    expect(await echo(args)).toMatchObject({ isError: true, content: [{ text: expect.stringContaining(words) }] })
  })
})

describe('over HTTP', () => {
  test('a rule without auth serves nothing', async () => {
    const { send, logged } = serve({ public: { tools: ['getEcho'] } })
    expect((await send(LIST)).status).toBe(403)
    expect(logged[0].message).toContain('stdio alone')
    const { list, send: sendBeside } = serve({ ...PUBLIC, other: { tools: ['find'] } })
    expect(await list()).toEqual(['public_getEcho', 'public_getNumbers'])
    expect((await messageOf(await sendBeside(rawCall('other_find', '{}')))).error.code).toBe(-32602)
  })

  test.each([
    [{}, 200],
    [{ host: 'shop.example.com', origin: 'https://shop.example.com' }, 200],
    [{ host: 'SHOP.internal:8080', origin: 'https://app.example.com' }, 200],
    [{ origin: 'http://localhost:6274' }, 200],
    [{ host: 'rebound.example.net' }, 403],
    [{ origin: 'https://rebound.example.net' }, 403],
    [{ origin: 'http://app.example.com' }, 403],
    [{ origin: 'null' }, 403],
  ])('the headers %j get %i', async (headers, status) => {
    const options = { url: AUDIENCE, allowedHosts: ['shop.internal'], allowedOrigins: ['https://app.example.com/'] }
    await using host = await listen(serve(PUBLIC, options).mcp.listener)
    const response = await new Promise((resolve) => request(host.url, post(undefined, headers), resolve).end(LIST))
    expect(response.statusCode).toBe(status)
  })

  test('a stranger is pointed to the protected-resource metadata', async () => {
    await using host = await listen(serve(RULES.postgres).mcp.listener)
    const refused = await fetch(host.url, post(LIST))
    const address = host.url.replace('/mcp', '/.well-known/oauth-protected-resource/mcp')
    expect([refused.status, refused.headers.get('www-authenticate')]).toEqual([
      401,
      `Bearer resource_metadata="${address}"`,
    ])
    expect(await (await fetch(address)).json()).toEqual({
      resource: AUDIENCE,
      authorization_servers: [ISSUER],
      bearer_methods_supported: ['header'],
    })
  })

  test('a token for another audience is refused, and behind a proxy the address is that of url', async () => {
    const { send } = serve(RULES.postgres, { url: 'https://shop.example.com/agents' })
    const refused = await send(LIST, await bearer(MEMBER, 'https://other.example.com'))
    expect([refused.status, refused.headers.get('www-authenticate')]).toEqual([
      401,
      'Bearer error="invalid_token", resource_metadata="https://shop.example.com/.well-known/oauth-protected-resource/agents"',
    ])
  })

  test('a caller is listed only the tools that it may call', async () => {
    const { list, call } = serve(RULES.postgres)
    const reader = await bearer({ sub: '7', tid: 'acme' })
    expect(await list(reader)).toContain('public_getMe')
    expect(await list(reader)).not.toContain('public_addMember')
    expect(await call('public_addMember', '{"id":9,"name":"Eve"}', reader)).toMatchObject({
      isError: true,
      content: [{ text: 'These credentials do not allow this call.' }],
    })
    const nameless = await list(await bearer({ tid: 'acme' }))
    expect([nameless.includes('public_getMe'), nameless.includes('public_getEcho')]).toEqual([false, true])
    expect(await list(await bearer({ sub: '7' }))).toEqual([])
  })

  test('beside public tools, a stranger is asked to sign in only when it needs to', async () => {
    const { list, send } = serve({ ...PUBLIC, other: { auth, tools: ['find'] } })
    expect(await list()).toEqual(['public_getEcho', 'public_getNumbers'])
    expect(await list(await bearer(MEMBER))).toEqual(['other_find', 'public_getEcho', 'public_getNumbers'])
    const statuses = await Promise.all([
      send(rawCall('public_getEcho', '{"amount":1}')),
      send(rawCall('other_find', '{}')),
      send(rawCall('other_missing', '{}')),
      send(LIST, { authorization: 'Bearer expired' }),
    ])
    expect(statuses.map(({ status }) => status)).toEqual([200, 401, 401, 401])
  })

  test("an authorize that fails keeps the server's words from the client", async () => {
    const { send, logged } = serve({
      public: { tools: ['getEcho'], auth, authorize: () => db.call('public.getBroken') },
    })
    const { error } = await messageOf(await send(LIST, await bearer(MEMBER)))
    expect(error).toMatchObject({ code: -32603, message: expect.not.stringContaining('secret_table') })
    expect(logged[0].message).toContain('secret_table')
  })

  test('a body that is too large, not JSON or sent after close() is refused', async () => {
    const { mcp, send } = serve(PUBLIC, { limits: { bodyBytes: 100 } })
    expect((await send(LIST.padEnd(101))).status).toBe(413)
    expect((await send(LIST, { 'content-type': 'text/plain' })).status).toBe(415)
    expect((await messageOf(await send('{'))).error.code).toBe(-32700)
    await mcp.close()
    expect((await send(LIST)).status).toBe(503)
  })

  test('in Express it passes other paths on, and refuses a number that express.json() has rounded', async () => {
    const app = express().use(express.json(), serve(PUBLIC).mcp.listener, (_, response) => response.send('next'))
    await using host = await listen(app)
    const echo = async (args) => (await messageOf(await fetch(host.url, post(rawCall('public_getEcho', args))))).result
    expect(await (await fetch(new URL('/other', host.url))).text()).toBe('next')
    expect((await echo('{"amount":1.25}')).structuredContent.data).toBe('1.25')
    expect((await echo('{"amount":1,"id":9007199254740993}')).isError).toBe(true)
    expect((await echo('{"amount":0.12345678901234567890123}')).isError).toBe(true)
  })
})

describe('on stdio', () => {
  test('a rule without auth is served, and can bind and set a context', async () => {
    const { mcp } = serve({
      public: { tools: ['getMe', 'getTenant'], bind: { memberId: () => 7 }, context: { tenant_id: () => 'local' } },
    })
    const { ask } = onStreams(mcp)
    expect((await ask(rawCall('public_getMe', '{}'))).result.structuredContent.data).toMatchObject([{ name: 'Ada' }])
    expect((await ask(rawCall('public_getTenant', '{}', 2))).result.structuredContent.data).toBe('local')
  })

  test('a rule with auth needs the token', async () => {
    const { mcp } = serve(RULES.postgres)
    expect((await onStreams(mcp).ask(LIST)).error.message).toContain('Send a token')
    expect((await onStreams(mcp, await tokenFor({ ...MEMBER, exp: 1 })).ask(LIST)).error.message).toBe(
      'The token has expired.',
    )
    expect((await onStreams(mcp, `${await tokenFor(MEMBER)}\r\n`).ask(LIST)).result.tools).toHaveLength(11)
  })

  test('a message may come in pieces, with a byte-order mark, CRLF and U+2028, after a line that is none', async () => {
    const { input, next } = onStreams(serve({ public: { tools: ['enrol'] } }).mcp)
    for (const byte of Buffer.from(`hello\n\uFEFF${rawCall('public_enrol_text', '{"code":"é\u2028"}')}\r\n`))
      input.write(Buffer.of(byte))
    expect((await next()).result.structuredContent.data).toBe('by name')
  })

  test('a request that is too large is refused, and the next is served', async () => {
    const { ask } = onStreams(serve(PUBLIC, { limits: { bodyBytes: 150 } }).mcp)
    const { result } = await ask(rawCall('public_getEcho', `{"amount":${'1'.repeat(150)}}`))
    expect(result.content[0].text).toBe('The request is larger than 150 bytes. The call did not run.')
    expect((await ask(rawCall('public_getEcho', '{"amount":1}', 2))).result.structuredContent.data).toBe('1')
  })

  test('a write that is sent just before the input ends is answered, and a cancelled call is not awaited', async () => {
    const { input, ended, next } = onStreams(serve({ public: { tools: ['addReceipt', 'getSlowly'] } }).mcp)
    const cancel = '{"jsonrpc":"2.0","method":"notifications/cancelled","params":{"requestId":1}}'
    input.end(
      `${rawCall('public_getSlowly', '{}', 1)}\n${cancel}\n${rawCall('public_addReceipt', '{"note":"last"}', 2)}\n`,
    )
    expect(await next()).toMatchObject({ id: 2, result: { structuredContent: { data: null } } })
    await expect(ended).resolves.toBeUndefined()
  })

  test('it ends with its input, or at close()', async () => {
    const { mcp } = serve(PUBLIC)
    const [one, other] = [onStreams(mcp), onStreams(mcp)]
    one.input.end()
    await expect(one.ended).resolves.toBeUndefined()
    expect((await other.ask(LIST)).result.tools).toHaveLength(2)
    await mcp.close()
    await expect(other.ended).resolves.toBeUndefined()
  })
})
