import { AsyncLocalStorage } from 'node:async_hooks'
import { setTimeout as sleep } from 'node:timers/promises'
import { inspect } from 'node:util'
import { ConnectionError, DatabaseError, TimeoutError } from '@ezado/core'
import { postgres } from '@ezado/postgres'
import pg from 'pg'
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import {
  collect,
  databaseWith,
  eventually,
  failureOf,
  open,
  pgPool,
  sessions,
  throughPgBouncer,
  untilSleeping,
  withParameters,
} from './database.js'

const server = await databaseWith('sessions.sql')
const ONE = { pool: { max: 1 } }
const ledger = async () => (await server.run('select id from app.ledger order by 1')).map(({ id }) => id)
beforeEach(() => server.run('delete from app.ledger'))

const lender = (config = {}) => pgPool(server.url, config)
const bouncer = (context, poolSize, url = server.url) => throughPgBouncer(context, url, { poolSize })

describe("no caller's state reaches the next", () => {
  const litterers = {
    'a function': (db) => db.call('app.litter'),
    'a STABLE function that calls set_config': (db) => db.call('app.mark', ['left']),
    'a STABLE function that calls such a function': (db) => db.call('app.markByProxy'),
    'a STABLE function that calls a volatile one': (db) => db.call('app.litterByProxy'),
    'a procedure that commits and fails': (db) => failureOf(db.call('app.litterAndFail')),
    'a procedure with a cursor': (db) => db.call('app.litterAndOpen'),
    'a stream': (db) => collect(db.stream('app.litterAndOpen')),
    'a stream that is left': async (db) => {
      for await (const _row of db.stream('app.litterAndOpen')) break
    },
    'a transaction': (db) => db.transaction('app', (tx) => tx.call('app.litter')),
    'a rollback': (db) => failureOf(db.transaction('app', (tx) => tx.call('app.litter').then(() => Promise.reject(1)))),
    'SQL text': (db) => db.sql().execute('select app.litter(); reset role; set session authorization pg_monitor'),
    'SQL text with values': (db) => db.sql().execute('select app.litter(), ?', [1]),
    'SQL text that fails in a transaction': (db) => failureOf(db.sql().execute('begin; select app.litter(), 1 / 0')),
    'a function that drops our statements': (db) => db.call('app.litterAndDeallocate'),
    PREPARE: (db) => db.sql().execute('prepare mine as select 1'),
    'DEALLOCATE ALL': (db) => db.sql().execute('select app.litter(); deallocate all'),
  }
  const routes = {
    directly: async () => server.url,
    'on a borrowed pool': async () => lender(),
    'through PgBouncer': (context) => bouncer(context, 1),
  }

  test.for(Object.keys(routes))('%s', async (route, context) => {
    const db = await open(await routes[route](context), ONE)
    const state = async () => (await db.call('app.state')).data
    const clean = await state()
    expect(clean).toMatchObject({ mark: '', temporary: 0, cursors: 0, channels: 0, prepared: 0, locks: 0 })
    for (const [name, litter] of Object.entries(litterers)) {
      await litter(db)
      await expect(db.call('app.lastNumber'), name).rejects.toMatchObject({ nativeCode: '55000' })
      await litter(db)
      expect(await state(), name).toEqual(clean)
    }
  })

  test('a reset keeps the session, and the settings of its login', async () => {
    const db = await open(withParameters(server.url, { options: '-c app.mark=login -c role=pg_read_all_data' }), ONE)
    const before = await db.sql().scalar('select pg_backend_pid()')
    await db.sql().execute(`set app.mark = 'left'; set role none`)
    expect((await db.call('app.state')).data).toMatchObject({ mark: 'login', role: 'pg_read_all_data' })
    expect((await db.call('app.backend')).data).toBe(before)
  })

  test('SQL text that leaves a transaction open is an error, and keeps nothing', async () => {
    const db = await open(server.url, ONE)
    await expect(db.sql().execute('begin; insert into app.ledger values (1)')).rejects.toThrow(
      /left a transaction open/,
    )
    await expect(collect(db.sql().stream('begin'))).rejects.toThrow(/left a transaction open/)
    await db.call('app.record', [2])
    expect(await ledger()).toEqual([2])
  })
})

