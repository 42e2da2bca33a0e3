import { setTimeout as sleep } from 'node:timers/promises'
import { type DatabaseError, UsageError } from '@ezado/core'
import oracledb from 'oracledb'
import { hasMaintenanceNotice, isBusy, maxStringSize, readDatesAsText, sever, socketOf } from './driver.js'
import { closedError, commandError, lostError, spoilsSession } from './errors.js'
import { CONTEXT_NAMESPACE } from './syntax.js'

export type Answers = Readonly<Record<string, string | null>>

type Work<T> = (driver: oracledb.Connection) => Promise<T>

const KEEP_ALIVE_MS = 60_000
const BUSY_POLL_MS = 2
const AS_TEXT = new Set<unknown>([
  oracledb.DB_TYPE_NUMBER,
  oracledb.DB_TYPE_CLOB,
  oracledb.DB_TYPE_NCLOB,
  oracledb.DB_TYPE_JSON,
  oracledb.DB_TYPE_VECTOR,
])

export const ROW_OPTIONS = {
  fetchTypeHandler: fetchType,
  maxRows: 0,
  outFormat: oracledb.OUT_FORMAT_ARRAY,
} as oracledb.ExecuteOptions

/** One of the driver's connections. It turns the driver's errors into EzAdo's, and cancels safely. */
export class Link {
  /** We have sent a break, which is Oracle's cancel. A late one fails the next call, so the link is not reused. */
  interrupted = false
  /** An error has shown that this session's server is of no more use. */
  spoiled = false
  /** The database was a primary at login. A refused write then means that its role has changed. */
  couldWrite = false
  readonly #driver: oracledb.Connection
  /**
   * Restores the driver's own way to read dates. It is unset if the application shares the connection: `run` then
   * switches to our way for each request.
   */
  readonly #restoreDates: (() => void) | undefined
  #severed = false
  #running: object | undefined

  constructor(driver: oracledb.Connection, shared = false) {
    if (!oracledb.thin) throw new UsageError('@ezado/oracle needs Thin mode, but oracledb.initOracleClient was called')
    this.#driver = driver
    this.#restoreDates = shared ? undefined : readDatesAsText(driver)
  }

  get alive(): boolean {
    return !this.#severed && (this.#driver.isHealthy() || this.draining)
  }

  /** The server has announced maintenance. The session may finish its caller's work, and must get no new caller. */
  get draining(): boolean {
    return hasMaintenanceNotice(this.#driver)
  }

  get maxStringSize(): number {
    return maxStringSize(this.#driver)
  }

  /** Whether a transaction was open at the server's last reply. */
  get inTransaction(): boolean {
    return this.#driver.transactionInProgress !== false
  }

  async run<T>(work: Work<T>): Promise<T> {
    while (!this.#restoreDates && isBusy(this.#driver)) await sleep(BUSY_POLL_MS)
    if (!this.alive) throw closedError()
    const restoreDates = this.#restoreDates ? undefined : readDatesAsText(this.#driver)
    try {
      return await work(this.#driver)
    } catch (cause) {
      if (this.alive && (cause as { code?: string }).code !== 'NJS-500') throw this.errorFrom(cause)
      this.sever()
      throw lostError(cause)
    } finally {
      restoreDates?.()
    }
  }

  errorFrom(cause: unknown): DatabaseError {
    const error = commandError(cause)
    this.spoiled ||= spoilsSession(error, this.couldWrite)
    return error
  }

  /** Sets up a socket that we opened. It does not keep the process alive: the pool does that while it is in use. */
  own(keepsAliveAlready: boolean): void {
    const socket = socketOf(this.#driver)?.unref()
    if (!keepsAliveAlready) socket?.setKeepAlive(true, KEEP_ALIVE_MS)
  }

  /** The driver sends the context ahead of the next request, in the same round trip. */
  setContext(context: ReadonlyMap<string, string> | undefined): void {
    if (context?.size)
      this.#driver.appContext(
        CONTEXT_NAMESPACE,
        Array.from(context, ([key, value]) => ({ [key]: value })),
      )
  }

  /** Like `run`, for work that `interrupt` may stop. It calls `onBytes` with the size of each piece of the reply. */
  async cancellable<T>(work: Work<T>, onBytes?: (bytes: number) => void): Promise<T> {
    const socket = socketOf(this.#driver)
    const onData = (chunk: Buffer): void => onBytes?.(chunk.length)
    socket?.on('data', onData)
    this.#running = {}
    try {
      return await this.run(work)
    } finally {
      this.#running = undefined
      socket?.off('data', onData)
    }
  }

  /** Runs a block whose outputs are all text. */
  async ask(block: string, binds: oracledb.BindParameters): Promise<Answers> {
    return (await this.run((driver) => driver.execute<Answers>(block, binds, { autoCommit: false })))
      .outBinds as Answers
  }

  /** Runs a short query whose columns are all text. */
  async select(query: string, binds: oracledb.BindParameters): Promise<string[][]> {
    const options = { ...ROW_OPTIONS, autoCommit: false }
    const { rows = [] } = await this.run((driver) => driver.execute<string[]>(query, binds, options))
    return rows
  }

  async tell(statement: string): Promise<void> {
    await this.run((driver) => driver.execute(statement, {}, { autoCommit: false }))
  }

  /** Closes a cursor or a LOB. If that fails, ends the session, which frees it. */
  async free(held: { close(): Promise<void> }): Promise<void> {
    if (this.alive) await held.close().catch(() => this.sever())
  }

  interrupt(): void {
    const running = this.#running
    if (!running) return
    // The driver writes a request a few ticks after we ask it to. Wait, or the break would be sent first.
    setImmediate(() => {
      if (this.#running !== running) return
      this.interrupted = true
      this.#driver.break().catch(() => this.sever())
    })
  }

  sever(): void {
    this.#severed = true
    sever(this.#driver)
  }

  async close(): Promise<void> {
    this.#restoreDates?.()
    await this.#driver.close()
  }
}

/**
 * Has the driver give numbers as text, with every digit, and LOBs inside their rows. It names a type for every column,
 * so that the application's global driver settings have no effect.
 */
function fetchType({
  dbType,
  isJson,
  isOson,
}: {
  dbType: oracledb.DbType
  isJson?: boolean
  isOson?: boolean
}): object {
  const binary = dbType === oracledb.DB_TYPE_BLOB ? oracledb.DB_TYPE_RAW : dbType
  // With no converter, a global setting can make the driver parse an IS JSON column, which rounds its numbers.
  const converter = isJson || isOson ? (value: unknown): unknown => value : undefined
  return { type: AS_TEXT.has(dbType) ? oracledb.DB_TYPE_VARCHAR : binary, converter }
}
