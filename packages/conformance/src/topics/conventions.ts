import { DatabaseError, type ProcedureFactory, type Validator } from '@ezado/core'
import { expect } from 'vitest'
import { collect, failure, refusedPaths } from '../expectations.js'
import { type Check, item, type Setup } from '../setup.js'

const CODED = { routine: 'add_coded' }
const RAISED = { kind: 'raised', nativeCode: 2, message: 'refused', mayHaveTakenEffect: false }

function withCodes({ open, at }: Setup): Promise<ProcedureFactory> {
  return open({ annotations: { [at('*coded')]: ['Error Code', 'Error Message errMsg', 'Output Only tries'] } })
}

export function conventions(check: Check): void {
  errorCodes(check)
  readOnly(check)
  valueConventions(check)
}

function errorCodes(check: Check): void {
  check('Error Code makes an error of a return code, in every way of calling', [CODED], async (setup) => {
    const db = await withCodes(setup)
    const name = setup.at('addCoded')
    expect((await db.call(name, [1, 0])).returnValue).toBe(0)
    const procedure = (id: number): ReturnType<typeof db.getProcedure> =>
      db.getProcedure(setup.schema, 'addCoded').loadFromObject({ itemId: id, code: 2 })
    for (const call of [
      () => db.call(name, [2, 2]),
      () => collect(db.stream(name, [3, 2])),
      () => procedure(4).executeNonQuery(),
      () => procedure(5).executeJsonResult(),
    ]) {
      const error = await failure(DatabaseError, call)
      expect(error).toMatchObject({ ...RAISED, returnValue: 2 })
      expect(error.output).toMatchObject({ errMsg: 'refused', tries: 1 })
    }
  })

  check('an Error Code rolls a transaction back, even if it is caught', [CODED], async (setup) => {
    const db = await withCodes(setup)
    const name = setup.at('addCoded')
    const thrown = await failure(DatabaseError, () => db.transaction(setup.schema, (tx) => tx.call(name, [1, 2])))
    expect(thrown).toMatchObject(RAISED)
    await failure(DatabaseError, () => db.transaction(setup.schema, (tx) => tx.tryCall(name, [2, 2])))
    await failure(DatabaseError, () =>
      db.transaction(setup.schema, (tx) => collect(tx.stream(name, [3, 2])).catch(() => {})),
    )
    expect(await setup.stored()).toEqual([])
  })

  check('a savepoint undoes an Error Code, and its transaction goes on', [CODED], async (setup) => {
    const db = await withCodes(setup)
    await db.transaction(setup.schema, async (tx) => {
      await failure(DatabaseError, () => tx.transaction((inner) => inner.call(setup.at('addCoded'), [1, 2])))
      await tx.call(setup.at('addCoded'), [2, 0])
    })
    expect(await setup.stored()).toEqual([2])
  })

  check('an Error Code fails a callMany at its index, before a later failure', [CODED], async (setup) => {
    const db = await withCodes(setup)
    // The last call repeats an id, which a dialect that batches finds out before core sees the code.
    const calls = [1, 2, 3, 4, 5, 1].map((id) => [id, id === 4 ? 2 : 0])
    const error = await failure(DatabaseError, () => db.callMany(setup.at('addCoded'), calls))
    expect(error).toMatchObject({ ...RAISED, index: 3 })
    expect(await setup.stored()).toEqual([])
  })

  check('Output Only refuses a value, and sends NULL', [CODED], async (setup) => {
    const db = await withCodes(setup)
    const name = setup.at('addCoded')
    expect(await refusedPaths(() => db.call(name, { itemId: 1, code: 0, tries: 5 }))).toEqual(['tries'])
    expect((await db.call(name, { itemId: 1, code: 0 })).output.tries).toBe(1)
  })
}

function readOnly(check: Check): void {
  check('Read Only routines read beside writes, in and out of a transaction', async ({ open, at, add, schema }) => {
    const db = await open({ annotations: { [at('*')]: ['Read Only'], [at('add*')]: ['Not Read Only'] } })
    await db.transaction(schema, async (tx) => {
      await tx.call(at('doMath'), [1, 1])
      await add(tx, 1)
      await collect(tx.stream(at('twoSets'), [1]))
      await tx.sql().execute(`update ${schema}.items set qty = 1`)
      await tx.callMany(at('doMath'), [[1], [2], [3]])
      await tx.transaction((inner) => add(inner, 2))
      await tx.call(at('doMath'), [1, 1])
    })
    expect((await db.call(at('twoSets'), [1])).data).toEqual([[{ a: 1 }], [{ b: -1 }]])
    expect(await collect(db.stream(at('twoSets'), [1]))).toHaveLength(2)
    expect((await db.call(at('doMath'), [1, 1])).output.total).toBe(2)
    await add(db, 3)
    expect((await db.call(at('listItems'))).data).toHaveLength(3)
  })

  check('Read Only spares no reset', async ({ open, at }) => {
    const db = await open({ annotations: { [at('swapMark')]: ['Read Only'] }, pool: { max: 1 } })
    const results = await Promise.all(['a', 'b', 'c', 'd'].map((mark) => db.call(at('swapMark'), [mark])))
    expect(results.map(({ output }) => output.previous || null)).toEqual([null, null, null, null])
  })
}

function valueConventions(check: Check): void {
  check('Json takes and gives documents in text parameters and columns', async ({ open, at }) => {
    const db = await open({ annotations: { [at('echo_*')]: ['Json vText, head, chunk'] } })
    const head = { a: [1, 'ñ'] }
    expect((await db.call(at('echoChunks'), { head })).data).toEqual([{ chunk: head }])
    expect(await collect(db.stream(at('echoChunks'), { head }))).toEqual([{ chunk: head }])
    expect((await db.call(at('echoValues'), { vText: head })).output.vText).toEqual(head)
  })

  check("with timestamp: 'utc', a timestamp takes any offset and comes out with Z", async ({ open, at }) => {
    const db = await open({ values: { timestamp: 'utc' } })
    const { data, output } = await db.call(at('echoValues'), { vTimestamp: '2024-03-01T02:30:00.123456+05:30' })
    const utc = { vTimestamp: '2024-02-29T21:00:00.123456Z' }
    expect({ data, output }).toMatchObject({ data: [utc], output: utc })
  })

  check("a validator's schema refuses with its own path, and its output is sent", async ({ open, at, stored }) => {
    const validate = (value: unknown): { value: string } | { issues: { message: string; path: number[] }[] } =>
      Array.isArray(value) && value[0] ? { value: value.join('+') } : { issues: [{ message: 'empty', path: [0] }] }
    const itemName: Validator = { schema: { '~standard': { version: 1, validate } } }
    const db = await open({ validators: { [at('addItem')]: { itemName } } })
    expect(await refusedPaths(() => db.call(at('addItem'), { ...item(1), itemName: [''] }))).toEqual(['itemName[0]'])
    await db.call(at('addItem'), { ...item(1), itemName: ['a', 'b'] })
    expect(await stored('name')).toEqual(['a+b'])
  })

  check(
    "with missingArguments: 'strict', a table must be given, and may be empty",
    ['recordLists'],
    async ({ open, at }) => {
      const db = await open({ missingArguments: 'strict' })
      expect(await refusedPaths(() => db.call(at('echoEntries')))).toEqual(['entries'])
      expect((await db.call(at('echoEntries'), { entries: [] })).data).toEqual([])
    },
  )
}
