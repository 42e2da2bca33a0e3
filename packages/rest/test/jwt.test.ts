import { randomBytes } from 'node:crypto'
import { createServer } from 'node:http'
import { jwt } from '@ezado/rest'
import { exportJWK, exportSPKI, generateKeyPair, SignJWT, UnsecuredJWT } from 'jose'
import { beforeAll, describe, expect, test } from 'vitest'
import { problem, useSite } from './site.js'

const site = useSite()
const secret = randomBytes(32).toString('base64')
const now = Math.floor(Date.now() / 1000)
const good = { sub: '42', iss: 'issuer', aud: 'shop', exp: now + 3600 }

const sign = (claims, key = Buffer.from(secret), header = { alg: 'HS256' }) =>
  new SignJWT({ ...good, ...claims }).setProtectedHeader(header).sign(key)

async function guardedBy(options) {
  const { send } = await site.serve({ expose: { vault: { auth: jwt(options), bind: { personId: 'sub' } } } })
  return (token, scheme = 'Bearer') =>
    send('GET /api/vault/balance', { headers: { authorization: `${scheme} ${token}` } })
}

describe('with a secret', () => {
  let ask
  beforeAll(async () => {
    ask = await guardedBy({ secret, issuer: 'issuer', audience: ['shop', 'app'] })
  })

  test.each(['Bearer', 'bearer'])('a good token after %s gives its claims', async (scheme) => {
    expect((await ask(await sign(), scheme)).body.owner).toBe(42)
  })

  test.each([
    ['expired', () => sign({ exp: now - 60 })],
    ['not yet valid', () => sign({ nbf: now + 3600 })],
    ['from another issuer', () => sign({ iss: 'other' })],
    ['for another audience', () => sign({ aud: 'other' })],
    ['for no audience', () => sign({ aud: undefined })],
    ['signed with another secret', () => sign({}, randomBytes(32))],
    ['signed with another algorithm', () => sign({}, undefined, { alg: 'HS384' })],
    ['unsigned', () => new UnsecuredJWT(good).encode()],
    ['edited', async () => (await sign()).replace(/\..*\./, `.${(await sign({ sub: '1' })).split('.')[1]}.`)],
    ['no token', () => 'a.b.c'],
    ['empty', () => ''],
  ])('a token that is %s is a 401', async (_, make) => {
    expect(await ask(await make())).toMatchObject(problem(401))
  })

  test('a 401 says why, but tells of the claims only when the signature is good', async () => {
    const detail = async (token) => (await ask(await token)).body.detail
    expect(await detail('')).toContain('Authorization: Bearer')
    expect(await detail(sign({ exp: now - 60 }))).toBe('The token has expired.')
    expect(await detail(sign({ aud: 'other' }))).toBe("The token's aud claim is not accepted.")
    expect(await detail(sign({ aud: 'other' }, randomBytes(32)))).toContain('signature')
  })

  test('a function may try one jwt() after another', async () => {
    const [old, current] = [jwt({ secret: randomBytes(32) }), jwt({ secret })]
    const auth = async (request) => (await old(request)) ?? current(request)
    const { send } = await site.serve({ expose: { vault: { auth } } })
    const headers = { authorization: `Bearer ${await sign()}` }
    expect((await send('GET /api/vault/rates', { headers })).status).toBe(200)
  })

  test('the algorithms and the clock tolerance can be set', async () => {
    const lenient = await guardedBy({ secret, algorithms: ['HS512'], clockToleranceSeconds: 3600 })
    expect((await lenient(await sign({ exp: now - 60 }, undefined, { alg: 'HS512' }))).status).toBe(200)
    expect(await lenient(await sign())).toMatchObject(problem(401))
  })
})

describe('with a JWKS URL', () => {
  const header = { alg: 'ES256', kid: 'one' }
  const published = (keys) => async (_, response) => {
    const jwks = await Promise.all(keys.map(async ([kid, { publicKey }]) => ({ ...(await exportJWK(publicKey)), kid })))
    response.end(JSON.stringify({ keys: jwks }))
  }
  const keysAt = async (listener) => `http://127.0.0.1:${await site.listen(createServer(listener))}/keys`
  let pair
  let other
  beforeAll(async () => {
    pair = await generateKeyPair('ES256')
    other = await generateKeyPair('ES256')
  })

  test('only a published key is accepted, and the keys are read once', async () => {
    let reads = 0
    const jwksUrl = await keysAt((...all) => ++reads && published([['one', pair]])(...all))
    const ask = await guardedBy({ jwksUrl })
    expect((await ask(await sign({}, pair.privateKey, header))).body.owner).toBe(42)
    expect((await ask(await sign({ sub: '7' }, pair.privateKey, header))).body.owner).toBe(7)
    expect(reads).toBe(1)
    expect(await ask(await sign({}, other.privateKey, header))).toMatchObject(problem(401))
    expect(await ask(await sign({}, other.privateKey, { ...header, kid: 'two' }))).toMatchObject(problem(401))
    const publicKeyAsSecret = Buffer.from(await exportSPKI(pair.publicKey))
    expect(await ask(await sign({}, publicKeyAsSecret, { ...header, alg: 'HS256' }))).toMatchObject(problem(401))
  })

  test('a key server that fails is a 503, since the token may be good', async () => {
    const ask = await guardedBy({ jwksUrl: await keysAt((_, response) => response.writeHead(500).end()) })
    expect(await ask(await sign({}, pair.privateKey, header))).toMatchObject(problem(503))
  })
})

test.each([
  [{}, 'a secret or a jwksUrl'],
  [{ secret: undefined }, 'a secret or a jwksUrl'],
  [{ secret: '' }, 'got neither. If it comes from a variable, set that'],
  [{ jwksUrl: undefined }, 'got neither. If it comes from a variable, set that'],
  [{ secret, jwksUrl: 'https://keys.invalid' }, 'not both'],
  [{ secret: 'short' }, 'can be guessed'],
  [{ secret: 12345 }, 'a string or bytes'],
  [{ secret: `-----BEGIN PUBLIC KEY-----\n${secret}` }, 'PEM'],
  [{ secret, algorithms: ['none'] }, 'algorithms'],
  [{ secret, algorithms: ['RS256'] }, 'algorithms'],
  [{ secret, algorithms: [] }, 'algorithms'],
  [{ secret, audience: undefined }, 'audience is empty'],
  [{ secret, issuer: '' }, 'issuer is empty'],
  [{ secret, aud: 'shop' }, 'no option aud'],
  [{ secret, clockToleranceSeconds: -1 }, 'clockToleranceSeconds'],
  [{ jwksUrl: 'https://keys.invalid', algorithms: ['HS256'] }, 'algorithms'],
  [{ jwksUrl: 'http://keys.invalid' }, 'https://'],
  [{ jwksUrl: 'keys' }, 'https://'],
])('jwt() refuses options that cannot work (%#)', (options, words) => {
  expect(() => jwt(options)).toThrow(
    expect.objectContaining({ name: 'UsageError', message: expect.stringContaining(words) }),
  )
})
