import type { Lifetime } from '../execution/lifetime.js'
import type { Login } from '../execution/scope.js'
import type { TransactionSettings } from '../model/dialect.js'
import { UsageError } from '../model/errors.js'
import { checkKeys } from '../options/checks.js'
import type { PoolScope, TransactionOptions } from '../transactions/pool-scope.js'
import { Caller, type CallerParts } from './caller.js'
import type { AnyDatabase, SchemaName } from './database-types.js'
import type { KnownSchema } from './misspelt-name.js'
import { checkCallback, ManualTransaction, Transaction } from './transaction.js'

/** The calling members and transactions, on a factory's pools. A factory is one, and so is what `withContext` gives. */
export class PoolCaller<Database = AnyDatabase> extends Caller<Database> {
  readonly #parts: CallerParts
  readonly #pools: PoolScope
  readonly #lifetime: Lifetime
  readonly #logins: readonly Login[]

  /** @internal */
  constructor(parts: CallerParts, pools: PoolScope, lifetime: Lifetime, logins: readonly Login[]) {
    super(parts)
    this.#logins = logins
    this.#parts = parts
    this.#pools = pools
    this.#lifetime = lifetime
  }

  /**
   * The same calls, with values that routines and row-level security policies can read, and that no other caller sees.
   * It opens nothing and needs no closing, so make one for each request.
   *
   * @example
   * ```ts
   * const tenant = db.withContext({ tenant_id: '7' })
   * const { data } = await tenant.call('dbo.listNotes')
   * ```
   */
  withContext(context: Readonly<Record<string, string>>): PoolCaller<Database> {
    const pools = this.#pools.withContext(context)
    return new PoolCaller(
      { ...this.#parts, runner: this.#parts.runner.within(pools) },
      pools,
      this.#lifetime,
      this.#logins,
    )
  }

  /**
   * Runs calls in the transaction that the application has open on a pg client, an mssql `Transaction`, a tedious
   * `Connection` or an oracledb `Connection`. EzAdo never begins, commits, resets or closes anything there.
   *
   * @example
   * ```ts
   * import pg from 'pg'
   *
   * const client = await new pg.Pool().connect()
   * await client.query('begin')
   * await db.using(client, (tx) => tx.call('dbo.addItem', { sku: 'A1' }))
   * await client.query('commit')
   * ```
   */
  async using<T>(
    connection: object,
    callback: (tx: Transaction<Database>) => T | Promise<T>,
    options?: never,
  ): Promise<T> {
    if (options !== undefined) {
      const names = Object.keys(options ?? {}).join(' or ') || 'options'
      throw new UsageError(`using takes no ${names}: the transaction is the application's, and so are its settings`)
    }
    if (typeof callback !== 'function')
      throw new UsageError('using needs a callback, as in db.using(client, (tx) => ...)')
    return this.#pools.join(this.#logins, connection, async (scope, login) =>
      callback(new Transaction(this.#parts, scope, login)),
    )
  }

  /**
   * Commits when the callback returns, and rolls back when it throws.
   *
   * @example
   * ```ts
   * await db.transaction('dbo', async (tx) => {
   *   await tx.call('dbo.withdraw', { accountId: 1, amount: '20.00' })
   *   await tx.call('dbo.deposit', { accountId: 2, amount: '20.00' })
   * })
   * ```
   */
  async transaction<T, Written extends string = never>(
    schema: string & KnownSchema<SchemaName<Database>, Written>,
    callback: (tx: Transaction<Database>) => T | Promise<T>,
    options?: TransactionOptions,
  ): Promise<T> {
    const login = this.#login(schema)
    checkCallback(callback)
    return this.#pools.transaction(
      login,
      async (scope) => callback(new Transaction(this.#parts, scope, login)),
      options,
    )
  }

  /**
   * A transaction to end with `commit` or `rollback`. It holds a connection until then.
   *
   * @example
   * ```ts
   * await using tx = await db.beginTransaction('dbo') // rolls back unless it is committed
   * await tx.call('dbo.addItem', { sku: 'A1' })
   * await tx.commit()
   * ```
   */
  async beginTransaction<Written extends string = never>(
    schema: string & KnownSchema<SchemaName<Database>, Written>,
    options: TransactionSettings = {},
  ): Promise<ManualTransaction<Database>> {
    const login = this.#login(schema)
    const settings = checkKeys('beginTransaction', options, ['isolation', 'readOnly'])
    this.#lifetime.enter()
    try {
      return new ManualTransaction(this.#parts, await this.#pools.begin(login, settings), login, this.#lifetime)
    } catch (error) {
      this.#lifetime.leave()
      throw error
    }
  }

  #login(schema: string): Login {
    if (typeof schema !== 'string')
      throw new UsageError("A transaction needs its schema first, as in db.transaction('dbo', callback)")
    return this.#parts.catalog.registry.schema(schema, UsageError).login
  }
}
