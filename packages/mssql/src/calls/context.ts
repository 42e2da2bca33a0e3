import { UsageError } from '@ezado/core'
import { SHORT_TEXT } from '../types/encoders.js'
import { planFor, type Statement, type Variable } from './statement.js'

/** Values for SESSION_CONTEXT. `null` removes a key. */
export type ContextChanges = ReadonlyMap<string, string | null>

/** Setting or removing a key takes two of a request's 2,100 parameters. One request may remove 500 keys and set 500. */
const MOST_KEYS = 500
const MOST_KEY_CHARACTERS = 64
const MOST_VALUE_CHARACTERS = 4000

export function checkContext(context: ReadonlyMap<string, string>): void {
  if (context.size > MOST_KEYS) throw new UsageError(`A context for SQL Server has at most ${MOST_KEYS} keys`)
  const seen = new Set<string>()
  for (const [key, value] of context) {
    const folded = key.trimEnd().toLowerCase()
    if (folded === '' || key.length > MOST_KEY_CHARACTERS) {
      throw new UsageError(`A context key for SQL Server has 1 to ${MOST_KEY_CHARACTERS} characters`)
    }
    if (seen.has(folded)) throw new UsageError(`The context key ${key} differs from another only in case or spaces`)
    if (value.length > MOST_VALUE_CHARACTERS) {
      throw new UsageError(
        `The context's ${key} is longer than the ${MOST_VALUE_CHARACTERS} characters that SQL Server holds`,
      )
    }
    seen.add(folded)
  }
}

/** Sets the context. If a key cannot be set, THROW ends the batch, so that nothing runs with half a context. */
export function contextStatement(changes: ContextChanges): Statement {
  const variables: Variable[] = []
  const bind = (value: string | null): string => {
    const name = `@ezado_context${variables.length}`
    variables.push({ name, encoder: SHORT_TEXT, value })
    return name
  }
  const sets = Array.from(changes, ([key, value]) => `exec sys.sp_set_session_context ${bind(key)}, ${bind(value)};`)
  return { text: `begin try ${sets.join(' ')} end try begin catch throw; end catch;`, variables, plan: planFor([]) }
}

/**
 * Inside TRY, the server stops a procedure at its first error and skips its own error handling. So the statement
 * follows the TRY block.
 */
export function withContext(changes: ContextChanges, { text, variables, plan }: Statement): Statement {
  const setting = contextStatement(changes)
  return { text: `${setting.text} ${text}`, variables: [...setting.variables, ...variables], plan }
}
