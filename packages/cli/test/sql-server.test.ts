import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { createMssqlDatabase, whyNotRun } from '@ezado/test-infra/mssql'
import { expect, onTestFinished, test } from 'vitest'
import { ezado, ezadoJson, fixture, folderWith, serve } from './support/command.js'

test('a web.config is enough to call, serve and check a T-SQL database', async (context) => {
  const reason = whyNotRun()
  if (reason) context.skip(reason)
  const database = await createMssqlDatabase(readFileSync(fixture('ledger.sql'), 'utf8'))
  onTestFinished(() => database.drop())
  const { server, port, user, password, options } = database.config
  const dataSource = new URL(database.url).searchParams.get('dataSource') ?? `tcp:${server},${port}`
  const login = user ? `User ID=${user};Password="${password.replaceAll('"', '""')}"` : 'Integrated Security=True'
  const text =
    `Data Source=${dataSource};Initial Catalog=${database.config.database};${login};` +
    `Encrypt=${options.encrypt !== false};TrustServerCertificate=${options.trustServerCertificate}`
  const escaped = text.replace(/[&<"]/g, (character) => `&#${character.codePointAt(0)};`)
  const cwd = folderWith({
    'Web.config': `<configuration><connectionStrings>
      <add name="DefaultConnection" providerName="System.Data.SqlClient" connectionString="${escaped}"/>
    </connectionStrings></configuration>`,
  })
  const source = ['--connections', 'Web.config', '--schema', 'dbo=DefaultConnection']

  const invoice = ['call', 'dbo.postInvoice', '--args', '{"lines": [{"name": "Ink", "price": 1.39}]}', ...source]
  for (const more of [[], ['--snapshot', fixture('version-1.snapshot.json')]]) {
    const { json } = await ezadoJson([...invoice, ...more], { cwd })
    expect(json).toMatchObject({ output: { total: '1.3900' }, returnValue: 201 })
  }

  const api = await serve(['--public', 'dbo', ...source], { cwd })
  const account = await (await fetch(`${api.url}/api/dbo/account?accountId=7`)).json()
  expect(account).toEqual({ accountId: 7, note: 'a,b', balance: '1.3900' })
  await api.stop()

  const bare = folderWith()
  expect((await ezadoJson(['init', '--db', text], { cwd: bare })).json).toMatchObject({ routines: 2 })
  expect(readFileSync(join(bare, 'db.ts'), 'utf8')).toContain("'dbo.getAccount'")

  await ezado(['snapshot', '--out', 'ezado.snapshot.json', ...source], { cwd })
  expect(await ezado(['check', ...source], { cwd })).toMatchObject({ code: 0, stdout: 'No changes in 2 routines\n' })
}, 180_000)
