import type { Catalog, CatalogRoutine } from './catalog.js'
import type { ProcedureDefinition } from './definition.js'
import type { Field, SqlType } from './sql-type.js'
import type { Syntax } from './syntax.js'

export interface RoutineCommand {
  readonly kind: 'routine'
  /**
   * The same frozen object on every call until a reload, so it can key a `WeakMap` of compiled calls. Its types,
   * directions and `readOnly` are the catalog's, whatever its `conventions` say.
   */
  readonly routine: ProcedureDefinition
  /** Validated values in parameter order. `undefined` leaves a parameter to its default, or marks a pure OUT. */
  readonly values: readonly unknown[]
}

export interface SqlParameter {
  /** What `Syntax.placeholder` gave for it. */
  readonly placeholder: string
  /** Inferred from the JavaScript value. NULL has the kind `other`. */
  readonly type: SqlType
  readonly value: unknown
}

export interface SqlCommand {
  readonly kind: 'sql'
  /** With no parameters this is the user's text untouched, and may hold several statements. */
  readonly text: string
  readonly parameters: readonly SqlParameter[]
  /** The rows that follow the statement, in the dialect's own form. Only its `BulkTable` sets this. */
  readonly bulk?: unknown
}

export type Command = RoutineCommand | SqlCommand

export interface RawColumn {
  /** Empty when the column is unnamed. */
  readonly name: string
  readonly type: SqlType
  /** `false` only where the server says that the column cannot be NULL. */
  readonly nullable?: boolean
}

export interface RawResultSet {
  /** Core compiles a row reader for each list of columns. Giving the same array again saves looking it up. */
  readonly columns: readonly RawColumn[]
  /** Values in column order, in the forms that `SqlType` describes. */
  readonly rows: readonly (readonly unknown[])[]
}

/** What a command gives apart from rows. */
export interface RawOutcome {
  /** OUT values, each at its parameter's index. */
  readonly outputs?: readonly unknown[]
  /** T-SQL's RETURN code. */
  readonly returnCode?: number
  readonly rowsAffected?: number | null
  readonly messages?: readonly string[]
}

export interface RawResult extends RawOutcome {
  /** Every set in order, with one for each OUT cursor even if it was never opened. */
  readonly resultSets: readonly RawResultSet[]
}

export interface RawBatch extends RawResultSet {
  /** The position of the result set that these rows belong to, from 0. Empty sets count. */
  readonly set: number
}

/** Batches of rows, then the outcome. `return()` stops the work and frees the connection. */
export type RawStream = AsyncGenerator<RawBatch, RawOutcome, undefined>

export interface CancelHandler {
  /** Asks the server to stop. The command then fails in its own time, with any error. */
  stop(): void
  /** Called if the command has still not ended two seconds later. Drops the connection. */
  abandon(): void
}

/**
 * Core's control over one running command. Core times every call, and its pool times logins, resets and idle
 * connections. A dialect needs timers only for its own protocol, such as one to repeat a cancel.
 */
export interface ExecuteOptions {
  /** The caller has given up. Send nothing more, and throw `reason`. */
  readonly cancelled: boolean
  readonly reason: unknown
  /**
   * The caller's context, for a command outside a transaction, or for `begin` and so for all of that transaction. Bind
   * its values, and let none reach the next caller. Only a dialect that has `checkContext` is given one.
   */
  readonly context?: ReadonlyMap<string, string> | undefined
  /** Sets what happens on a timeout or an abort, replacing the handler before it. */
  onCancel(handler: CancelHandler | undefined): void
  /** Call this as `execute` buffers rows. Past `maxRows` it cancels the command and answers `false`: drop the rows. */
  keepRows(count: number): boolean
  /**
   * The same for `maxBytes`. Call it for rows, with their count of cells, and for messages and outputs. `RowChannel`
   * calls it for the rows that it is given.
   */
  keepBytes?(bytes: number, cells?: number): boolean
}

