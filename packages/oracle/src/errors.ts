import { types } from 'node:util'
import { ConnectionError, DatabaseError, type DatabaseErrorKind } from '@ezado/core'
import { connectionErrors } from '@ezado/core/dialect'
import { ORACLE_SCHEMAS } from './syntax.js'

const CODES: readonly (readonly [DatabaseErrorKind, readonly number[]])[] = [
  ['unique-violation', [1]],
  ['foreign-key-violation', [2291, 2292]],
  ['not-null-violation', [1400, 1407]],
  ['check-violation', [1402, 2290]],
  ['invalid-value', [1426, 1438, 1476, 1722, 6502, 12899, 22814, 31011, 40441]],
  ['permission-denied', [1031, 28115, 41900]],
  ['deadlock', [60]],
  ['serialization', [8177]],
]
const KINDS = new Map(CODES.flatMap(([kind, numbers]) => numbers.map((number) => [number, kind] as const)))
/** The instance is starting, stopping or changing its role, or the session's token has expired. */
const SERVER_GONE = new Set([1033, 1089, 1090, 1109, 16_456, 25_708])
const READ_ONLY_DATABASE = 16_000
const RECURSIVE_SQL_FAILED = 604
const COMMIT_ROLLED_BACK = 2091
const COMPILATION_FAILED = 6550
/** Where the server's call stack or the driver's link to the manual starts. */
const TRAILER = /\n(?:ORA-06512: |ORA-04088: |Help: https:)/
/** In every language, these errors name their constraint in the first brackets, as `(OWNER.NAME)`. */
const CONSTRAINT = /^ORA-0(?:0001|229[0-2]):[^(\n]*\([^.)\n]*\.([^)\n]+)\)/m

/** The driver's own messages quote the connect string or its address, so we use these texts instead. */
const CONNECT_FAILURES: Readonly<Record<string, string>> = {
  'NJS-101': 'no user and password were given',
  'NJS-116': "the user's password has only a 10g verifier, which Thin mode cannot use",
  'NJS-138': 'the server is older than release 12.1',
  'NJS-040': "the driver's pool had no free connection in time",
  'NJS-065': "the driver's pool is closed",
  'NJS-503': 'the host could not be reached',
  'NJS-505': 'TLS could not be set up with this wallet',
  'NJS-506': 'the TLS handshake failed',
  'NJS-507': "the server's certificate has another name",
  'NJS-508': "the server's certificate has another name",
  'NJS-510': 'the host did not answer in time',
  'NJS-511': 'the listener refused the connection',
  'NJS-515': 'the address is not an Easy Connect string',
  'NJS-516': 'a TNS alias needs the folder of tnsnames.ora, in TNS_ADMIN or configDir',
  'NJS-517': 'tnsnames.ora has no such alias',
  'NJS-518': 'the listener knows no such service',
  'NJS-519': 'the listener knows no such SID',
  'NJS-520': 'tnsnames.ora could not be read',
  'NJS-530': "the host's name could not be resolved",
  'NJS-533': 'the server requires Native Network Encryption, which Thin mode lacks; use TLS',
}

interface DriverError {
  readonly message: string
  readonly code?: string
  readonly errorNum?: number
}

function asDriverError(cause: unknown): DriverError {
  return types.isNativeError(cause) ? cause : { message: String(cause) }
}

/** An error on a connection that is still usable. */
export function commandError(cause: unknown): DatabaseError {
  const { message: whole, code, errorNum } = asDriverError(cause)
  const [message = ''] = whole.split(TRAILER, 1)
  if (errorNum !== undefined && errorNum >= 20_000 && errorNum <= 20_999 && !isRaisedByOracle(whole)) {
    return new DatabaseError(message.replace(/^ORA-\d+: ?/, ''), { kind: 'raised', nativeCode: errorNum, cause })
  }
  const [kind, constraint] = [kindOf(errorNum ?? 0, message), CONSTRAINT.exec(message)?.[1]]
  return new DatabaseError(message, { kind, nativeCode: errorNum ?? code, constraint, cause })
}

