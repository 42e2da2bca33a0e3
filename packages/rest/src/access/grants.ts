import type { ParameterDefinition, ProcedureDefinition, ProcedureFactory } from '@ezado/core'
import { memberName } from '@ezado/core/internal'
import { INTERNAL, NOT_FOUND, Problem } from '../http/problem.js'
import { isInput, isNamed } from './parameters.js'
import type { Access, ClaimSource } from './rule.js'
import { findRoutine, type Overloads } from './selection.js'

/** A routine that is to be served. Its `id` names the endpoint or tool, and stays the same across reloads. */
export interface Offer {
  readonly id: string
  readonly overloads: Overloads
}

/** What a rule makes of an offer. */
export interface Grant {
  readonly access: Access
  /** The `key` of the routine's definition. */
  readonly key: string
  /** The routine within its schema, as the database spells it. */
  readonly routine: string
  /** Those that may be called. There are none when `unbound` has closed them all. */
  readonly overloads: Overloads
  /** Those of them that have no bound parameter. */
  readonly unboundOverloads: Overloads
  readonly bound: readonly { readonly key: string; readonly source: ClaimSource }[]
  /** The inputs that always go as NULL, whatever the client would like. */
  readonly withheld?: readonly string[] | undefined
  /** The answer to every call, when none may run. */
  readonly closed: Problem | undefined
}

/** The bound names that each offer has ever had. */
type History = Map<string, Set<string>>
const histories = new WeakMap<Access, History>()

/** Gives a grant for each offer, in order, and the faults that should stop a start-up. Call it again after a reload. */
export function grantAll(
  db: ProcedureFactory,
  access: Access,
  offers: readonly Offer[],
): { grants: Grant[]; faults: string[] } {
  // A key that cannot work is the rule's mistake, and would otherwise be blamed on every caller's claims.
  db.withContext(Object.fromEntries(access.context.map(({ name }) => [name, name])))
  const listed = access.unbound?.map((name) => findRoutine(db, access.schema, name))
  const mayBeUnbound = listed && new Set(listed.flatMap((each) => (typeof each === 'string' ? [] : each)))
  const open = offers.map(({ overloads }) => bindRoutine(access, overloads, mayBeUnbound))
  const unused = unusedBind(access, open)
  const history: History = histories.get(access) ?? new Map()
  histories.set(access, history)
  const grants = open.map((grant, at) => {
    const id = offers[at]?.id ?? ''
    // A name that `bind` no longer finds may be in a routine that was renamed with it, and so has no history.
    const isListed = grant.overloads.every((overload) => mayBeUnbound?.has(overload))
    const isSuspect = unused !== undefined && !history.has(id) && !isListed
    const reason = isSuspect ? `${grant.key} is new, and ${unused}` : lostParameter(history, id, grant)
    if (reason) return { ...grant, closed: new Problem(500, INTERNAL, { log: reason }) }
    return grant.overloads.length === 0 ? { ...grant, closed: notListed(grant) } : grant
  })
  const faults = (listed ?? []).flatMap((each) => (typeof each === 'string' ? `${access.where}.unbound: ${each}` : []))
  return { grants, faults: unused ? [...faults, unused] : faults }
}

/**
 * How a declared route, RPC and MCP treat an argument that is left out. SQL Server takes a table that is left out as an
 * empty one, and a routine that writes could then erase rows.
 */
export function strictness(db: ProcedureFactory, { overloads }: Pick<Grant, 'overloads'>): 'refuse' | 'strict' {
  return db.missingArguments !== 'strict' && overloads.every(({ readOnly }) => readOnly) ? 'refuse' : 'strict'
}

/** The inputs that are the caller's to give. */
export function freeInputs(
  { bound, withheld = [] }: Grant,
  { parameters }: ProcedureDefinition,
): ParameterDefinition[] {
  const taken = [...bound.map(({ key }) => key), ...withheld]
  return parameters.filter((parameter) => isInput(parameter) && !taken.includes(parameter.key))
}

function bindRoutine(
  access: Access,
  all: Overloads,
  mayBeUnbound: ReadonlySet<ProcedureDefinition> | undefined,
): Grant {
  const boundIn = ({ parameters }: ProcedureDefinition): [string, ClaimSource][] =>
    parameters.filter(isInput).flatMap((parameter) => {
      const source = access.bind.find(({ name }) => isNamed(parameter, name))
      return source ? [[parameter.key, source]] : []
    })
  const overloads = all.filter((overload) => boundIn(overload).length > 0 || (mayBeUnbound?.has(overload) ?? true))
  return {
    access,
    key: all[0]?.key ?? '',
    routine: all[0] ? memberName(all[0]) : '',
    overloads,
    unboundOverloads: overloads.filter((overload) => boundIn(overload).length === 0),
    bound: [...new Map(overloads.flatMap(boundIn))].map(([key, source]) => ({ key, source })),
    closed: undefined,
  }
}

/** Renaming a bound parameter would hand it to the client. */
function lostParameter(history: History, id: string, { key, bound }: Grant): string | undefined {
  const now = bound.map(({ source }) => source.name)
  const ever = new Set([...(history.get(id) ?? []), ...now])
  history.set(id, ever)
  const lost = [...ever].find((each) => !now.includes(each))
  return lost && `${key} has lost its bound parameter ${lost}. Restore it, or check bind and restart`
}

function unusedBind({ where, schema, bind }: Access, grants: readonly Grant[]): string | undefined {
  const used = new Set(grants.flatMap(({ bound }) => bound.map(({ source }) => source)))
  const unused = bind.find((source) => !used.has(source))
  return (
    unused &&
    `${where}.bind.${unused.name}: no endpoint of ${where.endsWith(']') ? 'this rule' : schema} has an input of that name`
  )
}

function notListed({ access, key }: Grant): Problem {
  const log = `${key} has no bound parameter, and ${access.where}.unbound does not list it`
  return new Problem(404, NOT_FOUND.detail, { log })
}
