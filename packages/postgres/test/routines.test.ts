import { DatabaseError, ProcedureFactory, ValidationError } from '@ezado/core'
import { postgres } from '@ezado/postgres'
import { runSql } from '@ezado/test-infra/postgres'
import fc from 'fast-check'
import { afterAll, afterEach, beforeEach, describe, expect, test, vi } from 'vitest'
import { collect, databaseWith, failureOf, open, withParameters } from './database.js'

const server = await databaseWith('routines.sql')
const db = await ProcedureFactory.connect({ schemas: { app: postgres(server.url, { pool: { max: 1 } }) } })
afterAll(() => db.close())
beforeEach(() => db.sql().execute('delete from app.journal'))
afterEach(() => vi.unstubAllEnvs())

const call = (name, args?) => db.call(`app.${name}`, args)
const data = async (name, args?) => (await call(name, args)).data
const journal = async () => (await server.run('select entry from app.journal order by 1')).map(({ entry }) => entry)

describe('parameters', () => {
  test("a procedure's OUT parameter is an output", async () => {
    expect((await call('doubleIt', { n: 21 })).output).toEqual({ r: 42 })
  })

  test('overloads resolve by the type of the value', async () => {
    expect([await data('either', { a: 1 }), await data('either', { a: 'x' })]).toEqual([[1, 2], 'X'])
    expect(await data('either', { a: '1' })).toBe('1')
  })

  test('an omitted argument takes its default, and null is NULL', async () => {
    expect(await data('fallbacks', { b: 5 })).toEqual([1, 5])
    expect(await data('fallbacks', { a: null })).toEqual([null, 2])
    expect(await data('fallbacks', {})).toEqual([1, 2])
  })

  test('unnamed parameters go by position, and their defaults can be skipped', async () => {
    expect(await data('nameless', [1])).toBe('1 x red')
    expect(await data('nameless', { arg1: 1, last: 4 })).toBe('1 x red 4')
    expect(await data('nameless', { arg1: 1, arg3: 'NULL' })).toBe('1 x NULL')
  })

  test('a variadic parameter takes a list', async () => {
    expect([await data('countOf', { n: [7, 8] }), await data('countOf', { n: [] })]).toEqual([2, 0])
    expect((await call('sumOf', { n: [7, 8] })).output).toEqual({ total: 15 })
    expect(await data('joined')).toBe('a-b')
    expect(await data('joined', { glue: '+' })).toBe('a+b')
    expect(await data('joined', { parts: ['x', 'y'] })).toBe('x-y')
  })

  test('char and bit are not cut to one character', async () => {
    expect(await data('padded', { c: 'abc', b: '101' })).toBe('abc101')
  })

  test("a domain's length and NOT NULL are checked first, and its CHECK by the server", async () => {
    expect(await data('limited', { p: 5, c: 'abc' })).toBe('5abc')
    for (const c of ['abcd', null]) await expect(call('limited', { p: 5, c })).rejects.toThrow(ValidationError)
    await expect(call('limited', { p: 101, c: 'abc' })).rejects.toMatchObject({ kind: 'check-violation' })
  })

  test('parameterPrefix hides a house prefix', async () => {
    const prefixed = await open(server.url, { parameterPrefix: 'p_' })
    expect((await prefixed.call('app.prefixed', { personId: 3 })).data).toBe(3)
  })

  test('every spelling of a name sets the parameter', async () => {
    for (const name of ['personId', 'PersonId', 'PERSON_ID', '@PERSON_ID']) {
      expect(await db.getProcedure('app', 'STRICT_ID').setValue(name, 4).executeScalar()).toBe(4)
    }
  })

  test('a bad value for a required int is refused, and nothing is sent', async () => {
    const dialect = postgres(server.url)
    const watched = await open(server.url, {}, { schemas: { app: dialect } })
    const execute = vi.spyOn(dialect, 'execute')
    const count = () => server.run('select last_value, is_called from app.counter')
    const before = await count()
    for (const personId of [null, 399220929838, '1']) {
      await expect(watched.call('app.strictId', { personId })).rejects.toMatchObject({ issues: [{ path: 'personId' }] })
    }
    expect(execute).not.toHaveBeenCalled()
    expect(await count()).toEqual(before)
    await watched.call('app.strictId', { personId: 1 })
    expect(execute).toHaveBeenCalledOnce()
    expect(await count()).not.toEqual(before)
  })

  test('names with quotes, spaces and semicolons stay names', async () => {
    const schema = 'odd "schema"; --'
    const odd = await open(server.url, {}, { schemas: { [schema]: postgres(server.url) }, columns: 'preserve' })
    const routine = odd.getProcedure(schema, `drop table app.journal; "x" '$1`)
    routine.setValue('a" => 1); --', 1).setValue('b c', { 'a "field"; --': 2 })
    expect(await routine.executeReaderList()).toEqual([{ 'x"; y': 3 }])
    expect(await journal()).toEqual([])
  })
})

