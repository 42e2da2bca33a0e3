import type { ProcedureDefinition } from '@ezado/core'
import type {
  ApplicationConnection,
  Command,
  ExecuteOptions,
  Loan,
  RawResult,
  RawStream,
  TransactionState,
  TransactionStep,
} from '@ezado/core/dialect'
import type oracledb from 'oracledb'
import { JOINED } from '../calls/block.js'
import { compiledCall } from '../calls/compiled-call.js'
import { buffered, readReply } from '../calls/outcome.js'
import { Reply } from '../calls/reply.js'
import { callRequest, type Request, sqlRequest } from '../calls/request.js'
import { routineNotes } from '../catalog/notes.js'
import { checkSameDriver, isBusy } from '../driver.js'
import { closedError } from '../errors.js'
import { Link } from '../link.js'
import { currentSchema, ShadowedNames } from './shadowed-names.js'

export function joinConnection(given: object): ApplicationConnection | undefined {
  if (!('execute' in given && 'getSodaDatabase' in given)) return undefined
  checkSameDriver(given, 'Connection')
  const driver = given as unknown as oracledb.Connection
  // Oracle begins a transaction at the first write, so `take` cannot check that the application has one open.
  return {
    get idle() {
      return !isBusy(driver)
    },
    async take() {
      if (!driver.isHealthy()) throw closedError()
      return new ConnectionLoan(new Link(driver, true))
    },
  }
}

/** Runs one command with nothing around it: no frame, no commit, and no use of DBMS_OUTPUT. */
class ConnectionLoan implements Loan {
  readonly transactionState: TransactionState = 'active'
  readonly #link: Link

  constructor(link: Link) {
    this.#link = link
  }

  get alive(): boolean {
    return this.#link.alive
  }

  execute(command: Command, options: ExecuteOptions): Promise<RawResult> {
    return buffered(this.#run(command, options, true), options)
  }

  stream(command: Command, options: ExecuteOptions): RawStream {
    return this.#run(command, options, false)
  }

  async step(step: TransactionStep): Promise<void> {
    if (step.kind === 'savepoint') await this.#link.tell(`savepoint ${step.name}`)
    else if (step.kind === 'rollback-to') await this.#link.tell(`rollback to savepoint ${step.name}`)
  }

  stop(): void {
    this.#link.interrupt()
  }

  async close(): Promise<void> {
    // If a cancel reaches the server after its call has ended, it fails the next request. So we send a ping to take
    // that failure, and the application's next query is safe.
    if (this.#link.interrupted) await this.#link.run((driver) => driver.ping()).catch(() => {})
  }

  /** Asking for the session's schema takes a round trip, so we start with it only for a `shadowed` routine. */
  async #sendBlock(request: Request, routine: ProcedureDefinition, options: ExecuteOptions): Promise<Reply> {
    const names = new ShadowedNames(routineNotes(routine).shadowed && (await currentSchema(this.#link)))
    names.expect(routine)
    if (options.cancelled) throw options.reason
    return names.send(request, this.#link, options)
  }

  async *#run(command: Command, options: ExecuteOptions, buffers: boolean): RawStream {
    const link = this.#link
    const call = command.kind === 'routine' ? compiledCall(command) : undefined
    const reply = await (command.kind === 'sql'
      ? Reply.to(sqlRequest(command, link.maxStringSize), link, options)
      : this.#sendBlock(callRequest(command, JOINED, false), command.routine, options))
    try {
      return yield* readReply(reply, call, buffers)
    } finally {
      await reply.close()
    }
  }
}
