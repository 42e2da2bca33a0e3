import { createCipheriv, createDecipheriv, createHash, pbkdf2Sync, randomBytes } from 'node:crypto'
import { MESSAGE } from './codes.js'
import type { FieldReader, FieldWriter } from './fields.js'
import { OraError } from './script.js'

const AL32UTF8 = 873
const AL16UTF16 = 2000
const FIELD_VERSION_19 = 12
const VERIFIER_12C = 0x4815
const BLOCK_BYTES = 16

/** Presents the peer as release 19 with a Unicode character set and strings of up to 32,767 bytes. */
export function writeProtocol(out: FieldWriter, extendedStrings: boolean): void {
  const characterSet = Buffer.alloc(2)
  characterSet.writeUInt16LE(AL32UTF8)
  const formats = Buffer.alloc(11)
  formats.writeUInt16BE(AL16UTF16, 9)
  const compileCapabilities = Buffer.alloc(40)
  compileCapabilities.writeUInt8(FIELD_VERSION_19, 7)
  const runtimeCapabilities = Buffer.alloc(7)
  runtimeCapabilities.writeUInt8(0x01, 1) // tells its time zone
  if (extendedStrings) runtimeCapabilities.writeUInt8(0x04, 6)

  out.byte(MESSAGE.protocol, 6, 0).raw(Buffer.from('scripted peer\0')).raw(characterSet).unused(3)
  out.byte(0, formats.length).raw(formats).counted(compileCapabilities).counted(runtimeCapabilities)
}

/** The database's time zone as an interval, then an empty list of type conversions. */
export function writeDataTypes(out: FieldWriter, offset: number): void {
  out.byte(MESSAGE.dataTypes)
  out.byte(0x80, 0, 0, 0, 60 + Math.trunc(offset / 60), 60 + (offset % 60), 60, 0x80, 0, 0, 0)
  out.unused(2)
}

export interface Credentials {
  readonly user: string
  readonly values: ReadonlyMap<string, string>
}

export function readCredentials(request: FieldReader): Credentials {
  const hasUser = request.byte() === 1
  request.skip('integer', 'integer', 'byte') // length of the name, mode, pointer to the pairs
  const count = request.integer()
  request.skip('byte', 'byte')
  const user = hasUser ? request.counted().toString() : ''
  const values = new Map<string, string>()
  for (let index = 0; index < count; index++) {
    values.set(request.optional().toString(), request.optional().toString())
    request.skip('integer')
  }
  return { user, values }
}

/** Each side sends half of a session key under the password's hash, then proves that it has the whole. */
export class PasswordExchange {
  readonly #password: string
  readonly #salt = randomBytes(BLOCK_BYTES)
  readonly #ownHalf = randomBytes(32)
  readonly #passwordHash: Buffer

  constructor(password: string) {
    this.#password = password
    const speedySalt = Buffer.concat([this.#salt, Buffer.from('AUTH_PBKDF2_SPEEDY_KEY')])
    const stretched = pbkdf2Sync(password, speedySalt, 1, 64, 'sha512')
    this.#passwordHash = createHash('sha512').update(stretched).update(this.#salt).digest().subarray(0, 32)
  }

  writeChallenge(out: FieldWriter): void {
    writePairs(out, {
      AUTH_VFR_DATA: hex(this.#salt),
      AUTH_SESSKEY: hex(encrypt(this.#passwordHash, this.#ownHalf)),
      AUTH_PBKDF2_CSK_SALT: hex(this.#salt),
      AUTH_PBKDF2_VGEN_COUNT: '1',
      AUTH_PBKDF2_SDER_COUNT: '1',
    })
  }

  writeProof(out: FieldWriter, { values }: Credentials): void {
    const clientHalf = decrypt(this.#passwordHash, values.get('AUTH_SESSKEY'))
    const sessionKey = pbkdf2Sync(hex(Buffer.concat([clientHalf, this.#ownHalf])), this.#salt, 1, 32, 'sha512')
    const padded = decrypt(sessionKey, values.get('AUTH_PASSWORD'))
    const password = padded.subarray(BLOCK_BYTES, padded.length - (padded.at(-1) ?? 0)).toString()
    if (password !== this.#password) throw new OraError(1017, 'invalid username/password; logon denied')
    const proof = Buffer.concat([randomBytes(BLOCK_BYTES), Buffer.from('SERVER_TO_CLIENT')])
    writePairs(out, { AUTH_SVR_RESPONSE: hex(encrypt(sessionKey, proof)), AUTH_VERSION_NO: String(19 << 24) })
  }
}

function writePairs(out: FieldWriter, pairs: Readonly<Record<string, string>>): void {
  out.byte(MESSAGE.returnValues).integer(Object.keys(pairs).length)
  for (const [key, value] of Object.entries(pairs)) {
    out.optional(key).optional(value)
    out.integer(key === 'AUTH_VFR_DATA' ? VERIFIER_12C : 0)
  }
}

function encrypt(key: Buffer, plain: Buffer): Buffer {
  return createCipheriv('aes-256-cbc', key, Buffer.alloc(BLOCK_BYTES)).setAutoPadding(false).update(plain)
}

function decrypt(key: Buffer, hexText = ''): Buffer {
  return createDecipheriv('aes-256-cbc', key, Buffer.alloc(BLOCK_BYTES)).setAutoPadding(false).update(hexText, 'hex')
}

function hex(bytes: Buffer): string {
  return bytes.toString('hex').toUpperCase()
}
