import type { ConnectionError, DatabaseError, TimeoutError, ValidationError } from '../model/errors.js'
import type { SqlType } from '../model/sql-type.js'

export type Row = Record<string, unknown>

/** What a call gives apart from rows. It is also the return value of a stream's generator. */
export interface CallOutcome<Output = Row, ReturnValue = unknown> {
  /** OUT parameters by their keys. */
  readonly output: Output
  /** T-SQL's RETURN code, else the OUT parameter `RETURN_VALUE`, else a scalar function's result, else `null`. */
  readonly returnValue: ReturnValue
  /** The total, or `null` where the engine gives none. */
  readonly rowsAffected: number | null
  /** PRINT and NOTICE text. */
  readonly messages: readonly string[]
}

export interface CallResult<Data = unknown, Output = Row, ReturnValue = unknown, Sets = Row[][]>
  extends CallOutcome<Output, ReturnValue> {
  /** The first set's rows, unless the routine's kind or an annotation gives it another shape. */
  readonly data: Data
  /** Every set, in order. */
  readonly resultSets: Sets
}

export type TryResult<Result> =
  | { readonly ok: true; readonly result: Result }
  | { readonly ok: false; readonly error: ValidationError | DatabaseError | ConnectionError | TimeoutError }

export interface ResultSet {
  /** `name` is the database's, and `key` is the one that the rows have. */
  readonly columns: readonly { readonly name: string; readonly key: string; readonly type: SqlType }[]
  readonly rows: Row[]
}

/** A result with its data as JSON text, ready to send. */
export interface JsonResult {
  /** `null` for an empty Single Result, and `undefined` for Non Query. */
  readonly json: string | null | undefined
  readonly output: Row
  /** The RETURN code or `RETURN_VALUE`, and never a function's result. */
  readonly returnValue: unknown
  /** The sets that `json` does not hold. It is absent when there are none. */
  readonly otherSets?: Row[][]
}

/** A `JsonResult` whose JSON may be UTF-8 bytes, for those who send it on. */
export interface JsonBytesResult extends Omit<JsonResult, 'json'> {
  readonly json: JsonResult['json'] | Buffer
}
