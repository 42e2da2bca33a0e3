import { AsyncResource } from 'node:async_hooks'
import type pg from 'pg'
import { calledNames } from '../catalog/read-only.js'
import { untilIdle } from '../driver.js'
import { resetTo } from '../session/baseline.js'
import { readSessionState, type SessionState, withOwnSettings } from '../session/session-state.js'

/** `onConnect`, or a borrowed pool's `verify` or `connect` listener. */
export type Hook = (client: pg.Client) => unknown
/** Reports session state that will not hold for every call. */
export type Warn = (message: string) => void

const DOTTED_NAME = /(?<![\w$\u0080-\uffff])[\w$\u0080-\uffff]+(?:\.[\w$\u0080-\uffff]+)+/g
const COMPUTED_NAME =
  /set_config\s*\((?!\s*(?:E?'[^']*'|\$\d+)(?:::\w+)?\s*,)|\bexecute\s+(?:format\s*\(\s*)?'\s*set\s+(?:session\s+)?[\w."]*['%]/i
const OTHER_STATE = /\bcreate\s+temp|\blisten\s|_advisory_lock|\bwith\s+hold\b/i

const SOURCES_QUERY = `
  select case when prosrc = '' then pg_catalog.pg_get_functiondef(oid) else prosrc end as source from pg_catalog.pg_proc
  where pg_catalog.lower(proname) = any($1) and prokind in ('f', 'p') and pronamespace <> 'pg_catalog'::regnamespace`

/**
 * Runs work in the async context that loaded this module. What is set up there holds for every caller, so it must not
 * find one request's identity in an `AsyncLocalStorage`.
 */
export const outsideRequests: <T>(work: () => T) => T = AsyncResource.bind(<T>(work: () => T): T => work())

/**
 * Runs the hooks on a session whose state is `bare`, and returns the state that they leave. Behind a pooler they run in
 * a transaction, so that they all reach one session of the server. That session is then reset for other clients.
 */
export async function runHooks(
  client: pg.Client,
  hooks: readonly Hook[],
  bare: SessionState,
  warn: Warn,
): Promise<SessionState> {
  const reset = resetTo(withOwnSettings(bare)).join('; ')
  let login = client.user
  if (bare.pooled) {
    await client.query(`begin; ${reset}`)
    login = (await client.query('select session_user::text as login')).rows[0].login
  }
  const text = await withCalledSources(client, await runRecorded(client, hooks))
  const state = await readSessionState(client, [...new Set(text.replaceAll('"', '').match(DOTTED_NAME))], login)
  if (COMPUTED_NAME.test(text)) warn('onConnect makes a setting whose name is worked out as it runs, so it may be lost')
  if (OTHER_STATE.test(text)) warn('onConnect leaves a temporary table, a lock, a cursor or a LISTEN, which is cleared')
  if (!bare.pooled) return state
  if (!state.inTransaction) warn('onConnect commits, so behind a pooler its role and settings may be lost')
  await client.query(`commit; ${reset}`)
  return { ...state, inTransaction: false }
}

/** Gives the SQL and the values that the hooks sent. */
async function runRecorded(client: pg.Client, hooks: readonly Hook[]): Promise<string> {
  const sent: unknown[] = []
  const { query } = client
  client.query = ((first: string | pg.QueryConfig, ...rest: unknown[]) => {
    sent.push(typeof first === 'string' ? first : [first.text, first.values], Array.isArray(rest[0]) && rest[0])
    return Reflect.apply(query, client, [first, ...rest])
  }) as typeof query
  try {
    for (const hook of hooks) await outsideRequests(() => hook(client))
    await untilIdle(client)
  } finally {
    client.query = query
  }
  return sent
    .flat(3)
    .filter((part) => typeof part === 'string')
    .join('\n')
}

/** Adds the source of every routine that the text calls, at any depth. */
async function withCalledSources(client: pg.Client, text: string, known: Set<string> = new Set()): Promise<string> {
  const names = [...calledNames(text)].filter((name) => !known.has(name))
  if (names.length === 0) return text
  const { rows } = await client.query(SOURCES_QUERY, [names])
  return withCalledSources(
    client,
    [text, ...rows.map(({ source }) => source)].join('\n'),
    new Set([...known, ...names]),
  )
}
