import { once } from 'node:events'
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { createServer as createHttpServer } from 'node:http'
import { createServer } from 'node:net'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { startPostgres } from '../../src/postgres/index.js'
import { manifestOf, pack, packed, root, run, runtime, scratch } from './tarballs.js'

const SCHEMA = `
  create function get_twice(n int) returns int stable language sql as $$ select n * 2 $$;
  create procedure echo(inout at timestamptz, inout bytes bytea, inout doc jsonb) language plpgsql as $$ begin end $$;
  create procedure refuse() language plpgsql as $$ begin raise 'No'; end $$`

/** What app/smoke.cjs reports when all is well. */
const REPORT = {
  echoed: { at: expect.stringMatching(/^1970-01-01T00:00:00(\.0+)?Z$/), bytes: 'aGk=', doc: { list: [1] } },
  refused: true,
  raised: true,
  rest: 42,
  stranger: 401,
  viewer: true,
  tool: '4',
  mssql: true,
  oracle: true,
}

const TOOLS = ['jest@29', 'ts-jest@29', '@types/jest@29', '@types/node@20', 'typescript@5', 'esbuild@0.28']
const NPM_INSTALL = ['install', '--engine-strict', '--prefer-offline', '--no-audit', '--no-fund']
const INSTALL_MS = 300_000

const downloads = []
/** Offers each of our names at our version, as a stranger who had taken them could. */
const ourRegistry = createHttpServer((request, response) => {
  const path = decodeURIComponent(request.url)
  if (path.endsWith('.tgz')) {
    downloads.push(path)
    return response.writeHead(404).end('{}')
  }
  const [name, { version }] = [path.slice(path.indexOf('@')), manifestOf('.')]
  const versions = { [version]: { name, version, dist: { tarball: `http://${request.headers.host}${path}.tgz` } } }
  response
    .setHeader('content-type', 'application/json')
    .end(JSON.stringify({ name, 'dist-tags': { latest: version }, versions }))
})
const hangsUp = createServer((socket) => socket.destroy())
let server
let env
let app

/** An application with no dependency yet. Its package manager would look for our names on a server of the test's. */
function newApp(name, manifest = {}) {
  const folder = join(scratch, name)
  cpSync(new URL('./app', import.meta.url), folder, { recursive: true })
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ name, private: true, ...manifest }))
  writeFileSync(join(folder, '.npmrc'), `@ezado:registry=http://127.0.0.1:${ourRegistry.address().port}/${name}/\n`)
  return folder
}

const downloadsBy = (name) => downloads.filter((path) => path.startsWith(`/${name}/`))
const reportOf = async (node, file, cwd) => JSON.parse((await run(node, [file], cwd, env)).stdout)
const bin = (name, folder = app) => join(folder, 'node_modules/.bin', name)

async function expectCommandToWork(node, folder) {
  const args = ['node_modules/@ezado/cli/bin/ezado.js', 'openapi', '--db', `public=${server.url}`, '--public', 'public']
  expect(JSON.parse((await run(node, args, folder)).stdout).paths).toHaveProperty(['/api/public/twice'])
}

beforeAll(async () => {
  await pack()
  await Promise.all([ourRegistry, hangsUp].map((listener) => once(listener.listen(0, '127.0.0.1'), 'listening')))
  server = await startPostgres()
  await server.run(SCHEMA)
  env = { POSTGRES_URL: server.url, HANGS_UP: `127.0.0.1:${hangsUp.address().port}` }
  // As NestJS sets Jest up.
  const jest = {
    moduleFileExtensions: ['js', 'json', 'ts'],
    testRegex: '.*\\.spec\\.ts$',
    transform: { '^.+\\.(t|j)s$': 'ts-jest' },
    testEnvironment: 'node',
  }
  app = newApp('npm-app', { jest })
  await run('npm', [...NPM_INSTALL, ...runtime.map(packed), ...TOOLS], app)
}, INSTALL_MS)

afterAll(async () => {
  ourRegistry.close()
  hangsUp.close()
  await server?.stop()
})

describe.each([
  ['this Node', process.execPath],
  ['Node 22', process.env.EZADO_TEST_NODE_22, 22],
  ['Node 24', process.env.EZADO_TEST_NODE_24, 24],
])('on %s', (_, node, major) => {
  test('the packages work by import and by require, and so does the command', async ({ skip }) => {
    skip(!node, `Needs node${major}: name its binary in EZADO_TEST_NODE_${major}, as .ci/run does`)
    if (major) expect((await run(node, ['--version'])).stdout).toMatch(`v${major}.`)
    expect(await reportOf(node, 'main.mjs', app)).toEqual(REPORT)
    expect(await reportOf(node, 'main.cjs', app)).toEqual(REPORT)
    await expectCommandToWork(node, app)
  })
})

