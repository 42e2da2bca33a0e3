import { ConnectionError, ProcedureFactory } from '@ezado/core'
import { argumentsSchema, describeModels, describeResult, valueSchema } from '@ezado/core/internal'
import { fakeFactory } from '@ezado/core/testing'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import { INT, open, parameter, routine, SEEDED, scripted, set, TEXT } from './scripted-dialect.js'

const TIME = { kind: 'timestamp', name: 'datetime2', precision: 7 }
const SHORT = { kind: 'text', name: 'varchar(20)', length: 20 }
const inout = (name, type = INT) => parameter(name, type, { direction: 'inout' })
const rows = (columns) => ({ returns: { kind: 'rows', columns: set(columns).columns } })
const routines = [
  routine('Group_ReadById', [parameter('@Id'), inout('@ErrMsg', TEXT)], rows({ Id: INT, Data: TEXT })),
  routine('Group_ReadMany', [inout('@TotalCount')], { body: '/*Multiple Results*/' }),
  routine('Group_Import', [parameter('@Groups', SHORT), parameter('@At', TIME), inout('@ErrMsg', TEXT)]),
  routine('User_ReadById', [parameter('@Id')], rows({ Id: INT, Name: TEXT })),
  routine('Ext_ReadById', [], { origin: 'extension' }),
]
const HOUSE = {
  's.Group_Import': ['Json groups'],
  's.*': ['Error Code', 'Error Message errMsg', 'Output Only totalCount'],
  's.*_ReadById': ['Single Result, Read Only', 'Json data'],
  's.Group_Read*': ['Model Group'],
}
const named = (db, name) => db.procedures.find((one) => one.name === name)
const messages = (db) => db.diagnostics.map(({ message }) => message)
const issuesOf = (call) => call.then(expect.unreachable, ({ issues }) => issues.map(({ path, code }) => [path, code]))

describe('patterns', () => {
  test('add up, hold where a routine has the parameter, and pass over extensions', async () => {
    const { db } = await open({ routines }, { annotations: HOUSE })
    expect(messages(db)).toEqual([])
    expect(Object.fromEntries(db.procedures.map(({ name, conventions }) => [name, conventions]))).toEqual({
      Group_ReadById: { errorCode: true, errorMessage: 'errMsg', readOnly: true, json: ['data'], model: 'Group' },
      Group_ReadMany: { errorCode: true, outputOnly: ['totalCount'], model: 'Group' },
      Group_Import: { errorCode: true, errorMessage: 'errMsg', json: ['groups'] },
      User_ReadById: { errorCode: true, readOnly: true, json: ['data'] },
      Ext_ReadById: undefined,
    })
  })

  test('give way to a later pattern, and all of them to a full name', async () => {
    const annotations = {
      's.userReadById': ['Model Person', 'Not Error Code', 'Not Required id'],
      's.*': ['Non Query', 'Model A', 'Error Code', 'Required id'],
      '*.*ById': ['Single Result', 'Model B'],
      's.*Many': ['Not Non Query', 'Not Multiple Results', 'Not Model'],
    }
    const { db } = await open({ routines }, { annotations })
    const seen = ['User_ReadById', 'Group_ReadById', 'Group_ReadMany'].map((name) => {
      const { declared, conventions, parameters } = named(db, name)
      return [declared, conventions, parameters[0].required]
    })
    expect(seen).toEqual([
      [['singleResult'], { model: 'Person' }, false],
      [['singleResult'], { model: 'B', errorCode: true }, true],
      [[], { errorCode: true }, false],
    ])
  })

  test.for([
    ['s.Nothing*', 'Read Only', 'matches no routine'],
    ['t.*', 'Read Only', 'names no schema'],
    ['s.*', 'Eror Code', /no annotation.*Error Code/],
    ['s.*', 'Error Message errMgs', /no such text output.*errMsg/],
    ['s.*', 'Output Only id', 'no such output'],
    ['s.*', 'Model Date', 'a model needs a name'],
    ['s.*', 'Model A, B', 'takes one name'],
  ])('%s with %s is a diagnostic', async ([key, line, message]) => {
    const { db } = await open({ routines }, { annotations: { [key]: [line] } })
    expect(messages(db)).toEqual([expect.stringMatching(message)])
  })
})

test('a comment cannot give the annotations of the config', async () => {
  const body = '/*Error Code*/ /*Read Only*/ /*Json a*/ /*Model A*/ /*Not Required a*/'
  const { db } = await open({ routines: [routine('old', [parameter('a', TEXT)], { body })] })
  expect(db.procedures[0]).toMatchObject({ readOnly: false, parameters: [{ type: TEXT }] })
  expect(db.procedures[0].conventions).toBeUndefined()
})

