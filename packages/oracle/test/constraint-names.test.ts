import { expect, test } from 'vitest'
import { commandError } from '../src/errors.js'

test.each([
  [1, 'ORA-00001: unique constraint (HR.UQ_NAME) violated on table HR.T columns (NAME)', 'UQ_NAME'],
  [2290, 'ORA-02290: CHECK-Constraint (HR.CK_AGE) verletzt', 'CK_AGE'],
  [2091, 'ORA-02091: transaction rolled back\nORA-02291: integrity constraint (HR.FK_TEAM) violated', 'FK_TEAM'],
  [1400, 'ORA-01400: cannot insert NULL into ("HR"."T"."NAME")', undefined],
  [20001, 'ORA-20001: no\nORA-00001: unique constraint (HR.UQ_NAME) violated', undefined],
])('error %i, worded %j, names the constraint %s', (errorNum, message, constraint) => {
  expect(commandError(Object.assign(new Error(message), { errorNum })).constraint).toBe(constraint)
})
