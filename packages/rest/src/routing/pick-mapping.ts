import type { ProcedureDefinition } from '@ezado/core'
import { columnKeys, type Field, findName } from '@ezado/core/dialect'
import { findParameter, isOwnOutput } from '../access/parameters.js'

/** A route's `pick`, or the sources of a sign-in's claims, fitted to one overload. */
export interface PickMapping {
  /** The key of the output that each name means. `returnValue` counts as one. */
  readonly outputs: ReadonlyMap<string, string>
  /** The names that mean a column, or a member of a JSON document. With none, the data is not sent. */
  readonly columns: readonly string[]
  /** The data is a JSON document, which may leave a member out. Every row has every column. */
  readonly isDocument: boolean
}

/** Gives the reason in words when the catalog shows that the routine has no such name. */
export function mapPick(names: readonly string[], definition: ProcedureDefinition): PickMapping | string {
  const { key, parameters, returns, annotations, forJson } = definition
  const isDocument = annotations.returnsJson || forJson === true || ('type' in returns && returns.type.kind === 'json')
  const known = isDocument && !annotations.nonQuery ? undefined : knownColumns(definition)
  const keys = known && columnKeys(known.map(({ name }) => name))
  const own = parameters.filter(isOwnOutput)
  const outputs = new Map<string, string>()
  const columns: string[] = []
  for (const name of names) {
    const output = findParameter(own, name)?.key ?? (name === 'returnValue' ? name : undefined)
    if (output !== undefined) outputs.set(name, output)
    if (keys ? findName(keys, name) !== undefined : output === undefined) columns.push(name)
    else if (output === undefined) {
      const all = [...(keys ?? []), ...own.map((each) => each.key)]
      return `${key} has no column or output ${name}. It has ${all.join(', ') || 'none with a name'}`
    }
  }
  return { outputs, columns, isDocument }
}

/** `undefined` where only a call can show them. */
function knownColumns({ returns, annotations }: ProcedureDefinition): readonly Field[] | undefined {
  if (annotations.nonQuery) return []
  if ('type' in returns) return returns.type.kind === 'record' ? returns.type.fields : []
  const columns = returns.kind === 'rows' && !annotations.multipleResults ? returns.columns : undefined
  // SQL Server gives no name to a column that its branches name differently.
  return columns?.length && columns.every(({ name }) => name !== '') ? columns : undefined
}
