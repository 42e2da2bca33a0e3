import { DatabaseError } from '@ezado/core'
import { expect, test } from 'vitest'
import { describeFailure } from '../src/attributes.js'

test.for([
  ['oracle.db', 1, 'ORA-00001'],
  ['oracle.db', 20_001, 'ORA-20001'],
  ['oracle.db', 'NJS-003', 'NJS-003'],
  ['microsoft.sql_server', 547, '547'],
])('on %s the code %s has the status %s', ([system, nativeCode, status]) => {
  const { attributes } = describeFailure(new DatabaseError('No', { kind: 'other', nativeCode }), { server: { system } })
  expect(attributes).toEqual({ 'error.type': status, 'db.response.status_code': status })
})
