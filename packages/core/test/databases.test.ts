import { ProcedureFactory } from '@ezado/core'
import { fakeFactory } from '@ezado/core/testing'
import { expect, onTestFinished, test, vi } from 'vitest'
import { INT, routine, set, TSQL } from './scripted-dialect.js'

/** A dialect as a third party would write it, which answers with its own number. */
function custom(number, more = {}) {
  return {
    name: 'custom',
    syntax: TSQL,
    server: { system: 'other_sql', database: `db${number}` },
    introspect: vi.fn(async (schema) => ({ schema, routines: [routine('which')] })),
    execute: async () => ({ resultSets: [set({ number: INT }, [number])] }),
    close: vi.fn(async () => {}),
    ...more,
  }
}

async function connect(config = {}) {
  const db = await ProcedureFactory.connect({ schemas: { dbo: custom(0), audit: custom(1) }, ...config })
  onTestFinished(() => db.close())
  return db
}

test('a custom dialect gets on with no change, reads no catalog, and is what interceptors are told of', async () => {
  const servers = []
  const db = await connect({ interceptors: [(call, next) => servers.push(call.server.database) && next()] })
  const dialect = custom(7)
  const tenant = db.on({ DBO: dialect })
  expect((await tenant.call('dbo.which')).data).toEqual([{ number: 7 }])
  expect(await tenant.sql().scalar('select 1')).toBe(7)
  await db.call('dbo.which')
  expect(servers).toEqual(['db7', 'db7', 'db0'])
  expect(dialect.introspect).not.toHaveBeenCalled()
  await expect(tenant.using({}, () => {})).rejects.toThrow('that the custom dialect can join')
})

test('a schema that on does not name is refused, and never falls back', async () => {
  const tenant = (await connect()).on({ audit: custom(7) })
  expect(await tenant.sql().scalar('select 1')).toBe(7)
  for (const work of [
    () => tenant.call('dbo.which'),
    () => tenant.stream('dbo.which').next(),
    () => tenant.callMany('dbo.which', [{}]),
    () => tenant.withContext({}).sql('dbo').query('select 1'),
    () => tenant.beginTransaction('dbo'),
  ]) {
    await expect(work()).rejects.toThrow('The schema dbo was not given to on(), which has audit')
  }
})

test.each([
  [{}, 'on() needs schemas'],
  [{ dob: custom(7) }, 'There is no schema'],
  [{ dbo: 'Server=db' }, 'must be a dialect'],
  [{ dbo: custom(7), DBO: custom(8) }, 'names the schema dbo twice'],
  [{ dbo: custom(7, { name: 'other' }) }, 'cannot run on other'],
  [{ dbo: custom(7, { schema: 'tenant7' }) }, 'the factory has its routines in'],
])('on refuses a mistake at once: %#', async (schemas, message) => {
  const db = await connect()
  expect(() => db.on(schemas)).toThrow(message)
})

test('a dialect that several databases share is closed by the last of them', async () => {
  const db = await connect()
  const [own, shared] = [custom(7), custom(8)]
  const [one, two] = [db.on({ dbo: own, audit: shared }), db.on({ audit: shared })]
  await one.close()
  await expect(one.ping()).rejects.toThrow('This database is closed')
  expect([own, shared].map(({ close }) => close.mock.calls.length)).toEqual([1, 0])
  expect(await two.sql().scalar('select 1')).toBe(8)
  await db.close()
  expect([own, shared].map(({ close }) => close.mock.calls.length)).toEqual([1, 1])
  expect(() => db.on({ dbo: own })).toThrow('closed')
})

test('a fake factory takes any object for using', async () => {
  const fake = await fakeFactory((await connect()).snapshot(), { 'dbo.which': () => ({ data: [] }) })
  await fake.using({}, (tx) => tx.call('dbo.which'))
  expect(fake.calls).toMatchObject([{ name: 'dbo.which', transaction: 'open' }])
})
