import { controlled } from '../execution/call-control.js'
import type { Login } from '../execution/scope.js'
import type { Catalog, Diagnostic } from '../model/catalog.js'
import type { ProcedureDefinition } from '../model/definition.js'
import type { Dialect } from '../model/dialect.js'
import { EzAdoError, TimeoutError, UsageError } from '../model/errors.js'
import { findName } from '../names/name-index.js'
import { showName } from '../names/suggestion.js'
import type { ValueStyle } from '../results/decoder.js'
import { frozenCopy } from '../values/frozen-copy.js'
import { applyAnnotations } from './apply-annotations.js'
import { buildDefinition } from './build-definition.js'
import { type ConfigAnnotations, matchAnnotations } from './config-annotations.js'
import { applyConventions, keepOriginal } from './conventions.js'
import { groupOverloads, memberKeys } from './routine-names.js'
import { type Snapshot, withoutConfigRules } from './snapshot.js'
import { applyRules, configRules, tableRules, type Validators } from './validators.js'

export interface CatalogSettings {
  readonly logins: readonly Login[]
  readonly validators: Validators
  readonly annotations: ConfigAnnotations
  readonly values: ValueStyle
  readonly catalogTimeoutMs: number
}

export interface LoadedSchema {
  readonly login: Login
  readonly databaseSchema: string
  readonly definitions: readonly ProcedureDefinition[]
  /** About the routines of extensions and of the server, which matter only to a call that names one. */
  readonly unlisted?: readonly Diagnostic[]
}

export interface LoadedCatalog {
  readonly schemas: readonly LoadedSchema[]
  readonly diagnostics: readonly Diagnostic[]
}

export async function loadFromDatabase(settings: CatalogSettings): Promise<LoadedCatalog> {
  // Schemas that share a pool are read one by one. Read together, they could overflow its queue.
  const lastRead = new Map<Dialect, Promise<Catalog>>()
  const reads = settings.logins.map((login) => {
    const read = Promise.resolve(lastRead.get(login.dialect)).then(() => introspect(login, settings))
    lastRead.set(login.dialect, read)
    return read
  })
  // No read may still be running when a failure closes the pools.
  await Promise.allSettled(reads)
  const catalogs = await Promise.all(reads)
  const diagnostics: Diagnostic[] = []
  const schemas = settings.logins.map((login, at) => buildSchema(login, catalogs[at] as Catalog, diagnostics))
  return finish(schemas, settings, diagnostics)
}

export function loadFromSnapshot(settings: CatalogSettings, snapshot: Snapshot): LoadedCatalog {
  const saved = Object.keys(snapshot.schemas)
  const schemas = settings.logins.map((login): LoadedSchema => {
    const name = findName(saved, login.key)
    const found = name === undefined ? undefined : snapshot.schemas[name]
    if (!found) throw new UsageError(`The snapshot has no schema ${showName(login.key)}; it has ${saved.join(', ')}`)
    const definitions = found.map((definition) => ({
      ...withoutConfigRules(definition),
      key: login.key + definition.key.slice(definition.schema.length),
      schema: login.key,
      conventions: undefined,
    }))
    const databaseSchema = found[0]?.databaseSchema ?? login.dialect.schema ?? login.key
    checkSchemaOption(login, databaseSchema, 'the snapshot')
    return { login, databaseSchema, definitions }
  })
  return finish(schemas, settings, [])
}

/** Throws if the dialect and the definitions name different schemas, since calls would go to the definitions' one. */
export function checkSchemaOption({ key, dialect }: Login, databaseSchema: string, source: string): void {
  if (dialect.schema === undefined || findName([databaseSchema], dialect.schema) !== undefined) return
  const found = `${source} has its routines in ${showName(databaseSchema)}`
  throw new UsageError(`The schema option of ${showName(key)} is ${showName(dialect.schema)}, but ${found}`)
}

async function introspect({ key, dialect }: Login, { catalogTimeoutMs }: CatalogSettings): Promise<Catalog> {
  const limits = {
    timeoutMs: catalogTimeoutMs,
    timeoutName: 'catalogTimeoutMs',
    maxRows: Number.POSITIVE_INFINITY,
  }
  const catalog = `the catalog of ${showName(key)}`
  try {
    return await controlled(`Reading ${catalog}`, limits, (options) =>
      dialect.introspect(dialect.schema ?? key, options),
    )
  } catch (error) {
    if (error instanceof EzAdoError && !(error instanceof TimeoutError))
      error.message = `Cannot read ${catalog}: ${error.message}`
    throw error
  }
}

function buildSchema(login: Login, catalog: Catalog, diagnostics: Diagnostic[]): LoadedSchema {
  const { key: schema } = login
  const databaseSchema = catalog.schema ?? login.dialect.schema ?? schema
  if (catalog.schema === null) {
    const message = `The database has no schema ${showName(databaseSchema)} that this login can see`
    diagnostics.push({
      schema,
      code: 'schema-not-found',
      message,
      fix: "A key in schemas names a schema, not a database. Check the key, and the login's grants",
    })
  }
  const unlisted: Diagnostic[] = []
  for (const { origin, ...diagnostic } of catalog.diagnostics ?? []) {
    const list = origin ? unlisted : diagnostics
    list.push({ schema, ...diagnostic })
  }
  const groups = groupOverloads(catalog.routines)
  const keys = memberKeys([...groups.keys()])
  const definitions = [...groups.values()].flatMap((overloads, at) =>
    overloads.map((routine) =>
      buildDefinition(routine, { login, databaseSchema, key: `${schema}.${keys[at]}` }, diagnostics),
    ),
  )
  const rules = tableRules(catalog.validators ?? [], [schema, databaseSchema])
  return { login, databaseSchema, definitions: applyRules(schema, definitions, rules, diagnostics), unlisted }
}

/** Applies the config to definitions that were made for this load, and freezes them. */
function finish(schemas: readonly LoadedSchema[], settings: CatalogSettings, diagnostics: Diagnostic[]): LoadedCatalog {
  const keys = settings.logins.map(({ key }) => key)
  const rules = configRules(settings.validators, keys, diagnostics)
  const all = schemas.flatMap(({ definitions }) => definitions)
  const entries = matchAnnotations(all, keys, settings.annotations, diagnostics)
  const utc = settings.values.timestamp === 'utc'
  return {
    schemas: schemas.map((schema) => {
      const { key } = schema.login
      const originals = schema.definitions.map((draft) => {
        const own = entries.get(draft)
        if (own) applyAnnotations(draft, own)
        return applyConventions(draft, utc)
      })
      const frozen = frozenCopy(schema.definitions)
      const definitions = Object.freeze(applyRules(key, frozen, rules.get(key) ?? [], diagnostics))
      definitions.forEach((one, at) => {
        const original = originals[at]
        if (original) keepOriginal(one, original)
      })
      return { ...schema, definitions }
    }),
    diagnostics: frozenCopy(diagnostics),
  }
}
