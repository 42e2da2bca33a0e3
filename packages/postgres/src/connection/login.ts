import pg from 'pg'
import { socketOf, watchChannelBinding } from '../driver.js'
import { applySettings, baselineOf } from '../session/baseline.js'
import { Link } from '../session/link.js'
import { Session } from '../session/session.js'
import { readSessionState, type SessionState, withOwnSettings } from '../session/session-state.js'
import type { LoginSettings } from '../settings/settings.js'
import { DirectSocket } from '../wire/direct-socket.js'
import { runHooks, type Warn } from './on-connect.js'

export const SET_UP_TIMEOUT_MS = 30_000

/** Logs in to one host. `accept` throws if the session is not of the kind that is wanted. */
export async function logIn(
  { config, needsChannelBinding, searchPath }: LoginSettings,
  signal: AbortSignal,
  warn: Warn,
  accept: (found: SessionState) => void,
): Promise<Session> {
  signal.throwIfAborted()
  const client = new pg.Client({
    ...config,
    password: config.password,
    stream: config.stream ?? (() => new DirectSocket()),
  })
  const drop = (): unknown => socketOf(client)?.destroy()
  const isBound = watchChannelBinding(client)
  client.on('error', ignore)
  signal.addEventListener('abort', drop)
  try {
    await client.connect()
    if (needsChannelBinding && !isBound()) {
      throw new Error('channel_binding=require, but the server did not bind the login')
    }
    return await inTime(client, async () => {
      const found = await readSessionState(client)
      accept(found)
      let state = config.onConnect ? await runHooks(client, [config.onConnect], found, warn) : kept(found, warn)
      if (state.inTransaction) throw new Error('onConnect left a transaction open')
      if (searchPath) state = { ...state, settings: new Map([...state.settings, ['search_path', searchPath]]) }
      if (!state.pooled && (searchPath || state.overrides.length > 0))
        await client.query(applySettings(state).join('; '))
      // The pool keeps the process alive for as long as the connection is in use.
      socketOf(client)?.unref?.()
      const link = new Link(client, config, async (intact) => (intact ? client.end() : undefined))
      return new Session(link, baselineOf(state, withOwnSettings(found)))
    })
  } catch (error) {
    drop()
    throw error
  } finally {
    signal.removeEventListener('abort', drop)
  }
}

/** The state to keep of a session that has no hooks. Warns if that loses a role. */
export function kept(found: SessionState, warn: Warn): SessionState {
  const role = found.pooled && found.settings.get('role')
  if (role) {
    warn(`A session behind the pooler has the role ${role}, which may be another client's, so calls run without it`)
  }
  return withOwnSettings(found)
}

/** Drops the client if the work takes too long. */
export async function inTime<T>(client: pg.Client, work: () => Promise<T>, timeoutMs = SET_UP_TIMEOUT_MS): Promise<T> {
  const giveUp = (): unknown => socketOf(client)?.destroy(new Error('the server did not answer'))
  const timer = setTimeout(giveUp, timeoutMs).unref()
  return work().finally(() => clearTimeout(timer))
}

/** An `error` listener for pg's client. The link sees the same error, and fails the calls on it. */
export function ignore(): void {}
