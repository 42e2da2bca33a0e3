import { ArgumentSet } from '../arguments/argument-set.js'
import { type Entry, entriesOfJson, entriesOfObject, entriesOfQuery, type QueryInput } from '../arguments/entries.js'
import { Reading } from '../arguments/reading.js'
import { loadRequest, type RequestInput } from '../arguments/request.js'
import type { Routine } from '../catalog/routine.js'
import { CALL_OPTIONS, mapperOf, type RunOptions } from '../execution/call-control.js'
import type { Runner } from '../execution/runner.js'
import type { ProcedureDefinition } from '../model/definition.js'
import type { RawResult } from '../model/dialect.js'
import { checkKeys, checkName } from '../options/checks.js'
import type { CallOutcome, JsonBytesResult, JsonResult, ResultSet } from '../results/call-result.js'
import { joinedText } from '../results/documents.js'
import type { Method } from '../results/methods.js'
import type { ResultReader } from '../results/result-reader.js'
import { AS_BYTES, IN_BATCHES } from '../results/row-batch.js'
import { sentValue } from '../results/sent-value.js'
import { toJson } from '../values/json-output.js'
import type {
  CallOptions,
  InputName,
  InputValue,
  Params,
  ResultOf,
  RoutineTypes,
  StreamOf,
  UntypedRoutine,
} from './database-types.js'
import { RoutineJob } from './routine-job.js'

export interface JsonResultOptions extends RunOptions {
  /** An unannotated FOR JSON gives its document, and not a row that holds it. */
  readonly document?: boolean | undefined
}

const JSON_RESULT_OPTIONS = [...CALL_OPTIONS, 'document']

/** One routine with its arguments, filled and run step by step. It can be run again. */
export class Procedure<Types extends RoutineTypes = UntypedRoutine> {
  readonly #routine: Routine
  readonly #runner: Runner
  readonly #arguments: ArgumentSet
  #output: Map<string, unknown> | undefined
  #returnValue: unknown = null

  /** @internal */
  constructor(routine: Routine, runner: Runner) {
    this.#routine = routine
    this.#runner = runner
    this.#arguments = new ArgumentSet(routine.signatures, routine.missingArguments)
  }

  /** Among overloads, the one that fits the arguments so far. */
  get definition(): ProcedureDefinition {
    return this.#arguments.signature.definition
  }

