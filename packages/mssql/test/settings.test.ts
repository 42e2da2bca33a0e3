import { inspect } from 'node:util'
import { UsageError } from '@ezado/core'
import { mssql } from '@ezado/mssql'
import fc from 'fast-check'
import { describe, expect, test, vi } from 'vitest'
import { parseConnectionString } from '../src/settings/connection-string.js'
import { driverConfig } from '../src/settings/driver-config.js'

const settingsOf = (text) => driverConfig(parseConnectionString(text))
const LOGIN = 'User ID=u;Password=p'

function refusalOf(login) {
  try {
    mssql(login)
  } catch (error) {
    expect(error).toBeInstanceOf(UsageError)
    return error
  }
  throw new Error('It was not refused')
}

describe('a connection string', () => {
  test('is read as it stands in a web.config, with TLS on and verified', () => {
    const settings = settingsOf('Data Source=host\\instance;Initial Catalog=db;User=open;Password="a;b"')
    expect(settings).toMatchObject({
      server: 'host',
      authentication: { type: 'default', options: { userName: 'open', password: 'a;b' } },
      options: { instanceName: 'instance', database: 'db' },
    })
    // tedious's defaults, which peer-logins.test.ts and server.test.ts hold it to.
    expect(settings.options).not.toHaveProperty('encrypt')
    expect(settings.options).not.toHaveProperty('trustServerCertificate')
  })

  test.each([
    ['Server=tcp:host,1444', 'host', { port: 1444 }],
    ['ADDR = host\\a , 1444', 'host', { port: 1444 }],
    ['Network Address=.\\SQLEXPRESS', 'localhost', { instanceName: 'SQLEXPRESS' }],
    ['Address=(local)', 'localhost', {}],
    ['Server=::1,1444', '::1', { port: 1444 }],
    ['Server=first;;Data Source=last', 'last', {}],
  ])('finds the server in %s', (text, server, address) => {
    const settings = settingsOf(`${text};${LOGIN}`)
    const { port, instanceName } = settings.options
    expect([settings.server, { port, instanceName }]).toEqual([server, address])
  })

  test.each([
    ['PWD= a b ', 'a b'],
    ['Password=a=b', 'a=b'],
    ['Password={a}b', '{a}b'],
    [`Password='it''s; "so"' ;`, `it's; "so"`],
    ['Password=" a""b "', ' a"b '],
    ['Password=a"b', 'a"b'],
  ])('has the password of %s', (text, password) => {
    expect(settingsOf(`Server=h;UID=u;${text}`).authentication.options.password).toBe(password)
  })

  test('keeps any password that is quoted, or in a URL encoded', () => {
    const property = fc.property(fc.string({ unit: 'grapheme', minLength: 1 }), (password) => {
      for (const text of [
        `Server=h;UID=u;PWD="${password.replaceAll('"', '""')}"`,
        `mssql://u:${encodeURIComponent(password)}@h/db`,
      ]) {
        expect(parseConnectionString(text).password).toBe(password)
      }
    })
    fc.assert(property, { seed: 3, numRuns: 500 })
  })

  test('carries its other keywords over, and passes those that only tune ADO.NET', () => {
    const config = parseConnectionString(
      `Server=h;${LOGIN};Encrypt=Strict;Trust Server Certificate=yes;HostNameInCertificate=n;App=Shop;WSID=w;` +
        'ApplicationIntent=ReadOnly;Connect Timeout=7;Language=Deutsch;MultiSubnetFailover=True;Max Pool Size=3;' +
        'Persist Security Info=False;MultipleActiveResultSets=True;Integrated Security=False;Network Library=DBMSSOCN',
    )
    expect(config.pool).toEqual({ max: 3 })
    expect(driverConfig(config).options).toMatchObject({
      encrypt: 'strict',
      trustServerCertificate: true,
      serverName: 'n',
      appName: 'Shop',
      workstationId: 'w',
      readOnlyIntent: true,
      connectTimeout: 7000,
      language: 'Deutsch',
      multiSubnetFailover: true,
    })
  })

  test("is found inside Entity Framework's", () => {
    const text = `metadata=res://*/M.csdl;provider=System.Data.SqlClient;provider connection string="data source=h;${LOGIN}"`
    expect(settingsOf(text).server).toBe('h')
  })

  test.each([
    ['Integrated Security=SSPI;User ID=CORP\\u;Password=p', 'ntlm', { domain: 'CORP', userName: 'u', password: 'p' }],
    [`Authentication=Sql Password;${LOGIN}`, 'default', { userName: 'u', password: 'p' }],
    ['Authentication="Active Directory Default"', 'azure-active-directory-default', {}],
    ['Authentication=Active Directory Managed Identity;User Id=c', 'azure-active-directory-msi-vm', { clientId: 'c' }],
    ['Authentication=ActiveDirectoryMSI', 'azure-active-directory-msi-vm', {}],
    [
      `Authentication=Active Directory Password;${LOGIN};Client Id=c`,
      'azure-active-directory-password',
      { userName: 'u', password: 'p', clientId: 'c' },
    ],
    [
      `Authentication=Active Directory Service Principal;${LOGIN};Tenant Id=t`,
      'azure-active-directory-service-principal-secret',
      { clientId: 'u', clientSecret: 'p', tenantId: 't' },
    ],
  ])('logs in by %s', (text, type, options) => {
    expect(settingsOf(`Server=h;${text}`).authentication).toEqual({ type, options })
  })

  test.each([
    [`Trusted_Connection=yes;${LOGIN}`, 'Integrated Security'],
    ['Authentication=Active Directory Interactive', 'Authentication'],
    ['Authentication=Active Directory Integrated', 'Authentication'],
    [`Authentication=Active Directory Password;${LOGIN}`, 'Client Id'],
    [`Authentication=Active Directory Service Principal;${LOGIN}`, 'Tenant Id'],
    [`${LOGIN};Column Encryption Setting=On`, 'Column Encryption Setting'],
    [`${LOGIN};Server Certificate=a.cer`, 'ServerCertificate'],
    [`${LOGIN};Attestation Protocol=HGS`, 'Attestation Protocol'],
    [`${LOGIN};Encrypt=ture`, 'Encrypt'],
    [`${LOGIN};TrustServerCertificate=constructor`, 'TrustServerCertificate'],
    [`${LOGIN};AttachDbFilename=a.mdf`, 'AttachDbFilename'],
    [`${LOGIN};Server=(localdb)\\-v`, 'Data Source'],
    [`${LOGIN};Server=lpc:h`, 'Data Source'],
    [`${LOGIN};Server=h:1433`, 'Data Source'],
    [`${LOGIN};Server=h,70000`, 'Data Source'],
    [`${LOGIN};Connect Timeout=soon`, 'Connect Timeout'],
    ['Database=d', 'User ID'],
    ['Driver={MySQL ODBC 8.0 Driver};UID=u;PWD={a;b}', 'Driver'],
    [`${LOGIN};DSN=shop`, 'ODBC'],
  ])('with %s is refused by name', (text, name) => {
    vi.stubEnv('AZURE_TENANT_ID', undefined)
    expect(refusalOf(`Server=h;${text}`).message).toContain(name)
  })
})

