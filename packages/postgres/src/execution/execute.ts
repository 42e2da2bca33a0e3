import { type ExecuteOptions, quoteName, type RawResult, type RawResultSet } from '@ezado/core/dialect'
import type { CompiledCall, Request } from '../calls/compiled-call.js'
import { NO_ROWS, readOutputs, resultOf } from '../calls/outcome.js'
import { spreadRecords } from '../calls/records.js'
import type { RunOptions, Session } from '../session/session.js'
import { SYNTAX } from '../syntax.js'
import { check, type Reply } from '../wire/reply.js'
import type { WireSet } from '../wire/rows.js'
import { decodeSet } from './result-sets.js'

const ROWS: RunOptions = { counts: 'rows' }
const OUTPUTS: RunOptions = { counts: 'outputs' }

/** Runs a request and buffers its rows, in one round trip. Cursors take a second. */
export async function executeRequest(session: Session, request: Request, options: ExecuteOptions): Promise<RawResult> {
  const { call } = request
  if (call?.hasCursors) return executeWithCursors(session, request, call, options)
  return readResult(session, call, await runRequest(session, request, options, countsOf(call)), options)
}

/** Sends a request. If a stale prepared statement kept a call outside a transaction from running, sends it once more. */
export async function runRequest(
  session: Session,
  request: Request,
  options: ExecuteOptions,
  run: RunOptions,
): Promise<Reply> {
  for (let repeatable = request.call !== undefined && !session.transaction; ; repeatable = false) {
    const reply = session.start(request, options, run)
    session.link.send()
    const stale = session.baseline.statements.forgetIfStale(await reply.done)
    if (!stale || !repeatable || options.cancelled || reply.lost) return reply
    if (session.unsynced) session.sync()
  }
}

/**
 * Runs a read on a connection that other reads share. Returns `undefined` if the read had no effect and must run again
 * alone. With `soon` it is sent at the end of this turn of the event loop, in one write with other reads.
 */
export async function executeShared(
  session: Session,
  request: Request,
  options: ExecuteOptions,
  soon: boolean,
): Promise<RawResult | undefined> {
  const { call } = request
  const reply = session.start(request, options, { counts: countsOf(call).counts, shared: true })
  if (soon) session.link.sendSoon()
  else session.link.send()
  const { failure, stage, skipped } = await reply.done
  if (call && stage === 'after' && failure?.code === '22P02') call.writes = true
  if (session.baseline.statements.forgetIfStale(reply) || skipped || (failure && stage !== 'call')) return undefined
  const result = readResult(session, call, reply, options)
  // Looking up a type fails if a read in front of the look-up has failed. Run this read again alone.
  return result instanceof Promise ? result.catch(() => undefined) : result
}

export function countsOf(call: CompiledCall | undefined): RunOptions {
  return !call || call.yields === 'rows' ? ROWS : OUTPUTS
}

/** Returns a promise only if a type must be looked up on the server. */
export function readResult(
  session: Session,
  call: CompiledCall | undefined,
  reply: Reply,
  options: ExecuteOptions,
): RawResult | Promise<RawResult> {
  const sets = setsOf(call, reply, options)
  const decoded = sets.map((set) => session.baseline.decoder.decode(set))
  if (!decoded.includes(undefined)) return resultOf(call, reply, decoded as RawResultSet[])
  const decodeRest = async (): Promise<RawResult> => {
    for (const [at, set] of sets.entries()) decoded[at] ??= await decodeSet(session, set, options)
    return resultOf(call, reply, decoded as RawResultSet[])
  }
  return decodeRest()
}

/** Throws the reply's failure, or gives the sets that are to be decoded. */
export function setsOf(call: CompiledCall | undefined, reply: Reply, options: ExecuteOptions): readonly WireSet[] {
  const { sets, overflowed } = check(reply)
  if (overflowed) throw options.reason
  if (!call) return sets
  call.description = sets[0]?.description
  if (call.yields === 'nothing') return []
  return call.records ? sets.map((set) => spreadRecords(set)) : sets
}

/** Pgpool-II knows only the portals that its client has bound, so a cursor is read with FETCH. */
export function writeFetch({ link }: Session, cursor: string, rows: number | 'all'): void {
  link.out.parse('', `fetch forward ${rows} from ${quoteName(SYNTAX, cursor)}`).bind('', '', [])
  link.out.describe('').execute('')
}

/** No BEGIN comes before the call, so a procedure may commit before it opens its cursors. */
async function executeWithCursors(
  session: Session,
  request: Request,
  call: CompiledCall,
  options: ExecuteOptions,
): Promise<RawResult> {
  const { link } = session
  try {
    const first = check(await runRequest(session, request, options, { partial: true, counts: 'outputs' }))
    if (first.overflowed) throw options.reason
    const { outputs, cursors } = readOutputs(call, first.sets[0] && (await decodeSet(session, first.sets[0], options)))
    if (options.cancelled) throw options.reason
    const opened = cursors.filter((name) => name !== null)
    const before = session.hold()
    for (const name of opened) writeFetch(session, name, 'all')
    for (const name of opened) link.out.closePortal(name)
    const reply = session.endPartial(true, { limit: options, before })
    link.send()
    if (check(await reply.done, true, first.messages).overflowed) throw options.reason
    const resultSets: RawResultSet[] = []
    for (const name of cursors) {
      const set = name === null ? undefined : reply.sets.shift()
      resultSets.push(set ? await decodeSet(session, set, options) : NO_ROWS)
    }
    return { resultSets, outputs, messages: [...first.messages, ...reply.messages], rowsAffected: null }
  } finally {
    if (session.unsynced) await endPartial(session, [], false, options)
  }
}

/** Closes the portals of a partial request, and ends it. */
export function endPartial(
  session: Session,
  portals: readonly string[],
  keep: boolean,
  limit: ExecuteOptions,
): Promise<Reply> {
  for (const portal of portals) session.link.out.closePortal(portal)
  const reply = session.endPartial(keep, { limit })
  session.link.send()
  return reply.done
}
