import { DatabaseError } from '@ezado/core'
import type { Command } from '@ezado/core/dialect'
import { blockOf } from '../calls/block.js'
import { linesOf } from '../calls/reply.js'
import { frameBinds, type Request } from '../calls/request.js'
import { type RoutineNotes, routineNotes } from '../catalog/notes.js'
import type { Answers, Link } from '../link.js'
import { CONTEXT_NAMESPACE } from '../syntax.js'

/** The driver gives a session the process's time zone, which would then affect CURRENT_DATE and comparisons. */
export const USE_UTC = "alter session set time_zone = '+00:00'"

/** SQL text that may leave something which the reset does not see. */
const CHANGES_SESSION = /\b(?:alter\s+session|private\s+temporary|dbms_lock|dbms_alert)\b/i

/** A session holds a TO lock on each temporary table that it has rows in, and a UL lock for DBMS_LOCK. */
const LOCKS = "select count(*) from sys.v_$lock where sid = sys_context('userenv', 'sid') and type in ('TO', 'UL')"
const PRIVATE_TABLES = 'select count(*) from sys.user_private_temp_tables'

/** With tracing on, the driver writes a key of Oracle's own into the context with every request. */
const NOT_THE_DRIVERS = "upper(attribute) not like 'ORA$%'"

const DECLARATIONS = [
  'ez$hash number;',
  'ez$context varchar2(32767);',
  // If the block named a view that the login may not read, it would not compile. So the query runs as dynamic SQL.
  `function ez$count(ez$query varchar2) return varchar2 is
  ez$found pls_integer;
  ez$no_view exception;
  pragma exception_init(ez$no_view, -942);
  ez$no_privilege exception;
  pragma exception_init(ez$no_privilege, -1031);
  ez$no_read exception;
  pragma exception_init(ez$no_read, -41900);
begin
  if ez$query is null then return null; end if;
  execute immediate ez$query into ez$found;
  return ez$found;
exception
  when ez$no_view or ez$no_privilege or ez$no_read then return null;
end;`,
]
const CLEAR = ['rollback;', 'sys.dbms_session.modify_package_state(sys.dbms_session.reinitialize);']
const RESTORE = [
  'if :old_identifier is null then',
  '  sys.dbms_session.clear_identifier;',
  'else',
  '  sys.dbms_session.set_identifier(:old_identifier);',
  'end if;',
  'sys.dbms_application_info.set_client_info(:old_info);',
  'sys.dbms_application_info.set_module(:old_module, :old_action);',
  // The driver's `clearAppContext` is no use here: setting any key before the next request cancels it.
  `sys.dbms_session.clear_all_context('${CONTEXT_NAMESPACE}');`,
]
const REPORT = `select sum(ora_hash(setting)) into ez$hash from (
  select namespace || '.' || attribute || '=' || ora_hash(value) as setting from sys.session_context
  where value is not null and ${NOT_THE_DRIVERS}
  union all
  select parameter || '=' || value from sys.nls_session_parameters
  union all
  select role from sys.session_roles
);
for ez$pair in (
  select attribute, value from sys.session_context
  where upper(namespace) = '${CONTEXT_NAMESPACE}' and ${NOT_THE_DRIVERS} order by attribute
) loop
  exit when lengthb(ez$context) > 28000;
  ez$context := ez$context || ez$pair.attribute || chr(0) || ez$pair.value || chr(0);
end loop;
:settings := ez$hash || '|' || sessiontimezone;
:client_context := ez$context;
:locks := ez$count(:locks_query);
:tables := ez$count(:tables_query);`
const ENVIRONMENT_KEYS = ['current_schema', 'database_role', 'client_identifier', 'client_info', 'module', 'action']
const REPORT_ENVIRONMENT = ENVIRONMENT_KEYS.map((key) => `:the_${key} := sys_context('userenv', '${key}');`)
const OUTPUTS = ['settings', 'client_context', 'locks', 'tables', ...ENVIRONMENT_KEYS.map((key) => `the_${key}`)]
/** The module is not compared, since Oracle may shorten its name when the reset sets it again. */
const COMPARED = OUTPUTS.filter((name) => name !== 'the_module')
const FIRST_RESET = blockOf(DECLARATIONS, [...CLEAR, REPORT, ...REPORT_ENVIRONMENT])

