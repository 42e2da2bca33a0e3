import type { Diagnostic, ProcedureFactory } from '@ezado/core'
import { findName, groupBy, routeOf } from '@ezado/core/dialect'
import type { RestLogEntry, RestOptions } from '@ezado/rest'
import type { Project } from '../connections/project.js'
import { ownRoutines } from '../definitions.js'
import type { Route } from '../output/routines.js'
import { amend, loadRest, loadRestInternals } from './exposure.js'

export interface Routes {
  /** By the routine's key. */
  readonly byRoutine: ReadonlyMap<string, readonly (Route & { readonly rule?: string })[]>
  readonly diagnostics: readonly Diagnostic[]
}

/** Asks the API itself, so that the answer cannot differ from what `serve` does. */
export async function servedRoutes(db: ProcedureFactory, project: Project, options: RestOptions): Promise<Routes> {
  // A rule for a schema that the command has left out is no mistake.
  const rules = Object.entries(options.expose).filter(([schema]) => findName(db.schemas, schema))
  if (rules.length === 0) return { byRoutine: new Map(), diagnostics: [] }
  const { createRestApi } = await loadRest(project)
  const { ruleOf } = await loadRestInternals(project)
  const diagnostics: Diagnostic[] = []
  const log = ({ code, message }: RestLogEntry): void =>
    void diagnostics.push({ schema: '', code: code ?? 'rest', message })
  try {
    const routes = createRestApi(db, amend(options, { expose: Object.fromEntries(rules), log })).routes()
    const ruled = routes.map((route) => ({ ...route, rule: ruleOf(route) }))
    return { byRoutine: groupBy(ruled, ({ procedure }) => procedure), diagnostics }
  } catch (error) {
    if (!(error instanceof Error) || error.name !== 'UsageError') throw error
    // The list of routines is what helps to put a route right, so it is still shown.
    const message = `No route is served, since ezado serve would not start: ${error.message}`
    return { byRoutine: new Map(), diagnostics: [{ schema: '', code: 'invalid-rest', message }] }
  }
}

/** What `--public` would serve, for a project that says nothing about REST yet. */
export function conventionalRoutes(db: ProcedureFactory, { basePath = '/api' }: RestOptions): Routes {
  const entries = ownRoutines(db.procedures).flatMap((routine): [string, Route[]][] => {
    const route = routeOf(routine)
    if (!route) return []
    const path = [basePath.replace(/\/$/, ''), ...[routine.schema, route.name].map(encodeURIComponent)].join('/')
    return [[routine.key, [{ method: route.method, path }]]]
  })
  return { byRoutine: new Map(entries), diagnostics: [] }
}
