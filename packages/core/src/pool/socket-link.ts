import { connect, type Socket } from 'node:net'
import { ConnectionError } from '../model/errors.js'
import type { ConnectionErrors } from './connection-errors.js'

/** The system's default keep-alive delay is often two hours, and firewalls forget a connection sooner. */
const TCP = { noDelay: true, keepAlive: true, keepAliveInitialDelay: 30_000 }

/** A driver's connection over a socket that we own. We can destroy it at once, and fail its request when it is lost. */
export abstract class SocketLink {
  alive = true
  abstract readonly inTransaction: boolean
  protected abstract readonly errors: ConnectionErrors
  #socket: Socket | undefined
  #fail: ((error: unknown) => void) | undefined

  /** Runs SQL text whose rows nobody wants. */
  abstract send(text: string): Promise<void>
  abstract pause(): void
  abstract resume(): void
  protected abstract logOut(done: () => void): void

  async close(): Promise<void> {
    if (this.alive) await this.request((resolve) => this.logOut(() => resolve())).finally(() => this.destroy())
  }

  destroy(cause?: unknown): void {
    this.alive = false
    this.#socket?.destroy()
    this.#fail?.(this.errors.lost(cause))
  }

  /** The socket to give to the driver. A `path` names a Unix socket, and wins. */
  protected connect({ path, host, port }: { path?: string; host?: string; port: number }): Socket {
    this.#socket = path ? connect(path) : connect({ ...TCP, host, port })
    return this.#socket
  }

  /**
   * `signal` is the pool's deadline. After the login the socket is unref'd: the pool keeps the process alive instead.
   */
  protected async logIn(work: () => Promise<void>, signal?: AbortSignal): Promise<this> {
    const giveUp = (): void => this.destroy(signal?.reason)
    signal?.addEventListener('abort', giveUp)
    try {
      await work()
      this.#socket?.unref()
      return this
    } catch (cause) {
      this.destroy()
      throw this.errors.connect(cause)
    } finally {
      signal?.removeEventListener('abort', giveUp)
    }
  }

  /** One request at a time. A `ConnectionError` ends the link. */
  protected request(send: (resolve: () => void, reject: (error: Error) => void) => void): Promise<void> {
    return new Promise((resolve, reject) => {
      if (!this.alive) throw this.errors.closed()
      this.#fail = reject
      send(resolve, (error) => (error instanceof ConnectionError ? this.destroy(error.cause) : reject(error)))
    })
  }
}
