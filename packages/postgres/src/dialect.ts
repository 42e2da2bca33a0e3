import { type Catalog, type Dialect, type DialectOptions, type PoolOptions, pooledDialect } from '@ezado/core/dialect'
import { bulkTable } from './bulk/table.js'
import { contextSettings } from './calls/context.js'
import { findRoutine } from './catalog/find-routine.js'
import { readCatalog } from './catalog/introspect.js'
import { joinClient } from './connection/application-client.js'
import { BorrowedPool, hooksOf } from './connection/borrowed-pool.js'
import { PgConnection } from './connection/connection.js'
import { Hosts } from './connection/hosts.js'
import { SET_UP_TIMEOUT_MS } from './connection/login.js'
import { SharingPool } from './connection/sharing-pool.js'
import { forgetStatements } from './session/statements.js'
import { unkeptSetUp } from './settings/diagnostics.js'
import { isPool, type PostgresConnection, readSettings, serverOf } from './settings/settings.js'
import { SYNTAX } from './syntax.js'
import { checkerFor } from './types/encode.js'

export type PostgresOptions = DialectOptions<PostgresConnection>

const KEEP_STATE =
  "Make each lasting setting by its name with SET in onConnect, or with ALTER ROLE ... SET. Give a request's own with withContext"

/**
 * One PostgreSQL login. `connection` is a URL, a libpq or Npgsql connection string, pg's config, or a pg `Pool`, which
 * is borrowed from and never closed. Nothing connects until the first use.
 *
 * @example
 * ```ts
 * import { ProcedureFactory } from '@ezado/core'
 * import { postgres } from '@ezado/postgres'
 *
 * const billing = postgres('postgres://billing:secret@localhost/shop', { pool: { max: 4 } })
 * const shop = await ProcedureFactory.connect({ schemas: { billing } })
 * ```
 */
export function postgres(connection: PostgresConnection, options: PostgresOptions = {}): Dialect {
  const warnings = new Set<string>()
  let callers: SharingPool | undefined
  return pooledDialect(
    {
      name: 'postgres',
      syntax: SYNTAX,
      checker: checkerFor,
      bulkTable,
      checkContext: contextSettings,
      findRoutine,
      join: joinClient,
      server: (login) => serverOf(readSettings(login)),
      pool(login, limits) {
        // Core makes the callers' pool first. Only its warnings are kept, since the catalog login runs no calls.
        const pool = openPool(login, limits, callers ? new Set() : warnings)
        callers ??= pool
        return pool
      },
      async introspect(pool, schema, control): Promise<Catalog> {
        // We learn what a login's hooks set only by connecting, so connect now to report it at start-up.
        if (callers !== pool && hasHooks(connection)) await callers?.ping(control)
        forgetStatements()
        const catalog = await readCatalog(pool, schema, control, pool === callers)
        const messages = [...unkeptSetUp(connection), ...warnings]
        const lost = messages.map((message) => ({ code: 'session-state-not-kept', message, fix: KEEP_STATE }))
        return { ...catalog, diagnostics: [...lost, ...(catalog.diagnostics ?? [])] }
      },
    },
    connection,
    options,
  )
}

function openPool(login: PostgresConnection, options: PoolOptions, warnings: Set<string>): SharingPool {
  const settings = readSettings(login)
  const warn = (message: string): unknown => warnings.add(message)
  const borrowed = 'borrowed' in settings
  const source = borrowed ? new BorrowedPool(settings.borrowed, warn) : new Hosts(settings, warn)
  // Allow a full timeout for each host. Even with connect_timeout=0 there is a deadline.
  const loginMs = (borrowed ? settings.borrowed.options : settings.config).connectionTimeoutMillis || SET_UP_TIMEOUT_MS
  const openMs = Math.min(loginMs * (borrowed ? 1 : settings.hosts.length) + SET_UP_TIMEOUT_MS, 2 ** 31 - 1)
  const limits = {
    ...options,
    max: options.max ?? settings.pool.max,
    idleTimeoutMs: options.idleTimeoutMs ?? settings.pool.idleTimeoutMs,
    maxLifetimeMs: options.maxLifetimeMs ?? settings.pool.maxLifetimeMs,
  }
  return new SharingPool(async (signal) => new PgConnection(await source.open(signal), borrowed), limits, openMs)
}

function hasHooks(login: PostgresConnection): boolean {
  if (typeof login !== 'object') return false
  return isPool(login) ? hooksOf(login).length > 0 : login.onConnect !== undefined
}
