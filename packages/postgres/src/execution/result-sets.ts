import type { ExecuteOptions, RawResultSet } from '@ezado/core/dialect'
import { unreadableInTime } from '../errors.js'
import type { Session } from '../session/session.js'
import { unknownTypes } from '../types/set-decoder.js'
import { typesQuery } from '../types/type-map.js'
import { check } from '../wire/reply.js'
import { textRows, type WireSet } from '../wire/rows.js'

/** Leaves out the types' comments, since a comment with no UTF-8 form would fail the query. */
const TYPES_QUERY = typesQuery(false)

/** Decodes a set, and first asks the server about its types if it must. */
export async function decodeSet(session: Session, set: WireSet, options: ExecuteOptions): Promise<RawResultSet> {
  const { decoder } = session.baseline
  return decoder.decode(set) ?? decoder.learn(set, await lookUp(session, unknownTypes(set.description), options))
}

async function lookUp(session: Session, oids: readonly number[], options: ExecuteOptions): Promise<unknown[]> {
  const { link, unsynced } = session
  const committed = !unsynced && !session.transaction
  // The cancel came too late to stop the call, but it may still arrive and stop this look-up.
  if (options.cancelled) throw committed ? unreadableInTime() : options.reason
  const before = session.hold()
  link.out.parse('', TYPES_QUERY).bind('', '', [`{${oids.join(',')}}`])
  link.out.describe('').execute('')
  if (unsynced) link.out.flush()
  else link.out.sync()
  const reply = link.expect({ partial: unsynced, before })
  link.send()
  if ((await reply.done).error && options.cancelled && committed) throw unreadableInTime()
  return check(reply, true).sets.flatMap(textRows).flat()
}
