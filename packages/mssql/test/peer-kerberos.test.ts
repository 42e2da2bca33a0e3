// A real KDC gives the tickets, and the peer has MIT's GSSAPI library judge each token.

import { once } from 'node:events'
import { readFile } from 'node:fs/promises'
import { createServer } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import { ProcedureFactory } from '@ezado/core'
import { mssql } from '@ezado/mssql'
import { acceptor, REALM, startKdc, whyNoKdc } from '@ezado/test-infra/kerberos'
import { selfSignedCertificate, tds } from '@ezado/test-infra/tds-peer'
import { afterAll, beforeAll, beforeEach, expect, onTestFinished, test, vi } from 'vitest'
import { spnsOf } from '../src/login/spn.js'
import { failureOf, peerWith, procedure } from './on-peer.js'

const ADA = `ada@${REALM}`
const SPN = 'MSSQLSvc/db.test:1'
const certificate = selfSignedCertificate('db.test')
const reason = whyNoKdc()
let kdc

beforeAll(async () => {
  if (reason) return
  kdc = await startKdc()
  await kdc.addService(SPN)
})
afterAll(() => kdc?.stop())
beforeEach(async ({ skip }) => {
  skip(reason !== undefined, reason)
  for (const [name, value] of Object.entries(kdc.env)) vi.stubEnv(name, value)
  await kdc.signIn()
  return () => vi.unstubAllEnvs()
})

const kerberosPeer = (options) => peerWith({ routines: [procedure('P')], peer: { integrated: acceptor, ...options } })
const loginTo = ({ port }, rest = '') =>
  `Server=127.0.0.1,${port};Integrated Security=SSPI;Server SPN=${SPN};Encrypt=False;${rest}`

async function connect(login) {
  const db = await ProcedureFactory.connect({ schemas: { dbo: mssql(login, { pool: { max: 1 } }) } })
  onTestFinished(() => db.close())
  return db
}

test.each([false, true])('the process logs in as itself (the last token comes alone: %s)', async (lastTokenAlone) => {
  const peer = await kerberosPeer({ lastTokenAlone })
  await (await connect(loginTo(peer, 'Database=shop;User ID=ignored'))).call('dbo.p')
  expect(peer.sessions).toMatchObject([{ user: ADA }])
  expect(peer.logins).toMatchObject([{ user: '', password: '', database: 'shop', odbc: true }])
})

test.each([
  ['ADO.NET', (port) => `Data Source=localhost,${port};Integrated Security=true;Encrypt=False`],
  ['ODBC', (port) => `Driver={SQL Server};Server=localhost,${port};Trusted_Connection=yes;Encrypt=no`],
  ['JDBC', (port) => `jdbc:sqlserver://localhost:${port};integratedSecurity=true;encrypt=false`],
  ['a config', (port) => ({ server: 'localhost', port, options: { trustedConnection: true, encrypt: false } })],
])('the SPN is made from the host and the port, in %s', async (_, login) => {
  const peer = await kerberosPeer()
  await kdc.addService(`MSSQLSvc/localhost:${peer.port}`)
  await connect(login(peer.port))
  expect(peer.sessions[0].user).toBe(ADA)
})

test('a default instance has an SPN without a port too, and a pipe has its instance', async () => {
  expect((await spnsOf('localhost', 1433)).slice(-2)).toEqual(['MSSQLSvc/localhost:1433', 'MSSQLSvc/localhost'])
  expect((await spnsOf('localhost', 'SALES')).at(-1)).toBe('MSSQLSvc/localhost:SALES')
  expect((await spnsOf('localhost', 'MSSQLSERVER')).at(-1)).toBe('MSSQLSvc/localhost')
})

test("a host's full name comes before the name as it was written", async () => {
  expect(await spnsOf('127.0.0.1', 9)).toEqual([expect.stringMatching(/^MSSQLSvc\/[a-z]/i), 'MSSQLSvc/127.0.0.1:9'])
  expect(await spnsOf('LOCALHOST', 9)).toEqual([expect.stringMatching(/^MSSQLSvc\/[a-z]/), 'MSSQLSvc/LOCALHOST:9'])
})

test.each([
  ['TLS', {}, true, 8000, 'all'],
  ['Strict on TLS 1.2', { strict: true, maxVersion: 'TLSv1.2' }, 'strict', 8000, 'all'],
  ['Strict on TLS 1.3', { strict: true }, 'strict', 8000, 'all'],
  ['TLS for the login alone', { optional: true }, false, 8000, 'login'],
  ['TLS for the first of several packets', { optional: true }, false, 512, 'login'],
])('the token is bound to %s', async (_, tls, encrypt, packetSize, encrypted) => {
  const peer = await kerberosPeer({ tls: { ...certificate, ...tls } })
  const trust = { serverName: 'db.test', cryptoCredentialsDetails: { ca: certificate.cert } }
  const options = { trustedConnection: true, serverSpn: SPN, encrypt, packetSize, ...trust }
  await (await connect({ server: '127.0.0.1', port: peer.port, options })).call('dbo.p')
  expect(peer.sessions).toMatchObject([{ user: ADA, encrypted }])
})

