import { UsageError } from '@ezado/core'
import { splitKeywordPairs } from '@ezado/core/dialect'
import { LONGEST_TIMEOUT_MS } from '@ezado/core/internal'
import oracledb from 'oracledb'

/** What a connection string says. */
export interface ParsedLogin {
  readonly attributes: oracledb.ConnectionAttributes
  readonly poolMax?: number | undefined
  readonly maxLifetimeMs?: number | undefined
}

/** An error must never quote the connection string, since a stray `;` or `?` can put the password in any part of it. */
export function refuse(fault: string): never {
  throw new UsageError(`The Oracle connection string ${fault}`)
}

export function wholeNumber(name: string, text: string): number {
  return /^\d{1,9}$/.test(text) ? Number(text) : refuse(`needs a whole number for ${name}`)
}

export function flag(name: string, text: string): boolean {
  if (/^(true|yes|on|1)$/i.test(text)) return true
  return /^(false|no|off|0)$/i.test(text) ? false : refuse(`needs true or false for ${name}`)
}

const SYNONYMS: ReadonlyMap<string, string> = new Map([
  ['server', 'datasource'],
  ['uid', 'userid'],
  ['user', 'userid'],
  ['pwd', 'password'],
  ['loadbalancetimeout', 'connectionlifetime'],
  ['connecttimeout', 'connectiontimeout'],
  ['osauthent', 'integratedsecurity'],
  ['stmtcachesize', 'statementcachesize'],
])
const HONOURED = [
  'datasource',
  'userid',
  'password',
  'proxyuserid',
  'proxypassword',
  'dbaprivilege',
  'connectionlifetime',
  'connectiontimeout',
  'maxpoolsize',
  'statementcachesize',
  'tnsadmin',
  'walletlocation',
  'integratedsecurity',
  'tokenauth',
  'tokenlocation',
  'provider',
]
/** These tune .NET's own pool and caches. */
const IGNORED = [
  'applicationcontinuity',
  'contextconnection',
  'decrpoolsize',
  'enlist',
  'haevents',
  'incrpoolsize',
  'loadbalancing',
  'metadatapooling',
  'minpoolsize',
  'omitoracleconnectionname',
  'persistsecurityinfo',
  'pooling',
  'poolregulator',
  'promotabletransaction',
  'selftuning',
  'statementcachepurge',
  'unicode',
  'validateconnection',
]
/** These tune the OLE DB provider's own fetching, caches and dialogs. */
const IGNORED_OLE_DB =
  `cachetype chunksize dbnotificationport dbnotifications deferupdchk distribtx enablecmdtimeout fetchsize
  metadatacachesize ndatatype oledb.net plsqlrset pwdchgdlg spprmdefval spprmslob usesessionformat vcharnull`.split(
    /\s+/,
  )
const KNOWN = new Set([...HONOURED, ...IGNORED, ...IGNORED_OLE_DB])
const PRIVILEGES: ReadonlyMap<string, number> = new Map([
  ['SYSDBA', oracledb.SYSDBA],
  ['SYSOPER', oracledb.SYSOPER],
])
const QUOTE_IT = 'Put a value that has a ; in double quotes'

export function parseOdpNet(text: string): ParsedLogin {
  const pairs = readPairs(text)
  const number = (keyword: string, name: string): number | undefined => {
    const value = pairs.get(keyword)
    return value === undefined ? undefined : wholeNumber(name, value)
  }
  if (!/^OraOLEDB\.Oracle(\.1)?$/i.test(pairs.get('provider') ?? 'OraOLEDB.Oracle')) {
    refuse('has a Provider other than OraOLEDB.Oracle')
  }
  const integrated = pairs.get('integratedsecurity') ?? 'false'
  if (/^sspi$/i.test(integrated) || flag('Integrated Security', integrated) || pairs.get('userid') === '/') {
    refuse(
      'asks for the operating system to log in (Integrated Security, OSAuthent or User Id=/), which Thin mode cannot do',
    )
  }
  if (pairs.has('tokenauth') || pairs.has('tokenlocation')) {
    refuse("has Token_Auth or Token_Location. Pass the driver's config with an accessToken instead")
  }

  const connectString = pairs.get('datasource') ?? refuse('needs a Data Source')
  const client = pairs.get('userid') ?? refuse('needs a User Id')
  const proxy = pairs.get('proxyuserid')
  if (proxy && pairs.has('password'))
    refuse("has both a Password and a Proxy User Id; Thin mode checks only the proxy's")
  const password = pairs.get(proxy ? 'proxypassword' : 'password') ?? refuse(`needs a ${proxy ? 'Proxy ' : ''}Password`)
  const privilege = pairs.get('dbaprivilege')?.toUpperCase()
  const lifetime = number('connectionlifetime', 'Connection Lifetime')
  const attributes = {
    user: proxy ? `${proxy}[${client}]` : client,
    password,
    connectString,
    privilege: privilege && (PRIVILEGES.get(privilege) ?? refuse('takes SYSDBA or SYSOPER as its DBA Privilege')),
    connectTimeout: number('connectiontimeout', 'Connection Timeout'),
    stmtCacheSize: number('statementcachesize', 'Statement Cache Size'),
    configDir: pairs.get('tnsadmin'),
    walletLocation: pairs.get('walletlocation'),
  }
  return {
    attributes: Object.fromEntries(Object.entries(attributes).filter(([, value]) => value !== undefined)),
    poolMax: number('maxpoolsize', 'Max Pool Size'),
    maxLifetimeMs: lifetime && Math.min(lifetime * 1000, LONGEST_TIMEOUT_MS),
  }
}

/** If a keyword is repeated, the last one wins. An empty value unsets it. */
function readPairs(text: string): Map<string, string> {
  const pairs = new Map<string, string>()
  const malformed = (part: number): never =>
    refuse(`has unbalanced quotes or an unknown keyword in its part ${part}. ${QUOTE_IT}`)
  for (const [at, [written, value]] of splitKeywordPairs(text, malformed).entries()) {
    const folded = written.replace(/[\s_]/g, '').toLowerCase()
    const keyword = SYNONYMS.get(folded) ?? folded
    if (!KNOWN.has(keyword)) refuse(`has an unknown keyword in its part ${at + 1}. ${QUOTE_IT}`)
    if (value === '') pairs.delete(keyword)
    else pairs.set(keyword, value)
  }
  return pairs
}
