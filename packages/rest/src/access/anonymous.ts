import { UsageError } from '@ezado/core'
import { isRecord } from '@ezado/core/internal'
import type { Authenticator, Claims } from '../model/options.js'
import { vouchFor } from './claims.js'

/** A member and not a WeakMap, since a rule that is a class instance has its `auth` read through a proxy. */
const ANONYMOUS = Symbol('anonymous claims')
const strangers = new WeakSet<object>()

/** Reads the option `anonymous`. Each call of the result gives a new copy, so that no hook can change the next caller's. */
export function readAnonymous(caller: string, given: Claims | undefined): (() => Claims) | undefined {
  if (given === undefined) return undefined
  if (!isRecord(given)) {
    throw new UsageError(`${caller}: anonymous must be claims such as { role: 'guest' }, or be left out`)
  }
  const original = structuredClone(given)
  return () => {
    const claims = structuredClone(original)
    strangers.add(vouchFor(claims))
    return claims
  }
}

/** Lets `anonymousClaims` tell that `auth` admits a caller who has no credentials. */
export function noteAnonymous(auth: object, claims: (() => Claims) | undefined): void {
  Object.defineProperty(auth, ANONYMOUS, { value: claims })
}

export function anonymousClaims(auth: Authenticator): Claims | undefined {
  return (auth as { [ANONYMOUS]?: () => Claims })[ANONYMOUS]?.()
}

/** Whether these are the claims of a caller who brought no credentials. */
export function isAnonymous(claims: Claims): boolean {
  return strangers.has(claims)
}
