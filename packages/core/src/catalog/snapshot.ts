import type { ProcedureDefinition } from '../model/definition.js'
import { UsageError } from '../model/errors.js'
import { checkVersion } from '../options/checks.js'
import { frozenCopy } from '../values/frozen-copy.js'
import { isRecord } from '../values/json-argument.js'
import { storedDefinition } from './conventions.js'
import { definitionsFault } from './snapshot-shape.js'

/** The definitions of a factory, as JSON-safe data with no secrets. */
export interface Snapshot {
  readonly format: 'ezado-snapshot'
  readonly version: 1
  readonly schemas: Readonly<Record<string, readonly ProcedureDefinition[]>>
}

/** Rules from the config are left out, since the config that loads the snapshot brings its own. */
export function takeSnapshot(schemas: readonly (readonly [string, readonly ProcedureDefinition[]])[]): Snapshot {
  return frozenCopy({
    format: 'ezado-snapshot',
    version: 1,
    schemas: Object.fromEntries(
      schemas.map(([key, definitions]) => [key, definitions.map(storedDefinition).map(withoutConfigRules)]),
    ),
  })
}

export function withoutConfigRules(definition: ProcedureDefinition): ProcedureDefinition {
  const parameters = definition.parameters.map((parameter) => ({
    ...parameter,
    rules: parameter.rules.filter(({ origin }) => origin !== 'config'),
  }))
  return { ...definition, parameters }
}

/** Checks parsed JSON that should be a snapshot. Throws `UsageError`, which names the place that is wrong. */
export function readSnapshot(data: unknown): Snapshot {
  if (!isRecord(data) || data.format !== 'ezado-snapshot') {
    const hint = typeof data === 'string' ? '; pass the parsed JSON, not a path or text' : ''
    throw new UsageError(`This is not an EzAdo snapshot${hint}`)
  }
  checkVersion('The snapshot', data.version)
  const fault = definitionsFault(data.schemas)
  if (fault !== undefined) throw new UsageError(`The snapshot is damaged at schemas${fault}; write it again`)
  return data as unknown as Snapshot
}
