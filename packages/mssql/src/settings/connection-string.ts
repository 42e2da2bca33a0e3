import { UsageError } from '@ezado/core'
import type { PoolOptions } from '@ezado/core/dialect'
import { workloadIdentity } from '../login/entra.js'
import { type Address, addressOf } from './address.js'
import type { MssqlConfig } from './driver-config.js'
import { splitLogin } from './forms.js'
import { FLAGS, fold, type Keyword, Keywords, refusal, TURNED_OFF } from './keywords.js'

// An error may say where the fault is, but must never quote the string, since any part of it may be a password.

type Credentials = Pick<MssqlConfig, 'user' | 'password' | 'domain' | 'authentication'> & { trustedConnection?: true }

/** The longest delay that a timer takes, in seconds. It stands in for ADO.NET's timeout of 0, which means no limit. */
const NO_TIMEOUT = 2_147_483
const USE_INSTEAD = 'Use Active Directory Default, Managed Identity, Workload Identity or Service Principal'
const ENCRYPT = { ...FLAGS, mandatory: true, optional: false, strict: 'strict', dangerplaintext: false }

/** The config object that is equivalent to a connection string, plus the settings that only a string can give. */
export interface ParsedLogin
  extends MssqlConfig,
    Pick<PoolOptions, 'maxLifetimeMs'>,
    Pick<Address, 'pipe' | 'localDb'> {
  readonly partner?: (Address & { readonly spn: string | undefined }) | undefined
}

/** Reads a connection string or a URL, in any of the forms that forms.ts knows. */
export function parseConnectionString(text: string): ParsedLogin {
  const keywords = new Keywords(splitLogin(text))
  const source = keywords.text('Data Source')
  if (source === undefined) throw new UsageError('The connection string needs a Data Source')
  const addressIn = (given: string, keyword: Keyword): Address => addressOf(withProtocol(given, keywords), keyword)
  const { server, port, instanceName, pipe, localDb } = addressIn(source, 'Data Source')
  const partner = keywords.text('Failover Partner')
  const { trustedConnection, ...credentials } = credentialsOf(keywords)
  const encrypt = keywords.choice<boolean | string>('Encrypt', ENCRYPT)
  const timeout = keywords.number('Connect Timeout', 0, NO_TIMEOUT)
  const milliseconds = (keyword: Keyword, least = 0, most = NO_TIMEOUT): number | undefined => {
    const seconds = keywords.number(keyword, least, most)
    return seconds && seconds * 1000
  }
  return {
    server,
    port,
    database: keywords.text('Initial Catalog'),
    ...credentials,
    pipe,
    localDb,
    partner: partner
      ? { ...addressIn(partner, 'Failover Partner'), spn: keywords.text('Failover Partner SPN') }
      : undefined,
    connectionTimeout: timeout === undefined ? undefined : (timeout || NO_TIMEOUT) * 1000,
    requestTimeout: milliseconds('Command Timeout'),
    maxLifetimeMs: milliseconds('Connection Lifetime'),
    pool: { max: keywords.number('Max Pool Size', 1, 2 ** 31 - 1) },
    options: {
      instanceName,
      columnEncryptionSetting: keywords.choice('Column Encryption Setting', { enabled: true, disabled: false }),
      trustedConnection,
      serverSpn: keywords.text('Server SPN'),
      // LocalDB has no TLS. Like SqlClient, we ignore Encrypt=True for it.
      encrypt: localDb && encrypt !== 'strict' ? false : encrypt,
      trustServerCertificate: keywords.flag('TrustServerCertificate'),
      serverName: certificateName(keywords.text('HostNameInCertificate'), server),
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

function withProtocol(source: string, keywords: Keywords): string {
  if (TURNED_OFF.test(keywords.text('Network Library') ?? '')) return source
  const protocol = keywords.choice('Network Library', { dbmssocn: '', dbnmpntw: 'np:' })
  return /^(tcp:|np:|\\\\|\(localdb\))/i.test(source) ? source : protocol + source
}

/** Azure's JDBC strings give a wildcard. If it covers the server, the server's own name is the one to check. */
function certificateName(name: string | undefined, server: string): string | undefined {
  return name?.startsWith('*.') && server.toLowerCase().endsWith(name.slice(1).toLowerCase()) ? undefined : name
}

function credentialsOf(keywords: Keywords): Credentials {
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
  if (integrated && !password) return { trustedConnection: true }
  if (integrated || domain) {
    const advice = 'To log in as the process, leave the Password out. For NTLM, give User ID=DOMAIN\\name and Password'
    throw refusal('Integrated Security', advice)
  }
  if (user === undefined)
    throw new UsageError('The connection string needs a User ID, Integrated Security=true or an Authentication mode')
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
    case 'workloadidentity':
      return { type: 'token-credential', options: { credential: workloadIdentity(user ?? clientId, tenantId) } }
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
