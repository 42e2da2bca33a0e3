import { optionEntries } from '@ezado/core/dialect'
import type { ConnectionConfiguration } from 'tedious'
import { DriverConnection, type OpenOptions } from '../driver.js'
import { credentialOf, type TokenCredential } from '../login/entra.js'
import { parseConnectionString } from './connection-string.js'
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

/** An ADO.NET connection string, an `mssql://` URL, a config of the mssql package, or one of its pools. */
export type MssqlLogin = string | MssqlConfig | MssqlPool

/** A checked login. Keep it only in closures, so that printing a dialect cannot show the password. */
export interface Login {
  readonly config: MssqlConfig
  readonly lender?: Lender
  readonly maxLifetimeMs?: number | undefined
  /** The login says `Column Encryption Setting=Enabled`. */
  readonly columnEncryption: boolean
  /** The credential of an Entra ID login. */
  readonly credential: TokenCredential | undefined
  settings(): ConnectionConfiguration
  /** Opens a connection of our own. For a pool of the mssql package, it logs in with that pool's config. */
  open(signal: AbortSignal, options?: OpenOptions): Promise<DriverConnection>
  /** How long `open` may take. */
  openTimeoutMs(): number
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
  return { ...loginOf(config, () => settings), maxLifetimeMs: fromText?.maxLifetimeMs }
}

function loginOf(config: MssqlConfig, settings: () => ConnectionConfiguration): Login {
  return {
    config,
    settings,
    columnEncryption: Boolean((config.options as Record<string, unknown> | undefined)?.columnEncryptionSetting),
    credential: credentialOf(config.authentication as ConnectionConfiguration['authentication']),
    open: (signal, options) => DriverConnection.open(settings(), signal, options),
    openTimeoutMs: () => openTimeoutMs(settings()),
  }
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