describe('results', () => {
  test('a lone composite stays one value', async () => {
    expect((await call('oneOutput', [1])).output).toEqual({ line: { lineNo: 1, note: 'a', colour: 'red', tags: null } })
    expect(await data('noLine')).toBeNull()
  })

  test('void gives no data', async () => {
    expect(await call('nothing')).toMatchObject({ data: undefined, resultSets: [] })
  })

  test("a set's OUT parameters are its columns", async () => {
    const result = await call('stepped', { n: 3 })
    expect([result.data, result.output]).toEqual([[{ n: 3, half: '1.5000000000000000' }], {}])
  })

  test('COMMENT ON carries annotations', async () => {
    expect(await data('commented')).toEqual({ n: 1 })
  })

  test('cursors are fetched, in order', async () => {
    expect((await call('pairOfCursors')).resultSets).toEqual([[{ column1: 1 }], [{ y: 'z' }]])
    expect(await data('oneCursor', [1])).toEqual([{ n: 1, colour: 'red' }])
    expect((await call('manyCursors', [2])).resultSets).toEqual([[{ n: 1 }], [{ n: 2 }]])
    expect((await call('manyCursors', [0])).resultSets).toEqual([])
    const { resultSets, output } = await call('halfOpened')
    expect([resultSets, output]).toEqual([[[], [{ n: 1 }]], { total: 5 }])
  })

  test('a cursor is closed after its call, even inside a transaction', async () => {
    await db.transaction('app', async (tx) => {
      for (const _time of [1, 2]) {
        expect((await tx.call('app.namedCursor', ['mine'])).data).toEqual([{ n: 1 }])
        for await (const _row of tx.stream('app.namedCursor', ['mine'])) break
      }
      expect(await tx.sql().scalar(`select count(*)::int from pg_cursors where name <> ''`)).toBe(0)
    })
  })

  test('a cursor streams', async () => {
    const rows = await collect(db.stream('app.oneCursor', [5000]))
    expect(rows).toEqual(Array.from({ length: 5000 }, (_, index) => ({ n: index + 1, colour: 'red' })))
  })

  test('a procedure may commit and roll back', async () => {
    await call('keepFirst')
    expect(await journal()).toEqual([1])
  })

  test('a procedure may commit and then open a cursor', async () => {
    expect(await data('commitThenOpen')).toEqual([{ entry: 7 }])
    expect(await collect(db.stream('app.commitThenOpen'))).toEqual([{ entry: 7 }, { entry: 7 }])
  })

  test('a procedure that commits is refused inside a transaction', async () => {
    await expect(db.transaction('app', (tx) => tx.call('app.keepFirst'))).rejects.toMatchObject({ nativeCode: '2D000' })
    expect(await journal()).toEqual([])
  })

  test('an error in a cursor undoes its call', async () => {
    await expect(call('writeThenFailInCursor')).rejects.toMatchObject({ nativeCode: '22012' })
    await expect(collect(db.stream('app.writeThenFailInCursor'))).rejects.toMatchObject({ nativeCode: '22012' })
    expect(await journal()).toEqual([])
  })

  test('a stream commits when it is read to its end, and not when it is left', async () => {
    for await (const _row of db.stream('app.writeAndList', [2])) break
    expect(await journal()).toEqual([])
    await collect(db.stream('app.writeAndList', [2]))
    expect(await journal()).toEqual([1, 2])
  })

  test.for([
    ['P0001', 'raised'],
    ['U0042', 'raised'],
    ['23505', 'unique-violation'],
  ])('RAISE with the state %s has the kind %s', async ([nativeCode, kind]) => {
    const error = await failureOf(call('refuse', [nativeCode]))
    expect(error).toMatchObject({ kind, nativeCode, message: 'refused', cause: { detail: 'in detail' } })
  })

  test('bytes that are not UTF-8 in a SQL_ASCII database stop no other routine', async ({ onTestFinished }) => {
    const url = new URL(server.url)
    url.pathname += '_ascii'
    await server.run(`create database ${url.pathname.slice(1)} template template0 encoding 'SQL_ASCII' locale 'C'`)
    onTestFinished(async () => void (await server.run(`drop database ${url.pathname.slice(1)} with (force)`)))
    const script = `create schema app; create type app.size as enum ('é');
      create function app.noted(size app.size) returns text language sql as 'select size::text /* caf~ */';
      create function app.misspelt(text default 'caf~') returns text return $1`
    const bytes = Buffer.from(script).map((byte) => (byte === 0x7e ? 0xe9 : byte))
    const hex = Buffer.from(bytes).toString('hex')
    await runSql(url.href, `do $$ begin execute convert_from(decode('${hex}', 'hex'), 'SQL_ASCII'); end $$`)
    const old = await open(url.href)
    expect((await old.call('app.noted', ['é'])).data).toBe('é')
    expect(old.diagnostics).toMatchObject([{ routine: 'misspelt', message: expect.stringContaining('not UTF-8') }])
  })

  test('a character that WIN1252 leaves undefined stops no other routine', async ({ onTestFinished }) => {
    const url = new URL(server.url)
    url.pathname += '_1252'
    const [{ libc }] = await server.run(`select case when current_setting('server_version_num')::int >= 150000
      then ' locale_provider libc' else '' end as libc`)
    await server.run(`create database ${url.pathname.slice(1)} template template0 encoding 'WIN1252' locale 'C'${libc}`)
    onTestFinished(async () => void (await server.run(`drop database ${url.pathname.slice(1)} with (force)`)))
    const script = `create schema app; create type app.pair as (a int); comment on column app.pair.a is '\x8d';
      create function app.noted() returns app.pair language sql as 'select 1 /* \x81 */';
      comment on function app.noted is 'costs 5 \x80 \x90';
      create function app.misspelt(text default '\x81') returns text return $1`
    const hex = Buffer.from(script, 'latin1').toString('hex')
    await runSql(url.href, `do $$ begin execute convert_from(decode('${hex}', 'hex'), 'WIN1252'); end $$`)
    const old = await open(url.href)
    expect([(await old.call('app.noted')).data, old.procedures[0].description]).toEqual([{ a: 1 }, 'costs 5 € \ufffd'])
    expect(old.diagnostics).toMatchObject([{ routine: 'misspelt', message: expect.stringContaining('not UTF-8') }])
  })

  test("an extension's routines can be called, and raise no diagnostic", async () => {
    await server.run(`create schema extended; create extension hstore schema extended; create extension citext schema extended;
      create function extended.mine() returns int return 1`)
    const extended = await open(server.url, {}, { schemas: { extended: postgres(server.url) } })
    expect(extended.procedures.filter(({ origin }) => origin !== 'extension').map(({ name }) => name)).toEqual(['mine'])
    expect([(await extended.call('extended.akeys', ['a=>1'])).data, extended.diagnostics]).toEqual([['a'], []])
  })

  test('a routine with an unsupported type is a diagnostic, and a trigger function is left out', () => {
    expect(db.diagnostics).toMatchObject([
      { routine: 'generic', code: 'unsupported-type', message: expect.stringContaining('anyelement') },
      { routine: 'shapeless', code: 'unsupported-type' },
    ])
    const names = db.procedures.map(({ name }) => name)
    expect(names.filter((name) => /generic|shapeless|on_change|double_it/.test(name))).toEqual(['double_it'])
  })
})

