import { DatabaseError, type EzAdoError } from '@ezado/core'
import type { ExecuteOptions, RawColumn, RawOutcome, RowSink } from '@ezado/core/dialect'
import { commandError, MOST_ERRORS } from '../errors.js'
import { DOCUMENT_COLUMNS } from '../types/type-map.js'
import type { ServerMessage } from '../wire/metadata.js'
import type { CallTraits } from './call-traits.js'
import type { Decryption, Done, Layout, ReplyListener } from './reply.js'
import type { ReplyPlan } from './statement.js'

/** The server's notices that the database, the language or the character set has changed, as on a reset. */
const CONTEXT_NOTICES: ReadonlySet<number> = new Set([5701, 5703, 5704])

const ignoreRow = (): void => {}
export const ignoreRows: RowSink = () => ignoreRow

/** Where the value of an OUTPUT parameter belongs. */
export function outputTarget({ outputs }: ReplyPlan, name: string): number | 'returnCode' | undefined {
  // On a case-sensitive server, @id and @ID are two parameters.
  return outputs.get(name) ?? [...outputs].find(([sent]) => sent.toLowerCase() === name.toLowerCase())?.[1]
}

/** Collects the reply to one request, and passes its rows on. */
export class Outcome implements ReplyListener, RawOutcome {
  readonly layouts: Layout[]
  readonly decryption: Decryption | undefined
  readonly outputs: unknown[] = []
  readonly messages: string[] = []
  readonly errors: ServerMessage[] = []
  returnCode: number | undefined
  rowsAffected: number | null = null
  /** The reply's last DONE token reported no error. */
  endedWell = false
  /** The reply ended well, and with a procedure's return status. So the procedure ran to its end. */
  returned = false
  sets = 0
  readonly #plan: ReplyPlan
  readonly #sink: RowSink
  readonly #memory: Pick<ExecuteOptions, 'keepBytes'>
  #take: (row: unknown[]) => void = ignoreRow
  /** The pieces so far of a FOR JSON or FOR XML document. */
  #document: unknown[] | undefined
  #documentBytes = 0
  /** A value was dropped because it passed the memory limit. All later rows are dropped too. */
  #full = false
  #failed = false
  #gaveStatus = false

  constructor(plan: ReplyPlan, sink: RowSink, memory: Pick<ExecuteOptions, 'keepBytes'> = {}, decryption?: Decryption) {
    this.decryption = decryption
    this.layouts = plan.layouts
    this.#plan = plan
    this.#sink = sink
    this.#memory = memory
  }

  get failed(): boolean {
    return this.#failed || this.errors.length > 0
  }

  /** Call this once the reply has ended, since an error can follow the rows. */
  failure({ kindOf }: Pick<CallTraits, 'kindOf'>): EzAdoError | undefined {
    const [first, ...rest] = this.errors
    if (first) return commandError([first, ...rest], this.#plan.routine, kindOf)
    return this.#failed
      ? new DatabaseError('SQL Server reported a failure with no message', { kind: 'other' })
      : undefined
  }

  keep(bytes: number, cells?: number): boolean {
    this.#full ||= this.#memory.keepBytes?.(bytes, cells) === false
    return !this.#full
  }

  columns(columns: readonly RawColumn[]): void {
    this.sets++
    const [only] = columns
    const name = only && columns.length === 1 && DOCUMENT_COLUMNS.get(only.name)
    this.#document = name ? [] : undefined
    this.#take = this.#sink(name ? [{ name, type: only.type }] : columns)
  }

  row(values: unknown[]): void {
    if (this.#full || this.decryption?.failure) return
    if (this.#document) {
      const { length } = String(values[0])
      this.#documentBytes += length
      if (this.keep(length)) this.#document.push(values[0])
    } else this.#take(values)
  }

  done({ failed, last, endsProcedure, changed }: Done): void {
    // The sink counts the bytes of the whole document, so first take back the count of its pieces.
    if (this.#document?.length && this.keep(-this.#documentBytes) && !failed) this.#take([this.#document.join('')])
    this.#document = undefined
    this.#documentBytes = 0
    if (changed !== undefined) this.rowsAffected = (this.rowsAffected ?? 0) + changed
    // The server may mark a statement as failed even though a CATCH handles its error. So only the last DONE counts.
    this.#failed = failed
    this.endedWell = last && !failed
    // The server sends a return status for a nested procedure too. So only a status just before the last DONE counts.
    this.returned = this.endedWell && endsProcedure && this.#gaveStatus
    this.#gaveStatus = false
  }

  output(name: string, value: unknown): void {
    if (this.decryption?.failure) return
    const target = outputTarget(this.#plan, name)
    if (target === 'returnCode') this.returnCode = value as number
    else if (target !== undefined && this.keep((value as string | null)?.length ?? 0, 1)) this.outputs[target] = value
  }

  returnStatus(code: number): void {
    this.#gaveStatus = true
    if (this.#plan.returnsStatus) this.returnCode = code
  }

  info({ number, message }: ServerMessage): void {
    if (!CONTEXT_NOTICES.has(number) && this.keep(message.length, 1)) this.messages.push(message)
  }

  error(message: ServerMessage): void {
    if (this.errors.length < MOST_ERRORS) this.errors.push(message)
  }
}
