import { type LoadedCatalog, loadFromDatabase, loadFromSnapshot } from '../catalog/load-catalog.js'
import { Registry } from '../catalog/registry.js'
import { readSnapshot, type Snapshot } from '../catalog/snapshot.js'
import type { RunOptions } from '../execution/call-control.js'
import { Lifetime } from '../execution/lifetime.js'
import { ping } from '../execution/ping.js'
import { Runner } from '../execution/runner.js'
import type { Diagnostic } from '../model/catalog.js'
import type { MissingArguments, ProcedureDefinition } from '../model/definition.js'
import type { PoolCounts } from '../model/dialect.js'
import type { ColumnStyle } from '../names/spelling.js'
import type { ValueStyle } from '../results/decoder.js'
import { SetReader } from '../results/set-reader.js'
import { describeModels } from '../schema/models.js'
import type { Shapes } from '../shapes/shapes.js'
import { PoolScope } from '../transactions/pool-scope.js'
import { frozenCopy } from '../values/frozen-copy.js'
import { groupBy } from '../values/group-by.js'
import { type ArgumentSchema, argumentSchema } from './argument-schema.js'
import type { CallerParts } from './caller.js'
import { type FactoryConfig, readConfig, type Settings } from './config.js'
import type { AnyDatabase, RoutineName, TypesOf } from './database-types.js'
import type { Spelt } from './misspelt-name.js'
import { PoolCaller } from './pool-caller.js'

export interface PoolStats extends PoolCounts {
  /** The keys of `schemas` that share the pool. */
  readonly schemas: readonly string[]
}

/** The routines of a database, ready to call. `Database` is the type that `ezado generate` writes. */
export class ProcedureFactory<Database = AnyDatabase> extends PoolCaller<Database> {
  /** The keys of the config's `schemas`. */
  readonly schemas: readonly string[]
  readonly #settings: Settings
  readonly #lifetime: Lifetime
  readonly #parts: CallerParts
  #reloading: Promise<unknown> = Promise.resolve()
  #closing: Promise<void> | undefined
  #diagnosed: { registry: Registry; shapes: Shapes; diagnostics: readonly Diagnostic[] } | undefined

  private constructor(settings: Settings, catalog: LoadedCatalog) {
    const schemas = Object.freeze(settings.logins.map(({ key }) => key))
    const lifetime = new Lifetime()
    const pools = new PoolScope(settings, lifetime)
    const sets = new SetReader(settings)
    const parts: CallerParts = {
      catalog: { registry: new Registry(catalog, { ...settings, sets }) },
      runner: new Runner(settings, lifetime, pools),
      sets,
      defaultSchema: schemas[0] ?? '',
    }
    super(parts, pools, lifetime)
    this.schemas = schemas
    this.#settings = settings
    this.#lifetime = lifetime
    this.#parts = parts
  }

  /**
   * Reads the catalog, or the config's snapshot. If that fails, no connection is left open.
   *
   * @example
   * ```ts
   * import { ProcedureFactory } from '@ezado/core'
   * import { mssql } from '@ezado/mssql'
   *
   * const db = await ProcedureFactory.connect({
   *   schemas: { dbo: mssql(process.env.SHOP_DB!) },
   *   missingArguments: 'strict',
   * })
   * ```
   */
  static async connect<Database = AnyDatabase>(config: FactoryConfig): Promise<ProcedureFactory<Database>> {
    const settings = readConfig(config)
    if (config.snapshot !== undefined) {
      return new ProcedureFactory(settings, loadFromSnapshot(settings, readSnapshot(config.snapshot)))
    }
    try {
      return new ProcedureFactory(settings, await loadFromDatabase(settings))
    } catch (error) {
      await closePools(settings).catch(() => {})
      throw error
    }
  }

  /** Every definition, as frozen, JSON-safe data. A reload makes a new array. */
  get procedures(): readonly ProcedureDefinition[] {
    return this.#parts.catalog.registry.procedures
  }

