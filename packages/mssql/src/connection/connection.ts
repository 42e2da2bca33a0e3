import { DatabaseError, type TransactionSettings, UsageError } from '@ezado/core'
import {
  type Command,
  type Connection,
  type ExecuteOptions,
  type RawOutcome,
  type RawResult,
  type RawStream,
  RowChannel,
  type RowSink,
  type TransactionState,
  type TransactionStep,
} from '@ezado/core/dialect'
import type { DriverConnection } from '../driver.js'
import { transactionRequest } from '../wire/request.js'
import { CommandRunner, cancelled } from './command-runner.js'
import { Link } from './link.js'
import type { ServerFacts, Session } from './session.js'

/**
 * One session, which core's `ConnectionPool` lends to one caller at a time.
 *
 * It has no `executeMany`, so `callMany` makes one request for each call. The server runs every RPC of a request, even
 * after one has failed or has ended the transaction. Only TRY lets T-SQL see that a procedure has failed, and under TRY
 * a procedure stops at its first error, so that its own error handling never runs.
 */
export class SqlServerConnection implements Connection {
  readonly #session: Session
  readonly #link: Link
  readonly #runner: CommandRunner
  readonly #giveBack: (() => void) | undefined
  /** The value of `Link.endedTransactions` when the caller's transaction began. Unset outside a transaction. */
  #began: number | undefined

  private constructor(session: Session, facts: ServerFacts, giveBack: (() => void) | undefined) {
    this.#session = session
    this.#link = session.link
    this.#runner = new CommandRunner(session, facts)
    this.#giveBack = giveBack
  }

  /** Prepares a logged-in connection for its first caller. For a borrowed one, `close` only calls `giveBack`. */
  static async start(
    driver: DriverConnection,
    facts: ServerFacts,
    giveBack?: () => void,
  ): Promise<SqlServerConnection> {
    try {
      const link = new Link(driver)
      facts.traits ??= facts.traitsOf(String(await link.ask('select @@version')))
      const session = new facts.traits.Session(link, facts.traits, giveBack !== undefined)
      await session.start(facts)
      return new SqlServerConnection(session, facts, giveBack)
    } catch (error) {
      driver.destroy()
      throw error
    }
  }

  /** For a session that is already in the application's transaction. It must never be reset. */
  static inside(session: Session, facts: ServerFacts, giveBack: () => void): SqlServerConnection {
    const connection = new SqlServerConnection(session, facts, giveBack)
    connection.#began = session.link.endedTransactions
    return connection
  }

  get alive(): boolean {
    return this.#link.driver.alive
  }

  get borrowed(): boolean {
    return this.#giveBack !== undefined
  }

  get spoiled(): boolean {
    return this.#link.spoiled
  }

  get inTransaction(): boolean {
    return this.#link.inTransaction
  }

  /** It is never `failed`: the server rolls back an uncommittable transaction when the request ends. */
  get transactionState(): TransactionState {
    return this.#link.inTransaction && this.#began === this.#link.endedTransactions ? 'active' : 'ended'
  }

  execute(command: Command, options: ExecuteOptions): Promise<RawResult> {
    return RowChannel.buffer((sink) => this.#run(command, sink, options), options)
  }

  stream(command: Command, options: ExecuteOptions): RawStream {
    const run = async (sink: RowSink): Promise<RawOutcome> => {
      const untilStopped: RowSink = (columns) => {
        const take = sink(columns)
        return (row) => this.#runner.stopped || take(row)
      }
      const outcome = await this.#run(command, untilStopped, options)
      // Rows are dropped after a stop, so the stream fails even if the routine ran to its end.
      if (this.#runner.stopped) throw cancelled()
      return outcome
    }
    return RowChannel.stream(run, {
      pause: () => this.#link.pause(),
      resume: () => this.#link.resume(),
      stop: () => this.stop(),
    })
  }

  async begin({ isolation, readOnly }: TransactionSettings, options: ExecuteOptions): Promise<void> {
    if (readOnly) {
      throw new UsageError(
        'SQL Server has no read-only transactions. Leave readOnly out, or use a login that cannot write',
      )
    }
    this.#runner.useContext(options.context)
    this.#began = this.#link.endedTransactions
    await this.#session.begin(isolation)
  }

  async step(step: TransactionStep): Promise<void> {
    switch (step.kind) {
      case 'savepoint':
        return this.#session.run(transactionRequest('save', { savepoint: step.name }))
      case 'rollback-to':
        return this.#session.run(transactionRequest('rollback', { savepoint: step.name }))
      case 'release':
        // SQL Server cannot release a savepoint, and keeping one costs nothing.
        return
      case 'rollback':
        return this.#link.inTransaction ? this.#session.run(transactionRequest('rollback')) : undefined
      case 'commit':
        await this.#session.commit()
        if (!this.#link.inTransaction) return
        throw new DatabaseError('A call began a transaction inside this one and left it open, so all was rolled back', {
          kind: 'other',
        })
    }
  }

  async ping(): Promise<void> {
    await this.#link.ask('select 1')
  }

  reset(): Promise<void> | undefined {
    this.#began = undefined
    return this.#session.reset()
  }

  stop(): void {
    this.#runner.stop()
  }

  abandon(): void {
    this.#link.driver.destroy()
  }

  async close(): Promise<void> {
    if (this.#giveBack) this.#giveBack()
    else this.#link.driver.destroy()
  }

  #run(command: Command, sink: RowSink, options: ExecuteOptions): Promise<RawOutcome> {
    if (this.#began === undefined) this.#runner.useContext(options.context)
    return this.#runner.run(command, sink, options)
  }
}