/**
 * Oracle's own packages use the application's error numbers too, and their text can name tables. The first frame of the
 * call stack says who raised it. DBMS_STANDARD does not count: RAISE_APPLICATION_ERROR itself is in that package.
 */
function isRaisedByOracle(stack: string): boolean {
  const owner = /^ORA-06512: [^"\n]*(?:"(?!SYS\.DBMS_STANDARD")([^."]+)\.|$)/m.exec(stack)?.[1]
  return ORACLE_SCHEMAS.test(owner ?? '')
}

function kindOf(number: number, message: string): DatabaseErrorKind {
  // A deferred constraint fails the commit, and is named on the next line.
  if (number === COMMIT_ROLLED_BACK) return KINDS.get(Number(/\nORA-(\d+)/.exec(message)?.[1])) ?? 'other'
  if (number === COMPILATION_FAILED) return /PLS-00904|ORA-01031/.test(message) ? 'permission-denied' : 'other'
  // These are Oracle's errors for invalid dates, times and intervals.
  if (number >= 1830 && number <= 1878) return 'invalid-value'
  return KINDS.get(number) ?? 'other'
}

/** Whether the next call should get a new session, which may reach another server. */
export function spoilsSession({ nativeCode, message }: DatabaseError, couldWrite: boolean): boolean {
  // ORA-02063 says that the error is that of a database link.
  if (message.includes('ORA-02063')) return false
  const number = Number(nativeCode === RECURSIVE_SQL_FAILED ? /\nORA-(\d+)/.exec(message)?.[1] : nativeCode)
  return SERVER_GONE.has(number) || (couldWrite && number === READ_ONLY_DATABASE)
}

/**
 * Whether the block failed to compile because a name in it does not resolve. Then none of it ran. The same error from
 * inside a routine has a call stack (ORA-06512), and does not count.
 */
export function isUnresolvedName(error: unknown): boolean {
  if (!(error instanceof DatabaseError) || error.nativeCode !== COMPILATION_FAILED) return false
  return /PLS-00(?:302|225|487)/.test(error.message) && !asDriverError(error.cause).message.includes('ORA-06512')
}

/** An error stack that a block caught and sent back, in the form that the driver gives one. */
export function caughtError(stack: string): Error {
  return Object.assign(new Error(stack.trim()), { errorNum: Number(/\d+/.exec(stack)?.[0]) })
}

export function unsureError(cause: unknown): ConnectionError {
  return new ConnectionError('The call was stopped as it ended, and may have committed', { outcome: 'unknown', cause })
}

export function lostError(cause: unknown): ConnectionError {
  return new ConnectionError(`The connection to Oracle was lost${codesOf(cause)}`, { outcome: 'unknown' })
}

export const closedError = connectionErrors('Oracle').closed

/** Has no `cause`, since the driver's error may hold the connect string. */
export function connectError(cause: unknown): ConnectionError {
  const { message, code = '' } = asDriverError(cause)
  const reason = code.startsWith('ORA-') ? message.split('\n', 1)[0] : CONNECT_FAILURES[code]
  const detail = code.startsWith('ORA-') ? '' : codesOf(cause)
  return new ConnectionError(`Could not connect to Oracle${reason ? `: ${reason}` : ''}${detail}`, {
    outcome: 'not-sent',
  })
}

/** Gives only the error codes of a driver's message, since the rest may quote the connection string. */
function codesOf(cause: unknown): string {
  const { message } = asDriverError(cause)
  const codes = message.match(/\b(?:NJS-\d{3}(?=:)|ORA-\d{5}|E(?:CONN(?:REFUSED|RESET)|TIMEDOUT|NOTFOUND|PIPE))\b/g)
  return codes ? ` (${[...new Set(codes)].join(', ')})` : ''
}
