import type * as Model from '../model/dialect.js'
import { sizeOf } from '../values/size.js'
import type { Connection } from './connection.js'
import { RowChannel, type RowSink } from './row-channel.js'
import type { SocketLink } from './socket-link.js'

const STEPS = { savepoint: 'savepoint', 'rollback-to': 'rollback to savepoint', release: 'release savepoint' } as const

/** A `Connection` for an engine with the SQL standard's COMMIT, ROLLBACK and savepoints, and a driver that pushes rows. */
export abstract class StandardConnection<Link extends SocketLink> implements Connection {
  transactionState: Model.TransactionState = 'ended'
  protected readonly link: Link
  #running = false
  #interrupting: Promise<void> | undefined

  constructor(link: Link) {
    this.link = link
  }

  protected abstract run(command: Model.Command, sink: RowSink): Promise<Model.RawOutcome>
  protected abstract beginSql(settings: Model.TransactionSettings): string
  /** Rolls back, and clears all session state. */
  protected abstract clearSession(): Promise<void>
  /** Stops the running command. The next one waits until this has settled, so that it cannot be hit. */
  protected abstract interrupt(isRunning: () => boolean): Promise<void>
  /** Brings the link's `inTransaction` up to date after a command, where the reply does not always say. */
  protected learnStatus?(): Promise<void>

  get alive(): boolean {
    return this.link.alive
  }

  get inTransaction(): boolean {
    return this.link.inTransaction
  }

  async execute(command: Model.Command, options: Model.ExecuteOptions): Promise<Model.RawResult> {
    const result = await RowChannel.buffer((sink) => this.#run(command, options, sink), options)
    options.keepBytes?.(sizeOf([result.outputs, result.messages]))
    return result
  }

  stream(command: Model.Command, options: Model.ExecuteOptions): Model.RawStream {
    const source = { pause: () => this.link.pause(), resume: () => this.link.resume(), stop: () => this.stop() }
    return RowChannel.stream((sink) => this.#run(command, options, sink), source)
  }

  async begin(settings: Model.TransactionSettings): Promise<void> {
    await this.link.send(this.beginSql(settings))
    this.transactionState = 'active'
  }

  step(step: Model.TransactionStep): Promise<void> {
    return this.link.send('name' in step ? `${STEPS[step.kind]} ${step.name}` : step.kind)
  }

  /** Outside a transaction, ROLLBACK does nothing, and every engine accepts it. */
  ping(): Promise<void> {
    return this.link.send('rollback')
  }

  reset(): Promise<void> {
    this.transactionState = 'ended'
    return this.clearSession()
  }

  stop(): void {
    // A server that is blocked on a full socket does not notice that it was interrupted.
    this.link.resume()
    if (!this.#running) return
    this.#interrupting ??= this.interrupt(() => this.#running).catch((cause: unknown) => this.link.destroy(cause))
  }

  abandon(): void {
    this.link.destroy()
  }

  close(): Promise<void> {
    return this.link.close()
  }

  async #run(command: Model.Command, options: Model.ExecuteOptions, sink: RowSink): Promise<Model.RawOutcome> {
    const inTransaction = this.transactionState === 'active'
    // If the command ends the transaction, even to begin another, this savepoint disappears. That is how we find out.
    if (inTransaction) await this.link.send('savepoint ezado_witness')
    let outcome: Model.RawOutcome
    try {
      if (options.cancelled) throw options.reason
      this.#running = true
      outcome = await this.run(command, sink)
    } finally {
      this.#running = false
      await this.#interrupting
      this.#interrupting = undefined
      if (inTransaction) {
        await this.link.send('release savepoint ezado_witness').catch(() => {
          this.transactionState = 'ended'
        })
      }
    }
    if (!inTransaction) await this.learnStatus?.()
    return outcome
  }
}
