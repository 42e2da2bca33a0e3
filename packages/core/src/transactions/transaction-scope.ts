import { AsyncLocalStorage } from 'node:async_hooks'
import { setImmediate } from 'node:timers/promises'
import { acquire, type RunOptions } from '../execution/call-control.js'
import { errorOfCode } from '../execution/error-code.js'
import type { Login, Scope } from '../execution/scope.js'
import type {
  Command,
  ExecuteMany,
  ExecuteOptions,
  Executor,
  RawOutcome,
  RawResult,
  RawStream,
} from '../model/dialect.js'
import { UsageError } from '../model/errors.js'
import { JoinedTransaction } from './joined-transaction.js'
import { Mutex } from './mutex.js'
import { onlyReads } from './only-reads.js'
import type { ServerTransaction } from './server-transaction.js'
import { YieldingStream } from './yielding-stream.js'

/** The savepoint whose callback is running. It slows every promise of the process, so it is off if none is `tracked`. */
const running = new AsyncLocalStorage<TransactionScope>()
const tracked = new Set<ServerTransaction>()

/**
 * A transaction, or a savepoint in one. Its calls run one at a time. A savepoint holds its parent's lock for as long as
 * it is open, so that rolling it back cannot undo anyone else's work.
 */
export class TransactionScope implements Scope, Executor {
  readonly inTransaction = true
  readonly server: ServerTransaction
  /** For messages: how it has ended, once it has. */
  endedBy = 'has ended'
  readonly #parent: TransactionScope | undefined
  readonly #mutex = new Mutex()
  readonly #intercepted = new Set<Promise<unknown>>()
  #stream: YieldingStream | undefined
  #ended = false
  /** It is ending, and still waits for calls that nobody has awaited. */
  #settling = false
  #dropped = false

  constructor(server: ServerTransaction, parent?: TransactionScope) {
    this.server = server
    this.#parent = parent
  }

