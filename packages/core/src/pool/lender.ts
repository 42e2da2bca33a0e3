import { CANCEL_GRACE_MS } from '../execution/call-control.js'
import { cancelledWaiting } from '../execution/job.js'
import type { ExecuteOptions, PoolCounts } from '../model/dialect.js'
import { ConnectionError } from '../model/errors.js'
import { checkKeys, checkWholeNumber } from '../options/checks.js'
import type { Connection } from './connection.js'
import { type Open, openWithin, withinGrace } from './deadlines.js'

/** The `pool` option of every dialect. */
export interface PoolOptions {
  /** The most connections to open. Default 10. */
  readonly max?: number | undefined
  /** The most calls that may wait for a connection. More are refused at once. Default 1,000. */
  readonly maxWaiting?: number | undefined
  /** How long an unused connection stays open. Default 60,000. With 0 it is closed at once. */
  readonly idleTimeoutMs?: number | undefined
  /** The age at which a connection is replaced, between calls. Default 30 minutes. 0 is no limit. */
  readonly maxLifetimeMs?: number | undefined
}

export function readPoolOptions(options: PoolOptions): PoolOptions {
  return checkKeys('pool', options, ['max', 'maxWaiting', 'idleTimeoutMs', 'maxLifetimeMs'])
}

interface Waiter<C> {
  resolve(connection: C): void
  reject(error: unknown): void
}

/** Times come from `Date.now()`, which keeps counting while a serverless host has the process frozen. */
interface History {
  readonly generation: number
  readonly retireAt: number
  idleSince: number
}

/** A firewall may have forgotten a connection that has been idle for this long. */
const TRUSTED_IDLE_MS = 5000
/** Each lifetime is shortened by up to this share, so that connections which opened together do not end together. */
const LIFETIME_SPREAD = 0.2

/** Opens connections, lends each to one caller at a time, and retires them. */
export class Lender<C extends Connection> {
  readonly max: number
  readonly maxWaiting: number
  readonly #idleTimeoutMs: number
  readonly #maxLifetimeMs: number
  readonly #open: Open<C>
  readonly #openTimeoutMs: number
  readonly #histories = new Map<C, History>()
  /** The one that was used last is at the end. */
  readonly #idle: C[] = []
  readonly #waiting = new Set<Waiter<C>>()
  readonly #opening = new Set<AbortController>()
  readonly #closing = new Set<C>()
  #checking = 0
  /** Goes up when a connection is spoiled. Connections of an earlier generation are dropped. */
  #generation = 0
  /** Closes idle connections. Sockets are unref'd, so this timer also keeps the process alive while any is in use. */
  #sweeper: NodeJS.Timeout | undefined
  #unreachable = false
  #closed = false
  #drained = false
  #emptied: (() => void)[] = []

  /** `open` must reject with a `ConnectionError`. Its signal is aborted after `openTimeoutMs`; 0 means no limit. */
  constructor(open: Open<C>, given: PoolOptions = {}, openTimeoutMs = 60_000) {
    const options = readPoolOptions(given)
    this.#open = open
    this.#openTimeoutMs = openTimeoutMs
    this.max = checkWholeNumber('pool.max', options.max ?? 10, 1)
    this.maxWaiting = checkWholeNumber('pool.maxWaiting', options.maxWaiting ?? 1000, 0)
    this.#idleTimeoutMs = checkWholeNumber('pool.idleTimeoutMs', options.idleTimeoutMs ?? 60_000, 0)
    this.#maxLifetimeMs = checkWholeNumber('pool.maxLifetimeMs', options.maxLifetimeMs ?? 1_800_000, 0) || Infinity
  }

  /** Connections that are open or being opened. */
  get size(): number {
    return this.#histories.size + this.#opening.size
  }

  /** Calls that wait for a connection. */
  get waiting(): number {
    return this.#waiting.size
  }

