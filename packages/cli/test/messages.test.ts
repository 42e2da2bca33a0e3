import { startPostgres } from '@ezado/test-infra/postgres'
import { expect, onTestFinished, test } from 'vitest'
import { serve } from './support/command.js'

test('where there are no signals, a parent reloads and stops serve with messages', async () => {
  const database = await startPostgres()
  onTestFinished(() => database.stop())
  const add = (name) => database.run(`create function get_${name}() returns int stable language sql as 'select 1'`)
  await add('first')
  const server = await serve(['--public', 'public', '--db', `public=${database.url}`], { messages: true })
  await add('second')
  server.child.send('reload')
  await server.logged(/getSecond: was added/)
  expect((await fetch(`${server.url}/api/public/second`)).status).toBe(200)
  server.child.send('shutdown')
  expect(await server.ended).toMatchObject({ code: 0, stdout: expect.stringMatching(/Draining.*Stopped/s) })
})
