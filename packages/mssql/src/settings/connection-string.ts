import { UsageError } from '@ezado/core'
import { type KeywordPair, type PoolOptions, splitKeywordPairs } from '@ezado/core/dialect'
import type { MssqlConfig } from './driver-config.js'
import { FLAGS, fold, type Keyword, Keywords, refusal } from './keywords.js'

// An error may say where the fault is, but must never quote the string, since any part of it may be a password.

type Login = Pick<MssqlConfig, 'user' | 'password' | 'domain' | 'authentication'>

/** The longest delay that a timer takes, in seconds. ADO.NET writes it as 0. */
const NO_TIMEOUT = 2_147_483
const USE_INSTEAD = 'Use Active Directory Default, Managed Identity or Service Principal'
const OTHER_KINDS: readonly (readonly [RegExp, string])[] = [
  [
    /(^|;)\s{0,9}(driver\s{0,9}=\s{0,9}(\{|odbc|sql |freetds)|(file)?dsn\s{0,9}=)/i,
    'This is an ODBC connection string. Leave out Driver and DSN, name the Server, and write a {value} as "value"',
  ],
  [/^\s{0,9}jdbc:/i, 'This is a JDBC URL. Write it as Server=host,1433;Database=name;User ID=user;Password=secret'],
]

/** Turns an ADO.NET connection string or an `mssql://` URL into the equivalent config object. */
export function parseConnectionString(text: string): MssqlConfig & Pick<PoolOptions, 'maxLifetimeMs'> {
  for (const [pattern, message] of OTHER_KINDS) if (pattern.test(text)) throw new UsageError(message)
  const isUrl = /^\s*(mssql|sqlserver):\/\//i.test(text)
  const keywords = new Keywords(isUrl ? splitUrl(text) : splitConnectionString(text))
  const { server, port, instanceName } = addressOf(keywords.text('Data Source'))
  const timeout = keywords.number('Connect Timeout', 0, NO_TIMEOUT)
  const milliseconds = (keyword: Keyword, least = 0, most = NO_TIMEOUT): number | undefined => {
    const seconds = keywords.number(keyword, least, most)
    return seconds && seconds * 1000
  }
  return {
    server,
    port,
    database: keywords.text('Initial Catalog'),
    ...loginOf(keywords),
    connectionTimeout: timeout === undefined ? undefined : (timeout || NO_TIMEOUT) * 1000,
    requestTimeout: milliseconds('Command Timeout'),
    maxLifetimeMs: milliseconds('Connection Lifetime'),
    pool: { max: keywords.number('Max Pool Size', 1, 2 ** 31 - 1) },
    options: {
      instanceName,
      columnEncryptionSetting: keywords.choice('Column Encryption Setting', { enabled: true, disabled: false }),
      encrypt: keywords.choice<boolean | string>('Encrypt', {
        ...FLAGS,
        mandatory: true,
        optional: false,
        strict: 'strict',
      }),
      trustServerCertificate: keywords.flag('TrustServerCertificate'),
      serverName: keywords.text('HostNameInCertificate'),
      appName: keywords.text('Application Name'),
      readOnlyIntent: keywords.choice('ApplicationIntent', { readonly: true, readwrite: false }),
      workstationId: keywords.text('Workstation ID'),
      language: keywords.text('Current Language'),
      maxRetriesOnTransientErrors: keywords.number('ConnectRetryCount', 0, 255),
      connectionRetryInterval: milliseconds('ConnectRetryInterval', 1, 60),
      multiSubnetFailover: keywords.flag('MultiSubnetFailover'),
      packetSize: keywords.number('Packet Size', 512, 32_768),
    },
  }
}

/** Entity Framework wraps the provider's connection string in one of its own. */
function splitConnectionString(text: string): KeywordPair[] {
  const pairs = splitKeywordPairs(text, malformed)
  const inner = pairs.find(([keyword]) => fold(keyword) === 'providerconnectionstring')
  return inner ? splitKeywordPairs(inner[1], malformed) : pairs
}

function malformed(part: number): UsageError {
  return new UsageError(
    `Part ${part} of the connection string is not Keyword=value. A value that has a ; needs "quotes"`,
  )
}

/** Turns `mssql://user:password@host:1433/database?encrypt=false` into the equivalent keywords. */
function splitUrl(text: string): KeywordPair[] {
  try {
    const url = new URL(text)
    // An unescaped / or ? in a password ends the host early, and the rest would be sent as a database's name.
    if (url.hash !== '' || url.pathname.includes('@') || url.searchParams.keys().next().value?.includes('@')) throw url
    const host = decodeURIComponent(url.hostname)
    const [first = '', second] = url.pathname.slice(1).split('/').map(decodeURIComponent)
    const server = second ? `${host}\\${first}` : host
    const pairs: KeywordPair[] = [
      ['Data Source', url.port ? `${server},${url.port}` : server],
      ['Initial Catalog', second || first],
      ['User ID', decodeURIComponent(url.username)],
      ['Password', decodeURIComponent(url.password)],
    ]
    return [...pairs, ...url.searchParams]
  } catch {
    // The error of `URL` holds its input, so it is not kept as the cause.
    throw new UsageError(
      'The URL is not like mssql://user:password@host:1433/database. Percent-encode / ? # and % in a password',
    )
  }
}

function addressOf(source: string | undefined): { server: string; port?: number; instanceName?: string } {
  if (source === undefined) throw new UsageError('The connection string needs a Data Source')
  if (/^(np:|lpc:|admin:|\\\\|\(localdb\))/i.test(source)) {
    throw refusal('Data Source', 'Named pipes, shared memory and LocalDB are not available. Connect over TCP')
  }
  const [address = '', port, ...rest] = source
    .replace(/^tcp:/i, '')
    .split(',')
    .map((part) => part.trim())
  const [host = '', instanceName, ...deeper] = address.split('\\').map((part) => part.trim())
  const validPort = port === undefined || (/^\d+$/.test(port) && Number(port) >= 1 && Number(port) <= 65_535)
  // A single colon means that the port was written as in a URL. An IPv6 address has more colons.
  const validHost = /^[^\s@/=]+$/.test(host) && host.split(':').length !== 2
  if (!validHost || !validPort || rest.length + deeper.length > 0) {
    throw refusal('Data Source', 'It must be like host, host\\instance or tcp:host,1433')
  }
  const server = /^(\.|\(local\))$/i.test(host) ? 'localhost' : host.replace(/^\[(.*)\]$/, '$1')
  // As in ADO.NET, a port wins over an instance name.
  return port === undefined ? { server, instanceName: instanceName || undefined } : { server, port: Number(port) }
}

function loginOf(keywords: Keywords): Login {
  const user = keywords.text('User ID')
  const password = keywords.text('Password')
  const integrated = keywords.choice('Integrated Security', { ...FLAGS, sspi: true })
  const mode = fold(keywords.text('Authentication') ?? '')
  if (mode !== '' && mode !== 'sqlpassword' && mode !== 'notspecified') {
    if (integrated) throw refusal('Integrated Security', 'It contradicts Authentication')
    return { authentication: entraLogin(mode.replace(/^activedirectory/, ''), keywords) }
  }
  const [account, prefix] = (user ?? '').split('\\').reverse()
  const domain = keywords.text('Domain') ?? (integrated ? prefix : undefined)
  if (domain && account && password) return { domain, user: account, password }
  if (integrated || domain) {
    const advice = "Node cannot log in as the process's Windows user. For NTLM, add User ID=DOMAIN\\name and Password"
    throw refusal('Integrated Security', advice)
  }
  if (user === undefined) throw new UsageError('The connection string needs a User ID, or an Authentication mode')
  return { user, password: password ?? '' }
}

function entraLogin(mode: string, keywords: Keywords): MssqlConfig['authentication'] {
  const user = keywords.text('User ID')
  const password = keywords.text('Password')
  const clientId = keywords.text('Client Id')
  const tenantId = keywords.text('Tenant Id')
  switch (mode) {
    case 'default':
      return { type: 'azure-active-directory-default', options: { clientId: user ?? clientId } }
    case 'managedidentity':
    case 'msi':
      return { type: 'azure-active-directory-msi-vm', options: { clientId: user ?? clientId } }
    case 'password':
      if (!user || !password || !clientId) {
        throw refusal(
          'Authentication',
          'Active Directory Password needs User ID, Password, and the Client Id of an app registration',
        )
      }
      return { type: 'azure-active-directory-password', options: { userName: user, password, clientId, tenantId } }
    case 'serviceprincipal': {
      const [id, tenant = tenantId ?? process.env.AZURE_TENANT_ID] = (user ?? '').split('@')
      if (!id || !password || !tenant) {
        throw refusal(
          'Authentication',
          'Active Directory Service Principal needs User ID, Password, and Tenant Id or AZURE_TENANT_ID',
        )
      }
      const options = { clientId: id, clientSecret: password, tenantId: tenant }
      return { type: 'azure-active-directory-service-principal-secret', options }
    }
    default:
      throw refusal('Authentication', USE_INSTEAD)
  }
}
