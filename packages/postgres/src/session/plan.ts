// Decides what is sent around each command so that no caller finds what another left. Nothing here does I/O.
//
// The rule: a reset follows the caller's last statement, in the same write. The pool lends the connection again only
// after the server has confirmed a reset.
import type { Request } from '../calls/compiled-call.js'
import { type Context, contextSettings, contextText } from '../calls/context.js'
import { hasSeveralStatements } from '../calls/sql-text.js'
import type { Baseline } from './baseline.js'

/** One of our own statements, with its values if it has any. */
export type Step = string | { readonly text: string; readonly values: readonly string[] }

/** A transaction that core began. */
export interface Transaction {
  readonly id: number
  /** Its BEGIN and its context, until they are sent with its first command. */
  unsent: { readonly begin: string; readonly context: Context | undefined } | undefined
  /** The caller's SQL text has committed it or rolled it back. */
  ended: boolean
  /** Its last command was a `Read Only` call, whose read-only savepoint is still open. */
  guarded?: boolean
}

/** What a plan needs to know about the session. */
export interface Situation {
  readonly baseline: Pick<Baseline, 'pooled' | 'usedByOthers' | 'reset' | 'resetAfterRead' | 'resetForOthers'>
  readonly transaction: Readonly<Transaction> | undefined
  /** SQL text may have run PREPARE. A reset can drop that statement only by dropping ours too. */
  readonly ranPrepare: boolean
}

/** How the caller wants its command run. */
export interface Manner {
  /** The request ends in Flush, not Sync, because more requests of the same call will follow. */
  readonly partial?: boolean
  /** Other callers' reads may be sent behind it before it is answered. */
  readonly shared?: boolean
}

export interface Plan {
  /** Runs before the command. If any of it fails, the command does not run. */
  readonly preamble: readonly Step[]
  readonly preparesPreamble: boolean
  /** Outside a transaction, the preamble begins a read-only one, which the end of the request must close. */
  readonly opensBlock: boolean
  /** If set, the command is sent as a simple Query, with these statements in front of its text. */
  readonly queryPrefix: readonly string[] | undefined
  /** The command is prepared under a name, and kept for later calls with the same `role`. */
  readonly preparesCommand: boolean
  readonly role: string | undefined
  /** Unset if the caller's transaction or partial request goes on. */
  readonly reset: Reset | undefined
}

export interface Reset {
  /** Runs first, to commit the caller's work. It is never prepared, since the caller may have run DEALLOCATE. */
  readonly commit: readonly string[]
  readonly statements: readonly string[]
  readonly prepared: boolean
  /**
   * If set, the reset is part of the caller's request, and the caller's outcome depends on this many statements of
   * `commit` and `statements`. Otherwise it is a request of its own.
   */
  readonly after: number | undefined
}

/** The caller's last piece of work, which the reset follows. */
export type Work = 'call' | 'shared-read' | 'guarded-read' | 'transaction' | 'partial-request' | 'sql-text'

const NONE: readonly string[] = []
/** Outside a transaction block a bare COMMIT would put a warning in the server's log. */
const COMMIT: readonly string[] = ['begin', 'commit']
/** The server lets nothing write until this savepoint is released. The next command that may write releases it. */
const GUARD: readonly string[] = ['savepoint ezado_read', 'set transaction read only']
const UNGUARD: readonly string[] = ['release ezado_read']

