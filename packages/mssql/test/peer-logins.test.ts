import { createConnection, Socket } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import { inspect } from 'node:util'
import { ProcedureFactory } from '@ezado/core'
import { mssql } from '@ezado/mssql'
import { selfSignedCertificate, tds } from '@ezado/test-infra/tds-peer'
import sql from 'mssql'
import { Request } from 'tedious'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { readSettings } from '../src/settings/settings.js'
import { failureOf, onPeer, peerWith, procedure } from './on-peer.js'

const everything = (value) => inspect(value, { depth: null, showHidden: true, getters: true })
const connect = (login) => ProcedureFactory.connect({ schemas: { dbo: mssql(login) } })

test('a connection string reaches the login packet', async () => {
  const login = ({ port }) =>
    `Server=tcp:127.0.0.1,${port};Database=a b;User=open;Password="ñ;b";App=Shop;ApplicationIntent=ReadOnly;Encrypt=no`
  const { peer } = await onPeer({ login })
  expect(peer.logins).toMatchObject([
    { user: 'open', password: 'ñ;b', database: 'a b', application: 'Shop', readOnlyIntent: true, odbc: true },
  ])
})

test('by default a server that offers no TLS is never sent the password', async () => {
  const peer = await peerWith({})
  const error = await failureOf(connect(peer.url.replace('?encrypt=false', '')))
  expect(error).toMatchObject({
    name: 'ConnectionError',
    outcome: 'not-sent',
    message: expect.stringContaining('Encrypt=False'),
  })
  expect(peer.logins).toEqual([])
})

test.each([
  [true, true, true],
  [true, false, false],
  [false, true, false],
])('Always Encrypted that is asked for (%s) and offered (%s) is agreed: %s', async (asks, offers, agreed) => {
  const peer = await peerWith({ peer: { columnEncryption: offers } })
  const login = readSettings(`${peer.url}&Column Encryption Setting=${asks ? 'Enabled' : 'Disabled'}`)
  const connection = await login.open(new AbortController().signal, login)
  connection.destroy()
  expect([peer.logins[0].columnEncryption, connection.columnEncryption]).toEqual([asks, agreed])
})

describe('TLS', () => {
  const certificate = selfSignedCertificate('db.test')
  const configFor = ({ port }, options) => ({
    ...{ server: '127.0.0.1', port, user: 'app', password: 'peer-secret' },
    options: { serverName: 'db.test', cryptoCredentialsDetails: { ca: certificate.cert }, ...options },
  })

  test.each([
    ['strict', 8000],
    ['strict', 512],
    ['strict', 32_768],
    [true, 8000],
    [true, 32_768],
  ])('with encrypt %s carries a long request in packets of %i bytes', async (encrypt, packetSize) => {
    const { db, peer } = await onPeer({
      routines: [procedure('P', ['@A nvarchar(max)'])],
      peer: { tls: { ...certificate, strict: encrypt === 'strict' } },
      login: (peer) => configFor(peer, { encrypt, packetSize }),
    })
    await db.call('dbo.p', ['x'.repeat(90_000)])
    expect(peer.requests).toMatchObject([{ session: 0, parameters: [{ text: 'x'.repeat(90_000) }] }])
  })

  test.each([
    [
      'a self-signed certificate',
      ({ url }) => url.replace('encrypt=false', 'HostNameInCertificate=db.test'),
      'TrustServerCertificate=True',
    ],
    ["another host's certificate", (peer) => configFor(peer, { serverName: 'other.test' }), 'HostNameInCertificate'],
    ['forced encryption', ({ url }) => `${url}&HostNameInCertificate=db.test`, 'TrustServerCertificate=True'],
  ])('the error for %s names the keyword to write', async (_, login, keyword) => {
    const peer = await peerWith({ peer: { tls: certificate } })
    expect((await failureOf(connect(login(peer)))).message).toContain(keyword)
    expect(peer.logins).toEqual([])
  })
})

test('Encrypt=False is a diagnostic for another machine, and not for this one', async () => {
  const login = ({ port }) => ({
    ...{ server: 'db.test', user: 'app', password: 'x' },
    options: {
      encrypt: false,
      connector: () =>
        new Promise(
          (done) =>
            void createConnection(port, '127.0.0.1', function () {
              done(this)
            }),
        ),
    },
  })
  expect((await onPeer({ login })).db.diagnostics).toMatchObject([{ code: 'password-not-encrypted' }])
  expect((await onPeer({})).db.diagnostics).toEqual([])
})

