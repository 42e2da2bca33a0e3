// Always Encrypted on the server of EZADO_TEST_MSSQL_URL, with real keys, tables and procedures.

import { ProcedureFactory } from '@ezado/core'
import { mssql } from '@ezado/mssql'
import { createMssqlDatabase, whyNotRun } from '@ezado/test-infra/mssql'
import { ColumnKey, masterKey, wrap } from '@ezado/test-infra/tds-encryption'
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test } from 'vitest'
import { CASES } from './encrypted/cases.js'
import { KEY, KEYS, MASTER } from './encrypted/on-peer.js'
import { failureOf, rowsOf } from './on-peer.js'

const KINDS = ['DETERMINISTIC', 'RANDOMIZED']
const SSN = '123-45-6789'

function encrypted(declaration, kind = 'DETERMINISTIC', key = 'Cek') {
  const collation = declaration.includes('char') ? ' COLLATE Latin1_General_BIN2' : ''
  return `${declaration}${collation} ENCRYPTED WITH (COLUMN_ENCRYPTION_KEY = ${key}, ENCRYPTION_TYPE = ${kind}, ALGORITHM = 'AEAD_AES_256_CBC_HMAC_SHA_256')`
}

const masterKeySql = (name, { provider, path }) =>
  `CREATE COLUMN MASTER KEY ${name} WITH (KEY_STORE_PROVIDER_NAME = '${provider}', KEY_PATH = '${path}')`
const valueSql = (master, { bytes }) =>
  `(COLUMN_MASTER_KEY = ${master}, ALGORITHM = 'RSA_OAEP', ENCRYPTED_VALUE = 0x${bytes.toString('hex')})`

const KEY_SQL = [
  masterKeySql('Cmk', MASTER),
  `CREATE COLUMN ENCRYPTION KEY Cek WITH VALUES ${valueSql('Cmk', KEY.wrappings[0])}`,
]
const OBJECT_SQL = [
  `CREATE TABLE dbo.Person (Id int IDENTITY, Ssn ${encrypted('char(11)')}, Pay ${encrypted('decimal(9, 2)', 'RANDOMIZED')})`,
  'CREATE PROCEDURE dbo.AddPerson @Ssn char(11), @Pay decimal(9, 2) AS INSERT dbo.Person (Ssn, Pay) VALUES (@Ssn, @Pay)',
  `CREATE PROCEDURE dbo.FindPerson @Ssn char(11) AS /*Always Encrypted*/
    SELECT Ssn, Pay, CAST(SESSION_CONTEXT(N'tenant') AS nvarchar(9)) AS Tenant FROM dbo.Person WHERE Ssn = @Ssn`,
  ...KINDS.flatMap((kind) =>
    CASES.flatMap(({ declaration }, at) => [
      `CREATE TABLE dbo.T${kind}${at} (V ${encrypted(declaration, kind)})`,
      `CREATE PROCEDURE dbo.Keep${kind}${at} @V ${declaration}, @Back ${declaration} OUTPUT AS BEGIN
        DELETE dbo.T${kind}${at} INSERT dbo.T${kind}${at} (V) VALUES (@V)
        SELECT @Back = V FROM dbo.T${kind}${at} SELECT V FROM dbo.T${kind}${at} END`,
    ]),
  ),
]

const reason = whyNotRun()
let database
let db

const enabled = ({ config }) => ({ ...config, options: { ...config.options, columnEncryptionSetting: true } })
const open = (login, alwaysEncrypted = KEYS) =>
  ProcedureFactory.connect({ schemas: { dbo: mssql(login, { alwaysEncrypted }) } })

async function openForTest(login, alwaysEncrypted) {
  const other = await open(login, alwaysEncrypted)
  onTestFinished(() => other.close())
  return other
}

beforeAll(async () => {
  if (reason) return
  database = await createMssqlDatabase()
  if (database.isBabelfish) return
  await database.run([...KEY_SQL, ...OBJECT_SQL].join('\nGO\n'))
  db = await open(enabled(database))
})

beforeEach((context) => context.skip(reason !== undefined, reason))

afterAll(async () => {
  await db?.close()
  await database?.drop()
})

test('a server without Always Encrypted is refused', async (context) => {
  context.skip(!database.isBabelfish, 'Engine lacks: a way to turn Always Encrypted off')
  expect((await failureOf(open(enabled(database)))).message).toMatch(/did not acknowledge Always Encrypted/)
})

