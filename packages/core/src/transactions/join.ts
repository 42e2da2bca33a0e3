import type { Login } from '../execution/scope.js'
import type { ApplicationConnection, Dialect, ServerInfo } from '../model/dialect.js'
import { UsageError } from '../model/errors.js'

export interface Join {
  /** The first of the logins, which is the default for SQL text. */
  readonly login: Login
  readonly connection: ApplicationConnection
  /** The dialects whose schemas are in the connection's database. */
  readonly dialects: ReadonlySet<Dialect>
}

/** Finds the logins that the application's connection can stand in for. Two databases may have routines of one name. */
export function findJoin(logins: readonly Login[], given: unknown): Join {
  const known = logins.flatMap((login) => {
    const connection = typeof given === 'object' && given !== null ? login.dialect.join?.(given) : undefined
    return connection ? { login, connection } : []
  })
  if (known.length === 0) {
    const names = [...new Set(logins.map(({ dialect }) => dialect.name))].join(' or ')
    const examples = 'a pg client, an mssql Transaction, a tedious Connection or an oracledb Connection'
    throw new UsageError(`using needs one connection that the ${names} dialect can join, and not a pool: ${examples}`)
  }
  const agreeOn = (list: typeof known, key: 'database' | 'address' | 'port'): typeof known =>
    list.filter(({ login, connection }) => {
      const [ours, theirs] = [login.dialect.server?.[key], connection.server?.[key]]
      return ours === undefined || theirs === undefined || `${ours}`.toLowerCase() === `${theirs}`.toLowerCase()
    })
  const places = (list: typeof known): string[] => [...new Set(list.map(({ login }) => placeOf(login.dialect.server)))]
  // One server has many names, so addresses count only where they must tell the logins apart.
  let found = agreeOn(known, 'database')
  if (places(found).length > 1) found = agreeOn(agreeOn(found, 'address'), 'port')
  const [first] = found
  if (first && places(found).length === 1)
    return { ...first, dialects: new Set(found.map(({ login }) => login.dialect)) }
  const problem = `using was given a connection to ${placeOf(known[0]?.connection.server)}`
  throw new UsageError(`${problem}, but the schemas are in ${places(known).join(' and ')}. Name its database with on()`)
}

function placeOf({ address = '?', port, database = '?' }: Omit<ServerInfo, 'system'> = {}): string {
  return `${address}${port === undefined ? '' : `:${port}`}/${database}`
}
