import { constants, privateDecrypt, publicDecrypt } from 'node:crypto'
import dns from 'node:dns'
import { once } from 'node:events'
import { createServer } from 'node:http'
import { text } from 'node:stream/consumers'
import { inspect } from 'node:util'
import { ColumnKey, masterKey, wrap } from '@ezado/test-infra/tds-encryption'
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import { readEncryption } from '../src/encrypted/options.js'
import { readSettings } from '../src/settings/settings.js'
import { DESCRIBE, KEY, KEYS, MASTER, namesOf, onEncryptingPeer } from './encrypted/on-peer.js'
import { failureOf } from './on-peer.js'

const vault = vi.hoisted(() => ({ port: 0, credentials: [] }))

// Azure's own client runs, with its requests carried to the stand-in on loopback. The key's URL stays Azure's, so the
// product's check of that URL runs as it always does.
vi.mock('@azure/keyvault-keys', async (original) => {
  const real = await original()
  const httpClient = {
    async sendRequest(request) {
      const { pathname } = new URL(request.url)
      const headers = { authorization: request.headers.get('authorization') ?? '' }
      const response = await fetch(`http://127.0.0.1:${vault.port}${pathname}`, {
        method: request.method,
        headers,
        body: request.body,
      })
      const replyHeaders = { get: (name) => response.headers.get(name) ?? undefined, toJSON: () => ({}) }
      return { request, status: response.status, headers: replyHeaders, bodyAsText: await response.text() }
    },
  }
  class CryptographyClient extends real.CryptographyClient {
    constructor(key, credential) {
      super(key, credential, { httpClient })
    }
  }
  return { ...real, CryptographyClient }
})

vi.mock('@azure/identity', () => {
  const named = (kind) =>
    class {
      constructor(...settings) {
        vault.credentials.push([kind, ...settings])
      }
      getToken = async () => ({ token: 'vault-token', expiresOnTimestamp: Date.now() + 3_600_000 })
    }
  return { ManagedIdentityCredential: named('identity'), ClientSecretCredential: named('secret') }
})

beforeEach(() => {
  const { lookup } = dns
  vi.spyOn(dns, 'lookup').mockImplementation((host, ...rest) => {
    if (host === '127.0.0.1') return lookup(host, ...rest)
    throw new Error(`This test may not look up ${host}`)
  })
})
afterEach(() => {
  vi.restoreAllMocks()
  vi.useRealTimers()
})

const find = async (db) => (await db.call('dbo.find', ['123'])).data
const FOUND = [{ ssn: '123' }]
const IN_HSM = { ...MASTER, provider: 'MY_HSM', path: 'slot/1' }

test('a master key may be PEM text, and its path may be in any case', async () => {
  const pem = MASTER.privateKey.export({ type: 'pkcs1', format: 'pem' })
  const { db } = await onEncryptingPeer({ alwaysEncrypted: { masterKeys: { [MASTER.path.toLowerCase()]: pem } } })
  expect(await find(db)).toEqual(FOUND)
})

test('callers who start together share one unwrap, which lasts two hours', async () => {
  const key = new ColumnKey([IN_HSM])
  const store = vi.fn(async () => key.secret)
  const { db } = await onEncryptingPeer({
    key,
    alwaysEncrypted: { keyStores: { MY_HSM: store } },
    options: { pool: { max: 8 } },
  })
  expect(await Promise.all(Array.from({ length: 30 }, () => find(db)))).toEqual(Array(30).fill(FOUND))
  expect(store.mock.calls).toEqual([[{ path: 'slot/1', algorithm: 'RSA_OAEP', encryptedKey: key.wrappings[0].bytes }]])
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 2 * 3_600_000 })
  await find(db)
  expect(store).toHaveBeenCalledTimes(2)
})