  /** Every overload that the name reached. */
  get overloads(): readonly ProcedureDefinition[] {
    return [...this.#routine.overloads]
  }

  /** That of the last call, and `null` before the first. */
  get returnValue(): Types['returnValue'] | null {
    return this.#returnValue
  }

  /** `setValue` and `getValue` as properties. */
  get params(): Params<Types> {
    const has = (name: string | symbol): name is string => typeof name === 'string' && this.hasParameter(name)
    const handler: ProxyHandler<object> = {
      has: (_, name) => has(name),
      get: (_, name) => (has(name) ? this.#get(name) : undefined),
      set: (_, name, value) => Boolean(this.#set(String(name), value)),
      deleteProperty: (_, name) => Boolean(this.#set(String(name), undefined)),
      ownKeys: () => this.definition.parameters.map(({ key }) => key),
      getOwnPropertyDescriptor: (_, name) =>
        has(name) ? { value: this.#get(name), enumerable: true, writable: true, configurable: true } : undefined,
    }
    return new Proxy({}, handler) as Params<Types>
  }

  hasParameter(name: string): boolean {
    return this.#arguments.has(checkName(name))
  }

  /**
   * Validates at once, and converts nothing: `'1'` is no int. `undefined` clears the parameter.
   *
   * @example
   * ```ts
   * const procedure = db.getProcedure('dbo', 'addPerson').setValue('name', 'Ann').setValue('age', 30)
   * ```
   */
  setValue<Name extends InputName<Types>>(name: Name, value: InputValue<Types, Name>): this {
    return this.#set(checkName(name), value)
  }

  /**
   * An output once the call has run, else the input. `undefined` when there is neither.
   *
   * @example
   * ```ts
   * const procedure = db.getProcedure('dbo', 'addPerson').setValue('name', 'Ann')
   * await procedure.executeNonQuery()
   * console.log(procedure.getValue('personId'))
   * ```
   */
  getValue<Name extends keyof Params<Types> & string>(name: Name): Params<Types>[Name] {
    return this.#get(checkName(name)) as Params<Types>[Name]
  }

  /**
   * Takes the properties that match a parameter, and ignores the rest.
   *
   * @example
   * ```ts
   * const form = { name: 'Ann', rememberMe: true }
   * await db.getProcedure('dbo', 'addPerson').loadFromObject(form).execute()
   * ```
   */
  loadFromObject(object: object): this {
    return this.#add(entriesOfObject(object, 'strict', true).filter(({ value }) => value !== undefined))
  }

  /**
   * Refuses unknown keys, reads long numbers exactly, and also takes single quotes.
   *
   * @example
   * ```ts
   * await db.getProcedure('dbo', 'pay').loadFromJson('{"amount": 12345678901234567.89}').execute()
   * ```
   */
  loadFromJson(text: string): this {
    const reading = new Reading()
    return this.#add(entriesOfJson(text, reading), reading)
  }

  /**
   * Refuses unknown keys. A repeated key fills a list.
   *
   * @example
   * ```ts
   * await db.getProcedure('dbo', 'findOrders').loadFromQuery('status=open&ids=5&ids=7').execute()
   * ```
   */
  loadFromQuery(query: QueryInput): this {
    const reading = new Reading()
    return this.#add(entriesOfQuery(query, reading), reading)
  }

  /**
   * Replaces every argument with those of a request, and checks that none is missing.
   *
   * @example
   * ```ts
   * const request = { path: { orderId: '1' }, json: '{"note": "Ring twice"}', bound: { personId: 7 } }
   * await db.getProcedure('dbo', 'putOrder').loadFromRequest(request).execute()
   * ```
   */
  loadFromRequest(request: RequestInput): this {
    loadRequest(this.#arguments, request)
    this.#output = undefined
    return this
  }

  /**
   * Runs the routine, and gives the whole result.
   *
   * @example
   * ```ts
   * const { data, output, returnValue } = await db.getProcedure('dbo', 'listOrders').execute({ timeoutMs: 500 })
   * ```
   */
  execute<Mapped = never>(options?: CallOptions<Types['row'], Mapped>): Promise<ResultOf<Types, Mapped>> {
    return this.#run(
      undefined,
      options,
      (raw, reader) => reader.result(raw, mapperOf(options)) as ResultOf<Types, Mapped>,
    )
  }

  /**
   * The JSON text, unparsed, or `null` for an empty Single Result.
   *
   * @example
   * ```ts
   * const json = await db.getProcedure('dbo', 'listOrders').executeJson()
   * const response = new Response(json, { headers: { 'content-type': 'application/json' } })
   * ```
   */
  executeJson(options?: RunOptions): Promise<string | null> {
    return this.#run('executeJson', options, (raw, reader) => reader.json(raw))
  }

  executeJsonObject<T = unknown>(options?: RunOptions): Promise<T | null> {
    return this.#run('executeJsonObject', options, (raw, reader) => {
      const text = reader.document(raw)
      return (text === undefined ? (reader.items(reader.firstSet(raw))[0] ?? null) : reader.parse(text)) as T | null
    })
  }

  /** A document that is no array comes as a list of one. */
  executeJsonList<T = unknown>(options?: RunOptions): Promise<T[]> {
    return this.#run('executeJsonList', options, (raw, reader) => {
      const parsed = reader.parse(reader.json(raw) ?? 'null') ?? []
      return (Array.isArray(parsed) ? parsed : [parsed]) as T[]
    })
  }

  /** The data as JSON text with the outputs, whatever the annotations. A document is passed on byte for byte. */
  async executeJsonResult(options?: JsonResultOptions): Promise<JsonResult> {
    const { document, ...run } = checkKeys('A call', options ?? {}, JSON_RESULT_OPTIONS)
    return await this.#run(undefined, options && run, (raw, reader) => {
      const result = reader.jsonResult(raw, document)
      return { ...result, json: result.json === null ? null : result.json?.toString() }
    })
  }

  /** @internal */
  [AS_BYTES](options: RunOptions, document: boolean): Promise<JsonBytesResult> {
    return this.#run(undefined, options, (raw, reader) => reader.jsonResult(raw, document))
  }

  /** The first row, or `null`. */
  executeReader<T = Types['row']>(options?: RunOptions): Promise<T | null> {
    return this.#run(
      'executeReader',
      options,
      (raw, reader) => (reader.items(reader.firstSet(raw))[0] ?? null) as T | null,
    )
  }

  /** The rows of the first set. */
  executeReaderList<T = Types['row']>(options?: RunOptions): Promise<T[]> {
    return this.#run('executeReaderList', options, (raw, reader) => reader.items(raw.resultSets[0]) as T[])
  }

  /** The rows as JSON text, in the shape that `data` has. */
  executeReaderAsJson(options?: RunOptions): Promise<string> {
    return this.#run('executeReaderAsJson', options, (raw, reader) => {
      const { data } = reader.result(raw)
      return toJson(data === undefined ? [] : data)
    })
  }

  /** Every set, with its columns. */
  executeDataSet(options?: RunOptions): Promise<ResultSet[]> {
    return this.#run('executeDataSet', options, (raw, reader) => reader.dataSet(raw))
  }

  /**
   * The first cell. For no row, or NULL, it is the fallback, or else `null`.
   *
   * @example
   * ```ts
   * const count = await db.getProcedure('dbo', 'countOrders').executeScalar(0)
   * ```
   */
  executeScalar<T = unknown>(fallback?: undefined, options?: RunOptions): Promise<T | null>
  executeScalar<T>(fallback: T, options?: RunOptions): Promise<T>
  executeScalar(fallback?: unknown, options?: RunOptions): Promise<unknown> {
    return this.#run('executeScalar', options, (raw, reader) => reader.scalar(raw) ?? fallback ?? null)
  }

  /** Gives `rowsAffected`. */
  executeNonQuery(options?: RunOptions): Promise<number | null> {
    return this.#run('executeNonQuery', options, (raw) => raw.rowsAffected ?? null)
  }

  /** The first column with its rows joined, or `null` when that is no text. */
  executeXml(options?: RunOptions): Promise<string | null> {
    return this.#run('executeXml', options, (raw) => joinedText(raw.resultSets[0]) ?? null)
  }

  /** The rows of every set, with backpressure. Outputs can be read once it has ended. */
  stream<Mapped = never>(options?: CallOptions<Types['row'], Mapped>): StreamOf<Types, Mapped> {
    const job = this.#start('stream')
    const reader = job.streamReader(mapperOf(options), (outcome) => this.#keep(outcome), IN_BATCHES in Object(options))
    return this.#runner.stream(job, options, reader) as StreamOf<Types, Mapped>
  }

  #run<T>(
    method: Method | undefined,
    options: RunOptions | undefined,
    read: (raw: RawResult, reader: ResultReader) => T,
  ): Promise<T> {
    const job = this.#start(method)
    return this.#runner.run(job, options, (received) => {
      const raw = job.reader.typed(received)
      job.reader.learner?.result(raw, job.reader)
      this.#keep(job.reader.outcome(raw, raw.resultSets[0]))
      return read(raw, job.reader)
    })
  }

  #start(method: Method | undefined): RoutineJob {
    this.#output = undefined
    this.#returnValue = null
    return new RoutineJob(this.#routine, () => this.#arguments.settle(), method)
  }

  #keep({ output, returnValue }: CallOutcome): void {
    const entries = Object.entries(output)
    this.#output = entries.length === 0 ? undefined : new Map(entries)
    this.#returnValue = returnValue
  }

  #set(name: string, value: unknown): this {
    return this.#add([{ name, value, mode: 'strict', ignoreUnknown: false }])
  }

  #add(entries: readonly Entry[], reading?: Reading): this {
    this.#arguments.add(entries, reading)
    const { signature } = this.#arguments
    // A new input hides the last call's output of the same parameter.
    for (const { name } of this.#output ? entries : []) {
      const parameter = signature.definition.parameters[signature.positionOf(name) ?? -1]
      if (parameter?.direction === 'inout') this.#output?.delete(parameter.key)
    }
    return this
  }

  #get(name: string): unknown {
    const found = this.#arguments.find(name)
    if (!found) return undefined
    const { parameter, given, sent } = found
    if (this.#output?.has(parameter.key)) return this.#output.get(parameter.key)
    if (given !== undefined || sent === undefined) return given
    return sentValue(parameter.type, sent, this.#routine.sets.values, parameter.key)
  }
}
