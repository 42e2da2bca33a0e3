import { UsageError } from '@ezado/core'
import type { ApplicationConnection, ExecuteOptions, Loan } from '@ezado/core/dialect'
import type pg from 'pg'
import { isIdle, onQueued, setStatus, socketOf, statusOf, wasNeverConnected } from '../driver.js'
import { commandError, lostError, type ServerError } from '../errors.js'
import { type Baseline, baselineOf } from '../session/baseline.js'
import { Link, type TransactionStatus } from '../session/link.js'
import { Session } from '../session/session.js'
import { readSessionState } from '../session/session-state.js'
import { PgConnection } from './connection.js'

const UNCANCELLED: ExecuteOptions = { cancelled: false, reason: undefined, onCancel: () => {}, keepRows: () => true }

/** Recognises a client by its members, since the application may have its own copy of pg. */
export function joinClient(given: object): ApplicationConnection | undefined {
  const client = given as pg.Client
  if (typeof client.query !== 'function' || !('connectionParameters' in client)) return undefined
  if (!socketOf(client)) throw new UsageError('using cannot take a pg-native client')
  if (wasNeverConnected(client)) throw new UsageError('using needs a connected client. Call connect, and run BEGIN')
  return new ApplicationClient(client)
}

/** A pg client on which the application has a transaction open. */
class ApplicationClient implements ApplicationConnection {
  readonly server: ApplicationConnection['server']
  readonly #client: pg.Client
  #baseline: Baseline | undefined

  constructor(client: pg.Client) {
    this.#client = client
    this.server = { address: client.host, port: client.port, database: client.database }
  }

  get idle(): boolean {
    return isIdle(this.#client) || this.#lost
  }

  get #lost(): boolean {
    return socketOf(this.#client)?.writable !== true
  }

  async take(wanted: () => void): Promise<Loan> {
    const client = this.#client
    if (this.#lost) throw lostError('not-sent')
    this.#baseline ??= await this.#readBaseline()
    // The application may have queued a query behind the one that read the session.
    while (!this.idle) await client.query('').catch(() => {})
    const link = new Link(client, {}, async () => {})
    onQueued(client, wanted)
    const session = new Session(link, this.#baseline)
    session.transaction = { id: 0, unsent: undefined, ended: false }
    const loan = new ClientLoan(session, client)
    const status = statusOf(client)
    if (status) link.status = status as TransactionStatus
    else await loan.ping().catch(() => {})
    if (link.status !== 'I') return loan
    const error = link.alive
      ? new UsageError('using needs a client with an open transaction. Run BEGIN on it first')
      : lostError('not-sent')
    await loan.close()
    throw error
  }

  async #readBaseline(): Promise<Baseline> {
    const state = await readSessionState(this.#client).catch((error: ServerError) => {
      throw error.severity ? commandError(error) : lostError('not-sent', error)
    })
    if (state.overrides.length > 0) {
      const fix = state.overrides.join('; ')
      throw new UsageError(`using does not change the session, whose settings would make values inexact. Run: ${fix}`)
    }
    // As behind a pooler, the session is somebody else's, so no prepared statement may be left on it.
    return baselineOf({ ...state, pooled: true })
  }
}

class ClientLoan extends PgConnection implements Loan {
  readonly #session: Session
  readonly #client: pg.Client

  constructor(session: Session, client: pg.Client) {
    super(session, true)
    this.#session = session
    this.#client = client
  }

  override async close(): Promise<void> {
    const { link, transaction } = this.#session
    await link.drained()
    // A cancel that is still on its way could stop the application's next query.
    await this.cancelled()
    // The savepoint of a `Read Only` call would refuse the application's own writes.
    if (transaction?.guarded && link.alive && link.status === 'T') {
      transaction.guarded = false
      await this.step({ kind: 'release', name: 'ezado_read' }, UNCANCELLED).catch(() => {})
    }
    setStatus(this.#client, link.status)
    await link.close()
  }
}