test('a failed unwrap is tried again by the next call, and its error keeps only the message', async () => {
  const key = new ColumnKey([IN_HSM])
  const failure = Object.assign(new Error('The HSM is asleep'), { pin: 'pin-4711' })
  const store = vi
    .fn(() => key.secret)
    .mockRejectedValueOnce(failure)
    .mockReturnValueOnce(key.secret.subarray(1))
  const { db } = await onEncryptingPeer({ key, alwaysEncrypted: { keyStores: { MY_HSM: store } } })
  const error = await failureOf(find(db))
  expect(error.message).toMatch(/"slot\/1" of "MY_HSM": The HSM is asleep/)
  expect(inspect(error, { depth: 9 })).not.toMatch(/pin-4711|'123'/)
  expect((await failureOf(find(db))).message).toMatch(/32 bytes/)
  expect(await find(db)).toEqual(FOUND)
})

test('a timeout ends the wait for a key store, and keeps the connection', async () => {
  const alwaysEncrypted = { keyStores: { MY_HSM: () => new Promise(() => {}) } }
  const { db, peer } = await onEncryptingPeer({ key: new ColumnKey([IN_HSM]), alwaysEncrypted })
  expect((await failureOf(db.call('dbo.find', ['123'], { timeoutMs: 300 }))).name).toBe('TimeoutError')
  await db.ping()
  expect([namesOf(peer), peer.sessions.length]).toEqual([[DESCRIBE, 'select 1'], 1])
})

test('during a rotation either master key will do', async () => {
  const masters = [{ ...MASTER, provider: 'OLD' }, masterKey('CurrentUser/My/NEW', 'NEW')]
  const key = new ColumnKey(masters)
  for (const { path, privateKey } of masters) {
    const { db } = await onEncryptingPeer({ key, alwaysEncrypted: { masterKeys: { [path]: privateKey } } })
    expect(await find(db)).toEqual(FOUND)
  }
  const keyStores = { OLD: () => Promise.reject(new Error('Retired')), NEW: () => key.secret }
  expect(await find((await onEncryptingPeer({ key, alwaysEncrypted: { keyStores } })).db)).toEqual(FOUND)
})

test('only a trusted path is used, and masterKeys comes before a store', async () => {
  const store = vi.fn(() => KEY.secret)
  const settings = { ...KEYS, keyStores: { [MASTER.provider]: store } }
  const trusting = async (trustedKeyPaths) =>
    (await onEncryptingPeer({ alwaysEncrypted: { ...settings, trustedKeyPaths } })).db
  expect(await find(await trusting([MASTER.path]))).toEqual(FOUND)
  for (const paths of [[], ['other']])
    expect((await failureOf(find(await trusting(paths)))).message).toMatch(/not in trustedKeyPaths/)
  expect(store).not.toHaveBeenCalled()
})

