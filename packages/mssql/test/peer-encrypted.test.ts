import { createPublicKey } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { inspect } from 'node:util'
import { mssql } from '@ezado/mssql'
import {
  ColumnKey,
  described,
  encryptedValue,
  framed,
  keyedColumns,
  keyedTable,
} from '@ezado/test-infra/tds-encryption'
import { tds } from '@ezado/test-infra/tds-peer'
import sql from 'mssql'
import { describe, expect, onTestFinished, test } from 'vitest'
import { CASES } from './encrypted/cases.js'
import {
  DESCRIBE,
  declaredIn,
  echo,
  enabled,
  FIND,
  KEY,
  KEYS,
  MASTER,
  namesOf,
  onEncryptingPeer,
  plainOf,
  SSN,
} from './encrypted/on-peer.js'
import { failureOf, procedure, rowsOf } from './on-peer.js'
import { TABLE_PARAMETER, TABLE_TYPE } from './sqlclient/catalog.js'

const SECRET = '123-45-6789'
const CALL = '[dbo].[Find]'
const ANNOTATED = { ...procedure('Find', FIND.parameters, '/*Always Encrypted*/ SELECT 1'), encrypted: ['@Ssn'] }
const plainLogin = (peer) => peer.url
const allPlain = (request) => (request.procedure === DESCRIBE ? described(declaredIn(request)) : undefined)
const ssnRows = (...cells) => [
  keyedColumns(SSN),
  ...cells.map((cell) => tds.row(cell)),
  tds.selected(cells.length),
  tds.returned(),
]
const ssnCell = (text) => encryptedValue(SSN, Buffer.from(text))

function expectNoSecret({ requests }) {
  const sent = JSON.stringify(requests)
  for (const form of [SECRET, Buffer.from(SECRET).toString('hex')]) expect(sent).not.toContain(form)
}

describe('values', () => {
  const routines = CASES.map(({ declaration }, at) => procedure(`Echo${at}`, [`@V ${declaration} output`]))

  test.each([
    ['deterministic', true, 4096],
    ['randomized', false, 200],
  ])('each type is exact as a %s input, output and column', async (_, deterministic, packetSize) => {
    const { db, peer } = await onEncryptingPeer({ routines, deterministic, peer: { packetSize } })
    for (const [at, { declaration, type, value, plain, back }] of CASES.entries()) {
      const result = await db.call(`dbo.echo${at}`, [value])
      const [description, { parameters }] = peer.requests.splice(0).slice(-2)
      expect(description.parameters.map(({ text }) => text)).toEqual([
        `exec [dbo].[Echo${at}] @V = @p1 output`,
        `@p1 ${declaration} output`,
      ])
      const info = `020${deterministic ? 1 : 2}050000000100000001000000010203040506070801`
      expect(parameters).toMatchObject([{ type: 'a5ffff', output: true, encrypted: { type, info } }])
      expect(plainOf(parameters[0]).toString('hex'), declaration).toBe(plain)
      expect(parameters[0].bytes === KEY.encrypt(tds.hex(plain), true).toString('hex')).toBe(deterministic)
      expect([result.data, result.output], declaration).toEqual([[{ v: back }], { v: back }])
      expect(await db.call(`dbo.echo${at}`, [null])).toMatchObject({ data: [{ v: null }], output: { v: null } })
    }
  })

  test('a reply may break between any two bytes', async () => {
    const { db } = await onEncryptingPeer({ routines: [routines[3]], peer: { packetSize: 9 } })
    expect(await db.call('dbo.echo3', [7])).toMatchObject({ data: [{ v: 7 }], output: { v: 7 } })
  })

  test("timestamp: 'utc' and Json apply to encrypted values, and an error quotes no cell", async () => {
    const { db } = await onEncryptingPeer({
      routines: [
        procedure('At', ['@At datetime2(3) output']),
        procedure('Doc', ['@Doc nvarchar(max)']),
        procedure('All'),
      ],
      config: { values: { timestamp: 'utc' }, annotations: { 'dbo.Doc': ['Json doc'], 'dbo.All': ['Json ssn'] } },
      reply: ({ procedure }) => (procedure === '[dbo].[All]' ? ssnRows(ssnCell('hunter2')) : undefined),
    })
    const at = '2024-03-31T00:30:00.123Z'
    expect(await db.call('dbo.at', ['2024-03-31T02:30:00.123+02:00'])).toMatchObject({ data: [{ at }], output: { at } })
    expect((await db.call('dbo.doc', [{ ssn: [SECRET] }])).data).toEqual([{ doc: { ssn: [SECRET] } }])
    const error = await failureOf(db.call('dbo.all'))
    expect(error.message).toContain('not valid JSON')
    expect(inspect(error)).not.toContain('hunter2')
  })

  test('a learned shape has the plain type', async () => {
    const { db } = await onEncryptingPeer({ config: { learnShapes: true } })
    await db.call('dbo.find', [SECRET])
    expect(JSON.stringify(db.shapes())).toMatch(/"text"|"string"/)
    expect(JSON.stringify(db.shapes())).not.toMatch(/binary/)
  })
})

