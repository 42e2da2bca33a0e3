// One contender of the REST benchmark, in a process of its own. It sends its port to its parent.
import { once } from 'node:events'
import { createServer, type RequestListener, type Server } from 'node:http'
import type { AddressInfo } from 'node:net'
import { ProcedureFactory } from '@ezado/core'
import { createMcpServer } from '@ezado/mcp'
import { postgres } from '@ezado/postgres'
import { createRestApi, jwt, type RestRule } from '@ezado/rest'
import Fastify from 'fastify'
import { jwtVerify } from 'jose'
import pg from 'pg'
import postgresJs from 'postgres'
import { POOL_SIZE } from './fixture.js'

const [kind = '', url = '', secret = ''] = process.argv.slice(2)

/** What a hand-written server has for its routes. */
interface Queries {
  person(id: number): Promise<unknown>
  stablePerson(id: number): Promise<unknown>
  narrow(count: number): Promise<unknown>
  wide(count: number): Promise<unknown>
  tenantsPerson(id: number, tenant: string): Promise<unknown>
}

/** 49 rules of 20 routes each, which no request uses. */
function otherRules(): RestRule[] {
  return Array.from({ length: 49 }, (_, rule) => {
    const routes = Array.from({ length: 20 }, (_, at) => [`GET /other-${rule}-${at}/{personId}`, 'get_person'])
    return { auth: jwt({ secret }), routes: Object.fromEntries(routes) }
  })
}

async function ezado(others: readonly RestRule[]): Promise<Server> {
  const dialect = postgres(url, { pool: { max: POOL_SIZE } })
  const db = await ProcedureFactory.connect({ schemas: { bench: dialect, tenant: dialect } })
  const api = createRestApi(db, {
    expose: {
      bench: [
        ...others,
        {
          auth: 'public',
          routes: {
            'GET /people/{personId}': 'get_person',
            'GET /stable-people/{personId}': 'get_person_stable',
            'GET /narrow/{howMany}': 'get_narrow',
            'GET /wide/{howMany}': 'get_wide',
          },
        },
      ],
      tenant: {
        auth: jwt({ secret }),
        context: { tenant_id: 'tid' },
        routes: { 'GET /tenant-people/{personId}': 'get_person' },
      },
    },
  })
  return listen(api.listener)
}

async function mcp(): Promise<Server> {
  const db = await ProcedureFactory.connect({ schemas: { bench: postgres(url, { pool: { max: POOL_SIZE } }) } })
  return listen(createMcpServer(db, { expose: { bench: { auth: 'public', tools: ['get_person_stable'] } } }).listener)
}

async function listen(listener: RequestListener): Promise<Server> {
  const server = createServer(listener).listen(0, '127.0.0.1')
  await once(server, 'listening')
  return server
}

async function fastify(queries: Queries): Promise<Server> {
  type Route = { Params: { n: number } }
  const params = { type: 'object', properties: { n: { type: 'integer' } }, required: ['n'] }
  const options = { schema: { params } }
  const hmac = { name: 'HMAC', hash: 'SHA-256' }
  const key = await crypto.subtle.importKey('raw', Buffer.from(secret), hmac, false, ['verify'])
  const app = Fastify()
  app.get<Route>('/api/people/:n', options, ({ params }) => queries.person(params.n))
  app.get<Route>('/api/stable-people/:n', options, ({ params }) => queries.stablePerson(params.n))
  app.get<Route>('/api/narrow/:n', options, ({ params }) => queries.narrow(params.n))
  app.get<Route>('/api/wide/:n', options, ({ params }) => queries.wide(params.n))
  app.get<Route>('/api/tenant-people/:n', options, async ({ params, headers }) => {
    const { payload } = await jwtVerify(headers.authorization?.slice('Bearer '.length) ?? '', key)
    return queries.tenantsPerson(params.n, String(payload.tid))
  })
  await app.listen({ port: 0, host: '127.0.0.1' })
  return app.server
}

function withPg(): Queries {
  const pool = new pg.Pool({ connectionString: url, max: POOL_SIZE })
  return {
    person: async (id) => (await pool.query('select * from bench.get_person($1)', [id])).rows[0],
    stablePerson: async (id) => (await pool.query('select * from bench.get_person_stable($1)', [id])).rows[0],
    narrow: async (count) => (await pool.query('select * from bench.get_narrow($1)', [count])).rows,
    wide: async (count) => (await pool.query('select * from bench.get_wide($1)', [count])).rows,
    async tenantsPerson(id, tenant) {
      const client = await pool.connect()
      try {
        await client.query('begin')
        await client.query("select set_config('app.tenant_id', $1, true)", [tenant])
        const { rows } = await client.query('select * from tenant.get_person($1)', [id])
        await client.query('commit')
        return rows[0]
      } finally {
        client.release()
      }
    },
  }
}

function withPostgresJs(): Queries {
  const sql = postgresJs(url, { max: POOL_SIZE })
  return {
    person: async (id) => (await sql`select * from bench.get_person(${id})`)[0],
    stablePerson: async (id) => (await sql`select * from bench.get_person_stable(${id})`)[0],
    narrow: async (count) => await sql`select * from bench.get_narrow(${count})`,
    wide: async (count) => await sql`select * from bench.get_wide(${count})`,
    async tenantsPerson(id, tenant) {
      const [, rows] = await sql.begin((tx) => [
        tx`select set_config('app.tenant_id', ${tenant}, true)`,
        tx`select * from tenant.get_person(${id})`,
      ])
      return rows?.[0]
    },
  }
}

const KINDS: Readonly<Record<string, () => Promise<Server>>> = {
  ezado: () => ezado([]),
  'ezado-rules': () => ezado(otherRules()),
  mcp,
  pg: () => fastify(withPg()),
  'postgres.js': () => fastify(withPostgresJs()),
}

process.on('disconnect', () => process.exit())
const server: Server = await (KINDS[kind] as () => Promise<Server>)()
server.keepAliveTimeout = 0
process.send?.((server.address() as AddressInfo).port)
