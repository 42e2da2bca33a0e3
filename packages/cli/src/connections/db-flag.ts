import { UsageError } from '@ezado/core'
import { DATABASE_URL } from './environment.js'
import { type NamedConnection, UNNAMED } from './named-connection.js'

/** A URL, `Keyword=`, or Oracle's `user/password@`. In `Server=x;Database=y`, what follows the first `=` is none. */
const CONNECTION_START = /^\s*(?:[\w+:.-]+:\/\/|;*[\w -]+=|[^;/]*\/[^;]*@|[^;]*@[^;]*$|$)/
/** libpq's `host=db dbname=shop`, whose first value could pass for the start of a keyword with a space in it. */
const SPACED_PAIRS = /^(?:host|hostaddr|port|dbname|user|password|sslmode)=[^\s=;]+ +[a-z_]+=/

/** `schema=connection`, or a connection alone. */
export function parseDbFlag(flag: string): NamedConnection {
  const [before = '', text] = flag.split(/=(.*)/s)
  const name = before.trim()
  if (text !== undefined && /^[^:/;]+$/.test(name) && CONNECTION_START.test(text) && !SPACED_PAIRS.test(flag)) {
    return { name, text, variable: `EZADO_DB_${name.toUpperCase()}` }
  }
  if (/:\/\/|=.*[; ].*=|\/.*@/s.test(flag)) return { name: UNNAMED, text: flag, variable: DATABASE_URL }
  throw new UsageError(
    flag.trim() === ''
      ? '--db is empty. Is the variable that holds it set?'
      : '--db takes a URL or a connection string, in quotes, and may start with its schema, as in --db public=postgres://...',
  )
}
