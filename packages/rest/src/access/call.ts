import { types } from 'node:util'
import {
  type PoolCaller,
  type Procedure,
  type ProcedureFactory,
  toJson,
  UsageError,
  ValidationError,
} from '@ezado/core'
import { databasesOf, isRecord } from '@ezado/core/internal'
import { FORBIDDEN, Problem } from '../http/problem.js'
import type { Claims, RestCall, RestRequest, RestRoute } from '../model/options.js'
import { anonymousClaims, isAnonymous } from './anonymous.js'
import { needsCredentials } from './authenticate.js'
import type { Grant } from './grants.js'
import { type Access, type ClaimSource, isRole } from './rule.js'

type RequestInput = Parameters<Procedure['loadFromRequest']>[0]
type Values = Record<string, unknown>

/**
 * A fresh procedure that runs in the caller's context. Do not await between finding the grant and this call:
 * a reload could replace the routine.
 */
export function openCall<Request extends RestRequest>(
  db: PoolCaller,
  { access, routine }: Grant,
  request: Request,
  route: RestRoute,
  claims: Claims | undefined,
): RestCall & { readonly request: Request } {
  const caller = claims && access.context.length > 0 ? withContext(db, access, claims) : db
  return { request, route, claims, procedure: caller.getProcedure(access.schema, routine) }
}

/** As `openCall`, on the database that the rule picks. It keeps the routine that the grant was made for while it waits. */
export async function openPickedCall<Request extends RestRequest>(
  db: ProcedureFactory,
  grant: Grant,
  request: Request,
  route: RestRoute,
  claims: Claims | undefined,
): Promise<RestCall & { readonly request: Request }> {
  const { database, where, schema } = grant.access
  const callsOf = databasesOf(db)
  const picked = database ? await database(claims ?? {}, { ...openCall(db, grant, request, route, claims), db }) : db
  const caller = callsOf(picked)
  if (caller && picked?.schemas.includes(schema)) return openCall(caller, grant, request, route, claims)
  const log = `${where}.database gave neither the factory nor an open database of its on() that has ${schema}`
  throw new Problem(403, FORBIDDEN.detail, { log })
}

export async function isAuthorized({ access: { rule } }: Grant, call: RestCall): Promise<boolean> {
  if (!rule) return true
  return call.claims !== undefined && (!rule.authorize || (await rule.authorize(call.claims, call)) === true)
}

/** Throws a 403 when a claim is missing, or a 401 if the caller is anonymous. */
export function boundValues({ access, bound }: Grant, claims: Claims): Values {
  return Object.fromEntries(bound.map(({ key, source }) => [key, present(source.read(claims), key, access, claims)]))
}

/** Whether a caller with no credentials has every claim that the grant needs. `authorize` may still refuse. */
export function admitsAnonymous({ access, bound }: Grant): boolean {
  const claims = access.rule && anonymousClaims(access.rule.auth)
  const needed: ClaimSource[] = [...bound.map(({ source }) => source), ...access.context.filter(isRole)]
  try {
    return claims !== undefined && needed.every((source) => !isMissing(source.read(claims)))
  } catch {
    return false
  }
}

/** Gives the procedure the client's arguments, and the bound ones that the client may not set. */
export function loadArguments(
  grant: Grant,
  { procedure, claims }: RestCall,
  input: Omit<RequestInput, 'overloads'>,
): void {
  const { overloads } = grant
  const bound = input.bound ?? (claims && boundValues(grant, claims))
  try {
    // Spreading `input` would cost more than routing does.
    const { path, query, ignoreQueryKey, json, body, values, missingArguments, maxDepth } = input
    procedure.loadFromRequest({
      path,
      query,
      ignoreQueryKey,
      json,
      body,
      values,
      missingArguments,
      maxDepth,
      bound,
      overloads,
    })
  } catch (error) {
    if (bound && error instanceof ValidationError) refuseUnfitClaims(procedure, { bound, overloads })
    throw error
  }
}

/**
 * A claim that its parameter refuses is no fault of the request, so it is not a 400. The claims are tried alone, since a
 * client can put any path into an issue.
 */
function refuseUnfitClaims(procedure: Procedure, input: RequestInput & { readonly bound: object }): void {
  try {
    procedure.loadFromRequest(input)
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error
    const unfit = error.issues.find(({ path }) => Object.hasOwn(input.bound, path.replace(/[.[].*/s, '')))
    if (unfit) throw unfitClaims(`A claim does not fit its parameter: ${unfit.message}`)
  }
}

function withContext(db: PoolCaller, access: Access, claims: Claims): PoolCaller {
  const entries = access.context.flatMap((source) => {
    const what = `the context's ${source.name}`
    const value = source.read(claims)
    // A role is never left unset: the call would then have all the rights of the login.
    if (isMissing(value) && isAnonymous(claims) && !isRole(source)) return []
    const text = contextText(present(value, what, access, claims), what)
    if (isRole(source) && !access.roles.includes(text)) {
      throw new Problem(403, FORBIDDEN.detail, { log: `The caller's role is not one of ${access.where}.roles` })
    }
    return [[source.name, text]]
  })
  try {
    return db.withContext(Object.fromEntries(entries))
  } catch (error) {
    throw error instanceof UsageError ? unfitClaims(`A claim does not fit the context: ${error.message}`) : error
  }
}

function contextText(value: unknown, what: string): string {
  if (typeof value === 'string') return value
  if (typeof value === 'bigint' || typeof value === 'boolean') return `${value}`
  // A longer number was rounded when the token was parsed, and may now be another tenant's.
  if (typeof value === 'number' && Math.abs(value) <= Number.MAX_SAFE_INTEGER) return `${value}`
  if (Array.isArray(value) || isRecord(value)) return toJson(value)
  throw unfitClaims(`A claim does not fit ${what}: give it as text`)
}

function present(value: unknown, what: string, access: Access, claims: Claims): unknown {
  if (types.isPromise(value)) {
    // Nobody awaits it, and its rejection would end the process.
    value.catch(() => {})
    throw new UsageError(`The function that fills ${what} must not be async. Look the value up in auth`)
  }
  if (!isMissing(value)) return value
  throw isAnonymous(claims) ? needsCredentials(access) : unfitClaims(`No claim fills ${what}`)
}

/** Oracle would take the empty string for NULL. */
function isMissing(value: unknown): boolean {
  return value === undefined || value === null || value === ''
}

function unfitClaims(log: string): Problem {
  return new Problem(403, 'The credentials lack a claim that this endpoint needs.', { log })
}
