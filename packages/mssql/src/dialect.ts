import { type Dialect, type PoolOptions, UsageError } from '@ezado/core'
import {
  type Command,
  ConnectionPool,
  type DialectOptions,
  type DialectParts,
  type Executor,
  pooledDialect,
  type ServerInfo,
} from '@ezado/core/dialect'
import { checkContext } from './calls/context.js'
import { readCatalog } from './catalog/introspect.js'
import { borrow } from './connection/borrowed-pool.js'
import { SqlServerConnection } from './connection/connection.js'
import type { ServerFacts } from './connection/session.js'
import { encryptedPool } from './encrypted/connection.js'
import { connectError } from './errors.js'
import { traitsOf } from './servers.js'
import { diagnosticsOf } from './settings/diagnostics.js'
import { type MssqlConfig, secretsOf } from './settings/driver-config.js'
import { type Login, type MssqlLogin, plainConfig, readSettings } from './settings/settings.js'
import { SYNTAX } from './syntax.js'
import { checkerFor, ticksPerMinute } from './types/type-map.js'

/** `pool.max` defaults to the login's own `Max Pool Size` or `pool.max`. */
export interface MssqlOptions extends DialectOptions<MssqlLogin> {
  /** Asks the server for the shape of each procedure's first result, which makes it compile them all. Default `true`. */
  readonly describeResults?: boolean | undefined
  /** More ODBC keywords for the connections of Always Encrypted procedures, such as `KeyStoreAuthentication`. */
  readonly alwaysEncrypted?: Readonly<Record<string, string>> | undefined
}

/**
 * A SQL Server login. It connects when it is first used.
 * Throws `UsageError` at once for settings that are malformed or cannot be honoured.
 */
export function mssql(login: MssqlLogin, options: MssqlOptions = {}): Dialect {
  const parts: DialectParts<MssqlLogin, ConnectionPool> = {
    name: 'mssql',
    syntax: SYNTAX,
    checker: checkerFor,
    ticksPerMinute,
    checkContext,
    ownOptions: ['describeResults', 'alwaysEncrypted'],
    pool: (each, poolOptions) => poolFor(readSettings(each), poolOptions),
    server: (each) => serverOf(readSettings(each).config),
    async introspect(pool, schema, control) {
      const catalog = await readCatalog(
        pool,
        schema,
        { describeResults: options.describeResults ?? true, traitsOf },
        control,
      )
      const logins = options.catalog === undefined ? [login] : [login, options.catalog]
      const findings = new Map(
        logins.flatMap((each) => diagnosticsOf(readSettings(each))).map((one) => [one.message, one]),
      )
      return { ...catalog, diagnostics: [...findings.values(), ...(catalog.diagnostics ?? [])] }
    },
    extend(pool) {
      const poolOptions = { ...plainConfig(options.pool), max: pool.max }
      const encrypted = encryptedPool(readSettings(login), plainConfig(options.alwaysEncrypted ?? {}), poolOptions)
      const executorFor = (command: Command): Executor =>
        command.kind === 'routine' && command.routine.annotations.alwaysEncrypted ? encrypted : pool
      return {
        execute: (command, control) => executorFor(command).execute(command, control),
        stream: (command, control) => executorFor(command).stream(command, control),
        stats() {
          const [own, other] = [pool.stats(), encrypted.stats()]
          return { ...own, open: own.open + other.open, waiting: own.waiting + other.waiting }
        },
        close: () => encrypted.close(),
      }
    },
  }
  return pooledDialect(parts, login, options)
}

function poolFor(login: Login, options: PoolOptions = {}): ConnectionPool {
  const { config, lender, maxLifetimeMs } = login
  const server: ServerFacts = { traitsOf }
  const open = async (signal: AbortSignal): Promise<SqlServerConnection> => {
    try {
      if (lender) return await borrow(lender, server, signal)
      return await SqlServerConnection.start(await login.open(signal), server)
    } catch (error) {
      throw error instanceof UsageError ? error : connectError(error, secretsOf(config))
    }
  }
  const own = {
    max: options.max ?? config.pool?.max,
    maxLifetimeMs: options.maxLifetimeMs ?? maxLifetimeMs,
  }
  // Borrowing has no time limit of its own, since it includes the wait for the owner's pool.
  return new ConnectionPool(open, { ...plainConfig(options), ...own }, lender ? undefined : login.openTimeoutMs())
}

function serverOf({ server, port, database, options }: MssqlConfig): ServerInfo {
  const [address, instance] = server.split('\\')
  const given = { port, database, instanceName: instance, ...options }
  const usualPort = given.instanceName ? undefined : (given.port ?? 1433)
  return { system: 'microsoft.sql_server', address, port: usualPort, database: given.database }
}
