// A factory whose dialect talks, through the real tedious, to the scripted peer. The peer answers the catalog queries
// with rows in the shape that Microsoft documents for the sys views.

import { ProcedureFactory } from '@ezado/core'
import { mssql } from '@ezado/mssql'
import { keyedTable } from '@ezado/test-infra/tds-encryption'
import { startTdsPeer, tds } from '@ezado/test-infra/tds-peer'
import { onTestFinished } from 'vitest'

export const DBO = 1
export const OTHER_SCHEMA = 5

/** `system_type_id` and `max_length` of each system type. */
const TYPES = {
  ...{ image: [34, 16], text: [35, 16], uniqueidentifier: [36, 16], date: [40, 3], time: [41, 5], datetime2: [42, 8] },
  ...{ datetimeoffset: [43, 10], tinyint: [48, 1], smallint: [52, 2], int: [56, 4], smalldatetime: [58, 4] },
  ...{ real: [59, 4], money: [60, 8], datetime: [61, 8], float: [62, 8], sql_variant: [98, 8016], ntext: [99, 16] },
  ...{ bit: [104, 1], decimal: [106, 17], numeric: [108, 17], smallmoney: [122, 4], bigint: [127, 8] },
  ...{ varbinary: [165], varchar: [167], binary: [173], char: [175], timestamp: [189, 8], nvarchar: [231] },
  ...{ nchar: [239], xml: [241, -1] },
}

/** The type columns of sys.all_parameters and sys.columns, for a type like `decimal(9, 2)`. */
export function typed(declaration) {
  const [base, first, second] = declaration.split(/[(), ]+/)
  const [id, size] = TYPES[base]
  const length = first === 'max' ? -1 : (size ?? Number(first) * (base.startsWith('n') ? 2 : 1))
  const scale = Number((/decimal|numeric/.test(base) ? second : /time/.test(base) && first) || 0)
  return { system_type_id: id, user_type_id: id, max_length: length, precision: second ? Number(first) : 0, scale }
}

/**
 * A routine is `{ name, type, definition, schema, parameters }`, and a parameter is like `'@A int output'` or a row
 * of sys.all_parameters. `encrypted` lists parameters by name. Its object id is 100 plus its position.
 */
function catalogRows(sql, { routines = [], types = [], codePage = 1252, version = 'Scripted TDS peer', ...rest }) {
  if (sql.includes('from sys.schemas')) {
    const common = {
      user_name: 'app',
      version,
      code_page: codePage,
      validators_id: rest.validators ? 7 : null,
      describer_id: rest.firstResults ? -9 : null,
    }
    return [
      { schema_id: DBO, name: 'dbo', ...common },
      { schema_id: OTHER_SCHEMA, name: 'Other', ...common },
    ]
  }
  if (sql.includes('describe_first_result_set')) return rest.firstResults
  if (sql.includes('objectpropertyex(object_id') && rest.otherDatabase) return rest.otherDatabase
  if (sql.includes('EZ_ADO_VALIDATORS')) return rest.validators
  if (sql.includes('from sys.extended_properties')) return rest.descriptions ?? []
  if (sql.includes('from sys.columns\n')) return rest.columns ?? []
  if (sql.includes('from sys.types')) {
    const system = Object.entries(TYPES).map(([name, [id]]) => ({ user_type_id: id, name, is_user_defined: false }))
    return [...system, ...types].map((type) => ({
      schema_id: DBO,
      is_user_defined: true,
      is_assembly_type: false,
      type_table_object_id: null,
      ...type,
    }))
  }
  if (sql.includes('from sys.all_parameters')) {
    return routines.flatMap(({ parameters = [], encrypted = [] }, index) =>
      parameters.map((parameter, position) => {
        const [, name, type, output] =
          (typeof parameter === 'string' && /^(\S+) (.+?)( output)?$/.exec(parameter)) || []
        const row = name ? { name, ...typed(type), is_output: Boolean(output) } : parameter
        return {
          object_id: 100 + index,
          parameter_id: position + 1,
          is_output: false,
          is_cursor_ref: false,
          has_default_value: false,
          ...(sql.includes('encryption_type') && { encryption_type: encrypted.includes(name) ? 1 : null }),
          ...row,
        }
      }),
    )
  }
  if (sql.includes('sys.sql_modules')) {
    return routines.map(({ name, type = 'P', definition = null, schema = DBO }, index) => ({
      object_id: 100 + index,
      schema_id: schema,
      name,
      type,
      definition,
    }))
  }
  return sql.includes('from sys.synonyms') ? (rest.synonyms ?? []) : undefined
}

/** A procedure whose source declares just these parameters. */
export function procedure(name, parameters = [], body = 'SELECT 1') {
  const definition = `CREATE PROCEDURE dbo.[${name.replaceAll(']', ']]')}] ${parameters.join(', ')} AS ${body}`
  return { name, definition, parameters: parameters.map((parameter) => parameter.replace(/ = \S+/, '')) }
}

/** A catalog entry that is a Buffer is an error token, and one that is a function gives the whole reply. */
export async function peerWith({ reply, peer: options, ...catalog }) {
  const peer = await startTdsPeer((request, session) => {
    const rows = catalogRows(request.sql ?? '', catalog)
    if (typeof rows === 'function') return rows(session)
    if (Buffer.isBuffer(rows)) return [rows, tds.done({ failed: true })]
    return rows ? [...(session.columnEncryption ? keyedTable : tds.table)(rows), tds.done()] : reply?.(request, session)
  }, options)
  onTestFinished(() => peer.close())
  return peer
}

/** The pool has one connection unless `options` says otherwise. `peer.requests` starts empty. */
export async function onPeer({ options, config, login = (peer) => peer.url, ...script }) {
  const peer = await peerWith(script)
  const own = typeof options === 'function' ? options(peer) : options
  const dialect = mssql(await login(peer), { pool: { max: 1 }, ...own })
  const db = await ProcedureFactory.connect({ schemas: { dbo: dialect }, ...config })
  onTestFinished(() => db.close())
  const catalogRequests = peer.requests.splice(0)
  return { db, peer, dialect, catalogRequests }
}

/** The error that the work fails with. */
export function failureOf(work) {
  return work.then(
    () => Promise.reject(new Error('It did not fail')),
    (error) => error,
  )
}

export async function rowsOf(stream, rows = []) {
  for await (const row of stream) rows.push(row)
  return rows
}