test("a token that is bound to another connection is refused, as behind a proxy's TLS", async () => {
  const peer = await kerberosPeer({ tls: certificate, integrated: () => acceptor(Buffer.from('tls-unique:another')) })
  const error = await failureOf(connect(loginTo(peer, 'Encrypt=True;TrustServerCertificate=True')))
  expect(peer.sessions[0].refusal).toMatch(/channel bindings/i)
  expect(error.message).toContain('no proxy ends TLS')
})

test('a server whose last token proves nothing is not believed', async () => {
  const peer = await kerberosPeer({ integrated: () => () => ({ token: Buffer.from('forged'), user: ADA }) })
  expect((await failureOf(connect(loginTo(peer)))).message).toContain(`The integrated login to ${SPN} failed`)
  expect(peer.requests).toEqual([])
})

test('with no ticket the error says to run kinit, and a keytab needs none', async () => {
  const peer = await kerberosPeer()
  kdc.signOut()
  expect(await failureOf(connect(loginTo(peer)))).toMatchObject({
    name: 'ConnectionError',
    outcome: 'not-sent',
    message: expect.stringMatching(/has no Kerberos ticket. Run kinit/),
  })
  vi.stubEnv('KRB5_CLIENT_KTNAME', kdc.userKeytab)
  await connect(loginTo(peer))
  expect(peer.sessions.at(-1).user).toBe(ADA)
})

test('an expired ticket is named, and a renewed one needs no restart', async () => {
  const peer = await kerberosPeer()
  const db = await connect(loginTo(peer))
  await kdc.signIn('1s')
  peer.sessions[0].cut()
  await sleep(2100)
  expect((await failureOf(db.call('dbo.p'))).message).toContain('ticket has expired. Run kinit')
  await kdc.signIn()
  await vi.waitFor(() => db.call('dbo.p'), 10_000)
  expect(peer.sessions.at(-1).user).toBe(ADA)
})

test('an SPN that the domain lacks is named', async () => {
  const peer = await kerberosPeer()
  const { message } = await failureOf(connect(loginTo(peer, 'Server SPN=')))
  expect(message).toContain(`MSSQLSvc/127.0.0.1:${peer.port} failed`)
  expect(message).toContain('The domain has no such SPN')
  expect(peer.logins).toEqual([])
})

test("another account's SPN is named", async () => {
  await kdc.addService('MSSQLSvc/other.test:1', false)
  const peer = await kerberosPeer()
  const { message } = await failureOf(connect(loginTo(peer, 'Server SPN=MSSQLSvc/other.test:1')))
  expect(message).toContain("token for MSSQLSvc/other.test:1. Check that the SPN belongs to the server's account")
})

test("if the server answers another account's SPN with Kerberos's own error, that has its cure too", async () => {
  await kdc.addService('MSSQLSvc/third.test:1', false)
  const integrated = (binding) => (input) => {
    try {
      return acceptor(binding)(input)
    } catch ({ token }) {
      return { token }
    }
  }
  const peer = await kerberosPeer({ integrated, hangsUpAfterToken: true })
  const { message } = await failureOf(connect(loginTo(peer, 'Server SPN=MSSQLSvc/third.test:1')))
  expect(message).toContain("The SPN belongs to another account than the server's")
})

test('an account with no login is told to get one', async () => {
  const peer = await kerberosPeer({ refuse: () => [tds.error(18456, 'Login failed.', 14), tds.done({ failed: true })] })
  expect((await failureOf(connect(loginTo(peer)))).message).toContain('FROM WINDOWS')
})

test('a refusal keeps its reason if the server hangs up while its last token is being checked', async () => {
  const refuse = () => [tds.error(18456, 'Login failed.', 14), tds.done({ failed: true })]
  const peer = await kerberosPeer({ refuse, lastTokenAlone: true, hangsUpAfterToken: true })
  const failures = await Promise.all(Array.from({ length: 8 }, () => failureOf(connect(loginTo(peer)))))
  for (const { message } of failures) expect(message).toContain('SQL Server: Login failed. Give this account a login')
})

test('a silent domain controller holds up neither the event loop nor the worker threads', async () => {
  const sockets = []
  const silent = createServer((socket) => sockets.push(socket.on('error', () => {})))
  await once(silent.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => silent.close())
  vi.stubEnv('KRB5_CONFIG', kdc.configFor(silent.address().port))
  const peer = await kerberosPeer()
  const failures = Array.from({ length: 6 }, () => failureOf(connect(loginTo(peer, 'Connect Timeout=1'))))
  for (const { message } of await Promise.all(failures))
    expect(message).toContain('the domain controller or DNS did not')
  expect(await readFile(import.meta.filename, 'utf8')).not.toBe('')
  expect(sockets).toHaveLength(1)
  vi.stubEnv('KRB5_CONFIG', kdc.env.KRB5_CONFIG)
  sockets[0].destroy()
})
