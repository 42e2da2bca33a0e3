import { constants } from 'node:buffer'
import { CsvWriter, jsonLines } from '@ezado/core/internal'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { JSON_LIST } from '../../core/src/results/json-rows.js'
import { SetReader } from '../../core/src/results/set-reader.js'
import { toJson } from '../../core/src/values/json-output.js'
import { moneyFormat } from '../src/types/built-in.js'
import { SetDecoder } from '../src/types/set-decoder.js'
import { MessageReader } from '../src/wire/message-reader.js'
import { check, Reply } from '../src/wire/reply.js'

const awkward = fc.string({ unit: fc.constantFrom(...'a1 =-",;\\\n\u00a0\uff1dé😀'), maxLength: 6 })
const texts = fc.oneof(fc.string({ maxLength: 200, size: 'max' }), fc.string({ unit: 'grapheme' }), awkward)
/** For each type: its OID, its values as they travel, and the text that the server sends for one. */
const TYPES = {
  int4: [23, fc.integer(), String],
  oid: [26, fc.integer({ min: 0, max: 2 ** 32 - 1 }), String],
  int8: [20, fc.bigInt({ min: -(2n ** 53n) + 1n, max: 2n ** 53n - 1n }).map(String), String],
  numeric: [1700, fc.constantFrom('1.390', '-0.5', '0', 'NaN', '-Infinity', '12345678901234567890.1'), String],
  float8: [701, fc.double().filter((value) => !Object.is(value, -0)), String],
  bool: [16, fc.boolean(), (value) => (value ? 't' : 'f')],
  text: [25, texts, String],
  uuid: [2950, fc.uuid(), String],
  date: [1082, fc.constantFrom('2024-02-29', '-infinity'), String],
  timestamp: [1114, fc.constant('2024-02-29 12:00:00.5'), String],
  jsonb: [3802, fc.json({ maxDepth: 1 }), String],
  bytea: [17, fc.uint8Array(), (value) => `\\x${Buffer.from(value).toString('hex')}`],
}
const STYLES = [{}, { bigint: 'bigint', decimal: 'number', timestamp: 'date' }, { bigint: 'number', timestamp: 'utc' }]

function dataRow(cells) {
  const int32 = (value) => Buffer.from(Int32Array.of(value).buffer).swap32()
  const parts = cells.flatMap((cell) =>
    cell === null ? [int32(-1)] : [int32(Buffer.byteLength(cell)), Buffer.from(cell)],
  )
  const body = Buffer.concat([Buffer.of(0, cells.length), ...parts])
  return Buffer.concat([Buffer.from('D'), int32(body.length + 4), body])
}

const replyFor = (types) =>
  new Reply({ description: types.map((type, at) => ({ name: `c${at}`, oid: TYPES[type][0], modifier: -1 })) })
const setOf = (reply) => new SetDecoder(moneyFormat('$0.00')).decode(check(reply).sets[0])

/** The reply to a stream of rows that arrives in chunks of `size`, through one buffer as from a socket. */
function receive(types, stream, size = 65_536) {
  const reply = replyFor(types)
  const reader = new MessageReader((...message) => reply.receive(...message))
  const chunk = Buffer.alloc(size)
  for (let at = 0; at < stream.length; at += size) reader.push(chunk.subarray(0, stream.copy(chunk, 0, at)))
  chunk.fill(0)
  return reply
}

/** A set's rows, and their JSON, NDJSON and CSV. Without `compiled`, the text is written from the rows. */
function everyForm(set, values, compiled) {
  const reader = new SetReader({ values, columns: 'preserve' })
  const rows = reader.rows(set)
  const write = (format) => (compiled ? reader.write(set, format) : undefined)
  const batch = { keys: reader.keys(set.columns), rows, write }
  return [rows, `${write(JSON_LIST) ?? toJson(rows)}`, `${jsonLines(batch)}`, `${new CsvWriter().write(batch)}`]
}

