import { setImmediate } from 'node:timers/promises'
import { getHeapStatistics } from 'node:v8'
import { MAY_HAVE_RUN, Problem } from './problem.js'
import { isWhole, type Reply } from './reply.js'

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

/** A socket's own buffer takes a body of this size, so it is sent at once. A larger one goes in pieces of this size. */
const PIECE_BYTES = 65_536

type Body = ReadableStream<Uint8Array>
type Report = (problem: Problem) => void

/** Gives a body's chunks, and then `undefined`. */
interface Source {
  next(): Promise<Uint8Array | undefined>
  cancel(reason?: unknown): Promise<void>
}

const NO_MORE: Source = { next: async () => undefined, cancel: async () => {} }

/** Holds the answers that clients have not read yet, and limits how long they may wait and how large they may be. */
export class Outbox {
  readonly #limits: HttpLimits
  readonly #watched = new WeakSet<Body>()
  #unsentBytes = 0

  constructor(limits: HttpLimits) {
    this.#limits = limits
  }

  /**
   * Gives the answer in the form in which a host should send it. Fails with a 503 if it is large and there is no room.
   * `report` is called if the client stops reading.
   */
  admit(answer: Reply, hasWritten: boolean, report: Report): Reply | Promise<Reply> {
    const { body } = answer
    if (body === null) return answer
    if (!isWhole(body)) return this.#watched.has(body) ? answer : this.#admitStream(answer, body, hasWritten, report)
    const size = Buffer.byteLength(body)
    if (size <= PIECE_BYTES) return answer
    if (!this.#hasRoom(size)) throw noRoom(this.#limits, hasWritten)
    const headers = { ...answer.headers, 'content-length': `${size}` }
    const bytes = typeof body === 'string' ? Buffer.from(body) : body
    return { status: answer.status, headers, body: this.#pace(NO_MORE, report, bytes) }
  }

  /** The same stream, which fails and cancels its source once the client has read nothing for `stallMs`. */
  watch(body: Body, report: Report): Body {
    return this.#pace(sourceOf(body), report)
  }

  /** A hook's `Response` is always a stream. If it was made from text or bytes, its first chunk is the whole body. */
  async #admitStream(answer: Reply, body: Body, hasWritten: boolean, report: Report): Promise<Reply> {
    const source = sourceOf(body)
    const first = source.next()
    const ready = await Promise.race([first.catch(() => undefined), setImmediate(undefined)])
    if (ready && !this.#hasRoom(ready.length)) {
      source.cancel()
      throw noRoom(this.#limits, hasWritten)
    }
    const unread = ready ? [] : [first]
    const rest = { ...source, next: () => unread.pop() ?? source.next() }
    return { ...answer, body: this.#pace(rest, report, ready) }
  }

  /** An answer that is larger than the whole budget may still go alone. */
  #hasRoom(size: number): boolean {
    return size <= PIECE_BYTES || this.#unsentBytes === 0 || this.#unsentBytes + size <= this.#limits.unsentBytes
  }

  /** Gives out one piece for each read. A chunk counts against the budget until its last piece has been taken. */
  #pace(source: Source, report: Report, first?: Uint8Array): Body {
    const { stallMs } = this.#limits
    let chunk: Uint8Array | undefined
    let sent = 0
    let timer: NodeJS.Timeout | undefined
    let isCancelled = false

    const hold = (next: Uint8Array | undefined): void => {
      this.#unsentBytes += (next?.length ?? 0) - (chunk?.length ?? 0)
      chunk = next
      sent = 0
    }
    function cancel(reason: unknown): Promise<void> {
      isCancelled = true
      clearTimeout(timer)
      hold(undefined)
      return source.cancel(reason)
    }
    function waitForClient(controller: ReadableStreamDefaultController<Uint8Array>): void {
      timer = setTimeout(() => {
        const error = new Error(`The client read nothing for ${stallMs} ms (limits.stallMs)`)
        report(new Problem(408, undefined, { log: error.message }))
        controller.error(error)
        cancel(error)
      }, stallMs).unref()
    }
    async function pull(controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> {
      clearTimeout(timer)
      if (!chunk) {
        const next = await source.next()
        if (isCancelled) return
        hold(next)
      }
      if (!chunk) return controller.close()
      // A piece is a copy, so that one which is left in a socket's queue does not keep the whole chunk in memory.
      controller.enqueue(chunk.length > PIECE_BYTES ? Buffer.from(chunk.subarray(sent, sent + PIECE_BYTES)) : chunk)
      sent += PIECE_BYTES
      if (sent >= chunk.length) hold(undefined)
      waitForClient(controller)
    }

    hold(first)
    const paced = new ReadableStream<Uint8Array>({ start: waitForClient, pull, cancel }, { highWaterMark: 0 })
    this.#watched.add(paced)
    return paced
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
