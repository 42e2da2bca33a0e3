import type { Diagnostic } from '../model/catalog.js'
import type { ProcedureDefinition } from '../model/definition.js'
import { ProcedureNotFoundError, type UsageError } from '../model/errors.js'
import { NameIndex } from '../names/name-index.js'
import { unquoteName } from '../names/quote-name.js'
import { remembering } from '../names/remembering.js'
import { didYouMean, nearestName, showName } from '../names/suggestion.js'
import { checkName } from '../options/checks.js'
import type { LoadedCatalog } from './load-catalog.js'
import type { Routine, RoutineSettings } from './routine.js'
import { splitQualified } from './routine-names.js'
import { SchemaIndex } from './schema-index.js'
import { type Snapshot, takeSnapshot } from './snapshot.js'

const MOST_SPELLINGS = 20_000

/** One reading of the catalog. It never changes: a reload makes another. */
export class Registry {
  readonly procedures: readonly ProcedureDefinition[]
  readonly diagnostics: readonly Diagnostic[]
  readonly #catalog: LoadedCatalog
  readonly #schemas: readonly SchemaIndex[]
  readonly #byKey: NameIndex<SchemaIndex>
  /** Finds `schema.routine`. */
  readonly routine: (name: string) => Routine = remembering(MOST_SPELLINGS, (name) => this.#search(checkName(name)))

  constructor(catalog: LoadedCatalog, settings: RoutineSettings) {
    this.#catalog = catalog
    this.procedures = Object.freeze(catalog.schemas.flatMap(({ definitions }) => definitions))
    this.diagnostics = catalog.diagnostics
    this.#schemas = catalog.schemas.map((schema) => new SchemaIndex(schema, catalog.diagnostics, settings))
    this.#byKey = new NameIndex(this.#schemas.map((schema) => [schema, [schema.login.key]] as const))
  }

  snapshot(): Snapshot {
    return takeSnapshot(this.#catalog.schemas.map(({ login, definitions }) => [login.key, definitions]))
  }

  /** `Failure` is the class of the error for a schema that is not there. */
  schema(
    name: string,
    Failure: typeof ProcedureNotFoundError | typeof UsageError = ProcedureNotFoundError,
  ): SchemaIndex {
    const [schema, another] = this.#schemasNamed(checkName(name))
    if (schema && !another) return schema
    const keys = this.#schemas.map(({ login }) => login.key)
    const suggestion = nearestName(name, keys)
    const hint = didYouMean(suggestion) || `; the config has ${keys.join(', ')}`
    throw new Failure(`There is no schema ${showName(name)}${hint}`, { suggestion })
  }

  #schemasNamed(name: string): readonly SchemaIndex[] {
    const found = this.#byKey.find(name)
    return found.length > 0 ? found : this.#byKey.find(unquoteName(name))
  }

  #search(name: string): Routine {
    const splits = [...splitQualified(name)]
    const readings = splits.flatMap(([prefix, member]) => {
      const [schema, another] = this.#schemasNamed(prefix)
      return schema && !another ? { schema, member } : []
    })
    const reading = readings.find(({ schema, member }) => schema.has(member)) ?? readings[0]
    if (reading) return reading.schema.routine(reading.member)
    const [prefix, member = name] = splits[0] ?? []
    const suggestion = this.#schemas
      .map((schema) => (schema.has(member) ? schema.nearest(member) : undefined))
      .find(Boolean)
    if (prefix !== undefined && suggestion === undefined) this.schema(prefix)
    const problem =
      prefix === undefined ? `${showName(name)} needs its schema` : `There is no schema ${showName(prefix)}`
    throw new ProcedureNotFoundError(problem + (didYouMean(suggestion) || ', as in schema.routine'), { suggestion })
  }
}
