// Stands in for the PL/SQL that the dialect puts around a call. It goes by the statements that a block has, so one that
// the dialect leaves out has no effect here either.
//
// A script ends a transaction by clearing `session.transaction`, changes what cannot be restored through
// `session.settings`, and what can through `session.context` and `session.environment`. It prints to `session.printed`.
// With `session.outrunsBreak`, its block reaches its end before a break arrives.

import { OraError } from '@ezado/test-infra/oracle-peer'
import { checkNames } from './views.js'

const MOST_BIND_BYTES = 32_767
const RESTORED = {
  client_identifier: ['set_identifier(:old_identifier)', 'old_identifier'],
  client_info: ['set_client_info(:old_info)', 'old_info'],
  module: ['set_module(:old_module', 'old_module'],
  action: [', :old_action)', 'old_action'],
}
let lastTransaction = 0

/** Answers the statements that call no routine. `script` has the session's schema and role, and what it may see. */
export function housekeeping(statement, rig, script) {
  const { sql, session } = statement
  const step = (word, answer = {}) => {
    rig.log.push(word)
    return answer
  }
  if (sql === "alter session set time_zone = '+00:00'") return step('utc')
  if (sql.includes('modify_package_state')) return step('reset', reset(statement, rig, script))
  if (sql.startsWith('begin :done := sys_context'))
    return step('progress', { out: { done: session.context.get('EZ$DONE') } })
  if (/^(rollback to )?savepoint /.test(sql)) {
    if (!session.transaction) throw new OraError(1086, 'savepoint never established in this session or is invalid')
    return step(sql)
  }
  if (!/\bez\$/.test(sql) || /dbms_output\.disable|"\."/.test(sql)) return undefined
  return inFrame(statement, rig, () => {
    if (/^ +rollback;/m.test(sql)) Object.assign(session, { inTransaction: false, transaction: undefined })
    if (sql.includes('get_line')) return step('messages', { out: { messages: takePrinted(session) } })
    const savepoint = /savepoint \w+/.exec(sql)?.[0]
    return savepoint ? step(savepoint) : sql.includes(':began') ? {} : step('check')
  })
}

/** Runs `body` inside the block's own statements for its transaction and its messages. */
export async function inFrame({ sql, binds, session, signal }, rig, body) {
  const mode = /^ {2}set transaction (.*);/m.exec(sql)?.[1]
  if (mode) {
    if (session.inTransaction) throw new OraError(1453, 'SET TRANSACTION must be first statement of transaction')
    Object.assign(session, { inTransaction: true, transaction: `1.2.${++lastTransaction}` })
    rig.log.push(mode)
  }
  const id = mode ? session.transaction : binds.transaction_id
  const [statements, handler = ''] = sql.split(/^exception when others then/m)
  const mark = (part) => part.includes("put_line('ez$mark')") && session.printed.push('ez$mark')
  if (sql.includes('dbms_output.disable')) session.printed = []
  try {
    const { out = {}, ...answer } = await body()
    if (signal.aborted && !session.outrunsBreak) return {}
    const printed = sql.includes(':messages :=') && { messages: out.messages ?? takePrinted(session) }
    mark(statements)
    const ended = sql.includes(':ended :=') && { began: id, ended: session.transaction === id ? null : 'Y' }
    return { ...answer, out: withLongBinds({ ...out, ...printed, ...ended }) }
  } catch (error) {
    // Nothing has run of a block that does not compile.
    if (mode && error.number === 6550) Object.assign(session, { inTransaction: false, transaction: undefined })
    else if (session.transaction !== id) mark(handler)
    throw error
  }
}

function takePrinted(session) {
  return (
    session.printed
      ?.splice(0)
      .map((line) => `${line}\0`)
      .join('') || null
  )
}

function withLongBinds(out) {
  for (const name of ['messages', 'packed_output']) {
    if (Buffer.byteLength(out[name] ?? '') > MOST_BIND_BYTES)
      Object.assign(out, { [name]: null, [`long_${name}`]: out[name] })
  }
  return out
}

function reset(
  { sql, binds, session },
  { refused },
  { schema = 'HR', role = 'PRIMARY', seesLocks = true, refusesReset },
) {
  if (refusesReset && sql.includes('set_module')) throw new OraError(1031, 'insufficient privileges')
  Object.assign(session, { inTransaction: false, transaction: undefined, printed: [] })
  const { context } = session
  session.environment ??= {}
  for (const [key, [call, bind]] of Object.entries(RESTORED))
    if (sql.includes(call)) session.environment[key] = binds[bind]
  if (sql.includes("clear_all_context('CLIENTCONTEXT')")) context.clear()
  for (const [, key, value] of sql.matchAll(/set_context\('CLIENTCONTEXT', :(\w+), :(\w+)\)/g)) {
    context.set(binds[key], binds[value])
  }
  for (const query of [binds.locks_query, binds.tables_query]) checkNames(query ?? '')
  if (binds.locks_query && !seesLocks) refused.push('locks')
  const environment = { current_schema: schema, database_role: role, ...session.environment }
  return {
    out: {
      ...Object.fromEntries(Object.entries(environment).map(([key, value]) => [`the_${key}`, value])),
      settings: session.settings ?? 'clean',
      client_context:
        [...context]
          .flat()
          .map((part) => `${part}\0`)
          .join('') || null,
      locks: binds.locks_query && seesLocks ? `${session.locks ?? 0}` : null,
      tables: binds.tables_query && `${session.privateTables ?? 0}`,
    },
  }
}
