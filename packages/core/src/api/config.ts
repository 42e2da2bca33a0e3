import type { ConfigAnnotations } from '../catalog/config-annotations.js'
import type { CatalogSettings } from '../catalog/load-catalog.js'
import type { Snapshot } from '../catalog/snapshot.js'
import type { Validators } from '../catalog/validators.js'
import type { Interceptor } from '../execution/interceptors.js'
import { defaultMaxBytes, MemoryBudget } from '../execution/memory-budget.js'
import type { RunSettings } from '../execution/runner.js'
import type { Login } from '../execution/scope.js'
import { TimerPool } from '../execution/timer-pool.js'
import type { MissingArguments } from '../model/definition.js'
import type { Dialect } from '../model/dialect.js'
import { UsageError } from '../model/errors.js'
import type { ColumnStyle } from '../names/spelling.js'
import { showName } from '../names/suggestion.js'
import { checkChoice, checkKeys, checkTimeout, dataEntries } from '../options/checks.js'
import type { ValueStyle } from '../results/decoder.js'
import { mergeShapes } from '../shapes/merge.js'
import { ShapeStore } from '../shapes/shape-store.js'
import { readShapes, type ShapesSource } from '../shapes/shapes-file.js'
import { isRecord } from '../values/json-argument.js'

export interface FactoryConfig {
  /** Each key is a database schema, whose routines run on that dialect's login. */
  readonly schemas: Readonly<Record<string, Dialect>>
  /**
   * With `strict`, leaving out an input that has no default is an error. `refuse` is the same, but takes a table that is
   * left out as empty. The default, `null`, sends NULL.
   */
  readonly missingArguments?: MissingArguments | undefined
  /** Annotations, by name or pattern: `{ 'dbo.*_ReadById': ['Single Result'] }`. They win over the source. */
  readonly annotations?: ConfigAnnotations | undefined
  /** Extra rules, by routine and parameter: `{ 'open.postPerson': { email: { pattern: /@/ } } }`. */
  readonly validators?: Validators | undefined
  readonly values?: ValueStyle | undefined
  /** Default `camelCase`. */
  readonly columns?: ColumnStyle | undefined
  /** How long a call may take, the wait for a connection included. Default 30,000. 0 is no limit. */
  readonly timeoutMs?: number | undefined
  /** How long reading one schema's catalog may take. Default 120,000, or `timeoutMs` if that is longer. 0 is no limit. */
  readonly catalogTimeoutMs?: number | undefined
  /** The most rows that one call may buffer. Default 1,000,000. */
  readonly maxRows?: number | undefined
  /** The most that all running calls may buffer between them. Default: an eighth of the process's heap limit. */
  readonly maxBytes?: number | undefined
  /** The first is the outermost. */
  readonly interceptors?: readonly Interceptor[] | undefined
  /** A shapes file, or several: its text, its bytes or its parsed JSON. Shapes describe results, and never change one. */
  readonly shapes?: ShapesSource | readonly ShapesSource[] | undefined
  /** Learns the shape of each result, for `db.shapes()`. It is meant for tests and development. */
  readonly learnShapes?: boolean | undefined
  /** What `snapshot()` gave, or its parsed JSON. The factory starts from it and does not read the catalog. */
  readonly snapshot?: Snapshot | object | undefined
}

/** The config, checked and with its defaults. */
export interface Settings extends CatalogSettings, RunSettings {
  readonly missingArguments: MissingArguments | undefined
  readonly values: ValueStyle
  readonly columns: ColumnStyle
  readonly shapes: ShapeStore
}

const KEYS = [
  'schemas',
  'missingArguments',
  'annotations',
  'validators',
  'values',
  'columns',
  'timeoutMs',
  'catalogTimeoutMs',
  'maxRows',
  'maxBytes',
  'interceptors',
  'shapes',
  'learnShapes',
  'snapshot',
]

export const VALUE_KINDS: readonly string[] = ['bigint', 'decimal', 'timestamp']

export function checkConfigKeys<Config extends Partial<FactoryConfig>>(config: Config): Config {
  return checkKeys('The config', config, KEYS)
}

export function readConfig(given: FactoryConfig): Settings {
  const config = checkConfigKeys(given)
  const { validators = {}, values: style = {}, columns = 'camelCase', maxRows = 1_000_000, interceptors = [] } = config
  const values = checkKeys('values', style, VALUE_KINDS)
  checkStyle({ values, columns, missingArguments: config.missingArguments })
  checkChoice('learnShapes', config.learnShapes, [true, false])
  if (typeof maxRows !== 'number' || !(maxRows >= 1)) throw new UsageError('maxRows must be a number of at least 1')
  const { maxBytes = defaultMaxBytes() } = config
  if (typeof maxBytes !== 'number' || !(maxBytes >= 1)) throw new UsageError('maxBytes must be a number of at least 1')
  const { annotations = {} } = config
  if (!isRecord(annotations)) throw new UsageError('annotations must be an object with a key for each routine')
  if (!isRecord(validators)) throw new UsageError('validators must be an object with a key for each routine')
  if (!Array.isArray(interceptors) || interceptors.some((one) => typeof one !== 'function')) {
    throw new UsageError('interceptors must be an array of functions')
  }
  const timeoutMs = checkTimeout(config.timeoutMs ?? 30_000)
  return {
    logins: readLogins(config.schemas),
    missingArguments: config.missingArguments,
    annotations,
    validators,
    values: Object.freeze({ ...values }),
    columns,
    shapes: new ShapeStore(
      mergeShapes([config.shapes ?? []].flat().map((file) => readShapes(file))),
      config.learnShapes === true,
    ),
    timeoutMs,
    catalogTimeoutMs: checkTimeout(
      config.catalogTimeoutMs ?? (timeoutMs && Math.max(timeoutMs, 120_000)),
      'catalogTimeoutMs',
    ),
    timers: new TimerPool(timeoutMs),
    maxRows,
    memory: new MemoryBudget(maxBytes),
    interceptors: [...interceptors],
  }
}

/** Checks the settings that decide the types of arguments and results. `ezado generate` takes them as flags too. */
export function checkStyle({ values = {}, columns, missingArguments }: Partial<FactoryConfig>): void {
  checkChoice('values.bigint', values.bigint, ['string', 'bigint', 'number'])
  checkChoice('values.decimal', values.decimal, ['string', 'number'])
  checkChoice('values.timestamp', values.timestamp, ['string', 'date', 'utc'])
  checkChoice('missingArguments', missingArguments, ['refuse', 'null', 'strict'])
  checkChoice('columns', columns, ['camelCase', 'preserve'])
}

export function readLogins(schemas: FactoryConfig['schemas'], reader = 'The config'): Login[] {
  const logins = dataEntries(isRecord(schemas) ? schemas : {}).map(([key, dialect]) => ({ key, dialect }))
  if (logins.length === 0) throw new UsageError(`${reader} needs schemas, such as { open: postgres(url) }`)
  for (const { key, dialect } of logins) {
    // The value may be a connection string, so it is not shown.
    if (typeof dialect?.introspect !== 'function') {
      throw new UsageError(`schemas.${showName(key)} must be a dialect, such as mssql(url) or postgres(url)`)
    }
  }
  return logins
}
