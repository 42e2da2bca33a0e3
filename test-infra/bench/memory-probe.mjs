// Does one piece of work and prints its time and memory. Plain JavaScript, so that no compiler is in the figures.
import { strictEqual } from 'node:assert'
import { once } from 'node:events'
import { createServer, get } from 'node:http'
import { ProcedureFactory } from '@ezado/core'
import { postgres } from '@ezado/postgres'
import { createRestApi } from '@ezado/rest'

const [work, url, rows] = process.argv.slice(2)
const howMany = Number(rows)
const db = await ProcedureFactory.connect({ schemas: { bench: postgres(url) } })
const people = Array.from({ length: work === 'argument' ? howMany : 0 }, (_, id) => ({
  id,
  name: `Person ${id}`,
  email: `person${id}@example.com`,
  balance: '1.39',
  visits: id % 97,
  active: id % 2 === 0,
}))

const startMb = process.memoryUsage.rss() / 1e6
const start = performance.now()
let peakMb = startMb
const sample = () => {
  peakMb = Math.max(peakMb, process.memoryUsage.rss() / 1e6)
}
const sampler = setInterval(sample, 5)
if (work === 'argument') {
  strictEqual((await db.call('bench.sumBalances', { people })).data, `${(howMany * 139) / 100}.00`)
} else strictEqual(await linesOfCsv(), howMany + 1)
const ms = performance.now() - start
sample()
clearInterval(sampler)
console.log(JSON.stringify({ ms, startMb, peakMb }))
await db.close()

/** The client is in this process too, so the figure is an upper bound for the server. */
async function linesOfCsv() {
  const routes = { 'GET /people/{howMany}': { routine: 'many_people', format: 'csv' } }
  const api = createRestApi(db, { expose: { bench: { auth: 'public', routes } } })
  const server = createServer(api.listener).listen(0, '127.0.0.1')
  await once(server, 'listening')
  const [response] = await once(get(`http://127.0.0.1:${server.address().port}/api/people/${howMany}`), 'response')
  let lines = 0
  for await (const chunk of response) for (let at = chunk.indexOf(10); at >= 0; at = chunk.indexOf(10, at + 1)) lines++
  server.close().closeAllConnections()
  return lines
}
