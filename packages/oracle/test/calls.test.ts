import { OraError } from '@ezado/test-infra/oracle-peer'
import { expect, test } from 'vitest'
import { arg, inOut, named, out, packageOf, result, routine, typeRows } from './support/dictionary.js'
import { connectToPeer, INT, rowsOf } from './support/rig.js'

const CURSOR = 'REF CURSOR'
const UNOPENED = rowsOf({ ez$unopened: 'number' }, [])

test('a call binds by name, converts in the block, and reads its outputs and messages', async () => {
  const { db, statements, settled } = await connectToPeer({
    objects: [routine('PAY', [arg('P_AMOUNT', 'NUMBER'), inOut('P_DUE', 'DATE'), out('P_OK', 'PL/SQL BOOLEAN')])],
    options: { parameterPrefix: 'p_' },
    answer: () => ({ out: { o2: ' 2024-04-01T00:00:00', o3: '0', messages: 'one\0\0three\nlines\0' } }),
  })
  expect(await db.call('hr.pay', { amount: 1.39, due: '2024-03-31' })).toMatchObject({
    output: { due: '2024-04-01T00:00:00', ok: false },
    messages: ['one', '', 'three\nlines'],
    resultSets: [],
    rowsAffected: null,
  })
  expect(statements[0].binds).toEqual({ i1: '139E-2', i2: '2024-03-31 00:00:00' })
  expect(statements[0].sql).toContain('"HR"."PAY"("P_AMOUNT" => ez$1, "P_DUE" => ez$2, "P_OK" => ez$3);')
  expect(await settled()).toMatchObject({ log: ['call', 'reset'], lobs: 0 })
})

test('an omitted argument takes its default, or else is NULL', async () => {
  const { db, statements } = await connectToPeer({
    objects: [routine('P', [arg('A', 'VARCHAR2', { defaulted: 'Y' }), arg('B', 'VARCHAR2')])],
  })
  for (const args of [{}, { a: null }, { b: 'x' }, { a: '', b: 'y' }]) await db.call('hr.p', args)
  expect(statements.map(({ binds }) => binds)).toEqual([
    { i2: null },
    { i1: null, i2: null },
    { i2: 'x' },
    { i1: null, i2: 'y' },
  ])
  expect(statements.map(({ sql }) => sql.includes('"A" =>'))).toEqual([false, true, false, true])
})

test("a function's result is its data, and an overload is picked by the variable's type", async () => {
  const members = ['BINARY_INTEGER', 'VARCHAR2'].map((type) => ({ name: 'F', args: [result(type), arg('A', type)] }))
  const { db, statements } = await connectToPeer({
    objects: [packageOf('API', members)],
    answer: () => ({ out: { o0: '42' } }),
  })
  expect(await db.call('hr.api.f', { a: 1 })).toMatchObject({ data: 42, returnValue: 42 })
  expect((await db.call('hr.api.f', { a: '1' })).data).toBe('42')
  expect(statements.map(({ sql }) => /ez\$1 (\w+)/.exec(sql)[1])).toEqual(['pls_integer', 'varchar2'])
  expect(statements[0].sql).toContain('ez$result := "HR"."API"."F"("A" => ez$1);')
})

test("sets come in order: the function's cursor, OUT cursors, then implicit results", async () => {
  const one = (name) => rowsOf({ [name]: 'varchar' }, [[name]])
  const { db, settled } = await connectToPeer({
    objects: [routine('F', [result(CURSOR), inOut('B', CURSOR), out('C', CURSOR), out('S', 'VARCHAR2')])],
    answer: () => ({
      out: { o0: one('A'), o1: one('B'), o2: UNOPENED, o3: 'none' },
      implicit: [one('D'), rowsOf({ E: INT }, [])],
    }),
  })
  const { resultSets, output } = await db.call('hr.f')
  expect(resultSets).toEqual([[{ a: 'A' }], [{ b: 'B' }], [], [{ d: 'D' }], []])
  expect(output).toEqual({ s: 'none' })
  expect((await db.getProcedure('hr', 'f').executeDataSet())[2].columns).toEqual([])
  expect(await settled()).toMatchObject({ cursors: 0 })
})

test('fifty calls on two connections each get their own cursors, and leave none open', async () => {
  const { db, peer } = await connectToPeer({
    objects: [routine('P', [arg('I', 'VARCHAR2'), out('A', CURSOR), out('B', CURSOR)])],
    options: { pool: { max: 2 } },
    answer: ({ binds }) => ({ out: { o2: rowsOf({ N: INT }, [[binds.i1]]), o3: rowsOf({ N: INT }, [[-binds.i1]]) } }),
  })
  const numbers = Array.from({ length: 50 }, (_, index) => index + 1)
  const results = await Promise.all(numbers.map(async (n) => (await db.call('hr.p', [`${n}`])).data))
  expect(results).toEqual(numbers.map((n) => [[{ n }], [{ n: -n }]]))
  await expect.poll(() => peer.open).toEqual({ connections: 2, cursors: 0, lobs: 0 })
})

