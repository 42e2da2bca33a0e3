import { DatabaseError, EzAdoError, UsageError } from '@ezado/core'
import { expect } from 'vitest'
import { collect, failure, succeeds } from '../expectations.js'
import { type Check, item } from '../setup.js'

export function transactions(check: Check): void {
  check('a transaction commits on return, and gives what was returned', async ({ db, schema, add, stored }) => {
    expect(await db.transaction(schema, (tx) => add(tx, 1, 2).then(() => 'done'))).toBe('done')
    expect(await stored()).toEqual([1, 2])
  })

  check('a transaction rolls back on a throw, and rethrows it', async ({ db, schema, add, stored }) => {
    const error = new Error('changed my mind')
    await expect(db.transaction(schema, (tx) => add(tx, 1).then(() => Promise.reject(error)))).rejects.toBe(error)
    expect(await stored()).toEqual([])
  })

  check("tx has the factory's calling members, all inside it", async ({ begin, at, schema, items, stored }) => {
    const tx = await begin()
    await tx.call(at('addItem'), item(1))
    await tx.tryCall(at('addItem'), item(2))
    await tx.callMany(at('addItem'), [item(3)])
    await tx.getProcedure(schema, 'addItem').loadFromObject(item(4)).execute()
    await tx.sql().execute(`insert into ${items} (id, name) values (?, ?)`, [5, 'e'])
    expect((await tx.call(at('twoSets'), [1])).resultSets).toHaveLength(2)
    expect(await tx.getRestProcedure('GET', schema, 'item').setValue('itemId', 5).executeScalar()).toBe(5)
    expect(await collect(tx.stream(at('listItems')))).toHaveLength(5)
    await tx.rollback()
    expect(await stored()).toEqual([])
  })

  check('beginTransaction commits by hand, and rolls back on dispose', async ({ open, begin, add, stored }) => {
    const db = await open({ pool: { max: 1 } })
    const kept = await begin(db)
    await add(kept, 1)
    await kept.commit()
    await kept[Symbol.asyncDispose]()
    const dropped = await begin(db)
    await add(dropped, 2)
    await dropped[Symbol.asyncDispose]()
    await add(db, 3)
    expect(await stored()).toEqual([1, 3])
  })

  check('concurrent calls on one tx queue in order', async ({ db, at, schema, add, stored }) => {
    await db.transaction(schema, (tx) =>
      Promise.all([add(tx, 1), ...[5, -5, 2, -1].map((amount) => tx.call(at('addQuantity'), [1, amount]))]),
    )
    expect(await stored('qty')).toEqual([1])
  })

  check('a missing await never commits the first half of some work', async ({ db, schema, add, stored }) => {
    let forgotten = Promise.resolve(true)
    const committed = await succeeds(
      db.transaction(schema, (tx) => {
        forgotten = succeeds(add(tx, 1, 2))
      }),
    )
    expect([committed, await forgotten, await stored()]).toEqual([false, false, []])
  })

  check('a tx used after its end throws', async ({ db, at, schema, items, begin, add, stored }) => {
    const [committed, rolledBack] = [await begin(), await begin()]
    const madeEarlier = committed.getProcedure(schema, 'addItem').loadFromObject(item(1))
    await committed.commit()
    await rolledBack.rollback()
    for (const tx of [committed, rolledBack, await db.transaction(schema, async (tx) => tx)]) {
      await failure(UsageError, () => add(tx, 1))
      await failure(UsageError, () => tx.sql().execute(`insert into ${items} (id, name) values (1, 'a')`))
      await failure(UsageError, () => collect(tx.stream(at('listItems'))))
      await failure(UsageError, () => tx.transaction(async () => {}))
    }
    await failure(UsageError, () => madeEarlier.execute())
    await failure(UsageError, () => rolledBack.commit())
    expect(await stored()).toEqual([])
  })

  check('a schema on another pool is refused', async ({ db, target, schema, connect, begin, add, stored }) => {
    const snapshot = db.snapshot()
    const saved = Object.values(snapshot.schemas)[0]
    const two = await connect({
      schemas: { [schema]: target.dialect({ pool: {} }), other: target.dialect({ pool: {} }) },
      snapshot: { ...snapshot, schemas: { [schema]: saved, other: saved } },
    })
    const tx = await begin(two)
    await failure(UsageError, () => tx.call('other.addItem', item(1)))
    await failure(UsageError, () => tx.sql('other').listTables())
    await add(tx, 2)
    await tx.commit()
    expect(await stored()).toEqual([2])
  })

  check(
    'a readOnly transaction reads, and refuses a write',
    ['readOnlyTransactions'],
    async ({ open, at, schema, add, stored }) => {
      const db = await open({ pool: { max: 1 } })
      const readOnly = { readOnly: true }
      expect((await db.transaction(schema, (tx) => tx.call(at('listItems')), readOnly)).data).toEqual([])
      await failure(DatabaseError, () => db.transaction(schema, (tx) => add(tx, 1), readOnly))
      await add(db, 2)
      await db.transaction(schema, (tx) => add(tx, 3))
      expect(await stored()).toEqual([2, 3])
    },
  )

  check('once the server has ended a transaction, calls and the commit throw', async ({ begin, at, add, stored }) => {
    const tx = await begin()
    await add(tx, 1)
    await succeeds(tx.call(at('spoilTransaction')))
    await failure(EzAdoError, () => add(tx, 2))
    await failure(EzAdoError, () => tx.commit())
    expect(await stored()).toEqual([])
  })

  check('a callback that swallows the end of its transaction reports no commit', async (setup) => {
    const db = await setup.open({ pool: { max: 1 } })
    const work = db.transaction(setup.schema, async (tx) => {
      await setup.add(tx, 1)
      await succeeds(tx.call(setup.at('spoilTransaction')))
    })
    await failure(EzAdoError, () => work)
    await setup.add(db, 2)
    expect(await setup.stored()).toEqual([2])
  })

  check('a ROLLBACK in SQL text ends the transaction too', async ({ begin, add, stored }) => {
    const tx = await begin()
    await add(tx, 1)
    await succeeds(tx.sql().execute('rollback'))
    await failure(EzAdoError, () => add(tx, 2))
    await failure(EzAdoError, () => tx.commit())
    expect(await stored()).toEqual([])
  })

  check('after a COMMIT in SQL text, nothing more runs and no commit is reported', async ({ begin, add, stored }) => {
    const tx = await begin()
    await succeeds(tx.sql().execute('commit'))
    await failure(EzAdoError, () => add(tx, 1))
    await failure(EzAdoError, () => tx.commit())
    expect(await stored()).toEqual([])
  })

  check('after a swallowed error, a transaction keeps all the rest or nothing', async ({ db, schema, add, stored }) => {
    const work = db.transaction(schema, async (tx) => {
      await add(tx, 1)
      await succeeds(add(tx, 1))
      await add(tx, 2)
    })
    const committed = await succeeds(work)
    expect(await stored()).toEqual(committed ? [1, 2] : [])
  })
}