  /**
   * What was skipped or could not be read, and how to fix it.
   *
   * @example
   * ```ts
   * for (const { message, fix } of db.diagnostics) console.warn(message, fix ?? '')
   * ```
   */
  get diagnostics(): readonly Diagnostic[] {
    const { registry } = this.#parts.catalog
    const shapes = this.shapes()
    if (this.#diagnosed?.registry !== registry || this.#diagnosed.shapes !== shapes) {
      const ofShapes = frozenCopy([
        ...this.#settings.shapes.diagnostics(this.schemas, registry.procedures),
        ...describeModels(registry.procedures, { shapes, columns: this.columns }).diagnostics,
      ])
      this.#diagnosed = { registry, shapes, diagnostics: Object.freeze([...registry.diagnostics, ...ofShapes]) }
    }
    return this.#diagnosed.diagnostics
  }

  /** The config's `values`, for tools that describe results. */
  get values(): ValueStyle {
    return this.#settings.values
  }

  /** The config's `columns`. */
  get columns(): ColumnStyle {
    return this.#settings.columns
  }

  /** The config's `missingArguments`, or `undefined` where it was not set. */
  get missingArguments(): MissingArguments | undefined {
    return this.#settings.missingArguments
  }

  /**
   * The definitions, to save as JSON and give to a later `connect`.
   *
   * @example
   * ```ts
   * import { writeFile } from 'node:fs/promises'
   *
   * await writeFile('ezado.snapshot.json', JSON.stringify(db.snapshot()))
   * ```
   */
  snapshot(): Snapshot {
    return this.#parts.catalog.registry.snapshot()
  }

  /** The config's `shapes`, merged with those that were learned. Save it as JSON. */
  shapes(): Shapes {
    return this.#settings.shapes.shapes
  }

  /**
   * A Standard Schema, with its JSON Schema, that validates a routine's arguments from JSON. Pass its output to `call`.
   *
   * @example
   * ```ts
   * const checked = await db.argumentSchema('dbo.addPerson')['~standard'].validate({ email: 'ann@example.com' })
   * if (!checked.issues) await db.call('dbo.addPerson', checked.value)
   * ```
   */
  argumentSchema<Name extends RoutineName<Database>, Written extends string = never>(
    name: Name & Spelt<RoutineName<Database>, Written>,
  ): ArgumentSchema<TypesOf<Database, Name>['args']> {
    return argumentSchema(() => this.#parts.catalog.registry.routine(name as string))
  }

  /** The counts of each pool, with the schemas that share it. A dialect that keeps no counts is left out. */
  stats(): PoolStats[] {
    return [...groupBy(this.#settings.logins, ({ dialect }) => dialect)].flatMap(([dialect, logins]) =>
      dialect.stats ? { schemas: logins.map(({ key }) => key), ...dialect.stats() } : [],
    )
  }

  /** Resolves once the server of every login has answered. */
  async ping(options?: Pick<RunOptions, 'signal' | 'timeoutMs'>): Promise<void> {
    this.#lifetime.enter()
    try {
      const pools = [...groupBy(this.#settings.logins, ({ dialect }) => dialect).values()]
      const pings = pools.map(([login]) => ping(login, this.#settings, options))
      await Promise.allSettled(pings)
      await Promise.all(pings)
    } finally {
      this.#lifetime.leave()
    }
  }

  /**
   * Reads the catalog again and swaps it in whole. A failed reload keeps the old one.
   *
   * @example
   * ```ts
   * process.on('SIGHUP', () => db.reload().catch(console.error))
   * ```
   */
  async reload(): Promise<void> {
    this.#lifetime.enter()
    // One at a time, or an older reading could land on top of a newer one.
    const reload = this.#reloading.then(async () => {
      const { catalog, sets } = this.#parts
      catalog.registry = new Registry(await loadFromDatabase(this.#settings), { ...this.#settings, sets })
    })
    this.#reloading = reload.catch(() => {})
    try {
      await reload
    } finally {
      this.#lifetime.leave()
    }
  }

  /**
   * Refuses new calls, lets running calls and transactions finish, then closes the pools. A stream or a manual
   * transaction that then goes unused for two seconds is cancelled or rolled back.
   *
   * @example
   * ```ts
   * process.once('SIGTERM', () => db.close())
   * ```
   */
  close(): Promise<void> {
    this.#closing ??= this.#lifetime.close().then(() => closePools(this.#settings))
    return this.#closing
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close()
  }
}

async function closePools({ logins }: Settings): Promise<void> {
  await Promise.all([...new Set(logins.map(({ dialect }) => dialect))].map((dialect) => dialect.close()))
}
