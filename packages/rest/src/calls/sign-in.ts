import { type ProcedureDefinition, toJson } from '@ezado/core'
import { findName } from '@ezado/core/dialect'
import { isRecord, type JsonBytesResult, parseJsonOutput } from '@ezado/core/internal'
import { isCrossSite, readJsonBody } from '../http/body.js'
import { isFromAnotherSite } from '../http/cookie.js'
import type { Incoming } from '../http/incoming.js'
import { Problem } from '../http/problem.js'
import { type Reply, reply } from '../http/reply.js'
import type { Claims, SessionStep } from '../model/options.js'
import { codeIsData, type Endpoint } from '../routing/endpoint.js'
import { successStatus } from './outcome.js'

const REFUSED = new Problem(401, 'The credentials are not valid.', { headers: { 'www-authenticate': 'Cookie' } })
const OTHER_SITE = new Problem(403, 'A page on another site cannot sign a user in or out.')

/** Otherwise another site could put its visitor into an account of its own choosing. */
export function refuseOtherSite(request: Incoming): void {
  if (isFromAnotherSite(request)) throw OTHER_SITE
}

export async function signInReply(
  request: Incoming,
  endpoint: Endpoint,
  step: SessionStep,
  definition: ProcedureDefinition,
  result: JsonBytesResult,
): Promise<Reply> {
  const status = successStatus(endpoint, definition, result)
  const code = `${result.returnValue ?? 0}`
  // A procedure may find the user, fill its outputs, and only then return a code for the wrong password.
  if (code !== '0' && codeIsData(endpoint) && !endpoint.declared?.returnCodes.has(code)) throw REFUSED

  const pick = endpoint.pickFor?.(definition)
  const row = pick?.columns.length === 0 ? {} : onlyRow(result.json)
  const claims = Object.entries(step.claims ?? {}).map(([claim, source]) => {
    const output = pick?.outputs.get(source)
    const value = output === undefined ? row[findName(Object.keys(row), source) ?? ''] : result.output[output]
    if (value === undefined || value === null || (typeof value === 'string' && value.trim() === '')) throw REFUSED
    return [claim, value]
  })
  const json = toJson(Object.fromEntries(claims))
  return withCookie(reply(request.id, status ?? 200, json), await step.cookieFor(request, JSON.parse(json)))
}

export async function signOutReply(request: Incoming, step: SessionStep, limit: number): Promise<Reply> {
  // This refuses what a form on another origin could send. A form on the API's own origin may have any body.
  if (isCrossSite(request)) await readJsonBody(request, limit)
  return withCookie(reply(request.id, 204, null), await step.cookieFor(request, undefined))
}

function onlyRow(json: JsonBytesResult['json']): Claims {
  const [row, ...others] = [parseJsonOutput(json?.toString() ?? 'null')].flat(2)
  if (!isRecord(row) || others.length > 0) throw REFUSED
  return row
}

function withCookie(answer: Reply, cookie: string): Reply {
  Object.assign(answer.headers, { 'set-cookie': [cookie], 'cache-control': 'no-store' })
  return answer
}
