import type { RoutineTypes, SetsOf } from '../api/database-types.js'
import { compileConverter } from '../arguments/converter.js'
import { Reading } from '../arguments/reading.js'
import type { ProcedureDefinition } from '../model/definition.js'
import type { RawResult, RawResultSet } from '../model/dialect.js'
import { UsageError } from '../model/errors.js'
import type { SqlType } from '../model/sql-type.js'
import { type ColumnStyle, camelCase } from '../names/spelling.js'
import { checkKeys } from '../options/checks.js'
import { isRecord } from '../values/json-argument.js'
import { toJson } from '../values/json-output.js'

/** As much of a result as a test cares about, in the form in which the caller gets it. */
export interface FakeResult<Types extends RoutineTypes = RoutineTypes> {
  readonly data?: Types['data']
  /** Every set. `data` takes the place of the first. */
  readonly resultSets?: SetsOf<Types>
  readonly output?: Partial<Types['output']>
  readonly returnValue?: Types['returnValue']
  readonly rowsAffected?: number | null
  readonly messages?: readonly string[]
}

const KEYS = ['data', 'resultSets', 'output', 'returnValue', 'rowsAffected', 'messages']
/** No decoder changes a value of this type, so a row comes out as the handler wrote it. */
const AS_GIVEN: SqlType = { kind: 'other', name: 'unknown' }

/** Turns a handler's result into what a dialect would have given for it. */
export class FakeResultWriter {
  readonly #definition: ProcedureDefinition
  readonly #columns: ColumnStyle
  readonly #subject: string

  constructor(definition: ProcedureDefinition, columns: ColumnStyle) {
    this.#definition = definition
    this.#columns = columns
    this.#subject = `The result of the handler for ${definition.key}`
  }

  write(result: FakeResult): RawResult {
    if (!isRecord(result as unknown)) throw new UsageError(`${this.#subject} must be an object, such as { data }`)
    checkKeys(this.#subject, result, KEYS)
    const { returnValue, rowsAffected = null, messages = [] } = result
    const { kind, parameters } = this.#definition
    const keys = parameters.filter(({ direction }) => direction !== 'in').map(({ key }) => key)
    const output: Readonly<Record<string, unknown>> = checkKeys(
      `The output of the handler for ${this.#definition.key}`,
      result.output ?? {},
      keys,
    )
    const outputs = parameters.map(({ key, type, role }) => {
      const value = Object.hasOwn(output, key) ? output[key] : role === 'returnValue' ? returnValue : null
      return this.#encode(type, value, key)
    })
    const isCode = kind === 'procedure' && typeof returnValue === 'number'
    return {
      resultSets: this.#sets(result),
      outputs,
      rowsAffected,
      messages,
      ...(isCode && { returnCode: returnValue }),
    }
  }

  #sets({ data, returnValue, resultSets = [] }: FakeResult): RawResultSet[] {
    const { annotations, returns } = this.#definition
    const sets = this.#list(resultSets).map((rows) => this.#rows(rows))
    if (annotations.returnsJson) {
      const rows = data === undefined || (data === null && annotations.singleResult) ? [] : [[toJson(data)]]
      return [{ columns: [{ name: 'json', type: AS_GIVEN }], rows }, ...sets.slice(1)]
    }
    if (returns.kind === 'value')
      return [this.#values(returns.type, [data === undefined ? returnValue : data]), ...sets]
    if (data === undefined) return sets
    if (annotations.nonQuery) throw new UsageError(`${this.#subject} has data, but the routine gives no rows`)
    if (annotations.multipleResults) return this.#list(data).map((rows) => this.#rows(rows))
    const items = annotations.singleResult ? (data === null ? [] : [data]) : this.#list(data)
    return [returns.kind === 'values' ? this.#values(returns.type, items) : this.#rows(items), ...sets.slice(1)]
  }

  #values(type: SqlType, values: readonly unknown[]): RawResultSet {
    const rows = values.map((value) => [this.#encode(type, value, 'data')])
    return { columns: [{ name: this.#definition.name, type }], rows }
  }

  #rows(given: unknown): RawResultSet {
    const rows = this.#list(given)
    if (!rows.every(isRecord)) throw new UsageError(`${this.#subject} has a row that is not an object`)
    const keys = [...new Set(rows.flatMap((row) => Object.keys(row)))]
    return {
      columns: keys.map((key) => ({ name: this.#columnName(key, keys), type: AS_GIVEN })),
      rows: rows.map((row) => keys.map((key) => (Object.hasOwn(row, key) ? (row[key] ?? null) : null))),
    }
  }

  /** `pointXY` is the key of `point_x_y`, and a column of that very name would come out as `pointXy`. */
  #columnName(key: string, keys: readonly string[]): string {
    // `q1_2` is the key of a second column named `q1`.
    const repeated = /^(.*\d)_2$/.exec(key)?.[1]
    if (repeated && keys.slice(0, keys.indexOf(key)).includes(repeated)) return this.#columnName(repeated, keys)
    const changes = this.#columns === 'camelCase' && /^\p{Ll}/u.test(key) && camelCase(key) !== key
    return changes ? key.replace(/\p{Lu}/gu, '_$&') : key
  }

  #list(value: unknown): readonly unknown[] {
    if (Array.isArray(value)) return value
    throw new UsageError(`${this.#subject} must have a list of rows, since the routine gives one`)
  }

  #encode(type: SqlType, value: unknown, name: string): unknown {
    if (value === undefined || value === null) return null
    const reading = new Reading()
    reading.path.push(name)
    const encoded = compileConverter(type, true, { dialect: {} })(value, reading)
    const [issue] = reading.issues
    if (issue) throw new UsageError(`${this.#subject} does not fit: ${issue.message}`)
    return encoded
  }
}