describe('a function that returns record', async () => {
  await server.run(`create schema loose; create type loose.size as enum ('small');
    create function loose.pairs(n int) returns setof record language sql stable as
      $$ select id, 'a' as name from generate_series(1, n) id $$;
    create function loose.typed() returns record language sql as $$ select 9007199254740993 as big, 0.10 as price,
      timestamptz '2024-03-31 02:30+02' as at, bytea '\\x00ff' as bytes, true as flag, null::int as none, '' as empty,
      array['a "b"'] as tags, loose.size 'small' as size, jsonb '{"a": 1}' as doc, 1 + 1 $$;
    create function loose.either(form int) returns record language plpgsql as $$ declare r record; begin
      insert into app.journal values (form);
      if form = 1 then select 1 as a into r; elsif form = 2 then select null::text as b into r; else return null; end if;
      return r;
    end $$`)
  const connect = () => open(server.url, {}, { schemas: { loose: postgres(server.url) } })
  const pairs = (length) => Array.from({ length }, (_, at) => ({ id: at + 1, name: 'a' }))

  test('gives rows for a set, in a call, a stream and a batch', async () => {
    const loose = await connect()
    for (const n of [0, 1, 300]) {
      expect([(await loose.call('loose.pairs', [n])).data, await collect(loose.stream('loose.pairs', [n]))]).toEqual([
        pairs(n),
        pairs(n),
      ])
    }
    expect((await loose.callMany('loose.pairs', [[1], [2]])).map(({ data }) => data)).toEqual([pairs(1), pairs(2)])
  })

  test('gives an object whose values are as exact as any', async () => {
    const loose = await connect()
    const record = {
      big: '9007199254740993',
      price: '0.10',
      at: '2024-03-31T00:30:00Z',
      bytes: new Uint8Array([0, 255]),
      flag: true,
      none: null,
      empty: '',
      tags: ['a "b"'],
      size: 'small',
      doc: { a: 1 },
      column11: 2,
    }
    expect([(await loose.call('loose.typed')).data, await collect(loose.stream('loose.typed'))]).toEqual([
      record,
      [record],
    ])
  })

  test('runs once, and may give other fields each time, or NULL', async () => {
    const loose = await connect()
    for (const [form, record] of [null, { a: 1 }, { b: null }].entries()) {
      expect((await loose.call('loose.either', [form])).data).toEqual(record)
    }
    expect(await journal()).toEqual([0, 1, 2])
  })
})

