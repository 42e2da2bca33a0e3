import { inspect } from 'node:util'
import { DatabaseError } from '@ezado/core'
import { expect } from 'vitest'
import { failure } from '../expectations.js'
import type { Check } from '../setup.js'

export function factory(check: Check): void {
  check('interceptors wrap a call, the first outermost, and may translate its error', async ({ open, at }) => {
    const seen: string[] = []
    const db = await open({
      interceptors: [
        async (_call, next) => {
          seen.push('outer')
          try {
            return await next()
          } catch (cause) {
            throw new RangeError('translated', { cause })
          }
        },
        (_call, next) => {
          seen.push('inner')
          return next()
        },
      ],
    })
    expect((await db.call(at('twice'), [1])).data).toBe(2)
    expect(seen).toEqual(['outer', 'inner'])
    expect((await failure(RangeError, () => db.call(at('raiseError'), ['no']))).cause).toBeInstanceOf(DatabaseError)
  })

  check('ping reaches the server, and leaves its connection fit for a call', async ({ open, add, stored }) => {
    const db = await open({ pool: { max: 1 } })
    await db.ping()
    await add(db, 1)
    expect(await stored()).toEqual([1])
  })

  check('the password shows nowhere', async ({ db, at, target, procedure, begin, newDialect }) => {
    expect(target.password, 'The target needs a password that no ordinary text contains').toMatch(/.{6}/)
    const dialect = newDialect()
    const error = await failure(DatabaseError, () => db.call(at('raiseError'), ['no']))
    const options = { depth: null, showHidden: true, getters: true, maxArrayLength: null, maxStringLength: null }
    for (const thing of [db, dialect, procedure('twice'), await begin(), db.sql(), db.snapshot(), error]) {
      expect(inspect(thing, options).includes(target.password)).toBe(false)
    }
  })
}
