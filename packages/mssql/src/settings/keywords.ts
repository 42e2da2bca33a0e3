import { UsageError } from '@ezado/core'
import type { KeywordPair } from '@ezado/core/dialect'
import { didYouMean, isSlipFor } from '@ezado/core/internal'

/** Each keyword that is honoured, with its names in ADO.NET, OLE DB, ODBC, JDBC and Prisma. Letter case, spaces and underscores do not count. */
const HONOURED = {
  'Data Source': ['Server', 'Address', 'Addr', 'Network Address', 'ServerName'],
  'Initial Catalog': ['Database', 'DatabaseName'],
  'User ID': ['User', 'UID', 'UserName', 'AADSecurePrincipalId'],
  Password: ['PWD', 'AADSecurePrincipalSecret'],
  'Integrated Security': ['Trusted_Connection'],
  'Server SPN': [],
  'Failover Partner': [],
  'Failover Partner SPN': [],
  'Network Library': ['Network', 'Net'],
  Domain: ['DomainName'],
  Authentication: [],
  'Client Id': ['MsiClientId'],
  'Tenant Id': ['Authority Id'],
  Encrypt: ['Use Encryption for Data'],
  TrustServerCertificate: [],
  HostNameInCertificate: [],
  'Application Name': ['App'],
  ApplicationIntent: [],
  'Workstation ID': ['WSID'],
  'Current Language': ['Language'],
  'Connect Timeout': ['Connection Timeout', 'Timeout', 'LoginTimeout'],
  ConnectRetryCount: [],
  ConnectRetryInterval: [],
  MultiSubnetFailover: [],
  'Packet Size': [],
  'Max Pool Size': ['ConnectionLimit'],
  'Connection Lifetime': ['Load Balance Timeout'],
  'Command Timeout': ['General Timeout', 'QueryTimeout', 'SocketTimeout'],
  'Column Encryption Setting': ['ColumnEncryption'],
} as const

export type Keyword = keyof typeof HONOURED

/** These keywords tune other clients. Ignoring them does not change who logs in, where, or how safely. */
const IGNORED: readonly string[] = [
  ...['MultipleActiveResultSets', 'Persist Security Info', 'Pooling', 'Min Pool Size', 'Pool Blocking Period'],
  ...['Connection Reset', 'Enlist', 'Replication'],
  ...['Asynchronous Processing', 'Async', 'Transaction Binding', 'Type System Version'],
  ...['TransparentNetworkIPResolution', 'IP Address Preference'],
  // OLE DB and ODBC.
  ...['Provider', 'Auto Translate', 'Use Procedure for Prepare', 'Tag with column collation when possible'],
  ...['MARS Connection', 'DataTypeCompatibility', 'OLE DB Services', 'Driver', 'Description', 'Regional'],
  ...['TDS_Version', 'ClientCharset', 'KeepAlive', 'KeepAliveInterval', 'LongAsMax', 'UseFMTOnly'],
  // JDBC.
  ...[
    'AuthenticationScheme',
    'SendStringParametersAsUnicode',
    'SendTimeAsDatetime',
    'SelectMethod',
    'ResponseBuffering',
  ],
  ...['LastUpdateCount', 'XopenStates', 'DisableStatementPooling', 'StatementPoolingCacheSize', 'PrepareMethod'],
  ...['EnablePrepareOnFirstPreparedStatementCall', 'ServerPreparedStatementDiscardThreshold', 'CancelQueryTimeout'],
  ...['UseBulkCopyForBatchInsert', 'DelayLoadingLobs', 'MaxResultBuffer', 'UseDefaultGSSCredential'],
  // Prisma. Its schema says where its own tables are.
  ...['Schema', 'PoolTimeout'],
]

/** Each keyword is refused with its advice, unless its value is `harmless`. By default that means turned off. */
const REFUSED: readonly (readonly [keywords: readonly string[], advice: string, harmless?: RegExp])[] = [
  [
    ['ServerCertificate', 'TrustServerCertificateCA', 'TrustStore', 'TrustStorePassword', 'TrustManagerClass'],
    'Pass a config object with options.cryptoCredentialsDetails.ca, or set NODE_EXTRA_CA_CERTS',
  ],
  [['TrustStoreType'], 'Set NODE_EXTRA_CA_CERTS', /^(|jks)$/i],
  [['SslProtocol', 'Fips'], 'Pass a config object with options.cryptoCredentialsDetails', /^(|tls|false)$/i],
  [['ClientCertificate', 'ClientKey', 'ClientKeyPassword'], 'A login by certificate is not available'],
  [['Access Token', 'AccessTokenCallbackClass'], "Pass a config object with tedious's authentication"],
  [
    ['Realm', 'JaasConfigurationName'],
    "The system's Kerberos settings are used. Name a realm in Server SPN, after an @",
  ],
  [
    ['Attestation Protocol', 'Enclave Attestation Protocol', 'Enclave Attestation Url'],
    'Secure enclaves are not available',
  ],
  [
    [
      ...['KeyStoreAuthentication', 'KeyStorePrincipalId', 'KeyStoreSecret', 'KeyStoreLocation'],
      ...['KeyVaultProviderClientId', 'KeyVaultProviderClientKey'],
    ],
    'Give the keys in the option alwaysEncrypted',
  ],
  [
    ['AttachDbFilename', 'Extended Properties', 'Initial File Name'],
    'Attach the database, and name it in Initial Catalog',
  ],
  [['User Instance', 'Context Connection'], 'Connect to a server, or to LocalDB'],
  [['DSN', 'FileDSN', 'SaveFile'], "EzAdo does not read ODBC's data sources. Name the Server and the Database"],
  [['Port', 'PortNumber', 'InstanceName'], 'Write it in the Data Source, as host,1433 or host\\instance'],
  [['IsolationLevel'], 'Give isolation to each transaction', /^(|read ?committed)$/i],
  [['LockTimeout'], 'Give timeoutMs to connect'],
  [['QuotedId', 'AnsiNPW'], "Pass a config object with tedious's SET options", /^(|yes|true)$/i],
]
/** Part of a password may resemble a short keyword by chance, and suggesting that keyword would reveal it. */
const SHORTEST_SUGGESTED = 7
export const TURNED_OFF: RegExp = /^(|false|no|none|notspecified)$/i