test('a pipelined function is selected from, and its rows have the declared types', async () => {
  const pipe = (name, type) => ({
    name,
    pipelined: true,
    args: [result('TABLE', named('API', type)), arg('N', 'NUMBER')],
  })
  const { db, statements } = await connectToPeer({
    objects: [packageOf('API', [pipe('PAIRS', 'PAIR_LIST'), pipe('IDS', 'ID_LIST')])],
    types: [
      ...typeRows('record', 'API.PAIR', [
        ['ID', 'PL/SQL PLS INTEGER'],
        ['TOTAL', 'NUMBER'],
      ]),
      ...typeRows('table', 'API.PAIR_LIST', [[null, 'PAIR', { type_owner: 'HR', type_package: 'API' }]]),
      ...typeRows('table', 'API.ID_LIST', [[null, 'PL/SQL PLS INTEGER']]),
    ],
    answer: ({ sql }) => ({
      out: {
        o0: sql.includes('PAIRS')
          ? rowsOf({ ID: 'number', TOTAL: 'number' }, [[1, 2]])
          : rowsOf({ COLUMN_VALUE: 'number' }, [[7], [8]]),
      },
    }),
  })
  expect((await db.call('hr.api.pairs')).data).toEqual([{ id: 1, total: '2' }])
  expect((await db.call('hr.api.ids')).data).toEqual([7, 8])
  expect(statements[0].sql).toContain('open ez$result for select * from table("HR"."API"."PAIRS"("N" => ez$1));')
})

test('LOBs of any length come back unchanged, and none outlives the call', async () => {
  const { db, statements, settled } = await connectToPeer({
    objects: [routine('P', [inOut('C', 'CLOB'), inOut('B', 'BLOB'), inOut('N', 'NCLOB')])],
    answer: ({ binds }) => ({ out: { o1: binds.i1, o2: binds.i2, o3: binds.i3 } }),
  })
  for (const length of [1, 6553, 6554, 20_000]) {
    const args = { c: 'ñ€'.repeat(length), b: new Uint8Array(5 * length).fill(length), n: '😀'.repeat(length) }
    expect((await db.call('hr.p', args)).output).toEqual(args)
  }
  expect((await db.call('hr.p')).output).toEqual({ c: null, b: null, n: null })
  expect(statements.slice(1, 3).map(({ bindTypes }) => [bindTypes.i1, bindTypes.i2])).toEqual([
    ['varchar', 'raw'],
    ['clob', 'blob'],
  ])
  expect(await settled()).toMatchObject({ lobs: 0 })
})

test('an empty LOB is not NULL, and a string output may have 32,767 bytes', async () => {
  const { db } = await connectToPeer({
    objects: [routine('P', [out('C', 'CLOB'), out('B', 'BLOB'), out('S', 'VARCHAR2')])],
    answer: () => ({ out: { o1: '', o2: Buffer.alloc(0), o3: 'x'.repeat(32_767) } }),
  })
  expect((await db.call('hr.p')).output).toEqual({ c: '', b: new Uint8Array(), s: 'x'.repeat(32_767) })
})

test('a write commits after its rows are read, and a read costs no commit', async () => {
  const { db, log, settled } = await connectToPeer({
    objects: [routine('P', [arg('WRITES', 'VARCHAR2'), out('C', CURSOR)])],
    answer({ binds, session }) {
      session.inTransaction = binds.i1 === 'yes'
      function* rows() {
        yield [1]
        log.push('last row')
      }
      return { out: { o2: rowsOf({ N: INT }, rows()) } }
    },
  })
  await db.call('hr.p', ['yes'])
  await db.call('hr.p', ['no'])
  expect((await settled()).log).toEqual(['call', 'last row', 'commit', 'reset', 'call', 'last row', 'reset'])
})

test('an error in a fetch fails the call, commits nothing and closes every cursor and LOB', async () => {
  function* failing() {
    yield [1]
    throw new OraError(20_000, 'late\nORA-06512: at "HR.F", line 4')
  }
  const { db, settled } = await connectToPeer({
    objects: [routine('P', [out('A', CURSOR), out('B', CURSOR), out('C', 'CLOB')])],
    answer({ session }) {
      session.inTransaction = true
      const unread = rowsOf({ N: INT }, [[2]])
      return { out: { o1: rowsOf({ N: INT }, failing()), o2: unread, o3: 'text' }, implicit: [unread] }
    },
  })
  await expect(db.call('hr.p')).rejects.toMatchObject({ kind: 'raised', message: 'late', nativeCode: 20_000 })
  expect(await settled()).toEqual({ log: ['call', 'reset'], connections: 1, cursors: 0, lobs: 0 })
})

