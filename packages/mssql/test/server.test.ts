// On the server of EZADO_TEST_MSSQL_URL: what is SQL Server's own, beyond the conformance suite.

import { readFile } from 'node:fs/promises'
import { ProcedureFactory } from '@ezado/core'
import { mssql } from '@ezado/mssql'
import { createMssqlDatabase, whyNotRun } from '@ezado/test-infra/mssql'
import fc from 'fast-check'
import sql from 'mssql'
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test } from 'vitest'
import { clocks, days, decimals, zoned } from './arbitraries.js'
import { failureOf, rowsOf } from './on-peer.js'

const reason = whyNotRun()
let database
/** On a pool of one, so that each test meets the connection that the one before it left. */
let db

beforeAll(async () => {
  if (reason) return
  database = await createMssqlDatabase(await readFile(new URL('./server.sql', import.meta.url), 'utf8'))
  db = await ProcedureFactory.connect({ schemas: { dbo: mssql(database.url, { pool: { max: 1 } }) } })
})

beforeEach((context) => {
  if (reason) context.skip(reason)
})

afterAll(async () => {
  await db?.close()
  await database?.drop()
})

const dataOf = async (name, args) => (await db.call(`dbo.${name}`, args)).data
const gap = (context, text) => context.skip(database.isBabelfish, `Babelfish gap: ${text}`)

async function connectAs(login, config) {
  const other = await ProcedureFactory.connect({ schemas: { dbo: mssql(login) }, ...config })
  onTestFinished(() => other.close())
  return other
}