test.each([
  [
    'mssql://u%40x:p%2Fq@host:1444/my%20db?encrypt=false',
    {
      server: 'host',
      authentication: { options: { userName: 'u@x', password: 'p/q' } },
      options: { port: 1444, database: 'my db', encrypt: false },
    },
  ],
  ['sqlserver://u:p@host/instance/db', { server: 'host', options: { instanceName: 'instance', database: 'db' } }],
  ['mssql://u:p@host%5Cinstance/db', { server: 'host', options: { instanceName: 'instance', database: 'db' } }],
  ['mssql://u:p@[::1]:1444?database=db', { server: '::1', options: { port: 1444, database: 'db' } }],
])('the URL %s is read', (url, expected) => {
  expect(settingsOf(url)).toMatchObject(expected)
})

test('an mssql config is read without being changed, and cannot have long values cut', () => {
  const options = Object.freeze({ trustServerCertificate: true, textsize: 10 })
  const config = Object.freeze({
    server: 'h\\i',
    port: 1433,
    user: 'u',
    password: 'p',
    domain: 'D',
    database: 'db',
    options,
  })
  const settings = driverConfig(config)
  expect(settings).toMatchObject({
    server: 'h',
    authentication: { type: 'ntlm', options: { userName: 'u', password: 'p', domain: 'D' } },
    options: { instanceName: 'i', database: 'db', trustServerCertificate: true, textsize: 2147483647 },
  })
  expect(settings.options).not.toHaveProperty('port')
})

