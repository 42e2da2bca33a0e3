import { isRecord } from '@ezado/core/internal'
import { isJSONRPCNotification, isJSONRPCRequest } from '@modelcontextprotocol/server'

/** The requests about tools for which a client still waits. Others, such as a subscription, may never be answered. */
export class Unanswered {
  readonly #ids = new Set<unknown>()
  #onNone: (() => void) | undefined

  noteReceived(message: unknown): void {
    if (isJSONRPCRequest(message) && message.method.startsWith('tools/')) this.#ids.add(message.id)
    // A request that the client has cancelled gets no answer.
    else if (isJSONRPCNotification(message) && message.method === 'notifications/cancelled') {
      this.#ids.delete(message.params?.requestId)
    }
  }

  noteSent(message: unknown): void {
    if (!isRecord(message) || 'method' in message) return
    if (this.#ids.delete(message.id) && this.#ids.size === 0) this.#onNone?.()
  }

  /** Call this after the last message has been received. */
  whenNone(action: () => void): void {
    if (this.#ids.size === 0) action()
    else this.#onNone = action
  }
}
