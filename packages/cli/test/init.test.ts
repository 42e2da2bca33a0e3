import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { startPostgres } from '@ezado/test-infra/postgres'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { configText } from '../src/init/config-text.js'
import { suggestRoutes } from '../src/init/suggested-routes.js'
import { ezado, ezadoJson, fixture, folderWith, serve } from './support/command.js'
import { compile } from './support/compiler.js'
import { int, parameter, routine } from './support/definitions.js'
import { projectWith } from './support/project.js'

let server: Awaited<ReturnType<typeof startPostgres>>
/** A login whose default schema is `club`. */
let url: string
beforeAll(async () => {
  server = await startPostgres()
  await server.run(readFileSync(fixture('club.sql'), 'utf8'))
  const login = await server.createLogin('club')
  await server.run(
    `grant usage on schema club, other to ${login.name}; alter role ${login.name} set search_path = club`,
  )
  url = login.url
})
afterAll(() => server?.stop())

const textOf = (cwd, name) => readFileSync(join(cwd, name), 'utf8')
const routesOf = ({ routines }) =>
  routines.flatMap(({ routes }) => routes.map(({ method, path }) => `${method} ${path}`))
const SECRET = { JWT_SECRET: 's'.repeat(32) }

describe('init', () => {
  test('writes a config that holds no password and exposes nothing, and whose routes work once uncommented', async () => {
    const cwd = projectWith()
    const { code, stdout } = await ezado(['init', '--db', url], { cwd })
    expect(code).toBe(0)
    expect(stdout).toMatch(/types of 6 routines to db\.ts.*Set DATABASE_URL.*npx ezado inspect.*npx ezado serve/s)
    const [config, types] = [textOf(cwd, 'ezado.config.ts'), textOf(cwd, 'db.ts')]
    expect(config + types + stdout).not.toContain(new URL(url).password)
    expect(config).toContain("  missingArguments: 'strict',\n")

    const options = { cwd, env: { DATABASE_URL: url } }
    expect(routesOf((await ezadoJson(['inspect'], options)).json)).toEqual([])
    expect((await ezado(['serve', '--port', '0'], options)).stderr).toContain('No schema is exposed')

    const opened = config.replace(/^\/\/ import/m, 'import').replace(/^ {6}\/\/ /gm, '      ')
    writeFileSync(join(cwd, 'ezado.config.ts'), opened)
    expect(await compile({ 'before.ts': config, 'after.ts': opened, 'db.ts': types })).toBe('')
    expect((await ezado(['generate'], options)).stdout).toBe(types)
    expect(routesOf((await ezadoJson(['inspect'], options)).json).sort()).toEqual([
      'GET /api/member/{memberId}',
      'GET /api/members',
      'POST /api/get-or-create-cart',
      'POST /api/member-add',
    ])
    const api = await serve([], { cwd, env: { ...options.env, ...SECRET } })
    expect((await fetch(`${api.url}/api/member/1`)).status).toBe(401)
    await api.stop()
  }, 180_000)

  test("takes a file's connection under another name, and the other commands then need no flag", async () => {
    const settings = { ConnectionStrings: { Default: url, Cache: 'redis://127.0.0.1' } }
    const cwd = folderWith({ 'appsettings.json': JSON.stringify(settings) })
    const args = ['init', '--connections', 'appsettings.json', '--schema', 'other=Default', '--out', 'src/types.ts']
    expect((await ezadoJson(args, { cwd })).json).toMatchObject({ routines: 2, variables: [] })
    expect(textOf(cwd, 'src/types.ts')).toContain("'other.answer'")
    expect(await ezado(['call', 'answer'], { cwd })).toEqual({ code: 0, stdout: '42\n', stderr: '' })
  })

  test("reads a .env file's DATABASE_URL", async () => {
    const cwd = folderWith({ '.env': `DATABASE_URL="${url}"\n` })
    await ezado(['init', '--connections', '.env'], { cwd })
    expect(await ezado(['call', 'uspGetMember', 'memberId=1'], { cwd })).toEqual({
      code: 0,
      stdout: 'Member 1\n',
      stderr: '',
    })
  })

  test.each(['db.ts', 'ezado.config.ts', 'ezado.config.json'])('writes nothing beside an existing %s', async (name) => {
    const cwd = folderWith({ [name]: 'mine' })
    const { code, stderr } = await ezado(['init', '--db', url], { cwd })
    expect([code, stderr]).toEqual([2, expect.stringContaining(name)])
    expect([readdirSync(cwd), textOf(cwd, name)]).toEqual([[name], 'mine'])
  })

  test('leaves nothing behind when the types cannot be written', async () => {
    const cwd = folderWith({ src: 'a file' })
    expect((await ezado(['init', '--db', url, '--out', 'src/db.ts'], { cwd })).code).toBe(2)
    expect(readdirSync(cwd)).toEqual(['src'])
  })

  test("a schema's or a routine's name stays text in the config", async () => {
    const name = "it's\n*/ \u2028a"
    const routes = suggestRoutes([
      routine(`a${name}`, { key: `${name}.getA`, schema: name, parameters: [parameter('id', int)] }),
    ])
    const text = configText({ origins: [{ name, variable: name }], routes, typesFile: name })
    expect(routes).toHaveLength(1)
    const opened = text.replace(/^\/\/ import/m, 'import').replace(/^ {6}\/\/ /gm, '')
    expect(await compile({ 'before.ts': text, 'after.ts': opened })).toBe('')
  })
})

