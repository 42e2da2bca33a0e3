import { entriesOfArguments } from '../arguments/entries.js'
import { bind } from '../arguments/overloads.js'
import type { Registry } from '../catalog/registry.js'
import type { Routine } from '../catalog/routine.js'
import { mapperOf } from '../execution/call-control.js'
import { withIndex } from '../execution/job.js'
import type { Runner } from '../execution/runner.js'
import type { Scope } from '../execution/scope.js'
import type { RawResult } from '../model/dialect.js'
import { ConnectionError, DatabaseError, TimeoutError, UsageError, ValidationError } from '../model/errors.js'
import { checkName } from '../options/checks.js'
import type { CallOutcome, CallResult, TryResult } from '../results/call-result.js'
import type { Method } from '../results/methods.js'
import type { SetReader } from '../results/set-reader.js'
import { Sql } from '../sql/sql.js'
import type {
  ArgumentsOf,
  CallOptions,
  CallParameters,
  MemberName,
  ResultOf,
  RoutineName,
  SchemaName,
  StreamOf,
  TypesIfSpelt,
  TypesOf,
} from './database-types.js'
import type { Spelt } from './misspelt-name.js'
import { Procedure } from './procedure.js'
import { RoutineJob } from './routine-job.js'

export interface CallerParts {
  /** A reload replaces `registry`. */
  readonly catalog: { registry: Registry }
  readonly runner: Runner
  readonly sets: SetReader
  readonly defaultSchema: string
}

type AnyOptions = CallOptions<never>

/** The calling members, which a factory and a transaction share. */
export abstract class Caller<Database> {
  readonly #parts: CallerParts

  /** @internal */
  protected constructor(parts: CallerParts) {
    this.#parts = parts
  }

  /**
   * Calls `schema.routine` with an object of arguments, or an array of them in parameter order.
   *
   * @example
   * ```ts
   * const { data, output } = await db.call('dbo.getOrder', { orderId: 1 })
   * await db.call('dbo.getOrder', [1], { timeoutMs: 500 })
   * ```
   */
  call<Name extends RoutineName<Database>, Mapped = never, Written extends string = never>(
    name: Name & Spelt<RoutineName<Database>, Written>,
    ...rest: CallParameters<TypesIfSpelt<Database, Name, Written>, Mapped>
  ): Promise<ResultOf<TypesOf<Database, Name>, Mapped>>
  call(name: string, args?: unknown, options?: AnyOptions): Promise<unknown> {
    return this.#call(name, args, options)
  }

