import fc from 'fast-check'
import { afterEach, expect, test, vi } from 'vitest'
import { CsvWriter } from '../src/results/csv.js'
import { JSON_LIST, jsonLines } from '../src/results/json-rows.js'
import { SetReader } from '../src/results/set-reader.js'
import { toJson } from '../src/values/json-output.js'

const STYLE = { values: { bigint: 'bigint', timestamp: 'utc' }, columns: 'preserve' }
const codeUnits = fc.string({ unit: fc.nat(0xffff).map((code) => String.fromCharCode(code)) })
const text = fc.oneof(
  fc.string(),
  codeUnits,
  fc.string({ unit: 'binary-ascii' }),
  fc.string({ unit: fc.constantFrom(...'a1 =-",;\n\u00a0\uff1d山😀'), maxLength: 3 }),
  fc.nat(600).map((n) => 'é'.repeat(n)),
)
const VALUES = {
  text,
  integer: fc.oneof(fc.integer(), fc.maxSafeInteger(), fc.constantFrom(0, 9, 10, -10, 1e9, -(2 ** 31), 2 ** 31)),
  float: fc.double(),
  boolean: fc.boolean(),
  bigint: fc.bigInt().map(String),
  decimal: fc.constantFrom('1.39', '-.5', '1E+3'),
  binary: fc.uint8Array(),
  json: fc.json({ maxDepth: 2 }),
  timestamp: fc.constant('2024-02-29 12:00:00.500'),
}
const name = fc.oneof(text, fc.constantFrom('__proto__', 'toJSON', '2024', '7', '"}); throw 1; ({"', '\u2028', ''))
const sets = fc.array(fc.tuple(name, fc.constantFrom(...Object.keys(VALUES))), { maxLength: 6 }).chain((columns) =>
  fc.record({
    columns: fc.constant(columns.map(([name, kind]) => ({ name, type: { kind, name: kind } }))),
    rows: fc.array(fc.tuple(...columns.map(([, kind]) => fc.option(VALUES[kind])))),
  }),
)

afterEach(() => vi.unstubAllGlobals())

const jsonOf = (reader, set) => `${reader.write(set, JSON_LIST) ?? toJson(reader.rows(set))}`

/** A set's rows, and their JSON, NDJSON and CSV. */
function everyForm(set) {
  const reader = new SetReader(STYLE)
  const rows = reader.rows(set)
  const batch = { keys: reader.keys(set.columns), rows, write: (format) => reader.write(set, format) }
  return [rows, jsonOf(reader, set), `${jsonLines(batch)}`, `${new CsvWriter().write(batch)}`]
}

/** Gives every form of a set as Node does under --disallow-code-generation-from-strings. */
function plainly(set) {
  vi.stubGlobal(
    'Function',
    class {
      constructor() {
        throw new EvalError('Code generation from strings disallowed for this context')
      }
    },
  )
  const read = everyForm(set)
  vi.unstubAllGlobals()
  return read
}

test('generated code gives the same rows and the same text as the plain loops, whatever the names and values', () => {
  const agree = (set) => void expect(everyForm(set)).toEqual(plainly(set))
  fc.assert(fc.property(sets, agree), { seed: 28, numRuns: 200 })
})

test("JSON that is longer than the writer's buffer is whole", () => {
  const columns = Array.from({ length: 400 }, (_, at) => ({ name: `${'n'.repeat(56)}${at}`, type: { kind: 'text' } }))
  const set = { columns, rows: Array.from({ length: 20 }, (_, row) => columns.map(() => 'x'.repeat(45 + row))) }
  const reader = new SetReader(STYLE)
  expect(`${reader.write(set, JSON_LIST)}` === toJson(reader.rows(set))).toBe(true)
})

test('ASCII, other text and values longer than the buffer keep their order', () => {
  const columns = [{ name: 'name', type: { kind: 'text' } }]
  const names = ['Ada', 'x'.repeat(300_000), '山田', 'é'.repeat(100_000), 'Bo']
  const json = new SetReader(STYLE).write({ columns, rows: names.map((name) => [name]) }, JSON_LIST)
  expect(`${json}` === JSON.stringify(names.map((name) => ({ name })))).toBe(true)
})

test('a result that fails halfway leaves none of its text in the next', () => {
  const reader = new SetReader(STYLE)
  const columns = [{ name: 'doc', type: { kind: 'json', name: 'json' } }]
  expect(() => jsonOf(reader, { columns, rows: [['{"secret":1}'], [`"${'x'.repeat(100_000)}"`], ['{']] })).toThrow(
    /not valid JSON/,
  )
  expect(jsonOf(reader, { columns, rows: [['1']] })).toBe('[{"doc":1}]')
})