  stats(): PoolCounts {
    const counts = { open: this.#histories.size, idle: this.#idle.length, waiting: this.waiting, max: this.max }
    return this.#unreachable ? { ...counts, unreachable: true } : counts
  }

  /** An idle connection, if there is one that needs no check. Give it back with `release`. */
  takeIdle(): C | undefined {
    for (let connection = this.#idle.at(-1); connection; connection = this.#idle.at(-1)) {
      const now = Date.now()
      const usable = this.isUsable(connection, now)
      if (usable && connection.ping && this.#idleFor(connection, now) >= TRUSTED_IDLE_MS) break
      this.#idle.pop()
      if (usable) {
        this.#sweeper?.ref()
        return connection
      }
      this.#discard(connection)
    }
    return undefined
  }

  /** Waits its turn for a connection, until `options` is cancelled. Give it back with `release`. */
  acquire(options: ExecuteOptions): Promise<C> {
    if (this.#drained) this.#closed = this.#drained = false
    if (this.#closed) return Promise.reject(closedError())
    if (options.cancelled) return Promise.reject(options.reason)
    const idle = this.takeIdle()
    if (idle) return Promise.resolve(idle)
    // Calls that a free or unopened connection will serve do not count against maxWaiting.
    const lent = this.#histories.size - this.#idle.length - this.#checking
    if (this.waiting - (this.max - lent) >= this.maxWaiting) {
      const message = `Overloaded: ${this.maxWaiting} calls are already waiting for a connection (pool.maxWaiting)`
      return Promise.reject(new ConnectionError(message, { outcome: 'not-sent' }))
    }
    return new Promise((resolve, reject) => {
      const waiter: Waiter<C> = { resolve, reject }
      const leave = (): void => {
        if (!this.#waiting.delete(waiter)) return
        reject(cancelledWaiting(options.reason, `a connection (pool.max is ${this.max})`))
      }
      options.onCancel({ stop: leave, abandon: leave })
      this.#waiting.add(waiter)
      this.#update()
    })
  }

  /** Whether the connection may take another call. If you keep one for several calls, ask before each. */
  isUsable(connection: C, now = Date.now()): boolean {
    const history = this.#histories.get(connection)
    return connection.alive && !connection.spoiled && history?.generation === this.#generation && now < history.retireAt
  }

  release(connection: C): void {
    if (connection.spoiled && !this.#isOutdated(connection)) {
      this.#generation++
      this.#dropIdle(0)
    }
    const resetting = connection.alive && !this.#isOutdated(connection) ? connection.reset() : undefined
    if (resetting) withinGrace(resetting, connection).then(() => this.#offer(connection))
    else this.#offer(connection)
  }

  /**
   * Refuses new and waiting calls, and resolves once every connection has come back and is closed. After that the pool
   * can open again, so that a failed `connect` may be tried again with the same dialect.
   */
  async close(): Promise<void> {
    this.#closed = true
    for (const waiter of this.#waiting) waiter.reject(closedError())
    this.#waiting.clear()
    for (const opening of this.#opening) opening.abort(closedError())
    this.#dropIdle(0)
    if (this.size + this.#closing.size > 0) await new Promise<void>((resolve) => this.#emptied.push(resolve))
    this.#drained = this.#closed
  }

  /** Drops the idle connections, since whatever ended one connection has probably ended them too. */
  protected distrustIdle(): void {
    this.#dropIdle(0)
  }

  #offer(connection: C): void {
    const now = Date.now()
    const history = this.#histories.get(connection)
    const [waiter] = this.#waiting.size > 0 ? this.#waiting : []
    // A new connection always serves the call that waits for it, even if its lifetime is shorter than its login.
    const firstUse = waiter !== undefined && history?.idleSince === 0
    const wanted = connection.borrowed ? firstUse : waiter !== undefined || this.#idleTimeoutMs > 0
    if (!history || !wanted || this.#closed || !this.isUsable(connection, firstUse ? 0 : now)) {
      this.#discard(connection)
      return
    }
    history.idleSince = now
    if (waiter) {
      this.#waiting.delete(waiter)
      waiter.resolve(connection)
    } else {
      this.#idle.push(connection)
      this.#update()
    }
  }

  /** Checks or opens a connection for each waiting call, and keeps the process alive while any is in use. */
  #update(): void {
    while (this.#opening.size + this.#checking < this.waiting) {
      const idle = this.#idle.pop()
      if (idle) this.#check(idle)
      else if (this.size + this.#goingBack < this.max) this.#openOne()
      else break
    }
    const kept = this.size + this.#closing.size
    if (kept > 0) {
      this.#sweeper ??= setInterval(() => this.#dropIdle(this.#idleTimeoutMs), this.#idleTimeoutMs || CANCEL_GRACE_MS)
      if (kept > this.#idle.length) this.#sweeper.ref()
      else this.#sweeper.unref()
      return
    }
    clearInterval(this.#sweeper)
    this.#sweeper = undefined
    for (const resolve of this.#emptied.splice(0)) resolve()
  }

  /** A borrowed connection counts against `max` until its owner has it again. */
  get #goingBack(): number {
    let count = 0
    for (const connection of this.#closing) if (connection.borrowed) count++
    return count
  }

  #openOne(): void {
    const opening = new AbortController()
    this.#opening.add(opening)
    openWithin(this.#open, opening, this.#openTimeoutMs).then(
      (connection) => {
        const retireAt = Date.now() + this.#maxLifetimeMs * (1 - Math.random() * LIFETIME_SPREAD)
        this.#opening.delete(opening)
        this.#unreachable = false
        this.#histories.set(connection, { generation: this.#generation, retireAt, idleSince: 0 })
        this.#offer(connection)
      },
      (error: unknown) => {
        this.#opening.delete(opening)
        this.#unreachable = !this.#closed
        // A failed login fails only the first waiting call. The next call gets a login attempt of its own.
        const [waiter] = this.#waiting
        if (waiter && this.#waiting.delete(waiter)) waiter.reject(error)
        this.#update()
      },
    )
  }

  async #check(connection: C): Promise<void> {
    this.#checking++
    const answered = await withinGrace(connection.ping?.(), connection)
    // Drop the other long-idle ones unchecked, or a caller could wait two seconds for each.
    if (!answered) this.#dropIdle(TRUSTED_IDLE_MS)
    this.#checking--
    this.#offer(connection)
  }

  #dropIdle(afterMs: number): void {
    const now = Date.now()
    const kept = this.#idle.findIndex((connection) => this.#idleFor(connection, now) < afterMs)
    for (const connection of this.#idle.splice(0, kept < 0 ? this.#idle.length : kept)) this.#discard(connection)
  }

  #discard(connection: C): void {
    // Destroy it first. If it is borrowed, its own pool would otherwise lend it again.
    if (this.#isOutdated(connection)) connection.abandon()
    this.#histories.delete(connection)
    this.#closing.add(connection)
    withinGrace(connection.close(), connection).then(() => {
      this.#closing.delete(connection)
      this.#update()
    })
    this.#update()
  }

  #isOutdated(connection: C): boolean {
    return this.#histories.get(connection)?.generation !== this.#generation
  }

  #idleFor(connection: C, now: number): number {
    return Math.abs(now - (this.#histories.get(connection)?.idleSince ?? 0))
  }
}

function closedError(): ConnectionError {
  return new ConnectionError('The pool is closed', { outcome: 'not-sent' })
}