describe('values', () => {
  test('a JavaScript array or string goes into jsonb as itself', async () => {
    expect([await data('kindOf', { x: [1, 2] }), await data('kindOf', { x: [] })]).toEqual(['array', 'array'])
    expect(await data('kindOf', { x: 'hi' })).toBe('string')
    expect(await data('kindOf', { x: String.raw`\u0000` })).toBe('string')
  })

  test('U+0000 is refused wherever it is', async () => {
    await expect(call('kindOf', { x: 'a\u0000b' })).rejects.toThrow(ValidationError)
    await expect(call('echoGrid', [[['a', '\0']]])).rejects.toMatchObject({ issues: [{ path: 'grid[0][1]' }] })
  })

  test('long numbers keep every digit', async () => {
    const values = { i: '9007199254740993', n: '0.12345678901234567890' }
    expect((await call('longNumbers', values)).output).toEqual(values)
  })

  test("an hour that the process's time zone lacks comes back unchanged", async () => {
    vi.stubEnv('TZ', 'Europe/Berlin')
    expect(new Date(2024, 2, 31, 2, 30).getHours()).toBe(3)
    const values = { d: '2024-03-31', t: '2024-03-31T02:30:00.123456' }
    expect((await call('clock', values)).output).toEqual(values)
  })

  test('seconds that the server would round are refused in the types that travel as text', async () => {
    await server.run(`create schema spans; create domain spans.whole as interval(0);
      create function spans.echo(i interval, w spans.whole, z timetz, r tsrange[]) returns text return concat(i, w, z, r)`)
    const spans = await open(server.url, {}, { schemas: { spans: postgres(server.url) } })
    const refused = [
      { i: '1.0000001 seconds' },
      { i: 'PT1.0000001S' },
      { w: '1 day 00:00:01.5' },
      { z: '02:30:00.1234567+02' },
      { r: ['[2024-03-31 02:30:00.1234567,)'] },
    ]
    for (const args of refused) {
      await expect(spans.call('spans.echo', args)).rejects.toMatchObject({ issues: [{ code: 'precision' }] })
    }
    expect((await spans.call('spans.echo', { i: '00:00:01.1234560' })).data).toBe('00:00:01.123456')
    expect((await spans.call('spans.echo', { w: '1.5 days' })).data).toBe('1 day 12:00:00')
  })

  test('less common types come back as they went', async () => {
    const values = {
      cash: '-92233720368547758.08',
      span: '1 day 02:00:00',
      boxes: ['(1,1),(0,0)', '(3,3),(2,2)'],
      f4: 0.1,
      floats: [-0, Number.NaN, Number.POSITIVE_INFINITY, 5e-324, 1.7976931348623157e308, null],
      blobs: [new Uint8Array([0, 92, 34]), new Uint8Array(), null],
      flags: [true, false, null],
      docs: [{ a: '"\\' }, [1], 'x'],
    }
    expect((await call('echoOdd', values)).output).toEqual(values)
  })

  test.for([
    '-c DateStyle=German -c TimeZone=Asia/Kathmandu',
    '-c DateStyle=SQL,DMY -c TimeZone=America/St_Johns -c bytea_output=escape -c extra_float_digits=-5',
    '-c TimeZone=Europe/Amsterdam -c standard_conforming_strings=off -c array_nulls=off',
  ])('values are the same under %s', async (options) => {
    const styled = await open(withParameters(server.url, { options }), { pool: { max: 1 } })
    const b = new Uint8Array([0, 92, 39, 200, 65])
    const lines = [{ lineNo: 1, note: 'NULL', colour: null, tags: [null, 'NULL'] }, null]
    const nested = { placedAt: '1901-02-03T04:05:06.7Z', lines, extra: null, scan: b }
    const values = { d: '2024-02-03', t: '2024-02-03T04:05:06', z: '2024-12-31T23:59:59.999999Z', b, nested }
    for (const f of [0.1 + 0.2, 1 / 3]) {
      expect((await styled.call('app.echoStyled', { ...values, f, s: 'é\\' })).output).toEqual({
        ...values,
        f,
        s: 'é\\',
      })
      await styled.sql().execute('reset all')
    }
  })

  const text = (maxLength: number) =>
    fc.oneof(
      fc.constantFrom('', 'NULL', 'null', ' '),
      fc.string({ unit: fc.constantFrom(...'"\\,(){}\' \n\taé😀'), maxLength }),
    )
  const maybe = (arbitrary) => fc.option(arbitrary, { freq: 4 })
  const line = fc.record(
    {
      lineNo: maybe(fc.integer()),
      note: maybe(text(8)),
      colour: maybe(fc.constantFrom('red', 'NULL', 'a "b", c')),
      tags: maybe(fc.array(maybe(text(6)), { maxLength: 3 })),
    },
    { noNullPrototype: true },
  )

  test('any nest of records and arrays comes back from the server as it went', async () => {
    const basket = fc.record({
      placedAt: fc.constant(null),
      lines: maybe(fc.array(maybe(line), { maxLength: 3 })),
      extra: maybe(fc.record({ key: text(6) })),
      scan: maybe(fc.uint8Array({ maxLength: 8 })),
    })
    const echoes = async (b) => {
      expect(await data('echoBasket', { b })).toEqual(b)
    }
    await fc.assert(fc.asyncProperty(basket, echoes), { seed: 1, numRuns: 200 })
  })

  test('any array of two dimensions comes back from the server as it went', async () => {
    const grid = fc.array(fc.array(maybe(text(6)), { minLength: 2, maxLength: 2 }), { maxLength: 3 })
    const echoes = async (value) => {
      expect(await data('echoGrid', { grid: value })).toEqual(value)
    }
    await fc.assert(fc.asyncProperty(grid, echoes), { seed: 2, numRuns: 100 })
  })

  test('a list of records that spans many packets arrives whole', async () => {
    const lines = Array.from({ length: 20_000 }, (_, lineNo) => ({ lineNo, note: 'é"', colour: 'red', tags: ['a'] }))
    expect(JSON.stringify(await data('echoLines', { lines }))).toBe(JSON.stringify(lines))
  })
})

