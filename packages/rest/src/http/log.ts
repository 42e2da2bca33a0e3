import { types } from 'node:util'
import { DatabaseError, UsageError } from '@ezado/core'
import type { RestLogEntry, RestRequest } from '../model/options.js'
import { type Circumstances, type Problem, toProblem } from './problem.js'

interface Entry {
  readonly code?: string | undefined
  readonly status?: number | undefined
  readonly message: string
  readonly error?: unknown
}

/** The `log` option with its default, as a function that never throws. */
export function readLog<Given extends Entry>(log: (entry: Given) => void = logToStandardError): (entry: Given) => void {
  if (typeof log !== 'function') throw new UsageError('log must be a function')
  // A log that throws or rejects has nowhere to be reported, and must cost neither the answer nor the process.
  return (entry) => void new Promise((resolve) => resolve(log(entry))).catch(() => {})
}

/** The request that failed. */
export interface Failed extends Circumstances {
  readonly request: RestRequest
  /** As the log may show it, with no arguments in it. */
  readonly path: string
  readonly procedure?: string | undefined
  /** An argument is a password, and a database's message may quote any argument. */
  readonly hasPassword?: boolean
}

/** Gives the problem for the client, and logs the text that the client must not see. */
export function reportFailure(
  log: (entry: Omit<RestLogEntry, 'code'>) => void,
  error: unknown,
  failed: Failed,
): Problem {
  const problem = toProblem(error, failed)
  const { log: message, cause } = failed.hasPassword ? withoutServerText(problem.parts) : problem.parts
  if (message === undefined) return problem
  const { request, path, procedure } = failed
  log({ requestId: request.id, method: request.method, path, status: problem.status, procedure, message, error: cause })
  return problem
}

function withoutServerText(parts: Problem['parts']): Problem['parts'] {
  const { cause } = parts
  if (!(cause instanceof DatabaseError) || cause.nativeCode === undefined) return parts
  return { log: `Error ${cause.nativeCode} (${cause.kind}). Its text is left out, since it may quote a password` }
}

/** As JSON, so that a line break in a message cannot forge another entry. */
function logToStandardError({ error, ...entry }: Entry): void {
  const stack = entry.status === 500 && types.isNativeError(error) ? error.stack : undefined
  const shown = entry.code ? { code: entry.code, message: entry.message } : entry
  console.error(JSON.stringify({ time: new Date().toISOString(), ...shown, stack }))
}