describe('values', () => {
  test('the money 1.39 is 1.39, as text or as a number', async () => {
    for (const amount of ['1.39', 1.39])
      expect(await dataOf('sameMoney', { amount })).toEqual([{ amount: '1.3900', seen: '1.3900' }])
  })

  test('38 digits come back whole, in the row and in the output', async () => {
    const value = '12345678901234567890.123456789012345678'
    expect(await db.call('dbo.sameDecimal', { value })).toMatchObject({ data: [{ value }], output: { value } })
  })

  test('a datetimeoffset keeps its offset', async () => {
    const at = '2024-03-31T02:30:00.123456+05:30'
    expect(await dataOf('sameInstant', { at })).toEqual([{ at, hour: 2 }])
  })

  test('values of every type come back as they went in', async () => {
    const stamp = (first, last, clock) => fc.tuple(days(first, last), clock).map((parts) => parts.join('T'))
    // Babelfish fails on a negative number of 38 digits, and reads a time through a double.
    const values = fc.record({
      tiny: fc.nat(255),
      small: fc.integer({ min: -32768, max: 32767 }),
      big: decimals(18, 0),
      single: fc.integer({ min: -99999, max: 99999 }).map((cents) => cents / 100),
      cash: decimals(18, 4),
      coins: decimals(9, 4),
      exact: decimals(database.isBabelfish ? 37 : 38, 9),
      day: days(),
      clock: database.isBabelfish ? clocks(0) : clocks(6),
      stamp: stamp(undefined, undefined, clocks(6)),
      zoned: zoned(6),
      old: stamp('1753-01-01', undefined, clocks(2)),
      minute: stamp(
        '1900-01-01',
        '2079-06-06',
        clocks(0).map((clock) => `${clock.slice(0, 5)}:00`),
      ),
      id: fc.uuid(),
      narrow: fc.string({ unit: fc.constantFrom(..."a €é'Ÿ\\"), maxLength: 20 }),
      wide: fc.string({ unit: fc.constantFrom(..."a Ж表😀'"), maxLength: 20 }),
      bytes: fc.uint8Array({ maxLength: 20 }),
    })
    const property = fc.asyncProperty(values, async (args) => {
      const { data, output } = await db.call('dbo.sameAll', args)
      expect([data[0], output]).toEqual([args, args])
    })
    await fc.assert(property, { seed: 3, numRuns: 100, endOnFailure: true })
  })

  test('times keep seven digits', async (context) => {
    gap(context, 'its times have six digits')
    const args = {
      stamp: '9999-12-31T23:59:59.9999999',
      clock: '00:00:00.0000001',
      zoned: '2024-03-31T02:30:00.1234567-14:00',
    }
    expect((await db.call('dbo.sevenDigits', args)).output).toEqual(args)
  })

  test.each(['<a b="ñ">😀</a>', 'text <b>first</b>'])(
    'the xml %s goes in, whatever encoding it declares',
    async (doc) => {
      expect(await dataOf('xmlRow', [doc])).toEqual([{ doc }])
      expect(await dataOf('xmlRow', [`<?xml version="1.0" encoding="utf-8"?>${doc}`])).toEqual([{ doc }])
    },
  )

  test('xml and sql_variant go in and come out', async (context) => {
    gap(context, 'it cannot read a sql_variant argument, or send an xml output')
    const args = { doc: '<a b="ñ">😀</a>', any: 'ñ' }
    const { data, output } = await db.call('dbo.sameXml', {
      ...args,
      doc: `<?xml version="1.0" encoding="utf-8"?>${args.doc}`,
    })
    expect([data[0], output]).toEqual([args, args])
  })

  test('a Date is cut down to the tick, and stays in its day', async () => {
    const late = new Date('2024-03-31T23:59:59.999Z')
    expect(await dataOf('stamp', [late, late])).toEqual([
      { at: '2024-03-31T23:59:59.997', minute: '2024-03-31T23:59:00' },
    ])
  })

  test('a number or a Date keeps its type in a sql_variant', async (context) => {
    gap(context, 'it cannot read a sql_variant argument')
    const values = [7, 2n ** 53n + 1n, 1.39, new Date('2024-03-31T10:00:00.050Z')]
    expect(
      (
        await db.callMany(
          'dbo.typeOf',
          values.map((value) => [value]),
        )
      ).map(({ data }) => data[0]),
    ).toEqual([
      { value: '7', type: 'int' },
      { value: '9007199254740993', type: 'bigint' },
      { value: '1.39', type: 'decimal' },
      { value: '2024-03-31T10:00:00.05', type: 'datetime2' },
    ])
  })

  test('a varchar(max) output has all of its 9,001 characters', async (context) => {
    gap(context, 'it refuses a max OUTPUT parameter, even from T-SQL')
    expect((await db.call('dbo.nineThousand')).output.text).toBe('z'.repeat(9001))
  })

  test('a character that the code page lacks is refused', async () => {
    expect((await failureOf(db.call('dbo.sameAll', { narrow: '表😀' }))).issues).toMatchObject([{ code: 'encoding' }])
  })

  test('a long FOR JSON is one document, and an empty one an empty array', async () => {
    expect(await dataOf('bigJson', [true])).toEqual([{ pad: 'q'.repeat(5000) }])
    expect(await dataOf('bigJson', [false])).toEqual([])
  })

  test('a long FOR XML is one text', async () => {
    expect(await db.getProcedure('dbo', 'bigXml').executeXml()).toBe(`<a pad="${'q'.repeat(5000)}"/>`)
  })
})

describe('table-valued parameters', () => {
  const line = {
    note: "'); DROP TABLE x -- 😀 ",
    code: 'é',
    price: '1.3900',
    exact: '12345678901234567890.123456789012345678',
    at: '2024-03-31T02:30:00.123456',
    id: '0e984725-c51c-4bf4-9960-e1c80e27aba0',
  }

  test('cells are exact, and text stays text', async () => {
    const nulls = Object.fromEntries(Object.keys(line).map((key) => [key, null]))
    expect(await dataOf('listLines', { lines: [line, {}] })).toEqual([line, nulls])
  })

  test('the server fills in identity, default and computed columns', async (context) => {
    const rows = [{ tag: 'x' }, { tag: 'y' }]
    if (database.isBabelfish) expect((await failureOf(dataOf('listNumbered', { rows }))).name).toBe('UsageError')
    gap(context, 'it takes a table only with every cell, so the call is refused')
    expect(await dataOf('listNumbered', { rows })).toEqual([
      { seq: 1, tag: 'x', doubled: 4 },
      { seq: 2, tag: 'y', doubled: 4 },
    ])
  })

  test('an omitted one has no rows', async () => {
    expect(await dataOf('listNumbered', {})).toEqual([])
  })

  test('a function takes one', async () => {
    expect(await dataOf('countLines', { lines: [line, line] })).toBe(12)
  })

  test('a login with no permission on the type gets an error that names it', async () => {
    const login = await database.createLogin('typeless')
    await database.run('GRANT EXECUTE ON dbo.LIST_NUMBERED TO typeless')
    if (!database.isBabelfish) await database.run('GRANT VIEW DEFINITION ON dbo.LIST_NUMBERED TO typeless')
    const other = await connectAs(login.url)
    expect((await failureOf(other.call('dbo.listNumbered'))).message).toMatch(/dbo\.NUMBERED/i)
  })
})

