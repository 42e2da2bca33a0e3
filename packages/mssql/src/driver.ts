// Every use of tedious's private API is in this file. The peer tests run each use on tedious 19 and on 20.
//
// tedious connects, negotiates TLS, logs in and frames packets. Its `Request` is not used: it reads decimals as doubles
// and drops offsets, with no hook to do otherwise, and it reports neither a commit nor what kind of statement a row
// count belongs to.

import type { EventEmitter } from 'node:events'
import { isIP, type Socket } from 'node:net'
import { Readable } from 'node:stream'
import { buffer } from 'node:stream/consumers'
import { setImmediate, setTimeout as sleep } from 'node:timers/promises'
import type { TLSSocket } from 'node:tls'
import { UsageError } from '@ezado/core'
import { quoteName } from '@ezado/core/dialect'
import { Connection, type ConnectionConfiguration } from 'tedious'
import { amendLogin, type LoginReply, readLoginReply } from './login/messages.js'
import { SYNTAX } from './syntax.js'

interface MessageIo {
  readonly tlsNegotiationComplete: boolean
  sendMessage(type: number, data?: Buffer, resetConnection?: boolean): unknown
  readMessage(): Promise<AsyncIterable<Buffer>>
  packetSize(): number
}

interface Options {
  readonly encrypt: boolean | string
  readonly tdsVersion: string
  readonly language: string | null
  readonly readOnlyIntent: boolean
}

/** A logged-in tedious connection: ours, or one that an mssql pool made with its own copy of tedious. */
interface Internals extends EventEmitter {
  readonly config: { readonly options: Options }
  readonly messageIo: MessageIo
  readonly socket: Socket & Partial<Pick<TLSSocket, 'setMaxSendFragment'>>
  readonly closed: boolean
  readonly databaseCollation: { toBuffer(): Buffer } | undefined
  readonly STATE: { readonly LOGGED_IN: object }
  state: object
  inTransaction: boolean
  transactionDescriptors: Uint8Array[]
  getInitialSql(): string
  sendLogin7Packet(): void
  close(): void
}

const ATTENTION = 0x06
const IDLE_POLL_MS = 5

export interface OpenOptions {
  /** Asks the server for Always Encrypted. */
  readonly columnEncryption?: boolean | undefined
}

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
    // tedious takes a request only in its LOGGED_IN state. This copy makes it refuse one from anyone else meanwhile.
    driver.state = { ...driver.STATE.LOGGED_IN, name: 'InUseByEzAdo' }
    // Otherwise the last packet of a long request waits for the server to acknowledge the one before.
    driver.socket.setNoDelay(true)
    limitTlsRecords(driver)
  }

  static async open(
    config: ConnectionConfiguration,
    signal: AbortSignal,
    options: OpenOptions = {},
  ): Promise<DriverConnection> {
    const connection = new Connection(withServerName(config))
    const driver = connection as unknown as Internals
    const heard = adjustLogin(driver, signal, options)
    await new Promise<void>((resolve, reject) => {
      // tedious 19 never calls back when a login's reply stops between two packets.
      signal.addEventListener('abort', () => {
        connection.close()
        reject(signal.reason)
      })
      // An error with no listener would end the process, and one can still come after the connection has closed.
      connection.on('error', reject)
      connection.connect((error) => (error ? reject(error) : resolve()))
    })
    driver.socket.unref()
    return new DriverConnection(connection, heard.reply?.columnEncryption)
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

  /** Gives the connection back to tedious, outside any transaction. */
  detach(): void {
    this.#driver.off('error', this.#lose).off('end', this.#lose)
    if (!this.#driver.closed) this.#driver.state = this.#driver.STATE.LOGGED_IN
    this.#driver.inTransaction = false
    this.#driver.transactionDescriptors.length = 1
  }
}

/** Throws if tedious refuses these settings. It does not connect. */
export function checkConfig(config: ConnectionConfiguration): void {
  new Connection(config)
}

/** Node warns if the TLS server name is an IP address. If the certificate is not checked, any other name will do. */
function withServerName(config: ConnectionConfiguration): ConnectionConfiguration {
  const { options = {} } = config
  if (!isIP(config.server) || !options.trustServerCertificate || options.encrypt === 'strict') return config
  return { ...config, options: { serverName: 'sql-server.invalid', ...options } }
}

/**
 * The server drops a connection whose TLS record holds more than one packet. tedious 19 sees to that, except under
 * Encrypt=Strict, where the socket itself speaks TLS.
 */
function limitTlsRecords({ socket, messageIo }: Internals): void {
  socket.setMaxSendFragment?.(messageIo.packetSize())
}

/** Gives a record of what the server says to the login, which is filled in as the login goes on. */
function adjustLogin(driver: Internals, signal: AbortSignal, options: OpenOptions): { reply?: LoginReply } {
  const { sendLogin7Packet: sendLogin, getInitialSql } = driver
  const { language } = driver.config.options
  const heard: { reply?: LoginReply } = {}
  // The login packet already names the language, so a reset keeps it and no SET is needed.
  driver.getInitialSql = () => getInitialSql.call(driver).replace(`set language ${language}\n`, '')
  driver.sendLogin7Packet = () => {
    // Closing does not stop tedious 19 while it has no socket.
    signal.throwIfAborted()
    limitTlsRecords(driver)
    const io = driver.messageIo
    // Asked to encrypt, tedious still sends the password in clear text to a server that declines.
    if (driver.config.options.encrypt === true && !io.tlsNegotiationComplete) {
      throw new Error('Server did not negotiate encryption')
    }
    const { sendMessage, readMessage } = io
    io.sendMessage = (type, login) => {
      io.sendMessage = sendMessage
      const additions = { hasLanguage: Boolean(language), columnEncryption: options.columnEncryption === true }
      return io.sendMessage(type, amendLogin(login as Buffer, { ...additions, token: undefined }))
    }
    io.readMessage = async () => {
      heard.reply = readLoginReply(await buffer(await readMessage.call(io)))
      if (heard.reply.decided) io.readMessage = readMessage
      return Readable.from([heard.reply.rest])
    }
    sendLogin.call(driver)
  }
  return heard
}
