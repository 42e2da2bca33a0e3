import type { Socket } from 'node:net'
import { CALL, MESSAGE } from './codes.js'
import { readContext } from './context.js'
import { CursorTable } from './cursors.js'
import { type ExecuteRequest, readExecute, readExecuteAgain } from './execute-request.js'
import { FieldReader, FieldWriter, Incomplete } from './fields.js'
import { LobStore, readFreedLocators, readLobRequest } from './lobs.js'
import { PasswordExchange, readCredentials, writeDataTypes, writeProtocol } from './login.js'
import { type Ending, writeEndOfCall } from './replies.js'
import { OraError, type PeerEvent, type PeerScript, type PeerSession } from './script.js'
import { readStatement, writeAnswer } from './statements.js'
import { Transport } from './transport.js'

/** Writes the reply to a call. It is made only once the whole call has arrived, so reading changes nothing. */
type Action = (out: FieldWriter, signal: AbortSignal) => Ending | Promise<Ending>

/** One connection, from its greeting to its end. */
export class Conversation {
  readonly lobs = new LobStore()
  readonly cursors = new CursorTable(this.lobs)
  readonly #session: PeerSession & { user: string }
  readonly #script: PeerScript
  readonly #transport: Transport
  readonly #exchange: PasswordExchange
  readonly #onFault: (fault: unknown) => void
  #request: Buffer = Buffer.alloc(0)
  #running: AbortController | undefined

