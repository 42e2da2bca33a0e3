import { types } from 'node:util'
import { isRecord } from '@ezado/core/internal'
import { FORBIDDEN, INTERNAL, Problem } from '../http/problem.js'
import { fromResponse, isWhole, type Reply, toResponse } from '../http/reply.js'
import type { RestCall, RestOptions } from '../model/options.js'
import type { Endpoint } from '../routing/endpoint.js'

const VERDICTS = ['ok', 'success', 'valid', 'allow', 'allowed', 'authorized']

/** Gives the hook's own answer, or `undefined` if the call is to run. Throws a `Problem` if the hook refuses the call. */
export async function runBefore(
  before: NonNullable<RestOptions['before']>,
  call: RestCall,
): Promise<Reply | undefined> {
  const result = await before(call)
  if (result instanceof Response) return fromResponse(call.request.id, result)
  if (result === false) throw FORBIDDEN
  if (!readsAsRefusal(result)) return undefined
  const log =
    'before returned a value that reads as a refusal. Return false or a Response to refuse, and nothing to go on'
  throw new Problem(500, INTERNAL, { log, cause: result })
}

/** A short arrow function returns whatever it called last, such as the procedure or a count, and means nothing by it. */
function readsAsRefusal(result: unknown): boolean {
  if (typeof result === 'string' || result instanceof Error || types.isNativeError(result)) return true
  if (typeof result === 'number') return result >= 400 && result < 600
  if (Object.prototype.toString.call(result) === '[object Response]') return true
  if (!isRecord(result)) return false
  const status = Number(result.status ?? result.statusCode)
  // A logger has an `error` too, which is a method.
  const hasError = Boolean(result.error) && typeof result.error !== 'function'
  return status >= 300 || hasError || VERDICTS.some((name) => result[name] === false)
}

export async function runAfter(
  after: NonNullable<RestOptions['after']>,
  answer: Reply,
  call: RestCall,
): Promise<Reply> {
  const response = toResponse(answer)
  let final: Reply | undefined
  try {
    const other = await after(response, call)
    const chosen = other instanceof Response ? other : response
    // The text or bytes are still good when the hook has read the body.
    const whole = chosen === response && isWhole(answer.body) ? answer.body : undefined
    final = fromResponse(call.request.id, chosen, whole)
    return final
  } finally {
    // A stream that the hook has dropped would hold its connection.
    const { body } = answer
    if (body instanceof ReadableStream && body !== final?.body && !body.locked) await body.cancel()
  }
}

/** Adds the headers that keep an answer from the wrong reader, wherever a hook has not set its own. */
export function protect({ headers, body }: Reply, endpoint: Endpoint, hasRequestBody: boolean): void {
  const { access, route, streams, declared } = endpoint
  if (body !== null) headers['x-content-type-options'] ??= 'nosniff'
  // A cache would file the answer to a GET with a body under its URL alone.
  if (access.rule || (route.method === 'GET' && hasRequestBody)) headers['cache-control'] ??= 'no-store'
  if (headers.vary !== undefined) return
  const names = [
    ...credentialsOf(endpoint, headers['cache-control']),
    ...(streams && !declared?.format ? ['Accept'] : []),
  ]
  if (names.length > 0) headers.vary = names.join(', ')
}

/**
 * Two people may sign in on one browser, so `private` is not enough, and `Vary` must name the headers that tell them
 * apart. If we do not know those, and the browser may reuse the answer without asking, `*` forbids it to.
 */
function credentialsOf({ access, declared }: Endpoint, cacheControl: unknown): readonly string[] {
  if (!access.rule || (cacheControl === 'no-store' && !declared?.cache)) return []
  return access.credentialHeaders ?? (/no-store|no-cache(?!=)/i.test(`${cacheControl}`) ? [] : ['*'])
}
