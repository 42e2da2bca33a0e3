import { runInNewContext } from 'node:vm'
import { expect, test } from 'vitest'
import { checkKeys, optionEntries } from '../src/dialect.js'
import { readNameList } from '../src/internal.js'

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
