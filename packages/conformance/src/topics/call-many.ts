import { setTimeout as sleep } from 'node:timers/promises'
import { DatabaseError, EzAdoError, TimeoutError, ValidationError } from '@ezado/core'
import { expect } from 'vitest'
import { failure, succeeds, upTo } from '../expectations.js'
import { type Check, item, type Need, type Setup, UNDER_WAY_MS } from '../setup.js'

/** More than core gives to a dialect in one batch. */
const SEVERAL_BATCHES = 1100
const ADD_OR_END: Need = { routine: 'add_or_end' }
const ENDINGS = { 'a ROLLBACK': 1, 'an error': 2, 'a ROLLBACK and a new BEGIN': 3, 'a COMMIT': 4 }

export function callMany(check: Check): void {
  check('callMany gives a result for each call, in order', async ({ db, at, stored }) => {
    expect((await db.callMany(at('twice'), [{ n: 1 }, [2]])).map((result) => result.data)).toEqual([2, 4])
    expect(await db.callMany(at('addItem'), [])).toEqual([])
    await db.callMany(at('addItem'), [item(1), item(2)])
    expect(await stored()).toEqual([1, 2])
  })

  check('each result of callMany is what the call alone would give', async ({ db, at }) => {
    for (const [routine, list] of Object.entries({
      doMath: [{ a: 1, total: 10 }, { a: 2 }, { a: 3, total: 30 }],
      twoSets: [[1], [2], [3]],
      getNumbers: [[2], [0], [1]],
      echoChunks: [
        ['a', null],
        [null, null],
        ['ñ€😀', 'b'],
      ],
    })) {
      const alone = []
      for (const args of list) alone.push(await db.call(at(routine), args))
      expect(await db.callMany(at(routine), list), routine).toEqual(alone)
    }
  })

  check('each call of callMany sees the work of those before it', async ({ db, at, add, stored }) => {
    await add(db, 1)
    // In any other order `qty` would go below 0, which the table refuses.
    await db.callMany(
      at('addQuantity'),
      [1, -1, 2, -2, 3, -2].map((amount) => [1, amount]),
    )
    expect(await stored('qty')).toEqual([1])
  })

  check('callMany keeps nothing when a call fails, and names its index', async ({ db, at, stored }) => {
    const error = await failure(DatabaseError, () => db.callMany(at('addItem'), [item(1), item(2), item(1), item(3)]))
    expect(error).toMatchObject({ kind: 'unique-violation', index: 2 })
    expect(await stored()).toEqual([])
  })

  check(
    "a failed callMany ends as the same calls do in a savepoint, and keeps the caller's transaction",
    [{ routine: 'add_checked' }],
    async ({ db, at, schema, add, stored }) => {
      await db.transaction(schema, async (tx) => {
        await add(tx, 1)
        const alone = await failure(DatabaseError, () => tx.transaction((inner) => inner.call(at('addChecked'), [-1])))
        const { kind, message, returnValue } = alone
        for (const ids of [[-1], [2, -1], [2, -1, 3]]) {
          const list = ids.map((id) => [id])
          const error = await failure(DatabaseError, () => tx.callMany(at('addChecked'), list))
          expect([error.kind, error.message, error.returnValue]).toEqual([kind, message, returnValue])
          expect(error.index).toBe(ids.indexOf(-1))
        }
        await add(tx, 9)
      })
      expect(await stored()).toEqual([1, 9])
    },
  )

  check('a long callMany keeps its order, and fails as a whole', async ({ db, at, stored }) => {
    const ids = upTo(SEVERAL_BATCHES)
    const doubled = await db.callMany(
      at('twice'),
      ids.map((n) => [n]),
    )
    expect(doubled.map(({ data }) => data)).toEqual(ids.map((n) => 2 * n))
    const error = await failure(DatabaseError, () => db.callMany(at('addItem'), ids.with(1050, 1).map(item)))
    expect([error.kind, error.index, await stored()]).toEqual(['unique-violation', 1050, []])
  })

  check('callMany validates every call before it runs the first', async ({ db, at, stored }) => {
    const list = [item(1), item(1), { ...item(2), itemId: 'x' }]
    expect(await failure(ValidationError, () => db.callMany(at('addItem'), list))).toMatchObject({ index: 2 })
    expect(await stored()).toEqual([])
  })

  check('an interceptor sees each call of callMany, and may stop them all', async ({ open, at, stored }) => {
    let seen = 0
    const db = await open({
      interceptors: [(_call, next) => (++seen === 3 ? Promise.reject(new RangeError()) : next())],
    })
    await failure(RangeError, () => db.callMany(at('addItem'), upTo(4).map(item)))
    expect([seen, await stored()]).toEqual([3, []])
  })

  check('a timeout in the middle of callMany keeps nothing', async (setup) => {
    await timeOutInSecondCall(setup)
    expect(await setup.stored('qty')).toEqual([1, 0, 0])
  })

  check('a timeout in the middle of callMany names its index', async (setup) => {
    expect((await timeOutInSecondCall(setup)).index).toBe(1)
  })

  check("callMany's timeout is for each call, and not for all together", async ({ open, begin, at, add, stored }) => {
    const db = await open({ pool: { max: 5 } })
    const ids = upTo(4)
    await add(db, ...ids)
    const holders = await Promise.all(ids.map(() => begin(db)))
    for (const [index, holder] of holders.entries()) await holder.call(at('addQuantity'), [ids[index], 1])
    const unlockInTurn = async (): Promise<void> => {
      for (const holder of holders) await sleep(1000).then(() => holder.commit())
    }
    const amounts = ids.map((itemId) => ({ itemId, amount: 10 }))
    await Promise.all([db.callMany(at('addQuantity'), amounts, { timeoutMs: 3000 }), unlockInTurn()])
    expect(await stored('qty')).toEqual([11, 11, 11, 11])
  })

  for (const [how, ending] of Object.entries(ENDINGS)) {
    check(`no call of callMany runs after ${how} has ended its transaction`, [ADD_OR_END], (setup) =>
      endsEarly(setup, ending),
    )
  }
}

async function endsEarly({ open, at, schema, add, stored }: Setup, ending: number): Promise<void> {
  const db = await open({ pool: { max: 1 } })
  const listFrom = (id: number): number[][] => [0, ending, 0, 0].map((end, index) => [id + index, end])
  await failure(EzAdoError, () => db.callMany(at('addOrEnd'), listFrom(1)))
  // A routine's own COMMIT keeps what came before it, on an engine that lets it commit.
  const mayStay = ending === ENDINGS['a COMMIT'] ? [1, 11] : []
  const swallowed = db.transaction(schema, (tx) => succeeds(tx.callMany(at('addOrEnd'), listFrom(11))))
  expect(await swallowed.catch(() => false)).toBe(false)
  await add(db, 20)
  expect((await stored()).filter((id) => !mayStay.includes(Number(id)))).toEqual([20])
}

async function timeOutInSecondCall(setup: Setup): Promise<TimeoutError> {
  await setup.add(setup.db, 2, 3)
  const unlock = await setup.lockRow()
  const amounts = [2, 1, 3].map((itemId) => ({ itemId, amount: 10 }))
  // Long enough for the first call to end, on a busy machine too.
  const timeoutMs = 5 * UNDER_WAY_MS
  const error = await failure(TimeoutError, () => setup.db.callMany(setup.at('addQuantity'), amounts, { timeoutMs }))
  await unlock()
  return error
}
