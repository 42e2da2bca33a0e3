import { setImmediate } from 'node:timers/promises'
import { UsageError } from '../model/errors.js'
import type { BatchBuilder } from './batch-builder.js'

/** Reading pauses after this many rows, so that the event loop can send the previous batch. */
const ROWS_PER_TURN = 250

/** Generators and streams that have been read. Read again, one would seem to be empty, and its rows would be lost. */
const spent = new WeakSet<object>()

/** One pass over a caller's rows. */
export class RowSource {
  readonly isAsync: boolean
  readonly #iterator: Iterator<unknown> | AsyncIterator<unknown>
  #ended = false

  /** Takes the iterator at once, since a source such as readline drops what comes before that. */
  constructor(rows: Iterable<unknown> | AsyncIterable<unknown>) {
    if (typeof rows !== 'object' || rows === null || !(Symbol.iterator in rows || Symbol.asyncIterator in rows)) {
      throw new UsageError('bulkInsert needs an iterable or an async iterable of rows')
    }
    if (spent.has(rows)) {
      throw new UsageError(
        'These rows have been read already. For another try, give bulkInsert a new generator or stream',
      )
    }
    if ('next' in rows || 'read' in rows || 'getReader' in rows) spent.add(rows)
    // A stream that fails before its first read would end the process. Its iterator reports the same error.
    if ('read' in rows && 'on' in rows && typeof rows.on === 'function') rows.on('error', () => {})
    this.isAsync = Symbol.asyncIterator in rows
    this.#iterator = Symbol.asyncIterator in rows ? rows[Symbol.asyncIterator]() : rows[Symbol.iterator]()
  }

  /** Adds rows until the batch is full or the source has ended. */
  async fill(builder: BatchBuilder): Promise<void> {
    while (!this.#ended && !builder.full) {
      const next = this.#iterator.next()
      const step = this.isAsync ? await next : (next as IteratorResult<unknown>)
      if (step.done || this.#ended) this.#ended = true
      else {
        builder.add(step.value)
        if (builder.count % ROWS_PER_TURN === 0) await setImmediate()
      }
    }
  }

  /** Tells a source that has not ended that no more is wanted. It does not wait, since the source may have stalled. */
  close(): void {
    if (this.#ended) return
    this.#ended = true
    const finish = async (): Promise<unknown> => this.#iterator.return?.()
    // The caller already has the error that ended the insert.
    finish().catch(() => {})
  }
}
