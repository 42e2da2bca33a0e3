// Every use of tedious's private API is in this file. The peer tests run each use on tedious 19 and on 20.
//
// tedious connects, negotiates TLS, logs in and frames packets. Its `Request` is not used: it reads decimals as doubles
// and drops offsets, with no hook to do otherwise, and it reports neither a commit nor what kind of statement a row
// count belongs to.

import type { EventEmitter } from 'node:events'
import { isIP, type Socket } from 'node:net'
import { type Duplex, Readable } from 'node:stream'
import { buffer } from 'node:stream/consumers'
import { setImmediate, setTimeout as sleep } from 'node:timers/promises'
import { type SecureContextOptions, TLSSocket } from 'node:tls'
import { UsageError } from '@ezado/core'
import { quoteName } from '@ezado/core/dialect'
import { Connection, type ConnectionConfiguration } from 'tedious'
import { cureForRefusal, type Handshake } from './login/integrated.js'
import { amendLogin, ENCRYPTION, type LoginReply, offerEncryption, readLoginReply } from './login/messages.js'
import type { Connector } from './login/pipes.js'
import { SYNTAX } from './syntax.js'

interface SecurePair {
  readonly cleartext: TLSSocket
  readonly encrypted: Duplex
}

interface MessageIo {
  readonly incomingMessageStream: Duplex
  readonly outgoingMessageStream: Duplex
  securePair: SecurePair | undefined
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
  readonly serverName: string | undefined
  readonly port: number | undefined
  readonly connector: unknown
}

/** A logged-in tedious connection: ours, or one that an mssql pool made with its own copy of tedious. */
interface Internals extends EventEmitter {
  readonly config: { readonly server: string; readonly authentication: { readonly type: string }; options: Options }
  readonly routingData: { readonly server: string; readonly port: number } | undefined
  secureContextOptions: SecureContextOptions
  readonly messageIo: MessageIo
  readonly socket: Socket & Partial<Pick<TLSSocket, 'setMaxSendFragment'>>
  readonly closed: boolean
  readonly databaseCollation: { toBuffer(): Buffer } | undefined
  readonly STATE: { readonly LOGGED_IN: object }
  state: object
  inTransaction: boolean
  transactionDescriptors: Uint8Array[]
  getInitialSql(): string
  connectOnPort(
    port: number,
    inParallel: boolean,
    signal: AbortSignal,
    connector?: () => Promise<Socket>,
  ): Promise<Socket>
  wrapSocketError(error: Error): Error
  sendPreLogin(): void
  performTlsNegotiation(prelogin: { readonly encryptionString: string }, signal: AbortSignal): Promise<void>
  sendLogin7Packet(): void
  close(): void
}

const ATTENTION = 0x06
const SSPI_MESSAGE = 0x11
const IDLE_POLL_MS = 5
/** An old server may have only TLS 1.0 and a weak certificate. That still hides a password better than no TLS does. */
const ANY_TLS: SecureContextOptions = { minVersion: 'TLSv1', ciphers: 'DEFAULT:@SECLEVEL=0' }

/** `port` is unset on a pipe. */
type StartHandshake = (
  channel: { readonly host: string; readonly port: number | undefined; readonly tls: TLSSocket | undefined },
  signal: AbortSignal,
) => Promise<Handshake>

/** If the server refused the login, `number` is that of its first error. */
export interface LoginFailure extends Error {
  number?: number | undefined
}

export interface OpenOptions {
  /** Asks the server for Always Encrypted. */
  readonly columnEncryption?: boolean | undefined
  /** Takes the place of TCP. */
  readonly connector?: Connector | undefined
  /** Makes the login an integrated one. */
  readonly handshake?: StartHandshake | undefined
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
    const progress = adjustLogin(driver, signal, options)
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
      .catch((error: LoginFailure) => {
        throw explained(error, progress)
      })
      .finally(() => progress.handshake?.close())
    driver.socket.unref()
    return new DriverConnection(connection, progress.reply?.columnEncryption)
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
  return { ...config, options: { serverName: nameForTls(config.server), ...options } }
}

