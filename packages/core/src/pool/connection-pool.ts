import { withOutcome } from '../execution/failed-outcome.js'
import type {
  Command,
  DialectTransaction,
  ExecuteOptions,
  Executor,
  RawOutcome,
  RawResult,
  RawStream,
  TransactionSettings,
} from '../model/dialect.js'
import { ConnectionError, DatabaseError } from '../model/errors.js'
import type { Connection } from './connection.js'
import { Lender } from './lender.js'

/** Turns a function that opens a `Connection` into the I/O half of a `Dialect`. */
export class ConnectionPool<C extends Connection = Connection> extends Lender<C> implements Executor {
  execute(command: Command, options: ExecuteOptions): Promise<RawResult> {
    return this.executeAfter(undefined, command, options)
  }

  /**
   * Runs a command on a connection of its own. If a read loses its connection, it is run once more. `lost` is the error
   * of its first try, if that has been made already.
   */
  protected async executeAfter(lost: unknown, command: Command, options: ExecuteOptions): Promise<RawResult> {
    for (;;) {
      const connection = this.takeIdle() ?? (await this.acquire(options))
      try {
        attach(connection, options)
        return committed(connection, await executorOf(connection, lost).execute(command, options))
      } catch (error) {
        if (!this.wasLost(connection, error, options) || lost || !onlyReads(command)) throw error
        lost = error
      } finally {
        options.onCancel(undefined)
        this.release(connection)
      }
    }
  }

  async *stream(command: Command, options: ExecuteOptions): RawStream {
    let lost: unknown
    for (let repeatable = onlyReads(command); ; repeatable = false) {
      const connection = await this.acquire(options)
      const batches = streamOn(connection, command, options, lost)
      try {
        for (;;) {
          const step = await batches.next()
          if (step.done) return committed(connection, step.value)
          repeatable = false
          yield step.value
        }
      } catch (error) {
        if (!this.wasLost(connection, error, options) || !repeatable) throw error
        lost = error
      } finally {
        await batches.return({}).finally(() => this.release(connection))
      }
    }
  }

  async ping(options: ExecuteOptions): Promise<void> {
    const connection = await this.#acquireAfter(options, async (taken) => {
      if (taken.ping) return taken.ping()
      await taken.begin({}, options)
      await taken.step({ kind: 'rollback' }, options)
    })
    this.release(connection)
  }

  async begin(settings: TransactionSettings, options: ExecuteOptions): Promise<DialectTransaction> {
    const connection = await this.#acquireAfter(options, (taken) => taken.begin(settings, options))
    let held = true
    const executeMany = connection.executeMany?.bind(connection)
    return {
      get state() {
        return held && connection.alive ? connection.transactionState : 'ended'
      },
      get lost() {
        return held && !connection.alive
      },
      execute: (command, control) => runOn(connection, control, () => connection.execute(command, control)),
      executeMany:
        executeMany && ((calls, control, done) => runOn(connection, control, () => executeMany(calls, control, done))),
      stream: (command, control) => streamOn(connection, command, control),
      step: async (step, control) => {
        if (!held) return
        const ends = step.kind === 'commit' || step.kind === 'rollback'
        if (ends) held = false
        try {
          // Losing the connection has already rolled the transaction back.
          if (step.kind === 'rollback' && !connection.alive) return
          await runOn(connection, control, () => connection.step(step, control))
        } finally {
          if (ends) this.release(connection)
        }
      },
    }
  }

  /** A connection on which `first` has succeeded. `first` changes nothing, so it may be tried twice. */
  async #acquireAfter(options: ExecuteOptions, first: (connection: C) => Promise<void>): Promise<C> {
    for (let repeatable = true; ; repeatable = false) {
      const connection = await this.acquire(options)
      try {
        await runOn(connection, options, () => first(connection))
        return connection
      } catch (error) {
        const lost = this.wasLost(connection, error, options)
        this.release(connection)
        if (!lost || !repeatable) throw error
      }
    }
  }

  /**
   * Whether the connection failed, and not the command. If so, the idle connections are dropped, so a retry gets a new
   * one.
   */
  protected wasLost(connection: C, error: unknown, options: ExecuteOptions): boolean {
    if (options.cancelled) return false
    const lost = error instanceof ConnectionError && !connection.alive
    // For a spoiled connection, `release` drops the idle ones.
    if (lost && !connection.spoiled) this.distrustIdle()
    return lost || connection.spoiled === true
  }
}

function onlyReads(command: Command): boolean {
  return command.kind === 'routine' && command.routine.readOnly
}

function executorOf(connection: Connection, lost: unknown): Executor {
  return (lost instanceof ConnectionError && connection.forRepeat?.(lost)) || connection
}

function attach(connection: Connection, options: ExecuteOptions): void {
  if (options.cancelled) throw options.reason
  options.onCancel(connection)
}

/** Fails a command that left a transaction open, since the reset will roll its work back. */
function committed<T extends RawOutcome>(connection: Connection, result: T): T {
  if (!connection.inTransaction) return result
  const message = 'The call left a transaction open, so its work was rolled back'
  throw withOutcome(new DatabaseError(message, { kind: 'other' }), result)
}

async function runOn<T>(connection: Connection, options: ExecuteOptions, work: () => Promise<T>): Promise<T> {
  try {
    attach(connection, options)
    return await work()
  } finally {
    options.onCancel(undefined)
  }
}

async function* streamOn(connection: Connection, command: Command, options: ExecuteOptions, lost?: unknown): RawStream {
  try {
    attach(connection, options)
    return yield* executorOf(connection, lost).stream(command, options)
  } finally {
    options.onCancel(undefined)
  }
}
