import { ConnectionError } from '@ezado/core'
import type { Catalog, ConnectionPool, ExecuteOptions } from '@ezado/core/dialect'
import { routineNotes } from '../catalog/notes.js'
import type { OracleConnection } from './connection.js'
import type { ReusePolicy } from './session-state.js'

/** Tries the calling login's reset, and says at start-up what will make calls cost a login each. */
export async function reuseDiagnostics(
  pool: ConnectionPool<OracleConnection>,
  policy: ReusePolicy,
  { routines }: Catalog,
  control: ExecuteOptions,
): Promise<NonNullable<Catalog['diagnostics']>> {
  if (policy.setting === 'never' || routines.length === 0) return []
  const fault = await resetFault(pool, control)
  if (fault !== undefined) {
    const message = `Each call ends its session and costs a login, because the reset fails: ${fault}`
    const fix =
      'GRANT EXECUTE ON SYS.DBMS_SESSION and SYS.DBMS_APPLICATION_INFO TO <login>, and check its logon triggers'
    return [{ code: 'reset-fails', message, fix }]
  }
  const hidden = routines.filter((routine) => routineNotes(routine).hidden && !routineNotes(routine).leftovers)
  if (hidden.length === 0 || !policy.endsSession({ hidden: true })) return []
  const message =
    `${hidden.length} of its routines, such as ${hidden[0]?.name}, reach code or tables that the catalog does not show. ` +
    'They could leave temporary rows or locks, so each call of them ends its session and costs a login'
  return [{ code: 'locks-not-visible', message, fix: 'GRANT SELECT ON SYS.V_$LOCK TO <login>' }]
}

async function resetFault(
  pool: ConnectionPool<OracleConnection>,
  control: ExecuteOptions,
): Promise<string | undefined> {
  let connection: OracleConnection | undefined
  try {
    connection = await pool.acquire(control)
    control.onCancel(connection)
    return await connection.resetFault()
  } catch (error) {
    // Another login may have read the catalog. If this one cannot connect, its first call says so.
    if (error instanceof ConnectionError) return undefined
    throw error
  } finally {
    control.onCancel(undefined)
    if (connection) pool.release(connection)
  }
}
