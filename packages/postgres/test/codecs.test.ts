import { DatabaseError } from '@ezado/core'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { moneyFormat } from '../src/types/built-in.js'
import { decoderFor } from '../src/types/decode.js'
import { encoderFor } from '../src/types/encode.js'
import { MessageReader } from '../src/wire/message-reader.js'
import { MessageWriter } from '../src/wire/message-writer.js'

const TEXT = { kind: 'text', name: 'text' }
const list = (element) => ({ kind: 'array', name: 'list', element, multidimensional: element === TEXT })
const record = (...types) => ({ kind: 'record', name: 'record', fields: types.map((type) => ({ name: 'f', type })) })
const decode = (type, text) => decoderFor(type)(text)
const RUNS = { seed: 5, numRuns: 500 }

test('an array that does not start at 1 keeps its elements', () => {
  expect(decode(list(TEXT), '[0:1][-1:-1]={{a},{NULL}}')).toEqual([['a'], [null]])
})

test.for([
  ['$0.00', '-$1,234.50', '-1234.50', '-1234.50'],
  ['0,00 €', '-1.234,50 €', '-1234.50', '-1234,50'],
  ['$0.00', '($0.05)', '-0.05', '-0.05'],
  ['￥0', '￥1,234', '1234', '1234'],
  ['د.ك. 0.000', 'د.ك. 1.500', '1.500', '1.500'],
])('money whose zero is %s reads %s exactly', ([zero, written, amount, sent]) => {
  const format = moneyFormat(zero)
  const type = { kind: 'decimal', name: 'money', native: 'money', scale: format.scale }
  expect([decode(type, written), encoderFor(type)(amount, format)]).toEqual([amount, sent])
})

test.for([
  ['1883-11-18 07:03:58.5-04:56:02', '1883-11-18 12:00:00.5+00'],
  ['0001-01-01 00:30:00+01', '0001-12-31 23:30:00+00 BC'],
  ['294276-12-31 20:00:00-03', '294276-12-31 23:00:00+00'],
  ['-infinity', '-infinity'],
])('%s is %s', ([written, utc]) => {
  expect(decode({ kind: 'timestamptz' }, written)).toBe(utc)
})

test('a moment is the same at any offset', () => {
  const moment = fc.date({ min: new Date('0001-01-02'), max: new Date('9999-12-30'), noInvalidDate: true })
  const write = (time) => new Date(time).toISOString().slice(0, -1).replace('T', ' ')
  const agrees = (date, minutes) => {
    const offset = `${minutes < 0 ? '-' : '+'}${write(Math.abs(minutes) * 60_000).slice(11, 16)}`
    expect(decode({ kind: 'timestamptz' }, write(+date + minutes * 60_000) + offset)).toBe(`${write(date)}+00`)
  }
  fc.assert(fc.property(moment, fc.integer({ min: -959, max: 959 }), agrees), RUNS)
})

test('a date in another style is refused, not misread', () => {
  expect(() => decode({ kind: 'date' }, '03/02/2024')).toThrow(/DateStyle/)
  expect(() => decode({ kind: 'date' }, '02-03-2024')).toThrow(/DateStyle/)
})

test('any text is a value or a DatabaseError', () => {
  const types = [list(TEXT), record(TEXT, list(TEXT)), list(record(TEXT))]
  const behaves = (type, text) => {
    try {
      return Array.isArray(decode(type, text))
    } catch (error) {
      return error instanceof DatabaseError
    }
  }
  const text = fc.string({ unit: fc.constantFrom(...'{}()",\\a', 'NULL') })
  fc.assert(fc.property(fc.constantFrom(...types), text, behaves), { ...RUNS, numRuns: 5000 })
  expect(behaves(list(TEXT), '{'.repeat(100_000))).toBe(true)
})

test('Bind has the bytes that the protocol describes', () => {
  const bytes = new MessageWriter().bind('', 's', ['é', null, new Uint8Array([7])]).take()
  const expected = '42 00000022 00 7300 0003 0000 0000 0001 0003 00000002 c3a9 ffffffff 00000001 07 0000'
  expect(bytes.toString('hex')).toBe(expected.replaceAll(' ', ''))
})

test('values survive any cutting of the stream into chunks', () => {
  const value = fc.oneof(fc.constant(null), fc.string({ unit: 'binary', maxLength: 60 }), fc.constant('é'.repeat(9000)))
  const survive = (rows, sizes) => {
    const writer = new MessageWriter()
    const stream = Buffer.concat(rows.map((row) => writer.bind('', '', row).take()))
    const read = []
    // Between its formats and its last two bytes, a Bind message is laid out as a row is.
    const reader = new MessageReader((_code, buffer, start) => {
      const count = buffer.readInt16BE(start + 2)
      let at = start + 6 + 2 * count
      const cell = () => {
        const length = buffer.readInt32BE(at)
        at += 4 + Math.max(length, 0)
        return length < 0 ? null : buffer.toString('utf8', at - length, at)
      }
      read.push(Array.from({ length: count }, cell))
    })
    for (let at = 0, turn = 0; at < stream.length; turn++) {
      const size = sizes[turn % sizes.length]
      reader.push(stream.subarray(at, at + size))
      at += size
    }
    expect([read, reader.empty]).toEqual([rows, true])
  }
  const sizes = fc.array(fc.integer({ min: 1, max: 300 }), { minLength: 1 })
  fc.assert(fc.property(fc.array(fc.array(value, { maxLength: 4 })), sizes, survive), { ...RUNS, numRuns: 100 })
})

test('a message that is not admitted is dropped, however the stream is cut', () => {
  const survive = (lengths, size) => {
    const writer = new MessageWriter()
    const stream = Buffer.concat(lengths.map((length) => writer.query('x'.repeat(length)).take()))
    const [seen, admitted] = [[], []]
    const admit = (_code, bytes) => (bytes % 2 === 0 ? admitted.push(bytes) > 0 : seen.push(bytes - 1) < 0)
    const reader = new MessageReader((_code, _buffer, start, end) => seen.push(end - start - 1), admit)
    for (let at = 0; at < stream.length; at += size) reader.push(stream.subarray(at, at + size))
    expect([seen, reader.empty, admitted.length <= lengths.length]).toEqual([lengths, true, true])
  }
  fc.assert(fc.property(fc.array(fc.nat(40)), fc.integer({ min: 1, max: 60 }), survive), RUNS)
})