  /**
   * Like `call`, but returns the error if the arguments are refused or the database fails. A mistake in the program,
   * such as an unknown name, still throws.
   *
   * @example
   * ```ts
   * const attempt = await db.tryCall('dbo.addPerson', { email: 'ann@example.com' })
   * console.log(attempt.ok ? attempt.result.output : attempt.error.code)
   * ```
   */
  tryCall<Name extends RoutineName<Database>, Mapped = never, Written extends string = never>(
    name: Name & Spelt<RoutineName<Database>, Written>,
    ...rest: CallParameters<TypesIfSpelt<Database, Name, Written>, Mapped>
  ): Promise<TryResult<ResultOf<TypesOf<Database, Name>, Mapped>>>
  async tryCall(name: string, args?: unknown, options?: AnyOptions): Promise<TryResult<unknown>> {
    try {
      return { ok: true, result: await this.#call(name, args, options) }
    } catch (error) {
      if (isExpected(error)) return { ok: false, error }
      throw error
    }
  }

  /**
   * Validates every call, then runs them in one transaction. An error's `index` is that of the call that failed.
   *
   * @example
   * ```ts
   * const results = await db.callMany('dbo.addItem', [{ sku: 'A1' }, { sku: 'B2' }])
   * ```
   */
  callMany<Name extends RoutineName<Database>, Mapped = never, Written extends string = never>(
    name: Name & Spelt<RoutineName<Database>, Written>,
    argsList: Iterable<ArgumentsOf<TypesOf<Database, Name>>>,
    options?: CallOptions<TypesOf<Database, Name>['row'], Mapped>,
  ): Promise<ResultOf<TypesOf<Database, Name>, Mapped>[]>
  async callMany(name: string, argsList: Iterable<unknown>, options?: AnyOptions): Promise<unknown[]> {
    const { catalog, runner } = this.#parts
    const routine = catalog.registry.routine(name)
    if (typeof argsList !== 'object' || typeof argsList?.[Symbol.iterator] !== 'function') {
      throw new UsageError('callMany needs a list with the arguments of each call')
    }
    const jobs = Array.from(argsList, (args, index) => {
      const job = jobFor(routine, args)
      try {
        job.command()
      } catch (error) {
        throw withIndex(error, index)
      }
      return job
    })
    if (jobs.length === 0) return []
    const read = (raw: RawResult, job: RoutineJob): CallResult =>
      job.reader.result(job.reader.typed(raw), mapperOf(options))
    const runAll = (scope: Scope): Promise<CallResult[]> =>
      runner.within(scope).runAll(jobs as [RoutineJob], options, read)
    return runner.scope.atomically(routine.login, runAll, options)
  }

  /**
   * Yields the rows of every set, as fast as you read them. Leaving the loop cancels the call and frees its connection.
   *
   * @example
   * ```ts
   * for await (const row of db.stream('dbo.exportOrders', { year: 2024 })) console.log(row)
   * ```
   */
  stream<Name extends RoutineName<Database>, Mapped = never, Written extends string = never>(
    name: Name & Spelt<RoutineName<Database>, Written>,
    ...rest: CallParameters<TypesIfSpelt<Database, Name, Written>, Mapped>
  ): StreamOf<TypesOf<Database, Name>, Mapped>
  stream(name: string, args?: unknown, options?: AnyOptions): AsyncGenerator<unknown, CallOutcome<unknown>, undefined> {
    const { catalog, runner } = this.#parts
    const job = jobFor(catalog.registry.routine(name), args, 'stream')
    return runner.stream(job, options, job.streamReader(mapperOf(options)))
  }

  /**
   * A fresh `Procedure`, to fill and run step by step.
   *
   * @example
   * ```ts
   * const procedure = db.getProcedure('dbo', 'getOrder').setValue('orderId', 1)
   * const order = await procedure.executeReader()
   * ```
   */
  getProcedure<
    Schema extends SchemaName<Database>,
    Name extends MemberName<Database, Schema>,
    Written extends string = never,
  >(
    schema: Schema,
    name: Name & Spelt<MemberName<Database, Schema>, Written>,
  ): Procedure<TypesOf<Database, `${Schema}.${Name}`>> {
    const { catalog, runner } = this.#parts
    return new Procedure(catalog.registry.schema(schema).routine(checkName(name)), runner)
  }

  /** `('POST', 'open', 'personAddress')` is `open.POST_PERSON_ADDRESS`. */
  getRestProcedure(method: string, schema: string, name: string): Procedure {
    const { catalog, runner } = this.#parts
    return new Procedure(catalog.registry.schema(schema).restRoutine(checkName(method), checkName(name)), runner)
  }

  /**
   * SQL text on a schema's login. The default is the first schema, or in a transaction its own.
   *
   * @example
   * ```ts
   * const people = await db.sql('dbo').query('select * from person where id in (?)', [[1, 2, 3]])
   * ```
   */
  sql(schema?: string): Sql {
    const { catalog, runner, sets, defaultSchema } = this.#parts
    const { login, databaseSchema } = catalog.registry.schema(schema ?? defaultSchema, UsageError)
    return new Sql(runner, login, databaseSchema, sets)
  }

  #call(name: string, args: unknown, options: AnyOptions | undefined): Promise<CallResult> {
    const { catalog, runner } = this.#parts
    try {
      const job = jobFor(catalog.registry.routine(name), args)
      return runner.run(job, options, (raw) => job.reader.result(job.reader.typed(raw), mapperOf(options)))
    } catch (error) {
      return Promise.reject(error)
    }
  }
}

function jobFor(routine: Routine, args: unknown, method?: Method): RoutineJob {
  const { signatures, missingArguments: missing } = routine
  return new RoutineJob(routine, () => bind(signatures, entriesOfArguments(args), { missing }), method)
}

function isExpected(error: unknown): error is ValidationError | DatabaseError | ConnectionError | TimeoutError {
  return [ValidationError, DatabaseError, ConnectionError, TimeoutError].some((type) => error instanceof type)
}
