import { types } from 'node:util'
import { Procedure } from '@ezado/core'
import { isRecord } from '@ezado/core/internal'
import type { Claims } from '../model/options.js'

/** These outputs report on the call, and have a value after a failed lookup too. */
const STATUS_OUTPUT = /^(?:return_?value|message_?result|sql_?error_?id|json_?result)$/i
/** What the engines call a `COUNT(*)` that was given no name. */
const COUNT_COLUMN = /^(?:count|count\(\*\)|column1|)$/i
/** Claims may be a graph with cycles, such as an ORM's entity. */
const DEEPEST = 8

const verified = new WeakSet<object>()

/** Marks claims that a signature stands behind, so that they admit whatever they look like. */
export function vouchFor(claims: object): object {
  verified.add(claims)
  return claims
}

/**
 * Whether what `auth` gave names a caller. A lookup that found nothing often gives an object all the same: a row of
 * NULLs, a failed `tryCall`, or a call's result with nothing in it.
 */
export function isClaims(value: unknown): value is Claims {
  // An empty list of rows, an Error or a Response is how a function says no by mistake.
  if (!isRecord(value) || value instanceof Response || value instanceof Procedure) return false
  if (verified.has(value)) return true
  if (value.ok === false && 'error' in value) return false
  const found = contentsOf(value.ok === true && isRecord(value.result) ? value.result : value)
  return found ? !isNothing(found) : !isAllNull(value, DEEPEST)
}

/** The data and the routine's own outputs, if this is a call's result, or the rows if it is a driver's. */
function contentsOf(result: Claims): unknown[] | undefined {
  if ('rows' in result && ('rowCount' in result || 'metaData' in result)) return [result.rows]
  if ('recordsets' in result && 'rowsAffected' in result) return [result.recordsets, result.output]
  if (!isRecord(result.output) || !('returnValue' in result)) return undefined
  const data = typeof result.json === 'string' ? JSON.parse(result.json) : result.data
  return [isZero(data) ? null : data, ...ownValues(result.output)]
}

/** A count of none, or the "no" of an engine without booleans. */
function isZero(value: unknown): boolean {
  return value === 0 || value === '0' || value === 0n
}

function ownValues(record: Claims): unknown[] {
  return Object.entries(record).flatMap(([key, value]) => (STATUS_OUTPUT.test(key) ? [] : [value]))
}

function isNothing(value: unknown): boolean {
  if (Array.isArray(value)) return value.every(isNothing)
  if (!isRecord(value)) return value === null || value === undefined || value === false
  return Object.entries(value).every(([key, member]) => isNothing(member) || (COUNT_COLUMN.test(key) && isZero(member)))
}

/** `{}` is not: it is how a function admits a caller about whom it has nothing to say. */
function isAllNull(value: unknown, depth: number): boolean {
  // A promise is a lookup that was not awaited, and so has found nothing yet.
  if (!isRecord(value) || depth === 0) return value === null || value === undefined || types.isPromise(value)
  const own = ownValues(value)
  const members = own.length > 0 ? own : Object.values(value)
  return members.length > 0 && members.every((member) => isAllNull(member, depth - 1))
}
