import type { ExecuteOptions } from '@ezado/core/dialect'
import type { Request } from '../calls/compiled-call.js'
import type { Context } from '../calls/context.js'
import { endsTransaction } from '../calls/sql-text.js'
import type { WireValue } from '../wire/message-writer.js'
import type { Expectation, Reply } from '../wire/reply.js'
import type { Baseline } from './baseline.js'
import type { Link } from './link.js'
import {
  type Manner,
  type Plan,
  planCommand,
  planRecovery,
  planReset,
  type Reset,
  type Situation,
  type Step,
  type Transaction,
} from './plan.js'

export interface RunOptions extends Manner, Pick<Expectation, 'counts' | 'like' | 'onEnd' | 'onFull'> {
  readonly portal?: string
  /** The most rows to fetch now. */
  readonly rows?: number
}

/** The name of a prepared BEGIN, which a partial request can run without a Parse. See `hold`. */
const HOLD = 'ezado_hold'

let transactions = 0

/** Writes to a link what `plan.ts` decides, and tracks whether the session is clean. The caller does the sending. */
export class Session implements Situation {
  readonly link: Link
  readonly baseline: Baseline
  transaction: Transaction | undefined
  ranPrepare = false
  /** A partial request is `open` until its Sync, and `held` once it has begun a transaction block. */
  #partial: 'none' | 'open' | 'held' = 'none'
  /** The reply to the last reset, or `due` if something has run since. A clean session may have neither. */
  #lastReset: Reply | 'due' | undefined

  constructor(link: Link, baseline: Baseline) {
    this.link = link
    this.baseline = baseline
  }

  /** A partial request is waiting for its Sync. */
  get unsynced(): boolean {
    return this.#partial !== 'none'
  }

  /** Whether the next caller may have it. Ask only when no reply is outstanding. */
  get clean(): boolean {
    const wasReset = this.#lastReset !== 'due' && !this.#lastReset?.cutShort
    return wasReset && this.link.status === 'I' && !this.unsynced && !this.ranPrepare
  }

  /** Writes nothing: BEGIN is sent with the transaction's first command. */
  begin(begin: string, context: Context | undefined): void {
    this.transaction = { id: ++transactions, unsent: { begin, context }, ended: false }
  }

  end(verb: 'commit' | 'rollback'): Reply {
    this.transaction = undefined
    this.#write([verb])
    return this.sync({}, planReset(this, 'transaction'))
  }

  /** Writes a command, with its preamble and its reset. */
  start(request: Request, options: ExecuteOptions, run: RunOptions): Reply {
    const { transaction } = this
    const { text, call } = request
    const values = request.values(this.baseline.money)
    if (!call && /\bprepare\b/i.test(text)) this.ranPrepare = true
    // Only a rollback can follow a failure, and it removes the savepoint itself.
    if (transaction && this.link.status === 'E') transaction.guarded = false
    const plan = planCommand(this, request, options.context, run)
    if (transaction) {
      transaction.unsent = undefined
      transaction.guarded = call?.routine.conventions?.readOnly === true
    }
    this.#lastReset = 'due'
    this.link.copyData = request.copyData
    const reply = plan.queryPrefix
      ? this.#writeQuery(plan, plan.queryPrefix, text, options)
      : this.#writeStatement(plan, request, values, options, run)
    if (transaction && !call) reply.done.then(({ tags }) => (transaction.ended ||= endsTransaction(text, tags)))
    return reply
  }

  /** Ends the request that is being written, and writes `reset` in the place that its plan gives. */
  sync(expectation: Expectation = {}, reset?: Reset): Reply {
    const after = reset?.after
    if (reset && after !== undefined) this.#writeReset(reset)
    this.#partial = 'none'
    this.link.out.sync()
    const reply = this.#expect(expectation, after)
    if (reset) this.#lastReset = after === undefined ? this.#requestReset(reset) : reply
    return reply
  }

  /** Pgpool-II holds back the rows of a suspended portal until it has another answer to pass on, so we ask for one. */
  flush(maySuspend = false): void {
    if (maySuspend) this.link.out.describeStatement(HOLD)
    this.link.out.flush()
  }

  /**
   * Call this before a Parse that continues a partial request. Returns the number of statements that it wrote.
   *
   * In raw mode Pgpool-II commits before each Parse, unless a transaction block is open, so we open one. PgBouncer
   * needs no block, and in statement mode it hangs up on one, sometimes before it has passed on the server's error.
   */
  hold(): number {
    return this.baseline.pooled ? 0 : this.#openBlock()
  }

