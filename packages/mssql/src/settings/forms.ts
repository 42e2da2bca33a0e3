// Each form of connection string has its own way to quote a value and to name the server. All become keyword pairs.
// An error may say where the fault is, but must never quote the string, since any part of it may be a password.

import { UsageError } from '@ezado/core'
import { type KeywordPair, splitKeywordPairs } from '@ezado/core/dialect'
import { quotedReader, skip, splitPairs, type ValueReader } from '@ezado/core/internal'
import { fold, isKnown, refusal } from './keywords.js'

const SQL_SERVER_DRIVER = /sql server|sql native client|msodbcsql|sqlncli|freetds|tdsodbc/i
const SQL_SERVER_PROVIDER = /^$|sqloledb|msoledbsql|sqlncli|sqlclient/i

/** Gives the pairs in an order in which the last of a keyword wins. */
export function splitLogin(text: string): KeywordPair[] {
  const [, jdbc] = /^\s*jdbc:(.*)/is.exec(text) ?? []
  if (jdbc !== undefined) return splitJdbc(jdbc, readBraced)
  if (isPrisma(text)) return splitJdbc(text.trimStart(), readPrisma)
  if (/^\s*(mssql|sqlserver):\/\//i.test(text)) return splitUrl(text)
  return isOdbc(text) ? splitOdbc(text) : splitAdo(text)
}

function valueIn(pairs: readonly KeywordPair[], ...names: readonly string[]): string | undefined {
  return pairs.findLast(([keyword]) => names.includes(fold(keyword)))?.[1]
}

function malformed(part: number, quotes = '"quotes"'): UsageError {
  return new UsageError(
    `Part ${part} of the connection string is not Keyword=value. A value that has a ; needs ${quotes}`,
  )
}

function needsBraces(part: number): UsageError {
  return malformed(part, '{braces}')
}

/** ADO.NET and OLE DB quote alike. Entity Framework wraps the provider's string in one of its own. */
function splitAdo(text: string): KeywordPair[] {
  const outer = splitKeywordPairs(text, malformed)
  const inner = valueIn(outer, 'providerconnectionstring')
  const pairs = inner === undefined ? outer : splitKeywordPairs(inner, malformed)
  if (SQL_SERVER_PROVIDER.test(valueIn(pairs, 'provider') ?? '')) return pairs
  throw refusal('Provider', 'It must be one for SQL Server: MSOLEDBSQL, SQLNCLI or SQLOLEDB')
}

/** A `Driver=` inside the quotes of an ADO.NET value does not count. */
function isOdbc(text: string): boolean {
  if (!/(^|;)\s{0,9}(driver|(file)?dsn)\s{0,9}=/i.test(text)) return false
  try {
    return valueIn(splitKeywordPairs(text, malformed), 'driver', 'dsn', 'filedsn') !== undefined
  } catch {
    return true
  }
}

function splitOdbc(text: string): KeywordPair[] {
  // In ODBC the first of a keyword wins.
  const written = splitPairs(text, readBraced, needsBraces)
  const pairs = written.filter(firstOfEach())
  const driver = valueIn(pairs, 'driver')
  if (driver !== undefined && !SQL_SERVER_DRIVER.test(driver)) {
    throw refusal('Driver', 'It must be an ODBC driver for SQL Server')
  }
  // Where both are given, Address says where to connect.
  const server = valueIn(pairs, 'address', 'addr') || valueIn(pairs, 'server')
  const port = valueIn(pairs, 'port')
  return server ? withSource(pairs, port ? `${server},${port}` : server) : pairs
}

/** Puts one `Data Source` in place of the keywords that it was made from. */
function withSource(pairs: readonly KeywordPair[], source: string): KeywordPair[] {
  const rest = pairs.filter(([keyword]) => !['port', 'portnumber', 'instancename'].includes(fold(keyword)))
  return [...rest, ['Data Source', source]]
}

function firstOfEach(): (pair: KeywordPair) => boolean {
  const seen = new Set<string>()
  return ([keyword]) => seen.size < seen.add(fold(keyword)).size
}

/**
 * Prisma's strings start with `sqlserver://`, as our URLs may, and have a ; after the host. A URL has a ; that early
 * only inside its user or password, and then an @ follows.
 */
function isPrisma(text: string): boolean {
  const keyword = /^\s*sqlserver:\/\/[^;@/?]*;([^=;]*)/i.exec(text)?.[1]
  return keyword !== undefined && (isKnown(keyword) || !text.includes('@'))
}

/** `sqlserver://host\instance:1433;name=value`, in which properties may name the server instead. */
function splitJdbc(text: string, read: ValueReader): KeywordPair[] {
  const parts = /^sqlserver:\/\/(\[[^\];]*\]|[^\\:;]*)(?:\\([^:;]*))?(?::([^;]*))?(?:;(.*))?$/is.exec(text)
  if (!parts) throw new UsageError('The JDBC URL is not like jdbc:sqlserver://host:1433;databaseName=name')
  const pairs = splitPairs(parts[4] ?? '', read, needsBraces)
  const host = valueIn(pairs, 'servername', 'server') || parts[1]?.trim() || 'localhost'
  const instance = valueIn(pairs, 'instancename') || parts[2]
  const port = valueIn(pairs, 'portnumber', 'port') || parts[3]
  const source = `${host}${instance ? `\\${instance}` : ''}${port ? `,${port}` : ''}`
  // JDBC writes -1 for a setting that is left to the server.
  const given = pairs.filter(([keyword, value]) => value !== '-1' || !/timeout|packetsize/i.test(keyword))
  return withSource(given, source)
}

/** In ODBC and JDBC, braces go round the whole value, and a } inside them is doubled. */
const readBraced: ValueReader = quotedReader('{}')

/** In Prisma, braces go round any part of a value, and the first } closes them. */
const readPrisma: ValueReader = (text, start) => {
  let value = ''
  for (let at = start; ; ) {
    const end = skip(text, at, /[^;{]*/y)
    if (text[end] !== '{') return [value + text.slice(at, end).trimEnd(), end]
    const close = text.indexOf('}', end)
    if (close < 0) return undefined
    value += text.slice(at, end) + text.slice(end + 1, close)
    at = close + 1
  }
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
