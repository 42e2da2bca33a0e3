import type { ProcedureFactory, Transaction } from '@ezado/core'
import { expect } from 'vitest'
import { collect, failure, succeeds, upTo } from '../expectations.js'
import type { Check, Need, Setup } from '../setup.js'

/** How each routine hides what it leaves on the session, and what the engine needs for that. */
const HIDING_PLACES: readonly (readonly [routine: string, what: string, ...needs: Need[]])[] = [
  ['leave_by_routine', "a setting made by another schema's routine"],
  ['leave_local', "a transaction's own setting", 'localSettings'],
  ['leave_by_view', 'a setting made behind a view', 'viewEffects'],
  ['leave_by_trigger', 'a setting made by a trigger'],
  ['leave_by_dynamic_sql', 'a setting made by dynamic SQL'],
  ['leave_temporary', 'temporary state', 'temporaryState'],
]

const CALLERS = upTo(60)
const AUDITED_READ: Need = { routine: 'audited_read' }
const ANY_HIDING_PLACE: Need = { routine: 'leave_by_routine' }

export function isolation(check: Check): void {
  for (const [routine, what, ...needs] of HIDING_PLACES) {
    check(`${what} reaches no other caller`, [...needs, { routine }], (setup) =>
      expectIsolated(setup, [setup.at(routine)]),
    )
  }

  check('nothing that any leave_ routine hides reaches another caller, in any mixture', [ANY_HIDING_PLACE], (setup) =>
    expectIsolated(setup, hidingRoutines(setup)),
  )

  for (const [how, leave] of Object.entries(WAYS_TO_LEAVE)) {
    check(`what is hidden ${how} reaches no other caller`, [ANY_HIDING_PLACE], async (setup) => {
      const db = await setup.open({ pool: { max: 1 } })
      for (const routine of hidingRoutines(setup)) {
        await leave(db, routine, setup)
        expect(await finds(db, routine, 0), routine).toBe(0)
      }
    })
  }

  check('a transaction or a stream finds nothing that the caller before it hid', [ANY_HIDING_PLACE], async (setup) => {
    const db = await setup.open({ pool: { max: 1 } })
    for (const routine of hidingRoutines(setup)) {
      await finds(db, routine, 1)
      expect(await db.transaction(setup.schema, (tx) => finds(tx, routine, 0)), routine).toBe(0)
      await finds(db, routine, 1)
      expect(await collect(db.stream(routine, [0])), routine).toEqual([{ found: 0 }])
    }
  })

  check(
    "a neighbour's error undoes no hidden write that was acknowledged",
    [AUDITED_READ],
    async ({ open, at, stored }) => {
      const db = await open({ pool: { max: 2 } })
      const fails = (id: number): boolean => id % 3 === 0
      const answers = await concurrently(async (id) => {
        const call = await db.tryCall(at('auditedRead'), [id, Number(fails(id))])
        return call.ok ? call.result.data : call.error.message
      })
      expect(answers).toEqual(CALLERS.map((id) => (fails(id) ? 'no' : [{ id }])))
      expect(await stored()).toEqual(CALLERS.filter((id) => !fails(id)))
    },
  )

  check(
    'a hidden write is committed by the time that its caller has the result',
    [AUDITED_READ],
    async ({ open, at, stored }) => {
      const db = await open({ pool: { max: 2 } })
      const unseen = await concurrently(async (id) => {
        await db.call(at('auditedRead'), [id, 0])
        return (await stored()).includes(id) ? [] : [id]
      })
      expect(unseen.flat()).toEqual([])
    },
  )

  check(
    "a transaction's rollback undoes no hidden write of a neighbour",
    [AUDITED_READ],
    async ({ open, at, schema, stored }) => {
      const db = await open({ pool: { max: 2 } })
      const rollsBack = (id: number): boolean => id % 4 === 0
      await concurrently<unknown>((id) => {
        const read = (on: Caller): Promise<unknown> => on.call(at('auditedRead'), [id, 0])
        return rollsBack(id) ? rolledBack(db, schema, read) : read(db)
      })
      expect(await stored()).toEqual(CALLERS.filter((id) => !rollsBack(id)))
    },
  )
}

type Caller = ProcedureFactory | Transaction
type Leave = (db: ProcedureFactory, routine: string, setup: Setup) => Promise<unknown>

const WAYS_TO_LEAVE: Readonly<Record<string, Leave>> = {
  'by a stream': (db, routine) => collect(db.stream(routine, [1])),
  'by a stream that is left early': async (db, routine) => {
    for await (const _row of db.stream(routine, [1])) break
  },
  'by callMany': (db, routine) => db.callMany(routine, [[1], [0]]),
  'in a transaction that commits': (db, routine, { schema }) => db.transaction(schema, (tx) => finds(tx, routine, 1)),
  'in a transaction that rolls back': (db, routine, { schema }) =>
    rolledBack(db, schema, (tx) => finds(tx, routine, 1)),
  'in a transaction that fails': (db, routine, { schema, at }) =>
    succeeds(
      db.transaction(schema, async (tx) => {
        await finds(tx, routine, 1)
        await tx.call(at('raiseError'), ['no'])
      }),
    ),
}

/** A third of the callers leave something, and must find it, which shows that the fixture works. No other may. */
async function expectIsolated({ open }: Setup, routines: readonly string[]): Promise<void> {
  for (const max of [1, 2]) {
    const db = await open({ pool: { max } })
    const calls = upTo(Math.max(8, routines.length)).flatMap((turn) =>
      [1, 0, 0].map((leave) => ({ routine: routines[turn % routines.length] as string, leave })),
    )
    const found = calls.map(async ({ routine, leave }) => ({ routine, leave: await finds(db, routine, leave) }))
    expect(await Promise.all(found)).toEqual(calls)

    // One after another as well, since a dialect may treat an idle connection differently from a busy one.
    for (const routine of routines) {
      expect([await finds(db, routine, 1), await finds(db, routine, 0)], routine).toEqual([1, 0])
    }
  }
}

/** A dialect's fixtures may add hiding places that only its engine has. */
function hidingRoutines({ db }: Setup): string[] {
  return db.procedures.filter(({ name }) => /^leave/i.test(name)).map(({ key }) => key)
}

async function finds(on: Caller, routine: string, leave: number): Promise<unknown> {
  return (await on.call(routine, [leave])).resultSets[0]?.[0]?.found
}

function rolledBack(
  db: ProcedureFactory,
  schema: string,
  work: (tx: Transaction) => Promise<unknown>,
): Promise<unknown> {
  return failure(RangeError, () =>
    db.transaction(schema, async (tx) => {
      await work(tx)
      throw new RangeError('changed my mind')
    }),
  )
}

function concurrently<T>(caller: (id: number) => Promise<T>): Promise<T[]> {
  return Promise.all(CALLERS.map(caller))
}
