import { ValidationError } from '@ezado/core'
import { expect } from 'vitest'
import { failure, refusedPaths } from '../expectations.js'
import { type Check, item } from '../setup.js'

export function loaders(check: Check): void {
  check('getProcedure gives a fresh procedure each time', ({ procedure }) => {
    const first = procedure('twice').setValue('n', 1)
    expect(first.getValue('n')).toBe(1)
    expect(procedure('twice').getValue('n')).toBeUndefined()
  })

  check('setters and loaders return the procedure', ({ procedure }) => {
    const twice = procedure('twice')
    expect(twice.setValue('n', 1)).toBe(twice)
    expect(twice.loadFromObject({ n: 2 })).toBe(twice)
    expect(twice.loadFromJson('{"n": 3}')).toBe(twice)
    expect(twice.loadFromQuery('n=4')).toBe(twice)
  })

  check('setValue and params validate at once, and strictly', async ({ procedure }) => {
    const addItem = procedure('addItem').setValue('itemId', 7)
    for (const value of [null, 399220929838, '1', 1.5, true, Number.NaN, {}]) {
      expect(await refusedPaths(() => addItem.setValue('itemId', value))).toEqual(['itemId'])
      expect(await refusedPaths(() => Object.assign(addItem.params, { itemId: value }))).toEqual(['itemId'])
    }
    expect(addItem.getValue('itemId')).toBe(7)
  })

  check('getValue, params and returnValue read the outputs after a call', async ({ procedure }) => {
    const doMath = procedure('doMath')
    doMath.params.a = 4
    await doMath.setValue('total', 10).execute()
    expect([doMath.getValue('a'), doMath.getValue('TOTAL'), doMath.params.doubled]).toEqual([4, 14, 8])
    expect([doMath.getValue('messageResult'), doMath.returnValue]).toEqual(['done', 201])
  })

  check('a procedure runs again with new values', async ({ procedure }) => {
    const twice = procedure('twice')
    expect(await twice.setValue('n', 1).executeScalar()).toBe(2)
    expect(await twice.setValue('n', 5).executeScalar()).toBe(10)
  })

  check('loadFromObject takes what matches and ignores the rest', async ({ procedure, stored }) => {
    await procedure('addItem')
      .loadFromObject({ ...item(1), colour: 'red' })
      .execute()
    expect(await stored('name')).toEqual(['item 1'])
  })

  check('loadFromJson converts where nothing is lost, and takes single quotes', async ({ procedure, stored }) => {
    await procedure('addItem').loadFromJson('{"itemId": "1", "ITEM_NAME": "Joe\'s"}').execute()
    await procedure('addItem').loadFromJson("{'itemId': 2, 'itemName': 'say \"hi\"'}").execute()
    expect(await stored('name')).toEqual(["Joe's", 'say "hi"'])
    expect(await refusedPaths(() => procedure('twice').loadFromJson('{"n": "1.5"}'))).toEqual(['n'])
  })

  check('loadFromJson reads long numbers exactly', async ({ procedure }) => {
    const json = '{"vBigint": 9007199254740993, "vDecimal": 12345678901234567890.123456789012345678}'
    const { output } = await procedure('echoValues').loadFromJson(json).execute()
    expect(output).toMatchObject({ vBigint: '9007199254740993', vDecimal: '12345678901234567890.123456789012345678' })
  })

  check('loadFromJson refuses unknown keys and malformed text', async ({ procedure }) => {
    expect(await refusedPaths(() => procedure('twice').loadFromJson('{"n": 1, "other": 2}'))).toEqual(['other'])
    await failure(ValidationError, () => procedure('twice').loadFromJson('{"n": '))
  })

  check('loadFromQuery takes a string, URLSearchParams or pairs', async ({ procedure }) => {
    const pairs: [string, string][] = [['head', 'a b&ñ']]
    for (const query of ['head=a+b%26%C3%B1', '?head=a%20b%26%C3%B1', new URLSearchParams(pairs), pairs]) {
      expect(await procedure('echoChunks').loadFromQuery(query).executeScalar()).toBe('a b&ñ')
    }
    expect(await procedure('twice').loadFromQuery('n=21').executeScalar()).toBe(42)
  })

  check("the loaders take no 'NaN' or 'Infinity' for a number", async ({ procedure }) => {
    for (const word of ['NaN', 'Infinity', '-Infinity']) {
      const args = { vDecimal: word, vFloat: word }
      const echo = procedure('echoValues')
      expect(await refusedPaths(() => echo.loadFromQuery(Object.entries(args)))).toEqual(['vDecimal', 'vFloat'])
      expect(await refusedPaths(() => echo.loadFromJson(JSON.stringify(args)))).toEqual(['vDecimal', 'vFloat'])
    }
  })

  check('loadFromQuery refuses unknown keys and a repeated scalar', async ({ procedure }) => {
    expect(await refusedPaths(() => procedure('twice').loadFromQuery('n=1&other=2'))).toEqual(['other'])
    expect(await refusedPaths(() => procedure('twice').loadFromQuery('n=1&n=2'))).toEqual(['n'])
  })

  check("the loaders read 'true' and 'false' as booleans", ['boolean'], async ({ procedure }) => {
    const fromQuery = await procedure('echoValues').loadFromQuery('vBoolean=false').execute()
    const fromJson = await procedure('echoValues').loadFromJson('{"vBoolean": "true"}').execute()
    expect([fromQuery.output.vBoolean, fromJson.output.vBoolean]).toEqual([false, true])
  })
}
