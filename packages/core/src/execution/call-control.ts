import type { CancelHandler, ExecuteOptions } from '../model/dialect.js'
import { ConnectionError, TimeoutError, UsageError } from '../model/errors.js'
import { checkKeys, checkTimeout, LONGEST_TIMEOUT_MS } from '../options/checks.js'
import { withParseMeter } from '../values/parse-meter.js'
import { CELL_BYTES } from '../values/size.js'
import { withCallerStack } from './caller-stack.js'
import { LARGE_BYTES, type MemoryBudget, MemoryShare } from './memory-budget.js'
import { unwatchSignal, watchSignal } from './signals.js'
import type { PooledTimer, TimerPool } from './timer-pool.js'

/** How long a server has to answer a cancel, or a reset, before its connection is dropped. */
export const CANCEL_GRACE_MS = 2000

export interface Limits {
  /** 0 is no limit. */
  readonly timeoutMs: number
  /** The setting to name when the time runs out, if it is not `timeoutMs`. */
  readonly timeoutName?: string
  readonly maxRows: number
  readonly memory?: MemoryBudget | undefined
  /** Set where the results of several calls are kept together, and so outlast each call. */
  readonly share?: MemoryShare | undefined
  /** Timers of `timeoutMs`, where many calls share it. */
  readonly timers?: TimerPool | undefined
}

export interface RunOptions {
  /** Aborting it stops the work on the server, and the call rejects with its reason. */
  readonly signal?: AbortSignal | undefined
  /** In place of the config's. For a stream it limits each wait for more rows. 0 is no limit. */
  readonly timeoutMs?: number | undefined
  /** For a stream: gives the rows of the first result set alone, as `data` does. */
  readonly firstSet?: boolean | undefined
}

const ROW_BYTES = 64
const LONGEST_QUIET_MS = 3000
export const CALL_OPTIONS = ['signal', 'timeoutMs', 'map', 'fallback', 'firstSet']

/** The deadline, abort signal and memory limits of one command. */
export class CallControl implements ExecuteOptions {
  cancelled = false
  reason: unknown
  context: ReadonlyMap<string, string> | undefined
  /** For a batch: how much later than `timeoutMs` its clock runs out. */
  quietMs = 0
  /** Runs once the dialect has been told to stop. */
  afterCancel: (() => void) | undefined
  readonly #subject: string
  readonly #limits: Limits
  readonly #signal: AbortSignal | undefined
  readonly #share: MemoryShare
  #rows = 0
  #finished = false
  #timedOut = false
  #abandoned = false
  #handler: CancelHandler | undefined
  #timer: NodeJS.Timeout | undefined
  #pooledTimer: PooledTimer | undefined
  #reject: ((error: unknown) => void) | undefined

  /** Throws the signal's reason if it is already aborted. */
  constructor(subject: string, limits: Limits, signal?: AbortSignal) {
    this.#subject = subject
    this.#limits = limits
    this.#signal = signal
    if (signal) watchSignal(signal, this)
    this.#share = limits.share ?? new MemoryShare()
    this.#share.holder = this
  }

  onCancel(handler: CancelHandler | undefined): void {
    this.#handler = handler
  }

  keepRows(count: number): boolean {
    this.#rows += count
    if (this.#rows > this.#limits.maxRows && !this.cancelled) {
      const message = `${this.#subject} gave more than ${this.#limits.maxRows} rows to buffer (maxRows), and may have run; use stream`
      this.cancel(tooLarge(message))
    }
    return this.#rows <= this.#limits.maxRows && this.keepBytes(count * ROW_BYTES)
  }

