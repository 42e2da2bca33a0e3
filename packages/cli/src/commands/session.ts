import { type Diagnostic, ProcedureFactory, UsageError } from '@ezado/core'
import { compilePattern, unquoteName } from '@ezado/core/internal'
import { defaultSchema } from '../connections/default-schema.js'
import { factoryConfig, makeDialects, unusable } from '../connections/load-connections.js'
import type { Plan } from '../connections/plan.js'
import { chosenSchemas, noConnections, type Project } from '../connections/project.js'
import { findConnection } from '../connections/selection.js'
import { unconnectedPlans } from '../connections/unconnected.js'
import { warn } from '../output/terminal.js'
import { routinesIn } from '../snapshot/snapshot-file.js'
import type { SourceFlags } from './flags.js'

/** An open factory, with all that was skipped on the way to it. */
export interface Session {
  readonly db: ProcedureFactory
  readonly plans: readonly Plan[]
  readonly diagnostics: readonly Diagnostic[]
}

const LEAVE_OUT = 'To leave a connection out, name the others with --schema'
const UNNAMED_LABEL = 'from --db or DATABASE_URL'
const CONNECTION_FAULTS = ['empty-connection', 'invalid-connection', 'unknown-engine', 'dialect-missing']

/** Connects to the `wanted` schemas alone, which must then be usable, or else to all that are. */
export async function openSession(project: Project, flags: SourceFlags, wanted?: readonly string[]): Promise<Session> {
  const { config, snapshot } = project
  const plans = await plansFor(project, wanted)
  const made = await makeDialects(plans, project.folders)
  const chosen = wanted ?? flags.schema
  if (made.diagnostics.length === plans.length || (chosen && made.diagnostics.length > 0))
    throw unusable(made.diagnostics)

  // A rule for a schema that was left out would be reported as naming nothing.
  const used = Object.keys(made.schemas)
  const inUse = <Rule>(rules: Readonly<Record<string, Rule>> = {}): Record<string, Rule> =>
    Object.fromEntries(
      Object.entries(rules).filter(([name]) => !chosen || used.some(compilePattern(schemaPart(name)).matches)),
    )
  const settings = {
    ...factoryConfig(config, made.schemas),
    validators: inUse(config.validators),
    annotations: inUse(config.annotations),
    shapes: [config.shapes ?? [], project.shapes.given].flat(),
    learnShapes: flags.learn ?? config.learnShapes,
    snapshot,
  }
  const db = await ProcedureFactory.connect(settings).catch((error: unknown) => {
    const canLeaveOut = !wanted && used.length > 1 && error instanceof Error && error.name === 'ConnectionError'
    // A wrong guess at a file's code page shows as a wrong password.
    warn(project.diagnostics)
    if (canLeaveOut) error.message += `\n${LEAVE_OUT}`
    throw error
  })
  const diagnostics = db.diagnostics.map((each) =>
    isMissingSchema(each) && !project.unnamed ? withSchemaFlag(each) : each,
  )
  return { db, plans, diagnostics: [...project.diagnostics, ...made.diagnostics, ...diagnostics] }
}

/** For a command that calls nothing. With a snapshot it needs no connection and no driver. */
export function openCatalog(project: Project, flags: SourceFlags, wanted?: readonly string[]): Promise<Session> {
  if (!project.snapshot) return openSession(project, flags, wanted)
  const chosen = wanted ?? chosenSchemas(flags)
  const { schemas } = routinesIn(project.snapshot, chosen)
  return openSession({ ...project, plans: unconnectedPlans(schemas), unnamed: undefined }, flags, chosen)
}

async function plansFor(project: Project, wanted: readonly string[] | undefined): Promise<readonly Plan[]> {
  const { plans, unnamed, snapshot } = project
  if (plans.length === 0 && !unnamed) throw noConnections()
  const known = [...plans]
  const find = (name: string): Plan => {
    const plan = findConnection(known, name, unnamed)
    if (!known.includes(plan)) known.push(plan)
    return plan
  }
  if (wanted) return [...new Set(wanted.map(find))]
  if (!unnamed || project.declaresSchemas) return plans
  const names = snapshot
    ? Object.keys(snapshot.schemas)
    : [await defaultSchema(unnamed(UNNAMED_LABEL), project.folders)]
  for (const name of names) find(name)
  return known
}

/** The schema of `dbo.getMember`, or of `[dbo].[GetMember]`. */
export function schemaPart(name: string): string {
  return unquoteName(name.split('.')[0] ?? '')
}

/**
 * For a command that would otherwise serve nothing, or replace a good file with an empty one. Each schema that was
 * `named` must be in its database, and otherwise at least one.
 */
export function requireSchemas(schemas: readonly string[], diagnostics: readonly Diagnostic[], named: boolean): void {
  const missing = diagnostics.filter(isMissingSchema)
  if (missing.length > 0 && (named || missing.length === schemas.length)) throw unusable(missing)
}

/** For a command that saves a file. If the file lacked a schema only because a variable was unset, nobody would notice. */
export function requireConnections(diagnostics: readonly Diagnostic[]): void {
  const faults = diagnostics.filter(({ code }) => CONNECTION_FAULTS.includes(code))
  if (faults.length > 0) throw new UsageError(`${unusable(faults).message}\n${LEAVE_OUT}`)
}

function isMissingSchema({ code }: Diagnostic): boolean {
  return code === 'schema-not-found'
}

/** The usual cause is a file whose connection has a name such as `DefaultConnection`. */
function withSchemaFlag(diagnostic: Diagnostic): Diagnostic {
  const flag = `--schema SCHEMA=${diagnostic.schema}`
  const fix = `Name the connection after its schema, such as dbo or public, or add ${flag}. If the name is right, check the login's grants`
  return { ...diagnostic, fix }
}

export async function withSession<T>(opening: Promise<Session>, use: (session: Session) => T | Promise<T>): Promise<T> {
  const session = await opening
  try {
    return await use(session)
  } finally {
    await session.db.close()
  }
}
