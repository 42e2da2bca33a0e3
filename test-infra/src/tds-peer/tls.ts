// TLS as SQL Server speaks it: from the first byte under Encrypt=Strict, and otherwise with its handshake inside
// PRELOGIN packets (MS-TDS 2.2.6.5).

import { generateKeyPairSync, sign, X509Certificate } from 'node:crypto'
import type { Socket } from 'node:net'
import { Duplex } from 'node:stream'
import { TLSSocket } from 'node:tls'
import { MESSAGE, packet } from './packets.js'
import { hex } from './tokens.js'

export interface Certificate {
  readonly key: string
  readonly cert: string
}

const APPLICATION_DATA = 23
const FIRST_RECORD_TYPE = 20
const RECORD_HEADER_SIZE = 5
/** The most that a cipher adds to a record. */
const RECORD_OVERHEAD = 32

function der(tag: number, ...parts: readonly Buffer[]): Buffer {
  const body = Buffer.concat(parts)
  const { length } = body
  const size = length < 0x80 ? [length] : length < 0x100 ? [0x81, length] : [0x82, length >> 8, length & 0xff]
  return Buffer.concat([Buffer.of(tag, ...size), body])
}

/** Node can read a certificate, and cannot make one. */
export function selfSignedCertificate(host: string): Certificate {
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' })
  const ecdsaWithSha256 = hex('300a 0608 2a8648ce3d040302')
  const commonName = der(0x30, der(0x31, der(0x30, hex('0603 550403'), der(0x0c, Buffer.from(host)))))
  const validity = der(0x30, der(0x17, Buffer.from('000101000000Z')), der(0x17, Buffer.from('491231235959Z')))
  const key = publicKey.export({ type: 'spki', format: 'der' })
  const signed = der(0x30, hex('020101'), ecdsaWithSha256, commonName, validity, commonName, key)
  const whole = der(0x30, signed, ecdsaWithSha256, der(0x03, Buffer.of(0), sign('sha256', signed, privateKey)))
  return {
    key: String(privateKey.export({ type: 'pkcs8', format: 'pem' })),
    cert: new X509Certificate(whole).toString(),
  }
}

export interface Secured {
  readonly tls: TLSSocket
  /** Ends TLS with no word to the client. Gives the clear bytes that have come since the last record. */
  leave(): Buffer
}

/** What a client's channel binding must hold (RFC 5929 and RFC 9266). */
export function channelBindingOf(tls: TLSSocket): Buffer {
  return tls.getProtocol() === 'TLSv1.3'
    ? Buffer.concat([Buffer.from('tls-exporter:'), tls.exportKeyingMaterial(32, 'EXPORTER-Channel-Binding', hex(''))])
    : Buffer.concat([Buffer.from('tls-unique:'), tls.getPeerFinished() as Buffer])
}

/** Takes the socket over. As SQL Server does, it drops a connection whose record holds more than one packet. */
export function secure(socket: Socket, certificate: Certificate, strict: boolean, packetSize: () => number): Secured {
  let inPackets = !strict
  let unread: Buffer = Buffer.alloc(0)
  const records = new Duplex({
    read() {},
    write: (bytes: Buffer, _, done) =>
      socket.write(inPackets ? packet(bytes, 1, MESSAGE.PRELOGIN) : bytes, () => done()),
  })
  socket.removeAllListeners('data').on('close', () => records.destroy())
  socket.on('data', (chunk: Buffer) => {
    unread = Buffer.concat([unread, chunk])
    while (unread.length >= RECORD_HEADER_SIZE) {
      inPackets = unread[0] === MESSAGE.PRELOGIN
      if (!inPackets && unread.readUInt8(0) < FIRST_RECORD_TYPE) return
      const size = inPackets ? unread.readUInt16BE(2) : RECORD_HEADER_SIZE + unread.readUInt16BE(3)
      if (unread[0] === APPLICATION_DATA && size > packetSize() + RECORD_OVERHEAD) socket.destroy()
      if (socket.destroyed || unread.length < size) return
      const record = unread.subarray(inPackets ? 8 : 0, size)
      unread = unread.subarray(size)
      records.push(record)
    }
  })
  // Inside PRELOGIN packets SQL Server goes no further than TLS 1.2.
  const limit = strict ? {} : { maxVersion: 'TLSv1.2' as const }
  const tls = new TLSSocket(records as Socket, { isServer: true, ...limit, ...certificate, ALPNProtocols: ['tds/8.0'] })
  const leave = (): Buffer => {
    socket.removeAllListeners('data')
    const rest = unread
    unread = Buffer.alloc(0)
    return rest
  }
  return { tls, leave }
}
