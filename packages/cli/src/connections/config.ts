import { type Dialect, type FactoryConfig, type PoolOptions, UsageError } from '@ezado/core'
import { checkKeys } from '@ezado/core/dialect'
import { dataEntries } from '@ezado/core/internal'
// biome-ignore lint/suspicious/noTsIgnore: whether it is an error depends on what the user has installed
/** @ts-ignore: it is optional, and the declarations must compile without it. */
import type { McpOptions } from '@ezado/mcp'
// biome-ignore lint/suspicious/noTsIgnore: the same
/** @ts-ignore: so is this one. */
import type { RestOptions } from '@ezado/rest'
import { isObject } from '../files/json-file.js'

/** How to reach one schema. */
export interface SchemaSettings {
  /** A URL or an ADO.NET string. Leave it out to set options for a connection that comes from elsewhere. */
  readonly connection?: string | undefined
  /** The login that reads the catalog. The default is the connection named `ezado`. */
  readonly catalog?: string | undefined
  /** `mssql`, `postgres`, `oracle` or a .NET provider name, for a string that does not show its engine. */
  readonly provider?: string
  readonly pool?: PoolOptions
  readonly parameterPrefix?: string
  /** The database's name for the schema, if that is not its key here. */
  readonly schema?: string
  /** Oracle only: the package that this schema stands for. */
  readonly package?: string
  /** Oracle only: keeps a session even after a routine that may have left state on it. */
  readonly reuseSessions?: boolean | 'never'
  /** Oracle only: `false` leaves DBMS_OUTPUT off, so that calls give no messages. */
  readonly dbmsOutput?: boolean
  /** SQL Server only: `false` skips asking the server for the columns that each procedure returns. */
  readonly describeResults?: boolean
  /** SQL Server only: the keys for Always Encrypted, as the dialect takes them. */
  readonly alwaysEncrypted?: object
}

/** Schemas with connections of their own names, or for each schema the name of its connection. */
export type SchemaChoices = readonly string[] | Readonly<Record<string, string>>

/** A file of connections, with what `--schema` and `--encoding` would say of it. */
export interface ConnectionsFile {
  readonly file: string
  readonly schemas?: SchemaChoices | undefined
  readonly encoding?: string | undefined
}

/** What `ezado.config.ts` exports as its default. */
export interface EzAdoConfig extends Omit<FactoryConfig, 'schemas' | 'snapshot'> {
  /** A web.config, app.config, appsettings.json or .env file, from this file's folder. */
  readonly connections?: string | ConnectionsFile
  readonly schemas?: Readonly<Record<string, string | SchemaSettings | Dialect | undefined>>
  /** The pool of each connection that sets none of its own. */
  readonly pool?: PoolOptions
  /** Options for `createRestApi`, used by `serve`, `openapi` and `inspect`. */
  readonly rest?: Partial<RestOptions>
  /** Options for `createMcpServer`, used by `mcp` and `serve`. */
  readonly mcp?: McpOptions
}

type Kind = 'text' | 'a number' | 'true or false' | 'an object' | 'a list'
type Shape = Kind | readonly Kind[]

const CONFIG: Readonly<Record<keyof EzAdoConfig, Shape>> = {
  connections: ['text', 'an object'],
  schemas: 'an object',
  pool: 'an object',
  rest: 'an object',
  mcp: 'an object',
  missingArguments: 'text',
  annotations: 'an object',
  validators: 'an object',
  values: 'an object',
  columns: 'text',
  timeoutMs: 'a number',
  catalogTimeoutMs: 'a number',
  maxRows: 'a number',
  maxBytes: 'a number',
  interceptors: 'a list',
  shapes: ['text', 'an object', 'a list'],
  learnShapes: 'true or false',
}
const SCHEMA: Readonly<Record<keyof SchemaSettings, Shape>> = {
  connection: 'text',
  catalog: 'text',
  provider: 'text',
  pool: 'an object',
  parameterPrefix: 'text',
  schema: 'text',
  package: 'text',
  reuseSessions: ['true or false', 'text'],
  dbmsOutput: 'true or false',
  describeResults: 'true or false',
  alwaysEncrypted: 'an object',
}
const CONNECTIONS: Readonly<Record<keyof ConnectionsFile, Shape>> = {
  file: 'text',
  schemas: ['a list', 'an object'],
  encoding: 'text',
}
const POOL: Readonly<Record<keyof PoolOptions, Shape>> = {
  max: 'a number',
  maxWaiting: 'a number',
  idleTimeoutMs: 'a number',
  maxLifetimeMs: 'a number',
}

