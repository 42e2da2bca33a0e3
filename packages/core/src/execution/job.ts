import type { ProcedureDefinition } from '../model/definition.js'
import type { Command, RawOutcome, RawResult } from '../model/dialect.js'
import { DatabaseError, EzAdoError, TimeoutError } from '../model/errors.js'
import type { ResultReader } from '../results/result-reader.js'
import { withCallerStack } from './caller-stack.js'
import { decodeOutcome, withOutcome } from './failed-outcome.js'
import type { InterceptedCall } from './interceptors.js'
import type { Login } from './scope.js'

/** One call, of a routine or of SQL text. */
export interface Job {
  readonly login: Login
  /** How errors name it. */
  readonly subject: string
  /** Validates the arguments. */
  command(): Command
  /** Decodes a routine's outputs. */
  readonly reader?: Pick<ResultReader, 'outcome' | 'learner' | 'typed'>
  describe(): Pick<InterceptedCall, 'name' | 'definition' | 'text'>
}

/** The reasons of calls that were cancelled before anything was sent. */
const unsent = new WeakSet<TimeoutError>()

/** Notes that a call was cancelled while it waited for `what`, so it did not run. Returns `reason`. */
export function cancelledWaiting(reason: unknown, what: string): unknown {
  if (!(reason instanceof TimeoutError)) return reason
  reason.message += ` while it waited for ${what}`
  unsent.add(reason)
  return reason
}

/**
 * Whether the work of a call that failed with `error` may be stored. An error that is not ours, such as the reason of
 * an abort, does not say how far the call got.
 */
export function mayHaveTakenEffect(
  error: unknown,
  routine: Pick<ProcedureDefinition, 'readOnly' | 'conventions'>,
): boolean {
  return !cannotWrite(routine) && (!(error instanceof EzAdoError) || error.mayHaveTakenEffect)
}

/** `Read Only` alone is the user's word, and does not make a repeat safe. */
function cannotWrite(routine: Pick<ProcedureDefinition, 'readOnly' | 'conventions'> | undefined): boolean {
  if (routine?.conventions?.readOnly) return routine.conventions.knownToRead === true
  return routine?.readOnly === true
}

function noteEffect(error: EzAdoError, job: Job, answered: boolean): void {
  if (cannotWrite(job.describe().definition)) error.mayHaveTakenEffect = false
  else if (answered) error.mayHaveTakenEffect ||= !(error instanceof DatabaseError && error.fromRoutine)
  else if (error instanceof TimeoutError) noteUnfinished(error)
}

/** A cancel does not undo what the server has already committed, so work that was sent may be stored. */
export function noteUnfinished(error: TimeoutError): void {
  if (error.mayHaveTakenEffect || unsent.has(error)) return
  error.mayHaveTakenEffect = true
  error.message += ', but may have taken effect'
}

/** Gives an error what is known of its call. `raw` is the server's answer, if reading that answer is what failed. */
export function withCall(error: unknown, job: Job, raw?: RawOutcome): unknown {
  const { subject, reader } = job
  if (error instanceof EzAdoError) noteEffect(error, job, raw !== undefined)
  withCallerStack(error)
  if (raw) withOutcome(error, raw)
  if (!(error instanceof DatabaseError) || !reader) return error
  error.routine ??= subject
  if (raw && 'resultSets' in raw && error.kind === 'raised') learnColumns(reader, raw as RawResult)
  decodeOutcome(error, (outcome) => reader.outcome(outcome))
  return error
}

/** A lookup that finds nothing and returns an error code still shows its columns. A row may describe the error instead. */
function learnColumns(reader: NonNullable<Job['reader']>, raw: RawResult): void {
  if (!reader.learner || raw.resultSets.some(({ rows }) => rows.length > 0)) return
  for (const [set, empty] of reader.typed(raw).resultSets.entries()) reader.learner.batch({ ...empty, set })
}

/** Says which call of a `callMany` failed. The message of an error that the routine raised stays as its author wrote it. */
export function withIndex(error: unknown, index: number): unknown {
  if (!(error instanceof EzAdoError)) return error
  error.index = index
  if (!(error instanceof DatabaseError && error.fromRoutine)) error.message += ` (in callMany, at index ${index})`
  return error
}