describe('a connection with no name', () => {
  test("is for the login's default schema, from --db or DATABASE_URL", async () => {
    const [flag, variable] = await Promise.all([
      ezadoJson(['snapshot', '--db', url]),
      ezadoJson(['snapshot'], { env: { DATABASE_URL: url } }),
    ])
    expect([Object.keys(flag.json.schemas), variable]).toEqual([['club'], flag])
    const cwd = folderWith({ 'ezado.snapshot.json': JSON.stringify(flag.json) })
    expect((await ezado(['check', '--db', url], { cwd })).stdout).toBe('No changes in 6 routines\n')
  })

  test('serves a schema that the command names', async () => {
    expect((await ezado(['call', 'other.answer', '--db', url])).stdout).toBe('42\n')
    expect((await ezado(['call', '"other"."answer"', '--db', url])).stdout).toBe('42\n')
    expect((await ezado(['call', 'answer', '--schema', 'other', '--db', url])).stdout).toBe('42\n')
  })

  test("a failed call shows the server's messages too", async () => {
    const [plain, { json }] = await Promise.all([
      ezado(['call', 'other.fail', '--db', url]),
      ezadoJson(['call', 'other.fail', '--db', url]),
    ])
    expect(plain.stderr).toBe('Message: Step 1 is done\nerror: other.fail: Step 2 failed (raised, P0001)\n')
    expect(json.error.messages).toEqual(['Step 1 is done'])
  })

  test('inspect says how to reach a schema that is not in use', async () => {
    expect((await ezado(['inspect', 'other', '--db', url])).stderr).toContain('For another schema, add --schema other')
    const cwd = folderWith({ 'ezado.config.json': JSON.stringify({ schemas: { club: url } }) })
    expect((await ezado(['inspect', 'other'], { cwd })).stderr).toContain('add --schema other=club')
    expect((await ezado(['inspect', '--schema', 'other=club'], { cwd })).stdout).toContain('other.answer')
  })

  test('asks for a schema when the login has no default', async () => {
    const login = await server.createLogin('nowhere')
    await server.run(`alter role ${login.name} set search_path = ''`)
    const { code, stderr } = await ezado(['inspect', '--db', login.url])
    expect([code, stderr]).toEqual([2, 'error: This login has no default schema. Name one with --schema\n'])
  })
})

