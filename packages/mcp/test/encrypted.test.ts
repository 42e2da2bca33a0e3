// Always Encrypted through REST and MCP, on the scripted peer of the SQL Server dialect.

import { inspect } from 'node:util'
import { createMcpServer } from '@ezado/mcp'
import { createRestApi } from '@ezado/rest'
import { masterKey } from '@ezado/test-infra/tds-encryption'
import { describe, expect, test } from 'vitest'
import { MASTER, onEncryptingPeer, plainOf } from '../../mssql/test/encrypted/on-peer.js'
import { typed } from '../../mssql/test/on-peer.js'
import { messageOf, post, rawCall } from './clients.js'

const SSN = '123-45-6789'

async function hosts(settings) {
  const { db, peer } = await onEncryptingPeer(settings)
  const logged = []
  const log = (entry) => logged.push(entry)
  const api = createRestApi(db, { expose: { dbo: { auth: 'public', routes: { 'GET /people/{ssn}': 'Find' } } }, log })
  const mcp = createMcpServer(db, { expose: { dbo: { auth: 'public', tools: ['Find'] } }, log })
  const get = (accept) => api.fetch(new Request(`http://localhost/api/people/${SSN}`, { headers: { accept } }))
  const callTool = async () => {
    const request = new Request('http://localhost/mcp', post(rawCall('dbo_find', JSON.stringify({ ssn: SSN }))))
    return (await messageOf(await mcp.fetch(request))).result
  }
  return { db, peer, logged, api, mcp, get, callTool }
}

const lastSent = ({ requests }) => plainOf(requests.at(-1).parameters[0]).toString()

test.each([
  ['application/json', `[{"ssn":"${SSN}"}]`],
  ['application/x-ndjson', `{"ssn":"${SSN}"}\n`],
  ['text/csv', `ssn\r\n${SSN}\r\n`],
])('REST encrypts an argument, and gives the plain column as %s', async (accept, body) => {
  const { get, peer } = await hosts()
  expect(await (await get(accept)).text()).toBe(body)
  expect(lastSent(peer)).toBe(SSN)
})

test('a tool encrypts an argument, and gives the plain column', async () => {
  const { callTool, peer } = await hosts()
  expect((await callTool()).structuredContent.data).toEqual([{ ssn: SSN }])
  expect(lastSent(peer)).toBe(SSN)
})

test("with the wrong key, the log has no value and the client has no key's path", async () => {
  const masterKeys = { [MASTER.path]: masterKey(MASTER.path).privateKey }
  const { get, callTool, logged } = await hosts({ alwaysEncrypted: { masterKeys } })
  const response = await get('application/json')
  const result = await callTool()
  expect([response.status, result.isError]).toEqual([500, true])
  expect((await response.text()) + JSON.stringify(result)).not.toContain(MASTER.path)
  expect(logged.filter(({ message }) => message.includes('could not unwrap'))).toHaveLength(2)
  expect(inspect(logged, { depth: null })).not.toContain(SSN)
})

describe.each([
  ['the login', {}],
  ['an annotation', { login: (peer) => peer.url, config: { annotations: { 'dbo.Find': ['Always Encrypted'] } } }],
])('if %s turns encryption on', (_, settings) => {
  const describedAs = (type, config) =>
    hosts({
      ...settings,
      config: { ...settings.config, ...config },
      firstResults: [{ object_id: 100, column_id: 1, name: 'Ssn', ...typed(type), is_nullable: false }],
    })
  const rowsIn = ({ api, mcp }) => [
    api.openapi().paths['/api/people/{ssn}'].get.responses[200].content['application/json'].schema.items.properties,
    mcp.tools[0].outputSchema?.properties.data.anyOf?.[0].items.properties,
  ]

  test.each(['varchar(11)', 'varbinary(64)'])('a column that is described as %s has a type', async (type) => {
    const row = { ssn: { type: 'string' } }
    expect(rowsIn(await describedAs(type))).toMatchObject([row, row])
  })

  test.each(['varbinary(65)', 'varbinary(max)'])('a result with a %s is untyped until it is learned', async (type) => {
    const learner = await describedAs(type, { learnShapes: true })
    expect(rowsIn(learner)).toEqual([undefined, undefined])
    await learner.callTool()
    for (const row of rowsIn(await describedAs(type, { shapes: learner.db.shapes() }))) {
      expect(JSON.stringify(row.ssn)).toContain('"string"')
      expect(JSON.stringify(row.ssn)).not.toContain('base64')
    }
  })
})
