import { types } from 'node:util'
import { ConnectionError, DatabaseError, type DatabaseErrorKind, UsageError } from '@ezado/core'
import pg from 'pg'

/** An error or a notice of the server, in the class that users of pg know. */
export type ServerError = pg.DatabaseError

const FIELDS: Readonly<Record<string, keyof ServerError>> = {
  // The server sends the untranslated severity, V, after the translated one.
  S: 'severity',
  V: 'severity',
  C: 'code',
  D: 'detail',
  H: 'hint',
  P: 'position',
  W: 'where',
  s: 'schema',
  t: 'table',
  c: 'column',
  d: 'dataType',
  n: 'constraint',
  R: 'routine',
}

const KINDS: Readonly<Record<string, DatabaseErrorKind>> = {
  23001: 'foreign-key-violation',
  23502: 'not-null-violation',
  23503: 'foreign-key-violation',
  23505: 'unique-violation',
  23514: 'check-violation',
  '23P01': 'unique-violation',
  40001: 'serialization',
  '40P01': 'deadlock',
  42501: 'permission-denied',
  // A view's WITH CHECK OPTION.
  44000: 'check-violation',
}

export function readServerError(buffer: Buffer, start: number, end: number): ServerError {
  const fields = buffer.toString('utf8', start, end).split('\0')
  const error = new pg.DatabaseError(fields.find((field) => field[0] === 'M')?.slice(1) ?? '', end - start, 'error')
  for (const field of fields) {
    const name = FIELDS[field.charAt(0)]
    if (name) Object.assign(error, { [name]: field.slice(1) })
  }
  return error
}

export function endsSession({ severity }: ServerError): boolean {
  return severity === 'FATAL' || severity === 'PANIC'
}

/** In statement mode, PgBouncer sends this error and hangs up if a request leaves a transaction open. */
export function refusesTransactions(error: unknown): boolean {
  const { code, message } = (error ?? {}) as Partial<ServerError>
  return code === '08P01' && /in statement pooling mode/.test(message ?? '')
}

export function noTransactions(cause: unknown): UsageError {
  const needs = 'which transaction, callMany and onConnect need, as does a context for several statements'
  return new UsageError(`PgBouncer's statement mode allows no transaction, ${needs}. Use its transaction mode`, {
    cause,
  })
}

export function commandError(cause: ServerError): DatabaseError {
  const { code = '', routine, constraint, hint } = cause
  // RAISE can use any SQLSTATE, but the server also names the C function that made each error.
  const fromRoutine = code === 'P0001' || routine === 'exec_stmt_raise'
  const kind = KINDS[code] ?? (fromRoutine ? 'raised' : code.startsWith('22') ? 'invalid-value' : 'other')
  return new DatabaseError(cause.message, { kind, fromRoutine, nativeCode: cause.code, constraint, hint, cause })
}

export function lostError(outcome: 'not-sent' | 'unknown', cause?: unknown): ConnectionError {
  const when = outcome === 'not-sent' ? 'before the call was sent' : 'during the call, which may have run'
  if (cause === undefined) return new ConnectionError(`The connection to PostgreSQL was lost ${when}`, { outcome })
  return new ConnectionError(`The connection to PostgreSQL was lost ${when}: ${reasonOf(cause)}`, { outcome, cause })
}

export function connectError(cause: unknown): Error {
  if (refusesTransactions(cause)) return noTransactions(cause)
  return new ConnectionError(`Could not connect to PostgreSQL: ${reasonOf(cause)}`, { outcome: 'not-sent', cause })
}

/** The call ran, but what it gave cannot be handed over exactly. */
export function unreadable(problem: string): DatabaseError {
  const error = new DatabaseError(`The call ran, but its result cannot be read: ${problem}`, { kind: 'other' })
  return Object.assign(error, { mayHaveTakenEffect: true })
}

/** Core reports this as a timeout with an unknown outcome, so the caller is not told that the call was stopped. */
export function unreadableInTime(): ConnectionError {
  return new ConnectionError('The call ran, but was cancelled before its result was read', { outcome: 'unknown' })
}

export function reasonOf(cause: unknown): string {
  // A host with several addresses fails with one error for each, and no message of its own.
  if (types.isNativeError(cause) && 'errors' in cause) return reasonOf((cause as AggregateError).errors[0])
  return (cause as Error | undefined)?.message ?? 'no reason was given'
}
