import { DatabaseError, UsageError } from '@ezado/core'
import {
  type BatchOptions,
  type Command,
  type Connection,
  type ExecuteOptions,
  type RawOutcome,
  type RawResult,
  type RawStream,
  type RoutineCommand,
  type TransactionSettings,
  type TransactionState,
  type TransactionStep,
  withOutcome,
} from '@ezado/core/dialect'
import type oracledb from 'oracledb'
import { Batch, callsEnded } from '../calls/batch.js'
import { ALONE, COMMITTING, MARK } from '../calls/block.js'
import { compiledCall } from '../calls/compiled-call.js'
import { buffered, readReply } from '../calls/outcome.js'
import { Reply } from '../calls/reply.js'
import { callRequest, messagesRequest, type Request, sqlRequest } from '../calls/request.js'
import { sever } from '../driver.js'
import { caughtError, connectError, unsureError } from '../errors.js'
import { Link } from '../link.js'
import type { Source } from '../settings/settings.js'
import { type ReusePolicy, SessionState, USE_UTC } from './session-state.js'
import { ShadowedNames } from './shadowed-names.js'
import { Transaction } from './transaction.js'

/** What the sessions of one login have in common. */
export interface SessionSettings {
  readonly source: Source
  readonly reuse: ReusePolicy
  readonly wantsMessages: boolean
  /** By the session's current schema. */
  readonly shadowedNames: Map<string, ShadowedNames>
}

/**
 * The errors for a package that was recompiled. Oracle repairs the session only if such an error reaches the client. A
 * batch catches it, so the session has to end.
 */
const PACKAGE_STATE_LOST = /ORA-0(?:406[158]|6508)/

/** One session, which core's `ConnectionPool` lends to one caller at a time. */
export class OracleConnection implements Connection {
  readonly #link: Link
  readonly #settings: SessionSettings
  readonly #state: SessionState
  readonly #names: ShadowedNames
  /** Set from `begin` until `reset`, even after the transaction has ended. */
  #transaction: Transaction | undefined
  /** A caller has used the session since the last reset. */
  #used = false
  #retired = false