describe('calls', () => {
  test('a routine is described once, and its later calls are one round trip', async () => {
    const { db, peer } = await onEncryptingPeer()
    for (const args of [[SECRET], [SECRET, 5], ['x']])
      expect((await db.call('dbo.find', args)).data).toEqual([{ ssn: args[0] }])
    expect(namesOf(peer)).toEqual([DESCRIBE, CALL, CALL, CALL])
    expect(peer.requests[2].parameters[1]).toEqual({ name: '@Id', output: false, type: '2604', bytes: '05000000' })
    expectNoSecret(peer)
  })

  test('the catalog, and a routine with no parameters, need no description', async () => {
    const reply = ({ procedure }) => (procedure === '[dbo].[All]' ? ssnRows(ssnCell('a')) : undefined)
    const { db, peer, catalogRequests } = await onEncryptingPeer({ routines: [procedure('All')], reply })
    expect((await db.call('dbo.all')).data).toEqual([{ ssn: 'a' }])
    expect(namesOf({ requests: [...catalogRequests, ...peer.requests] })).not.toContain(DESCRIBE)
  })

  test.each([
    ['the login', {}],
    ['an annotation', { routines: [ANNOTATED], login: plainLogin }],
    ["the config's annotation", { config: { annotations: { 'dbo.Find': ['Always Encrypted'] } }, login: plainLogin }],
  ])('%s encrypts streams, transactions, callMany and calls with a context', async (_, settings) => {
    const { db, peer } = await onEncryptingPeer(settings)
    const rows = [{ ssn: SECRET }]
    expect(await rowsOf(db.stream('dbo.find', [SECRET]))).toEqual(rows)
    expect((await db.transaction('dbo', (tx) => tx.call('dbo.find', [SECRET]))).data).toEqual(rows)
    expect(await db.callMany('dbo.find', [[SECRET], [SECRET]])).toMatchObject([{ data: rows }, { data: rows }])
    expect((await db.withContext({ tenant: '7' }).call('dbo.find', [SECRET])).data).toEqual(rows)
    expect(namesOf(peer)).toEqual([
      DESCRIBE,
      CALL,
      'begin',
      CALL,
      'commit',
      'begin',
      CALL,
      CALL,
      'commit',
      'sp_executesql',
      CALL,
    ])
    // A reset between the two would remove the context.
    expect(peer.requests.slice(-2)).toMatchObject([
      { sql: expect.stringContaining('session_context'), reset: true },
      { reset: false },
    ])
    expectNoSecret(peer)
  })

  test('a function, and a call that sets a default, declare the exact type', async () => {
    const routines = [
      { name: 'Rows', type: 'IF', parameters: ['@Ssn char(11)'] },
      procedure('Count', ['@Ssn char(11) output', '@N int = 7 output']),
    ]
    const { db, peer } = await onEncryptingPeer({ routines })
    expect((await db.call('dbo.rows', [SECRET])).data).toEqual([{ p1: SECRET }])
    expect(peer.requests.at(-1).parameters[0].text).toBe('@p1 char(11)')
    expect((await db.call('dbo.count', [SECRET])).output).toMatchObject({ ssn: SECRET })
    expect(peer.requests.at(-1).parameters[0].text).toBe(
      '@ezado_return int output, @p1 char(11) output, @p2 int output',
    )
    expectNoSecret(peer)
  })

  test('without the setting or the annotation, an encrypted column is its bytes', async () => {
    const cell = KEY.encrypt(Buffer.from('a'))
    const reply = ({ procedure }) => procedure && ssnRows(framed(SSN, cell))
    const { db } = await onEncryptingPeer({ routines: [procedure('All')], login: plainLogin, reply })
    expect((await db.call('dbo.all')).data).toEqual([{ ssn: new Uint8Array(cell) }])
  })

  test("on a borrowed pool an annotated routine has a connection of its own, and the pool's never ask", async () => {
    const login = async ({ port }) => {
      const config = { server: '127.0.0.1', port, user: 'app', password: 'peer-secret', options: { encrypt: false } }
      const pool = await new sql.ConnectionPool({ ...config, validateConnection: false }).connect()
      onTestFinished(() => pool.close())
      return pool
    }
    const { db, peer } = await onEncryptingPeer({ routines: [ANNOTATED], login })
    expect((await db.call('dbo.find', [SECRET])).data).toEqual([{ ssn: SECRET }])
    expect(peer.logins.filter(({ columnEncryption }) => columnEncryption)).toEqual([peer.logins.at(-1)])
    expect(peer.requests.at(-1).session).toBe(peer.logins.length - 1)
    const refused = await failureOf(db.transaction('dbo', (tx) => tx.call('dbo.find', [SECRET])))
    expect(refused.message).toMatch(/in place of the pool/)
    expectNoSecret(peer)
  })

  test('ODBC keywords give annotated routines a login of their own', async () => {
    const alwaysEncrypted = { ...KEYS, Driver: 'ODBC Driver 17 for SQL Server', UID: 'hr', PWD: 'a";}b' }
    const { db, peer } = await onEncryptingPeer({ routines: [ANNOTATED], login: plainLogin, alwaysEncrypted })
    expect((await db.call('dbo.find', [SECRET])).data).toEqual([{ ssn: SECRET }])
    expect(peer.logins).toMatchObject([{ user: 'app' }, { user: 'hr', password: 'a";}b', database: 'shop' }])
  })
})

