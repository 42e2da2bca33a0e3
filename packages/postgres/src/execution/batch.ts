import type { ExecuteOptions, RawResult, RawResultSet, RoutineCommand } from '@ezado/core/dialect'
import { type CompiledCall, compiledCall } from '../calls/compiled-call.js'
import { resultOf } from '../calls/outcome.js'
import type { Session } from '../session/session.js'
import { check, type Reply } from '../wire/reply.js'
import { countsOf, executeRequest, readResult, setsOf } from './execute.js'

/**
 * Sends calls of one routine under one Sync, so the server runs none after a failure. A routine cannot end the
 * transaction block that they run in. Each result is flushed at once, so that core can time each call.
 */
export async function executeBatch(
  session: Session,
  commands: readonly RoutineCommand[],
  options: ExecuteOptions,
  done: (result: RawResult) => void,
): Promise<void> {
  const [first] = commands
  if (!first) return
  const call = compiledCall(first.routine)
  if (!canRead(session, call)) return done(await executeRequest(session, call.request(first.values), options))

  let delivered = 0
  /** Set once a result could not be delivered on arrival. Later results then wait too, to keep their order. */
  let held: { readonly error?: unknown } | undefined
  const onEnd = (reply: Reply): void => {
    if (held) return
    try {
      const sets = setsOf(call, reply, options).map((set) => session.baseline.decoder.decode(set, true))
      if (sets.includes(undefined)) held = {}
      else {
        done(resultOf(call, reply, sets as RawResultSet[]))
        delivered++
      }
    } catch (error) {
      held = { error }
    }
  }
  const { counts } = countsOf(call)
  const described = new Map<string, Reply>()
  const replies = commands.map(({ values }) => {
    const request = call.request(values)
    const like = call.keepsColumns ? described.get(request.text) : undefined
    const reply = session.start(request, options, { partial: true, counts, like, onEnd })
    if (!like) described.set(request.text, reply)
    return reply
  })
  const last = session.sync()
  session.link.send()
  await last.done
  if (held?.error) throw held.error
  for (const reply of replies.slice(delivered)) done(await readResult(session, call, reply, options))
  check(last, true)
}

/** A failed transaction cannot look a type up, so we batch only if the result's types are already known. */
function canRead({ baseline }: Session, { hasCursors, records, yields, description }: CompiledCall): boolean {
  if (hasCursors || records) return false
  return yields === 'nothing' || (description !== undefined && baseline.decoder.knows(description))
}
