import type { RunOptions } from '../execution/call-control.js'
import { Lifetime } from '../execution/lifetime.js'
import { ping } from '../execution/ping.js'
import { Runner, type RunSettings } from '../execution/runner.js'
import type { Login } from '../execution/scope.js'
import type { Dialect, PoolCounts, ServerInfo } from '../model/dialect.js'
import type { OtherLogins } from '../transactions/other-logins.js'
import { PoolScope } from '../transactions/pool-scope.js'
import { groupBy } from '../values/group-by.js'
import type { CallerParts } from './caller.js'
import type { AnyDatabase } from './database-types.js'
import { PoolCaller } from './pool-caller.js'

export interface PoolStats extends PoolCounts {
  /** The keys of `schemas` that share the pool. */
  readonly schemas: readonly string[]
  /** Only for a pool that was given to `on`: where it leads. */
  readonly server?: ServerInfo
}

/** What a factory shares with the databases that `on` gives. */
export interface Family extends Pick<CallerParts, 'catalog' | 'sets'> {
  readonly settings: RunSettings
  /** The open databases, the factory first. Each has a function that gives its calls on a given catalog. */
  readonly members: Map<ConnectedDatabase, (catalog: CallerParts['catalog']) => PoolCaller>
  /** How many of them have each dialect. The last one to close closes it. */
  readonly users: Map<Dialect, number>
}

/** Calls on one set of logins, with their pools. A factory is one, and so is what its `on` gives. */
export class ConnectedDatabase<Database = AnyDatabase> extends PoolCaller<Database> {
  /** The keys of the schemas that it can call. */
  readonly schemas: readonly string[]
  readonly #family: Family
  readonly #lifetime: Lifetime
  readonly #logins: readonly Login[]
  readonly #isOther: boolean
  #closing: Promise<void> | undefined

  /** @internal */
  constructor(
    family: Family,
    logins: readonly Login[],
    others?: OtherLogins,
    lifetime: Lifetime = new Lifetime('database'),
  ) {
    const { catalog, sets, settings } = family
    const pools = new PoolScope(settings, lifetime, others)
    const parts = { catalog, sets, runner: new Runner(settings, lifetime, pools), defaultSchema: logins[0]?.key ?? '' }
    super(parts, pools, lifetime, logins)
    this.schemas = Object.freeze(logins.map(({ key }) => key))
    this.#family = family
    this.#lifetime = lifetime
    this.#logins = logins
    this.#isOther = others !== undefined
    family.members.set(this, (fixed) => new PoolCaller({ ...parts, catalog: fixed }, pools, lifetime, logins))
    for (const dialect of this.#pools().keys()) family.users.set(dialect, (family.users.get(dialect) ?? 0) + 1)
  }

  /**
   * The counts of each pool, with the schemas that share it. A factory lists its own, and then those that were given to
   * `on`. A dialect that keeps no counts is left out.
   */
  stats(): PoolStats[] {
    const stats = new Map<Dialect, PoolStats>()
    for (const member of this.#isOther ? [this] : new Set([this, ...this.#family.members.keys()])) {
      for (const [dialect, logins] of member.#pools()) {
        if (!dialect.stats || stats.has(dialect)) continue
        const server = member.#isOther && { server: dialect.server ?? { system: 'other_sql' } }
        stats.set(dialect, { schemas: logins.map(({ key }) => key), ...dialect.stats(), ...server })
      }
    }
    return [...stats.values()]
  }

  /** Resolves once the server of each of its own logins has answered. A factory does not ping what `on` has given. */
  async ping(options?: Pick<RunOptions, 'signal' | 'timeoutMs'>): Promise<void> {
    this.#lifetime.enter()
    try {
      const pings = [...this.#pools().values()].map(([login]) => ping(login, this.#family.settings, options))
      await Promise.allSettled(pings)
      await Promise.all(pings)
    } finally {
      this.#lifetime.leave()
    }
  }

  /**
   * Refuses new calls, lets running calls and transactions finish, then closes the pools. A stream or a manual
   * transaction that then goes unused for two seconds is cancelled or rolled back. A factory also closes all that its
   * `on` has given.
   *
   * @example
   * ```ts
   * process.once('SIGTERM', () => db.close())
   * ```
   */
  close(): Promise<void> {
    this.#closing ??= this.#close()
    return this.#closing
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close()
  }

  async #close(): Promise<void> {
    const others = this.#isOther ? [] : [...this.#family.members.keys()].filter((member) => member.#isOther)
    const closing = [this.#closeOwn(), ...others.map((member) => member.close())]
    await Promise.allSettled(closing)
    await Promise.all(closing)
  }

  async #closeOwn(): Promise<void> {
    const { members, users } = this.#family
    await this.#lifetime.close()
    const unused: Dialect[] = []
    for (const dialect of this.#pools().keys()) {
      const left = (users.get(dialect) ?? 1) - 1
      if (left > 0) users.set(dialect, left)
      else if (users.delete(dialect)) unused.push(dialect)
    }
    await Promise.all(unused.map((dialect) => dialect.close())).finally(() => this.#isOther && members.delete(this))
  }

  #pools(): ReadonlyMap<Dialect, readonly [Login, ...Login[]]> {
    return groupBy(this.#logins, ({ dialect }) => dialect)
  }
}