describe('transactions', () => {
  test.for(['rollback; begin', 'rollback and chain', '/* to */ abort and chain', 'commit and chain'])(
    '%s ends the transaction, though another is open',
    async (text) => {
      const tx = await (await open(server.url)).beginTransaction('app')
      await tx
        .sql()
        .execute(text)
        .catch(() => {})
      await failureOf(tx.call('app.record', [1]))
      await failureOf(tx.commit())
      expect(await ledger()).toEqual([])
    },
  )

  test("a rollback to the caller's own savepoint does not", async () => {
    await (await open(server.url)).transaction('app', async (tx) => {
      await tx.sql().execute('savepoint mine; insert into app.ledger values (1); rollback work to savepoint mine')
      await tx.call('app.record', [2])
    })
    expect(await ledger()).toEqual([2])
  })

  test("a deferred trigger sees its call's settings, and its messages and errors are the call's", async () => {
    const db = await open(server.url, ONE)
    expect((await db.call('app.defer', [0])).messages).toEqual(['marked by defer'])
    await expect(db.call('app.defer', [-1])).rejects.toMatchObject({ kind: 'raised', message: 'at commit' })
    expect(await ledger()).toEqual([0])
  })

  test('a constraint that fails at commit fails the call, the stream or the transaction', async () => {
    const db = await open(server.url, ONE)
    const insert = 'insert into app.later values (?), (1) returning id'
    for (const work of [
      () => db.sql().query(insert, [1]),
      () => collect(db.sql().stream(insert, [1])),
      () => db.transaction('app', (tx) => tx.sql().query(insert, [1])),
    ]) {
      await expect(work()).rejects.toMatchObject({ kind: 'unique-violation' })
    }
  })
})

describe('a timeout or an abort', () => {
  test('stops the work on the server, and keeps the connection', async () => {
    const db = await open(server.url, ONE)
    const before = (await db.call('app.backend')).data
    for (const name of ['app.record', 'app.look']) {
      const controller = new AbortController()
      const aborted = failureOf(db.call(name, [1, 60], { signal: controller.signal }))
      await untilSleeping(server, 1)
      controller.abort()
      expect(await aborted).toBe(controller.signal.reason)
      await expect(db.call(name, [1, 60], { timeoutMs: 100 })).rejects.toMatchObject({ outcome: 'cancelled' })
      expect(await sessions(server, `wait_event = 'PgSleep'`)).toBe(0)
    }
    expect([(await db.call('app.backend')).data, await ledger()]).toEqual([before, []])
  })

  test('that comes while deferred triggers run keeps nothing', async () => {
    const db = await open(server.url, ONE)
    await expect(db.call('app.defer', [60], { timeoutMs: 100 })).rejects.toMatchObject({ outcome: 'cancelled' })
    expect(await ledger()).toEqual([])
  })

  test('leaves a transaction usable after its savepoint', async () => {
    await (await open(server.url)).transaction('app', async (tx) => {
      const slow = tx.transaction((inner) => inner.call('app.record', [1, 60], { timeoutMs: 50 }))
      await expect(slow).rejects.toThrow(TimeoutError)
      await tx.call('app.record', [2, 0.2])
    })
    expect(await ledger()).toEqual([2])
  })
})

