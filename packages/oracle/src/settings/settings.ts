import { UsageError } from '@ezado/core'
import { optionEntries, type PoolOptions, type ServerInfo } from '@ezado/core/dialect'
import { LONGEST_TIMEOUT_MS } from '@ezado/core/internal'
import type oracledb from 'oracledb'
import { checkSameDriver } from '../driver.js'
import { borrow, logIn } from '../opener.js'
import { parseConnectionString } from './connection-string.js'
import { serverOf } from './server.js'

/**
 * An `oracle://` URL, `user/password@host:1521/service`, an ODP.NET connection string, the driver's own connection
 * attributes, or one of its pools, which is never closed.
 */
export type OracleLogin = string | oracledb.ConnectionAttributes | oracledb.Pool

/** Where sessions come from. The password stays in the closure of `connect`, where printing cannot find it. */
export interface Source {
  readonly borrowed: boolean
  /** How long a session may take to open. 0 is no limit. */
  readonly deadlineMs: number
  /** The login has its own setting for TCP keep-alive. */
  readonly keepsAlive: boolean
  /** The defaults that the login implies. */
  readonly pool: PoolOptions
  readonly server: ServerInfo
  connect(signal: AbortSignal): Promise<oracledb.Connection>
}

const CONNECT_TIMEOUT_SECONDS = 20
/** The driver's timeout is for one address, and a descriptor may list several. */
const ATTEMPTS = 3
const BORROW_TIMEOUT_MS = 60_000

export function readSettings(login: OracleLogin): Source {
  if (typeof login === 'string') {
    const { attributes, poolMax, maxLifetimeMs } = parseConnectionString(login)
    return standalone(attributes, { max: poolMax, maxLifetimeMs })
  }
  if (typeof login !== 'object' || login === null) {
    throw new UsageError(
      `oracle() takes a connection string, a config or a pool, not ${login === null ? 'null' : typeof login}`,
    )
  }
  if ('getConnection' in login) return borrowed(login)
  if ('poolAlias' in login && login.poolAlias)
    throw new UsageError('Pass the pool itself: oracle(oracledb.getPool(alias))')
  return standalone(Object.fromEntries(optionEntries(login as Record<string, unknown>)), {})
}

function standalone(attributes: oracledb.ConnectionAttributes, pool: PoolOptions): Source {
  const connectTimeout = attributes.connectTimeout ?? CONNECT_TIMEOUT_SECONDS
  const address = String(attributes.connectString ?? attributes.connectionString ?? '')
  return {
    borrowed: false,
    deadlineMs: Math.min(connectTimeout * ATTEMPTS * 1000, LONGEST_TIMEOUT_MS),
    keepsAlive: Boolean(attributes.expireTime) || /expire_time/i.test(address),
    pool,
    server: serverOf(address),
    connect: (signal) => logIn({ ...attributes, connectTimeout }, signal),
  }
}

function borrowed(pool: oracledb.Pool): Source {
  checkSameDriver(pool, 'Pool')
  return {
    borrowed: true,
    deadlineMs: BORROW_TIMEOUT_MS,
    keepsAlive: true,
    pool: { max: pool.poolMax },
    server: serverOf((pool as { connectString?: string }).connectString ?? ''),
    connect: (signal) => borrow(pool, signal),
  }
}