test('require and import give one copy of every export', async () => {
  const entries = runtime.flatMap((name) =>
    Object.keys(manifestOf(`packages/${name}`).exports)
      .filter((path) => path !== './package.json')
      .map((path) => `@ezado/${name}${path.slice(1)}`),
  )
  const program = `for (const entry of process.argv.slice(1)) import(entry).then((all) => {
    require('node:assert').deepStrictEqual({ ...all }, { ...require(entry) })
    if (Object.keys(all).length > 0) console.log(entry)
  })`
  const { stdout } = await run(process.execPath, ['-e', program, ...entries], app)
  expect(stdout.trim().split('\n').sort()).toEqual(entries.sort())
})

test('Jest 29 runs them in a CommonJS project, with no setting for them', async () => {
  const compilerOptions = { module: 'commonjs', target: 'ES2021', strict: true, skipLibCheck: true }
  writeFileSync(join(app, 'tsconfig.json'), JSON.stringify({ compilerOptions }))
  const { stdout, stderr } = await run(bin('jest'), ['--runInBand', '--cacheDirectory', '.cache'], app, env)
  expect(JSON.parse(/report (.*)/.exec(stdout)[1])).toEqual(REPORT)
  expect(stderr).not.toContain('did not exit')
}, 180_000)

test.each(['cjs', 'esm'])('an esbuild bundle in %s format works with no node_modules', async (format) => {
  const folder = join(scratch, `bundle-${format}`)
  const file = join(folder, format === 'esm' ? 'app.mjs' : 'app.cjs')
  mkdirSync(folder)
  const [, banner] = /--banner:js="(.*)"/.exec(readFileSync(join(root, 'docs/guides/deployment.md'), 'utf8'))
  const flags = ['--bundle', '--minify', '--platform=node', `--format=${format}`, `--outfile=${file}`]
  await run(bin('esbuild'), ['main.mjs', ...flags, ...(format === 'esm' ? [`--banner:js=${banner}`] : [])], app)
  expect(await reportOf(process.execPath, file, folder)).toEqual(REPORT)
})

test('a script that never calls close() ends, but not during a call or a transaction', async () => {
  const { stdout } = await run(process.execPath, ['never-closes.mjs'], app, env)
  expect(stdout).toBe('the call has ended\nthe transaction has ended\n')
})

describe.concurrent('no package manager takes one of our names from a registry', { timeout: INSTALL_MS }, () => {
  test('npm installs one dialect with its own driver alone, and does not fetch a core that is left out', async () => {
    const folder = newApp('one-dialect')
    await run('npm', [...NPM_INSTALL, packed('postgres')], folder)
    const installed = readdirSync(join(folder, 'node_modules'))
    expect(installed.filter((name) => /^(pg|tedious|mssql|oracledb)$/.test(name))).toEqual(['pg'])
    expect([...downloadsBy('npm-app'), ...downloadsBy('one-dialect')]).toEqual([])
    await expect(run('npm', ['pack', '@ezado/core'], folder)).rejects.toThrow('404')
    expect(downloadsBy('one-dialect')).toContain('/one-dialect/@ezado/core.tgz')
  })

  test('pnpm installs the tarballs', async () => {
    const folder = newApp('pnpm-app')
    await run('npx', ['-y', manifestOf('.').packageManager, 'add', '--prefer-offline', ...runtime.map(packed)], folder)
    expect(downloadsBy('pnpm-app')).toEqual([])
    expect(await reportOf(process.execPath, 'main.mjs', folder)).toEqual(REPORT)
    await expectCommandToWork(process.execPath, folder)
  })

  test('yarn installs the tarballs', async () => {
    const folder = newApp('yarn-app')
    const registry = (await run('npm', ['config', 'get', 'registry'], folder)).stdout.trim()
    // A cache would keep an earlier build of a tarball that has the same name and version.
    const options = ['--registry', registry, '--cache-folder', join(scratch, 'yarn-cache'), '--non-interactive']
    const add = (...args) => run('npx', ['-y', 'yarn@1.22.22', 'add', ...options, ...args], folder)
    await add(...runtime.filter((name) => name !== 'mssql').map(packed))
    // Yarn takes the newest Azure packages for tedious, and they ask for Node 22.
    await add('--ignore-engines', packed('mssql'))
    expect(downloadsBy('yarn-app')).toEqual([])
    expect(await reportOf(process.execPath, 'main.mjs', folder)).toEqual(REPORT)
    await expectCommandToWork(process.execPath, folder)
  })
})
