import { subjectOf } from '../arguments/signature.js'
import type { ParameterDefinition, ProcedureDefinition } from '../model/definition.js'
import type { RawBatch, RawOutcome, RawResult, RawResultSet } from '../model/dialect.js'
import { DatabaseError } from '../model/errors.js'
import { toJson } from '../values/json-output.js'
import type { CallOutcome, CallResult, JsonBytesResult, ResultSet, Row } from './call-result.js'
import { compileDecoder, type Decoder, decode, parseJson } from './decoder.js'
import { firstOtherSet, hasRowData, isForJson, isJson, joinedText } from './documents.js'
import { jsonRetyper, type Retype } from './json-columns.js'
import { JSON_LIST } from './json-rows.js'
import { rowCount, unpack } from './packed-set.js'
import { type RowBatch, SetBatch } from './row-batch.js'
import type { SetReader } from './set-reader.js'

export type Mapper = (row: never) => unknown

/** Is shown each result of a routine: whole, or as a stream's batches and its outcome. It never throws. */
export interface ResultLearner {
  result(raw: RawResult, reader: ResultReader): void
  batch(batch: RawBatch): void
  outcome(raw: RawOutcome): void
}

interface Output extends Pick<ParameterDefinition, 'key' | 'role'> {
  readonly position: number
  readonly decoder: Decoder | undefined
}

/** Gives a routine's raw result the shape that its kind and annotations call for. */
export class ResultReader {
  readonly learner: ResultLearner | undefined
  /** Unset unless the routine is annotated `Json`. */
  readonly retype: Retype | undefined
  readonly #definition: ProcedureDefinition
  readonly #sets: SetReader
  readonly #subject: string
  readonly #outputs: readonly Output[]
  readonly #statusKey: string | undefined
  readonly #scalar: boolean
  /** Its items are plain values, and not rows. */
  readonly #givesValues: boolean
  /** Among the raw sets, the first that `data` does not hold. */
  readonly #firstOther: number

