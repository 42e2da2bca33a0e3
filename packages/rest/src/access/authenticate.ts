import { types } from 'node:util'
import { EzAdoError } from '@ezado/core'
import { Problem } from '../http/problem.js'
import type { Claims, RestRequest } from '../model/options.js'
import { isClaims } from './claims.js'
import type { Access } from './rule.js'

type Rule = NonNullable<Access['rule']>

const reasons = new WeakMap<RestRequest, string>()

/** Gives the 401 its detail. Throwing it instead would keep a function that wraps `jwt()` from trying something else. */
export function explainRefusal(request: RestRequest, reason: string): void {
  reasons.set(request, reason)
}

/** Gives `undefined` in a public schema. */
export async function authenticate({ rule }: Access, request: RestRequest): Promise<Claims | undefined> {
  if (!rule) return undefined
  let claims: unknown
  try {
    claims = await rule.auth(request)
  } catch (cause) {
    // Token libraries throw to refuse. A database or key server that is down says nothing about the caller.
    if (cause instanceof EzAdoError && cause.code !== 'EZADO_VALIDATION') throw cause
    throw unauthorized(rule, request, { log: `auth threw ${types.isNativeError(cause) ? cause : 'a value'}`, cause })
  }
  if (isClaims(claims)) return claims
  const cause = (claims as { error?: unknown } | undefined)?.error
  throw unauthorized(rule, request, cause instanceof EzAdoError ? { log: `auth's call failed: ${cause}`, cause } : {})
}

function unauthorized(rule: Rule, request: RestRequest, parts: Problem['parts'] = {}): Problem {
  const detail = reasons.get(request) ?? 'The credentials are missing or not valid.'
  return new Problem(401, detail, { ...parts, headers: challengeOf(rule) })
}

/** For an anonymous caller who lacks a claim that the endpoint needs. */
export function needsCredentials({ rule }: Access): Problem {
  return new Problem(401, 'This endpoint needs credentials.', { headers: rule && challengeOf(rule) })
}

function challengeOf({ securityScheme: { type, scheme, in: place } }: Rule): Record<string, string> {
  if (type === 'http' && `${scheme}`.toLowerCase() === 'basic') return { 'www-authenticate': 'Basic realm="api"' }
  return { 'www-authenticate': place === 'cookie' ? 'Cookie' : 'Bearer' }
}