describe('routes', () => {
  const config = (rule) => `import { jwt } from '@ezado/rest'
    export default { rest: { expose: { club: { auth: jwt({ secret: process.env.JWT_SECRET }), ${rule} } } } }`
  const inProject = (rule) => ({ cwd: projectWith({ 'ezado.config.ts': config(rule) }), env: { DATABASE_URL: url } })

  test('only serve needs the secrets of a config', async () => {
    const options = inProject("routes: { 'GET /members/{memberId}': 'usp_get_member' }")
    for (const args of [['generate'], ['snapshot'], ['openapi'], ['call', 'uspGetMember', 'memberId=1']]) {
      expect(await ezado(args, options)).toMatchObject({ code: 0, stderr: expect.not.stringMatching(/error|warning/) })
    }
    const { code, stderr } = await ezado(['serve', '--port', '0'], options)
    expect([code, stderr]).toEqual([2, expect.stringContaining('jwt() needs a secret')])
  })

  test('inspect shows those that are served, and not one that a rule has closed', async () => {
    const rule =
      "bind: { memberId: 'sub' }, unbound: [], rpc: ['usp_*', 'member_add'], routes: { 'GET /me': 'usp_get_member' }"
    const { stdout } = await ezado(['inspect'], inProject(rule))
    expect(stdout).toMatch(/^club\.uspGetMember +GET \/api\/me, POST \/api\/club\/rpc\/uspGetMember +memberId\? /m)
    expect(stdout.match(/\/api\//g)).toHaveLength(2)
  })

  test('inspect still lists the routines when a route names none', async () => {
    const { code, stdout } = await ezado(['inspect'], inProject("routes: { 'GET /a': 'usp_get_membr' }"))
    expect([code, stdout]).toEqual([0, expect.stringMatching(/club\.uspGetMember.*would not start.*usp_get_membr/s)])
  })

  test('--rpc serves every routine but those of extensions, beside --public', async () => {
    const api = await serve(['--rpc', 'club', '--public', 'club', '--db', url])
    const post = (name, body) =>
      fetch(`${api.url}/api/club/rpc/${name}`, {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body,
      })
    expect(await (await post('uspGetMember', '{"memberId": 7}')).json()).toMatchObject({ data: 'Member 7' })
    expect((await post('soundex', '{}')).status).toBe(404)
    expect((await fetch(`${api.url}/api/club/members`)).status).toBe(200)
    await api.stop()
  })

  test("--rpc keeps a rule's authentication, and cannot widen its list", async () => {
    const { cwd, env } = inProject('')
    const api = await serve(['--rpc', 'club'], { cwd, env: { ...env, ...SECRET } })
    expect((await fetch(`${api.url}/api/club/rpc/getMembers`, { method: 'POST' })).status).toBe(401)
    await api.stop()
    const { code, stderr } = await ezado(['openapi', '--rpc', 'club'], inProject("rpc: ['usp_*']"))
    expect([code, stderr]).toEqual([2, expect.stringContaining('would serve more than')])
  })
})

describe('overloads and extensions', () => {
  test('inspect prints the name that picks each overload, and call and inspect take it', async () => {
    const { stdout } = await ezado(['inspect', '--db', url])
    expect(stdout.match(/^club\.enrol\S*/gm)).toEqual(['club.enrol(text)', 'club.enrol(uuid)'])
    const id = 'who=00000000-0000-0000-0000-00000000000a'
    expect((await ezado(['call', 'club.enrol(text)', id, '--db', url])).stdout).toBe('by name\n')
    const { json } = await ezadoJson(['inspect', 'enrol(uuid)', '--db', url])
    expect(json.routines.map(({ callName }) => callName)).toEqual(['club.enrol(uuid)'])
  })

  test("an extension's routines show only when they are asked for", async () => {
    const outputs = await Promise.all(
      [['inspect'], ['generate'], ['inspect', '--all'], ['generate', '--all'], ['inspect', 'club.soundex']].map(
        async (args) => (await ezado([...args, '--db', url])).stdout,
      ),
    )
    expect(outputs.map((text) => text.includes('club.soundex'))).toEqual([false, false, true, true, true])
    expect(outputs[0]).toMatch(/Add --all for \d+ routines of extensions/)
  })
})
