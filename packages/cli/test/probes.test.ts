import { once } from 'node:events'
import { createServer } from 'node:http'
import { expect, onTestFinished, test } from 'vitest'
import { probes } from '../src/serve/probes.js'

test('/ready counts the databases of on, and one that is down does not fail it', async () => {
  const server = { system: 'postgresql' }
  const stats = () => [{}, { server }, { server, unreachable: true }]
  const step = probes({ ping: async () => {}, stats }, { started: false }, () => {})
  const http = createServer((request, response) => step(request, response, () => response.end())).listen(0, '127.0.0.1')
  await once(http, 'listening')
  onTestFinished(() => void http.close())
  const response = await fetch(`http://127.0.0.1:${http.address().port}/ready`)
  expect([response.status, await response.json()]).toEqual([
    200,
    { status: 'ok', databases: { total: 2, unreachable: 1 } },
  ])
})
