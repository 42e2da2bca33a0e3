import type { ExecuteOptions } from '@ezado/core/dialect'
import type { Request } from '../calls/compiled-call.js'
import { type Context, contextSettings } from '../calls/context.js'
import { NO_STEPS, preambleSteps, type Step } from '../calls/preamble.js'
import { endsTransaction, hasSeveralStatements } from '../calls/sql-text.js'
import type { Expectation, Reply } from '../wire/reply.js'
import type { Baseline } from './baseline.js'
import type { Link } from './link.js'

export interface RunOptions extends Pick<Expectation, 'partial' | 'counts' | 'like' | 'onEnd' | 'onFull'> {
  readonly portal?: string
  /** The most rows to fetch now. */
  readonly rows?: number
  /** Other callers' reads may follow it before its reply has come. */
  readonly shared?: boolean
}

/** A transaction whose BEGIN waits to leave with its first command. */
interface Beginning {
  readonly text: string
  readonly context: Context | undefined
}

/** A prepared BEGIN, for the rest of a partial request. See `hold`. */
const HOLD = 'ezado_hold'
const BEGIN: readonly Step[] = ['begin']
const COMMIT: readonly string[] = ['commit']
const BEGIN_COMMIT: readonly Step[] = ['begin', 'commit']
/** A session that is used again this soon will probably be used again as soon. */
const BUSY_MS = 1

let transactions = 0

/** Writes requests to a link, each with what keeps its caller apart from the next. Sending is up to the caller. */
export class Session {
  readonly link: Link
  readonly baseline: Baseline
  /** Numbers the transaction that `begin` started. 0 outside one. */
  transaction = 0
  beginning: Beginning | undefined
  /** SQL text has ended that transaction behind core's back, even if it has begun another. */
  ended = false
  /** A partial request is waiting for its Sync. */
  unsynced = false
  /** When it was last given back to the pool. */
  releasedAt = Number.NEGATIVE_INFINITY
  /** A late reset is waiting for a Sync, which the next request or `settle` brings. */
  owesSync = false
  /** Something has run, and no reset is on its way. */
  #needsReset = false
  /** SQL text may have prepared a statement, and no reset can drop that one alone. */
  #hasForeignStatements = false
  #holding = false
  /** The answer to the last reset that was written. */
  #resetting: Reply | undefined
  /** The late reset that the last request followed, and the transaction that it was to begin. */
  #followed: readonly [Reply, Beginning | undefined] | undefined

  constructor(link: Link, baseline: Baseline) {
    this.link = link
    this.baseline = baseline
  }

  /** The next caller would find nothing, unless a reset that is still on its way fails. */
  get clean(): boolean {
    const used = this.#needsReset || this.unsynced || this.#hasForeignStatements
    return this.link.status === 'I' && !used && !this.#resetting?.cutShort
  }

  begin(text: string, context: Context | undefined): void {
    this.transaction = ++transactions
    this.beginning = { text, context }
    this.ended = false
  }

  leaveTransaction(): void {
    this.transaction = 0
    this.beginning = undefined
  }

  /** Writes a COMMIT or a ROLLBACK, and the reset. */
  end(text: string): Reply {
    this.leaveTransaction()
    if (this.#resetsByText) {
      const reply = this.query(text)
      this.resetIfNeeded()
      return reply
    }
    this.write([text])
    this.#run(this.baseline.reset)
    this.link.out.sync()
    return this.#resetBy(this.link.expect({ after: 0 }))
  }

  query(text: string, expectation?: Expectation): Reply {
    this.settle()
    this.link.out.query(text)
    return this.link.expect(expectation)
  }

  sync(expectation?: Expectation): Reply {
    this.unsynced = this.owesSync = this.#holding = false
    this.link.out.sync()
    return this.link.expect(expectation)
  }

  settle(): Reply | undefined {
    return this.owesSync ? this.sync() : undefined
  }

