import type { ProcedureDefinition } from '@ezado/core'
import { type CatalogRoutine, catalogQuery, type ExecuteOptions, type Executor } from '@ezado/core/dialect'
import { SYNTAX } from '../syntax.js'
import { readCallableObjects } from './callable-objects.js'
import { Dictionary } from './dictionary.js'
import { readCharacterSet } from './introspect.js'
import { routineNotes } from './notes.js'
import { argumentsQuery, ENVIRONMENT, sourceQuery } from './queries.js'
import { RoutineReader } from './routine.js'
import { TypeTable } from './type-table.js'

/** The overloads of one name, as the ALL views show them to the login that calls. */
export async function findRoutine(
  wanted: ProcedureDefinition,
  executor: Pick<Executor, 'execute'>,
  options: ExecuteOptions,
): Promise<CatalogRoutine[]> {
  const query = catalogQuery(executor, SYNTAX, options)
  const [environment = {}] = await query(ENVIRONMENT)
  const dictionary = new Dictionary(query, 'all', String(environment.login))
  const container = routineNotes(wanted).package ?? wanted.name
  const targets = await readCallableObjects(dictionary, wanted.databaseSchema, container)
  const target = targets.find(({ called }) => called === container)
  if (!target) return []
  const args = await dictionary.about([target.object], argumentsQuery)
  const types = await TypeTable.read(dictionary, args, await readCharacterSet(query, String(environment.characterSet)))
  const reader = new RoutineReader(types, args, await dictionary.about([target.object], sourceQuery), false)
  reader.read(target, { notes: {}, isSystem: false, sessionState: undefined })
  return reader.routines.filter(({ name }) => name === wanted.name)
}
