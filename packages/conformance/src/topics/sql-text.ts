import { DatabaseError, EzAdoError, ValidationError } from '@ezado/core'
import { foldName } from '@ezado/core/dialect'
import { expect } from 'vitest'
import { collect, failure } from '../expectations.js'
import type { Check } from '../setup.js'

export function sqlText(check: Check): void {
  check("a key never names one column and holds another's value", async ({ db, items }) => {
    const columns = ['-1', '0', '1', '31-60'].map((name, at) => `${at} as "${name}"`)
    const [row = {}] = await db.sql().query(`select ${columns.join(', ')}, count(*) as n from ${items}`)
    const numbers = Object.fromEntries(Object.entries(row).map(([key, value]) => [key, Number(value)]))
    expect(numbers).toEqual({ '-1': 0, 0: 1, 1: 2, '31-60': 3, n: 0 })
  })

  check('query, scalar, execute and stream run SQL text', async ({ db, schema, items, add }) => {
    await add(db, 1, 2)
    const sql = db.sql(schema)
    const select = `select id, parent_id from ${items} where id >= ? order by id`
    const rows = [1, 2].map((id) => ({ id, parentId: null }))
    expect(await sql.query(select, [1])).toEqual(rows)
    expect(await sql.scalar(select, [2])).toBe(2)
    expect(await sql.execute(select, [1])).toMatchObject({ data: rows, resultSets: [rows] })
    expect(await collect(sql.stream(select, [1]))).toEqual(rows)
  })

  check('scalar gives null or the fallback for no row', async ({ db, items }) => {
    expect(await db.sql().scalar(`select id from ${items}`)).toBeNull()
    expect(await db.sql().scalar(`select id from ${items} where id = ?`, [1], { fallback: -1 })).toBe(-1)
  })

  check('execute counts the rows that a statement touched', async ({ db, items, add }) => {
    await add(db, 1, 2, 3)
    const update = async (from: number) => db.sql().execute(`update ${items} set qty = 0 where id >= ?`, [from])
    expect([(await update(2)).rowsAffected, (await update(4)).rowsAffected]).toEqual([2, 0])
  })

  check('@name takes its value from an object, as often as it appears', async ({ db, items, add }) => {
    await add(db, 1, 2, 3)
    const select = `select id from ${items} where id = @id or name = @name or id = @id + 1 order by id`
    expect(await db.sql().query(select, { name: 'item 3', id: 1 })).toEqual([{ id: 1 }, { id: 2 }, { id: 3 }])
  })

  check('a list expands, and an empty one is right for IN and NOT IN', async ({ db, items, add }) => {
    await add(db, 1, 2, 3)
    const ids = async (where: string, values: unknown[] | Record<string, unknown>) =>
      (await db.sql().query(`select id from ${items} where ${where} order by id`, values)).map((row) => row.id)
    expect(await ids('id in (?) and qty = ?', [[1, 3], 0])).toEqual([1, 3])
    expect(await ids('name not in (@names)', { names: ['item 1', 'item 3'] })).toEqual([2])
    for (const column of ['id', 'name', 'parent_id']) {
      expect(await ids(`${column} in (?)`, [[]])).toEqual([])
      expect(await ids(`${column} not in (?) and id > ?`, [[], 1])).toEqual([2, 3])
      expect(await ids(`not (${column} in (?))`, [[]])).toEqual([1, 2, 3])
    }
  })

  check('strings, comments and quoted names hide placeholders', async ({ db, items, add }) => {
    await add(db, 1)
    const select = `select 'it''s ? @id ??' as note, id as "id?" /* ? @id */ from ${items} -- ? @id\n where id = `
    for (const rows of [await db.sql().query(`${select}?`, [1]), await db.sql().query(`${select}@id`, { id: 1 })]) {
      expect(rows.map(Object.values)).toEqual([["it's ? @id ??", 1]])
    }
  })

  check('values are bound, never spliced', async ({ db, items, stored }) => {
    const names = ["'); delete --", "\\'; --", '? @a $1 :1 ñ€😀']
    for (const [id, name] of names.entries()) {
      await db.sql().execute(`insert into ${items} (id, name, qty) values (?, ?, ?)`, [id, name, null])
    }
    expect(await stored('name')).toEqual(names)
    expect(await stored('qty')).toEqual([null, null, null])
  })

  check('a number in SQL text keeps every digit', async ({ db, items, add }) => {
    await add(db, 1)
    const plusOne = (value: unknown) => db.sql().scalar(`select id + ? from ${items}`, [value])
    expect(await plusOne(9007199254740992n)).toBe('9007199254740993')
    expect(await plusOne(0.123456789012345)).toBe('1.123456789012345')
  })

  check('SQL text refuses undefined and NaN', async ({ db, items }) => {
    for (const value of [undefined, Number.NaN]) {
      await failure(ValidationError, () => db.sql().execute(`update ${items} set qty = qty + ?`, [value]))
    }
  })

  check('a wrong number of values is refused', async ({ db, items }) => {
    const select = `select id from ${items} where id = ? or id = ?`
    for (const values of [[1], [1, 2, 3]]) {
      const error = await failure(EzAdoError, () => db.sql().query(select, values))
      expect(error).not.toBeInstanceOf(DatabaseError)
      expect(error.message).toMatch(new RegExp(`(?=.*\\b2\\b)(?=.*\\b${values.length}\\b)`))
    }
  })

  check('more values than the engine can bind are refused', async ({ db, items, newDialect }) => {
    const { maxParameters } = newDialect({}).syntax
    const ids = Array.from({ length: maxParameters + 1 }, (_, id) => id)
    const error = await failure(EzAdoError, () => db.sql().query(`select id from ${items} where id in (?)`, [ids]))
    expect(error).not.toBeInstanceOf(DatabaseError)
    expect(error.message.replaceAll(',', '')).toContain(String(maxParameters))
  })

  check('SQL text has the error kinds of a routine', async ({ db, items, add }) => {
    await add(db, 1)
    const insert = () => db.sql().execute(`insert into ${items} (id, name) values (?, ?)`, [1, 'a'])
    expect((await failure(DatabaseError, insert)).kind).toBe('unique-violation')
  })

  check('listTables gives tables and views', async ({ db }) => {
    const tables = (await db.sql().listTables()).map(({ name, kind }) => [foldName(name), kind])
    expect(tables).toContainEqual([foldName('items'), 'table'])
    expect(tables).toContainEqual([foldName('item_names'), 'view'])
  })

  check('listColumns gives the columns in order, for any spelling of the table', async ({ db }) => {
    const columns = await db.sql().listColumns('Items')
    expect(columns.map(({ name }) => foldName(name))).toEqual(['id', 'name', 'qty', 'parent_id'].map(foldName))
    expect(columns.map(({ nullable }) => nullable)).toEqual([false, false, true, true])
    expect(columns[1]?.type).toMatch(/char/i)
  })
}
