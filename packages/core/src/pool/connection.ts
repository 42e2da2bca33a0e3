import type {
  CancelHandler,
  ExecuteMany,
  ExecuteOptions,
  Executor,
  TransactionSettings,
  TransactionState,
  TransactionStep,
} from '../model/dialect.js'
import type { ConnectionError } from '../model/errors.js'

/**
 * One session with the server, which a `ConnectionPool` lends to one caller at a time. Outside a transaction each
 * command commits by itself. The pool calls `stop` and `abandon` for a command that is cancelled.
 */
export interface Connection extends Executor, CancelHandler {
  /** `false` once it is lost or abandoned. Read on every checkout, so it must cost no round trip. */
  readonly alive: boolean
  /**
   * It belongs to the application's own pool, and `close` gives it back. It is then closed after every call or
   * transaction, even if more calls are waiting, so that they queue in that pool along with the application's queries.
   */
  readonly borrowed?: boolean
  /**
   * Set this when an error shows that the session is no longer usable, as when its token has expired or its server has
   * turned read-only. The pool then drops it, and every other connection that was open at that time.
   */
  readonly spoiled?: boolean
  /** The session is in a transaction, whoever began it. The pool fails a command that leaves one open. */
  readonly inTransaction?: boolean
  /** The state of the transaction that `begin` started. */
  readonly transactionState: TransactionState
  begin(settings: TransactionSettings, options: ExecuteOptions): Promise<void>
  step(step: TransactionStep, options: ExecuteOptions): Promise<void>
  /** Inside a transaction only. */
  executeMany?(...batch: Parameters<ExecuteMany>): Promise<void>
  /**
   * Returns the executor for the second try of a `readOnly` routine, whose first try failed with `lost`. Implement it
   * if such a routine can still write on your engine: make the server refuse the write, and then throw `lost`.
   */
  forRepeat?(lost: ConnectionError): Executor
  /** The cheapest round trip. The pool makes it before it lends a connection that has long been idle. */
  ping?(): Promise<void>
  /**
   * Undoes what the last caller left: an open transaction, an isolation level, session state, a cancel still on its
   * way. Returns `undefined` when there is nothing to do. If it rejects or stalls, the connection is abandoned.
   */
  reset(): Promise<void> | undefined
  /** Ends the session, or hands it back to the driver's pool that it was borrowed from. Also follows `abandon`. */
  close(): Promise<void>
}
