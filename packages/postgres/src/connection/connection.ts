import { setTimeout as sleep } from 'node:timers/promises'
import { type ConnectionError, DatabaseError } from '@ezado/core'
import type {
  Command,
  Connection,
  ExecuteMany,
  ExecuteOptions,
  Executor,
  RawResult,
  RawStream,
  TransactionSettings,
  TransactionState,
  TransactionStep,
} from '@ezado/core/dialect'
import { executeBatch } from '../calls/batch.js'
import { executeRequest, executeShared, runRequest } from '../calls/execute.js'
import { requestFor } from '../calls/request.js'
import { streamRequest } from '../calls/stream.js'
import { beginText, stepText } from '../calls/transaction-text.js'
import { check } from '../wire/reply.js'
import type { Link } from './link.js'
import { refusingWrites } from './repeat.js'
import type { Session } from './session.js'

/** A cancel that arrives before its statement has begun does nothing, so it is sent again after this long. */
const CANCEL_AGAIN_MS = 150
/** How long work that nobody waits for may take to end by itself. */
const LINGER_MS = 100
/** Until a late reset gets its Sync, the server lists the session as active. A shorter timer slows every call. */
const SETTLE_MS = 20
/** A session that was read-only at its login is probably on a replica, so a refused write spoils it only at this age. */
const REPLICA_MS = 30_000

/** What the pool lends. It runs commands and transactions on a session, cancels them, and sees to the reset. */
export class PgConnection implements Connection {
  readonly #link: Link
  readonly #session: Session
  readonly borrowed: boolean
  #cancelling: Promise<void> | undefined
  #settling: NodeJS.Timeout | undefined
  /** Reads have shared it since it was last lent. */
  #shared = false
  /** Its caller began a read-only transaction. */
  #onlyReads = false

  /** A `borrowed` session goes back to its owner at any time, so its reset is never late. */
  constructor(session: Session, borrowed: boolean) {
    this.#link = session.link
    this.#session = session
    this.borrowed = borrowed
  }

  /** After a failover the old primary may live on as a replica. */
  get spoiled(): boolean {
    const { readOnly, since } = this.#session.baseline
    return this.#link.refusedWrite && !this.#onlyReads && (!readOnly || Date.now() - since > REPLICA_MS)
  }

  get alive(): boolean {
    return this.#link.alive
  }

  /** A pooler's cancel could reach another client's call, and pipelining would keep its sessions from their turn. */
  get shareable(): boolean {
    return !this.#session.baseline.pooled && this.#link.alive
  }

  /** The answer that is due next may be ready, and held back by the server for a slow read behind it. */
  get holdsAnswerBack(): boolean {
    return this.#link.first?.chained === true
  }

  get inTransaction(): boolean {
    return this.#link.status !== 'I'
  }

  get transactionState(): TransactionState {
    const { ended, beginning, unsynced } = this.#session
    const { status, outstanding } = this.#link
    // The server tells its status at a Sync, which the transaction's first command may not have reached.
    if (ended || (status === 'I' && !beginning && !unsynced && outstanding === 0)) return 'ended'
    return status === 'E' ? 'failed' : 'active'
  }

