/** A socket's own buffer takes a body of this size, so it is sent at once. A larger one goes in pieces of this size. */
export const PIECE_BYTES = 65_536

const CANCELLED = new Error('The body of the response was cancelled')

/** A string here is ASCII, so that its length is its size, and it can be cut anywhere. */
export type Chunk = string | Uint8Array

/** Gives a body's chunks, and then `undefined`. */
export interface Source {
  next(): Promise<Uint8Array | undefined>
  cancel(reason?: unknown): Promise<void>
}

export interface Pacing {
  readonly stallMs: number
  /** The body calls this with each change in the number of bytes that it holds. */
  count(bytes: number): void
  /** The body calls this if the client has read nothing for `stallMs`. */
  stalled(error: Error): void
}

/**
 * A body that gives out one piece for each read, and fails if no read comes in time. A `ReadableStream` could do this,
 * but is slow to make and to read.
 */
export class PacedBody {
  /** The host sets this, to hear that its client has stalled. The next read then rejects. */
  onStall: ((error: Error) => void) | undefined
  readonly #pacing: Pacing
  readonly #source: Source | undefined
  /** Counts against the budget until the read after its last piece, because a piece of a string keeps all of it alive. */
  #chunk: Chunk | undefined
  #sent = 0
  #timer: NodeJS.Timeout | undefined
  /** Why the body was cancelled. */
  #failure: Error | undefined

  constructor(pacing: Pacing, first: Chunk | undefined, rest?: Source) {
    this.#pacing = pacing
    this.#source = rest
    this.#hold(first)
    this.#waitForClient()
  }

  /** Gives `undefined` at the end. If the body has been cancelled it rejects, so that a part cannot pass for the whole. */
  async read(): Promise<Chunk | undefined> {
    clearTimeout(this.#timer)
    if (this.#sent >= (this.#chunk?.length ?? 0)) {
      this.#hold(undefined)
      const next = this.#source && !this.#failure ? await this.#source.next() : undefined
      if (this.#failure) throw this.#failure
      this.#hold(next)
    }
    const chunk = this.#chunk
    if (chunk === undefined) return undefined
    const piece = pieceOf(chunk, this.#sent)
    this.#sent += PIECE_BYTES
    this.#waitForClient()
    return piece
  }

  /** Never rejects. */
  async cancel(reason?: unknown): Promise<void> {
    this.#failure ??= reason instanceof Error ? reason : CANCELLED
    clearTimeout(this.#timer)
    this.#hold(undefined)
    await this.#source?.cancel(reason)
  }

  toStream(): ReadableStream<Uint8Array> {
    return new ReadableStream<Uint8Array>(
      {
        start: (controller) => {
          this.onStall = (error) => controller.error(error)
        },
        pull: async (controller) => {
          const piece = await this.read()
          if (piece === undefined) controller.close()
          else controller.enqueue(typeof piece === 'string' ? Buffer.from(piece) : piece)
        },
        cancel: (reason) => this.cancel(reason),
      },
      { highWaterMark: 0 },
    )
  }

  #hold(chunk: Chunk | undefined): void {
    this.#pacing.count((chunk?.length ?? 0) - (this.#chunk?.length ?? 0))
    this.#chunk = chunk
    this.#sent = 0
  }

  #waitForClient(): void {
    const { stallMs } = this.#pacing
    this.#timer = setTimeout(() => {
      const error = new Error(`The client read nothing for ${stallMs} ms (limits.stallMs)`)
      this.#pacing.stalled(error)
      this.onStall?.(error)
      this.cancel(error)
    }, stallMs).unref()
  }
}

/** Bytes are copied, so that a piece which is left in a socket's queue does not keep the whole chunk in memory. */
function pieceOf(chunk: Chunk, start: number): Chunk {
  if (chunk.length <= PIECE_BYTES) return chunk
  const end = start + PIECE_BYTES
  return typeof chunk === 'string' ? chunk.slice(start, end) : Buffer.from(chunk.subarray(start, end))
}
