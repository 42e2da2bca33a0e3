// MS-TDS 2.2.3

export const MESSAGE = {
  BATCH: 0x01,
  RPC: 0x03,
  REPLY: 0x04,
  ATTENTION: 0x06,
  BULK_LOAD: 0x07,
  FEDERATED_TOKEN: 0x08,
  TRANSACTION: 0x0e,
  LOGIN: 0x10,
  SSPI: 0x11,
  PRELOGIN: 0x12,
} as const

const HEADER_SIZE = 8
const END_OF_MESSAGE = 0x01
const RESET_CONNECTION = 0x08

export interface Message {
  readonly type: number
  readonly reset: boolean
  readonly data: Buffer
}

/** Joins the bytes from a socket into whole messages. */
export class MessageReader {
  #unread: Buffer = Buffer.alloc(0)
  #packets: Buffer[] = []

  push(chunk: Buffer): Message[] {
    const messages: Message[] = []
    this.#unread = Buffer.concat([this.#unread, chunk])
    while (this.#unread.length >= HEADER_SIZE && this.#unread.length >= this.#unread.readUInt16BE(2)) {
      const packet = this.#unread.subarray(0, this.#unread.readUInt16BE(2))
      this.#unread = this.#unread.subarray(packet.length)
      this.#packets.push(packet)
      if (!(packet.readUInt8(1) & END_OF_MESSAGE)) continue
      const [first = packet] = this.#packets
      const data = Buffer.concat(this.#packets.map((each) => each.subarray(HEADER_SIZE)))
      messages.push({ type: first.readUInt8(0), reset: (first.readUInt8(1) & RESET_CONNECTION) !== 0, data })
      this.#packets = []
    }
    return messages
  }
}

/** Cuts one reply into packets as its tokens come. */
export class PacketWriter {
  readonly #room: number
  #pending: Buffer = Buffer.alloc(0)

  constructor(packetSize: number) {
    this.#room = packetSize - HEADER_SIZE
  }

  /** The packets that are now full. */
  add(bytes: Buffer): Buffer {
    const packets: Buffer[] = []
    this.#pending = Buffer.concat([this.#pending, bytes])
    while (this.#pending.length > this.#room) {
      packets.push(packet(this.#pending.subarray(0, this.#room), 0))
      this.#pending = this.#pending.subarray(this.#room)
    }
    return Buffer.concat(packets)
  }

  end(): Buffer {
    return packet(this.#pending, END_OF_MESSAGE)
  }
}

export function packet(data: Buffer, status: number, type: number = MESSAGE.REPLY): Buffer {
  const header = Buffer.of(type, status, 0, 0, 0, 0, 1, 0)
  header.writeUInt16BE(HEADER_SIZE + data.length, 2)
  return Buffer.concat([header, data])
}
