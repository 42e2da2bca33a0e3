import { mapperOf, type RunOptions } from '../execution/call-control.js'
import type { Job } from '../execution/job.js'
import type { Runner } from '../execution/runner.js'
import type { Login } from '../execution/scope.js'
import type { RawOutcome, RawResult } from '../model/dialect.js'
import { findName } from '../names/name-index.js'
import { checkName } from '../options/checks.js'
import type { CallOutcome, CallResult, Row } from '../results/call-result.js'
import type { SetReader } from '../results/set-reader.js'
import { bindText, type SqlValues } from './bind-text.js'
import { type BulkInsertOptions, type BulkRows, bulkInsert, noSuchTable } from './bulk-insert.js'

export interface QueryOptions<T> extends RunOptions {
  /** Turns each row into what the caller wants. */
  readonly map?: ((row: Row) => T) | undefined
}

export interface TableInfo {
  readonly name: string
  readonly kind: 'table' | 'view'
}

export interface ColumnInfo {
  readonly name: string
  /** As the engine writes it. */
  readonly type: string
  readonly nullable: boolean
}

/** Runs SQL text on one schema's login. Placeholders are `?` with an array of values, or `@name` with an object. */
export class Sql {
  readonly #runner: Runner
  readonly #login: Login
  readonly #databaseSchema: string
  readonly #sets: SetReader

  /** @internal */
  constructor(runner: Runner, login: Login, databaseSchema: string, sets: SetReader) {
    this.#runner = runner
    this.#login = login
    this.#databaseSchema = databaseSchema
    this.#sets = sets
  }

  /**
   * The rows of the first set.
   *
   * @example
   * ```ts
   * const people = await db.sql().query<{ name: string }>('select name from person where city = @city', { city: 'Oslo' })
   * ```
   */
  query<T = Row>(text: string, values?: SqlValues, options?: QueryOptions<T>): Promise<T[]> {
    return this.#runner.run(this.#job(text, values), options, ({ resultSets: [set] }) =>
      mapped(set ? this.#sets.rows(set) : [], options),
    )
  }

  /** The first cell. For no row, or NULL, it is the fallback, or else `null`. */
  scalar<T = unknown>(text: string, values: SqlValues | undefined, options: RunOptions & { fallback: T }): Promise<T>
  scalar<T = unknown>(text: string, values?: SqlValues, options?: RunOptions): Promise<T | null>
  scalar(text: string, values?: SqlValues, options?: RunOptions & { fallback?: unknown }): Promise<unknown> {
    return this.#runner.run(
      this.#job(text, values),
      options,
      ({ resultSets: [set] }) => this.#sets.scalar(set) ?? options?.fallback ?? null,
    )
  }

  /**
   * The whole result.
   *
   * @example
   * ```ts
   * const { rowsAffected } = await db.sql().execute('delete from visit where day < ?', ['2020-01-01'])
   * ```
   */
  execute<T = Row>(text: string, values?: SqlValues, options?: QueryOptions<T>): Promise<CallResult<T[]>> {
    return this.#runner.run(this.#job(text, values), options, (raw) => {
      const resultSets = raw.resultSets.map((set) => this.#sets.rows(set))
      return { data: mapped(resultSets[0] ?? [], options), resultSets, ...outcome(raw) }
    })
  }

  /** The rows of every set, with backpressure. */
  stream<T = Row>(
    text: string,
    values?: SqlValues,
    options?: QueryOptions<T>,
  ): AsyncGenerator<T, CallOutcome, undefined> {
    return this.#runner.stream(this.#job(text, values), options, {
      rows: (batch) => mapped(this.#sets.rows(batch), options),
      end: outcome,
    })
  }

  /**
   * Inserts any number of rows, as fast as the engine can take them, and keeps all or none. Their keys are column names
   * in any spelling. As in an INSERT, a column that is left out takes its default, and constraints and triggers hold.
   *
   * @example
   * ```ts
   * const { rowsAffected } = await db.sql('dbo').bulkInsert('Event', [{ kind: 'login' }, { kind: 'logout' }])
   * ```
   */
  bulkInsert(table: string, rows: BulkRows, options: BulkInsertOptions = {}): Promise<{ rowsAffected: number }> {
    const utc = this.#sets.values.timestamp === 'utc'
    return bulkInsert(this.#runner, { login: this.#login, schema: this.#databaseSchema, table, utc }, rows, options)
  }

  /** The tables and views of the schema that the login can see. */
  async listTables(options?: RunOptions): Promise<TableInfo[]> {
    const rows = await this.#list(this.#login.dialect.syntax.tablesQuery, {}, options)
    return rows.map(([name, kind]) => ({ name: String(name), kind: kind === 'view' ? 'view' : 'table' }))
  }

  /** The columns of a table or view, in order. The name may have any spelling. */
  async listColumns(table: string, options?: RunOptions): Promise<ColumnInfo[]> {
    checkName(table)
    const names = (await this.listTables(options)).map(({ name }) => name)
    const found = findName(names, table)
    if (found === undefined) throw noSuchTable(this.#login, table, names)
    const rows = await this.#list(this.#login.dialect.syntax.columnsQuery, { table: found }, options)
    return rows.map(([name, type, nullable]) => ({
      name: String(name),
      type: String(type),
      nullable: Number(nullable) > 0,
    }))
  }

  #list(
    text: string,
    values: object,
    options: RunOptions | undefined,
  ): Promise<RawResult['resultSets'][number]['rows']> {
    const job = this.#job(text, { ...values, schema: this.#databaseSchema }, true)
    return this.#runner.run(job, options, ({ resultSets: [set] }) => set?.rows ?? [])
  }

  #job(text: string, values: SqlValues | undefined, spare = false): Job {
    const login = this.#login
    return {
      login,
      subject: `SQL text on ${login.key}`,
      command: () => bindText(text, values, login.dialect.syntax, spare),
      describe: () => ({ name: 'sql', text }),
    }
  }
}

function mapped<T>(rows: Row[], options: QueryOptions<T> | undefined): T[] {
  const map = mapperOf(options)
  return map ? rows.map((row) => map(row)) : (rows as T[])
}

function outcome({ rowsAffected = null, messages = [] }: RawOutcome): CallOutcome {
  return { output: {}, returnValue: null, rowsAffected, messages }
}
