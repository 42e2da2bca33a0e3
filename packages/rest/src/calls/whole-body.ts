import type { ParameterDefinition } from '@ezado/core'
import { JsonFault, parseJsonInput, writeJsonArgument } from '@ezado/core/internal'
import type { RequestBody } from '../http/body.js'
import { badRequest } from '../http/problem.js'

/** The request as if the client had sent its whole body under the parameter's name. A text parameter gets JSON text. */
export function asArgument(
  { json, body }: RequestBody,
  { key, type }: ParameterDefinition,
  depth: number,
): RequestBody {
  if (json === undefined && body === undefined) return {}
  try {
    // The body is parsed alone first, so that it cannot close the object around it.
    const value = json === undefined ? body : parseJsonInput(json, depth)
    if (type.kind !== 'text')
      return json === undefined ? { body: { [key]: body } } : { json: `{${JSON.stringify(key)}:${json}}` }
    return { body: { [key]: json === undefined ? JSON.stringify(value, refuseRounded) : writeJsonArgument(value) } }
  } catch (error) {
    if (!(error instanceof JsonFault)) throw error
    throw badRequest([{ path: key, code: error.code, message: `${key} ${error.message}` }])
  }
}

function refuseRounded(_key: string, value: unknown): unknown {
  if (typeof value !== 'number' || Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value
  throw new JsonFault('inexact', 'has a number that may have been rounded when it was parsed; send it as a string')
}
