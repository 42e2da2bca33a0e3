import type { KeyObject } from 'node:crypto'
import { isUint8Array } from 'node:util/types'
import { UsageError } from '@ezado/core'
import type { WrappedKey } from '../../wire/metadata.js'
import { Cache } from '../cache.js'
import { Cipher, KEY_SIZE } from '../cipher.js'
import { unwrapInStore } from './certificate-store.js'
import { readEnvelope, unwrapWith } from './envelope.js'
import { unwrapInVault, type VaultCredential } from './key-vault.js'

/** Unwraps a column key with the master key at `path`, and gives its 32 bytes. */
export type KeyStore = (key: {
  readonly path: string
  readonly algorithm: string
  readonly encryptedKey: Uint8Array
}) => Uint8Array | Promise<Uint8Array>

/** Paths and providers' names are in lower case, since SqlClient ignores their case. */
export interface KeySources {
  readonly masterKeys: ReadonlyMap<string, KeyObject>
  readonly keyStores: ReadonlyMap<string, KeyStore>
  readonly trustedKeyPaths: ReadonlySet<string> | undefined
  readonly credential: VaultCredential | undefined
}

/** All calls that need a key wait for the same unwrap. Without a limit, one that hangs would block them all. */
const UNWRAP_TIMEOUT_MS = 30_000

/** Unwraps column keys, each one once. */
export class Keyring {
  readonly #sources: KeySources
  readonly #ciphers = new Cache<Promise<Cipher>>()

  constructor(sources: KeySources) {
    this.#sources = sources
  }

  /** While its master key is being rotated, a column key has two wrapped values. Either will do. */
  cipherFor(values: readonly WrappedKey[]): Promise<Cipher> {
    const id = JSON.stringify(values.map((each) => ({ ...each, encryptedKey: each.encryptedKey.toString('base64') })))
    let cipher = this.#ciphers.get(id)
    if (!cipher) {
      cipher = this.#unwrapAny(values)
      this.#ciphers.set(id, cipher)
      cipher.catch(() => this.#ciphers.delete(id))
    }
    return cipher
  }

  async #unwrapAny(values: readonly WrappedKey[]): Promise<Cipher> {
    const isAtHand = ({ path }: WrappedKey): number => Number(this.#sources.masterKeys.has(path.toLowerCase()))
    const failures: string[] = []
    for (const value of values.toSorted((a, b) => isAtHand(b) - isAtHand(a))) {
      try {
        const key = await withinTime(this.#unwrap(value))
        if (isUint8Array(key) && key.length === KEY_SIZE) return new Cipher(key)
        throw new Error(`The key store did not give a key of ${KEY_SIZE} bytes`)
      } catch (error) {
        // Only the message is kept. A vault's error also holds its request, with the token.
        const reason = error instanceof Error ? error.message : 'The key store failed'
        failures.push(`Master key ${JSON.stringify(value.path)} of ${JSON.stringify(value.provider)}: ${reason}`)
      }
    }
    const paths = [...this.#sources.masterKeys.keys()].map((path) => JSON.stringify(path))
    if (paths.length > 0 && !values.some(isAtHand))
      failures.push(`masterKeys has only other paths: ${paths.join(', ')}`)
    throw new UsageError(['Always Encrypted could not unwrap a column key', ...failures].join('. '))
  }

  async #unwrap({ provider, path, algorithm, encryptedKey }: WrappedKey): Promise<Uint8Array> {
    const { masterKeys, keyStores, trustedKeyPaths, credential } = this.#sources
    if (trustedKeyPaths?.has(path.toLowerCase()) === false) throw new Error('The path is not in trustedKeyPaths')
    const masterKey = masterKeys.get(path.toLowerCase())
    if (masterKey) return unwrapWith(masterKey, readEnvelope(algorithm, encryptedKey))
    const store = keyStores.get(provider.toLowerCase())
    if (store) return store({ path, algorithm, encryptedKey })
    switch (provider.toUpperCase()) {
      case 'AZURE_KEY_VAULT':
        return unwrapInVault(path, readEnvelope(algorithm, encryptedKey), credential)
      case 'MSSQL_CERTIFICATE_STORE':
        return unwrapInStore(path, readEnvelope(algorithm, encryptedKey))
      default:
        throw new Error(
          'Give its private key in alwaysEncrypted.masterKeys, or its provider in alwaysEncrypted.keyStores',
        )
    }
  }
}

function withinTime<T>(work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const late = (): void => reject(new Error(`The key store did not answer in ${UNWRAP_TIMEOUT_MS / 1000} seconds`))
    const timer = setTimeout(late, UNWRAP_TIMEOUT_MS).unref()
    work.then(resolve, reject).finally(() => clearTimeout(timer))
  })
}
