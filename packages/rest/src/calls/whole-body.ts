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
  const isText = type.kind === 'text'
  try {
    if (json === undefined) {
      return body === undefined ? {} : { body: { [key]: isText ? JSON.stringify(body, refuseRounded) : body } }
    }
    // The body is parsed alone first, so that it cannot close the object around it.
    const value = parseJsonInput(json, depth)
    return isText ? { body: { [key]: writeJsonArgument(value) } } : { json: `{${JSON.stringify(key)}:${json}}` }
  } catch (error) {
    if (!(error instanceof JsonFault)) throw error
    throw badRequest([{ path: key, code: error.code, message: `${key} ${error.message}` }])
  }
}

/** For a body that the host has parsed. */
function refuseRounded(_key: string, value: unknown): unknown {
  if (typeof value !== 'number' || Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value
  throw new JsonFault('inexact', 'has a number that may have been rounded when it was parsed; send it as a string')
}
