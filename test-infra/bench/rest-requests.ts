import { randomBytes } from 'node:crypto'
import { connect, type Socket } from 'node:net'
import { SignJWT } from 'jose'
import { type Listening, startChild } from './child.js'
import type { Comparison, Scenario } from './comparison.js'

const CLIENTS = 32
const SECRET = randomBytes(32).toString('hex')
const TOKEN = await new SignJWT({ tid: '7' }).setProtectedHeader({ alg: 'HS256' }).sign(Buffer.from(SECRET))

/** A server in a process of its own, with a connection to it for each client. */
interface Served extends AsyncDisposable {
  readonly get: Get
}

interface Servers extends AsyncDisposable {
  readonly all: readonly Served[]
}

export const REST: Comparison<Servers> = between(
  ['ezado', 'pg', 'postgres.js'],
  ['Fastify with pg', 'Fastify with postgres.js'],
)
export const RULES: Comparison<Servers> = between(['ezado-rules', 'ezado'], ['its rule alone'])

/** `kinds` are those of rest-server.ts. `peers` names all but the first. */
function between(kinds: readonly string[], peers: readonly string[]): Comparison<Servers> {
  return {
    peers,
    defaultPort: 5432,
    async connect(url) {
      const start = async (kind: string): Promise<Served> =>
        served(await startChild('./rest-server.ts', [kind, url, SECRET]))
      const all = await Promise.all(kinds.map(start))
      async function close(): Promise<void> {
        await Promise.all(all.map((server) => server[Symbol.asyncDispose]()))
      }
      return { all, [Symbol.asyncDispose]: close }
    },
  }
}

export const RULES_SCENARIOS: readonly Scenario<Servers>[] = [
  // A ratio within 0.1 of 1 is a tie.
  {
    name: 'rest/rules',
    title: 'Read a row, STABLE, under one rule of 50',
    callers: CLIENTS,
    target: 0.9,
    contenders: getting('stable-people'),
  },
]

export const REST_SCENARIOS: readonly Scenario<Servers>[] = [
  { name: 'rest/read', title: 'Read a row', callers: CLIENTS, target: 2, contenders: getting('people') },
  { name: 'rest/stable', title: 'The same, STABLE', callers: CLIENTS, target: 2, contenders: getting('stable-people') },
  {
    name: 'rest/context',
    title: 'Read a row, with a JWT and a context',
    callers: CLIENTS,
    contenders: getting('tenant-people', `Authorization: Bearer ${TOKEN}\r\n`),
  },
]

function getting(folder: string, headers = ''): Scenario<Servers>['contenders'] {
  const request = (id: number): string => `GET /api/${folder}/${id} HTTP/1.1\r\nHost: 127.0.0.1\r\n${headers}\r\n`
  return ({ all }) => all.map((server) => (id) => server.get(request(id)))
}

function served(server: Listening): Served {
  const sockets = Array.from({ length: CLIENTS }, () =>
    connect({ port: server.port, host: '127.0.0.1', noDelay: true }),
  )
  const idle = sockets.map(client)
  return {
    async get(request) {
      const get = idle.pop() as Get
      const body = await get(request)
      idle.push(get)
      return body
    },
    async [Symbol.asyncDispose]() {
      for (const socket of sockets) socket.destroy()
      await server[Symbol.asyncDispose]()
    },
  }
}

type Get = (request: string) => Promise<string>

/** The least of an HTTP client. It shares the machine's cores with the servers, so a full one would level the results. */
function client(socket: Socket): Get {
  let received = ''
  let waiting: { resolve(body: string): void; reject(error: Error): void } | undefined
  socket.on('error', (error) => waiting?.reject(error))
  socket.setEncoding('latin1').on('data', (chunk: string) => {
    received += chunk
    const start = received.indexOf('\r\n\r\n') + 4
    if (start < 4 || received.length - start < Number(/content-length: (\d+)/i.exec(received)?.[1])) return
    if (received.startsWith('HTTP/1.1 200')) waiting?.resolve(received.slice(start))
    else waiting?.reject(new Error(received))
    received = ''
  })
  return (request) =>
    new Promise((resolve, reject) => {
      waiting = { resolve, reject }
      socket.write(request)
    })
}