describe('routines', () => {
  test('an omitted argument takes its default, and null is NULL', async () => {
    expect([await dataOf('pageSize', {}), await dataOf('pageSize', { take: null })]).toEqual([
      [{ n: 25 }],
      [{ n: null }],
    ])
  })

  test('so too for a login that cannot see the source', async (context) => {
    gap(context, 'it shows the source to every login that may run it')
    const login = await database.createLogin('runner')
    await database.run('GRANT EXECUTE ON dbo.PAGE_SIZE TO runner GRANT EXECUTE ON dbo.SAME_MONEY TO runner')
    const other = await connectAs(login.url)
    expect(other.diagnostics).toMatchObject([{ code: 'source-not-visible' }, { code: 'source-not-visible' }])
    expect((await other.call('dbo.pageSize')).data).toEqual([{ n: 25 }])
    expect((await other.call('dbo.pageSize', { take: null })).data).toEqual([{ n: null }])
    expect((await failureOf(other.call('dbo.sameMoney'))).issues).toMatchObject([{ path: 'amount', code: 'required' }])
  })

  test('an OUTPUT parameter goes in too, as its default if it is left out', async () => {
    expect((await db.call('dbo.nextNumber')).output).toEqual({ n: 1 })
    expect((await db.call('dbo.nextNumber', { n: 4 })).output).toEqual({ n: 5 })
    expect(await db.call('dbo.fromDefaults')).toMatchObject({ output: { n: -4, s: 'a,b' }, returnValue: 201 })
    expect((await db.call('dbo.fromDefaults', { n: 1, s: null })).output).toEqual({ n: 2, s: null })
  })

  test('a table-valued function gives rows', async () => {
    expect(await dataOf('pair', [7])).toEqual([
      { n: 7, price: '1.3900' },
      { n: 8, price: null },
    ])
  })

  test("the catalog has the shape of a function's and a procedure's result", (context) => {
    gap(context, 'it describes no result sets')
    const columnsOf = (name) => db.getProcedure('dbo', name).definition.returns.columns
    expect(columnsOf('pair')).toMatchObject([{ name: 'N', nullable: false }, { type: { name: 'money' } }])
    expect(columnsOf('sameMoney')).toMatchObject([{ type: { name: 'money' } }, { type: { name: 'varchar(30)' } }])
  })

  test('a result that cannot be described is explained', (context) => {
    gap(context, 'it describes no result sets')
    expect(db.diagnostics.map(({ message }) => message)).toContainEqual(
      expect.stringMatching(/temporary table: FROM_TEMPORARY/),
    )
  })

  test('END WHILE loses no guard', async () => {
    expect((await failureOf(db.call('dbo.loops'))).issues).toMatchObject([{ path: 'id', code: 'required' }])
  })

  test('a synonym is called like its target', async (context) => {
    gap(context, 'it has no synonyms')
    await database.run('CREATE SYNONYM dbo.SIZE_OF_PAGE FOR dbo.PAGE_SIZE')
    expect((await (await connectAs(database.url)).call('dbo.sizeOfPage')).data).toEqual([{ n: 25 }])
  })

  test('a case-sensitive database at an old compatibility level loads, and reads its own code page', async (context) => {
    gap(context, 'it has neither database collations nor compatibility levels')
    const old = await createMssqlDatabase(`
      ALTER DATABASE CURRENT COLLATE SQL_Latin1_General_CP850_BIN2
      GO
      ALTER DATABASE CURRENT SET COMPATIBILITY_LEVEL = 100
      GO
      CREATE TABLE dbo.Towns (Id int PRIMARY KEY, Name varchar(9))
      INSERT INTO dbo.Towns VALUES (1, N'Tromsø')
      GO
      CREATE PROCEDURE dbo.FindTown @Name varchar(9) AS SELECT Name FROM dbo.Towns WHERE Name = @Name FOR BROWSE`)
    onTestFinished(() => old.drop())
    const other = await connectAs(old.url)
    expect(other.diagnostics).toEqual([])
    expect((await other.call('dbo.findTown', ['Tromsø'])).data).toEqual([{ name: 'Tromsø' }])
  })

  test('odd names stay names', async () => {
    const args = JSON.parse('{"address1": 1, "customerId": 2, "größe": 3, "__proto__": 4}')
    expect(await dataOf("Sales by Year's; --", args)).toEqual([{ a: 1, b: 2, c: 3, d: 4 }])
  })

  test('a name may be outside the code page, or longer than 63 characters', async () => {
    expect(await dataOf('顧客', { 名前: '日本' })).toEqual([{ n: '日本' }])
    expect(await dataOf('recalculateQuarterlyCommissionForEveryRegionalSalesManager')).toEqual([{ n: 1 }])
  })

  test('an error after the rows fails a call, a scalar and a stream', async () => {
    for (const work of [
      () => db.call('dbo.failsLate'),
      () => db.getProcedure('dbo', 'failsLate').executeScalar(),
      () => rowsOf(db.stream('dbo.failsLate')),
    ]) {
      expect(await failureOf(work())).toMatchObject({ name: 'DatabaseError', message: 'late' })
    }
  })
})

