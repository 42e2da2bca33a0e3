import { performance } from 'node:perf_hooks'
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

const MOST_IN_PIPELINE = 32
/** A call that takes the server longer than this is slow. */
const QUICK_MS = 10
/** After a slow call, a routine must make this many quick ones before it shares a connection again. */
const QUICK_RUNS = 8
/** How often pipelines are checked. If one has finished no read since the last check, it has stalled. */
const WATCH_MS = 25

/** One caller's read, which may take several attempts. */
interface Read {
  readonly command: Command
  readonly call: CompiledCall
  readonly options: ExecuteOptions
  /** What its attempts have already counted against `maxRows` and `maxBytes`. */
  rows: number
  bytes: number
  resolve(result: RawResult): void
  reject(error: unknown): void
}

/** A connection with reads on it, which the server runs in order. */
interface Pipeline {
  readonly connection: PgConnection
  readonly attempts: Attempt[]
  /** Its reads are sent so that others may follow them. */
  readonly shared: boolean
  /** More reads may join. */
  open: boolean
  /** When the first of its reads began to run. */
  since: number
  /** How long this process had spent waiting, in all, by then. */
  idleBefore: number
  moved: boolean
}

/** One try at a read, in a pipeline or in the pool's queue. The pool can withdraw it without telling the caller. */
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
 * When every connection is busy, this pool pipelines quick, read-only calls: it sends several down one connection
 * without waiting for answers. Such a call cannot commit a write, so it is safe to restart it on another connection if
 * the call in front fails, is slow or is cancelled.
 */
export class SharingPool extends ConnectionPool<PgConnection> {
  readonly #pipelines: Pipeline[] = []
  readonly #waiting: Set<Attempt> = new Set()
  /** Reads that stand behind another in a pipeline. They count against `maxWaiting`. */
  #followers = 0
  #watcher: NodeJS.Timeout | undefined

  override execute(command: Command, options: ExecuteOptions): Promise<RawResult> {
    const reads = command.kind === 'routine' && (command.routine.readOnly || command.routine.conventions?.readOnly)
    const call = reads ? compiledCall(command.routine) : undefined
    if (!call || call.hasCursors) return super.execute(command, options)
    return new Promise((resolve, reject) => {
      this.#place({ command, call, options, rows: 0, bytes: 0, resolve, reject })
    })
  }

