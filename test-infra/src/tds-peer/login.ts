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
}

/** Version 16.0, and ENCRYPT_REQ or ENCRYPT_NOT_SUP (MS-TDS 2.2.6.5). */
export function preloginReply(needsTls: boolean): Buffer {
  return hex(`00 000b 0006  01 0011 0001  ff  10 00 03e8 0000  ${needsTls ? '03' : '02'}`)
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
