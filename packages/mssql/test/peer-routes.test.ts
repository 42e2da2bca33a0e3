// The ways to a server other than one TCP address with a password and full TLS.

import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { createServer as createHttpsServer } from 'node:https'
import { createRequire } from 'node:module'
import { createConnection, createServer, Socket } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { ProcedureFactory } from '@ezado/core'
import { mssql } from '@ezado/mssql'
import { skipOnWindows } from '@ezado/test-infra/skips'
import { selfSignedCertificate, tds } from '@ezado/test-infra/tds-peer'
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import { DriverConnection } from '../src/driver.js'
import { readSettings } from '../src/settings/settings.js'
import { failureOf, onPeer, peerWith, procedure } from './on-peer.js'

const LOGIN = 'User ID=app;Password=peer-secret;Encrypt=False'
const routines = [procedure('P', ['@A nvarchar(max)'])]
const certificate = selfSignedCertificate('localhost')

afterEach(() => {
  vi.unstubAllEnvs()
  vi.restoreAllMocks()
})

async function connect(dialect) {
  const db = await ProcedureFactory.connect({ schemas: { dbo: dialect } })
  onTestFinished(() => db.close())
  return db
}

async function listening(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => server.close())
  return server.address().port
}

function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'ezado-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  return folder
}

describe('Encrypt=False', () => {
  test.each([
    ['offers TLS', { ...certificate, optional: true }, 'login'],
    [
      'has only TLS 1.0',
      { ...certificate, optional: true, minVersion: 'TLSv1', maxVersion: 'TLSv1', ciphers: 'DEFAULT:@SECLEVEL=0' },
      'login',
    ],
    ['insists on TLS', certificate, 'all'],
    ['has no TLS', undefined, 'nothing'],
  ])('to a server that %s', async (_, tls, encrypted) => {
    const peer = await peerWith({ routines, peer: { tls } })
    const sent = []
    const tap = createServer((client) => {
      const server = createConnection(peer.port, '127.0.0.1').on('error', () => client.destroy())
      client.on('data', (bytes) => sent.push(bytes)).on('error', () => server.destroy())
      client.pipe(server).pipe(client)
    })
    const trust = `TrustServerCertificate=${encrypted === 'all'}`
    const db = await connect(mssql(`Server=127.0.0.1,${await listening(tap)};${LOGIN};App=in the login;${trust}`))
    await db.call('dbo.p', ['in a call'])
    const shows = (words) => Buffer.concat(sent).includes(words)
    const wide = (words) => Buffer.from(words, 'utf16le')
    expect(peer.logins[0].password).toBe('peer-secret')
    expect([peer.sessions[0].encrypted, shows(wide('in the login')), shows(wide('in a call'))]).toEqual([
      encrypted,
      encrypted === 'nothing',
      encrypted !== 'all',
    ])
  })
})

test('a config that has trustedConnection beside a password logs in with the password, and loads no koffi', async () => {
  const options = { trustedConnection: true, encrypt: false }
  const { peer } = await onPeer({
    login: ({ port }) => ({ server: '127.0.0.1', port, user: 'a', password: 'b', options }),
  })
  expect(peer.logins).toMatchObject([{ user: 'a', password: 'b', sspi: undefined }])
  expect(Object.keys(createRequire(import.meta.url).cache).filter((path) => path.includes('koffi'))).toEqual([])
})

test('an integrated login with no GSSAPI library names the package to install', async (context) => {
  skipOnWindows(context, 'Windows always has SSPI')
  vi.spyOn(createRequire(import.meta.url)('koffi'), 'load').mockImplementation(() => {
    throw new Error('No such file')
  })
  const { port } = await peerWith({})
  const { message } = await failureOf(connect(mssql(`Server=127.0.0.1,${port};Trusted_Connection=yes;Encrypt=no`)))
  expect(message).toContain('Install libgssapi-krb5-2')
})

test('a login of several steps, as in NTLM, carries each token whole', async () => {
  const [first, heard] = [randomBytes(20_000), []]
  const integrated = () => (token) =>
    heard.push(token) < 3 ? { token: Buffer.from([heard.length]) } : { token: Buffer.alloc(0), user: 'ada' }
  const peer = await peerWith({ peer: { integrated, columnEncryption: true, tls: { ...certificate, optional: true } } })
  const close = vi.fn()
  const handshake = async () => ({ spn: 'a/b', token: first, answer: async ([n]) => Buffer.of(n, n), close })
  const options = { handshake, columnEncryption: true }
  const connection = await DriverConnection.open(
    readSettings(peer.url).settings(),
    new AbortController().signal,
    options,
  )
  connection.destroy()
  expect(heard).toEqual([first, Buffer.of(1, 1), Buffer.of(2, 2)])
  expect([connection.columnEncryption, close.mock.calls.length]).toEqual([true, 1])
})

