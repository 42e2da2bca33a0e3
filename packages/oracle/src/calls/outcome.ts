import type { ProcedureDefinition } from '@ezado/core'
import type {
  ExecuteOptions,
  RawBatch,
  RawColumn,
  RawOutcome,
  RawResult,
  RawResultSet,
  RawStream,
  SqlType,
} from '@ezado/core/dialect'
import { withOutcome } from '@ezado/core/dialect'
import { routineNotes } from '../catalog/notes.js'
import { scalarOf } from '../types/scalars.js'
import { type ColumnMetadata, describeColumns, rowConverter } from './columns.js'
import { type CompiledCall, RESULT, UNOPENED } from './compiled-call.js'
import { type Cursor, FETCH_ROWS, type Reply } from './reply.js'
import { isStructure } from './structures.js'

/** The server sends each LOB whole, inside its row. So the first fetch of such rows asks for only a few. */
const FIRST_LOB_ROWS = 4
const MOST_FETCH_ROWS = 10_000
const FETCH_BYTES = 1 << 20

/** A function's value travels as a set of one row. */
export function resultSetOf(type: SqlType, value: unknown): RawResultSet {
  return { columns: [{ name: 'result', type }], rows: [[value]] }
}

/**
 * Gives at least one batch for each set: a function's result, then OUT cursors, then implicit results. SQL text has no
 * `call`. If the caller `buffers` the rows, they count towards `maxBytes` as they arrive.
 */
export async function* readReply(reply: Reply, call: CompiledCall | undefined, buffers: boolean): RawStream {
  const { result, outcome } = await readValues(reply, call)
  let set = 0
  try {
    for (const { bind, index, type } of call?.outputs ?? []) {
      if (type.kind === 'cursor') {
        yield* readRows(reply, reply.out[bind] as Cursor, set++, buffers, index === RESULT ? call?.routine : undefined)
      } else if (index === RESULT) yield { set: set++, ...resultSetOf(type, result) }
    }
    const { resultSet, implicitResults = [] } = reply.result
    for (const cursor of resultSet ? [resultSet] : implicitResults)
      yield* readRows(reply, cursor as Cursor, set++, buffers)
    return outcome
  } catch (error) {
    throw withOutcome(error, outcome)
  }
}

/** Reads everything but the cursors. `result` is a function's value. */
async function readValues(
  reply: Reply,
  call: CompiledCall | undefined,
): Promise<{ result: unknown; outcome: RawOutcome }> {
  const packed = await reply.packedOutput()
  const outputs: unknown[] = []
  let result: unknown
  for (const { bind, index, type } of call?.outputs ?? []) {
    if (type.kind === 'cursor') continue
    const carried = isStructure(type) ? null : await reply.carried(bind)
    const value = isStructure(type) ? packed.read(type) : carried === null ? null : scalarOf(type).decode(carried, type)
    if (index === RESULT) result = value
    else outputs[index] = value
  }
  const rowsAffected = call ? null : (reply.result.rowsAffected ?? null)
  return { result, outcome: { outputs, rowsAffected, messages: await reply.messages() } }
}

async function* readRows(
  { link, options }: Reply,
  cursor: Cursor,
  set: number,
  buffers: boolean,
  resultOf?: ProcedureDefinition,
): AsyncGenerator<RawBatch, void> {
  const described = describeColumns(cursor.metaData as readonly ColumnMetadata[])
  if (described[0]?.name === UNOPENED) {
    yield { set, columns: [], rows: [] }
    return
  }
  const columns = resultOf ? asDeclared(described, resultOf) : described
  const convert = rowConverter(columns)
  const hasLobs = columns.some(({ type }) => isUnbounded(type))
  let wanted = hasLobs ? FIRST_LOB_ROWS : FETCH_ROWS
  let fetched = 0
  // The driver may use the first fetch only to settle the columns' types, so an empty one is not the end. The extra
  // fetch after the last row costs no round trip.
  for (let first = true; ; first = false) {
    if (options.cancelled) throw options.reason
    let bytes = 0
    const rows = await link.cancellable(
      () => cursor.getRows(wanted),
      (arrived) => {
        bytes += arrived
        if (buffers) options.keepBytes?.(arrived)
      },
    )
    fetched += rows.length
    if (rows.length > 0) {
      // Each fetch asks for more rows, but only as many as would fill `FETCH_BYTES` at the size of the last ones.
      const most = hasLobs ? Math.min(FIRST_LOB_ROWS * fetched, FETCH_ROWS) : Math.min(fetched, MOST_FETCH_ROWS)
      wanted = Math.min(most, Math.ceil((FETCH_BYTES * rows.length) / bytes))
    }
    convert(rows)
    if (first || rows.length > 0) yield { set, columns, rows }
    if (!first && rows.length === 0) return
  }
}

function isUnbounded(type: SqlType): boolean {
  return /LOB$/.test(type.name) || ['json', 'xml', 'array', 'record'].includes(type.kind)
}

/** Oracle describes a pipelined PLS_INTEGER as a long NUMBER. This restores the definition's integer type. */
function asDeclared(columns: readonly RawColumn[], routine: ProcedureDefinition): readonly RawColumn[] {
  if (routineNotes(routine).result !== 'pipelined') return columns
  const { returns } = routine
  const declared = returns.kind === 'values' ? [returns] : returns.kind === 'rows' ? (returns.columns ?? []) : []
  return columns.map((column, index) => {
    const type = declared.length === columns.length ? declared[index]?.type : undefined
    return type?.kind === 'integer' ? { ...column, type } : column
  })
}

/** Collects a command's batches into one result, within the call's limits. */
export async function buffered(batches: RawStream, options: ExecuteOptions): Promise<RawResult> {
  const resultSets: { readonly columns: readonly RawColumn[]; readonly rows: (readonly unknown[])[] }[] = []
  for (;;) {
    const batch = await batches.next()
    if (batch.done) return { ...batch.value, resultSets }
    const { set, columns, rows } = batch.value
    const fits = options.keepRows(rows.length) && options.keepBytes?.(0, rows.length * columns.length) !== false
    if (!fits) await batches.throw(options.reason)
    resultSets[set] ??= { columns, rows: [] }
    resultSets[set].rows.push(...rows)
  }
}
