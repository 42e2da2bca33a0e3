// What `db.on` costs: the memory and connections of many tenants, and the speed of a call through one.

import { setTimeout as sleep } from 'node:timers/promises'
import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import { type ConnectedDatabase, ProcedureFactory } from '@ezado/core'
import { postgres } from '@ezado/postgres'
import { startPostgres } from '@ezado/test-infra/postgres'
import { type Call, race } from './race.js'
import { figure, median, printTable, spread, verdict } from './report.js'

const TENANTS = 1000
const ROUTINES = 500
/** Each of these logs in, which is what takes the time. */
const CALLED = 100
const TARGET_KB = 50

const FIXTURE = `create schema many; do $$ begin for n in 1..${ROUTINES} loop execute format(
  'create function many.f%s(id int, note text default null) returns int language sql return id', n); end loop; end $$`

/** The memory of a dead buffer is freed some time after its collection, so this collects twice. */
async function heapKb(): Promise<number> {
  setFlagsFromString('--expose-gc')
  const collect = runInNewContext('gc')
  collect()
  await sleep(100)
  collect()
  const { heapUsed, external } = process.memoryUsage()
  return (heapUsed + external) / 1000
}

/** Every tenant has a pool of its own. They all lead to one database, which changes nothing on this side. */
export async function tenants(): Promise<void> {
  const server = await startPostgres()
  try {
    await server.run(FIXTURE)
    await using db = await ProcedureFactory.connect({ schemas: { many: postgres(server.url) } })
    const callOn =
      (database: ConnectedDatabase): Call =>
      async (id) =>
        (await database.call('many.f1', { id })).data
    const [own = [], other = []] = await race(1, [callOn(db), callOn(db.on({ many: postgres(server.url) }))], 500)
    const ratios = other.map((speed, at) => speed / (own[at] ?? 0))

    const empty = await heapKb()
    const pool = { idleTimeoutMs: 0 }
    const all = Array.from({ length: TENANTS }, () => db.on({ many: postgres(server.url, { pool }) }))
    const made = await heapKb()
    for (const tenant of all.slice(0, CALLED)) await callOn(tenant)(1)
    await sleep(200)
    const each = (made - empty) / TENANTS
    const used = each + ((await heapKb()) - made) / CALLED
    const open = all.reduce((sum, tenant) => sum + (tenant.stats()[0]?.open ?? 0), 0)
    printTable(
      [`${figure(TENANTS, 0)} tenants of ${ROUTINES} routines`, 'Measured', 'Target'],
      [
        ['KB for each, before its first call', figure(each, 1), verdict(`under ${TARGET_KB}`, each < TARGET_KB)],
        ['KB for each, idle after a call', figure(used, 1), verdict(`under ${TARGET_KB}`, used < TARGET_KB)],
        ['Connections while idle', figure(open, 0), verdict('0', open === 0)],
        ["Speed through `on`, as a share of the factory's", spread(ratios, 2), verdict('0.95', median(ratios) >= 0.95)],
      ],
    )
  } finally {
    await server.stop()
  }
}