describe('SQL text', () => {
  test('casts, dollar quotes and operators pass through', async () => {
    const select = `select ?::int + 1 as a, $x$ ? @b $x$ as b, '{"k":1}'::jsonb @> '{}' as c, '{"k":1}'::jsonb ?? 'k' as d`
    expect(await db.sql().query(select, ['1'])).toEqual([{ a: 2, b: ' ? @b ', c: true, d: true }])
  })

  test('a value has the type that its literal would have', async () => {
    const values = [1, 2 ** 40, 0.1 + 0.2, 2n ** 70n, true, new Uint8Array([1]), 'a', null]
    const [row] = await db.sql().query('select ?, ?, ?, ?, ?, ?, ?, ?', values)
    const expected = [
      1,
      '1099511627776',
      '0.30000000000000004',
      String(2n ** 70n),
      true,
      new Uint8Array([1]),
      'a',
      null,
    ]
    expect(Object.values(row)).toEqual(expected)
  })

  test('unnamed columns get stable keys', async () => {
    expect(await db.sql().query('select 1, 2')).toEqual([{ column1: 1, column2: 2 }])
  })

  test('an optional filter needs no cast', async () => {
    const from = `select n from (values (1, date '2024-01-01'), (2, date '2024-01-02')) t (n, day) where`
    for (const [day, rows] of [
      [null, [{ n: 1 }, { n: 2 }]],
      ['2024-01-02', [{ n: 2 }]],
    ]) {
      expect(await db.sql().query(`${from} (? is null or day = ?)`, [day, day])).toEqual(rows)
      expect(await db.sql().query(`${from} not @day IS NOT NULL or day = @day`, { day })).toEqual(rows)
    }
    expect(await db.sql().query(`select 1 + ? is null as a, '$1 is null' as b`, [null])).toEqual([
      { a: true, b: '$1 is null' },
    ])
  })

  test('a Date keeps its moment, and an array stays one value', async () => {
    const moment = new Date('2024-03-31T02:30:00.500Z')
    const [row] = await db.sql().query('select ?::timestamptz as z, 2 = any(?) as found', [moment, [1, 2]])
    expect(row).toEqual({ z: '2024-03-31T02:30:00.5Z', found: true })
  })

  test('several statements give every set, and the total of rows written', async () => {
    const script = 'insert into app.journal values (1), (2); select 1 as a; delete from app.journal; select 2 as b'
    expect(await db.sql().execute(script)).toMatchObject({ resultSets: [[{ a: 1 }], [{ b: 2 }]], rowsAffected: 4 })
    expect(await db.sql().execute('-- nothing')).toMatchObject({ resultSets: [], rowsAffected: null })
  })

  test("an error's position is in the caller's text, whatever is sent before it", async () => {
    const fail = (on) => failureOf(on.sql().query('select 1; select nope'))
    const errors = [
      await fail(db),
      await fail(db.withContext({ a: '1' })),
      await failureOf(db.transaction('app', (tx) => fail(tx).then(Promise.reject.bind(Promise)))),
    ]
    expect(errors.map(({ cause }) => cause.position)).toEqual(['18', '18', '18'])
  })

  test('a stream counts the rows that it wrote', async () => {
    const rows = db.sql().stream('insert into app.journal select generate_series(1, 100) returning entry')
    let step = await rows.next()
    while (!step.done) step = await rows.next()
    expect(step.value.rowsAffected).toBe(100)
  })

  test('as many values as the protocol holds can be bound', async () => {
    const ids = Array.from({ length: 65_535 }, (_, id) => id)
    expect(await db.sql().scalar('select 65534 in (?)', [ids])).toBe(true)
  })

  test.for(['copy app.journal from stdin', 'copy app.journal to stdout', 'select 1\0'])(
    '%j is refused',
    async (text) => {
      await expect(db.sql().execute(text)).rejects.toMatchObject({ name: 'UsageError' })
      expect(await data('countOf', [[1]])).toBe(1)
    },
  )
})

