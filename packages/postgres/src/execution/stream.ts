import type { ExecuteOptions, RawBatch, RawStream } from '@ezado/core/dialect'
import type { Request } from '../calls/compiled-call.js'
import { readOutputs, rowsAffected } from '../calls/outcome.js'
import { asOneRecord, spreadRecords } from '../calls/records.js'
import type { RunOptions, Session } from '../session/session.js'
import { check, type Expectation, Reply } from '../wire/reply.js'
import { dropRows, type WireSet } from '../wire/rows.js'
import { endPartial, runRequest, writeFetch } from './execute.js'
import { decodeSet } from './result-sets.js'

const PORTAL = 'ezado_stream'
const FIRST_ROWS = 16
const MOST_ROWS = 2000
const BATCH_BYTES = 131_072
const FOR_ROWS: RunOptions = { partial: true, portal: PORTAL, rows: FIRST_ROWS, counts: 'messages' }
const FOR_OUTPUTS: RunOptions = { partial: true, portal: PORTAL, counts: 'outputs' }

/** Where a set's rows come from: the request's own statement, or one of its cursors. */
type Source = { readonly request: Request } | { readonly cursor: string; readonly position: number }
type OnFull = Expectation['onFull']

/**
 * Fetches a batch only when the consumer asks for one, so the server does the waiting. Outside a transaction the
 * call commits after its last row is taken, and rolls back if the consumer leaves before that.
 */
export async function* streamRequest(session: Session, request: Request, options: ExecuteOptions): RawStream {
  const { call } = request
  const hasRows = !call || call.yields === 'rows'
  const messages: string[] = []
  const portals = [PORTAL]
  try {
    let outputs: unknown[] = []
    let affected: number | null = null
    if (hasRows) affected = yield* batches(session, { request }, options, messages)
    else {
      const first = check(await runRequest(session, request, options, FOR_OUTPUTS))
      if (first.overflowed) throw options.reason
      const [set] = first.sets
      for (const message of first.messages) messages.push(message)
      const given = readOutputs(call, set && (await decodeSet(session, set, options)))
      outputs = given.outputs
      for (const cursor of given.cursors) if (cursor !== null) portals.push(cursor)
      for (const [position, cursor] of given.cursors.entries()) {
        if (cursor !== null) yield* batches(session, { cursor, position }, options, messages)
      }
    }
    if (options.cancelled) throw options.reason
    const last = check(await endPartial(session, portals, true, options), true, messages)
    return { outputs, messages: [...messages, ...last.messages], rowsAffected: affected }
  } finally {
    if (session.unsynced) await endPartial(session, portals, false, options)
  }
}

/** Yields all the rows of a source, and returns the number of rows that were written. */
async function* batches(
  session: Session,
  source: Source,
  options: ExecuteOptions,
  messages: string[],
): AsyncGenerator<RawBatch, number | null, undefined> {
  const { request } = 'request' in source ? source : {}
  const { cursor, position = 0 } = 'cursor' in source ? source : {}
  const records = request?.call?.records
  let [total, asked] = [0, FIRST_ROWS]
  let set: WireSet | undefined
  for (let starts = request; ; starts = undefined) {
    const send = (onFull?: OnFull): Promise<Reply> =>
      starts
        ? runRequest(session, starts, options, { ...FOR_ROWS, onFull })
        : fetchRows(session, cursor, asked, options, onFull)
    const reply = records ? await send() : yield* inParts(session, send, position)
    if (reply.overflowed) throw options.reason
    set = records && reply.sets[0] ? spreadRecords(reply.sets[0], set?.description) : reply.sets[0]
    const failed = reply.error || reply.lost
    // A set with no rows still gives its columns.
    const isEmptySet = total + reply.rowCount === 0 && !failed
    if (set && (set.count > 0 || isEmptySet)) {
      // Yield the rows that came before an error, unless their types would have to be looked up.
      const batch = failed ? session.baseline.decoder.decode(set) : await decodeSet(session, set, options)
      if (batch) yield Object.assign(records === 'one' ? asOneRecord(batch) : batch, { set: position })
    }
    const { rowCount, rowBytes, suspended, tags } = check(reply, !starts, messages)
    for (const message of reply.messages) messages.push(message)
    total += rowCount
    if (cursor === undefined ? !suspended : rowCount < asked) {
      // The tag of a portal that was read in parts counts the last part alone.
      const affected = rowsAffected(tags)
      return affected === null || !set ? affected : total
    }
    asked = Math.min(MOST_ROWS, rowCount * 8, Math.ceil((BATCH_BYTES * rowCount) / rowBytes))
  }
}

/** Rows may be far wider than earlier ones. If a batch grows large, pause the socket and yield it in parts. */
async function* inParts(
  { link, baseline: { decoder } }: Session,
  send: (onFull: OnFull) => Promise<Reply>,
  position: number,
): AsyncGenerator<RawBatch, Reply, undefined> {
  let wake: (set: WireSet) => void = () => {}
  let left = false
  const sent = send((set) => {
    if (left) dropRows(set)
    // Pause only if the types are known: the answer to a look-up would come behind the rest of these rows.
    else if (decoder.knows(set.description, true)) {
      link.pause()
      wake(set)
    }
  })
  try {
    for (;;) {
      const full = new Promise<WireSet>((resolve) => {
        wake = resolve
      })
      const next = await Promise.race([sent, full])
      if (next instanceof Reply) return next
      const batch = decoder.decode(next, true)
      if (batch) {
        dropRows(next)
        yield Object.assign(batch, { set: position })
      }
      link.resume()
    }
  } finally {
    left = true
    link.resume()
    await sent
  }
}

function fetchRows(
  session: Session,
  cursor: string | undefined,
  rows: number,
  limit: ExecuteOptions,
  onFull: OnFull,
): Promise<Reply> {
  if (limit.cancelled) throw limit.reason
  const { link } = session
  const before = cursor === undefined ? 0 : session.hold()
  if (cursor === undefined) link.out.describe(PORTAL).execute(PORTAL, rows)
  else writeFetch(session, cursor, rows)
  session.flush(cursor === undefined)
  const reply = link.expect({ partial: true, before, limit, counts: 'messages', onFull })
  link.send()
  return reply.done
}
