import type { RawColumn } from '@ezado/core/dialect'
import type { Outcome } from '../calls/outcome.js'
import type { Done, Layout, ReplyListener } from '../calls/reply.js'
import type { ServerMessage } from '../wire/metadata.js'

/** The name of the one column of the query for the transaction's id. */
export const TRANSACTION_COLUMN = 'ezado_transaction'

/**
 * One request can hold up to three RPCs: a query for the transaction's id, the caller's RPC, and that query again. This
 * passes each part of the reply to its own outcome.
 *
 * The server ends each RPC with a DONEPROC token, but a nested procedure may send one too. So the last query is
 * recognised by its column's name.
 */
export class ReplySplitter implements ReplyListener {
  readonly #before: Outcome | undefined
  readonly #call: Outcome
  readonly #after: Outcome
  #current: Outcome

  constructor(before: Outcome | undefined, call: Outcome, after: Outcome) {
    this.#before = before
    this.#call = call
    this.#after = after
    this.#current = before ?? call
  }

  get layouts(): Layout[] {
    return this.#current.layouts
  }

  get sets(): number {
    return this.#current.sets
  }

  columns(columns: readonly RawColumn[]): void {
    if (this.#current === this.#call && columns[0]?.name === TRANSACTION_COLUMN) this.#current = this.#after
    this.#current.columns(columns)
  }

  done(done: Done): void {
    this.#current.done(done)
    if (done.endsProcedure && this.#current === this.#before) this.#current = this.#call
  }

  keep(bytes: number): boolean {
    return this.#current.keep(bytes)
  }

  row(values: unknown[]): void {
    this.#current.row(values)
  }

  output(name: string, value: unknown): void {
    this.#current.output(name, value)
  }

  returnStatus(code: number): void {
    this.#current.returnStatus(code)
  }

  info(message: ServerMessage): void {
    this.#current.info(message)
  }

  error(message: ServerMessage): void {
    this.#current.error(message)
  }
}