describe('a change without reload()', () => {
  const redefine = (name, rest) =>
    server.run(`drop routine if exists app.${name}; create ${rest.replace('%', `app.${name}`)}`)

  test('new columns arrive under their own names, in a call, a stream and a transaction', async () => {
    await redefine('shifting', `function %() returns table (a int) language sql as 'select 1'`)
    const early = await open(server.url, { pool: { max: 1 } })
    const ways = [
      async () => (await early.call('app.shifting')).data,
      () => collect(early.stream('app.shifting')),
      async () => (await early.transaction('app', (tx) => tx.call('app.shifting'))).data,
    ]
    for (const way of ways) {
      await redefine('shifting', `function %() returns table (a int) language sql as 'select 1'`)
      expect([await way(), await way()]).toEqual([[{ a: 1 }], [{ a: 1 }]])
      await redefine('shifting', `function %() returns table (a int, b int) language sql as 'select 1, 2'`)
      expect(await way()).toEqual([{ a: 1, b: 2 }])
      await redefine('shifting', `function %() returns table (b int, a int) language sql as 'select 2, 1'`)
      expect(await way()).toEqual([{ a: 1, b: 2 }])
    }
  })

  test('a type that is dropped and made again breaks nothing, in a call, a stream and a transaction', async () => {
    const define = () =>
      server.run(`drop type if exists app.status cascade; create type app.status as enum ('new', 'done');
        create function app.label(s app.status) returns text language sql stable as 'select s::text';
        create function app.same(s app.status) returns app.status return s`)
    await define()
    const early = await open(server.url, { pool: { max: 1 } })
    const ways = [
      async (name) => (await early.call(name, ['new'])).data,
      async (name) => (await collect(early.stream(name, ['new'])))[0],
      async (name) => (await early.transaction('app', (tx) => tx.call(name, ['new']))).data,
    ]
    for (const way of [...ways, ...ways]) {
      for (const name of ['app.label', 'app.same']) {
        expect([await way(name), await way(name)]).toEqual(['new', 'new'])
        await define()
        expect(await way(name)).toBe('new')
      }
      await early.reload()
    }
  })

  test('an IMMUTABLE function that reads a table does not freeze', async () => {
    await server.run(`create table app.rate as select 0 as value;
      create function app.current_rate(unused int = 0) returns int language plpgsql immutable as
        'begin return (select value from app.rate); end';
      create function app.at_rate(n int) returns setof int language sql stable as 'select n * app.current_rate()'`)
    const early = await open(server.url, { pool: { max: 1 } })
    for (let value = 1; value < 10; value++) {
      await server.run(`update app.rate set value = ${value}`)
      expect([(await early.call('app.currentRate')).data, (await early.call('app.atRate', [1])).data]).toEqual([
        value,
        [value],
      ])
    }
  })

  test('parameters that change places keep their values', async () => {
    await redefine('minus', 'function %(a int, b int) returns int return a - b')
    const early = await open(server.url)
    expect((await early.call('app.minus', { a: 3, b: 1 })).data).toBe(2)
    await redefine('minus', 'function %(b int, a int) returns int return a - b')
    expect((await early.call('app.minus', { a: 3, b: 1 })).data).toBe(2)
  })

  test.for(['function', 'procedure'])('the outputs of a %s are never shifted', async (kind) => {
    await redefine('outs', `${kind} %(out a int, out b int) language sql as 'select 1, 2'`)
    const early = await open(server.url)
    expect((await early.call('app.outs')).output).toEqual({ a: 1, b: 2 })
    await redefine('outs', `${kind} %(out b int, out a int) language sql as 'select 2, 1'`)
    const error = await failureOf(early.call('app.outs'))
    expect([error.constructor, error.message]).toEqual([DatabaseError, expect.stringContaining('reload()')])
    await early.reload()
    expect((await early.call('app.outs')).output).toEqual({ a: 1, b: 2 })
  })

  test('a composite column that gains a field is read with it', async () => {
    await server.run('create table app.growing (a int); insert into app.growing values (1)')
    const select = () => db.sql().scalar('select g from app.growing g')
    expect(await select()).toEqual({ a: 1 })
    await server.run('alter table app.growing add b int default 2')
    expect(await select()).toEqual({ a: 1, b: 2 })
  })
})