export function planCommand(
  situation: Situation,
  { text, call, types, keepsPlan }: Request,
  callContext: Context | undefined,
  { partial, shared }: Manner,
): Plan {
  const { baseline, transaction } = situation
  const context = transaction ? transaction.unsent?.context : callContext
  const guarded = call?.routine.conventions?.readOnly === true
  const begin = transaction ? transaction.unsent?.begin : guarded ? 'begin read only' : shared ? 'begin' : undefined
  const isFirst = !transaction || transaction.unsent !== undefined
  let preamble = isFirst ? planPreamble(baseline, context, begin, call?.routine.kind !== 'function') : NONE
  if (transaction && guarded !== (transaction.guarded === true))
    preamble = [...preamble, ...(guarded ? GUARD : UNGUARD)]
  const opensBlock = guarded && !transaction
  const work = shared ? 'shared-read' : opensBlock ? 'guarded-read' : call ? 'call' : 'sql-text'
  const plan: Plan = {
    preamble,
    opensBlock,
    // A routine may have dropped our prepared statements. Only a call outside a transaction can then be sent again.
    preparesPreamble: call !== undefined && !transaction && !baseline.pooled,
    queryPrefix: undefined,
    preparesCommand: keepsPlan === true && !baseline.pooled,
    role: context && contextSettings(context).role,
    reset: transaction || partial ? undefined : planReset(situation, work),
  }
  // Only a simple Query can hold several statements. It takes no values, and it cannot be part of another request.
  if (call || partial || types?.length || (preamble.length > 0 && !hasSeveralStatements(text))) return plan
  if (preamble.every((step) => typeof step === 'string')) return { ...plan, preamble: NONE, queryPrefix: preamble }
  // A context has values, so it goes in a request of its own, which leaves its transaction open. If that request
  // fails, the savepoint fails too, and the caller's text does not run.
  return transaction
    ? { ...plan, queryPrefix: ['savepoint ezado', 'release ezado'] }
    : { ...plan, preamble: preamble.slice(0, -1), queryPrefix: ['savepoint ezado', 'commit'] }
}

export function planReset(situation: Situation, work: Work): Reset {
  const { baseline, ranPrepare } = situation
  if (work === 'guarded-read') {
    const reset = planReset(situation, 'call')
    return { ...reset, commit: ['commit'], after: reset.after && 1 }
  }
  // A pooler may run each transaction on another session of the server, which lacks our prepared statements.
  if (baseline.pooled || ranPrepare) return planRecovery(situation, false)
  switch (work) {
    case 'call':
      // The commit comes first, because deferred triggers run then, and may need the call's settings.
      return { commit: COMMIT, statements: baseline.reset, prepared: true, after: COMMIT.length }
    case 'shared-read':
      // This reset runs inside the read's transaction, and fails it if the read wrote. After any failure the server
      // refuses the reads behind this one, so none of them can see a session that was not reset.
      return {
        commit: NONE,
        statements: baseline.resetAfterRead,
        prepared: true,
        after: baseline.resetAfterRead.length,
      }
    case 'transaction':
      return { commit: NONE, statements: baseline.reset, prepared: true, after: 0 }
    default:
      // The caller may have left a transaction open, or failed. The server tells us which only at a Sync.
      return { commit: NONE, statements: baseline.reset, prepared: true, after: undefined }
  }
}

/** A reset that needs no prepared statement. It is also the second try, if the first reset failed or was skipped. */
export function planRecovery({ baseline, ranPrepare }: Situation, inTransaction: boolean): Reset {
  const statements = [...baseline.resetForOthers]
  if (inTransaction) statements.unshift('rollback')
  if (ranPrepare) statements.push('deallocate all')
  return { commit: NONE, statements, prepared: false, after: undefined }
}

/** `begin` opens the command's transaction, if it has one. A session that others use is reset before the command too. */
function planPreamble(
  { pooled, usedByOthers, reset }: Situation['baseline'],
  context: Context | undefined,
  begin: string | undefined,
  mayCommit: boolean,
): readonly Step[] {
  if (!usedByOthers && !context?.size) return begin ? [begin] : NONE
  // A procedure can commit only if it is first in its transaction, and its ROLLBACK must not undo the context. So its
  // context is set for the session and committed beforehand.
  const early = mayCommit && !begin
  const settings = context?.size ? contextSettings(context) : undefined
  // Behind a pooler we prefer local settings, which no other client can see. Elsewhere they are unsafe: Pgpool-II looks
  // like the server itself, and may commit between them and the call.
  const set = settings ? [{ text: contextText(settings, pooled && !early), values: settings.values }] : []
  const apart = [...(usedByOthers ? reset : []), ...(early ? set : [])]
  return [...(apart.length > 0 ? ['begin', ...apart, 'commit'] : []), ...(begin ? [begin] : []), ...(early ? [] : set)]
}
