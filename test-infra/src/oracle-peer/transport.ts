import type { Socket } from 'node:net'

const PACKET = { connect: 1, accept: 2, data: 6, marker: 12, control: 14 } as const
const MARKER = { break: 1, reset: 2 } as const
const HEADER_BYTES = 8
const DATA_FLAG_BYTES = 2
const PACKET_BYTES = 8192
/** A longer connect descriptor follows in a packet of its own. */
const LONGEST_INLINE_DESCRIPTOR = 230

export interface TransportListener {
  data(bytes: Buffer): void
  /** The client asks to stop the running call. */
  interrupt(): void
  /** The client has seen the break, and waits for the call's error. */
  reset(): void
}

/** Oracle Net's packets: the greeting, data cut to size, and the markers of a break. */
export class Transport {
  readonly #socket: Socket
  readonly #listener: TransportListener
  #pending: Buffer = Buffer.alloc(0)
  #accepted = false

  constructor(socket: Socket, listener: TransportListener) {
    this.#socket = socket
    this.#listener = listener
    socket.setNoDelay()
    socket.on('data', (chunk: Buffer) => this.#receive(chunk))
  }

  send(message: Buffer): void {
    const room = PACKET_BYTES - HEADER_BYTES - DATA_FLAG_BYTES
    for (let start = 0; start < message.length; start += room) {
      this.#write(PACKET.data, Buffer.concat([Buffer.alloc(DATA_FLAG_BYTES), message.subarray(start, start + room)]))
    }
  }

  sendMarker(kind: keyof typeof MARKER): void {
    this.#write(PACKET.marker, Buffer.from([1, 0, MARKER[kind]]))
  }

  /** A notice of planned maintenance: the command 8 with the error 12573, and no text. */
  sendMaintenanceNotice(): void {
    const body = Buffer.alloc(14)
    body.writeUInt16BE(8)
    body.writeUInt32BE(12_573, 6)
    this.#write(PACKET.control, body)
  }

  #write(type: number, body: Buffer): void {
    const header = Buffer.alloc(HEADER_BYTES)
    header.writeUInt32BE(HEADER_BYTES + body.length)
    header.writeUInt8(type, 4)
    this.#socket.write(Buffer.concat([header, body]))
  }

  #receive(chunk: Buffer): void {
    this.#pending = Buffer.concat([this.#pending, chunk])
    while (this.#pending.length >= HEADER_BYTES) {
      // Lengths grow from two bytes to four once the connection is accepted.
      const length = this.#pending.readUIntBE(0, this.#accepted ? 4 : 2)
      if (this.#pending.length < length) return
      const packet = this.#pending.subarray(0, length)
      this.#pending = this.#pending.subarray(length)
      this.#dispatch(packet)
    }
  }

  #dispatch(packet: Buffer): void {
    const type = packet.readUInt8(4)
    const body = packet.subarray(HEADER_BYTES + DATA_FLAG_BYTES)
    if (!this.#accepted) {
      if (type !== PACKET.connect || packet.readUInt16BE(24) <= LONGEST_INLINE_DESCRIPTOR) this.#accept()
    } else if (type === PACKET.marker) {
      if (body[0] === MARKER.reset) this.#listener.reset()
      else this.#listener.interrupt()
    } else if (body.length > 0) this.#listener.data(body)
  }

  #accept(): void {
    const packet = Buffer.alloc(41)
    packet.writeUInt16BE(packet.length, 0)
    packet.writeUInt8(PACKET.accept, 4)
    packet.writeUInt16BE(316, 8) // protocol version
    packet.writeUInt8(0x08, 23) // no native encryption to negotiate
    packet.writeUInt32BE(PACKET_BYTES, 32) // session data unit
    packet.writeUInt32BE(PACKET_BYTES, 36) // transport data unit
    this.#accepted = true
    this.#socket.write(packet)
  }
}