/** Decides whether a login's sessions are reused, and remembers which checks the server allows that login. */
export class ReusePolicy {
  readonly setting: boolean | 'never'
  #seesLocks = true

  constructor(setting: boolean | 'never') {
    this.setting = setting
  }

  get queries(): Record<string, string | null> {
    const asks = this.setting === false
    return { locks_query: asks && this.#seesLocks ? LOCKS : null, tables_query: asks ? PRIVATE_TABLES : null }
  }

  /** Whether a session must end after a routine with these notes, because the reset would not see what it left. */
  endsSession({ leftovers, hidden }: RoutineNotes): boolean {
    return this.setting !== true && (leftovers === true || (hidden === true && !this.#seesLocks))
  }

  /** If the login may not read its locks, stop asking: each refusal would be a line in the database's audit trail. */
  learn(locks: string | null | undefined): void {
    if (!locks) this.#seesLocks = false
  }
}

/** What a session was like before its first caller, and the reset that brings it back to that. */
export class SessionState {
  readonly #link: Link
  readonly #policy: ReusePolicy
  readonly #first: Answers
  readonly #reset: Request
  /** A command may have left something that the reset does not see, so the session must not be reused. */
  #mustEnd = false

  private constructor(link: Link, policy: ReusePolicy, first: Answers) {
    this.#link = link
    this.#policy = policy
    this.#first = first
    const { the_client_identifier = null, the_client_info = null, the_module = null, the_action = null } = first
    const inputs: Record<string, string | null> = {
      ...policy.queries,
      old_identifier: the_client_identifier,
      old_info: the_client_info,
      old_module: the_module,
      old_action: the_action,
    }
    const statements = [...CLEAR, ...RESTORE]
    const pairs = linesOf(first.client_context)
    for (let at = 0; at + 1 < pairs.length; at += 2) {
      Object.assign(inputs, { [`key_${at}`]: pairs[at], [`value_${at}`]: pairs[at + 1] })
      statements.push(`sys.dbms_session.set_context('${CONTEXT_NAMESPACE}', :key_${at}, :value_${at});`)
    }
    const text = blockOf(DECLARATIONS, [...statements, REPORT, ...REPORT_ENVIRONMENT])
    this.#reset = { text, binds: frameBinds({ inputs, outputs: OUTPUTS }) }
  }

  static async read(link: Link, policy: ReusePolicy): Promise<SessionState> {
    const first = await link.ask(FIRST_RESET, frameBinds({ inputs: policy.queries, outputs: OUTPUTS }))
    policy.learn(first.locks)
    return new SessionState(link, policy, first)
  }

  get schema(): string {
    return this.#first.the_current_schema ?? ''
  }

  get isOnPrimary(): boolean {
    return this.#first.the_database_role === 'PRIMARY'
  }

  /** Call this before each command. If the command could leave state that the reset cannot see, the session will end. */
  expect(command: Command): void {
    this.#mustEnd ||=
      command.kind === 'sql'
        ? CHANGES_SESSION.test(command.text)
        : this.#policy.endsSession(routineNotes(command.routine))
  }

  endAtReset(): void {
    this.#mustEnd = true
  }

  /** Undoes all that can be undone, and asks the server what is left. `false` means that the session must end. */
  async reset(): Promise<boolean> {
    const changed = await this.#resetAndCompare()
    return changed === undefined && !this.#mustEnd && this.#policy.setting !== 'never'
  }

  /** Why the reset does not work, on a session that no caller has changed. */
  async fault(): Promise<string | undefined> {
    try {
      const changed = await this.#resetAndCompare()
      return changed && `it does not restore the session's ${changed.replace('the_', '').replace('_', ' ')}`
    } catch (error) {
      if (error instanceof DatabaseError) return error.message
      throw error
    }
  }

  /** Gives the first thing that is not as it was at login. */
  async #resetAndCompare(): Promise<string | undefined> {
    const now = await this.#link.ask(this.#reset.text, this.#reset.binds)
    return COMPARED.find((name) => now[name] !== this.#first[name])
  }
}
