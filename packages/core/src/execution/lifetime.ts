import { UsageError } from '../model/errors.js'
import { CANCEL_GRACE_MS } from './call-control.js'

/** Something that keeps a connection between calls: a stream, or a transaction that is ended by hand. */
export interface Holder {
  readonly busy: boolean
  /** Goes up whenever it is used. */
  readonly uses: number
  /** Gives the connection up. */
  evict(): void
}

/** Counts a factory's work, so that closing can wait for it. */
export class Lifetime {
  readonly #owner: string
  #closed = false
  #running = 0
  readonly #holders = new Set<Holder>()
  #idle: (() => void) | undefined

  constructor(owner = 'factory') {
    this.#owner = owner
  }

  /** Admits new work. What is part of admitted work, such as a call in a transaction, goes on during a close. */
  enter(admitted = false): void {
    if (this.#closed && !admitted) throw new UsageError(`This ${this.#owner} is closed`)
    this.#running++
  }

  leave(): void {
    if (--this.#running === 0) this.#idle?.()
  }

  /** Follows `enter`, and `release` then takes the place of `leave`. */
  hold(holder: Holder): void {
    this.#holders.add(holder)
  }

  release(holder: Holder): void {
    if (this.#holders.delete(holder)) this.leave()
  }

  /** Refuses new work and waits for the rest. A holder that nobody uses any more is evicted, or this would hang. */
  async close(): Promise<void> {
    this.#closed = true
    if (this.#running === 0) return
    const seen = new WeakMap<Holder, number>()
    const sweep = (): void => {
      for (const holder of this.#holders) {
        if (!holder.busy && seen.get(holder) === holder.uses) holder.evict()
        seen.set(holder, holder.uses)
      }
    }
    sweep()
    const sweeper = setInterval(sweep, CANCEL_GRACE_MS)
    await new Promise<void>((resolve) => {
      this.#idle = resolve
    })
    clearInterval(sweeper)
  }
}
