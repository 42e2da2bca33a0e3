import { checkConfigKeys, type FactoryConfig } from '../api/config.js'
import type { AnyDatabase, RoutineName, RoutineTypes, TypesOf } from '../api/database-types.js'
import type { NoInference } from '../api/misspelt-name.js'
import { ProcedureFactory } from '../api/procedure-factory.js'
import { storedDefinition } from '../catalog/conventions.js'
import { RoutineFinder } from '../catalog/routine-finder.js'
import { readSnapshot, type Snapshot } from '../catalog/snapshot.js'
import type { ProcedureDefinition } from '../model/definition.js'
import { UsageError } from '../model/errors.js'
import { showName } from '../names/suggestion.js'
import { optionEntries } from '../options/checks.js'
import { isRecord } from '../values/json-argument.js'
import { type AnyHandler, type FakeCall, fakeDialect } from './fake-dialect.js'
import type { FakeResult } from './fake-result.js'

type Handler<Types extends RoutineTypes> = (
  args: object extends Types['args']
    ? keyof Types['args'] extends never
      ? FakeCall['args']
      : Types['args']
    : Types['args'],
  call: FakeCall,
  // biome-ignore lint/suspicious/noConfusingVoidType: a handler with no return statement gives void, not undefined
) => FakeResult<Types> | void | Promise<FakeResult<Types> | void>

/** By routine. A handler gives the routine's result, or throws. */
export type FakeHandlers<Database = AnyDatabase> = {
  readonly [Name in RoutineName<Database> & string]?: Handler<TypesOf<Database, Name>>
}

export type FakeFactory<Database = AnyDatabase> = ProcedureFactory<Database> & {
  /** Every call that had valid arguments, in order. */
  readonly calls: FakeCall[]
}

/**
 * A real factory with no database: it validates arguments by the snapshot, and calls a handler in place of a server.
 *
 * @example
 * ```ts
 * import { readFile } from 'node:fs/promises'
 * import { fakeFactory } from '@ezado/core/testing'
 *
 * const snapshot = JSON.parse(await readFile('ezado.snapshot.json', 'utf8'))
 * const db = await fakeFactory(snapshot, { 'dbo.getOrder': ({ orderId }) => ({ data: [{ orderId }] }) })
 * ```
 */
export async function fakeFactory<Database = AnyDatabase>(
  snapshot: Snapshot | object,
  handlers: FakeHandlers<NoInference<Database>> = {},
  config: Partial<Omit<FactoryConfig, 'learnShapes'>> = {},
): Promise<FakeFactory<Database>> {
  if (!isRecord(handlers as unknown)) throw new UsageError('The handlers must be an object with a key for each routine')
  const { values = {}, columns = 'camelCase' } = config
  const definitions = new Map<ProcedureDefinition, ProcedureDefinition>()
  const server = {
    definitions,
    handlers: new Map<ProcedureDefinition, AnyHandler>(),
    calls: [] as FakeCall[],
    values,
    columns,
  }
  const dialect = fakeDialect(server)
  const schemas = Object.fromEntries(Object.keys(readSnapshot(snapshot).schemas).map((key) => [key, dialect]))
  // The application's own config may be passed whole. A handler's rows say nothing of the database's shapes.
  const db = await ProcedureFactory.connect<Database>({
    ...checkConfigKeys(config),
    schemas,
    snapshot,
    learnShapes: false,
  })
  for (const one of db.procedures) if (one.conventions) definitions.set(storedDefinition(one), one)
  const finder = new RoutineFinder(db.schemas, db.procedures)
  const found = optionEntries<unknown>(handlers).flatMap(([name, handler]) => {
    const { overloads, problem } = finder.find(name)
    // A class of handlers may have other methods too.
    if (problem && !name.includes('.') && !Object.hasOwn(handlers, name)) return []
    if (problem) throw new UsageError(`The handler for ${showName(name)} ${problem}`)
    if (handler === undefined) return []
    if (typeof handler !== 'function') throw new UsageError(`The handler for ${showName(name)} must be a function`)
    return { overloads, handler: handler as AnyHandler }
  })
  // The handler of one overload comes last, and so wins over that of them all.
  for (const { overloads, handler } of found.sort((a, b) => b.overloads.length - a.overloads.length)) {
    for (const definition of overloads) server.handlers.set(definition, handler)
  }
  return Object.assign(db, { calls: server.calls })
}