  constructor(definition: ProcedureDefinition, sets: SetReader, learner?: ResultLearner) {
    this.learner = learner
    this.retype = jsonRetyper(definition)
    this.#definition = definition
    this.#sets = sets
    this.#subject = subjectOf(definition)
    this.#outputs = definition.parameters.flatMap(({ direction, key, role, type }, position) => {
      if (direction === 'in' || type.kind === 'cursor') return []
      const decoder = compileDecoder(type, sets.values, `The output ${key} of ${this.#subject}`)
      return { key, role, position, decoder }
    })
    this.#statusKey = this.#outputs.find(({ role }) => role === 'returnValue')?.key
    this.#scalar = definition.returns.kind === 'value'
    this.#givesValues = this.#scalar || definition.returns.kind === 'values'
    this.#firstOther = firstOtherSet(definition) + Number(this.#scalar)
  }

  /** The result with its `Json` columns typed. The other methods expect this form. */
  typed(raw: RawResult): RawResult {
    return this.retype ? { ...raw, resultSets: raw.resultSets.map(this.retype) } : raw
  }

  result(raw: RawResult, map?: Mapper): CallResult {
    this.learner?.result(raw, this)
    const resultSets = this.#resultSets(raw)
    const data = this.#data(raw, resultSets)
    const { output, returnValue, rowsAffected, messages } = this.outcome(raw, raw.resultSets[0])
    return { data: map ? this.#map(data, map) : data, resultSets, output, returnValue, rowsAffected, messages }
  }

  outcome(raw: RawOutcome, first?: RawResultSet): CallOutcome {
    const output = this.#output(raw)
    const ownResult = this.#scalar && this.#statusKey === undefined
    const returnValue = ownResult ? this.#sets.scalar(first) : this.#status(raw, output)
    return { output, returnValue, rowsAffected: raw.rowsAffected ?? null, messages: raw.messages ?? [] }
  }

  /** A set as rows, or as plain values where the routine returns scalars. */
  items(set: RawResultSet | undefined): unknown[] {
    if (!set) return []
    return this.#givesValues ? this.#sets.scalars(set) : this.#sets.rows(set)
  }

  batch(set: RawResultSet): RowBatch {
    return this.#givesValues ? { keys: undefined, rows: this.items(set) } : new SetBatch(this.#sets, set)
  }

  /** The first set, which a Single Result holds to one row. */
  firstSet({ resultSets: [set] }: RawResult): RawResultSet | undefined {
    if (set && rowCount(set) > 1 && this.#definition.annotations.singleResult) throw this.severalRows()
    return set
  }

  scalar(raw: RawResult): unknown {
    return this.#sets.scalar(this.firstSet(raw))
  }

  dataSet(raw: RawResult): ResultSet[] {
    this.firstSet(raw)
    return raw.resultSets.map((set) => {
      const keys = this.#sets.keys(set.columns)
      const columns = set.columns.map(({ name, type }, at) => ({
        name,
        key: keys[at] ?? name,
        type: structuredClone(type),
      }))
      return { columns, rows: this.#sets.rows(set) }
    })
  }

  /** With `document`, an unannotated FOR JSON gives its document, and not a row that holds it. */
  jsonResult(raw: RawResult, document = false): JsonBytesResult {
    let json: JsonBytesResult['json']
    if (this.#definition.annotations.returnsJson) json = this.json(raw)
    else if (document) json = this.#forJson(raw)
    if (json === undefined) json = this.#dataAsJson(raw)
    const output = this.#output(raw)
    const result = { json, output, returnValue: this.#status(raw, output) }
    if (raw.resultSets.length <= this.#firstOther) return result
    return { ...result, otherSets: raw.resultSets.slice(this.#firstOther).map((set) => this.#sets.rows(set)) }
  }

  /** The routine's JSON text. Where an unannotated routine gives no document, this is its data as JSON. */
  json(raw: RawResult): string | null {
    const { returnsJson, singleResult } = this.#definition.annotations
    const text = this.document(raw)
    if (text !== undefined) return text
    if (returnsJson) return singleResult ? null : '[]'
    return this.#dataAsJson(raw)?.toString() ?? null
  }

  /** The JSON text that the routine itself wrote, if it wrote any. */
  document(raw: RawResult): string | undefined {
    const { returnsJson, singleResult } = this.#definition.annotations
    const [set] = raw.resultSets
    // Values of a json type are whole documents, and never chunks of one.
    const severalDocuments = set?.columns[0]?.type.kind === 'json' && rowCount(set) > 1
    if (!returnsJson && (severalDocuments || this.#definition.returns.kind === 'values')) return undefined
    if (severalDocuments) {
      const message = `${this.#subject} Returns Json, but gave several documents; aggregate them into one array`
      throw singleResult ? this.severalRows() : new DatabaseError(message, { kind: 'other' })
    }
    const text = this.#firstText(raw) ?? this.#outputText(raw)
    if (text === undefined) return undefined
    if (!returnsJson) {
      const columns = set?.columns ?? []
      const marked = columns[0]?.type.kind === 'json' || /^\s*[[{]/.test(text)
      return columns.length <= 1 && marked && isJson(text) ? text : undefined
    }
    // Two rows of JSON run together, and FOR JSON without its array wrapper puts a comma between them.
    if (singleResult && /\}\s*,?\s*\{/.test(text) && !isJson(text) && isJson(`[${text.replaceAll('}{', '},{')}]`)) {
      throw this.severalRows()
    }
    return text
  }

  parse(text: string): unknown {
    return parseJson(text, `The result of ${this.#subject}`)
  }

  severalRows(): DatabaseError {
    return new DatabaseError(`${this.#subject} is a Single Result, but gave more than one row`, { kind: 'other' })
  }

  /** A scalar function's value travels as the first set, but is not one of the caller's. */
  #resultSets(raw: RawResult): Row[][] {
    // Plain values and a document are read from the first set too. Unpacking it now lets both share its strings.
    if (this.#givesValues || this.#definition.annotations.returnsJson) unpack(raw.resultSets[0])
    const resultSets: Row[][] = []
    for (let at = this.#scalar ? 1 : 0; at < raw.resultSets.length; at++) {
      resultSets.push(this.#sets.rows(raw.resultSets[at] as RawResultSet))
    }
    return resultSets
  }

  #forJson({ resultSets: [set] }: RawResult): string | null | undefined {
    if (!set || rowCount(set) > 1 || !isForJson(set.columns) || !hasRowData(this.#definition)) return undefined
    const text = joinedText(set)
    if (text === undefined) return this.#definition.annotations.singleResult ? null : '[]'
    return isJson(text) ? text : undefined
  }

  #dataAsJson(raw: RawResult): JsonBytesResult['json'] {
    const [set] = raw.resultSets
    const isList = set && hasRowData(this.#definition) && !this.#definition.annotations.singleResult
    const written = isList && this.#sets.write(set, JSON_LIST)
    if (written) return written
    const data = this.#data(raw, this.#resultSets(raw))
    return data === undefined || (data === null && this.#definition.annotations.singleResult) ? data : toJson(data)
  }

  #data(raw: RawResult, resultSets: Row[][]): unknown {
    const { annotations, returns } = this.#definition
    if (annotations.returnsJson) {
      const text = this.json(raw)
      return text === null ? null : this.parse(text)
    }
    if (annotations.nonQuery) return undefined
    if (this.#scalar) return this.#sets.scalar(raw.resultSets[0])
    if (annotations.multipleResults) return resultSets
    const set = this.firstSet(raw)
    const items = returns.kind === 'values' ? this.items(set) : (resultSets[0] ?? [])
    return annotations.singleResult ? (items[0] ?? null) : items
  }

  #map(data: unknown, map: Mapper): unknown {
    if (data === null || data === undefined) return data
    const { returnsJson, singleResult, multipleResults } = this.#definition.annotations
    const each = (rows: unknown): unknown[] => (rows as never[]).map((row) => map(row))
    if (singleResult || !Array.isArray(data) || (this.#scalar && !returnsJson)) return map(data as never)
    return multipleResults ? data.map(each) : each(data)
  }

  #output(raw: RawOutcome): Row {
    if (this.#outputs.length === 0) return {}
    return Object.fromEntries(
      this.#outputs.map(({ key, position, decoder }) => [key, decode(decoder, raw.outputs?.[position])]),
    )
  }

  /** Every T-SQL procedure has a RETURN code, so a code of 0 gives way to a `RETURN_VALUE` parameter. */
  #status({ returnCode }: RawOutcome, output: Row): unknown {
    if (returnCode || this.#statusKey === undefined) return returnCode ?? null
    return output[this.#statusKey] ?? returnCode ?? null
  }

  #firstText({ resultSets }: RawResult): string | undefined {
    const [set, afterValue] = resultSets
    const source = this.#scalar && afterValue ? afterValue : set
    if (!source) return undefined
    const textual = source.rows.every(([cell]) => cell === null || typeof cell === 'string')
    if (textual) return joinedText(source)
    const values = this.#sets.scalars(source)
    return toJson(values.length === 1 ? values[0] : values)
  }

  #outputText({ outputs }: RawResult): string | undefined {
    const value = outputs?.[this.#outputs.find(({ role }) => role === 'jsonResult')?.position ?? -1]
    return typeof value === 'string' && value !== '' ? value : undefined
  }
}