describe('Azure Key Vault, on a stand-in', () => {
  const IN_VAULT = { ...MASTER, provider: 'AZURE_KEY_VAULT', path: 'https://hr.vault.azure.net/keys/cmk/1' }
  const newCredential = () => ({
    getToken: vi.fn(async () => ({ token: 'vault-token', expiresOnTimestamp: Date.now() + 3_600_000 })),
  })

  /** It lets a caller verify and unwrap, and not get the key. Gives the operations that it was asked for. */
  async function startVault({ denies = false } = {}) {
    const operations = []
    const server = createServer(async (request, response) => {
      const answer = (status, body, headers) =>
        response.writeHead(status, { 'content-type': 'application/json', ...headers }).end(JSON.stringify(body))
      const challenge = 'Bearer authorization="https://login.invalid/tenant-1", resource="https://vault.azure.net"'
      if (request.headers.authorization !== 'Bearer vault-token')
        return answer(401, {}, { 'www-authenticate': challenge })
      if (denies || request.method === 'GET')
        return answer(403, { error: { code: 'Forbidden', message: 'Not allowed' } })
      const { alg, value, digest } = JSON.parse(await text(request))
      operations.push(`${request.url} ${alg}`)
      const bytes = Buffer.from(value, 'base64url')
      if (!digest) return answer(200, { value: privateDecrypt(MASTER.privateKey, bytes).toString('base64url') })
      const signed = publicDecrypt({ key: MASTER.privateKey, padding: constants.RSA_NO_PADDING }, bytes)
      answer(200, { value: signed.subarray(-32).toString('base64url') === digest })
    })
    await once(server.listen(0, '127.0.0.1'), 'listening')
    onTestFinished(() => void server.close().closeAllConnections())
    vault.port = server.address().port
    return operations
  }

  test('the vault checks the signature, and then unwraps', async () => {
    const operations = await startVault()
    const credential = newCredential()
    const { db } = await onEncryptingPeer({ key: new ColumnKey([IN_VAULT]), alwaysEncrypted: { credential } })
    expect([await find(db), await find(db)]).toEqual([FOUND, FOUND])
    expect(operations).toEqual(['/keys/cmk/1/verify RS256', '/keys/cmk/1/unwrapkey RSA-OAEP'])
    expect(credential.getToken.mock.calls[0][0]).toEqual(['https://vault.azure.net/.default'])
  })

  test('an altered key is never unwrapped', async () => {
    const operations = await startVault()
    const key = new ColumnKey([IN_VAULT])
    key.wrappings[0].bytes[200] ^= 1
    const { db } = await onEncryptingPeer({ key, alwaysEncrypted: { credential: newCredential() } })
    expect((await failureOf(find(db))).message).toMatch(/signature/)
    expect(operations).toEqual(['/keys/cmk/1/verify RS256'])
  })

  test("the vault's refusal is reported without the token", async () => {
    await startVault({ denies: true })
    const { db } = await onEncryptingPeer({
      key: new ColumnKey([IN_VAULT]),
      alwaysEncrypted: { credential: newCredential() },
    })
    const error = await failureOf(find(db))
    expect(error.message).toMatch(/Not allowed/)
    expect(inspect(error, { depth: 9 })).not.toContain('vault-token')
  })

  test("no token is fetched for a URL outside Azure's vault domains", async () => {
    await startVault()
    const paths = [
      `https://127.0.0.1:${vault.port}/keys/cmk/1`,
      'http://hr.vault.azure.net/keys/cmk/1',
      'https://hr.vault.azure.net.example.invalid/keys/cmk/1',
      'https://hr.vault.azure.net@example.invalid/keys/cmk/1',
      'https://example.invalid/hr.vault.azure.net/keys/cmk/1',
      'https://hrvault.azure.net/keys/cmk/1',
      'https://hr.vault.azure.net/keys/../secrets/1',
    ]
    const key = new ColumnKey([])
    key.wrappings = paths.map((path) => wrap(key.secret, { ...IN_VAULT, path }))
    const credential = newCredential()
    const { db } = await onEncryptingPeer({ key, alwaysEncrypted: { credential } })
    expect((await failureOf(find(db))).message.match(/Azure's vault domains/g)).toHaveLength(paths.length)
    expect(credential.getToken).not.toHaveBeenCalled()
  })

  test('with a SQL login, it needs a credential', async () => {
    const { db } = await onEncryptingPeer({ key: new ColumnKey([IN_VAULT]), alwaysEncrypted: {} })
    expect((await failureOf(find(db))).message).toMatch(/needs alwaysEncrypted.credential/)
  })

  test("an Entra ID login's own credential is the default", async () => {
    await startVault()
    const credential = newCredential()
    const login = { server: 'db.invalid', authentication: { type: 'token-credential', options: { credential } } }
    const { keyring } = readEncryption(undefined, readSettings(login))
    const [{ bytes, ...where }] = new ColumnKey([IN_VAULT]).wrappings
    await keyring.cipherFor([{ ...where, algorithm: 'RSA_OAEP', encryptedKey: bytes }])
    expect(credential.getToken).toHaveBeenCalled()
  })

  test.each([
    [{ KeyStoreAuthentication: 'KeyVaultManagedIdentity' }, ['identity']],
    [
      { keystoreauthentication: 'KeyVaultClientSecret', KeyStorePrincipalId: 'app', KeyStoreSecret: 's' },
      ['secret', 'organizations', 'app', 's', { additionallyAllowedTenants: ['*'] }],
    ],
  ])('the ODBC keywords %j choose the credential', async (alwaysEncrypted, made) => {
    await startVault()
    const { db, peer } = await onEncryptingPeer({ key: new ColumnKey([IN_VAULT]), alwaysEncrypted })
    expect(await find(db)).toEqual(FOUND)
    expect([vault.credentials.splice(0), peer.logins.length]).toEqual([[made], 1])
  })
})
