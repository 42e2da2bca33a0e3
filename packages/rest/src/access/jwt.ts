import { webcrypto } from 'node:crypto'
import { ConnectionError, UsageError } from '@ezado/core'
import { checkKeys } from '@ezado/core/dialect'
import { createRemoteJWKSet, errors, type JWTVerifyGetKey, jwtVerify } from 'jose'
import type { Authenticator, Claims, RestRequest } from '../model/options.js'
import { noteAnonymous, readAnonymous } from './anonymous.js'
import { explainRefusal } from './authenticate.js'
import { vouchFor } from './claims.js'
import { readSecret, unlessDeferred } from './secret.js'

/** Give `secret` or `jwksUrl`. */
export interface JwtOptions {
  /** The shared key of HS256, HS384 or HS512: at least 32 bytes. */
  readonly secret?: string | Uint8Array | undefined
  /** Where the issuer publishes its keys. HTTPS, or HTTP on loopback. */
  readonly jwksUrl?: string | URL | undefined
  readonly issuer?: string | readonly string[]
  readonly audience?: string | readonly string[]
  /** Default `HS256` with a secret, and `RS256` and `ES256` with a JWKS. */
  readonly algorithms?: readonly string[]
  /** How far the issuer's clock may be from ours. Default 0. */
  readonly clockToleranceSeconds?: number
  /** The claims of a caller who sends no `Authorization` header. Without them that caller gets a 401. */
  readonly anonymous?: Claims
}

const KEYS = ['secret', 'jwksUrl', 'issuer', 'audience', 'algorithms', 'clockToleranceSeconds', 'anonymous']
const BEARER = /^bearer +([\w.-]+)$/i
const SYMMETRIC = /^HS(?:256|384|512)$/
const ASYMMETRIC = /^(?:[REP]S(?:256|384|512)|EdDSA|Ed25519)$/
const SECURITY_SCHEME = { type: 'http', scheme: 'bearer', bearerFormat: 'JWT' }

/** Whom a `jwt()` takes tokens from, and for whom they must be meant. */
export interface TokenFacts {
  readonly issuer?: readonly string[] | undefined
  readonly audience?: readonly string[] | undefined
}

/** A member and not a WeakMap, since a rule that is a class instance has its `auth` read through a proxy. */
const FACTS = Symbol('token facts')

/**
 * Accepts `Authorization: Bearer <token>`, and gives the token's payload as the claims.
 *
 * @example
 * ```ts
 * import { createRestApi, jwt } from '@ezado/rest'
 *
 * const auth = jwt({ jwksUrl: process.env.JWKS_URL, issuer: 'https://login.example.com/', audience: 'orders' })
 * createRestApi(db, { expose: { trusted: { auth, bind: { personId: 'sub' }, unbound: [] } } })
 * ```
 */
export function jwt(options: JwtOptions): Authenticator {
  const auth = unlessDeferred(
    () => verifier(options),
    (error) => Object.assign(() => Promise.reject(error), { securityScheme: { ...SECURITY_SCHEME } }),
  )
  // The OpenAPI document says who may do without a token, even if it is written without the secret.
  noteAnonymous(auth, readAnonymous('jwt()', options?.anonymous))
  return auth
}

/** `undefined` unless `jwt()` made the function. */
export function tokenFacts(auth: Authenticator): TokenFacts | undefined {
  return (auth as { [FACTS]?: TokenFacts })[FACTS]
}

function verifier(given: JwtOptions): Authenticator {
  const options = checkKeys('jwt()', given, KEYS)
  const anonymous = readAnonymous('jwt()', options.anonymous)
  const { secret, jwksUrl } = options
  if (secret && jwksUrl) throw new UsageError('jwt() needs a secret or a jwksUrl, and not both')
  if (!secret && !jwksUrl) {
    throw new UsageError('jwt() needs a secret or a jwksUrl, and got neither. If it comes from a variable, set that')
  }
  const key = jwksUrl ? publishedKeys(jwksUrl) : sharedKey(secret)
  const audience = expected('audience', options)
  const checks = {
    algorithms: algorithmsOf(options),
    issuer: expected('issuer', options),
    audience: audience?.flatMap(spellingsOf),
    clockTolerance: options.clockToleranceSeconds ?? 0,
  }
  if (!Number.isFinite(checks.clockTolerance) || checks.clockTolerance < 0) {
    throw new UsageError('jwt(): clockToleranceSeconds must be a number of at least 0')
  }

  async function authenticate(request: RestRequest): Promise<object | undefined> {
    if (anonymous && !request.headers.has('authorization')) return anonymous()
    const token = BEARER.exec(request.headers.get('authorization') ?? '')?.[1]
    try {
      if (token) return vouchFor((await jwtVerify(token, key, checks)).payload)
      explainRefusal(request, 'Send a token, as Authorization: Bearer <token>.')
    } catch (error) {
      if (!(error instanceof errors.JOSEError)) throw error
      explainRefusal(request, faultOf(error))
    }
    return undefined
  }
  Object.defineProperty(authenticate, FACTS, { value: { issuer: checks.issuer?.slice(), audience } })
  return Object.assign(authenticate, { securityScheme: { ...SECURITY_SCHEME } })
}

