import { once } from 'node:events'
import { createServer } from 'node:net'
import { inspect } from 'node:util'
import { ProcedureFactory, UsageError } from '@ezado/core'
import fc from 'fast-check'
import oracledb from 'oracledb'
import { expect, onTestFinished, test } from 'vitest'
import { oracle } from '../src/index.js'
import { parseConnectionString } from '../src/settings/connection-string.js'
import { routine } from './support/dictionary.js'
import { PASSWORD, startPeer } from './support/rig.js'

const SEEDED = { seed: 5, numRuns: 1000 }
const everything = (thing) => inspect(thing, { depth: null, showHidden: true, getters: true, maxStringLength: null })
const connect = (login, options) => ProcedureFactory.connect({ schemas: { hr: oracle(login, options) } })
const descriptor = (address, target) => `(DESCRIPTION=(ADDRESS=${address})(CONNECT_DATA=(${target})))`

test('each form of login reaches the peer as its user', async () => {
  const users = []
  const { peer, url } = await startPeer({ observe: (event, { user }) => event === 'login' && users.push(user) })
  const { connectString } = peer
  const long = descriptor(`(PROTOCOL=TCP)(HOST=127.0.0.1)(PORT=${new URL(url).port})`, 'SERVICE_NAME=peer')
  for (const login of [
    url,
    `easy/${PASSWORD}@${connectString}`,
    `Data Source=//${connectString};User Id=net;Password=${PASSWORD};`,
    `user id=client; proxy user id=proxy; proxy password="${PASSWORD}"; data source=${long}`,
    { user: 'config', password: PASSWORD, connectString },
  ]) {
    await (await connect(login, { pool: { max: 1 } })).close()
  }
  expect(users).toEqual(['app', 'easy', 'net', 'proxy[client]', 'config'])
})

test('the catalog login reads the catalog, and the other one calls', async () => {
  const { url, statements, log } = await startPeer({ objects: [routine('P')] })
  const db = await connect(url, { catalog: url.replace('app', 'reader') })
  onTestFinished(() => db.close())
  expect(log.filter((event) => event === 'login')).toHaveLength(2)
  await db.call('hr.p')
  expect(statements[0].session).toMatchObject({ id: 2, user: 'app' })
})

test.for([
  [
    'oracle://u:p%40%2F@db/svc',
    { password: 'p@/', connectString: descriptor('(PROTOCOL=TCP)(HOST=db)(PORT=1521)', 'SERVICE_NAME=svc') },
  ],
  [
    'oracle://u:p@[::1]:2484?sid=ORCL&ssl=true&walletLocation=/w&connectTimeout=5',
    {
      walletLocation: '/w',
      connectTimeout: 5,
      connectString: descriptor('(PROTOCOL=TCPS)(HOST=::1)(PORT=2484)', 'SID=ORCL'),
    },
  ],
  ['u/p@tcps://db:2484/svc?retry_count=3', { connectString: 'tcps://db:2484/svc?retry_count=3' }],
  [
    'Provider=OraOLEDB.Oracle.1;Data Source=SALES;User ID=u;Password=p;PLSQLRSet=1;OSAuthent=0',
    { connectString: 'SALES' },
  ],
  ['u/"p@x"@SALES', { password: 'p@x', connectString: 'SALES' }],
  ['u/a=b;c@d@db/svc', { password: 'a=b;c@d', connectString: 'db/svc' }],
  [
    ' DATA SOURCE = SALES ; UID=u; PWD={p};Pooling=true;Integrated Security=no;Tns_Admin=C:\\tns',
    { password: '{p}', connectString: 'SALES', configDir: 'C:\\tns' },
  ],
  [
    'Data Source=db/svc;User Id=u;Password=old;Password=" a;""b" ;DBA Privilege=sysdba;Connection Timeout=9',
    { password: ' a;"b', connectString: 'db/svc', privilege: oracledb.SYSDBA, connectTimeout: 9 },
  ],
])('%s is read', ([text, attributes]) => {
  expect(parseConnectionString(text).attributes).toEqual({ user: 'u', password: 'p', ...attributes })
})

test.for([
  [undefined, 2],
  [{ max: 3 }, 3],
])('with Max Pool Size=2 and the pool option %j there are %i connections', async ([pool, connections]) => {
  const { peer, statements } = await startPeer()
  const db = await connect(`Data Source=${peer.connectString};User Id=app;Password=${PASSWORD};Max Pool Size=2`, {
    pool,
  })
  onTestFinished(() => db.close())
  await Promise.all(Array.from({ length: 30 }, () => db.sql().execute('call p()')))
  expect([statements.length, peer.open.connections]).toEqual([30, connections])
})