test.each([
  ({ port }) => ({
    server: '127.0.0.1',
    port,
    user: 'a',
    password: 'x',
    requestTimeout: 9000,
    options: { encrypt: false },
  }),
  ({ url }) => `${url}&Command Timeout=9`,
])("a login's own limit for requests is a diagnostic (%#)", async (login) => {
  expect((await onPeer({ login })).db.diagnostics).toMatchObject([
    { code: 'request-timeout-ignored', fix: 'Give timeoutMs: 9000 to connect' },
  ])
})

test('a language goes in the login, where it outlasts a reset and costs no request', async () => {
  const { db, peer, catalogRequests } = await onPeer({
    routines: [procedure('P')],
    login: ({ url }) => `${url}&Current Language=British English`,
  })
  await db.call('dbo.p')
  expect(peer.logins).toMatchObject([{ language: 'British English' }])
  expect(catalogRequests[0].sql).not.toContain('language')
  expect(peer.requests).toMatchObject([{ procedure: '[dbo].[P]', reset: true }])
})

test('a login whose reply stops between two packets ends in time, with its socket', async () => {
  const peer = await peerWith({ peer: { stallsLogin: true } })
  const options = { encrypt: false, maxRetriesOnTransientErrors: 0 }
  const login = { server: '127.0.0.1', port: peer.port, user: 'a', password: 'x', connectionTimeout: 500, options }
  expect(await failureOf(connect(login))).toMatchObject({ name: 'ConnectionError', outcome: 'not-sent' })
  await vi.waitUntil(() => peer.sessions.every(({ closed }) => closed), 10_000)
})

describe('a connection', () => {
  const routines = [procedure('READ'), procedure('WRITE', [], 'UPDATE t SET a = 1')]
  const sessionsOf = (peer) => peer.requests.filter(({ procedure }) => procedure).map(({ session }) => session)
  const firstFails =
    (number) =>
    ({ procedure, session }) =>
      procedure?.startsWith('[') && session === 0 ? [tds.error(number, 'no'), tds.aborted()] : undefined

  function later(ms) {
    vi.setSystemTime(Date.now() + ms)
    onTestFinished(() => vi.useRealTimers())
  }

  test.each([
    [37396, 'an expired token', 1],
    [3906, 'a database that has turned read-only', 1],
    [40613, "one of Azure's transient errors", 1],
    [2627, 'an ordinary error', 0],
  ])('after %i, %s, is followed by number %i', async (number, _, next) => {
    const { db, peer } = await onPeer({ routines, reply: firstFails(number) })
    expect((await failureOf(db.call('dbo.write'))).nativeCode).toBe(number)
    await db.tryCall('dbo.write')
    expect(sessionsOf(peer)).toEqual([0, next])
  })

  test('that asked for a read-only replica is kept when a write is refused', async () => {
    const login = ({ url }) => `${url}&ApplicationIntent=ReadOnly`
    const { db, peer } = await onPeer({ routines, reply: firstFails(3906), login })
    await Promise.all([db.tryCall('dbo.write'), db.tryCall('dbo.write')])
    expect(sessionsOf(peer)).toEqual([0, 0])
  })

  test('whose token has expired does not fail a read', async () => {
    const { db, peer } = await onPeer({ routines, reply: firstFails(37396) })
    await db.call('dbo.read')
    expect(sessionsOf(peer)).toEqual([0, 1])
  })

  test('that has long been idle is checked before a write, which a lost one never gets', async () => {
    const reply = ({ sql, session: id }, session) => void (sql === 'select 1' && id === 0 && session.cut())
    const { db, peer } = await onPeer({ routines, reply })
    later(10_000)
    await db.call('dbo.write')
    expect(peer.requests[0].sql).toBe('select 1')
    expect(sessionsOf(peer)).toEqual([1])
  })

  test.each(['Connection Lifetime', 'Load Balance Timeout'])('is retired by %s', async (keyword) => {
    const { db, peer } = await onPeer({ routines, login: ({ url }) => `${url}&${keyword}=600` })
    await db.call('dbo.write')
    later(601_000)
    await db.call('dbo.write')
    expect(sessionsOf(peer)).toEqual([0, 1])
  })

  test('has TCP keep-alive, and holds no process open', async () => {
    const [keepAlive, unref] = ['setKeepAlive', 'unref'].map((name) => vi.spyOn(Socket.prototype, name))
    onTestFinished(() => vi.restoreAllMocks())
    const { peer } = await onPeer({})
    const toPeer = ({ mock }) => mock.calls.filter((_, at) => mock.contexts[at].remotePort === peer.port)
    expect([toPeer(keepAlive), toPeer(unref)]).toEqual([[[true, 30_000]], [[]]])
  })

  test('tells interceptors of its server', async () => {
    const { dialect, peer } = await onPeer({})
    expect(dialect.server).toEqual({
      system: 'microsoft.sql_server',
      address: '127.0.0.1',
      port: peer.port,
      database: 'shop',
    })
  })
})

