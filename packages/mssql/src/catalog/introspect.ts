import { ConnectionError, DatabaseError } from '@ezado/core'
import {
  type Catalog,
  type CatalogRoutine,
  catalogQuery,
  type ExecuteOptions,
  type Executor,
  groupBy,
  quoteName,
} from '@ezado/core/dialect'
import { findNamed, withoutLimits } from '@ezado/core/internal'
import { SYNTAX } from '../syntax.js'
import type { CatalogTraits } from './catalog-traits.js'
import * as queries from './queries.js'
import { describeRoutine, type Finding, type SchemaFacts } from './routine.js'
import { Descriptions, TypeTable } from './type-table.js'
import { type Undescribed, whyUndescribed } from './undescribed.js'

/** A synonym for a table (U) or a view (V) is not meant to be a routine, so it gets no diagnostic. */
const NOT_ROUTINES: ReadonlySet<string> = new Set(['U', 'V'])

const byObject = <Row extends { readonly objectId: number }>(rows: Row[]): Map<number, Row[]> =>
  groupBy(rows, (row) => row.objectId)

interface CatalogSettings {
  readonly describeResults: boolean
  /** `version` is the server's `@@version`. */
  traitsOf(version: string): CatalogTraits
}

/** Reads one schema in a fixed number of queries, however many routines it has. */
export async function readCatalog(
  executor: Pick<Executor, 'execute'>,
  wanted: string,
  { describeResults, traitsOf }: CatalogSettings,
  options: ExecuteOptions,
): Promise<Catalog> {
  const query = catalogQuery(executor, SYNTAX, options)
  const schemas = (await query(queries.SCHEMAS)) as unknown as queries.SchemaRow[]
  const schemaNames = new Map(schemas.map(({ schemaId, name }) => [schemaId, name]))
  const schema = findNamed(schemas, wanted, ({ name }) => name)
  if (!schema) return { schema: null, routines: [] }

  const diagnostics: Finding[] = []
  const reader =
    (run: typeof query): queries.Read =>
    async <Row>(text: string) =>
      (await run(text, text.includes('@schema_id') ? { schema_id: schema.schemaId } : undefined)) as Row[]
  const read = reader(query)
  const unlessRefused = <Row>(text: string, instead: (error: Error) => Row[] | Promise<Row[]>): Promise<Row[]> =>
    read<Row>(text).catch((error: unknown) => {
      if (!(error instanceof DatabaseError) || options.cancelled) throw error
      return instead(error)
    })

  const server = traitsOf(schema.version)
  // The server fails the first query if a synonym leads to a database that it cannot open.
  const synonyms = await unlessRefused<queries.SynonymRow>(queries.SYNONYMS, () => read(queries.SYNONYMS_FROM_HERE))
  const routineRows = await server.readRoutines(read)
  const parameters = byObject(await read<queries.ParameterRow>(queries.parameters(server.marksEncryption)))
  const types = await read<queries.TypeRow>(queries.TYPES)
  const columns = byObject(await read<queries.ColumnRow>(queries.columns(server.marksEncryption)))
  const properties = await read<queries.DescriptionRow>(queries.DESCRIPTIONS)
  const descriptions = new Descriptions(properties.filter(({ marksTool }) => !marksTool))
  const tools = new Set(properties.filter(({ marksTool }) => marksTool).map(({ majorId }) => majorId))
  const validators =
    schema.validatorsId === null
      ? []
      : await unlessRefused<Record<string, unknown>>(queries.VALIDATORS, (error) => {
          diagnostics.push(validatorsNotRead(error, schema.userName))
          return []
        })

  // To describe results the server compiles every procedure, and waits for any linked server that one of them names. This
  // query comes last so that, if it uses up the catalog's time, the routines can still load.
  let firstResults: queries.FirstResultRow[] = []
  if (describeResults && schema.describerId !== null) {
    try {
      firstResults = await reader(catalogQuery(executor, SYNTAX, impatient(options)))(queries.FIRST_RESULTS)
    } catch (error) {
      if (!(options.cancelled || error instanceof DatabaseError || error instanceof ConnectionError)) throw error
      diagnostics.push(resultsNotDescribed(options.cancelled ? undefined : (error as Error)))
    }
  }

  const facts: SchemaFacts = {
    types: new TypeTable({ schemas, types, columns, descriptions }),
    descriptions,
    parameters,
    results: new Map([...columns, ...byObject(firstResults.filter(({ errorNumber }) => !errorNumber))]),
    schemaNames,
    user: schema.userName,
    server,
  }
  const routines: CatalogRoutine[] = []
  const failures = byObject(firstResults.filter(({ errorNumber }) => errorNumber))
  const undescribed: Undescribed[] = []
  const add = (row: queries.RoutineRow, synonym?: string): void => {
    const { routine, finding } = describeRoutine(row, facts, synonym)
    const origin = row.isSystem || tools.has(row.objectId) ? ({ origin: 'system' } as const) : undefined
    if (routine) routines.push({ ...routine, ...origin })
    if (finding) diagnostics.push({ ...finding, ...origin })
    const errors = origin ? undefined : failures.get(row.objectId)
    if (errors && routine?.returns.kind === 'rows') undescribed.push({ name: routine.name, errors })
  }
  for (const row of routineRows) if (row.schemaId === schema.schemaId) add(row)
  const targets = new Map<number | null, queries.RoutineRow>(routineRows.map((row) => [row.objectId, row]))
  for (const synonym of synonyms) {
    const target = targets.get(synonym.targetId)
    if (target) add(target, synonym.name)
    else if (!NOT_ROUTINES.has(synonym.baseType?.trim() ?? '')) diagnostics.push(unresolved(synonym))
  }
  const grant = `GRANT EXECUTE ON SCHEMA::${quoteName(SYNTAX, schema.name)} TO ${quoteName(SYNTAX, schema.userName)}`
  diagnostics.push(...whyUndescribed(undescribed, grant))
  return { schema: schema.name, routines, validators, diagnostics }
}

/**
 * Makes a cancel drop the connection at once. A server that is waiting for a linked server may not answer a cancel, and
 * core would then fail the whole catalog.
 */
function impatient(options: ExecuteOptions): ExecuteOptions {
  const onCancel: ExecuteOptions['onCancel'] = (handler) => {
    const abandon = (): void => handler?.abandon()
    options.onCancel(handler && { stop: abandon, abandon })
  }
  return Object.assign(withoutLimits(options), { onCancel })
}

function validatorsNotRead(error: Error, user: string): Finding {
  return {
    code: 'validators-not-readable',
    message: `dbo.EZ_ADO_VALIDATORS could not be read: ${error.message}`,
    fix: `GRANT SELECT ON dbo.EZ_ADO_VALIDATORS TO ${quoteName(SYNTAX, user)}`,
  }
}

/** `error` is `undefined` if the time ran out. */
function resultsNotDescribed(error: Error | undefined): Finding {
  return {
    code: 'results-not-described',
    message: `The shapes of procedures' results could not be read${error ? `: ${error.message}` : ' in time'}`,
    fix: `Calls do not need them. To skip this step, pass describeResults: false${error ? '' : '. To wait longer, raise catalogTimeoutMs'}`,
  }
}

function unresolved({ name, baseObjectName }: queries.SynonymRow): Finding {
  return {
    routine: name,
    code: 'unresolved-synonym',
    message: `It stands for ${baseObjectName}, which is not a routine that the login can see in this database`,
    fix: 'Grant VIEW DEFINITION on the routine, or give its database a connection of its own',
  }
}
