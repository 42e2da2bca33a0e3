import { OraError } from '@ezado/test-infra/oracle-peer'
import oracledb from 'oracledb'
import { expect, onTestFinished, test } from 'vitest'
import { arg, named, packageOf, routine, typeRows } from './support/dictionary.js'
import { connectToPeer, PASSWORD, rowsOf } from './support/rig.js'

const STATS = packageOf('DBMS_STATS', [{ name: 'GATHER', args: [arg('NAME', 'VARCHAR2')] }], { owner: 'SYS' })
const synonymQueries = ({ everyText }) => [...everyText].filter((text) => text.includes('all_synonyms'))

test('a chain of synonyms is followed without CONNECT BY, and a loop or a table leads nowhere', async () => {
  const rig = await connectToPeer({
    objects: [routine('REAL', [], { owner: 'OTHER' })],
    synonyms: {
      'HR.FAR': 'PUBLIC.NEAR',
      'PUBLIC.NEAR': 'OTHER.REAL',
      'HR.A': 'OTHER.B',
      'OTHER.B': 'HR.A',
      'HR.T': 'OTHER.T',
    },
  })
  expect(rig.db.procedures.map(({ key }) => key)).toEqual(['hr.far'])
  expect(synonymQueries(rig).join()).not.toMatch(/connect by|join|union/)
})

test("a schema's own login never reads ALL_SYNONYMS, and another reads it once", async () => {
  const schema = {
    objects: [routine('P', [arg('X', 'TABLE', named('TAGS'))]), routine('Q', [], { owner: 'OTHER', called: 'ALIAS' })],
    types: typeRows('table', 'TAGS', [[null, 'NUMBER']]),
    facts: [
      ['HR.P', 'uses', 'PUBLIC.DBMS_OUTPUT', 'SYNONYM'],
      ['PUBLIC.DBMS_OUTPUT', 'uses', 'SYS.DBMS_OUTPUT', 'PACKAGE'],
    ],
  }
  const rigs = [await connectToPeer({ ...schema, login: 'HR' }), await connectToPeer(schema)]
  expect(rigs.map((rig) => [rig.db.procedures.length, synonymQueries(rig).length])).toEqual([
    [2, 0],
    [2, 1],
  ])
})

test("a temporary table is found behind another user's synonym, whose dependencies do not show", async () => {
  const { db } = await connectToPeer({
    objects: [routine('P')],
    facts: [
      ['HR.P', 'uses', 'OTHER.PAD', 'SYNONYM'],
      ['OTHER.SCRATCH', 'rows'],
    ],
    synonyms: { 'OTHER.PAD': 'OTHER.SCRATCH' },
  })
  expect(db.diagnostics).toMatchObject([{ code: 'session-not-reused' }])
})

test("one of Oracle's packages loads by name, and is the system's where it was not asked for", async () => {
  const asked = await connectToPeer({ key: 'stats', options: { package: 'sys.dbms_stats' }, objects: [STATS] })
  expect(asked.db.procedures.map(({ key, origin, parameters }) => [key, origin, parameters.length])).toEqual([
    ['stats.gather', undefined, 1],
  ])

  const { db } = await connectToPeer({ objects: [routine('OURS'), { ...STATS, called: 'STATS' }], maintained: 'Y' })
  expect(db.procedures.map(({ key, origin }) => [key, origin])).toEqual([
    ['hr.ours', undefined],
    ['hr.stats.gather', 'system'],
  ])
  expect(db.diagnostics).toEqual([])
  await db.call('hr.stats.gather', ['a'])
})

test('a package that yields no routine is a diagnostic, unless it declares none and nobody asked for it', async () => {
  const objects = [packageOf('CONSTANTS', []), packageOf('API', [], { spec: 'package api is procedure p; end;' })]
  expect((await connectToPeer({ objects })).db.diagnostics).toMatchObject([{ routine: 'API', code: 'no-routines' }])
  const { db } = await connectToPeer({ objects, options: { package: 'constants' } })
  expect(db.diagnostics).toMatchObject([{ routine: 'CONSTANTS', code: 'no-routines' }])
})

/** As Oracle resolves a name when a synonym HR stands for the package HR.HR. */
const hiding = (synonyms) => ({
  schema: 'APP',
  objects: [packageOf('HR', [{ name: 'LOG', args: [arg('TAGS', 'TABLE', named('HR', 'TAGS'))] }]), routine('PURGE')],
  types: typeRows('table', 'HR.TAGS', [[null, 'NUMBER']]),
  synonyms,
  answer({ sql }) {
    if (/"HR"\."(HR|PURGE)"/.test(sql))
      throw new OraError(6550, "line 2, column 8:\nPLS-00302: component 'HR' must be declared")
    return {}
  },
})

test.for(['PUBLIC', 'APP'])(
  'a schema that a %s synonym hides is reached through synonyms, after one failure',
  async (owner) => {
    const { db, statements, count } = await connectToPeer(hiding({ [`${owner}.HR`]: 'HR.HR', 'APP.WIPE': 'HR.PURGE' }))
    await db.transaction('hr', (tx) => tx.call('hr.hr.log', [[1]]))
    expect(statements[1].sql).toMatch(/ez\$1 "HR"."TAGS";.* "HR"."LOG"\(/s)
    expect(await count(() => db.call('hr.purge'))).toBe(1)
    expect(statements.at(-1).sql).toContain(' "WIPE"();')
  },
)

test("using reaches a hidden schema through synonyms too, on the application's own session", async () => {
  const script = hiding({ 'PUBLIC.HR': 'HR.HR', 'APP.WIPE': 'HR.PURGE' })
  const answer = (statement) =>
    statement.sql.includes('current_schema')
      ? { query: rowsOf({ NAME: 'varchar' }, [['APP']]) }
      : script.answer(statement)
  const { db, peer, statements } = await connectToPeer({ ...script, answer })
  const connection = await oracledb.getConnection({
    user: 'app',
    password: PASSWORD,
    connectString: peer.connectString,
  })
  onTestFinished(() => connection.close())
  await db.using(connection, (tx) => tx.call('hr.purge'))
  const blocks = statements.map(({ sql }) => sql).filter((sql) => sql.startsWith('begin'))
  expect(blocks).toEqual([expect.stringContaining(' "HR"."PURGE"();'), expect.stringContaining(' "WIPE"();')])
})

test('a routine that no synonym reaches in a hidden schema fails with the statement to run', async () => {
  const { db } = await connectToPeer(hiding({ 'PUBLIC.HR': 'HR.HR' }))
  await expect(db.call('hr.purge')).rejects.toThrow('CREATE SYNONYM <any name> FOR "HR"."PURGE"')
  await db.call('hr.hr.log')
})

test.for(['', '\nORA-06512: at "HR.PURGE", line 3'])(
  'a name that fails for another reason is not sent twice: %j',
  async (stack) => {
    const { db, statements } = await connectToPeer({
      ...hiding(stack ? { 'PUBLIC.HR': 'HR.HR', 'APP.WIPE': 'HR.PURGE' } : {}),
      answer: () => Promise.reject(new OraError(6550, `PLS-00302: component 'X' must be declared${stack}`)),
    })
    await expect(db.call('hr.purge')).rejects.toMatchObject({ nativeCode: 6550 })
    expect(statements).toHaveLength(1)
  },
)
