// The only file that touches pg's private API. pg finds the server, sets up TLS and logs in. Then we take its socket,
// since pg makes an object for every message and a string for every field, and cannot cancel a call safely.
import type { EventEmitter } from 'node:events'
import type { Duplex } from 'node:stream'
import { setTimeout as sleep } from 'node:timers/promises'
import pg from 'pg'

interface DriverConnection extends EventEmitter {
  readonly stream: Duplex & { unref?(): void }
  parsedStatements: object
  submittedNamedStatements: object
  connect(portOrPath: number | string, host?: string): void
  requestSsl(): void
  cancel(processId: number, secretKey: number): void
}

interface DriverClient {
  readonly connection: DriverConnection
  readonly processID: number
  readonly secretKey: number
  readonly readyForQuery: boolean
  readonly sslNegotiation?: string
  readonly saslSession?: { readonly mechanism: string } | null
  getTransactionStatus?(): string | null
  _txStatus?: string | null
  _pulseQueryQueue(): void
  readonly _connecting?: boolean
  readonly _connected?: boolean
  readonly _poolUseCount?: number
}

const Connection = pg.Connection as unknown as new (config: object) => DriverConnection
const CANCEL_TIMEOUT_MS = 10_000
const IDLE_CHECK_MS = 2

function inside(client: pg.Client): DriverClient {
  return client as unknown as DriverClient
}

/** The client's socket. A pg-native client has none. */
export function socketOf(client: pg.Client): DriverConnection['stream'] | undefined {
  return inside(client).connection?.stream
}

/** The process ID that the server sent at login. A pooler sends a made-up one. */
export function processIdOf(client: pg.Client): number {
  return inside(client).processID
}

export function isInTransaction(client: pg.Client): boolean {
  return /[TE]/.test(inside(client).getTransactionStatus?.() ?? '')
}

/** `undefined` in a release of pg that does not keep it. */
export function statusOf(client: pg.Client): string | undefined {
  return inside(client).getTransactionStatus?.() ?? undefined
}

/** Tells pg of the status that the server last gave us. */
export function setStatus(client: pg.Client, status: string): void {
  if ('_txStatus' in client) inside(client)._txStatus = status
}

/** Whether this is the first time that the pool has lent the client. */
export function isNew(client: pg.Client): boolean {
  return !inside(client)._poolUseCount
}

/** A new client with the pool's class and config. The pool and its listeners never see it. */
export function clientBeside(pool: pg.Pool): pg.Client {
  return new (pool as unknown as { Client: typeof pg.Client }).Client(pool.options)
}

/** Nobody has called `connect`, so pg would queue a query for ever. */
export function wasNeverConnected(client: pg.Client): boolean {
  return inside(client)._connecting === false && inside(client)._connected === false
}

/** pg has no query running or queued. */
export function isIdle(client: pg.Client): boolean {
  return inside(client).readyForQuery
}

/**
 * Polls, because pg does not emit `drain` in every mode, and emits it before an awaiting caller sends its next query.
 */
export async function untilIdle(client: pg.Client): Promise<void> {
  while (!isIdle(client)) {
    if (socketOf(client)?.destroyed) throw new Error('the connection was lost while pg had a query on it')
    await sleep(IDLE_CHECK_MS)
  }
}

/** Makes pg prepare its named queries again. */
export function forgetNamedQueries(client: pg.Client): void {
  Object.assign(inside(client).connection, { parsedStatements: {}, submittedNamedStatements: {} })
}

/** Call this before connecting. Afterwards the returned function says whether the login used channel binding. */
export function watchChannelBinding(client: pg.Client): () => boolean {
  let bound = false
  inside(client).connection.prependListener('authenticationSASLFinal', () => {
    bound = inside(client).saslSession?.mechanism === 'SCRAM-SHA-256-PLUS'
  })
  return () => bound
}

/** Until `giveBack`, pg reads nothing from the idle client's socket, and only queues a query that it is given. */
export function takeSocket(client: pg.Client): { socket: Duplex; giveBack(): void } {
  const driver = inside(client)
  const socket = driver.connection.stream
  const parsers = socket.listeners('data') as ((chunk: Buffer) => void)[]
  const sendQueued = driver._pulseQueryQueue
  let queued = false
  for (const parser of parsers) socket.off('data', parser)
  driver._pulseQueryQueue = () => {
    queued = true
  }
  return {
    socket,
    giveBack(): void {
      for (const parser of parsers) socket.on('data', parser)
      driver._pulseQueryQueue = sendQueued
      if (queued) driver._pulseQueryQueue()
    },
  }
}

/** Call this after `takeSocket`. Until the socket is given back, `listener` hears of each query that pg has to queue. */
export function onQueued(client: pg.Client, listener: () => void): void {
  const driver = inside(client)
  const queue = driver._pulseQueryQueue
  driver._pulseQueryQueue = () => {
    queue()
    listener()
  }
}

/**
 * Sends a cancel request, over TLS if the login used it. Resolves to `true` once the server has taken it and hung up.
 */
export function requestCancel(client: pg.Client, { stream }: pg.PoolConfig): Promise<boolean> {
  const { processID, secretKey, sslNegotiation } = inside(client)
  const { host, port, ssl } = client
  return new Promise((resolve) => {
    const connection = new Connection({
      ssl,
      sslNegotiation,
      stream: typeof stream === 'function' ? stream : undefined,
    })
    let sent = false
    const finish = (delivered: boolean): void => {
      clearTimeout(timer)
      connection.stream.destroy()
      resolve(delivered)
    }
    const send = (): void => {
      sent = true
      connection.cancel(processID, secretKey)
    }
    const timer = setTimeout(finish, CANCEL_TIMEOUT_MS, false).unref()
    connection.on('connect', () => (ssl ? sslNegotiation === 'direct' || connection.requestSsl() : send()))
    connection.on('sslconnect', send)
    connection.on('error', () => finish(false))
    connection.on('end', () => finish(sent))
    if (host.startsWith('/')) connection.connect(`${host}/.s.PGSQL.${port}`)
    else connection.connect(port, host)
    connection.stream.unref?.()
  })
}
