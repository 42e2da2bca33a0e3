import { expect, test } from 'vitest'
import { commandError } from '../src/errors.js'

const VALUE = `The duplicate key value is (' violates unique constraint "Other").`

test.each([
  [
    2627,
    `Violation of UNIQUE KEY constraint 'UQ_Name'. Cannot insert duplicate key in object 'dbo.T'. ${VALUE}`,
    'UQ_Name',
  ],
  [2601, `Cannot insert duplicate key row in object 'dbo.T' with unique index 'IX_Name'. ${VALUE}`, 'IX_Name'],
  [
    547,
    'The INSERT statement conflicted with the CHECK constraint "CK_Age". The conflict occurred in database "hr".',
    'CK_Age',
  ],
  [547, `L'instruction INSERT est en conflit avec la contrainte FOREIGN KEY "FK_Team".`, 'FK_Team'],
  [547, 'update or delete on table "t" violates foreign key constraint "fk_team" on table "u"', 'fk_team'],
  [50_000, "Violation of UNIQUE KEY constraint 'UQ_Name'.", undefined],
])('error %i, worded %j, names the constraint %s', (number, message, constraint) => {
  expect(commandError([{ number, message, severity: 16 }]).constraint).toBe(constraint)
})
