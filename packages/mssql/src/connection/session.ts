import { DatabaseError, type IsolationLevel, UsageError } from '@ezado/core'
import type { BulkTraits } from '../bulk/columns.js'
import type { CallTraits } from '../calls/call-traits.js'
import { type ContextChanges, contextStatement } from '../calls/context.js'
import { ignoreRows, Outcome } from '../calls/outcome.js'
import type { ReplyListener } from '../calls/reply.js'
import { type Call, callOf, planFor } from '../calls/statement.js'
import type { CatalogTraits } from '../catalog/catalog-traits.js'
import type { Leftover, Leftovers } from '../catalog/effects.js'
import type { ColumnEncryption } from '../encrypted/column-encryption.js'
import { batchRequest, bulkRequest, type Request, transactionRequest } from '../wire/request.js'
import type { Link } from './link.js'

/** Everything that differs between the servers that speak TDS. A pool chooses its traits at its first login. */
export interface ServerTraits extends CallTraits, CatalogTraits, BulkTraits {
  /** Whether an attention stops a statement that is running. */
  readonly stopsStatements: boolean
  readonly hasSessionContext: boolean
  readonly Session: typeof Session
}

/** What the connections of one pool share. The first connection to open fills in `traits` and `database`. */
export interface ServerFacts {
  traitsOf(version: string): ServerTraits
  /** Unset for connections that are not our own, which cannot encrypt. */
  readonly encryption?: ColumnEncryption | undefined
  /** Set under `using`. Gives the error for a routine that is annotated as Always Encrypted. */
  readonly cannotEncrypt?: (routine: string) => Error
  traits?: ServerTraits
  database?: unknown
}

/** What tedious runs after a login if the config sets no options. A reset session already has these settings. */
const USUAL_SESSION_SQL = 'set textsize 2147483647\nset transaction isolation level read committed'

const BULK_LEFTOVERS: Leftovers = ['state']

/** Sends requests on a link, notes what they may leave on the server's session, and clears it before the next caller. */
export class Session {
  readonly link: Link
  readonly server: ServerTraits
  protected readonly borrowed: boolean
  /** What the requests since the last reset may have left. */
  protected readonly leftovers: Set<Leftover> = new Set()
  /** The session has SET options that a reset undoes, so SQL has to set them again after each reset. */
  readonly #hasOwnOptions: boolean
  #resetsWithNextRequest = false

  constructor(link: Link, server: ServerTraits, borrowed: boolean) {
    this.link = link
    this.server = server
    this.borrowed = borrowed
    this.#hasOwnOptions = borrowed || link.driver.sessionSql !== USUAL_SESSION_SQL
    // mssql lends a connection as its last user left it, even inside a transaction.
    if (borrowed) this.leftovers.add('state')
  }

  /** Makes the session ready for its first caller. */
  async start(_facts: ServerFacts): Promise<void> {
    await this.reset()
  }

  /** Sends a caller's command. `outcome` takes the reply, with any errors. */
  sendCall({ request, plan }: Call, outcome: Outcome): Promise<void> {
    return this.send(request, plan.leftovers, outcome)
  }

  /** Sends a bulk load's statement, and then its rows. Once it has the statement, the server takes no other request. */
  async sendBulk(statement: string, rows: Buffer, outcome: Outcome, onRowsSent: () => void): Promise<void> {
    await this.send(batchRequest(statement), BULK_LEFTOVERS, outcome)
    if (outcome.failed) return
    const reply = this.send(bulkRequest(rows, this.link.hasKeyTables), BULK_LEFTOVERS, outcome)
    onRowsSent()
    await reply
  }

  /** Sends a request of our own, and throws if the server reports an error. */
  async run(request: Request, outcome: Outcome = new Outcome(planFor([]), ignoreRows)): Promise<void> {
    await this.send(request, [], outcome)
    if (outcome.failed) throw outcome.failure(this.server)
  }

  async begin(isolation: IsolationLevel | undefined): Promise<void> {
    // Like SqlClient, we ask for READ COMMITTED by default. If a config may have set another level, we keep that.
    const usual = this.#hasOwnOptions ? undefined : 'read committed'
    // The level stays on the session after the transaction ends.
    if (isolation && isolation !== usual) this.leftovers.add('settings')
    await this.run(transactionRequest('begin', { isolation: isolation ?? usual }))
    if (!this.link.inTransaction) throw new DatabaseError('The server did not begin a transaction', { kind: 'other' })
  }

  commit(): Promise<void> {
    return this.run(transactionRequest('commit'))
  }

  /** The changes that give the session this context. `undefined` if there are none. */
  contextChanges(context: ReadonlyMap<string, string> | undefined): ContextChanges | undefined {
    if (!context?.size) return undefined
    if (!this.server.hasSessionContext) throw new UsageError('A context needs SQL Server 2016 or later')
    return context
  }

  /** Called once the server has made the changes. */
  contextChanged(_changes: ContextChanges): void {}

  /** Changes the context in a request of its own. */
  async changeContext(changes: ContextChanges): Promise<void> {
    await this.run(callOf(contextStatement(changes)).request)
    this.contextChanged(changes)
  }

  /**
   * The server resets a session before any request that has the reset bit set. If that is enough, the next request
   * carries the bit, which costs no round trip. Otherwise the session is reset now.
   */
  reset(): Promise<void> | undefined {
    if (this.link.inTransaction || this.needsMoreThanResetBit()) return this.#resetNow()
    this.#resetsWithNextRequest ||= this.leftovers.size > 0
    this.leftovers.clear()
    return undefined
  }

  protected send(request: Request, leftovers: Leftovers, listener: ReplyListener): Promise<void> {
    this.noteRequest(leftovers)
    const resetFirst = this.#resetsWithNextRequest
    this.#resetsWithNextRequest = false
    return this.link.exchange(request, resetFirst, listener)
  }

  /** Every request counts as leaving state, whatever its source shows. So the session is reset after every caller. */
  protected noteRequest(leftovers: Leftovers): void {
    this.leftovers.add('state')
    for (const each of leftovers) this.leftovers.add(each)
  }

  protected needsMoreThanResetBit(): boolean {
    return this.leftovers.has('settings') || (this.#hasOwnOptions && this.leftovers.size > 0)
  }

  /** Runs T-SQL of our own, which may end the transaction. */
  protected runSql(text: string): Promise<void> {
    return this.run(batchRequest(text))
  }

  /** For a server whose reset keeps the session context. Gives `false` if the context cannot be removed. */
  protected async clearContext(): Promise<boolean> {
    return true
  }

  async #resetNow(): Promise<void> {
    const { driver } = this.link
    if (this.link.inTransaction) await this.runSql('if @@trancount > 0 rollback transaction')
    if (!(await this.clearContext())) return driver.destroy()
    this.#resetsWithNextRequest = true
    await this.runSql(driver.sessionSql)
    this.leftovers.clear()
    if (this.link.inTransaction) driver.destroy()
  }
}
