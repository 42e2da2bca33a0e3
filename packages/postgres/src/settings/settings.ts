import { UsageError } from '@ezado/core'
import { optionEntries, type PoolOptions, quoteName, type ServerInfo } from '@ezado/core/dialect'
import pg from 'pg'
import { SYNTAX } from '../syntax.js'
import { badString, parseConnectionString } from './connection-string.js'
import { type HostSettings, ONE_HOST, readHosts } from './hosts.js'
import { fold, type Keyword, type Keywords, readKeywords, wholeNumber } from './keywords.js'
import { readTls } from './tls.js'

/** A URL, a libpq or Npgsql connection string, pg's config, or a pg `Pool` to borrow from. */
export type PostgresConnection = string | pg.PoolConfig | pg.Pool

export interface LoginSettings extends HostSettings {
  readonly config: pg.PoolConfig
  /** Go on without TLS if the server has none. */
  readonly tlsOptional: boolean
  /** Refuse a login that was not bound to its TLS channel. */
  readonly needsChannelBinding: boolean
  /** It is set after the login, since a pooler refuses it at login. */
  readonly searchPath?: string | undefined
}

/** `pool` has the defaults that the connection itself gives. */
export type Settings = { readonly pool: PoolOptions } & (LoginSettings | { readonly borrowed: pg.Pool })

const DEFAULTS: pg.ClientConfig = {
  connectionTimeoutMillis: 15_000,
  keepAlive: true,
  keepAliveInitialDelayMillis: 30_000,
  fallback_application_name: 'ezado',
}

const SERVER_SETTINGS: readonly Keyword[] = ['search_path', 'timezone']

export function readSettings(connection: PostgresConnection): Settings {
  if (typeof connection === 'string') return fromKeywords(readKeywords(parseConnectionString(connection)))
  if (typeof connection !== 'object' || connection === null || connection instanceof URL) {
    const got = connection ? `a ${connection instanceof URL ? 'URL object' : typeof connection}` : 'nothing'
    throw new UsageError(`postgres() needs a connection string, pg's config or a pg Pool, and got ${got}`)
  }
  if (isPool(connection)) {
    return { borrowed: connection, pool: poolOptions(connection.options) }
  }
  if ('query' in connection)
    throw new UsageError('postgres() can borrow from a pg Pool, but cannot use a single Client')
  // pg would take any other text for a database's name, and the server would repeat it in its error.
  if (connection.connectionString && !/^([a-z]+:\/|\/)/i.test(connection.connectionString)) {
    throw new UsageError("connectionString in pg's config must be a URL; give any other string to postgres() itself")
  }
  const config = { ...DEFAULTS, ...allMembers(connection) }
  if (config.ssl && typeof config.ssl === 'object') config.ssl = allMembers(config.ssl)
  return {
    config,
    ...ONE_HOST,
    tlsOptional: false,
    needsChannelBinding: false,
    pool: poolOptions(connection),
  }
}

/** A spread would miss inherited members, and the password and TLS key that pg hides in a config once it has seen it. */
function allMembers<T extends object>(config: T): T {
  return Object.fromEntries(optionEntries(config as Record<string, unknown>)) as T
}

/** The pool may come from another copy of pg, so it is known by its shape. */
export function isPool(connection: pg.PoolConfig | pg.Pool): connection is pg.Pool {
  return 'totalCount' in connection
}

/** pg's pool writes 0 for what was not given. */
function poolOptions({ max, idleTimeoutMillis, maxLifetimeSeconds }: pg.PoolConfig): PoolOptions {
  const maxLifetimeMs = maxLifetimeSeconds ? Math.min(Math.ceil(maxLifetimeSeconds * 1000), 2 ** 31 - 1) : undefined
  return { max, idleTimeoutMs: idleTimeoutMillis || undefined, maxLifetimeMs }
}

function fromKeywords(keywords: Keywords): Settings {
  const hosts = readHosts(keywords)
  const { ssl, optional } = hosts.hosts.every((host) => host.ssl === false)
    ? { ssl: false, optional: false }
    : readTls(keywords)
  const binding = oneOf(keywords, 'channel_binding', ['prefer', 'disable', 'require'])
  const sslnegotiation = oneOf(keywords, 'sslnegotiation', ['postgres', 'direct'])
  if (sslnegotiation === 'direct' && (optional || !ssl)) throw badString('needs sslmode=require with sslnegotiation')
  const options = SERVER_SETTINGS.flatMap((setting) => {
    const value = keywords[setting]
    return value === undefined ? [] : `-c ${setting}=${value.replace(/[\s\\]/g, '\\$&')}`
  })
  const config: pg.PoolConfig = {
    ...DEFAULTS,
    host: hosts.hosts[0]?.host,
    port: hosts.hosts[0]?.port,
    database: keywords.dbname,
    user: keywords.user,
    password: keywords.password,
    ssl,
    sslnegotiation,
    enableChannelBinding: binding !== 'disable',
    options: [keywords.options ?? [], options].flat().join(' ') || undefined,
    application_name: keywords.application_name,
    fallback_application_name: keywords.fallback_application_name ?? DEFAULTS.fallback_application_name,
    connectionTimeoutMillis: milliseconds(keywords, 'connect_timeout') ?? DEFAULTS.connectionTimeoutMillis,
    statement_timeout: wholeNumber(keywords, 'statement_timeout'),
    lock_timeout: wholeNumber(keywords, 'lock_timeout'),
    idle_in_transaction_session_timeout: wholeNumber(keywords, 'idle_in_transaction_session_timeout'),
  }
  const max = wholeNumber(keywords, 'max_pool_size', 1)
  const pool = {
    max,
    idleTimeoutMs: milliseconds(keywords, 'connection_idle_lifetime'),
    maxLifetimeMs: milliseconds(keywords, 'connection_lifetime'),
  }
  // Prisma's schema is one name, and JDBC's is a list as SQL writes it.
  const searchPath = keywords.current_schema ?? (keywords.schema && quoteName(SYNTAX, keywords.schema))
  return {
    config,
    ...hosts,
    searchPath,
    tlsOptional: optional && binding !== 'require',
    needsChannelBinding: binding === 'require',
    pool,
  }
}

/** The first choice is the default. */
function oneOf<const T extends string>(keywords: Keywords, keyword: Keyword, choices: readonly [T, ...T[]]): T {
  const found = choices.find((choice) => choice === fold(keywords[keyword] ?? choices[0]))
  if (!found) throw badString(`needs a ${keyword} of ${choices.join(', ')}`)
  return found
}

function milliseconds(keywords: Keywords, keyword: Keyword): number | undefined {
  const seconds = wholeNumber(keywords, keyword, 0, 2_000_000)
  return seconds === undefined ? undefined : seconds * 1000
}

/** Where the login's calls go, as pg works it out from the config and the environment. */
export function serverOf(settings: Settings): ServerInfo {
  const { connectionString, host, port, database, user } =
    'borrowed' in settings ? settings.borrowed.options : settings.config
  try {
    const client = new pg.Client({ connectionString, host, port, database, user })
    const oneHost = 'borrowed' in settings || settings.hosts.length === 1
    return {
      system: 'postgresql',
      database: client.database,
      ...(oneHost && { address: client.host, port: client.port }),
    }
  } catch {
    // The first login reports what is wrong with the URL.
    return { system: 'postgresql' }
  }
}
