import { ValidationError } from '@ezado/core'
import { quoteName } from '@ezado/core/dialect'
import { expect } from 'vitest'
import { failure, refusedPaths } from '../expectations.js'
import type { Check, Need, Setup } from '../setup.js'

const ECHO_COARSE: Need = { routine: 'echo_coarse' }

/** What programs send without a thought. Core converts it, by what the dialect has said of each type. */
export function ordinaryValues(check: Check): void {
  check('a UTC time from JSON is cut to the digits that a timestamp keeps', async (setup) => {
    expect(await echoJson(setup, 'vTimestamp', '2024-03-31T23:59:59.9999999Z')).toBe('2024-03-31T23:59:59.999999')
    expect(await refusedPaths(() => echoJson(setup, 'vTimestamp', '2024-03-31T02:30:00+02:00'))).toEqual(['vTimestamp'])
  })

  check(
    'a time with an offset from JSON is cut to the digits that a timestamp with zone keeps',
    ['timestamptz'],
    async (setup) => {
      const forms = ['2024-03-31T02:30:00.123456+02:00', '2024-03-31T00:30:00.123456Z']
      expect(forms).toContain(await echoJson(setup, 'vZoned', '2024-03-31T02:30:00.1234567+02:00'))
    },
  )

  check('a Date is cut down to a coarse tick, and stays in its day', [ECHO_COARSE], async ({ db, at }) => {
    const args = { vSecond: new Date('2024-03-31T23:59:59.999Z') }
    expect((await db.call(at('echoCoarse'), args)).data).toMatchObject([{ secondOut: '2024-03-31T23:59:59' }])
    const zoneless = { vSecond: '2024-03-31T23:59:59.999' }
    expect(await refusedPaths(() => db.call(at('echoCoarse'), zoneless))).toEqual(['vSecond'])
  })

  check('a 32-bit float takes the nearest number that it holds', [ECHO_COARSE], async ({ db, at }) => {
    for (const vReal of [51.5073509, 0.1 + 0.2, 16_777_217]) {
      const [row] = (await db.call(at('echoCoarse'), { vReal })).resultSets[0] ?? []
      expect(Math.fround(row?.realOut as number)).toBe(Math.fround(vReal))
    }
    expect(await refusedPaths(() => db.call(at('echoCoarse'), { vReal: 1e39 }))).toEqual(['vReal'])
  })

  check('midnight UTC is a date, and any other time is refused', ['date'], async (setup) => {
    const echo = (iso: string) => setup.db.call(setup.at('echoValues'), { vDate: new Date(iso) })
    expect((await echo('2024-03-31T00:00:00Z')).output.vDate).toBe('2024-03-31')
    expect(await echoJson(setup, 'vDate', '2024-03-31T00:00:00.000Z')).toBe('2024-03-31')
    expect((await failure(ValidationError, () => echo('2024-03-30T22:00:00Z'))).message).toMatch(/\d{4}-\d\d-\d\d/)
  })

  check('0 and 1 are booleans', ['boolean'], async (setup) => {
    expect([await echoJson(setup, 'vBoolean', 0), await echoJson(setup, 'vBoolean', 1)]).toEqual([false, true])
  })

  check(
    'a product of doubles is refused for a decimal, with advice to round it',
    ['declaredLimits'],
    async ({ db, at }) => {
      const { message } = await failure(ValidationError, () => db.call(at('echoValues'), { vPrice: 1.1 * 3 }))
      expect(message).toMatch(/round.* 2 /i)
    },
  )

  check(
    'plain values fill a list of records that has one column',
    ['recordLists', { routine: 'echo_ids' }],
    async ({ db, at }) => {
      expect((await db.call(at('echoIds'), { ids: [7, 5] })).data).toEqual([{ id: 5 }, { id: 7 }])
    },
  )

  check("a name may be quoted in the engine's way", async ({ db, schema, procedure, newDialect }) => {
    const quoted = quoteName(newDialect().syntax, schema, procedure('twice').definition.name)
    expect((await db.call(quoted, [21])).data).toBe(42)
  })
}

async function echoJson({ procedure }: Setup, key: string, value: unknown): Promise<unknown> {
  const echo = procedure('echoValues').loadFromJson(JSON.stringify({ [key]: value }))
  return (await echo.execute()).output[key]
}
