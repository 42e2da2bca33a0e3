import type { RunOptions } from '../execution/call-control.js'
import type { Runner } from '../execution/runner.js'
import type { Login, Scope } from '../execution/scope.js'
import type { BulkTable, BulkTarget, RawResult, RawResultSet, SqlCommand } from '../model/dialect.js'
import { ConnectionError, TimeoutError, UsageError } from '../model/errors.js'
import { findName } from '../names/name-index.js'
import { didYouMean, nearestName, showName } from '../names/suggestion.js'
import { checkChoice, checkKeys, checkName } from '../options/checks.js'
import { BatchBuilder } from './batch-builder.js'
import { bindText } from './bind-text.js'
import { standardTable } from './insert-statements.js'
import { RowSource } from './row-source.js'

export interface BulkInsertOptions {
  /** Stores the rows' own values in an identity column, which the server would otherwise number. */
  readonly keepIdentity?: boolean | undefined
  /** Aborting it undoes the insert, which rejects with its reason. */
  readonly signal?: AbortSignal | undefined
  /** In place of the config's. It limits each wait for the server, and not the whole insert. 0 is no limit. */
  readonly timeoutMs?: number | undefined
}

export type BulkRows = Iterable<object> | AsyncIterable<object>

/** Where the rows go. */
interface Place {
  readonly login: Login
  readonly schema: string
  readonly table: string
  readonly utc: boolean
}

const NO_ROWS: RawResultSet = { columns: [], rows: [] }

/** Inserts rows batch by batch, inside one transaction or savepoint. To the interceptors it is one call. */
export async function bulkInsert(
  runner: Runner,
  place: Place,
  rows: BulkRows,
  options: BulkInsertOptions,
): Promise<{ rowsAffected: number }> {
  const { login, table } = place
  checkName(table)
  const { keepIdentity = false, ...run } = checkKeys('bulkInsert', options, ['keepIdentity', 'signal', 'timeoutMs'])
  checkChoice('keepIdentity', keepIdentity, [true, false])
  const first = new RowSource(rows)
  let tries = 0
  const insert = async (inner: Runner): Promise<{ rowsAffected: number }> => {
    // An interceptor may try again.
    const source = tries++ === 0 ? first : new RowSource(rows)
    const alone = !inner.scope.inTransaction
    const work = (scope: Scope): Promise<number> => {
      const load = (): Promise<number> => new Load(inner.within(scope), place, keepIdentity, run, alone).from(source)
      // A source that calls the caller's own transaction must join the savepoint, or each would wait for the other.
      return source.isAsync && !alone && scope.runCallback ? scope.runCallback(load) : load()
    }
    try {
      return { rowsAffected: await inner.scope.atomically(login, work, run) }
    } finally {
      source.close()
    }
  }
  try {
    return await runner.asOneCall({ login, describe: () => ({ name: 'bulkInsert', table }) }, insert)
  } finally {
    first.close()
  }
}

/** The work inside the transaction. */
class Load {
  readonly #runner: Runner
  readonly #place: Place
  readonly #keepIdentity: boolean
  readonly #options: RunOptions
  readonly #subject: string
  /** The transaction is the insert's own, so after a failure nobody can commit it. */
  readonly #alone: boolean

  constructor(runner: Runner, place: Place, keepIdentity: boolean, options: RunOptions, alone: boolean) {
    this.#alone = alone
    this.#runner = runner
    this.#place = place
    this.#keepIdentity = keepIdentity
    this.#options = options
    this.#subject = `bulkInsert into ${place.login.key}.${showName(place.table)}`
  }

  /** While the server stores one batch, the next is read and checked. Gives the number of rows. */
  async from(source: RowSource): Promise<number> {
    const { login, utc } = this.#place
    const { dialect } = this.#runner.scope.locate(login)
    const { signal } = this.#options
    const table = await this.#findTable()
    const settings = { subject: this.#subject, keepIdentity: this.#keepIdentity, utc, dialect }
    const builder = new BatchBuilder(table, settings)
    let sending: Promise<void> | undefined
    /** Ends the wait for a source that may have stalled. */
    let interrupt: (reason: unknown) => void = () => {}
    const onAbort = (): void => interrupt(signal?.reason)
    signal?.addEventListener('abort', onAbort)
    try {
      for (;;) {
        signal?.throwIfAborted()
        await new Promise<void>((resolve, reject) => {
          interrupt = reject
          sending?.catch(reject)
          source.fill(builder).then(resolve, reject)
        })
        const batch = builder.take()
        const commands = batch && table.commands(batch)
        await sending
        if (!commands) break
        sending = this.#runAll(commands)
        sending.catch(() => {})
      }
      signal?.throwIfAborted()
      return builder.count
    } catch (error) {
      source.close()
      // If the batch on its way fails too, its rows came first, and so does its error.
      await sending
      throw error
    } finally {
      signal?.removeEventListener('abort', onAbort)
    }
  }

  async #findTable(): Promise<BulkTable> {
    const { login, schema, table } = this.#place
    const { dialect } = this.#runner.scope.locate(login)
    const query: BulkTarget['query'] = async (text, values) =>
      (await this.#run(bindText(text, values, dialect.syntax, true))).resultSets[0] ?? NO_ROWS
    const describe = (name: string): Promise<BulkTable | undefined> => {
      const target = { schema, name, keepIdentity: this.#keepIdentity, query }
      return dialect.bulkTable ? dialect.bulkTable(target) : standardTable(dialect.syntax, target)
    }
    const exact = await describe(table)
    if (exact) return exact
    const names = (await query(dialect.syntax.tablesQuery, { schema })).rows.map(([name]) => String(name))
    const name = findName(names, table)
    const found = name === undefined ? undefined : await describe(name)
    if (found) return found
    throw noSuchTable(login, table, names)
  }

  async #runAll(commands: readonly SqlCommand[]): Promise<void> {
    for (const command of commands) await this.#run(command)
  }

  async #run(command: SqlCommand): Promise<RawResult> {
    const { login } = this.#place
    const job = { login, subject: this.#subject, command: () => command, describe: () => ({ name: 'bulkInsert' }) }
    try {
      return await this.#runner.run(job, this.#options, (raw) => raw)
    } catch (error) {
      throw this.#alone && error !== this.#options.signal?.reason ? withNoRowsKept(error, this.#subject) : error
    }
  }
}

/** A statement that got no answer may have run. But its transaction is never committed, so the outcome is known. */
function withNoRowsKept(cause: unknown, subject: string): unknown {
  if (cause instanceof ConnectionError && cause.mayHaveTakenEffect) {
    return new ConnectionError(`${subject} lost its connection, and no rows were kept`, { outcome: 'not-sent', cause })
  }
  if (cause instanceof TimeoutError && cause.mayHaveTakenEffect) {
    const message = `${subject} waited too long for the server (timeoutMs), and no rows were kept`
    return new TimeoutError(message, { outcome: 'cancelled', cause })
  }
  return cause
}

export function noSuchTable({ key }: Login, table: string, names: readonly string[]): UsageError {
  // The caller may have written the schema before the name, as in SQL.
  const suggestion = nearestName(table.slice(table.lastIndexOf('.') + 1), names)
  const message = `${key} has no table ${showName(table)} that this login can see`
  return new UsageError(message + didYouMean(suggestion), { suggestion })
}
