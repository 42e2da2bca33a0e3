import { type Diagnostic, type Dialect, type FactoryConfig, UsageError } from '@ezado/core'
import { checkKeys } from '@ezado/core/dialect'
import { choicesOf, type EzAdoConfig, type SchemaChoices } from './config.js'
import type { Fault } from './named-connection.js'
import { installAdvice, loadPackage } from './optional-package.js'
import { configuredConnections, type Plan, planSchemas, type Recipe, unnamedPlanner } from './plan.js'
import { choose, withoutSpareUnnamed } from './selection.js'
import { readLinkedSource, readSource } from './source.js'

type DialectFactory = (connection: string, options: object) => Dialect

export interface LoadOptions {
  /** Only these schemas, and each must be usable. `{ dbo: 'DefaultConnection' }` takes a connection of another name. */
  readonly schemas?: SchemaChoices | undefined
  /** The code page of a file that is not Unicode and does not declare one, such as `windows-1251`. */
  readonly encoding?: string | undefined
}

export interface LoadedConnections {
  /** For `ProcedureFactory.connect`. */
  readonly config: FactoryConfig
  /** The connections that were left out, and why. */
  readonly diagnostics: readonly Diagnostic[]
}

/**
 * Makes a dialect for each connection in a web.config, app.config, appsettings.json, .env or ezado.config file.
 * A connection's name is its schema, and the one named `ezado` is the catalog login. It connects to nothing.
 *
 * @example
 * ```ts
 * import { loadConnections } from '@ezado/cli'
 * import { ProcedureFactory } from '@ezado/core'
 *
 * const { config } = await loadConnections('web.config', { schemas: { dbo: 'DefaultConnection' } })
 * const db = await ProcedureFactory.connect(config)
 * ```
 */
export async function loadConnections(file: string, options: LoadOptions = {}): Promise<LoadedConnections> {
  checkKeys('loadConnections()', options, ['schemas', 'encoding'])
  const source = await readSource(file, options.encoding)
  const sources = [...(await readLinkedSource(source, options.encoding)), source]
  const config = source.config ?? {}
  const candidates = withoutSpareUnnamed([
    ...sources.flatMap((each) => each.connections),
    ...configuredConnections(config),
  ])
  const plans = planSchemas(options.schemas ? choose(candidates, choicesOf(options.schemas)) : candidates, config)
  if (plans.length === 0 && unnamedPlanner(candidates, config)) {
    throw new UsageError(
      `DATABASE_URL in ${file} names no schema. Name it in the options, as in { schemas: ['public'] }`,
    )
  }
  const made = await makeDialects(plans, [source.folder, process.cwd()])
  if (made.diagnostics.length === plans.length || (options.schemas && made.diagnostics.length > 0)) {
    throw unusable(made.diagnostics)
  }
  return {
    config: factoryConfig(config, made.schemas),
    diagnostics: [...sources.flatMap((each) => each.diagnostics), ...made.diagnostics],
  }
}

export function factoryConfig(config: EzAdoConfig, schemas: FactoryConfig['schemas']): FactoryConfig {
  const { connections: _connections, pool: _pool, rest: _rest, mcp: _mcp, ...settings } = config
  return { ...settings, schemas }
}

/** Connections with the same string and options get one dialect, and so one pool. */
export async function makeDialects(
  plans: readonly Plan[],
  folders: readonly string[],
): Promise<{ schemas: Record<string, Dialect>; diagnostics: Diagnostic[] }> {
  const made = new Map<string, Dialect | Fault>()
  const schemas: [string, Dialect][] = []
  const diagnostics: Diagnostic[] = []
  const keySettings: unknown[] = []
  const shared = async (recipe: Recipe): Promise<Dialect | Fault> => {
    // JSON cannot tell one key or function from another. So schemas share a dialect only if they share these settings' object.
    const { alwaysEncrypted, ...options } = recipe.options
    if (!keySettings.includes(alwaysEncrypted)) keySettings.push(alwaysEncrypted)
    const key = JSON.stringify([{ ...recipe, options }, keySettings.indexOf(alwaysEncrypted)])
    const outcome = made.get(key) ?? (await makeDialect(recipe, folders))
    made.set(key, outcome)
    return outcome
  }
  for (const plan of plans) {
    const outcome = 'recipe' in plan ? await shared(plan.recipe) : 'dialect' in plan ? plan.dialect : plan.fault
    if ('introspect' in outcome) schemas.push([plan.name, outcome])
    else diagnostics.push({ schema: plan.name, ...outcome })
  }
  return { schemas: Object.fromEntries(schemas), diagnostics }
}

export function unusable(diagnostics: readonly Diagnostic[]): UsageError {
  const reasons = diagnostics.map(
    ({ schema, message, fix }) => `Cannot use the connection ${schema}. ${message}${fix ? `. Fix: ${fix}` : ''}`,
  )
  return new UsageError(reasons.join('\n') || 'There is no connection, other than perhaps the catalog login ezado')
}

async function makeDialect(recipe: Recipe, folders: readonly string[]): Promise<Dialect | Fault> {
  const name = `@ezado/${recipe.engine}`
  const factory = (await loadPackage<Record<string, DialectFactory>>(name, folders))?.[recipe.engine]
  if (!factory) return { code: 'dialect-missing', message: `${name} is not installed`, fix: installAdvice(name) }
  try {
    return factory(recipe.connection, recipe.options)
  } catch (error) {
    // By name, since a dialect from the user's project may have its own copy of core.
    if (!(error instanceof Error) || error.name !== 'UsageError') throw error
    return { code: 'invalid-connection', message: error.message }
  }
}