  /** The transaction of the open savepoint whose callback is running. */
  static enclosing(): Executor | undefined {
    for (let scope = running.getStore(); scope; scope = scope.#parent)
      if (scope.#parent && !scope.#ended) return scope.server.executor
    return undefined
  }

  get ended(): boolean {
    return this.#ended
  }

  get busy(): boolean {
    return this.#mutex.locked || this.#intercepted.size > 0
  }

  locate(login: Login): Login {
    return this.server.others?.locate(login) ?? login
  }

  executor(login: Login): TransactionScope {
    if (this.#settling) {
      const error = new UsageError('A call was made while its transaction was ending; is an await missing?')
      this.server.spoil(error)
      throw error
    }
    if (this.#ended) throw new UsageError(`This transaction ${this.endedBy}, and cannot be used any more`)
    this.server.admit(this.locate(login))
    return this.#innermost()
  }

  follow(call: Promise<unknown>): void {
    const forget = (): boolean => this.#intercepted.delete(call)
    this.#intercepted.add(call)
    call.then(forget, forget)
  }

  execute(command: Command, options: ExecuteOptions): Promise<RawResult> {
    return this.#run(options, async () => {
      if (this.server.others) await this.server.compare(command, options)
      return this.#noteCode(command, await this.server.executor.execute(command, options))
    })
  }

  get executeMany(): ExecuteMany | undefined {
    const { executor } = this.server
    const executeMany = executor.executeMany?.bind(executor)
    if (!executeMany) return undefined
    return (commands, options, done) =>
      this.#run(options, async () => {
        if (this.server.others) await this.server.compare(commands[0], options)
        return executeMany(commands, options, done)
      })
  }

  async *stream(command: Command, options: ExecuteOptions): RawStream {
    await this.#lock(options)
    const stream = new YieldingStream(this.#batches(command, options), options, ({ error, unseen }) => {
      if (error !== undefined || options.cancelled) this.server.failed(error, options, unseen)
      this.#stream = undefined
      this.#mutex.unlock()
    })
    this.#stream = stream
    this.#mutex.onWaiting = () => stream.drain()
    if (this.server.executor instanceof JoinedTransaction) this.server.executor.onWanted = () => stream.drain()
    if (this.#mutex.waiting) stream.drain()
    // Half of a routine must never be committed.
    return yield* stream.read(!onlyReads(command, this.server.dialect.syntax))
  }

  async atomically<T>(login: Login, work: (scope: TransactionScope) => Promise<T>, wait?: RunOptions): Promise<T> {
    const parent = this.executor(login)
    if (!wait) await parent.#mutex.lock()
    else {
      const take = (options: ExecuteOptions): Promise<void> => parent.#mutex.lock(options)
      await acquire('Waiting for the transaction', this.server.limits, wait, take, () => parent.#mutex.unlock())
    }
    const { executor, limits } = this.server
    let endReservation: (() => void) | undefined
    try {
      if (executor instanceof JoinedTransaction) {
        const reserve = (options: ExecuteOptions): Promise<() => void> => executor.reserve(options)
        endReservation = await acquire('Waiting for the transaction', limits, wait, reserve, (end) => end())
      }
      const name = await this.server.savepoint()
      const scope = new TransactionScope(this.server, parent)
      try {
        const result = await work(scope)
        await scope.end('keep')
        await this.server.release(name)
        return result
      } catch (error) {
        await scope.end('drop')
        await this.server.rollbackTo(name)
        if (parent.#settling) this.server.spoil(error)
        throw error
      }
    } finally {
      endReservation?.()
      parent.#mutex.unlock()
    }
  }

  /** Runs a savepoint's callback. A call that it makes on an outer `tx` joins the savepoint, rather than wait for it. */
  async runCallback<T>(callback: () => T | Promise<T>): Promise<T> {
    tracked.add(this.server)
    return running.run(this, callback)
  }

  /** Refuses new calls, and waits for those that were made. `rows` is what becomes of a stream that is still open. */
  async end(rows: 'keep' | 'drop'): Promise<void> {
    if (this.#innermost() !== this) throw new UsageError('A transaction cannot be ended from inside its own savepoint')
    this.#dropped ||= rows === 'drop'
    if (this.#ended) return
    this.#ended = true
    this.#settling = rows === 'keep' && this.busy
    if (rows === 'drop') this.#stream?.cut()
    await this.#mutex.lock()
    // If an unawaited call leads to another, a commit would keep half of the work. So wait for `executor` to see it.
    if (this.#settling) await Promise.allSettled(this.#intercepted).then(() => setImmediate())
    this.#settling = false
    if (!this.#parent && tracked.delete(this.server) && tracked.size === 0) running.disable()
  }

  async #run<T>(options: ExecuteOptions, work: () => Promise<T>): Promise<T> {
    await this.#lock(options)
    try {
      const result = await work()
      // Its caller is told that it failed, so it must not be committed.
      if (options.cancelled) throw options.reason
      return result
    } catch (error) {
      this.server.failed(error, options, this.#settling)
      throw error
    } finally {
      this.#mutex.unlock()
    }
  }

  async *#batches(command: Command, options: ExecuteOptions): RawStream {
    if (this.server.others) await this.server.compare(command, options)
    return this.#noteCode(command, yield* this.server.executor.stream(command, options))
  }

  /**
   * The server sees no failure in an `Error Code`. So core refuses the commit, even if the caller catches the error. In
   * the application's own transaction the application decides, unless the call is in a savepoint of ours.
   */
  #noteCode<Outcome extends RawOutcome>(command: Command, outcome: Outcome): Outcome {
    const error = errorOfCode(command, outcome)
    if (error && (this.#parent || !this.server.joined)) this.server.spoil(error)
    return outcome
  }

  async #lock(options: ExecuteOptions): Promise<void> {
    await this.#mutex.lock(options)
    try {
      if (options.cancelled) throw options.reason
      this.server.check()
    } catch (error) {
      this.#mutex.unlock()
      throw error
    }
  }

  #innermost(): TransactionScope {
    let open: TransactionScope | undefined
    let undone = false
    for (let scope = tracked.size > 0 ? running.getStore() : undefined; scope; scope = scope.#parent) {
      if (scope === this) {
        if (undone) throw new UsageError('This call is part of a savepoint that was rolled back')
        return open ?? this
      }
      undone ||= scope.#dropped
      if (!scope.#ended) open ??= scope
    }
    return this
  }
}
