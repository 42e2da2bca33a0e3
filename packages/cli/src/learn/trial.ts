import { ConnectionError, type ProcedureDefinition, type ProcedureFactory, TimeoutError, UsageError } from '@ezado/core'
import { madeUpArguments } from './made-up-arguments.js'

const COLUMNS_ARE_DATA = 'its columns vary, or are named like values; if they are fixed, list them in the shapes file'

export interface Trial {
  /** The name that picks this overload. */
  readonly name: string
  readonly routine: ProcedureDefinition
  readonly timeoutMs: number
  readonly signal: AbortSignal
  /** Whether what has been learned so far describes the whole result. */
  isTyped(): boolean
}

export interface TrialOutcome {
  /** A call has shown a result, so its shape is worth keeping. */
  readonly seen: boolean
  /** Why it is still untyped. */
  readonly reason: string | undefined
}

/** Calls a routine with one set of made-up arguments after another, until it is typed or its time is up. */
export async function tryRoutine(db: ProcedureFactory, trial: Trial): Promise<TrialOutcome> {
  const { name, routine, timeoutMs, signal } = trial
  const { annotations, returns } = routine
  const needsSet = returns.kind !== 'value' && !annotations.nonQuery && !annotations.returnsJson
  const deadline = performance.now() + timeoutMs
  const late = `it took more than ${timeoutMs / 1000} s`
  let seen = false
  let reason: string | undefined
  for (const args of madeUpArguments(routine)) {
    const left = Math.ceil(deadline - performance.now())
    if (left <= 0) return { seen, reason: reason ?? late }
    const tx = await beginReading(db, routine.schema)
    try {
      await tx.call(name, args, { timeoutMs: left, signal })
      reason ??= 'it gave no result set for made-up arguments'
    } catch (error) {
      if (signal.aborted || (error instanceof ConnectionError && error.outcome === 'not-sent')) throw error
      if (error instanceof TimeoutError) return { seen, reason: late }
      reason ??= `it failed: ${(error as Error).message}`
    } finally {
      await tx.rollback()
    }
    // A result that broke its annotation was still learned from.
    const shape = db.shapes().routines[name]
    seen = shape !== undefined && (!needsSet || shape.resultSets?.some(({ branches }) => branches.length > 0) === true)
    if (seen && trial.isTyped()) return { seen, reason: undefined }
    if (shape?.resultSets?.[0]?.branches === 'any') return { seen, reason: COLUMNS_ARE_DATA }
  }
  return { seen, reason: seen ? 'made-up arguments did not show all that its result holds' : reason }
}

/** Where the engine has read-only transactions, the server refuses any write. */
async function beginReading(db: ProcedureFactory, schema: string): ReturnType<ProcedureFactory['beginTransaction']> {
  try {
    return await db.beginTransaction(schema, { readOnly: true })
  } catch (error) {
    if (!(error instanceof UsageError)) throw error
    return db.beginTransaction(schema)
  }
}
