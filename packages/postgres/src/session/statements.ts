import { randomBytes } from 'node:crypto'
import type { Description } from '../wire/description.js'
import { MessageWriter } from '../wire/message-writer.js'
import type { Reply } from '../wire/reply.js'

export interface Statement {
  readonly name: string
  /** The transaction in which it was parsed, or 0 for none. `undefined` if it must be parsed again. */
  transaction: number | undefined
  /** The server refuses to run a statement whose columns have changed, so they need to be asked for only once. */
  description: Description | undefined
  uses: number
}

const MOST_STATEMENTS = 500
const NO_SUCH_STATEMENT = '26000'

let generation = 0

/** Makes every session prepare its statements again, since the types of their parameters may have changed. */
export function forgetStatements(): void {
  generation++
}

/** The prepared statements of one session, by their text. */
export class Statements {
  readonly #prefix: string = `ezado_${randomBytes(3).toString('hex')}_`
  readonly #known: Map<string, Statement> = new Map()
  readonly #unconfirmed: Statement[] = []
  /** The messages that run a list of statements, for as long as all of them stay prepared. */
  #runs: WeakMap<readonly string[], Buffer> = new WeakMap()
  #count = 0
  #generation = generation

  /**
   * Prepares `text`, unless it is prepared already. Each transaction prepares its statements afresh, because a stale
   * one would fail the whole transaction. Each role has its own, because the server checks some rights only while it
   * parses and plans.
   */
  prepare(out: MessageWriter, text: string, transaction = 0, role?: string): Statement {
    if (this.#generation !== generation) this.#forgetAll()
    const key = role === undefined ? text : `${role}\0${text}`
    const known = this.#known.get(key)
    if (known?.transaction === transaction) return known
    if (!known && this.#known.size >= MOST_STATEMENTS) {
      const [oldest] = this.#known
      if (oldest && this.#known.delete(oldest[0])) out.closeStatement(oldest[1].name)
      this.#runs = new WeakMap()
    }
    const name = known?.name ?? `${this.#prefix}${(this.#count++).toString(36)}`
    const statement: Statement = { name, transaction, description: undefined, uses: 0 }
    out.closeStatement(name).parse(name, text)
    this.#known.set(key, statement)
    this.#unconfirmed.push(statement)
    return statement
  }

  /**
   * Prepares and runs statements that take no values. Every call runs the reset's, so their encoded messages are
   * cached.
   */
  run(out: MessageWriter, texts: readonly string[]): void {
    const known = this.#generation === generation && this.#runs.get(texts)
    if (known) return void out.bytes(known)
    const [runs, messages] = [this.#runs, new MessageWriter()]
    for (const text of texts) {
      const { name } = this.prepare(out, text)
      for (const each of [out, messages]) each.bind('', name, []).execute('')
    }
    runs.set(texts, Buffer.from(messages.take()))
  }

  /**
   * Call this for each request. After a failure the server skips Parse messages too, so we forget what they prepared.
   */
  confirmBy(reply: Reply): void {
    if (this.#unconfirmed.length === 0) return
    const statements = this.#unconfirmed.splice(0)
    reply.done.then(() => reply.cutShort && this.#forget(statements))
  }

  /**
   * If the reply failed because a prepared statement was gone or out of date, has all of them prepared again. Returns
   * whether that stopped the caller's command before it began to run, so that it is safe to send again.
   */
  forgetIfStale(reply: Reply): boolean {
    const code = reply.failure?.code
    if (code === undefined) return false
    // A statement keeps the types that it was parsed with, even if they have been dropped and created again.
    const outdated = reply.reused && reply.stage === 'call' && !reply.bound && /^(0A000|XX000|42(?!501))/.test(code)
    if (code !== NO_SUCH_STATEMENT && !outdated) return false
    this.#forgetAll()
    return reply.error !== undefined && !reply.bound
  }

  #forgetAll(): void {
    this.#generation = generation
    this.#forget(this.#known.values())
  }

  #forget(statements: Iterable<Statement>): void {
    for (const statement of statements) statement.transaction = undefined
    this.#runs = new WeakMap()
  }
}