  #place(read: Read): void {
    if (read.options.cancelled) {
      read.reject(read.options.reason)
      return
    }
    const idle = this.takeIdle()
    // While any call waits for a connection, pipelines take no new reads, so that they empty and it gets its turn.
    const pipeline = !idle && this.size >= this.max && this.waiting === 0 ? this.#pipelineFor(read) : undefined
    if (idle) this.#openPipeline(idle, read)
    else if (pipeline) this.#join(pipeline, read)
    else this.#wait(read)
  }

  #pipelineFor(read: Read): Pipeline | undefined {
    const late = performance.now() - QUICK_MS
    let best: Pipeline | undefined
    for (const pipeline of this.#pipelines) {
      const shorter = !best || pipeline.attempts.length < best.attempts.length
      // If new reads kept joining a borrowed connection, its owner would never get it back.
      if (shorter && pipeline.since > late && !pipeline.connection.borrowed && this.#admits(pipeline, read))
        best = pipeline
    }
    return best
  }

  #admits({ open, attempts, connection }: Pipeline, read: Read): boolean {
    const room = attempts.length < MOST_IN_PIPELINE && this.#followers < this.maxWaiting
    return open && room && isQuick(read) && this.isUsable(connection)
  }

  #wait(read: Read): void {
    const attempt = new Attempt(read)
    this.#waiting.add(attempt)
    this.acquire(attempt).then(
      (connection) => {
        if (!this.#waiting.delete(attempt)) this.release(connection)
        else if (!read.options.cancelled) this.#takeWaiting(this.#openPipeline(connection, read))
        else {
          this.release(connection)
          read.reject(read.options.reason)
        }
      },
      (error: unknown) => this.#waiting.delete(attempt) && read.reject(error),
    )
  }

  /** Moves the quick reads at the front of the queue into a pipeline that has just opened. */
  #takeWaiting(pipeline: Pipeline): void {
    for (const attempt of this.#waiting) {
      if (!this.#admits(pipeline, attempt.read)) return
      // An attempt without a handler is not in the queue: the pool has already accepted or refused it.
      if (attempt.cancelled || !attempt.handler) continue
      this.#waiting.delete(attempt)
      attempt.handler.stop()
      this.#join(pipeline, attempt.read)
    }
  }

  #openPipeline(connection: PgConnection, read: Read): Pipeline {
    const busy = this.#followers > 0 || this.#waiting.size > 0 || this.#pipelines.length + 1 >= this.max
    const shared = busy && isQuick(read) && connection.shareable
    const [since, idleBefore] = [performance.now(), performance.nodeTiming.idleTime]
    const pipeline: Pipeline = { connection, attempts: [], shared, open: shared, since, idleBefore, moved: true }
    this.#pipelines.push(pipeline)
    this.#join(pipeline, read)
    return pipeline
  }

  #join(pipeline: Pipeline, read: Read): void {
    const { connection, attempts } = pipeline
    const attempt = new Attempt(read)
    if (attempts.push(attempt) > 1) {
      this.#followers++
      this.#watcher ??= setInterval(() => this.#watch(), WATCH_MS).unref()
    }
    read.options.onCancel({
      // A cancel request stops whichever statement is running, so move the other reads away first.
      stop: () => {
        this.#clear(pipeline, attempt)
        connection.stop()
      },
      abandon: () => connection.abandon(),
    })
    // A socket write is the dearest part of a call. Under load, wait for other reads in this turn of the event loop.
    const soon = this.#followers > 0 || this.#waiting.size > 0
    const running = pipeline.shared
      ? connection.share(read.command, attempt, soon)
      : connection.execute(read.command, attempt)
    running.then(
      (result) => {
        if (!result) pipeline.open = false
        if (!this.#finish(pipeline, attempt)) return
        if (result) read.resolve(result)
        else this.#runAlone(read)
      },
      (error: unknown) => {
        pipeline.open = false
        if (attempt.withdrawn) return
        const lost = this.wasLost(connection, error, attempt)
        if (error instanceof ConnectionError) this.#clear(pipeline, attempt)
        this.#finish(pipeline, attempt)
        if (lost) this.#runAlone(read, error)
        else read.reject(error)
      },
    )
  }

  /** A read is moved only once. Core's pool then gives it a connection of its own. */
  #runAlone(read: Read, lost?: unknown): void {
    this.executeAfter(lost, read.command, new Attempt(read)).then(read.resolve, read.reject)
  }

  /**
   * Takes a finished attempt out of its pipeline. Returns `false` if it was withdrawn, so its result must be ignored.
   */
  #finish(pipeline: Pipeline, attempt: Attempt): boolean {
    if (attempt.withdrawn) return false
    const { attempts } = pipeline
    const { call, options } = attempt.read
    const now = performance.now()
    const idle = performance.nodeTiming.idleTime
    if (wasSlow(now - pipeline.since, idle - pipeline.idleBefore)) call.quickRunsDue = QUICK_RUNS
    else if (call.quickRunsDue > 0) call.quickRunsDue--
    pipeline.since = now
    pipeline.idleBefore = idle
    pipeline.moved = true
    options.onCancel(undefined)
    if (attempts[0] === attempt) attempts.shift()
    else attempts.splice(attempts.indexOf(attempt), 1)
    if (attempts.length > 0) this.#followers--
    else this.#closePipeline(pipeline)
    return true
  }

  #closePipeline(pipeline: Pipeline): void {
    this.#pipelines.splice(this.#pipelines.indexOf(pipeline), 1)
    this.release(pipeline.connection)
  }

  /** Withdraws every attempt but `kept`, and restarts those reads on other connections. */
  #clear(pipeline: Pipeline, kept: Attempt | undefined): void {
    this.#followers -= pipeline.attempts.length - 1
    const others = pipeline.attempts.splice(0).filter((attempt) => attempt !== kept)
    pipeline.open = false
    if (kept) pipeline.attempts.push(kept)
    else this.#closePipeline(pipeline)
    for (const attempt of others) {
      attempt.withdrawn = true
      attempt.read.options.onCancel(undefined)
    }
    for (const { read } of others) this.#runAlone(read)
  }

  #watch(): void {
    for (const pipeline of [...this.#pipelines]) {
      const [first] = pipeline.attempts
      if (first && pipeline.attempts.length > 1 && !pipeline.moved) {
        first.read.call.quickRunsDue = QUICK_RUNS
        this.#clear(pipeline, pipeline.connection.holdsAnswerBack ? undefined : first)
      }
      pipeline.moved = false
    }
    if (this.#followers > 0) return
    clearInterval(this.#watcher)
    this.#watcher = undefined
  }
}

/**
 * If this process is busy, it reads an answer late, and sharing is then worth most. So only the time that it spent
 * waiting counts, unless the call took so long that its pipeline could have stalled.
 */
function wasSlow(tookMs: number, waitedMs: number): boolean {
  return tookMs > WATCH_MS || Math.min(tookMs, waitedMs) > QUICK_MS
}

function isQuick({ call }: Read): boolean {
  return call.quickRunsDue === 0 && !call.writes
}
