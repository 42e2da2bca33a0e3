import { inspect } from 'node:util'
import { mssql } from '@ezado/mssql'
import fc from 'fast-check'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { parseConnectionString as parse } from '../src/settings/connection-string.js'

const ODBC = 'Driver={ODBC Driver 18 for SQL Server}'
const JDBC = 'jdbc:sqlserver://h;user=u'
const SHOP = { server: 'h', port: 1444, database: 'shop', user: 'u', password: 'a;b' }

function onPlatform(name) {
  const platform = vi.spyOn(process, 'platform', 'get').mockReturnValue(name)
  onTestFinished(() => platform.mockRestore())
}

test.each([
  'jdbc:sqlserver://h:1444;databaseName=shop;user=u;password={a;b};sendStringParametersAsUnicode=false;queryTimeout=-1',
  'jdbc:sqlserver://;serverName=h;portNumber=1444;database=shop;userName=u;password = {a;b} ;',
  'jdbc:sqlserver://other\\i:1;serverName=h;port=1444;databaseName=x;databaseName=shop;user=u;password={a;b}',
  'sqlserver://h:1444;database=shop;user=u;password=a{;}b;schema=dbo;poolTimeout=10;isolationLevel=READ COMMITTED',
  `${ODBC};Server=tcp:h,1444;Database=shop;Uid=u;Pwd={a;b};MARS_Connection=yes;Database=ignored`,
  'SERVER=h;PORT=1444;DRIVER=FreeTDS;DATABASE=shop;UID=u;PWD={a;b};TDS_Version=7.4',
  `${ODBC};Address=h,1444;Server=alias;Database=shop;Uid=u;Pwd={a;b}`,
  'Provider=MSOLEDBSQL19.1;Data Source=h,1444;Initial Catalog=shop;User ID=u;Password="a;b";Auto Translate=True',
])('%s is read', (text) => {
  expect(parse(text)).toMatchObject(SHOP)
})

test.each([
  ['jdbc:sqlserver://h\\i;user=u', { server: 'h', port: undefined, options: { instanceName: 'i' } }],
  ['jdbc:sqlserver://[::1]:1444;user=u', { server: '::1', port: 1444 }],
  [`${JDBC};instanceName=i;loginTimeout=30`, { connectionTimeout: 30_000, options: { instanceName: 'i' } }],
  [`${JDBC};password=p;integratedSecurity=true;authenticationScheme=NTLM;domain=D`, { domain: 'D', user: 'u' }],
  [`${JDBC};integratedSecurity=true;serverSpn=a/b`, { options: { trustedConnection: true, serverSpn: 'a/b' } }],
  [`${JDBC};columnEncryptionSetting=Enabled`, { options: { columnEncryptionSetting: true } }],
  [`${JDBC};failoverPartner=m\\i`, { partner: { server: 'm', instanceName: 'i' } }],
  ['jdbc:sqlserver://a.db.test;user=u;hostNameInCertificate=*.db.test', { options: { serverName: undefined } }],
  ['jdbc:sqlserver://a.other.test;user=u;hostNameInCertificate=*.db.test', { options: { serverName: '*.db.test' } }],
  [
    'sqlserver://h;user=u@x;connectionLimit=3;encrypt=DANGER_PLAINTEXT',
    { pool: { max: 3 }, options: { encrypt: false } },
  ],
  ['sqlserver://u:1;x=y@h/db', { server: 'h', user: 'u', password: '1;x=y' }],
  [
    `${ODBC};Server=h;UID=u;PWD="p";ColumnEncryption=Enabled`,
    { password: '"p"', options: { columnEncryptionSetting: true } },
  ],
  [`${ODBC};Server=h;UID=u;Failover_Partner=m;FailoverPartnerSPN=a/m`, { partner: { server: 'm', spn: 'a/m' } }],
  ['Provider=SQLOLEDB;Server=h;UID=u;Use Encryption for Data=False', { options: { encrypt: false } }],
  ['Server=h;UID=u;PWD="a;Driver={b}"', { password: 'a;Driver={b}' }],
])('%s keeps its meaning', (text, expected) => {
  expect(parse(text)).toMatchObject(expected)
})

const braced = (value) => `{${value.replaceAll('}', '}}')}}`
test.each([
  ['ODBC', (value) => `${ODBC};Server=h;UID=u;PWD=${braced(value)};Database=d`],
  ['JDBC', (value) => `${JDBC};password=${braced(value)};databaseName=d`],
  ['Prisma', (value) => `sqlserver://h;user=u;password=${value.replace(/[^}]+/g, '{$&}')};database=d`],
  ['OLE DB', (value) => `Provider=MSOLEDBSQL;Server=h;UID=u;PWD='${value.replaceAll("'", "''")}';Database=d`],
])('%s keeps any password that is quoted, and reads no keyword inside it', (_, write) => {
  const piece = fc.oneof(
    fc.constantFrom(...'{ } ; = " \' \\ @ : / ;Server=x ;Driver={y} ;Encrypt=no'.split(' '), ' ', '\n'),
    fc.string({ unit: 'grapheme', minLength: 1, maxLength: 3 }),
  )
  const property = fc.property(fc.array(piece, { minLength: 1 }), (pieces) => {
    const password = pieces.join('')
    expect(parse(write(password))).toMatchObject({
      server: 'h',
      password,
      database: 'd',
      options: { encrypt: undefined },
    })
  })
  fc.assert(property, { seed: 23, numRuns: 300 })
})

