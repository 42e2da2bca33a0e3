import { ConnectionError, DatabaseError } from '@ezado/core'
import { type Command, type ExecuteOptions, type RawOutcome, type RowSink, withOutcome } from '@ezado/core/dialect'
import { callFor, statementFor } from '../calls/compiled-call.js'
import { type ContextChanges, withContext } from '../calls/context.js'
import { Outcome } from '../calls/outcome.js'
import { type Call, callOf, fitsRequest } from '../calls/statement.js'
import { RPC } from '../wire/request.js'
import type { Session } from './session.js'

/** Runs callers' commands, and stops them. Where it can, it sets a caller's context in the command's own request. */
export class CommandRunner {
  /** An attention was sent for the last command. */
  stopped = false
  readonly #session: Session
  /** Each command carries these changes until one has succeeded, since a failed one may not have made them. */
  #dueContext: ContextChanges | undefined
  #running = false

  constructor(session: Session) {
    this.#session = session
  }

  useContext(context: ReadonlyMap<string, string> | undefined): void {
    this.#dueContext = this.#session.contextChanges(context)
  }

  /** Stops only a caller's command. A commit is left to finish, so that its outcome is known. */
  stop(): void {
    if (this.#running && this.#session.link.cancel()) this.stopped = true
  }

  async run(command: Command, sink: RowSink, options: ExecuteOptions): Promise<RawOutcome> {
    const session = this.#session
    const context = this.#dueContext
    this.stopped = false
    const call = context ? this.#callWith(context, command) : callFor(command, session.server)
    if (!call) {
      await session.changeContext(context as ContextChanges)
      this.#dueContext = undefined
      if (options.cancelled) throw options.reason
      return this.run(command, sink, options)
    }

    const outcome = new Outcome(call.plan, sink, options)
    this.#running = true
    await session.sendCall(call, outcome)
    this.#running = false
    const failure = (this.stopped && this.#failureOfStop(call, outcome)) || outcome.failure(session.server)
    if (failure) throw withOutcome(failure, outcome)
    if (context) session.contextChanged(context)
    this.#dueContext = undefined
    return outcome
  }

  /** One request that sets the context and runs the command. `undefined` if they need a request each. */
  #callWith(context: ContextChanges, command: Command): Call | undefined {
    const { link, server } = this.#session
    // The #tables and SET options of a plain batch must last for its transaction. Inside an RPC they would end with it.
    if (link.inTransaction && command.kind === 'sql' && command.parameters.length === 0) return undefined
    const statement = withContext(context, statementFor(command, server))
    return fitsRequest(statement) ? callOf(statement) : undefined
  }

  /** An attention can arrive after the command has finished. Gives `undefined` if the command certainly did finish. */
  #failureOfStop({ request }: Call, { endedWell, returned }: Outcome): Error | undefined {
    if (!this.#session.server.stopsStatements || (returned && request.type === RPC)) return undefined
    return endedWell ? new ConnectionError('The cancel may have come too late', { outcome: 'unknown' }) : cancelled()
  }
}

/** Core replaces this error with the caller's own reason, such as a timeout. */
export function cancelled(): DatabaseError {
  return new DatabaseError('The call was cancelled', { kind: 'other' })
}
