import { controlled, type Limits } from '../execution/call-control.js'
import { noteUnfinished } from '../execution/job.js'
import type { Login } from '../execution/scope.js'
import type { Command, Dialect, DialectTransaction, ExecuteOptions, TransactionStep } from '../model/dialect.js'
import { ConnectionError, DatabaseError, TimeoutError, UsageError } from '../model/errors.js'
import type { OtherLogins } from './other-logins.js'

/** Savepoints in the application's transaction are numbered across the process, since one `using` may run in another. */
let joinedSavepoints = 0

/** A dialect's transaction, and what is known of its health. */
export class ServerTransaction {
  readonly dialect: Dialect
  readonly executor: DialectTransaction
  /** Goes up with every command. */
  uses = 0
  readonly limits: Limits
  /** Set under `on`. */
  readonly others: OtherLogins | undefined
  /** Set for the application's own transaction: the dialects whose schemas it can call. */
  readonly joined: ReadonlySet<Dialect> | undefined
  #savepoints = 0
  /** A call was stopped midway or failed unseen, so nobody knows how much of its work is in the transaction. */
  #spoiled = false
  #lastError: unknown

  constructor(
    dialect: Dialect,
    executor: DialectTransaction,
    limits: Limits,
    others?: OtherLogins,
    joined?: ReadonlySet<Dialect>,
  ) {
    this.others = others
    this.joined = joined
    this.dialect = dialect
    this.executor = executor
    this.limits = limits
  }

  /** The last failure was a deadlock or a serialization failure, whatever an interceptor has made of it. */
  get conflicted(): boolean {
    return isConflict(this.#lastError)
  }

  /** Throws unless the login's routines can run in this transaction. */
  admit({ key, dialect }: Login): void {
    if (dialect === this.dialect || this.joined?.has(dialect)) return
    const place = this.joined ? 'in another database' : 'on another pool'
    throw new UsageError(`The schema ${key} is ${place}, so it cannot be part of this transaction`)
  }

  /** See `OtherLogins.compare`. It asks on this transaction's connection, since the pool may have no other. */
  compare(command: Command | undefined, options: ExecuteOptions): Promise<void> | undefined {
    return command && this.others?.compare(command, this.dialect, this.executor, options)
  }

  /** Throws unless more work can be done in this transaction, and committed. */
  check(): void {
    this.uses++
    const { state } = this.executor
    if (state === 'active' && !this.#spoiled) return
    const cause = this.#lastError
    if (this.executor.lost || cause instanceof ConnectionError) {
      throw new ConnectionError('The transaction was lost with its connection', { outcome: 'not-sent', cause })
    }
    if (cause instanceof UsageError) {
      throw new UsageError(`This transaction can only be rolled back: ${cause.message}`, { cause })
    }
    const message =
      state === 'ended'
        ? 'The server has already ended this transaction, so nothing more can run or be committed in it'
        : 'An earlier call in this transaction failed, so it can only be rolled back'
    throw new DatabaseError(message, { kind: isConflict(cause) ? cause.kind : 'other', cause })
  }

  /** Notes that a command which was sent has failed, or that its caller has given up on it. */
  failed(error: unknown, options: ExecuteOptions, unseen = false): void {
    this.#lastError = options.cancelled ? options.reason : error
    if (options.cancelled || unseen) this.#spoiled = true
  }

  /** From now on it can only be rolled back. */
  spoil(error: unknown): void {
    this.#lastError = error
    this.#spoiled = true
  }

  async savepoint(): Promise<string> {
    this.check()
    const name = this.joined ? `ezado_using_${++joinedSavepoints}` : `ezado_${++this.#savepoints}`
    await this.#step({ kind: 'savepoint', name })
    return name
  }

  async release(name: string): Promise<void> {
    this.check()
    await this.#step({ kind: 'release', name })
  }

  /** If this fails the transaction is spoiled, which the next call or the commit reports. */
  async rollbackTo(name: string): Promise<void> {
    if (this.executor.state === 'ended') return
    try {
      await this.#step({ kind: 'rollback-to', name })
      this.#spoiled = false
      this.#lastError = undefined
      await this.#step({ kind: 'release', name })
    } catch {
      this.#spoiled = true
    }
  }

  async commit(): Promise<void> {
    try {
      this.check()
    } catch (error) {
      await this.rollback()
      throw error
    }
    await this.#step({ kind: 'commit' })
  }

  /** Never rejects: a connection that cannot roll back is dropped, which rolls back too. */
  async rollback(): Promise<void> {
    await this.#step({ kind: 'rollback' }).catch(() => {})
  }

  async #step(step: TransactionStep): Promise<void> {
    try {
      await controlled(`The transaction's ${step.kind}`, this.limits, (options) => this.executor.step(step, options))
    } catch (error) {
      this.#spoiled = true
      if (step.kind === 'commit' && error instanceof TimeoutError) noteUnfinished(error)
      if (step.kind === 'commit') this.#lastError = error
      else this.#lastError ??= error
      throw error
    }
  }
}

/** The server chose this transaction to fail for another's sake, and has undone it. Running it again is safe. */
export function isConflict(error: unknown): error is DatabaseError {
  return error instanceof DatabaseError && (error.kind === 'deadlock' || error.kind === 'serialization')
}
