import { setTimeout as sleep } from 'node:timers/promises'
import { acquire, controlled, type Limits, type RunOptions } from '../execution/call-control.js'
import type { Lifetime } from '../execution/lifetime.js'
import type { Login, Scope } from '../execution/scope.js'
import type { Dialect, Executor, TransactionSettings } from '../model/dialect.js'
import { UsageError } from '../model/errors.js'
import { checkChoice, checkKeys } from '../options/checks.js'
import { readContext } from '../options/context.js'
import { findJoin } from './join.js'
import { JoinedTransaction } from './joined-transaction.js'
import type { OtherLogins } from './other-logins.js'
import { isConflict, ServerTransaction } from './server-transaction.js'
import { TransactionScope } from './transaction-scope.js'

export interface TransactionOptions extends TransactionSettings {
  /** How often to run the callback again after a deadlock or a serialization failure. Default 0. */
  readonly retries?: number | undefined
}

const ISOLATION_LEVELS = ['read uncommitted', 'read committed', 'repeatable read', 'snapshot', 'serializable']
const LONGEST_PAUSE_MS = 250

/** Outside any transaction. Calls go to the pools, and transactions start here. */
export class PoolScope implements Scope {
  readonly inTransaction = false
  readonly context: ReadonlyMap<string, string> | undefined
  readonly #limits: Limits
  readonly #lifetime: Lifetime
  readonly #others: OtherLogins | undefined

  constructor(limits: Limits, lifetime: Lifetime, others?: OtherLogins, context?: ReadonlyMap<string, string>) {
    this.#others = others
    this.context = context
    this.#limits = limits
    this.#lifetime = lifetime
  }

  withContext(values: unknown): PoolScope {
    return new PoolScope(this.#limits, this.#lifetime, this.#others, readContext(values, this.context))
  }

  locate(login: Login): Login {
    return this.#others?.locate(login) ?? login
  }

  executor(login: Login): Executor {
    const dialect = this.#dialect(login)
    return this.#others?.executor(dialect) ?? dialect
  }

  #dialect(login: Login): Dialect {
    const { key, dialect } = this.locate(login)
    if (!this.context) return dialect
    if (!dialect.checkContext)
      throw new UsageError(`The ${dialect.name} dialect of ${key} cannot pass a context to its server`)
    dialect.checkContext(this.context)
    return dialect
  }

  atomically<T>(login: Login, work: (scope: TransactionScope) => Promise<T>, wait?: RunOptions): Promise<T> {
    return this.transaction(login, work, {}, wait)
  }

  async transaction<T>(
    login: Login,
    work: (scope: TransactionScope) => Promise<T>,
    options: TransactionOptions = {},
    wait?: RunOptions,
  ): Promise<T> {
    const { retries = 0, ...settings } = checkKeys('A transaction', options, ['isolation', 'readOnly', 'retries'])
    if (!Number.isInteger(retries) || retries < 0) throw new UsageError('retries must be a whole number, 0 or more')
    this.#lifetime.enter()
    try {
      for (let attempt = 0; ; attempt++) {
        const scope = await this.begin(login, settings, wait)
        try {
          return await runToEnd(scope, work)
        } catch (error) {
          if (attempt >= retries || !(isConflict(error) || scope.server.conflicted)) throw error
          // A random pause keeps the same two transactions from meeting again.
          await sleep(Math.random() * Math.min(5 * 2 ** attempt, LONGEST_PAUSE_MS))
        }
      }
    } finally {
      this.#lifetime.leave()
    }
  }

  /** Runs `work` in the transaction that the application has open on `given`. It is told the first login that can be used. */
  async join<T>(
    logins: readonly Login[],
    given: object,
    work: (scope: TransactionScope, login: Login) => Promise<T>,
  ): Promise<T> {
    if (this.context) {
      throw new UsageError(
        "using cannot follow withContext, which would change the application's session. Set the values there",
      )
    }
    const { login, connection, dialects } = findJoin(logins, given)
    const joined = new JoinedTransaction(connection, given, TransactionScope.enclosing)
    const scope = new TransactionScope(
      new ServerTransaction(login.dialect, joined, this.#limits, this.#others, dialects),
    )
    scope.endedBy = 'was handed back to the application'
    this.#lifetime.enter()
    try {
      await controlled("Joining the application's transaction", this.#limits, (options) => joined.verify(options))
      return await runToEnd(scope, () => work(scope, login))
    } finally {
      await joined.handedBack
      this.#lifetime.leave()
    }
  }

  async begin(login: Login, settings: TransactionSettings, wait?: RunOptions): Promise<TransactionScope> {
    checkChoice('isolation', settings.isolation, ISOLATION_LEVELS)
    checkChoice('readOnly', settings.readOnly, [true, false])
    const dialect = this.#dialect(login)
    const server = await acquire(
      `Beginning a transaction on ${login.key}`,
      this.#limits,
      wait,
      async (control) => {
        control.context = this.context
        return new ServerTransaction(dialect, await dialect.begin(settings, control), this.#limits, this.#others)
      },
      (unwanted) => unwanted.rollback(),
    )
    return new TransactionScope(server)
  }
}

async function runToEnd<T>(scope: TransactionScope, work: (scope: TransactionScope) => Promise<T>): Promise<T> {
  let result: T
  try {
    result = await work(scope)
  } catch (error) {
    await scope.end('drop')
    await scope.server.rollback()
    throw error
  }
  await scope.end('keep')
  await scope.server.commit()
  return result
}
