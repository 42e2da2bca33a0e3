// `db.using` inside the transactions of query builders, written as the manual writes it.

import { ProcedureFactory } from '@ezado/core'
import { postgres } from '@ezado/postgres'
import { startPostgres } from '@ezado/test-infra/postgres'
import { sql } from 'drizzle-orm'
import { drizzle } from 'drizzle-orm/node-postgres'
import knex from 'knex'
import { Kysely, PostgresDialect } from 'kysely'
import pg from 'pg'
import { afterAll, expect, test } from 'vitest'

const server = await startPostgres()
await server.run(
  'create table item (id int); create procedure add_item(id int) language sql as $$ insert into item values (id) $$',
)
const db = await ProcedureFactory.connect({ schemas: { public: postgres(server.url) } })
const pool = new pg.Pool({ connectionString: server.url })
const builder = knex({ client: 'pg', connection: server.url })
afterAll(async () => {
  await Promise.all([db.close(), pool.end(), builder.destroy()])
  await server.stop()
})

async function withClient(work) {
  const client = await pool.connect()
  await work(client).finally(() => client.release())
}

/** Each adds the item 1 itself, and then gives its connection to `work` in the same transaction. */
const TRANSACTIONS = {
  Knex: (work) =>
    builder.transaction(async (trx) => {
      await trx('item').insert({ id: 1 })
      await work(await trx.client.acquireConnection())
    }),
  Drizzle: (work) =>
    withClient((client) =>
      drizzle(client).transaction(async (trx) => {
        await trx.execute(sql`insert into item values (1)`)
        await work(client)
      }),
    ),
  Kysely: (work) =>
    withClient((client) => {
      const one = { connect: async () => ({ query: client.query.bind(client), release() {} }), async end() {} }
      return new Kysely({ dialect: new PostgresDialect({ pool: one }) }).transaction().execute(async (trx) => {
        await trx.insertInto('item').values({ id: 1 }).execute()
        await work(client)
      })
    }),
}

test.for(Object.entries(TRANSACTIONS))(
  'a call is rolled back and committed with a transaction of %s',
  async ([, transaction]) => {
    const add = (connection) => db.using(connection, (tx) => tx.call('public.addItem', [2]))
    await expect(
      transaction((connection) => add(connection).then(() => Promise.reject(new Error('undo')))),
    ).rejects.toThrow('undo')
    expect(await server.run('select id from item')).toEqual([])
    await transaction(add)
    expect(await server.run('delete from item returning id')).toEqual([{ id: 1 }, { id: 2 }])
  },
)