describe('SQL text', () => {
  const TEXT = 'select 1 from t where pay = @pay and id = @id or old = @pay'
  const reply = (request) => {
    if (request.procedure === 'sp_describe_undeclared_parameters') {
      const rows = [
        ['@id', 'bigint'],
        ['@pay', 'decimal(9,2)'],
      ].map(([name, type], at) => ({ at, name, id: 0, type }))
      return [...keyedTable(rows), tds.returned()]
    }
    const clashes = request.procedure === DESCRIBE && declaredIn(request)[0].type !== 'decimal(9, 2)'
    return clashes ? [tds.error(206, 'Operand type clash'), tds.aborted()] : undefined
  }

  test("a value takes its column's type, exactly or not at all", async () => {
    const { db, peer } = await onEncryptingPeer({ reply })
    expect(await db.sql().query(TEXT, { pay: 1.3, id: 1 })).toEqual([{ pay: '1.30' }])
    expect(peer.requests[1].parameters[0].text).toMatch(/pay = @pay and id = @id or old = @ezado_repeat_\d+$/)
    peer.requests.length = 0
    for (const pay of ['-7.25', null]) expect(await db.sql().scalar(TEXT, { pay, id: 1 })).toBe(pay)
    expect(await failureOf(db.sql().query(TEXT, { pay: 1.391, id: 1 }))).toMatchObject({ name: 'ValidationError' })
    expect(peer.requests.map(({ parameters }) => parameters[0].text)).toEqual(
      Array(2).fill('@pay decimal(9, 2), @id int'),
    )
  })

  test('text that touches no encrypted column is described once, and sent as ever', async () => {
    const { db, peer } = await onEncryptingPeer({ reply: allPlain })
    for (const value of ['a', 'b']) await db.sql().execute('select ?', [value])
    expect(namesOf(peer)).toEqual([DESCRIBE, 'sp_executesql', 'sp_executesql'])
  })

  test('if a description ends the transaction, nothing more runs', async () => {
    const ending = (request, session) =>
      request.procedure === DESCRIBE
        ? [tds.error(206, 'Operand type clash'), session.change('rollback'), tds.aborted()]
        : undefined
    const { db, peer } = await onEncryptingPeer({ reply: ending })
    const error = await failureOf(db.transaction('dbo', (tx) => tx.sql().query(TEXT, { pay: 1, id: 1 })))
    expect([error.message, namesOf(peer)]).toEqual(['Operand type clash', ['begin', DESCRIBE]])
  })
})

