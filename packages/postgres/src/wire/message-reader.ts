/**
 * Takes one message of the server, whose body is `buffer[start..end)`. Rows that arrived side by side come in one call:
 * the range then goes from the first one's body to the end of the last.
 */
export type MessageHandler = (code: number, buffer: Buffer, start: number, end: number) => void

export const HEADER_BYTES = 5
export const DATA_ROW = 0x44

export function int32At(buffer: Buffer, at: number): number {
  return (
    ((buffer[at] ?? 0) << 24) | ((buffer[at + 1] ?? 0) << 16) | ((buffer[at + 2] ?? 0) << 8) | (buffer[at + 3] ?? 0)
  )
}

/** Cuts the socket's chunks into messages. It keeps no reference to a chunk, whose memory may be used again. */
export class MessageReader {
  readonly #handle: MessageHandler
  readonly #admit: (code: number, bytes: number) => boolean
  /** Room for the whole of a message that has begun to arrive, or for its header. */
  #held: Buffer | undefined
  #filled = 0
  /** The bytes left to skip of a message that `admit` refused. */
  #unwanted = 0

  /** `admit` is asked before a message that spans chunks is collected. One that it refuses is dropped as it comes. */
  constructor(handle: MessageHandler, admit = (_code: number, _bytes: number): boolean => true) {
    this.#handle = handle
    this.#admit = admit
  }

  /** No part of a message is waiting for its rest. */
  get empty(): boolean {
    return !this.#held && this.#unwanted === 0
  }

  push(chunk: Buffer): void {
    let buffer = this.#unwanted > 0 ? chunk.subarray(this.#unwanted) : chunk
    this.#unwanted = Math.max(0, this.#unwanted - chunk.length)
    while (this.#held) {
      const held = this.#held
      const copied = buffer.copy(held, this.#filled)
      this.#filled += copied
      if (this.#filled < held.length) return
      this.#held = undefined
      this.#cut(held)
      buffer = buffer.subarray(copied)
    }
    if (this.#unwanted > 0 && buffer.length > 0) this.push(buffer)
    else this.#cut(buffer)
  }

  #cut(buffer: Buffer): void {
    for (let at = 0; at < buffer.length; ) {
      const hasHeader = buffer.length - at >= HEADER_BYTES
      const length = hasHeader ? int32At(buffer, at + 1) : 4
      if (length < 4) throw new RangeError('The server sent a malformed message')
      const code = buffer[at] ?? 0
      let end = at + 1 + length
      if (end <= buffer.length) {
        if (code === DATA_ROW) end = endOfRows(buffer, end)
        this.#handle(code, buffer, at + HEADER_BYTES, end)
      } else if (hasHeader && !this.#admit(code, length - 4)) this.#unwanted = end - buffer.length
      else {
        this.#held = Buffer.allocUnsafe(end - at)
        this.#filled = buffer.copy(this.#held, 0, at)
      }
      at = end
    }
  }
}

/** Passes over the whole rows that begin at `start`. */
function endOfRows(buffer: Buffer, start: number): number {
  let end = start
  while (end + HEADER_BYTES <= buffer.length && buffer[end] === DATA_ROW) {
    const next = end + 1 + int32At(buffer, end + 1)
    if (next < end + HEADER_BYTES || next > buffer.length) break
    end = next
  }
  return end
}

/** The number of rows in a range that a `MessageHandler` was given. */
export function countRows(buffer: Buffer, start: number, end: number): number {
  let count = 0
  for (let body = start; body < end; count++) body += 1 + int32At(buffer, body - 4)
  return count
}
