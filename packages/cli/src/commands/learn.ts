import { type ProcedureDefinition, UsageError } from '@ezado/core'
import { compilePattern, describeResult, memberName, unquoteName } from '@ezado/core/internal'
import { readProject } from '../connections/project.js'
import { groupByKey, namedOverloads, ownRoutines } from '../definitions.js'
import { tryRoutine } from '../learn/trial.js'
import { count, table } from '../output/table.js'
import { note, print, printJson, progress, warn } from '../output/terminal.js'
import { ShapeSaver } from '../shapes/shape-saver.js'
import { typedResults } from '../shapes/typed-results.js'
import type { SourceFlags } from './flags.js'
import { openSession, requireSchemas, withSession } from './session.js'

const MAY_WRITE = 'it may write; if it changes nothing, annotate it Read Only in the config'
const WRITES = 'its source changes a table; to type it, call it yourself with ezado call --learn'

export async function learn(patterns: readonly string[], given: SourceFlags & { timeout: number }): Promise<void> {
  const flags = { ...given, learn: true }
  const project = await readProject(flags)
  await withSession(openSession(project, flags), async ({ db, diagnostics }) => {
    requireSchemas(db.schemas, diagnostics, flags.schema !== undefined)
    const chosen = choose(ownRoutines(db.procedures), patterns)
    const results = typedResults(db.procedures, db.shapes())
    const routines = [...groupByKey(db.procedures).values()].flatMap((overloads) =>
      namedOverloads(overloads)
        .filter(([, routine]) => chosen.has(routine) && results.has(routine))
        .map(([name, routine]) => ({ name, routine, overloads })),
    )
    const readers = routines.filter(({ routine }) => routine.readOnly && !routine.writes)
    if (!flags.json) warn(diagnostics)
    note('This calls routines with made-up arguments and rolls each call back. Use it on a development database')

    const saver = new ShapeSaver(db, project.shapes.path, flags.encoding)
    const interrupt = new AbortController()
    const stopped = Object.assign(new Error('Learning was interrupted'), { code: 'EZADO_INTERRUPTED' })
    for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => interrupt.abort(stopped))
    const seen = new Set<string>()
    const reasons = new Map<ProcedureDefinition, string | undefined>()
    const timeoutMs = Math.round(flags.timeout * 1000)
    let learned: string[]
    try {
      for (const [at, { name, routine, overloads }] of readers.entries()) {
        progress(at + 1, readers.length, name)
        const isTyped = (): boolean => describeResult(routine, { overloads, shapes: db.shapes() }).typed
        const outcome = await tryRoutine(db, { name, routine, timeoutMs, signal: interrupt.signal, isTyped })
        if (outcome.seen) seen.add(name)
        reasons.set(routine, outcome.reason)
      }
    } finally {
      progress()
      // A routine that returned early would otherwise be saved as one that never gives rows.
      learned = await saver.save((name) => seen.has(name))
    }

    const typed = typedResults(db.procedures, saver.saved)
    const untyped = routines
      .filter(({ routine }) => !typed.get(routine))
      .map(({ name, routine }) => ({
        routine: name,
        reason: reasons.get(routine) ?? (routine.writes ? WRITES : MAY_WRITE),
      }))
    const facts = { results: routines.length, typed: routines.length - untyped.length, called: readers.length }
    if (flags.json) return printJson({ ...facts, out: saver.path, learned, untyped, diagnostics })
    const saved =
      learned.length > 0 ? `saved ${count(learned.length, 'shape')} to ${saver.path}` : 'learned nothing new'
    const rows = untyped.map(({ routine, reason }) => [routine, reason])
    print(
      rows.length > 0 ? table(['Still untyped', 'Why'], rows) : '',
      `Called ${count(facts.called, 'routine')} and ${saved}. Typed results: ${facts.typed} of ${facts.results}`,
    )
  })
}

/** A pattern may leave out the schema. One that matches nothing is probably misspelt. */
function choose(routines: readonly ProcedureDefinition[], patterns: readonly string[]): Set<ProcedureDefinition> {
  const matching = (pattern: string): ProcedureDefinition[] => {
    const { matches } = compilePattern(unquoteName(pattern))
    const found = routines.filter((one) => matches(memberName(one)) || matches(`${one.schema}.${memberName(one)}`))
    if (found.length === 0) throw new UsageError(`${pattern} matches no routine. Run ezado inspect for the list`)
    return found
  }
  const wanted = patterns.filter((pattern) => !pattern.startsWith('!'))
  const chosen = new Set(wanted.length > 0 ? wanted.flatMap(matching) : routines)
  for (const pattern of patterns.filter((one) => one.startsWith('!'))) {
    for (const routine of matching(pattern.slice(1))) chosen.delete(routine)
  }
  return chosen
}
