// Version 0.1.0 wrote the fixture, with every kind of `native` note. Later releases must make the same calls from it.

import { readFileSync } from 'node:fs'
import { ProcedureFactory } from '@ezado/core'
import { mssql } from '@ezado/mssql'
import { createMssqlDatabase, whyNotRun } from '@ezado/test-infra/mssql'
import { tds } from '@ezado/test-infra/tds-peer'
import { describe, expect, onTestFinished, test } from 'vitest'
import { failureOf, onPeer } from './on-peer.js'

const snapshot = JSON.parse(readFileSync(new URL('./fixtures/version-1.snapshot.json', import.meta.url), 'utf8'))

describe('on the peer', () => {
  async function sent(name, args, reply) {
    const { db, peer } = await onPeer({ config: { snapshot }, reply })
    const result = await db.call(`dbo.${name}`, args)
    return { result, ...peer.requests.at(-1) }
  }

  test('it opens whole, with no query', async () => {
    const { db, peer } = await onPeer({ config: { snapshot } })
    expect(db.snapshot().schemas).toMatchObject(snapshot.schemas)
    expect(peer.sessions).toEqual([])
  })

  test('each base type goes in its own form', async () => {
    const args = { name: 'é', joined: '1900-01-02T00:00:00.007', seen: '1900-01-01T00:01:00', fee: 1.39, tag: 'a' }
    expect((await sent('saveMember', args)).parameters).toMatchObject([
      { name: '@Name', text: 'é' },
      { type: '6f08', bytes: '0100000002000000' },
      { type: '6f08', bytes: '0000000050460000' },
      { type: '6e08', bytes: '000000004c360000' },
      { type: '62491f0000', bytes: 'e7070904d00034401f6100' },
      { name: '@Id', type: '2604', output: true },
    ])
    const types = (await sent('echo', {})).parameters.map(({ type }) => type)
    expect(types.join(' ')).toBe('2410 2b03 28 2907 2a03 f100 a5ffff e7401f0000000000 6801 2608 6d04')
    expect((await sent('move', ['/1/'])).parameters).toMatchObject([{ text: '/1/' }])
  })

  test('a code page, a tick and a rule still refuse', async () => {
    const { db } = await onPeer({ config: { snapshot } })
    const refused = async (name, args) => (await failureOf(db.call(`dbo.${name}`, args))).issues.map(({ path }) => path)
    const inexact = { name: 'Ж', joined: '2024-01-01T00:00:00.001', seen: '2024-01-01T00:00:01' }
    expect(await refused('saveMember', inexact)).toEqual(['name', 'joined', 'seen'])
    expect(await refused('addTags', { rows: [{ tag: 'é' }] })).toEqual(['rows[0].tag'])
    expect(await refused('getMember', { take: 101 })).toEqual(['take'])
  })

  test('a table type keeps its name, and the columns that the server fills in', async () => {
    expect((await sent('addTags', { rows: [{ tag: 'Ж' }] })).parameters[0].table).toMatchObject({
      name: 'dbo.Tags',
      columns: [{ flags: 0x201 }, { flags: 0x001 }, { flags: 0x201 }],
      rows: [['1604']],
    })
  })

  test("an OUTPUT parameter keeps its default's text", async () => {
    const reply = ({ procedure }) => procedure && [tds.returned(0, tds.output('@p1', tds.INT, tds.cell(-4)))]
    expect(await sent('outer', {}, reply)).toMatchObject({
      sql: 'set @p1 = -5; exec @ezado_return = [dbo].[Outer] @N = @p1 output',
      result: { output: { n: -4 } },
    })
  })

  test('functions, synonyms and hidden source are called as they were', async () => {
    expect((await sent('twice', { n: 1 })).sql).toBe('select [dbo].[Twice](@p1, default)')
    expect((await sent('pair', [1])).sql).toBe('select * from [dbo].[Pair](@p1)')
    expect((await sent('near', [1])).procedure).toBe('[dbo].[Near]')
    expect(await sent('hidden', {})).toMatchObject({ procedure: '[dbo].[Hidden]', parameters: [] })
  })

  test('an Always Encrypted procedure is never sent in plain text', async () => {
    const { db, peer } = await onPeer({ config: { snapshot } })
    expect((await failureOf(db.call('dbo.secret', ['123']))).message).toMatch(/Always Encrypted/)
    expect(peer.requests.flatMap(({ parameters }) => parameters)).toEqual([])
  })
})

test('it makes calls on a server', async (context) => {
  context.skip(whyNotRun() !== undefined, whyNotRun())
  const database = await createMssqlDatabase(`
    CREATE PROCEDURE dbo.GetMember @MemberId int, @Take int = 25 AS SELECT @MemberId + @Take AS MemberId, N'Åse' AS Name
    GO
    CREATE PROCEDURE dbo.Hidden @A int = 3 AS SELECT @A AS a, CAST(SESSION_CONTEXT(N'mark') AS int) AS mark
    GO
    CREATE PROCEDURE dbo.[Outer] @N int = -5 OUTPUT AS BEGIN SET @N = @N + 1 EXEC sp_set_session_context N'mark', 1 END
    GO
    CREATE FUNCTION dbo.Pair (@First int) RETURNS TABLE AS RETURN SELECT @First AS N UNION ALL SELECT @First + 1
    GO
    CREATE FUNCTION dbo.Twice (@N decimal(9, 2), @By int = 2) RETURNS decimal(9, 2) AS BEGIN RETURN @N * @By END`)
  onTestFinished(() => database.drop())
  const db = await ProcedureFactory.connect({ schemas: { dbo: mssql(database.url, { pool: { max: 1 } }) }, snapshot })
  onTestFinished(() => db.close())
  expect((await db.call('dbo.getMember', [1])).data).toEqual({ memberId: 26, name: 'Åse' })
  expect((await db.call('dbo.outer')).output).toEqual({ n: -4 })
  expect((await db.call('dbo.hidden')).data).toEqual([{ a: 3, mark: null }])
  expect((await db.call('dbo.pair', [7])).data).toEqual([{ n: 7 }, { n: 8 }])
  expect((await db.call('dbo.twice', ['1.39'])).data).toBe('2.78')
})
