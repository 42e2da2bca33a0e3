import { type Bind, nameBinds, readBindValue } from './binds.js'
import { MESSAGE } from './codes.js'
import type { Cursor, CursorTable } from './cursors.js'
import type { ExecuteRequest } from './execute-request.js'
import type { FieldReader, FieldWriter } from './fields.js'
import type { LobStore } from './lobs.js'
import { type Ending, writeValue } from './replies.js'
import { OraError, type PeerAnswer, type PeerRows, type PeerValue } from './script.js'

const DIRECTION = { out: 16, in: 32 } as const

export interface BoundStatement {
  readonly sql: string
  readonly binds: readonly Bind[]
  /** The values of each run of the statement. Only array binds give more than one. */
  readonly runs: readonly Readonly<Record<string, PeerValue>>[]
}

/** Reads the values that end an execute call. A repeated statement sends none for its OUT binds. */
export function readStatement(
  request: FieldReader,
  execute: ExecuteRequest,
  cursors: CursorTable,
  lobs: LobStore,
): BoundStatement {
  const sql = execute.sql ?? cursors.get(execute.cursorId).sql ?? ''
  const binds = execute.binds ? nameBinds(sql, execute.binds) : cursors.get(execute.cursorId).binds
  const sent = execute.binds ? binds : binds.filter((bind) => !bind.out)
  const runs = Array.from({ length: /^insert/.test(sql) ? execute.iterations || 1 : 1 }, () => {
    if (sent.length > 0) request.skip('byte')
    const values: Record<string, PeerValue> = {}
    for (const bind of sent) {
      const value = readBindValue(request, bind, lobs)
      if (!bind.out) values[bind.name] = value
    }
    return values
  })
  return { sql, binds, runs }
}

export function writeAnswer(
  out: FieldWriter,
  answer: PeerAnswer,
  { cursor, rowCount }: { readonly cursor: Cursor; readonly rowCount: number },
  cursors: CursorTable,
  lobs: LobStore,
): Ending {
  if (answer.query) {
    out.byte(MESSAGE.describe).unused(1)
    cursors.describe(out, cursor, answer.query)
    return cursors.fetch(out, cursor, rowCount)
  }
  if (answer.implicit) {
    out.byte(MESSAGE.implicitResults).integer(answer.implicit.length)
    for (const result of answer.implicit) cursors.writeRefCursor(out.unused(1), result)
  }
  const outputs = cursor.binds.filter((bind) => bind.out)
  if (outputs.length > 0) {
    out.byte(MESSAGE.bindDirections, 0).integer(cursor.binds.length).unused(5)
    out.byte(...cursor.binds.map((bind) => (bind.out ? DIRECTION.out : DIRECTION.in)), MESSAGE.row)
  }
  for (const bind of outputs) {
    const value = answer.out?.[bind.name] ?? null
    if (isRows(value)) cursors.writeRefCursor(out.byte(1), value)
    else if (bind.type === 'cursor') cursors.writeRefCursor(out.byte(1), undefined)
    else if (bind.type === 'varchar' && Buffer.byteLength(String(value ?? '')) > bind.maxBytes) {
      throw new OraError(6502, 'PL/SQL: numeric or value error: character string buffer too small')
    } else writeValue(out, bind, value, lobs)
    out.unused(1) // the length before truncation
  }
  return { cursorId: cursor.id, rowCount: answer.rowsAffected }
}

function isRows(value: PeerValue | PeerRows): value is PeerRows {
  return typeof value === 'object' && value !== null && 'columns' in value
}
