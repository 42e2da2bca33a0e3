import type { Claims, RestRequest } from '@ezado/rest'
import { type Access, authenticate, isAnonymous, Problem } from '@ezado/rest/internal'

/** Who has sent a request. */
export interface Visitor {
  readonly request: RestRequest
  /** The endpoint's path, for the log and for `authorize`. */
  readonly path: string
  /** The rules that let the request in, with the claims that each gave. A public one gives none. */
  readonly admitted: ReadonlyMap<Access, Claims | undefined>
  /** Why it is a stranger, when a rule has refused it and no rule has accepted its credentials. */
  readonly refusal: Problem | undefined
  /** The calls that a rule has refused it so far, with the claims that the rule saw. */
  readonly denials: { readonly problem: Problem; readonly claims: Claims | undefined }[]
}

/** Asks every rule, since each may have an `auth` of its own. Rejects when one of them cannot tell. */
export async function identify(rules: readonly Access[], request: RestRequest, path: string): Promise<Visitor> {
  const answers = new Map<unknown, Claims | Problem | undefined>()
  const admitted = new Map<Access, Claims | undefined>()
  for (const access of rules) {
    const auth = access.rule?.auth
    if (auth && !answers.has(auth)) answers.set(auth, await authenticate(access, request).catch(refusalOnly))
    const answer = answers.get(auth)
    if (!(answer instanceof Problem)) admitted.set(access, answer)
  }
  const refusals = [...answers.values()].filter((answer) => answer instanceof Problem)
  const isStranger = [...answers.values()].every(
    (answer) => answer instanceof Problem || (answer && isAnonymous(answer)),
  )
  return { request, path, admitted, denials: [], refusal: isStranger ? refusals[0] : undefined }
}

function refusalOnly(error: unknown): Problem {
  if (error instanceof Problem && error.status === 401) return error
  throw error
}
