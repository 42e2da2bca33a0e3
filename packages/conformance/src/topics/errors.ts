import { DatabaseError, type DatabaseErrorKind, EzAdoError } from '@ezado/core'
import { expect } from 'vitest'
import { failure } from '../expectations.js'
import { type Check, item } from '../setup.js'

const VIOLATIONS: readonly (readonly [DatabaseErrorKind, Record<string, unknown>])[] = [
  ['unique-violation', { itemId: 1 }],
  ['foreign-key-violation', { parent: 99 }],
  ['not-null-violation', { itemName: null }],
  ['check-violation', { quantity: -1 }],
  ['invalid-value', { itemName: 'x'.repeat(21) }],
]

export function errors(check: Check): void {
  for (const [kind, change] of VIOLATIONS) {
    check(`a DatabaseError has the kind ${kind}`, async ({ db, at, add, stored }) => {
      await add(db, 1)
      const error = await failure(DatabaseError, () => db.call(at('addItem'), { ...item(2), ...change }))
      expect(error.kind).toBe(kind)
      expect(await stored()).toEqual([1])
    })
  }

  check('a DatabaseError has the kind permission-denied', ['permissions'], async ({ db, schema }) => {
    const error = await failure(DatabaseError, () => db.sql().query(`select id from ${schema}.secrets`))
    expect(error.kind).toBe('permission-denied')
  })

  check("the server's own complaint has the kind other", async ({ db, items }) => {
    const error = await failure(DatabaseError, () => db.sql().query(`select no_such_column from ${items}`))
    expect(error.kind).toBe('other')
  })

  check("a raised error has the routine's own words and nothing else", async ({ db, at }) => {
    const error = await failure(DatabaseError, () => db.call(at('raiseError'), ["ñ isn't allowed"]))
    expect(error).toMatchObject({ kind: 'raised', message: "ñ isn't allowed" })
  })

  check('a DatabaseError carries its native code, routine and cause', async ({ db, at }) => {
    const error = await failure(DatabaseError, () => db.call(at('raiseError'), ['no']))
    expect(error).toBeInstanceOf(EzAdoError)
    expect(error).toMatchObject({ name: 'DatabaseError', code: 'EZADO_DATABASE' })
    expect(error.routine).toMatch(/\.raise_?error$/i)
    expect(error.nativeCode).toBeTruthy()
    expect(error.cause).toBeTruthy()
  })

  check(
    "a DatabaseError has its call's messages, and no other call has them",
    ['messages', { routine: 'refuse' }],
    async ({ open, at, schema }) => {
      const db = await open({ pool: { max: 1 } })
      await db.call(at('doMath'), { a: 1 })
      const inTransaction = (): Promise<unknown> => db.transaction(schema, (tx) => tx.call(at('refuse')))
      for (const work of [() => db.call(at('refuse')), inTransaction, () => db.callMany(at('refuse'), [{}, {}])]) {
        const { message, messages } = await failure(DatabaseError, work)
        expect([message, messages]).toEqual(['No room.', ['halfway']])
      }
      expect((await failure(DatabaseError, () => db.call(at('raiseError'), ['no']))).messages).toEqual([])
      expect((await db.call(at('twice'), [1])).messages).toEqual([])
    },
  )

  check(
    'a DatabaseError has the outputs and the code that the server sent with it',
    ['outputsAfterError', { routine: 'refuse' }],
    async ({ db, at }) => {
      const { output, returnValue } = await failure(DatabaseError, () => db.call(at('refuse')))
      expect([output, returnValue]).toEqual([{ reason: 'full' }, 3])
    },
  )

  check("a DatabaseError never has an earlier call's outputs or code", async ({ open, at }) => {
    const db = await open({ pool: { max: 1 } })
    await db.call(at('doMath'), { a: 1, total: 1 })
    const { output = {}, returnValue } = await failure(DatabaseError, () => db.call(at('raiseError'), ['no']))
    expect(output).toEqual({})
    expect(returnValue).not.toBe(201)
  })

  check('an error after the rows fails the call', async ({ db, at, procedure }) => {
    for (const work of [() => db.call(at('lateError')), () => procedure('lateError').executeScalar()]) {
      expect(await failure(DatabaseError, work)).toMatchObject({ kind: 'raised', message: 'late' })
    }
  })

  check('a failed call fails none of its neighbours', async ({ open, at }) => {
    const db = await open({ pool: { max: 1 } })
    const calls = [1, 2, 3].flatMap((n) => [db.tryCall(at('lateError')), db.tryCall(at('twice'), [n])])
    const outcomes = (await Promise.all(calls)).map((call) => (call.ok ? call.result.data : call.error.message))
    expect(outcomes).toEqual(['late', 2, 'late', 4, 'late', 6])
  })
}
