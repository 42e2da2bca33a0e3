import { columnKeys } from '@ezado/core/dialect'
import { fakeFactory } from '@ezado/core/testing'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { open, parameter, routine, SEEDED } from './scripted-dialect.js'

test.each([
  ['-1|0|1', '-1|0|1'],
  ['31-60|Days 61 - 90|91-120 Days|2024_01|Offset -1', '31-60|days61-90|91-120Days|2024_01|offset-1'],
  ['T-1|T1|q_1_2|q_12', 'T-1|t1|q_1_2|q12'],
  ['user_id|userId', 'user_id|userId'],
  ['1|1|q1|q1', '1|1_2|q1|q1_2'],
  ['address_1|q1_2024|first-name|ID|Id|', 'address1|q12024|firstName|id|id2|column6'],
])('the columns %s have the keys %s', (names, keys) => {
  expect(columnKeys(names.split('|')).join('|')).toBe(keys)
})

test('a fake factory gives such keys as its handler wrote them', async () => {
  const { db } = await open({ routines: [routine('GET')] })
  const data = [{ '-1': 1, 1: 2, 'days61-90': 3, q1: 4, q1_2: 5, user_id: 6, userId: 7 }]
  const fake = await fakeFactory(db.snapshot(), { 's.get': () => ({ data }) })
  expect((await fake.call('s.get')).data).toEqual(data)
})

test('keys differ, and none is the name of another column', () => {
  const name = fc.string({ unit: fc.constantFrom(...'aA12-_ '), maxLength: 3 })
  const property = fc.property(fc.array(name, { maxLength: 12 }), (names) => {
    const keys = columnKeys(names)
    expect(new Set(keys).size).toBe(names.length)
    expect(keys.filter((key, at) => key !== names[at] && names.includes(key))).toEqual([])
  })
  fc.assert(property, SEEDED)
})

async function send(type, value) {
  const { db, log } = await open({ routines: [routine('SAVE', [parameter('@V', { name: type.kind, ...type })])] })
  await db
    .getProcedure('s', 'save')
    .loadFromJson(JSON.stringify({ v: value }))
    .execute()
  return log[0].values[0]
}
const far = (kind) => ({ kind, nonFinite: true })

test.each([
  [{ kind: 'date' }, '2024-03-01T00:00:00', '2024-03-01'],
  [{ kind: 'date' }, '2024-03-01 00:00:00.0000000', '2024-03-01'],
  [{ kind: 'timestamptz' }, '2014-02-14 22:59:59 +05:00', '2014-02-14T22:59:59+05:00'],
  [{ kind: 'time', max: '24:00:00' }, '24:00:00', '24:00:00'],
  [far('date'), '0044-03-15 BC', '0044-03-15 BC'],
  [far('date'), '0001-02-29 BC', '0001-02-29 BC'],
  [far('date'), '5874897-12-31', '5874897-12-31'],
  [far('timestamp'), '0044-03-15T12:00:00.5 BC', '0044-03-15T12:00:00.5 BC'],
  [far('timestamptz'), '0044-03-15T12:00:00Z BC', '0044-03-15T12:00:00Z BC'],
])('%o takes %s', async (type, value, sent) => {
  expect(await send(type, value)).toBe(sent)
})

test.each([
  [{ kind: 'date' }, '2024-03-01T00:00:01', 'must be a date'],
  [{ kind: 'date' }, '0044-03-15 BC', 'out of range'],
  [{ kind: 'date' }, '10000-01-01', 'out of range'],
  [{ kind: 'time' }, '24:00:00', 'must be a time'],
  [far('date'), '0004-02-29 BC', 'not a day'],
  [far('date'), '0000-01-01 BC', 'out of range'],
])('%o refuses %s', async (type, value, message) => {
  await expect(send(type, value)).rejects.toThrow(message)
})
