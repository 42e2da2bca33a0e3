import { UsageError } from '@ezado/core'
import { type Access, readAccess, readExpose } from '../access/rule.js'
import type { RestOptions, ServedRoutines } from '../model/options.js'
import { type DeclaredRoute, readRoutes } from './declared-route.js'

/** One entry of `expose`, checked: who may call, and what is served. */
export interface Exposure extends Access {
  readonly conventions: boolean
  readonly routes: readonly DeclaredRoute[]
  /** Names and patterns. */
  readonly rpc: readonly string[]
}

/** The result is keyed by the factory's own spelling of each schema. */
export function readExposures(
  expose: RestOptions['expose'],
  schemas: readonly string[],
  basePath: string,
): Map<string, Exposure> {
  const exposures = readExpose(expose, schemas, {
    caller: 'createRestApi()',
    example: "'public'",
    ownKeys: ['routes', 'rpc', 'conventions'],
    read(where, schema, rule: Exclude<RestOptions['expose'][string], 'public'>): Exposure {
      const access = readAccess(where, schema, rule)
      return {
        ...access,
        conventions: readConventions(where, rule),
        routes: 'routes' in rule ? readRoutes(access, rule.routes, basePath) : [],
        rpc: 'rpc' in rule ? readRpc(where, rule.rpc) : [],
      }
    },
  })
  return new Map(exposures.map((exposure) => [exposure.schema, exposure]))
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
