import { STATUS_CODES } from 'node:http'
import { types } from 'node:util'
import {
  ConnectionError,
  DatabaseError,
  EzAdoError,
  TimeoutError,
  ValidationError,
  type ValidationIssue,
} from '@ezado/core'
import type { ErrorAnswer } from '../model/options.js'
import { PROBLEM_TYPE, type Reply, reply } from './reply.js'

/** The `errors` of a rule or a route, by their keys in lower case. */
export type ErrorMap = ReadonlyMap<string, ErrorAnswer>

interface ProblemParts {
  readonly headers?: Readonly<Record<string, string>>
  readonly issues?: readonly ValidationIssue[]
  /** The return code that a declared route has turned into this status. */
  readonly returnValue?: number
  /** The native code and the hint of an error that the routine raised. */
  readonly code?: string | number | undefined
  readonly hint?: string | undefined
  /** The routine's own JSON object, sent in place of a problem document. */
  readonly json?: string
  /** For the log alone. */
  readonly log?: string
  readonly cause?: unknown
}

/** A request that failed. Not an `Error`: refusals must stay cheap under a flood, and a stack would say nothing. */
export class Problem {
  readonly status: number
  /** Shown to the client, so never the server's own words. */
  readonly detail: string | undefined
  readonly parts: ProblemParts

  constructor(status: number, detail: string | undefined, parts: ProblemParts = {}) {
    this.status = status
    this.detail = detail
    this.parts = parts
  }

  /** RFC 9457. */
  toReply(requestId: string): Reply {
    const { status, detail, parts } = this
    if (parts.json) return reply(requestId, status, parts.json)
    const title = STATUS_CODES[status] ?? 'Error'
    const document = {
      type: 'about:blank',
      title,
      status,
      detail,
      code: parts.code,
      hint: parts.hint,
      requestId,
      issues: parts.issues,
      returnValue: parts.returnValue,
    }
    const answer = reply(requestId, status, JSON.stringify(document), PROBLEM_TYPE)
    Object.assign(answer.headers, parts.headers)
    return answer
  }
}

export const INTERNAL = 'The request failed on the server. Its log has the reason, under this request id.'

export const NOT_FOUND: Problem = new Problem(404, 'There is no such endpoint.')
export const FORBIDDEN: Problem = new Problem(403, 'These credentials do not allow this call.')

export function notAllowed(allow: string): Problem {
  return new Problem(405, `This endpoint takes ${allow}.`, { headers: { allow } })
}

/** A megabyte of wrong elements would otherwise be answered with fifty. */
const MOST_ISSUES = 100

export function badRequest(issues: readonly ValidationIssue[]): Problem {
  const others = issues.length > 1 ? ` (and ${issues.length - 1} more)` : ''
  return new Problem(400, `${issues[0]?.message}${others}`, { issues: issues.slice(0, MOST_ISSUES) })
}

export function tooLarge(limit: number): Problem {
  return new Problem(413, `The body is larger than ${limit} bytes.`)
}

/** The client has gone, so nobody reads this. nginx logs such a request with the same number. */
export const CLIENT_LEFT: Problem = new Problem(499, 'The client closed the connection.')

export const MAY_HAVE_RUN = 'The call may have taken effect.'

/** What is known of the call that failed. */
export interface Circumstances {
  /** The database was told who the caller is. */
  readonly hasContext?: boolean
  /** A routine that may write has run to its end, and what failed came after that. */
  readonly hasWritten?: boolean
  /** Given only if it is the endpoint's own routine that failed. */
  readonly errors?: ErrorMap | undefined
  /** The status that the endpoint gives to a return code, which `Error Code` has made an error of. */
  readonly statusOfCode?: ((code: number) => number | undefined) | undefined
}

export function toProblem(error: unknown, circumstances: Circumstances = {}): Problem {
  const { hasContext = false, hasWritten = false } = circumstances
  const mayHaveRun = hasWritten || (error instanceof EzAdoError && error.mayHaveTakenEffect)
  const internal = mayHaveRun ? `${INTERNAL} ${MAY_HAVE_RUN}` : INTERNAL
  if (error instanceof Problem) {
    return mayHaveRun && error.detail === INTERNAL ? new Problem(500, internal, error.parts) : error
  }
  const parts = {
    log:
      error instanceof Error || types.isNativeError(error) ? error.message : 'Something other than an Error was thrown',
    cause: error,
  }
  // Any other status would tell the client that its call was refused.
  if (hasWritten) return new Problem(500, internal, parts)
  if (error instanceof ValidationError) return badRequest(error.issues)
  if (error instanceof DatabaseError) {
    const [usual = 500, stock] = databaseAnswer(error, hasContext) ?? []
    const answer = (mayHaveRun ? undefined : configuredAnswer(error, circumstances)) ?? { status: usual }
    return answer.status < 500 ? refusal(error, answer, stock, parts) : new Problem(answer.status, internal, parts)
  }
  if (error instanceof ConnectionError) {
    const detail =
      error.outcome === 'not-sent'
        ? 'The service is overloaded or unavailable. The call did not run.'
        : `The connection to the database was lost. ${MAY_HAVE_RUN}`
    return new Problem(503, detail, { ...parts, headers: { 'retry-after': '1' } })
  }
  if (error instanceof TimeoutError) {
    const outcome = mayHaveRun || error.outcome === 'unknown' ? 'may have taken effect' : 'was cancelled'
    return new Problem(504, `The call ran out of time, and ${outcome}.`, parts)
  }
  return new Problem(500, internal, parts)
}

function configuredAnswer(error: DatabaseError, { errors, statusOfCode }: Circumstances): ErrorAnswer | undefined {
  const { constraint, nativeCode, kind, returnValue } = error
  const find = (key: unknown): ErrorAnswer | undefined =>
    key === undefined ? undefined : errors?.get(`${key}`.toLowerCase())
  const status = kind === 'raised' && Number(returnValue) === nativeCode ? statusOfCode?.(nativeCode) : undefined
  return find(constraint) ?? (status ? { status } : undefined) ?? find(nativeCode) ?? find(kind)
}

/** The client reads the config's words, or the routine's, or ours. It never reads the server's. */
function refusal(error: DatabaseError, answer: ErrorAnswer, stock: string | undefined, parts: ProblemParts): Problem {
  const { fromRoutine, kind, nativeCode, hint } = error
  const { status, path, message = fromRoutine ? error.message : (stock ?? 'The database refused the call.') } = answer
  return new Problem(status, message, {
    ...parts,
    code: fromRoutine || kind === 'raised' ? nativeCode : undefined,
    hint: fromRoutine ? hint : undefined,
    issues: path === undefined ? undefined : [{ path, code: kind, message }],
  })
}

/** The status, and the words for an error that the routine did not write. `undefined` if the fault is the server's. */
function databaseAnswer(error: DatabaseError, hasContext: boolean): [status: number, detail?: string] | undefined {
  switch (error.kind) {
    case 'permission-denied':
      // Without a context, a permission that the server denies means that the login lacks a GRANT, so it is a 500.
      return hasContext || error.fromRoutine ? [403, FORBIDDEN.detail] : undefined
    case 'unique-violation':
      return [409, 'A record with that value already exists.']
    case 'foreign-key-violation':
      return [409, 'A related record is missing, or still refers to this one.']
    case 'not-null-violation':
      return [400, 'A value that the database needs is missing.']
    case 'check-violation':
    case 'invalid-value':
      return [400, 'The database refused a value.']
    case 'raised':
      return [400, 'The routine refused the call.']
    default:
      return undefined
  }
}
