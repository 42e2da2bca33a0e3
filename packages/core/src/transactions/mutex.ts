import { cancelledWaiting } from '../execution/job.js'
import type { ExecuteOptions } from '../model/dialect.js'

/** Admits one caller at a time, in order of arrival. */
export class Mutex {
  /** Set by whoever holds the lock, to hear that another is waiting. */
  onWaiting: (() => void) | undefined
  #locked = false
  readonly #waiting = new Set<() => void>()

  get locked(): boolean {
    return this.#locked
  }

  get waiting(): boolean {
    return this.#waiting.size > 0
  }

  /** Rejects, without the lock, if `options` is cancelled first. */
  lock(options?: ExecuteOptions): Promise<void> {
    if (!this.#locked) {
      this.#locked = true
      return Promise.resolve()
    }
    return new Promise((resolve, reject) => {
      const leave = (): void => {
        if (this.#waiting.delete(resolve)) reject(cancelledWaiting(options?.reason, 'another call of its transaction'))
      }
      options?.onCancel({ stop: leave, abandon: leave })
      this.#waiting.add(resolve)
      this.onWaiting?.()
    })
  }

  unlock(): void {
    this.onWaiting = undefined
    const [next] = this.#waiting
    this.#locked = next !== undefined
    if (!next) return
    this.#waiting.delete(next)
    next()
  }
}