test('a refused login shows no password, even one that the server repeats', async () => {
  const refuse = ({ password }) => [tds.error(18456, `Login failed with ${password}.`, 14), tds.done({ failed: true })]
  const error = await failureOf(connect((await peerWith({ peer: { refuse } })).url))
  expect(error).toMatchObject({
    outcome: 'not-sent',
    message: expect.stringContaining('Login failed'),
    cause: { code: 'ELOGIN' },
  })
  expect(everything(error)).not.toContain('peer-secret')
})

test('nothing that can be printed holds the password', async () => {
  const { db, dialect, peer } = await onPeer({
    routines: [procedure('P', [], 'UPDATE t SET a = 1')],
    reply: ({ procedure }, session) => void (procedure && session.cut()),
  })
  const lost = await failureOf(db.call('dbo.p'))
  await peer.close()
  const refused = await failureOf(db.call('dbo.p'))
  expect([lost.outcome, refused.outcome]).toEqual(['unknown', 'not-sent'])
  expect(everything([db, dialect, db.getProcedure('dbo', 'p'), db.snapshot(), lost, refused])).not.toContain(
    'peer-secret',
  )
})

test('a connection that was lost while idle is not used', async () => {
  const { db, peer } = await onPeer({ routines: [procedure('P')] })
  peer.sessions[0].cut()
  // A round trip on another connection gives the loss time to arrive.
  await (await connect(peer.url)).close()
  await db.call('dbo.p')
  expect(peer.requests.at(-1)).toMatchObject({ procedure: '[dbo].[P]', session: 2 })
})

