import type { RunOptions } from '../execution/call-control.js'
import type { CallOutcome } from '../results/call-result.js'
import { IN_BATCHES, type RowBatch } from '../results/row-batch.js'
import type { Procedure } from './procedure.js'

export type BatchStream = AsyncGenerator<RowBatch, CallOutcome, undefined>

/** Streams the first set for those who write it as text. They need its columns, and no promise for each row. */
export function streamBatches(procedure: Procedure, options: RunOptions): BatchStream {
  const inBatches = { ...options, firstSet: true, [IN_BATCHES]: true }
  return procedure.stream(inBatches) as unknown as BatchStream
}
