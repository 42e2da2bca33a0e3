import { setImmediate, setTimeout as sleep } from 'node:timers/promises'
import { cancelledWaiting } from '../execution/job.js'
import type * as Model from '../model/dialect.js'
import { DatabaseError } from '../model/errors.js'
import { Mutex } from './mutex.js'

const IDLE_CHECK_MS = 2
const ANOTHER_SAVEPOINT = 'the savepoint of another using'
/** One for each of the application's connections, since several `using` may run on it at once. */
const sharing = new WeakMap<object, Shared>()

interface Shared {
  readonly mutex: Mutex
  /** Who has each open savepoint, the innermost last. */
  readonly savepoints: JoinedTransaction[]
}

/**
 * The application's own transaction. Its connection is taken for one command at a time, so the application can run
 * queries of its own between two calls. A commit and a rollback send nothing: they are the application's to make.
 */
export class JoinedTransaction implements Model.DialectTransaction {
  /** It is never `failed`, since the application may roll back to a savepoint of its own at any time. */
  state: Model.TransactionState = 'active'
  lost = false
  /** Resolves once the last loan is over, even if its caller gave up on it long ago. */
  handedBack: Promise<void> | undefined
  /** Set by an open stream, to hear that the application is waiting for the connection. */
  onWanted: (() => void) | undefined
  readonly #connection: Model.ApplicationConnection
  readonly #mutex: Mutex
  readonly #savepoints: JoinedTransaction[]
  readonly #enclosing: () => Model.Executor | undefined
  #failed = false

  /** `enclosing` gives the transaction of the savepoint whose callback is running. */
  constructor(connection: Model.ApplicationConnection, identity: object, enclosing: () => Model.Executor | undefined) {
    const shared = sharing.get(identity) ?? { mutex: new Mutex(), savepoints: [] }
    sharing.set(identity, shared)
    this.#connection = connection
    this.#mutex = shared.mutex
    this.#savepoints = shared.savepoints
    this.#enclosing = enclosing
  }

  /** Throws unless the application's transaction is open, and can take more work. */
  async verify(options: Model.ExecuteOptions): Promise<void> {
    await this.#borrow(options, async () => {})
    if (!this.#failed) return
    const message = "A statement in the application's transaction has failed, so it can only be rolled back"
    throw new DatabaseError(message, { kind: 'other' })
  }

  execute(command: Model.Command, options: Model.ExecuteOptions): Promise<Model.RawResult> {
    return this.#borrow(options, (loan) => loan.execute(command, options))
  }

  async *stream(command: Model.Command, options: Model.ExecuteOptions): Model.RawStream {
    const [loan, handBack] = await this.#take(options)
    try {
      return yield* loan.stream(command, options)
    } finally {
      await handBack()
    }
  }

  async step(step: Model.TransactionStep, options: Model.ExecuteOptions): Promise<void> {
    if ('name' in step) await this.#borrow(options, (loan) => loan.step(step, options))
    // PostgreSQL would answer the application's COMMIT with a rollback, and no error.
    else if (step.kind === 'commit' && this.#failed) await this.verify(options)
  }

  /**
   * Call this before a savepoint. Until the function that it gives is called, any other `using` on the connection waits,
   * unless it runs in the savepoint's callback. Otherwise a rollback would undo work that was reported as done.
   */
  async reserve(options: Model.ExecuteOptions): Promise<() => void> {
    while (this.#excluded) await pause(options, ANOTHER_SAVEPOINT)
    this.#savepoints.push(this)
    return () => void this.#savepoints.splice(this.#savepoints.lastIndexOf(this), 1)
  }

  get #excluded(): boolean {
    const holder = this.#savepoints.at(-1)
    return holder !== undefined && holder !== this && holder !== this.#enclosing()
  }

  async #borrow<T>(options: Model.ExecuteOptions, work: (loan: Model.Loan) => Promise<T>): Promise<T> {
    const [loan, handBack] = await this.#take(options)
    try {
      return await work(loan)
    } finally {
      await handBack()
    }
  }

  async #take(options: Model.ExecuteOptions): Promise<[Model.Loan, () => Promise<void>]> {
    while (this.#excluded) await pause(options, ANOTHER_SAVEPOINT)
    await this.#mutex.lock(options)
    let unlock = (): void => {}
    this.handedBack = new Promise((resolve) => {
      unlock = () => {
        options.onCancel(undefined)
        this.#mutex.unlock()
        resolve()
      }
    })
    const wanted = (): void => this.onWanted?.()
    const loan = await this.#takeWhenIdle(options, wanted).catch((error: unknown) => {
      unlock()
      throw error
    })
    const handBack = async (): Promise<void> => {
      const state = loan.transactionState
      this.lost = !loan.alive
      this.#failed = state === 'failed'
      if (this.lost || state === 'ended') this.state = 'ended'
      await loan.close().finally(unlock)
    }
    if (options.cancelled) {
      await handBack()
      throw options.reason
    }
    // If the server ignores the cancel we go on waiting, since the connection is not ours to drop.
    options.onCancel({ stop: () => loan.stop(), abandon: () => {} })
    this.#mutex.onWaiting = wanted
    return [loan, handBack]
  }

  async #takeWhenIdle(options: Model.ExecuteOptions, wanted: () => void): Promise<Model.Loan> {
    // A driver may start a query a turn after it was asked to. One that was asked for before this call goes first.
    await setImmediate()
    while (!this.#connection.idle && !options.cancelled) await sleep(IDLE_CHECK_MS)
    if (options.cancelled) throw cancelledWaiting(options.reason, "the application's own query")
    return this.#connection.take(wanted)
  }
}

async function pause(options: Model.ExecuteOptions, awaited: string): Promise<void> {
  await sleep(IDLE_CHECK_MS)
  if (options.cancelled) throw cancelledWaiting(options.reason, awaited)
}
