import { ConnectionError, UsageError } from '@ezado/core'
import { type ExecuteOptions, withOutcome } from '@ezado/core/dialect'
import { commandError, lostError, readServerError, type ServerError } from '../errors.js'
import { type Description, readDescription } from './description.js'
import { countRows, DATA_ROW, HEADER_BYTES } from './message-reader.js'
import { dropRows, runOf, type WireSet } from './rows.js'

export interface Expectation {
  /** The request ends in Flush, not Sync: the reply ends with its first Execute, and the transaction stays open. */
  readonly partial?: boolean | undefined
  /** The columns, when the request does not ask for them. */
  readonly description?: Description | undefined
  /** An earlier reply with the same columns. Use it when their description has not arrived yet. */
  readonly like?: Reply | undefined
  /** Its statement was prepared for an earlier request. */
  readonly reused?: boolean
  /** The number of statements before the caller's own. */
  readonly before?: number
  /** Is called each time that it has buffered some megabytes of rows. */
  readonly onFull?: ((set: WireSet) => void) | undefined
  /** Is called as the reply ends, before anything more is read. */
  readonly onEnd?: ((reply: Reply) => void) | undefined
  readonly limit?: Pick<ExecuteOptions, 'keepRows' | 'keepBytes'> | undefined
  /** What counts against `limit` beside messages: rows (the default), only the bytes of outputs, or nothing more. */
  readonly counts?: 'rows' | 'outputs' | 'messages' | undefined
}

const BIND_COMPLETE = 0x32
const COMMAND_COMPLETE = 0x43
export const ERROR_RESPONSE = 0x45
const COPY_IN = 0x47
const COPY_OUT = 0x48
const EMPTY_QUERY = 0x49
const NOTICE = 0x4e
const ROW_DESCRIPTION = 0x54
export const READY_FOR_QUERY = 0x5a
const PORTAL_SUSPENDED = 0x73
const FIRST_OF_SELECT = 0x53
const FULL_BYTES = 1 << 22

/** What the server answers to one request. `done` never rejects: a failure is in `error` or `lost`. */
export class Reply {
  readonly sets: WireSet[] = []
  readonly messages: string[] = []
  /** Each statement's tag, such as `UPDATE 3`. Tags that start with S, such as SELECT and SET, are not needed. */
  readonly tags: string[] = []
  readonly done: Promise<Reply>
  /** The part of the request that the server is at, or failed in. */
  stage: 'before' | 'call' | 'after' | 'reset'
  /** The error at which the server stopped, even if the caller's part had succeeded. */
  failure: ServerError | undefined
  /** Why the connection ended before the reply did. */
  lost: Error | undefined
  /** Until it is bound, a statement has not begun to run. */
  bound = false
  /** The portal has more rows. */
  suspended = false
  /** Rows or messages were dropped, past `maxRows` or `maxBytes`. */
  overflowed = false
  rowCount = 0
  rowBytes = 0
  /** The next request took over its Sync, so this reply ends with its own COMMIT. */
  sharesSync = false
  /** The server skipped it, because an earlier request under the same Sync failed. */
  skipped = false
  readonly #expected: Expectation
  readonly #after: number | undefined
  /** The statements that are left of this stage. */
  #left: number
  /** The size of the next message, if `admit` has already counted it. */
  #admitted = 0
  #fullAt: number = FULL_BYTES
  #set: WireSet | undefined
  #resolve: (reply: Reply) => void = () => {}

  /**
   * If a reset is part of the request, `after` is the number of its statements that end the caller's transaction. A
   * failure later than those is the reset's, not the caller's.
   */
  constructor(expected: Expectation, after?: number) {
    this.#expected = expected
    this.#after = after
    this.#left = expected.before ?? 0
    this.stage = this.#left > 0 ? 'before' : 'call'
    if (expected.description) this.#startSet(expected.description)
    this.done = new Promise((resolve) => {
      this.#resolve = resolve
    })
  }

  /** The failure, if it is the caller's. */
  get error(): ServerError | undefined {
    return this.stage === 'reset' ? undefined : this.failure
  }

  get reused(): boolean {
    return this.#expected.reused === true
  }

