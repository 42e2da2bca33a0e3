import { setTimeout as sleep } from 'node:timers/promises'
import { ConnectionError, DatabaseError } from '@ezado/core'
import { mayHaveTakenEffect } from '@ezado/core/internal'
import { describe, expect, test } from 'vitest'
import { INT, open, routine, set } from './scripted-dialect.js'

const routines = [routine('PAY'), routine('ONE'), routine('READ', [], { kind: 'function', readOnly: true })]
const fromTimer = (make) => new Promise((_, reject) => setTimeout(() => reject(make())))
const refusal = () => fromTimer(() => new DatabaseError('No', { kind: 'other' }))
const untilStopped = (_, connection) =>
  new Promise((_, reject) => {
    connection.onStop = () => reject(new DatabaseError('Stopped', { kind: 'other' }))
  })
const failureOf = (promise) => promise.then(expect.unreachable, (error) => error)

describe.each([
  ['no interceptor', []],
  ['an interceptor', [(_, next) => next()]],
])("with %s, a DatabaseError's stack names the function that awaited", (_, interceptors) => {
  test.each([
    ['call', (db) => db.call('s.pay')],
    ['callMany', (db) => db.callMany('s.pay', [{}, {}])],
    ['a Procedure', (db) => db.getProcedure('s', 'pay').executeJsonResult()],
    ['SQL text', (db) => db.sql().query('select 1')],
    ['a stream', (db) => db.stream('s.pay').next()],
    ['a transaction', (db) => db.transaction('s', (tx) => tx.call('s.pay'))],
    ['a savepoint', (db) => db.transaction('s', (tx) => tx.transaction((inner) => inner.call('s.pay')))],
    ['a context', (db) => db.withContext({ tenant: '1' }).call('s.pay')],
  ])('%s', async (_, run) => {
    const { db } = await open({ routines, answer: refusal, checkContext() {} }, { interceptors })
    async function chargeCustomer() {
      await run(db)
    }
    expect((await failureOf(chargeCustomer())).stack).toMatch(/^DatabaseError: No.*chargeCustomer/s)
  })
})

test('a commit that fails names the function that awaited it', async () => {
  const step = ({ kind }) => (kind === 'commit' ? refusal() : Promise.resolve())
  const { db } = await open({ routines, begin: async () => ({ state: 'active', step }) })
  async function byCallback() {
    await db.transaction('s', () => {})
  }
  async function byHand() {
    await (await db.beginTransaction('s')).commit()
  }
  expect((await failureOf(byCallback())).stack).toContain('byCallback')
  expect((await failureOf(byHand())).stack).toContain('byHand')
})

test.each([
  ['timed out', untilStopped, 'it was cancelled, but may have taken effect'],
  ['passed maxRows', (_, __, control) => void control.keepRows(3), 'may have run'],
  ['lost its connection', () => Promise.reject(new ConnectionError('Lost', { outcome: 'unknown' })), 'Lost'],
])('a write that %s may have taken effect, and a read has not', async (_, answer, message) => {
  const { db } = await open({ routines, answer }, { timeoutMs: 20, maxRows: 2 })
  const write = await failureOf(db.call('s.pay'))
  expect([write.mayHaveTakenEffect, write.message]).toEqual([true, expect.stringContaining(message)])
  expect((await failureOf(db.call('s.read'))).mayHaveTakenEffect).toBe(false)
})

test('a write whose result cannot be read may have taken effect', async () => {
  const answer = () => ({ resultSets: [set({ n: INT }, [1], [2])] })
  const { db } = await open({ routines, answer }, { annotations: { 's.one': ['Single Result'] } })
  expect((await failureOf(db.call('s.one'))).mayHaveTakenEffect).toBe(true)
})

test('a call that the server refused, or that was never sent, has not taken effect', async () => {
  const { db } = await open({ routines, answer: (command) => (command.routine.readOnly ? sleep(30) : refusal()) })
  expect((await failureOf(db.call('s.pay'))).mayHaveTakenEffect).toBe(false)
  expect((await failureOf(db.call('s.pay', { extra: 1 }))).mayHaveTakenEffect).toBe(false)
  const waited = await failureOf(
    db.transaction('s', (tx) => Promise.all([tx.call('s.read'), tx.call('s.pay', {}, { timeoutMs: 5 })])),
  )
  expect([waited.name, waited.mayHaveTakenEffect]).toEqual(['TimeoutError', false])
})

test('an abort may have taken effect, unless the routine only reads', () => {
  const { reason } = AbortSignal.abort()
  expect([false, true].map((readOnly) => mayHaveTakenEffect(reason, { readOnly }))).toEqual([true, false])
})

test('a call that timed out while it waited for a connection has not taken effect', async () => {
  const { db } = await open({ routines, pool: { max: 1 } })
  const error = await failureOf(db.transaction('s', () => db.call('s.pay', {}, { timeoutMs: 5 })))
  expect([error.name, error.mayHaveTakenEffect]).toEqual(['TimeoutError', false])
})

test('a commit that timed out may have taken effect', async () => {
  const step = (_, control) =>
    new Promise((_, reject) => control.onCancel({ stop: () => reject(new Error('Stopped')) }))
  const { db } = await open({ routines, begin: async () => ({ state: 'active', step }) }, { timeoutMs: 20 })
  const error = await failureOf(db.transaction('s', () => {}))
  expect([error.mayHaveTakenEffect, error.message]).toEqual([true, expect.stringContaining('may have taken effect')])
})
