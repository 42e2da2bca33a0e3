// How Microsoft's key stores wrap a column key: a version, two lengths, the master key's path, the key under RSA-OAEP,
// and an RSA signature of all that.

import { type KeyObject, privateDecrypt, verify } from 'node:crypto'

export interface Envelope {
  readonly ciphertext: Buffer
  /** The bytes that `signature` covers. */
  readonly signed: Buffer
  readonly signature: Buffer
}

const HEADER_SIZE = 5

export const BAD_SIGNATURE =
  'The wrapped key fails its signature check. It was altered, or made with another master key'

export function readEnvelope(algorithm: string, encryptedKey: Uint8Array): Envelope {
  if (algorithm.toUpperCase() !== 'RSA_OAEP')
    throw new Error('The key is wrapped with an algorithm other than RSA_OAEP')
  const bytes = Buffer.from(encryptedKey)
  if (bytes.length > HEADER_SIZE && bytes[0] === 1) {
    const start = HEADER_SIZE + bytes.readUInt16LE(1)
    const size = bytes.readUInt16LE(3)
    const end = start + size
    // The ciphertext and the signature both have the size of the master key.
    if (size > 0 && bytes.length === end + size) {
      return { ciphertext: bytes.subarray(start, end), signed: bytes.subarray(0, end), signature: bytes.subarray(end) }
    }
  }
  throw new Error('The wrapped key is malformed')
}

export function unwrapWith(masterKey: KeyObject, { ciphertext, signed, signature }: Envelope): Buffer {
  if (!verify('sha256', signed, masterKey, signature)) throw new Error(BAD_SIGNATURE)
  // Node's default padding is OAEP with SHA-1, which is what RSA_OAEP means.
  return privateDecrypt(masterKey, ciphertext)
}