  keepBytes(bytes: number, cells = 0): boolean {
    // What arrives for a caller who has left would never be given back.
    if (this.#finished) return false
    if (this.#share.evicted) this.outOfMemory()
    else this.#limits.memory?.take(this.#share, bytes + cells * CELL_BYTES)
    return !this.#share.evicted
  }

  outOfMemory(): void {
    if (!this.cancelled && !this.#finished) this.cancel(this.#tooMuch())
  }

  /** Reads a result, counting the JSON that this parses against `maxBytes`. */
  read<Raw, T>(raw: Raw, read: (raw: Raw) => T): T {
    if (this.#share.bytes < LARGE_BYTES) return read(raw)
    const charge = (bytes: number): void => {
      this.#limits.memory?.take(this.#share, bytes)
      if (this.#share.evicted) throw this.#tooMuch()
    }
    return withParseMeter(charge, () => read(raw))
  }

  /**
   * Waits for the dialect's work, for `timeoutMs` at most. Work that succeeds although its time ran out is delivered,
   * since it has happened. One wait at a time.
   */
  wait<T>(work: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      this.#reject = reject
      if (this.#abandoned) reject(this.#failure(undefined))
      else if (!this.cancelled) this.#startClock()
      work.then(
        (value) => {
          if (!this.cancelled) this.#stopClock()
          // A result that lost rows to a limit after its time ran out is not whole.
          if (this.cancelled && (!this.#timedOut || this.#truncated)) reject(this.reason)
          else resolve(value)
        },
        (error: unknown) => {
          if (!this.cancelled) this.#stopClock()
          reject(this.cancelled ? this.#failure(error) : error)
        },
      )
    })
  }

  /** Several calls will run under this control. Their results may arrive together, and so a little late. */
  forBatch(): this {
    this.quietMs = Math.min(Math.ceil(this.#limits.timeoutMs / 10) || LONGEST_QUIET_MS, LONGEST_QUIET_MS)
    return this
  }

  /** One call of a batch is done, and the next has its own time and rows. `false` if that call broke a memory limit. */
  nextCall(): boolean {
    if (this.#truncated) return false
    this.#rows = 0
    if (!this.cancelled) this.#timer?.refresh()
    return true
  }

  cancel(reason: unknown): void {
    if (this.cancelled) return
    this.cancelled = true
    this.reason = reason
    this.#stopClock()
    this.#timer = setTimeout(() => this.#abandon(), CANCEL_GRACE_MS)
    this.#handler?.stop()
    this.afterCancel?.()
  }

  /** The command is over. */
  finish(): void {
    this.#finished = true
    if (!this.#limits.share) this.#limits.memory?.giveBack(this.#share)
    this.#stopClock()
    if (this.#signal) unwatchSignal(this.#signal, this)
  }

  timeOut(): void {
    this.#timedOut = true
    this.cancel(new TimeoutError(this.#timeoutMessage('it was cancelled'), { outcome: 'cancelled' }))
  }

  get #truncated(): boolean {
    return this.#share.evicted || this.#rows > this.#limits.maxRows
  }

  #tooMuch(): UsageError {
    const limit = `running calls may buffer ${this.#limits.memory?.maxBytes} bytes between them (maxBytes)`
    const message = `${this.#subject} gave too much to buffer, and may have run: ${limit}; use stream`
    return tooLarge(message)
  }

  #startClock(): void {
    const { timeoutMs, timers } = this.#limits
    if (timeoutMs === 0) return
    if (timers && this.quietMs === 0) this.#pooledTimer = timers.set(this)
    else this.#timer = setTimeout(() => this.timeOut(), Math.min(timeoutMs + this.quietMs, LONGEST_TIMEOUT_MS))
  }

  #stopClock(): void {
    clearTimeout(this.#timer)
    this.#pooledTimer?.clear()
    this.#timer = this.#pooledTimer = undefined
  }

  #abandon(): void {
    this.#abandoned = true
    this.#handler?.abandon()
    this.#reject?.(this.#failure(undefined))
  }

  #failure(cause: unknown): unknown {
    const lost = this.#abandoned || (cause instanceof ConnectionError && cause.outcome === 'unknown')
    if (!this.#timedOut || !lost) return this.reason
    const message = this.#timeoutMessage('the server did not confirm the cancel, so it may have run')
    return new TimeoutError(message, { outcome: 'unknown', cause })
  }

  #timeoutMessage(outcome: string): string {
    const { timeoutMs, timeoutName = 'timeoutMs' } = this.#limits
    return `${this.#subject} did not finish in ${timeoutMs} ms (${timeoutName}); ${outcome}`
  }
}

/** The `map` of a call's options. If it is a method, it keeps its `this`. */
export function mapperOf<In, Out>(options?: {
  readonly map?: ((row: In) => Out) | undefined
}): ((row: In) => Out) | undefined {
  const map = options?.map
  return map && ((row) => map.call(options, row))
}

function tooLarge(message: string): UsageError {
  return Object.assign(new UsageError(message, { suggestion: 'stream' }), { mayHaveTakenEffect: true })
}

/** The control for a call, whose options take the place of the config's limits. */
export function controlFor(subject: string, limits: Limits, options: RunOptions | undefined): CallControl {
  if (options === undefined) return new CallControl(subject, limits)
  checkKeys('A call', options, CALL_OPTIONS)
  const { timeoutMs, signal } = options
  const own = timeoutMs === undefined ? limits : { ...limits, timeoutMs: checkTimeout(timeoutMs), timers: undefined }
  return new CallControl(subject, own, signal)
}

/** Waits for something that must be given back, and gives it back itself if it arrives after the caller has left. */
export async function acquire<T>(
  subject: string,
  limits: Limits,
  options: RunOptions | undefined,
  take: (control: CallControl) => Promise<T>,
  giveBack: (taken: T) => unknown,
): Promise<T> {
  const control = controlFor(subject, limits, options)
  const taking = take(control)
  try {
    return await control.wait(taking)
  } catch (error) {
    taking.then(giveBack, () => {})
    throw withCallerStack(error)
  } finally {
    control.finish()
  }
}

/** Runs one piece of a dialect's work under a control of its own. */
export function controlled<T>(
  subject: string,
  limits: Limits,
  work: (options: ExecuteOptions) => Promise<T>,
): Promise<T> {
  return acquire(subject, limits, undefined, work, () => {})
}