test('a snapshot and a config give what the catalog and that config give', async () => {
  const config = { annotations: HOUSE, values: { timestamp: 'utc' } }
  const [plain, live] = [(await open({ routines })).db, (await open({ routines }, config)).db]
  for (const source of [plain, live]) {
    const snapshot = JSON.parse(JSON.stringify(source.snapshot()))
    const { db } = await open({}, { ...config, snapshot })
    expect([db.procedures, db.snapshot()]).toEqual([live.procedures, live.snapshot()])
    const { db: bare } = await open({}, { snapshot })
    expect(named(bare, 'Group_Import')).toEqual(named(plain, 'Group_Import'))
  }
})

test("patterns reach a routine that has the table's rules", async () => {
  const validators = [
    { specificSchema: 's', specificName: 'User_ReadById', parameterName: 'id', numericMinimumValue: 1 },
  ]
  const { db } = await open({ routines, validators }, { annotations: HOUSE })
  expect(named(db, 'User_ReadById')).toMatchObject({ readOnly: true, parameters: [{ rules: [{ minimum: '1' }] }] })
})

test("Read Only allows no retry, and a dialect gets the catalog's definition", async () => {
  const answer = (_, connection) => {
    connection.alive = false
    throw new ConnectionError('Lost', { outcome: 'unknown' })
  }
  const { db, log } = await open({ routines, answer }, { annotations: HOUSE })
  await expect(db.call('s.userReadById', [1])).rejects.toMatchObject({ mayHaveTakenEffect: true })
  expect(log.map(({ routine }) => routine.readOnly)).toEqual([false])
})

test('Not Read Only overrules the dialect, and Read Only takes nothing from a routine that is known to read', async () => {
  const answer = () => {
    throw new ConnectionError('Lost', { outcome: 'unknown' })
  }
  const readers = ['sendMail', 'find'].map((name) => routine(name, [], { readOnly: true }))
  const annotations = { 's.*': ['Read Only'], 's.sendMail': ['Not Read Only'] }
  const { db } = await open({ routines: readers, answer }, { annotations })
  expect([named(db, 'sendMail').readOnly, named(db, 'find').readOnly]).toEqual([false, true])
  await expect(db.call('s.sendMail')).rejects.toMatchObject({ mayHaveTakenEffect: true })
  await expect(db.call('s.find')).rejects.toMatchObject({ mayHaveTakenEffect: false })
  const { db: again } = await open({}, { annotations, snapshot: JSON.parse(JSON.stringify(db.snapshot())) })
  expect(again.procedures).toEqual(db.procedures)
})

test('a function has only the Json columns and the return code that the catalog shows', async () => {
  const lister = (name, columns) => routine(name, [], { kind: 'function', ...rows(columns) })
  const functions = [lister('a', { Data: TEXT }), lister('b', { Id: INT })]
  const { db } = await open({ routines: functions }, { annotations: { 's.*': ['Json data, other', 'Error Code'] } })
  expect(db.procedures.map(({ conventions }) => conventions.json)).toEqual([['data'], undefined])
  expect(messages(db)).toEqual([
    expect.stringContaining('lists other as Json'),
    expect.stringContaining('RETURN_VALUE'),
  ])
})

test.for([
  ['the columns of a lookup that found nothing', [], [expect.stringMatching(/lists Note as Json.*did you mean Notes/)]],
  ['nothing from a row that may describe the error', [['Oops']], []],
])('a call that ends in an Error Code teaches %s', async ([, found, diagnostics]) => {
  const answer = () => ({ resultSets: [set({ Notes: TEXT }, ...found)], returnCode: 1 })
  const config = { annotations: { 's.find': ['Error Code', 'Json Note'] }, learnShapes: true }
  const { db } = await open({ routines: [routine('find', [])], answer }, config)
  expect(messages(db)).toEqual([])
  await expect(db.call('s.find')).rejects.toMatchObject({ nativeCode: 1 })
  expect(Object.keys(db.shapes().routines)).toEqual(found.length > 0 ? [] : ['s.find'])
  expect(messages(db)).toEqual(diagnostics)
})

test('Json must fit the text that holds it', async () => {
  const { db, log } = await open({ routines }, { annotations: HOUSE })
  await db.getProcedure('s', 'groupImport').loadFromJson('{"groups": [12345678901234567]}').execute()
  expect(log[0].values[0]).toBe('[12345678901234567]')
  expect(await issuesOf(db.call('s.groupImport', [['x'.repeat(20)]]))).toEqual([['groups', 'length']])
})

test("a request cannot loosen 'strict'", async () => {
  const table = { kind: 'array', name: 'ids', element: { kind: 'record', name: 'ids', fields: [parameter('id')] } }
  const { db } = await open({ routines: [routine('put', [parameter('ids', table)])] }, { missingArguments: 'strict' })
  expect(() => db.getProcedure('s', 'put').loadFromRequest({ missingArguments: 'refuse' })).toThrow('ids is required')
})

