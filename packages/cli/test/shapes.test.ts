import { existsSync, mkdirSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { readShapes } from '@ezado/core'
import { startPostgres } from '@ezado/test-infra/postgres'
import iconv from 'iconv-lite'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { ezado, ezadoJson, ezadoProcess, fixture, folderWith, serve } from './support/command.js'
import { compileWith } from './support/compiler.js'

let server: Awaited<ReturnType<typeof startPostgres>>
let env: Record<string, string>
/** A project whose ezado.shapes.json was learned from calls. */
let learned: { cwd: string; env: Record<string, string> }
beforeAll(async () => {
  server = await startPostgres()
  await server.run(readFileSync(fixture('reports.sql'), 'utf8'))
  env = { EZADO_DB_REPORTS: server.url }
  learned = project()
  for (const call of [['getOrder', 'orderId=1'], ['getOrder', 'orderId=2'], ['getTotals'], ['audit']]) {
    expect(await ezado(['call', ...call, '--learn'], learned)).toMatchObject({
      code: 0,
      stderr: `note: Saved its shape to ${FILE}\n`,
    })
  }
})
afterAll(() => server?.stop())

const FILE = 'ezado.shapes.json'
const project = (files = {}) => ({ cwd: folderWith(files), env })
const textOf = ({ cwd }, name = FILE) => readFileSync(join(cwd, name), 'utf8')
const routinesOf = (options, name = FILE) => Object.keys(readShapes(textOf(options, name)).routines)
const shapesOf = (routines) => JSON.stringify({ format: 'ezado-shapes', version: 1, routines }, null, 2)
const document = (properties, required = Object.keys(properties)) => ({
  document: { type: 'object', properties, required },
})

describe('a learned file', () => {
  test('is found, and types documents, cursors and outputs', async () => {
    const { stdout, stderr } = await ezado(['generate', '--values', 'timestamp=date'], learned)
    expect(stderr).toMatch(/^note: 4 of 10 results are typed\. ezado inspect/)
    const code = `
      typeOf((await db.call('reports.getOrder')).data).is<{ items: { name: string; price: number }[]; note?: string; orderId: number } | null>()
      const totals = await db.call('reports.get_totals')
      type Sets = [{ orderCount: string | null }[], { itemName: string | null; soldAt: Date | null }[]]
      typeOf(totals.data).is<Sets>()
      typeOf(totals.resultSets).is<Sets>()
      typeOf((await db.call('reports.audit')).output.detail).is<{ passed: boolean } | null>()
      // @ts-expect-error: no such key
      ;(await db.call('reports.getOrder')).data?.itmes`
    expect(await compileWith(stdout, code)).toBe('')
  })

  test('holds no value, and stays as it is when a call shows nothing new', async () => {
    const before = textOf(learned)
    expect(before).not.toMatch(/Secret|Ring|8\.49/)
    expect((await ezado(['call', 'getTotals', '--learn'], learned)).stderr).toBe('note: Nothing new was learned\n')
    expect([textOf(learned), readdirSync(learned.cwd)]).toEqual([before, [FILE]])
  })

  test('describes responses in OpenAPI', async () => {
    const { json } = await ezadoJson(['openapi', '--public', 'reports'], learned)
    expect(JSON.stringify(json)).toMatch(/"price":\{"type":"number"/)
  })

  test('inspect shows the results that are still untyped, and what to do', async () => {
    const [before, after] = await Promise.all([ezado(['inspect'], project()), ezado(['inspect'], learned)])
    expect(before.stdout).toMatch(/^9 results are untyped: reports\.audit, reports\.getOrder, .*--learn/ms)
    expect(after.stdout).toContain(
      `6 results are untyped: ${[1, 2, 3, 4, 5, 6].map((n) => `reports.part${n}`).join(', ')}\n`,
    )
  })

  test("inspect shows a routine's shape", async () => {
    const [order, audit] = await Promise.all(['getOrder', 'audit'].map((name) => ezado(['inspect', name], learned)))
    expect(order.stdout).toMatch(
      /With its shape:\n {2}data: \{\n {4}items: .*price: number.*note\?: string.*\| null\n$/s,
    )
    expect(audit.stdout).toContain('  output: {\n    detail: {\n      passed: boolean\n    } | null\n  }\n')
  })

  test('is read as Windows saves it, from --shapes, and with another', async () => {
    const options = project({
      'a.json': iconv.encode(`// ours\r\n${textOf(learned).replaceAll('\n', '\r\n')}`, 'utf-16le', { addBOM: true }),
      'b.json': shapesOf({ 'reports.part1': { value: { type: 'json', schema: { type: 'string' } } } }),
    })
    const args = ['generate', '--shapes', 'a.json', '--shapes', 'b.json', '--out', 'db.ts']
    expect((await ezadoJson(args, options)).json).toMatchObject({ results: 10, typed: 5 })
  })
})

test.each([
  [
    { [FILE]: shapesOf({ 'reports.getOrder': { document: { type: 'objct' } } }) },
    [],
    /ezado\.shapes\.json, line \d+: .*getOrder.*objct/,
  ],
  [{}, ['--shapes', 'missing.json'], /Cannot read missing\.json/],
])('a file that cannot be used stops the command before any call (%#)', async (files, args, message) => {
  expect(await ezado(['call', 'getCount', ...args], project(files))).toEqual({
    code: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  })
})

describe('--learn', () => {
  test('loses nothing when several processes share the file', async () => {
    const options = project()
    const parts = [1, 2, 3, 4, 5, 6].map((n) => `reports.part${n}`)
    await Promise.all(parts.map((name) => ezadoProcess(['call', name, '--learn'], options)))
    expect([routinesOf(options), readdirSync(options.cwd)]).toEqual([parts, [FILE]])
  })

  test('keeps comments, and copies nothing from a second file', async () => {
    const own = `// Reviewed.\n{ "format": "ezado-shapes", "version": 1, "routines": {
      // Used by the app.
      "reports.part2": { /* by hand */ "leastSets": 0 }, // soon gone
      "reports.part3": {} } }`
    const options = project({ 'own.json': own, 'other.json': textOf(learned) })
    await ezado(['call', 'part1', '--learn', '--shapes', 'own.json', '--shapes', 'other.json'], options)
    expect(routinesOf(options, 'own.json')).toEqual(['reports.part1', 'reports.part2', 'reports.part3'])
    expect(textOf(options, 'own.json')).toMatch(
      /^\/\/ Reviewed\.\n\{.*part1.*\/\/ Used by the app\.\s+\/\* by hand \*\/\s+\/\/ soon gone\s+"reports\.part2"/s,
    )
  })

  test('takes over the lock of a process that was killed', async () => {
    const options = project()
    const lock = join(options.cwd, `${FILE}.lock`)
    mkdirSync(lock)
    utimesSync(lock, new Date(Date.now() - 4000), new Date(Date.now() - 4000))
    await ezado(['call', 'part1', '--learn'], options)
    expect([routinesOf(options), existsSync(lock)]).toEqual([['reports.part1'], false])
  })

  test('a call that has run does not fail because the file cannot be written', async () => {
    const result = await ezado(['call', 'part1', '--learn', '--shapes', 'a/b.json'], project({ a: 'a file' }))
    expect(result).toEqual({
      code: 0,
      stdout: '{\n  "key1": 1\n}\n',
      stderr: expect.stringContaining('Cannot write a/b.json'),
    })
  })

  test('serve saves as it goes, waits out a damaged file, and can be killed', async () => {
    const options = project()
    const api = await serve(['--public', 'reports', '--learn'], options)
    const get = async (path) => (await fetch(`${api.url}/api/reports/${path}`)).text()
    writeFileSync(join(options.cwd, FILE), '<<<<<<< HEAD')
    await get('order?orderId=1')
    await api.logged(/The shapes were not saved: ezado\.shapes\.json/)
    expect(textOf(options)).toBe('<<<<<<< HEAD')
    writeFileSync(join(options.cwd, FILE), shapesOf({ 'reports.part1': {} }))
    await api.logged(/Learned from reports\.getOrder/)
    api.child.kill('SIGKILL')
    await api.ended
    expect(routinesOf(options)).toEqual(['reports.getOrder', 'reports.part1'])
  })

  test('serve saves what it learned last when it stops', async () => {
    const options = project()
    const api = await serve(['--public', 'reports', '--learn'], options)
    await (await fetch(`${api.url}/api/reports/totals`)).text()
    await api.stop()
    expect(routinesOf(options)).toEqual(['reports.getTotals'])
  })
})

test('check compares two shapes files with no connection, and exits with 1 on a breaking change', async () => {
  const [id, note] = [{ type: 'integer' }, { type: 'string' }]
  const cwd = folderWith({
    'old.json': shapesOf({ 'a.get': document({ id }) }),
    'more.json': shapesOf({ 'a.get': document({ id, note }, ['id']) }),
    [FILE]: shapesOf({ 'a.get': document({ id }, []) }),
  })
  const check = (...files) => ezadoJson(['check', ...files], { cwd })
  expect(await check('old.json', 'more.json')).toMatchObject({ code: 0, json: { changes: [{ breaking: false }] } })
  expect(await check('old.json')).toMatchObject({ code: 1, json: { changes: [{ routine: 'a.get', breaking: true }] } })
  expect(await check(FILE)).toMatchObject({
    code: 2,
    json: { error: { message: expect.stringContaining('Name two files') } },
  })
})
