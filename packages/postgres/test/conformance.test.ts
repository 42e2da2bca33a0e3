import { readFile } from 'node:fs/promises'
import { describeDialect } from '@ezado/conformance'
import { postgres } from '@ezado/postgres'
import {
  hasPgBouncer,
  hasPgpool,
  NEEDS_PGBOUNCER,
  NEEDS_PGPOOL,
  startPgBouncer,
  startPgpool,
  startPostgres,
} from '@ezado/test-infra/postgres'
import { test } from 'vitest'

async function start(startPooler?) {
  const server = await startPostgres()
  try {
    await server.run(await readFile(new URL('./conformance.sql', import.meta.url), 'utf8'))
    const login = await server.createLogin('conformance')
    await server.run(`
      grant usage on schema conformance to ${login.name};
      grant all on conformance.items, conformance.item_names to ${login.name};
      grant select on public.ez_ado_validators to ${login.name}`)
    const pooler = await startPooler?.(login.url)
    return {
      schema: 'conformance',
      dialect: (options) => postgres((pooler ?? login).url, options),
      password: new URL(login.url).password,
      beginStatement: 'begin',
      addRoutine: () => server.run('create function conformance.added_later() returns int return 7'),
      dropRoutine: () => server.run('drop function conformance.added_later'),
      lacks: { outputsAfterError: 'PostgreSQL sends no OUT value with an error' },
      snapshotIsolation: 'repeatable read',
      async stop() {
        await pooler?.stop()
        await server.stop()
      },
    }
  } catch (error) {
    await server.stop()
    throw error
  }
}

describeDialect('PostgreSQL', () => start())

if (hasPgBouncer())
  describeDialect('PostgreSQL through PgBouncer', () => start((url) => startPgBouncer(url, { poolSize: 6 })), {
    topics: ['isolation', 'callMany', 'conventions'],
  })
else test('PostgreSQL through PgBouncer', ({ skip }) => skip(NEEDS_PGBOUNCER))

if (hasPgpool()) {
  describeDialect('PostgreSQL through Pgpool-II', () => start(startPgpool), {
    topics: ['isolation', 'callMany', 'conventions'],
  })
} else test('PostgreSQL through Pgpool-II', ({ skip }) => skip(NEEDS_PGPOOL))
