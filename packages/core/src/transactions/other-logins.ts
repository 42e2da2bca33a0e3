import { routineDifference } from '../catalog/routine-difference.js'
import type { Login } from '../execution/scope.js'
import type { ProcedureDefinition } from '../model/definition.js'
import type { Command, Dialect, ExecuteOptions, Executor, RawStream } from '../model/dialect.js'
import { DatabaseError, UsageError } from '../model/errors.js'

/**
 * The logins that `on` puts in place of the factory's. Arguments are checked by the factory's definitions, and a server
 * silently cuts or rounds one that its own parameter cannot hold. So each routine is compared before its first call.
 */
export class OtherLogins {
  readonly #byKey: ReadonlyMap<string, Login>
  /** A reload makes new definitions, so their routines are compared again. */
  readonly #compared = new WeakSet<ProcedureDefinition>()

  constructor(logins: readonly Login[]) {
    this.#byKey = new Map(logins.map((login) => [login.key, login]))
  }

  locate({ key }: Login): Login {
    const login = this.#byKey.get(key)
    if (login) return login
    throw new UsageError(`The schema ${key} was not given to on(), which has ${[...this.#byKey.keys()].join(', ')}`)
  }

  /** Rejects if the command's routine is not the catalog's. Gives no promise if there is nothing to ask the server. */
  compare(command: Command, dialect: Dialect, executor: Executor, options: ExecuteOptions): Promise<void> | undefined {
    if (command.kind !== 'routine' || this.#compared.has(command.routine)) return undefined
    const { routine } = command
    return dialect.findRoutine?.(routine, executor, withoutLimits(options)).then((found) => {
      if (options.cancelled) throw options.reason
      const difference = routineDifference(routine, found)
      if (difference === undefined) return void this.#compared.add(routine)
      const place = dialect.server?.database ? `the database ${dialect.server.database}` : 'this database'
      const message = `${routine.key} did not run, because in ${place} it differs from the catalog: ${difference}`
      throw new DatabaseError(`${message}. Migrate that database, or reload the catalog`, { kind: 'other' })
    })
  }

  /** The dialect's own calls, each after its comparison. */
  executor(dialect: Dialect): Executor {
    return {
      execute: (command, options) =>
        this.compare(command, dialect, dialect, options)?.then(() => dialect.execute(command, options)) ??
        dialect.execute(command, options),
      stream: (command, options) => this.#stream(dialect, command, options),
    }
  }

  async *#stream(dialect: Dialect, command: Command, options: ExecuteOptions): RawStream {
    await this.compare(command, dialect, dialect, options)
    return yield* dialect.stream(command, options)
  }
}

/** The call's deadline and signal, without its context or its `maxRows`. */
export function withoutLimits(options: ExecuteOptions): ExecuteOptions {
  return {
    get cancelled() {
      return options.cancelled
    },
    get reason() {
      return options.reason
    },
    onCancel: (handler) => options.onCancel(handler),
    keepRows: () => true,
  }
}
