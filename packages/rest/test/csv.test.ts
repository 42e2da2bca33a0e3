import { once } from 'node:events'
import { CsvWriter } from '@ezado/core/internal'
import { parse } from 'csv-parse/sync'
import fc from 'fast-check'
import { beforeAll, expect, test } from 'vitest'
import { open, problem, useSite } from './site.js'

const site = useSite()
const headers = { accept: 'text/csv' }
const CSV = 'text/csv; charset=utf-8'
const csvOf = (keys, rows) => new CsvWriter().write({ keys, rows }).toString()

beforeAll(() =>
  site.server.run(`
    create schema sheet;
    create function sheet.get_sales(amount int)
      returns table (region text, "2024" numeric, sold_at timestamp, tags text[], secret text) language sql stable
      as $$ select '=Zürich, "Nord"', -1.390, timestamp '2024-02-29 12:00', array['a'], null from generate_series(1, amount) $$;
    create function sheet.get_total() returns int language sql stable as $$ select 1 $$`),
)

async function serveSheet(routes) {
  const db = await site.connect({ names: ['sheet'], values: { timestamp: 'utc' } })
  return site.serve({ db, expose: { sheet: { auth: 'public', routes } } })
}

test('any text comes back from another parser as it was, or behind an apostrophe', () => {
  const text = fc.oneof(fc.string({ unit: 'grapheme' }), fc.string({ unit: fc.constantFrom(...'",;\r\n\t =+-@1a\'') }))
  const tables = fc
    .uniqueArray(text, { minLength: 1, maxLength: 4 })
    .chain((keys) => fc.tuple(fc.constant(keys), fc.array(fc.tuple(...keys.map(() => fc.option(text))))))
  const survives = ([keys, rows]) => {
    const objects = rows.map((row) => Object.fromEntries(keys.map((key, at) => [key, row[at]])))
    const read = parse(csvOf(keys, objects), { bom: true, record_delimiter: '\r\n', skip_empty_lines: true })
    const sent = [keys, ...rows].flat().map((cell) => cell ?? '')
    expect(read).toHaveLength(rows.length + 1)
    expect(read.flat().map((cell, at) => (cell === `'${sent[at]}` ? sent[at] : cell))).toEqual(sent)
    expect(read.flat().filter((cell) => /^\s*[=+@-]/.test(cell) && !(Number(cell) <= 0))).toEqual([])
  }
  fc.assert(fc.property(tables, survives), { seed: 28, numRuns: 300 })
})

test.each([
  ['=1+1', "'=1+1"],
  ['+15550100', "'+15550100"],
  ['-1+1', "'-1+1"],
  ['@SUM(A1)', "'@SUM(A1)"],
  [' =1', "' =1"],
  ['＝1', "'＝1"],
  ['\tx', '"\'\tx"'],
  ['a=b', 'a=b'],
  ['-12345678901234567890.10', '-12345678901234567890.10'],
  [-1e-7, '-1e-7'],
  [-5n, '-5'],
  [Number.NEGATIVE_INFINITY, "'-Infinity"],
  ['', '""'],
  [null, ''],
  [false, 'false'],
  [Uint8Array.of(1, 2, 3), 'AQID'],
  [new Date(0), '1970-01-01T00:00:00.000Z'],
  [{ a: [1] }, '"{""a"":[1]}"'],
])('the value %o is the field %s', (value, field) => {
  expect(csvOf(['a', 'b'], [{ a: value, b: 1 }])).toBe(`\ufeffa,b\r\n${field},1\r\n`)
})

test('a list is CSV when Accept asks for it, with the values of the JSON answer', async () => {
  const { send } = await site.serve()
  for (const path of ['rows?amount=3', 'rows?amount=20000', 'notes?amount=2']) {
    const answer = await send(`GET /api/shop/${path}`, { headers })
    expect(answer).toMatchObject({ status: 200, headers: { 'content-type': CSV, vary: 'Accept' } })
    const { body } = await send(`GET /api/shop/${path}`)
    const lines = [Object.keys(body[0]), ...body.map((row) => Object.values(row).map(String))]
    expect(parse(answer.bytes, { bom: true }).join('\n')).toBe(lines.join('\n'))
  }
  expect((await send('GET /api/shop/words', { headers })).text).toBe('\ufeffvalue\r\n"a\nb"\r\n""\r\n')
  expect((await send('GET /api/shop/twoSets', { headers })).headers['content-type']).toMatch(/json/)
})

