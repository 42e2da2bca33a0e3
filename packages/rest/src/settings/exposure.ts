import { UsageError } from '@ezado/core'
import { type Access, readAccess, readExpose } from '../access/rule.js'
import type { RestOptions, RestRule, ServedRoutines } from '../model/options.js'
import { type DeclaredRoute, readRoutes } from './declared-route.js'

/** One rule of `expose`, checked: who may call, and what is served. */
export interface Exposure extends Access {
  readonly conventions: boolean
  readonly routes: readonly DeclaredRoute[]
  /** Names and patterns. */
  readonly rpc: readonly string[]
}

export function readExposures(expose: RestOptions['expose'], schemas: readonly string[], basePath: string): Exposure[] {
  const exposures = readExpose<RestRule, Exposure>(expose, schemas, {
    caller: 'createRestApi()',
    example: "'public'",
    ownKeys: ['routes', 'rpc', 'conventions'],
    read(where, schema, rule: RestRule): Exposure {
      const access = readAccess(where, schema, rule)
      return {
        ...access,
        conventions: readConventions(where, rule),
        routes: 'routes' in rule ? readRoutes(access, rule.routes, basePath) : [],
        rpc: 'rpc' in rule ? readRpc(where, rule.rpc) : [],
      }
    },
  })
  for (const { where, schema } of exposures.filter(({ conventions }) => conventions)) {
    const first = exposures.find((other) => other.conventions && other.schema === schema)
    if (first?.where === where) continue
    throw new UsageError(
      `${first?.where} and ${where} both serve ${schema} by convention. Give one of them routes or rpc`,
    )
  }
  return exposures
}

function readConventions(where: string, served: ServedRoutines): boolean {
  if (!('conventions' in served)) return !('routes' in served || 'rpc' in served)
  if (typeof served.conventions === 'boolean') return served.conventions
  throw new UsageError(`${where}.conventions must be true or false, or be left out`)
}

function readRpc(where: string, rpc: ServedRoutines['rpc']): string[] {
  if (typeof rpc === 'boolean') return rpc ? ['*'] : []
  if (Array.isArray(rpc) && rpc.every((entry) => typeof entry === 'string' && entry !== '')) return [...rpc]
  throw new UsageError(`${where}.rpc must be true, or a list of routines and patterns such as ['usp_Report*']`)
}
