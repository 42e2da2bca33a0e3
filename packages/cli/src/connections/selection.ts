import { UsageError } from '@ezado/core'
import { findNamed } from '@ezado/core/internal'
import type { Choice } from './config.js'
import { UNNAMED } from './named-connection.js'
import { type Candidate, isCatalogLogin, latestByName } from './plan.js'

/** The chosen connections, each under its schema's name, and the catalog login, which serves them as it would all. */
export function choose<Each extends Candidate>(candidates: readonly Each[], choices: readonly Choice[]): Each[] {
  const known = latestByName(candidates)
  const named = known.filter(({ name }) => name !== UNNAMED)
  const unnamed = known.find(({ name }) => name === UNNAMED)
  const chosen = choices.map(({ schema, connection }) => {
    if (schema !== connection) {
      const found = findConnection(named, connection)
      return { ...found, name: schema, formerName: found.name }
    }
    return findConnection(named, connection, unnamed && ((name) => ({ ...unnamed, name })))
  })
  return [...known.filter(isCatalogLogin), ...chosen]
}

/** `DATABASE_URL` may well be another program's, so it counts only where no schema has a connection of its own. */
export function withoutSpareUnnamed<Each extends Candidate>(candidates: readonly Each[]): Each[] {
  const named = candidates.filter(({ name }) => name !== UNNAMED)
  return named.every(isCatalogLogin) ? [...candidates] : named
}

export function findConnection<Named extends { readonly name: string }>(
  known: readonly Named[],
  wanted: string,
  otherwise?: (name: string) => Named,
): Named {
  const found = findNamed(known, wanted, ({ name }) => name) ?? otherwise?.(wanted)
  if (found) return found
  const others = known.filter((each) => !isCatalogLogin(each)).map((each) => each.name)
  throw new UsageError(`No connection is named ${wanted}. The connections are: ${others.join(', ') || 'none'}`)
}
