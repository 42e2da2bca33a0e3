import { ProcedureFactory } from '@ezado/core'
import { postgres } from '@ezado/postgres'
import pg from 'pg'
import postgresJs from 'postgres'
import type { Comparison, Scenario } from './comparison.js'
import { NOTE, POOL_SIZE } from './fixture.js'
import { IDS } from './race.js'

interface Clients extends AsyncDisposable {
  readonly db: ProcedureFactory
  readonly sql: postgresJs.Sql
  readonly pool: pg.Pool
}

export const POSTGRES: Comparison<Clients> = {
  peers: ['postgres.js', 'pg'],
  defaultPort: 5432,
  async connect(url) {
    const db = await ProcedureFactory.connect({
      schemas: { bench: postgres(url, { pool: { max: POOL_SIZE } }) },
      annotations: { 'bench.get_person_read_only': ['Read Only'] },
    })
    const sql = postgresJs(url, { max: POOL_SIZE })
    const pool = new pg.Pool({ connectionString: url, max: POOL_SIZE })
    return {
      db,
      sql,
      pool,
      [Symbol.asyncDispose]: async () => void (await Promise.all([db.close(), sql.end(), pool.end()])),
    }
  },
}

const ADD_VISIT = 'select bench.add_visit($1, $2) as id'

const read: Scenario<Clients>['contenders'] = ({ db, sql, pool }) => [
  async (personId) => (await db.call('bench.getPerson', { personId })).data,
  async (id) => (await sql`select * from bench.get_person(${id})`)[0],
  async (id) => (await pool.query('select * from bench.get_person($1)', [id])).rows[0],
]

const stableRead: Scenario<Clients>['contenders'] = ({ db, sql, pool }) => [
  async (personId) => (await db.call('bench.getPersonStable', { personId })).data,
  async (id) => (await sql`select * from bench.get_person_stable(${id})`)[0],
  async (id) => (await pool.query('select * from bench.get_person_stable($1)', [id])).rows[0],
]

const readOnly: Scenario<Clients>['contenders'] = ({ db, sql, pool }) => [
  async (personId) => (await db.call('bench.getPersonReadOnly', { personId })).data,
  async (id) => (await sql`select * from bench.get_person_read_only(${id})`)[0],
  async (id) => (await pool.query('select * from bench.get_person_read_only($1)', [id])).rows[0],
]

const narrowRows: Scenario<Clients>['contenders'] = ({ db, sql, pool }) => [
  async () => (await db.call('bench.getNarrow', { howMany: IDS })).data,
  () => sql`select * from bench.get_narrow(${IDS})`,
  async () => (await pool.query('select * from bench.get_narrow($1)', [IDS])).rows,
]

const wideRows: Scenario<Clients>['contenders'] = ({ db, sql, pool }) => [
  async () => (await db.call('bench.getWide', { howMany: IDS })).data,
  () => sql`select * from bench.get_wide(${IDS})`,
  async () => (await pool.query('select * from bench.get_wide($1)', [IDS])).rows,
]

const insert: Scenario<Clients>['contenders'] = ({ db, sql, pool }) => [
  async (personId) => (await db.call('bench.addVisit', { personId, note: NOTE })).data,
  async (id) => (await sql`select bench.add_visit(${id}, ${NOTE}) as id`)[0]?.id,
  async (id) => (await pool.query(ADD_VISIT, [id, NOTE])).rows[0].id,
]

/** Each call waits for the one before it. */
const transaction: Scenario<Clients>['contenders'] = ({ db, sql, pool }) => [
  (first) =>
    db.transaction('bench', (tx) =>
      inTurn(idsFrom(first, 3), async (personId) => (await tx.call('bench.addVisit', { personId, note: NOTE })).data),
    ),
  (first) =>
    sql.begin(async (tx) =>
      inTurn(idsFrom(first, 3), async (id) => (await tx`select bench.add_visit(${id}, ${NOTE}) as id`)[0]?.id),
    ),
  (first) => insertWithPg(pool, idsFrom(first, 3)),
]

/** postgres.js pipelines the queries of an array. pg has no way to. */
const batch: Scenario<Clients>['contenders'] = ({ db, sql, pool }) => [
  async (first) => {
    const list = idsFrom(first, 200).map((personId) => ({ personId, note: NOTE }))
    return (await db.callMany('bench.addVisit', list)).map(({ data }) => data)
  },
  async (first) => {
    const ids = idsFrom(first, 200)
    const results = await sql.begin((tx) => ids.map((id) => tx`select bench.add_visit(${id}, ${NOTE}) as id`))
    return results.map(([row]) => row?.id)
  },
  (first) => insertWithPg(pool, idsFrom(first, 200)),
]

export const POSTGRES_SCENARIOS: readonly Scenario<Clients>[] = [
  { name: 'postgres/read/1', title: 'Read a row, 1 caller', callers: 1, alsoDelayed: true, contenders: read },
  { name: 'postgres/read/32', title: 'Read a row, 32 callers', callers: 32, alsoDelayed: true, contenders: read },
  {
    name: 'postgres/read-only',
    title: 'The same, annotated `Read Only`',
    callers: 32,
    alsoDelayed: true,
    target: 0.85,
    contenders: readOnly,
  },
  { name: 'postgres/stable', title: 'The same, STABLE', callers: 32, contenders: stableRead },
  {
    name: 'postgres/rows/narrow',
    title: '1,000 narrow rows, 4 callers',
    callers: 4,
    target: 1.1,
    contenders: narrowRows,
  },
  { name: 'postgres/rows/wide', title: '1,000 wide rows, 4 callers', callers: 4, target: 1.1, contenders: wideRows },
  { name: 'postgres/insert/4', title: 'Insert a row, 4 callers', callers: 4, target: 0.95, contenders: insert },
  { name: 'postgres/insert/32', title: 'Insert a row, 32 callers', callers: 32, alsoDelayed: true, contenders: insert },
  {
    name: 'postgres/transaction',
    title: 'A transaction of 3 inserts',
    callers: 1,
    alsoDelayed: true,
    contenders: transaction,
  },
  {
    name: 'postgres/call-many',
    title: '`callMany` of 200 inserts',
    callers: 1,
    alsoDelayed: true,
    target: 1,
    contenders: batch,
  },
]

function idsFrom(first: number, length: number): number[] {
  return Array.from({ length }, (_, index) => first + index)
}

async function inTurn(ids: readonly number[], call: (id: number) => Promise<unknown>): Promise<unknown[]> {
  const results: unknown[] = []
  for (const id of ids) results.push(await call(id))
  return results
}

async function insertWithPg(pool: pg.Pool, ids: readonly number[]): Promise<unknown[]> {
  const client = await pool.connect()
  try {
    await client.query('begin')
    const results = await inTurn(ids, async (id) => (await client.query(ADD_VISIT, [id, NOTE])).rows[0].id)
    await client.query('commit')
    return results
  } finally {
    client.release()
  }
}
