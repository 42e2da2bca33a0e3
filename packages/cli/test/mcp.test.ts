import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { eventually, ezado, folderWith, serve, start } from './support/command.js'
import { startShop } from './support/shop.js'

let shop: Awaited<ReturnType<typeof startShop>>
beforeAll(async () => {
  shop = await startShop()
})
afterAll(() => shop?.server.stop())

const HELLO = { protocolVersion: '2025-06-18', capabilities: {}, clientInfo: { name: 'test', version: '1' } }
const project = (config) => ({ cwd: folderWith({ 'ezado.config.js': config }), env: { DATABASE_URL: shop.url } })

/** Starts `ezado mcp`. Reading its answers fails on any line of standard output that is not JSON. */
async function client(args, options) {
  const { child, seen, ended } = start(['mcp', ...args], { ...options, input: null })
  const messages = () =>
    seen.stdout
      .split('\n')
      .slice(0, -1)
      .map((line) => JSON.parse(line))
  let last = 0
  const ask = async (method, params = {}) => {
    const id = ++last
    child.stdin.write(`${JSON.stringify({ jsonrpc: '2.0', id, method, params })}\n`)
    return eventually(() => {
      if (child.exitCode !== null) throw new Error(seen.stderr)
      return messages().find((message) => message.id === id)
    })
  }
  await ask('initialize', HELLO)
  child.stdin.write('{"jsonrpc":"2.0","method":"notifications/initialized"}\n')
  const tools = async () => (await ask('tools/list')).result.tools.map(({ name }) => name)
  return { child, ended, messages, ask, tools }
}

describe('mcp', () => {
  test('serves the tools that --tool names, keeps all else off standard output, and ends with its input', async () => {
    const options = project(`console.log('loading')
      export default { interceptors: [(call, next) => (console.log('calling'), next(call))] }`)
    const { child, ended, messages, ask, tools } = await client(
      ['--tool', 'open.getPerson', '--tool', 'OPEN.get_peo*'],
      options,
    )
    expect((await tools()).sort()).toEqual(['open_getPeople', 'open_getPerson'])
    const { result } = await ask('tools/call', { name: 'open_getPerson', arguments: { personId: 1 } })
    expect(result.structuredContent.data).toEqual({ personId: 1, firstName: 'Ada', balance: '1.39' })
    child.stdin.end()
    expect(await ended).toMatchObject({ code: 0, stderr: expect.stringMatching(/loading.*2 tools.*calling/s) })
    expect(messages().map(({ id }) => id)).toEqual([1, 2, 3])
  })

  test("--tool keeps the config's rule, whose auth gets EZADO_MCP_TOKEN, and SIGTERM ends it", async () => {
    const { cwd, env } =
      project(`const auth = ({ headers }) => headers.get('authorization') === 'Bearer key' && { sub: 2 }
      export default { mcp: { expose: { open: { tools: ['getPeople'], auth, bind: { personId: 'sub' } } } } }`)
    const { child, ended, ask, tools } = await client(['--tool', 'open.getPerson'], {
      cwd,
      env: { ...env, EZADO_MCP_TOKEN: 'key' },
    })
    expect(await tools()).toEqual(['open_getPerson'])
    const { result } = await ask('tools/call', { name: 'open_getPerson', arguments: {} })
    expect(result.structuredContent.data.personId).toBe(2)
    child.kill('SIGTERM')
    expect((await ended).code).toBe(0)
  })

  test.each([
    [[], 'No routine is a tool'],
    [['--tool', 'getPerson'], '--tool takes a schema and a routine'],
    [['--tool', 'open.getPersn'], 'getPersn'],
  ])('%j exits with 2, and writes only to standard error', async (args, message) => {
    expect(await ezado(['mcp', ...args, ...shop.db])).toEqual({
      code: 2,
      stdout: '',
      stderr: expect.stringContaining(message),
    })
  })
})

describe('serve', () => {
  const config = (rule) => project(`export default { mcp: { expose: { open: { tools: ['getPerson'], ${rule} } } } }`)
  const post = (url, method, params, more = {}) =>
    fetch(`${url}/mcp`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', accept: 'application/json, text/event-stream', ...more },
      body: JSON.stringify({ jsonrpc: '2.0', id: 1, method, params }),
    })

  test("mounts the config's mcp, and a subscription does not hold up a drain", async () => {
    const { url, seen, stop } = await serve(['--compress'], config("auth: 'public'"))
    expect(seen.stdout).toContain(`1 MCP tool at ${url}/mcp`)
    const called = await post(url, 'tools/call', { name: 'open_getPerson', arguments: { personId: 1 } })
    expect(await called.text()).toContain('"firstName":"Ada"')
    expect((await fetch(`${url}/api/open/people`)).status).toBe(404)

    const version = '2026-07-28'
    const _meta = {
      'io.modelcontextprotocol/protocolVersion': version,
      'io.modelcontextprotocol/clientInfo': HELLO.clientInfo,
      'io.modelcontextprotocol/clientCapabilities': {},
    }
    const headers = { 'mcp-protocol-version': version, 'mcp-method': 'subscriptions/listen' }
    const stream = await post(
      url,
      'subscriptions/listen',
      { _meta, notifications: { toolsListChanged: true } },
      headers,
    )
    expect([stream.status, stream.headers.get('content-type')]).toEqual([200, 'text/event-stream'])
    const [{ code }] = await Promise.all([stop(), stream.text().catch(() => {})])
    expect(code).toBe(0)
  })

  test('leaves out a rule that has no auth, and does not start if that is all', async () => {
    const options = config('')
    const { code, stderr } = await ezado(['serve', '--port', '0'], options)
    expect([code, stderr]).toEqual([2, expect.stringContaining('mcp.expose.open has no auth')])
    const { url, seen, stop } = await serve(['--public', 'open'], options)
    expect([(await post(url, 'tools/list', {})).status, seen.stdout]).toEqual([
      404,
      expect.stringContaining('has no auth'),
    ])
    await stop()
  })
})

describe('a config whose rules are class instances', () => {
  const config = `class Rule {
      auth() { return { sub: 1 } }
      authorize(_claims, { route }) { return this.allows(route) }
      allows({ procedure }) { return procedure !== 'open.getPerson' }
    }
    const routes = { 'GET /people/{personId}': 'getPerson' }
    export default {
      rest: { expose: { open: Object.assign(new Rule(), { routes }) } },
      mcp: { expose: { open: Object.assign(new Rule(), { tools: ['getPeople'] }) } },
    }`

  test('keeps authorize under --tool, where ! excludes', async () => {
    const flags = ['open.getPerson', 'open.get_peo*', '!open.getPeople'].flatMap((name) => ['--tool', name])
    const { tools, ask } = await client(flags, project(config))
    expect(await tools()).toEqual([])
    const { result } = await ask('tools/call', { name: 'open_getPerson', arguments: { personId: 1 } })
    expect(result.content[0].text).toContain('do not allow')
  })

  test("keeps authorize under --rpc, and the access log has the route's template", async () => {
    const server = await serve(['--rpc', 'open'], project(config))
    expect((await fetch(`${server.url}/api/people/1234567`)).status).toBe(403)
    await server.logged(/GET \/api\/people\/\{personId\} 403/)
    expect((await server.stop()).stdout).not.toContain('1234567')
  })
})
