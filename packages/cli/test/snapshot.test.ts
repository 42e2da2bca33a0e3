import { execFileSync } from 'node:child_process'
import { readFileSync, statSync, symlinkSync } from 'node:fs'
import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { ProcedureFactory } from '@ezado/core'
import { postgres } from '@ezado/postgres'
import { skipOnWindows } from '@ezado/test-infra/skips'
import iconv from 'iconv-lite'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { ezado, ezadoJson, ezadoProcess, fixture, folderWith } from './support/command.js'
import { routine, snapshotOf } from './support/definitions.js'
import { startShop } from './support/shop.js'

let shop: Awaited<ReturnType<typeof startShop>>
beforeAll(async () => {
  shop = await startShop()
})
afterAll(() => shop?.server.stop())

const OLD = 'Written by `ezado generate`, and an ezado-snapshot'
const SAVE = ['snapshot', '--out', 'ezado.snapshot.json']

describe('snapshot', () => {
  test('holds no secret and no source, and is the same for another copy of the database', async () => {
    const [cwd, copy] = [folderWith(), await startShop()]
    const other = await ezado(['snapshot', ...copy.db]).finally(() => copy.server.stop())
    expect((await ezado([...SAVE, ...shop.db], { cwd })).stdout).toBe('Wrote 14 routines to ezado.snapshot.json\n')
    const text = readFileSync(join(cwd, 'ezado.snapshot.json'), 'utf8')
    expect(JSON.parse(text)).toMatchObject({ format: 'ezado-snapshot', version: 1 })
    expect(text).toBe(other.stdout)
    for (const secret of [shop.password, new URL(shop.url).username, 'The shop is closed']) {
      expect(text).not.toContain(secret)
    }
  })

  test.each(['snapshot', 'generate'])('%s keeps the old file when the connection names no schema', async (command) => {
    const cwd = folderWith({ out: OLD })
    const { code, stderr } = await ezado([command, '--out', 'out', '--db', `Default=${shop.url}`], { cwd })
    expect([code, stderr]).toEqual([2, expect.stringContaining('--schema SCHEMA=Default')])
    expect(readFileSync(join(cwd, 'out'), 'utf8')).toBe(OLD)
  })

  test.each(['snapshot', 'generate'])('%s never leaves out a schema whose variable is empty', async (command) => {
    const env = { EZADO_DB_TRUSTED: '', EZADO_DB_CACHE: 'redis://127.0.0.1' }
    expect(await ezado([command, ...shop.db], { env })).toEqual({
      code: 2,
      stdout: '',
      stderr: expect.stringMatching(/^error: Cannot use the connection trusted\..*empty\n.*--schema\n$/),
    })
  })
})

describe('--out', () => {
  const generate = (cwd) => ezado(['generate', '--snapshot', 's.json', '--out', 'db.ts'], { cwd })
  const snapshot = { 's.json': snapshotOf([routine('a')]) }

  test("never replaces the user's own file", async () => {
    const cwd = folderWith({ ...snapshot, 'db.ts': 'export const db = 1' })
    expect(await generate(cwd)).toMatchObject({ code: 2, stderr: expect.stringContaining('was not written by') })
    expect(readFileSync(join(cwd, 'db.ts'), 'utf8')).toBe('export const db = 1')
  })

  test('replaces its own file, and keeps a link to it', async (context) => {
    skipOnWindows(context, 'a link to a file')
    const cwd = folderWith({ ...snapshot, 'types/db.ts': iconv.encode(OLD, 'utf-16le', { addBOM: true }) })
    symlinkSync('types/db.ts', join(cwd, 'db.ts'))
    await generate(cwd)
    expect(readFileSync(join(cwd, 'types/db.ts'), 'utf8')).toContain("'dbo.a'")
  })

  test('writes into a pipe, and leaves it a pipe', async (context) => {
    skipOnWindows(context, 'mkfifo')
    const cwd = folderWith(snapshot)
    execFileSync('mkfifo', ['db.ts'], { cwd })
    const [text] = await Promise.all([readFile(join(cwd, 'db.ts'), 'utf8'), generate(cwd)])
    expect([text, statSync(join(cwd, 'db.ts')).isFIFO()]).toEqual([expect.stringContaining("'dbo.a'"), true])
  })
})

