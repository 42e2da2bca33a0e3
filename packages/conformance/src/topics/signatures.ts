import { EzAdoError, type ProcedureFactory } from '@ezado/core'
import { foldName } from '@ezado/core/dialect'
import { expect } from 'vitest'
import { failure } from '../expectations.js'
import type { Check } from '../setup.js'

export function signatures(check: Check): void {
  check("an omitted argument takes the routine's default, and null is NULL", ['defaults'], async ({ db, at }) => {
    for (const [args, row] of [
      [{}, { a: 1, b: 2 }],
      [{ b: 5 }, { a: 1, b: 5 }],
      [
        { a: undefined, b: 6 },
        { a: 1, b: 6 },
      ],
      [{ a: null }, { a: null, b: 2 }],
    ]) {
      expect((await db.call(at('withDefaults'), args)).data).toEqual([row])
    }
  })

  check('overloads resolve by argument names, then by value types', ['overloads'], async ({ db }) => {
    const pick = async (args: Record<string, unknown>) => (await db.call(overloaded(db), args)).data
    const picked = [await pick({ b: 1, c: 2 }), await pick({ a: 1 }), await pick({ a: '1' })]
    expect(picked).toEqual(['pair', 'int', 'text'])
    expect((await db.call(overloaded(db), [1, 2])).data).toBe('pair')
  })

  check('an overload is picked by its types', ['overloads'], async ({ db }) => {
    const candidates = db.procedures.filter(({ key }) => key === overloaded(db))
    const singles = candidates.filter(({ parameters }) => parameters.length === 1)
    const picked = singles.map(({ key, parameters }) => db.call(`${key}(${parameters[0]?.type.name})`, { a: null }))
    expect((await Promise.all(picked)).map(({ data }) => data).sort()).toEqual(['int', 'text'])
  })

  check('an ambiguous call lists the candidates', ['overloads'], async ({ db }) => {
    const { message } = await failure(EzAdoError, () => db.call(overloaded(db), { a: null }))
    const candidates = db.procedures.filter(({ key }) => key === overloaded(db))
    const firsts = candidates.flatMap(({ parameters }) => parameters.filter(({ key }) => key === 'a'))
    expect(firsts).toHaveLength(2)
    for (const { type } of firsts) expect(message).toContain(type.name)
  })
}

/** Some engines allow overloads only inside a package, whose name is the author's choice. */
function overloaded(db: ProcedureFactory): string {
  return db.procedures.find(({ name }) => foldName(name).endsWith(foldName('overloaded')))?.key ?? 'overloaded'
}