describe('a borrowed pool', () => {
  test('gets its clients back in working order, and is never closed', async () => {
    const pool = lender()
    const db = await open(pool)
    const mine = async () => (await pool.query({ name: 'mine', text: 'select pg_backend_pid() as pid' })).rows[0].pid
    const pid = await mine()
    await db.call('app.litter')
    expect([(await db.call('app.backend')).data, await mine()]).toEqual([pid, pid])
    await pool.query('deallocate all')
    expect((await db.call('app.backend')).data).toBe(pid)
    await db.close()
    expect((await pool.query('select 1 as n')).rows).toEqual([{ n: 1 }])
  })

  test('keeps what its owner set on connecting', async () => {
    const pool = lender({ onConnect: (client) => client.query('set search_path = app; set role pg_read_all_data') })
    const db = await open(pool)
    await db.sql().execute('set search_path = public; reset role')
    expect((await db.call('app.state')).data).toMatchObject({ path: 'app', role: 'pg_read_all_data' })
  })

  test.for(['before connect', 'on a client that is new to EzAdo', 'between calls'])(
    'gives no call what a request of its owner left %s',
    async (when) => {
      const clean = (await (await open(server.url)).call('app.state')).data
      const pool = lender()
      if (when === 'before connect') await pool.query('select app.litter()')
      const db = await open(pool)
      const ways = [
        async () => (await db.call('app.state')).data,
        async () => (await collect(db.stream('app.state')))[0],
        async () => (await db.transaction('app', (tx) => tx.call('app.state'))).data,
        async () => (await db.callMany('app.state', [[], []]))[0].data,
        () => db.sql().scalar('select app.state()'),
      ]
      for (const way of ways) {
        if (when.includes('new')) (await pool.connect()).release(true)
        if (when !== 'before connect') await pool.query('select app.litter()')
        expect(await way()).toEqual(clean)
        expect((await pool.query('select app.state()')).rows).toEqual([{ state: clean }])
      }
      const lost = { code: 'session-state-not-kept', message: expect.stringContaining('pg_monitor') }
      expect(db.diagnostics).toMatchObject(when === 'before connect' ? [lost] : [])
    },
  )

  class Limited extends pg.Client {
    connect(done) {
      super.connect((error) => (error ? done(error) : this.query('set role pg_read_all_data', done)))
    }
  }

  test("keeps the role that the owner's own kind of client takes as it connects", async () => {
    const pool = lender({ Client: Limited })
    await pool.query('select 1')
    const db = await open(pool)
    await pool.query('set role pg_monitor')
    expect((await db.call('app.state')).data.role).toBe('pg_read_all_data')
    expect(db.diagnostics).toMatchObject([{ message: expect.stringContaining('Client class') }])
  })

  test.for([
    ['its login', pg.Client, 'none'],
    ["its Client class's role", Limited, 'pg_read_all_data'],
  ])('has %s, and not what an acquire listener set at start-up', async ([, Client, role]) => {
    const pool = lender({ Client })
    let wanted = 'set role pg_monitor; set lock_timeout = 77'
    pool.on('acquire', (client) => client.query(wanted))
    const db = await open(pool)
    wanted = 'set role pg_signal_backend'
    const seen = db.sql().scalar(`select current_setting('role') || ' ' || current_setting('lock_timeout')`)
    expect(await seen).toBe(`${role} 0`)
    expect(db.diagnostics.map(({ message }) => message).join()).toContain('pg_monitor')
  })

  const perRequest = {
    'a wrapped connect': (setUp) => {
      const pool = lender()
      const connect = pool.connect.bind(pool)
      pool.connect = async () => {
        const client = await connect()
        await client.query(setUp())
        return client
      }
      return pool
    },
    onConnect: (setUp) => lender({ onConnect: (client) => client.query(setUp()) }),
    'a connect listener': (setUp) => lender().on('connect', (client) => client.query(setUp())),
  }

  test.for(Object.keys(perRequest))('keeps nothing that %s set for the request that connected', async (way) => {
    const request = new AsyncLocalStorage()
    const pool = perRequest[way](() => request.getStore() ?? 'set role pg_read_all_data')
    const db = await request.run('set role pg_monitor; set lock_timeout = 77', () => open(pool))
    const seen = () => db.sql().scalar(`select current_setting('role') || ' ' || current_setting('lock_timeout')`)
    const calls = [seen(), request.run('set role pg_signal_backend', seen), seen()]
    expect(await Promise.all(calls)).toEqual(Array(3).fill('pg_read_all_data 0'))
  })

  test('never commits what its owner left open', async () => {
    const pool = lender()
    const db = await open(pool)
    await pool.query('begin; insert into app.ledger values (1)')
    await db.call('app.record', [2])
    expect(await ledger()).toEqual([2])
  })

  test.for([false, true])('is not taken while pg has a query on it, with pipeline %s', async (pipeline) => {
    const pool = lender({ pipeline })
    pool.on('connect', async (client) => {
      await client.query('select pg_sleep(0.02)')
      await client.query('set search_path to public')
    })
    const db = await open(pool)
    for (const n of [1, 2, 3]) {
      const client = await pool.connect()
      const running = client.query(`select ${-n} as n from pg_sleep(0.02)`)
      client.release()
      expect((await db.call('app.look', [n])).data[0].n).toBe(n)
      expect([(await running).rows, (await pool.query('select 7 as n')).rows]).toEqual([[{ n: -n }], [{ n: 7 }]])
    }
  })

  test('a query on a client that its owner has released waits until the loan is over', async () => {
    const pool = lender()
    const db = await open(pool)
    const client = await pool.connect()
    client.release()
    const tx = await db.beginTransaction('app')
    const late = client.query('select 7 as n')
    expect((await tx.call('app.look', [1])).data[0].n).toBe(1)
    await tx.commit()
    expect((await late).rows).toEqual([{ n: 7 }])
  })

  test.for(['app.record', 'app.look'])("takes turns with its owner's queries, under a load of %s", async (name) => {
    const clock = vi.spyOn(performance, 'now').mockReturnValue(performance.now())
    onTestFinished(() => clock.mockRestore())
    const pool = lender()
    const db = await open(pool)
    let calls = 0
    let callsWhenServed: Promise<number> | undefined
    // The callers pause for different times, so that a pipeline of their reads is never empty.
    const caller = async (_, place) => {
      while (calls < 200) {
        if (++calls === 50) callsWhenServed = pool.query('select 1').then(() => calls)
        await db.call(name, [calls, 0.001])
        await sleep(place)
      }
    }
    await Promise.all(Array.from({ length: 8 }, caller))
    expect(await callsWhenServed).toBeLessThan(80)
  })

  test('lends EzAdo no more than pool.max clients at once', async () => {
    const pool = lender({ max: 5 })
    const db = await open(pool, { pool: { max: 2 } })
    await Promise.all(Array.from({ length: 40 }, (_, n) => db.call('app.record', [n])))
    expect(pool.totalCount).toBe(2)
  })

  test('outlives a lost connection', async () => {
    const db = await open(lender())
    await expect(db.sql().execute('select pg_terminate_backend(pg_backend_pid())')).rejects.toThrow(ConnectionError)
    expect((await db.call('app.third', [3])).data).toBe(1)
  })
})