test("an error is the routine's own if RAISE made it, whatever its SQLSTATE", async () => {
  const failure = (body) => failureOf(db.sql().execute(`do $$ begin ${body}; end $$`))
  expect([
    await failure(`raise insufficient_privilege using message = 'Not your order'`),
    await failure(`raise unique_violation using message = 'That address is taken'`),
    await failure(`raise division_by_zero using message = 'No shares'`),
    await failure('create temp table once (n int unique); insert into once values (1), (1)'),
    await failure('perform 1 / 0; exception when others then raise'),
  ]).toMatchObject([
    { kind: 'permission-denied', fromRoutine: true, message: 'Not your order' },
    { kind: 'unique-violation', fromRoutine: true, message: 'That address is taken' },
    { kind: 'raised', fromRoutine: true, nativeCode: '22012' },
    { kind: 'unique-violation', fromRoutine: false },
    { kind: 'invalid-value', fromRoutine: false },
  ])
})

test.for([
  'listen news',
  '/* first */ LISTEN "News";',
  'insert into app.journal values (1); listen news',
  'do $$ begin if true then listen news; end if; end $$',
  "do language plpgsql 'begin perform 1; listen news; end'",
])('%s is refused, and runs nothing', async (text) => {
  await expect(db.sql().execute(text)).rejects.toThrow(/LISTEN would hear nothing/)
  await expect(collect(db.sql().stream(text))).rejects.toThrow(/LISTEN/)
  await expect(db.transaction('app', (tx) => tx.sql().execute(text))).rejects.toThrow(/LISTEN/)
  expect(await journal()).toEqual([])
})