function nameForTls(server: string): string {
  return isIP(server) ? 'sql-server.invalid' : server
}

function explained(error: LoginFailure, { reply, handshake }: Progress): LoginFailure {
  const number = reply?.errorNumbers[0]
  if (number === undefined) return error
  const cure = handshake && cureForRefusal(number, handshake.spn)
  return Object.assign(error, { number }, cure && { message: `${error.message} ${cure}` })
}

/**
 * The server drops a connection whose TLS record holds more than one packet. tedious 19 sees to that, except under
 * Encrypt=Strict, where the socket itself speaks TLS.
 */
function limitTlsRecords({ socket, messageIo }: Internals): void {
  socket.setMaxSendFragment?.(messageIo.packetSize())
}

/** What has happened in a login so far. A retry or a redirection starts it again. */
interface Progress {
  reply?: LoginReply | undefined
  handshake?: Handshake | undefined
}

function adjustLogin(driver: Internals, signal: AbortSignal, options: OpenOptions): Progress {
  const { sendLogin7Packet: sendLogin, getInitialSql } = driver
  const { language } = driver.config.options
  const progress: Progress = {}
  // The login packet already names the language, so a reset keeps it and no SET is needed.
  driver.getInitialSql = () => getInitialSql.call(driver).replace(`set language ${language}\n`, '')
  if (options.connector) adjustConnector(driver, options.connector)
  if (driver.config.options.encrypt === false) offerTls(driver)
  if (options.handshake) prepareHandshake(driver, options.handshake, progress)
  driver.sendLogin7Packet = () => {
    // Closing does not stop tedious 19 while it has no socket.
    signal.throwIfAborted()
    limitTlsRecords(driver)
    const io = driver.messageIo
    // Asked to encrypt, tedious still sends the password in clear text to a server that declines.
    if (driver.config.options.encrypt === true && !io.tlsNegotiationComplete) {
      throw new Error('Server did not negotiate encryption')
    }
    const additions = { hasLanguage: Boolean(language), columnEncryption: options.columnEncryption === true }
    amendNextMessage(io, (login) => amendLogin(login, { ...additions, token: progress.handshake?.token }))
    followReplies(io, progress)
    sendLogin.call(driver)
  }
  return progress
}

function amendNextMessage(io: MessageIo, amend: (data: Buffer) => Buffer): void {
  const { sendMessage } = io
  io.sendMessage = (type, data) => {
    io.sendMessage = sendMessage
    return io.sendMessage(type, amend(data as Buffer))
  }
}

/** Reads each reply to the login before tedious does, and answers the SSPI tokens, which tedious takes to be NTLM's. */
function followReplies(io: MessageIo, progress: Progress): void {
  const { readMessage } = io
  const { handshake } = progress
  progress.reply = undefined
  io.readMessage = async () => {
    const whole = await buffer(await readMessage.call(io))
    const reply = readLoginReply(whole)
    progress.reply = reply
    if (reply.decided) io.readMessage = readMessage
    if (!handshake) return Readable.from([whole])
    // The last token proves who the server is. It comes alone, or with the acceptance.
    const answer = reply.sspi?.length && reply.errorNumbers.length === 0 && (await handshake.answer(reply.sspi))
    if (reply.decided || !reply.sspi) return Readable.from([reply.rest])
    if (answer && answer.length > 0) io.sendMessage(SSPI_MESSAGE, answer)
    return io.readMessage()
  }
}

/** If the server redirects the login, tedious connects to the new one over TCP. */
function adjustConnector(driver: Internals, connector: Connector): void {
  const { connectOnPort, wrapSocketError } = driver
  driver.connectOnPort = (port, inParallel, signal) =>
    connectOnPort.call(
      driver,
      port,
      inParallel,
      signal,
      driver.routingData ? undefined : () => orAbort(connector(signal), signal),
    )
  // tedious would name a TCP port that was never tried.
  driver.wrapSocketError = (error) => (driver.socket ? wrapSocketError.call(driver, error) : error)
}

