import { existsSync } from 'node:fs'
import { UsageError } from '@ezado/core'
import { findConfig, readProject } from '../connections/project.js'
import { ownRoutines } from '../definitions.js'
import { createFiles } from '../files/output-file.js'
import { databaseModule } from '../generate/database-module.js'
import { configText } from '../init/config-text.js'
import { suggestAnnotations } from '../init/suggested-annotations.js'
import { suggestRoutes } from '../init/suggested-routes.js'
import { count } from '../output/table.js'
import { print, printJson, warn } from '../output/terminal.js'
import { countTyped, describeTyped } from '../shapes/typed-results.js'
import type { SourceFlags } from './flags.js'
import { openSession, requireConnections, requireSchemas, withSession } from './session.js'

const CONFIG = 'ezado.config.ts'
const NEXT = [
  ['npx ezado inspect', 'lists the routines'],
  ['npx ezado serve --docs', `serves the routes that you have uncommented in ${CONFIG}`],
] as const

export async function init(flags: SourceFlags & { readonly out: string }): Promise<void> {
  const { out, connections, encoding } = flags
  const existing = findConfig()
  if (existing)
    throw new UsageError(`This folder has ${existing} already. For new types, run ezado generate --out ${out}`)
  if (existsSync(out)) throw new UsageError(`${out} is there already. Choose another file for the types with --out`)
  if (connections === '-') throw new UsageError('The config has to name its connections, so give --connections a file')
  const project = await readProject(flags)
  if (Object.keys(project.config).length > 0) {
    throw new UsageError(`${connections} is a config already. Give it to the other commands with --config`)
  }
  await withSession(openSession(project, flags), async ({ db, plans, diagnostics }) => {
    requireConnections(diagnostics)
    requireSchemas(db.schemas, diagnostics, flags.schema !== undefined)
    const missing = diagnostics.filter(({ code }) => code === 'schema-not-found').map(({ schema }) => schema)
    const used = plans
      .filter((plan) => 'recipe' in plan)
      .filter(({ name }) => db.schemas.includes(name) && !missing.includes(name))
    const origins = used.map(({ name, variable, formerName }) => ({ name, variable, formerName }))
    const routines = ownRoutines(db.procedures)
    await createFiles([
      [
        CONFIG,
        configText({
          origins,
          connections,
          encoding,
          routes: suggestRoutes(routines),
          annotations: suggestAnnotations(routines),
          typesFile: out,
        }),
      ],
      [out, databaseModule(routines, { missingArguments: 'strict', shapes: db.shapes() })],
    ])

    const unset = used.flatMap(({ variable, recipe }) =>
      variable && process.env[variable]?.trim() !== recipe.connection ? variable : [],
    )
    const variables = [...new Set(unset)]
    const next = NEXT.map(([command]) => command)
    if (flags.json) return printJson({ config: CONFIG, out, routines: routines.length, variables, next, diagnostics })
    warn(diagnostics)
    print(
      `Wrote ${CONFIG}, which exposes nothing yet, and the types of ${count(routines.length, 'routine')} to ${out}\n${describeTyped(countTyped(routines, db.shapes()))}`,
      variables.map((variable) => `No connection string was stored. Set ${variable} to it.`).join('\n'),
      ['Next:', ...NEXT.map(([command, purpose]) => `  ${command.padEnd(24)} # ${purpose}`)].join('\n'),
    )
  })
}