test.for([
  ['db:1521/svc', /a user and a password/],
  ['mysql://u:hunter2@db/svc', /a user and a password/],
  ['jdbc:oracle:thin:u/hunter2@db:1521/svc', /JDBC URL/],
  ['oracle://u:hunter2@db', /service name/],
  ['oracle://u:hunter2@db/a)(SERVER=POOLED', /service name/],
  ['oracle://u:1/hunter2@db/svc', /Percent-encode/],
  ['oracle://u:hunter2#x@db/svc', /Percent-encode/],
  ['oracle://u:hunter2%@db/svc', /Percent-encode/],
  ['oracle://u:p@db/svc?hunter2=1', /takes only/],
  ['oracle://u:hunter2@db/svc?walletLocation=/w', /without ssl=true/],
  ['oracle://u:hunter2@db/svc?ssl=maybe', /true or false for ssl/],
  ['Data Source=db/svc;User Id=u;Password=x;hunter2=y', /unknown keyword in its part 4/],
  ['Data Source=db/svc;User Id=u;Password=x;hunter2', /unknown keyword in its part 4/],
  ['Data Source=db/svc;User Id=u;Password="hunter2', /quotes.* in its part 3/],
  ['Provider=OraOLEDB.Oracle;Data Source=db/svc;OSAuthent=1', /OSAuthent/],
  ['Provider=SQLOLEDB;Data Source=db;User Id=u;Password=hunter2', /Provider other than/],
  ['Data Source=db/svc;User Id=/', /Integrated Security/],
  ['Data Source=db/svc;Integrated Security=SSPI', /Integrated Security/],
  ['Data Source=db/svc;User Id=u;Password=hunter2;Token_Auth=OAUTH', /Token_Auth/],
  ['Data Source=db/svc;User Id=u;Password=hunter2;Proxy User Id=p;Proxy Password=q', /both/],
  ['User Id=u;Password=hunter2', /Data Source/],
  [undefined, /not undefined/],
  [{ getConnection() {} }, /another copy of oracledb/],
])('%s is refused without being repeated', ([login, message]) => {
  const error = attempt(() => oracle(login))
  expect(error).toBeInstanceOf(UsageError)
  expect(error.message).toMatch(message)
  expect(everything(error)).not.toContain('hunter2')
})

test.for([{ pakage: 'api' }, { package: 'a.b.c' }, { package: '' }, { pool: { max: 0 } }])(
  'the options %j are refused',
  (options) => {
    expect(() => oracle('u/p@db/svc', options)).toThrow(UsageError)
  },
)

function attempt(work) {
  try {
    return work()
  } catch (error) {
    return error
  }
}

test('any password survives a URL, and quotes in an ODP.NET string', () => {
  const property = fc.property(
    fc.string({
      unit: fc.oneof(fc.constantFrom(...';="\'{} @/%'), fc.string({ unit: 'binary', minLength: 1, maxLength: 1 })),
      minLength: 1,
    }),
    (password) => {
      for (const text of [
        `oracle://u:${encodeURIComponent(password)}@db/svc`,
        `Password="${password.replaceAll('"', '""')}";User Id=u;Data Source=db/svc`,
        `User Id=u;Data Source=db/svc;Password = '${password.replaceAll("'", "''")}'`,
      ]) {
        expect(parseConnectionString(text).attributes.password).toBe(password)
      }
    },
  )
  fc.assert(property, SEEDED)
})

test('any text is a login or a UsageError that repeats none of it', () => {
  const pieces = [
    'oracle://',
    'u:',
    'hunter2',
    '@',
    '/',
    '?',
    '&',
    '#',
    '%',
    '=',
    ';',
    '"',
    "'",
    ' ',
    'db',
    'Password=',
    'User Id=',
    'Data Source=',
    'ssl=',
    'Max Pool Size=',
    '__proto__',
    '\n',
  ]
  const property = fc.property(
    fc.string({ unit: fc.constantFrom(...pieces), size: 'medium', maxLength: 25 }),
    (text) => {
      const outcome = attempt(() => parseConnectionString(text))
      if (outcome.attributes) expect(outcome.attributes.password).toBeTruthy()
      else expect([outcome.name, everything(outcome).includes('hunter2')]).toEqual(['UsageError', false])
    },
  )
  fc.assert(property, { ...SEEDED, numRuns: 3000 })
  for (const piece of pieces)
    expect(attempt(() => parseConnectionString(`u/${piece.repeat(200_000)}`)).name).not.toBe('RangeError')
})

test('the password shows on no dialect or factory, and neither it nor the address in a failure to connect', async () => {
  const { url, peer } = await startPeer({ objects: [routine('P')] })
  const db = await connect(url)
  onTestFinished(() => db.close())
  const rude = createServer((socket) => socket.resetAndDestroy()).listen(0, '127.0.0.1')
  await once(rude, 'listening')
  onTestFinished(() => void rude.close())
  const { port } = rude.address()
  const failures = await Promise.all(
    [
      url.replace(PASSWORD, `${PASSWORD}-wrong`),
      `app/${PASSWORD}@127.0.0.1:${port}/peer`,
      { user: 'app', password: 'x', connectString: `app/${PASSWORD}@${peer.connectString}` },
    ].map((login) => connect(login).catch((error) => error)),
  )
  expect(failures).toMatchObject(
    [/ORA-01017: invalid/, /Could not connect.*ECONNRESET|NJS-5/, /not an Easy Connect/].map((message) => ({
      name: 'ConnectionError',
      outcome: 'not-sent',
      message: expect.stringMatching(message),
    })),
  )
  for (const thing of [oracle(url), db, db.getProcedure('hr', 'p'), db.snapshot(), ...failures]) {
    expect(everything(thing)).not.toContain(PASSWORD)
  }
  expect(everything(failures)).not.toContain('127.0.0.1')
})

test('a listener that never answers is given up on', async () => {
  const sockets = []
  const silent = createServer((socket) => sockets.push(socket)).listen(0, '127.0.0.1')
  await once(silent, 'listening')
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy()
    silent.close()
  })
  await expect(connect(`oracle://u:p@127.0.0.1:${silent.address().port}/svc?connectTimeout=1`)).rejects.toMatchObject({
    outcome: 'not-sent',
    message: expect.stringContaining('did not answer in time'),
  })
})

test("a config's inherited members and getters are honoured", async () => {
  const { peer } = await startPeer({ objects: [routine('P')] })
  class Login {
    user = 'app'
    connectString = peer.connectString
    get password() {
      return PASSWORD
    }
  }
  await using db = await connect(new Login())
  expect(db.procedures).toHaveLength(1)
})
