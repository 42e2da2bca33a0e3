// Node cannot use a key in Windows's certificate store. .NET can, even if the key may not be exported. So we run
// PowerShell, which has .NET and comes with Windows.

import { execFile } from 'node:child_process'
import { join } from 'node:path'
import { BAD_SIGNATURE, type Envelope } from './envelope.js'

const PATH = /^(?:(?:(CurrentUser|LocalMachine)\/)?My\/)?([\da-f]{40})$/i
const TIMEOUT_MS = 25_000

/**
 * The script reads all its input from stdin, so that nothing from the server becomes code. It writes the key straight
 * to the console's stream, which PowerShell's transcripts and logs do not record.
 */
const SCRIPT = `
$ErrorActionPreference = 'Stop'
$locations, $thumbprint, $signed, $signature, $ciphertext = [Console]::In.ReadToEnd().Split(' ')
$found = foreach ($location in $locations.Split(',')) {
  $store = [Security.Cryptography.X509Certificates.X509Store]::new('My', [Security.Cryptography.X509Certificates.StoreLocation]$location)
  try { $store.Open('ReadOnly, OpenExistingOnly') } catch { continue }
  $store.Certificates.Find('FindByThumbprint', $thumbprint, $false)
}
if (-not $found) { exit 10 }
try { $key = [Security.Cryptography.X509Certificates.RSACertificateExtensions]::GetRSAPrivateKey(@($found)[0]) } catch { exit 11 }
if (-not $key) { exit 11 }
$sha256 = [Security.Cryptography.HashAlgorithmName]::SHA256
$pkcs1 = [Security.Cryptography.RSASignaturePadding]::Pkcs1
if (-not $key.VerifyData([Convert]::FromBase64String($signed), [Convert]::FromBase64String($signature), $sha256, $pkcs1)) { exit 12 }
$oaep = [Security.Cryptography.RSAEncryptionPadding]::OaepSHA1
[Console]::Out.Write([Convert]::ToBase64String($key.Decrypt([Convert]::FromBase64String($ciphertext), $oaep)))
`.replaceAll(/\n\s*/g, '; ')

const EXIT_CODES: ReadonlyMap<unknown, string> = new Map([
  [10, 'The certificate store has no such certificate'],
  [11, 'The certificate has no RSA private key that this account may use'],
  [12, BAD_SIGNATURE],
])

/** Gives the full path, since Windows would look for a bare name in the current folder first. */
function windowsPowerShell(): string {
  if (process.platform !== 'win32') {
    throw new Error("Only Windows has that store. Give the certificate's private key in alwaysEncrypted.masterKeys")
  }
  return join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', 'WindowsPowerShell', 'v1.0', 'powershell.exe')
}

export async function unwrapInStore(
  path: string,
  { signed, signature, ciphertext }: Envelope,
  powerShell: string = windowsPowerShell(),
): Promise<Uint8Array> {
  const [, locations = 'LocalMachine,CurrentUser', thumbprint] = PATH.exec(path) ?? []
  if (!thumbprint) throw new Error('The path is not CurrentUser/My/ or LocalMachine/My/ followed by a thumbprint')
  const input = [locations, thumbprint, ...[signed, signature, ciphertext].map((bytes) => bytes.toString('base64'))]
  const flags = ['-NoProfile', '-NonInteractive', '-Command', SCRIPT]
  return new Promise((resolve, reject) => {
    const child = execFile(powerShell, flags, { timeout: TIMEOUT_MS, windowsHide: true }, (error, output) => {
      if (!error && output !== '') return resolve(Buffer.from(output, 'base64'))
      const ending = error ? `ended with ${error.code ?? error.signal}` : 'gave no key'
      reject(new Error(EXIT_CODES.get(error?.code) ?? `PowerShell, which reads the store, ${ending}`))
    })
    // If PowerShell ends before it has read this, the callback reports why.
    child.stdin?.on('error', () => {}).end(input.join(' '))
  })
}