  start(request: Request, limit: ExecuteOptions, run: RunOptions): Reply {
    const { link, beginning, transaction, baseline } = this
    const { partial = false, portal = '', rows = 0, shared = false, counts, like, onEnd, onFull } = run
    const { text, call } = request
    const values = request.values(baseline.money)
    // Our own statements are prepared only where the request can be sent again if one of them has gone.
    const prepared = call !== undefined && transaction === 0 && !baseline.pooled
    const resets = prepared && !partial
    const context = transaction === 0 ? limit.context : beginning?.context
    const preamble =
      transaction === 0 || beginning
        ? preambleSteps(baseline, context, shared ? 'begin' : beginning?.text, call?.routine.kind !== 'function')
        : NO_STEPS
    this.#takeOver(resets)
    if (!call && /\bprepare\b/i.test(text)) this.#hasForeignStatements = true
    if (!call && values.length === 0 && !partial && (preamble.length === 0 || hasSeveralStatements(text))) {
      return this.#watch(text, this.#startScript(text, preamble, limit))
    }
    if (shared) link.chain()
    if (partial && (transaction === 0 || rows > 0)) link.out.closeStatement(HOLD).parse(HOLD, 'begin')
    const before = this.write(preamble, prepared)
    const role = context && contextSettings(context).role
    const statement =
      request.keepsPlan && !baseline.pooled ? baseline.statements.prepare(link.out, text, transaction, role) : undefined
    if (!statement) link.out.parse('', text, request.types)
    const description = like ? undefined : statement?.description
    link.out.bind(portal, statement?.name ?? '', values)
    if (!description && !like) link.out.describe(portal)
    link.out.execute(portal, rows)
    const late = resets && !shared && performance.now() - this.releasedAt < BUSY_MS
    const after = resets && !late ? this.#writeClosing(shared) : undefined
    if (partial) this.flush(rows > 0)
    else link.out.sync()
    if (shared) link.offerChain()
    this.unsynced = partial
    const reused = statement !== undefined && statement.uses++ > 0
    const reply = link.expect({ partial, description, like, limit, counts, before, after, reused, onEnd, onFull })
    baseline.statements.confirmBy(reply)
    if (late) this.#resetLate()
    else if (resets) this.#resetBy(reply)
    if (statement && !description && !like && call?.keepsColumns) {
      reply.done.then(({ sets }) => {
        statement.description = sets[0]?.description
      })
    }
    return call ? reply : this.#watch(text, reply)
  }

  /** Pgpool-II holds back the rows of a portal that has more, until it has something else to pass on. */
  flush(maySuspend = false): void {
    if (maySuspend) this.link.out.describeStatement(HOLD)
    this.link.out.flush()
  }

  /**
   * Comes before any Parse in the rest of a partial request, and gives the number of statements that it wrote. Outside
   * a transaction block, Pgpool-II's raw mode commits before each Parse. PgBouncer needs no block, and its statement
   * mode hangs up on one that fails, at times before it has passed on the error.
   */
  hold(): number {
    return this.baseline.pooled ? 0 : this.#openBlock()
  }