describe('a borrowed mssql pool', () => {
  const routines = [procedure('READ'), procedure('WRITE', [], 'UPDATE t SET a = 1'), procedure('SLOW')]
  const money = [tds.columns(['m', '6e 08']), tds.row(tds.hex('08 00000000 4c360000')), tds.selected(1), tds.returned()]

  async function borrowing({ own, ...rest } = {}) {
    let pool
    const login = ({ port }) => {
      const config = { server: '127.0.0.1', port, user: 'app', password: 'peer-secret', options: { encrypt: false } }
      pool = new sql.ConnectionPool({ ...config, pool: { max: 1 }, validateConnection: false, ...own })
      onTestFinished(() => pool.close())
      return pool.connect()
    }
    const reply = ({ procedure, sql }, session) => {
      if (sql === 'leak') return [session.change('begin'), tds.returned()]
      if (sql === 'greet') return sleep(50).then(() => [...tds.table([{ greeting: 'hello' }]), tds.done()])
      return procedure === '[dbo].[SLOW]' ? new Promise(() => {}) : procedure && money
    }
    const scene = await onPeer({ routines, reply, login, ...rest })
    return { ...scene, pool }
  }

  test('gives exact values here, keeps its own ways for its owner, and is not closed', async () => {
    const { db, dialect, pool, peer } = await borrowing()
    expect((await db.call('dbo.read')).data).toEqual([{ m: '1.3900' }])
    expect(everything([db, dialect])).not.toContain('peer-secret')
    await db.close()
    expect([...(await pool.request().execute('read')).recordset]).toEqual([{ m: 1.39 }])
    expect(new Set(peer.requests.map(({ session }) => session)).size).toBe(1)
  })

  test('gets its connection back reset, with the SET options that tedious gave it', async () => {
    const { db, pool, peer } = await borrowing()
    await db.call('dbo.read')
    await pool.request().execute('read')
    expect(peer.requests.at(-2)).toMatchObject({ reset: true, sql: expect.stringContaining('set ansi_warnings on') })
  })

  test("lends a connection that is reset after its owner's query", async () => {
    const { db, pool, peer } = await borrowing()
    await pool.request().batch('mark')
    await db.call('dbo.read')
    expect(peer.requests[peer.requests.findIndex(({ sql }) => sql === 'mark') + 1].reset).toBe(true)
  })

  test("whose connect listener runs a query is taken once that has its answer, and the listener's loss is told", async () => {
    const greetings = []
    const greet = (connection) =>
      new Promise((done) =>
        connection.execSqlBatch(
          new Request('greet', (error, _, rows) => done(greetings.push(error ?? rows[0][0].value))),
        ),
      )
    const beforeConnect = (connection) =>
      connection.on('connect', () => greet(connection).then(() => greet(connection)))
    const options = { encrypt: false, rowCollectionOnRequestCompletion: true }
    const { db } = await borrowing({ own: { beforeConnect, options } })
    expect((await db.call('dbo.read')).data).toEqual([{ m: '1.3900' }])
    expect(greetings.slice(-2)).toEqual(['hello', 'hello'])
    expect(db.diagnostics).toMatchObject([{ code: 'session-setup-lost' }])
  })

  test("refuses its owner's stray query on a connection that is lent, so no answer changes hands", async () => {
    let connection
    const { db } = await borrowing({ own: { beforeConnect: (each) => (connection = each) } })
    await db.transaction('dbo', async (tx) => {
      const stray = await new Promise((done) => connection.execSqlBatch(new Request('greet', done)))
      expect(stray.code).toBe('EINVALIDSTATE')
      expect((await tx.call('dbo.read')).data).toEqual([{ m: '1.3900' }])
    })
  })

  test('has its language quoted when its SET options are given back', async () => {
    const { db, peer } = await borrowing({ own: { options: { encrypt: false, language: 'British English' } } })
    await db.call('dbo.read')
    expect(peer.requests.findLast(({ sql }) => sql).sql).toContain('set language [British English]\n')
  })

  test('that lends a connection inside a leaked transaction has it rolled back first', async () => {
    const { db, pool, peer } = await borrowing()
    await pool.request().query('leak')
    await db.call('dbo.read')
    await pool.request().execute('read')
    const afterLeak = peer.requests.slice(peer.requests.findIndex(({ sql }) => sql === 'leak') + 1)
    expect(afterLeak.filter(({ transaction }) => transaction)).toMatchObject([
      { sql: expect.stringMatching(/rollback/) },
    ])
    expect(afterLeak.filter(({ procedure }) => procedure)).toHaveLength(2)
  })

  test('replaces a connection that had to be dropped', async () => {
    const { db, pool, peer } = await borrowing({ peer: { attention: 'never' } })
    expect((await failureOf(db.call('dbo.slow', {}, { timeoutMs: 100 }))).outcome).toBe('unknown')
    await vi.waitUntil(() => peer.sessions[0].closed, 10_000)
    expect((await pool.request().execute('read')).recordset).toHaveLength(1)
  })

  test('that was never connected is an error', async () => {
    const pool = new sql.ConnectionPool({ server: '127.0.0.1', user: 'u', password: 'p' }).on('error', () => {})
    expect((await failureOf(connect(pool))).message).toMatch(/not yet open/)
  })
})

test('a config is honoured wherever its members are defined', async () => {
  class Options {
    get encrypt() {
      return false
    }
    get appName() {
      return 'from a getter'
    }
  }
  const authentication = { type: 'default', options: Object.create({ userName: 'inherited', password: 'secret' }) }
  const login = ({ port }) => Object.create({ server: '127.0.0.1', port, authentication, options: new Options() })
  const { db, peer } = await onPeer({ login, options: { pool: Object.create({ max: 1, maxWaiting: 1 }) } })
  expect(peer.logins).toMatchObject([{ user: 'inherited', password: 'secret', application: 'from a getter' }])
  const results = await Promise.allSettled([1, 2, 3].map(() => db.sql().query('select 1')))
  expect(results.map(({ status }) => status)).toEqual(['fulfilled', 'fulfilled', 'rejected'])
})
