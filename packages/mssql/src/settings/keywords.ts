import { UsageError } from '@ezado/core'
import type { KeywordPair } from '@ezado/core/dialect'

/** Each keyword that is honoured, with its synonyms. Letter case, spaces and underscores do not count. */
const HONOURED = {
  'Data Source': ['Server', 'Address', 'Addr', 'Network Address'],
  'Initial Catalog': ['Database'],
  'User ID': ['User', 'UID'],
  Password: ['PWD'],
  'Integrated Security': ['Trusted_Connection'],
  Domain: [],
  Authentication: [],
  'Client Id': [],
  'Tenant Id': ['Authority Id'],
  Encrypt: [],
  TrustServerCertificate: [],
  HostNameInCertificate: [],
  'Application Name': ['App'],
  ApplicationIntent: [],
  'Workstation ID': ['WSID'],
  'Current Language': ['Language'],
  'Connect Timeout': ['Connection Timeout', 'Timeout'],
  ConnectRetryCount: [],
  ConnectRetryInterval: [],
  MultiSubnetFailover: [],
  'Packet Size': [],
  'Max Pool Size': [],
  'Connection Lifetime': ['Load Balance Timeout'],
  'Command Timeout': [],
  'Column Encryption Setting': ['ColumnEncryption'],
} as const

export type Keyword = keyof typeof HONOURED

/** These tune ADO.NET itself. Leaving them out changes neither who logs in where, nor how safely. */
const IGNORED: readonly string[] = [
  ...['MultipleActiveResultSets', 'Persist Security Info', 'Pooling', 'Min Pool Size', 'Pool Blocking Period'],
  ...['Connection Reset', 'Enlist', 'Replication'],
  ...['Asynchronous Processing', 'Async', 'Transaction Binding', 'Type System Version', 'Failover Partner'],
  ...['TransparentNetworkIPResolution', 'IP Address Preference', 'Provider'],
]

/** These keywords are refused, unless their value is empty or turns the feature off. */
const REFUSED: Readonly<Record<string, string>> = {
  ServerCertificate: 'Pass a config object with options.cryptoCredentialsDetails.ca, or set NODE_EXTRA_CA_CERTS',
  'Server SPN': 'Kerberos is not available',
  'Failover Partner SPN': 'Kerberos is not available',
  'Attestation Protocol': 'Secure enclaves are not available',
  'Enclave Attestation Url': 'Secure enclaves are not available',
  AttachDbFilename: 'Attach the database, and name it in Initial Catalog',
  'Extended Properties': 'Attach the database, and name it in Initial Catalog',
  'Initial File Name': 'Attach the database, and name it in Initial Catalog',
  'User Instance': 'Connect to a server over TCP',
  'Context Connection': 'Connect to a server over TCP',
  'Network Library': 'Connect to a server over TCP',
  Network: 'Connect to a server over TCP',
  Net: 'Connect to a server over TCP',
}
/** `dbmssocn` is the network library for TCP. */
const HARMLESS_VALUE = /^(|false|no|none|notspecified|dbmssocn)$/i

export function fold(text: string): string {
  return text.replace(/[\s_]+/g, '').toLowerCase()
}

const KEYWORDS: ReadonlyMap<string, Keyword> = new Map(
  Object.entries(HONOURED).flatMap(([keyword, synonyms]) =>
    [keyword, ...synonyms].map((spelling) => [fold(spelling), keyword as Keyword] as const),
  ),
)

export function refusal(keyword: string, advice: string): UsageError {
  return new UsageError(`The connection string's ${keyword} cannot be honoured. ${advice}`)
}

/** The values of a connection string. As in ADO.NET the last of a keyword wins, and an empty one is not set. */
export class Keywords {
  readonly #values = new Map<Keyword, string>()

  constructor(pairs: readonly KeywordPair[]) {
    for (const [position, [spelling, value]] of pairs.entries()) {
      const folded = fold(spelling)
      const keyword = KEYWORDS.get(folded)
      const refused = keyword ? undefined : Object.entries(REFUSED).find(([name]) => fold(name) === folded)
      if (keyword) this.#values.set(keyword, value)
      else if (refused && !HARMLESS_VALUE.test(value)) throw refusal(...refused)
      else if (!refused && !IGNORED.some((name) => fold(name) === folded)) {
        // The error gives the keyword's place and not its name, since after an unquoted ; it is part of the password.
        const before = KEYWORDS.get(fold(pairs[position - 1]?.[0] ?? ''))
        const where = before ? `The keyword after ${before}` : `Keyword ${position + 1}`
        throw new UsageError(`${where} in the connection string is unknown. A value that has a ; needs "quotes"`)
      }
    }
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
