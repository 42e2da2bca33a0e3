import { randomBytes } from 'node:crypto'
import { Cluster, type ShutdownMode } from './cluster.js'
import { runSql } from './run-sql.js'

export interface PostgresLogin {
  /** Needs no quoting. */
  readonly name: string
  readonly url: string
}

export interface PostgresServer {
  /** A superuser, on a fresh and empty UTF-8 database. */
  readonly url: string
  /** Runs a script, or one statement with `$1` values, as the superuser. Gives the last statement's rows. */
  run(text: string, values?: unknown[]): Promise<Record<string, unknown>[]>
  /** A login with no grants, dropped at `stop`. Roles belong to the whole server, so its name gets a random ending. */
  createLogin(prefix: string): Promise<PostgresLogin>
  /** Safe to call twice. */
  stop(): Promise<void>
}

export interface OwnPostgresServer extends PostgresServer {
  /** Where its files are, until `stop`. */
  readonly folder: string
  /** Puts a file in its data folder, such as `server.crt`. */
  writeDataFile(name: string, text: string): void
  /** Takes the server down and keeps its data and its port. */
  shutDown(mode?: ShutdownMode): Promise<void>
  startAgain(): Promise<void>
  restart(mode?: ShutdownMode): Promise<void>
  /** A streaming standby, whose `url` is of the same database. This server restarts while it is copied. */
  startStandby(): Promise<Pick<OwnPostgresServer, 'url' | 'shutDown' | 'startAgain' | 'stop'>>
}

/** A database for one test file or sample: on the server at `EZADO_TEST_POSTGRES_URL`, or else on a new server. */
export function startPostgres(): Promise<PostgresServer> {
  const existing = process.env.EZADO_TEST_POSTGRES_URL
  return existing ? freshDatabase(existing) : startOwnPostgres()
}

/** Always a new server, which a test may restart. `settings` are those of postgresql.conf. */
export async function startOwnPostgres(settings?: Readonly<Record<string, string>>): Promise<OwnPostgresServer> {
  const cluster = new Cluster(settings)
  try {
    await cluster.create()
    const database = await freshDatabase(cluster.url)
    return {
      ...database,
      async startStandby() {
        const standby = new Cluster(settings)
        await standby.follow(cluster)
        return {
          url: Object.assign(new URL(standby.url), { pathname: new URL(database.url).pathname }).href,
          shutDown: (mode = 'fast') => standby.shutDown(mode),
          startAgain: () => standby.start(),
          stop: () => standby.remove(),
        }
      },
      folder: cluster.folder,
      writeDataFile: (name, text) => cluster.writeDataFile(name, text),
      shutDown: (mode = 'fast') => cluster.shutDown(mode),
      startAgain: () => cluster.start(),
      restart: (mode = 'fast') => cluster.shutDown(mode).then(() => cluster.start()),
      stop: () => cluster.remove(),
    }
  } catch (error) {
    await cluster.remove()
    throw error
  }
}

async function freshDatabase(serverUrl: string): Promise<PostgresServer> {
  const database = uniqueName('ezado')
  await runSql(serverUrl, `create database ${database} template template0 encoding 'UTF8'`)
  const url = Object.assign(new URL(serverUrl), { pathname: `/${database}` }).href
  const logins: string[] = []
  let stopped: Promise<void> | undefined

  async function drop(): Promise<void> {
    await runSql(serverUrl, `drop database if exists ${database} with (force)`)
    if (logins.length > 0) await runSql(serverUrl, `drop role if exists ${logins.join(', ')}`)
  }

  return {
    url,
    run: (text, values) => runSql(url, text, values),
    async createLogin(prefix) {
      if (!/^[a-z_][a-z0-9_]*$/.test(prefix)) throw new Error('A login prefix is lower-case letters, digits and _')
      const name = uniqueName(prefix)
      const password = randomBytes(12).toString('hex')
      await runSql(url, `create role ${name} login password '${password}'`)
      logins.push(name)
      return { name, url: Object.assign(new URL(url), { username: name, password }).href }
    },
    stop: () => (stopped ??= drop()),
  }
}

function uniqueName(prefix: string): string {
  return `${prefix}_${randomBytes(5).toString('hex')}`
}
