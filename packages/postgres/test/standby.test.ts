import { postgres } from '@ezado/postgres'
import { startOwnPostgres } from '@ezado/test-infra/postgres'
import { expect, onTestFinished, test } from 'vitest'
import { databaseWith, eventually, open } from './database.js'

const primary = await databaseWith('tenant.sql', startOwnPostgres())

test('a standby takes reads, refuses writes, and recovers after a restart', async () => {
  const standby = await primary.startStandby()
  onTestFinished(() => standby.stop())
  const db = await open(primary.url)
  const replica = db.on({ app: postgres(standby.url) })
  const sees = (ids) => eventually(async () => expect((await replica.call('app.items')).data).toEqual(ids))

  await db.call('app.addItem', [1])
  await sees([1])
  expect(await replica.sql().scalar('select pg_is_in_recovery()')).toBe(true)
  await expect(replica.call('app.addItem', [2])).rejects.toMatchObject({
    nativeCode: '25006',
    message: 'cannot execute INSERT in a read-only transaction',
  })

  await standby.shutDown()
  await expect(replica.call('app.items')).rejects.toMatchObject({ name: 'ConnectionError' })
  await db.call('app.addItem', [3])
  await standby.startAgain()
  await sees([1, 3])
  expect(replica.stats()[0]).not.toHaveProperty('unreachable')
})
