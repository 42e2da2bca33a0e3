import { Socket } from 'node:net'
import { DatabaseError, type PoolCaller, TimeoutError, type Transaction, UsageError } from '@ezado/core'
import { expect, vi } from 'vitest'
import { collect, failure, succeeds, upTo } from '../expectations.js'
import { type Check, item, type Need, type Setup, UNDER_WAY_MS } from '../setup.js'

const NEEDS: readonly Need[] = ['context', { routine: 'list_notes' }, { routine: 'read_context' }]
/** `null` is a caller with no context. */
const TENANTS = ['a', 'b', null] as const

type Tenant = (typeof TENANTS)[number]
type Use<T> = (caller: PoolCaller, setup: Setup) => Promise<T>

/** Each gives the rows of `list_notes`. */
const READS: Readonly<Record<string, Use<unknown>>> = {
  call: async (caller, { at }) => (await caller.call(at('listNotes'))).data,
  procedure: (caller, { schema }) => caller.getProcedure(schema, 'listNotes').executeReaderList(),
  stream: (caller, { at }) => collect(caller.stream(at('listNotes'))),
  callMany: async (caller, { at }) => (await caller.callMany(at('listNotes'), [[], []]))[1]?.data,
  transaction: (caller, { schema, at }) =>
    caller.transaction(schema, async (tx) => {
      await tx.call(at('twice'), [1])
      return collect(tx.stream(at('listNotes')))
    }),
}

/** Ways to end badly, after which a dialect may miss the step that clears the context. */
const MISHAPS: Readonly<Record<string, Use<unknown>>> = {
  'an error': (caller, { at }) => failure(DatabaseError, () => caller.call(at('raiseError'), ['no'])),
  'an error after the rows': (caller, { at }) => failure(DatabaseError, () => collect(caller.stream(at('lateError')))),
  'a stream that is left early': async (caller, { at }) => {
    for await (const _row of caller.stream(at('getNumbers'), [3000])) break
  },
  'a transaction that fails': (caller, { schema, at }) =>
    failure(DatabaseError, () => caller.transaction(schema, (tx) => tx.call(at('raiseError'), ['no']))),
  'a transaction that the routine ends': (caller, { schema, at }) =>
    succeeds(caller.transaction(schema, (tx) => tx.call(at('spoilTransaction')))),
}

export function contexts(check: Check): void {
  check('a dialect takes a context or refuses it, and never ignores it', async ({ db, at, stored, newDialect }) => {
    const dialect = newDialect()
    const write = (): Promise<unknown> => as(db, 'a').call(at('addItem'), item(1))
    if (dialect.checkContext) await write()
    else expect((await failure(UsageError, write)).message).toMatch(/context/)
    expect(await stored()).toEqual(dialect.checkContext ? [1] : [])
  })

  check("a context's value arrives exactly, and its other keys do not linger", NEEDS, async (setup) => {
    const db = await setup.open({ pool: { max: 1 } })
    for (const value of ['7', 'ñ€😀', `'; select 1; -- "\\ $1 :b @c`, ' padded ', 'NULL']) {
      expect(await tenantOf(db.withContext({ other: 'x', tenant_id: value }), setup)).toBe(value)
      expect(await tenantOf(db.withContext({ other: 'y' }), setup)).toBeNull()
    }
  })

  check('a context holds through savepoints, and their rollback', NEEDS, async (setup) => {
    await as(setup.db, 'a').transaction(setup.schema, async (tx) => {
      await failure(DatabaseError, () => tx.transaction((inner) => inner.call(setup.at('raiseError'), ['no'])))
      expect([await tenantOf(tx, setup), await tx.transaction((inner) => tenantOf(inner, setup))]).toEqual(['a', 'a'])
    })
  })

  check(
    "a context holds after a routine's own COMMIT, and is then gone",
    [...NEEDS, { routine: 'context_after_commit' }],
    async (setup) => {
      const db = await setup.open({ pool: { max: 1 } })
      for (const tenant of TENANTS) {
        expect((await as(db, tenant).call(setup.at('contextAfterCommit'))).output.tenant).toBe(tenant)
        expect(await tenantOf(db, setup)).toBeNull()
      }
    },
  )

  check('however a call with a context ends, the next caller has none', NEEDS, async (setup) => {
    const db = await setup.open({ pool: { max: 1 } })
    for (const [name, use] of Object.entries({ ...READS, ...MISHAPS, 'a timeout': timeOut })) {
      await use(as(db, 'a'), setup)
      expect(await tenantOf(db, setup), `after ${name}`).toBeNull()
    }
  })

  check(
    'tenants and anonymous callers on a pool of two get only their own rows, among errors and timeouts',
    NEEDS,
    async (setup) => {
      const db = await setup.open({ pool: { max: 2 } })
      const [reads, mishaps] = [Object.entries(READS), Object.values(MISHAPS)]
      const visit = async (turn: number): Promise<void> => {
        const tenant = TENANTS[turn % TENANTS.length] as Tenant
        const [name, read] = reads[turn % reads.length] as [string, Use<unknown>]
        if (turn % 4 === 0) await mishaps[(turn / 4) % mishaps.length]?.(as(db, tenant), setup)
        expect(await read(as(db, tenant), setup), `${name} as ${tenant}`).toEqual(notesOf(tenant))
      }
      // The timeout goes first, so that it has a connection and runs out on the server.
      const unlock = await setup.lockRow()
      await Promise.all([blockedCall(as(db, 'a'), setup).then(unlock), ...upTo(90).map(visit)])
    },
  )

  check('a context costs no login', NEEDS, async (setup) => {
    const connects = vi.spyOn(Socket.prototype, 'connect')
    setup.afterwards(async () => connects.mockRestore())
    const db = await setup.open({ pool: { max: 1 } })
    await tenantOf(as(db, 'a'), setup)
    const before = connects.mock.calls.length
    expect(before, "Skip this test for a driver that does not use Node's sockets").toBeGreaterThan(0)
    for (const read of Object.values(READS)) {
      for (const tenant of TENANTS) expect(await read(as(db, tenant), setup)).toEqual(notesOf(tenant))
    }
    expect(connects).toHaveBeenCalledTimes(before)
  })
}

function as(db: PoolCaller, tenant: Tenant): PoolCaller {
  return tenant === null ? db : db.withContext({ tenant_id: tenant })
}

function notesOf(tenant: Tenant): unknown[] {
  return tenant === null ? [] : [{ body: `for ${tenant}` }]
}

async function tenantOf(caller: PoolCaller | Transaction, { at }: Setup): Promise<unknown> {
  return (await caller.call(at('readContext'))).resultSets[0]?.[0]?.tenant
}

function blockedCall(caller: PoolCaller, { at }: Setup): Promise<unknown> {
  return failure(TimeoutError, () => caller.call(at('addQuantity'), [1, 10], { timeoutMs: UNDER_WAY_MS }))
}

async function timeOut(caller: PoolCaller, setup: Setup): Promise<void> {
  const unlock = await setup.lockRow()
  await blockedCall(caller, setup)
  await unlock()
}
