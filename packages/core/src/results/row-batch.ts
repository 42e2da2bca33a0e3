import type { RawResultSet } from '../model/dialect.js'
import type { TextFormat } from './row-writer.js'
import type { SetReader } from './set-reader.js'
import type { Text } from './text-buffer.js'

/** Rows of a stream that arrived together. A set that has no rows still gives one batch, so its columns are known. */
export interface RowBatch {
  /** The rows' keys in the order of the columns. `undefined` if the rows are plain values. */
  readonly keys: readonly string[] | undefined
  readonly rows: readonly unknown[]
  /** Gives the rows as text, without making their objects. If it gives `undefined`, make the text from `rows`. */
  write?(format: TextFormat): Text | undefined
}

/**
 * A batch that makes its rows only if they are asked for. It is a class because V8 puts the getter of an object literal
 * in its old generation, where the getter would keep each batch's bytes alive until a full collection.
 */
export class SetBatch implements RowBatch {
  readonly keys: readonly string[]
  readonly #sets: SetReader
  readonly #set: RawResultSet

  constructor(sets: SetReader, set: RawResultSet) {
    this.keys = sets.keys(set.columns)
    this.#sets = sets
    this.#set = set
  }

  get rows(): readonly unknown[] {
    return this.#sets.rows(this.#set)
  }

  write(format: TextFormat): Text | undefined {
    return this.#sets.write(this.#set, format)
  }
}

/** With this option, `Procedure.stream` gives a `RowBatch` at each step. Only `streamBatches` sets it. */
export const IN_BATCHES: unique symbol = Symbol.for('ezado.inBatches')

/** The method of `Procedure` that `executeJsonBytes` calls. */
export const AS_BYTES: unique symbol = Symbol.for('ezado.asBytes')