describe('a failover partner', () => {
  const refusing = (...numbers) => ({
    refuse: () => [...numbers.map((number) => tds.error(number, `Error ${number}.`, 14)), tds.done({ failed: true })],
  })
  const pair = (first, second) =>
    mssql(`Server=127.0.0.1,${first};Failover Partner=127.0.0.1,${second};Database=shop;${LOGIN}`, { pool: { max: 1 } })

  test('is used when the first server hangs up', async () => {
    const partner = await peerWith({})
    await connect(pair(await listening(createServer((socket) => socket.destroy())), partner.port))
    expect(partner.logins).toMatchObject([{ database: 'shop' }])
  })

  test('is used while the first is the mirror, and until they change roles again', async () => {
    let mirror = 0
    const [first, second] = await Promise.all(
      [0, 1].map((at) =>
        peerWith({ routines, peer: { refuse: () => (at === mirror ? refusing(4060, 18456).refuse() : undefined) } }),
      ),
    )
    const db = await connect(pair(first.port, second.port))
    const afterLoss = async () => {
      for (const session of second.sessions) session.cut()
      await vi.waitFor(() => db.call('dbo.p', ['a']), 10_000)
      return [first.logins.length, second.logins.length]
    }
    expect(await afterLoss()).toEqual([1, 2])
    mirror = 1
    expect(await afterLoss()).toEqual([2, 3])
  })

  test('is not sent a password that the first server refused', async () => {
    const [first, partner] = [await peerWith({ peer: refusing(18456) }), await peerWith({})]
    expect((await failureOf(connect(pair(first.port, partner.port)))).message).toContain('Error 18456')
    expect(partner.sessions).toEqual([])
  })

  test('that fails too has its error told as well', async () => {
    const [first, partner] = [await peerWith({ peer: refusing(954) }), await peerWith({ peer: refusing(927) })]
    const { message } = await failureOf(connect(pair(first.port, partner.port)))
    expect(message).toContain('Error 954. The failover partner failed too: Error 927.')
  })

  test('starts a new sentence after an error that has no full stop', async () => {
    const first = await listening(createServer((socket) => socket.destroy()))
    const { message } = await failureOf(connect(pair(first, (await peerWith({ peer: refusing(927) })).port)))
    expect(message).toMatch(/\w\. The failover partner failed too: Error 927\.$/)
  })

  test.each([
    [
      "the first error has the driver's advice",
      ['self-signed certificate; if the root CA is installed locally, try a flag', 'Error 927.'],
      /: self-signed certificate\. The failover partner failed too: Error 927\. Trust the certificate/,
    ],
    [
      'both need the same advice',
      ['self-signed certificate; if the root CA', 'self-signed certificate; if the root CA'],
      /certificate\. The failover partner failed too: self-signed certificate\. Trust the(?!.*Trust the)/,
    ],
    [
      'each needs its own advice',
      ['self-signed certificate', 'Server did not negotiate encryption'],
      /failed too: Server did not negotiate encryption\. Trust the certificate.*\. To connect without TLS/,
    ],
  ])('keeps its error, and each advice comes once, if %s', async (_, texts, expected) => {
    for (const text of texts) vi.spyOn(DriverConnection, 'open').mockRejectedValueOnce(new Error(text))
    const { port } = await peerWith({})
    expect((await failureOf(connect(pair(port, port)))).message).toMatch(expected)
  })
})

