import type { Dialect, ExecuteMany, Executor } from '../model/dialect.js'
import type { RunOptions } from './call-control.js'

/** An entry of the config's `schemas`. */
export interface Login {
  readonly key: string
  readonly dialect: Dialect
}

/** Where calls run: on the pools, or in one transaction. */
export interface Scope {
  readonly inTransaction: boolean
  /** What `withContext` was given. A transaction has had it since it began, so there it is unset. */
  readonly context?: ReadonlyMap<string, string> | undefined
  /** The login that takes this one's place here: itself, except under `on`. Throws `UsageError` if there is none. */
  locate(login: Login): Login
  /** Throws `UsageError` if the login cannot be used here. */
  executor(login: Login): Executor & { readonly executeMany?: ExecuteMany | undefined }
  /** Hears of a call that is with the interceptors, and so may not have reached `executor` yet. */
  follow?(call: Promise<unknown>): void
  /** Runs code of the caller's in a savepoint. A call that it makes on an outer transaction joins the savepoint. */
  runCallback?<T>(callback: () => Promise<T>): Promise<T>
  /** Runs `work` so that all of it is kept, or none. `wait` limits the wait before it starts. */
  atomically<T>(login: Login, work: (scope: Scope) => Promise<T>, wait?: RunOptions): Promise<T>
}
