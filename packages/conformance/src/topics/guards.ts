import { DatabaseError } from '@ezado/core'
import { expect } from 'vitest'
import { failure, refusedPaths } from '../expectations.js'
import type { Check } from '../setup.js'

export function guards(check: Check): void {
  check('Required and null guards refuse an omitted or null argument', async ({ db, at, procedure }) => {
    expect(await refusedPaths(() => db.call(at('guarded')))).toEqual(['a', 'b', 'c'])
    expect(await refusedPaths(() => db.call(at('guarded'), { a: null, b: null, c: null }))).toEqual(['a', 'b', 'c'])
    expect(await refusedPaths(() => procedure('addItem').execute())).toEqual(['itemId'])
  })

  check('a guard that is commented out, nested or after an assignment is no guard', async ({ db, at }) => {
    const { output } = await db.call(at('guarded'), { a: 1, b: 1, c: 1, d: null, e: null, f: null })
    expect(output.f).toBe(0)
  })

  check('a nested guard is left to the server', async ({ db, at }) => {
    const error = await failure(DatabaseError, () => db.call(at('guarded'), { a: 0, b: 1, c: 1 }))
    expect(error).toMatchObject({ kind: 'raised', message: 'missing' })
  })

  check('a guarded parameter with a default may be omitted but not null', ['defaults'], async ({ db, at }) => {
    expect((await db.call(at('withDefaults'), { a: 7 })).data).toEqual([{ a: 7, b: 2 }])
    expect(await refusedPaths(() => db.call(at('withDefaults'), { b: null }))).toEqual(['b'])
  })
}
