import { done, environment, hex, lengthFirst, name } from './tokens.js'

export interface PeerLogin {
  readonly user: string
  readonly password: string
  readonly database: string
  readonly application: string
  /** fODBC, which makes the ANSI options the session's defaults. */
  readonly odbc: boolean
  readonly readOnlyIntent: boolean
  readonly language: string
  readonly packetSize: number
  /** The client asks for Always Encrypted. */
  readonly columnEncryption: boolean
  /** The client will send an Entra ID token if it is asked for one. */
  readonly federated: boolean
  /** The first token of an integrated login. */
  readonly sspi: Buffer | undefined
}

export const ENCRYPT = { OFF: 0, ON: 1, NOT_SUP: 2, REQ: 3 } as const

/** The ENCRYPTION option of a client's PRELOGIN. */
export function encryptionOffered(prelogin: Buffer): number {
  let at = 0
  while (prelogin.readUInt8(at) !== 1) at += 5
  return prelogin.readUInt8(prelogin.readUInt16BE(at + 1))
}

/** Version 16.0, and one of `ENCRYPT` (MS-TDS 2.2.6.5). */
export function preloginReply(encryption: number): Buffer {
  return hex(`00 000b 0006  01 0011 0001  ff  10 00 03e8 0000  0${encryption}`)
}

/** FEDAUTHINFO, which tells the client where to get a token, and for what (MS-TDS 2.2.7.12). */
export function tokenWanted(): Buffer {
  const [authority, resource] = [
    Buffer.from('https://sts.test/', 'utf16le'),
    Buffer.from('https://sql.test/', 'utf16le'),
  ]
  const head = hex('ee 00000000 02000000  01 00000000 16000000  02 00000000 00000000')
  head.writeUInt32LE(22 + authority.length + resource.length, 1)
  head.writeUInt32LE(authority.length, 10)
  head.writeUInt32LE(resource.length, 19)
  head.writeUInt32LE(22 + authority.length, 23)
  return Buffer.concat([head, authority, resource])
}

/** MS-TDS 2.2.6.4 */
export function readLogin(data: Buffer): PeerLogin {
  const field = (at: number): Buffer => {
    const start = data.readUInt16LE(at)
    return data.subarray(start, start + 2 * data.readUInt16LE(at + 2))
  }
  const unscrambled = field(44).map((byte) => ((byte ^ 0xa5) << 4) | ((byte ^ 0xa5) >> 4))
  return {
    user: field(40).toString('utf16le'),
    password: Buffer.from(unscrambled).toString('utf16le'),
    application: field(48).toString('utf16le'),
    database: field(68).toString('utf16le'),
    language: field(64).toString('utf16le'),
    packetSize: data.readUInt32LE(8),
    columnEncryption: featuresOf(data).has(0x04),
    federated: featuresOf(data).has(0x02),
    sspi:
      data.readUInt8(25) & 0x80 ? data.subarray(data.readUInt16LE(78)).subarray(0, data.readUInt16LE(80)) : undefined,
    odbc: (data.readUInt8(25) & 0x02) !== 0,
    readOnlyIntent: (data.readUInt8(26) & 0x20) !== 0,
  }
}

function featuresOf(data: Buffer): Set<number> {
  const features = new Set<number>()
  if (!(data.readUInt8(27) & 0x10) || data.readUInt16LE(58) === 0) return features
  let at = data.readUInt32LE(data.readUInt16LE(56))
  for (; data.readUInt8(at) !== 0xff; at += 5 + data.readUInt32LE(at + 1)) features.add(data.readUInt8(at))
  return features
}

export function loginAccepted(columnEncryption: boolean): Buffer[] {
  const features = columnEncryption ? [hex('ae 04 01000000 01 ff')] : []
  const acknowledgement = Buffer.concat([hex('01 74000004'), name('Scripted TDS peer'), hex('10 00 03e8')])
  return [environment(7, hex('05 0904d00034 00')), lengthFirst(0xad, acknowledgement), ...features, done()]
}
