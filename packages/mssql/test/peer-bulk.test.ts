// `bulkInsert` on the scripted peer, which stands for Microsoft's server: what is sent, and in what order.

import { execFile } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { ConnectionError } from '@ezado/core'
import { tds } from '@ezado/test-infra/tds-peer'
import { expect, test } from 'vitest'
import { BULK_COLUMNS } from './bulk-columns.js'
import { failureOf, onPeer, typed } from './on-peer.js'

const COLLATION = { name: 'SQL_Latin1_General_CP1_CI_AS', bytes: '0904d00034' }
const ROW = Object.fromEntries(BULK_COLUMNS.map(([, value], at) => [`c${at}`, value]))
const NULLS = Object.fromEntries(Object.keys(ROW).map((key) => [key, null]))
const EVERY = BULK_COLUMNS.map(([type], at) => ({ name: `c${at}`, type }))
const NUMBERED = [
  { name: 'Id', type: 'int', identity: true },
  { name: 'A]B', type: 'int', hasDefault: true },
  { name: 'Any', type: 'sql_variant' },
  { name: 'Ssn', type: 'char(11)', encrypted: true },
]
const loads = (peer) => peer.requests.flatMap(({ bulk }) => bulk ?? [])
const steps = (peer) => peer.requests.flatMap(({ manager, bulk }) => manager ?? (bulk ? 'rows' : []))

/** A result set whose cells are text, numbers, or bytes. */
function result(rows, { columnEncryption }) {
  const typeOf = (at) =>
    rows.some((row) => Buffer.isBuffer(row[at]))
      ? 'a5 0500'
      : rows.some((row) => typeof row[at] === 'string')
        ? tds.NVARCHAR_MAX
        : tds.INT
  const cellOf = (value) =>
    Buffer.isBuffer(value) ? Buffer.concat([tds.uint(value.length, 2), value]) : value === null ? null : tds.cell(value)
  const columns = tds.columns(...rows[0].map((_, at) => [`c${at}`, typeOf(at)]))
  const head = [columns.subarray(0, 3), tds.hex(columnEncryption ? '0000' : ''), columns.subarray(3)]
  return [...head, ...rows.map((row) => tds.sparseRow(...row.map(cellOf))), tds.selected(rows.length)]
}

function catalogRow({ name, type, identity, hasDefault, encrypted }) {
  const [base] = type.split('(')
  const { max_length, precision, scale } = typed(type)
  const collation = /char/.test(type) ? [COLLATION.name, 1252, tds.hex(COLLATION.bytes)] : [null, null, null]
  const flags = [!identity, identity, false, hasDefault, false, encrypted].map((flag) => (flag ? 1 : 0))
  return [name, base, base, max_length, precision, scale, ...collation, ...flags]
}

function withTable(columns, { reply = () => undefined, ...script } = {}) {
  return onPeer({
    ...script,
    reply(request, session) {
      const { sql = '' } = request
      if (sql.includes('object_id(@path)')) return [...result([['Scripted TDS peer', 7]], session), tds.returned()]
      if (sql.includes('TDSCollation')) return [...result(columns.map(catalogRow), session), tds.returned()]
      return reply(request, session)
    },
  })
}

test('the T-SQL of a bulk insert is what has been reviewed', async () => {
  const every = await withTable(EVERY)
  await every.db.sql().bulkInsert('T]1', [ROW])
  const { db, peer } = await withTable(NUMBERED)
  await db.sql().bulkInsert('#T', [{ id: 1, 'A]B': 2 }], { keepIdentity: true })
  await db.sql().bulkInsert(
    'T',
    [
      { id: 1, 'A]B': null, any: 5 },
      { id: 2, any: 'x' },
    ],
    { keepIdentity: true },
  )
  const texts = new Set([...every.peer.requests, ...peer.requests].flatMap(({ sql }) => sql ?? []))
  await expect(`${[...texts].join('\nGO\n')}\n`).toMatchFileSnapshot('generated-sql/bulk.sql')
})

