import { type ProcedureDefinition, toJson } from '@ezado/core'
import { canReturnCode, type JsonBytesResult } from '@ezado/core/internal'
import { INTERNAL, Problem } from '../http/problem.js'
import { type Reply, reply } from '../http/reply.js'
import { codeIsData, type Endpoint, shownOutputs } from '../routing/endpoint.js'

export type Outcome = Pick<JsonBytesResult, 'output' | 'returnValue'>

export const NOTHING_FOUND: Problem = new Problem(404, 'Nothing was found.')

/** The status that the routine or its route asked for, if one did. Throws a `Problem` for a failure. */
export function successStatus(
  endpoint: Endpoint,
  definition: ProcedureDefinition,
  outcome: Outcome,
  afterRows = false,
): number | undefined {
  const code = codeOf(outcome)
  const mapped = endpoint.declared?.returnCodes.get(code)
  if (mapped === undefined && (code === '0' || codeIsData(endpoint))) return endpoint.declared?.status

  const status = mapped ?? (/^[2-5]\d\d$/.test(code) ? Number(code) : undefined)
  if (status !== undefined && status < 400) return status
  const errorId = outputOf(definition, outcome, 'sqlErrorId')
  const log = `${definition.databaseSchema}.${definition.name} returned ${code}`
  const suffix = errorId === null ? '' : ` (SQL_ERROR_ID ${errorId})`
  if (status === undefined) {
    throw new Problem(500, INTERNAL, { log: `${log}${suffix}, which is neither 0 nor a status from 200 to 599` })
  }
  const message = outputOf(definition, outcome, 'messageResult') ?? ''
  const text = typeof message === 'string' ? message : toJson(message)
  // Once rows have gone out, the client cannot be told the status, so the log is its only record.
  const parts = status >= 500 || suffix || afterRows ? { log: log + suffix } : {}
  if (isJsonObject(text)) throw new Problem(status, undefined, { ...parts, json: text })
  throw new Problem(status, text || undefined, mapped === undefined ? parts : { ...parts, returnValue: Number(code) })
}

export function resultReply(
  requestId: string,
  endpoint: Endpoint,
  definition: ProcedureDefinition,
  result: JsonBytesResult,
): Reply {
  const status = successStatus(endpoint, definition, result)
  const { json, output } = result
  if (json === null && endpoint.route.method === 'GET' && (status ?? 200) === 200) throw NOTHING_FOUND

  const { outputs, mayShowCode } = shownOutputs(endpoint, definition)
  // An old snapshot does not know every routine that can return a code.
  const showsCode = mayShowCode && (canReturnCode(definition) || codeOf(result) !== '0')
  let body = json ?? null
  if (showsCode || outputs.length > 0) {
    const entries = outputs.map(({ key }) => [key, output[key]])
    if (showsCode) entries.push(['returnValue', result.returnValue])
    const own = toJson(Object.fromEntries(entries))
    const hasData = json !== undefined && endpoint.pickFor?.(definition)?.columns.length !== 0
    body = hasData ? `{"data":${json},"output":${own}}` : own
  }
  return reply(requestId, status ?? (body === null ? 204 : 200), body)
}

function codeOf({ returnValue }: Outcome): string {
  return `${returnValue ?? 0}`
}

type Role = NonNullable<ProcedureDefinition['parameters'][number]['role']>

function outputOf(definition: ProcedureDefinition, { output }: Outcome, role: Role): unknown {
  const key = definition.parameters.find((parameter) => parameter.role === role)?.key
  return key === undefined ? null : (output[key] ?? null)
}

function isJsonObject(text: string): boolean {
  if (!text.trimStart().startsWith('{')) return false
  try {
    JSON.parse(text)
    return true
  } catch {
    return false
  }
}
