import { cpus } from 'node:os'
import { createMssqlDatabase, whyNotRun } from '@ezado/test-infra/mssql'
import { type PostgresServer, startOwnPostgres, startPostgres } from '@ezado/test-infra/postgres'
import { alwaysEncrypted } from './always-encrypted.js'
import { bulkInserts } from './bulk-insert.js'
import { compare } from './comparison.js'
import { POSTGRES_FIXTURE, SQL_SERVER_FIXTURE } from './fixture.js'
import { LINKS } from './links.js'
import { POSTGRES, POSTGRES_SCENARIOS } from './postgres-calls.js'
import { HOSTS, HOSTS_SCENARIOS, REST, REST_SCENARIOS } from './rest-requests.js'
import { connectTime, csvMemory, structuredArgument } from './scaling.js'
import { SQL_SERVER, SQL_SERVER_SCENARIOS } from './sql-server-calls.js'
import { tenants } from './tenants.js'

const SIZES: readonly { readonly name: string; measure(server: PostgresServer): Promise<void> }[] = [
  { name: 'connect', measure: connectTime },
  { name: 'argument', measure: ({ url }) => structuredArgument(url) },
  { name: 'csv', measure: ({ url }) => csvMemory(url) },
]
/** Each of these starts what it needs. */
const ALONE: readonly { readonly name: string; measure(): Promise<void> }[] = [
  { name: 'bulk', measure: bulkInserts },
  { name: 'tenants', measure: tenants },
  { name: 'encrypted', measure: alwaysEncrypted },
]
const NAMES = [
  ...POSTGRES_SCENARIOS,
  ...REST_SCENARIOS,
  ...HOSTS_SCENARIOS,
  ...SQL_SERVER_SCENARIOS,
  ...SIZES,
  ...ALONE,
].map(({ name }) => name)

const words = process.argv.slice(2)
const namedLinks = LINKS.filter((link) => words.includes(link))
const links = namedLinks.length > 0 ? namedLinks : LINKS
const filters = words.filter((word) => !LINKS.some((link) => link === word))

function matches(name: string, filter: string): boolean {
  return `${name}/`.startsWith(`${filter}/`)
}

function chosen<T extends { readonly name: string }>(all: readonly T[]): T[] {
  return all.filter(({ name }) => filters.length === 0 || filters.some((filter) => matches(name, filter)))
}

async function onPostgres(): Promise<void> {
  const [calls, requests, sizes] = [chosen(POSTGRES_SCENARIOS), chosen(REST_SCENARIOS), chosen(SIZES)]
  const hosts = chosen(HOSTS_SCENARIOS)
  if (calls.length + requests.length + hosts.length + sizes.length === 0) return
  // The tests' server does not wait for the disk, and users' servers do.
  const server = await (process.env.EZADO_TEST_POSTGRES_URL ? startPostgres() : startOwnPostgres({ fsync: 'on' }))
  try {
    await server.run(POSTGRES_FIXTURE)
    const [{ server_version: version } = {}] = await server.run('show server_version')
    console.log(`PostgreSQL ${version}`)
    await compare(POSTGRES, { title: 'PostgreSQL', url: server.url, links, scenarios: calls })
    await compare(REST, { title: 'REST', url: server.url, links, scenarios: requests })
    await compare(HOSTS, { title: 'A row, STABLE', url: server.url, links, scenarios: hosts })
    for (const { measure } of sizes) await measure(server)
  } finally {
    await server.stop()
  }
}

async function onSqlServer(): Promise<void> {
  const scenarios = chosen(SQL_SERVER_SCENARIOS)
  if (scenarios.length === 0) return
  const reason = whyNotRun()
  if (reason) return console.log(`\nmssql is not measured. ${reason}`)
  await using database = await createMssqlDatabase(SQL_SERVER_FIXTURE)
  const title = database.isBabelfish ? 'Babelfish' : 'SQL Server'
  await compare(SQL_SERVER, { title, url: database.url, links, scenarios })
}

const unknown = filters.find((filter) => !NAMES.some((name) => matches(name, filter)))
if (unknown !== undefined) {
  console.error(`No scenario is named "${unknown}".\nUsage: npm run bench -- [NAME]... [${LINKS.join(' | ')}]`)
  console.error(`A NAME is one of these, or its start up to a slash:\n  ${NAMES.join('\n  ')}`)
  process.exit(2)
}

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0]?.model}`)
console.log('Each figure is a median, with the least and the most in brackets.')
for (const part of [onPostgres, onSqlServer, ...chosen(ALONE).map(({ measure }) => measure)]) {
  // The run is long, so one part's failure must not cost the figures of the others.
  await part().catch((error: unknown) => {
    console.error(error)
    process.exitCode = 1
  })
}
