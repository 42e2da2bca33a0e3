import { ConnectionError } from '@ezado/core'
import {
  type CancelHandler,
  type Command,
  ConnectionPool,
  type ExecuteOptions,
  type RawResult,
} from '@ezado/core/dialect'
import { type CompiledCall, compiledCall } from '../calls/compiled-call.js'
import type { PgConnection } from './connection.js'

const MOST_IN_LANE = 32
/** A call that takes the server longer than this is slow. */
const QUICK_MS = 10
/** The quick runs that a routine must make after a slow one before it shares again. */
const QUICK_RUNS = 8
/** How often lanes are checked. One that has not moved since the last check has stalled. */
const WATCH_MS = 25

/** One caller's read, which may take several attempts. */
interface Read {
  readonly command: Command
  readonly call: CompiledCall
  readonly options: ExecuteOptions
  /** What its attempts have already counted against `maxRows` and `maxBytes`. */
  rows: number
  bytes: number
  /** It has been moved once, and now gets a connection to itself. */
  alone: boolean
  /** How an earlier attempt lost its connection. */
  lost?: ConnectionError
  resolve(result: RawResult): void
  reject(error: unknown): void
}

/** A connection with reads on it, which the server runs in order. */
interface Lane {
  readonly connection: PgConnection
  readonly attempts: Attempt[]
  /** Its reads are sent so that others may follow them. */
  readonly shared: boolean
  /** More reads may join. */
  open: boolean
  /** When the first of its reads began to run. */
  since: number
  moved: boolean
}

/** A read's place in a lane, or in the pool's queue. It can be withdrawn without the caller knowing. */
class Attempt implements ExecuteOptions {
  readonly read: Read
  withdrawn = false
  handler: CancelHandler | undefined
  #rows = 0
  #bytes = 0

  constructor(read: Read) {
    this.read = read
  }

  get cancelled(): boolean {
    return this.withdrawn || this.read.options.cancelled
  }

  get reason(): unknown {
    return this.read.options.reason
  }

  get context(): ExecuteOptions['context'] {
    return this.read.options.context
  }

  onCancel(handler: CancelHandler | undefined): void {
    this.handler = handler
    this.read.options.onCancel(handler)
  }

  keepRows(count: number): boolean {
    if (this.withdrawn) return false
    this.#rows += count
    const fresh = this.#rows - this.read.rows
    if (fresh <= 0) return true
    this.read.rows = this.#rows
    return this.read.options.keepRows(fresh)
  }

  keepBytes(bytes: number, cells = 0): boolean {
    if (this.withdrawn) return false
    this.#bytes += bytes
    const fresh = this.#bytes - this.read.bytes
    if (fresh < 0) return true
    this.read.bytes = this.#bytes
    return this.read.options.keepBytes?.(fresh, cells) ?? true
  }
}

/**
 * A pool that lets quick, read-only calls follow each other down one connection when it has none to spare. The server
 * keeps no write of such a call, so when the one in front fails, is slow or is cancelled, it starts again elsewhere.
 */
export class SharingPool extends ConnectionPool<PgConnection> {
  readonly #lanes: Lane[] = []
  readonly #waiting: Set<Attempt> = new Set()
  /** Reads that stand behind another in a lane. They count against `maxWaiting`. */
  #followers = 0
  #watcher: NodeJS.Timeout | undefined

  override execute(command: Command, options: ExecuteOptions): Promise<RawResult> {
    const call = command.kind === 'routine' && command.routine.readOnly ? compiledCall(command.routine) : undefined
    if (!call || call.hasCursors) return super.execute(command, options)
    return new Promise((resolve, reject) => {
      this.#place({ command, call, options, rows: 0, bytes: 0, alone: false, resolve, reject })
    })
  }

