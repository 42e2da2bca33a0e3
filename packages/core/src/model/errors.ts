/** The base of every error that EzAdo throws. `name` and `code` are stable. */
export abstract class EzAdoError extends Error {
  abstract readonly code: string
  /** In `callMany`, the position of the call that failed. */
  declare index?: number
  /**
   * The call failed, but its work may be stored: it timed out, lost its connection, or gave a result that could not be
   * read. Check before you repeat it. It is `false` for a call that was never sent, for a routine that only reads, and
   * for an error that the server or the routine raised.
   */
  mayHaveTakenEffect = false
}

export interface ValidationIssue {
  /** Where the problem is, such as `orderItems[2].name`. Empty when it is the input as a whole. */
  readonly path: string
  readonly code: string
  /** A sentence that starts with the path. It never repeats the value, which may be a secret. */
  readonly message: string
}

const ISSUES_IN_MESSAGE = 10

/** The arguments were refused, and the routine did not run. */
export class ValidationError extends EzAdoError {
  override readonly name = 'ValidationError'
  readonly code = 'EZADO_VALIDATION'
  readonly issues: readonly ValidationIssue[]

  constructor(subject: string, issues: readonly ValidationIssue[], options?: ErrorOptions) {
    const shown = issues.slice(0, ISSUES_IN_MESSAGE).map((issue) => issue.message)
    if (issues.length > shown.length) shown.push(`and ${issues.length - shown.length} more`)
    super(`${subject}: ${shown.join('. ')}`, options)
    this.issues = issues
  }
}

export interface SuggestionOptions extends ErrorOptions {
  readonly suggestion?: string | undefined
}

/** No routine or schema has that name. */
export class ProcedureNotFoundError extends EzAdoError {
  override readonly name = 'ProcedureNotFoundError'
  readonly code = 'EZADO_PROCEDURE_NOT_FOUND'
  /** The nearest name, if one is near. */
  readonly suggestion: string | undefined

  constructor(message: string, options: SuggestionOptions = {}) {
    super(message, options)
    this.suggestion = options.suggestion
  }
}

/** The program asked for something that cannot work. */
export class UsageError extends EzAdoError {
  override readonly name = 'UsageError'
  readonly code = 'EZADO_USAGE'
  /** The method, option or name to use instead, if there is one. */
  readonly suggestion: string | undefined

  constructor(message: string, options: SuggestionOptions = {}) {
    super(message, options)
    this.suggestion = options.suggestion
  }
}

export const DATABASE_ERROR_KINDS = [
  'unique-violation',
  'foreign-key-violation',
  'not-null-violation',
  'check-violation',
  'invalid-value',
  'permission-denied',
  'deadlock',
  'serialization',
  'raised',
  'other',
] as const

/** `raised` is an error that the routine's own code wrote. */
export type DatabaseErrorKind = (typeof DATABASE_ERROR_KINDS)[number]

export interface DatabaseErrorOptions extends ErrorOptions {
  readonly kind: DatabaseErrorKind
  readonly nativeCode?: string | number | undefined
  /** Default: whether the kind is `raised`. */
  readonly fromRoutine?: boolean | undefined
  readonly constraint?: string | undefined
  readonly hint?: string | undefined
}

/** The server refused the call, or the routine raised an error. The message is the server's own. */
export class DatabaseError extends EzAdoError {
  override readonly name = 'DatabaseError'
  readonly code = 'EZADO_DATABASE'
  readonly kind: DatabaseErrorKind
  /** The engine's code: an error number, or a SQLSTATE. */
  readonly nativeCode: string | number | undefined
  /** The routine's own code wrote the message, whatever the kind. A REST or MCP client is shown no other message. */
  readonly fromRoutine: boolean
  /** The name of the constraint or unique index that was violated, without its schema. */
  declare readonly constraint?: string
  /** PostgreSQL's HINT. The routine wrote it if `fromRoutine` is true. */
  declare readonly hint?: string
  /** The routine that was called, such as `open.GET_PERSON`. Core sets it. */
  routine: string | undefined
  /** The PRINT and NOTICE text that came before the error. */
  declare messages: readonly string[]
  /** OUT parameters by their keys, where the server sent them with the error. */
  declare output: Record<string, unknown> | undefined
  /** The RETURN code or `RETURN_VALUE`, where the server sent it with the error. */
  returnValue: unknown

  constructor(message: string, options: DatabaseErrorOptions) {
    super(message, options)
    // These are the caller's data, and a logger prints whatever is enumerable.
    Object.defineProperties(this, { messages: { value: [], writable: true }, output: { writable: true } })
    this.kind = options.kind
    this.nativeCode = options.nativeCode
    this.fromRoutine = options.fromRoutine ?? options.kind === 'raised'
    if (options.constraint) this.constraint = options.constraint
    if (options.hint) this.hint = options.hint
  }
}

export interface ConnectionErrorOptions extends ErrorOptions {
  readonly outcome: 'not-sent' | 'unknown'
}

/** No connection could be had, or it was lost. */
export class ConnectionError extends EzAdoError {
  override readonly name = 'ConnectionError'
  readonly code = 'EZADO_CONNECTION'
  /** `not-sent`: the call certainly did not run. `unknown`: it may have, and may have committed. */
  readonly outcome: 'not-sent' | 'unknown'

  constructor(message: string, options: ConnectionErrorOptions) {
    super(message, options)
    this.outcome = options.outcome
    this.mayHaveTakenEffect = options.outcome === 'unknown'
  }
}

export interface TimeoutErrorOptions extends ErrorOptions {
  readonly outcome: 'cancelled' | 'unknown'
}

/** The call ran out of time. */
export class TimeoutError extends EzAdoError {
  override readonly name = 'TimeoutError'
  readonly code = 'EZADO_TIMEOUT'
  /**
   * `cancelled`: the server stopped it, or never got it. What it had committed by then stays, so see
   * `mayHaveTakenEffect`. `unknown`: the server did not answer the cancel.
   */
  readonly outcome: 'cancelled' | 'unknown'

  constructor(message: string, options: TimeoutErrorOptions) {
    super(message, options)
    this.outcome = options.outcome
    this.mayHaveTakenEffect = options.outcome === 'unknown'
  }
}
