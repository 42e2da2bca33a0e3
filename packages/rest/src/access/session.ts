import { hkdfSync, webcrypto } from 'node:crypto'
import { UsageError } from '@ezado/core'
import { checkKeys, checkWholeNumber, optionEntries } from '@ezado/core/dialect'
import { isRecord } from '@ezado/core/internal'
import { errors, jwtVerify, SignJWT } from 'jose'
import { cookieValues, isFromAnotherSite, LARGEST_COOKIE, setCookie } from '../http/cookie.js'
import type { Authenticator, Claims, RestRequest, RouteOptions, SessionStep, SignOutRoute } from '../model/options.js'
import { noteAnonymous, readAnonymous } from './anonymous.js'
import { explainRefusal } from './authenticate.js'
import { vouchFor } from './claims.js'
import { readSecret, unlessDeferred } from './secret.js'

export interface SessionOptions {
  /** Signs the cookie: at least 32 bytes. Changing it signs everyone out. */
  readonly secret: string | Uint8Array | undefined
  /** How long a sign-in lasts. Default 28,800, which is eight hours. */
  readonly maxAgeSeconds?: number
  /** The cookie's name. Default `ezado_session`. Sessions with different names never accept each other's cookies. */
  readonly cookie?: string
  /** The claims of a caller who has no cookie. Without them that caller gets a 401. */
  readonly anonymous?: Claims
}

/** A rule's `auth`, which also makes the routes that set and remove its cookie. */
export interface Session extends Authenticator {
  /** For each claim, `claims` names the column or output of the routine that holds it. */
  signIn(routine: string, claims: Readonly<Record<string, string>>): RouteOptions
  signOut(): SignOutRoute
}

const KEYS = ['secret', 'maxAgeSeconds', 'cookie', 'anonymous']
const EIGHT_HOURS = 28_800
const ALGORITHM = 'HS256'

/**
 * Signs users in through a routine, and keeps their claims in a signed cookie.
 *
 * @example
 * ```ts
 * import { createRestApi, session } from '@ezado/rest'
 *
 * const users = session({ secret: process.env.SESSION_SECRET })
 * createRestApi(db, {
 *   expose: {
 *     dbo: [
 *       { auth: 'public', routes: { 'POST /login': users.signIn('User_Login', { sub: 'id' }) } },
 *       { auth: users, bind: { id: 'sub' }, routes: { 'GET /me': 'User_ReadById' } },
 *     ],
 *   },
 * })
 * ```
 */
export function session(given: SessionOptions): Session {
  const options = checkKeys('session()', given, KEYS)
  const { cookie: name = 'ezado_session', maxAgeSeconds = EIGHT_HOURS } = options
  if (typeof name !== 'string' || !/^[\w.-]{1,64}$/.test(name)) {
    throw new UsageError('session(): cookie must be a name of letters, digits, _, . and -')
  }
  checkWholeNumber('session(): maxAgeSeconds', maxAgeSeconds, 1)
  const anonymous = readAnonymous('session()', options.anonymous)
  const key = unlessDeferred(
    () => cookieKey(options.secret, name),
    (error) => () => Promise.reject(error),
  )

  async function authenticate(request: RestRequest): Promise<object | undefined> {
    // A browser still sends the cookie when it follows another site's link, and a GET may run a routine that writes.
    const [token, another] = isFromAnotherSite(request) ? [] : cookieValues(request, name)
    if (token === undefined && anonymous) return anonymous()
    let reason = token === undefined ? 'Sign in first.' : 'The session cookie is not accepted. Sign in again.'
    // A second cookie of this name was set by a neighbouring host, and we cannot tell which one is ours.
    if (token !== undefined && another === undefined && token.length <= LARGEST_COOKIE) {
      try {
        const { payload } = await jwtVerify(token, await key(), { algorithms: [ALGORITHM], requiredClaims: ['exp'] })
        return vouchFor(payload.claims as object)
      } catch (error) {
        if (!(error instanceof errors.JOSEError)) throw error
        if (error instanceof errors.JWTExpired) reason = 'The session has expired. Sign in again.'
      }
    }
    explainRefusal(request, reason)
    return undefined
  }

  const cookieFor: SessionStep['cookieFor'] = async (request, claims) => {
    if (!claims) return setCookie(request, name, '', 0)
    // The claims have a member of their own, so that one may be called `exp`, and `sub` may be a number.
    const token = await new SignJWT({ claims })
      .setProtectedHeader({ alg: ALGORITHM })
      .setExpirationTime(`${maxAgeSeconds}s`)
      .sign(await key())
    if (name.length + token.length < LARGEST_COOKIE) return setCookie(request, name, token, maxAgeSeconds)
    throw new UsageError(`signIn(): the claims need a cookie over ${LARGEST_COOKIE} bytes, which browsers drop`)
  }

  noteAnonymous(authenticate, anonymous)
  return Object.assign(authenticate, {
    securityScheme: { type: 'apiKey', in: 'cookie', name },
    signIn: (routine: string, claims: SessionStep['claims']) => ({
      routine,
      session: { claims: readClaims(claims), cookieFor },
    }),
    signOut(...given: unknown[]) {
      // As a rule's `auth` it would be given a request, and its result would pass for claims.
      if (given.length > 0) throw new UsageError('signOut() runs no routine, and takes no arguments')
      return { session: { cookieFor } }
    },
  })
}

/** The key is derived, so a `jwt()` with the same secret accepts no cookie, and the cookie can hold no token. */
function cookieKey(secret: SessionOptions['secret'], name: string): () => Promise<webcrypto.CryptoKey> {
  const bytes = hkdfSync('sha256', readSecret('session()', secret), '', `ezado session cookie ${name}`, 32)
  const key = webcrypto.subtle.importKey('raw', bytes, { name: 'HMAC', hash: 'SHA-256' }, false, ['sign', 'verify'])
  return () => key
}

function readClaims(claims: SessionStep['claims']): Record<string, string> {
  const entries = isRecord(claims) ? optionEntries(claims) : []
  if (entries.length > 0 && entries.every(([, source]) => typeof source === 'string' && source !== '')) {
    return Object.fromEntries(entries)
  }
  throw new UsageError("signIn() needs the column or output of each claim, as in signIn('User_Login', { sub: 'id' })")
}
