import { DatabaseError, type IsolationLevel, type ProcedureFactory, type Transaction } from '@ezado/core'
import { expect } from 'vitest'
import { failure, gate, succeeds } from '../expectations.js'
import type { Check, Setup } from '../setup.js'

export function conflicts(check: Check): void {
  check('a deadlock fails one transaction, with the kind deadlock', async (setup) => {
    const { errors } = await deadlock(setup, { retries: 0 })
    expect(errors).toMatchObject([{ name: 'DatabaseError', kind: 'deadlock' }])
    expect(await setup.stored('qty')).toEqual([1, 1])
  })

  check('retries runs the victim of a deadlock again', async (setup) => {
    expect(await deadlock(setup, { retries: 1 })).toEqual({ errors: [], attempts: 3 })
    expect(await setup.stored('qty')).toEqual([2, 2])
  })

  check('a swallowed deadlock never lets a later call run outside the transaction', async (setup) => {
    const { errors } = await deadlock(setup, {
      retries: 0,
      cross: async (tx, id) => {
        await succeeds(tx.call(setup.at('addQuantity'), [id, 1]))
        await setup.add(tx, 10 + id)
      },
    })
    // An engine that undoes only the victim's statement lets both commit.
    const quantities = (await setup.stored('qty')).sort()
    expect(quantities).toEqual(errors.length === 1 ? [0, 1, 1] : [0, 0, 1, 2])
  })

  check('concurrent transfers neither lose nor make a unit', async ({ db, at, schema, add, stored }) => {
    await add(db, 1, 2)
    await db.call(at('addQuantity'), [2, 10])
    // The credit comes first, so each refused debit has something to undo.
    const transfer = async (tx: Transaction): Promise<void> => {
      await tx.call(at('addQuantity'), [1, 1])
      await tx.call(at('addQuantity'), [2, -1])
    }
    const outcomes = await Promise.all(Array.from({ length: 25 }, () => succeeds(db.transaction(schema, transfer))))
    expect(outcomes.filter(Boolean)).toHaveLength(10)
    expect(await stored('qty')).toEqual([10, 0])
  })

  check('retries repeats no other failure', async ({ db, schema, add }) => {
    let attempts = 0
    const duplicate = (tx: Transaction): Promise<void> => {
      attempts++
      return add(tx, 1, 1)
    }
    await failure(DatabaseError, () => db.transaction(schema, duplicate, { retries: 3 }))
    expect(attempts).toBe(1)
  })

  check(
    'a conflicting write has the kind serialization, and is retried',
    ['snapshotIsolation'],
    async ({ db, at, schema, add, stored, target }) => {
      await add(db, 1)
      let interruptions = 3
      const work = async (tx: Transaction): Promise<void> => {
        await tx.call(at('getItem'), [1])
        if (interruptions-- > 0) await db.call(at('addQuantity'), [1, 1])
        await tx.call(at('addQuantity'), [1, 10])
      }
      const options = { isolation: target.snapshotIsolation ?? 'snapshot', retries: 1 }
      expect((await failure(DatabaseError, () => db.transaction(schema, work, options))).kind).toBe('serialization')
      expect(await stored('qty')).toEqual([2])
      await db.transaction(schema, work, options)
      expect(await stored('qty')).toEqual([13])
    },
  )

  check('an isolation level holds for its transaction and no other', ['snapshotIsolation'], async (setup) => {
    await setup.add(setup.db, 1)
    const db = await setup.open({ pool: { max: 1 } })
    const byDefault = await seesOthersCommits(setup, db)
    expect(await seesOthersCommits(setup, db, setup.target.snapshotIsolation ?? 'snapshot')).toBe(false)
    expect(await seesOthersCommits(setup, db)).toBe(byDefault)
    expect(await seesOthersCommits(setup, db, 'read committed')).toBe(true)
    expect(await seesOthersCommits(setup, db)).toBe(byDefault)
  })
}

interface DeadlockOptions {
  readonly retries: number
  /** Goes for the row that the other transaction holds. */
  cross?(tx: Transaction, id: number): Promise<unknown>
}

/** Two transactions each add 1 to their own row, wait for each other, and then add 1 to the other's. */
async function deadlock(setup: Setup, options: DeadlockOptions): Promise<{ errors: unknown[]; attempts: number }> {
  const bump = (tx: Transaction, id: number): Promise<unknown> => tx.call(setup.at('addQuantity'), [id, 1])
  const { retries, cross = bump } = options
  const [bothHold, oneEnded] = [gate(), gate()]
  const errors: unknown[] = []
  let attempts = 0
  let holding = 0
  const work = async (tx: Transaction, id: number): Promise<void> => {
    // A retry that overtook the winner could deadlock a second time.
    if (++attempts > 2) await oneEnded.opened
    await bump(tx, id)
    if (++holding === 2) bothHold.open()
    await Promise.race([bothHold.opened, oneEnded.opened])
    await cross(tx, 3 - id)
  }
  await setup.add(setup.db, 1, 2)
  const both = [1, 2].map((id) => setup.db.transaction(setup.schema, (tx) => work(tx, id), { retries }))
  await Promise.all(both.map((one) => one.catch((error: unknown) => errors.push(error)).finally(oneEnded.open)))
  return { errors, attempts }
}

function seesOthersCommits(setup: Setup, db: ProcedureFactory, isolation?: IsolationLevel): Promise<boolean> {
  const readTwice = async (tx: Transaction): Promise<boolean> => {
    const read = (): Promise<unknown> => tx.sql().scalar(`select qty from ${setup.items} where id = 1`)
    const before = await read()
    await setup.db.call(setup.at('addQuantity'), [1, 1])
    return (await read()) !== before
  }
  return db.transaction(setup.schema, readTwice, { isolation })
}
