import fc from 'fast-check'
import { Collation } from 'tedious/lib/collation.js'
import { expect, test } from 'vitest'
import { codePage } from '../src/types/code-pages.js'
import { decoderFor } from '../src/types/decoders.js'
import { encoderFor } from '../src/types/encoders.js'
import { checkerFor, sqlTypeOf } from '../src/types/type-map.js'
import { codePageAt } from '../src/wire/collations.js'
import { Writer } from '../src/wire/writer.js'
import { clocks, days, decimals, zoned } from './arbitraries.js'

const RUNS = { seed: 3, numRuns: 500 }

const typeOf = (base, { precision = 0, scale = 0 } = {}) =>
  sqlTypeOf({ base, length: 0, precision, scale, codePage: 0 })

/** The bytes of a value whose length is one byte, and what they are read back as. */
function roundTrip(type, value) {
  const encoder = encoderFor(type)
  const out = new Writer()
  encoder.write(out, value)
  const [size, ...bytes] = out.written
  expect(bytes).toHaveLength(size)
  const column = { id: encoder.typeInfo[0], length: size, precision: 38, scale: encoder.typeInfo.at(-1) }
  return { bytes: Buffer.from(bytes), back: decoderFor(column).decode(out.written, 1, size) }
}

const littleEndian = (bytes) => BigInt(`0x${Buffer.from(bytes).reverse().toString('hex')}`)

test('a decimal of any precision and scale keeps every digit', () => {
  const cases = fc
    .integer({ min: 1, max: 38 })
    .chain((precision) => fc.integer({ min: 0, max: precision }).map((scale) => ({ precision, scale })))
    .chain((size) => fc.tuple(fc.constant(size), decimals(size.precision, size.scale)))
  const property = fc.property(cases, ([size, text]) => {
    const { bytes, back } = roundTrip(typeOf('decimal', size), text)
    expect(back).toBe(text)
    expect(littleEndian(bytes.subarray(1))).toBe(BigInt(text.replace(/\D/g, '')))
  })
  fc.assert(property, RUNS)
})

test('every amount of cents up to 200 is that many hundreds of ten-thousandths', () => {
  const money = typeOf('money')
  const stored = Array.from({ length: 20_000 }, (_, cents) =>
    roundTrip(money, String(cents / 100)).bytes.readUInt32LE(4),
  )
  expect(stored).toEqual(Array.from({ length: 20_000 }, (_, cents) => cents * 100))
})

test.each([
  ['money', decimals(18, 4)],
  ['smallmoney', decimals(9, 4)],
  ['bigint', fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }).map(String)],
  ['int', fc.integer()],
  ['uniqueidentifier', fc.uuid()],
  ['date', days()],
])('%s comes back as it went in', (base, values) => {
  fc.assert(
    fc.property(values, (value) => void expect(roundTrip(typeOf(base), value).back).toBe(value)),
    RUNS,
  )
})

test.each([0, 1, 2, 3, 4, 5, 6, 7])('times with %i digits keep them, and their offset', (scale) => {
  const property = fc.property(days(), clocks(scale), zoned(scale), (day, clock, instant) => {
    expect(roundTrip(typeOf('time', { scale }), clock).back).toBe(clock)
    expect(roundTrip(typeOf('datetime2', { scale }), `${day}T${clock}`).back).toBe(`${day}T${clock}`)
    const { bytes, back } = roundTrip(typeOf('datetimeoffset', { scale }), instant)
    expect(back).toBe(instant)
    // Apart from its offset it is the datetime2 of the same instant in UTC, which Date works out on its own.
    const utc = new Date(instant.replace(/\.\d+/, '')).toISOString().slice(0, 19) + (/\.\d+/.exec(instant) ?? '')
    expect(bytes.subarray(0, -2)).toEqual(roundTrip(typeOf('datetime2', { scale }), utc).bytes)
  })
  fc.assert(property, { ...RUNS, numRuns: 100 })
})

test('datetime takes exactly the milliseconds that it gives back', () => {
  const type = typeOf('datetime')
  const texts = Array.from({ length: 1000 }, (_, ms) =>
    `2024-03-31T12:00:00.${String(ms).padStart(3, '0')}`.replace(/\.?0{1,3}$/, ''),
  )
  const taken = texts.filter((text) => !checkerFor(type)(text))
  expect(taken).toHaveLength(300)
  expect(texts.filter((text) => roundTrip(type, text).back === text)).toEqual(taken)
})

test.each([437, 850, 874, 1250, 1251, 1252, 1253, 1254, 1255, 1256, 1257, 1258])(
  'code page %i gives each byte a character of its own',
  (number) => {
    const bytes = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte))
    const text = codePage(number).decode(bytes, 0, 256)
    expect(new Set(text).size).toBe(256)
    expect(text).not.toContain('\ufffd')
  },
)

test('text in an unknown code page is an error unless it is ASCII', () => {
  expect(codePage(0).decode(Buffer.from('abc'), 0, 3)).toBe('abc')
  expect(() => codePage(0).decode(Buffer.of(0xe9), 0, 1)).toThrow(/code page/)
})

test('a collation has the code page that tedious gives it, wherever tedious knows one', () => {
  const collations = [
    ...Array.from({ length: 0x2100 }, (_, locale) => Buffer.of(locale & 0xff, locale >> 8, 0xd0, 0, 0)),
    ...Array.from({ length: 256 }, (_, order) => Buffer.of(0x09, 0x04, 0xd0, 0, order)),
    Buffer.of(0x09, 0x04, 0xd0, 0x24, 0),
  ]
  const theirs = (bytes) => Collation.fromBuffer(bytes).codepage?.replace('utf-8', 'CP65001')
  const known = collations.filter(theirs)
  expect(known.length).toBeGreaterThan(100)
  expect(known.map((bytes) => `CP${codePageAt(bytes, 0)}`)).toEqual(known.map(theirs))
})

test.each([
  ['Lithuanian_Classic', '2708d00000', 1257],
  ['Mexican_Trad_Spanish', '0a08d00000', 1252],
])('the collation %s has its code page', (_, bytes, page) => {
  expect(codePageAt(Buffer.from(bytes, 'hex'), 0)).toBe(page)
})