test('rows, JSON and CSV that are read from the bytes hold the values that were sent, however the stream is cut', () => {
  const tables = fc.array(fc.constantFrom(...Object.keys(TYPES)), { maxLength: 6 }).chain((types) => {
    const row = fc.tuple(...types.map((type) => fc.option(TYPES[type][1])))
    return fc.tuple(fc.constant(types), fc.array(row, { maxLength: 30, size: 'max' }))
  })
  const agree = ([types, rows], size, style) => {
    const sent = rows.map((row) =>
      dataRow(row.map((value, at) => (value === null ? null : TYPES[types[at]][2](value)))),
    )
    const stream = Buffer.concat(sent)
    const reply = receive(types, stream, size)
    const set = setOf(reply)
    expect(everyForm(set, style, true)).toEqual(everyForm({ columns: set.columns, rows }, style, false))
    expect([set.rows, reply.rowCount, reply.rowBytes]).toEqual([rows, rows.length, stream.length - 5 * rows.length])
  }
  const property = fc.property(tables, fc.integer({ min: 1, max: 6000 }), fc.constantFrom(...STYLES), agree)
  fc.assert(property, { seed: 28, numRuns: 200 })
})

test('values and results that are longer than any buffer are whole', () => {
  const rows = [
    'a',
    'x'.repeat(70_000),
    'é'.repeat(200_000),
    ...Array.from({ length: 9000 }, (_, at) => 'b'.repeat(at % 99)),
  ]
  const set = setOf(receive(['text', 'int4'], Buffer.concat(rows.map((text) => dataRow([text, '7'])))))
  const expected = everyForm({ columns: set.columns, rows: rows.map((text) => [text, 7]) }, {}, false)
  expect(toJson(everyForm(set, {}, true)) === toJson(expected)).toBe(true)
})

test('bytes that are not UTF-8 become U+FFFD in JSON, as they do in a row', () => {
  const set = setOf(receive(['text'], dataRow([Buffer.of(0x61, 0xe9)])))
  const json = new SetReader({ values: {}, columns: 'preserve' }).write(set, JSON_LIST)
  expect([Buffer.from(json), set.rows]).toEqual([Buffer.from('[{"c0":"a\ufffd"}]'), [['a\ufffd']]])
})

test.each([
  ['more cells than its description', dataRow(['a', 'b'])],
  ['fewer cells than its description', dataRow([])],
  ['a cell that is longer than it', Buffer.from(dataRow(['a']).fill(9, 10, 11))],
])('a row with %s is refused', (_, row) => {
  const set = setOf(receive(['text'], Buffer.concat([dataRow(['a']), row, dataRow(['a secret'])])))
  const reader = new SetReader({ values: {}, columns: 'preserve' })
  for (const read of [() => reader.rows(set), () => reader.write(set, JSON_LIST), () => set.rows]) {
    expect(read).toThrow(/does not fit its description/)
  }
})

test('code that wraps the dialect may copy a set, or change its rows', () => {
  const reader = new SetReader({ values: {}, columns: 'preserve' })
  const set = setOf(receive(['int4'], Buffer.concat([dataRow(['1']), dataRow(['2'])])))
  expect(reader.rows({ ...set })).toEqual([{ c0: 1 }, { c0: 2 }])
  set.rows.pop()
  expect(reader.write(set, JSON_LIST)).toBe('[{"c0":1}]')
})

test('text that is longer than any string fails its call, and not the connection', () => {
  const length = constants.MAX_STRING_LENGTH + 1
  const row = Buffer.allocUnsafe(length + 10)
  row.writeInt32BE(row.length, 0)
  row.writeInt32BE(length, 6)
  const reply = replyFor(['text'])
  expect(reply.receive('D'.charCodeAt(0), row, 4, row.length)).toBe(false)
  expect(() => setOf(reply).rows).toThrow(/bytes is longer than a JavaScript string/)
})
