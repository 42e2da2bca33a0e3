import type {
  ExecuteOptions,
  RawBatch,
  RawColumn,
  RawOutcome,
  RawResult,
  RawResultSet,
  RawStream,
} from '../model/dialect.js'
import { sizeOf } from '../values/size.js'

/** The controls of a driver that pushes rows. */
export interface RowSource {
  pause(): void
  resume(): void
  /** The consumer has left early. `run` must still settle. */
  stop(): void
}

/** Called at the start of each result set. Gives the function that takes its rows. */
export type RowSink = (columns: readonly RawColumn[]) => (row: readonly unknown[]) => void

interface Batch extends RawBatch {
  readonly rows: (readonly unknown[])[]
}

const BATCH_ROWS = 500
const BATCH_BYTES = 1 << 20

/** Turns a driver's row events into a result, or into a `RawStream` with backpressure. */
export class RowChannel {
  readonly #source: RowSource
  readonly #batches: Batch[] = []
  /** The current set, until it has a row. */
  #emptySet: Batch | undefined
  #buffered = 0
  #bufferedBytes = 0
  #paused = false
  #left = false
  #ending: { outcome: RawOutcome } | { error: unknown } | undefined
  #wake: (() => void) | undefined

  private constructor(source: RowSource) {
    this.#source = source
  }

  /** `execute`, for a command that `run` sends and whose rows it gives to a sink. */
  static async buffer(run: (sink: RowSink) => Promise<RawOutcome>, options: ExecuteOptions): Promise<RawResult> {
    const resultSets: RawResultSet[] = []
    const { outputs, returnCode, rowsAffected, messages } = await run((columns) => {
      const rows: (readonly unknown[])[] = []
      resultSets.push({ columns, rows })
      return (row) => {
        if (options.keepRows(1) && options.keepBytes?.(sizeOf(row)) !== false) rows.push(row)
        // The call has failed, and its server may take a while to stop.
        else rows.length = 0
      }
    })
    return { resultSets, outputs, returnCode, rowsAffected, messages }
  }

  /** `stream`, for the same `run`. */
  static async *stream(run: (sink: RowSink) => Promise<RawOutcome>, source: RowSource): RawStream {
    const channel = new RowChannel(source)
    let sets = 0
    run((columns) => {
      const set = sets++
      channel.#beginSet({ set, columns, rows: [] })
      return (row) => channel.#push(columns, row, set)
    }).then(
      (outcome) => channel.#end(outcome),
      (error: unknown) => channel.#fail(error),
    )
    return yield* channel.#read()
  }

  /** A set that ends with no rows gives an empty batch, so that the consumer still learns its columns. */
  #beginSet(empty?: Batch): void {
    if (this.#emptySet && !this.#left) this.#batches.push(this.#emptySet)
    this.#emptySet = empty
  }

  #push(columns: readonly RawColumn[], row: readonly unknown[], set: number): void {
    if (this.#left) return
    if (this.#emptySet?.set === set) this.#emptySet = undefined
    const last = this.#batches.at(-1)
    if (last?.set === set && last.columns === columns) last.rows.push(row)
    else this.#batches.push({ set, columns, rows: [row] })
    this.#bufferedBytes += sizeOf(row)
    if ((++this.#buffered >= BATCH_ROWS || this.#bufferedBytes >= BATCH_BYTES) && !this.#paused) {
      this.#paused = true
      this.#source.pause()
    }
    this.#notify()
  }

  #end(outcome: RawOutcome): void {
    this.#beginSet()
    this.#ending ??= { outcome }
    this.#notify()
  }

  /** The consumer gets the rows before the error first. */
  #fail(error: unknown): void {
    this.#ending ??= { error }
    this.#notify()
  }

  /** Leaving early stops the source, and waits until it has ended so that its connection can be used again. */
  async *#read(): RawStream {
    try {
      for (;;) {
        const batch: RawBatch | undefined = this.#batches.shift()
        if (batch) {
          this.#buffered -= batch.rows.length
          if (this.#buffered === 0) this.#bufferedBytes = 0
          if (this.#buffered < BATCH_ROWS && this.#bufferedBytes < BATCH_BYTES) this.#resume()
          yield batch
        } else if (!this.#ending) await this.#change()
        else if ('error' in this.#ending) throw this.#ending.error
        else return this.#ending.outcome
      }
    } finally {
      this.#left = true
      if (!this.#ending) this.#source.stop()
      this.#resume()
      while (!this.#ending) await this.#change()
    }
  }

  #resume(): void {
    if (!this.#paused) return
    this.#paused = false
    this.#source.resume()
  }

  #change(): Promise<void> {
    return new Promise((resolve) => {
      this.#wake = resolve
    })
  }

  #notify(): void {
    this.#wake?.()
    this.#wake = undefined
  }
}
