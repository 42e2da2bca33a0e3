import { UsageError } from '@ezado/core'
import { checkKeys, findName, foldName, optionEntries } from '@ezado/core/dialect'
import { isRecord } from '@ezado/core/internal'
import type { ErrorMap } from '../http/problem.js'
import type { AccessRule, Claims, SecurityScheme } from '../model/options.js'
import { readErrors } from './error-map.js'

/** One entry of `bind` or `context`: how to get one value from the caller's claims. */
export interface ClaimSource {
  /** As the rule spells it. */
  readonly name: string
  read(claims: Claims): unknown
}

/** Who may call: one rule of `expose`, checked. A public one has no `rule`. */
export interface Access {
  /** How messages name the rule, such as `expose.dbo` or `expose.dbo[1]`. */
  readonly where: string
  readonly schema: string
  readonly rule?: AccessRule & { readonly securityScheme: SecurityScheme }
  /** The request headers that `auth` reads. `undefined` if nothing describes `auth`, or the schema is public. */
  readonly credentialHeaders?: readonly string[] | undefined
  readonly bind: readonly ClaimSource[]
  /** The routines that may do without a bound parameter. `undefined` when all may. */
  readonly unbound?: readonly string[] | undefined
  readonly context: readonly ClaimSource[]
  /** What the context's `role` may be. */
  readonly roles: readonly string[]
  readonly errors: ErrorMap
  readonly database?: AccessRule['database'] | undefined
}

const UNDESCRIBED: SecurityScheme = { type: 'apiKey', in: 'header', name: 'Authorization' }
const PROTECTING_KEYS = ['authorize', 'bind', 'unbound', 'context', 'roles', 'securityScheme']

/** How one kind of server reads its part of `expose`. */
interface ExposeReader<Rule, Exposure> {
  /** The function that was given `expose`, and a rule that it takes. Error messages show both. */
  readonly caller: string
  readonly example: string
  /** The members of a rule that say what is served. */
  readonly ownKeys: readonly string[]
  /** `rule` is a plain object whose keys are checked. The text `'public'` arrives as `{ auth: 'public' }`. */
  read(where: string, schema: string, rule: Rule): Exposure
}

/** Reads each rule of `expose`, for REST and for MCP. `read` gets the factory's own spelling of the schema. */
export function readExpose<Rule extends object, Exposure>(
  expose: Readonly<Record<string, Rule | 'public' | readonly Rule[]>>,
  schemas: readonly string[],
  { caller, example, ownKeys, read }: ExposeReader<Rule, Exposure>,
): Exposure[] {
  const entries = isRecord(expose) ? optionEntries<unknown>(expose) : []
  if (entries.length === 0) {
    throw new UsageError(`${caller}: expose must name a schema, as in { ${schemas[0]}: ${example} }`)
  }
  const seen = new Set<string>()
  return entries.flatMap(([name, given]) => {
    const where = `expose.${name}`
    const schema = findName(schemas, name)
    if (schema === undefined) {
      throw new UsageError(`${where}: there is no such schema. The factory has ${schemas.join(', ')}`)
    }
    if (seen.has(schema))
      throw new UsageError(`${where}: ${schema} is named twice. Keep one rule, or make a list of them`)
    seen.add(schema)
    const readRule = (place: string, each: unknown): Exposure => {
      // Anything else is read as an empty rule, which `read` refuses with its own advice.
      const rule = isRecord(each) ? each : each === 'public' ? { auth: each } : {}
      return read(
        place,
        schema,
        checkKeys(place, rule as Rule, ['auth', 'errors', 'database', ...PROTECTING_KEYS, ...ownKeys]),
      )
    }
    if (!Array.isArray(given)) return [readRule(where, given)]
    if (given.length === 0) throw new UsageError(`${where} is an empty list. Give it a rule, or remove it`)
    return Array.from(given, (each, at) => readRule(`${where}[${at}]`, each))
  })
}

