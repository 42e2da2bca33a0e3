const MOST_PACKET_BYTES = 32_768
const NOT_ARRIVED: unique symbol = Symbol('not arrived')

/** The fields of a token that `TokenStream.parse` reads. */
export interface Fields {
  bytes(size: number): Buffer
  number(size: number): number
  /** UTF-16 text, after a count of its characters in this many bytes. */
  text(countSize: 1 | 2): string
}

/** One message from the server, read packet by packet. */
export class TokenStream implements Fields {
  buffer: Buffer = Buffer.alloc(0)
  position = 0
  readonly #next: () => Promise<IteratorResult<Buffer>>

  /** While `gate` gives a promise, we read no more. The socket then fills up, which makes the server wait. */
  constructor(message: AsyncIterable<Buffer>, gate: () => Promise<void> | undefined) {
    const packets = message[Symbol.asyncIterator]()
    this.#next = () => gate()?.then(() => packets.next()) ?? packets.next()
  }

  has(size: number): boolean {
    return this.position + size <= this.buffer.length
  }

  /** Moves on to the next packet, once this one is used up. `false` at the end of the message. */
  async more(): Promise<boolean> {
    const { done, value } = await this.#next()
    if (done) return false
    this.buffer = value
    this.position = 0
    return true
  }

  /** Waits until `has(size)`. */
  async need(size: number): Promise<void> {
    const parts = [this.buffer.subarray(this.position)]
    for (let missing = this.position + size - this.buffer.length; missing > 0; missing -= this.buffer.length) {
      if (!(await this.more())) throw new Error("The server's reply ended in the middle of a token")
      parts.push(this.buffer)
    }
    this.buffer = Buffer.concat(parts)
    this.position = 0
  }

  uint(size: number): number {
    this.position += size
    return this.buffer.readUIntLE(this.position - size, size)
  }

  async takeUint(size: number): Promise<number> {
    if (!this.has(size)) await this.need(size)
    return this.uint(size)
  }

  async take(size: number): Promise<Buffer> {
    if (!this.has(size)) await this.need(size)
    this.position += size
    return this.buffer.subarray(this.position - size, this.position)
  }

  /** Passes over bytes without holding them. */
  async skip(size: number): Promise<void> {
    for (let left = size; left > 0; left -= MOST_PACKET_BYTES) await this.take(Math.min(left, MOST_PACKET_BYTES))
  }

  skipIfNext(bytes: Buffer): boolean {
    const same = this.has(bytes.length) && bytes.compare(this.buffer, this.position, this.position + bytes.length) === 0
    if (same) this.position += bytes.length
    return same
  }

  /** Runs `read`. If it needs bytes that have not arrived, this waits for them and runs it again from the start. */
  async parse<T>(read: (fields: Fields) => T): Promise<T> {
    for (;;) {
      const start = this.position
      try {
        return read(this)
      } catch (error) {
        if (error !== NOT_ARRIVED) throw error
        const size = this.position - start
        this.position = start
        await this.need(size)
      }
    }
  }

  bytes(size: number): Buffer {
    this.position += size
    if (!this.has(0)) throw NOT_ARRIVED
    return this.buffer.subarray(this.position - size, this.position)
  }

  number(size: number): number {
    return this.bytes(size).readUIntLE(0, size)
  }

  text(countSize: 1 | 2): string {
    return this.bytes(2 * this.number(countSize)).toString('utf16le')
  }
}
