import type { ParameterDefinition, ProcedureDefinition, ProcedureFactory } from '@ezado/core'
import { freeInputs, type Grant, strictness } from '../access/grants.js'
import { findParameter, isInput, isOwnOutput } from '../access/parameters.js'
import type { Access } from '../access/rule.js'
import { INTERNAL, Problem } from '../http/problem.js'
import type { RestRoute } from '../model/options.js'
import type { DeclaredRoute } from '../settings/declared-route.js'
import type { FileMapping } from './file-mapping.js'
import { answersWithList } from './list-answer.js'
import type { RouteOffer } from './offers.js'
import { mapPick, type PickMapping } from './pick-mapping.js'

/** Everything about a route that is the same for every request. */
export interface Endpoint extends Grant, Pick<RouteOffer, 'style' | 'name'> {
  readonly route: RestRoute
  readonly declared: DeclaredRoute | undefined
  readonly file: FileMapping | undefined
  /** The parameter that takes the whole body. */
  readonly body: ParameterDefinition | undefined
  /** What each overload may send. `undefined` if that is everything. */
  readonly pickFor: ((definition: ProcedureDefinition) => PickMapping) | undefined
  /** `undefined` where the endpoint follows the factory's setting. */
  readonly missingArguments: 'refuse' | 'strict' | undefined
  /** Its whole answer is one list of rows, so it can be sent as NDJSON or CSV. */
  readonly streams: boolean
}

const rules = new WeakMap<RestRoute, Access>()

export function toEndpoint(db: ProcedureFactory, offer: RouteOffer, grant: Grant, fault: string | undefined): Endpoint {
  const { style, method, path, name, declared, file } = offer
  const { access, key, overloads } = grant
  const pickFor = declared?.pick && picker(declared.pick, overloads)
  const givesOnlyRows = (definition: ProcedureDefinition): boolean =>
    answersWithList(declared, definition, pickFor?.(definition))
  const inputs = overloads.flatMap((overload) => freeInputs(grant, overload))
  // In T-SQL an output is an input too. If a failed lookup left it alone, the client's own value would be its claim.
  const sources = declared?.session ? (declared.pick ?? []) : []
  const withheld = inputs.filter((input) => isOwnOutput(input) && sources.some((each) => findParameter([input], each)))
  const route = Object.freeze({ method, path, schema: access.schema, procedure: key })
  rules.set(route, access)
  // A sign-out has no routine, so `unbound` has nothing to close.
  const closed = declared?.routine === '' ? undefined : grant.closed
  return {
    ...grant,
    withheld: withheld.length > 0 ? withheld.map((input) => input.key) : undefined,
    closed: fault === undefined ? closed : new Problem(500, INTERNAL, { log: fault }),
    route,
    style,
    name,
    declared,
    file,
    body:
      declared?.body === undefined
        ? undefined
        : findParameter(overloads[0]?.parameters.filter(isInput) ?? [], declared.body),
    pickFor,
    missingArguments: style === 'conventional' ? undefined : strictness(db, grant),
    streams: style !== 'rpc' && file?.direction !== 'download' && !declared?.session && overloads.every(givesOnlyRows),
  }
}

/** The rule that serves one of `api.routes()`, as in `expose.dbo[1] (cookie)`. */
export function ruleOf(route: RestRoute): string {
  const { where, rule, credentialHeaders } = rules.get(route) ?? {}
  const { type, scheme, in: place } = rule?.securityScheme ?? { type: 'public' }
  return `${where} (${rule && !credentialHeaders ? 'own auth' : (scheme ?? place ?? type)})`
}

/** An overload that does not fit may send nothing. The route's offer has left it out, or has a fault. */
function picker(names: readonly string[], overloads: Grant['overloads']): Endpoint['pickFor'] {
  const picks = new Map(overloads.map((definition) => [definition, mapPick(names, definition)]))
  return (definition) => {
    const pick = picks.get(definition)
    return typeof pick === 'object' ? pick : { outputs: new Map(), columns: [], isDocument: false }
  }
}

/** The outputs that the endpoint's answer holds, and whether the return code may be among them. */
export function shownOutputs(
  endpoint: Endpoint,
  definition: ProcedureDefinition,
): { outputs: ParameterDefinition[]; mayShowCode: boolean } {
  const pick = endpoint.pickFor?.(definition)
  const isShown = (key: string): boolean => !pick || [...pick.outputs.values()].includes(key)
  return {
    outputs: definition.parameters.filter((parameter) => isOwnOutput(parameter) && isShown(parameter.key)),
    mayShowCode: codeIsData(endpoint) && !definition.conventions?.errorCode && isShown('returnValue'),
  }
}

/** Whether the return code is the output `returnValue`, and not the status. */
export function codeIsData({ declared }: { readonly declared?: DeclaredRoute | undefined }): boolean {
  return declared !== undefined && !declared.codeIsStatus
}

/** The status of a return code that `Error Code` has made an error of, if the endpoint gives it one. */
export function statusOfErrorCode(endpoint: Endpoint, code: number): number | undefined {
  const isStatus = endpoint.style !== 'rpc' && !codeIsData(endpoint) && code >= 400 && code < 600
  const status = endpoint.declared?.returnCodes.get(`${code}`) ?? (isStatus ? code : 0)
  return status >= 400 ? status : undefined
}