export function fold(text: string): string {
  return text.replace(/[\s_]+/g, '').toLowerCase()
}

const KEYWORDS: ReadonlyMap<string, Keyword> = new Map(
  Object.entries(HONOURED).flatMap(([keyword, synonyms]) =>
    [keyword, ...synonyms].map((spelling) => [fold(spelling), keyword as Keyword] as const),
  ),
)

const IGNORABLE: ReadonlySet<string> = new Set(IGNORED.map(fold))
const REFUSALS = new Map(
  REFUSED.flatMap(([names, advice, harmless = TURNED_OFF]) =>
    names.map((name) => [fold(name), { name, advice, harmless }]),
  ),
)

export function isKnown(spelling: string): boolean {
  return [KEYWORDS, IGNORABLE, REFUSALS].some((known) => known.has(fold(spelling)))
}

export function refusal(keyword: string, advice: string): UsageError {
  return new UsageError(`The connection string's ${keyword} cannot be honoured. ${advice}`)
}

/** Names the keyword by its position. If a password has an unquoted ;, the keyword's text is part of it. */
function unknownKeyword(pairs: readonly KeywordPair[], position: number): UsageError {
  const spelling = pairs[position]?.[0] ?? ''
  if (position === 0 && /^["']/.test(spelling)) {
    return new UsageError(
      'The connection string starts with a quote. Remove the quotes round it. In cmd.exe, use " and not \'',
    )
  }
  const before = KEYWORDS.get(fold(pairs[position - 1]?.[0] ?? ''))
  const where = before ? `The keyword after ${before}` : `Keyword ${position + 1}`
  const meant = [...KEYWORDS].find(([known]) => known.length >= SHORTEST_SUGGESTED && isSlipFor(fold(spelling), known))
  const advice = didYouMean(meant?.[1]) || '. A value that has a ; needs "quotes", or in ODBC, JDBC and Prisma {braces}'
  return new UsageError(`${where} in the connection string is unknown${advice}`)
}

/** The values of a connection string. As in ADO.NET the last of a keyword wins, and an empty one is not set. */
export class Keywords {
  readonly #values = new Map<Keyword, string>()

  constructor(pairs: readonly KeywordPair[]) {
    for (const [position, [spelling, value]] of pairs.entries()) {
      const folded = fold(spelling)
      const keyword = KEYWORDS.get(folded)
      const refused = REFUSALS.get(folded)
      if (keyword) this.#values.set(keyword, value)
      else if (refused && !refused.harmless.test(value)) throw refusal(refused.name, refused.advice)
      else if (!refused && !IGNORABLE.has(folded)) throw unknownKeyword(pairs, position)
    }
    // If the ; before the password is missing, the password is part of another value, which the server's error may quote.
    const [holder] = [...this.#values].find(([, value]) => /(password|pwd)\s{0,9}=/i.test(value)) ?? []
    if (holder && !this.#values.has('Password'))
      throw refusal(holder, 'It runs on into the password. Put a ; between them')
  }

  text(keyword: Keyword): string | undefined {
    return this.#values.get(keyword) || undefined
  }

  /** One of `choices`, whose keys are folded. */
  choice<T>(keyword: Keyword, choices: Readonly<Record<string, T>>): T | undefined {
    const value = fold(this.text(keyword) ?? '')
    if (value === '') return undefined
    if (Object.hasOwn(choices, value)) return choices[value]
    throw refusal(keyword, `It must be one of: ${Object.keys(choices).join(', ')}`)
  }

  flag(keyword: Keyword): boolean | undefined {
    return this.choice(keyword, FLAGS)
  }

  number(keyword: Keyword, least: number, most: number): number | undefined {
    const value = this.text(keyword)
    if (value === undefined) return undefined
    if (/^\d+$/.test(value) && Number(value) >= least && Number(value) <= most) return Number(value)
    throw refusal(keyword, `It must be a whole number from ${least} to ${most}`)
  }
}

export const FLAGS: Readonly<Record<string, boolean>> = {
  true: true,
  yes: true,
  1: true,
  false: false,
  no: false,
  0: false,
}