describe('a changed key', () => {
  const STALE = [tds.error(33514, 'The incoming parameter has other encryption metadata.'), tds.aborted()]

  test('the routine is described again, and the call is made once more', async () => {
    let key = KEY
    const reply = (request) => {
      if (request.procedure === DESCRIBE) return described([{ name: '@p1', key }, { name: '@p2' }])
      if (request.procedure !== CALL) return undefined
      return tds.hex(request.parameters[0].encrypted.info).readUInt32LE(6) === key.id ? echo(request, key) : STALE
    }
    const { db, peer } = await onEncryptingPeer({ reply })
    await db.call('dbo.find', [SECRET])
    key = new ColumnKey([MASTER], 2)
    expect((await db.call('dbo.find', [SECRET])).data).toEqual([{ ssn: SECRET }])
    expect(namesOf(peer)).toEqual([DESCRIBE, CALL, CALL, DESCRIBE, CALL])
  })

  test('a call is repeated only once, and never after its transaction has ended', async () => {
    const reply = ({ procedure }, session) =>
      procedure === CALL ? [...(session.transaction ? [session.change('rollback')] : []), ...STALE] : undefined
    const { db, peer } = await onEncryptingPeer({ reply })
    expect((await failureOf(db.call('dbo.find', [SECRET]))).nativeCode).toBe(33514)
    expect((await failureOf(db.transaction('dbo', (tx) => tx.call('dbo.find', [SECRET])))).nativeCode).toBe(33514)
    expect(namesOf(peer)).toEqual([DESCRIBE, CALL, DESCRIBE, CALL, 'begin', DESCRIBE, CALL])
  })
})

