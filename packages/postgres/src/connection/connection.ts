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
import type { Request } from '../calls/compiled-call.js'
import { requestFor } from '../calls/request.js'
import { beginText, stepText } from '../calls/transaction-text.js'
import { executeBatch } from '../execution/batch.js'
import { executeRequest, executeShared, runRequest } from '../execution/execute.js'
import { refusingWrites } from '../execution/repeat.js'
import { streamRequest } from '../execution/stream.js'
import type { Link } from '../session/link.js'
import type { Session } from '../session/session.js'
import { check } from '../wire/reply.js'

/** A cancel that arrives before its statement has begun does nothing, so it is sent again after this long. */
const CANCEL_AGAIN_MS = 150
/** How long a read that nobody waits for any more may run before we cancel it. */
const LINGER_MS = 100
/**
 * If a session was read-only at login, it is probably on a replica. A refused write replaces it only after this long.
 */
const REPLICA_MS = 30_000

/** What the pool lends. It runs commands and transactions on a session, cancels them, and checks the reset. */
export class PgConnection implements Connection {
  readonly borrowed: boolean
  readonly #link: Link
  readonly #session: Session
  #cancelling: Promise<void> | undefined
  /** Reads have shared it since it was last lent. */
  #shared = false
  /** Its caller began a read-only transaction, or made a `Read Only` call. */
  #onlyReads = false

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

  /**
   * Reads share no connection behind a pooler: a cancel could reach another client's call, and other clients would
   * wait.
   */
  get shareable(): boolean {
    return !this.#session.baseline.pooled && this.#link.alive
  }

  /** The next reply shares a Sync, so the server may have finished it and be holding it until a slow read ends. */
  get holdsAnswerBack(): boolean {
    return this.#link.first?.sharesSync === true
  }

  get inTransaction(): boolean {
    return this.#link.status !== 'I'
  }

  get transactionState(): TransactionState {
    const { transaction, unsynced } = this.#session
    const { status, outstanding } = this.#link
    // The server reports its status only at a Sync, so `I` is out of date until the first command has reached one.
    if (transaction?.ended || (status === 'I' && !transaction?.unsent && !unsynced && outstanding === 0)) return 'ended'
    return status === 'E' ? 'failed' : 'active'
  }

  /** See `executeShared`. */
  share(command: Command, options: ExecuteOptions, soon: boolean): Promise<RawResult | undefined> {
    this.#shared = true
    return executeShared(this.#session, this.#request(command), options, soon)
  }

  execute(command: Command, options: ExecuteOptions): Promise<RawResult> {
    if (this.#cancelling) return this.#afterCancel(options).then(() => this.execute(command, options))
    return executeRequest(this.#session, this.#request(command), options)
  }

  async *stream(command: Command, options: ExecuteOptions): RawStream {
    await this.#afterCancel(options)
    return yield* streamRequest(this.#session, this.#request(command), options)
  }

  async executeMany(...[commands, options, done]: Parameters<ExecuteMany>): Promise<void> {
    await this.#afterCancel(options)
    if (commands[0]) this.#noteGuard(commands[0])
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
    this.#link.out.query('')
    const reply = this.#link.expect()
    this.#link.send()
    check(await reply.done)
  }

  reset(): Promise<void> | undefined {
    const session = this.#session
    const shared = this.#shared
    this.#shared = this.#onlyReads = this.#link.refusedWrite = false
    session.transaction = undefined
    if (this.#cancelling || this.#link.outstanding > 0 || !session.clean) return this.#recover(shared)
    session.forgetLastReply()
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
    await this.#link.drained()
    return this.#link.close()
  }

  /** Resolves once no cancel is on its way. */
  protected cancelled(): Promise<void> | undefined {
    return this.#cancelling
  }

  #request(command: Command): Request {
    this.#noteGuard(command)
    return requestFor(command)
  }

  /** A write that the server refuses in a `Read Only` call is no sign of a failover. */
  #noteGuard(command: Command): void {
    this.#onlyReads ||= command.kind === 'routine' && command.routine.conventions?.readOnly === true
  }

  async #end(kind: 'commit' | 'rollback'): Promise<void> {
    if (this.#session.transaction?.unsent || (kind === 'rollback' && this.#link.status === 'I')) return
    if (kind === 'commit' && this.alive && this.transactionState === 'ended') throw notCommitted()
    const reply = this.#session.end(kind)
    this.#link.send()
    // Losing the connection rolls back too.
    if ((await reply.done).lost && kind === 'rollback') return
    // COMMIT of a failed transaction answers ROLLBACK, and raises nothing.
    if (check(reply).tags[0] === 'ROLLBACK' && kind === 'commit') throw notCommitted()
  }

  async #recover(shared: boolean): Promise<void> {
    // Any shared read that is still running has been restarted elsewhere, so nobody wants its result.
    const timer = shared && setTimeout(() => this.stop(), LINGER_MS)
    await this.#link.drained()
    if (timer) clearTimeout(timer)
    await this.#cancelling
    await this.#session.recover()
    if (this.#session.clean) this.#session.forgetLastReply()
    else this.abandon()
  }

  async #cancel(): Promise<void> {
    const link = this.#link
    link.send()
    while (link.outstanding > 0) {
      const first = link.first?.done
      if (await link.cancel()) {
        await Promise.race([first, sleep(CANCEL_AGAIN_MS, undefined, { ref: false })])
      } else {
        // An unconfirmed cancel may still arrive and stop another caller's call, so drop the connection.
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
