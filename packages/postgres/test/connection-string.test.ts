import { execFileSync, spawnSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { inspect } from 'node:util'
import { ConnectionError, UsageError } from '@ezado/core'
import { postgres } from '@ezado/postgres'
import { startOwnPostgres } from '@ezado/test-infra/postgres'
import fc from 'fast-check'
import pg from 'pg'
import { expect, onTestFinished, test } from 'vitest'
import { readSettings } from '../src/settings/settings.js'
import { eventually, open, withParameters } from './database.js'

test.for([
  [
    'postgresql://a%40b:p@ss@[::1]:6/my%20db',
    { user: 'a@b', password: 'p@ss', host: '::1', port: 6, database: 'my db' },
  ],
  ['postgres:///shop?host=/var/run/postgresql', { host: '/var/run/postgresql', database: 'shop', ssl: false }],
  ['postgres://h?password=a+b&options=-c+jit%3Doff', { password: 'a+b', options: '-c jit=off' }],
  ['postgres://h?sslmode=verify-full', { ssl: { rejectUnauthorized: true } }],
  ['postgres://h?ssl=true', { ssl: { rejectUnauthorized: true } }],
  [String.raw`host = h password='a \'b\';c' dbname=d\ e`, { host: 'h', password: "a 'b';c", database: 'd e' }],
  ['host=h password=a;b=c connect_timeout=3', { password: 'a;b=c', connectionTimeoutMillis: 3000 }],
  ['Host=h:7;Username=u;Password="a;""b";SSL Mode=Disable', { host: 'h', port: 7, password: 'a;"b', ssl: false }],
  ['Host=h;Integrated Security=true;Password=p', { host: 'h', password: 'p' }],
  ['server=h;user id=u;pwd=a b=c;Pooling=true;', { host: 'h', user: 'u', password: 'a b=c' }],
  [
    '\ufeffHost=h;\r\n  Search Path=a, b;Timezone=UTC\r\n',
    { options: String.raw`-c search_path=a,\ b -c timezone=UTC` },
  ],
])('%j is understood', ([text, config]) => {
  expect(readSettings(text)).toMatchObject({ config })
})

test.for([
  [
    'postgresql://u:p@h/d?schema=My App&connection_limit=5&pool_timeout=20&pgbouncer=true&sslaccept=strict',
    { searchPath: '"My App"', pool: { max: 5 }, config: { ssl: { rejectUnauthorized: true } }, tlsOptional: false },
  ],
  ['postgres://u.ref:p@h:6543/d?sslmode=require&supa=base-pooler.x', { config: { user: 'u.ref', port: 6543 } }],
  [
    'jdbc:postgresql://a,b:7/d?user=u&password=a+b&currentSchema=x,y&ApplicationName=z&targetServerType=preferSecondary',
    {
      config: { password: 'a b', application_name: 'z' },
      hosts: [
        { host: 'a', port: undefined },
        { host: 'b', port: 7 },
      ],
      searchPath: 'x,y',
      targets: ['standby', 'any'],
    },
  ],
  [
    'postgres://[::1]:1,[::2]:2/d',
    {
      hosts: [
        { host: '::1', port: 1 },
        { host: '::2', port: 2 },
      ],
    },
  ],
  ['host=a,/run port=3 load_balance_hosts=random', { hosts: [{ port: 3 }, { port: 3, ssl: false }], shuffles: true }],
  [
    'Host=a:1, b;Port=2;Target Session Attributes=ReadWrite',
    { hosts: [{ port: 1 }, { host: 'b', port: 2 }], targets: ['read-write'] },
  ],
  ['Host=h;Connection Lifetime=90', { pool: { maxLifetimeMs: 90_000 } }],
  [{ maxLifetimeSeconds: 2 }, { pool: { maxLifetimeMs: 2000 } }],
])('%j gives its hosts, pool and schema', ([connection, settings]) => {
  expect(readSettings(connection)).toMatchObject(settings)
})

test('the server is named for telemetry, without a secret', () => {
  const named = { system: 'postgresql', address: 'h', port: 7, database: 'd' }
  const connectionString = 'postgres://u:hunter2@h:7/d'
  const forms = [connectionString, { connectionString }, new pg.Pool({ connectionString })]
  expect(forms.map((form) => postgres(form).server)).toEqual([named, named, named])
  expect(postgres('host=a,b dbname=d').server).toEqual({ system: 'postgresql', database: 'd' })
})

test('the size of a pool comes from the string or the config', () => {
  expect([readSettings('Host=h;Maximum Pool Size=3').pool.max, readSettings({ max: 4 }).pool.max]).toEqual([3, 4])
})

test.for([
  ['', /empty/],
  ['mysql://u:hunter2@h/d', /postgres:\/\//],
  ['postgres://u:12/hunter2@h/d', /Percent-encode/],
  ['postgres://u:12?hunter2@h/d', /Percent-encode/],
  ['postgres://u:hunter2%@h/d', /%25/],
  ['postgres://u:hunter2', /port/],
  ['host=a,b,c port=1,2 password=hunter2', /one for each host/],
  ['host=a,b target_session_attrs=hunter2', /target_session_attrs/],
  ['postgres://u:hunter2@h/d?sslmod=require', /unknown keyword sslmod$/],
  ['postgres://h/d?password=a&hunter2=b', /unknown keyword after password/],
  ['postgres://u:12?hunter2=a@h/d', /unknown keyword/],
  ['Host=h;Password=a;hunter2=b', /unknown keyword after password/],
  ['Host=h;Password="hunter2', /malformed at setting 2/],
  ['host=h password=a hunter2', /malformed at setting 3/],
  ['Host=h;Username=hunter2;Integrated Security=true', /integrated_security/],
  ['host=h password=hunter2 gssencmode=require', /gssencmode/],
  ['host=h sslmode=hunter2', /sslmode/],
  ['host=h sslmode=verify-ca', /sslrootcert/],
  ['host=h sslrootcert=hunter2', /sslrootcert file/],
  [{ connectionString: 'host=h password=hunter2' }, /must be a URL/],
  [undefined, /got nothing/],
  [new URL('postgres://u:hunter2@h'), /URL object/],
  [new pg.Client({ password: 'hunter2' }), /Pool/],
])('bad connection %# is refused with %s, and is not repeated', ([connection, message]) => {
  expect(() => postgres(connection)).toThrow(message)
  expect(inspect(thrownBy(() => postgres(connection)))).not.toContain('hunter2')
})

test('an unknown option is refused', () => {
  expect(() => postgres('host=h', { max: 1 })).toThrow(/max/)
})

test('options and configs are read wherever their members are defined', async () => {
  class Tls {
    get ca() {
      return 'ours'
    }
  }
  class Config {
    #secret = 'hunter2'
    get ssl() {
      return new Tls()
    }
    password() {
      return this.#secret
    }
  }
  const { config } = readSettings(Object.setPrototypeOf({ host: 'h' }, Object.create({ port: 7 })))
  expect(config).toMatchObject({ host: 'h', port: 7 })
  const { ssl, password } = readSettings(new Config()).config
  expect([{ ...ssl }, password()]).toEqual([{ ca: 'ours' }, 'hunter2'])

  const inheriting = (members) => Object.create(members)
  expect(postgres('host=h', inheriting({ pool: inheriting({ max: 3 }) })).stats().max).toBe(3)
  expect(() => postgres('host=h', { pool: inheriting({ maxWaiting: -1 }) })).toThrow(/maxWaiting/)
  expect(() => postgres('host=h', inheriting({ catalogue: 'host=h' }))).toThrow(/catalogue/)
})

test('any user, password and database survive each notation', () => {
  const value = fc.string({ unit: fc.constantFrom(...` \n'"\\;=@:/?#%&+aé😀`), minLength: 1 })
  const notations = [
    [encodeURIComponent, (u, p, d) => `postgres://${u}:${p}@h/${d}`],
    [(text) => `'${text.replace(/['\\]/g, '\\$&')}'`, (u, p, d) => `password=${p} user=${u} dbname=${d}`],
    [(text) => `"${text.replaceAll('"', '""')}"`, (u, p, d) => `password=${p};User ID=${u};Database=${d}`],
  ]
  const survive = (user, password, database) => {
    for (const [quote, write] of notations) {
      const text = write(quote(user), quote(password), quote(database))
      expect(readSettings(text)).toMatchObject({ config: { user, password, database } })
    }
  }
  fc.assert(fc.property(value, value, value, survive), { seed: 3, numRuns: 500 })
})

test('any text is read or refused with a UsageError that repeats nothing that could be a password', () => {
  const parts = ['postgres://', 'host', 'Port', 'password', 'sslmode', '__proto__', 'hunter2', ...`= ;'"\\@:/?&%[],0\0`]
  const behaves = (text) => {
    const error = thrownBy(() => readSettings(text))
    const mayBeNamed = /^\s*postgres:[^?]*\?[^@]*$/.test(text) && !/\?.*password.*hunter2/.test(text)
    return error === undefined || (error instanceof UsageError && (mayBeNamed || !error.message.includes('hunter2')))
  }
  fc.assert(fc.property(fc.string({ unit: fc.constantFrom(...parts), maxLength: 16 }), behaves), {
    seed: 4,
    numRuns: 5000,
  })
})

test('a long run of one thing is read or refused', () => {
  for (const start of ['', 'a=', 'host=h port=1 ', 'Host=h;', 'Host="', 'postgres://']) {
    for (const unit of [' ', ';', '"', "'", '\\', 'a', 'a ', 'a=', ':', '@', '%', '[', 'host=h;', 'host=h ']) {
      const error = thrownBy(() => readSettings(`${start}${unit.repeat(60_000 / unit.length)}x`))
      expect(error === undefined || error instanceof UsageError).toBe(true)
    }
  }
})

test('each sslmode means what it does in libpq', async (context) => {
  if (spawnSync('openssl', ['version']).status !== 0) context.skip('Needs openssl: apt-get install openssl')
  const server = await startOwnPostgres()
  const folder = mkdtempSync(join(tmpdir(), 'ezado-tls-'))
  onTestFinished(() => server.stop().then(() => rmSync(folder, { recursive: true })))
  const connect = (parameters) => open(withParameters(server.url, parameters), { pool: { max: 1 } })
  const encrypted = async (parameters) =>
    (await connect(parameters)).sql().scalar('select ssl from pg_stat_ssl where pid = pg_backend_pid()')
  await server.run('create schema app')

  expect(await encrypted({ sslmode: 'prefer' })).toBe(false)
  await expect(connect({ sslmode: 'require' })).rejects.toThrow(ConnectionError)
  await expect(connect({ sslmode: 'disable', channel_binding: 'require' })).rejects.toThrow(/channel_binding/)

  const [key, sslrootcert] = [join(folder, 'server.key'), join(folder, 'server.crt')]
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -subj /CN=db.example'
  execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', sslrootcert], { stdio: 'ignore' })
  server.writeDataFile('server.key', readFileSync(key, 'utf8'))
  server.writeDataFile('server.crt', readFileSync(sslrootcert, 'utf8'))
  await server.run('alter system set ssl = on')
  await server.run('select pg_reload_conf()')
  await eventually(async () => expect(await encrypted({ sslmode: 'prefer' })).toBe(true))

  expect(await encrypted({ sslmode: 'disable' })).toBe(false)
  expect(await encrypted({ sslmode: 'verify-ca', sslrootcert, channel_binding: 'require' })).toBe(true)
  await expect(connect({ sslmode: 'verify-full' })).rejects.toThrow(/self-signed/)
  await expect(connect({ sslmode: 'verify-full', sslrootcert })).rejects.toThrow(/does not match/)
  for (const sslnegotiation of ['postgres', 'direct']) {
    const sql = (await connect({ sslmode: 'require', sslnegotiation })).sql()
    const pid = await sql.scalar('select pg_backend_pid()')
    await expect(sql.query('select pg_sleep(?)', [60], { timeoutMs: 50 })).rejects.toMatchObject({
      outcome: 'cancelled',
    })
    expect(await sql.scalar('select pg_backend_pid()')).toBe(pid)
  }
})

function thrownBy(work) {
  try {
    work()
  } catch (error) {
    return error
  }
}