describe('no value is sent', () => {
  const describing = (tokens) => ({ reply: ({ procedure }) => (procedure === DESCRIBE ? tokens : undefined) })
  const both = [{ name: '@p1', key: KEY }, { name: '@p2' }]

  test.each([
    [
      'to a server that does not acknowledge',
      { routines: [ANNOTATED], login: plainLogin, peer: { columnEncryption: false } },
      /did not acknowledge/,
    ],
    ['with no key', { alwaysEncrypted: { masterKeys: {} } }, /could not unwrap.*CurrentUser\/My\/0A1B2C/],
    [
      'if the key is given under another path',
      { alwaysEncrypted: { masterKeys: { CMK_Auto1: MASTER.privateKey } } },
      /masterKeys has only other paths: "cmk_auto1"/,
    ],
    ['if a key is for an enclave', describing(described(both, { forEnclave: true })), /secure enclave/],
    [
      'if the server needs an enclave',
      describing([tds.error(33546, 'Enclave computations'), tds.aborted()]),
      /secure enclave/,
    ],
    ['if the server calls a marked parameter plain', { reply: allPlain }, /asks for @Ssn in the clear/],
    ['if the description leaves a parameter out', describing(described(both.slice(1))), /is missing/],
    ['if the description is empty', describing([tds.returned()]), /is missing/],
    [
      'for a marked parameter, if encryption is off',
      { login: plainLogin },
      /@Ssn is encrypted. Add Column Encryption Setting/,
    ],
    ['for a type that cannot be encrypted', { routines: [procedure('Find', ['@Ssn xml'])] }, /ssn is encrypted, but/],
  ])('%s', async (_, settings, message) => {
    const { db, peer } = await onEncryptingPeer(settings)
    expect((await failureOf(db.call('dbo.find', [SECRET]))).message).toMatch(message)
    expect(namesOf(peer).filter((name) => name !== DESCRIBE)).toEqual([])
  })

  test('with the setting on, a server that does not acknowledge is refused at once', async () => {
    expect((await failureOf(onEncryptingPeer({ peer: { columnEncryption: false } }))).message).toMatch(
      /did not acknowledge/,
    )
  })

  test("a snapshot keeps the catalog's marks", async () => {
    const snapshot = JSON.parse(JSON.stringify((await onEncryptingPeer()).db.snapshot()))
    const { db } = await onEncryptingPeer({ config: { snapshot }, reply: allPlain })
    expect((await failureOf(db.call('dbo.find', [SECRET]))).message).toMatch(/@Ssn in the clear/)
  })

  test("a released snapshot's routine is encrypted, or not called", async () => {
    const config = {
      snapshot: JSON.parse(readFileSync(new URL('./fixtures/version-1.snapshot.json', import.meta.url), 'utf8')),
    }
    const honest = await onEncryptingPeer({ config, login: plainLogin })
    expect((await honest.db.call('dbo.secret', [SECRET])).resultSets).toEqual([[{ ssn: SECRET }]])
    const lying = await onEncryptingPeer({ config, login: plainLogin, reply: allPlain })
    expect((await failureOf(lying.db.call('dbo.secret', [SECRET]))).message).toMatch(/Take a new snapshot/)
    for (const { peer } of [honest, lying]) expectNoSecret(peer)
  })

  test('an annotated routine whose catalog marks no parameter may take plain ones', async () => {
    const { db, peer } = await onEncryptingPeer({
      routines: [{ ...ANNOTATED, encrypted: [] }],
      login: plainLogin,
      reply: allPlain,
    })
    await db.call('dbo.find', ['a'])
    expect(peer.requests.at(-1).parameters[0].text).toBe('a')
  })

  test('in an encrypted column of a table parameter', async () => {
    const columns = TABLE_TYPE.columns.map((column, at) => ({ ...column, encryption_type: at === 0 ? 1 : null }))
    const routines = [{ name: 'Lines', parameters: [TABLE_PARAMETER] }]
    const { db, peer } = await onEncryptingPeer({ ...TABLE_TYPE, columns, routines, reply: allPlain })
    const error = await failureOf(db.call('dbo.lines', [[{ [columns[0].name]: 1 }]]))
    expect(error.message).toMatch(`the column ${columns[0].name} of`)
    expect(namesOf(peer)).toEqual([DESCRIBE])
  })
})

