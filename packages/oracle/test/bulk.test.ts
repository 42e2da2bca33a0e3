import { OraError } from '@ezado/test-infra/oracle-peer'
import { expect, test } from 'vitest'
import { faultsIn } from './support/grammar.js'
import { connectToPeer, rowsOf } from './support/rig.js'

const USUAL = {
  ...{ name: null, type: null, characters: 0, bytes: 22, unit: null, precision: null, scale: null, nullable: 'Y' },
  ...{ defaultLength: null, virtual: 'NO', identity: 'NO', onNull: 'NO', generation: null, triggers: 0, views: 0 },
  characterSet: 'AL32UTF8',
}
const COLUMNS = [
  { name: 'ID', type: 'NUMBER', identity: 'YES', generation: 'ALWAYS', nullable: 'N' },
  { name: 'NAME', type: 'VARCHAR2', characters: 5, unit: 'C', nullable: 'N' },
  { name: 'AMOUNT', type: 'NUMBER', precision: 30, scale: 2, defaultLength: 1 },
  { name: 'SEEN_AT', type: 'TIMESTAMP(3)', scale: 3 },
  { name: 'NOTES', type: 'CLOB' },
  { name: 'PLACE', type: 'SDO_GEOMETRY' },
]

async function withTable(onInsert = () => ({}), columns = COLUMNS) {
  const types = Object.fromEntries(Object.keys(USUAL).map((key) => [key, 'varchar']))
  const rows = columns.map((column) => Object.values({ ...USUAL, ...column }).map((cell) => cell?.toString() ?? null))
  const rig = await connectToPeer({
    answer: (statement) => (statement.sql.startsWith('insert') ? onInsert() : { query: rowsOf(types, rows) }),
  })
  return { ...rig, sql: rig.db.sql(), inserts: () => rig.statements.filter(({ sql }) => sql.startsWith('insert')) }
}

test('rows go as array binds, with every digit, and commit once', async () => {
  const { sql, inserts, settled, statements } = await withTable()
  await sql.bulkInsert('T', [
    { name: 'a', amount: '1234567890123456789012345678.39', seenAt: '2024-03-31T02:30:00.5', notes: 'short' },
    { name: 'é', amount: null },
  ])
  expect(inserts().map(({ runs }) => runs)).toEqual([
    [
      {
        b1: 'a',
        b2: '123456789012345678901234567839E-2',
        b3: expect.stringMatching(/^2024-03-31 02:30:00.5/),
        b4: 'short',
      },
      { b1: 'é', b2: null, b3: null, b4: null },
    ],
  ])
  expect((await settled()).log.filter((word) => word === 'commit')).toHaveLength(1)
  expect(statements.flatMap((statement) => faultsIn(`${statement.sql};`))).toEqual([])
})

test('rows that leave out a default get a statement of their own, in order', async () => {
  const { sql, inserts } = await withTable()
  await sql.bulkInsert('T', [{ name: 'a', amount: 1 }, { name: 'b' }, { name: 'c' }, { name: 'd', amount: 2 }])
  const start = 'insert into "HR"."T" ("NAME", "AMOUNT") values'
  expect(inserts().map(({ sql, runs }) => [sql, runs.map(({ b1 }) => b1).join('')])).toEqual([
    [`${start} (:b1, to_number(:b2))`, 'a'],
    [`${start} (:b1, default)`, 'bc'],
    [`${start} (:b1, to_number(:b2))`, 'd'],
  ])
})

test('rows that take every default bind nothing', async () => {
  const { sql, inserts } = await withTable(undefined, [COLUMNS[0], COLUMNS[2]])
  await sql.bulkInsert('T', [{}, {}])
  expect(inserts()).toMatchObject([{ sql: 'insert into "HR"."T" ("AMOUNT") values (default)', runs: [{}, {}] }])
})

test('what Oracle would change or cannot take is refused by name', async () => {
  const { sql, inserts } = await withTable()
  const row = { id: 1, name: '', amount: '1.234', place: 'x' }
  const error = await sql.bulkInsert('T', [row], { keepIdentity: true }).catch((failure) => failure)
  expect(error.issues.map(({ path, code }) => `${path} ${code}`)).toEqual([
    'rows[0].id not-allowed',
    'rows[0].name empty',
    'rows[0].amount scale',
    'rows[0].place not-allowed',
  ])
  expect(inserts()).toEqual([])
})

test('a row that the server refuses rolls the rows before it back', async () => {
  const { sql, settled } = await withTable(() => Promise.reject(new OraError(1, 'unique constraint (HR.UQ) violated')))
  await expect(sql.bulkInsert('T', [{ name: 'a' }, { name: 'a' }])).rejects.toMatchObject({ kind: 'unique-violation' })
  expect((await settled()).log.filter((word) => /commit|rollback/.test(word))).toEqual(['rollback'])
})
