import type { ProcedureDefinition } from '@ezado/core'
import { memberName } from '@ezado/core/internal'
import { groupByKey, inputsOf } from '../definitions.js'

export interface SuggestedRoute {
  readonly schema: string
  /** Such as `GET /member/{memberId}`. */
  readonly route: string
  readonly routine: string
}

const MOST_READS = 3
const MOST_ROUTES = 5
const HOUSE_PREFIX = /^(u?sp|u?fn|udf|proc|pr|[pf])$/
const READ_VERB = /^(get|list|find|search|select|read|fetch)$/

/** A few routes to start from, reads first. No two clash, so all of them can be served at once. */
export function suggestRoutes(routines: readonly ProcedureDefinition[]): SuggestedRoute[] {
  const alone = [...groupByKey(routines).values()].filter(({ length }) => length === 1).flat()
  const byPath = new Map<string, SuggestedRoute>()
  for (const routine of alone) {
    const route = routeFor(routine)
    const path = route?.replace(/\/\{.*/, '')
    if (route && path && !byPath.has(path))
      byPath.set(path, { schema: routine.schema, route, routine: memberName(routine) })
  }
  const reads = [...byPath.values()].filter(({ route }) => route.startsWith('GET'))
  const writes = [...byPath.values()].filter((each) => !reads.includes(each))
  return [...reads.slice(0, Math.max(MOST_READS, MOST_ROUTES - writes.length)), ...writes].slice(0, MOST_ROUTES)
}

function routeFor(routine: ProcedureDefinition): string | undefined {
  const member = routine.key.slice(routine.schema.length + 1)
  // A leading underscore is the usual mark of a private routine.
  if (!/^[a-z]/i.test(routine.name) || !/^[\w.]+$/.test(member)) return undefined
  const all = member.split(/[._]|(?<=[a-z\d])(?=[A-Z])/).map((word) => word.toLowerCase())
  const words = all.filter((word, at) => word !== '' && (at > 0 || !HOUSE_PREFIX.test(word)))
  const inputs = inputsOf(routine)
  const fitsUrl = inputs.every(({ type }) => !['record', 'array', 'json', 'binary'].includes(type.kind))
  const seemsToRead = words.some((word) => READ_VERB.test(word)) && !routine.annotations.nonQuery
  const isGet = fitsUrl && !routine.writes && (routine.readOnly || seemsToRead)
  const name = words.filter((word) => (isGet ? !READ_VERB.test(word) : word !== 'post')).join('-')
  // The docs page has that path.
  if (name === '' || name === 'docs') return undefined
  const [first] = inputs
  const ownIds = ['id', ...words.map((word) => `${word}Id`)]
  const id = isGet && first?.default === 'none' && ownIds.includes(first.key) ? `/{${first.key}}` : ''
  return `${isGet ? 'GET' : 'POST'} /${name}${id}`
}
