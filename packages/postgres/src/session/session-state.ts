import type pg from 'pg'
import { processIdOf } from '../driver.js'
import { quoteText } from '../syntax.js'

/** What the server says about a session. */
export interface SessionState {
  /** A pooler, such as PgBouncer, may give each transaction another session of the server. */
  readonly pooled: boolean
  readonly inTransaction: boolean
  readonly readOnly: boolean
  readonly standby: boolean
  /** A zero of the type `money`, as the server writes it. It shows the locale's format. */
  readonly zeroMoney: string
  /** SET statements that we add if the session's own settings would make values inexact or unreadable. */
  readonly overrides: readonly string[]
  /** What was set after the login, the role included. */
  readonly settings: ReadonlyMap<string, string>
}

/** The settings that a pooler keeps for each client. Any other may have been left by somebody else. */
const POOLER_SETTINGS = /^(application_name|client_encoding|DateStyle|TimeZone|standard_conforming_strings)$/

/** The server does not list custom settings such as `app.tenant`, so `names` has those to look for. */
export async function readSessionState(
  client: pg.Client,
  names: readonly string[] = [],
  login = client.user,
): Promise<SessionState> {
  const { rows } = await client.query(`
    select pg_catalog.json_build_object(
      'processId', pg_catalog.pg_backend_pid(), 'zeroMoney', 0::pg_catalog.money::text, 'user', session_user,
      'inTransaction', pg_catalog.now() <> pg_catalog.statement_timestamp(), 'role', pg_catalog.current_setting('role'),
      'readOnly', pg_catalog.current_setting('transaction_read_only')::bool, 'standby', pg_catalog.pg_is_in_recovery(),
      'overrides', pg_catalog.array_remove(array[
        case when pg_catalog.current_setting('DateStyle') not like 'ISO%' then 'set DateStyle = ISO' end,
        case when pg_catalog.current_setting('client_encoding') <> 'UTF8' then 'set client_encoding = UTF8' end,
        (select 'set extra_float_digits = 3' from pg_catalog.pg_settings
          where name = 'extra_float_digits' and least(setting::int, reset_val::int) < 1),
        (select 'set array_nulls = on' from pg_catalog.pg_settings
          where name = 'array_nulls' and 'off' in (setting, reset_val))], null),
      'settings', array(
        select array[name, setting] from pg_catalog.pg_settings where source = 'session' and name not like 'transaction%'
        union all
        select array[name, setting]
        from pg_catalog.unnest(array[${names.map(quoteText)}]::text[]) name, pg_catalog.current_setting(name, true) setting
        where setting <> ''))::text as state`)
  const { processId, user, role, settings: pairs, ...found } = JSON.parse(rows[0].state)
  const settings = new Map<string, string>(pairs)
  if (user !== login) settings.set('session_authorization', user)
  if (role !== 'none') settings.set('role', role)
  return { ...found, pooled: processId !== processIdOf(client), settings }
}

/** Behind a pooler, drops the settings that another client may have left. */
export function withOwnSettings(state: SessionState): SessionState {
  if (!state.pooled) return state
  return { ...state, settings: new Map([...state.settings].filter(([name]) => POOLER_SETTINGS.test(name))) }
}
