import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { inspect } from 'node:util'
import { loadConnections } from '@ezado/cli'
import { UsageError } from '@ezado/core'
import { jwt } from '@ezado/rest'
import fc from 'fast-check'
import iconv from 'iconv-lite'
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest'
import { parseDbFlag } from '../src/connections/db-flag.js'
import { databaseOf, detectEngine } from '../src/connections/engine.js'
import { readProject } from '../src/connections/project.js'
import { fixture, folderWith } from './support/command.js'

// Nothing in this file connects.

const OPEN = 'Data Source=127.0.0.1;Initial Catalog=shop;User ID=open;Password="sécret;&<"'
const BILLING = 'Server=127.0.0.1;Database=bills;User Id=billing;Password=sécret'
const READER = 'Data Source=127.0.0.1;Initial Catalog=shop;User ID=reader;Password=sécret'
const SHOP = {
  open: { engine: 'mssql', connection: OPEN, options: { catalog: READER, pool: {} } },
  billing: { engine: 'postgres', connection: BILLING, options: { pool: {} } },
}
const url = (user) => `postgres://${user}:hunter2@127.0.0.1/shop`

beforeEach(() => {
  for (const name of Object.keys(process.env)) if (/^EZADO_DB|^DATABASE_URL$/i.test(name)) vi.stubEnv(name, undefined)
})
afterEach(() => vi.unstubAllEnvs())

const byName = ({ plans }) =>
  Object.fromEntries(plans.map((plan) => [plan.name, plan.recipe ?? plan.fault ?? plan.dialect]))
const pathOf = (files) => join(folderWith(files), Object.keys(files)[0])
const project = (files, flags = {}) => readProject({ connections: pathOf(files), ...flags })
const read = async (files, flags) => byName(await project(files, flags))
const section = (content) => `<configuration>\n<connectionStrings>\n${content}\n</connectionStrings></configuration>`
const add = (name, text) => `<add name="${name}" connectionString="${text}"/>`

const SAVED = {
  'as it is': (text) => text,
  'with a byte-order mark': (text) => `\ufeff${text}`,
  'with CRLF': (text) => text.replaceAll('\n', '\r\n'),
  'with CR alone': (text) => text.replaceAll('\n', '\r'),
  'as UTF-16': (text) => iconv.encode(text, 'utf-16le', { addBOM: true }),
  'as big-endian UTF-16': (text) => iconv.encode(text, 'utf-16be', { addBOM: true }),
  'as UTF-16 with no mark': (text) => iconv.encode(text, 'utf-16le'),
  'as UTF-32': (text) => iconv.encode(text, 'utf-32le', { addBOM: true }),
  'as Windows-1252': (text) => iconv.encode(text, 'windows-1252'),
}
const schemas = { open: OPEN, ezado: READER, billing: { connection: BILLING, provider: 'postgres' } }
const FILES = {
  'web.config': readFileSync(fixture('web.config'), 'utf8'),
  'appsettings.json': readFileSync(fixture('appsettings.jsonc'), 'utf8'),
  '.env': readFileSync(fixture('shop.env'), 'utf8'),
  'ezado.config.json': JSON.stringify({ schemas }, null, 2),
  'ezado.config.js': `export default ${JSON.stringify({ schemas }, null, 2)}\n`,
  'ezado.config.cjs': `module.exports = ${JSON.stringify({ schemas }, null, 2)}\n`,
  'ezado.config.ts': `const config: object = ${JSON.stringify({ schemas }, null, 2)}\nexport default config\n`,
}

describe.each(Object.entries(FILES))('%s', (name, text) => {
  test.each(Object.entries(SAVED))('gives the same connections saved %s', async (_how, save) => {
    expect(await read({ [name]: save(text) })).toEqual(SHOP)
  })
})