  /** Ends a partial request. Outside a transaction that commits its work, or else rolls it back, and resets. */
  endPartial(keep: boolean, expectation: Expectation): Reply {
    if (!keep) this.#openBlock()
    if (this.#holding) this.write([keep ? 'commit' : 'rollback'])
    this.link.out.closeStatement(HOLD)
    const reply = this.sync(expectation)
    this.resetIfNeeded()
    return reply
  }

  /** Follows a request, in the same write, with a reset, which so costs no round trip. */
  resetIfNeeded(): void {
    if (!this.#needsReset || this.transaction !== 0) return
    if (this.#resetsByText) this.#resetByText([])
    else this.#resetBy(this.sync({ before: this.#run(this.baseline.reset) }))
  }

  /** Waits for all replies, then clears whatever a failure has left. It is still not `clean` if that cannot be done. */
  async recover(): Promise<void> {
    const { link } = this
    this.settle()
    link.send()
    await link.drained()
    if (this.clean || this.unsynced || (link.status === 'I' && this.#hasForeignStatements)) return
    if (this.#resetting) this.wasStale(this.#resetting)
    this.#resetByText(link.status === 'I' ? [] : ['rollback'])
    link.send()
    await link.drained()
  }

  /** Whether the request was kept from running by the failure of the reset before it. If so, await `unblock`. */
  wasBlocked({ skipped, failure }: Reply): boolean {
    return this.#followed?.[0].failure !== undefined && (skipped || failure?.code === '25P02')
  }

  async unblock(): Promise<void> {
    this.beginning = this.#followed?.[1]
    this.#followed = undefined
    this.#needsReset = true
    this.baseline.statements.forgetAll()
    if (this.unsynced) this.sync()
    await this.recover()
    if (this.link.status !== 'I' || this.#resetting?.cutShort) this.link.destroy()
  }

  /** Whether the request failed only because a prepared statement was gone or out of date, and so never began to run. */
  wasStale(reply: Reply): boolean {
    const code = reply.failure?.code
    if (code === undefined) return false
    // A statement keeps the types that it was parsed with, even when they have been dropped and made again.
    const outdated = reply.reused && reply.stage === 'call' && !reply.bound && /^(0A000|XX000|42(?!501))/.test(code)
    if (code !== '26000' && !outdated) return false
    this.baseline.statements.forgetAll()
    return reply.error !== undefined && !reply.bound
  }

  /** Gives the number of statements. Those that are not `prepared` cannot have been dropped by a call. */
  write(steps: readonly Step[], prepared = false): number {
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
    if (!this.unsynced || this.transaction !== 0 || this.#holding) return 0
    this.#holding = true
    this.link.out.bind('', HOLD, []).execute('')
    return 1
  }

  #run(texts: readonly string[]): number {
    this.baseline.statements.run(this.link.out, texts)
    return texts.length
  }

  get #resetsByText(): boolean {
    return this.baseline.pooled || this.#hasForeignStatements
  }

  /** Only a request that has a Sync of its own may bring the one that a late reset is owed. */
  #takeOver(syncs: boolean): void {
    const reset = this.#resetting
    if (reset?.late && !this.#needsReset) this.#followed = [reset, this.beginning]
    if (!syncs || reset?.failure) this.settle()
    this.owesSync = false
    this.beginning = undefined
    this.#needsReset = true
  }

  /** Several statements can only travel as a simple Query, which takes no values and cannot share a Sync. */
  #startScript(text: string, preamble: readonly Step[], limit: ExecuteOptions): Reply {
    if (preamble.every((step) => typeof step === 'string')) {
      return this.#queryAfter(preamble, text, limit)
    }
    // The context's transaction is left open. If it has failed, so does the savepoint, and the text does not run.
    const inside = this.transaction !== 0
    const first = this.sync({ before: this.write(inside ? preamble : preamble.slice(0, -1)) })
    const reply = this.#queryAfter(['savepoint ezado', inside ? 'release ezado' : 'commit'], text, limit)
    first.done.then(({ failure }) => (reply.failure = failure ?? reply.failure))
    return reply
  }

  /** An error's position is still one in the caller's own text. */
  #queryAfter(ours: readonly string[], text: string, limit: ExecuteOptions): Reply {
    const prefix = ours.map((statement) => `${statement}; `).join('')
    const reply = this.query(prefix + text, { limit, before: ours.length })
    reply.done.then(({ failure }) => {
      if (failure?.position) failure.position = String(Number(failure.position) - [...prefix].length)
    })
    return reply
  }

  /**
   * A call commits before its reset, since its deferred triggers may need what the reset undoes. A shared read has its
   * reset inside its transaction, which fails if the read wrote. So it may be run again, and any failure leaves a
   * failed transaction, in which the server runs none of the reads behind it.
   */
  #writeClosing(shared: boolean): number {
    if (shared) return this.#run(this.baseline.resetAfterRead) + this.#run(COMMIT)
    const count = this.write(BEGIN_COMMIT)
    this.#run(this.baseline.reset)
    return count
  }

  /**
   * After the call's Sync, the server resets while its result is on the way. With no Sync of its own the reset costs no
   * further write, and its reply comes with the next. If it fails it leaves a failed transaction, which stops that call.
   */
  #resetLate(): void {
    const before = this.write(BEGIN) + this.#run(this.baseline.reset) + this.#run(COMMIT)
    this.#resetBy(this.link.expect({ before, late: true }))
    this.owesSync = true
  }

  #resetByText(first: readonly string[]): void {
    const deallocate = this.#hasForeignStatements ? ['deallocate all'] : []
    this.#resetBy(this.query([...first, ...this.baseline.handOn, ...deallocate].join('; ')))
  }

  #resetBy(reply: Reply): Reply {
    this.baseline.statements.confirmBy(reply)
    this.#needsReset = false
    this.#resetting = reply
    return reply
  }

  #watch(text: string, reply: Reply): Reply {
    if (this.transaction !== 0) reply.done.then(({ tags }) => (this.ended ||= endsTransaction(text, tags)))
    return reply
  }
}