export interface BatchOptions extends ExecuteOptions {
  /**
   * The timeout is for each call, and core sees only the results that arrive. So no call may start later than this
   * after the last result that was sent: flush each one, or have the server watch the clock and stop early.
   */
  readonly quietMs: number
}

/**
 * Runs calls of one routine in order, in as few round trips as it can, and gives each result to `done`, which never
 * throws. It rejects with the first failure, after which nothing may run. It may stop early by resolving after at least
 * one result, and must when a call has ended the transaction. Core sends the rest again. After a cancel, call
 * `done` for each call that had finished, with an empty result if its own is lost: their count is the failure's index.
 */
export type ExecuteMany = (
  commands: readonly RoutineCommand[],
  options: BatchOptions,
  done: (result: RawResult) => void,
) => Promise<void>

/** Runs commands: on a pool, or inside a transaction. Rejects with EzAdo's own errors. */
export interface Executor {
  execute(command: Command, options: ExecuteOptions): Promise<RawResult>
  stream(command: Command, options: ExecuteOptions): RawStream
}

export type IsolationLevel = 'read uncommitted' | 'read committed' | 'repeatable read' | 'snapshot' | 'serializable'

/** A dialect throws `UsageError` for a setting that its engine cannot honour. */
export interface TransactionSettings {
  readonly isolation?: IsolationLevel
  readonly readOnly?: boolean
}

/**
 * `failed`: only a rollback, whole or to a savepoint, can follow. `ended`: the server has committed or rolled back
 * this transaction, even if it has begun another since.
 */
export type TransactionState = 'active' | 'failed' | 'ended'

/** A savepoint's name is made by core and needs no quoting. */
export type TransactionStep =
  | { readonly kind: 'commit' | 'rollback' }
  | { readonly kind: 'savepoint' | 'rollback-to' | 'release'; readonly name: string }

/** Core sends one command or step at a time, and ends with a commit or a rollback. */
export interface DialectTransaction extends Executor {
  readonly state: TransactionState
  /** It has ended because its connection was lost. */
  readonly lost?: boolean
  /** Without it, `callMany` goes call by call. */
  readonly executeMany?: ExecuteMany | undefined
  /** A commit that did not commit must throw. A commit or a rollback frees the connection, even if it throws. */
  step(step: TransactionStep, options: ExecuteOptions): Promise<void>
}

/** Says what is wrong with a non-null value, to follow its path: `has a character that code page 1252 lacks`. */
export type ValueCheck = (value: unknown) => { readonly code: string; readonly message: string } | undefined

/** Where a login's calls go. It holds no secret. */
export interface ServerInfo {
  /** OpenTelemetry's `db.system.name`, such as `postgresql`. */
  readonly system: string
  readonly address?: string | undefined
  readonly port?: number | undefined
  readonly database?: string | undefined
}

export interface PoolCounts {
  /** Connections that are logged in, whether idle or in use. */
  readonly open: number
  readonly idle: number
  /** Calls that wait for a connection. */
  readonly waiting: number
  readonly max: number
  /** Set while the pool's last attempt to log in has failed. */
  readonly unreachable?: true
}

/** The application's connection, taken for one command or one savepoint's step. */
export interface Loan extends Executor {
  readonly alive: boolean
  readonly transactionState: TransactionState
  step(step: TransactionStep, options: ExecuteOptions): Promise<void>
  /** Asks the server to stop the command. */
  stop(): void
  /** Hands the connection back with no reply unread. It never rejects. */
  close(): Promise<void>
}

/** A connection of the application's own, for `using`. Never begin, commit, reset or close anything on it. */
export interface ApplicationConnection {
  /** Where it leads, as far as its driver says. */
  readonly server?: Omit<ServerInfo, 'system'> | undefined
  /**
   * Takes it from its driver, which is `idle`. Throws `UsageError` if it has no open transaction. Call `wanted` if the
   * application then queues a query behind the loan.
   */
  take(wanted: () => void): Promise<Loan>
  /** The driver has no query running. Core asks again until it has none. */
  readonly idle: boolean
}

