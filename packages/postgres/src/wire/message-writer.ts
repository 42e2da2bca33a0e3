/** A bound value: text, the bytes of a `bytea`, or NULL. */
export type WireValue = string | Uint8Array | null

const SLAB_BYTES = 16_384
const SYNC_BYTES = 5
const SHORT_TEXT = 48

/** Writes the client's messages of PostgreSQL's protocol one after another, so that they leave in one write. */
export class MessageWriter {
  #buffer: Buffer = Buffer.allocUnsafeSlow(0)
  /** Bytes before this were taken, and the socket may still be reading them. */
  #start = 0
  #end = 0
  /** Where the open message's length goes, counted from `#start`. */
  #lengthAt = 0

  query(text: string): this {
    return this.#open('Q').#name(text).#close()
  }

  /** A type of 0, or none, is left for the server to infer. */
  parse(statement: string, text: string, types: readonly number[] = []): this {
    this.#open('P').#name(statement).#name(text).#int16(types.length)
    for (const type of types) this.#int32(type)
    return this.#close()
  }

  bind(portal: string, statement: string, values: readonly WireValue[]): this {
    this.#open('B').#name(portal).#name(statement).#int16(values.length)
    for (const value of values) this.#int16(value === null || typeof value === 'string' ? 0 : 1)
    this.#int16(values.length)
    for (const value of values) this.#value(value)
    return this.#int16(0).#close()
  }

  describe(portal: string): this {
    return this.#open('D').#text('P').#name(portal).#close()
  }

  describeStatement(statement: string): this {
    return this.#open('D').#text('S').#name(statement).#close()
  }

  /** A `limit` of 0 is every row. */
  execute(portal: string, limit = 0): this {
    return this.#open('E').#name(portal).#int32(limit).#close()
  }

  closeStatement(statement: string): this {
    return this.#open('C').#text('S').#name(statement).#close()
  }

  closePortal(portal: string): this {
    return this.#open('C').#text('P').#name(portal).#close()
  }

  flush(): this {
    return this.#open('H').#close()
  }

  sync(): this {
    return this.#open('S').#close()
  }

  /** Appends raw bytes, such as messages that were encoded earlier. */
  bytes(bytes: Uint8Array): this {
    this.#reserve(bytes.length)
    this.#buffer.set(bytes, this.#end)
    this.#end += bytes.length
    return this
  }

  /** Removes the last message, which must be a Sync that `take` has not returned yet. */
  unsync(): void {
    this.#end -= SYNC_BYTES
  }

  /** The number of bytes that have not been taken. */
  get length(): number {
    return this.#end - this.#start
  }

  /** Everything written since the last time. */
  take(): Buffer {
    const bytes = this.#buffer.subarray(this.#start, this.#end)
    this.#start = this.#end
    if (this.#buffer.length > SLAB_BYTES) this.#moveTo(0)
    return bytes
  }

  #open(code: string): this {
    this.#reserve(5)
    this.#buffer[this.#end] = code.charCodeAt(0)
    this.#lengthAt = this.#end + 1 - this.#start
    this.#end += 5
    return this
  }

  #close(): this {
    const at = this.#start + this.#lengthAt
    this.#put32(at, this.#end - at)
    return this
  }

  #value(value: WireValue): void {
    this.#int32(-1)
    if (value === null) return
    const from = this.#end - this.#start
    if (typeof value === 'string') this.#text(value)
    else this.bytes(value)
    this.#put32(this.#start + from - 4, this.#end - this.#start - from)
  }

  #name(text: string): this {
    this.#text(text).#reserve(1)
    this.#buffer[this.#end++] = 0
    return this
  }

  #text(text: string): this {
    const short = text.length <= SHORT_TEXT
    this.#reserve(short ? text.length * 3 : Buffer.byteLength(text))
    const buffer = this.#buffer
    // For short ASCII, a loop beats the call into Node's encoder.
    let copied = 0
    while (short && copied < text.length && text.charCodeAt(copied) < 0x80) {
      buffer[this.#end + copied] = text.charCodeAt(copied)
      copied++
    }
    this.#end += copied === text.length ? copied : buffer.write(text, this.#end)
    return this
  }

  #int16(value: number): this {
    this.#reserve(2)
    this.#buffer[this.#end++] = value >>> 8
    this.#buffer[this.#end++] = value
    return this
  }

  #int32(value: number): this {
    this.#reserve(4)
    this.#put32(this.#end, value)
    this.#end += 4
    return this
  }

  #put32(at: number, value: number): void {
    const buffer = this.#buffer
    buffer[at] = value >>> 24
    buffer[at + 1] = value >>> 16
    buffer[at + 2] = value >>> 8
    buffer[at + 3] = value
  }

  #reserve(bytes: number): void {
    if (this.#end + bytes <= this.#buffer.length) return
    this.#moveTo(Math.max(SLAB_BYTES, (this.#end - this.#start) * 2 + bytes))
  }

  #moveTo(size: number): void {
    const buffer = Buffer.allocUnsafeSlow(size)
    this.#end = this.#buffer.copy(buffer, 0, this.#start, this.#end)
    this.#start = 0
    this.#buffer = buffer
  }
}
