import type { Claims } from '@ezado/rest'
import { type Access, type Incoming, Problem, tokenFacts } from '@ezado/rest/internal'
import type { Visitor } from '../calls/visitor.js'
import { type Settings, webAddress } from '../settings.js'

const WELL_KNOWN = '/.well-known/oauth-protected-resource'
const DEFAULT_PATH = '/mcp'
const NO_TOKEN = new Problem(401, 'This tool needs a token.')
const LACKS_SCOPE = new Problem(403, 'The token lacks a scope. The call did not run.')

/** The endpoint's addresses, and the RFC 9728 metadata that tells a client where to get a token for it. */
export class ProtectedResource {
  readonly #url: URL | undefined
  readonly #paths: readonly string[]
  readonly #scopes: readonly string[]
  /** Where a client can get a token. The protocol requires one, so without any there is no metadata. */
  readonly #issuers: readonly string[]
  readonly #audiences: readonly string[]

  constructor({ url, scopes }: Settings, rules: readonly Access[]) {
    this.#url = url
    this.#scopes = scopes
    // A proxy may have taken a prefix off.
    this.#paths = [url?.pathname ?? DEFAULT_PATH, DEFAULT_PATH]
    const tokens = rules.flatMap(({ rule }) => (rule && tokenFacts(rule.auth)) ?? [])
    this.#issuers = [...new Set(tokens.flatMap(({ issuer = [] }) => issuer))].filter(webAddress)
    this.#audiences = tokens.flatMap(({ audience = [] }) => audience).filter(webAddress)
  }

  isEndpoint(path: string): boolean {
    return this.#paths.includes(path)
  }

  isMetadata(path: string): boolean {
    return path === WELL_KNOWN || path.startsWith(`${WELL_KNOWN}/`)
  }

  /** `undefined` unless a rule has a `jwt()` whose issuer is a web address. */
  metadata(request: Incoming): object | undefined {
    if (this.#issuers.length === 0) return undefined
    // A client asks for a token whose audience is this resource, so it gets the spelling that `jwt()` was given.
    const url = this.#url?.href
    const audience = this.#audiences.find((each) => url === undefined || new URL(each).href === url)
    const asked = new URL(request.url).origin + (request.path.slice(WELL_KNOWN.length) || DEFAULT_PATH)
    return {
      resource: audience ?? url ?? asked,
      authorization_servers: this.#issuers,
      scopes_supported: this.#scopes.length > 0 ? this.#scopes : undefined,
      bearer_methods_supported: ['header'],
    }
  }

  /** A 401 that points to the metadata, and names the scopes to ask for. */
  challenge(refusal: Problem, request: Incoming): Problem {
    if (this.#issuers.length === 0 && this.#scopes.length === 0) return refusal
    return this.#withChallenge(refusal, request, request.headers.has('authorization') ? 'invalid_token' : undefined)
  }

  /** If other credentials could cure a refused call, gives the HTTP answer that makes a client fetch them. */
  stepUp({ problem, claims }: Visitor['denials'][number], request: Incoming): Problem | undefined {
    if (problem.status === 401) return this.challenge(problem, request)
    if (problem.status !== 403 || !claims || this.#scopes.every((scope) => hasScope(claims, scope))) return undefined
    if (!request.headers.has('authorization')) return this.challenge(NO_TOKEN, request)
    return this.#withChallenge(LACKS_SCOPE, request, 'insufficient_scope')
  }

  #withChallenge(refusal: Problem, request: Incoming, error: string | undefined): Problem {
    const { origin, pathname } = this.#url ?? new URL(request.url)
    const fields = [
      error && `error="${error}"`,
      this.#issuers.length > 0 && `resource_metadata="${origin}${WELL_KNOWN}${pathname.replace(/\/$/, '')}"`,
      this.#scopes.length > 0 && `scope="${this.#scopes.join(' ')}"`,
    ]
    const headers = { 'www-authenticate': `Bearer ${fields.filter(Boolean).join(', ')}` }
    return new Problem(refusal.status, refusal.detail, { ...refusal.parts, headers })
  }
}

/** Entra ID has the claim `scp`, and writes `orders.read` there for the scope `api://shop/orders.read`. */
function hasScope({ scope, scp }: Claims, wanted: string): boolean {
  const granted = [scope, scp].flat().flatMap((each) => (typeof each === 'string' ? each.split(' ') : []))
  return granted.some((each) => each === wanted || wanted.endsWith(`/${each}`))
}