  private constructor(link: Link, settings: SessionSettings, state: SessionState) {
    this.#link = link
    this.#settings = settings
    this.#state = state
    this.#names = settings.shadowedNames.get(state.schema) ?? new ShadowedNames(state.schema)
    settings.shadowedNames.set(state.schema, this.#names)
    link.couldWrite = state.isOnPrimary
  }

  static async open(settings: SessionSettings, signal: AbortSignal): Promise<OracleConnection> {
    const { source, reuse } = settings
    let driver: oracledb.Connection | undefined
    const giveUp = (): void => driver && sever(driver)
    signal.addEventListener('abort', giveUp)
    try {
      driver = await source.connect(signal)
      signal.throwIfAborted()
      const link = new Link(driver)
      if (!source.borrowed) {
        link.own(source.keepsAlive)
        if (!process.env.ORA_SDTZ) await link.tell(USE_UTC)
      }
      return new OracleConnection(link, settings, await SessionState.read(link, reuse))
    } catch (cause) {
      giveUp()
      await driver?.close().catch(() => undefined)
      throw cause instanceof UsageError ? cause : connectError(cause)
    } finally {
      signal.removeEventListener('abort', giveUp)
    }
  }

  get alive(): boolean {
    return !this.#retired && this.#link.alive && (this.#used || !this.#link.draining)
  }

  get borrowed(): boolean {
    return this.#settings.source.borrowed
  }

  get spoiled(): boolean {
    return this.#link.spoiled
  }

  get transactionState(): TransactionState {
    return this.#transaction?.state ?? 'ended'
  }

  execute(command: Command, options: ExecuteOptions): Promise<RawResult> {
    return buffered(this.#run(command, options, true), options)
  }

  stream(command: Command, options: ExecuteOptions): RawStream {
    return this.#run(command, options, false)
  }

  async executeMany(
    commands: readonly RoutineCommand[],
    options: BatchOptions,
    done: (result: RawResult) => void,
  ): Promise<void> {
    const transaction = this.#transaction as Transaction
    const batch = new Batch(commands, this.#settings.wantsMessages)
    if (batch.size < 2) return done(await this.execute(commands[0] as RoutineCommand, options))
    for (const command of commands.slice(0, batch.size)) this.#expect(command)
    const request = batch.request(transaction.takeFrame(), options.quietMs)
    const reply = await this.#sendBlock(request, options).catch(async (error: unknown) => {
      // After a cancel, core only counts the results, to find the index of the failed call. So they can be empty.
      const ended = options.cancelled ? await callsEnded(this.#link).catch(() => 0) : 0
      for (let call = 0; call < ended; call++) done({ resultSets: [] })
      throw error
    })
    try {
      const failure = await batch.read(reply, done)
      if (failure === null) return
      if (PACKAGE_STATE_LOST.test(failure)) this.#state.endAtReset()
      throw withOutcome(this.#link.errorFrom(caughtError(failure)), { messages: await reply.messages() })
    } catch (error) {
      // The block caught the error, so Oracle has not undone the call that raised it.
      transaction.fail()
      throw error
    } finally {
      await reply.close()
    }
  }

  async begin(settings: TransactionSettings, options: ExecuteOptions): Promise<void> {
    this.#used = true
    this.#link.setContext(options.context)
    this.#transaction = new Transaction(this.#link, settings)
  }

  async step(step: TransactionStep): Promise<void> {
    await this.#transaction?.step(step)
  }

  ping(): Promise<void> {
    return this.#link.run((driver) => driver.ping())
  }

  reset(): Promise<void> | undefined {
    if (!this.#used) return undefined
    this.#used = false
    this.#transaction = undefined
    return this.#reset()
  }

  /** Runs the whole reset on a session that no caller has changed. Says why it does not work, if it does not. */
  resetFault(): Promise<string | undefined> {
    return this.#state.fault()
  }

  stop(): void {
    this.#link.interrupt()
  }

  abandon(): void {
    this.#link.sever()
  }

  close(): Promise<void> {
    return this.#link.close()
  }

  async #reset(): Promise<void> {
    this.#retired = !(await this.#state.reset())
    // A session that must end is normally closed, which frees its locks at once. But closing a borrowed one would
    // return it to its owner's pool, and one with a cancel on its way is not safe to use. For those we destroy the
    // socket.
    if (this.#link.interrupted || (this.#retired && this.borrowed)) this.#link.sever()
  }

  #expect(command: Command): void {
    this.#used = true
    this.#state.expect(command)
    if (command.kind === 'routine') this.#names.expect(command.routine)
  }

  async *#run(command: Command, options: ExecuteOptions, buffers: boolean): RawStream {
    const [link, transaction] = [this.#link, this.#transaction]
    this.#expect(command)
    if (!transaction) link.setContext(options.context)
    const call = command.kind === 'routine' ? compiledCall(command) : undefined
    // If the reader leaves a stream early, the call must be rolled back. So only a buffered call commits at once.
    const frame = buffers && call?.endsInOneReply ? COMMITTING : ALONE
    const request =
      command.kind === 'sql'
        ? sqlRequest(command, link.maxStringSize)
        : callRequest(command, transaction?.takeFrame() ?? frame, this.#settings.wantsMessages)
    if (!call) await transaction?.beforeSql()
    const interruptedBefore = link.interrupted
    let reply: Reply | undefined
    let outcome: RawOutcome | undefined
    try {
      if (options.cancelled) throw options.reason
      reply = await (call ? this.#sendBlock(request, options) : Reply.to(request, link, options))
      const wrote = link.inTransaction
      outcome = yield* readReply(reply, call, buffers)
      // The commit comes last: it would close a FOR UPDATE cursor, and an error in a fetch must undo the call.
      if (!transaction && (wrote || link.inTransaction)) {
        if (options.cancelled) throw options.reason
        await link.run((driver) => driver.commit())
      }
      return outcome
    } catch (error) {
      // Oracle undoes a statement that fails. It does not if only a later fetch failed, or if the cancel came too late.
      // Then the transaction holds the work of a failed call, and must not commit.
      if (reply?.mayHaveWritten || link.interrupted !== interruptedBefore) transaction?.fail()
      if (reply && request.commits && options.cancelled) throw unsureError(error)
      throw outcome ? withOutcome(error, outcome) : error
    } finally {
      await reply?.close()
      if (!call) await transaction?.afterSql(request.text, reply !== undefined)
    }
  }

  async #sendBlock(request: Request, options: ExecuteOptions): Promise<Reply> {
    const interruptedBefore = this.#link.interrupted
    try {
      const reply = await this.#names.send(request, this.#link, options)
      this.#transaction?.heard(reply.out)
      return reply
    } catch (error) {
      throw await this.#explain(error, request, options, this.#link.interrupted !== interruptedBefore)
    }
  }

  /** If a block fails, the server sends only the error. One more round trip reads its messages and any mark. */
  async #explain(error: unknown, request: Request, options: ExecuteOptions, interrupted: boolean): Promise<unknown> {
    const transaction = this.#transaction
    if (interrupted) transaction?.fail()
    const mayHaveCommitted = interrupted && request.commits
    const isWanted = interrupted ? mayHaveCommitted : transaction || this.#settings.wantsMessages
    if (!isWanted || !(error instanceof DatabaseError)) return error
    let reply: Reply | undefined
    try {
      reply = await Reply.to(messagesRequest(transaction?.frameAfterFailure ?? ALONE), this.#link, options)
      const lines = await reply.messages()
      // If the routine left a line unfinished, the mark is at the end of that line.
      const marked = lines.at(-1)?.endsWith(MARK) === true
      transaction?.heardAfterFailure(reply.out, marked)
      if (mayHaveCommitted && marked) return unsureError(error)
      return withOutcome(error, {
        messages: this.#settings.wantsMessages ? lines.slice(0, lines.length - Number(marked)) : [],
      })
    } catch {
      if (transaction) transaction.state = 'ended'
      return mayHaveCommitted ? unsureError(error) : error
    } finally {
      await reply?.close()
    }
  }
}
