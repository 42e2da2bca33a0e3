import { readShapes } from '@ezado/core'
import { expect, test } from 'vitest'
import { routineList } from '../src/output/routines.js'
import { countTyped } from '../src/shapes/typed-results.js'

const routine = (name, columns) => ({
  key: `s.${name}`,
  schema: 's',
  name,
  kind: 'function',
  parameters: [],
  annotations: {},
  declared: [],
  returns: { kind: 'rows', columns },
})
const shapesOf = (routines) => readShapes({ format: 'ezado-shapes', version: 1, routines })

test('a result with a JSON column is untyped until a shape describes that column', () => {
  const column = (name, kind) => ({ name, type: { kind, name: kind } })
  const status = routine('status', [column('ok', 'boolean'), column('js', 'json')])
  expect(countTyped([status], shapesOf({}))).toEqual({ results: 1, typed: 0 })
  const js = { name: 'js', type: 'json', schema: { type: 'object', properties: { n: { type: 'null' } } } }
  const learned = shapesOf({ 's.status': { resultSets: [{ branches: [[{ name: 'ok', type: 'boolean' }, js]] }] } })
  expect(countTyped([status], learned)).toEqual({ results: 1, typed: 1 })
})

test('inspect wraps the names of hundreds of untyped results', () => {
  const names = Array.from({ length: 394 }, (_, n) => `s.report${n}`)
  const list = routineList(
    names.map((callName) => ({ ...routine('x'), callName, routes: [], rules: [], typed: false })),
    0,
  ).at(-1)
  expect(list.match(/s\.report\d+/g)).toEqual(names)
  expect(list.split('\n').filter((line) => line.length > 120)).toEqual([])
})

test("inspect gives each route's rule in the routes' order, and a shared rule once", () => {
  const routes = ['/a', '/b', '/c'].map((path) => ({ method: 'GET', path }))
  const tableOf = (rules) => routineList([{ ...routine('x'), callName: 's.x', routes, rules, typed: true }], 0)[0]
  expect(tableOf(['one', 'one', 'two'])).toMatch(/ {2}one, one, two$/)
  expect(tableOf(['one', 'one', 'one'])).toMatch(/ {2}one$/)
})
