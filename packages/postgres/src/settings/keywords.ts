import { badString, type Setting } from './connection-string.js'

/** Each setting, with its other names in libpq, Npgsql, JDBC, Prisma and pg, folded to lower case without separators. */
const SYNONYMS = {
  host: ['server', 'datasource'],
  port: [],
  target_session_attrs: ['targetsessionattributes', 'targetservertype'],
  load_balance_hosts: [],
  dbname: ['database', 'db'],
  user: ['username', 'userid', 'uid'],
  password: ['pwd', 'psw'],
  options: [],
  application_name: [],
  fallback_application_name: [],
  connect_timeout: ['timeout'],
  search_path: [],
  schema: [],
  current_schema: [],
  timezone: [],
  statement_timeout: [],
  lock_timeout: [],
  idle_in_transaction_session_timeout: [],
  ssl: [],
  sslmode: [],
  sslaccept: [],
  sslcert: ['sslcertificate'],
  sslkey: [],
  sslpassword: [],
  sslrootcert: ['rootcertificate'],
  sslcrl: [],
  sslnegotiation: [],
  ssl_min_protocol_version: [],
  channel_binding: [],
  integrated_security: [],
  max_pool_size: ['maximumpoolsize', 'connectionlimit', 'poolmaxconns'],
  connection_idle_lifetime: ['maxidleconnectionlifetime'],
  connection_lifetime: ['maxconnectionlifetime', 'loadbalancetimeout'],
} as const satisfies Record<string, readonly string[]>

export type Keyword = keyof typeof SYNONYMS
export type Keywords = { readonly [keyword in Keyword]?: string }

/** These tune another driver's own machinery, and change neither results nor security. */
const IGNORED = `pooling minpoolsize minimumpoolsize connectionpruninginterval commandtimeout
  cancellationtimeout keepalive keepalives keepalivesidle keepalivesinterval keepalivescount tcpkeepalive
  tcpkeepalivetime tcpkeepaliveinterval tcpusertimeout readbuffersize writebuffersize socketreceivebuffersize
  socketsendbuffersize maxautoprepare autoprepareminusages noresetonclose multiplexing enlist includeerrordetail
  persistsecurityinfo logparameters trustservercertificate clientencoding encoding servercompatibilitymode
  loadtablecomposites uselibpqcompat pgbouncer sslcompression pooltimeout sockettimeout statementcachesize supa workaround
  logintimeout preparethreshold preparedstatementcachequeries preparedstatementcachesizemib preferquerymode stringtype
  rewritebatchedinserts defaultrowfetchsize binarytransfer assumeminserverversion hostrecheckseconds loggerlevel`.split(
  /\s+/,
)

/** Keywords that we cannot honour, each with the values that are harmless and so accepted. */
const UNSUPPORTED: Readonly<Record<string, readonly string[]>> = {
  gssencmode: ['disable', 'prefer'],
  gss_encryption_mode: ['disable', 'prefer'],
  readOnly: ['false'],
  sslfactory: [],
  sslidentity: [],
  check_certificate_revocation: ['false'],
  sslsni: ['1'],
  hostaddr: [],
  krbsrvname: [],
  passfile: [],
  replication: [],
  require_auth: [],
  requirepeer: [],
  service: [],
  sslcertmode: ['allow'],
  sslcrldir: [],
}

const KEYWORDS: ReadonlyMap<string, Keyword> = new Map(
  Object.entries(SYNONYMS).flatMap(([name, others]) => [fold(name), ...others].map((key) => [key, name as Keyword])),
)

/** Lower case without separators, so that `SSL Mode=VerifyFull` is `sslmode=verify-full`. */
export function fold(text: string): string {
  return text.toLowerCase().replace(/[\s_-]/g, '')
}

/** The last value of a keyword wins, and an empty one is none. */
export function readKeywords(pairs: readonly Setting[]): Keywords {
  const keywords: { [keyword in Keyword]?: string } = {}
  for (const [index, [written, value, showable]] of pairs.entries()) {
    const folded = fold(written)
    const keyword = KEYWORDS.get(folded)
    if (value.includes('\0')) throw badString('has the character U+0000')
    if (keyword) keywords[keyword] = value || undefined
    else if (!IGNORED.includes(folded)) {
      const [name, harmless] = Object.entries(UNSUPPORTED).find(([known]) => fold(known) === folded) ?? []
      const before = KEYWORDS.get(fold(pairs[index - 1]?.[0] ?? ''))
      if (!harmless && showable && /^[\w.-]{1,64}$/.test(written)) throw badString(`has the unknown keyword ${written}`)
      if (!harmless)
        throw badString(`has an unknown keyword${before ? ` after ${before}` : ` at setting ${index + 1}`}`)
      if (value !== '' && !harmless.includes(fold(value))) throw badString(`sets ${name}, which is not supported`)
    }
  }
  // In Npgsql this only allows GSSAPI. If the server asks for a password instead, Npgsql sends the one that is given.
  if (fold(keywords.integrated_security ?? 'false') !== 'false' && !keywords.password) {
    throw badString('sets integrated_security, which is not supported. Give a password')
  }
  return keywords
}

export function wholeNumber(keywords: Keywords, keyword: Keyword, least = 0, most = 2 ** 31 - 1): number | undefined {
  const text = keywords[keyword]
  if (text === undefined) return undefined
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text)
  throw badString(`needs a ${keyword} that is a whole number from ${least} to ${most}`)
}
