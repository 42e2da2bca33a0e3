import type { ExecuteMany, RawResult, RoutineCommand } from '../model/dialect.js'
import { UsageError } from '../model/errors.js'
import { sizeOf } from '../values/size.js'
import { type CallControl, controlFor, type Limits, type RunOptions } from './call-control.js'
import { throwErrorCode } from './error-code.js'
import { type Job, withCall, withIndex } from './job.js'

/** These bound the request that a dialect builds, and the work that is wasted after a failure. */
const MOST_CALLS = 1000
const MOST_BYTES = 4 << 20

/** Sends calls of one routine in batches, with the results, limits and errors that they would have one by one. */
export async function runInBatches<J extends Job, T>(
  executeMany: ExecuteMany,
  jobs: readonly J[],
  limits: Limits,
  options: RunOptions | undefined,
  read: (raw: RawResult, job: J) => T,
): Promise<T[]> {
  const results: T[] = []
  let commands: RoutineCommand[] = []
  for (let job = jobs[0]; job; job = jobs[results.length]) {
    if (commands.length === 0) commands = nextBatch(jobs, results.length)
    const arrived: RawResult[] = []
    const first = results.length
    const control = controlFor(job.subject, limits, options).forBatch()
    const failure = await send(executeMany, commands, control, arrived)
    for (const raw of arrived) {
      const its = jobs[results.length] as J
      try {
        // The calls behind it in the batch have run too, and are rolled back with it.
        throwErrorCode(commands[0] as RoutineCommand, raw)
        results.push(control.read(raw, () => read(raw, its)))
      } catch (error) {
        throw withIndex(withCall(error, its, raw), results.length)
      }
    }
    if (failure) {
      const index = first + Math.min(failure.finished, commands.length - 1)
      throw withIndex(withCall(failure.error, jobs[index] as J), index)
    }
    commands = commands.slice(arrived.length)
  }
  return results
}

async function send(
  executeMany: ExecuteMany,
  commands: readonly RoutineCommand[],
  control: CallControl,
  arrived: RawResult[],
): Promise<{ error: unknown; finished: number } | undefined> {
  let finished = 0
  try {
    await control.wait(
      executeMany(commands, control, (raw) => {
        // After a cancel, a result may have lost rows, and only counts towards the failure's index.
        if (!control.cancelled) arrived.push(raw)
        if (control.nextCall()) finished++
      }),
    )
    if (arrived.length === 0) throw new UsageError("The dialect's executeMany gave no result")
    return undefined
  } catch (error) {
    return { error, finished }
  } finally {
    control.finish()
  }
}

function nextBatch(jobs: readonly Job[], from: number): RoutineCommand[] {
  const commands: RoutineCommand[] = []
  let bytes = 0
  for (const job of jobs.slice(from, from + MOST_CALLS)) {
    const command = job.command() as RoutineCommand
    // Arguments may pick different overloads.
    if (bytes > MOST_BYTES || command.routine !== (commands[0] ?? command).routine) break
    bytes += sizeOf(command.values)
    commands.push(command)
  }
  return commands
}