// Users have files like this one. It is never written again: a later format gets a fixture of its own.
describe('a version 1 snapshot', () => {
  const path = fixture('version-1.snapshot.json')
  const text = readFileSync(path, 'utf8')

  test('starts a factory that validates and calls, and never reads the catalog', async () => {
    const open = { ...postgres(shop.url), introspect: () => Promise.reject(new Error('The catalog was read')) }
    const db = await ProcedureFactory.connect({ schemas: { open }, snapshot: JSON.parse(text) })
    try {
      expect((await db.call('open.getPerson', [1])).data).toEqual({ personId: 1, firstName: 'Ada', balance: '1.39' })
      expect((await db.call('open.total', { items: [{ unitPrice: '1.39' }] })).data).toBe('1.39')
      expect((await db.call('open.area', { width: 2, height: 3 })).data).toBe('2 by 3')
      expect((await db.call('open.twoSets')).data).toEqual([[{ a: 1 }], [{ b: 'x' }]])
      expect((await db.call('open.postPerson', { firstName: 'Bo', tier: 'gold' })).returnValue).toBe(201)
      await expect(db.call('open.postPerson', {})).rejects.toThrow('firstName is required')
    } finally {
      await db.close()
    }
  })

  test('has no breaking change from the database that it was taken of', async () => {
    const { code, json } = await ezadoJson(['check', path, '--schema', 'open', ...shop.db])
    expect([code, json.changes.filter((change) => change.breaking)]).toEqual([0, []])
  })

  test('is inspected with no connection, as PowerShell saves it', async () => {
    const cwd = folderWith({ 's.json': iconv.encode(text.replaceAll('\n', '\r\n'), 'utf-16le', { addBOM: true }) })
    const { stdout } = await ezado(['inspect', '--snapshot', 's.json'], { cwd })
    expect(stdout).toMatch(/^dbo\.getAccount +GET \/api\/dbo\/account +Single Result +accountId, note\?$/m)
    expect(stdout).toContain('16 routines')
  })

  test('gives an OpenAPI document with no connection', async () => {
    const { json } = await ezadoJson(['openapi', '--public', 'dbo', '--snapshot', path])
    expect(Object.keys(json.paths)).toEqual(['/api/dbo/account', '/api/dbo/invoice'])
  })
})

test.each([
  ['{"format": "ezado-snapshot", "version": 2}', /s\.json: .*needs a newer EzAdo/],
  ['{"openapi": "3.1.0"}', /s\.json: This is not an EzAdo snapshot/],
  ['{\n<<<<<<< HEAD\n}', /s\.json, line 2: it is not valid JSON/],
  [snapshotOf([routine('a', { kind: 'view' })]), /s\.json: .*damaged at schemas\.dbo\[0\]\.kind/],
])('a snapshot that cannot be used exits with 2, and says why (%#)', async (text, message) => {
  const { code, stderr } = await ezado(['check', 's.json', ...shop.db], { cwd: folderWith({ 's.json': text }) })
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)])
})

test('check passes an unchanged database and a compatible change, and exits with 1 on a breaking one', async () => {
  await shop.server.run(`create schema moving;
    create function moving.get_a(id int) returns table (name text) language sql as 'select null';
    create function moving.get_b() returns int language sql as 'select 1'`)
  // The config's rules are in no snapshot, and are no change.
  const cwd = folderWith({ 'ezado.config.json': '{"validators": {"moving.getA": {"id": {"minimum": 1}}}}' })
  const options = { cwd, env: { EZADO_DB_MOVING: shop.server.url } }
  await ezado(SAVE, options)
  expect(await ezado(['check'], options)).toEqual({ code: 0, stdout: 'No changes in 2 routines\n', stderr: '' })

  await shop.server.run(`drop function moving.get_a;
    create function moving.get_a(id bigint, page int default 1) returns table (name text) language sql as 'select null'`)
  expect(await ezadoJson(['check'], options)).toMatchObject({ code: 0, json: { breaking: false, changes: [{}, {}] } })

  await shop.server.run('drop function moving.get_b')
  expect(await ezadoProcess(['check'], options)).toMatchObject({
    code: 1,
    stdout: `Change      Routine      What
----------  -----------  -------------------------------------------
BREAKING    moving.getB  was removed
compatible  moving.getA  parameter id changed from integer to bigint
compatible  moving.getA  optional parameter page was added

1 breaking change, 2 compatible changes
`,
  })
})
