import { UsageError } from '@ezado/core'
import type { ApplicationConnection, Loan } from '@ezado/core/dialect'
import { DriverConnection, type HeldConnection } from '../driver.js'
import { CONNECTION } from '../errors.js'
import { SqlServerConnection } from './connection.js'
import { Link } from './link.js'
import type { ServerFacts, ServerTraits } from './session.js'

/** The traits of each tedious connection's server, so that its version is asked for only once. */
const knownServers = new WeakMap<object, ServerTraits>()

/** A transaction that the application has open, through the mssql package or on tedious itself. */
export class ApplicationTransaction implements ApplicationConnection {
  readonly server: ApplicationConnection['server']
  readonly #held: HeldConnection
  readonly #facts: ServerFacts
  readonly #encryptsAll: boolean

  /** `encryptsAll` says that the dialect's login has `Column Encryption Setting=Enabled`. */
  constructor(held: HeldConnection, facts: ServerFacts, encryptsAll: boolean) {
    const { server: address, options } = held.connection?.config ?? {}
    this.server = { address, port: options?.port, database: options?.database }
    this.#held = held
    this.#facts = { ...facts, cannotEncrypt }
    this.#encryptsAll = encryptsAll
  }

  get idle(): boolean {
    return this.#held.idle
  }

  async take(): Promise<Loan> {
    const held = this.#held
    if (this.#encryptsAll) throw cannotEncrypt('A login with Column Encryption Setting=Enabled')
    if (!held.connection) throw notBegun()
    const driver = new DriverConnection(held.connection)
    const link = new Link(driver)
    if (!link.inTransaction || !driver.alive) {
      driver.detach()
      throw driver.alive ? notBegun() : CONNECTION.closed()
    }
    held.reserve(true)
    const giveBack = (): void => {
      driver.detach(link.transaction)
      held.reserve(false)
      // If a call has ended the transaction, tell the application, or its next statements would each commit alone.
      if (!link.inTransaction) driver.announceRollback()
    }
    try {
      const traits =
        knownServers.get(driver.identity) ?? this.#facts.traitsOf(String(await link.ask('select @@version')))
      knownServers.set(driver.identity, traits)
      return SqlServerConnection.inside(new traits.Session(link, traits, true), this.#facts, giveBack)
    } catch (error) {
      giveBack()
      throw error
    }
  }
}

function notBegun(): UsageError {
  return new UsageError('using needs a transaction that has begun, and has not ended')
}

function cannotEncrypt(subject: string): UsageError {
  const reason = "the application's connection did not log in for it"
  return new UsageError(`${subject} needs Always Encrypted, which using cannot give: ${reason}. Use db.transaction`)
}
