import { CsvWriter, jsonLines, type RowBatch } from '@ezado/core/internal'
import { CSV_TYPE, NDJSON_TYPE } from '../http/reply.js'
import type { Endpoint } from '../routing/endpoint.js'

/** A way to send a list of rows as they arrive. */
export interface RowFormat {
  readonly type: string
  /** Makes the writer for one answer. */
  open(): RowWriter
}

interface RowWriter {
  write(batch: RowBatch): Buffer
  /** The last line of an answer that was cut short. No strict parser takes it. */
  failure(message: string): string
}

const NDJSON: RowFormat = {
  type: NDJSON_TYPE,
  open: () => ({ write: jsonLines, failure: (message) => `${message}\n` }),
}

const CSV: RowFormat = { type: `${CSV_TYPE}; charset=utf-8`, open: () => new CsvWriter() }

/** Gives `undefined` if the answer is to be JSON. On a tie, NDJSON comes before JSON, and JSON before CSV. */
export function rowFormatOf({ streams, declared }: Endpoint, accept: string | null): RowFormat | undefined {
  if (!streams) return undefined
  if (declared?.format === 'csv') return CSV
  if (accept === null || !/ndjson|csv/i.test(accept)) return undefined
  const weights = new Map<string, number>()
  for (const range of accept.toLowerCase().split(',')) {
    const [type = '', ...parameters] = range.split(';').map((part) => part.trim())
    weights.set(type, Number(parameters.find((part) => part.startsWith('q='))?.slice(2) ?? 1))
  }
  const [csv = 0, ndjson = 0, json = 0] = [CSV_TYPE, NDJSON_TYPE, 'application/json'].map((type) => weights.get(type))
  const anything = weights.has('application/json') ? 0 : (weights.get('application/*') ?? weights.get('*/*') ?? 0)
  if (csv > ndjson && csv > json && csv >= anything) return CSV
  return ndjson > 0 && ndjson >= json ? NDJSON : undefined
}