describe('on Windows', () => {
  /** Elsewhere a pipe's path is the name of a Unix socket in the current folder. */
  function newPipe(prefix) {
    if (process.platform !== 'win32' && !process.cwd().includes('ezado-pipes')) {
      const [before, folder] = [process.cwd(), mkdtempSync(join(tmpdir(), 'ezado-pipes-'))]
      process.chdir(folder)
      onTestFinished(() => {
        process.chdir(before)
        rmSync(folder, { recursive: true })
      })
    }
    return `\\\\.\\pipe\\${prefix}${randomBytes(4).toString('hex')}\\tsql\\query`
  }

  function asOnWindows(login) {
    vi.spyOn(process, 'platform', 'get').mockReturnValue('win32')
    return mssql(login, { pool: { max: 1 } })
  }

  test.each([
    ['False', undefined],
    ['False', { ...certificate, optional: true }],
    ['True', certificate],
  ])('a pipe carries a long request, with Encrypt=%s (%#)', async (encrypt, tls) => {
    const path = newPipe('ezado')
    const peer = await peerWith({ routines, peer: { path, tls } })
    const db = await connect(asOnWindows(`Server=np:${path};${LOGIN};Encrypt=${encrypt};TrustServerCertificate=True`))
    await db.call('dbo.p', ['x'.repeat(50_000)])
    expect(peer.requests.at(-1).parameters[0].text).toHaveLength(50_000)
  })

  test('a pipe that is not there is named, and no port is', async () => {
    const path = newPipe('ezado')
    const { message } = await failureOf(connect(asOnWindows(`Server=np:${path};${LOGIN}`)))
    expect(message).toContain(`Failed to connect to ${path} - The pipe could not be opened`)
  })

  /** A stand-in for sqllocaldb that speaks German. It shows a pipe once `start` has copied the file `next`. */
  function localDb(context) {
    skipOnWindows(context, 'a shell script stands in for sqllocaldb')
    const folder = scratchFolder()
    const script = `#!/bin/sh
      cd "${folder}"; echo "$1 $2" >> calls
      if [ "$1" = start ]; then /bin/cp next pipe || echo "Die Instanz ist nicht vorhanden."; exit; fi
      printf 'Instanz-Pipename: '; /bin/cat pipe; printf '\\r\\n'`
    writeFileSync(join(folder, 'sqllocaldb'), script, { mode: 0o755 })
    vi.stubEnv('PATH', folder)
    return folder
  }

  test('LocalDB is started, and found again when it has stopped', async (context) => {
    const folder = localDb(context)
    const start = (path) => {
      rmSync(join(folder, 'pipe'), { force: true })
      writeFileSync(join(folder, 'next'), `np:${path}`)
      return peerWith({ routines, peer: { path } })
    }
    const first = await start(newPipe('LOCALDB#'))
    const db = await connect(asOnWindows('Server=(localdb)\\My Shop;User ID=app;Password=p'))
    await first.close()
    const second = await start(newPipe('LOCALDB#'))
    await vi.waitFor(() => db.call('dbo.p', ['a']), 10_000)
    expect(second.logins).toHaveLength(1)
    expect(readFileSync(join(folder, 'calls'), 'utf8')).toBe('info My Shop\nstart My Shop\ninfo My Shop\n'.repeat(2))
  })

  test('LocalDB that lacks the instance, or is not installed, says what to do', async (context) => {
    const folder = localDb(context)
    const failure = async () => (await failureOf(connect(asOnWindows(`Server=(localdb)\\A;${LOGIN}`)))).message
    expect(await failure()).toMatch(/did not start \(Die Instanz ist nicht vorhanden.*sqllocaldb create/)
    rmSync(join(folder, 'sqllocaldb'))
    expect(await failure()).toContain('LocalDB is not installed')
  })
})

describe('Workload Identity', () => {
  const loginTo = ({ port }) =>
    mssql(
      `Server=127.0.0.1,${port};Authentication=Active Directory Workload Identity;User ID=my-app;TrustServerCertificate=True;Encrypt=False`,
    )

  /** Fails any connection that is not to loopback before it is made. */
  function stayOnLoopback() {
    for (const name of ['HTTPS_PROXY', 'https_proxy', 'HTTP_PROXY', 'http_proxy', 'ALL_PROXY', 'all_proxy']) {
      vi.stubEnv(name, undefined)
    }
    const { connect } = Socket.prototype
    vi.spyOn(Socket.prototype, 'connect').mockImplementation(function (...args) {
      const { host } = args.flat()[0]
      if (host !== '127.0.0.1' && host !== 'localhost') throw new Error(`${host} is not on loopback`)
      return connect.apply(this, args)
    })
  }

  test("trades the pod's token for one of Entra ID, which is sent only over TLS", async () => {
    stayOnLoopback()
    const grants = []
    const authority = createHttpsServer(certificate, async (request, response) => {
      const base = `https://${request.headers.host}/my-tenant`
      const endpoints = {
        authorization_endpoint: `${base}/authorize`,
        token_endpoint: `${base}/token`,
        jwks_uri: `${base}/keys`,
      }
      if (request.method === 'POST') grants.push(Object.fromEntries(new URLSearchParams(await text(request))))
      const token = { access_token: 'for-sql', token_type: 'Bearer', expires_in: 3600 }
      response.writeHead(200, { 'content-type': 'application/json', connection: 'close' })
      response.end(JSON.stringify(request.method === 'POST' ? token : { ...endpoints, issuer: `${base}/v2.0` }))
    })
    const file = join(scratchFolder(), 'token')
    writeFileSync(file, 'of-the-pod')
    vi.stubEnv('AZURE_AUTHORITY_HOST', `https://localhost:${await listening(authority)}`)
    vi.stubEnv('AZURE_TENANT_ID', 'my-tenant')
    vi.stubEnv('AZURE_FEDERATED_TOKEN_FILE', file)
    // Azure's client takes no certificate authority from outside.
    vi.stubEnv('NODE_TLS_REJECT_UNAUTHORIZED', '0')
    vi.spyOn(process, 'emitWarning').mockImplementation(() => {})
    const peer = await peerWith({ peer: { tls: { ...certificate, optional: true } } })
    await connect(loginTo(peer))
    expect(grants).toMatchObject([
      { client_id: 'my-app', client_assertion: 'of-the-pod', scope: 'https://sql.test/.default' },
    ])
    expect(peer.sessions[0]).toMatchObject({ user: 'for-sql', encrypted: 'all' })
  })

  test('outside a pod names the variable that is missing', async () => {
    stayOnLoopback()
    vi.stubEnv('AZURE_TENANT_ID', 'my-tenant')
    vi.stubEnv('AZURE_FEDERATED_TOKEN_FILE', undefined)
    expect((await failureOf(connect(loginTo(await peerWith({}))))).message).toContain('AZURE_FEDERATED_TOKEN_FILE')
  })
})
