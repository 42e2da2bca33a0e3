import { readVariable, type Variable } from './binds.js'
import type { FieldReader } from './fields.js'

const OPTION = { execute: 0x20, fetch: 0x40, commit: 0x100 } as const
const COMMIT_ON_REPEAT = 0x1

/** An execute call, up to its bind values. */
export interface ExecuteRequest {
  readonly cursorId: number
  /** Only when the statement is new. */
  readonly sql: string | undefined
  /** `false` when the call only fetches from a cursor that is open. */
  readonly runs: boolean
  readonly commits: boolean
  readonly rowCount: number
  /** How many rows of values follow, for a statement that is not a query. */
  readonly iterations: number
  /** Left out when a statement is repeated with the binds that it had. */
  readonly binds: readonly Variable[] | undefined
  readonly defines: readonly Variable[]
}

export function readExecute(request: FieldReader): ExecuteRequest {
  const options = request.integer()
  const cursorId = request.integer()
  const hasSql = request.byte() === 1
  request.skip('integer', 'byte') // length of the text, pointer to the settings
  const settingCount = request.integer()
  request.skip('byte', 'byte', 'byte')
  const rowsAsked = request.integer()
  const rowCount = options & OPTION.fetch ? rowsAsked : 0
  request.skip('integer', 'byte') // longest LONG, pointer to the binds
  const bindCount = request.integer()
  request.raw(6) // pointers, the last of them to the defines
  const defineCount = request.integer()
  request.raw(18) // subscriptions, array DML and SQL signatures, none of them in use
  const sql = hasSql ? request.counted().toString() : undefined
  const [, iterations = 1] = Array.from({ length: settingCount }, () => request.integer())
  const defines = Array.from({ length: defineCount }, () => readVariable(request))
  const binds = Array.from({ length: bindCount }, () => readVariable(request))
  const runs = (options & OPTION.execute) !== 0
  return { cursorId, sql, runs, commits: (options & OPTION.commit) !== 0, rowCount, iterations, binds, defines }
}

export function readExecuteAgain(request: FieldReader): ExecuteRequest {
  const cursorId = request.integer()
  const rowCount = request.integer()
  request.skip('integer')
  const commits = (request.integer() & COMMIT_ON_REPEAT) !== 0
  return {
    cursorId,
    sql: undefined,
    runs: true,
    commits,
    rowCount,
    iterations: rowCount,
    binds: undefined,
    defines: [],
  }
}
