import type { ProcedureDefinition, ProcedureFactory } from '@ezado/core'
import { foldName, groupBy, routeOf } from '@ezado/core/dialect'
import { canReturnCode } from '@ezado/core/internal'
import type { Offer } from '../access/grants.js'
import { findParameter, isInput, isNamed } from '../access/parameters.js'
import { findRoutine, type Overloads, ownRoutines, selectRoutines } from '../access/selection.js'
import type { RestMethod } from '../model/options.js'
import type { DeclaredRoute } from '../settings/declared-route.js'
import type { Exposure } from '../settings/exposure.js'
import { type FileMapping, mapFile } from './file-mapping.js'
import { answersWithList } from './list-answer.js'
import { mapPick } from './pick-mapping.js'

/** A routine at an address, before the access rule has had its say. */
export interface RouteOffer extends Offer {
  /** How messages name its rule. */
  readonly where: string
  readonly style: 'conventional' | 'declared' | 'rpc'
  readonly method: RestMethod
  readonly path: string
  /** The last part of a conventional or RPC path, not encoded. */
  readonly name: string
  readonly declared?: DeclaredRoute
  readonly file?: FileMapping | undefined
  /** Why a declared route cannot work. */
  readonly fault?: string
}

type Unruled = Omit<RouteOffer, 'where'>

export interface Offers {
  readonly offers: readonly RouteOffer[]
  readonly faults: readonly string[]
  /** Settings that have no effect. */
  readonly unused: readonly string[]
}

/** All that one rule serves from the current catalog. */
export function offersOf(db: ProcedureFactory, exposure: Exposure, basePath: string): Offers {
  const { where, schema, conventions, routes, rpc } = exposure
  const prefix = `${basePath}/${encodeURIComponent(schema)}`
  const declared = routes.map((route) => declaredOffer(db, exposure, route))
  const { named, matched, faults, unmatched } = selectRoutines(db, schema, rpc)
  const codeless = declared.flatMap(({ declared: route, overloads, fault }) =>
    !fault && route?.returnCodes.size && !overloads.some(canReturnCode)
      ? `${route.where}.returnCodes, since ${overloads[0]?.key} is not known to have a return code`
      : [],
  )
  return {
    offers: [
      ...(conventions ? conventionalOffers(ownRoutines(db, schema), prefix) : []),
      ...declared,
      ...[...named, ...matched].map((overloads) => rpcOffer(overloads, schema, prefix)),
    ].map((offer) => ({ ...offer, where })),
    faults: [...declared.flatMap(({ fault }) => fault ?? []), ...faults.map((fault) => `${where}.rpc: ${fault}`)],
    unused: [...codeless, ...unmatched.map((pattern) => `${where}.rpc's ${pattern}, which matches no routine`)],
  }
}

function conventionalOffers(routines: readonly Overloads[], prefix: string): Unruled[] {
  const candidates = routines.flatMap((overloads) => {
    const route = overloads[0] && routeOf(overloads[0])
    return route ? { ...route, routine: overloads[0]?.name ?? '', overloads } : []
  })
  const claimants = groupBy(candidates, ({ method, name }) => method + name)
  return candidates.map(({ method, name: usual, routine, overloads }) => {
    // `GetUser` beside `get_user`: like any names that fold together, they need the database's spelling.
    const name =
      claimants.get(method + usual)?.length === 1 ? usual : routine.slice(method.length).replace(/^[\s_-]+/, '')
    const path = `${prefix}/${encodeURIComponent(name)}`
    return { id: `${method} ${foldName(name)}`, style: 'conventional', method, path, name, overloads }
  })
}

function rpcOffer(overloads: Overloads, schema: string, prefix: string): Unruled {
  const name = overloads[0]?.key.slice(schema.length + 1) ?? ''
  const path = `${prefix}/rpc/${encodeURIComponent(name)}`
  return { id: `rpc ${foldName(name)}`, style: 'rpc', method: 'POST', path, name, overloads }
}

function declaredOffer(db: ProcedureFactory, exposure: Exposure, declared: DeclaredRoute): Unruled {
  const { where, method, path } = declared
  const offer = { id: where, style: 'declared', method, path, name: '', declared } as const
  if (declared.routine === '') return { ...offer, overloads: [] }
  const found = findRoutine(db, exposure.schema, declared.routine)
  if (typeof found === 'string') return { ...offer, overloads: [], fault: `${where}: ${found}` }
  const fits = found.map((definition) => fit(exposure, declared, definition))
  const chosen = fits.find((each) => typeof each !== 'string')
  if (!chosen) return { ...offer, overloads: found, fault: `${where}: ${fits[0]}` }
  // One route reads its body in one way, so it keeps the overloads that agree on that.
  const overloads = found.filter((_, at) => JSON.stringify(fits[at]) === JSON.stringify(chosen))
  return { ...offer, overloads, file: chosen.file }
}

/** Gives the reason in words when the overload cannot serve the route. */
function fit(
  { where, bind }: Exposure,
  route: DeclaredRoute,
  definition: ProcedureDefinition,
): { file?: FileMapping; body?: readonly [key: string, isText: boolean] } | string {
  const file = route.file && mapFile(route.file, definition)
  if (typeof file === 'string') return file
  const isUpload = file?.direction === 'upload'
  if (isUpload && route.method === 'GET') return `file.content is an input of ${definition.key}, and a GET has no body`
  if (isUpload && route.body !== undefined) return 'the body is the file, so it cannot be JSON too. Remove body'
  if (file?.direction === 'download' && route.pick) return 'a download sends only what file names. Remove pick'
  const success = [...route.returnCodes].find(([code, status]) => code !== '0' && status < 400)
  if (success && definition.conventions?.errorCode) {
    return `returnCodes makes a success of ${success[0]}, but ${definition.key} is annotated Error Code`
  }
  const pick = route.pick && mapPick(route.pick, definition)
  if (typeof pick === 'string') return `${route.session ? 'signIn' : 'pick'}: ${pick}`
  if (route.session && pick?.outputs.has('returnValue')) {
    return 'signIn: a return code other than 0 is a refusal, so it cannot be a claim. Use a column or an output'
  }
  if (route.format && (file?.direction === 'download' || !answersWithList(route, definition, pick))) {
    const fix = canReturnCode(definition) ? " If its return code is all that it adds, set status: 'return'" : ''
    return `format: 'csv' needs an answer that is one list of rows, and that of ${definition.key} is not.${fix}`
  }
  const inputs = definition.parameters.filter(isInput)
  const body = route.body && findParameter(inputs, route.body)
  if (body && route.pathNames.some((name) => isNamed(body, name))) return `the path and body both fill ${body.key}`
  for (const name of [...route.pathNames, route.body, ...(isUpload ? [file.content, file.type, file.name] : [])]) {
    if (name === undefined) continue
    const parameter = findParameter(inputs, name)
    if (!parameter) {
      return `${definition.key} has no input ${name}. It has ${inputs.map(({ key }) => key).join(', ') || 'none'}`
    }
    if (bind.some((source) => isNamed(parameter, source.name))) {
      return `${where}.bind fills ${name}, so the route cannot take it from the client`
    }
  }
  return { file, body: body ? [body.key, body.type.kind === 'text'] : undefined }
}
