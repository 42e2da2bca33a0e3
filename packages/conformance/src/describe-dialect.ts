import { ProcedureFactory } from '@ezado/core'
import { afterAll, beforeAll, describe, test } from 'vitest'
import { type Check, configFor, Setup } from './setup.js'
import { faultyDeclarations, missingFixture, skipReason } from './skip-reason.js'
import type { ConformanceTarget, Feature } from './target.js'
import { TOPICS } from './topics.js'

// Generous, since a server may have to start first and the machine may be busy.
const START_TIMEOUT_MS = 600_000
const TEST_TIMEOUT_MS = 120_000

/** Registers the suite with vitest: all of it, or the `topics` named. `start` runs once, before the first test. */
export function describeDialect(
  name: string,
  start: () => ConformanceTarget | Promise<ConformanceTarget>,
  { topics = Object.keys(TOPICS) }: { readonly topics?: readonly string[] } = {},
): void {
  const unknown = topics.find((title) => !Object.hasOwn(TOPICS, title))
  if (unknown !== undefined)
    throw new Error(`No topic is named "${unknown}". There are: ${Object.keys(TOPICS).join('; ')}`)

  // Every test shares the table `items`.
  describe(`${name} conformance`, { concurrent: false, timeout: TEST_TIMEOUT_MS }, () => {
    const tests = new Map<string, readonly Feature[]>()
    let target: ConformanceTarget
    let db: ProcedureFactory

    beforeAll(async () => {
      target = await start()
      const faults = faultyDeclarations(target, tests)
      if (faults.length > 0) throw new Error(faults.join('\n'))
      db = await ProcedureFactory.connect(configFor(target))
    }, START_TIMEOUT_MS)

    afterAll(async () => {
      try {
        await db?.close()
      } finally {
        await target?.stop?.()
      }
    }, TEST_TIMEOUT_MS)

    for (const [title, topic] of Object.entries(TOPICS)) {
      const chosen = topics.includes(title)
      const register: Check = (testName, ...rest) => {
        const [needs, body] = rest.length === 1 ? [[], ...rest] : rest
        if (tests.has(testName)) throw new Error(`Two tests are named "${testName}"`)
        const features = needs.filter((need) => typeof need === 'string')
        // The tests of other topics are listed too, so that one target serves for any choice of topics.
        tests.set(testName, features)
        if (!chosen) return
        test(testName, async (context) => {
          const reason = skipReason(target, testName, features) ?? missingFixture(db.procedures, needs)
          if (reason) context.skip(reason)
          const setup = new Setup(target, db)
          context.onTestFinished(() => setup.end(), TEST_TIMEOUT_MS)
          await db.sql().execute(`delete from ${setup.items}`)
          await body(setup)
        })
      }
      if (chosen) describe(title, () => topic(register))
      else topic(register)
    }
  })
}