test('a list with no rows still has its header', async () => {
  const { send } = await site.serve()
  expect((await send('GET /api/shop/rows?amount=0', { headers })).text).toBe('\ufeffrowId,big\r\n')
  expect((await send('GET /api/shop/notes?amount=0', { headers })).text).toBe('\ufeffn\r\n')
})

test.each([
  ['Text/CSV; header=present', true],
  ['text/csv, */*', true],
  ['text/csv, application/json;q=0.9', true],
  ['text/csv, application/json', false],
  ['text/csv;q=0.5, */*', false],
  ['text/csv;q=0', false],
])('Accept: %s gives CSV: %s', async (accept, isCsv) => {
  const answer = await (await site.serve()).send('GET /api/shop/rows?amount=1', { headers: { accept } })
  expect(answer.headers['content-type'] === CSV).toBe(isCsv)
})

test("format: 'csv' holds whatever Accept says, and keeps the order of the columns and of pick", async () => {
  const { send, api } = await serveSheet({
    'GET /all': { routine: 'get_sales', format: 'csv' },
    'GET /some': { routine: 'get_sales', format: 'csv', pick: ['sold_at', '2024'] },
  })
  const all = await send('GET /api/all?amount=1', { headers: { accept: 'application/json' } })
  expect(all.text).toBe(
    '\ufeffregion,2024,soldAt,tags,secret\r\n"\'=Zürich, ""Nord""",-1.390,2024-02-29T12:00:00Z,"[""a""]",\r\n',
  )
  expect(all.headers.vary).toBeUndefined()
  expect((await send('GET /api/some?amount=1')).text).toBe('\ufeffsoldAt,2024\r\n2024-02-29T12:00:00Z,-1.390\r\n')
  expect((await send('GET /api/some?amount=0')).text).toBe('\ufeffsoldAt,2024\r\n')
  expect(await send('GET /api/some?amount=x')).toMatchObject(problem(400))
  expect(api.openapi().paths['/api/all'].get.responses[200].content).toEqual({
    'text/csv': { schema: { type: 'string' } },
  })
})

test('CSV and JSON have different ETags, and OpenAPI lists both', async () => {
  const { send, api } = await serveSheet({ 'GET /all': { routine: 'get_sales', cache: 'max-age=5' } })
  const { etag } = (await send('GET /api/all?amount=1', { headers })).headers
  const again = (accept) => send('GET /api/all?amount=1', { headers: { accept, 'if-none-match': etag } })
  expect(await again('text/csv')).toMatchObject({ status: 304, headers: { vary: 'Accept' } })
  expect((await again('application/json')).status).toBe(200)
  expect(api.openapi().paths['/api/all'].get.responses[200].content).toHaveProperty(['text/csv'])
})

test('a format that cannot be kept is refused at the start', async () => {
  await expect(serveSheet({ 'GET /a': { routine: 'get_total', format: 'csv' } })).rejects.toThrow(/one list of rows/)
  await expect(serveSheet({ 'GET /a': { routine: 'get_sales', format: 'xlsx' } })).rejects.toThrow(/must be 'csv'/)
})

test('a failure after the first rows breaks the response, and what did arrive does not parse', async () => {
  const { port } = await site.serve()
  const [response] = await once(open(port, 'GET /api/shop/feed?amount=900&failAt=800', headers).end(), 'response')
  const chunks = []
  response.on('data', (chunk) => chunks.push(chunk))
  await expect(once(response, 'end')).rejects.toMatchObject({ code: 'ECONNRESET' })
  expect(`${Buffer.concat(chunks)}`).toMatch(/\r\n"ERROR: the rows above are incomplete. Request id .*\r\n$/)
  expect(() => parse(Buffer.concat(chunks), { bom: true })).toThrow(/Quote Not Closed/)
})