/** Claims are checked after the signature, so only the holder of a real token learns about them. */
function faultOf(error: errors.JOSEError): string {
  if (error instanceof errors.JWTExpired) return 'The token has expired.'
  if (error instanceof errors.JWTClaimValidationFailed) return `The token's ${error.claim} claim is not accepted.`
  return 'The token is malformed, or its signature is not accepted.'
}

function algorithmsOf({ secret, algorithms = secret ? ['HS256'] : ['RS256', 'ES256'] }: JwtOptions): string[] {
  const allowed = secret ? SYMMETRIC : ASYMMETRIC
  if (Array.isArray(algorithms) && algorithms.length > 0 && algorithms.every((name) => allowed.test(name))) {
    return [...algorithms]
  }
  const example = secret ? 'a secret, such as HS256' : 'published keys, such as RS256'
  throw new UsageError(`jwt(): algorithms must be a list of those that go with ${example}`)
}

/** `audience: process.env.AUDIENCE` must not turn the check off when the variable is missing. */
function expected(name: 'issuer' | 'audience', options: JwtOptions): string[] | undefined {
  if (!(name in options)) return undefined
  const values = [options[name]].flat().map((value) => (typeof value === 'string' ? value : ''))
  if (values.length > 0 && !values.includes('')) return values
  throw new UsageError(`jwt(): ${name} is empty. Give it a value, or leave it out to accept any ${name}`)
}

/** `https://host` and `https://host/` are one address, and a client that parses the first asks for the second. */
function spellingsOf(audience: string): string[] {
  const origin = /^(https?:\/\/[^/?#]+)\/?$/.exec(audience)?.[1]
  return origin ? [origin, `${origin}/`] : [audience]
}

function sharedKey(secret: JwtOptions['secret']): JWTVerifyGetKey {
  // Anyone who has the public key could sign with it.
  if ((typeof secret === 'string' || ArrayBuffer.isView(secret)) && Buffer.from(secret).includes('-----BEGIN ')) {
    throw new UsageError('jwt(): a PEM key is no shared secret. Use jwksUrl')
  }
  const bytes = readSecret('jwt()', secret)
  // Given bytes, jose would import the key again for every token.
  const imported = new Map<string, Promise<webcrypto.CryptoKey>>()
  return ({ alg }) => {
    const algorithm = { name: 'HMAC', hash: `SHA-${alg.slice(2)}` }
    const key = imported.get(alg) ?? webcrypto.subtle.importKey('raw', bytes, algorithm, false, ['verify'])
    imported.set(alg, key)
    return key
  }
}

function publishedKeys(location: string | URL): JWTVerifyGetKey {
  const url = URL.canParse(`${location}`) ? new URL(location) : undefined
  const onLoopback = url?.protocol === 'http:' && ['localhost', '127.0.0.1', '[::1]'].includes(url.hostname)
  if (!url || (url.protocol !== 'https:' && !onLoopback) || url.username || url.password) {
    throw new UsageError('jwt(): jwksUrl must be an https:// URL without a login, or http:// on loopback')
  }
  const keys = createRemoteJWKSet(url)
  return async (header, token) => {
    try {
      return await keys(header, token)
    } catch (cause) {
      if (cause instanceof errors.JWKSNoMatchingKey || cause instanceof errors.JWKSMultipleMatchingKeys) throw cause
      // The token may be good, so this is our failure and not the caller's.
      throw new ConnectionError(`The signing keys at ${url.origin} could not be read`, { outcome: 'not-sent', cause })
    }
  }
}
