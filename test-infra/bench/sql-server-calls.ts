import { once } from 'node:events'
import { ProcedureFactory } from '@ezado/core'
import { mssql } from '@ezado/mssql'
import stock from 'mssql'
import { Connection, Request, TYPES } from 'tedious'
import type { Comparison, Scenario } from './comparison.js'
import { NOTE } from './fixture.js'
import { IDS } from './race.js'

interface Clients extends AsyncDisposable {
  readonly db: ProcedureFactory
  readonly pool: stock.ConnectionPool
  readonly bare: Connection
}

export const SQL_SERVER: Comparison<Clients> = {
  peers: ['mssql', 'bare tedious'],
  defaultPort: 1433,
  async connect(url) {
    const db = await ProcedureFactory.connect({ schemas: { dbo: mssql(url) } })
    const config = stockConfig(new URL(url))
    const pool = await new stock.ConnectionPool(config).connect()
    const bare = await openTedious(config)
    async function close(): Promise<void> {
      bare.close()
      await Promise.all([db.close(), pool.close(), once(bare, 'end')])
    }
    return { db, pool, bare, [Symbol.asyncDispose]: close }
  },
}

export const SQL_SERVER_SCENARIOS: readonly Scenario<Clients>[] = [
  {
    name: 'mssql/read',
    title: 'Read a row',
    alsoDelayed: true,
    callers: 1,
    target: 2,
    contenders: ({ db, pool, bare }) => [
      async (personId) => (await db.call('dbo.getPerson', { personId })).data,
      async (id) => (await withPersonId(pool, id).execute('dbo.GET_PERSON')).recordset[0],
      (id) => callTedious(bare, id),
    ],
  },
  {
    name: 'mssql/rows',
    title: 'Read 1,000 rows',
    callers: 1,
    target: 2,
    contenders: ({ db, pool }) => [
      async () => (await db.call('dbo.getPeople', { howMany: IDS })).data,
      async () => (await pool.request().input('HOW_MANY', stock.Int, IDS).execute('dbo.GET_PEOPLE')).recordset,
    ],
  },
  {
    name: 'mssql/insert',
    title: 'Insert a row',
    alsoDelayed: true,
    callers: 1,
    target: 1,
    contenders: ({ db, pool }) => [
      async (personId) => (await db.call('dbo.addVisit', { personId, note: NOTE })).returnValue,
      async (id) =>
        (await withPersonId(pool, id).input('NOTE', stock.NVarChar(50), NOTE).execute('dbo.ADD_VISIT')).returnValue,
    ],
  },
]

function withPersonId(pool: stock.ConnectionPool, id: number): stock.Request {
  return pool.request().input('PERSON_ID', stock.Int, id)
}

export function stockConfig({ hostname, port, username, password, pathname, searchParams }: URL): stock.config {
  return {
    server: hostname,
    port: Number(port || SQL_SERVER.defaultPort),
    user: decodeURIComponent(username),
    password: decodeURIComponent(password),
    database: pathname.slice(1),
    options: {
      encrypt: searchParams.get('encrypt') !== 'false',
      trustServerCertificate: searchParams.get('trustServerCertificate') === 'true',
    },
  }
}

function openTedious({ server, port, user, password, database, options }: stock.config): Promise<Connection> {
  const connection = new Connection({
    server,
    authentication: { type: 'default', options: { userName: user, password } },
    options: { port, database, encrypt: options?.encrypt, trustServerCertificate: options?.trustServerCertificate },
  })
  return new Promise((resolve, reject) => connection.connect((error) => (error ? reject(error) : resolve(connection))))
}

function callTedious(connection: Connection, id: number): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const row: Record<string, unknown> = {}
    const request = new Request('dbo.GET_PERSON', (error) => (error ? reject(error) : resolve(row)))
    request.addParameter('PERSON_ID', TYPES.Int, id)
    request.on('row', (cells: { metadata: { colName: string }; value: unknown }[]) => {
      for (const { metadata, value } of cells) row[metadata.colName] = value
    })
    connection.callProcedure(request)
  })
}
