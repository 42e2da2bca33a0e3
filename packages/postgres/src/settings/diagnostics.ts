import pg from 'pg'
import { isPool, type PostgresConnection } from './settings.js'

const UNSEEN =
  "Custom settings that it makes, and all that it sets for one request, are cleared from the pool's clients"

/**
 * Warns of each way of setting a session up that will not hold for every call. We warn whenever one is present, because
 * one that depends on a request may set nothing at start-up.
 */
export function unkeptSetUp(login: PostgresConnection): string[] {
  if (typeof login !== 'object') return []
  const found: [boolean, string][] = isPool(login)
    ? [
        [login.listenerCount('acquire') > 0, "What the pool's acquire listeners set is cleared before a call"],
        [definitionsOf('connect', login) > 1, `The pool has a connect method of its own. ${UNSEEN}`],
        [hasOwnClient(login.options), `The pool has a Client class of its own. ${UNSEEN}`],
      ]
    : [
        [hasOwnClient(login), "The config's Client is not used, so calls run without what it sets"],
        [login.verify !== undefined, "The config's verify is not used, so calls run without what it sets"],
      ]
  return found.filter(([present]) => present).map(([, message]) => message)
}

function hasOwnClient({ Client = pg.Client }: pg.PoolConfig): boolean {
  return Client !== pg.Client
}

/** Counts along the prototypes, since the pool may come from another copy of pg. */
function definitionsOf(method: string, object: object | null): number {
  return object ? Number(Object.hasOwn(object, method)) + definitionsOf(method, Object.getPrototypeOf(object)) : 0
}
