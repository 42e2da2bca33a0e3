import fc from 'fast-check'
import { expect, test } from 'vitest'
import { readSource } from '../src/catalog/source.js'

const defaultsOf = (text) => readSource(text).parameters.map((each) => [each.name, each.defaultText ?? each.default])

test('defaults are found among comments, with AS before a type and no parentheses', () => {
  const text = `-- CREATE PROCEDURE decoy @x int = 1 AS
    /* a /* nested */ PROC */ create or alter proc [my schema].[As, (if]]]
      @A AS int = -1, -- the first, @Z int = 9
      /*Returns Json*/ @B nvarchar(10)=N'a,b) AS '' ',@C decimal(9, 2) /* = 3 */ OUTPUT
      , @D as dbo.[T] READONLY, @E int = null out, @F varchar(3) = abc, @G money = $1.50 OUTPUT,
      @H varbinary(2) = 0x0aFF, @I float NOT NULL = - 1.5e-3, @J sysname = [it's], @K int = DEFAULT, @L varchar(4) = 'NULL'
    WITH EXECUTE AS OWNER, RECOMPILE
    AS SELECT @A AS a, @M = 5`
  expect(defaultsOf(text)).toEqual([
    ['@A', '-1'],
    ['@B', "N'a,b) AS '' '"],
    ['@C', 'none'],
    ['@D', 'none'],
    ['@E', 'null'],
    ['@F', "N'abc'"],
    ['@G', '$1.50'],
    ['@H', '0x0aFF'],
    ['@I', '-1.5e-3'],
    ['@J', "N'it''s'"],
    ['@K', 'null'],
    ['@L', "'NULL'"],
  ])
  expect(readSource(text)).toMatchObject({
    name: 'As, (if]',
    header: expect.stringContaining('/*Returns Json*/'),
    body: ' SELECT @A AS a, @M = 5',
  })
})

test.each([
  ['CREATE PROC p AS RETURN', ' RETURN', false],
  ['CREATE PROC p;1 () FOR REPLICATION AS RETURN', ' RETURN', false],
  [
    'CREATE FUNCTION f () RETURNS int WITH EXEC AS CALLER, RETURNS NULL ON NULL INPUT BEGIN RETURN 1 END',
    'BEGIN RETURN 1 END',
    false,
  ],
  ['CREATE FUNCTION f (@a int = 1) RETURNS TABLE RETURN SELECT 1 AS n', 'RETURN SELECT 1 AS n', true],
  ['CREATE FUNCTION f () RETURNS @t TABLE (a int, b AS a + 1) AS BEGIN RETURN END', ' BEGIN RETURN END', true],
])('the body of %s is found', (text, body, returnsTable) => {
  expect(readSource(text)).toMatchObject({ body, returnsTable })
})

test.each([
  ["SET NOCOUNT ON SELECT 'exec' AS [update] -- DELETE", 'nothing', false],
  ['SET @a = 1 RETURN 200', 'nothing', true],
  ['UPDATE t SET a = 1', 'state', true],
  ['DELETE t OUTPUT deleted.a', 'state', false],
  ['SET CONTEXT_INFO 0x01', 'context', true],
  ['EXEC other', 'context', false],
])('the body %s leaves %s', (body, leaves, rowless) => {
  expect(readSource(`CREATE PROC p @a int OUTPUT WITH EXECUTE AS OWNER AS ${body}`)).toMatchObject({
    residue: leaves,
    rowless,
  })
})

test('70 parameters and a body of 500 KB are read whole', () => {
  const parameters = Array.from({ length: 70 }, (_, index) => `@P${index} int = ${index}`)
  const body = ` ${'SET @P0 = @P0 + 1\n'.repeat(28_000)} EXEC last`
  const source = readSource(`CREATE PROC p (${parameters.join(',')}) AS${body}`)
  expect(source.parameters.map(({ defaultText }) => defaultText)).toEqual(parameters.map((_, index) => String(index)))
  expect(source).toMatchObject({ body, residue: 'context' })
})

test('any header that is written from known parts is read back', () => {
  const gap = fc.constantFrom(' ', '\r\n\t', ' /* AS @x int = 1, */ ', " -- it's (\n")
  const parameter = fc.record({
    as: fc.constantFrom('', 'AS'),
    type: fc.constantFrom('int', 'decimal(9, 2)', 'nvarchar(max)', '[dbo].[AS]', 'double precision'),
    literal: fc.option(
      fc.oneof(
        fc.integer().map(String),
        fc.string().map((text) => `N'${text.replaceAll("'", "''")}'`),
      ),
    ),
    mode: fc.constantFrom('', 'OUT', 'output'),
    gap,
  })
  const property = fc.property(fc.array(parameter, { maxLength: 6 }), fc.boolean(), (parameters, bracketed) => {
    const list = parameters
      .map(({ as, type, literal, mode, gap }, index) =>
        [`@p${index}`, as, type, ...(literal ? ['=', literal] : []), mode, ''].join(gap),
      )
      .join(',')
    const text = `CREATE PROCEDURE s.p ${bracketed ? `(${list})` : list} AS SELECT 1 AS n`
    expect(defaultsOf(text)).toEqual(parameters.map(({ literal }, index) => [`@p${index}`, literal ?? 'none']))
    expect(readSource(text).body).toBe(' SELECT 1 AS n')
  })
  fc.assert(property, { seed: 3, numRuns: 500 })
})

test('any text is split without loss, or is not a routine', () => {
  const pieces = fc.constantFrom(
    ..."CREATE PROC FUNCTION p . ; ( ) , @a @ AS = ' [ ] /* */ -- \n WITH EXEC RETURNS BEGIN NULL OUT 1".split(' '),
  )
  const property = fc.property(
    fc.constantFrom('', 'CREATE PROC p '),
    fc.array(pieces, { maxLength: 25 }),
    (start, rest) => {
      const text = start + rest.join(' ')
      const source = readSource(text)
      expect(source ? source.header + source.body : text).toBe(text)
    },
  )
  fc.assert(property, { seed: 3, numRuns: 3000 })
})

// In quadratic time these would outlast any timeout.
test.each(['(', ')', '@a,', '@a int = 1 ', 'a.', '/*', "'", '@'])('a header of 500 KB of %s is read', (piece) => {
  const text = `CREATE PROC p ${piece.repeat(500_000 / piece.length)}`
  expect(readSource(text)).toBeUndefined()
})