describe.each([
  ['with a context', (name, args) => db.withContext({ a: 'b' }).call(name, args)],
  ['that begins a transaction', (name, args) => db.transaction('dbo', (tx) => tx.call(name, args))],
  ['in callMany', async (name, args) => (await db.callMany(name, [args, args]))[1]],
])('a call %s gives what it gives alone', (_, call) => {
  const all = { tiny: 1, big: '9007199254740993', cash: 1.39, exact: '1.000000001', day: '2024-03-31', narrow: 'é' }
  test.each([
    [
      'sameAll',
      { ...all, old: '2024-03-31T23:59:59.997', zoned: '2024-03-31T02:30:00+05:30', bytes: Uint8Array.of(1) },
    ],
    ['twiceOver', { text: 'é'.repeat(5000) }],
    ['listLines', { lines: [{ note: "it's", price: 1.39 }] }],
    ['countLines', { lines: [{ note: 'a' }] }],
    ['pair', [7]],
    ['pageSize', {}],
    ['fromDefaults', {}],
    ['bigJson', [true]],
    ['xmlRow', ['<a>ñ</a>']],
    ['顧客', ['日本']],
    ["Sales by Year's; --", [1, 2, 3, 4]],
  ])('%s', async (name, args) => {
    expect(await call(`dbo.${name}`, args)).toEqual(await db.call(`dbo.${name}`, args))
  })
})

