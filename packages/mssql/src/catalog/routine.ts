import type { Diagnostic } from '@ezado/core'
import { type CatalogParameter, type CatalogRoutine, quoteName, type Returns } from '@ezado/core/dialect'
import { SYNTAX } from '../syntax.js'
import type { CatalogTraits } from './catalog-traits.js'
import type { ParameterNotes, RoutineNotes } from './notes.js'
import type { ColumnRow, ParameterRow, RoutineRow } from './queries.js'
import { type DeclaredParameter, type RoutineSource, readSource } from './source.js'
import type { Descriptions, TypeTable } from './type-table.js'

export type Finding = Omit<Diagnostic, 'schema'>

/** What the queries gave for one schema, by object id. */
export interface SchemaFacts {
  readonly types: TypeTable
  readonly descriptions: Descriptions
  readonly parameters: ReadonlyMap<number, readonly ParameterRow[]>
  readonly results: ReadonlyMap<number, readonly ColumnRow[]>
  readonly schemaNames: ReadonlyMap<number, string>
  /** The database user that read the catalog. */
  readonly user: string
  readonly server: CatalogTraits
}

const OBJECT = 1
const PARAMETER = 2
const PROCEDURES: ReadonlySet<string> = new Set(['P', 'PC'])
const CLR_ROUTINES: ReadonlySet<string> = new Set(['PC', 'FS', 'FT'])

/** Gives the routine if it can be called, and a finding if something is wrong with it. A `synonym` replaces its name. */
export function describeRoutine(
  row: RoutineRow,
  facts: SchemaFacts,
  synonym?: string,
): { routine?: CatalogRoutine; finding?: Finding } {
  const source = row.definition === null ? undefined : readSource(row.definition)
  const name = synonym ?? facts.server.spelling(row.name, source?.name)
  const rows = facts.parameters.get(row.objectId) ?? []
  const inputs = rows.filter(({ parameterId }) => parameterId > 0)
  const isClr = CLR_ROUTINES.has(row.type)

  const parameters: CatalogParameter[] = []
  // A catalog may leave out a parameter that it cannot describe, so the source's parameters are counted too.
  for (let index = 0; index < Math.max(inputs.length, source?.parameters.length ?? 0); index++) {
    const declared = source?.parameters[index]
    const input = inputs.find(({ parameterId }) => parameterId === index + 1)
    const type =
      input && !input.isCursorRef
        ? facts.types.argument(facts.server.parameterRow(input, declared), input.isOutput)
        : undefined
    if (!input || !type) return { finding: { routine: name, ...unsupported(input, declared, facts) } }
    const fromCatalog = input.hasDefaultValue ? 'value' : isClr ? 'none' : 'unknown'
    const native: ParameterNotes = { defaultText: declared?.defaultText }
    parameters.push({
      name: facts.server.spelling(input.name ?? '', declared?.name),
      direction: input.isOutput ? 'inout' : 'in',
      type,
      default: declared?.default ?? fromCatalog,
      ...facts.descriptions.of(PARAMETER, row.objectId, input.parameterId),
      ...(input.isOutput && native.defaultText ? { native } : {}),
    })
  }

  const isProcedure = PROCEDURES.has(row.type)
  const encrypted = inputs.flatMap(({ encryptionType, name }) => (encryptionType && name ? name : []))
  const native: RoutineNotes = {
    ...(source && { residue: source.residue }),
    ...(row.reach && { reach: row.reach }),
    ...(facts.server.marksEncryption && parameters.length > 0 && { encrypted }),
  }
  const routine: CatalogRoutine = {
    name,
    kind: isProcedure ? 'procedure' : 'function',
    parameters,
    returns: returnsOf(row, source, facts),
    readOnly: !isClr && (!isProcedure || (source?.onlyReads === true && !row.reach?.includes('state'))),
    ...(source && { header: source.header, body: source.body }),
    ...facts.descriptions.of(OBJECT, row.objectId, 0),
    native,
  }
  return source || isClr ? { routine } : { routine, finding: { routine: name, ...hiddenSource(row, facts) } }
}

function returnsOf(row: RoutineRow, source: RoutineSource | undefined, facts: SchemaFacts): Returns {
  const result = facts.parameters.get(row.objectId)?.find(({ parameterId }) => parameterId === 0)
  if (result && !source?.returnsTable) return { kind: 'value', type: facts.types.result(result) }
  const columns = facts.results.get(row.objectId)
  if (columns) return { kind: 'rows', columns: facts.types.resultFields(columns) }
  return PROCEDURES.has(row.type) && source?.rowless ? { kind: 'nothing' } : { kind: 'rows' }
}

function unsupported(
  row: ParameterRow | undefined,
  declared: DeclaredParameter | undefined,
  facts: SchemaFacts,
): Finding {
  const name = declared?.name ?? row?.name
  const known = row && facts.types.nameOf(row)
  if (row?.isCursorRef || declared?.type.toLowerCase() === 'cursor') {
    const message = `${name} is a cursor, which only T-SQL can read`
    return { code: 'unsupported-type', message, fix: 'Have the procedure SELECT its rows' }
  }
  if (known && row.isOutput) {
    const message = `${name} is an OUTPUT parameter of the type ${known}, which cannot be read back`
    return { code: 'unsupported-type', message, fix: 'Declare it as nvarchar(max), or SELECT its value' }
  }
  const type = known ?? declared?.type
  return {
    code: 'type-not-visible',
    message: `${name} has ${type ? `the type ${type}` : 'a type'}, which ${facts.user} has no permission to see`,
    fix: `GRANT EXECUTE, VIEW DEFINITION ON TYPE::${type ?? '<the table type>'} TO ${quoteName(SYNTAX, facts.user)}`,
  }
}

function hiddenSource(row: RoutineRow, facts: SchemaFacts): Finding {
  const unknown = 'so its annotations, guards and defaults are unknown'
  if (row.definition !== null)
    return { code: 'source-not-understood', message: `Its header could not be read, ${unknown}` }
  return {
    code: 'source-not-visible',
    message: `Its source is hidden from ${facts.user}, or was created WITH ENCRYPTION, ${unknown}`,
    fix: `GRANT VIEW DEFINITION ON SCHEMA::${quoteName(SYNTAX, facts.schemaNames.get(row.schemaId) ?? '')} TO ${quoteName(SYNTAX, facts.user)}`,
  }
}
