import { DatabaseError, UsageError } from '@ezado/core'
import type { Decryption } from '../calls/reply.js'
import { type Decoder, decoderFor } from '../types/decoders.js'
import type { ColumnInfo, KeyTable } from '../wire/metadata.js'
import { ALGORITHM, type Cipher } from './cipher.js'
import type { Keyring } from './keys/keyring.js'
import { FORM_VERSION, plainReader } from './plain-forms.js'

/**
 * Decrypts the columns and outputs of one reply. A bad key or cell sets `failure` and does not throw, because the reply
 * must be read to its end for the connection to stay usable.
 */
export class ReplyDecryption implements Decryption {
  failure: Error | undefined
  readonly #keyring: Keyring
  readonly #outputCipher: (name: string) => Cipher | undefined

  /** The server does not name the key of an encrypted output. It uses the key that the parameter was sent with. */
  constructor(keyring: Keyring, outputCipher: (name: string) => Cipher | undefined) {
    this.#keyring = keyring
    this.#outputCipher = outputCipher
  }

  async column(column: ColumnInfo, keys: KeyTable): Promise<Decoder> {
    const values = column.encryption && keys[column.encryption.key]
    let cipher: Cipher | undefined
    try {
      if (values && !this.failure) cipher = await this.#keyring.cipherFor(values)
    } catch (error) {
      // Other calls share the keyring's error. This call will set `mayHaveTakenEffect` on it, so it needs a copy.
      this.failure = new UsageError((error as Error).message)
    }
    return this.#decoder(`column ${column.name}`, column, cipher)
  }

  output(parameter: ColumnInfo): Decoder {
    const cipher = this.#outputCipher(parameter.name)
    const subject = `output ${parameter.name}`
    if (parameter.encryption) return this.#decoder(subject, parameter, cipher)
    return cipher
      ? { ...decoderFor(parameter), decode: () => this.#fail(subject, 'came in the clear') }
      : decoderFor(parameter)
  }

  #decoder(subject: string, info: ColumnInfo, cipher: Cipher | undefined): Decoder {
    const cells = decoderFor(info)
    const { encryption } = info
    const isKnown = encryption?.algorithm === ALGORITHM && encryption.formVersion === FORM_VERSION
    const reader = isKnown ? plainReader(encryption.type) : undefined
    if (!cipher || !reader) {
      this.#fail(subject, 'is described in a way that is not understood')
      return { ...cells, decode: () => null }
    }
    const decode: Decoder['decode'] = (bytes, at, size) => {
      const plain = cipher.decrypt(bytes.subarray(at, at + size))
      if (!plain) return this.#fail(subject, 'fails its check: it was altered, or encrypted with another key')
      return reader.read(plain) ?? this.#fail(subject, `does not hold a value of the type ${reader.type.name}`)
    }
    return { ...cells, type: reader.type, decode }
  }

  #fail(subject: string, problem: string): null {
    this.failure ??= new DatabaseError(`The encrypted ${subject} ${problem}`, { kind: 'other' })
    return null
  }
}
