import {
  createCipheriv,
  createDecipheriv,
  createHmac,
  generateKeyPairSync,
  type KeyObject,
  publicEncrypt,
  randomBytes,
  sign,
} from 'node:crypto'

export interface MasterKey {
  readonly provider: string
  readonly path: string
  readonly privateKey: KeyObject
}

/** One value of a column key, as `CREATE COLUMN ENCRYPTION KEY` takes it. */
export interface Wrapping {
  readonly provider: string
  readonly path: string
  readonly bytes: Buffer
}

export function masterKey(path: string, provider = 'MSSQL_CERTIFICATE_STORE'): MasterKey {
  return { provider, path, privateKey: generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey }
}

export function wrap(secret: Buffer, { provider, path, privateKey }: MasterKey): Wrapping {
  const name = Buffer.from(path.toLowerCase(), 'utf16le')
  const ciphertext = publicEncrypt(privateKey, secret)
  const header = Buffer.of(1, 0, 0, 0, 0)
  header.writeUInt16LE(name.length, 1)
  header.writeUInt16LE(ciphertext.length, 3)
  const signed = Buffer.concat([header, name, ciphertext])
  return { provider, path, bytes: Buffer.concat([signed, sign('sha256', signed, privateKey)]) }
}

export class ColumnKey {
  readonly secret: Buffer = randomBytes(32)
  readonly id: number
  /** A test may replace these. */
  wrappings: Wrapping[]

  constructor(masters: readonly MasterKey[], id = 1) {
    this.id = id
    this.wrappings = masters.map((master) => wrap(this.secret, master))
  }

  encrypt(plain: Buffer, deterministic = false): Buffer {
    const iv = deterministic ? this.#hash('IV', plain).subarray(0, 16) : randomBytes(16)
    const aes = createCipheriv('aes-256-cbc', this.#derived('encryption'), iv)
    const rest = Buffer.concat([iv, aes.update(plain), aes.final()])
    return Buffer.concat([Buffer.of(1), this.#tag(rest), rest])
  }

  /** Throws if the cell's tag is wrong. */
  decrypt(cell: Buffer): Buffer {
    if (!this.#tag(cell.subarray(33)).equals(cell.subarray(1, 33))) throw new Error('The cell has the wrong tag')
    const aes = createDecipheriv('aes-256-cbc', this.#derived('encryption'), cell.subarray(33, 49))
    return Buffer.concat([aes.update(cell.subarray(49)), aes.final()])
  }

  #tag(rest: Buffer): Buffer {
    return this.#hash('MAC', Buffer.concat([Buffer.of(1), rest, Buffer.of(1)]))
  }

  #hash(purpose: string, bytes: Buffer): Buffer {
    return createHmac('sha256', this.#derived(purpose)).update(bytes).digest()
  }

  #derived(purpose: string): Buffer {
    const algorithm = 'encryption algorithm:AEAD_AES_256_CBC_HMAC_SHA256 and key length:256'
    const salt = Buffer.from(`Microsoft SQL Server cell ${purpose} key with ${algorithm}`, 'utf16le')
    return createHmac('sha256', this.secret).update(salt).digest()
  }
}
