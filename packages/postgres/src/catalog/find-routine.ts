import type { ProcedureDefinition } from '@ezado/core'
import type { CatalogRoutine, ExecuteOptions, Executor } from '@ezado/core/dialect'
import { moneyFormat } from '../types/built-in.js'
import { TypeMap, typesQuery } from '../types/type-map.js'
import type { RoutineRow } from './queries.js'
import { describeRoutine } from './routine.js'

/** A `RoutineRow` with no source, comment or defaults. It runs on a caller's session, so it names pg_catalog. */
const OVERLOADS_QUERY = `
  select pg_catalog.json_build_object(
    'name', p.proname, 'isProcedure', p.prokind = 'p', 'isSet', p.proretset, 'result', p.prorettype::int8,
    'types', coalesce(p.proallargtypes, p.proargtypes::oid[])::int8[], 'modes', p.proargmodes, 'names', p.proargnames,
    'comment', null, 'zeroMoney', 0::pg_catalog.money::text)::text
  from pg_catalog.pg_proc p join pg_catalog.pg_namespace n on n.oid = p.pronamespace
  where n.nspname = $1 and p.proname = $2 and p.prokind in ('f', 'p')`
const TYPES_QUERY = typesQuery(false)

/** The overloads of one name, in two round trips. */
export async function findRoutine(
  { databaseSchema: schema, name }: ProcedureDefinition,
  executor: Pick<Executor, 'execute'>,
  options: ExecuteOptions,
): Promise<CatalogRoutine[]> {
  const read = async (text: string, ...values: string[]): Promise<string[]> => {
    const type = { kind: 'text', name: 'text' } as const
    const parameters = values.map((value, at) => ({ placeholder: `$${at + 1}`, type, value }))
    const { resultSets } = await executor.execute({ kind: 'sql', text, parameters }, options)
    return resultSets[0]?.rows.map(([document]) => String(document)) ?? []
  }
  const rows = (await read(OVERLOADS_QUERY, schema, name)).map((row): RoutineRow & { zeroMoney: string } =>
    JSON.parse(row),
  )
  if (!rows[0]) return []
  const oids = rows.flatMap((row) => [row.result, ...row.types])
  const types = new TypeMap(await read(TYPES_QUERY, `{${oids.join(',')}}`), moneyFormat(rows[0].zeroMoney))
  return rows.map((row) => describeRoutine(row, { schema, types, contested: false, readOnly: false, replan: false }))
}
