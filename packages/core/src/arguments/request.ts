import type { ProcedureDefinition } from '../model/definition.js'
import { checkKeys } from '../options/checks.js'
import type { ArgumentSet } from './argument-set.js'
import {
  entriesOfJson,
  entriesOfObject,
  entriesOfParsedJson,
  entriesOfQuery,
  entriesOfRoute,
  type QueryInput,
} from './entries.js'
import { Reading } from './reading.js'

/** All that a request from an untrusted client brings. */
export interface RequestInput {
  readonly query?: QueryInput | undefined
  /** The query keys to pass over, unless a parameter has that name. */
  readonly ignoreQueryKey?: ((key: string) => boolean) | undefined
  /** Decoded segments of the path, by parameter. The query or the body may repeat one, with the same value. */
  readonly path?: Readonly<Record<string, string>> | undefined
  /** The client's values that are neither text nor JSON, such as a file's bytes. They may be repeated too. */
  readonly values?: object | undefined
  /** The body as text. */
  readonly json?: string | undefined
  /** The body, where a host has parsed it already. */
  readonly body?: unknown
  /** Trusted values, by parameter. The client may set none of these, in any spelling. */
  readonly bound?: object | undefined
  /** The deepest nesting allowed in JSON. */
  readonly maxDepth?: number | undefined
  /** Refuses an input that is left out and has no default, whatever the factory's setting. */
  readonly missingArguments?: 'refuse' | 'strict' | undefined
  /** The request may reach only these, which are from the factory's current `procedures`. */
  readonly overloads?: readonly ProcedureDefinition[] | undefined
}

const REQUEST_KEYS: readonly (keyof RequestInput)[] = [
  'query',
  'ignoreQueryKey',
  'path',
  'values',
  'json',
  'body',
  'bound',
  'maxDepth',
  'missingArguments',
  'overloads',
]

export function loadRequest(target: ArgumentSet, request: RequestInput): void {
  const { query, ignoreQueryKey, path, values, json, body, bound, maxDepth, missingArguments, overloads } = checkKeys(
    'loadFromRequest',
    request,
    REQUEST_KEYS,
  )
  const reading = new Reading()
  reading.maxDepth = maxDepth
  let entries = query ? entriesOfQuery(query, reading) : []
  if (ignoreQueryKey) entries = entries.filter(({ name }) => !ignoreQueryKey(`${name}`) || target.has(`${name}`))
  if (json !== undefined) entries = entries.concat(entriesOfJson(json, reading))
  if (body !== undefined) entries = entries.concat(entriesOfParsedJson(body, reading))
  if (path || values) entries = entries.concat(entriesOfRoute(path, values))
  const trusted = bound ? entriesOfObject(bound, 'json', false) : []
  target.replace(entries, reading, { bound: trusted, missing: missingArguments, overloads })
}