test.each([
  [`${JDBC};trustStore=s3cret.jks`, 'TrustStore'],
  [`${JDBC};accessToken=s3cret`, 'Access Token'],
  [`${JDBC};keyStoreSecret=s3cret`, 'KeyStoreSecret'],
  [`${JDBC};lockTimeout=5`, 'LockTimeout'],
  [`${JDBC};password={s3cret`, '{braces}'],
  [`${JDBC};password={a}s3cret`, '{braces}'],
  [`${JDBC};password=a;s3cret=b`, 'after Password'],
  ['jdbc:sqlserver://u:s3cret@h;user=u', 'Data Source'],
  ['jdbc:mysql://u:s3cret@h', 'jdbc:sqlserver://'],
  ['sqlserver://h;user=u;password=s3cret;isolationLevel=SNAPSHOT', 'IsolationLevel'],
  ['sqlserver://h;user=u;password=s3{cret', '{braces}'],
  ['DSN=shop;PWD=s3cret', 'DSN'],
  [`${ODBC};Server=h;UID=u;PWD=s3cret;AnsiNPW=no`, 'AnsiNPW'],
  ['Server=h;UID=u;PWD=a;Driver=s3cret', 'Driver'],
  ['Provider=Microsoft.ACE.OLEDB.12.0;Data Source=h;PWD=s3cret', 'Provider'],
  ['Server=h;UID=u;PWD=s3cret;Port=1444', 'Port'],
  ['Server=h;UID=u;PWD=s3cret;Failover Partner=m:1', 'Failover Partner'],
])('%s is refused by name, with no secret shown', (text, name) => {
  expect(() => mssql(text)).toThrow(
    expect.toSatisfy(
      (error) => error.name === 'UsageError' && error.message.includes(name) && !/s3cret/.test(inspect(error)),
    ),
  )
})

describe('a pipe or LocalDB', () => {
  test.each([
    ['np:\\\\db\\pipe\\sql\\query', { server: 'db', pipe: '\\\\db\\pipe\\sql\\query' }],
    ['\\\\.\\pipe\\MSSQL$A\\sql\\query', { server: 'localhost', options: { instanceName: 'A', encrypt: undefined } }],
    ['np:(local)', { pipe: '\\\\.\\pipe\\sql\\query' }],
    ['np:db\\A', { pipe: '\\\\db\\pipe\\MSSQL$A\\sql\\query' }],
    ['db;Network Library=DBNMPNTW', { pipe: '\\\\db\\pipe\\sql\\query' }],
    ['np:\\\\.\\pipe\\LOCALDB#1A\\tsql\\query', { localDb: true, options: { encrypt: false } }],
    ['(LocalDb)\\v11.0;Encrypt=True', { localDb: true, options: { instanceName: 'v11.0', encrypt: false } }],
    ['(localdb)\\.\\Shared', { options: { instanceName: '.\\Shared' } }],
  ])('is found in %s', (source, expected) => {
    onPlatform('win32')
    expect(parse(`Integrated Security=true;Server=${source}`)).toMatchObject(expected)
  })

  test.each([
    ['np:\\\\.\\pipe\\..\\C:\\file', 'Data Source'],
    ['\\\\db\\share\\file', 'Data Source'],
    ['(localdb)\\/?', 'Data Source'],
    ['(localdb)\\A;AttachDbFilename=a.mdf', 'AttachDbFilename'],
  ])('is refused in %s', (source, name) => {
    onPlatform('win32')
    expect(() => parse(`Integrated Security=true;Server=${source}`)).toThrow(name)
  })

  test.each(['np:db', '(localdb)\\A'])('at %s is refused off Windows', (source) => {
    onPlatform('linux')
    expect(() => parse(`Integrated Security=true;Server=${source}`)).toThrow('need Windows')
  })
})

test.each([
  ['Server=h;User ID=app Password=hunter2', /User ID .* Put a ; between them/],
  ['Server=h;User ID=app,Pwd = hunter2', /User ID .* Put a ; between them/],
  ['Server=h;User ID=app;Database=shop\nPassword=hunter2', /Initial Catalog .* Put a ; between them/],
  [`${JDBC}&password=hunter2`, /User ID .* Put a ; between them/],
  ["'Server=h;User ID=app;Password=hunter2'", /starts with a quote/],
  ['Server=h;User ID=app;Password=hunter2;TrustServerCertficate=True', /did you mean TrustServerCertificate\?/],
  ['Server=h;User ID=app;Password=hunter2;uids=1', /is unknown\. A value/],
])('the slip in %j is named, and the password is not', (text, message) => {
  expect(() => mssql(text)).toThrow(message)
  expect(() => mssql(text)).not.toThrow('hunter2')
})

test('a login that is undefined points at the variable that was not set', () => {
  expect(() => mssql(undefined)).toThrow('got nothing. If it comes from a variable, set that')
})
