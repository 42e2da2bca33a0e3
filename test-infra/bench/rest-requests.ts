import { randomBytes } from 'node:crypto'
import { SignJWT } from 'jose'
import { type Listening, startChild, startServe } from './child.js'
import type { Comparison, Scenario } from './comparison.js'
import { type HttpClient, httpClient } from './http-client.js'
import type { Call } from './race.js'

const CLIENTS = 32
/** An HTTP server takes this long to reach its speed. */
const WARM_UP_MS = 3000
const SECRET = randomBytes(32).toString('hex')
const TOKEN = await new SignJWT({ tid: '7' }).setProtectedHeader({ alg: 'HS256' }).sign(Buffer.from(SECRET))

/** A server in a process of its own, with a connection to it for each client. */
interface Served extends AsyncDisposable {
  readonly send: HttpClient['send']
}

/** By their kind: one of rest-server.ts, or `serve`. */
interface Servers extends AsyncDisposable {
  readonly byKind: ReadonlyMap<string, Served>
}

const RIVALS = ['ezado', 'postgres.js', 'pg']

export const REST: Comparison<Servers> = between(RIVALS, ['Fastify with postgres.js', 'Fastify with pg'])
export const HOSTS: Comparison<Servers> = between(['ezado', 'serve', 'ezado-rules', 'mcp'], ['`api.listener`'])

export const REST_SCENARIOS: readonly Scenario<Servers>[] = [
  { name: 'rest/read', title: 'A row', callers: CLIENTS, alsoDelayed: true, contenders: rivals('people') },
  {
    name: 'rest/stable',
    title: 'A row, STABLE',
    callers: CLIENTS,
    alsoDelayed: true,
    contenders: rivals('stable-people'),
  },
  {
    name: 'rest/context',
    title: 'A row, with a JWT and a context',
    callers: CLIENTS,
    alsoDelayed: true,
    contenders: rivals('tenant-people', { headers: `Authorization: Bearer ${TOKEN}\r\n` }),
  },
  ...[100, 1000].flatMap((count) =>
    ['narrow', 'wide'].map((width) => ({
      name: `rest/rows/${count}/${width}`,
      title: `${count.toLocaleString('en-US')} ${width} rows`,
      callers: CLIENTS,
      target: count === 100 ? 1.5 : 2,
      contenders: rivals(width, { count }),
    })),
  ),
]

export const HOSTS_SCENARIOS: readonly Scenario<Servers>[] = [
  besideListener('hosts/serve', '`ezado serve --quiet`', (servers) => getting(servers, 'serve', 'stable-people')),
  {
    ...besideListener('hosts/rules', 'Under one rule of 50', (servers) =>
      getting(servers, 'ezado-rules', 'stable-people'),
    ),
    // A ratio within 0.1 of 1 is a tie.
    target: 0.9,
  },
  besideListener('hosts/mcp', 'As an MCP tool', callingTool),
]

/** `peers` names the columns of ratios. */
function between(kinds: readonly string[], peers: readonly string[]): Comparison<Servers> {
  return {
    peers,
    defaultPort: 5432,
    firstWarmUpMs: WARM_UP_MS,
    async connect(url) {
      const start = async (kind: string): Promise<[string, Served]> => [
        kind,
        served(await (kind === 'serve' ? startServe(url) : startChild('./rest-server.ts', [kind, url, SECRET]))),
      ]
      const byKind = new Map(await Promise.all(kinds.map(start)))
      async function close(): Promise<void> {
        await Promise.all([...byKind.values()].map((server) => server[Symbol.asyncDispose]()))
      }
      return { byKind, [Symbol.asyncDispose]: close }
    },
  }
}

interface Asking {
  readonly headers?: string
  /** The number of rows, which takes the place of the id in the path. */
  readonly count?: number
}

function rivals(folder: string, asking?: Asking): Scenario<Servers>['contenders'] {
  return (servers) => RIVALS.map((kind) => getting(servers, kind, folder, asking))
}

function besideListener(name: string, title: string, call: (servers: Servers) => Call): Scenario<Servers> {
  const contenders = (servers: Servers): Call[] => [call(servers), getting(servers, 'ezado', 'stable-people')]
  return { name, title, callers: CLIENTS, warmUpMs: WARM_UP_MS, contenders }
}

function getting({ byKind }: Servers, kind: string, folder: string, { headers = '', count }: Asking = {}): Call {
  const { send } = byKind.get(kind) as Served
  return (id) => send(`GET /api/${folder}/${count ?? id} HTTP/1.1\r\nHost: 127.0.0.1\r\n${headers}\r\n`)
}

function callingTool({ byKind }: Servers): Call {
  const { send } = byKind.get('mcp') as Served
  const head =
    'POST /mcp HTTP/1.1\r\nHost: 127.0.0.1\r\nAccept: application/json, text/event-stream\r\nContent-Type: application/json'
  return async (personId) => {
    const params = { name: 'bench_getPersonStable', arguments: { personId } }
    const message = JSON.stringify({ jsonrpc: '2.0', id: personId, method: 'tools/call', params })
    const body = await send(`${head}\r\nContent-Length: ${message.length}\r\n\r\n${message}`)
    return {
      toJSON: () =>
        (body.toJSON() as { result: { structuredContent: { data: unknown } } }).result.structuredContent.data,
    }
  }
}

function served(server: Listening): Served {
  const clients = Array.from({ length: CLIENTS }, () => httpClient(server.port))
  const idle = [...clients]
  return {
    async send(request) {
      const client = idle.pop() as HttpClient
      const body = await client.send(request)
      idle.push(client)
      return body
    },
    async [Symbol.asyncDispose]() {
      for (const client of clients) client.close()
      await server[Symbol.asyncDispose]()
    },
  }
}