  constructor(socket: Socket, id: number, script: PeerScript, onFault: (fault: unknown) => void) {
    this.#session = { id, user: '', context: new Map(), inTransaction: false }
    this.#script = script
    this.#exchange = new PasswordExchange(script.password)
    this.#onFault = onFault
    this.#transport = new Transport(socket, {
      data: (bytes) => this.#receive(bytes),
      interrupt: () => this.#interrupt(),
      reset: () => this.#reset(),
    })
    socket.on('close', () => {
      this.#running?.abort()
      this.#observe('closed')
    })
  }

  announceMaintenance(): void {
    this.#transport.sendMaintenanceNotice()
  }

  #receive(bytes: Buffer): void {
    this.#request = Buffer.concat([this.#request, bytes])
    try {
      this.#handle(new FieldReader(this.#request))
      this.#request = Buffer.alloc(0)
    } catch (error) {
      if (!(error instanceof Incomplete)) this.#onFault(error)
    }
  }

  #handle(request: FieldReader): void {
    const kind = request.peek()
    if (kind === MESSAGE.protocol || kind === MESSAGE.dataTypes) {
      const out = new FieldWriter()
      if (kind === MESSAGE.protocol) writeProtocol(out, this.#script.extendedStrings ?? true)
      else writeDataTypes(out, this.#script.databaseOffset ?? 0)
      this.#transport.send(out.toBuffer())
      return
    }
    const chores: (() => void)[] = []
    while (request.byte() === MESSAGE.piggyback) chores.push(this.#readPiggyback(request))
    const action = this.#readCall(request)
    this.#script.onRequest?.()
    for (const chore of chores) chore()
    this.#perform(action).catch(this.#onFault)
  }

  #readPiggyback(request: FieldReader): () => void {
    const code = request.byte()
    request.skip('byte') // sequence number
    if (code === CALL.lob) {
      const locators = readFreedLocators(request)
      return () => {
        for (const locator of locators) this.lobs.free(locator)
      }
    }
    if (code === CALL.setContext) {
      const pairs = readContext(request)
      return () => {
        for (const [key, value] of pairs) this.#session.context.set(key.toUpperCase(), value)
      }
    }
    if (code !== CALL.closeCursors && code !== CALL.cancelCursors) throw new Error(`No script for piggyback ${code}`)
    request.skip('byte')
    const ids = Array.from({ length: request.integer() }, () => request.integer())
    return () => {
      for (const id of ids) this.cursors[code === CALL.closeCursors ? 'close' : 'cancel'](id)
    }
  }

  #readCall(request: FieldReader): Action {
    const code = request.byte()
    request.skip('byte') // sequence number
    switch (code) {
      case CALL.requestChallenge:
        return plain((out) => this.#exchange.writeChallenge(out))
      case CALL.authenticate: {
        const credentials = readCredentials(request)
        return plain((out) => {
          this.#exchange.writeProof(out, credentials)
          const client = credentials.values.get('PROXY_CLIENT_NAME')
          this.#session.user = client ? `${credentials.user}[${client}]` : credentials.user
          this.#observe('login')
        })
      }
      case CALL.execute:
        return this.#readStatement(request, readExecute(request))
      case CALL.executeAgain:
      case CALL.executeAgainAndFetch:
        return this.#readStatement(request, readExecuteAgain(request))
      case CALL.fetch:
        return this.#fetch({ cursorId: request.integer(), rowCount: request.integer(), defines: [] })
      case CALL.lob: {
        const lobRequest = readLobRequest(request)
        return plain((out) => this.lobs.perform(out, lobRequest))
      }
      case CALL.commit:
        return plain(() => this.#endTransaction('commit'))
      case CALL.rollback:
        return plain(() => this.#endTransaction('rollback'))
      case CALL.logOff:
        return plain(() => this.#observe('log off'))
      case CALL.ping:
        return plain(() => this.#observe('ping'))
      default:
        throw new Error(`No script for call ${code}`)
    }
  }

  #readStatement(request: FieldReader, execute: ExecuteRequest): Action {
    if (!execute.runs) return this.#fetch(execute)
    const { sql, binds, runs } = readStatement(request, execute, this.cursors, this.lobs)
    const bindTypes = Object.fromEntries(binds.map((bind) => [bind.name, bind.type]))
    return async (out, signal) => {
      const { commits } = execute
      const answer = await this.#script.answer({
        sql,
        binds: runs[0] ?? {},
        runs,
        bindTypes,
        commits,
        session: this.#session,
        signal,
      })
      if (signal.aborted) return {}
      if (commits && this.#session.inTransaction) this.#endTransaction('commit')
      const cursor = execute.cursorId === 0 ? this.cursors.create(sql) : this.cursors.get(execute.cursorId)
      // The text does not show that a bind is passed to an OUT parameter, but the script's answer does.
      cursor.binds = binds.map((bind) => (answer.out && bind.name in answer.out ? { ...bind, out: true } : bind))
      return writeAnswer(out, answer, { cursor, rowCount: execute.rowCount }, this.cursors, this.lobs)
    }
  }

  #fetch({ cursorId, rowCount, defines }: Pick<ExecuteRequest, 'cursorId' | 'rowCount' | 'defines'>): Action {
    return (out) => {
      const cursor = this.cursors.get(cursorId)
      if (defines.length > 0) cursor.defines = defines
      this.#observe('fetch')
      return this.cursors.fetch(out, cursor, rowCount)
    }
  }

  async #perform(action: Action): Promise<void> {
    const running = new AbortController()
    this.#running = running
    let out = new FieldWriter()
    let ending: Ending
    try {
      ending = await action(out, running.signal)
    } catch (error) {
      if (!(error instanceof OraError)) throw error
      out = new FieldWriter()
      ending = { error }
    }
    if (running.signal.aborted) return
    this.#running = undefined
    this.#finish(out, ending)
  }

  #finish(out: FieldWriter, ending: Ending): void {
    writeEndOfCall(out, this.#session.inTransaction, ending)
    this.#transport.send(out.toBuffer())
  }

  #endTransaction(how: 'commit' | 'rollback'): void {
    try {
      this.#observe(how)
    } finally {
      this.#session.inTransaction = false
    }
  }

  #interrupt(): void {
    this.#observe(this.#running ? 'break' : 'idle break')
    if (this.#script.ignoresBreaks) return
    this.#running?.abort()
    this.#running = undefined
    this.#transport.sendMarker('break')
  }

  #reset(): void {
    if (this.#script.ignoresBreaks) return
    this.#request = Buffer.alloc(0)
    this.#transport.sendMarker('reset')
    this.#finish(new FieldWriter(), { error: new OraError(1013, 'user requested cancel of current operation') })
  }

  #observe(event: PeerEvent): void {
    this.#script.observe?.(event, this.#session)
  }
}

function plain(write: (out: FieldWriter) => void): Action {
  return (out) => {
    write(out)
    return {}
  }
}
