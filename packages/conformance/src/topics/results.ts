import { expect } from 'vitest'
import { type Check, item } from '../setup.js'

export function results(check: Check): void {
  check('data is the rows of the first set', async ({ db, at, add }) => {
    expect((await db.call(at('listItems'))).data).toEqual([])
    await add(db, 1)
    const { data, resultSets, output, messages } = await db.call(at('listItems'))
    expect(data).toEqual([{ id: 1, name: 'item 1', qty: 0 }])
    expect({ resultSets, output, messages }).toEqual({ resultSets: [data], output: {}, messages: [] })
  })

  check("a scalar function's value is its data and its returnValue", async ({ db, at }) => {
    expect(await db.call(at('twice'), [21])).toMatchObject({ data: 42, returnValue: 42, output: {} })
  })

  check('a set of scalars is an array of them', ['scalarSets'], async ({ db, at }) => {
    expect((await db.call(at('countTo'), [3])).data).toEqual([1, 2, 3])
    expect((await db.call(at('countTo'), [0])).data).toEqual([])
  })

  check('output has the OUT parameters, and returnValue the code', async ({ db, at }) => {
    const { output, returnValue, resultSets } = await db.call(at('doMath'), { a: 4, total: 10 })
    expect(output).toMatchObject({ total: 14, doubled: 8, messageResult: 'done' })
    expect(output).not.toHaveProperty('a')
    expect({ returnValue, resultSets }).toEqual({ returnValue: 201, resultSets: [] })
  })

  check('an output is NULL when the routine makes it so', async ({ open, at }) => {
    const db = await open({ pool: { max: 1 } })
    await db.call(at('doMath'), { a: 4, total: 10 })
    expect((await db.call(at('doMath'), { a: 4 })).output).toMatchObject({ total: null, doubled: 8 })
  })

  check("messages has this call's text, in order", ['messages'], async ({ open, at }) => {
    const db = await open({ pool: { max: 1 } })
    expect((await db.call(at('doMath'), { a: 1 })).messages).toEqual(['first', 'second'])
    expect((await db.call(at('twice'), [1])).messages).toEqual([])
  })

  check('rowsAffected is the total, or null', async ({ db, at }) => {
    expect([1, null]).toContain((await db.call(at('addItem'), item(1))).rowsAffected)
  })

  check('column names become camelCase, and no value is lost', async ({ db, at }) => {
    const [row] = (await db.call(at('oddColumns'))).resultSets[0] ?? []
    expect(Object.values(row ?? {})).toEqual([1, 2, 3, 4, 5])
    expect(row).toMatchObject({ customerId: 1, totalDue: 2, name: 3, name2: 4 })
  })

  check("columns: 'preserve' keeps the names, __proto__ included", async ({ open, at }) => {
    const db = await open({ columns: 'preserve' })
    const [row] = (await db.call(at('oddColumns'))).resultSets[0] ?? []
    expect(JSON.stringify(row)).toBe('{"CustomerID":1,"Total Due":2,"name":3,"name2":4,"__proto__":5}')
  })
}
