// Ways to run a `Procedure` for REST and the command, which send its rows on as text.

import type { RunOptions } from '../execution/call-control.js'
import type { CallOutcome, JsonBytesResult } from '../results/call-result.js'
import { AS_BYTES, IN_BATCHES, type RowBatch } from '../results/row-batch.js'
import type { Procedure } from './procedure.js'

export type BatchStream = AsyncGenerator<RowBatch, CallOutcome, undefined>

/** Streams the first set with its columns, and with no promise for each row. */
export function streamBatches(procedure: Procedure, options: RunOptions): BatchStream {
  const inBatches = { ...options, firstSet: true, [IN_BATCHES]: true }
  return procedure.stream(inBatches) as unknown as BatchStream
}

/** As `executeJsonResult`, but JSON that was written as bytes is not decoded. */
export function executeJsonBytes(
  procedure: Procedure,
  options: RunOptions,
  document: boolean,
): Promise<JsonBytesResult> {
  return procedure[AS_BYTES](options, document)
}
