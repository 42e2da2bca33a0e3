import type { Catalog } from '../model/catalog.js'
import type { Dialect, ExecuteOptions, ServerInfo } from '../model/dialect.js'
import { UsageError } from '../model/errors.js'
import { checkKeys, optionEntries } from '../options/checks.js'
import type { ConnectionPool } from './connection-pool.js'
import { type PoolOptions, readPoolOptions } from './lender.js'

/** The options that every dialect takes. */
export interface DialectOptions<Login> {
  /** A second login that reads the catalog, for a calling login that has EXECUTE and nothing else. */
  readonly catalog?: Login | undefined
  readonly pool?: PoolOptions | undefined
  /** A house prefix, such as `p_`, that callers need not write. */
  readonly parameterPrefix?: string | undefined
  /** The database's name for the schema, if its key in `schemas` is another: `audit: mssql(url, { schema: 'dbo' })`. */
  readonly schema?: string | undefined
}

/** The parts that a dialect gives to `pooledDialect`. */
export interface DialectParts<Login, Pool extends ConnectionPool>
  extends Pick<
    Dialect,
    'name' | 'syntax' | 'checker' | 'ticksPerMinute' | 'checkContext' | 'findRoutine' | 'join' | 'bulkTable'
  > {
  /** The names of its options beyond `DialectOptions`. Any other is refused. */
  readonly ownOptions?: readonly string[]
  pool(login: Login, options: PoolOptions): Pool
  server?(login: Login): ServerInfo
  /** `pool` is the catalog login's, or the caller's where there is none. */
  introspect(pool: Pool, schema: string, options: ExecuteOptions): Promise<Catalog>
  /**
   * Replaces members that would otherwise go straight to the pool. Its `close` runs in addition to closing the pools.
   */
  extend?(pool: Pool): Extension
}

type Extension = Partial<Pick<Dialect, 'execute' | 'stream' | 'stats' | 'close'>>

/** A dialect on core's pool. The logins stay in closures, where printing the dialect cannot find them. */
export function pooledDialect<Login, Pool extends ConnectionPool>(
  parts: DialectParts<Login, Pool>,
  login: Login,
  given: DialectOptions<Login> = {},
): Dialect {
  const { name, syntax, ticksPerMinute, ownOptions = [] } = parts
  const options = checkKeys(`The ${name} dialect`, given, [
    'catalog',
    'pool',
    'parameterPrefix',
    'schema',
    ...ownOptions,
  ])
  const { parameterPrefix, schema } = options
  if (schema !== undefined && (typeof schema !== 'string' || schema === ''))
    throw new UsageError("schema must be a name, such as 'dbo'")
  if (typeof (parameterPrefix ?? '') !== 'string')
    throw new UsageError("parameterPrefix must be a string, such as 'p_'")
  const pool = parts.pool(login, readPoolOptions(options.pool ?? {}))
  // The catalog is read at start-up and on a reload, so its connection is not kept.
  const catalog = options.catalog === undefined ? pool : parts.pool(options.catalog, { max: 1, idleTimeoutMs: 1000 })
  const { close, ...own }: Extension = Object.fromEntries(optionEntries(parts.extend?.(pool) ?? {}))
  return {
    name,
    syntax,
    parameterPrefix,
    schema,
    findRoutine: parts.findRoutine?.bind(parts),
    join: parts.join?.bind(parts),
    checker: parts.checker?.bind(parts),
    ticksPerMinute,
    checkContext: parts.checkContext?.bind(parts),
    bulkTable: parts.bulkTable?.bind(parts),
    server: parts.server?.(login),
    stats: () => pool.stats(),
    ping: (control) => pool.ping(control),
    introspect: (schema, control) => parts.introspect(catalog, schema, control),
    execute: (command, control) => pool.execute(command, control),
    stream: (command, control) => pool.stream(command, control),
    begin: (settings, control) => pool.begin(settings, control),
    ...own,
    async close() {
      await Promise.all([close?.(), pool.close(), catalog === pool || catalog.close()])
    },
  }
}
