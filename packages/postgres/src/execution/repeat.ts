import { type ConnectionError, DatabaseError, UsageError } from '@ezado/core'
import type { Command, Connection, ExecuteOptions, Executor, RawResult, RawStream } from '@ezado/core/dialect'
import { refusesTransactions } from '../errors.js'

/**
 * Repeats a read whose connection was lost. A STABLE function can write through a view, and the first try may have
 * committed, so the second runs in a read-only transaction. If it tries to write, the caller gets `lost`.
 */
export function refusingWrites(connection: Connection, lost: ConnectionError): Executor {
  const explain = (error: unknown): unknown => {
    const wrote = error instanceof DatabaseError && error.nativeCode === '25006'
    return wrote || (error instanceof UsageError && refusesTransactions(error.cause)) ? lost : error
  }
  return {
    async execute(command: Command, options: ExecuteOptions): Promise<RawResult> {
      try {
        await connection.begin({ readOnly: true }, options)
        const result = await connection.execute(command, options)
        await connection.step({ kind: 'commit' }, options)
        return result
      } catch (error) {
        throw explain(error)
      }
    },
    async *stream(command: Command, options: ExecuteOptions): RawStream {
      try {
        await connection.begin({ readOnly: true }, options)
        const outcome = yield* connection.stream(command, options)
        await connection.step({ kind: 'commit' }, options)
        return outcome
      } catch (error) {
        throw explain(error)
      }
    },
  }
}
