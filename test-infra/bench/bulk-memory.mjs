// Inserts rows from a generator, and prints the time and the peak memory. Plain JavaScript, so that no compiler is in the figures.
import { strictEqual } from 'node:assert'
import { ProcedureFactory } from '@ezado/core'
import { postgres } from '@ezado/postgres'
import { narrowRow } from './bulk-rows.mjs'

const [url, howMany] = process.argv.slice(2)
function* rows() {
  for (let id = 0; id < Number(howMany); id++) yield narrowRow(id)
}

const db = await ProcedureFactory.connect({ schemas: { bench: postgres(url) } })
let peak = 0
const sampler = setInterval(() => {
  peak = Math.max(peak, process.memoryUsage.rss())
}, 5)
const start = performance.now()
await db.sql().bulkInsert('narrow', rows())
const ms = performance.now() - start
clearInterval(sampler)
strictEqual(await db.sql().scalar('select count(*) from bench.narrow'), howMany)
console.log(JSON.stringify({ ms, peakMb: peak / 1e6 }))
await db.close()
