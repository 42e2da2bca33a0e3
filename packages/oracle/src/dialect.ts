import { UsageError } from '@ezado/core'
import {
  ConnectionPool,
  checkChoice,
  type Dialect,
  type DialectOptions,
  type PoolOptions,
  pooledDialect,
} from '@ezado/core/dialect'
import { bulkTable } from './bulk/table.js'
import { checkContext } from './calls/context.js'
import { findRoutine } from './catalog/find-routine.js'
import { readCatalog } from './catalog/introspect.js'
import { joinConnection } from './connection/application-connection.js'
import { OracleConnection, type SessionSettings } from './connection/connection.js'
import { reuseDiagnostics } from './connection/reuse-diagnostics.js'
import { ReusePolicy } from './connection/session-state.js'
import { type OracleLogin, readSettings } from './settings/settings.js'
import { SYNTAX } from './syntax.js'
import { checker } from './types/checker.js'

export interface OracleOptions extends DialectOptions<OracleLogin> {
  /** Makes the members of one package, `name` or `owner.name`, the schema's routines. */
  readonly package?: string | undefined
  /**
   * `true` lends a session again even after a routine that can leave temporary rows, locks or altered settings in it.
   * `'never'` gives each call or transaction a login of its own.
   */
  readonly reuseSessions?: boolean | 'never' | undefined
  /** `false` leaves DBMS_OUTPUT off, so that calls have no `messages` and no line can be too long for it. */
  readonly dbmsOutput?: boolean | undefined
}

/** An Oracle login. Each key of `schemas` that it is given to names a database user. */
export function oracle(login: OracleLogin, options: OracleOptions = {}): Dialect {
  const packageName = options?.package
  if (packageName !== undefined && !(typeof packageName === 'string' && /^[^.]+(\.[^.]+)?$/.test(packageName))) {
    throw new UsageError("The package option takes a name, such as 'people_api' or 'hr.people_api'")
  }
  const reuseSessions = options?.reuseSessions ?? false
  if (typeof reuseSessions !== 'boolean' && reuseSessions !== 'never') {
    throw new UsageError("The reuseSessions option takes true or false, or 'never'")
  }
  const wantsMessages = options?.dbmsOutput ?? true
  checkChoice('The dbmsOutput option', wantsMessages, [true, false])
  const setsUpSessions = Boolean((login as { sessionCallback?: unknown } | null)?.sessionCallback)
  const catalogOptions = { packageName, reuseSessions: reuseSessions === true, setsUpSessions }
  /** The first pool that is made is the calling login's. */
  let calling: { pool: ConnectionPool<OracleConnection>; reuse: ReusePolicy } | undefined
  return pooledDialect(
    {
      name: 'oracle',
      syntax: SYNTAX,
      checker,
      bulkTable,
      checkContext,
      findRoutine,
      join: joinConnection,
      server: (given) => readSettings(given).server,
      ownOptions: ['package', 'reuseSessions', 'dbmsOutput'],
      pool(poolLogin, poolOptions) {
        const reuse = new ReusePolicy(reuseSessions)
        const source = readSettings(poolLogin)
        const pool = poolFor({ source, reuse, wantsMessages, shadowedNames: new Map() }, poolOptions)
        calling ??= { pool, reuse }
        return pool
      },
      async introspect(pool, schema, control) {
        const catalog = await readCatalog(pool, schema, catalogOptions, control)
        const more = calling ? await reuseDiagnostics(calling.pool, calling.reuse, catalog, control) : []
        return { ...catalog, diagnostics: [...(catalog.diagnostics ?? []), ...more] }
      },
    },
    login,
    options,
  )
}

function poolFor(settings: SessionSettings, options: PoolOptions): ConnectionPool<OracleConnection> {
  const { pool, deadlineMs } = settings.source
  const { max = pool.max, maxLifetimeMs = pool.maxLifetimeMs } = options
  const open = (signal: AbortSignal): Promise<OracleConnection> => OracleConnection.open(settings, signal)
  return new ConnectionPool(open, { ...options, max, maxLifetimeMs }, deadlineMs)
}
