import { Outcome } from '../calls/outcome.js'
import { type ReplyListener, readReply, type SessionListener } from '../calls/reply.js'
import { planFor } from '../calls/statement.js'
import type { DriverConnection } from '../driver.js'
import { CONNECTION, FATAL_SEVERITY, spoilsSession } from '../errors.js'
import type { ServerMessage } from '../wire/metadata.js'
import { batchRequest, type Request, setTransaction } from '../wire/request.js'
import { TokenStream } from '../wire/token-stream.js'

/**
 * The conversation with the server on one connection. It sends one request at a time, cancels and pauses replies, and
 * follows the server's notices that a transaction began or ended.
 */
export class Link implements SessionListener {
  /** Counts the transactions that have ended. It shows when a routine has ended one and begun another. */
  endedTransactions = 0
  spoiled = false
  readonly driver: DriverConnection
  /** The descriptor of the open transaction. */
  transaction: Uint8Array | undefined
  #fail: ((error: unknown) => void) | undefined
  #awaitsAttention = false
  #endedByServer = false
  #paused: Promise<void> | undefined
  #resume: (() => void) | undefined
  readonly #gate = (): Promise<void> | undefined => this.#paused

  constructor(driver: DriverConnection) {
    this.driver = driver
    this.transaction = driver.inheritedTransaction
    driver.onLoss((cause) => this.#fail?.(CONNECTION.lost(cause)))
  }

  get hasKeyTables(): boolean {
    return this.driver.columnEncryption
  }

  get inTransaction(): boolean {
    return this.transaction !== undefined
  }

  /** Resolves at the end of the reply, even if the reply holds errors. Rejects only if the connection is lost. */
  exchange(request: Request, resetFirst: boolean, listener: ReplyListener): Promise<void> {
    return new Promise((resolve, reject) => {
      if (!this.driver.alive) throw CONNECTION.closed()
      if (this.transaction) setTransaction(request, this.transaction)
      this.#fail = reject
      this.driver.send(request.type, request.payload, resetFirst)
      // If a reply cannot be read, the start of the next one cannot be found, so the connection is of no more use.
      this.#read(listener).then(resolve, (cause: unknown) => this.driver.destroy(cause))
    })
  }

  /** Gives the one value of a query that has no effects. If the server gives none, the connection is closed. */
  async ask(text: string): Promise<unknown> {
    let value: unknown
    const outcome = new Outcome(planFor([]), () => (row) => {
      value = row[0]
    })
    await this.exchange(batchRequest(text), false, outcome)
    if (value !== undefined) return value
    this.driver.destroy()
    throw CONNECTION.lost(outcome.failure({}))
  }

  /** Asks the server to stop the running request. `false` if there is none. */
  cancel(): boolean {
    if (!this.#fail || !this.driver.alive) return false
    if (!this.#awaitsAttention) this.driver.sendAttention()
    this.#awaitsAttention = true
    this.resume()
    return true
  }

  pause(): void {
    if (this.#awaitsAttention) return
    this.#paused ??= new Promise((resolve) => {
      this.#resume = resolve
    })
  }

  resume(): void {
    this.#paused = undefined
    this.#resume?.()
  }

  transactionBegan(descriptor: Uint8Array): void {
    this.transaction = descriptor
  }

  transactionEnded(): void {
    this.transaction = undefined
    this.endedTransactions++
  }

  failedWith({ number, severity }: ServerMessage): void {
    this.spoiled ||= spoilsSession(number, this.driver.readOnlyIntent)
    this.#endedByServer ||= severity >= FATAL_SEVERITY
  }

  attentionAcknowledged(): void {
    this.#awaitsAttention = false
  }

  /** The server acknowledges an attention at the end of the reply or, if that had ended, in a further message. */
  async #read(listener: ReplyListener): Promise<void> {
    do await readReply(new TokenStream(await this.driver.receive(), this.#gate), listener, this)
    while (this.#awaitsAttention)
    this.#fail = undefined
    this.#paused = undefined
    if (this.#endedByServer) this.driver.destroy()
  }
}