describe('sessions', () => {
  test('a leaked transaction is error 266, and the next call is outside it', async () => {
    expect((await failureOf(db.call('dbo.leaks'))).nativeCode).toBe(266)
    expect(await db.sql().scalar('SELECT @@TRANCOUNT')).toBe(0)
  })

  test.each(['dooms', 'startsAgain', 'leaks'])('a transaction in which dbo.%s ran keeps nothing', async (name) => {
    const work = db.transaction('dbo', async (tx) => {
      await tx.sql().execute('INSERT INTO dbo.LEDGER VALUES (7)')
      await tx.call(`dbo.${name}`).catch(() => {})
      await tx.sql().execute('INSERT INTO dbo.LEDGER VALUES (8)')
    })
    expect((await failureOf(work)).name).toBe('DatabaseError')
    expect(await db.sql().query('SELECT N FROM dbo.LEDGER')).toEqual([])
  })

  test("a caller's #table, database and SET options do not reach the next, and the ANSI options stay on", async () => {
    await db.sql().execute('CREATE TABLE #mine (n int) SET ANSI_NULLS OFF SET DATEFIRST 3')
    const seen = await db
      .sql()
      .query(`SELECT OBJECT_ID('tempdb..#mine') AS id, @@DATEFIRST AS first, @@OPTIONS & 296 AS ansi`)
    // ANSI_WARNINGS, ANSI_NULLS and QUOTED_IDENTIFIER.
    expect(seen).toEqual([{ id: null, first: 7, ansi: 8 + 32 + 256 }])
    await db.sql().execute('USE master')
    expect(await db.sql().scalar('SELECT DB_NAME()')).toBe(database.config.database)
    expect(await db.sql().scalar("SELECT REPLICATE(CAST('x' AS varchar(max)), 70000)")).toHaveLength(70_000)
  })

  test('listColumns gives types as they are declared', async () => {
    await database.run(
      'CREATE TABLE dbo.SHAPES (A int NOT NULL, B nvarchar(max), C decimal(5, 2), D char(3), E time(3))',
    )
    const columns = await db.sql().listColumns('shapes')
    expect(columns.map(({ type }) => type)).toEqual(['int', 'nvarchar(max)', 'decimal(5, 2)', 'char(3)', 'time(3)'])
  })

  test('@local and @@ROWCOUNT pass through SQL text', async () => {
    const text = 'DECLARE @local int = @n + 1 SELECT @local = @local * 2 SELECT @local AS n, @@ROWCOUNT AS touched'
    expect(await db.sql().query(text, { n: 2 })).toEqual([{ n: 6, touched: 1 }])
    expect(await db.sql().query('EXEC dbo.PAGE_SIZE @TAKE = @TAKE', { TAKE: 3 })).toEqual([{ n: 3 }])
  })
})

describe('logins', () => {
  test('an ADO.NET string, a config and a borrowed pool all give exact values', async (context) => {
    if (database.whyNoConfig) context.skip(database.whyNoConfig)
    const { server, port, database: name, user, password, options } = database.config
    const pool = await new sql.ConnectionPool(structuredClone(database.config)).connect()
    onTestFinished(() => pool.close())
    const text = `Data Source=tcp:${server},${port};Initial Catalog=${name};User=${user};Password="${password}";Encrypt=${options.encrypt};TrustServerCertificate=${options.trustServerCertificate}`
    for (const login of [text, database.config, pool]) {
      const other = await connectAs(login, { snapshot: db.snapshot() })
      const { data } = await other.transaction('dbo', (tx) => tx.call('dbo.sameMoney', [1.39]))
      expect(data).toMatchObject([{ amount: '1.3900' }])
    }
    expect((await pool.query('SELECT @@TRANCOUNT AS n')).recordset[0].n).toBe(0)
  })

  test('Encrypt=Strict carries a long request', async (context) => {
    const url = process.env.EZADO_TEST_MSSQL_STRICT_URL
    context.skip(
      !url,
      'Needs a SQL Server: one of 2022 or later with a trusted certificate, in EZADO_TEST_MSSQL_STRICT_URL',
    )
    const other = await connectAs(url, { snapshot: db.snapshot() })
    expect(await other.sql().scalar('SELECT CAST(LEN(?) AS int)', ['x'.repeat(90_000)])).toBe(90_000)
  })

  test('a database that has turned read-only costs its connection', async (context) => {
    gap(context, 'a database cannot be made read-only')
    const moved = await createMssqlDatabase('CREATE TABLE dbo.T (N int)\nGO\nALTER DATABASE CURRENT SET READ_ONLY')
    onTestFinished(() => moved.drop())
    const other = await connectAs(moved.url)
    expect((await failureOf(other.sql().execute('INSERT INTO dbo.T VALUES (1)'))).nativeCode).toBe(3906)
    expect(other.stats()).toMatchObject([{ open: 0 }])
  })

  test('a certificate that is not trusted is refused by default', async (context) => {
    if (database.whyNoConfig) context.skip(database.whyNoConfig)
    context.skip(
      !database.config.options.trustServerCertificate,
      'Needs a SQL Server: one with a self-signed certificate',
    )
    const error = await failureOf(connectAs({ ...database.config, options: {} }))
    expect(error).toMatchObject({
      name: 'ConnectionError',
      message: expect.stringContaining('TrustServerCertificate=True'),
    })
  })
})