describe('code pages', () => {
  const text = section(add('open', 'Server=127.0.0.1;Password=пароль'))
  const russian = { open: { connection: 'Server=127.0.0.1;Password=пароль' } }

  test('the XML declaration names one', async () => {
    const declared = `<?xml version="1.0" encoding="windows-1251"?>${text}`
    expect(await read({ 'web.config': iconv.encode(declared, 'windows-1251') })).toMatchObject(russian)
    expect(await read({ 'web.config': declared })).toMatchObject(russian)
  })

  test('a guess is reported with its line, and --encoding settles it', async () => {
    const files = { 'web.config': iconv.encode(text, 'windows-1251') }
    expect((await project(files)).diagnostics).toMatchObject([
      { code: 'encoding-assumed', message: expect.stringContaining('line 3') },
    ])
    const named = await project(files, { encoding: 'windows-1251' })
    expect([byName(named), named.diagnostics]).toMatchObject([russian, []])
  })

  test('a guess that touches only a comment is not reported', async () => {
    const files = { '.env': iconv.encode(`# café\nEZADO_DB_OPEN=${url('open')}`, 'windows-1252') }
    expect((await project(files)).diagnostics).toEqual([])
  })
})

describe('web.config', () => {
  test('follows a configSource that was written on Windows', async () => {
    const found = await read({
      'web.config': '<configuration><connectionStrings configSource="app_data\\DB.config"/></configuration>',
      'App_Data/db.config': `<connectionStrings>${add('open', url('open'))}</connectionStrings>`,
    })
    expect(found).toMatchObject({ open: { connection: url('open') } })
  })

  test("reads the application's <location>, and not a subfolder's", async () => {
    const at = (path, name) =>
      `<location path="${path}"><connectionStrings>${add(name, url(name))}</connectionStrings></location>`
    const found = await read({
      'app.config': `<configuration>${at('.', 'open')}${at('admin', 'other')}</configuration>`,
    })
    expect(Object.keys(found)).toEqual(['open'])
  })

  test('any password comes back as it was meant', async () => {
    const escaped = (text) => text.replace(/[&<"]/g, (character) => `&#${character.codePointAt(0)};`)
    const property = fc.asyncProperty(fc.string({ unit: 'grapheme' }), async (password) => {
      const text = `Initial Catalog=shop;Password=${password};`
      const found = await read({ 'web.config': section(add('open', escaped(text))) }, {})
      expect(found.open.connection).toBe(text)
    })
    await fc.assert(property, { seed: 7, numRuns: 50 })
  })
})

test('appsettings.json takes the flat keys of a secrets.json, in any letter case', async () => {
  const found = await read({ 'secrets.json': JSON.stringify({ 'connectionstrings:Open': url('open') }) })
  expect(found).toMatchObject({ Open: { connection: url('open') } })
})

test.each([
  ['a # that would cut the password', 'EZADO_DB_OPEN=Server=127.0.0.1;Password=a#b'],
  ['a \\n that would become a line break', 'EZADO_DB_OPEN="Server=127.0.0.1\\new;Database=shop"'],
])('.env refuses a connection with %s', async (_what, line) => {
  expect(await read({ '.env': line })).toMatchObject({ open: { fix: 'Put the value in single quotes' } })
})

describe('a file that cannot be used', () => {
  test.each([
    ['web.config', section(add('open', 'Password=hunter2&x')), /line 3, column \d+: not well-formed XML.*&amp;/],
    ['web.config', section(`${add('a', 'Password=hunter2')}\n${add('A', 'x')}`), /line 4: A is added twice/],
    ['web.config', section('<add connectionString="Password=hunter2"/>'), /line 3: <add> has no name/],
    ['web.config', '<connectionStrings configProtectionProvider="Rsa"/>', /is encrypted/],
    ['web.config', '<connectionStrings configSource="db.config"/>', /Cannot read .*db\.config: there is no such file/],
    ['web.config', '<configuration/>', /has no connections/],
    ['appsettings.json', '{"ConnectionStrings": {\n"a": "Server=.\\SQL;Password=hunter2"}}', /line 2.*backslash twice/],
    ['appsettings.json', '{"ConnectionStrings": {"a": "hunter2",\n"a": "x"}}', /line 2: it repeats the key a/],
    ['appsettings.json', iconv.encode('{"a": "表hunter2"}', 'shift_jis'), /not UTF-8: name its code page/],
    [
      'appsettings.json',
      iconv.encode('{"a": "hunter2功"}', 'big5'),
      /^\S+ cannot be read, most likely because of its encoding/,
    ],
    [
      'ezado.config.js',
      iconv.encode("export default { a: 'hunter2表' }", 'shift_jis'),
      /most likely because of its encoding/,
    ],
    ['ezado.config.json', '{"connections": {"schemas": ["a"]}}', /connections\.file must be text/],
    ['appsettings.json', ' \n', /is empty/],
    ['.env', 'DB=postgres://a:hunter2@127.0.0.1/shop', /Write each as EZADO_DB_<SCHEMA>/],
    ['ezado.config.json', '{"timeout_ms": 1}', /has no option timeout_ms; did you mean timeoutMs\?/],
    ['ezado.config.json', '{"schemas": {"a": {"pool": {"max": "4"}}}}', /schemas\.a\.pool\.max must be a number/],
    ['ezado.config.ts', "export default {\n  schemas: { a: 'hunter2' ] }", /line 2: syntax error/],
    ['ezado.config.js', 'export default 4', /must hold an object/],
  ])('%s: says where and why, without the secret (%#)', async (name, text, message) => {
    const error = await project({ [name]: text }).catch((thrown) => thrown)
    expect(error).toBeInstanceOf(UsageError)
    expect(error.message).toMatch(message)
    expect(inspect(error)).not.toContain('hunter2')
  })

  test('a damaged file gives connections or a UsageError, and no other error', async () => {
    const damage = fc.tuple(
      fc.constantFrom('web.config', 'appsettings.json', '.env'),
      fc.nat(),
      fc.uint8Array({ maxLength: 4 }),
    )
    const property = fc.asyncProperty(damage, async ([name, place, bytes]) => {
      const clean = Buffer.from(FILES[name])
      const at = place % clean.length
      const damaged = Buffer.concat([clean.subarray(0, at), bytes, clean.subarray(at + 2)])
      const outcome = await project({ [name]: damaged }).catch((error) => error)
      expect(outcome instanceof UsageError || outcome.plans.length > 0).toBe(true)
    })
    await fc.assert(property, { seed: 7, numRuns: 200 })
  })
})

test.each([
  ['postgresql://a@127.0.0.1/shop', undefined, 'postgres'],
  ['mssql://a@127.0.0.1/shop', undefined, 'mssql'],
  ['oracle://a@127.0.0.1/shop', undefined, 'oracle'],
  ['Host=127.0.0.1;Username=a;Database=shop', undefined, 'postgres'],
  ['Server=tcp:127.0.0.1,1433;Database=shop', undefined, 'mssql'],
  ['Data Source=.\\SQLEXPRESS;User Id=a', undefined, 'mssql'],
  ['Server=127.0.0.1;Password="x;Host=y"', undefined, 'mssql'],
  ['User Id=a;Password=b;Data Source=127.0.0.1:1521/shop', undefined, 'oracle'],
  ['a/b@127.0.0.1/shop', undefined, 'oracle'],
  ['Data Source=shop;User Id=a', 'Oracle.ManagedDataAccess.Client', 'oracle'],
  ['Data Source=shop;User Id=a', 'Microsoft.Data.SqlClient', 'mssql'],
  ['Data Source=shop;User Id=a', undefined, 'unknown-engine'],
  ['Data Source=sql01;Integrated Security=SSPI', undefined, 'mssql'],
  ['Data Source=(localdb)\\MSSQLLocalDB', undefined, 'mssql'],
  ['Data Source=np:sql01;User Id=a', undefined, 'mssql'],
  ['jdbc:sqlserver://127.0.0.1;databaseName=shop', undefined, 'mssql'],
  ['sqlserver://127.0.0.1;database=shop', undefined, 'mssql'],
  ['Driver={ODBC Driver 18 for SQL Server};Server=a;PWD={b;Driver=c}', undefined, 'mssql'],
  ['Provider=MSOLEDBSQL;Data Source=a', 'System.Data.OleDb', 'mssql'],
  ['Provider=OraOLEDB.Oracle;Data Source=a', 'System.Data.OleDb', 'oracle'],
  ['Provider=Microsoft.ACE.OLEDB.12.0;Data Source=a.accdb', 'System.Data.OleDb', 'unrelated-connection'],
  ['Driver={MySQL ODBC 8.0 Driver};Server=a', undefined, 'unrelated-connection'],
  ['DSN=shop', 'System.Data.Odbc', 'unrelated-connection'],
  ['Data Source=app.db', undefined, 'unrelated-connection'],
  ['redis://127.0.0.1', undefined, 'unrelated-connection'],
  ['metadata=res://*/Model.csdl;provider=System.Data.SqlClient', undefined, 'unrelated-connection'],
  ['Server=127.0.0.1;Database=shop', 'MySql.Data.MySqlClient', 'unrelated-connection'],
])('the engine of %s (%s) is %s', (text, provider, expected) => {
  const engine = detectEngine(text, provider)
  expect(engine.code ?? engine).toBe(expected)
})

test.each([
  'jdbc:sqlserver://a:1444;databaseName=Shop;user=u',
  'sqlserver://a;database={Shop}',
  'Driver={SQL Server};Database={Shop};PWD={a;Database=b}',
])('the database of %s is found', (text) => {
  expect(databaseOf(text)).toBe('shop')
})

describe('several sources', () => {
  test('--db beats --connections, which beats variables, which beat the config and then its file', async () => {
    const names = ['a', 'b', 'c', 'd', 'e']
    const env = (from, user) =>
      names
        .slice(from)
        .map((name) => `EZADO_DB_${name}=${url(user)}`)
        .join('\n')
    const own = Object.fromEntries(names.slice(1).map((name) => [name, url('config')]))
    const config = pathOf({
      'ezado.config.json': JSON.stringify({ connections: 'linked.env', schemas: own }),
      'linked.env': env(0, 'linked'),
    })
    for (const name of names.slice(2)) vi.stubEnv(`EZADO_DB_${name.toUpperCase()}`, url('variable'))
    const found = await read({ '.env': env(3, 'file') }, { config, db: [`e=${url('flag')}`] })
    const users = names.map((name) => new URL(found[name].connection).username)
    expect(users).toEqual(['linked', 'config', 'variable', 'file', 'flag'])
  })

  test('the config sets options for a connection that comes from elsewhere', async () => {
    const settings = { pool: { max: 4, maxWaiting: 9 }, schemas: { open: { parameterPrefix: 'p_', pool: { max: 2 } } } }
    const found = await read({ 'ezado.config.json': JSON.stringify(settings) }, { db: [`open=${url('open')}`] })
    expect(found.open.options).toEqual({ parameterPrefix: 'p_', pool: { max: 2, maxWaiting: 9 } })
  })

  test("one engine's option is refused for another", async () => {
    const schemas = { a: { connection: OPEN, describeResults: false }, b: { connection: OPEN, package: 'shop' } }
    expect(await read({ 'ezado.config.json': JSON.stringify({ schemas }) })).toMatchObject({
      a: { options: { describeResults: false } },
      b: { message: 'The package option is for oracle only' },
    })
  })

  test('the catalog login is not used for another database', async () => {
    const db = [`ezado=${url('reader')}`, `a=${url('a')}`, 'b=postgres://b@127.0.0.1/other']
    const { a, b } = byName(await readProject({ db }))
    expect([a.options.catalog, b.options.catalog]).toEqual([url('reader'), undefined])
  })

  test('--schema gives a connection of another name its schema', async () => {
    const files = { 'web.config': section(add('DefaultConnection', url('app')) + add('Logs', url('logs'))) }
    const found = await read(files, { schema: ['dbo=DefaultConnection'] })
    expect(found).toEqual({ dbo: { engine: 'postgres', connection: url('app'), options: { pool: {} } } })
  })
})

describe('a connection with no name', () => {
  const users = async (flags) =>
    Object.fromEntries(
      (await readProject(flags)).plans.map(({ name, recipe }) => [name, new URL(recipe.connection).username]),
    )

  test.each([
    ['postgres://a:b=c@127.0.0.1/shop?sslmode=disable', ''],
    ['Server=127.0.0.1;Database=shop', ''],
    ['Server=sql01;Integrated Security=true', ''],
    ['Provider=MSOLEDBSQL;Data Source=sql01', ''],
    ['Driver={SQL Server};Server=sql01', ''],
    ['jdbc:sqlserver://sql01;databaseName=shop;user=a', ''],
    ['User Id=me@cloud;Password=a/b@c;Server=127.0.0.1', ''],
    ['Data Source=(DESCRIPTION=(ADDRESS=(HOST=127.0.0.1)));User Id=a', ''],
    ['host=127.0.0.1 dbname=shop', ''],
    ['a/b=c@127.0.0.1/shop', ''],
    ['server=postgres://a@127.0.0.1/shop', 'server'],
    ['user=Data Source=127.0.0.1;User Id=a', 'user'],
    ['open=host=127.0.0.1 dbname=shop', 'open'],
    ['hr=a/b@127.0.0.1/shop', 'hr'],
  ])('--db %s is for the schema "%s"', (flag, name) => {
    expect(parseDbFlag(flag)).toMatchObject({ name, text: name ? flag.slice(name.length + 1) : flag })
  })

  test('DATABASE_URL counts only where no schema has a connection of its own', async () => {
    vi.stubEnv('DATABASE_URL', url('spare'))
    const config = pathOf({ 'ezado.config.json': '{"schemas": {"a": {"parameterPrefix": "p_"}}}' })
    expect(await users({ config })).toEqual({ a: 'spare' })
    vi.stubEnv('EZADO_DB_B', url('b'))
    expect([await users({ config }), (await readProject({})).unnamed]).toEqual([{ b: 'b' }, undefined])
  })

  test('a bare --db leaves no schema on another database, unless another --db names it', async () => {
    vi.stubEnv('EZADO_DB_C', url('variable'))
    const config = pathOf({ 'ezado.config.json': JSON.stringify({ schemas: { a: url('live'), b: url('live') } }) })
    expect(await users({ config, db: [url('trial'), `b=${url('own')}`] })).toEqual({ a: 'trial', b: 'own' })
  })

  test("a bare --db does not read another database's catalog", async () => {
    vi.stubEnv('EZADO_DB', url('live'))
    const config = pathOf({ 'ezado.config.json': JSON.stringify({ schemas: { a: { catalog: url('live') }, b: {} } }) })
    const catalogs = async (...db) =>
      (await readProject({ config, db })).plans.map(({ recipe }) => recipe.options.catalog)
    expect(await catalogs(url('trial'))).toEqual([undefined, undefined])
    expect(await catalogs(url('trial'), `ezado=${url('reader')}`)).toEqual([url('reader'), url('reader')])
  })

  test("says what to do when the config's variable is not set", async () => {
    const found = await read({ 'ezado.config.js': 'export default { schemas: { a: process.env.DATABASE_URL } }' })
    expect(found.a).toMatchObject({ code: 'empty-connection', fix: expect.stringContaining('Set the variable') })
  })

  test('loadConnections needs to be told its schema', async () => {
    const file = pathOf({ '.env': `DATABASE_URL=${url('app')}` })
    await expect(loadConnections(file)).rejects.toThrow("as in { schemas: ['public'] }")
    expect(Object.keys((await loadConnections(file, { schemas: ['app'] })).config.schemas)).toEqual(['app'])
  })
})

test("the config's catalogTimeoutMs and pool.maxLifetimeMs reach the factory and the dialect", async () => {
  const settings = { catalogTimeoutMs: 5, pool: { maxLifetimeMs: 7 }, schemas: { a: url('a') } }
  const files = { 'ezado.config.json': JSON.stringify(settings) }
  expect((await read(files)).a.options.pool).toEqual({ maxLifetimeMs: 7 })
  expect((await loadConnections(pathOf(files))).config.catalogTimeoutMs).toBe(5)
})

describe('loadConnections', () => {
  const lines = [
    `EZADO_DB_A=${url('app')}`,
    `EZADO_DB_B=${url('app')}`,
    `EZADO_DB_C=${url('c')}`,
    'EZADO_DB_CACHE=redis://127.0.0.1',
  ]
  const file = () => pathOf({ '.env': lines.join('\n') })

  test('makes one dialect for each login, reports the rest, and shows no secret', async () => {
    const loaded = await loadConnections(file())
    const { a, b, c, ...others } = loaded.config.schemas
    expect([a.name, a === b, a === c, others]).toEqual(['postgres', true, false, {}])
    expect(loaded.diagnostics).toEqual([{ schema: 'cache', code: 'unrelated-connection', message: 'It is for redis' }])
    expect(inspect(loaded, { depth: 9, showHidden: true })).not.toContain('hunter2')
  })

  test('takes only the schemas asked for, and throws if one cannot be had', async () => {
    expect(Object.keys((await loadConnections(file(), { schemas: ['c'] })).config.schemas)).toEqual(['c'])
    expect(Object.keys((await loadConnections(file(), { schemas: { dbo: 'a' } })).config.schemas)).toEqual(['dbo'])
    await expect(loadConnections(file(), { schemas: ['a', 'cache'] })).rejects.toThrow(
      'Cannot use the connection cache',
    )
    await expect(loadConnections(file(), { schemas: ['d'] })).rejects.toThrow('No connection is named d')
  })

  test('has each engine read its own kind of string', async () => {
    const text = `${FILES['.env']}EZADO_DB_LEDGER=User Id=a;Password=b;Data Source=127.0.0.1:1521/shop\n`
    const { config, diagnostics } = await loadConnections(pathOf({ '.env': text }))
    const engines = Object.entries(config.schemas).map(([schema, dialect]) => `${schema} ${dialect.name}`)
    expect([engines, diagnostics]).toEqual([['billing postgres', 'ledger oracle', 'open mssql'], []])
  })
})

// biome-ignore-start lint/suspicious/noTemplateCurlyInString: this is the syntax of a .env file
describe('a variable inside a value of a .env file', () => {
  const open = async (...lines) => (await read({ '.env': lines.join('\n') })).open

  test.each([
    ['postgres://app:${SHOP_PASSWORD}@${SHOP_HOST}/shop', 'postgres://app:hunter2@127.0.0.1:5432/shop'],
    ['"postgres://${SHOP_USER}@${SHOP_ABSENT:-127.0.0.1}/shop"', 'postgres://process@127.0.0.1/shop'],
    ['postgres://app:pa$$w$SHOP_USER@127.0.0.1/shop', 'postgres://app:pa$$w$SHOP_USER@127.0.0.1/shop'],
    ["'postgres://app:${SHOP_USER}@127.0.0.1/shop'", 'postgres://app:${SHOP_USER}@127.0.0.1/shop'],
  ])('%s is %s', async (written, connection) => {
    vi.stubEnv('SHOP_USER', 'process')
    const others = ['SHOP_PASSWORD=hunter2', 'SHOP_HOST=127.0.0.1:${SHOP_PORT}', 'SHOP_PORT=5432', 'SHOP_USER=file']
    expect(await open(`EZADO_DB_OPEN=${written}`, ...others)).toMatchObject({ connection })
  })

  test.each([
    ['is not set', '', 'neither the environment nor the file sets'],
    ['refers to itself', 'hunter2=${hunter2}', 'neither the environment nor the file sets'],
    ['was cut at a #', 'hunter2=a#b', 'starts a comment'],
  ])('is refused if it %s', async (_, line, message) => {
    const fault = await open('EZADO_DB_OPEN=postgres://app:${hunter2}@127.0.0.1/shop', line)
    expect(fault.message).toContain(message)
    expect(inspect(fault)).not.toContain('hunter2')
  })
})
// biome-ignore-end lint/suspicious/noTemplateCurlyInString: this is the syntax of a .env file

test('a config may be a class instance, and inherit its settings', async () => {
  const text = `
    const open = Object.create({ connection: '${url('open')}', pool: Object.create({ max: 3 }) })
    class Config {
      get missingArguments() { return this.mode() }
      get schemas() { return Object.create({ open }) }
      mode() { return 'refuse' }
    }
    export default new Config()`
  const loaded = await project({ 'ezado.config.js': text })
  expect({ ...loaded.config }.missingArguments).toBe('refuse')
  expect(byName(loaded).open).toMatchObject({ connection: url('open'), options: { pool: { max: 3 } } })
})

test("after a config has loaded without its secrets, the program's own jwt() still refuses a missing one", async () => {
  await project({ 'ezado.config.mjs': `export default { schemas: { open: '${url('open')}' } }` })
  expect(() => jwt({ secret: undefined })).toThrow(/secret/)
})