describe('a reply that fails its check', () => {
  const altered = KEY.encrypt(Buffer.from(SECRET))
  altered[60] ^= 1

  test('a stream gives the rows before the altered cell and none after, and the connection lives on', async () => {
    const reply = ({ procedure }) =>
      procedure === '[dbo].[All]' ? ssnRows(ssnCell('a'), framed(SSN, altered), ssnCell('c')) : undefined
    const { db, peer } = await onEncryptingPeer({ routines: [procedure('All'), FIND], reply })
    const rows = []
    expect((await failureOf(rowsOf(db.stream('dbo.all'), rows))).message).toMatch(/column ssn fails its check/)
    expect(rows).toEqual([{ ssn: 'a' }])
    await db.call('dbo.find', [SECRET])
    expect(peer.sessions).toHaveLength(1)
  })

  test("if a column's key is missing, the error says that the routine may have taken effect", async () => {
    const reply = ({ procedure }) => procedure && ssnRows(ssnCell('a'))
    const routines = [procedure('Add', [], 'INSERT t OUTPUT inserted.Ssn DEFAULT VALUES')]
    const { db } = await onEncryptingPeer({ routines, reply, alwaysEncrypted: {} })
    expect(await failureOf(db.call('dbo.add'))).toMatchObject({
      message: expect.stringContaining('could not unwrap'),
      mayHaveTakenEffect: true,
    })
  })

  test('a routine that two logins share is decrypted with the keys of each', async () => {
    const reply = ({ procedure }) => procedure && ssnRows(ssnCell('a'))
    const { db, peer } = await onEncryptingPeer({ routines: [procedure('All')], reply })
    expect((await db.call('dbo.all')).data).toEqual([{ ssn: 'a' }])
    const keyless = mssql(enabled(peer))
    onTestFinished(() => keyless.close())
    const command = { kind: 'routine', routine: db.procedures[0], values: [] }
    const error = await failureOf(keyless.execute(command, { onCancel() {}, keepRows: () => true }))
    expect(error.message).toMatch(/could not unwrap/)
  })

  test('an output that should be encrypted is not taken in the clear', async () => {
    const reply = ({ procedure }) =>
      procedure === CALL ? [tds.returned(0, tds.output('@N', tds.INT, tds.cell(1)))] : undefined
    const { db } = await onEncryptingPeer({ routines: [procedure('Find', ['@N int output'])], reply })
    expect((await failureOf(db.call('dbo.find'))).message).toMatch(/output @N came in the clear/)
  })
})

test.each([
  [{ masterKeys: { a: 'not a key' } }, /masterKeys\["a"\] must be an RSA private key/],
  [{ keyStores: { a: {} } }, /must be a function/],
  [{ credential: 'token' }, /credential must be/],
  [{ trustedKeyPaths: 'a' }, /must be a list/],
  [{ trustedKeyPath: 'a' }, /trustedKeyPaths/],
  [{ KeyStoreAuthentication: 'Other' }, /KeyVaultManagedIdentity/],
  ['Enabled', /must be an object/],
])('the settings %j are refused at once', (alwaysEncrypted, message) => {
  expect(() => mssql('mssql://app:pw@db.invalid/shop', { alwaysEncrypted })).toThrow(message)
})

describe('a key that is given wrongly', () => {
  const pem = MASTER.privateKey.export({ type: 'pkcs8', format: 'pem' })
  const locked = MASTER.privateKey.export({ type: 'pkcs8', format: 'pem', cipher: 'aes-128-cbc', passphrase: 'x' })
  const as = (key) => ({ masterKeys: { a: key } })

  test.each([
    ['in the place of its path', { masterKeys: { [pem]: MASTER.path } }, /A PEM is given as a name/],
    ['outside masterKeys', { [MASTER.path]: pem }, /A PEM is given as a setting/],
    ['as a binary file', as(MASTER.privateKey.export({ type: 'pkcs8', format: 'der' })), /openssl pkcs12/],
    ["as a file's name", as('master.pem'), /not its name/],
    ['with a passphrase', as(locked), /createPrivateKey/],
    ['with escaped line breaks', as(pem.replaceAll('\n', '\\n')), /in place of its line breaks/],
    ['as its public half', as(createPublicKey(pem).export({ type: 'spki', format: 'pem' })), /no private key/],
  ])('%s gets its cure, and is not quoted', (_, alwaysEncrypted, message) => {
    const make = () => mssql('mssql://app:pw@db.invalid/shop', { alwaysEncrypted })
    expect(make).toThrow(message)
    expect(make).not.toThrow(pem.split('\n')[2])
  })
})