test("the columns and rows are the bytes that SqlClient's SqlBulkCopy sends", async (context) => {
  const pwsh = process.env.EZADO_TEST_PWSH
  context.skip(!pwsh, 'Needs pwsh: set EZADO_TEST_PWSH to its path')
  const reply = ({ sql = '' }, session) => {
    if (!sql.includes('FMTONLY')) return undefined
    const described = BULK_COLUMNS.map(([, , typeInfo], at) => [`c${at}`, typeInfo.replace('+', COLLATION.bytes)])
    const collations = EVERY.map(({ name, type }, at) => [
      at + 1,
      name,
      null,
      /char/.test(type) ? COLLATION.name : null,
    ])
    return [
      ...result([[0]], session),
      tds.columns(...described),
      tds.selected(0),
      ...result(collations, session),
      tds.done(),
    ]
  }
  const { db, peer } = await withTable(EVERY, { reply })
  await db.sql().bulkInsert('T', [ROW, NULLS])
  const script = fileURLToPath(new URL('sqlclient/bulk-copy.ps1', import.meta.url))
  const env = { ...process.env, POWERSHELL_TELEMETRY_OPTOUT: '1', POWERSHELL_UPDATECHECK: 'Off' }
  const run = promisify(execFile)(pwsh, ['-NoProfile', '-NonInteractive', '-File', script], { env })
  const columns = BULK_COLUMNS.map(([type, value]) => [
    type,
    /binary/.test(type) ? Buffer.from(value).toString('hex') : value,
  ])
  run.child.stdin.end(JSON.stringify({ port: peer.port, columns }))
  await run

  const [ours, theirs] = loads(peer)
  // SqlClient repeats the server's flags, and the peer sets only the one for NULL.
  const seen = ({ columns, rows, end }) => [
    end,
    ...columns.map(({ name, type, flags }, at) => [name, type, flags & 1, rows[0][at], rows[1][at]].join()),
  ]
  expect(seen(ours)).toEqual(seen(theirs))
  const statements = peer.requests.filter(({ sql }) => sql?.startsWith('insert bulk'))
  const [our, their] = statements.map(({ sql }) => sql.toLowerCase().replaceAll(' ', ''))
  expect(our).toBe(their)
}, 120_000)

test('under Always Encrypted a load has a key count, and an encrypted column is refused by name', async () => {
  const { db, peer } = await withTable(NUMBERED, { peer: { columnEncryption: true } })
  await db.sql().bulkInsert('T', [{ 'A]B': 1 }])
  expect(loads(peer)).toMatchObject([{ columns: [{ name: 'A]B' }], rows: [['01000000']] }])
  peer.requests.length = 0
  await expect(db.sql().bulkInsert('T', [{ ssn: '123-45-6789' }])).rejects.toThrow('rows[0].ssn is Always Encrypted')
  expect(steps(peer)).toEqual(['begin', 'rollback'])
})

test('no rows follow a statement that the server refused', async () => {
  const reply = ({ sql }) =>
    sql?.startsWith('insert bulk') ? [tds.error(229, 'Denied.'), tds.done({ failed: true })] : undefined
  const { db, peer } = await withTable(NUMBERED, { reply })
  expect((await failureOf(db.sql().bulkInsert('T', [{ 'A]B': 1 }]))).kind).toBe('permission-denied')
  expect(steps(peer)).toEqual(['begin', 'rollback'])
})

test.each(['statement', 'rows'])('an abort during the %s stops the load once its rows are sent', async (moment) => {
  const controller = new AbortController()
  async function reply({ sql, bulk }, session) {
    if (moment === 'rows' ? bulk : sql?.startsWith('insert bulk')) controller.abort(new Error('stop'))
    if (bulk) await session.untilAttention()
  }
  const { db, peer } = await withTable(NUMBERED, { reply })
  await expect(db.sql().bulkInsert('T', [{ 'A]B': 1 }], { signal: controller.signal })).rejects.toThrow('stop')
  await db.ping()
  expect([steps(peer), peer.sessions.map(({ attentions }) => attentions)]).toEqual([['begin', 'rows', 'rollback'], [1]])
})

test('a connection that is lost at the commit says that the outcome is unknown', async () => {
  const { db } = await withTable(NUMBERED, {
    reply: ({ manager }, session) => void (manager === 'commit' && session.cut()),
  })
  const error = await failureOf(db.sql().bulkInsert('T', [{ 'A]B': 1 }]))
  expect(error).toBeInstanceOf(ConnectionError)
  expect(error.outcome).toBe('unknown')
  await db.ping()
})