  #place(read: Read): void {
    if (read.options.cancelled) {
      read.reject(read.options.reason)
      return
    }
    const idle = this.takeIdle()
    // While anyone waits for a connection the lanes take no more, and so come free.
    const lane = !idle && this.size >= this.max && this.waiting === 0 ? this.#laneFor(read) : undefined
    if (idle) this.#openLane(idle, read)
    else if (lane) this.#join(lane, read)
    else this.#wait(read)
  }

  #laneFor(read: Read): Lane | undefined {
    const late = performance.now() - QUICK_MS
    let best: Lane | undefined
    for (const lane of this.#lanes) {
      const shorter = !best || lane.attempts.length < best.attempts.length
      // If new reads kept joining a borrowed connection, its owner would never get it back.
      if (shorter && lane.since > late && !lane.connection.borrowed && this.#admits(lane, read)) best = lane
    }
    return best
  }

  #admits({ open, attempts, connection }: Lane, read: Read): boolean {
    const room = attempts.length < MOST_IN_LANE && this.#followers < this.maxWaiting
    return open && room && isQuick(read) && this.isUsable(connection)
  }

  #wait(read: Read): void {
    const attempt = new Attempt(read)
    this.#waiting.add(attempt)
    this.acquire(attempt).then(
      (connection) => {
        if (!this.#waiting.delete(attempt)) this.release(connection)
        else if (!read.options.cancelled) this.#takeWaiting(this.#openLane(connection, read))
        else {
          this.release(connection)
          read.reject(read.options.reason)
        }
      },
      (error: unknown) => this.#waiting.delete(attempt) && read.reject(error),
    )
  }

  /** Quick reads that are still waiting go along with the one whose turn has come. */
  #takeWaiting(lane: Lane): void {
    for (const attempt of this.#waiting) {
      if (!this.#admits(lane, attempt.read)) return
      // One with no handler was never in the queue: it has its answer from the pool already.
      if (attempt.cancelled || !attempt.handler) continue
      this.#waiting.delete(attempt)
      attempt.handler.stop()
      this.#join(lane, attempt.read)
    }
  }

  #openLane(connection: PgConnection, read: Read): Lane {
    const busy = this.#followers > 0 || this.#waiting.size > 0 || this.#lanes.length + 1 >= this.max
    const shared = busy && isQuick(read) && connection.shareable
    const lane: Lane = { connection, attempts: [], shared, open: shared, since: performance.now(), moved: true }
    this.#lanes.push(lane)
    this.#join(lane, read)
    return lane
  }

  #join(lane: Lane, read: Read): void {
    const { connection, attempts } = lane
    const attempt = new Attempt(read)
    if (attempts.push(attempt) > 1) {
      this.#followers++
      this.#watcher ??= setInterval(() => this.#watch(), WATCH_MS).unref()
    }
    read.options.onCancel({
      // A cancel request stops whichever statement is running, so the others leave first.
      stop: () => {
        this.#clear(lane, attempt)
        connection.stop()
      },
      abandon: () => connection.abandon(),
    })
    // A write costs more than all the rest of a call, and under load more reads will join in this turn of the event loop.
    const soon = this.#followers > 0 || this.#waiting.size > 0
    const running = lane.shared
      ? connection.share(read.command, attempt, soon)
      : (read.lost ? connection.forRepeat(read.lost) : connection).execute(read.command, attempt)
    running.then(
      (result) => {
        if (!result) lane.open = false
        if (!this.#finish(lane, attempt)) return
        if (result) read.resolve(result)
        else this.#place(Object.assign(read, { alone: true }))
      },
      (error: unknown) => {
        lane.open = false
        if (attempt.withdrawn) return
        const lost = !attempt.cancelled && error instanceof ConnectionError && !connection.alive
        if (lost) this.distrustIdle()
        if (error instanceof ConnectionError) this.#clear(lane, attempt)
        this.#finish(lane, attempt)
        if (!lost || read.lost) read.reject(error)
        else this.#place(Object.assign(read, { alone: true, lost: error }))
      },
    )
  }

  /** Answers whether the attempt still speaks for its read. */
  #finish(lane: Lane, attempt: Attempt): boolean {
    if (attempt.withdrawn) return false
    const { attempts } = lane
    const { call, options } = attempt.read
    const now = performance.now()
    if (now - lane.since > QUICK_MS) call.quickRunsDue = QUICK_RUNS
    else if (call.quickRunsDue > 0) call.quickRunsDue--
    lane.since = now
    lane.moved = true
    options.onCancel(undefined)
    if (attempts[0] === attempt) attempts.shift()
    else attempts.splice(attempts.indexOf(attempt), 1)
    if (attempts.length > 0) this.#followers--
    else this.#closeLane(lane)
    return true
  }

  #closeLane(lane: Lane): void {
    this.#lanes.splice(this.#lanes.indexOf(lane), 1)
    this.release(lane.connection)
  }

  /** Leaves the lane to one attempt, or to none, and starts the others again elsewhere. */
  #clear(lane: Lane, kept: Attempt | undefined): void {
    this.#followers -= lane.attempts.length - 1
    const others = lane.attempts.splice(0).filter((attempt) => attempt !== kept)
    lane.open = false
    if (kept) lane.attempts.push(kept)
    else this.#closeLane(lane)
    for (const attempt of others) {
      attempt.withdrawn = true
      attempt.read.options.onCancel(undefined)
      attempt.read.alone = true
    }
    for (const { read } of others) this.#place(read)
  }

  #watch(): void {
    for (const lane of [...this.#lanes]) {
      const [first] = lane.attempts
      if (first && lane.attempts.length > 1 && !lane.moved) {
        first.read.call.quickRunsDue = QUICK_RUNS
        this.#clear(lane, lane.connection.holdsAnswerBack ? undefined : first)
      }
      lane.moved = false
    }
    if (this.#followers > 0) return
    clearInterval(this.#watcher)
    this.#watcher = undefined
  }
}

function isQuick({ call, alone }: Read): boolean {
  return call.quickRunsDue === 0 && !call.writes && !alone
}
