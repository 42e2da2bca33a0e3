import { checkSchemaOption, type LoadedCatalog, loadFromDatabase, loadFromSnapshot } from '../catalog/load-catalog.js'
import { Registry } from '../catalog/registry.js'
import { readSnapshot, type Snapshot } from '../catalog/snapshot.js'
import { Lifetime } from '../execution/lifetime.js'
import type { Login } from '../execution/scope.js'
import type { Diagnostic } from '../model/catalog.js'
import type { MissingArguments, ProcedureDefinition } from '../model/definition.js'
import type { Dialect } from '../model/dialect.js'
import { UsageError } from '../model/errors.js'
import type { ColumnStyle } from '../names/spelling.js'
import type { ValueStyle } from '../results/decoder.js'
import { SetReader } from '../results/set-reader.js'
import { describeModels } from '../schema/models.js'
import type { Shapes } from '../shapes/shapes.js'
import { OtherLogins } from '../transactions/other-logins.js'
import { frozenCopy } from '../values/frozen-copy.js'
import { type ArgumentSchema, argumentSchema } from './argument-schema.js'
import { type FactoryConfig, readConfig, readLogins, type Settings } from './config.js'
import { ConnectedDatabase, type Family } from './connected-database.js'
import type { AnyDatabase, RoutineName, SchemaName, TypesOf } from './database-types.js'
import type { Spelt } from './misspelt-name.js'
import type { PoolCaller } from './pool-caller.js'

const families = new WeakMap<object, Family>()

/** The routines of a database, ready to call. `Database` is the type that `ezado generate` writes. */
export class ProcedureFactory<Database = AnyDatabase> extends ConnectedDatabase<Database> {
  readonly #settings: Settings
  readonly #lifetime: Lifetime
  readonly #family: Family
  #reloading: Promise<unknown> = Promise.resolve()
  #diagnosed: { registry: Registry; shapes: Shapes; diagnostics: readonly Diagnostic[] } | undefined

  private constructor(settings: Settings, catalog: LoadedCatalog) {
    const lifetime = new Lifetime()
    const sets = new SetReader(settings)
    const registry = new Registry(catalog, { ...settings, sets })
    const family: Family = { catalog: { registry }, sets, settings, members: new Map(), users: new Map() }
    super(family, settings.logins, undefined, lifetime)
    this.#settings = settings
    this.#lifetime = lifetime
    this.#family = family
    families.set(this, family)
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
    return this.#family.catalog.registry.procedures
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
    const { registry } = this.#family.catalog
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
    return this.#family.catalog.registry.snapshot()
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
    return argumentSchema(() => this.#family.catalog.registry.routine(name as string))
  }

  /**
   * The same calls on other logins, such as a replica or a tenant's database. It shares this factory's definitions,
   * settings and interceptors, and connects when it is first called. Keep it: it is open until it or the factory is closed.
   *
   * @example
   * ```ts
   * import { mssql } from '@ezado/mssql'
   *
   * const replica = db.on({ dbo: mssql(process.env.REPLICA_DB!) })
   * const { data } = await replica.call('dbo.getOrder', { orderId: 1 })
   * ```
   */
  on(schemas: { readonly [Key in SchemaName<Database>]?: Dialect }): ConnectedDatabase<Database> {
    this.#lifetime.enter()
    this.#lifetime.leave()
    const given = new Map<string, Login>()
    for (const { key: name, dialect } of readLogins(schemas as FactoryConfig['schemas'], 'on()')) {
      const { login: own, databaseSchema } = this.#family.catalog.registry.schema(name, UsageError)
      const login = { key: own.key, dialect }
      if (given.has(own.key)) throw new UsageError(`on() names the schema ${own.key} twice`)
      if (dialect.name !== own.dialect.name) {
        throw new UsageError(`on(): ${own.key} was read from ${own.dialect.name}, so it cannot run on ${dialect.name}`)
      }
      checkSchemaOption(login, databaseSchema, 'the factory')
      given.set(own.key, login)
    }
    const logins = this.schemas.flatMap((key) => given.get(key) ?? [])
    return new ConnectedDatabase(this.#family, logins, new OtherLogins(logins))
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
      const { catalog, sets } = this.#family
      catalog.registry = new Registry(await loadFromDatabase(this.#settings), { ...this.#settings, sets })
    })
    this.#reloading = reload.catch(() => {})
    try {
      await reload
    } finally {
      this.#lifetime.leave()
    }
  }
}

/**
 * For a server that awaits its choice of a database for each request. The result takes `db`, or an open database
 * of its `on`, and gives that one's calls on the catalog as it is now, even after a reload. For anything else it gives
 * `undefined`.
 */
export function databasesOf(db: ProcedureFactory): (picked: unknown) => PoolCaller | undefined {
  const family = families.get(db)
  const catalog = family && { ...family.catalog }
  return (picked) => catalog && family.members.get(picked as ConnectedDatabase)?.(catalog)
}

async function closePools({ logins }: Settings): Promise<void> {
  await Promise.all([...new Set(logins.map(({ dialect }) => dialect))].map((dialect) => dialect.close()))
}
