import { runInNewContext } from 'node:vm'
import { expect, test } from 'vitest'
import { checkKeys, optionEntries } from '../src/dialect.js'
import { readNameList } from '../src/internal.js'
import { fakeFactory } from '../src/testing.js'
import { INT, open, parameter, routine, set } from './scripted-dialect.js'

const KNOWN = ['auth', 'authorize', 'roles', 'log']
const read = (options) => ({ ...checkKeys('The rule', options, KNOWN) })

test("a copy of a class instance's options has its getters, and its methods keep their private fields", () => {
  class Base {
    #admin = 'ann'
    authorize(name) {
      return this.load() === name
    }
    load() {
      return this.#admin
    }
  }
  class Rule extends Base {
    auth = Object.assign(() => 1, { securityScheme: 'bearer' })
    get roles() {
      return ['reader']
    }
  }
  const { auth, authorize, roles, ...rest } = read(new Rule())
  expect([authorize('ann'), authorize('bob'), roles]).toEqual([true, false, ['reader']])
  expect([auth.securityScheme, rest]).toEqual(['bearer', {}])
})

test.each([
  ['inherited', Object.create({ roles: [1] })],
  ['not enumerable', Object.defineProperty({}, 'roles', { value: [1] })],
  ['from another realm', runInNewContext('({ roles: [1] })')],
])('an option that is %s is kept', (_, options) => {
  expect(read(options)).toEqual({ roles: [1] })
  expect(optionEntries(options)).toEqual([['roles', [1]]])
})

test.each([
  [
    'method',
    new (class {
      authorise() {}
    })(),
    'did you mean authorize?',
  ],
  [
    'getter',
    new (class {
      get rolse() {
        return []
      }
    })(),
    'did you mean roles?',
  ],
  ['hidden member', Object.defineProperty({}, 'Roles', { value: [] }), 'did you mean roles?'],
  ['inherited value', Object.create({ permissions: [] }), 'has no option permissions'],
  [
    'field',
    new (class {
      permissions = []
    })(),
    '#private fields',
  ],
])('an unknown %s is refused', (_, options, message) => {
  expect(() => read(options)).toThrow(message)
})

test('an entry with ! excludes any spelling, wherever it stands', () => {
  const list = readNameList(['!delete*', '*', 'getUser', '!dropAll'])
  expect([list.names, list.patterns.map(({ text }) => text)]).toEqual([['getUser'], ['*']])
  expect(['DELETE_USER', 'drop_all', 'drop_all_2', 'undelete'].map(list.excludes)).toEqual([true, true, false, false])
  expect(() => readNameList(['!'])).toThrow('a name or a pattern')
})

const inherited = (members) => Object.create(members)
const routines = [routine('GET', [parameter('@N')])]

test('the settings of a config hold when they are inherited', async () => {
  const answer = () => ({ resultSets: [set({ n: { kind: 'bigint', name: 'bigint' } }, ['1'])] })
  const { db } = await open(
    { routines, answer },
    {
      values: inherited({ bigint: 'bigint' }),
      annotations: inherited({ 's.get': ['Single Result'] }),
      validators: inherited({ 's.get': inherited({ n: inherited({ maximum: 5 }) }) }),
    },
  )
  expect((await db.call('s.get', [5])).data).toEqual({ n: 1n })
  await expect(db.call('s.get', [6])).rejects.toThrow('at most 5')
})

test('the options of a transaction, a context and a call hold when a class has them', async () => {
  const seen = []
  const begin = async (settings, { context }) => {
    seen.push(settings, Object.fromEntries(context))
    return { state: 'active', step: async () => {} }
  }
  const answer = () => ({ resultSets: [set({ n: INT }, [2])] })
  const { db } = await open({ routines, answer, begin, checkContext() {} })
  class Tenant {
    get tenant() {
      return this.describe()
    }
    describe() {
      return '7'
    }
  }
  await db.withContext(new Tenant()).transaction('s', () => {}, inherited({ readOnly: true }))
  expect(seen).toEqual([{ readOnly: true }, { tenant: '7' }])
  class Scaled {
    #factor = 10
    map({ n }) {
      return n * this.#factor
    }
  }
  expect((await db.call('s.get', [1], new Scaled())).data).toEqual([20])
  expect(await db.sql().query('select 2', [], new Scaled())).toEqual([20])
  const procedure = db.getProcedure('s', 'get')
  await expect(procedure.executeJsonResult(inherited({ signal: AbortSignal.abort('gone') }))).rejects.toBe('gone')
  expect(() => procedure.loadFromRequest({ bonud: { n: 1 } })).toThrow('did you mean bound?')
})

test("a fake factory takes a class's handlers, and an inherited config", async () => {
  class Handlers {
    's.get'({ n }) {
      return { data: [{ n: this.twice(n) }] }
    }
    twice(n) {
      return n * 2
    }
  }
  const { db } = await open({ routines })
  const fake = await fakeFactory(db.snapshot(), new Handlers(), inherited({ missingArguments: 'refuse' }))
  expect((await fake.call('s.get', [2])).data).toEqual([{ n: 4 }])
  await expect(fake.call('s.get')).rejects.toThrow('n is required')
})
