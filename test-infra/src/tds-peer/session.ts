import type { Socket } from 'node:net'
import type { TLSSocket } from 'node:tls'
import {
  ENCRYPT,
  encryptionOffered,
  loginAccepted,
  type PeerLogin,
  preloginReply,
  readLogin,
  tokenWanted,
} from './login.js'
import { MESSAGE, type Message, MessageReader, PacketWriter, packet } from './packets.js'
import { type PeerRequest, readBulkLoad, readRequests } from './requests.js'
import { type Certificate, channelBindingOf, secure } from './tls.js'
import * as tds from './tokens.js'

export type Reply = Iterable<Buffer> | AsyncIterable<Buffer>

/** Gives the tokens that answer a request. With `undefined`, transaction statements work and all else succeeds. */
export type Script = (request: PeerRequest, session: Session) => Reply | undefined | Promise<Reply | undefined>

/** Takes a client's token, and gives the answer, with the user's name once that is known. It throws to refuse. */
export type Acceptor = (token: Buffer) => { readonly token: Buffer; readonly user?: string | undefined }

export interface PeerOptions {
  /** Listens on this pipe or Unix socket, and on no port. */
  readonly path?: string
  /** Starts to judge an integrated login, given the connection's channel binding. */
  integrated?(binding: Buffer | undefined): Acceptor
  /** Sends an integrated login's last token in a message of its own. */
  readonly lastTokenAlone?: boolean
  /** Hangs up as soon as it has answered an integrated login's token, as Babelfish does when it refuses one. */
  readonly hangsUpAfterToken?: boolean
  /** As small as 9, which puts a packet boundary after every byte of a reply. */
  readonly packetSize?: number
  /** Where an attention is acknowledged: in a message of its own, in the reply that it cut short, or never. */
  readonly attention?: 'separate' | 'inline' | 'never'
  /** Insists on TLS: from the first byte if `strict`. If `optional`, it encrypts as much as the client offers to. */
  readonly tls?: Certificate & { readonly strict?: boolean; readonly optional?: boolean }
  /** Agrees to Always Encrypted if a client asks for it. */
  readonly columnEncryption?: boolean
  /** Falls silent after the first packet of its reply to a login. */
  readonly stallsLogin?: boolean
  /** Gives the tokens that refuse a login. */
  refuse?(login: PeerLogin): Buffer[] | undefined
}

interface Log {
  readonly logins: PeerLogin[]
  readonly requests: PeerRequest[]
}

/** One client's connection. */
export class Session {
  /** The descriptor of the open transaction, or 0. */
  transaction = 0
  /** The login agreed to Always Encrypted, so each COLMETADATA needs a key table. */
  columnEncryption = false
  encrypted: 'nothing' | 'login' | 'all' = 'nothing'
  /** Whom an integrated login proved, or the token of an Entra ID login. */
  user: string | undefined
  /** Why an integrated login was refused. */
  refusal: string | undefined
  attentions = 0
  bytesSent = 0
  /** The socket is full, and the reply waits for the client to read. */
  blocked = false
  /** A request that the peer could not read, or an error in the script. */
  fault: unknown
  readonly #socket: Socket
  readonly #options: PeerOptions
  readonly #startTls: (loginOnly: boolean) => void
  #tls: TLSSocket | undefined
  #acceptor: Acceptor | undefined
  /** The tokens that end the login. */
  #verdict: Buffer[] = []
  /** The socket, or TLS over it. */
  #stream: Socket
  #clientPacketSize = 32_768
  #messages = 0
  #transactions = 0
  #unanswered = 0
  #onAttention: (() => void) | undefined

