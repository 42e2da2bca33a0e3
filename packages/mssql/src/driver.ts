// Every use of tedious's private API is in this file or in driver-login.ts. The peer tests run each use on tedious 19
// and on 20.
//
// tedious connects, negotiates TLS, logs in and frames packets. We do not use its `Request`, which always reads
// decimals as doubles and drops time zone offsets. It also reports neither a commit nor the kind of statement behind a
// row count.

import type { EventEmitter } from 'node:events'
import { setImmediate, setTimeout as sleep } from 'node:timers/promises'
import { UsageError } from '@ezado/core'
import { quoteName } from '@ezado/core/dialect'
import type { ConnectionConfiguration } from 'tedious'
import { type LoginInternals, limitTlsRecords, logIn, type OpenOptions } from './driver-login.js'
import { SYNTAX } from './syntax.js'

/** A logged-in tedious connection: ours, or one that an mssql pool made with its own copy of tedious. */
interface Internals extends EventEmitter, Pick<LoginInternals, 'config' | 'messageIo' | 'socket' | 'getInitialSql'> {
  readonly closed: boolean
  readonly databaseCollation: { toBuffer(): Buffer } | undefined
  readonly STATE: { readonly LOGGED_IN: object }
  state: object
  inTransaction: boolean
  transactionDescriptors: Uint8Array[]
  close(): void
}

const ATTENTION = 0x06
const IDLE_POLL_MS = 5

/** A logged-in tedious connection, on which we send and receive whole TDS messages. */
export class DriverConnection {
  /** The server agreed to Always Encrypted, so each COLMETADATA has a key table. tedious's own parser cannot read that. */
  readonly columnEncryption: boolean
  readonly #driver: Internals
  #lost = false
  #onLoss: ((cause: unknown) => void) | undefined
  readonly #lose = (cause?: unknown): void => {
    this.#lost = true
    this.#onLoss?.(cause)
  }

  /** Takes over a connection until `detach`. */
  constructor(connection: unknown, columnEncryption = false) {
    const driver = connection as Internals
    if (typeof driver.messageIo?.readMessage !== 'function' || driver.config.options.tdsVersion < '7_3') {
      throw new UsageError('EzAdo needs connections made by tedious 19 or later, with TDS 7.3 or later')
    }
    this.#driver = driver
    this.columnEncryption = columnEncryption
    driver.on('error', this.#lose).on('end', this.#lose)
    // tedious takes requests only in its LOGGED_IN state. Given this copy of it, it refuses them until `detach`.
    driver.state = { ...driver.STATE.LOGGED_IN, name: 'InUseByEzAdo' }
    // Without this, TCP holds back the last packet of a long request until the server acknowledges the one before.
    driver.socket.setNoDelay(true)
    limitTlsRecords(driver)
  }

  static async open(
    config: ConnectionConfiguration,
    signal: AbortSignal,
    options: OpenOptions = {},
  ): Promise<DriverConnection> {
    const { connection, columnEncryption } = await logIn(config, signal, options)
    return new DriverConnection(connection, columnEncryption)
  }

  /** A pool may lend a connection while a `connect` listener's query still runs. Wait, or we would read its reply as ours. */
  static async whenIdle(connection: unknown, timeoutMs: number): Promise<DriverConnection> {
    const driver = connection as Internals
    await setImmediate()
    for (let waited = 0; driver.state !== driver.STATE?.LOGGED_IN && !driver.closed; waited += IDLE_POLL_MS) {
      if (waited >= timeoutMs) throw new Error('The pool lent a connection that is still busy with another query')
      await sleep(IDLE_POLL_MS)
    }
    return new DriverConnection(connection)
  }

  /** Whether tedious has no request running on a connection, or has lost it. `undefined` if it is not tedious's. */
  static isIdle(connection: unknown): boolean | undefined {
    const driver = connection as Internals | undefined
    if (!driver?.STATE?.LOGGED_IN) return undefined
    return driver.state === driver.STATE.LOGGED_IN || driver.closed
  }

  get alive(): boolean {
    return !this.#lost && !this.#driver.closed
  }

  /** The SET statements that tedious ran after the login. A reset undoes them. */
  get sessionSql(): string {
    const { language } = this.#driver.config.options
    // tedious does not quote a name such as British English.
    const quoted = (): string => `set language ${quoteName(SYNTAX, language ?? '')}`
    const sql = this.#driver.getInitialSql()
    return language?.includes(' ') ? sql.replace(`set language ${language}`, quoted) : sql
  }

  /** The same object for every loan of one connection. */
  get identity(): object {
    return this.#driver
  }

  /** The database's collation at the login, in its five bytes. */
  get collation(): Buffer | undefined {
    return this.#driver.databaseCollation?.toBuffer()
  }

  get readOnlyIntent(): boolean {
    return this.#driver.config.options.readOnlyIntent
  }

  /** The transaction that the connection's last user left open. */
  get inheritedTransaction(): Uint8Array | undefined {
    return this.#driver.inTransaction ? this.#driver.transactionDescriptors.at(-1) : undefined
  }

  onLoss(listener: (cause: unknown) => void): void {
    this.#onLoss = listener
  }

  send(type: number, payload: Buffer, resetFirst: boolean): void {
    this.#driver.messageIo.sendMessage(type, payload, resetFirst)
  }

  sendAttention(): void {
    this.#driver.messageIo.sendMessage(ATTENTION)
  }

  receive(): Promise<AsyncIterable<Buffer>> {
    return this.#driver.messageIo.readMessage()
  }

  destroy(cause?: unknown): void {
    this.#driver.close()
    this.#lose(cause)
  }

  /** Gives the connection back to tedious, in the transaction with this descriptor, or outside any. */
  detach(transaction?: Uint8Array): void {
    this.#driver.off('error', this.#lose).off('end', this.#lose)
    if (!this.#driver.closed) this.#driver.state = this.#driver.STATE.LOGGED_IN
    this.#driver.inTransaction = transaction !== undefined
    this.#driver.transactionDescriptors.length = 1
    if (transaction) this.#driver.transactionDescriptors.push(Buffer.from(transaction))
  }

  /** Emits the event that tedious emits for a rollback. An mssql `Transaction` then refuses further requests. */
  announceRollback(): void {
    this.#driver.emit('rollbackTransaction')
  }
}

/** A `Transaction` of the mssql package. */
interface MssqlTransaction {
  readonly _acquiredConnection?: object | null
  _activeRequest?: object | null
}

/** A connection as the application holds it: tedious's own, or the one inside an mssql `Transaction`. */
export interface HeldConnection {
  /** Unset unless the `Transaction` has begun, and has not ended. */
  readonly connection: { readonly config: ConnectionConfiguration } | undefined
  readonly idle: boolean
  /** While it is reserved, a `Transaction` refuses other requests and its own commit. */
  reserve(reserved: boolean): void
}

export function heldConnection(given: object): HeldConnection | undefined {
  const isTransaction = 'isolationLevel' in given && 'begin' in given && 'acquire' in given
  if (!isTransaction && DriverConnection.isIdle(given) === undefined) return undefined
  const transaction = isTransaction ? (given as MssqlTransaction) : undefined
  const current = (): object | undefined => (transaction ? (transaction._acquiredConnection ?? undefined) : given)
  return {
    get connection() {
      return current() as HeldConnection['connection']
    },
    get idle() {
      return !transaction?._activeRequest && DriverConnection.isIdle(current()) !== false
    },
    reserve(reserved) {
      if (transaction) transaction._activeRequest = reserved ? {} : null
    },
  }
}
