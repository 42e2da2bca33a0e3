import { type ProcedureDefinition, type ProcedureFactory, UsageError } from '@ezado/core'
import { foldName, groupBy } from '@ezado/core/dialect'
import { type Grant, grantAll } from '../access/grants.js'
import { NOT_FOUND, Problem } from '../http/problem.js'
import { type DeclaredRoute, METHODS } from '../settings/declared-route.js'
import type { Exposure } from '../settings/exposure.js'
import type { Settings } from '../settings/settings.js'
import { type Endpoint, toEndpoint } from './endpoint.js'
import { NameTable, wrongMethod } from './name-table.js'
import type { Findings, Notices } from './notices.js'
import { offersOf, type RouteOffer } from './offers.js'
import { PathTree } from './path-tree.js'

type NamedStyle = 'conventional' | 'rpc'

/** The rules of one schema that serve routines by name. */
interface NamedRules {
  readonly conventional: Exposure | undefined
  /** The protected ones come first. */
  readonly rpc: readonly Exposure[]
}

/** Where a request is going, in terms that no reload can change. The rule and the routine both come from it. */
export type Target = { readonly exposure: Exposure } & (
  | { readonly style: NamedStyle; readonly method: string; readonly name: string }
  | { readonly style: 'declared'; readonly route: DeclaredRoute; readonly values: readonly string[] }
  | { readonly style: 'refused'; readonly problem: Problem }
)

/** Compiles the endpoints once for each catalog, at the first request after a reload. */
export class Router {
  readonly #db: ProcedureFactory
  readonly #exposures: readonly Exposure[]
  readonly #bySchema = new Map<string, NamedRules>()
  /** Without the schemas whose names fold together, exposed or not. */
  readonly #byFold = new Map<string, NamedRules>()
  readonly #servesByName: boolean
  readonly #hasPathArguments: boolean
  readonly #basePath: string
  readonly #prefix: string
  readonly #notices: Notices
  readonly #paths = new PathTree<{ readonly exposure: Exposure; readonly route: DeclaredRoute }>()
  #procedures: readonly ProcedureDefinition[] | undefined
  #named = new Map<Exposure, Record<NamedStyle, NameTable>>()
  /** For each schema, the RPC endpoints of all its rules. */
  #rpc = new Map<string, NameTable>()
  #declared = new Map<DeclaredRoute, Endpoint>()
  #endpoints: readonly Endpoint[] = []

  constructor(db: ProcedureFactory, { exposures, basePath }: Settings, notices: Notices) {
    this.#db = db
    this.#exposures = exposures
    this.#servesByName = exposures.some(({ conventions, rpc }) => conventions || rpc.length > 0)
    this.#hasPathArguments = exposures.some(({ routes }) => routes.some(({ pathNames }) => pathNames.length > 0))
    this.#basePath = basePath
    this.#prefix = `${basePath}/`
    this.#notices = notices
    const alike = groupBy(db.schemas, foldName)
    for (const [schema, own] of groupBy(exposures, (exposure) => exposure.schema)) {
      const rpc = own.filter((each) => each.rpc.length > 0).sort((a, b) => Number(!a.rule) - Number(!b.rule))
      const rules = { conventional: own.find(({ conventions }) => conventions), rpc }
      this.#bySchema.set(schema, rules)
      if (alike.get(foldName(schema))?.length === 1) this.#byFold.set(foldName(schema), rules)
    }
    for (const exposure of exposures) {
      for (const route of exposure.routes) {
        const rival = this.#paths.add(route.method, route.path, { exposure, route })
        if (rival) throw new UsageError(`${route.where} clashes with ${rival.route.where}. Keep one`)
      }
    }
    const findings = this.#compile()
    if (findings.faults.length > 0) throw new UsageError(findings.faults.join('\n'))
    notices.review(findings)
  }

  /** The open endpoints. The same array until the catalog changes. */
  get endpoints(): readonly Endpoint[] {
    this.#follow()
    return this.#endpoints
  }

