import type { Fault } from './named-connection.js'

/** Also the name of the dialect's package and of its factory. */
export type Engine = 'mssql' | 'postgres' | 'oracle'

const SCHEME = /^(?:jdbc:)?([a-z][a-z0-9+.-]*):\/\//i
const PAIR = /(?:^|;)([^=;]*)=\s*("(?:[^"]|"")*"|'(?:[^']|'')*'|\{(?:[^}]|\}\})*\}(?=\s*(?:;|$))|[^;]*)/g
/** .NET's providers for OLE DB and ODBC serve any engine, so the string itself must say which. */
const BRIDGE = /^system\.data\.(oledb|odbc)$/i

/** The OLE DB providers and ODBC drivers whose strings a dialect reads. */
const DRIVERS: readonly (readonly [RegExp, Engine])[] = [
  [/^(msoledbsql|sqloledb|sqlncli)|sql server|sql native client|msodbcsql|freetds|tdsodbc/i, 'mssql'],
  [/^oraoledb\./i, 'oracle'],
]

const NAMES: readonly (readonly [RegExp, Engine])[] = [
  [/^(mssql|sqlserver|(system|microsoft)\.data\.sqlclient)$/i, 'mssql'],
  [/^(postgres|postgresql|npgsql)$/i, 'postgres'],
  [/^(oracle|oracle\.(managed)?dataaccess\.client|system\.data\.oracleclient)$/i, 'oracle'],
]

/** Keywords, in lower case and without spaces, that only one kind of connection has. The first row to match wins. */
const KEYWORDS: readonly (readonly [RegExp, Engine | Fault])[] = [
  [/^(metadata|providerconnectionstring)$/, unrelated('an Entity Framework model')],
  [/^(provider|driver|dsn)$/, unrelated('an ODBC data source, or another engine through OLE DB or ODBC')],
  [/^(endpoint|accountendpoint|accountname|instrumentationkey|virtualhost)$/, unrelated('another kind of service')],
  [/^(allowuservariables|allowpublickeyretrieval|convertzerodatetime|treattinyasboolean)$/, unrelated('MySQL')],
  [/^(initialcatalog|trusted_connection|multipleactiveresultsets|attachdbfilename|encrypt)$/, 'mssql'],
  [/^(host|port|username|searchpath|sslmode)$/, 'postgres'],
  [/^(dbaprivilege|tns_admin|wallet_location|proxyuserid|statementcachesize|incrpoolsize|selftuning)$/, 'oracle'],
]

const UNKNOWN: Fault = {
  code: 'unknown-engine',
  message: 'It could be for SQL Server or for Oracle',
  fix: 'Name its provider, or add Initial Catalog for SQL Server',
}

/** Tells the engine from the URL's scheme, else the provider, else the keywords. A fault never quotes the string. */
export function detectEngine(text: string, provider?: string): Engine | Fault {
  const label = SCHEME.exec(text)?.[1] ?? provider?.trim()
  if (label && !BRIDGE.test(label)) {
    const engine = NAMES.find(([name]) => name.test(label))?.[1]
    return engine ?? unrelated(/^[\w.+-]+$/.test(label) ? label : 'another provider')
  }
  // Oracle's Easy Connect with its login: user/password@host/service.
  if (/^[^\s=;,/@]+\/[^@]*@[^@]+$/.test(text)) return 'oracle'
  const settings = settingsOf(text)
  const keywords = [...settings.keys()]
  const driver = settings.get('driver') ?? settings.get('provider') ?? ''
  const bridged = DRIVERS.find(([name]) => name.test(driver))?.[1]
  if (bridged) return bridged
  if (label) return unrelated(label)
  const telling = KEYWORDS.find(([pattern]) => keywords.some((keyword) => pattern.test(keyword)))
  if (telling) return telling[1]
  if (['server', 'address', 'addr', 'networkaddress'].some((keyword) => settings.has(keyword))) return 'mssql'
  const source = settings.get('datasource')
  if (source === undefined) return unrelated('something other than SQL Server, PostgreSQL or Oracle')
  if (
    /^:memory:$|\.(db|db3|sqlite|sqlite3|sdf)$/i.test(source) &&
    !settings.has('userid') &&
    !settings.has('database')
  ) {
    return unrelated('a database file')
  }
  if (/^\(\s*(description|address)|\//i.test(source)) return 'oracle'
  if (settings.has('database') || /[\\,]|^((tcp|np):(?!\/)|\.$|\(local\)$)/i.test(source)) return 'mssql'
  if (/:\d+$/.test(source)) return 'oracle'
  // Only SQL Server's dialect can log in as the process.
  return /^(true|yes|sspi)$/i.test(settings.get('integratedsecurity') ?? '') ? 'mssql' : UNKNOWN
}

/** The database that a SQL Server or PostgreSQL connection names, in lower case. */
export function databaseOf(text: string): string | undefined {
  if (!SCHEME.test(text) || /^(jdbc:)?sqlserver:\/\/[^/@]*;/i.test(text)) {
    const settings = settingsOf(text)
    return (settings.get('initialcatalog') ?? settings.get('databasename') ?? settings.get('database'))?.toLowerCase()
  }
  const path = URL.parse(text.replace(/^jdbc:/i, ''))?.pathname.slice(1)
  return path ? (new URLSearchParams(`name=${path}`).get('name') ?? path).toLowerCase() : undefined
}

function settingsOf(text: string): Map<string, string> {
  return new Map(
    Array.from(text.matchAll(PAIR), ([, keyword = '', value = '']) => [
      keyword.replace(/\s/g, '').toLowerCase(),
      value.trim().replace(/^(["'])(.*)\1$|^\{(.*)\}$/s, '$2$3'),
    ]),
  )
}

function unrelated(purpose: string): Fault {
  return { code: 'unrelated-connection', message: `It is for ${purpose}` }
}
