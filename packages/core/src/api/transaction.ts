import type { Holder, Lifetime } from '../execution/lifetime.js'
import type { Login } from '../execution/scope.js'
import { UsageError } from '../model/errors.js'
import type { TransactionScope } from '../transactions/transaction-scope.js'
import { Caller, type CallerParts } from './caller.js'
import type { AnyDatabase } from './database-types.js'

/** The factory's calling members, inside one transaction. Concurrent calls queue. */
export class Transaction<Database = AnyDatabase> extends Caller<Database> {
  readonly #parts: CallerParts
  readonly #scope: TransactionScope
  readonly #login: Login

  /** @internal */
  constructor(parts: CallerParts, scope: TransactionScope, login: Login) {
    super({ ...parts, runner: parts.runner.within(scope), defaultSchema: login.key })
    this.#parts = parts
    this.#scope = scope
    this.#login = login
  }

  /**
   * Runs the callback in a savepoint. If it throws, only its own work is undone, and the transaction can go on.
   *
   * @example
   * ```ts
   * await db.transaction('dbo', async (tx) => {
   *   await tx.call('dbo.addOrder', { orderId: 1 })
   *   await tx.transaction((inner) => inner.call('dbo.addGift', { orderId: 1 })).catch(console.warn)
   * })
   * ```
   */
  async transaction<T>(callback: (tx: Transaction<Database>) => T | Promise<T>, options?: never): Promise<T> {
    if (options !== undefined) throw new UsageError('A savepoint takes no options; it has those of its transaction')
    checkCallback(callback)
    return this.#scope.atomically(this.#login, (scope) =>
      scope.runCallback(() => callback(new Transaction(this.#parts, scope, this.#login))),
    )
  }
}

/** A transaction that is ended by hand. Disposing of it rolls it back, unless it was committed. */
export class ManualTransaction<Database = AnyDatabase> extends Transaction<Database> {
  readonly #scope: TransactionScope
  readonly #lifetime: Lifetime
  readonly #holder: Holder
  #ending: Promise<void> | undefined
  #committed = false

  /** @internal */
  constructor(parts: CallerParts, scope: TransactionScope, login: Login, lifetime: Lifetime) {
    super(parts, scope, login)
    this.#scope = scope
    this.#lifetime = lifetime
    this.#holder = {
      get busy() {
        return scope.busy
      },
      get uses() {
        return scope.server.uses
      },
      evict: () => {
        scope.endedBy = "was rolled back by the factory's close()"
        this[Symbol.asyncDispose]()
      },
    }
    lifetime.hold(this.#holder)
  }

  /** Resolves only if the server has committed. */
  async commit(): Promise<void> {
    if (this.#scope.ended) throw new UsageError(`This transaction ${this.#scope.endedBy}, and cannot be committed`)
    await this.#end('keep', async () => {
      await this.#scope.server.commit()
      this.#committed = true
    })
  }

  /** Does nothing after a rollback or a failed commit, so it is safe in a `catch`. */
  async rollback(): Promise<void> {
    await this[Symbol.asyncDispose]()
    if (this.#committed) throw new UsageError('This transaction was committed, and cannot be rolled back')
  }

  async [Symbol.asyncDispose](): Promise<void> {
    if (this.#scope.ended) await this.#ending?.catch(() => {})
    else await this.#end('drop', () => this.#scope.server.rollback())
  }

  #end(rows: 'keep' | 'drop', step: () => Promise<void>): Promise<void> {
    this.#ending = this.#scope.end(rows).then(() => step().finally(() => this.#lifetime.release(this.#holder)))
    return this.#ending
  }
}

export function checkCallback(callback: unknown): void {
  if (typeof callback !== 'function') {
    throw new UsageError('transaction needs a callback', { suggestion: 'beginTransaction' })
  }
}
