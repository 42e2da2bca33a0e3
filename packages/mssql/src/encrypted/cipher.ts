// AEAD_AES_256_CBC_HMAC_SHA256, the one algorithm of Always Encrypted. A cell is a version byte, a tag, an IV, and then
// AES-CBC blocks with PKCS #7 padding.

import {
  createCipheriv,
  createDecipheriv,
  createHmac,
  createSecretKey,
  type KeyObject,
  randomBytes,
  timingSafeEqual,
} from 'node:crypto'

export const KEY_SIZE = 32
/** The algorithm's number in TDS. */
export const ALGORITHM = 2
export const DETERMINISTIC = 1
export const RANDOMIZED = 2

const VERSION = Uint8Array.of(1)
/** The tag also covers the size of the version. */
const VERSION_SIZE = Uint8Array.of(1)
const BLOCK = 16
const IV_AT = 33

/** Encrypts and decrypts cells with one column key. */
export class Cipher {
  readonly #encryptionKey: KeyObject
  readonly #tagKey: KeyObject
  readonly #ivKey: KeyObject
  /**
   * One decipher serves every cell, since making one costs more than using it. CBC decrypts each block with the one
   * before it. So we feed in the cell's IV as a first block, and drop that block's output.
   */
  readonly #decipher: ReturnType<typeof createDecipheriv>

  constructor(columnKey: Uint8Array) {
    this.#encryptionKey = derive(columnKey, 'encryption')
    this.#tagKey = derive(columnKey, 'MAC')
    this.#ivKey = derive(columnKey, 'IV')
    this.#decipher = createDecipheriv('aes-256-cbc', this.#encryptionKey, Buffer.alloc(BLOCK)).setAutoPadding(false)
  }

  encrypt(plain: Uint8Array, deterministic: boolean): Buffer {
    const iv = deterministic
      ? createHmac('sha256', this.#ivKey).update(plain).digest().subarray(0, BLOCK)
      : randomBytes(BLOCK)
    const cipher = createCipheriv('aes-256-cbc', this.#encryptionKey, iv)
    const body = Buffer.concat([iv, cipher.update(plain), cipher.final()])
    return Buffer.concat([VERSION, this.#tagOf(body), body])
  }

  /** `undefined` if the cell has been changed, or was made with another key. */
  decrypt(cell: Buffer): Buffer | undefined {
    const body = cell.subarray(IV_AT)
    if (cell[0] !== VERSION[0] || body.length < 2 * BLOCK || body.length % BLOCK !== 0) return undefined
    if (!timingSafeEqual(this.#tagOf(body), cell.subarray(1, IV_AT))) return undefined
    const blocks = this.#decipher.update(body)
    const padding = blocks[blocks.length - 1] as number
    return padding >= 1 && padding <= BLOCK ? blocks.subarray(BLOCK, blocks.length - padding) : undefined
  }

  #tagOf(body: Buffer): Buffer {
    return createHmac('sha256', this.#tagKey).update(VERSION).update(body).update(VERSION_SIZE).digest()
  }
}

function derive(columnKey: Uint8Array, use: string): KeyObject {
  const label = `Microsoft SQL Server cell ${use} key with encryption algorithm:AEAD_AES_256_CBC_HMAC_SHA256 and key length:256`
  return createSecretKey(createHmac('sha256', columnKey).update(label, 'utf16le').digest())
}
