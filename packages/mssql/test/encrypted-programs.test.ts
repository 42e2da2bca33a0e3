// Always Encrypted against programs of Microsoft's. The peer is our own reading of the protocol, so go-sqlcmd has to
// read it too.

import { execFile } from 'node:child_process'
import { mkdtemp, rm, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { skipOnWindows } from '@ezado/test-infra/skips'
import { ColumnKey, encryptedValue, keyedColumns } from '@ezado/test-infra/tds-encryption'
import { startTdsPeer, tds } from '@ezado/test-infra/tds-peer'
import { expect, onTestFinished, test, vi } from 'vitest'
import { unwrapInStore } from '../src/encrypted/keys/certificate-store.js'
import { readEnvelope } from '../src/encrypted/keys/envelope.js'
import { CASES } from './encrypted/cases.js'
import { KEY, MASTER } from './encrypted/on-peer.js'

const run = promisify(execFile)
const { EZADO_TEST_SQLCMD: sqlcmd, EZADO_TEST_PWSH: pwsh } = process.env

/**
 * go-sqlcmd 1.10 misreads these as SqlClient writes them. It takes a smallmoney to have 4 bytes, and a time to have its
 * column's scale.
 */
const MISREAD = ['smallmoney', 'time(0)', 'datetime2(3)']

/** A value as sqlcmd prints it. It cuts a value to its column's width, which for `max` is 256. */
function printed(value, declaration) {
  if (declaration === 'varbinary(1)') return '0'
  if (value instanceof Uint8Array) return `0x${Buffer.from(value).toString('hex').toUpperCase()}`.slice(0, 256)
  if (declaration.includes('datetime')) return value.replace('T', ' ').replace('+', ' +')
  return String(typeof value === 'boolean' ? Number(value) : value).slice(0, 256)
}

/** Makes a folder that holds the master key, as `key.pem`. */
async function folderWithKey() {
  const folder = await mkdtemp(join(tmpdir(), 'ezado-keys-'))
  onTestFinished(() => rm(folder, { recursive: true, force: true }))
  await writeFile(join(folder, 'key.pem'), MASTER.privateKey.export({ type: 'pkcs8', format: 'pem' }))
  return folder
}

test('go-sqlcmd decrypts the rows that the peer serves', async (context) => {
  context.skip(!sqlcmd, 'Needs go-sqlcmd: set EZADO_TEST_SQLCMD to its path')
  const cwd = await folderWithKey()
  await run('openssl', 'req -x509 -key key.pem -subj /CN=test -out cert.pem'.split(' '), { cwd })
  const oldCiphers = '-keypbe PBE-SHA1-3DES -certpbe PBE-SHA1-3DES -macalg sha1'
  await run(
    'openssl',
    `pkcs12 -export ${oldCiphers} -inkey key.pem -in cert.pem -passout pass: -out key.pfx`.split(' '),
    { cwd },
  )
  const key = new ColumnKey([{ ...MASTER, provider: 'pfx', path: join(cwd, 'key.pfx') }])
  await using peer = await startTdsPeer(
    ({ sql = '' }) => {
      const wanted = CASES[/^select (\d+)/.exec(sql)?.[1]]
      if (!wanted) return undefined
      const fields = [true, false].map((deterministic) => ({ name: 'v', type: wanted.type, key, deterministic }))
      const cells = fields.map((field) => encryptedValue(field, tds.hex(wanted.plain)))
      return [keyedColumns(...fields), tds.row(...cells), tds.done()]
    },
    { columnEncryption: true },
  )
  const login = `-S tcp:127.0.0.1,${peer.port} -U app -P peer-secret -N disable -g -h -1 -W -s |`.split(' ')
  const cases = [...CASES.entries()].filter(([, { declaration }]) => !MISREAD.includes(declaration))
  await writeFile(join(cwd, 'script.sql'), cases.map(([at]) => `select ${at}\nGO\n`).join(''))
  const { stdout } = await run(sqlcmd, [...login, '-i', 'script.sql'], { cwd, timeout: 30_000 })
  const rows = stdout.split(/\r?\n/).filter((line) => line.includes('|'))
  expect(rows).toHaveLength(cases.length)
  for (const [position, [, { declaration, value }]] of cases.entries()) {
    const shown = printed(value, declaration)
    expect(rows[position], declaration).toBe(`${shown}|${shown}`)
  }
})

test(".NET unwraps with a key from the user's certificate store", async (context) => {
  skipOnWindows(context, 'a certificate store in a folder of its own')
  context.skip(!pwsh, 'Needs pwsh: set EZADO_TEST_PWSH to its path')
  const cwd = await folderWithKey()
  // Off Windows, .NET keeps the user's store in the home folder.
  vi.stubEnv('HOME', cwd)
  onTestFinished(() => void vi.unstubAllEnvs())
  const install = `using namespace System.Security.Cryptography; using namespace System.Security.Cryptography.X509Certificates
    $key = [RSA]::Create(); $key.ImportFromPem((Get-Content key.pem -Raw))
    $request = [CertificateRequest]::new('CN=test', $key, [HashAlgorithmName]::SHA256, [RSASignaturePadding]::Pkcs1)
    $certificate = $request.CreateSelfSigned((Get-Date), (Get-Date).AddDays(1))
    [X509Store]::new('My', 'CurrentUser', 'ReadWrite').Add($certificate); $certificate.Thumbprint`
  const thumbprint = (await run(pwsh, ['-NoProfile', '-NonInteractive', '-Command', install], { cwd })).stdout.trim()
  const envelope = readEnvelope('RSA_OAEP', KEY.wrappings[0].bytes)
  const unwrap = (path, changes) => unwrapInStore(path, { ...envelope, ...changes }, pwsh)

  expect(await unwrap(`My/${thumbprint}`)).toEqual(KEY.secret)
  await expect(unwrap(`CurrentUser/My/${thumbprint}`, { signed: Buffer.of(1) })).rejects.toThrow(/signature/)
  await expect(unwrap(`currentuser/my/${'0'.repeat(40)}`)).rejects.toThrow(/no such certificate/)
  await expect(unwrap(`CurrentUser/My/${thumbprint}; exit`)).rejects.toThrow(/followed by a thumbprint/)
})
