import type { ProcedureDefinition } from '../model/definition.js'
import type { RawColumn, RawResultSet } from '../model/dialect.js'
import { foldName } from '../names/spelling.js'

/** Says whether `Json` makes JSON of a text column. It is `undefined` if no column can be. `set` counts from 0. */
export function jsonColumnTest({
  conventions,
  annotations,
  returns,
}: ProcedureDefinition): ((name: string, set: number) => boolean) | undefined {
  if (!conventions?.json) return undefined
  const names = new Set(conventions.json.map(foldName))
  // A document or a plain value is no column.
  const firstRows = Number(annotations.returnsJson || returns.kind === 'value' || returns.kind === 'values')
  return (name, set) => set >= firstRows && names.has(foldName(name))
}

export type Retype = <Rows extends RawResultSet>(rows: Rows, set: number) => Rows

/** Gives the type json to the columns that `Json` names, so that all that reads a set treats them as such. */
export function jsonRetyper(definition: ProcedureDefinition): Retype | undefined {
  const isJson = jsonColumnTest(definition)
  if (!isJson) return undefined
  const caches = [0, 1].map(() => new WeakMap<readonly RawColumn[], readonly RawColumn[]>())
  return (rows, set) => {
    const cache = caches[Math.min(set, 1)]
    const columns =
      cache?.get(rows.columns) ??
      rows.columns.map((column): RawColumn => {
        const { name, type } = column
        return type.kind === 'text' && isJson(name, set)
          ? { ...column, type: { kind: 'json', name: type.name } }
          : column
      })
    cache?.set(rows.columns, columns)
    return { ...rows, columns }
  }
}
