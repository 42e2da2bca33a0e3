// tedious makes the login. This file uses its private API to add what it lacks: an integrated login, a pipe, TLS for
// the login alone, and the request for Always Encrypted.

import { isIP, type Socket } from 'node:net'
import { type Duplex, Readable } from 'node:stream'
import { buffer } from 'node:stream/consumers'
import { setImmediate } from 'node:timers/promises'
import { type SecureContextOptions, TLSSocket } from 'node:tls'
import { Connection, type ConnectionConfiguration } from 'tedious'
import { adviceForRefusal, type Handshake } from './login/integrated.js'
import { amendLogin, ENCRYPTION, type LoginReply, offerEncryption, readLoginReply } from './login/messages.js'
import type { Connector } from './login/pipes.js'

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

/** The members of a tedious connection that take part in its login. */
export interface LoginInternals {
  readonly config: { readonly server: string; readonly authentication: { readonly type: string }; options: Options }
  readonly routingData: { readonly server: string; readonly port: number } | undefined
  readonly messageIo: MessageIo
  readonly socket: Socket & Partial<Pick<TLSSocket, 'setMaxSendFragment'>>
  secureContextOptions: SecureContextOptions
  connectOnPort(
    port: number,
    inParallel: boolean,
    signal: AbortSignal,
    connector?: () => Promise<Socket>,
  ): Promise<Socket>
  sendPreLogin(): void
  performTlsNegotiation(prelogin: { readonly encryptionString: string }, signal: AbortSignal): Promise<void>
  sendLogin7Packet(): void
  getInitialSql(): string
}

const SSPI_MESSAGE = 0x11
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

/** `columnEncryption` says whether the server agreed to Always Encrypted. */
export async function logIn(
  config: ConnectionConfiguration,
  signal: AbortSignal,
  options: OpenOptions,
): Promise<{ connection: Connection; columnEncryption: boolean }> {
  const connection = new Connection(withServerName(config))
  const driver = connection as unknown as LoginInternals
  const progress = adjustLogin(driver, signal, options)
  await new Promise<void>((resolve, reject) => {
    // tedious 19 never calls back when a login's reply stops between two packets.
    signal.addEventListener('abort', () => {
      connection.close()
      reject(signal.reason)
    })
    // This listener stays: tedious may emit an error after it has closed, and an unhandled one ends the process.
    connection.on('error', reject)
    connection.connect((error) => (error ? reject(error) : resolve()))
  })
    .catch(async (error: LoginFailure) => {
      throw explained(await reasonFor(error, progress, signal), progress)
    })
    .finally(() => progress.handshake?.close())
  driver.socket.unref()
  return { connection, columnEncryption: progress.reply?.columnEncryption === true }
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

/**
 * The server may refuse the login and hang up while we are still checking its token. tedious then reports only the lost
 * connection, so this waits for the refusal and gives its text instead.
 */
async function reasonFor(error: Error, progress: Progress, signal: AbortSignal): Promise<Error> {
  if (!progress.checking) return error
  await orAbort(progress.checking, signal)
  // If the server sent a refusal, it has already arrived. One turn of the event loop lets it be read.
  await setImmediate()
  const message = progress.reply?.refusal?.message
  return message ? Object.assign(error, { message }) : error
}

function explained(error: LoginFailure, { reply, handshake }: Progress): LoginFailure {
  const number = reply?.refusal?.number
  if (number === undefined) return error
  const advice = handshake && adviceForRefusal(number, handshake.spn)
  return Object.assign(error, { number }, advice && { message: `${error.message} ${advice}` })
}

/**
 * The server drops a connection if one TLS record holds more than one packet. tedious 19 limits the size of records,
 * except under Encrypt=Strict. So we set the limit too.
 */
export function limitTlsRecords({ socket, messageIo }: Pick<LoginInternals, 'socket' | 'messageIo'>): void {
  socket.setMaxSendFragment?.(messageIo.packetSize())
}

/** What has happened in a login so far. A retry or a redirection starts it again. */
interface Progress {
  reply?: LoginReply | undefined
  handshake?: Handshake | undefined
  /** Set while a token of the server's is being checked. */
  checking?: Promise<Buffer> | undefined
}

function adjustLogin(driver: LoginInternals, signal: AbortSignal, options: OpenOptions): Progress {
  const { sendLogin7Packet: sendLogin, getInitialSql } = driver
  const { language } = driver.config.options
  const progress: Progress = {}
  // The login packet already names the language, so a reset keeps it and no SET is needed.
  driver.getInitialSql = () => getInitialSql.call(driver).replace(`set language ${language}\n`, '')
  if (options.connector) adjustConnector(driver, options.connector)
  if (driver.config.options.encrypt === false) offerTls(driver)
  if (options.handshake) prepareHandshake(driver, options.handshake, progress)
  driver.sendLogin7Packet = () => {
    // If tedious 19 is closed before it has a socket, it carries on with the login.
    signal.throwIfAborted()
    limitTlsRecords(driver)
    const io = driver.messageIo
    // If the server declines to encrypt, tedious would still send the password, in clear text.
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

/**
 * Reads each reply to the login before tedious does. We answer the server's SSPI tokens, since tedious would read them
 * as NTLM.
 */
function followReplies(io: MessageIo, progress: Progress): void {
  const { readMessage } = io
  const { handshake } = progress
  progress.reply = progress.checking = undefined
  io.readMessage = async () => {
    const whole = await buffer(await readMessage.call(io))
    const reply = readLoginReply(whole)
    progress.reply = reply
    if (reply.decided) io.readMessage = readMessage
    if (!handshake) return Readable.from([whole])
    // The server proves who it is with its last token. It sends that alone, or in the reply that accepts the login.
    progress.checking = reply.sspi?.length && !reply.refusal ? handshake.answer(reply.sspi) : undefined
    const answer = await progress.checking
    progress.checking = undefined
    if (reply.decided || !reply.sspi) return Readable.from([reply.rest])
    if (answer && answer.length > 0) io.sendMessage(SSPI_MESSAGE, answer)
    return io.readMessage()
  }
}

/** Makes tedious connect through `connector`. If the server redirects the login, the next connection goes over TCP. */
function adjustConnector(driver: LoginInternals, connector: Connector): void {
  const { connectOnPort } = driver
  driver.connectOnPort = (port, inParallel, signal) =>
    connectOnPort.call(
      driver,
      port,
      inParallel,
      signal,
      driver.routingData ? undefined : () => orAbort(connector(signal), signal),
    )
}

/** The first token depends on the TLS connection, and must be ready before tedious writes the login. */
function prepareHandshake(driver: LoginInternals, start: StartHandshake, progress: Progress): void {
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
function offerTls(driver: LoginInternals): void {
  const { sendPreLogin, performTlsNegotiation: negotiate, secureContextOptions, config } = driver
  // Login-only TLS covers just the first packet. An Entra ID token comes later, so it needs TLS throughout.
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
function endTlsAfterOnePacket({ socket, messageIo: io }: LoginInternals): void {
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
