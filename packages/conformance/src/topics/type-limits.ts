import { expect } from 'vitest'
import { refusedPaths } from '../expectations.js'
import type { Check, Setup } from '../setup.js'
import { VALUE_SAMPLES } from '../value-samples.js'

export function typeLimits(check: Check): void {
  for (const { type, key, needs = [], refused } of VALUE_SAMPLES) {
    check(`${type} refuses what it cannot hold`, needs, (setup) => refuses(setup, key, refused))
  }

  check('bigint refuses a fraction, and what is past its range', async (setup) => {
    await refuses(setup, 'vBigint', [1.5, '1.5', '99999999999999999999', -(10n ** 19n)])
  })

  check('text is refused rather than cut', ['declaredLimits'], async (setup) => {
    expect((await setup.db.call(setup.at('echoValues'), { vShort: 'ñ€ñ€ñ' })).output.vShort).toBe('ñ€ñ€ñ')
    await refuses(setup, 'vShort', ['abcdef', 'abcde '])
  })

  check('a decimal is refused rather than rounded', ['declaredLimits'], async (setup) => {
    expect((await setup.db.call(setup.at('echoValues'), { vPrice: '-999.990' })).output.vPrice).toBe('-999.99')
    await refuses(setup, 'vPrice', ['1.005', 0.1 + 0.2, 1000, '-1000'])
  })
}

async function refuses({ db, at }: Setup, key: string, values: readonly unknown[]): Promise<void> {
  for (const [index, value] of values.entries()) {
    const paths = await refusedPaths(() => db.call(at('echoValues'), { [key]: value })).catch(String)
    expect(paths, `sample ${index}`).toEqual([expect.stringContaining(key)])
  }
}
