import { setTimeout as sleep } from 'node:timers/promises'
import { DatabaseError, type ProcedureFactory } from '@ezado/core'
import { expect } from 'vitest'
import { collect, failure, refusedPaths, upTo } from '../expectations.js'
import type { Check, Setup } from '../setup.js'

/** About 200 MB of rows, far more than any buffer on the way holds. */
const MANY = 200_000

export function streams(check: Check): void {
  check('a stream gives every row in order, past maxRows', async ({ open, at }) => {
    const db = await open({ maxRows: 10 })
    const numbers = await collect(db.stream(at('getNumbers'), [3000], { map: (row: Record<string, unknown>) => row.n }))
    expect(numbers).toEqual(upTo(3000))
    expect(await collect(db.stream(at('getNumbers'), [0]))).toEqual([])
  })

  check('a set of scalars streams as scalars', ['scalarSets'], async ({ db, at }) => {
    expect(await collect(db.stream(at('countTo'), [3]))).toEqual([1, 2, 3])
  })

  check('a stream gives the rows of every set, or of the first alone', async ({ db, at }) => {
    expect(await collect(db.stream(at('twoSets'), [1]))).toEqual([{ a: 1 }, { b: -1 }])
    expect(await collect(db.stream(at('twoSets'), [1], { firstSet: true }))).toEqual([{ a: 1 }])
  })

  check('a stream validates its arguments', async ({ db, at }) => {
    expect(await refusedPaths(() => collect(db.stream(at('getNumbers'), ['3'])))).toEqual(['howMany'])
  })

  check('a streamed routine sets its outputs at the end', async ({ procedure }) => {
    const echo = procedure('echoValues').setValue('vInt', 5)
    const rows = echo.stream()
    expect((await rows.next()).value).toMatchObject({ vInt: 5 })
    expect(await rows.next()).toMatchObject({ done: true, value: { output: { vInt: 5 } } })
  })

  check('a late error reaches the consumer', async (setup) => {
    const db = await setup.open({ pool: { max: 1 } })
    const error = await failure(DatabaseError, () => collect(db.stream(setup.at('lateError'))))
    expect(error).toMatchObject({ kind: 'raised', message: 'late' })
    await expectUsable(setup, db)
  })

  check('breaking out of a stream frees the connection', async (setup) => {
    const db = await setup.open({ pool: { max: 1 } })
    for await (const row of db.stream(setup.at('getNumbers'), [MANY])) {
      expect(row).toMatchObject({ n: 1 })
      break
    }
    await expectUsable(setup, db)
  })

  check('a throw in the loop frees the connection', async (setup) => {
    const db = await setup.open({ pool: { max: 1 } })
    await failure(RangeError, async () => {
      for await (const _row of db.stream(setup.at('getNumbers'), [MANY])) throw new RangeError('in the loop')
    })
    await expectUsable(setup, db)
  })

  check('an abort ends a stream with its reason', async (setup) => {
    const db = await setup.open({ pool: { max: 1 } })
    const controller = new AbortController()
    const rows = db.stream(setup.at('getNumbers'), [MANY], { signal: controller.signal })
    await rows.next()
    controller.abort(new Error('enough'))
    await expect(rows.next()).rejects.toBe(controller.signal.reason)
    await expectUsable(setup, db)
  })

  check('an abort frees the connection of a stream that nobody reads', async (setup) => {
    const db = await setup.open({ pool: { max: 1 } })
    const controller = new AbortController()
    const rows = db.stream(setup.at('getNumbers'), [MANY], { signal: controller.signal })
    setup.afterwards(() => collect(rows).catch(() => {}))
    await rows.next()
    controller.abort()
    await expectUsable(setup, db)
  })

  check('a stream that is never started holds no connection', async (setup) => {
    const db = await setup.open({ pool: { max: 1 } })
    db.stream(setup.at('getNumbers'), [MANY])
    await expectUsable(setup, db)
  })

  check('a consumer that pauses holds the rows back', async ({ db, at }) => {
    const used = (): number => process.memoryUsage().heapUsed + process.memoryUsage().external
    const before = used()
    for await (const _row of db.stream(at('getNumbers'), [MANY])) {
      // Nothing is meant to happen, so there is no condition to wait for. A slow machine only reads less.
      await sleep(2000)
      expect(used() - before).toBeLessThan(50_000_000)
      break
    }
  })
}

/** On a pool of one, this waits in vain if the connection is still held, and loses its row if a transaction is. */
async function expectUsable({ add, stored }: Setup, db: ProcedureFactory): Promise<void> {
  await add(db, 1)
  expect(await stored()).toEqual([1])
}
