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
import { mayDescribeCiphertext } from '@ezado/core/internal'
import { bulkTable } from './bulk/table.js'
import { checkContext } from './calls/context.js'
import { findRoutine } from './catalog/find-routine.js'
import { readCatalog } from './catalog/introspect.js'
import { ApplicationTransaction } from './connection/application-transaction.js'
import { borrow } from './connection/borrowed-pool.js'
import { SqlServerConnection } from './connection/connection.js'
import type { ServerFacts } from './connection/session.js'
import { heldConnection } from './driver.js'
import { ColumnEncryption, isAnnotated, unsupportedServer, withoutEncryption } from './encrypted/column-encryption.js'
import type { Keyring } from './encrypted/keys/keyring.js'
import type { OdbcKeywords } from './encrypted/odbc-keywords.js'
import { type AlwaysEncryptedOptions, readEncryption } from './encrypted/options.js'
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
  /**
   * The keys for Always Encrypted, which `Column Encryption Setting=Enabled` turns on for a login, and an annotation for
   * one routine. It also takes ODBC keywords, such as `KeyStoreAuthentication`.
   *
   * @example
   * mssql(connectionString, { alwaysEncrypted: { masterKeys: { 'CurrentUser/My/0A1B2C': privateKeyPem } } })
   */
  readonly alwaysEncrypted?: AlwaysEncryptedOptions | OdbcKeywords | undefined
}

/**
 * A SQL Server login. It connects when it is first used.
 * Throws `UsageError` at once for settings that are malformed or cannot be honoured.
 */
export function mssql(login: MssqlLogin, options: MssqlOptions = {}): Dialect {
  const own = readSettings(login)
  const encryption = readEncryption(options?.alwaysEncrypted, own)
  const parts: DialectParts<MssqlLogin, ConnectionPool> = {
    name: 'mssql',
    syntax: SYNTAX,
    checker: checkerFor,
    ticksPerMinute,
    checkContext,
    bulkTable: (target) => bulkTable(target, traitsOf),
    ownOptions: ['describeResults', 'alwaysEncrypted'],
    pool: (each, poolOptions) => poolFor(each === login ? own : readSettings(each), poolOptions, encryption.keyring),
    server: (each) => serverOf(readSettings(each).config),
    findRoutine: (routine, executor, control) => findRoutine(routine, withoutEncryption(executor), traitsOf, control),
    join(connection) {
      const held = heldConnection(connection)
      return held && new ApplicationTransaction(held, { traitsOf }, own.columnEncryption)
    },
    async introspect(pool, schema, control) {
      const catalog = await readCatalog(
        withoutEncryption(pool),
        schema,
        { describeResults: options.describeResults ?? true, traitsOf },
        control,
      )
      const logins = options.catalog === undefined ? [login] : [login, options.catalog]
      const findings = new Map(
        logins.flatMap((each) => diagnosticsOf(readSettings(each))).map((one) => [one.message, one]),
      )
      const routines = catalog.routines.map((routine) =>
        own.columnEncryption && mayDescribeCiphertext(routine)
          ? { ...routine, returns: { kind: 'rows' } as const }
          : routine,
      )
      return { ...catalog, routines, diagnostics: [...findings.values(), ...(catalog.diagnostics ?? [])] }
    },
    extend(pool) {
      const { separateLogin, keyring } = encryption
      if (!separateLogin) return {}
      // The first call that needs this pool makes it, since a borrowed pool's config may not let us log in.
      let separate: ConnectionPool | undefined
      let closed = false
      const executorFor = (command: Command): Executor => {
        if (closed || !isAnnotated(command)) return pool
        separate ??= poolFor(separateLogin(), { ...plainConfig(options.pool), max: pool.max }, keyring)
        return separate
      }
      return {
        execute: async (command, control) => executorFor(command).execute(command, control),
        stream: (command, control) => executorFor(command).stream(command, control),
        stats() {
          const [main, { open = 0, waiting = 0 } = {}] = [pool.stats(), separate?.stats()]
          return { ...main, open: main.open + open, waiting: main.waiting + waiting }
        },
        async close() {
          closed = true
          await separate?.close()
        },
      }
    },
  }
  return pooledDialect(parts, login, options)
}

/**
 * Like SqlClient, we ask for Always Encrypted on every connection of our own. So an annotated routine can run on any of
 * them, and inside any transaction.
 */
function poolFor(login: Login, options: PoolOptions, keyring: Keyring): ConnectionPool {
  const { config, lender, maxLifetimeMs, columnEncryption } = login
  if (lender && columnEncryption) {
    throw new UsageError("A borrowed pool cannot use columnEncryptionSetting. Pass the pool's config in its place")
  }
  const facts: ServerFacts = {
    traitsOf,
    encryption: lender ? undefined : new ColumnEncryption(keyring, columnEncryption),
  }
  const open = async (signal: AbortSignal): Promise<SqlServerConnection> => {
    try {
      if (lender) return await borrow(lender, facts, signal)
      const driver = await login.open(signal, { columnEncryption: true })
      if (driver.columnEncryption || !columnEncryption) return await SqlServerConnection.start(driver, facts)
      driver.destroy()
      throw unsupportedServer()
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
