import { EzAdoError } from '@ezado/core'
import { expect } from 'vitest'
import { collect, failure } from '../expectations.js'
import type { Check, Setup } from '../setup.js'
import { VALUE_SAMPLES, type ValueSamples } from '../value-samples.js'

/** One with a daylight-saving gap at the samples' hour, and one far behind UTC by an odd amount. */
const ZONES: Readonly<Record<string, number>> = { UTC: 0, 'Europe/Berlin': -60, 'Pacific/Marquesas': 570 }

export function values(check: Check): void {
  for (const samples of VALUE_SAMPLES) valuesOfType(check, samples)

  check('empty text and empty binary are not NULL', ['emptyText'], async ({ db, at }) => {
    const { output, resultSets } = await db.call(at('echoValues'), { vText: '', vBinary: new Uint8Array() })
    for (const found of [output, resultSets[0]?.[0]]) {
      expect([plain(found?.vText), plain(found?.vBinary)]).toEqual(['', new Uint8Array()])
    }
  })

  check('a streamed row has the values of a buffered one', async ({ db, at }) => {
    expect(await collect(db.stream(at('knownValues')))).toEqual((await db.call(at('knownValues'))).data)
  })

  check('binary is base64 in JSON, both ways', async ({ procedure }) => {
    const json = await procedure('echoValues').loadFromJson('{"vBinary": "AP8Q"}').executeReaderAsJson()
    expect(JSON.parse(json)).toMatchObject([{ vBinary: 'AP8Q' }])
  })

  check('the values option gives numbers and Dates', async ({ open, at }) => {
    const db = await open({ values: { bigint: 'number', decimal: 'number', timestamp: 'date' } })
    const args = { vBigint: 42, vDecimal: 1.39, vTimestamp: new Date('2024-03-31T02:30:00.123Z') }
    await inEachZone(async () => {
      expect(await db.call(at('echoValues'), args)).toMatchObject({ output: args, data: [args] })
    })
  })

  check('the values option gives a bigint', async ({ open, at }) => {
    const db = await open({ values: { bigint: 'bigint' } })
    const args = { vBigint: 9007199254740993n }
    expect(await db.call(at('echoValues'), args)).toMatchObject({ output: args, data: [args] })
  })

  check("bigint: 'number' fails rather than rounds", async ({ open, at }) => {
    const db = await open({ values: { bigint: 'number' } })
    const error = await failure(EzAdoError, () => db.call(at('echoValues'), { vBigint: '9007199254740993' }))
    expect(error.message).toMatch(/v_?bigint/i)
  })
}

function valuesOfType(check: Check, { type, key, needs = [], known, unchanged, converted = [] }: ValueSamples): void {
  const cases = [...[null, ...unchanged].map((value) => [value, value]), ...converted]
  const roundTrip = (place: 'output' | 'row') => (setup: Setup) =>
    inEachZone(async (zone) => {
      for (const [value, ...forms] of cases) {
        const { output, resultSets } = await setup.db.call(setup.at('echoValues'), { [key]: value })
        expectOneOf((place === 'output' ? output : resultSets[0]?.[0])?.[key], forms, zone)
      }
    })

  check(`${type} comes back exactly in an output`, needs, roundTrip('output'))
  check(`${type} comes back exactly in a row`, needs, roundTrip('row'))
  // An echo alone would pass if the two directions made the same mistake.
  if (!known) return
  const literal = ({ db, at }: Setup): Promise<void> =>
    inEachZone(async (zone) => expectOneOf((await db.call(at('knownValues'))).resultSets[0]?.[0]?.[key], known, zone))
  check(`${type} is read exactly from the server's own literal`, needs, literal)
}

async function inEachZone(work: (zone: string) => Promise<void>): Promise<void> {
  const before = process.env.TZ
  try {
    for (const [zone, offset] of Object.entries(ZONES)) {
      process.env.TZ = zone
      const hint = "TZ had no effect: use vitest's default pool, forks"
      expect(new Date('2024-01-01').getTimezoneOffset(), hint).toBe(offset)
      await work(zone)
    }
  } finally {
    if (before === undefined) delete process.env.TZ
    else process.env.TZ = before
  }
}

function expectOneOf(found: unknown, forms: readonly unknown[], zone: string): void {
  expect(plain(found), `in ${zone}`).toEqual(forms.find((form) => form === found) ?? forms[0])
}

/** A Buffer is a Uint8Array too, but `toEqual` tells them apart. */
function plain(value: unknown): unknown {
  return value instanceof Uint8Array ? new Uint8Array(value) : value
}
