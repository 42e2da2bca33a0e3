import { setImmediate } from 'node:timers/promises'
import { getHeapStatistics } from 'node:v8'
import { type Chunk, PacedBody, PIECE_BYTES, type Source } from './paced-body.js'
import { MAY_HAVE_RUN, Problem } from './problem.js'
import { isWhole, type Outgoing, type Reply } from './reply.js'

/** The limits that REST and MCP share. */
export interface HttpLimits {
  readonly bodyBytes: number
  readonly stallMs: number
  readonly unsentBytes: number
}

export function httpLimits(): HttpLimits {
  const unsentBytes = Math.min(Math.floor(getHeapStatistics().heap_size_limit / 4), 2 ** 30)
  return { bodyBytes: 1_048_576, stallMs: 30_000, unsentBytes }
}

type Body = ReadableStream<Uint8Array>
type Report = (problem: Problem) => void

/** Holds the answers that clients have not read yet, and limits how long they may wait and how large they may be. */
export class Outbox {
  readonly #limits: HttpLimits
  readonly #watched = new WeakMap<Body, PacedBody>()
  #unsentBytes = 0

  constructor(limits: HttpLimits) {
    this.#limits = limits
  }

  /**
   * Gives the answer in the form in which a host should send it. Fails with a 503 if it is large and there is no room.
   * `report` is called if the client stops reading.
   */
  admit(answer: Reply, hasWritten: boolean, report: Report): Outgoing | Promise<Outgoing> {
    const { body } = answer
    if (body === null) return answer
    if (!isWhole(body)) {
      const paced = body.locked ? undefined : this.#watched.get(body)
      return paced ? { ...answer, body: paced } : this.#admitStream(answer, body, hasWritten, report)
    }
    const size = Buffer.byteLength(body)
    if (size <= PIECE_BYTES) return answer
    if (!this.#hasRoom(size)) throw noRoom(this.#limits, hasWritten)
    const headers = { ...answer.headers, 'content-length': `${size}` }
    const chunk = size === body.length ? body : Buffer.from(body)
    return { status: answer.status, headers, body: this.#pace(report, chunk) }
  }

  /** The same stream, which fails and cancels its source once the client has read nothing for `stallMs`. */
  watch(body: Body, report: Report): Body {
    const paced = this.#pace(report, undefined, sourceOf(body))
    const watched = paced.toStream()
    this.#watched.set(watched, paced)
    return watched
  }

  /** A hook's `Response` is always a stream. If it was made from text or bytes, its first chunk is the whole body. */
  async #admitStream(answer: Reply, body: Body, hasWritten: boolean, report: Report): Promise<Outgoing> {
    const source = sourceOf(body)
    const first = source.next()
    const ready = await Promise.race([first.catch(() => undefined), setImmediate(undefined)])
    if (ready && !this.#hasRoom(ready.length)) {
      source.cancel()
      throw noRoom(this.#limits, hasWritten)
    }
    const unread = ready ? [] : [first]
    const rest = { ...source, next: () => unread.pop() ?? source.next() }
    return { ...answer, body: this.#pace(report, ready, rest) }
  }

  /** An answer that is larger than the whole budget may still go alone. */
  #hasRoom(size: number): boolean {
    return size <= PIECE_BYTES || this.#unsentBytes === 0 || this.#unsentBytes + size <= this.#limits.unsentBytes
  }

  #pace(report: Report, first: Chunk | undefined, rest?: Source): PacedBody {
    const stalled = ({ message }: Error): void => report(new Problem(408, undefined, { log: message }))
    return new PacedBody({ stallMs: this.#limits.stallMs, count: this.#count, stalled }, first, rest)
  }

  readonly #count = (bytes: number): void => {
    this.#unsentBytes += bytes
  }
}

function sourceOf(body: Body): Source {
  const reader = body.getReader()
  return {
    async next() {
      // Node takes text from a stream too, and a hook may rely on that.
      const { value } = await reader.read()
      return typeof value === 'string' ? Buffer.from(value) : value
    },
    cancel: (reason) => reader.cancel(reason).catch(() => {}),
  }
}

function noRoom({ unsentBytes }: HttpLimits, hasWritten: boolean): Problem {
  const detail = 'The service is overloaded, and has no room for an answer of this size.'
  const log = `The answers that clients have not read would pass ${unsentBytes} bytes (limits.unsentBytes)`
  if (hasWritten) return new Problem(503, `${detail} ${MAY_HAVE_RUN}`, { log })
  return new Problem(503, detail, { log, headers: { 'retry-after': '1' } })
}
