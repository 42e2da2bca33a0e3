import { deepStrictEqual } from 'node:assert'
import { execFile } from 'node:child_process'
import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { ProcedureFactory, type Sql } from '@ezado/core'
import { mssql } from '@ezado/mssql'
import { postgres } from '@ezado/postgres'
import { createMssqlDatabase, whyNotRun } from '@ezado/test-infra/mssql'
import { startOwnPostgres, startPostgres } from '@ezado/test-infra/postgres'
import stock from 'mssql'
import postgresJs from 'postgres'
import { figure, median, printTable, spread, verdict } from './report.js'
import { stockConfig } from './sql-server-calls.js'

type Row = Record<string, string | number | boolean | Date>
type Width = 'narrow' | 'wide'

const ROWS = 100_000
const MANY_ROWS = 5_000_000
const MOST_MB = 150
const ROUNDS = Number(process.env.EZADO_BENCH_ROUNDS ?? 5)
const LINES_PER_WRITE = 1000
const ESCAPES: Readonly<Record<string, string>> = { '\\': '\\\\', '\t': '\\t', '\n': '\\n', '\r': '\\r' }

/** Loads the same objects with `bulkInsert` and with each engine's stock driver. */
export async function bulkInserts(): Promise<void> {
  await onPostgres()
  await onSqlServer()
}

async function onPostgres(): Promise<void> {
  const server = await (process.env.EZADO_TEST_POSTGRES_URL ? startPostgres() : startOwnPostgres({ fsync: 'on' }))
  const peer = postgresJs(server.url, { max: 1 })
  try {
    await server.run(`
      create schema bench;
      create table bench.narrow (id int, visits int, name text);
      create table bench.wide (
        like bench.narrow, email text, balance numeric(12, 2), ratio float8, active boolean, seen timestamptz)`)
    await using db = await ProcedureFactory.connect({ schemas: { bench: postgres(server.url) } })
    await race('PostgreSQL', 'postgres.js', 1, db.sql(), 'bench', async (width, rows) => {
      await pipeline(Readable.from(copyText(rows)), await peer.unsafe(`copy bench.${width} from stdin`).writable())
    })
    await server.run('truncate bench.narrow')
    const probe = fileURLToPath(new URL('bulk-memory.mjs', import.meta.url))
    const { ms, peakMb } = JSON.parse(
      (await promisify(execFile)(process.execPath, [probe, server.url, `${MANY_ROWS}`])).stdout,
    )
    const cells = [figure(ms / 1000, 1), figure(peakMb, 0), verdict(`Under ${MOST_MB} MB`, peakMb < MOST_MB)]
    printTable(
      ['bulkInsert', 'Seconds', 'Peak MB', 'Target'],
      [[`${figure(MANY_ROWS, 0)} rows from a generator`, ...cells]],
    )
  } finally {
    await peer.end()
    await server.stop()
  }
}

/** What a program must do for postgres.js: write each row as a line of COPY's text, and send many lines at a time. */
function* copyText(rows: readonly Row[]): Generator<string> {
  const cell = (value: Row[string]): unknown => {
    if (typeof value === 'string') return value.replace(/[\\\t\n\r]/g, (special) => ESCAPES[special] as string)
    return value instanceof Date ? value.toISOString() : value
  }
  for (let from = 0; from < rows.length; from += LINES_PER_WRITE) {
    let text = ''
    for (const row of rows.slice(from, from + LINES_PER_WRITE)) text += `${Object.values(row).map(cell).join('\t')}\n`
    yield text
  }
}

async function onSqlServer(): Promise<void> {
  const reason = whyNotRun()
  if (reason) return console.log(`\nmssql's bulk is not measured. ${reason}`)
  // Babelfish misreads the short form that mssql gives a decimal of fewer than 29 digits.
  const narrow = 'id int NULL, visits int NULL, name nvarchar(50) NULL'
  await using database = await createMssqlDatabase(`
    CREATE TABLE dbo.narrow (${narrow})
    CREATE TABLE dbo.wide (${narrow}, email nvarchar(100), balance decimal(30, 2), ratio float, active bit, seen datetime2(3))`)
  await using db = await ProcedureFactory.connect({ schemas: { dbo: mssql(database.url) } })
  const pool = await new stock.ConnectionPool(stockConfig(new URL(database.url))).connect()
  const { Int, NVarChar, Decimal, Float, Bit, DateTime2 } = stock
  const types = [Int, Int, NVarChar(50), NVarChar(100), Decimal(30, 2), Float, Bit, DateTime2(3)]
  try {
    await race(
      database.isBabelfish ? 'Babelfish' : 'SQL Server',
      'mssql',
      1.2,
      db.sql(),
      'dbo',
      async (width, rows) => {
        const table = new stock.Table(`dbo.${width}`)
        for (const [at, name] of Object.keys(rows[0] ?? {}).entries()) {
          table.columns.add(name, types[at] as stock.ISqlType, { nullable: true })
        }
        for (const row of rows) table.rows.add(...Object.values(row))
        await pool.request().bulk(table)
      },
    )
  } finally {
    await pool.close()
  }
}

/** The two take turns at going first. The first round warms them up, and shows that they store the same rows. */
async function race(
  title: string,
  peer: string,
  target: number,
  sql: Sql,
  schema: string,
  theirs: (width: Width, rows: readonly Row[]) => Promise<void>,
): Promise<void> {
  const makers: Record<string, (id: number) => Row> = await import(new URL('bulk-rows.mjs', import.meta.url).href)
  const lines: string[][] = []
  for (const width of ['narrow', 'wide'] as const) {
    const rows = Array.from({ length: ROWS }, (_, id) => makers[`${width}Row`]?.(id) as Row)
    const time = async (load: () => Promise<unknown>): Promise<{ ms: number; cpu: number; sample: unknown }> => {
      await sql.execute(`truncate table ${schema}.${width}`)
      const [start, used] = [performance.now(), process.cpuUsage()]
      await load()
      const [ms, { user, system }] = [performance.now() - start, process.cpuUsage(used)]
      const sample = await sql.query(
        `select * from ${schema}.${width} where id % 9999 = 0 or id = ${ROWS - 1} order by id`,
      )
      return { ms, cpu: user + system, sample }
    }
    const rounds: { ms: number; speed: number; cpu: number }[] = []
    for (let round = 0; round <= ROUNDS; round++) {
      const early = round % 2 === 0 ? undefined : await time(() => theirs(width, rows))
      const ours = await time(() => sql.bulkInsert(width, rows))
      const other = early ?? (await time(() => theirs(width, rows)))
      deepStrictEqual(ours.sample, other.sample)
      if (round > 0) rounds.push({ ms: ours.ms, speed: other.ms / ours.ms, cpu: ours.cpu / other.cpu })
    }
    const all = (key: 'ms' | 'speed' | 'cpu'): number[] => rounds.map((round) => round[key])
    lines.push([
      `\`bulkInsert\` of ${figure(ROWS, 0)} ${width} rows`,
      figure(median(all('ms')), 0),
      spread(all('speed'), 2),
      figure(median(all('cpu')), 2),
      verdict(`${target}×`, median(all('speed')) >= target),
    ])
  }
  printTable([`${title}, loopback`, 'ms', `× ${peer}`, `Client CPU ÷ ${peer}'s`, 'Target'], lines)
}
