import { resolve } from 'node:path'
import { type Diagnostic, readShapes, type Shapes, type Snapshot, UsageError } from '@ezado/core'
import { findName } from '@ezado/core/dialect'
import { compareShapes, mergeShapes, type RoutineChange } from '@ezado/core/internal'
import { chosenSchemas, readProject } from '../connections/project.js'
import { ownRoutines } from '../definitions.js'
import { isObject, parseJsonFile } from '../files/json-file.js'
import { readExactText } from '../files/text-file.js'
import { FAILED } from '../output/failure.js'
import { count, table } from '../output/table.js'
import { print, printJson, warn } from '../output/terminal.js'
import { readShapeFiles } from '../shapes/shapes-file.js'
import { compareRoutines } from '../snapshot/compare-routines.js'
import { readSnapshotFile, routinesIn, snapshotFrom } from '../snapshot/snapshot-file.js'
import type { AllFlag, SourceFlags } from './flags.js'
import { openSession, schemaPart, withSession } from './session.js'

type CheckFlags = SourceFlags & AllFlag

interface Comparison {
  readonly changes: readonly RoutineChange[]
  /** How many routines the newer side has. */
  readonly amount: number
  readonly diagnostics: readonly Diagnostic[]
}

export async function check(path: string, newer: string | undefined, flags: CheckFlags): Promise<void> {
  const file = await readExactText(path, flags.encoding)
  const data = parseJsonFile(file)
  const comparison =
    isObject(data) && data.format === 'ezado-shapes'
      ? await checkShapes(readShapes(file.text, file.path), path, newer, flags)
      : await checkSnapshot(snapshotFrom(data, path), newer, flags)
  report(comparison, flags)
}

async function checkSnapshot(snapshot: Snapshot, newer: string | undefined, flags: CheckFlags): Promise<Comparison> {
  const saved = routinesIn(snapshot, chosenSchemas(flags))
  // A snapshot leaves out the config's validators, so the database is compared through a snapshot too.
  const { routines, diagnostics } =
    newer === undefined
      ? await withSession(openSession(await readProject(flags), flags, saved.schemas), ({ db, diagnostics }) => ({
          ...routinesIn(db.snapshot(), undefined),
          diagnostics,
        }))
      : { ...routinesIn(await readSnapshotFile(newer, flags.encoding), saved.schemas), diagnostics: [] }
  const amount = ownRoutines(routines, flags.all).length
  return { changes: compareRoutines(saved.routines, routines, flags.all), amount, diagnostics }
}

async function checkShapes(
  before: Shapes,
  path: string,
  newer: string | undefined,
  flags: CheckFlags,
): Promise<Comparison> {
  const files =
    newer === undefined ? (await readProject(flags)).shapes : await readShapeFiles({ ...flags, shapes: [newer] }, '.')
  // A file compared with itself could never fail.
  if (files.given.length === 0 || (files.given.length === 1 && resolve(files.path) === resolve(path))) {
    throw new UsageError(
      'Shapes are compared with other shapes. Name two files, as in ezado check old.shapes.json ezado.shapes.json',
    )
  }
  const after = mergeShapes(files.given)
  const schemas = chosenSchemas(flags)
  const isChosen = (routine: string): boolean => !schemas || findName(schemas, schemaPart(routine)) !== undefined
  const changes = compareShapes(before, after).filter(({ routine }) => isChosen(routine))
  return { changes, amount: Object.keys(after.routines).filter(isChosen).length, diagnostics: [] }
}

function report({ changes: found, amount, diagnostics }: Comparison, { json }: CheckFlags): void {
  const changes = found.toSorted((a, b) => Number(b.breaking) - Number(a.breaking))
  const breaking = changes.filter((change) => change.breaking).length
  if (breaking > 0) process.exitCode = FAILED
  const rows = changes.map((change) => [change.breaking ? 'BREAKING' : 'compatible', change.routine, change.message])
  const total = `${count(breaking, 'breaking change')}, ${count(changes.length - breaking, 'compatible change')}`
  if (!json) warn(diagnostics)
  if (json) printJson({ breaking: breaking > 0, changes, diagnostics })
  else if (changes.length === 0) print(`No changes in ${count(amount, 'routine')}`)
  else print(table(['Change', 'Routine', 'What'], rows), total)
}
