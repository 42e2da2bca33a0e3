// The peer runs no SQL, so it cannot tell whether ours is right. These tests hold every statement that we generate to the
// files in `generated-sql/`, so that no statement changes by accident. To change one, run this package's tests on a
// server first, and then update the files with vitest's `--update`.

import { tds } from '@ezado/test-infra/tds-peer'
import { expect, test } from 'vitest'
import { failureOf, onPeer, procedure } from './on-peer.js'
import { CALLS } from './sqlclient/cases.js'
import { TABLE_PARAMETER, TABLE_TYPE } from './sqlclient/catalog.js'

const TYPES = [...new Set(CALLS.map(({ type }) => type))].filter((type) => type !== 'table')
const RESULT = {
  parameter_id: 0,
  name: '',
  system_type_id: 56,
  user_type_id: 56,
  max_length: 4,
  precision: 0,
  scale: 0,
}

const ROUTINES = [
  procedure(
    'Of]Every Type',
    TYPES.map((type, at) => `@V${at} ${type}`),
  ),
  procedure('Defaults', ['@A int', '@B int = 7 output', "@C varchar(9) = [O'Neil] output", '@D xml output']),
  procedure('Again', [], 'ROLLBACK BEGIN TRAN'),
  { name: 'Lines', parameters: [TABLE_PARAMETER] },
  {
    name: 'Rows',
    type: 'IF',
    parameters: ['@A int', '@B int'],
    definition: 'CREATE FUNCTION Rows (@A int, @B int = 1) RETURNS TABLE RETURN SELECT 1 n',
  },
  { name: 'Scalar', type: 'FN', parameters: ['@A int', RESULT] },
]

const CATALOG = { ...TABLE_TYPE, validators: [], firstResults: [], otherDatabase: tds.error(916, 'No access.') }

/** Each text once, in the order in which it was first sent, with its declarations and any text that it runs in turn. */
function statementsOf(requests) {
  const texts = requests.flatMap(({ sql, parameters }) => {
    if (sql === undefined) return []
    const own = parameters.filter(({ name }) => /^(@ezado_text|@ezado_declarations|)$/.test(name))
    const names = parameters.map(({ name, output }) => `${name}${output ? ' output' : ''}`).filter(Boolean)
    const notes = [
      ...own.map(({ name, text }) => `${name || 'declares'}: ${text}`),
      ...(names.length > 0 ? [`sends: ${names.join(', ')}`] : []),
    ]
    return [[sql.replace(/^\n/, ''), ...notes.map((note) => `-- ${note}`)].join('\n')]
  })
  return `${[...new Set(texts)].join('\nGO\n')}\n`
}

test('the T-SQL for SQL Server is what has been reviewed', async () => {
  const reply = ({ procedure, sql }, session) => {
    if (procedure === '[dbo].[Again]') return [session.change('begin'), tds.returned()]
    if (sql?.includes('INFORMATION_SCHEMA.TABLES'))
      return [...tds.table([{ name: 't', kind: 'table' }]), tds.returned()]
    return sql?.startsWith('select [dbo]') ? [...tds.table([{ '': 1 }]), tds.returned()] : undefined
  }
  const { db, peer, catalogRequests } = await onPeer({ routines: ROUTINES, ...CATALOG, reply })
  const mine = db.withContext({ tenant: 'a', user: 'b' })
  await mine.call(
    'dbo.[Of]]Every Type]',
    TYPES.map(() => null),
  )
  await mine.call('dbo.lines', [[]])
  await db.call('dbo.defaults', { a: 1 })
  await db.call('dbo.rows', { a: 1 })
  await db.call('dbo.scalar', { a: 1 })
  await failureOf(db.call('dbo.again'))
  await db.sql().execute('delete t where a in (?) or b not in (?) or c in (?)', [[], [], [1, 2]])
  await mine.sql().execute('update t set a = @a, b = @b', { a: 'x', b: 'x'.repeat(4001) })
  await mine.sql().execute('delete t')
  await mine.transaction('dbo', (tx) => tx.sql().execute('delete t'))
  await db.sql().listTables()
  await db.sql().listColumns('t')
  await db.ping()
  await expect(statementsOf([...catalogRequests, ...peer.requests])).toMatchFileSnapshot('generated-sql/sql-server.sql')
})

test('the T-SQL that only Babelfish gets is what has been reviewed', async () => {
  const version = 'Babelfish for PostgreSQL'
  const value = (row) => [...tds.table([row]), tds.returned()]
  const reply = ({ sql = '' }, session) => {
    if (sql === 'select @@version') return value({ version })
    if (sql.includes('db_name()')) return value({ name: 'shop' })
    if (sql.startsWith('commit')) return [session.change('commit'), ...value({ ezado_transaction: null })]
    return sql.includes('txid_current') ? value({ ezado_transaction: session.transaction || null }) : undefined
  }
  const usual = await onPeer(CATALOG)
  const { db, peer, catalogRequests } = await onPeer({ ...CATALOG, version, reply })
  await db.transaction('dbo', (tx) => tx.sql().execute('delete t where a = ?', [1]))
  await db.ping()
  const own = [...catalogRequests, ...peer.requests].filter(({ sql }) =>
    usual.catalogRequests.every((each) => each.sql !== sql),
  )
  await expect(statementsOf(own)).toMatchFileSnapshot('generated-sql/babelfish.sql')
})
