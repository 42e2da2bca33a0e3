import fc from 'fast-check'
import { expect, test } from 'vitest'
import { arg, named, packageOf, typeRows } from './support/dictionary.js'
import { EVERY_TYPE } from './support/every-type.js'
import { fixture } from './support/fixtures.js'
import { packed } from './support/packed.js'
import { connectToPeer } from './support/rig.js'

test('nested structures are packed into one bind, and come back in another', async () => {
  const packed_output = packed('8', 2, 0, '-.5', ' 2024-03-31T02:30:00.123456780', -1, 1, '0')
  const { db, statements, settled } = await connectToPeer({ ...EVERY_TYPE, answer: () => ({ out: { packed_output } }) })
  const payments = [{ amount: '9007199254740993.01', PAID_AT: '2024-03-31' }, null]
  const { output } = await db.call('hr.api.nested', { s: { account: { id: 7 }, payments, flags: [true, null] } })

  expect(statements[0].binds.packed_input).toEqual(
    packed('7E0', 2, 0, '900719925474099301E-2', '2024-03-31 00:00:00.000000000', -1, 2, '1', 0),
  )
  expect(output.s).toEqual({
    account: { id: 8 },
    payments: [{ amount: '-0.5', paidAt: '2024-03-31T02:30:00.12345678' }, null],
    flags: [false],
  })
  expect(await settled()).toMatchObject({ lobs: 0 })
  expect(statements[0].sql).toBe(fixture('nested-block').replaceAll('\r', ''))
})

test("parameters share the bind in order, and a function's result leads the way back", async () => {
  const packed_output = packed(-1, 1, 'ñ')
  const { db, statements } = await connectToPeer({ ...EVERY_TYPE, answer: () => ({ out: { packed_output } }) })
  expect(await db.call('hr.api.listed', { b: ['x'], a: [] })).toMatchObject({ data: null, output: { b: ['ñ'] } })
  await db.call('hr.api.listed')
  expect(statements.map(({ binds }) => binds.packed_input)).toEqual([packed(0, 1, 'x'), packed(-1, -1)])
  expect(statements[0].sql).toMatch(
    /ez\$take_1\(ez\$1\);\s+ez\$take_1\(ez\$2\);.*\(ez\$result\);\s+ez\$put_\d\(ez\$2\);/s,
  )
})

test('the limits of fields, elements and varrays are checked before anything is sent', async () => {
  const { db, statements } = await connectToPeer(EVERY_TYPE)
  const refused = (name, args) => db.call(name, args).catch(({ issues }) => issues.map(({ path }) => path))
  expect(await refused('hr.api.listed', { a: ['a', 'b', 'c'], b: ['ñ', 'ññ'] })).toEqual(['a', 'b[1]'])
  expect(await refused('hr.api.nested', { s: { account: { id: 1e9 }, payments: [{ amount: 1.005 }] } })).toEqual([
    's.account.id',
    's.payments[0].amount',
  ])
  expect(statements).toEqual([])
})

test('a list of 20,000 objects travels as one LOB', async () => {
  const { db, statements, settled } = await connectToPeer({
    ...EVERY_TYPE,
    answer: ({ binds }) => ({ out: { packed_output: binds.packed_input } }),
  })
  const payments = Array.from({ length: 20_000 }, (_, at) => ({ amount: `${at}.25`, paidAt: null }))
  expect((await db.call('hr.api.nested', { s: { payments } })).output.s.payments).toEqual(payments)
  expect(statements[0].bindTypes.packed_input).toBe('blob')
  expect(await settled()).toMatchObject({ lobs: 0 })
})

test('any field that needs no conversion on the server survives packing both ways', async () => {
  const { db } = await connectToPeer({
    ...EVERY_TYPE,
    answer: ({ binds }) => ({ out: { packed_output: binds.packed_input } }),
  })
  const text = fc.string({ unit: 'binary', minLength: 1 })
  const bytes = fc.uint8Array({ minLength: 1 })
  const fields = {
    f2: fc.integer(),
    f4: fc.double(),
    f5: text,
    f7: text,
    f9: text,
    f10: text,
    f11: bytes,
    f12: bytes,
    f15: fc.boolean(),
  }
  const nullable = Object.fromEntries(Object.entries(fields).map(([key, values]) => [key, fc.option(values)]))
  const property = fc.asyncProperty(fc.record(nullable, { noNullPrototype: true }), async (w) => {
    expect((await db.call('hr.wide', { w })).output.w).toMatchObject(w)
  })
  await fc.assert(property, { seed: 5, numRuns: 100 })
})

const inApi = { type_owner: 'HR', type_package: 'API' }
const ITEMS = {
  objects: [
    packageOf('API', [
      { name: 'ONE', args: [arg('ITEM', 'PL/SQL RECORD', named('API', 'ITEM'))] },
      { name: 'MANY', args: [arg('ITEMS', 'TABLE', named('API', 'ITEMS'))] },
      { name: 'BOXED', args: [arg('BOX', 'PL/SQL RECORD', named('API', 'BOX'))] },
    ]),
  ],
  types: [
    ...typeRows('record', 'API.ITEM', [
      ['ID', 'NUMBER'],
      ['NAME', 'VARCHAR2'],
    ]),
    ...typeRows('table', 'API.ITEMS', [[null, 'ITEM', inApi]]),
    ...typeRows('record', 'API.BOX', [
      ['ITEM', 'ITEM', inApi],
      ['SPARES', 'ITEMS', inApi],
    ]),
  ],
}
const OMITTED = -2

test("a record's omitted field is not assigned, and so keeps its default, while a null is", async () => {
  const { db, statements } = await connectToPeer(ITEMS)
  await db.call('hr.api.one', { item: { id: 7 } })
  await db.call('hr.api.one', { item: { id: 7, name: null } })
  await db.call('hr.api.boxed', { box: {} })
  await db.call('hr.api.boxed', { box: { item: { name: 'a' }, spares: null } })
  expect(statements.map(({ binds }) => binds.packed_input)).toEqual([
    packed('7E0', OMITTED),
    packed('7E0', 0),
    packed(OMITTED, OMITTED, OMITTED),
    packed(OMITTED, 'a', -1),
  ])
  expect(statements[0].sql).toContain('if ez$is_given then ez$value."NAME" := ez$take_text; end if;')
  expect(statements[2].sql).toMatch(/\n +ez\$take_1\(ez\$value."ITEM"\);\s+if ez\$is_given then ez\$take_2/)
})

test('each element of a collection starts from the defaults, not from the element before it', async () => {
  const { db, statements } = await connectToPeer(ITEMS)
  await db.call('hr.api.many', { items: [{ id: 1, name: 'a' }, { id: 2 }] })
  expect(statements[0].binds.packed_input).toEqual(packed(2, '1E0', 'a', '2E0', OMITTED))
  expect(statements[0].sql).toMatch(/ loop\s+declare\s+ez\$element "HR"."API"."ITEM";\s+begin/)
})
