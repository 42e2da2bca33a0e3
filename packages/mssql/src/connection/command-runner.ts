import { ConnectionError, DatabaseError } from '@ezado/core'
import { type Command, type ExecuteOptions, type RawOutcome, type RowSink, withOutcome } from '@ezado/core/dialect'
import { callFor, statementFor } from '../calls/compiled-call.js'
import { type ContextChanges, withContext } from '../calls/context.js'
import { Outcome } from '../calls/outcome.js'
import { type Call, callOf, planFor } from '../calls/statement.js'
import { type ColumnEncryption, STALE_ENCRYPTION, unsupportedServer } from '../encrypted/column-encryption.js'
import { explainEnclave, type Rows } from '../encrypted/describe.js'
import { checkPlainCommand } from '../encrypted/marks.js'
import type { Description } from '../encrypted/parameters.js'
import { MOST_VARIABLES } from '../syntax.js'
import { type Request, RPC } from '../wire/request.js'
import type { ServerFacts, Session } from './session.js'

/** Runs callers' commands, and stops them. Where it can, it sets a caller's context in the command's own request. */
export class CommandRunner {
  /** The server was sent an attention, which is TDS's cancel, for the last command. */
  stopped = false
  readonly #session: Session
  readonly #facts: ServerFacts
  /**
   * The context changes that are still to be made. A failed command may not have made them, so each command carries
   * them until one succeeds.
   */
  #dueContext: ContextChanges | undefined
  #running = false
  /** Ends a command's wait for its encryption keys. */
  #stopWaiting: (() => void) | undefined

  constructor(session: Session, facts: ServerFacts) {
    this.#session = session
    this.#facts = facts
  }

  useContext(context: ReadonlyMap<string, string> | undefined): void {
    this.#dueContext = this.#session.contextChanges(context)
  }

  /** Stops only a caller's command. A commit is left to finish, so that its outcome is known. */
  stop(): void {
    this.#stopWaiting?.()
    if (this.#running && this.#session.link.cancel()) this.stopped = true
  }

  async run(command: Command, sink: RowSink, options: ExecuteOptions, isRepeat = false): Promise<RawOutcome> {
    if (command.kind === 'sql' && command.bulk) return this.#load(command.text, command.bulk as Buffer, sink, options)
    const session = this.#session
    const { link } = session
    const context = this.#dueContext
    const encryption = this.#facts.encryption?.covers(command) ? this.#facts.encryption : undefined
    this.stopped = false
    if (!encryption) checkPlainCommand(command, this.#facts.cannotEncrypt)
    else if (!link.hasKeyTables) throw unsupportedServer()
    const description =
      encryption && (encryption.known(command) ?? (await this.#describe(encryption, command, options)))
    const call = this.#callFor(command, description)
    if (!call) {
      await session.changeContext(context as ContextChanges)
      this.#dueContext = undefined
      if (options.cancelled) throw options.reason
      return this.run(command, sink, options, isRepeat)
    }

    const decryption = description && encryption?.decryptionOf(description, call.plan)
    const outcome = new Outcome(call.plan, sink, options, decryption)
    const { endedTransactions } = link
    await this.#send(call, outcome)
    if (encryption && outcome.failed && !this.stopped) {
      encryption.noteErrors(command, outcome.errors)
      // The server checks a parameter's encryption before it runs anything. So the call can be made again, with a new
      // description, unless the error has ended its transaction.
      const isStale = description?.call && outcome.errors[0]?.number === STALE_ENCRYPTION
      const isUntouched = outcome.sets === 0 && !outcome.rowsAffected && link.endedTransactions === endedTransactions
      if (isStale && isUntouched && !isRepeat && !options.cancelled) return this.run(command, sink, options, true)
    }
    const failure = (this.stopped && this.#failureOfStop(call, outcome)) || outcome.failure(session.server)
    if (failure) throw withOutcome(explainEnclave(failure), outcome)
    if (context) session.contextChanged(context)
    this.#dueContext = undefined
    if (decryption?.failure) throw Object.assign(decryption.failure, { mayHaveTakenEffect: true })
    return outcome
  }

  /** A bulk load carries no context: the queries that described its table have set it in this transaction. */
  async #load(statement: string, rows: Buffer, sink: RowSink, options: ExecuteOptions): Promise<RawOutcome> {
    const session = this.#session
    const outcome = new Outcome(planFor([]), sink, options)
    this.stopped = false
    const sending = session.sendBulk(statement, rows, outcome, () => {
      this.#running = true
      if (options.cancelled) this.stop()
    })
    await sending.finally(() => {
      this.#running = false
    })
    const failure = this.stopped ? cancelled() : outcome.failure(session.server)
    if (failure) throw withOutcome(failure, outcome)
    return outcome
  }

  async #send(call: Call, outcome: Outcome): Promise<void> {
    this.#running = true
    await this.#session.sendCall(call, outcome)
    this.#running = false
  }

  /** One request that sets any context and runs the command. `undefined` if they need a request each. */
  #callFor(command: Command, description: Description | undefined): Call | undefined {
    const { link, server } = this.#session
    const context = this.#dueContext
    // The server has described the encrypted parameters for one exact request, so the context cannot be added to it.
    if (description?.call) return context ? undefined : description.call(command)
    if (!context) return callFor(command, server)
    // The server drops the #tables and SET options of an RPC when it ends. Those of SQL text with no parameters must
    // last for the transaction, so that text stays a plain batch.
    if (link.inTransaction && command.kind === 'sql' && command.parameters.length === 0) return undefined
    const statement = withContext(context, statementFor(command, server))
    return statement.variables.length <= MOST_VARIABLES ? callOf(statement) : undefined
  }

  async #describe(encryption: ColumnEncryption, command: Command, options: ExecuteOptions): Promise<Description> {
    const { link, server } = this.#session
    const { endedTransactions } = link
    const ask = async (request: Request): Promise<Rows[]> => {
      const sets: (readonly unknown[])[][] = []
      const outcome = new Outcome(planFor([]), () => {
        const rows = sets[sets.push([]) - 1]
        return (row) => rows?.push(row)
      })
      await this.#send({ request, plan: planFor([]) }, outcome)
      if (options.cancelled) throw options.reason
      const failure = outcome.failure(server)
      if (!failure) return sets
      // After a type clash, `describeText` would send more requests. None may follow the end of the transaction, so
      // this error leaves out the number by which a clash is recognised.
      if (link.endedTransactions !== endedTransactions)
        throw new DatabaseError(failure.message, { kind: 'other', cause: failure })
      throw explainEnclave(failure)
    }
    const wait = <T>(work: Promise<T>): Promise<T> =>
      new Promise((resolve, reject) => {
        this.#stopWaiting = () => reject(cancelled())
        work.then(resolve, reject)
      })
    const description = await encryption.describe(command, {
      server,
      collation: link.driver.collation ?? Buffer.alloc(5),
      ask,
      wait,
    })
    if (options.cancelled) throw options.reason
    return description
  }

  /**
   * The error for a command that was cancelled. The cancel may reach the server after the command has finished, and if
   * the reply proves that it did, there is no error.
   */
  #failureOfStop({ request }: Call, { endedWell, returned }: Outcome): Error | undefined {
    if (!this.#session.server.stopsStatements || (returned && request.type === RPC)) return undefined
    return endedWell ? new ConnectionError('The cancel may have come too late', { outcome: 'unknown' }) : cancelled()
  }
}

/** Core replaces this error with the caller's own reason, such as a timeout. */
export function cancelled(): DatabaseError {
  return new DatabaseError('The call was cancelled', { kind: 'other' })
}