describe('with encrypted columns', () => {
  beforeEach(async (context) => {
    context.skip(database.isBabelfish, 'Babelfish gap: it has no Always Encrypted')
    await database.run('TRUNCATE TABLE dbo.Person')
    await db.call('dbo.addPerson', [SSN, '1.39'])
  })
  const FOUND = [{ ssn: SSN, pay: '1.39', tenant: null }]

  test.each(KINDS)('each type is exact as a %s input, output and column', async (kind) => {
    for (const [at, { declaration, value, back }] of CASES.entries()) {
      for (const [given, expected] of [
        [value, back],
        [null, null],
      ]) {
        const { data, output } = await db.call(`dbo.Keep${kind}${at}`, [given])
        expect.soft([data, output], declaration).toEqual([[{ v: expected }], { back: expected }])
      }
    }
  })

  test('the server holds only the cell', async () => {
    const [[cell]] = await database.run('SELECT Ssn FROM dbo.Person')
    expect(cell).toEqual(KEY.encrypt(Buffer.from(SSN), true))
  })

  test('the catalog marks the parameters, and never describes an encrypted column as binary', async () => {
    const routine = db.procedures.find(({ name }) => name === 'FindPerson')
    expect(routine.native.encrypted).toEqual(['@Ssn'])
    const types = routine.returns.columns?.slice(0, 2).map(({ type }) => type.name)
    expect([undefined, ['char(11)', 'decimal(9, 2)']]).toContainEqual(types)
  })

  test('streams, contexts, transactions and callMany', async () => {
    expect(await rowsOf(db.stream('dbo.findPerson', [SSN]))).toEqual(FOUND)
    expect((await db.withContext({ tenant: '7' }).call('dbo.findPerson', [SSN])).data).toMatchObject([{ tenant: '7' }])
    const undone = db.transaction('dbo', async (tx) => {
      await tx.call('dbo.addPerson', [SSN, '2.00'])
      throw new Error(`${(await tx.call('dbo.findPerson', [SSN])).data.length} rows`)
    })
    expect((await failureOf(undone)).message).toBe('2 rows')
    await db.callMany('dbo.addPerson', [
      ['000-00-0001', '3.00'],
      ['000-00-0002', '4.00'],
    ])
    expect(await db.sql().scalar('SELECT COUNT(*) FROM dbo.Person')).toBe(3)
  })

  test("SQL text sends each value as its column's type", async () => {
    await db.sql().execute('INSERT dbo.Person (Ssn, Pay) VALUES (?, ?)', ['000-00-0003', 7.5])
    expect(
      await db.sql().scalar('SELECT Pay FROM dbo.Person WHERE Ssn = @ssn AND Id > @id', { ssn: '000-00-0003', id: 0 }),
    ).toBe('7.50')
  })

  test('without the setting, only the annotated routine encrypts', async () => {
    const plain = await openForTest(database.url)
    expect((await plain.transaction('dbo', (tx) => tx.call('dbo.findPerson', [SSN]))).data).toEqual(FOUND)
    expect((await failureOf(plain.call('dbo.addPerson', [SSN, '1']))).message).toMatch(/@Ssn is encrypted/)
  })

  test('a login needs only the grants that the guide names', async () => {
    const login = await database.createLogin('clerk')
    await database.run(`GRANT EXECUTE, VIEW DEFINITION ON SCHEMA::dbo TO clerk
      GRANT VIEW ANY COLUMN MASTER KEY DEFINITION, VIEW ANY COLUMN ENCRYPTION KEY DEFINITION TO clerk`)
    expect((await (await openForTest(enabled(login))).call('dbo.findPerson', [SSN])).data).toEqual(FOUND)
  })

  test('during a rotation either master key will do', async () => {
    const next = masterKey('next', 'TEST')
    await database.run(
      `${masterKeySql('NextCmk', next)}\nGO\nALTER COLUMN ENCRYPTION KEY Cek ADD VALUE ${valueSql('NextCmk', wrap(KEY.secret, next))}`,
    )
    for (const { path, privateKey } of [MASTER, next]) {
      const other = await openForTest(enabled(database), { masterKeys: { [path]: privateKey } })
      expect((await other.call('dbo.findPerson', [SSN])).data).toEqual(FOUND)
    }
  })

  test('a new column key needs no restart', async () => {
    await db.call('dbo.KeepDETERMINISTIC3', [4])
    const [wrapping] = new ColumnKey([MASTER]).wrappings
    await database.run(`CREATE COLUMN ENCRYPTION KEY NextCek WITH VALUES ${valueSql('Cmk', wrapping)}
      GO
      DROP TABLE dbo.TDETERMINISTIC3
      GO
      CREATE TABLE dbo.TDETERMINISTIC3 (V ${encrypted('int', 'DETERMINISTIC', 'NextCek')})
      GO
      EXEC sp_refresh_parameter_encryption 'dbo.KeepDETERMINISTIC3'`)
    expect((await db.call('dbo.KeepDETERMINISTIC3', [5])).data).toEqual([{ v: 5 }])
  })
})
