import { type ProcedureDefinition, UsageError } from '@ezado/core'
import { mayHaveTakenEffect, splitOverloadName } from '@ezado/core/internal'
import { readProject } from '../connections/project.js'
import { strictJsonText } from '../files/json-file.js'
import { readExactText } from '../files/text-file.js'
import { describeResult } from '../output/call-result.js'
import { printCsv } from '../output/csv.js'
import { note, print, printJson, warn } from '../output/terminal.js'
import { ShapeSaver } from '../shapes/shape-saver.js'
import type { SourceFlags } from './flags.js'
import { schemaOf } from './routine-name.js'
import { openSession, requireSchemas, withSession } from './session.js'

export interface CallFlags extends SourceFlags {
  readonly args?: string
  readonly csv?: boolean
  readonly timeout?: number
}

export async function call(name: string, assignments: readonly string[], flags: CallFlags): Promise<void> {
  const query = assignments.map(parseAssignment)
  const json = await readJsonArguments(flags)
  const project = await readProject(flags)
  await withSession(openSession(project, flags, schemaOf(name, project)), async ({ db, diagnostics }) => {
    requireSchemas(db.schemas, diagnostics, false)
    // A dot in an overload's types, as in `enrol(app.tier)`, is no schema's.
    const [schema = '', routine] = splitOverloadName(name)[0].includes('.') ? name.split(/\.(.*)/s) : []
    if (routine === undefined && db.schemas.length > 1) {
      throw new UsageError(
        `Name the schema too, as in ${db.schemas[0]}.${name}. The schemas are: ${db.schemas.join(', ')}`,
      )
    }
    const procedure =
      routine === undefined ? db.getProcedure(db.schemas[0] ?? '', name) : db.getProcedure(schema, routine)
    if (json !== undefined) procedure.loadFromJson(json)
    procedure.loadFromQuery(query)
    const timeoutMs = flags.timeout === undefined ? undefined : Math.round(flags.timeout * 1000)
    const saver = flags.learn && new ShapeSaver(db, project.shapes.path, flags.encoding)
    const options = { timeoutMs, signal: interruption(procedure.definition) }
    if (flags.csv) await printCsv(procedure, options)
    else {
      const result = await procedure.execute(options)
      if (flags.json) printJson({ ...result, data: result.data ?? null })
      else print(...describeResult(result, procedure.definition))
    }
    if (saver) await saveShapes(saver)
  })
}

/** The call has run, so a file that cannot be written must not make it look failed, and be repeated. */
async function saveShapes(saver: ShapeSaver): Promise<void> {
  try {
    const learned = await saver.save()
    note(learned.length > 0 ? `Saved its shape to ${saver.path}` : 'Nothing new was learned')
  } catch (error) {
    warn([{ schema: '', code: 'shapes-not-saved', message: (error as Error).message }])
  }
}

async function readJsonArguments({ args, encoding }: CallFlags): Promise<string | undefined> {
  if (args?.startsWith('@')) return strictJsonText(await readExactText(args.slice(1), encoding))
  if (args === undefined || /^\s*\{\s*["'}]/.test(args)) return args
  throw new UsageError(
    args.trimStart().startsWith('{')
      ? '--args has a key with no quotes. The shell may have removed them: try --args @file.json, or name=value'
      : '--args takes a JSON object, or @ and then the name of a file that holds one',
  )
}

function parseAssignment(assignment: string, index: number): [string, string] {
  const [name = '', value] = assignment.split(/=(.*)/s)
  if (name === '' || value === undefined) {
    throw new UsageError(
      `Argument ${index + 1} of the routine has no name. Write name=value, or give JSON after --args`,
    )
  }
  return [name, value]
}

/** A process that merely ended would leave its call running on the server. */
function interruption(routine: ProcedureDefinition): AbortSignal {
  const controller = new AbortController()
  const reason = Object.assign(new Error('The call was interrupted'), {
    code: 'EZADO_INTERRUPTED',
    outcome: 'unknown',
    mayHaveTakenEffect: mayHaveTakenEffect(undefined, routine),
  })
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => controller.abort(reason))
  return controller.signal
}