  constructor(socket: Socket, id: number, script: Script, options: PeerOptions, record: Log) {
    this.#socket = socket
    this.#stream = socket
    this.#options = options
    const reader = new MessageReader()
    let turn = Promise.resolve()
    socket.on('error', () => this.cut())
    const receive = (chunk: Buffer): void => {
      for (const message of reader.push(chunk)) {
        if (message.type === MESSAGE.ATTENTION) {
          this.attentions++
          this.#unanswered++
          this.#onAttention?.()
        }
        turn = turn
          .then(() => this.#answer(message, id, script, record))
          .catch((error: unknown) => {
            this.fault ??= error
            this.cut()
          })
      }
    }
    socket.on('data', receive)
    this.#startTls = (loginOnly) => {
      if (!options.tls) return
      const { tls, leave } = secure(socket, options.tls, options.tls.strict === true, () => this.#clientPacketSize)
      this.#tls = tls
      this.encrypted = loginOnly ? 'login' : 'all'
      tls.on('data', receive).on('error', () => this.cut())
      if (!loginOnly) this.#stream = tls
      // The one record holds the login's first packet.
      else {
        tls.once('data', () => {
          receive(leave())
          socket.on('data', receive)
        })
      }
    }
    if (options.tls?.strict) this.#startTls(false)
  }

  get closed(): boolean {
    return this.#socket.destroyed
  }

  cut(): void {
    this.#socket.destroy()
  }

  /** For a request that runs until it is cancelled. */
  untilAttention(): Promise<void> {
    return new Promise((resolve) => {
      this.#onAttention = resolve
      if (this.#unanswered > 0) resolve()
    })
  }

  /** Begins or ends the transaction, and gives the token that says so. */
  change(change: 'begin' | 'commit' | 'rollback'): Buffer {
    const descriptor = change === 'begin' ? ++this.#transactions : this.transaction
    this.transaction = change === 'begin' ? descriptor : 0
    return tds.transactionChange(change, descriptor)
  }

  async #answer(message: Message, id: number, script: Script, record: Log): Promise<void> {
    if (message.type === MESSAGE.PRELOGIN) {
      const encryption = this.#encryptionFor(encryptionOffered(message.data))
      await this.#send([preloginReply(encryption)])
      return encryption === ENCRYPT.NOT_SUP ? undefined : this.#startTls(encryption === ENCRYPT.OFF)
    }
    if (message.type === MESSAGE.LOGIN) {
      const login = readLogin(message.data)
      record.logins.push(login)
      this.#clientPacketSize = login.packetSize
      this.columnEncryption = login.columnEncryption && this.#options.columnEncryption === true
      this.#verdict = this.#options.refuse?.(login) ?? loginAccepted(this.columnEncryption)
      if (this.#options.stallsLogin) return this.#write(packet(tds.info('Logging in.'), 0))
      this.#acceptor = login.sspi && this.#options.integrated?.(this.#tls && channelBindingOf(this.#tls))
      if (login.sspi && this.#acceptor) return this.#accept(login.sspi)
      return this.#send(login.federated ? [tokenWanted()] : this.#verdict)
    }
    if (message.type === MESSAGE.SSPI) return this.#accept(message.data)
    if (message.type === MESSAGE.FEDERATED_TOKEN) {
      this.user = message.data.toString('utf16le', 8)
      return this.#send(this.#verdict)
    }
    if (message.type === MESSAGE.ATTENTION) {
      if (this.#unanswered === 0 || this.#options.attention === 'never') return
      this.#unanswered = 0
      return this.#send([tds.attentionAcknowledged()])
    }
    const requests = this.#requestsIn(message, id)
    const [request] = requests as [PeerRequest]
    record.requests.push(...requests)
    if (request.transaction !== this.transaction) {
      return this.#send([
        tds.error(3989, 'The request has no valid transaction descriptor.'),
        tds.done({ failed: true }),
      ])
    }
    const notices = request.reset
      ? [tds.environment(18, tds.hex('00 00')), tds.info('Changed database context.', 5701)]
      : []
    await this.#send(this.#replies(notices, requests, script))
  }

  /** A bulk load has no headers, and belongs to the transaction of its statement. */
  #requestsIn(message: Message, session: number): PeerRequest[] {
    if (message.type !== MESSAGE.BULK_LOAD) return readRequests(message, session, ++this.#messages)
    const bulk = readBulkLoad(message.data, this.columnEncryption)
    const { transaction } = this
    return [
      { session, message: ++this.#messages, headers: '', parameters: [], reset: message.reset, transaction, bulk },
    ]
  }

  #encryptionFor(offered: number): number {
    const { tls } = this.#options
    if (!tls || tls.strict) return ENCRYPT.NOT_SUP
    return tls.optional ? offered : ENCRYPT.REQ
  }

  async #accept(token: Buffer): Promise<void> {
    let step: ReturnType<Acceptor>
    try {
      step = (this.#acceptor as Acceptor)(token)
    } catch (error) {
      this.refusal = (error as Error).message
      return this.#send([tds.error(18452, 'Login failed. The token was refused.', 14), tds.done({ failed: true })])
    }
    this.user = step.user
    const reply = step.token.length > 0 ? [tds.lengthFirst(0xed, step.token)] : []
    if (step.user === undefined || this.#options.lastTokenAlone) await this.#send(reply.splice(0))
    if (step.user !== undefined) await this.#send([...reply, ...this.#verdict])
    if (this.#options.hangsUpAfterToken) this.#socket.end()
  }

  /** Each RPC runs, even after one has failed or has ended the transaction. Only an attention stops them. */
  async *#replies(notices: readonly Buffer[], requests: readonly PeerRequest[], script: Script): AsyncIterable<Buffer> {
    yield* notices
    for (const [index, request] of requests.entries()) {
      const reply = (await script(request, this)) ?? this.#usualReply(request)
      const attentions = this.attentions
      yield* this.#interruptible(reply, index < requests.length - 1)
      if (this.#unanswered > 0 || this.attentions > attentions) return
    }
  }

  /** A list is sent whole, as by a server that had finished. A generator is cut short by an attention. */
  async *#interruptible(reply: Reply, more: boolean): AsyncIterable<Buffer> {
    if (Array.isArray(reply)) return yield more ? tds.withMore(Buffer.concat(reply)) : Buffer.concat(reply)
    for await (const token of reply) {
      yield token
      if (this.#unanswered > 0) break
    }
    if (this.#unanswered === 0) return
    if (this.#options.attention !== 'inline') return yield tds.done({ failed: true })
    this.#unanswered = 0
    yield tds.attentionAcknowledged()
  }

  #usualReply({ sql = '', procedure, manager }: PeerRequest): Buffer[] {
    if (procedure) return [tds.returned()]
    if (sql === 'select 1') return this.#oneRow({ '': 1 })
    if (sql === 'select @@version') return this.#oneRow({ version: 'Scripted TDS peer' })
    const word = manager ?? /\b(begin|commit|rollback) transaction$/.exec(sql)?.[1]
    const changes = this.transaction === 0 ? word === 'begin' : word === 'commit' || word === 'rollback'
    return changes ? [this.change(word as 'begin' | 'commit' | 'rollback'), tds.done()] : [tds.done()]
  }

  #oneRow(row: Readonly<Record<string, tds.Cell>>): Buffer[] {
    const [columns, ...rest] = tds.table([row]) as [Buffer, ...Buffer[]]
    const emptyKeyTable = tds.hex(this.columnEncryption ? '0000' : '')
    return [columns.subarray(0, 3), emptyKeyTable, columns.subarray(3), ...rest, tds.done()]
  }

  async #send(reply: Reply): Promise<void> {
    const writer = new PacketWriter(this.#options.packetSize ?? 4096)
    for await (const token of reply) {
      if (this.closed) return
      await this.#write(writer.add(token))
    }
    await this.#write(writer.end())
  }

  async #write(bytes: Buffer): Promise<void> {
    this.bytesSent += bytes.length
    if (this.closed || bytes.length === 0 || this.#stream.write(bytes)) return
    this.blocked = true
    await new Promise<void>((resolve) => {
      const go = (): void => {
        this.#stream.off('drain', go).off('close', go)
        resolve()
      }
      this.#stream.on('drain', go).on('close', go)
    })
    this.blocked = false
  }
}