  /** See `executeShared`. */
  share(command: Command, options: ExecuteOptions, soon: boolean): Promise<RawResult | undefined> {
    this.#shared = true
    return executeShared(this.#session, requestFor(command), options, soon)
  }

  execute(command: Command, options: ExecuteOptions): Promise<RawResult> {
    if (this.#cancelling) return this.#afterCancel(options).then(() => this.execute(command, options))
    return executeRequest(this.#session, requestFor(command), options)
  }

  async *stream(command: Command, options: ExecuteOptions): RawStream {
    await this.#afterCancel(options)
    return yield* streamRequest(this.#session, requestFor(command), options)
  }

  async executeMany(...[commands, options, done]: Parameters<ExecuteMany>): Promise<void> {
    await this.#afterCancel(options)
    return executeBatch(this.#session, commands, options, done)
  }

  /** BEGIN leaves with the first command. */
  async begin(settings: TransactionSettings, { context }: ExecuteOptions): Promise<void> {
    this.#session.begin(beginText(settings), context)
    this.#onlyReads = settings.readOnly === true
  }

  async step(step: TransactionStep, options: ExecuteOptions): Promise<void> {
    await this.#afterCancel(options)
    if (!('name' in step)) return this.#end(step.kind)
    check(await runRequest(this.#session, { text: stepText(step), values: () => [] }, options, {}))
  }

  forRepeat(lost: ConnectionError): Executor {
    return lost.outcome === 'unknown' ? refusingWrites(this, lost) : this
  }

  async ping(): Promise<void> {
    const reply = this.#session.query('')
    this.#link.send()
    check(await reply.done)
  }

  reset(): Promise<void> | undefined {
    const session = this.#session
    const shared = this.#shared
    this.#shared = this.#onlyReads = this.#link.refusedWrite = false
    session.leaveTransaction()
    if (this.#cancelling || this.#link.outstanding > 0 || !session.clean) return this.#recover(shared)
    if (!this.borrowed) session.releasedAt = performance.now()
    if (session.owesSync) this.#settling = this.#settling?.refresh() ?? setTimeout(this.#settle, SETTLE_MS).unref()
    return undefined
  }

  stop(): void {
    if (this.#link.outstanding === 0) return
    this.#cancelling ??= this.#cancel().then(() => {
      this.#cancelling = undefined
    })
  }

  abandon(): void {
    this.#link.destroy()
  }

  async close(): Promise<void> {
    clearTimeout(this.#settling)
    if (this.#session.settle()) this.#link.send()
    await this.#link.drained()
    return this.#link.close()
  }

  async #end(kind: 'commit' | 'rollback'): Promise<void> {
    if (this.#session.beginning || (kind === 'rollback' && this.#link.status === 'I')) return
    if (kind === 'commit' && this.alive && this.transactionState === 'ended') throw notCommitted()
    const reply = this.#session.end(kind)
    this.#link.send()
    // Losing the connection rolls back too.
    if ((await reply.done).lost && kind === 'rollback') return
    // COMMIT of a failed transaction answers ROLLBACK, and raises nothing.
    if (check(reply).tags[0] === 'ROLLBACK' && kind === 'commit') throw notCommitted()
  }

  readonly #settle = (): void => {
    const [link, session] = [this.#link, this.#session]
    const reply = link.outstanding === 0 ? session.settle() : undefined
    if (!reply) return
    link.send()
    // Whoever has begun to use it meanwhile finds a failed reset for itself.
    reply.done.then(() => link.outstanding === 0 && link.status !== 'I' && session.transaction === 0 && this.abandon())
  }

  async #recover(shared: boolean): Promise<void> {
    // The results of shared calls that went elsewhere are of no use to anyone.
    const timer = shared && setTimeout(() => this.stop(), LINGER_MS)
    await this.#link.drained()
    if (timer) clearTimeout(timer)
    await this.#cancelling
    await this.#session.recover()
    if (!this.#session.clean) this.abandon()
  }

  async #cancel(): Promise<void> {
    const link = this.#link
    link.send()
    while (link.outstanding > 0) {
      const first = link.first?.done
      if (await link.cancel()) {
        await Promise.race([first, sleep(CANCEL_AGAIN_MS, undefined, { ref: false })])
      } else {
        // A request that was not confirmed may yet arrive, and would stop somebody else's call.
        await link.drained()
        this.abandon()
      }
    }
  }

  async #afterCancel(options: ExecuteOptions): Promise<void> {
    await this.#cancelling
    if (options.cancelled) throw options.reason
  }
}

function notCommitted(): DatabaseError {
  return new DatabaseError('The transaction did not commit: it had already failed or ended', { kind: 'other' })
}
