import { DatabaseError, type InterceptedCall, TimeoutError, UsageError, ValidationError } from '@ezado/core'
import { expect } from 'vitest'
import { failure } from '../expectations.js'
import type { Check } from '../setup.js'

/** More than the first batch holds, so some rows have reached the server before the last is read. */
const MANY = 2100

function* rows(count: number, ...last: object[]): Generator<object> {
  for (let id = 1; id <= count; id++) yield { id, name: 'a' }
  yield* last
}

export function bulkInsert(check: Check): void {
  check('bulkInsert takes rows with different keys, in any spelling', async ({ db, items }) => {
    const names = ["'); --\\", 'a\tb\nc\r\\N', 'ñ€😀']
    const result = await db.sql().bulkInsert('Items', [
      { id: 1, name: names[0], qty: 5 },
      { NAME: names[1], ID: 2, parent_id: 1 },
      { id: 3, name: names[2], qty: null, parentId: undefined },
    ])
    expect(result).toEqual({ rowsAffected: 3 })
    expect(await db.sql().query(`select id, name, qty, parent_id from ${items} order by id`)).toEqual([
      { id: 1, name: names[0], qty: 5, parentId: null },
      { id: 2, name: names[1], qty: null, parentId: 1 },
      { id: 3, name: names[2], qty: null, parentId: null },
    ])
    // Some engines check a foreign key row by row, and could not delete these rows together.
    await db.sql().execute(`update ${items} set parent_id = null`)
    expect(await db.sql().bulkInsert('items', [])).toEqual({ rowsAffected: 0 })
  })

  check('bulkInsert reads a long async source, and interceptors see one call', async ({ open, items }) => {
    const seen: InterceptedCall[] = []
    const db = await open({ interceptors: [(call, next) => seen.push(call) && next()] })
    async function* source(): AsyncGenerator<object> {
      yield* rows(MANY)
    }
    expect(await db.sql().bulkInsert('items', source())).toEqual({ rowsAffected: MANY })
    expect(seen).toMatchObject([{ kind: 'sql', name: 'bulkInsert', table: 'items', inTransaction: false }])
    expect(Number(await db.sql().scalar(`select count(*) from ${items}`))).toBe(MANY)
  })

  check('a bad cell in the last row names its row and column, and leaves no rows', async ({ db, stored }) => {
    const last = { id: 0.5, name: 'x'.repeat(21), qyt: 1 }
    const error = await failure(ValidationError, () => db.sql().bulkInsert('items', rows(MANY, last)))
    expect(error.issues.map(({ path }) => path)).toEqual(['id', 'name', 'qyt'].map((key) => `rows[${MANY}].${key}`))
    expect(error.index).toBe(MANY)
    expect(await stored()).toEqual([])
  })

  check('constraints hold in a bulkInsert', async ({ db, stored }) => {
    const broken = {
      'unique-violation': { id: 1, name: 'b' },
      'check-violation': { id: 9, name: 'b', qty: -1 },
      'foreign-key-violation': { id: 9, name: 'b', parentId: 8 },
    }
    for (const [kind, row] of Object.entries(broken)) {
      expect((await failure(DatabaseError, () => db.sql().bulkInsert('items', rows(2, row)))).kind).toBe(kind)
    }
    expect(await stored()).toEqual([])
  })

  check('a source that throws, or stalls until an abort, leaves no rows and a sound pool', async ({ open, stored }) => {
    const db = await open({ pool: { max: 1 } })
    const reason = new Error('stop')
    function* throwing(): Generator<object> {
      yield* rows(MANY)
      throw reason
    }
    await expect(db.sql().bulkInsert('items', throwing())).rejects.toBe(reason)
    const controller = new AbortController()
    async function* stalling(): AsyncGenerator<object> {
      yield* rows(2)
      await new Promise(() => controller.abort(reason))
    }
    await expect(db.sql().bulkInsert('items', stalling(), { signal: controller.signal })).rejects.toBe(reason)
    await db.sql().bulkInsert('items', rows(1))
    expect(await stored()).toEqual([1])
  })

  check('a bulkInsert that times out leaves no rows', async ({ db, begin, add, stored }) => {
    const holder = await begin()
    await add(holder, 2)
    const error = await failure(TimeoutError, () => db.sql().bulkInsert('items', rows(2), { timeoutMs: 300 }))
    expect(error.mayHaveTakenEffect).toBe(false)
    await holder.rollback()
    await add(db, 1)
    expect(await stored()).toEqual([1])
  })

  check('a bulkInsert that fails in a transaction undoes only its own rows', async ({ begin, add, stored }) => {
    const tx = await begin()
    await add(tx, -1)
    await failure(ValidationError, () => tx.sql().bulkInsert('items', rows(MANY, { id: 'x', name: 'b' })))
    await tx.sql().bulkInsert('items', rows(1))
    await tx.commit()
    expect(await stored()).toEqual([-1, 1])
  })

  check("a bulkInsert's source may read the same transaction", async ({ begin, add, items, stored }) => {
    const tx = await begin()
    await add(tx, 1, 2)
    const map = ({ id, name }: Record<string, unknown>): object => ({ id: Number(id) + 10, name })
    await tx.sql().bulkInsert('items', tx.sql().stream(`select id, name from ${items}`, [], { map }))
    await tx.commit()
    expect(await stored()).toEqual([1, 2, 11, 12])
  })

  check("a bulkInsert's table and columns are only ever names", async ({ db, items, add, stored }) => {
    await add(db, 9)
    for (const quote of ['"', ']', '`', "'"]) {
      const name = `${quote}; delete from ${items} --`
      await failure(UsageError, () => db.sql().bulkInsert(`items${name}`, rows(1)))
      await failure(ValidationError, () => db.sql().bulkInsert('items', [{ id: 1, name: 'a', [name]: 1 }]))
    }
    expect(await stored()).toEqual([9])
  })
}
