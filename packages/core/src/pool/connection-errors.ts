import { ConnectionError } from '../model/errors.js'

/** Errors for a failed login, a lost connection and a closed one. Users see the cause, so it must hold no secret. */
export type ConnectionErrors = Readonly<Record<'connect' | 'lost' | 'closed', (cause?: unknown) => ConnectionError>>

export function connectionErrors(engine: string): ConnectionErrors {
  const error = (message: string, outcome: ConnectionError['outcome']) => (cause?: unknown) =>
    new ConnectionError(cause instanceof Error ? `${message}: ${cause.message}` : message, { outcome, cause })
  return {
    connect: error(`Could not connect to ${engine}`, 'not-sent'),
    lost: error(`The connection to ${engine} was lost`, 'unknown'),
    closed: error(`The connection to ${engine} is closed`, 'not-sent'),
  }
}