/** Reads who may call, from a rule that `readExpose` has given. */
export function readAccess(where: string, schema: string, given: { readonly auth?: unknown }): Access {
  const errors = readErrors(`${where}.errors`, (given as AccessRule).errors)
  const { database } = given as AccessRule
  if ('database' in given && typeof database !== 'function') {
    throw new UsageError(`${where}.database must be a function that picks one, or be left out`)
  }
  const open: Access = { where, schema, bind: [], context: [], roles: [], errors, database }
  const { auth } = given
  if (auth !== 'public' && typeof auth !== 'function') {
    throw new UsageError(`${where} must be 'public', or have a function as auth, or have auth: 'public'`)
  }
  const rule = given as AccessRule
  if (auth === 'public') {
    const idle = PROTECTING_KEYS.find((key) => key in rule)
    if (idle) throw new UsageError(`${where}.${idle} needs a function as auth, since a public caller has no claims`)
    return open
  }
  if ('authorize' in rule && typeof rule.authorize !== 'function') {
    throw new UsageError(`${where}.authorize must be a function, or be left out`)
  }
  const bind = readSources(where, rule, 'bind', "{ personId: 'sub' }")
  if (new Set(bind.map(({ name }) => foldName(name))).size < bind.length) {
    throw new UsageError(`${where}.bind names one parameter in two spellings. Keep one`)
  }
  const unbound = readNames(where, rule, 'unbound', "routines, such as ['getProducts']")
  if (unbound && bind.length === 0) throw new UsageError(`${where}.unbound needs bind beside it`)

  const context = readSources(where, rule, 'context', "{ tenant_id: 'tid' }")
  const roles = readNames(where, rule, 'roles', "database roles, such as ['reader']")
  if (context.some(isRole) && !roles?.length) {
    throw new UsageError(`${where}.context has a role, so ${where}.roles must list those that a caller may take`)
  }
  if (roles && !context.some(isRole)) throw new UsageError(`${where}.roles needs a role in context beside it`)

  const described = rule.securityScheme ?? rule.auth.securityScheme
  if (described !== undefined && typeof described?.type !== 'string') {
    throw new UsageError(`${where}.securityScheme must be an object such as { type: 'http', scheme: 'bearer' }`)
  }
  const securityScheme = Object.fromEntries(optionEntries(described ?? UNDESCRIBED)) as SecurityScheme
  const credentialHeaders = described && headersOf(securityScheme)
  return { ...open, rule: { ...rule, securityScheme }, credentialHeaders, bind, unbound, context, roles: roles ?? [] }
}

function headersOf({ type, in: place, name }: SecurityScheme): string[] | undefined {
  if (!['apiKey', 'http', 'oauth2', 'openIdConnect'].includes(type)) return undefined
  return [...new Set(['Authorization', 'Cookie', ...(place === 'header' ? [`${name}`] : [])])]
}

/** PostgreSQL reads the name of a setting in any case. */
export function isRole({ name }: ClaimSource): boolean {
  return name.toLowerCase() === 'role'
}

function readSources(where: string, rule: AccessRule, member: 'bind' | 'context', example: string): ClaimSource[] {
  if (member in rule && !isRecord(rule[member])) {
    throw new UsageError(`${where}.${member} must be an object such as ${example}, or be left out`)
  }
  return optionEntries(rule[member] ?? {}).map(([name, source]): ClaimSource => {
    if (typeof source === 'function') return { name, read: source }
    if (typeof source !== 'string' || source === '') {
      throw new UsageError(`${where}.${member}.${name} must be the name of a claim, or a function of the claims`)
    }
    return { name, read: (claims) => (Object.hasOwn(claims, source) ? claims[source] : undefined) }
  })
}

function readNames(where: string, rule: AccessRule, member: 'unbound' | 'roles', what: string): string[] | undefined {
  if (!(member in rule)) return undefined
  const names = rule[member]
  if (Array.isArray(names) && names.every((name) => typeof name === 'string' && name !== '')) return [...names]
  throw new UsageError(`${where}.${member} must be a list of ${what}, or be left out`)
}
