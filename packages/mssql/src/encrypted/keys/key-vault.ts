import { createHash } from 'node:crypto'
import { BAD_SIGNATURE, type Envelope } from './envelope.js'

/** A credential of `@azure/identity`, or anything else that gives Entra ID tokens in the same way. */
export interface VaultCredential {
  getToken(scopes: string | string[], options?: object): Promise<{ token: string; expiresOnTimestamp: number } | null>
}

/** The URL of a key in a vault or a managed HSM, in one of Azure's clouds. */
const AZURE_KEY =
  /^https:\/\/(?:[a-z\d-]+\.)+(?:vault|managedhsm)\.(?:azure\.net|azure\.cn|usgovcloudapi\.net|microsoftazure\.de)(?::443)?\/keys\/[a-z\d-]+(?:\/[a-z\d]+)?\/?$/i

export async function unwrapInVault(
  path: string,
  { ciphertext, signed, signature }: Envelope,
  credential: VaultCredential | undefined,
): Promise<Uint8Array> {
  // The database server chooses the path. Without this check it could have our token sent to a host of its own.
  if (!AZURE_KEY.test(path)) throw new Error("The path is not the https URL of a key in one of Azure's vault domains")
  if (!credential)
    throw new Error('Azure Key Vault needs alwaysEncrypted.credential, since the login is not by Entra ID')
  const { CryptographyClient } = await import('@azure/keyvault-keys')
  const client = new CryptographyClient(path, credential)
  const { result: isSigned } = await client.verify('RS256', createHash('sha256').update(signed).digest(), signature)
  if (!isSigned) throw new Error(BAD_SIGNATURE)
  return (await client.unwrapKey('RSA-OAEP', ciphertext)).result
}
