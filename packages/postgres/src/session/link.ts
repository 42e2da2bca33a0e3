import type { Duplex } from 'node:stream'
import { EzAdoError } from '@ezado/core'
import type pg from 'pg'
import { requestCancel, takeSocket } from '../driver.js'
import { endsSession, lostError, noTransactions, readServerError, refusesTransactions } from '../errors.js'
import { DirectSocket } from '../wire/direct-socket.js'
import { MessageReader } from '../wire/message-reader.js'
import { MessageWriter } from '../wire/message-writer.js'
import { ERROR_RESPONSE, type Expectation, READY_FOR_QUERY, Reply } from '../wire/reply.js'

const COPY_IN = 0x47

/** The server's own letters: idle, in a transaction, in a failed transaction. */
export type TransactionStatus = 'I' | 'T' | 'E'

/** The socket of a logged-in pg client. Requests may follow each other without waiting, and replies come in order. */
export class Link {
  /** Write a request here, then call `expect` and `send`. */
  readonly out: MessageWriter = new MessageWriter()
  status: TransactionStatus = 'I'
  /** The server has refused a write, since the session is read-only. */
  refusedWrite = false
  /** What to send when the server asks for the rows of a COPY. That COPY must be a simple Query, inside a transaction. */
  copyData: Buffer | undefined
  /** Sends a cancel request. Resolves to `true` once the server has passed it on. */
  readonly cancel: () => Promise<boolean>
  readonly #socket: Duplex
  readonly #release: (intact: boolean) => Promise<void>
  readonly #replies: Reply[] = []
  readonly #reader: MessageReader = new MessageReader(
    (code, buffer, start, end) => this.#receive(code, buffer, start, end),
    (code, bytes) => this.first?.admit(code, bytes) ?? true,
  )
  #alive = true
  #sendScheduled = false
  /** The position in `out` just after a Sync that the next request may take over, or -1. */
  #spareSyncAt = -1
  #onLost: (() => void) | undefined

  /** `release` ends the client, or gives it back to its pool. */
  constructor(client: pg.Client, config: pg.PoolConfig, release: (intact: boolean) => Promise<void>) {
    const { socket, giveBack } = takeSocket(client)
    this.#socket = socket
    this.#release = (intact) => {
      giveBack()
      return release(intact)
    }
    this.cancel = () =>
      new Promise((resolve) => {
        this.#onLost = () => resolve(false)
        requestCancel(client, config).then(resolve, this.#onLost)
      })
    socket.on('data', this.#onData).on('error', this.destroy).on('end', this.#onEnd).on('close', this.#onEnd)
    if (socket instanceof DirectSocket) socket.receiver = this.#onData
    if (!socket.writable) this.destroy()
  }

  get alive(): boolean {
    return this.#alive
  }

  /** The number of replies that have not come yet. */
  get outstanding(): number {
    return this.#replies.length
  }

  /** The reply that the server is working on. */
  get first(): Reply | undefined {
    return this.#replies[0]
  }

  /** Resolves once every reply that is now outstanding has come. */
  drained(): Promise<unknown> | undefined {
    return this.#replies.at(-1)?.done
  }

  expect(expectation: Expectation = {}, after?: number): Reply {
    const reply = new Reply(expectation, after)
    if (this.#alive) this.#replies.push(reply)
    else reply.finish(lostError('not-sent'))
    return reply
  }

  /** Lets the next request take over the Sync of the one that was just written, which must end its own transaction. */
  offerSync(): void {
    this.#spareSyncAt = this.out.length
  }

  /**
   * The server makes a write for each Sync. So if the last request offered its Sync and is still unsent, we remove that
   * Sync, and the next request's Sync serves both.
   */
  takeOverSync(): void {
    const last = this.#replies.at(-1)
    if (!last || this.#spareSyncAt !== this.out.length) return
    this.out.unsync()
    last.sharesSync = true
  }

  readonly send = (): void => {
    this.#sendScheduled = false
    this.#spareSyncAt = -1
    const bytes = this.out.take()
    if (this.#alive && bytes.length > 0) this.#socket.write(bytes)
  }

  /** Sends at the end of this turn of the event loop, in one write with whatever joins it. */
  sendSoon(): void {
    if (!this.#sendScheduled) setImmediate(this.send)
    this.#sendScheduled = true
  }

  /** Stops reading, which in time makes the server wait. */
  pause(): void {
    this.#socket.pause()
  }

  resume(): void {
    this.#socket.resume()
  }

  readonly destroy = (cause?: unknown): void => {
    if (!this.#alive) return
    this.#alive = false
    this.#socket.destroy()
    this.#onLost?.()
    for (const reply of this.#replies.splice(0)) {
      reply.finish(cause instanceof EzAdoError ? cause : lostError('unknown', cause))
    }
  }

  close(): Promise<void> {
    // If a reply is unfinished, pg could not read the rest of it, so the socket cannot be given back.
    if (this.#replies.length > 0 || !this.#reader.empty) this.destroy()
    const intact = this.#alive
    this.#alive = false
    if (this.#socket instanceof DirectSocket) this.#socket.receiver = undefined
    this.#socket.off('data', this.#onData).off('error', this.destroy).off('end', this.#onEnd).off('close', this.#onEnd)
    return this.#release(intact)
  }

  readonly #onEnd = (): void => this.destroy()

  readonly #onData = (chunk: Buffer): void => {
    try {
      this.#reader.push(chunk)
    } catch (error) {
      this.destroy(error)
    }
  }

  #receive(code: number, buffer: Buffer, start: number, end: number): void {
    const reply = this.#replies[0]
    if (code === READY_FOR_QUERY) this.status = String.fromCharCode(buffer[start] ?? 0) as TransactionStatus
    else if (code === ERROR_RESPONSE) {
      const error = readServerError(buffer, start, end)
      if (refusesTransactions(error)) throw noTransactions(error)
      if (error.code === '25006') this.refusedWrite = true
      if (!reply || endsSession(error)) throw error
    }
    if (code === COPY_IN && this.copyData) {
      this.#socket.write(this.copyData)
      this.copyData = undefined
      return
    }
    if (!reply?.receive(code, buffer, start, end)) return
    this.#replies.shift()?.finish()
    if (reply.failure && !reply.endsWhenReady) this.#skipToSync()
  }

  #skipToSync(): void {
    for (let reply = this.first; reply; reply = this.first) {
      reply.skipped = true
      if (reply.endsWhenReady) return
      this.#replies.shift()?.finish()
    }
  }
}
