import { findName } from '@ezado/core/dialect'
import { readProject } from '../connections/project.js'
import { groupByKey, namedOverloads, ownRoutines, withRequired } from '../definitions.js'
import { learnedResult } from '../output/learned-result.js'
import { diagnosticList, routineDetails, routineList, type Shown } from '../output/routines.js'
import { note, print, printJson } from '../output/terminal.js'
import { typedResults } from '../shapes/typed-results.js'
import { type ExposureFlags, restOptions } from './exposure.js'
import type { AllFlag, SourceFlags } from './flags.js'
import { findRoutines, schemaOf } from './routine-name.js'
import { conventionalRoutes, servedRoutes } from './served-routes.js'
import { openCatalog, withSession } from './session.js'

export async function inspect(name: string | undefined, flags: SourceFlags & ExposureFlags & AllFlag): Promise<void> {
  const project = await readProject(flags)
  const options = restOptions(project, flags)
  const exposed = Object.keys(options.expose)
  const preview = exposed.length === 0 && project.config.rest?.expose === undefined
  const named = name === undefined || project.snapshot ? undefined : schemaOf(name, project)
  const onlyExposed = project.unnamed && !project.declaresSchemas && exposed.length > 0
  await withSession(openCatalog(project, flags, named ?? (onlyExposed ? exposed : undefined)), async (session) => {
    const { db } = session
    const schema = name === undefined ? undefined : findName(db.schemas, name)
    const inFull = name !== undefined && schema === undefined
    const found = inFull
      ? findRoutines(db.procedures, name, session.diagnostics, project)
      : db.procedures.filter((routine) => routine.schema === (schema ?? routine.schema))
    const chosen = new Set(ownRoutines(found, inFull || flags.all))
    const served = preview ? conventionalRoutes(db, options) : await servedRoutes(db, project, options)
    const typed = typedResults(db.procedures, db.shapes())
    const routines = [...groupByKey(db.procedures).values()]
      .flatMap(namedOverloads)
      .filter(([, routine]) => chosen.has(routine))
      .map(([callName, routine]): Shown => {
        const endpoints = served.byRoutine.get(routine.key) ?? []
        const routes = endpoints.map(({ method, path }) => ({ method, path }))
        return {
          ...withRequired(routine, db.missingArguments),
          callName,
          route: routes[0] ?? null,
          routes,
          rules: endpoints.flatMap(({ rule }) => rule ?? []),
          typed: typed.get(routine) ?? null,
        }
      })
    const diagnostics = [...session.diagnostics, ...served.diagnostics].filter(
      (each) =>
        !inFull ||
        each.code === 'invalid-rest' ||
        routines.some((routine) => each.schema === routine.schema && (each.routine ?? routine.name) === routine.name),
    )
    if (flags.json) return printJson({ routines, served: !preview, diagnostics })
    const details = (routine: Shown): string[] => [...routineDetails(routine), learnedResult(routine, db)]
    const sections = inFull ? routines.flatMap(details) : routineList(routines, found.length - chosen.size)
    // A sign-out runs no routine, so it has no row in the table.
    const signOuts = (name === undefined && served.byRoutine.get('')) || []
    const others = signOuts.map(({ method, path, rule }) => `${method} ${path} signs out, under ${rule}`)
    print(...sections, others.join('\n'), diagnosticList(diagnostics))
    const routed = preview && routines.find(({ route }) => route)
    if (routed)
      note(`Nothing is exposed yet. The routes are those that ezado serve --public ${routed.schema} would serve`)
  })
}
