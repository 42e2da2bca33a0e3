import { UsageError } from '@ezado/core'
import { LONGEST_TIMEOUT_MS } from '@ezado/core/internal'
import { Connection, type ConnectionConfiguration } from 'tedious'

/** The config object of the mssql package, as far as it describes a login. */
export interface MssqlConfig {
  /** A host, or `host\instance`. */
  readonly server: string
  readonly port?: number | undefined
  readonly database?: string | undefined
  readonly user?: string | undefined
  readonly password?: string | undefined
  /** Logs in with NTLM. */
  readonly domain?: string | undefined
  /** tedious's `authentication`, for Microsoft Entra ID. */
  readonly authentication?: { readonly type?: string; readonly options?: object } | undefined
  readonly connectionTimeout?: number | undefined
  /** Has no effect, and gives a diagnostic. The factory's `timeoutMs` limits a call. */
  readonly requestTimeout?: number | undefined
  readonly pool?: { readonly max?: number | undefined } | undefined
  /** tedious's `options`. With `trustedConnection: true` and no password, EzAdo logs in as the process. */
  readonly options?: object | undefined
}

type Options = Record<string, unknown>

/**
 * The SET options that the server gives a session at login, and restores at every reset. We let tedious set an option
 * only if the config asks for another value. So a connection's first call runs with the same options as its later ones.
 */
const LOGIN_OPTIONS: Readonly<Options> = {
  enableAnsiNull: true,
  enableAnsiNullDefault: true,
  enableAnsiPadding: true,
  enableAnsiWarnings: true,
  // ANSI_WARNINGS implies it.
  enableArithAbort: true,
  enableConcatNullYieldsNull: true,
  enableCursorCloseOnCommit: false,
  enableImplicitTransactions: false,
  enableNumericRoundabort: false,
  enableQuotedIdentifier: true,
  abortTransactionOnError: false,
  datefirst: null,
  dateFormat: null,
  language: null,
}

/** What ADO.NET asks for. */
const PACKET_SIZE = 8000
/** The most that a TLS record holds, and so the most that the server takes in an encrypted packet. */
const MOST_ENCRYPTED_PACKET_SIZE = 16_384
/** tedious's defaults. */
const OPENING = { connectTimeout: 15_000, maxRetriesOnTransientErrors: 3, connectionRetryInterval: 500 } as const
/** Lets tedious report a timeout first, since its message says which step it was in. */
const OPENING_SLACK_MS = 1000
const SECRET_NAMES = ['password', 'clientSecret', 'token'] as const

/** Turns mssql's config into tedious's. Throws `UsageError` if tedious would refuse it. */
export function driverConfig(config: MssqlConfig): ConnectionConfiguration {
  if (typeof config?.server !== 'string' || config.server === '') {
    const hint = config === undefined ? ', and got nothing. If it comes from a variable, set that' : ''
    throw new UsageError(
      `mssql() takes a connection string, a URL, a config with a server, or an mssql ConnectionPool${hint}`,
    )
  }
  const [server = '', instanceName] = config.server.split('\\')
  const { encrypt, trustServerCertificate } = config as { encrypt?: unknown; trustServerCertificate?: unknown }
  const options: Options = {
    appName: 'EzAdo',
    packetSize: PACKET_SIZE,
    ...defined({ database: config.database, port: config.port, connectTimeout: config.connectionTimeout }),
    ...defined({ instanceName, encrypt, trustServerCertificate }),
    ...defined(config.options ?? {}),
  }
  if (options.instanceName) delete options.port
  if (options.encrypt !== false && Number(options.packetSize) > MOST_ENCRYPTED_PACKET_SIZE) {
    options.packetSize = MOST_ENCRYPTED_PACKET_SIZE
  }
  // With any other value, even null, the server silently cuts long values.
  options.textsize = 2 ** 31 - 1
  // EzAdo encrypts columns itself.
  delete options.columnEncryptionSetting
  for (const [name, value] of Object.entries(LOGIN_OPTIONS))
    if ((options[name] ?? value) === value) options[name] = null

  const { user: userName, password, domain } = config
  const authentication = {
    type: config.authentication?.type ?? (domain === undefined ? 'default' : 'ntlm'),
    options: config.authentication?.options ?? defined({ userName, password, domain }),
  }
  const result = { server, authentication, options } as ConnectionConfiguration
  try {
    // The constructor checks the settings, and does not connect.
    new Connection(result)
  } catch (error) {
    // tedious names the setting, and quotes no secret.
    throw new UsageError(`The SQL Server settings are not valid: ${(error as Error).message}`)
  }
  return result
}

/** How long a login may take, with its retries, if it may try this many servers. */
export function openTimeoutMs({ options }: ConnectionConfiguration, servers = 1): number {
  const { connectTimeout, maxRetriesOnTransientErrors, connectionRetryInterval } = { ...OPENING, ...options }
  const total = connectTimeout + maxRetriesOnTransientErrors * connectionRetryInterval + OPENING_SLACK_MS
  return Math.min(Math.ceil(total * servers), LONGEST_TIMEOUT_MS)
}

/** The texts that must never show in an error. */
export function secretsOf(config: object): string[] {
  const holders = [config, (config as MssqlConfig).authentication?.options ?? {}] as Options[]
  const values = holders.flatMap((holder) => SECRET_NAMES.map((name) => holder[name]))
  return values.filter((value): value is string => typeof value === 'string' && value !== '')
}

function defined(values: object): Options {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined))
}
