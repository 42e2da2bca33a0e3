import type { RawOutcome, RawResult, RawResultSet } from '../model/dialect.js'
import { UsageError } from '../model/errors.js'
import { runInBatches } from './batches.js'
import { type CallControl, controlFor, type Limits, type RunOptions } from './call-control.js'
import { renewCallerStack } from './caller-stack.js'
import { throwErrorCode } from './error-code.js'
import { type InterceptedCall, type Interceptor, intercept, interceptStream } from './interceptors.js'
import { type Job, withCall, withIndex } from './job.js'
import type { Lifetime } from './lifetime.js'
import { MemoryShare } from './memory-budget.js'
import type { Scope } from './scope.js'

export interface RunSettings extends Limits {
  readonly interceptors: readonly Interceptor[]
}

export interface StreamReader<Row, End> {
  rows(batch: RawResultSet): readonly Row[]
  end(outcome: RawOutcome): End
}

/** The path that every call takes: interceptors, validation, then the dialect under a deadline. */
export class Runner {
  readonly scope: Scope
  readonly #settings: RunSettings
  readonly #lifetime: Lifetime

  constructor(settings: RunSettings, lifetime: Lifetime, scope: Scope) {
    this.#settings = settings
    this.#lifetime = lifetime
    this.scope = scope
  }

  within(scope: Scope): Runner {
    return new Runner(this.#settings, this.#lifetime, scope)
  }

  /** Runs calls in order, inside a transaction. Their results count against `maxBytes` until the last has ended. */
  async runAll<J extends Job, T>(
    jobs: readonly [J, ...J[]],
    options: RunOptions | undefined,
    read: (raw: RawResult, job: J) => T,
  ): Promise<T[]> {
    const settings = { ...this.#settings, share: new MemoryShare() }
    const { interceptors } = settings
    const { executeMany } = this.scope.executor(jobs[0].login)
    try {
      if (executeMany && jobs.length > 1 && interceptors.every(({ acceptsBatches }) => acceptsBatches)) {
        const call = { ...this.#describe(jobs[0], false), batchSize: jobs.length }
        return await intercept(interceptors, call, () => runInBatches(executeMany, jobs, settings, options, read))
      }
      const runner = new Runner(settings, this.#lifetime, this.scope)
      const results: T[] = []
      try {
        for (const job of jobs) results.push(await runner.run(job, options, (raw) => read(raw, job)))
      } catch (error) {
        throw withIndex(error, results.length)
      }
      return results
    } catch (error) {
      throw renewCallerStack(error)
    } finally {
      settings.memory?.giveBack(settings.share)
    }
  }

  run<T>(job: Job, options: RunOptions | undefined, read: (raw: RawResult) => T): Promise<T> {
    return this.#settings.interceptors.length === 0
      ? this.#run(job, options, read, this.scope.inTransaction)
      : this.#runIntercepted(job, () => this.#run(job, options, read, true))
  }

  /** Shows the interceptors one call for all that `work` runs on the runner that it is given. */
  asOneCall<T>(job: Pick<Job, 'login' | 'describe'>, work: (runner: Runner) => Promise<T>): Promise<T> {
    const inner = new Runner({ ...this.#settings, interceptors: [] }, this.#lifetime, this.scope)
    return this.#runIntercepted(job, () => work(inner))
  }

  stream<Row, End>(
    job: Job,
    options: RunOptions | undefined,
    reader: StreamReader<Row, End>,
  ): AsyncGenerator<Row, End, undefined> {
    const { interceptors } = this.#settings
    const rows = this.#stream(job, options, reader)
    return interceptors.length === 0 ? rows : interceptStream(interceptors, this.#describe(job, true), rows)
  }

  async #runIntercepted<T>(job: Pick<Job, 'login' | 'describe'>, work: () => Promise<T>): Promise<T> {
    this.#lifetime.enter(this.scope.inTransaction)
    try {
      const call = this.#describe(job, false)
      const result = intercept(this.#settings.interceptors, call, work)
      this.scope.follow?.(result)
      return await result
    } catch (error) {
      throw renewCallerStack(error)
    } finally {
      this.#lifetime.leave()
    }
  }

  async #run<T>(job: Job, options: RunOptions | undefined, read: (raw: RawResult) => T, admitted: boolean): Promise<T> {
    this.#lifetime.enter(admitted)
    let control: CallControl | undefined
    let raw: RawResult | undefined
    try {
      const executor = this.scope.executor(job.login)
      const command = job.command()
      control = controlFor(job.subject, this.#settings, options)
      control.context = this.scope.context
      raw = await control.wait(executor.execute(command, control))
      throwErrorCode(command, raw)
      return control.read(raw, read)
    } catch (error) {
      throw withCall(error, job, raw)
    } finally {
      control?.finish()
      this.#lifetime.leave()
    }
  }

  async *#stream<Row, End>(
    job: Job,
    options: RunOptions | undefined,
    reader: StreamReader<Row, End>,
  ): AsyncGenerator<Row, End, undefined> {
    const executor = this.scope.executor(job.login)
    const command = job.command()
    this.#lifetime.enter(this.scope.inTransaction)
    const holder = {
      busy: false,
      uses: 0,
      evict: (): void =>
        control.cancel(new UsageError(`The factory was closed while ${job.subject} was not being read`)),
    }
    this.#lifetime.hold(holder)
    let control: CallControl
    try {
      control = controlFor(job.subject, this.#settings, options)
    } catch (error) {
      this.#lifetime.release(holder)
      throw error
    }
    control.context = this.scope.context
    const batches = executor.stream(command, control)
    let closing: Promise<void> | undefined
    const close = async (): Promise<void> => {
      holder.busy = true
      // The consumer has left, or has an error already.
      await control.wait(batches.return({})).catch(() => {})
      control.finish()
      this.#lifetime.release(holder)
    }
    // A consumer that has stopped reading would never get to the `finally` below.
    control.afterCancel = () => {
      if (!holder.busy) closing ??= close()
    }
    let raw: RawOutcome | undefined
    try {
      for (;;) {
        raw = undefined
        if (control.cancelled) throw control.reason
        holder.busy = true
        const step = await control.wait(batches.next())
        raw = step.done ? step.value : {}
        if (step.done) {
          throwErrorCode(command, step.value)
          return reader.end(step.value)
        }
        holder.busy = false
        if (options?.firstSet && step.value.set > 0) continue
        for (const row of reader.rows(step.value)) {
          if (control.cancelled) break
          holder.uses++
          yield row
        }
      }
    } catch (error) {
      throw withCall(error, job, raw)
    } finally {
      closing ??= close()
      await closing
    }
  }

  #describe(job: Pick<Job, 'login' | 'describe'>, streams: boolean): InterceptedCall {
    const about = job.describe()
    const kind = streams ? 'stream' : about.definition ? 'call' : 'sql'
    const { key: schema, dialect } = this.scope.locate(job.login)
    return {
      kind,
      ...about,
      schema,
      inTransaction: this.scope.inTransaction,
      ...(dialect.server && { server: dialect.server }),
    }
  }
}
