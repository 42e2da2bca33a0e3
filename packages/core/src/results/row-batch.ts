import type { TextFormat } from './row-writer.js'
import type { Text } from './text-buffer.js'

/** Rows of a stream that arrived together. A set that has no rows still gives one batch, so its columns are known. */
export interface RowBatch {
  /** The rows' keys in the order of the columns. `undefined` if the rows are plain values. */
  readonly keys: readonly string[] | undefined
  readonly rows: readonly unknown[]
  /** Gives the rows as text, without making their objects. If it gives `undefined`, make the text from `rows`. */
  write?(format: TextFormat): Text | undefined
}

/** With this option, `Procedure.stream` gives a `RowBatch` at each step. Only `streamBatches` sets it. */
export const IN_BATCHES: unique symbol = Symbol.for('ezado.inBatches')

/** The method of `Procedure` that `executeJsonBytes` calls. */
export const AS_BYTES: unique symbol = Symbol.for('ezado.asBytes')
