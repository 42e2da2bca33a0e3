import { once } from 'node:events'
import { createServer } from 'node:http'
import { beforeAll, expect, test } from 'vitest'
import { open, PATIENTLY, problem, useSite } from './site.js'

const site = useSite()
let db

beforeAll(async () => {
  await site.server.run(`create schema big;
    create function big.get_text(size int) returns text language sql stable as $$ select repeat('x', size) $$;
    create function big.get_numbers() returns setof int language sql stable as $$ select generate_series(1, 50000) $$;
    create function big.post_text(size int) returns text language sql as $$ select repeat('x', size) $$`)
  db = await site.connect({ names: ['big'] })
})

/** More than the sockets of loopback hold. */
const SIZE = 12_000_000
const routes = { 'GET /file': { routine: 'getText', file: { content: 'text' } } }
const serve = (limits, options = {}) =>
  site.serve({ db, expose: { big: { auth: 'public', routes, conventions: true } }, limits, ...options })

async function stall(port, path) {
  const [response] = await once(open(port, `GET /api/${path}?size=${SIZE}`).end(), 'response')
  return response.on('error', () => {})
}

test.each([
  ['JSON', 'big/text', {}],
  ['a file', 'file', {}],
  ["a hook's Response", 'file', { before: () => new Response('x'.repeat(SIZE)) }],
])('a client that stops reading %s loses its connection after stallMs', async (_, path, options) => {
  const { port, log } = await serve({ stallMs: 200 }, options)
  const response = await stall(port, path)
  await expect.poll(() => log, PATIENTLY).toMatchObject([{ status: 408, path: `/api/${path}` }])
  await expect(response.toArray()).rejects.toThrow('aborted')
})

test.each([
  ['', {}],
  [', through a hook too', { after: async (response) => new Response(await response.text(), response) }],
])(
  'past unsentBytes a large answer is a 503 and a small one is sent, until the client leaves%s',
  async (_, options) => {
    const { port, send } = await serve({ unsentBytes: 1_000_000 }, options)
    const response = await stall(port, 'file')
    const refused = await send('GET /api/big/text?size=100000')
    expect(refused).toMatchObject({ status: 503, headers: { 'retry-after': '1' } })
    expect(await send('POST /api/big/text?size=100000')).toMatchObject(
      problem(503, { detail: expect.stringContaining('may have taken effect') }),
    )
    expect((await send('GET /api/big/text?size=3')).body).toBe('xxx')
    response.destroy()
    await expect.poll(async () => (await send('GET /api/big/text?size=100000')).status, PATIENTLY).toBe(200)
  },
)

test('on a Fetch host, a body that nobody reads fails and gives its room back', async () => {
  const { api, log } = await serve({ stallMs: 500, unsentBytes: 1 })
  const get = () => api.fetch(new Request('http://host/api/file?size=200000'))
  const unread = await get()
  expect(unread.headers.get('content-length')).toBe('200000')
  await expect.poll(() => log, PATIENTLY).toMatchObject([{ status: 408 }])
  await expect(unread.text()).rejects.toThrow('stallMs')
  expect(await (await get()).text()).toHaveLength(200_000)
})

test.each([
  ['takes longer than stallMs', (log) => expect.poll(() => log, PATIENTLY).toMatchObject([{ status: 408 }])],
  ['cancels the body', (_log, response) => response.body.cancel()],
])('if an after hook %s, a stream fails, and does not pass for an empty one', async (_, hook) => {
  const after = async (response) => {
    log.length = 0
    await hook(log, response)
  }
  const { api, port, log } = await serve({ stallMs: 50 }, { after })
  const request = () => new Request(`http://127.0.0.1:${port}/api/big/numbers`, { headers: { accept: 'text/csv' } })
  await expect(fetch(request()).then((response) => response.text())).rejects.toThrow(TypeError)
  await expect((await api.fetch(request())).text()).rejects.toThrow(/stallMs|cancelled/)
})

test('an answer counts against unsentBytes until the socket has taken its last piece', async ({ onTestFinished }) => {
  const { api, send } = await serve({ unsentBytes: 1 })
  let written = 0
  const server = createServer((request, response) => {
    response.write = (piece) => {
      written += piece.length
      return written < 200_002
    }
    api.listener(request, response)
  })
  onTestFinished(() => void server.close().closeAllConnections())
  await once(server.listen(0, '127.0.0.1'), 'listening')
  open(server.address().port, 'GET /api/big/text?size=200000')
    .on('error', () => {})
    .end()
  await expect.poll(() => written, PATIENTLY).toBe(200_002)
  expect((await send('GET /api/big/text?size=100000')).status).toBe(503)
})

test('when there is no room for a read, the same reads that wait behind it are refused without running', async () => {
  let finished = 0
  const count = async (call, next) => {
    const result = await next(call)
    finished++
    return result
  }
  const counted = await site.connect({ names: ['big'], pool: { max: 1 }, interceptors: [count] })
  const { api } = await serve({ unsentBytes: 1 }, { db: counted })
  const get = (size) => api.fetch(new Request(`http://host/api/file?size=${size}`))
  const [first, ...others] = await Promise.all([...Array.from({ length: 200 }, () => get(100_000)), get(3)])
  expect(await others.pop().text()).toBe('xxx')
  expect(new Set(others.map(({ status }) => status))).toEqual(new Set([503]))
  expect(finished).toBeLessThan(100)
  expect(await first.text()).toHaveLength(100_000)
})
