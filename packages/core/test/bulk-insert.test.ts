import { UsageError } from '@ezado/core'
import { fakeFactory } from '@ezado/core/testing'
import { expect, test } from 'vitest'

const open = () => fakeFactory({ format: 'ezado-snapshot', version: 1, schemas: { dbo: [] } })

test('a fake factory records the rows of a bulkInsert, and what became of them', async () => {
  const db = await open()
  const rows = [{ id: 1 }, { id: 2, note: null }]
  expect(await db.withContext({ user: 'ann' }).sql().bulkInsert('Event', rows)).toEqual({ rowsAffected: 2 })
  expect(db.calls).toEqual([
    { name: 'bulkInsert', args: { table: 'Event', rows }, context: { user: 'ann' }, transaction: 'committed' },
  ])
})

test('a row may be an instance of a class, and nothing else that is not an object', async () => {
  const db = await open()
  class Event {
    get id() {
      return 7
    }
  }
  await db.sql().bulkInsert('Event', [new Event()])
  expect(db.calls[0].args.rows).toEqual([{ id: 7 }])
  for (const row of [null, 1, [1]]) {
    await expect(db.sql().bulkInsert('Event', [{}, row])).rejects.toThrow('rows[1] must be an object')
  }
})

test.each([
  [new Map([['id', 1]]), 'a Map'],
  [Promise.resolve({ id: 1 }), 'a Promise'],
])('a row that is %o is refused as %s', async (row, kind) => {
  await expect((await open()).sql().bulkInsert('Event', [row])).rejects.toThrow(`must be an object, not ${kind}`)
})

test.each([
  ['Event', { id: 1 }, {}],
  ['Event', 'text', {}],
  ['Event', [], { keepIdentiy: true }],
  ['Event', [], { keepIdentity: 'no' }],
  [undefined, [], {}],
])('bulkInsert(%j, %j, %j) is a UsageError', async (table, rows, options) => {
  await expect((await open()).sql().bulkInsert(table, rows, options)).rejects.toBeInstanceOf(UsageError)
})
