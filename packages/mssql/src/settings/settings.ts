import { optionEntries } from '@ezado/core/dialect'
import type { ConnectionConfiguration } from 'tedious'
import { credentialOf, type TokenCredential } from '../login/entra.js'
import { type Open, opener, type Target } from '../opener.js'
import type { Address } from './address.js'
import { type ParsedLogin, parseConnectionString } from './connection-string.js'
import { driverConfig, type MssqlConfig, openTimeoutMs } from './driver-config.js'

/** A `ConnectionPool` of the mssql package. */
export interface MssqlPool {
  readonly connected: boolean
  readonly connecting: boolean
  connect(): Promise<unknown>
}

/** The members of a pool that we need in order to borrow from it. mssql's own `Request` uses the same ones. */
export interface Lender extends MssqlPool {
  readonly config: MssqlConfig
  readonly size: number
  acquire(requester: object): Promise<unknown>
  release(connection: unknown): unknown
}

/** A connection string of ADO.NET, OLE DB, ODBC, JDBC or Prisma, an `mssql://` URL, a config of the mssql package, or one of its pools. */
export type MssqlLogin = string | MssqlConfig | MssqlPool

/** A checked login. Keep it only in closures, so that printing a dialect cannot show the password. */
export interface Login {
  readonly config: MssqlConfig
  readonly lender?: Lender
  readonly maxLifetimeMs?: number | undefined
  /** It logs in as the process. */
  readonly integrated: boolean
  /** The login says `Column Encryption Setting=Enabled`. */
  readonly columnEncryption: boolean
  /** The credential of an Entra ID login. */
  readonly credential: TokenCredential | undefined
  settings(): ConnectionConfiguration
  /** Opens a connection of our own. For a pool of the mssql package, it logs in with that pool's config. */
  readonly open: Open
  /** How long `open` may take. */
  openTimeoutMs(): number
}

/** The members of a config's `options` that EzAdo acts on itself. */
interface OwnOptions {
  readonly columnEncryptionSetting?: boolean
  readonly trustedConnection?: boolean
  readonly serverSpn?: string
}

/** The members of a config that hold more settings. Any other object, such as a credential, is passed on as it is. */
const SECTIONS: ReadonlySet<string> = new Set(['options', 'authentication', 'pool', 'cryptoCredentialsDetails'])

export function readSettings(login: MssqlLogin): Login {
  if (isPool(login)) {
    const config = plainConfig(login.config)
    return { ...loginOf(config, () => driverConfig(config)), lender: login }
  }
  const fromText = typeof login === 'string' ? parseConnectionString(login) : undefined
  const config = fromText ?? plainConfig(login as MssqlConfig)
  const settings = driverConfig(config)
  return { ...loginOf(config, () => settings, fromText), maxLifetimeMs: fromText?.maxLifetimeMs }
}

/** `text` is set if the login is a string. */
function loginOf(config: MssqlConfig, settings: () => ConnectionConfiguration, text?: ParsedLogin): Login {
  const { columnEncryptionSetting, trustedConnection, serverSpn } = (config.options ?? {}) as OwnOptions
  // tedious ignores trustedConnection, so many configs have it beside a password. Those still log in with the password.
  const integrated = trustedConnection === true && !config.password && !config.authentication
  const { partner, pipe, localDb } = text ?? {}
  const first = (): Target => ({ settings: settings(), integrated, spn: serverSpn, pipe, localDb })
  const second = partner && { ...partner, integrated, settings: driverConfig(movedTo(partner, config)) }
  let open: Open | undefined
  return {
    config,
    settings,
    integrated,
    columnEncryption: Boolean(columnEncryptionSetting),
    credential: credentialOf(config.authentication as ConnectionConfiguration['authentication']),
    open(signal, options) {
      open ??= opener(first(), second)
      return open(signal, options)
    },
    openTimeoutMs: () => openTimeoutMs(settings(), second ? 2 : 1),
  }
}

function movedTo({ server, port, instanceName }: Address, config: MssqlConfig): MssqlConfig {
  return { ...config, server, port, options: { ...config.options, instanceName } }
}

/**
 * Copies a config into plain objects. tedious and this package both spread them, which would lose the members that a
 * class or a prototype defines.
 */
export function plainConfig<T>(config: T): T {
  if (typeof config !== 'object' || config === null) return config
  const entries = optionEntries(config as Record<string, unknown>)
  return Object.fromEntries(
    entries.map(([name, value]) => [name, SECTIONS.has(name) ? plainConfig(value) : value]),
  ) as T
}

function isPool(login: unknown): login is Lender {
  return typeof (login as Partial<Lender> | undefined)?.acquire === 'function'
}