test("with 'utc', any offset gives the instant that a Date gives, with every digit", async () => {
  const { db } = await open({ routines }, { values: { timestamp: 'utc' } })
  const instants = fc.date({ min: new Date('0001-01-02'), max: new Date('9999-12-30'), noInvalidDate: true })
  const sent = (text) =>
    db
      .getProcedure('s', 'groupImport')
      .loadFromQuery([['at', text]])
      .getValue('at')
  fc.assert(
    fc.property(instants, fc.integer({ min: -840, max: 840 }), (date, offset) => {
      const local = new Date(date.getTime() + offset * 60_000).toISOString().slice(0, -1)
      const zone = (offset < 0 ? '-' : '+') + new Date(Math.abs(offset) * 60_000).toISOString().slice(11, 16)
      expect(sent(`${local}0001${zone}`)).toBe(date.toISOString().replace('Z', '0001Z'))
    }),
    SEEDED,
  )
  for (const [at, code] of [
    ['2023-02-29T00:00:00+01:00', 'format'],
    ['0001-01-01T00:00:00+01:00', 'range'],
    ['2024-01-01T00:00:00.12345678Z', 'precision'],
  ]) {
    expect(await issuesOf(db.call('s.groupImport', { at }))).toEqual([['at', code]])
  }
})

describe("a validator's schema", () => {
  const node = z.object({
    id: z.int().transform((id) => id + 1),
    get parts() {
      return z.array(node).optional()
    },
  })
  const withSchema = (schema, name = 'groups') =>
    open({ routines }, { annotations: HOUSE, validators: { 's.groupImport': { [name]: { schema } } } })

  test('runs once on a value from a program, JSON, a query or argumentSchema', async () => {
    const { db, log } = await withSchema(z.array(node))
    await db.call('s.groupImport', { groups: [{ id: 1, other: 1 }] })
    await db.getProcedure('s', 'groupImport').loadFromJson('{"groups": [{"id": 1.0}]}').execute()
    await db.getProcedure('s', 'groupImport').loadFromQuery('groups=[{"id":1}]').execute()
    await db.call(
      's.groupImport',
      db.argumentSchema('s.groupImport')['~standard'].validate({ groups: [{ id: 1 }] }).value,
    )
    expect(log.map(({ values }) => values[0])).toEqual(Array(4).fill('[{"id":2}]'))
    expect(await issuesOf(db.call('s.groupImport', [[{ id: 1 }, {}]]))).toEqual([['groups[1].id', 'schema']])
  })

  test('cannot round a long number', async () => {
    const { db } = await withSchema(z.number())
    expect(() => db.getProcedure('s', 'groupImport').loadFromJson('{"groups": 9007199254740993}')).toThrow('not valid')
  })

  test('gives its JSON Schema with no reference, and leaves the definition plain data', async () => {
    const { db } = await withSchema(z.array(node))
    const definition = structuredClone(named(db, 'Group_Import'))
    const { groups } = argumentsSchema([definition], { missingArguments: 'strict' }).properties
    expect(groups).toMatchObject({ type: 'array', items: { required: ['id'] } })
    expect(JSON.stringify(groups)).not.toContain('$')
  })

  test('is refused if it is asynchronous, and is a diagnostic if it is none', async () => {
    const { db } = await withSchema(z.any().refine(async () => true))
    await expect(db.call('s.groupImport', [1])).rejects.toThrow('asynchronous')
    expect(messages((await withSchema({ type: 'array' })).db)).toEqual([expect.stringContaining('no Standard Schema')])
  })
})

test('a model types the routines that the catalog does not, and one that differs is a diagnostic', async () => {
  const { db } = await open({ routines }, { annotations: { 's.*_Read*': ['Model Group', 'Single Result'] } })
  expect(messages(db)).toEqual([expect.stringMatching(/userReadById .* has name \(text\) and lacks data \(text\)/)])
  const models = describeModels(db.procedures, {})
  const dataOf = (name) =>
    valueSchema(describeResult(named(db, name), { overloads: [named(db, name)], models }).data, {})
  expect(dataOf('Group_ReadMany')).toEqual({ anyOf: [{ $ref: '#/components/schemas/Group' }, { type: 'null' }] })
  expect(Object.keys(dataOf('User_ReadById').properties)).toEqual(['id', 'name'])
})

test("a fake factory's handlers work in the callers' terms", async () => {
  const real = await ProcedureFactory.connect({ schemas: { s: scripted({ routines }).dialect } })
  await real.close()
  const db = await fakeFactory(
    real.snapshot(),
    { 's.groupImport': () => ({ returnValue: 2, output: { errMsg: 'Taken' } }) },
    { annotations: HOUSE, values: { timestamp: 'utc' } },
  )
  const args = { groups: [{ id: 1 }], at: '2024-01-01T00:00:00Z' }
  const call = db.transaction('s', (tx) => tx.call('s.groupImport', args))
  await expect(call).rejects.toMatchObject({ kind: 'raised', nativeCode: 2, message: 'Taken' })
  expect(db.calls).toMatchObject([{ args, transaction: 'rolled back' }])
})
