import { UsageError } from '@ezado/core'
import { expect } from 'vitest'
import { collect, failure } from '../expectations.js'
import type { Check, Need } from '../setup.js'

/** Each routine gives `how_many` characters, in a place where a dialect must count them itself. */
const PLACES: readonly (readonly [routine: string, what: string, ...needs: Need[]])[] = [
  ['long_text', 'one long value'],
  ['long_output', 'an output'],
  ['long_messages', 'messages', 'messages'],
]

export function memory(check: Check): void {
  check('a buffered call past maxRows fails and points to stream', async ({ open, at }) => {
    const db = await open({ maxRows: 100, pool: { max: 1 } })
    expect((await db.call(at('getNumbers'), [100])).data).toHaveLength(100)
    for (const howMany of [101, 200_000]) {
      expect((await failure(UsageError, () => db.call(at('getNumbers'), [howMany]))).message).toMatch(/stream/)
      expect((await db.call(at('twice'), [2])).data).toBe(4)
    }
  })

  check('maxRows counts every set, and SQL text too', async ({ open, at, add, items }) => {
    const db = await open({ maxRows: 1 })
    await add(db, 1, 2)
    await failure(UsageError, () => db.call(at('twoSets'), [1]))
    await failure(UsageError, () => db.sql().query(`select id from ${items}`))
  })

  check('a call past maxBytes fails and points to stream, and its small neighbours do not', async ({ open, at }) => {
    const db = await open({ maxBytes: 1_000_000, pool: { max: 2 } })
    const large = failure(UsageError, () => db.call(at('getNumbers'), [20_000]))
    // Together these are several times the limit, so each must give its bytes back.
    for (let turn = 0; turn < 100; turn++) expect((await db.call(at('getNumbers'), [30])).data).toHaveLength(30)
    expect((await large).message).toMatch(/maxBytes.*stream/)
    expect(await collect(db.stream(at('getNumbers'), [3000]))).toHaveLength(3000)
  })

  for (const [routine, what, ...needs] of PLACES) {
    check(`maxBytes counts ${what}`, [...needs, { routine }], async ({ open, at }) => {
      const db = await open({ maxBytes: 20_000, pool: { max: 1 } })
      expect((await failure(UsageError, () => db.call(at(routine), [30_000]))).message).toMatch(/maxBytes/)
      expect(JSON.stringify(await db.call(at(routine), [1000]))).toContain('x'.repeat(1000))
    })
  }
}
