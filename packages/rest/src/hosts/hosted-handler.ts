import type { Incoming } from '../http/incoming.js'
import type { Outgoing } from '../http/reply.js'

/** What a host hands its requests to. */
export interface HostedHandler {
  /** How long a client may leave its answer unread. */
  readonly stallMs: number
  /** Middleware passes any other path on. */
  serves(path: string): boolean
  /** Never rejects. */
  handle(request: Incoming): Promise<Outgoing>
  /** Logs a failure that the host has met. */
  report(error: unknown, request: Incoming): void
  /** The path as a log may show it, with no arguments in it. */
  loggedPath(request: Pick<Incoming, 'method' | 'path'>): string
}
