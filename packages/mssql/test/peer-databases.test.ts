import { mssql } from '@ezado/mssql'
import { ColumnKey } from '@ezado/test-infra/tds-encryption'
import { expect, test } from 'vitest'
import { enabled, FIND, KEYS, MASTER, namesOf, onEncryptingPeer } from './encrypted/on-peer.js'
import { onPeer, procedure } from './on-peer.js'

/** The peer answers the query for one routine with its `synonyms`, since that query reads sys.synonyms too. */
const having = (routine) => ({
  routines: [routine],
  synonyms: [{ object_id: 100, schema_id: 1, name: routine.name, type: 'P', definition: routine.definition }],
})

test('a routine is compared once, and one whose parameter is shorter is never sent', async () => {
  const note = (length) => procedure('Note', [`@Text nvarchar(${length})`])
  const { db } = await onPeer({ routines: [note(50)] })
  const [{ peer: same }, { peer: shorter }] = [await onPeer(having(note(50))), await onPeer(having(note(5)))]
  const tenant = db.on({ dbo: mssql(same.url) })
  await tenant.call('dbo.note', ['first'])
  same.requests.length = 0
  await tenant.call('dbo.note', ['second'])
  expect(namesOf(same)).toEqual(['[dbo].[Note]'])
  await expect(db.on({ dbo: mssql(shorter.url) }).call('dbo.note', ['too long'])).rejects.toThrow(
    '@Text has another type',
  )
  expect(namesOf(shorter)).not.toContain('[dbo].[Note]')
})

test("Always Encrypted uses each database's own column key", async () => {
  const { db } = await onEncryptingPeer()
  const { peer } = await onEncryptingPeer({ ...having(FIND), key: new ColumnKey([MASTER]) })
  const tenant = db.on({ dbo: mssql(enabled(peer), { alwaysEncrypted: KEYS }) })
  for (const caller of [db, tenant, db, tenant]) {
    expect((await caller.call('dbo.find', ['123-45-6789'])).data).toEqual([{ ssn: '123-45-6789' }])
  }
  expect(namesOf(peer).filter((name) => name === '[dbo].[Find]')).toHaveLength(2)
})
