import type { Dialect } from '@ezado/core'
import { findName } from '@ezado/core/dialect'
import { type EzAdoConfig, isDialect, type SchemaSettings } from './config.js'
import { databaseOf, detectEngine, type Engine } from './engine.js'
import { type Fault, type NamedConnection, UNNAMED } from './named-connection.js'

const CATALOG_LOGIN = 'ezado'

const ENGINE_OPTIONS = [
  ['package', 'oracle'],
  ['reuseSessions', 'oracle'],
  ['dbmsOutput', 'oracle'],
  ['describeResults', 'mssql'],
  ['alwaysEncrypted', 'mssql'],
] as const

const EMPTY: Fault = { code: 'empty-connection', message: 'Its connection string is empty' }
const UNSET: Fault = { ...EMPTY, fix: 'Set the variable that the config takes it from, or give --db' }

/** What a dialect's factory is given. It holds secrets. */
export interface Recipe {
  readonly engine: Engine
  readonly connection: string
  readonly options: Omit<SchemaSettings, 'connection' | 'provider'>
}

/** One schema: how to make its dialect, the dialect itself if the config made it, or why there can be none. */
export type Plan = { readonly name: string } & (
  | ({ readonly recipe: Recipe } & Pick<NamedConnection, 'variable' | 'formerName'>)
  | { readonly dialect: Dialect }
  | { readonly fault: Fault }
)

export type Candidate = NamedConnection | { readonly name: string; readonly dialect: Dialect }

/** The connections that a config spells out under `schemas`. */
export function configuredConnections(config: EzAdoConfig): Candidate[] {
  return Object.entries(config.schemas ?? {}).flatMap(([name, entry]): Candidate[] => {
    if (isDialect(entry)) return [{ name, dialect: entry }]
    if (typeof entry === 'object' && !('connection' in entry)) return []
    const text = typeof entry === 'object' ? entry.connection : entry
    return [text === undefined ? { name, text: '', fault: UNSET } : { name, text }]
  })
}

/** A later connection replaces its namesake, and keeps the first spelling, since a variable's name has lost its case. */
export function latestByName<Each extends Candidate>(candidates: readonly Each[]): Each[] {
  const latest = new Map<string, Each>()
  for (const candidate of candidates) {
    const key = candidate.name.toLowerCase()
    latest.set(key, { ...candidate, name: latest.get(key)?.name ?? candidate.name })
  }
  return [...latest.values()]
}

export function isCatalogLogin(candidate: { readonly name: string }): boolean {
  return candidate.name.toLowerCase() === CATALOG_LOGIN && !('dialect' in candidate)
}

/**
 * Settles the engine, the catalog login and the options of each connection. One with no name serves the config's
 * schemas that have no other.
 */
export function planSchemas(candidates: readonly Candidate[], config: EzAdoConfig): Plan[] {
  const { login, recipe } = catalogLogin(candidates, config)
  const named = latestByName(candidates).filter((each) => each.name !== UNNAMED && !isCatalogLogin(each))
  const names = named.map(({ name }) => name)
  const unnamed = unnamedPlanner(candidates, config)
  const others = Object.keys(config.schemas ?? {}).filter((name) => !findName(names, name) && !isCatalogLogin({ name }))
  const plans = [...named.map((each) => planSchema(each, config, recipe)), ...(unnamed ? others.map(unnamed) : [])]
  return login && !recipe ? [...plans, login] : plans
}

/** Plans any schema on the connection that has no name, if there is one. */
export function unnamedPlanner(
  candidates: readonly Candidate[],
  config: EzAdoConfig,
): ((name: string) => Plan) | undefined {
  const unnamed = candidates.findLast(({ name }) => name === UNNAMED)
  return unnamed && ((name) => planSchema({ ...unnamed, name }, config, catalogLogin(candidates, config).recipe))
}

function catalogLogin(candidates: readonly Candidate[], config: EzAdoConfig): { login?: Plan; recipe?: Recipe } {
  const found = latestByName(candidates).find(isCatalogLogin)
  const login = found && planSchema(found, config)
  return { login, recipe: login && 'recipe' in login ? login.recipe : undefined }
}

function planSchema(candidate: Candidate, config: EzAdoConfig, catalog?: Recipe): Plan {
  if ('dialect' in candidate) return candidate
  const { name, fault, variable, formerName } = candidate
  if (fault) return { name, fault }
  const connection = candidate.text.trim()
  if (connection === '') return { name, fault: EMPTY }
  const { connection: _, provider = candidate.provider, ...own } = settingsFor(name, config)
  const engine = detectEngine(connection, provider)
  if (typeof engine !== 'string') return { name, fault: engine }
  const misplaced = ENGINE_OPTIONS.find(([option, owner]) => own[option] !== undefined && owner !== engine)
  if (misplaced) {
    const [option, owner] = misplaced
    return { name, fault: { code: 'invalid-connection', message: `The ${option} option is for ${owner} only` } }
  }
  const shared = catalog && describes(catalog, engine, connection) ? catalog.connection : undefined
  const configured = candidate.overridesConfig ? undefined : own.catalog
  const options = { ...own, catalog: configured ?? shared, pool: { ...config.pool, ...own.pool } }
  return { name, recipe: { engine, connection, options }, variable, formerName }
}

function settingsFor(name: string, config: EzAdoConfig): SchemaSettings {
  const key = findName(Object.keys(config.schemas ?? {}), name)
  const entry = key === undefined ? undefined : config.schemas?.[key]
  return typeof entry === 'object' && !isDialect(entry) ? entry : {}
}

/** The catalog login sees one database. A connection to another would be given the wrong routines. */
function describes(catalog: Recipe, engine: Engine, connection: string): boolean {
  if (catalog.engine !== engine) return false
  const [theirs, ours] = [databaseOf(catalog.connection), databaseOf(connection)]
  return theirs === undefined || ours === undefined || theirs === ours
}