  refuseClashWith(isDocsPath: (path: string) => boolean): void {
    const hidden = [...this.#declared.keys()].find(({ path }) => isDocsPath(path))
    if (hidden) throw new UsageError(`${hidden.where} clashes with the docs page. Choose another path`)
  }

  /** `undefined` for a path that is not ours with any method. */
  target(requestMethod: string, path: string): Target | undefined {
    const method = requestMethod === 'HEAD' ? 'GET' : requestMethod
    const match = this.#paths.find(method, path)
    const named = match?.values.length === 0 ? undefined : this.#namedTarget(method, path)
    // Every segment of a routine's own path is a literal, so it beats a parameter.
    if (named && !(this.find(named) instanceof Problem)) return named
    if (match)
      return { exposure: match.item.exposure, style: 'declared', route: match.item.route, values: match.values }

    const others = METHODS.flatMap((other) => this.#paths.find(other, path)?.item ?? [])
    const { exposure } = others.find((other) => !other.exposure.rule) ?? others[0] ?? {}
    if (!exposure) return named
    return { exposure, style: 'refused', problem: wrongMethod(others.map(({ route }) => route.method)) }
  }

  /** A path argument may be a secret, such as a reset token, so a log gets the route's template. */
  loggedPath(method: string, path: string): string {
    if (!this.#hasPathArguments) return path
    const target = this.target(method, path)
    if (target?.style === 'declared') return target.route.path
    if (target && !(this.find(target) instanceof Problem)) return path
    // A path that just misses its route, by its method or by a slash, still holds the arguments.
    const [other] = METHODS.flatMap((each) => this.#paths.find(each, path)?.item ?? [])
    return other?.route.path ?? this.#paths.knownStart(path)
  }

  /** The endpoint may be closed. Do not await before you get its procedure: a reload could replace the routine. */
  find(target: Target): Endpoint | Problem {
    this.#follow()
    if (target.style === 'refused') return target.problem
    if (target.style === 'declared') return this.#declared.get(target.route) ?? NOT_FOUND
    return this.#named.get(target.exposure)?.[target.style].find(target.method, target.name) ?? NOT_FOUND
  }

  #namedTarget(method: string, path: string): Target | undefined {
    if (!this.#servesByName || !path.startsWith(this.#prefix)) return undefined
    const slash = path.indexOf('/', this.#prefix.length)
    if (slash < 0) return undefined
    const spelling = decode(path.slice(this.#prefix.length, slash))
    const rules = this.#bySchema.get(spelling) ?? this.#byFold.get(foldName(spelling))
    if (!rules) return undefined
    const rest = path.slice(slash + 1, path.endsWith('/') ? -1 : undefined)
    const isRpc = rules.rpc.length > 0 && rest.startsWith('rpc/')
    const written = isRpc ? rest.slice('rpc/'.length) : rest
    const name = written.includes('/') ? '' : decode(written)
    const exposure = isRpc ? this.#rpcRule(rules.rpc, name) : rules.conventional
    return exposure && { exposure, style: isRpc ? 'rpc' : 'conventional', method, name }
  }

  /** A name that no rule serves goes to a protected rule, so that a stranger gets the same 401 as for one that exists. */
  #rpcRule(rules: readonly Exposure[], name: string): Exposure | undefined {
    const [first] = rules
    if (!first || rules.length === 1) return first
    this.#follow()
    const found = this.#rpc.get(first.schema)?.find('POST', name)
    return !found || found instanceof Problem ? first : (found.access as Exposure)
  }

  #follow(): void {
    if (this.#procedures !== this.#db.procedures) this.#notices.review(this.#compile())
  }

  #compile(): Findings {
    const offered = this.#exposures.map((exposure) => ({
      exposure,
      ...offersOf(this.#db, exposure, this.#basePath),
    }))
    const byAddress = groupBy(
      offered.flatMap(({ offers }) => offers),
      addressOf,
    )
    const faults: string[] = []
    const all: Endpoint[] = []
    this.#named = new Map()
    for (const { exposure, offers, faults: own } of offered) {
      const granted = grantAll(this.#db, exposure, offers)
      // A route that names no routine also leaves `bind` unused, and that would only mislead.
      faults.push(...(own.length > 0 ? own : granted.faults))
      const endpoints = offers.map((offer, at) => {
        const rival = byAddress.get(addressOf(offer))?.find((other) => other !== offer)
        const fault = rival && clash(offer, rival)
        // Two routines of one rule may come to share a name by no fault of the config, so they are only closed.
        if (fault && (offer.declared || (!rival.declared && rival.where !== offer.where))) faults.push(fault)
        return toEndpoint(this.#db, offer, granted.grants[at] as Grant, offer.fault ?? fault)
      })
      this.#named.set(exposure, {
        conventional: new NameTable(endpoints, 'conventional'),
        rpc: new NameTable(endpoints, 'rpc'),
      })
      all.push(...endpoints)
    }
    this.#declared = new Map(all.flatMap((endpoint) => (endpoint.declared ? [[endpoint.declared, endpoint]] : [])))
    const bySchema = groupBy(all, ({ access }) => access.schema)
    this.#rpc = new Map([...bySchema].map(([schema, endpoints]) => [schema, new NameTable(endpoints, 'rpc')]))
    this.#endpoints = all.filter(({ closed }) => !closed)
    this.#procedures = this.#db.procedures
    return { endpoints: all, faults: [...new Set(faults)], unused: offered.flatMap(({ unused }) => unused) }
  }
}

function addressOf({ method, path }: RouteOffer): string {
  return `${method} ${path}`
}

function clash(offer: RouteOffer, rival: RouteOffer): string {
  if (!offer.declared && !rival.declared && offer.where !== rival.where) {
    const rules = [offer.where, rival.where].sort().join(' and ')
    return `${rules} both serve ${addressOf(offer)}. Take it out of one, as with '!${offer.name}' in rpc`
  }
  const [one, other] = [offer, rival].map(({ declared, overloads }) => declared?.where ?? overloads[0]?.name)
  return `${one} and ${other} are both ${addressOf(offer)}. Rename one`
}

/** Broken percent-encoding names nothing. */
function decode(segment: string): string {
  try {
    return segment.includes('%') ? decodeURIComponent(segment) : segment
  } catch {
    return ''
  }
}
