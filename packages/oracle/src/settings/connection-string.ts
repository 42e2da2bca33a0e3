import { flag, type ParsedLogin, parseOdpNet, refuse, wholeNumber } from './keywords.js'

type Read = (name: string, text: string) => unknown

const asText: Read = (_name, text) => text
/** The driver's attributes that a query may set. */
const ATTRIBUTES: ReadonlyMap<string, Read> = new Map<string, Read>([
  ['configDir', asText],
  ['connectTimeout', wholeNumber],
  ['edition', asText],
  ['expireTime', wholeNumber],
  ['retryCount', wholeNumber],
  ['retryDelay', wholeNumber],
  ['sslServerCertDN', asText],
  ['sslServerDNMatch', flag],
  ['stmtCacheSize', wholeNumber],
  ['walletLocation', asText],
  ['walletPassword', asText],
])
const NEEDS_TLS = ['sslServerCertDN', 'sslServerDNMatch', 'walletLocation', 'walletPassword']
const ESCAPE = 'Percent-encode any @, /, ?, # or % in the password'
const NAME = /^[\w.$#-]+$/
const FORMS = 'oracle://user:password@host:1521/service, user/password@host:1521/service or Data Source=...;User Id=...'
/** A password with an `@` in it may be quoted, as in SQL*Plus. Otherwise it runs to the last one. */
const WITH_LOGIN = /^("[^"]+"|[^\s/@":]+)\/(?:"([^"]*)"|(.*))@(.+)$/s

export function parseConnectionString(written: string): ParsedLogin {
  const text = written.trim()
  if (/^oracle:\/\//i.test(text)) return parseUrl(text)
  if (/^jdbc:/i.test(text)) refuse(`is a JDBC URL. Write it as ${FORMS}`)
  if (/^[\w\s;]+=/.test(text)) return parseOdpNet(text)
  const [, user, quoted, plain, connectString] = WITH_LOGIN.exec(text) ?? []
  const password = quoted ?? plain
  if (!password) refuse(`must have a user and a password, as in ${FORMS}`)
  return { attributes: { user, password, connectString } }
}

function parseUrl(text: string): ParsedLogin {
  // The error of `new URL` would carry the password.
  if (!URL.canParse(text)) refuse(`is not a valid URL. ${ESCAPE}`)
  const url = new URL(text)
  if (url.hash !== '' || url.username === '' || url.password === '') refuse(`needs a user and a password. ${ESCAPE}`)
  if (!/^(?:[\w.-]+|\[[\da-f:]+\])$/i.test(url.hostname)) refuse('needs one host')

  const query = new Map(url.searchParams)
  const attributes: Record<string, unknown> = { user: decode(url.username), password: decode(url.password) }
  for (const [name, value] of query) {
    if (name === 'ssl' || name === 'sid') continue
    const read = ATTRIBUTES.get(name) ?? refuse(`takes only ssl, sid, ${[...ATTRIBUTES.keys()].join(', ')} after its ?`)
    attributes[name] = read(name, value)
  }
  const tls = flag('ssl', query.get('ssl') ?? 'false')
  const unused = NEEDS_TLS.find((name) => query.has(name))
  if (unused && !tls) refuse(`has ${unused}, which does nothing without ssl=true`)

  const service = decode(url.pathname.slice(1))
  const sid = query.get('sid')
  if (!NAME.test(sid ?? service) || (sid && service)) refuse('needs either a service name as its path, or ?sid=')
  // A descriptor has no trouble with a one-letter host or a SID, as Easy Connect has.
  const address = `(PROTOCOL=${tls ? 'TCPS' : 'TCP'})(HOST=${url.hostname.replace(/[[\]]/g, '')})(PORT=${url.port || 1521})`
  const target = sid ? `SID=${sid}` : `SERVICE_NAME=${service}`
  return {
    attributes: { ...attributes, connectString: `(DESCRIPTION=(ADDRESS=${address})(CONNECT_DATA=(${target})))` },
  }
}

function decode(part: string): string {
  try {
    return decodeURIComponent(part)
  } catch {
    return refuse(`has a % that starts no escape. ${ESCAPE}`)
  }
}
