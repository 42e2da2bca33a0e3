// Holds our requests to those of Microsoft's SqlClient. `sqlclient/record.ts` made the recording, and says how to make it
// again. Our request must be SqlClient's, byte for byte, apart from the differences that are named here.

import { readFileSync } from 'node:fs'
import iconv from 'iconv-lite'
import { expect, test } from 'vitest'
import { failureOf, onPeer, procedure } from './on-peer.js'
import { CALLS, ISOLATION_LEVELS, recorded, reply, unpacked } from './sqlclient/cases.js'
import { argumentOf, ROUTINES, TABLE_TYPE } from './sqlclient/catalog.js'

const recording = unpacked(readFileSync(new URL('./sqlclient/recording.jsonl', import.meta.url), 'utf8'))
const [{ attentions }, ...theirs] = recording
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line))

const NO_COLLATION = '0000000000'
const bytesOf = (hex) => Buffer.from(hex, 'hex')

/** `change` takes the bytes of a value that is not NULL, and gives ours. */
const changed = ({ bytes }, change) => (bytes === null ? null : change(bytesOf(bytes)).toString('hex'))

function numbers(...pairs) {
  const bytes = Buffer.alloc(8)
  for (const [at, value] of pairs.entries()) bytes.writeInt32LE(value, 4 * at)
  return bytes
}

/** SqlClient's TYPE_INFO for the old large types has the length of the value. They count as `max`. */
const holdsAtMost = (type, bytes) => !/^(22|23|63)/.test(type) && bytesOf(type).readUInt16LE(1) <= bytes

/**
 * Each difference takes one of SqlClient's parameters or cells, with the type that it was declared as. If the difference
 * applies, it gives the members that are different in ours.
 */
const DIFFERENCES = {
  'text in a code page goes as UTF-16, which the server converts': (sent) =>
    /^(a7|af|23)/.test(sent.type) && {
      type: `e7${holdsAtMost(sent.type, 4000) ? '401f' : 'ffff'}${NO_COLLATION}`,
      bytes: changed(sent, (bytes) => Buffer.from(iconv.decode(bytes, 'cp1252'), 'utf16le')),
    },
  'Unicode text goes as nvarchar(4000) or nvarchar(max), and names no collation': ({ type }) =>
    /^(e7|ef|63)/.test(type) && { type: `e7${holdsAtMost(type, 8000) ? '401f' : 'ffff'}${NO_COLLATION}` },
  'binary goes as varbinary(8000) or varbinary(max)': ({ type }) =>
    /^(a5|ad|22)/.test(type) && { type: holdsAtMost(type, 8000) ? 'a5401f' : 'a5ffff' },
  'a decimal goes as DECIMALN, and not as its synonym NUMERICN': ({ type }) =>
    type.startsWith('6c') && { type: `6a${type.slice(2)}` },
  'smallmoney goes as money': (sent) =>
    sent.type === '6e04' && {
      type: '6e08',
      bytes: changed(sent, (bytes) => numbers(bytes.readInt32LE() >> 31, bytes.readInt32LE())),
    },
  'smalldatetime goes as datetime': (sent) =>
    sent.type === '6f04' && {
      type: '6f08',
      bytes: changed(sent, (bytes) => numbers(bytes.readUInt16LE(0), bytes.readUInt16LE(2) * 60 * 300)),
    },
  'a scale of 0 is sent as it is, where SqlClient takes it for the default of 7': (sent, declared) =>
    /time.*\(0\)/.test(declared) && {
      type: `${sent.type.slice(0, 2)}00`,
      bytes: changed(sent, (bytes) => {
        const seconds = numbers(bytes.readUIntLE(0, 5) / 1e7)
        return Buffer.concat([seconds.subarray(0, 3), bytes.subarray(5)])
      }),
    },
  'xml that does not come back goes as nvarchar(max), with no byte order mark': (sent) =>
    sent.type === 'f100' &&
    !sent.output && { type: `e7ffff${NO_COLLATION}`, bytes: changed(sent, (bytes) => bytes.subarray(2)) },
  'a sql_variant has the largest size, its text is nvarchar(4000), and its decimal has only the precision that it needs':
    ({ type, bytes }) =>
      type.startsWith('62') && {
        type: '62491f0000',
        bytes: bytes?.replace(/^(e707.{10}).{4}/, '$1401f').replace(/^6c0226/, '6a0203') ?? null,
      },
}

