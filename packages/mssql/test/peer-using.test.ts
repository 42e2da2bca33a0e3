import { mssql } from '@ezado/mssql'
import sql from 'mssql'
import { expect, onTestFinished, test } from 'vitest'
import { failureOf, onPeer, procedure } from './on-peer.js'

const SECRET = procedure('SECRET', [], '/*Always Encrypted*/ SELECT 1')

async function begun(reply?) {
  const { db, peer } = await onPeer({ routines: [procedure('WRITE'), SECRET], reply })
  const config = { server: '127.0.0.1', port: peer.port, user: 'app', password: 'x', options: { encrypt: false } }
  const pool = await new sql.ConnectionPool(config).connect()
  const transaction = await pool.transaction().begin()
  onTestFinished(() =>
    transaction
      .rollback()
      .catch(() => {})
      .then(() => pool.close()),
  )
  peer.requests.length = 0
  return { db, peer, pool, transaction }
}

test("each request carries the application's transaction, and none begins, commits or resets", async () => {
  const { db, peer, transaction } = await begun()
  await db.using(transaction, (tx) => tx.call('dbo.write'))
  // Knex hands over tedious's own connection.
  await db.using(transaction._acquiredConnection, (tx) => tx.call('dbo.write'))
  await transaction.commit()
  const sent = peer.requests.map(({ manager, sql, procedure }) => manager ?? sql ?? procedure)
  expect(sent).toEqual(['select @@version', '[dbo].[WRITE]', '[dbo].[WRITE]', 'commit'])
  expect(peer.requests.filter(({ reset, transaction }) => reset || !transaction)).toEqual([])
})

test('a timeout sends an attention, and the connection goes back in step', async () => {
  const { db, transaction } = await begun(({ procedure }, session) =>
    procedure === '[dbo].[WRITE]' ? session.untilAttention().then(() => []) : undefined,
  )
  const error = await failureOf(db.using(transaction, (tx) => tx.call('dbo.write', {}, { timeoutMs: 50 })))
  expect(error).toMatchObject({ name: 'TimeoutError', outcome: 'cancelled' })
  await transaction.commit()
})

test('Always Encrypted, a pool and a transaction that has not begun are refused by name', async () => {
  const { db, peer, pool, transaction } = await begun()
  await expect(db.using(transaction, (tx) => tx.call('dbo.secret'))).rejects.toThrow(
    'dbo.secret needs Always Encrypted',
  )
  const encrypted = db.on({ dbo: mssql(`${peer.url}&Column Encryption Setting=Enabled`) })
  await expect(encrypted.using(transaction, () => {})).rejects.toThrow('Column Encryption Setting=Enabled needs')
  await expect(db.using(pool, () => {})).rejects.toThrow('not a pool')
  await expect(db.using(pool.transaction(), () => {})).rejects.toThrow('a transaction that has begun')
  expect(peer.requests.filter(({ procedure }) => procedure)).toEqual([])
})
