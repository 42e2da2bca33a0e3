import type { ParameterDefinition, ProcedureDefinition, ProcedureFactory } from '@ezado/core'
import { groupBy } from '@ezado/core/dialect'
import { isRequired, memberName } from '@ezado/core/internal'
import { freeInputs } from '../access/grants.js'
import { isInput } from '../access/parameters.js'
import type { RestLogEntry } from '../model/options.js'
import type { Settings } from '../settings/settings.js'
import type { Endpoint } from './endpoint.js'

/** What the router has made of one catalog. */
export interface Findings {
  /** The closed ones too. */
  readonly endpoints: readonly Endpoint[]
  /** These stop a start-up. */
  readonly faults: readonly string[]
  readonly unused: readonly string[]
}

/** Logs what is served but may not be meant, or is meant but not served: all of it at start-up, and later what is new. */
export class Notices {
  readonly #db: ProcedureFactory
  readonly #settings: Settings
  /** What the last review found. */
  #named: ReadonlySet<string> | undefined
  readonly #dropping = new Set<string>()

  constructor(db: ProcedureFactory, settings: Settings) {
    this.#db = db
    this.#settings = settings
  }

  review({ endpoints: all, faults, unused }: Findings): void {
    const [known, named] = [this.#named, new Set<string>()]
    this.#named = named
    const list = (code: RestLogEntry['code'], items: readonly string[], write: (fresh: string[]) => string): void => {
      const fresh = [...new Set(items)].filter((item) => !known?.has(`${code} ${item}`))
      for (const item of items) named.add(`${code} ${item}`)
      if (fresh.length > 0) this.#log(code, write(fresh))
    }
    const endpoints = all.filter(({ closed, key }) => !closed && key !== '')
    for (const exposure of this.#settings.exposures) {
      if (exposure.bind.length === 0 || exposure.unbound) continue
      list(
        'unbound',
        endpoints.filter(({ access }) => access === exposure).flatMap(withoutBound),
        (fresh) =>
          `${exposure.where}.bind fills no parameter of these endpoints, so the caller chooses every argument: ` +
          `${fresh.join(', ')}. List those that need none under unbound, which closes the rest`,
      )
    }
    list(
      'also-served',
      waysAround(endpoints).map(nameOf),
      (fresh) =>
        'These endpoints serve a routine by its name, around the rule, pick or signIn of its declared route: ' +
        `${fresh.join(', ')}. If that is not meant, exclude it from rpc with !, or turn conventions off`,
    )
    list(
      'get-writes',
      endpoints.filter(({ route, overloads }) => route.method === 'GET' && overloads.some(writes)).map(nameOf),
      (fresh) =>
        'These GET endpoints run a routine whose source writes, and crawlers and caches send GET and HEAD freely: ' +
        `${fresh.join(', ')}. Declare a route with another method`,
    )
    // `unbound` is meant to close endpoints that nobody has named.
    const reasons = all.flatMap(
      ({ closed, declared }) => ((declared || closed?.status === 500) && closed?.parts.log) || [],
    )
    list(
      'closed-route',
      [...faults, ...reasons],
      (fresh) => `These cannot be served until they are put right: ${fresh.join('; ')}`,
    )
    list('unused-setting', unused, (fresh) => `These settings have no effect: ${fresh.join('; ')}`)

    const atRisk = !known && this.#db.missingArguments === undefined ? endpoints.filter(writesNulls).length : 0
    if (atRisk === 0) return
    this.#log(
      'missing-arguments',
      `In ${atRisk} writing endpoint${atRisk === 1 ? '' : 's'}, an argument that is left out goes as NULL or as an empty ` +
        "table, which can erase data. Set the factory's missingArguments to 'strict', or to 'null' to keep this",
    )
  }

  /** A call gave result sets that its answer has no place for. */
  droppedSets(endpoint: Endpoint, definition: ProcedureDefinition): void {
    const name = nameOf(endpoint)
    // Whoever wrote Non Query has said that the rows are not wanted.
    if (definition.declared.includes('nonQuery') || this.#dropping.has(name)) return
    this.#dropping.add(name)
    const setting = `annotations: { '${definition.schema}.${memberName(definition)}': ['Multiple Results'] }`
    this.#log(
      'dropped-result-set',
      `${name} gave more result sets than its answer holds. To send them all, add /*Multiple Results*/ to the routine, or ${setting} to the factory's config`,
    )
  }

  #log(code: RestLogEntry['code'], message: string): void {
    this.#settings.log({ requestId: '', method: '', path: '', status: 0, code, message })
  }
}

function nameOf({ route }: Endpoint): string {
  return `${route.method} ${route.path} (${route.procedure})`
}

/** A pattern or a convention reaches routines that nobody has named, and a declared route may be guarding one of them. */
function waysAround(endpoints: readonly Endpoint[]): Endpoint[] {
  const declared = groupBy(
    endpoints.filter((endpoint) => endpoint.declared),
    ({ key }) => key,
  )
  return endpoints.filter(
    ({ style, key, access }) =>
      style !== 'declared' &&
      declared.get(key)?.some((route) => route.pickFor || (route.access.rule && route.access !== access)),
  )
}

function withoutBound(endpoint: Endpoint): string[] {
  const { route, overloads, unboundOverloads } = endpoint
  if (unboundOverloads.length === overloads.length) return [nameOf(endpoint)]
  return unboundOverloads.map(({ key, parameters }) => {
    const inputs = parameters.filter(isInput).map((input) => input.key)
    return `${route.method} ${route.path} (the overload ${key}(${inputs.join(', ')}))`
  })
}

function writes(definition: ProcedureDefinition): boolean {
  return definition.writes === true
}

function writesNulls(endpoint: Endpoint): boolean {
  const { route, overloads, missingArguments } = endpoint
  const goesAsNull = (parameter: ParameterDefinition): boolean =>
    isRequired(parameter, 'strict') && !isRequired(parameter, missingArguments)
  return overloads.some(
    (overload) =>
      (writes(overload) || (route.method !== 'GET' && !overload.readOnly)) &&
      freeInputs(endpoint, overload).some(goesAsNull),
  )
}