  /** Whether its last message is ReadyForQuery. Otherwise it ends with one of its own statements. */
  get endsWhenReady(): boolean {
    return !(this.sharesSync || this.#expected.partial)
  }

  get cutShort(): boolean {
    return this.skipped || this.failure !== undefined
  }

  /** Answers whether a message that has begun to arrive may be buffered. */
  admit(code: number, bytes: number): boolean {
    const counted = this.stage === 'call' && (code === NOTICE || (code === DATA_ROW && this.#countsRows))
    if (counted && !this.#keep(bytes)) return false
    if (counted) this.#admitted = bytes
    return true
  }

  /** Takes one message, or several rows. Returns whether the reply is now complete. */
  receive(code: number, buffer: Buffer, start: number, end: number): boolean {
    const { stage } = this
    if (code === READY_FOR_QUERY) return true
    if (code === ERROR_RESPONSE) return this.#fail(readServerError(buffer, start, end))
    if (code === NOTICE && (stage === 'call' || stage === 'after') && this.#keep(end - start, 1)) {
      this.messages.push(readServerError(buffer, start, end).message)
    }
    if (stage === 'call') return this.#receiveOwn(code, buffer, start, end)
    if (code !== COMMAND_COMPLETE || stage === 'reset' || --this.#left > 0) return false
    this.stage = stage === 'before' ? 'call' : 'reset'
    return stage === 'after' && this.sharesSync
  }

  finish(lost?: Error): void {
    this.lost = lost
    this.#expected.onEnd?.(this)
    this.#resolve(this)
  }

  get #countsRows(): boolean {
    return this.#expected.counts !== 'messages'
  }

  #receiveOwn(code: number, buffer: Buffer, start: number, end: number): boolean {
    const { partial = false, like } = this.#expected
    const after = this.#after
    switch (code) {
      case DATA_ROW:
        this.#receiveRows(buffer, start, end)
        return false
      case BIND_COMPLETE:
        this.bound = true
        if (like?.sets[0]) this.#startSet(like.sets[0].description)
        return false
      case COMMAND_COMPLETE:
        if (buffer[start] !== FIRST_OF_SELECT) this.tags.push(buffer.toString('latin1', start, end - 1))
        this.#left = after ?? 0
        if (after !== undefined) this.stage = after > 0 ? 'after' : 'reset'
        return partial
      case ROW_DESCRIPTION:
        this.#startSet(readDescription(buffer, start, end))
        return false
      case PORTAL_SUSPENDED:
        this.suspended = true
        return partial
      case EMPTY_QUERY:
        return partial
      case COPY_IN:
      case COPY_OUT:
        throw new UsageError(
          'COPY FROM STDIN and COPY TO STDOUT are not supported in SQL text; use bulkInsert, or pg-copy-streams',
        )
      default:
        return false
    }
  }

  #receiveRows(buffer: Buffer, start: number, end: number): void {
    const set = this.#set
    if (!set) throw new RangeError('The server sent a row with no description')
    const { limit, counts = 'rows', onFull } = this.#expected
    const count = countRows(buffer, start, end)
    const bytes = end - start - (count - 1) * HEADER_BYTES
    this.rowCount += count
    this.rowBytes += bytes
    if (counts === 'rows' && !this.overflowed && limit?.keepRows(count) === false) this.overflowed = true
    if (this.#countsRows && !this.#keep(bytes, set.description.length * count)) return
    set.runs.push(runOf(buffer, start - 4, end))
    set.count += count
    if (!onFull || this.rowBytes < this.#fullAt) return
    this.#fullAt = this.rowBytes + FULL_BYTES
    onFull(set)
  }

  #keep(bytes: number, cells = 0): boolean {
    this.overflowed ||= this.#expected.limit?.keepBytes?.(bytes - this.#admitted, cells) === false
    this.#admitted = 0
    if (!this.overflowed) return true
    // Free the memory now: the call has failed, and the server may go on sending for a while.
    this.messages.length = 0
    for (const set of this.sets) dropRows(set)
    return false
  }

  #fail(failure: ServerError): boolean {
    this.failure ??= failure
    return !this.endsWhenReady
  }

  #startSet(description: Description): void {
    this.#set = { description, runs: [], count: 0 }
    this.sets.push(this.#set)
  }
}

/** Throws if the reply failed. Set `underWay` if earlier requests of the call have run, and pass their `messages`. */
export function check(reply: Reply, underWay = false, messages: readonly string[] = []): Reply {
  if (reply.error) throw withOutcome(commandError(reply.error), { messages: [...messages, ...reply.messages] })
  if (reply.lost)
    throw underWay && reply.lost instanceof ConnectionError ? lostError('unknown', reply.lost.cause) : reply.lost
  if (reply.skipped) throw lostError('not-sent')
  return reply
}
