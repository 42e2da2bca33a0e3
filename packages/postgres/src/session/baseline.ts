import { quoteText } from '../syntax.js'
import { type MoneyFormat, moneyFormat } from '../types/built-in.js'
import { SetDecoder } from '../types/set-decoder.js'
import type { SessionState } from './session-state.js'
import { Statements } from './statements.js'

/** The state that every reset brings a session back to, and the caches that last as long as the session does. */
export interface Baseline extends Pick<SessionState, 'pooled' | 'readOnly'> {
  /** When the state was read. */
  readonly since: number
  /** A pooler's other clients, or a borrowed pool's owner, may leave anything on the session between two calls. */
  readonly usedByOthers: boolean
  readonly money: MoneyFormat
  readonly reset: readonly string[]
  /** Fails if the open transaction has written. Otherwise it resets and commits. */
  readonly resetAfterRead: readonly string[]
  /** Behind a pooler this leaves out our own settings, since another client may get the session next. */
  readonly resetForOthers: readonly string[]
  readonly statements: Statements
  readonly decoder: SetDecoder
}

/** These are set last, since the role may lack the right to make the other settings. */
const IDENTITY: readonly string[] = ['session_authorization', 'role']

/** Fails a transaction that has written, by casting text to a number. The text is for whoever reads the server's log. */
const REFUSE_WRITES = `(case when pg_catalog.pg_current_xact_id_if_assigned() is not null
  then 'A function that is declared STABLE wrote, so EzAdo runs it again on its own' end)::pg_catalog.int4`

/** `forOthers` is the state in which a pooler's other clients should find the session. */
export function baselineOf(state: SessionState, forOthers: SessionState = state): Baseline {
  const { pooled, readOnly } = state
  const money = moneyFormat(state.zeroMoney)
  return {
    pooled,
    readOnly,
    since: Date.now(),
    usedByOthers: pooled,
    money,
    reset: resetTo(state),
    // A transaction that has not written has made no temporary table.
    resetAfterRead: [...resetWith(state, [REFUSE_WRITES]), 'commit'],
    resetForOthers: resetTo(pooled ? forOthers : state),
    statements: new Statements(),
    decoder: new SetDecoder(money),
  }
}

/** Statements that bring a session back to `state`. Unlike DISCARD ALL, they keep its prepared statements and plans. */
export function resetTo(state: SessionState): string[] {
  return ['discard temp', ...resetWith(state, [])]
}

/** Statements that make the settings of `state`, and undo nothing. */
export function applySettings(state: SessionState): string[] {
  return [`select ${settingCalls(state).join(', ')}`, ...state.overrides]
}

function resetWith(state: SessionState, checks: readonly string[]): string[] {
  return [
    'reset all',
    'set session authorization default',
    ...(state.pooled ? ['reset role'] : []),
    'close all',
    'unlisten *',
    'discard sequences',
    `select ${[...checks, 'pg_catalog.pg_advisory_unlock_all()', ...settingCalls(state)].join(', ')}`,
    ...state.overrides,
  ]
}

function settingCalls({ settings }: SessionState): string[] {
  return [...settings]
    .sort(([one], [other]) => IDENTITY.indexOf(one) - IDENTITY.indexOf(other))
    .map((pair) => `pg_catalog.set_config(${pair.map(quoteText).join(', ')}, false)`)
}