test('names with quotes, colons and semicolons stay names', async () => {
  const { db, statements } = await connectToPeer({
    objects: [routine("It's :x; --]", [arg("q'[ :y", 'VARCHAR2'), arg('__proto__', 'VARCHAR2')])],
  })
  await db.getProcedure('hr', "It's :x; --]").setValue("q'[ :y", 'a').setValue('__proto__', 'b').execute()
  expect(statements[0].sql).toContain(`"HR"."It's :x; --]"("q'[ :y" => ez$1, "__proto__" => ez$2);`)
  expect(statements[0].binds).toEqual({ i1: 'a', i2: 'b' })
})

test('SQL text binds each value in the type that keeps it', async () => {
  const { db, statements } = await connectToPeer({ answer: () => ({ rowsAffected: 3 }) })
  const values = [1.39, 2n ** 70n, 'ñ', null, true, new Uint8Array([1]), { a: 1 }, 'x'.repeat(40_000)]
  const { rowsAffected } = await db.sql().execute(`insert into t values (${values.map(() => '?')}, q'[?]')`, values)
  expect(rowsAffected).toBe(3)
  expect(statements[0].sql).toBe("insert into t values (:b1,:b2,:b3,:b4,:b5,:b6,:b7,:b8, q'[?]')")
  expect(Object.values(statements[0].binds)).toEqual([
    '1.39',
    `${2n ** 70n}`,
    'ñ',
    null,
    '1',
    Buffer.from([1]),
    '{"a":1}',
    values[7],
  ])

  await db.sql().execute('update t set a = @date, b = @date, c = @tiny', {
    date: new Date('2024-03-31T02:30:00.5Z'),
    tiny: 1e-200,
  })
  expect(statements[1].bindTypes).toEqual({ b1: 'timestampTz', b2: 'binaryDouble' })
  expect([...statements[1].binds.b1]).toEqual([120, 124, 3, 31, 3, 31, 1, 0x1d, 0xcd, 0x65, 0, 20, 60])
})

test('SQL text refuses what Oracle cannot bind, and sends nothing', async () => {
  const { db, statements } = await connectToPeer()
  for (const value of [[1], 10n ** 41n + 1n]) {
    await expect(db.sql().query('select ? from dual', [value])).rejects.toMatchObject({ name: 'UsageError' })
  }
  expect(statements).toEqual([])
})

test('SQL text gives the implicit results of a block, and the same query twice', async () => {
  const rows = rowsOf(
    { N: INT, DOC: 'clob' },
    Array.from({ length: 450 }, (_, n) => [n, `row ${n}`]),
  )
  const { db, settled } = await connectToPeer({
    answer: ({ sql }) => (sql.startsWith('begin') ? { implicit: [rows, rows] } : { query: rows }),
  })
  const expected = rows.rows.map(([n, doc]) => ({ n, doc }))
  expect(await db.sql().query('select * from t')).toEqual(expected)
  expect(await db.sql().query('select * from t')).toEqual(expected)
  expect((await db.sql().execute('begin p; end;')).resultSets).toEqual([expected, expected])
  expect(await settled()).toMatchObject({ cursors: 0 })
})

test("a function's LOB is read before its work is committed", async () => {
  const { db, statements, settled } = await connectToPeer({
    objects: [routine('F', [result('CLOB')])],
    answer({ session }) {
      session.inTransaction = true
      return { out: { o0: 'x'.repeat(50_000) } }
    },
    config: { maxBytes: 40_000 },
  })
  await expect(db.call('hr.f')).rejects.toThrow('maxBytes')
  expect(statements[0].commits).toBe(false)
  expect((await settled()).log).not.toContain('commit')
})

test.for([
  ['insert into t select ?, ?, ?, ? from dual', false, ['varchar', 'clob', 'raw', 'blob']],
  ['insert into t select ?, ?, ?, ? from dual', true, ['varchar', 'varchar', 'raw', 'raw']],
  ['begin p(?, ?, ?, ?); end;', false, ['varchar', 'varchar', 'raw', 'raw']],
])(
  'in %s with extended strings %s, values at the limits of SQL are bound as %j',
  async ([text, extendedStrings, types]) => {
    const { db, statements } = await connectToPeer({ extendedStrings })
    await db.sql().execute(text, ['ñ'.repeat(2000), 'ñ'.repeat(2001), new Uint8Array(2000), new Uint8Array(2001)])
    expect(Object.values(statements[0].bindTypes)).toEqual(types)
  },
)
