import { type IsolationLevel, UsageError } from '@ezado/core'
import type { ContextChanges } from '../calls/context.js'
import { Outcome } from '../calls/outcome.js'
import { type Call, executeSql, planFor } from '../calls/statement.js'
import type { Leftovers } from '../catalog/effects.js'
import { type ServerFacts, Session } from '../connection/session.js'
import { batchRequest, joinRpcs, type Request, RPC } from '../wire/request.js'
import { ReplySplitter, TRANSACTION_COLUMN } from './reply-splitter.js'

/** Gives the id of the open transaction, or NULL. */
const TRANSACTION_QUERY = `select case when @@trancount > 0 then pg_catalog.txid_current() end as ${TRANSACTION_COLUMN}`

/**
 * Gives the name of the current database if no context is set, and otherwise NULL or an error. Babelfish cannot list
 * the context's keys, but it fails on the key NULL once any key has been set.
 */
const CONTEXT_QUERY = 'select case when session_context(null) is null and context_info() is null then db_name() end'

/** The connections on which we have set a context. There, `CONTEXT_QUERY` cannot tell ours from the owner's. */
const givenContext: WeakSet<object> = new WeakSet()

/**
 * Makes up for two gaps in Babelfish:
 * - It sends no notice when T-SQL begins or ends a transaction. So this session asks after any request that may have.
 * - Its reset is slow, and keeps the session context, CONTEXT_INFO and the current database. So this session resets only
 *   when the sources show a need, removes the keys that it set, and drops a connection that holds any other context.
 */
export class BabelfishSession extends Session {
  /** The keys that callers' contexts have set, and that nothing has removed yet. */
  readonly #contextKeys = new Set<string>()
  #database: unknown
  /** After a bulk load has failed, Babelfish 4.2 misreads the next one. So the reset drops the connection. */
  #loadFailed = false
  /** `null` outside a transaction, and inside one until its id has been asked for. */
  #transactionId: unknown = null

  override async start(facts: ServerFacts): Promise<void> {
    this.#database = facts.database ??= await this.link.ask('select db_name()')
    if (this.borrowed && !givenContext.has(this.link.driver.identity)) this.leftovers.add('context')
    await super.start(facts)
  }

  override begin(isolation: IsolationLevel | undefined): Promise<void> {
    this.#transactionId = null
    return super.begin(isolation)
  }

  /** Babelfish answers a Transaction Manager commit with a commit notice even if it only lowered @@TRANCOUNT. */
  override commit(): Promise<void> {
    return this.runSql('commit transaction')
  }

  override async sendCall({ request, plan }: Call, outcome: Outcome): Promise<void> {
    const { inTransaction } = this.link
    // The server fails a routine that leaves a transaction open, with error 266. So if a routine succeeds outside a
    // transaction, there is no need to ask.
    const mayChangeTransaction = plan.leftovers.length > 0 && (inTransaction || !plan.routine)
    // A call may end the transaction and begin another. To see that, the id from before the call must be known.
    const needsIdFirst = mayChangeTransaction && inTransaction && this.#transactionId === null
    if (mayChangeTransaction && request.type === RPC) {
      const query = executeSql(TRANSACTION_QUERY, [])
      const [before, after] = [needsIdFirst ? this.#idOutcome() : undefined, this.#idOutcome()]
      const joined = joinRpcs(before ? [query, request, query] : [request, query])
      await this.send(joined, plan.leftovers, new ReplySplitter(before, outcome, after))
      if (before?.failed) this.link.driver.destroy()
      if (after.sets > 0 && !after.failed) return
    } else {
      if (needsIdFirst) await this.#askForId()
      await this.send(request, plan.leftovers, outcome)
    }
    if (outcome.failed) await this.#askForIdAfterFailure()
    else if (mayChangeTransaction) await this.#askForId()
  }

  override async sendBulk(statement: string, rows: Buffer, outcome: Outcome, onRowsSent: () => void): Promise<void> {
    if (this.#loadFailed)
      throw new UsageError('After a bulkInsert has failed, Babelfish takes no other in that transaction')
    await super.sendBulk(statement, rows, outcome, onRowsSent)
    this.#loadFailed = outcome.failed
    if (outcome.failed) await this.#askForIdAfterFailure()
  }

  override async run(request: Request, outcome?: Outcome): Promise<void> {
    try {
      await super.run(request, outcome)
    } catch (error) {
      await this.#askForIdAfterFailure()
      throw error
    }
  }

  override contextChanges(context: ReadonlyMap<string, string> | undefined): ContextChanges | undefined {
    if (!context?.size && this.#contextKeys.size === 0) return undefined
    givenContext.add(this.link.driver.identity)
    const stale = [...this.#contextKeys].filter((key) => !context?.has(key))
    // The old keys are removed first, since the server may treat two spellings as one key.
    const changes = new Map<string, string | null>([...stale.map((key) => [key, null] as const), ...(context ?? [])])
    for (const key of changes.keys()) this.#contextKeys.add(key)
    return changes
  }

  override contextChanged(changes: ContextChanges): void {
    for (const [key, value] of changes) if (value === null) this.#contextKeys.delete(key)
  }

  protected override noteRequest(leftovers: Leftovers): void {
    for (const each of leftovers) this.leftovers.add(each)
  }

  protected override needsMoreThanResetBit(): boolean {
    const ownerWouldSeeKeys = this.borrowed && this.#contextKeys.size > 0
    return super.needsMoreThanResetBit() || this.leftovers.has('context') || ownerWouldSeeKeys || this.#loadFailed
  }

  protected override runSql(text: string): Promise<void> {
    return this.run(batchRequest(`${text}; ${TRANSACTION_QUERY}`), this.#idOutcome())
  }

  protected override async clearContext(): Promise<boolean> {
    if (this.#loadFailed) return false
    if (this.leftovers.has('context') && (await this.link.ask(CONTEXT_QUERY).catch(() => null)) !== this.#database) {
      return false
    }
    // A borrowed connection must go back without our keys. On our own, the next caller's request removes them.
    const removals = this.borrowed ? this.contextChanges(undefined) : undefined
    if (removals) await this.changeContext(removals)
    return true
  }

  /** Takes the reply to `TRANSACTION_QUERY`. */
  #idOutcome(): Outcome {
    return new Outcome(planFor([]), () => (row) => this.#idIs(row[0]))
  }

  async #askForId(): Promise<void> {
    if (this.link.driver.alive) this.#idIs(await this.link.ask(TRANSACTION_QUERY))
  }

  /** Ignores its own failure, so that the caller sees the command's error. */
  #askForIdAfterFailure(): Promise<void> {
    return this.#askForId().catch(() => {})
  }

  /** Gives the link the notices that SQL Server would have sent. */
  #idIs(id: unknown): void {
    const { link } = this
    const replaced = this.#transactionId !== null && id !== this.#transactionId
    if (link.inTransaction && (id === null || replaced)) link.transactionEnded()
    if (id !== null && !link.inTransaction) link.transactionBegan(new Uint8Array(8))
    this.#transactionId = id
  }
}