function asOurs(sent, declared, used) {
  for (const [name, difference] of Object.entries(DIFFERENCES)) {
    const members = difference(sent, declared)
    if (!members) continue
    used.add(name)
    return { ...sent, ...members }
  }
  return sent
}

/** A table with no rows describes its columns in our request. SqlClient was given none to describe. */
function tableAsOurs(sent, used) {
  const { columns } = theirs.map(({ parameters }) => parameters[0]?.table).find((table) => table?.rows.length > 0)
  const ours = columns.map(({ flags, type }) => ({ flags, type: asOurs({ type, bytes: null }, '', used).type }))
  return { ...sent, table: { ...sent.table, columns: ours } }
}

test('every type at its edges, and every table, is sent as SqlClient sends it', async () => {
  const { db, peer } = await onPeer({ routines: ROUTINES, ...TABLE_TYPE })
  const used = new Set()
  for (const [index, { name, procedure, type, value }] of CALLS.entries()) {
    await db.call(`dbo.${procedure}`, [argumentOf(type, value)])
    const [sent] = theirs[index].parameters
    const expected = sent.table ? tableAsOurs(sent, used) : asOurs(sent, type, used)
    expect.soft(peer.requests.splice(0).map(recorded), name).toEqual([{ ...theirs[index], parameters: [expected] }])
  }
  expect(Object.keys(DIFFERENCES).filter((name) => !used.has(name))).toEqual([])
})

test('begin, savepoint, rollback, commit, reset and cancel are sent as SqlClient sends them', async () => {
  const { db, peer } = await onPeer({ routines: [procedure('WORK'), procedure('SLOW')], reply })
  await db.transaction('dbo', async (tx) => {
    await tx.call('dbo.work')
    await failureOf(tx.transaction(() => Promise.reject(new Error('undo'))))
  })
  await (await db.beginTransaction('dbo')).rollback()
  await failureOf(db.call('dbo.slow', {}, { timeoutMs: 300 }))
  await db.sql().execute('select 1')
  for (const isolation of ISOLATION_LEVELS) await db.transaction('dbo', async () => {}, { isolation })
  await db.call('dbo.work')

  // SqlClient leaves a transaction's isolation level on the connection for its next user. We send a request that restores
  // the level. That request carries the reset bit, so the one after it does not.
  const restore = { ...theirs.find(({ sql }) => sql), sql: expect.stringMatching(/isolation level read committed$/) }
  const expected = []
  let level
  for (const request of theirs.slice(CALLS.length)) {
    expected.push(expected.at(-1) === restore ? { ...request, reset: false } : request)
    if (request.manager === 'begin') level = request.options
    if (request.manager === 'commit' && level !== 2) expected.push(restore)
  }
  expect(peer.requests.slice(0, -1).map(recorded)).toEqual(expected)
  expect(peer.sessions.map((session) => session.attentions)).toEqual([attentions])
})

test("a transaction keeps the isolation level of the login's config, where SqlClient would name READ COMMITTED", async () => {
  const options = { encrypt: false, connectionIsolationLevel: 4 }
  const { db, peer } = await onPeer({
    login: ({ port }) => ({ server: '127.0.0.1', port, user: 'a', password: 'b', options }),
  })
  await db.transaction('dbo', async () => {})
  expect(peer.requests.find(({ manager }) => manager === 'begin').options).toBe(0)
})
