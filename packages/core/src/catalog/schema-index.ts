import type { Login } from '../execution/scope.js'
import type { Diagnostic } from '../model/catalog.js'
import { ProcedureNotFoundError } from '../model/errors.js'
import { NameIndex } from '../names/name-index.js'
import { memberName, splitOverloadName } from '../names/overload-name.js'
import { unquoteName } from '../names/quote-name.js'
import { routeOf } from '../names/route.js'
import { foldName } from '../names/spelling.js'
import { didYouMean, nearestName, showName } from '../names/suggestion.js'
import type { LoadedSchema } from './load-catalog.js'
import { Routine, type RoutineSettings } from './routine.js'
import { lookUp } from './routine-finder.js'
import { groupOverloads } from './routine-names.js'

/** These diagnostics are about the config, so they never explain why a routine is missing. */
const OF_THE_CONFIG = new Set(['invalid-validator', 'invalid-annotation'])

/** Finds the routines of one schema. */
export class SchemaIndex {
  readonly login: Login
  readonly databaseSchema: string
  readonly #routines: readonly Routine[]
  readonly #diagnostics: readonly Diagnostic[]
  readonly #byName: NameIndex<Routine>
  #byRoute: NameIndex<Routine> | undefined

  constructor(
    { login, databaseSchema, definitions, unlisted = [] }: LoadedSchema,
    diagnostics: readonly Diagnostic[],
    settings: RoutineSettings,
  ) {
    this.login = login
    this.databaseSchema = databaseSchema
    this.#diagnostics = diagnostics
      .filter(({ schema, code }) => schema === login.key && !OF_THE_CONFIG.has(code))
      .concat(unlisted)
    this.#routines = [...groupOverloads(definitions).values()].map(
      (overloads) => new Routine(login, overloads, settings),
    )
    this.#byName = new NameIndex(
      this.#routines.map((routine) => [routine, [memberName(routine.overloads[0]), this.#memberKey(routine)]] as const),
    )
  }

  has(name: string): boolean {
    return lookUp(this.#byName, name).found.length > 0
  }

  routine(name: string): Routine {
    const [exact, another] = this.#byName.find(name)
    if (exact && !another) return exact
    const { found, choice } = lookUp(this.#byName, name)
    const routine = this.#only(found, plainName(name))
    return choice === undefined ? routine : routine.pick(choice)
  }

  /** `('POST', 'personAddress')` is `POST_PERSON_ADDRESS`. */
  restRoutine(method: string, name: string): Routine {
    this.#byRoute ??= new NameIndex(
      this.#routines.flatMap((routine) => {
        const [definition] = routine.overloads
        const route = routeOf(definition)
        const rest = definition.name.slice(route?.method.length).replace(/^[\s_-]+/, '')
        return route ? [[routine, [`${route.method}:${rest}`]] as const] : []
      }),
    )
    return this.#only(this.#byRoute.find(`${method.toUpperCase()}:${name}`), `${method}_${name}`)
  }

  /** The key of the routine that `name` is most likely a slip for. */
  nearest(name: string): string | undefined {
    const nearest = nearestName(
      plainName(name),
      this.#routines.map((routine) => this.#memberKey(routine)),
    )
    return nearest === undefined ? undefined : `${this.login.key}.${nearest}`
  }

  #only(found: readonly Routine[], name: string): Routine {
    const [routine, another] = found
    if (routine && !another) return routine
    const asked = `${this.login.key}.${showName(name)}`
    if (routine) {
      const names = found.map(({ subject }) => subject).join(' or ')
      throw new ProcedureNotFoundError(`${asked} could mean ${names}; use the exact spelling`, {
        suggestion: routine.subject,
      })
    }
    const reason = this.#diagnostics.find(
      ({ routine, code }) => code === 'schema-not-found' || (routine && foldName(routine) === foldName(name)),
    )
    if (reason) throw new ProcedureNotFoundError(`${asked} was not loaded: ${reason.message}`)
    const suggestion = this.nearest(name)
    throw new ProcedureNotFoundError(`There is no routine ${asked}${didYouMean(suggestion)}`, { suggestion })
  }

  #memberKey({ overloads: [{ key }] }: Routine): string {
    return key.slice(this.login.key.length + 1)
  }
}

function plainName(name: string): string {
  return unquoteName(splitOverloadName(name)[0])
}
