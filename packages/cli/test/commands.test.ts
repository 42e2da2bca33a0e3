import { once } from 'node:events'
import { cpSync, mkdirSync, readdirSync, readFileSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:net'
import { dirname, join } from 'node:path'
import { skipOnWindows } from '@ezado/test-infra/skips'
import iconv from 'iconv-lite'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { BIN, ezado, ezadoJson, ezadoProcess, folderWith, start } from './support/command.js'
import { inCheckout } from './support/project.js'
import { startShop } from './support/shop.js'

let shop: Awaited<ReturnType<typeof startShop>>
beforeAll(async () => {
  shop = await startShop()
})
afterAll(() => shop?.server.stop())

const call = (args, options = {}) => ezado(['call', ...args, ...shop.db], options)
const callProcess = (args, options = {}) => ezadoProcess(['call', ...args, ...shop.db], options)
const callJson = (args, options = {}) => ezadoJson(['call', ...args, ...shop.db], options)

describe('usage', () => {
  test('--help names every command, and a command has examples', async () => {
    const { code, stdout } = await ezadoProcess(['--help'])
    expect(code).toBe(0)
    expect(stdout).toMatch(/init.*inspect.*call.*serve.*generate.*snapshot.*check.*openapi/s)
    expect((await ezado(['call', '--help'])).stdout).toContain('ezado call open.getPerson personId=1')
  })

  test.each([
    [[], 'Usage: ezado'],
    [['inspcet'], 'Did you mean inspect?'],
    [['serve', '--port', 'http'], 'a whole number from 0 to 65535'],
    [['--db', 'a=postgres://a:hunter2@127.0.0.1/shop', 'inspect'], 'Options go after the command'],
    [['call', 'a', '--args', 'order.json'], 'or @ and then the name of a file'],
    [['call', 'a', '--args', '{pin: hunter2}'], 'The shell may have removed them'],
    [['inspect'], 'There is no connection for any schema'],
    [['inspect', '--db', 'hunter2'], '--db takes a URL or a connection string'],
    [['inspect', '--db', ''], '--db is empty'],
    [['inspect', '--db', 'redis://a:hunter2@127.0.0.1'], 'from --db or DATABASE_URL. It is for redis'],
    [['inspect', '--db', 'redis://a:hunter2@a', '--db', 'redis://b'], 'Only one --db can be without a schema'],
    [['inspect', 'postgres://a:hunter2@127.0.0.1/shop'], 'Argument 2 looks like a connection string'],
  ])('ezado %j exits with 2 and repeats no secret', async (args, message) => {
    const { code, stdout, stderr } = await ezado(args)
    expect([code, stdout]).toEqual([2, ''])
    expect(stderr).toContain(message)
    expect(stderr).not.toContain('hunter2')
  })

  test('a missing package gives the command that installs it, and the types compile without it', async () => {
    const [source, cwd] = [dirname(dirname(BIN)), folderWith()]
    for (const name of ['bin', 'dist', 'package.json']) cpSync(join(source, name), join(cwd, name), { recursive: true })
    const { dependencies } = JSON.parse(readFileSync(join(source, 'package.json'), 'utf8'))
    for (const name of [...Object.keys(dependencies), '@ezado/core']) {
      mkdirSync(dirname(join(cwd, 'node_modules', name), 'junction'), { recursive: true })
      symlinkSync(realpathSync(join(source, 'node_modules', name)), join(cwd, 'node_modules', name))
    }
    const { code, stderr } = await ezadoProcess(['inspect', ...shop.db], { cwd, bin: join(cwd, 'bin/ezado.js') })
    expect(code).toBe(2)
    expect(stderr).toContain('npm install @ezado/postgres')
    writeFileSync(join(cwd, 'config.ts'), "export default {} satisfies import('./dist/index.js').EzAdoConfig")
    symlinkSync(inCheckout('node_modules/@types'), join(cwd, 'node_modules/@types'), 'junction')
    const options = ['--noEmit', '--strict', '--module', 'nodenext', '--types', 'node', 'config.ts']
    expect((await ezadoProcess(options, { cwd, bin: inCheckout('node_modules/typescript/bin/tsc') })).stdout).toBe('')
    const tools = await ezadoProcess(['mcp', '--tool', 'open.echo', ...shop.db], {
      cwd,
      bin: join(cwd, 'bin/ezado.js'),
    })
    expect(tools).toEqual({ code: 2, stdout: '', stderr: expect.stringContaining('npm install @ezado/mcp') })
    const served = await ezadoProcess(['serve', '--public', 'open', ...shop.db], {
      cwd,
      bin: join(cwd, 'bin/ezado.js'),
    })
    expect([served.code, served.stderr]).toEqual([
      2,
      expect.stringContaining('needs @ezado/rest, which is not installed'),
    ])
  })
})

describe('inspect', () => {
  test('lists routines with their routes, annotations and arguments, and then diagnostics', async () => {
    const { code, stdout, stderr } = await ezado(['inspect', ...shop.db, '--db', `nowhere=${shop.url}`])
    expect([code, stderr]).toEqual([0, expect.stringMatching(/Nothing is exposed yet.*--public open/)])
    expect(stdout).toMatch(/^open\.getPerson +GET \/api\/open\/person +Single Result +personId$/m)
    expect(stdout).toMatch(/^open\.postPerson +POST \/api\/open\/person +Non Query +firstName, tier\?$/m)
    expect(stdout).toMatch(/^open\.any_type: .*\(unsupported-type\)$/m)
    expect(stdout).toMatch(/^nowhere: .*schema/m)
    expect(stdout).not.toContain(shop.password)
  })

  test('shows one routine in full', async () => {
    const { stdout } = await ezado(['inspect', 'GET_PERSON', ...shop.db])
    expect(stdout).toBe(`open.getPerson
  Routine       read-only function open.get_person
  Route         GET /api/open/person
  Annotations   Single Result
  Returns       rows

Reads one person.

Parameter  Type     Direction  Notes
---------  -------  ---------  --------
personId   integer  in         required

Column     Type     Notes
---------  -------  -----
personId   integer
firstName  text
balance    numeric
`)
  })

  test('--json gives every overload', async () => {
    const { json } = await ezadoJson(['inspect', 'open.area', ...shop.db])
    expect(json.routines.map(({ parameters }) => parameters.map(({ key }) => key))).toEqual([
      ['radius'],
      ['width', 'height'],
    ])
  })

  test('says why a routine was skipped', async () => {
    const { code, stderr } = await ezado(['inspect', 'open.anyType', ...shop.db])
    expect([code, stderr]).toEqual([2, expect.stringMatching(/was skipped.*anyelement/)])
  })
})

describe('call', () => {
  test('--csv prints the rows, and refuses a routine that gives no list', async () => {
    const { code, stdout } = await callProcess(['open.eachOf', '--csv', 'ids=-9007199254740993', 'ids=2'])
    expect([code, stdout]).toEqual([0, '\ufeffvalue\r\n-9007199254740993\r\n2\r\n'])
    const refused = await call(['open.getOrder', 'orderId=1', '--csv'])
    expect(refused).toMatchObject({ stdout: '', stderr: expect.stringContaining('--csv needs one list of rows') })
  })

  test('prints rows in columns that line up, whatever the script', async () => {
    expect(await callProcess(['open.getPerson', 'personId=2'])).toEqual({
      code: 0,
      stdout: 'personId  firstName  balance\n--------  ---------  -------\n2         李         NULL\n(1 row)\n',
      stderr: '',
    })
  })

  test('prints messages, outputs and the return value', async () => {
    const { stdout } = await call(['POST_PERSON', '--args', '{"FIRST_NAME": "Ada"}', 'tier=gold'])
    expect(stdout).toBe('Message: Welcome, Ada\n\nOutput    Value\n--------  -----\npersonId  3\n\nReturn value: 201\n')
  })

  test('name=value wins over --args', async () => {
    expect((await call(['open.echo', 'VALUE=b', '--args', "{'value': 'a'}"])).stdout).toBe('b\n')
  })

  test('prints every result set', async () => {
    expect((await call(['open.twoSets'])).stdout).toBe('a\n-\n1\n(1 row)\n\nb\n-\nx\n(1 row)\n')
  })

  test('--json gives the whole result, with every digit', async () => {
    const { json } = await callJson(['open.eachOf', 'ids=9223372036854775807', 'ids=2'])
    expect(json).toMatchObject({ data: ['9223372036854775807', '2'], output: {}, returnValue: null, messages: [] })
  })

  test('reads arguments from a file as PowerShell saves it, and from standard input', async () => {
    const text =
      '{"items": [ // ink\r\n{"name": "è,] // a", "unitPrice": 9999999999999999.98}, {"unit_price": 0.01},]}\r\n'
    const cwd = folderWith({ 'order.json': iconv.encode(text, 'utf-16le', { addBOM: true }) })
    expect((await call(['open.total', '--args', '@order.json'], { cwd })).stdout).toBe('9999999999999999.99\n')
    expect((await callProcess(['open.total', '--args', '@-'], { input: text })).stdout).toBe('9999999999999999.99\n')
  })

  test.each([
    ['{\n"value": hunter2}', 'Standard input, line 2: it is not valid JSON: expected a value'],
    ['['.repeat(100_000), 'Standard input: it is nested more than 1000 levels deep'],
  ])('says where a file of arguments is wrong (%#)', async (input, message) => {
    expect(await callProcess(['open.echo', '--args', '@-'], { input })).toMatchObject({
      code: 2,
      stderr: `error: ${message}\n`,
    })
  })

  test('never guesses the code page of arguments', async () => {
    const cwd = folderWith({ 'a.json': iconv.encode('{\n"value": "Жук"}', 'windows-1251') })
    const refused = await call(['open.echo', '--args', '@a.json'], { cwd })
    expect([refused.code, refused.stderr]).toEqual([2, expect.stringContaining('a.json, line 2: this is not UTF-8')])
    expect((await call(['open.echo', '--args', '@a.json', '--encoding', 'windows-1251'], { cwd })).stdout).toBe('Жук\n')
  })

  test("the database's text cannot steer the terminal", async () => {
    expect((await call(['open.echo', 'value=a=\u001b[2J\nb'])).stdout).toBe('a=\\u001b[2J\\nb\n')
  })

  test('bad arguments exit with 2, and nothing runs', async () => {
    const { code, json } = await callJson(['open.postEntry', 'id=1', 'nite=x'])
    expect([code, json.error]).toMatchObject([2, { name: 'ValidationError', issues: [{ path: 'nite' }] }])
    expect(await shop.server.run('select * from entry')).toEqual([])
  })

  test('an unknown routine exits with 2 and suggests the nearest', async () => {
    const { code, stderr } = await call(['open.getPersn'])
    expect([code, stderr]).toEqual([2, expect.stringMatching(/did you mean .*get_?person/i)])
  })

  test("the database's error exits with 1", async () => {
    expect(await callProcess(['open.refuse'])).toEqual({
      code: 1,
      stdout: '',
      stderr: 'error: open.refuse: The shop is closed (raised, P0001)\n',
    })
  })

  test('--timeout and Ctrl-C each stop the call on the server', async (context) => {
    skipOnWindows(context, 'SIGINT')
    const open = await shop.closeGate()
    const timed = await callJson(['open.postGated', 'id=1', '--timeout', '0.2'])
    expect([timed.code, timed.json.error]).toMatchObject([1, { name: 'TimeoutError', mayHaveTakenEffect: true }])
    await shop.untilWaiting(0)

    const { child, ended } = start(['call', 'open.postGated', 'id=2', ...shop.db])
    await shop.untilWaiting(1)
    child.kill('SIGINT')
    expect(await ended).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/interrupted\nThe call may have taken effect/),
    })
    await shop.untilWaiting(0)
    await open()
    expect(await shop.server.run('select * from entry')).toEqual([])
  })
})

