import { randomBytes } from 'node:crypto'
import { Connection, Request } from 'tedious'

const INTEGRATED = 'integratedSecurity'

export interface MssqlLogin {
  readonly name: string
  readonly password: string
  /** An `mssql://` URL of the scratch database. */
  readonly url: string
  /** The same as a config of the mssql package. It can log in only if the database has no `whyNoConfig`. */
  readonly config: {
    server: string
    port: number
    database: string
    user: string
    password: string
    options: { encrypt: boolean; trustServerCertificate: boolean }
  }
}

/** A database of its own on a shared server. Its `url` and `config` are the administrator's. */
export interface MssqlDatabase extends MssqlLogin, AsyncDisposable {
  readonly isBabelfish: boolean
  /** The reason to skip a test that logs in with `config`, if the server is on a pipe or the login has no password. */
  readonly whyNoConfig: string | undefined
  /** Runs a script whose batches are split by GO lines, with tedious's own requests. Gives the last batch's rows. */
  run(script: string): Promise<unknown[][]>
  /** A login with a name of its own, and a user named `user` in this database, with no grants. */
  createLogin(user: string): Promise<MssqlLogin>
  /** The same for the account that runs the tests, if `EZADO_TEST_MSSQL_WINDOWS_LOGIN` names it as `DOMAIN\name`. */
  createWindowsLogin(user: string): Promise<MssqlLogin> | undefined
  /** Drops the database and its logins. */
  drop(): Promise<void>
}

/** The reason to skip a test that needs a server, or `undefined` when there is one. */
export function whyNotRun(): string | undefined {
  if (process.env.EZADO_TEST_MSSQL_URL) return undefined
  return 'Needs a SQL Server: set EZADO_TEST_MSSQL_URL, or with Docker run pnpm --filter @ezado/mssql test:docker'
}

/** Makes a scratch database on the server of `url`, whose login must be a sysadmin, and runs `script` in it. */
export async function createMssqlDatabase(
  script = '',
  url: string | undefined = process.env.EZADO_TEST_MSSQL_URL,
): Promise<MssqlDatabase> {
  if (!url) throw new Error('Set EZADO_TEST_MSSQL_URL to mssql://user:password@host:port/master')
  const name = `ezado_${randomBytes(4).toString('hex')}`
  const { username, password, pathname } = new URL(url)
  const admin = (database: string): MssqlLogin =>
    loginAt(url, database, decodeURIComponent(username), decodeURIComponent(password))
  const master = admin(pathname.slice(1) || 'master')
  const logins: string[] = []

  const [[version] = []] = await runScript(master, `create database ${name}\nGO\nselect @@version`)
  const isBabelfish = String(version).includes('Babelfish')
  const drop = async (): Promise<void> => {
    const evict = isBabelfish ? '' : `alter database ${name} set single_user with rollback immediate\nGO\n`
    await retry(() => runScript(master, `${evict}drop database ${name}`))
    for (const login of logins) await retry(() => runScript(master, `drop login [${login}]`))
  }
  const addLogin = async (login: MssqlLogin, user: string, proof: string): Promise<MssqlLogin> => {
    await database.run(`create login [${login.name}] ${proof}`)
    logins.push(login.name)
    await database.run(`create user ${user} for login [${login.name}]`)
    return login
  }
  const database: MssqlDatabase = {
    ...admin(name),
    isBabelfish,
    whyNoConfig: isPlain(url) ? undefined : 'Needs a SQL Server: one that is reached over TCP, with a password',
    run: (text) => runScript(admin(name), text),
    createLogin(user) {
      const login = loginAt(url, name, `${user}_${name}`, `Aa1-${randomBytes(12).toString('hex')}`)
      return addLogin(login, user, `with password = '${login.password}'`)
    },
    createWindowsLogin(user) {
      const account = process.env.EZADO_TEST_MSSQL_WINDOWS_LOGIN
      return account ? addLogin({ ...loginAt(url, name, '', ''), name: account }, user, 'from windows') : undefined
    },
    drop,
    [Symbol.asyncDispose]: drop,
  }
  try {
    // Babelfish always allows it, and has no such statement.
    if (!isBabelfish) await runScript(master, `alter database ${name} set allow_snapshot_isolation on`)
    await database.run(script)
    return database
  } catch (error) {
    await drop()
    throw error
  }
}

/** With no `name`, the login is an integrated one. */
function loginAt(server: string, database: string, name: string, password: string): MssqlLogin {
  const url = new URL(server)
  url.username = encodeURIComponent(name)
  url.password = encodeURIComponent(password)
  url.pathname = `/${database}`
  if (name) url.searchParams.delete(INTEGRATED)
  else url.searchParams.set(INTEGRATED, 'true')
  const options = {
    encrypt: url.searchParams.get('encrypt') !== 'false',
    trustServerCertificate: url.searchParams.get('trustServerCertificate') === 'true',
  }
  const config = { server: url.hostname, port: Number(url.port || 1433), database, user: name, password, options }
  return { name, password, url: url.href, config }
}

/** Whether tedious can log in by itself. A URL names a pipe or LocalDB in its query, as `dataSource`. */
function isPlain(url: string): boolean {
  const { username, searchParams } = new URL(url)
  return username !== '' && !searchParams.has('dataSource')
}

async function runScript(login: MssqlLogin, script: string): Promise<unknown[][]> {
  const batches = script.split(/^[ \t]*GO[ \t]*\r?$/im).filter((batch) => batch.trim() !== '')
  const connection = await (isPlain(login.url) ? openByTedious(login) : openByDialect(login))
  let rows: unknown[][] = []
  try {
    for (const batch of batches) rows = await runBatch(connection, batch)
    return rows
  } finally {
    connection.close()
  }
}

function openByTedious({ config }: MssqlLogin): Promise<Connection> {
  const connection = new Connection({
    server: config.server,
    authentication: { type: 'default', options: { userName: config.user, password: config.password } },
    // The name spares a warning from Node about an IP address.
    options: {
      ...config.options,
      ...(config.options.trustServerCertificate && { serverName: 'localhost' }),
      port: config.port,
      database: config.database,
    },
  })
  return new Promise((resolve, reject) => {
    connection.on('error', reject).connect((error) => (error ? reject(error) : resolve(connection)))
  })
}

/** The dialect logs in, and then hands the connection to tedious. Its source is loaded late, since only vitest can. */
async function openByDialect({ url }: MssqlLogin): Promise<Connection> {
  const { readSettings } = await import('../../../packages/mssql/src/settings/settings.js')
  const driver = await readSettings(url).open(new AbortController().signal, { columnEncryption: false })
  driver.detach()
  return driver.identity as Connection
}

function runBatch(connection: Connection, batch: string): Promise<unknown[][]> {
  return new Promise((resolve, reject) => {
    const rows: unknown[][] = []
    const request = new Request(batch, (error) => {
      const cause: Error | null | undefined = error instanceof AggregateError ? error.errors[0] : error
      if (cause) reject(new Error(`${cause.message}\nin: ${batch.trim().slice(0, 300)}`, { cause }))
      else resolve(rows)
    })
    request.setTimeout(0)
    request.on('row', (cells: { value: unknown }[]) => rows.push(cells.map((cell) => cell.value)))
    connection.execSqlBatch(request)
  })
}

/** The server may take a moment to notice that a session has closed. */
async function retry(work: () => Promise<unknown>, attempts = 20): Promise<void> {
  try {
    await work()
  } catch (error) {
    if (attempts <= 1) throw error
    await new Promise((resolve) => setTimeout(resolve, 250))
    await retry(work, attempts - 1)
  }
}