/**
 * Checks the outline, so that a misspelt setting is not passed over, and returns it in plain objects that are safe to
 * spread. Core, the dialects, REST and MCP check the values.
 */
export function checkConfig(value: unknown, path: string): EzAdoConfig {
  if (!isObject(value)) throw new UsageError(`${path} must hold an object: in a module, as its default export`)
  const config = readSettings(value as EzAdoConfig, CONFIG, path, `${path}: `)
  const { pool, connections, schemas } = config
  const entries = dataEntries(schemas ?? {}).map(([name, entry]) => [
    name,
    readSchema(entry, `${path}: schemas.${name}`),
  ])
  return {
    ...config,
    ...(pool && { pool: readSettings(pool, POOL, `${path}: pool`) }),
    ...(typeof connections === 'object' && { connections: readConnections(connections, `${path}: connections`) }),
    ...(schemas && { schemas: Object.fromEntries(entries) }),
  }
}

function readConnections(given: ConnectionsFile, where: string): ConnectionsFile {
  const connections = readSettings(given, CONNECTIONS, where)
  if (connections.file === undefined) throw new UsageError(`${where}.file must be text`)
  if (choicesOf(connections.schemas ?? {}).some(({ connection }) => typeof connection !== 'string')) {
    throw new UsageError(`${where}.schemas must hold names`)
  }
  return connections
}

/** A schema to use, and the name of the connection that reaches it. */
export interface Choice {
  readonly schema: string
  readonly connection: string
}

export function choicesOf(schemas: SchemaChoices): Choice[] {
  if (Array.isArray(schemas)) return schemas.map((schema) => ({ schema, connection: schema }))
  return dataEntries(schemas as Record<string, string>).map(([schema, connection]) => ({ schema, connection }))
}

function readSchema(entry: unknown, where: string): unknown {
  if (entry === undefined || typeof entry === 'string' || isDialect(entry)) return entry
  if (!isObject(entry)) throw new UsageError(`${where} must be a connection string, its settings or a dialect`)
  const settings = readSettings(entry as SchemaSettings, SCHEMA, where)
  return settings.pool ? { ...settings, pool: readSettings(settings.pool, POOL, `${where}.pool`) } : settings
}

export function isDialect(entry: unknown): entry is Dialect {
  return isObject(entry) && typeof entry.introspect === 'function'
}

/** Tells an ezado.config.json that has been given another name from an appsettings.json. */
export function looksLikeConfig(value: unknown): boolean {
  return (
    isObject(value) &&
    ('schemas' in value ||
      typeof value.connections === 'string' ||
      (isObject(value.connections) && 'file' in value.connections))
  )
}

function readSettings<T extends object>(
  given: T,
  shapes: Readonly<Record<string, Shape>>,
  where: string,
  prefix = `${where}.`,
): T {
  const settings = checkKeys(where, given, Object.keys(shapes))
  for (const [key, value] of Object.entries(settings)) {
    const kinds = [shapes[key]].flat()
    if (value !== undefined && !kinds.includes(kindOf(value))) {
      throw new UsageError(`${prefix}${key} must be ${kinds.join(', or ')}`)
    }
  }
  return settings
}

function kindOf(value: unknown): Kind | undefined {
  if (typeof value === 'string') return 'text'
  if (typeof value === 'number') return 'a number'
  if (typeof value === 'boolean') return 'true or false'
  if (Array.isArray(value)) return 'a list'
  return isObject(value) ? 'an object' : undefined
}
