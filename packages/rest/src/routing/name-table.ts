import { foldName, groupBy } from '@ezado/core/dialect'
import { NOT_FOUND, notAllowed, Problem } from '../http/problem.js'
import { METHODS } from '../settings/declared-route.js'
import type { Endpoint } from './endpoint.js'

const NO_SUCH_NAME = new Problem(
  404,
  'There is no such endpoint. A path ends in /<schema>/<name>, and arguments go in the query or the body.',
)

/** Finds a schema's conventional endpoints, or those of RPC, by any spelling of their names. */
export class NameTable {
  readonly #byFold: ReadonlyMap<string, readonly Endpoint[]>
  /** Saves the folding for the usual spelling. */
  readonly #byName: ReadonlyMap<string, readonly Endpoint[] | undefined>
  readonly #notFound: Problem

  constructor(endpoints: readonly Endpoint[], style: Endpoint['style']) {
    const own = endpoints.filter((endpoint) => endpoint.style === style)
    this.#byFold = groupBy(own, ({ name }) => foldName(name))
    this.#byName = new Map(own.map(({ name }) => [name, this.#byFold.get(foldName(name))]))
    this.#notFound = style === 'conventional' ? NO_SUCH_NAME : NOT_FOUND
  }

  find(method: string, name: string): Endpoint | Problem {
    const resource = this.#byName.get(name) ?? this.#byFold.get(foldName(name))
    if (!resource) return this.#notFound
    const matches = resource.filter((each) => each.route.method === method)
    if (matches.length === 0) return wrongMethod(resource.map(({ route }) => route.method))
    return (matches.length === 1 ? matches[0] : matches.find((each) => each.name === name)) ?? this.#notFound
  }
}

export function wrongMethod(methods: readonly string[]): Problem {
  const allowed = METHODS.filter((method) => methods.includes(method))
  return notAllowed(allowed.flatMap((method) => (method === 'GET' ? ['GET', 'HEAD'] : method)).join(', '))
}
