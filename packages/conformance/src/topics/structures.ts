import { expect } from 'vitest'
import { refusedPaths } from '../expectations.js'
import type { Check } from '../setup.js'

const AWKWARD_LABELS: readonly string[] = ['a,b', '"\\\'', '({})', 'NULL', ' ñ€ ']

export function structures(check: Check): void {
  check('a list of records takes any spelling of the keys', ['recordLists'], async ({ db, at }) => {
    const entries = [{ entryNo: 1, label: 'a' }, { ENTRY_NO: 2, Label: null }, { entry_no: 3 }]
    expect((await db.call(at('echoEntries'), { entries })).data).toEqual([
      { entryNo: 1, label: 'a' },
      { entryNo: 2, label: null },
      { entryNo: 3, label: null },
    ])
  })

  check('a list of records may be empty, omitted or long', ['recordLists'], async ({ db, at }) => {
    expect((await db.call(at('echoEntries'), { entries: [] })).data).toEqual([])
    expect((await db.call(at('echoEntries'))).data).toEqual([])
    const entries = Array.from({ length: 2000 }, (_, entryNo) => ({ entryNo, label: AWKWARD_LABELS[entryNo % 5] }))
    expect((await db.call(at('echoEntries'), { entries })).data).toEqual(entries)
  })

  check('each cell of a list of records is validated, with its path', ['recordLists'], async ({ db, at }) => {
    const entries = [{ entryNo: 1 }, { entryNo: '2' }, { label: 'abcdef' }, { colour: 'red' }, 5]
    expect(await refusedPaths(() => db.call(at('echoEntries'), { entries }))).toEqual([
      'entries[1].entryNo',
      'entries[2].label',
      'entries[3].colour',
      'entries[4]',
    ])
    expect(await refusedPaths(() => db.call(at('echoEntries'), { entries: { entryNo: 1 } }))).toEqual(['entries'])
  })

  check('a list of records loads from JSON', ['recordLists'], async ({ procedure }) => {
    const echo = procedure('echoEntries').loadFromJson('{"entries": [{"entryNo": "7", "label": "z"}]}')
    expect(await echo.executeReaderList()).toEqual([{ entryNo: 7, label: 'z' }])
  })

  check('an array is an array both ways', ['arrays'], async ({ db, at }) => {
    for (const numbers of [[1, null, -3], [], null]) {
      expect((await db.call(at('echoNumbers'), { numbers })).output).toEqual({ numbers })
    }
    expect(await refusedPaths(() => db.call(at('echoNumbers'), { numbers: [1, 'x'] }))).toEqual(['numbers[1]'])
  })

  check('a repeated query key fills a list', ['arrays'], async ({ procedure }) => {
    const echo = async (query: string) => (await procedure('echoNumbers').loadFromQuery(query).execute()).output
    expect(await echo('numbers=1&numbers=2')).toEqual({ numbers: [1, 2] })
    expect(await echo('numbers=1')).toEqual({ numbers: [1] })
  })

  check('a record is an object with camelCase keys', ['records'], async ({ db, at }) => {
    for (const label of [...AWKWARD_LABELS, null]) {
      const { output } = await db.call(at('echoEntry'), { entry: { ENTRY_NO: 7, label } })
      expect(output).toEqual({ entry: { entryNo: 7, label } })
    }
    expect(await refusedPaths(() => db.call(at('echoEntry'), { entry: { label: 1 } }))).toEqual(['entry.label'])
  })
}