test.each([
  'Server=h;UID=u;Password=ab;s3cret',
  'Server=h;UID=u;Password=ab;s3cret=cd',
  'Server=h;UID=u;Password="s3cret',
  'Server=h;UID=u;Password="ab"s3cret',
  'Server=u:s3cret@h;UID=u',
  'mssql://u:s3cret/x@h/db',
  'mssql://u:12/s3cret@h/db',
  'mssql://u:12#s3cret@h/db',
  'mssql://u:12?s3cret@h/db',
  'mssql://u:s3cret%@h/db',
  'postgres://u:s3cret@h/db',
  { server: 'h', password: 's3cret', port: 'x' },
  { password: 's3cret' },
  '',
  undefined,
  null,
])('the refusal of %j shows none of it', (login) => {
  expect(inspect(refusalOf(login), { depth: null, showHidden: true })).not.toContain('s3cret')
})

test('a misspelt option is refused', () => {
  expect(() => mssql(`Server=h;${LOGIN}`, { catalogue: 'x' })).toThrow(/catalogue/)
})

describe('any text gives settings or a UsageError', () => {
  const attempt = (text) => {
    try {
      settingsOf(text)
    } catch (error) {
      expect(error).toBeInstanceOf(UsageError)
    }
  }

  test('of random pieces', () => {
    const pieces = fc.oneof(
      fc.constantFrom(...'; = " \' \\ , : / @ ? & % # [ ] { } __proto__ 0 1433 true tcp: mssql://'.split(' ')),
      fc.constantFrom(
        'Server=',
        'UID=',
        'PWD=',
        'Encrypt=',
        'Authentication=',
        'Packet Size=',
        'provider connection string=',
        'Driver={SQL Server};',
        'Failover Partner=',
        ' ',
      ),
      fc.string({ unit: 'binary', maxLength: 3 }),
    )
    const texts = fc.tuple(
      fc.constantFrom('', `Server=h;${LOGIN};`, 'mssql://u:p@h', 'jdbc:sqlserver://h;user=u;', 'sqlserver://h;user=u;'),
      fc.array(pieces, { maxLength: 20 }),
    )
    fc.assert(
      fc.property(texts, ([start, rest]) => attempt(start + rest.join(''))),
      { seed: 3, numRuns: 3000 },
    )
  })

  // In quadratic time these would outlast any timeout.
  test.each([' ', ';', '=', '"', '""', '\\', ',', '[', ':', 'App=a;', 'a '])('of a million times %j', (piece) => {
    const run = piece.repeat(1_000_000 / piece.length)
    for (const text of [run, `Server=${run}x`, `Server="${run}`, `mssql://${run}`]) attempt(text)
  })

  test.each([' ', ';', '{', '}', '{}', '\\'])('of many times %j, in the forms that have braces', (piece) => {
    const run = piece.repeat(300_000)
    for (const start of ['jdbc:sqlserver://', 'sqlserver://h;user=', 'Driver={', 'Server=np:']) attempt(start + run)
  })
})
