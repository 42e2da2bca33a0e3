import type { ProcedureDefinition } from '@ezado/core'
import { canReturnCode } from '@ezado/core/internal'
import { type Grant, strictness } from '../access/grants.js'
import { isOwnOutput } from '../access/parameters.js'
import { INTERNAL, Problem } from '../http/problem.js'
import type { RestRoute } from '../model/options.js'
import type { DeclaredRoute } from '../settings/declared-route.js'
import type { FileMapping } from './file-mapping.js'
import type { RouteOffer } from './offers.js'

/** Everything about a route that is the same for every request. */
export interface Endpoint extends Grant, Pick<RouteOffer, 'style' | 'name'> {
  readonly route: RestRoute
  readonly declared: DeclaredRoute | undefined
  readonly file: FileMapping | undefined
  /** `undefined` where the endpoint follows the factory's setting. */
  readonly missingArguments: 'refuse' | 'strict' | undefined
  /** Its whole answer is one list of rows, so it can be sent as NDJSON. */
  readonly streams: boolean
}

export function toEndpoint(offer: RouteOffer, grant: Grant, fault: string | undefined): Endpoint {
  const { style, method, path, name, declared, file } = offer
  const givesOnlyRows = (definition: ProcedureDefinition): boolean =>
    givesOneList(definition) && !(declared && definition.forJson) && !(codeIsData(offer) && canReturnCode(definition))
  return {
    ...grant,
    closed: fault === undefined ? grant.closed : new Problem(500, INTERNAL, { log: fault }),
    route: Object.freeze({ method, path, schema: grant.access.schema, procedure: grant.key }),
    style,
    name,
    declared,
    file,
    missingArguments: style === 'conventional' ? undefined : strictness(grant),
    streams: style !== 'rpc' && file?.direction !== 'download' && grant.overloads.every(givesOnlyRows),
  }
}

/** Whether the return code is the output `returnValue`, and not the status. */
export function codeIsData({ declared }: { readonly declared?: DeclaredRoute | undefined }): boolean {
  return declared !== undefined && !declared.codeIsStatus
}

function givesOneList({ annotations, parameters, returns }: ProcedureDefinition): boolean {
  const { returnsJson, singleResult, nonQuery, multipleResults } = annotations
  return !(
    returnsJson ||
    singleResult ||
    nonQuery ||
    multipleResults ||
    returns.kind === 'value' ||
    parameters.some(isOwnOutput)
  )
}