/** One database login. A dialect maps native types onto `SqlType` and does I/O; all rules live in core. */
export interface Dialect extends Executor {
  readonly name: string
  readonly syntax: Syntax
  /** A house prefix, such as `p_`, that callers need not write. */
  readonly parameterPrefix?: string | undefined
  /** The database's name for the schema, where that is not its key in `schemas`. */
  readonly schema?: string | undefined
  introspect(schema: string, options: ExecuteOptions): Promise<Catalog>
  /**
   * The overloads of this name in the database that `executor` reaches. With it, core compares each routine with its
   * definition before its first call through `on`.
   */
  findRoutine?(
    routine: ProcedureDefinition,
    executor: Pick<Executor, 'execute'>,
    options: ExecuteOptions,
  ): Promise<readonly Pick<CatalogRoutine, 'kind' | 'parameters' | 'returns'>[]>
  /** For `using`. Gives `undefined` if the object is not a connection of this dialect's driver. It sends nothing. */
  join?(connection: object): ApplicationConnection | undefined
  /** A limit of the engine that `SqlType` cannot express. Asked once for each scalar type of each routine. */
  checker?(type: SqlType, nullable: boolean): ValueCheck | undefined
  /** For a time type whose tick is no power of ten: 18,000 for SQL Server's `datetime`. Asked as `checker` is. */
  ticksPerMinute?(type: SqlType): number | undefined
  /** Throws `UsageError` for a context that the engine cannot hold. A dialect without it refuses every context. */
  checkContext?(context: ReadonlyMap<string, string>): void
  /** Describes a table for `bulkInsert`, or gives `undefined` if there is none. Without it, core sends INSERTs. */
  bulkTable?(target: BulkTarget): Promise<BulkTable | undefined>
  readonly server?: ServerInfo | undefined
  stats?(): PoolCounts
  /** Reaches the server. Without it, core begins a transaction and rolls it back. */
  ping?(options: ExecuteOptions): Promise<void>
  begin(settings: TransactionSettings, options: ExecuteOptions): Promise<DialectTransaction>
  /** Core calls this once the running calls have finished. */
  close(): Promise<void>
}

/** The table that `bulkInsert` asks a dialect about. */
export interface BulkTarget {
  /** The database's own name for the schema. */
  readonly schema: string
  /** Not quoted. If the dialect does not find it, core looks for another spelling and asks again. */
  readonly name: string
  readonly keepIdentity: boolean
  /** Runs a query, with `@name` for its values, in the transaction that will insert the rows. Gives its first set. */
  query(text: string, values?: object): Promise<RawResultSet>
}

export interface BulkColumn extends Field {
  /** The server numbers it. It takes a value only with `keepIdentity`, and then every row must have one. */
  readonly identity?: boolean
  /** Why no value can be sent to it, to follow its name: `is encrypted`. */
  readonly refusal?: string
}

/** Some rows that core has validated. */
export interface BulkBatch<Column extends BulkColumn = BulkColumn> {
  /** The columns for which any of the rows has a value, in the table's order. Never empty. */
  readonly columns: readonly Column[]
  /** Values in the order of `columns`, in the forms that `SqlType` describes. `undefined` takes the column's default. */
  readonly rows: readonly (readonly unknown[])[]
  /** Whether any value is `undefined`. */
  readonly hasDefaults: boolean
}

/** A table, and the way to insert into it. */
export interface BulkTable<Column extends BulkColumn = BulkColumn> {
  readonly columns: readonly Column[]
  /** @internal For the fake factory, which knows no tables: every key is a column, and its values are not checked. */
  readonly takesAnyColumn?: boolean
  /** The statements that insert a batch. Core runs them in order, inside a transaction. */
  commands(batch: BulkBatch<Column>): SqlCommand[]
}