/** The first token depends on the TLS connection, and must be ready before tedious writes the login. */
function prepareHandshake(driver: Internals, start: StartHandshake, progress: Progress): void {
  const negotiate = driver.performTlsNegotiation
  driver.performTlsNegotiation = async (prelogin, signal) => {
    await negotiate.call(driver, prelogin, signal)
    progress.handshake?.close()
    const { socket, messageIo, routingData, config } = driver
    const tls = socket instanceof TLSSocket ? socket : messageIo.securePair?.cleartext
    const port = routingData?.port ?? (config.options.connector ? config.options.port : socket.remotePort)
    const starting = start({ host: routingData?.server ?? config.server, port, tls }, signal)
    progress.handshake = await orAbort(starting, signal).catch((error: unknown) => {
      starting.then((late) => late.close()).catch(() => {})
      if (error !== signal.reason || (error as { code?: unknown }).code !== 'ETIMEOUT') throw error
      throw new Error(`${(error as Error).message}. The server answered, but the domain controller or DNS did not`)
    })
  }
}

function orAbort<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    if (signal.aborted) reject(signal.reason)
    signal.addEventListener('abort', () => reject(signal.reason))
    work.then(resolve, reject)
  })
}

/**
 * Under Encrypt=False tedious tells the server that it has no TLS. SqlClient offers TLS for the login alone, and
 * encrypts everything if the server insists. We do as SqlClient does.
 */
function offerTls(driver: Internals): void {
  const { sendPreLogin, performTlsNegotiation: negotiate, secureContextOptions, config } = driver
  // An Entra ID token is sent after the login's first packet, which is all that would be encrypted.
  const offer = ['default', 'ntlm'].includes(config.authentication.type) ? ENCRYPTION.loginOnly : ENCRYPTION.whole
  driver.sendPreLogin = () => {
    amendNextMessage(driver.messageIo, (prelogin) => offerEncryption(prelogin, offer))
    sendPreLogin.call(driver)
  }
  driver.performTlsNegotiation = async (prelogin, signal) => {
    if (prelogin.encryptionString === 'NOT_SUP') return negotiate.call(driver, prelogin, signal)
    const loginOnly = prelogin.encryptionString === 'OFF' && offer === ENCRYPTION.loginOnly
    const { options } = config
    const unchecked = { trustServerCertificate: true, serverName: options.serverName ?? nameForTls(config.server) }
    config.options = { ...options, encrypt: true, ...(loginOnly && unchecked) }
    driver.secureContextOptions = { ...(loginOnly && ANY_TLS), ...secureContextOptions }
    try {
      await negotiate.call(driver, { ...prelogin, encryptionString: 'ON' }, signal)
    } finally {
      config.options = options
    }
    if (loginOnly) endTlsAfterOnePacket(driver)
  }
}

/** The server answers in clear text, and expects clear text after the login's first packet (MS-TDS 2.2.6.5). */
function endTlsAfterOnePacket({ socket, messageIo: io }: Internals): void {
  const { cleartext, encrypted } = io.securePair as SecurePair
  const { incomingMessageStream: incoming, outgoingMessageStream: outgoing } = io
  socket.unpipe(encrypted)
  cleartext.unpipe(incoming)
  socket.pipe(incoming)
  outgoing.unpipe(cleartext)
  outgoing.once('data', (packet: Buffer) => {
    outgoing.pause()
    cleartext.write(packet, async () => {
      // The record reaches the socket a moment after the write has finished.
      await setImmediate()
      encrypted.unpipe(socket)
      io.securePair = undefined
      cleartext.destroy()
      outgoing.pipe(socket)
    })
  })
  outgoing.resume()
}
