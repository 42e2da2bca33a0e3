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
import { withOutcome } from '@ezado/core/dialect'
import type oracledb from 'oracledb'
import { JOINED } from '../calls/block.js'
import { compiledCall } from '../calls/compiled-call.js'
import { buffered, type Outcome, readOutcome, readSets } from '../calls/outcome.js'
import { Reply } from '../calls/reply.js'
import { callRequest, type Request, sqlRequest } from '../calls/request.js'
import { routineNotes } from '../catalog/notes.js'
import { checkSameDriver, isBusy } from '../driver.js'
import { closedError, isUnresolvedName } from '../errors.js'
import { Link } from '../link.js'
import { ShadowedNames } from './shadowed-names.js'

const CURRENT_SCHEMA = "select sys_context('userenv', 'current_schema') from sys.dual"

export function joinConnection(given: object): ApplicationConnection | undefined {
  if (!('execute' in given && 'getSodaDatabase' in given)) return undefined
  checkSameDriver(given, 'Connection')
  const driver = given as unknown as oracledb.Connection
  // Oracle begins a transaction with the first write, so there is none to ask for.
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
    // A break that came too late for its own call fails the next one, which must not be the application's.
    if (this.#link.interrupted) await this.#link.run((driver) => driver.ping()).catch(() => {})
  }

  /** Asks for the session's current schema only if the routine's own schema may be hidden from it. */
  async #sendBlock(request: Request, routine: ProcedureDefinition, options: ExecuteOptions): Promise<Reply> {
    const link = this.#link
    const readNames = async (): Promise<ShadowedNames> => {
      const names = new ShadowedNames((await link.select(CURRENT_SCHEMA, {}))[0]?.[0] ?? '')
      names.expect(routine)
      return names
    }
    const send = (names: ShadowedNames | undefined): Promise<Reply> => {
      if (options.cancelled) throw options.reason
      return Reply.to({ ...request, text: names?.spell(request.text) ?? request.text }, link, options)
    }
    const known = routineNotes(routine).shadowed ? await readNames() : undefined
    return send(known).catch(async (error: unknown) => {
      if (!isUnresolvedName(error)) throw error
      const names = known ?? (await readNames())
      await names.learn(request.text, link, error)
      if (names.spell(request.text) === request.text) throw error
      return send(names)
    })
  }

  async *#run(command: Command, options: ExecuteOptions, buffers: boolean): RawStream {
    const link = this.#link
    const call = command.kind === 'routine' ? compiledCall(command) : undefined
    const request =
      command.kind === 'sql'
        ? sqlRequest(command, link.maxStringSize)
        : callRequest(compiledCall(command), command.values, JOINED, false)
    const reply = await (call ? this.#sendBlock(request, call.routine, options) : Reply.to(request, link, options))
    let outcome: Outcome | undefined
    try {
      outcome = await readOutcome(reply, call)
      yield* readSets(reply, call, outcome.result, buffers)
      return outcome.raw
    } catch (error) {
      throw outcome ? withOutcome(error, outcome.raw) : error
    } finally {
      await reply.close()
    }
  }
}
