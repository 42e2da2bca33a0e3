/** Up to this length, a loop copies text faster than a call into Node's encoder. */
const LONGEST_LOOP = 32

/** A buffer that grows as it is written to. Numbers are little-endian, as everywhere in a TDS message. */
export class Writer {
  #buffer: Buffer
  #length = 0

  constructor(capacity = 256) {
    this.#buffer = Buffer.allocUnsafe(capacity)
  }

  get written(): Buffer {
    return this.#buffer.subarray(0, this.#length)
  }

  uint8(value: number): void {
    const at = this.#reserve(1)
    this.#buffer[at] = value
  }

  /** Up to six bytes. */
  uint(value: number, size: number): void {
    const at = this.#reserve(size)
    this.#buffer.writeUIntLE(value, at, size)
  }

  int(value: number, size: number): void {
    const at = this.#reserve(size)
    this.#buffer.writeIntLE(value, at, size)
  }

  /** The low 64 bits, in two's complement. */
  int64(value: bigint): void {
    const at = this.#reserve(8)
    this.#buffer.writeBigInt64LE(BigInt.asIntN(64, value), at)
  }

  float(value: number, size: number): void {
    const at = this.#reserve(size)
    if (size === 4) this.#buffer.writeFloatLE(value, at)
    else this.#buffer.writeDoubleLE(value, at)
  }

  bytes(value: Uint8Array): void {
    const at = this.#reserve(value.length)
    this.#buffer.set(value, at)
  }

  utf16(text: string): void {
    const at = this.#reserve(text.length * 2)
    const buffer = this.#buffer
    if (text.length > LONGEST_LOOP) buffer.write(text, at, 'utf16le')
    else {
      for (let index = 0; index < text.length; index++) {
        const code = text.charCodeAt(index)
        buffer[at + 2 * index] = code
        buffer[at + 2 * index + 1] = code >> 8
      }
    }
  }

  /** A count in two bytes, then a byte for each character. If the text is not ASCII, it writes nothing and gives `false`. */
  countedAscii(text: string): boolean {
    const at = this.#reserve(2 + text.length)
    const buffer = this.#buffer
    let bits = 0
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index)
      bits |= code
      buffer[at + 2 + index] = code
    }
    buffer.writeUInt16LE(text.length, at)
    if (bits >= 0x80) this.#length = at
    return bits < 0x80
  }

  /** B_VARCHAR: a count of characters in one byte, then the characters. */
  name(text: string): void {
    this.uint8(text.length)
    this.utf16(text)
  }

  #reserve(size: number): number {
    const at = this.#length
    this.#length += size
    if (this.#length > this.#buffer.length) {
      const grown = Buffer.allocUnsafe(Math.max(this.#length, this.#buffer.length * 2))
      this.#buffer.copy(grown, 0, 0, at)
      this.#buffer = grown
    }
    return at
  }
}