describe('connections', () => {
  test('a web.config with an Npgsql string is enough to make a call', async () => {
    const { port, username, password, pathname } = new URL(shop.url)
    const text = `Host=${new URL(shop.url).hostname};Port=${port};Database=${pathname.slice(1)};Username=${username};Password=${password}`
    const cwd = folderWith({
      'Web.config': `<configuration><connectionStrings>
        <add name="Default" providerName="Npgsql" connectionString="${text}"/>
      </connectionStrings></configuration>`,
    })
    const args = ['call', 'open.echo', 'value=hi', '--connections', 'Web.config', '--schema', 'open=Default']
    expect(await ezado(args, { cwd })).toEqual({ code: 0, stdout: 'hi\n', stderr: '' })
  })

  test('ezado.config.ts is found, and its settings apply to a connection from a variable', async () => {
    const cwd = folderWith({
      'ezado.config.ts': "export default { values: { decimal: 'number' as const }, columns: 'preserve' }",
    })
    const env = { EZADO_DB_OPEN: shop.url }
    const { stdout } = await ezadoProcess(['call', 'getPerson', 'personId=1', '--json'], { cwd, env })
    expect(JSON.parse(stdout).data).toEqual({ person_id: 1, first_name: 'Ada', balance: 1.39 })
  })

  test('a wrong password exits with 1, names the connection, and is not repeated', async () => {
    const { code, stderr } = await ezadoProcess([
      'inspect',
      '--db',
      `open=${shop.url.replace(shop.password, 'hunter2')}`,
    ])
    expect([code, stderr]).toEqual([1, expect.stringMatching(/^error: .*\bopen\b.*password/)])
    expect(stderr).not.toContain('hunter2')
  })

  test('a login that fails still says that the code page was a guess', async () => {
    const line = `EZADO_DB_OPEN=${shop.url.replace(shop.password, 'пароль')}`
    const cwd = folderWith({ '.env': iconv.encode(line, 'windows-1251') })
    const { code, stderr } = await ezado(['inspect', '--connections', '.env'], { cwd })
    expect([code, stderr]).toEqual([1, expect.stringMatching(/read as Windows-1252.*--encoding.*password/s)])
  })

  test('a connection that is down stops only the commands that need it', async () => {
    const dead = createServer((socket) => socket.destroy()).listen(0, '127.0.0.1')
    await once(dead, 'listening')
    const other = ['--db', `logs=postgres://a:hunter2@127.0.0.1:${dead.address().port}/logs`]
    const [one, all] = [await call(['open.echo', 'value=hi', ...other]), await ezado(['inspect', ...shop.db, ...other])]
    dead.close()
    expect(one).toMatchObject({ code: 0, stdout: 'hi\n' })
    expect([all.code, all.stderr]).toEqual([1, expect.stringMatching(/\blogs\b.*--schema/s)])
  })
})

describe('openapi', () => {
  test('describes the exposed schema alone', async () => {
    const cwd = folderWith()
    const args = ['openapi', '--public', 'open', '--out', 'api/openapi.json', '--db', `trusted=${shop.server.url}`]
    expect((await ezado([...args, ...shop.db], { cwd })).stdout).toBe('Wrote 6 endpoints to api/openapi.json\n')
    const document = JSON.parse(readFileSync(join(cwd, 'api/openapi.json'), 'utf8'))
    expect(document.openapi).toMatch(/^3\.1/)
    expect(Object.keys(document.paths).sort()).toEqual(
      ['entry', 'gated', 'order', 'people', 'person'].map((name) => `/api/open/${name}`),
    )
  })

  test('a failed command leaves the old file as it was', async () => {
    const old = '{"openapi": "3.1.0"}'
    const cwd = folderWith({ 'openapi.json': old })
    const { code, stderr } = await ezado(['openapi', '--out', 'openapi.json', ...shop.db], { cwd })
    expect([code, stderr]).toEqual([2, expect.stringContaining('No schema is exposed. Add --public open')])
    expect([readdirSync(cwd), readFileSync(join(cwd, 'openapi.json'), 'utf8')]).toEqual([['openapi.json'], old])
  })
})
