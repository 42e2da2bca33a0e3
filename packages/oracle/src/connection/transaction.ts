import type { IsolationLevel, TransactionSettings, TransactionState, TransactionStep } from '@ezado/core/dialect'
import { type Frame, framed, indent, WRITE_MARK } from '../calls/block.js'
import { frameBinds } from '../calls/request.js'
import type { Link } from '../link.js'

/** Oracle has two levels, and its SERIALIZABLE is snapshot isolation. Any other becomes the next stricter one. */
const LEVELS: Readonly<Record<IsolationLevel, string>> = {
  'read uncommitted': 'read committed',
  'read committed': 'read committed',
  'repeatable read': 'serializable',
  snapshot: 'serializable',
  serializable: 'serializable',
}

const VARIABLES = ['ez$transaction varchar2(200);', 'ez$ended boolean := false;']
const REPORT_END = ":ended := case when ez$has_ended then 'Y' end;"
/** For when a transaction's first block has failed. Oracle may have kept its SET TRANSACTION, so roll that back. */
const STARTING_OVER: Frame = { key: 'starting over', before: ['rollback;'] }
/** Statements that cannot end a transaction. */
const PLAIN_SQL = /^[\s(]*(?:select|with|insert|update|delete|merge)\b/i

/** The frame of a transaction's first block. It asks for the id, which Oracle would assign only at a write. */
function beginning({ isolation, readOnly }: TransactionSettings): Frame {
  const mode = readOnly ? 'read only' : isolation ? `isolation level ${LEVELS[isolation]}` : 'read write'
  return {
    key: mode,
    variables: VARIABLES,
    before: [`set transaction ${mode};`, `ez$transaction := sys.dbms_transaction.local_transaction_id(${!readOnly});`],
    after: [':began := ez$transaction;', REPORT_END],
    onError: ['if ez$has_ended then', ...indent(WRITE_MARK), 'end if;'],
    outputs: ['began', 'ended'],
  }
}

function continuing(id: string | null): Frame {
  return {
    key: 'continuing',
    variables: VARIABLES,
    before: ['ez$transaction := :transaction_id;'],
    after: [REPORT_END],
    inputs: { transaction_id: id },
    outputs: ['ended'],
  }
}

/** The transaction begins inside its first block, and each block reports whether it is still open. */
export class Transaction {
  state: TransactionState = 'active'
  readonly #link: Link
  #frame: Frame
  #begun = false
  #untouched = true

  constructor(link: Link, settings: TransactionSettings) {
    this.#link = link
    this.#frame = beginning(settings)
  }

  /** The frame for the next block. Pass that block's reply to `heard`. */
  takeFrame(): Frame {
    this.#untouched = false
    return this.#frame
  }

  /** The frame for the block after a failed one. Pass that block's reply to `heardAfterFailure`. */
  get frameAfterFailure(): Frame {
    return this.#begun ? this.#frame : STARTING_OVER
  }

  heard({ began = null, ended }: Readonly<Record<string, unknown>>): void {
    if (!this.#begun) this.#frame = continuing(began as string | null)
    this.#begun = true
    if (ended) this.state = 'ended'
  }

  heardAfterFailure(out: Readonly<Record<string, unknown>>, marked: boolean): void {
    if (this.#begun) this.heard(out)
    else if (marked) this.state = 'ended'
  }

  /** After this the transaction can only be rolled back, whole or to a savepoint. */
  fail(): void {
    if (this.state === 'active') this.state = 'failed'
  }

  /** SQL text cannot go in a block, so a transaction that starts with it takes a round trip to begin. */
  async beforeSql(): Promise<void> {
    if (!this.#begun) await this.#ask()
  }

  async afterSql(text: string, succeeded: boolean): Promise<void> {
    if (this.state !== 'active' || (succeeded && PLAIN_SQL.test(text))) return
    await this.#ask().catch(() => {
      this.state = 'ended'
    })
  }

  async step(step: TransactionStep): Promise<void> {
    if (!('name' in step)) {
      if (!this.#untouched) await this.#link.run((driver) => driver[step.kind]())
    } else if (step.kind === 'savepoint') {
      await (this.#begun ? this.#link.tell(`savepoint ${step.name}`) : this.#ask(`savepoint ${step.name};`))
    } else if (step.kind === 'rollback-to') {
      // If this fails, the savepoint is gone, which means that the transaction has ended.
      this.state = 'ended'
      await this.#link.tell(`rollback to savepoint ${step.name}`)
      this.state = 'active'
    }
  }

  async #ask(...statements: readonly string[]): Promise<void> {
    const frame = this.takeFrame()
    this.heard(await this.#link.ask(framed(frame, { statements }), frameBinds(frame)))
  }
}
