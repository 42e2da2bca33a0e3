import { expect, test } from 'vitest'
import { planCommand, planRecovery } from '../src/session/plan.js'

const OWN = { pooled: false, usedByOthers: false, reset: ['R'], resetAfterRead: ['read R'], resetForOthers: ['bare R'] }
const BASELINES = {
  own: OWN,
  borrowed: { ...OWN, usedByOthers: true },
  pooled: { ...OWN, pooled: true, usedByOthers: true },
}
const REQUESTS = {
  function: { text: 'select f()', call: { routine: { kind: 'function' } }, keepsPlan: true },
  procedure: { text: 'call p()', call: { routine: { kind: 'procedure' } }, keepsPlan: true },
  'text with values': { text: 'select $1', types: [0] },
  script: { text: 'select 1; select 2', types: [] },
}
const TENANT = new Map([['tenant_id', '7']])

const plan = (baseline, request, { context, manner = {}, ...situation } = {}) =>
  planCommand({ baseline: BASELINES[baseline], ranPrepare: false, ...situation }, REQUESTS[request], context, manner)
const preambleOf = ({ preamble }) => preamble.map((step) => (typeof step === 'string' ? step : 'context'))
const everyPair = Object.keys(BASELINES).flatMap((one) => Object.keys(REQUESTS).map((other) => [one, other]))

test.for(everyPair)('on a session that is %s, a %s is reset unless its work goes on', ([baseline, request]) => {
  expect(plan(baseline, request).reset.statements).toEqual([baseline === 'pooled' ? 'bare R' : 'R'])
  expect(plan(baseline, request, { manner: { partial: true } }).reset).toBeUndefined()
  expect(plan(baseline, request, { transaction: { id: 1 } })).toMatchObject({ preamble: [], reset: undefined })
})

test('a call commits before its reset, and a shared read is reset inside its transaction', () => {
  expect(plan('own', 'function').reset).toMatchObject({ commit: ['begin', 'commit'], after: 2 })
  expect(plan('own', 'function', { manner: { shared: true } })).toMatchObject({
    preamble: ['begin'],
    reset: { commit: [], statements: ['read R'], after: 1 },
  })
})

test("a session that others use is reset first, and a procedure's context is committed first", () => {
  expect(preambleOf(plan('borrowed', 'function', { context: TENANT }))).toEqual(['begin', 'R', 'commit', 'context'])
  expect(preambleOf(plan('own', 'procedure', { context: TENANT }))).toEqual(['begin', 'context', 'commit'])
})

test('nothing is prepared behind a pooler', () => {
  const unprepared = { preparesPreamble: false, preparesCommand: false, reset: { prepared: false } }
  expect(plan('pooled', 'function')).toMatchObject(unprepared)
})

test('a second try rolls back, and drops the statements that SQL text prepared', () => {
  const { statements } = planRecovery({ baseline: OWN, ranPrepare: true }, true)
  expect(statements).toEqual(['rollback', 'bare R', 'deallocate all'])
})