describe('through PgBouncer in transaction mode', () => {
  test('more connections than it has sessions each get their own results', async (context) => {
    const db = await open(await bouncer(context, 2), { pool: { max: 8 } })
    const ways = [
      async (n) => (await db.call('app.look', [n])).data[0].n,
      async (n) => (await db.call('app.record', [n])).data,
      async (n) => (await db.call('app.recordAndCommit', [n])).data[0].n,
      async (n) => (await collect(db.stream('app.numbers', [n]))).length,
      async (n) => (await db.transaction('app', (tx) => tx.call('app.look', [n]))).data[0].n,
      (n) => db.sql().scalar(`select ${n} from set_config('app.mark', 'left', false)`),
      async (n) => ((await db.call('app.state')).data.mark === '' ? n : 'leaked'),
    ]
    const numbers = Array.from({ length: 280 }, (_, n) => n)
    expect(await Promise.all(numbers.map((n) => ways[n % ways.length](n)))).toEqual(numbers)
    expect(await ledger()).toEqual(numbers.filter((n) => n % 7 === 1 || n % 7 === 2))
  })

  test('what another client left on a session reaches no call', async (context) => {
    const url = await bouncer(context, 1)
    const [db, other] = [await open(url, ONE), pgPool(url)]
    const ways = [
      async () => (await db.call('app.state')).data,
      async () => (await collect(db.stream('app.state')))[0],
      async () => (await db.transaction('app', (tx) => tx.call('app.state'))).data,
      () => db.sql().scalar('select app.state()'),
    ]
    for (const way of ways) {
      const clean = await way()
      await other.query('select app.litter()')
      expect(await way()).toEqual(clean)
    }
  })

  test('a timeout stops the work', async (context) => {
    const db = await open(await bouncer(context, 1), ONE)
    await expect(db.call('app.record', [1, 60], { timeoutMs: 200 })).rejects.toMatchObject({ outcome: 'cancelled' })
    await db.call('app.record', [2])
    expect(await ledger()).toEqual([2])
  })

  test("values are exact whatever the login's settings", async (context) => {
    const login = await server.createLogin('styled')
    await server.run(`grant pg_read_all_data, pg_write_all_data to ${login.name};
      alter role ${login.name} set extra_float_digits = 0; alter role ${login.name} set DateStyle = German`)
    const db = await open(await bouncer(context, 3, login.url), { pool: { max: 3 } })
    const work = async (n) => [
      (await db.call('app.third', [1])).data,
      await db.sql().scalar(`select date '2024-02-03'`),
      (await db.call('app.recordAndCommit', [n])).data,
      (await db.transaction('app', (tx) => tx.call('app.third', [1]))).data,
    ]
    const numbers = [1, 2, 3, 4, 5, 6]
    expect(await Promise.all(numbers.map(work))).toEqual(numbers.map((n) => [1 / 3, '2024-02-03', [{ n }], 1 / 3]))
  })
})