  /** Ends a partial request. Outside a transaction this also commits its work if `keep` is set, or else rolls it back. */
  endPartial(keep: boolean, expectation: Expectation): Reply {
    if (!keep) this.#openBlock()
    if (this.#partial === 'held') this.#write([keep ? 'commit' : 'rollback'])
    this.link.out.closeStatement(HOLD)
    return this.sync(expectation, this.transaction ? undefined : planReset(this, 'partial-request'))
  }

  /** Call this only when the session is `clean`. It frees the rows of a call that shared its reply with the reset. */
  forgetLastReply(): void {
    this.#lastReset = undefined
  }

  /** Resets the session if a failure kept its reset from running. If it is still not `clean` afterwards, drop it. */
  async recover(): Promise<void> {
    const { link } = this
    const inTransaction = link.status !== 'I'
    if (this.clean || this.unsynced || (this.ranPrepare && !inTransaction)) return
    if (typeof this.#lastReset === 'object') this.baseline.statements.forgetIfStale(this.#lastReset)
    this.#lastReset = this.#requestReset(planRecovery(this, inTransaction))
    link.send()
    await link.drained()
  }

  #writeStatement(plan: Plan, request: Request, values: WireValue[], limit: ExecuteOptions, run: RunOptions): Reply {
    const { link, transaction, baseline } = this
    const { partial, shared, portal = '', rows = 0, counts, like, onEnd, onFull } = run
    const { text, types, call } = request
    if (shared) link.takeOverSync()
    if (partial && (!transaction || rows > 0)) link.out.closeStatement(HOLD).parse(HOLD, 'begin')
    const before = this.#write(plan.preamble, plan.preparesPreamble)
    const statement = plan.preparesCommand
      ? baseline.statements.prepare(link.out, text, transaction?.id, plan.role)
      : undefined
    if (!statement) link.out.parse('', text, types)
    const description = like ? undefined : statement?.description
    const describes = !description && !like
    link.out.bind(portal, statement?.name ?? '', values)
    if (describes) link.out.describe(portal)
    link.out.execute(portal, rows)
    const reused = statement !== undefined && statement.uses++ > 0
    const expectation = { partial, description, like, limit, counts, before, reused, onEnd, onFull }
    const reply = partial ? this.#leaveOpen(expectation, rows > 0) : this.sync(expectation, plan.reset)
    if (partial && plan.opensBlock) this.#partial = 'held'
    if (shared) link.offerSync()
    if (statement && describes && call?.keepsColumns) {
      reply.done.then(({ sets }) => (statement.description = sets[0]?.description))
    }
    return reply
  }

  #leaveOpen(expectation: Expectation, maySuspend: boolean): Reply {
    this.#partial = 'open'
    this.flush(maySuspend)
    return this.#expect(expectation)
  }

  #writeQuery({ preamble, reset }: Plan, ours: readonly string[], text: string, limit: ExecuteOptions): Reply {
    const first = preamble.length > 0 ? this.sync({ before: this.#write(preamble) }) : undefined
    const prefix = ours.map((statement) => `${statement}; `).join('')
    this.link.out.query(prefix + text)
    const reply = this.#expect({ limit, before: ours.length })
    // If the preamble failed, report its error, and not that of the savepoint which it made fail.
    first?.done.then(({ failure }) => (reply.failure = failure ?? reply.failure))
    // The server counts an error's position from the start of our prefix.
    reply.done.then(({ failure }) => {
      if (failure?.position) failure.position = String(Number(failure.position) - [...prefix].length)
    })
    if (reset) this.#lastReset = this.#requestReset(reset)
    return reply
  }

  /** Writes a reset as a request of its own. */
  #requestReset(reset: Reset): Reply {
    const before = this.#writeReset(reset)
    if (reset.prepared) this.link.out.sync()
    return this.#expect({ before })
  }

  /** Every reset that follows a command is written here. Returns the number of statements. */
  #writeReset({ commit, statements, prepared }: Reset): number {
    this.#write(commit)
    if (prepared) this.baseline.statements.run(this.link.out, statements)
    else this.link.out.query(statements.join('; '))
    return commit.length + statements.length
  }

  /** Returns the number of statements. */
  #write(steps: readonly Step[], prepared = false): number {
    const { out } = this.link
    for (const step of steps) {
      const text = typeof step === 'string' ? step : step.text
      if (!prepared) out.parse('', text)
      const name = prepared ? this.baseline.statements.prepare(out, text).name : ''
      out.bind('', name, typeof step === 'string' ? [] : step.values).execute('')
    }
    return steps.length
  }

  #openBlock(): number {
    if (this.#partial !== 'open' || this.transaction) return 0
    this.#partial = 'held'
    this.link.out.bind('', HOLD, []).execute('')
    return 1
  }

  #expect(expectation: Expectation, after?: number): Reply {
    const reply = this.link.expect(expectation, after)
    this.baseline.statements.confirmBy(reply)
    return reply
  }
}