test('text that only mentions listen runs', async () => {
  await db.sql().execute('notify listen; unlisten *; do $$ declare listen int; begin listen := 1; end $$')
  expect(await db.sql().scalar(`select '; listen news' as listen -- ; listen news`)).toBe('; listen news')
})

test.for([
  [
    'date',
    ['0044-03-15 BC', '4713-11-24 BC', '0001-02-29 BC', '10000-01-01', '5874897-12-31', 'infinity', '-infinity'],
  ],
  ['timestamp', ['0044-03-15 12:00:00.5 BC', '294276-12-31 23:59:59.999999', 'infinity', '-infinity']],
  ['timestamptz', ['0044-03-15 12:00:00+02 BC', '0001-01-01 00:30+01', '12345-01-01 00:00+00', '-infinity']],
  ['time', ['24:00:00', '23:59:59.999999']],
])('every %s that comes out goes in again, alone and in an array', async ([type, literals]) => {
  await server.run(`create schema far_${type};
    create function far_${type}.shown(one ${type}, many ${type}[]) returns text[] return array[one::text, many[1]::text]`)
  const far = await open('host=unused', {}, { schemas: { [`far_${type}`]: postgres(server.url) } })
  for (const literal of literals) {
    const value = await far.sql().scalar(`select '${literal}'::${type}`)
    const text = await far.sql().scalar(`select '${literal}'::${type}::text`)
    expect((await far.call(`far_${type}.shown`, [value, [value]])).data, literal).toEqual([text, text])
  }
})

test("a row that a view's WITH CHECK OPTION refuses is a check violation, as on the other engines", async () => {
  const insert = db.sql().execute(`create temp table amounts (amount int);
    create temp view small as select * from amounts where amount < 10 with check option;
    insert into small values (10)`)
  expect(await failureOf(insert)).toMatchObject({ kind: 'check-violation', nativeCode: '44000' })
})
