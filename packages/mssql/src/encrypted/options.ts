import { createPrivateKey, KeyObject } from 'node:crypto'
import { UsageError } from '@ezado/core'
import { checkKeys, optionEntries } from '@ezado/core/dialect'
import { isRecord } from '@ezado/core/internal'
import type { Login } from '../settings/settings.js'
import type { VaultCredential } from './keys/key-vault.js'
import { Keyring, type KeyStore } from './keys/keyring.js'
import { credentialFrom, loginFrom, type OdbcKeywords } from './odbc-keywords.js'

/** Where the column master keys are. Azure Key Vault and Windows's certificate store need no settings. */
export interface AlwaysEncryptedOptions {
  /** RSA private keys, as PEM text or `KeyObject`s, by the `KEY_PATH` of their master key. They come before any store. */
  readonly masterKeys?: Readonly<Record<string, string | KeyObject>> | undefined
  /** Functions that unwrap a column key, by the `KEY_STORE_PROVIDER_NAME` of its master key. */
  readonly keyStores?: Readonly<Record<string, KeyStore>> | undefined
  /** For Azure Key Vault. The default is the login's own, if that is an Entra ID login. */
  readonly credential?: VaultCredential | undefined
  /** If given, a master key with any other path is never used. */
  readonly trustedKeyPaths?: readonly string[] | undefined
}

export interface EncryptionSettings {
  readonly keyring: Keyring
  /** Set if annotated routines cannot use the pool's own connections. Gives the login for theirs. */
  readonly separateLogin: (() => Login) | undefined
}

const OPTIONS = ['masterKeys', 'keyStores', 'credential', 'trustedKeyPaths']
/** Matches a misspelt option, which must be reported and not taken for an ODBC keyword. */
const LIKE_AN_OPTION = /^(master|keystores?$|cred|trust(ed)?_?(key|path))/i

export function readEncryption(
  given: AlwaysEncryptedOptions | OdbcKeywords | undefined,
  login: Login,
): EncryptionSettings {
  if (!isRecord(given ?? {})) throw new UsageError('alwaysEncrypted must be an object')
  const entries = optionEntries((given ?? {}) as Record<string, unknown>)
  refuseMisplacedKey(entries.flat(), 'a setting of alwaysEncrypted')
  const isKeyword = ([name, value]: [string, unknown]): boolean =>
    typeof value === 'string' && !LIKE_AN_OPTION.test(name)
  const keywords = Object.fromEntries(entries.filter(isKeyword)) as OdbcKeywords
  const own = Object.fromEntries(entries.filter((entry) => entry[1] !== undefined && !isKeyword(entry)))
  const { masterKeys, keyStores, credential, trustedKeyPaths } = checkKeys<AlwaysEncryptedOptions>(
    'alwaysEncrypted',
    own,
    OPTIONS,
  )
  if (credential !== undefined && typeof credential?.getToken !== 'function') {
    throw new UsageError('alwaysEncrypted.credential must be a credential of @azure/identity')
  }
  const isList = Array.isArray(trustedKeyPaths) && trustedKeyPaths.every((path) => typeof path === 'string')
  if (trustedKeyPaths !== undefined && !isList)
    throw new UsageError('alwaysEncrypted.trustedKeyPaths must be a list of paths')
  const keyring = new Keyring({
    masterKeys: byLowerCase('masterKeys', masterKeys, privateKey),
    keyStores: byLowerCase('keyStores', keyStores, keyStore),
    trustedKeyPaths: trustedKeyPaths && new Set(trustedKeyPaths.map((path) => path.toLowerCase())),
    credential: credential ?? credentialFrom(keywords) ?? login.credential,
  })
  const withoutLender = login.lender && ((): Login => ({ ...login, lender: undefined }))
  return { keyring, separateLogin: loginFrom(keywords, login) ?? withoutLender }
}

function byLowerCase<T>(
  option: string,
  given: Readonly<Record<string, unknown>> | undefined,
  read: (value: unknown, where: string) => T,
): Map<string, T> {
  if (given === undefined) return new Map()
  if (!isRecord(given) || given instanceof Map) throw new UsageError(`alwaysEncrypted.${option} must be a plain object`)
  refuseMisplacedKey(Object.keys(given), `a name in alwaysEncrypted.${option}`)
  return new Map(
    optionEntries(given).map(([name, value]) => [
      name.toLowerCase(),
      read(value, `alwaysEncrypted.${option}[${JSON.stringify(name)}]`),
    ]),
  )
}

/** Our other errors quote names and paths. So if a private key is given as one, it must be refused here first. */
function refuseMisplacedKey(texts: readonly unknown[], place: string): void {
  if (!texts.some((text) => typeof text === 'string' && text.includes('-----BEGIN '))) return
  throw new UsageError(`A PEM is given as ${place}. Write alwaysEncrypted: { masterKeys: { 'the key path': pem } }`)
}

function privateKey(value: unknown, where: string): KeyObject {
  const key = value instanceof KeyObject ? value : fromPem(value)
  if (key?.type === 'private' && key.asymmetricKeyType === 'rsa') return key
  throw new UsageError(
    `${where} must be an RSA private key: PEM text with no passphrase, or a KeyObject${adviceFor(value)}`,
  )
}

function adviceFor(notAKey: unknown): string {
  if (typeof notAKey !== 'string' && !Buffer.isBuffer(notAKey)) return ''
  const text = notAKey.toString()
  if (text.includes('ENCRYPTED')) return '. This PEM has a passphrase: pass createPrivateKey({ key, passphrase })'
  if (text.includes('PRIVATE KEY')) return text.includes('\\n') ? '. This PEM has \\n in place of its line breaks' : ''
  if (text.includes('-----BEGIN ')) return '. This PEM has no private key in it'
  if (/\.(pem|key)$/i.test(text)) return ". Give the file's content, and not its name"
  return '. Convert a .pfx with: openssl pkcs12 -in master.pfx -nocerts -nodes -out master.pem'
}

function fromPem(text: unknown): KeyObject | undefined {
  try {
    // With no passphrase at all, OpenSSL may ask for one on the terminal.
    return createPrivateKey({ key: text as string, passphrase: '' })
  } catch {
    return undefined
  }
}

function keyStore(value: unknown, where: string): KeyStore {
  if (typeof value === 'function') return value as KeyStore
  throw new UsageError(`${where} must be a function`)
}
