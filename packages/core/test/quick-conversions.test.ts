// A converter has a quick way for the commonest values. These tests hold it to the general way.

import fc from 'fast-check'
import { expect, test } from 'vitest'
import { Reading } from '../src/arguments/reading.js'
import { scalarConverter } from '../src/arguments/scalars.js'

const convert = (type, value) => scalarConverter({ name: 't', ...type })(value, new Reading())

test.each(['timestamp', 'timestamptz'])('a Date is the same %s as its ISO text', (kind) => {
  const dates = fc.date({ min: new Date('1960-01-01'), max: new Date('9999-12-31T23:59:59.999Z'), noInvalidDate: true })
  for (const date of [new Date(0), new Date(500), ...fc.sample(dates, { seed: 28, numRuns: 1000 })]) {
    const text = date.toISOString().slice(0, kind === 'timestamp' ? -1 : undefined)
    expect(convert({ kind, precision: 3 }, date)).toBe(convert({ kind, precision: 3 }, text))
  }
})

test.each([
  {},
  { precision: 4, scale: 2 },
  { precision: 2, scale: 2 },
  { precision: 3 },
  { precision: 3, scale: -1 },
  { scale: 1, min: '-5', max: '214.5' },
  { min: '10' },
])('a decimal of %j is the same with a plus sign', (limits) => {
  const texts = fc.string({ unit: fc.constantFrom(...'00129.'), minLength: 1, maxLength: 7 })
  const type = { kind: 'decimal', ...limits }
  for (const text of fc.sample(texts, { seed: 28, numRuns: 500 })) {
    expect(convert(type, text), text).toBe(convert(type, `+${text}`))
  }
})
