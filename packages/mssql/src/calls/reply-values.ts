// Finds the bytes of each value in a reply, and decodes them. A value may run over many packets.

import type { Decoder } from '../types/decoders.js'
import type { TokenStream } from '../wire/token-stream.js'
import { NO_LENGTH } from '../wire/type-ids.js'

export interface MemoryLimit {
  /** Counts bytes against the memory limit, or gives them back if negative. `false` if they pass the limit. */
  keep(bytes: number): boolean
}

const CHUNKED_NULL = -1n

/** What `readBuffered` gives for a value that only `readValue` can read. */
const NOT_YET: unique symbol = Symbol('not yet')

/**
 * Fills `row` until a value needs `readValue`, and gives that value's position. It is a function of its own because the
 * loop runs slower inside an async one.
 */
export function readCells(
  input: TokenStream,
  decoders: readonly Decoder[],
  row: unknown[],
  from: number,
  nulls: Buffer | undefined,
  nullsAt: number,
): number {
  for (let at = from; at < decoders.length; at++) {
    const isNull = nulls && ((nulls[nullsAt + (at >> 3)] as number) >> (at & 7)) & 1
    const value = isNull ? null : readBuffered(input, decoders[at] as Decoder)
    if (value === NOT_YET) return at
    row[at] = value
  }
  return decoders.length
}

/** The common case, with no promise: a short value that has arrived whole. */
function readBuffered(input: TokenStream, { framing, size: fixedSize, decode }: Decoder): unknown {
  const lengthSize = framing === 'byte' ? 1 : framing === 'short' ? 2 : framing === 'fixed' ? 0 : -1
  if (lengthSize < 0 || !input.has(lengthSize)) return NOT_YET
  const { buffer, position } = input
  const size = lengthSize === 0 ? fixedSize : buffer.readUIntLE(position, lengthSize)
  if (size === (lengthSize === 2 ? NO_LENGTH : 0)) {
    input.position += lengthSize
    return null
  }
  if (!input.has(lengthSize + size)) return NOT_YET
  input.position += lengthSize + size
  return decode(buffer, position + lengthSize, size)
}

/** Reads any value, waiting for its packets. If it passes the memory limit, it is skipped and read as NULL. */
export async function readValue(input: TokenStream, decoder: Decoder, memory: MemoryLimit): Promise<unknown> {
  const chunks: Buffer[] = []
  let held = 0
  // A value may have two gigabytes, so each piece is counted against the memory limit before it is read.
  const take = async (size: number): Promise<true> => {
    held += size
    if (memory.keep(size)) chunks.push(await input.take(size))
    else await input.skip(size)
    return true
  }
  // The code that takes the value counts it again, so take back the count of its pieces.
  if (!(await readContent(input, decoder, take)) || !memory.keep(-held)) return null
  const bytes = chunks.length === 1 ? (chunks[0] as Buffer) : Buffer.concat(chunks)
  return decoder.decode(bytes, 0, bytes.length)
}

/** Reads a value's framing, and has `take` read each piece of its bytes. `false` for NULL. */
async function readContent(
  input: TokenStream,
  { framing, size }: Decoder,
  take: (size: number) => Promise<true>,
): Promise<boolean> {
  switch (framing) {
    case 'fixed':
      return take(size)
    case 'byte':
    case 'long': {
      const length = await input.takeUint(framing === 'byte' ? 1 : 4)
      return length !== 0 && take(length)
    }
    case 'short': {
      const length = await input.takeUint(2)
      return length !== NO_LENGTH && take(length)
    }
    case 'pointer': {
      const pointerSize = await input.takeUint(1)
      if (pointerSize === 0) return false
      // The pointer, and a timestamp.
      await input.take(pointerSize + 8)
      return take(await input.takeUint(4))
    }
    case 'chunks': {
      if ((await input.take(8)).readBigInt64LE() === CHUNKED_NULL) return false
      for (let length = await input.takeUint(4); length > 0; length = await input.takeUint(4)) await take(length)
      return true
    }
  }
}