describe('logins', async () => {
  const [visitor, reader] = [await server.createLogin('visitor'), await server.createLogin('reader')]
  await server.run(`
    create schema open; create schema trusted;
    create type hidden.size as enum ('small');
    create function open.echo(n int, size hidden.size) returns text language sql as 'select n || size::text';
    create function trusted.secret() returns int return 1;
    create table open.ez_ado_validators as
      select 'open' specific_schema, 'echo' specific_name, 'n' parameter_name, 5 numeric_maximum_value;
    grant usage on schema open to ${visitor.name}, ${reader.name};
    grant select on open.ez_ado_validators to ${reader.name}`)
  const connect = (options?) => {
    const dialect = postgres(visitor.url, options)
    return open('host=unused', {}, { schemas: { open: dialect, trusted: dialect } })
  }

  test('overloads need USAGE on the schema of their types only when their names cannot tell them apart', async () => {
    await server.run(`create schema fees; grant usage on schema fees to ${visitor.name};
      create function fees.fee(size hidden.size) returns int return 1;
      create function fees.fee(size hidden.size, n int) returns int return n`)
    const db = await open('host=unused', {}, { schemas: { fees: postgres(visitor.url) } })
    const data = async (name, args) => (await db.call(`fees.${name}`, args)).data
    expect([await data('fee', { size: 'small' }), await data('fee', { size: 'small', n: 2 })]).toEqual([1, 2])
    expect(db.diagnostics).toEqual([])

    await server.run(`create function fees.find(id hidden.size) returns int return 1;
      create function fees.find(id int) returns int return 2`)
    await db.reload()
    const fix = `grant usage on schema "hidden" to "${visitor.name}"`
    expect(db.diagnostics).toMatchObject([{ code: 'permission-denied', message: expect.stringContaining('find'), fix }])
    await server.run(fix)
    expect(await data('find', { id: 'small' })).toBe(1)
    await server.run(`revoke usage on schema hidden from ${visitor.name}`)
  })

  test('the open login cannot run a trusted routine, and is told the GRANT that it lacks', async () => {
    const db = await connect()
    await expect(db.call('trusted.secret')).rejects.toMatchObject({ kind: 'permission-denied' })
    await expect(db.sql('open').scalar('select trusted.secret()')).rejects.toThrow(DatabaseError)
    expect(db.diagnostics).toMatchObject([
      { schema: 'open', code: 'validators-not-readable', fix: expect.stringContaining('grant select') },
      { schema: 'trusted', fix: `grant usage on schema "trusted" to "${visitor.name}"` },
    ])
  })

  test('a noinherit login is not told to get a grant that its context role has', async () => {
    const [gate, member] = [await server.createLogin('gate'), await server.createLogin('member')]
    await server.run(`alter role ${gate.name} noinherit; grant usage on schema trusted to ${member.name}`)
    const asGate = () => open('host=unused', {}, { schemas: { trusted: postgres(gate.url) } })
    expect((await asGate()).diagnostics).toMatchObject([{ code: 'permission-denied' }])
    await server.run(`grant ${member.name} to ${gate.name}`)
    const db = await asGate()
    expect(db.diagnostics).toEqual([])
    expect((await db.withContext({ role: member.name }).call('trusted.secret')).data).toBe(1)
  })

  test('a type in a schema that the login cannot use is no obstacle', async () => {
    expect((await (await connect()).call('open.echo', [1, 'small'])).data).toBe('1small')
  })

  test('the catalog login reads the validators, runs nothing, and disconnects', async () => {
    const db = await connect({ catalog: reader.url })
    await expect(db.call('open.echo', [6, 'small'])).rejects.toMatchObject({ issues: [{ path: 'n' }] })
    expect(await db.sql().scalar('select current_user')).toBe(visitor.name)
    await eventually(async () => expect(await sessions(server, `usename = '${reader.name}'`)).toBe(0))
  })

  const { hostname: host, port, pathname, username: user, password } = new URL(visitor.url)
  const database = pathname.slice(1)
  const forms = {
    URL: (secret) => Object.assign(new URL(visitor.url), { password: secret }).href,
    libpq: (secret) => `host=${host} port=${port} dbname=${database} user=${user} password='${secret}'`,
    Npgsql: (secret) => `Server=${host};Port=${port};Database=${database};User Id=${user};Password="${secret}";`,
    config: (secret) => ({ host, port: Number(port), database, user, password: secret }),
    'config with a function': (secret) => ({ host, port: Number(port), database, user, password: async () => secret }),
    pool: (secret) => lender({ connectionString: forms.URL(secret) }),
  }

  test.for(Object.keys(forms))('a connection given as %s works, and its password shows nowhere', async (form) => {
    const dialect = postgres(forms[form](password))
    const db = await open('host=unused', {}, { schemas: { open: dialect } })
    expect(await db.sql().scalar('select current_user')).toBe(visitor.name)
    const lost = await failureOf(db.sql().execute('select pg_terminate_backend(pg_backend_pid())'))
    const refused = await failureOf(open(forms[form](`${password}x`)))
    expect([lost, refused]).toMatchObject([{ outcome: 'unknown' }, { outcome: 'not-sent', cause: { code: '28P01' } }])
    const everything = [dialect, db, db.getProcedure('open', 'echo'), lost, refused]
    expect(inspect(everything, { depth: null, showHidden: true, getters: true })).not.toContain(password)
  })
})
