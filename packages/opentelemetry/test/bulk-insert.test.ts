import { fakeFactory } from '@ezado/core/testing'
import { expect, test } from 'vitest'
import { describeCall } from '../src/attributes.js'

test('a bulkInsert is one span, named for its table', async () => {
  const spans = []
  const interceptors = [(call, next) => spans.push(describeCall(call)) && next()]
  const db = await fakeFactory({ format: 'ezado-snapshot', version: 1, schemas: { dbo: [] } }, {}, { interceptors })
  await db.sql().bulkInsert('Event', [{ id: 1 }])
  const attributes = { 'db.operation.name': 'BULK INSERT', 'db.collection.name': 'Event' }
  expect(spans).toMatchObject([{ name: 'BULK INSERT Event', attributes }])
})
