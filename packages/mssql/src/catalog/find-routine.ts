import type { ProcedureDefinition } from '@ezado/core'
import {
  type CatalogRoutine,
  catalogQuery,
  type ExecuteOptions,
  type Executor,
  groupBy,
  quoteName,
} from '@ezado/core/dialect'
import { SYNTAX } from '../syntax.js'
import type { CatalogTraits } from './catalog-traits.js'
import * as queries from './queries.js'
import { describeRoutine } from './routine.js'
import { Descriptions, TypeTable } from './type-table.js'

/** Finds one routine in four or five round trips. It reads only what a login with just EXECUTE can see. */
export async function findRoutine(
  wanted: ProcedureDefinition,
  executor: Pick<Executor, 'execute'>,
  traitsOf: (version: string) => CatalogTraits,
  options: ExecuteOptions,
): Promise<CatalogRoutine[]> {
  const query = catalogQuery(executor, SYNTAX, options)
  const read = async <Row>(text: string, values?: Record<string, unknown>): Promise<Row[]> =>
    (await query(text, values)) as Row[]
  const [row] = await read<queries.RoutineRow>(queries.ONE_ROUTINE, {
    name: quoteName(SYNTAX, wanted.databaseSchema, wanted.name),
  })
  if (!row) return []
  const object = { object_id: row.objectId }
  const schemas = await read<queries.SchemaRow>(queries.SCHEMAS)
  const server = traitsOf(schemas[0]?.version ?? '')
  const parameters = await read<queries.ParameterRow>(queries.parameters(server.marksEncryption, '@object_id'), object)
  const types = await read<queries.TypeRow>(queries.TYPES)
  const hasColumns = wanted.kind === 'function' || wanted.parameters.some(({ type }) => type.kind === 'array')
  const columnRows = hasColumns
    ? await read<queries.ColumnRow>(queries.columns(server.marksEncryption, queries.TABLES_OF_ONE), object)
    : []
  const columns = groupBy(columnRows, ({ objectId }) => objectId)
  const descriptions = new Descriptions([])
  const { routine } = describeRoutine(row, {
    types: new TypeTable({ schemas, types, columns, descriptions }),
    descriptions,
    parameters: new Map([[row.objectId, parameters]]),
    results: columns,
    schemaNames: new Map(),
    user: '',
    // Babelfish stores names in lower case, and this login may not see the source. So the spelling comes from `wanted`.
    server: {
      ...server,
      spelling: (stored) =>
        wanted.parameters.find(({ name }) => server.spelling(stored, name) === name)?.name ?? stored,
    },
  })
  return routine ? [routine] : []
}
