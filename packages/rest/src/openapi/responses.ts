import { STATUS_CODES } from 'node:http'
import type { ProcedureDefinition, ProcedureFactory } from '@ezado/core'
import { anyOf, canReturnCode, type JsonSchema, type Models } from '@ezado/core/internal'
import { CSV_TYPE, isBodiless, NDJSON_TYPE, PROBLEM_TYPE } from '../http/reply.js'
import { codeIsData, type Endpoint, shownOutputs } from '../routing/endpoint.js'
import { FILE } from './request.js'
import { bodySchema } from './result-schema.js'

const TEXT: JsonSchema = { type: 'string' }

export const PROBLEM_SCHEMA: JsonSchema = {
  type: 'object',
  description: 'A problem, as in RFC 9457.',
  properties: {
    type: TEXT,
    title: TEXT,
    status: { type: 'integer' },
    detail: TEXT,
    code: { type: ['string', 'integer'], description: 'The code of an error that the routine raised.' },
    hint: { ...TEXT, description: "The routine's hint for that error." },
    requestId: { ...TEXT, description: "Finds the request in the server's log." },
    returnValue: { type: 'integer', description: "The routine's return code, where the route makes a status of it." },
    issues: {
      type: 'array',
      description: 'What is wrong with the arguments.',
      items: {
        type: 'object',
        properties: { path: TEXT, code: TEXT, message: TEXT },
        required: ['path', 'code', 'message'],
      },
    },
  },
  required: ['type', 'title', 'status', 'requestId'],
}

const PROBLEM: JsonSchema = { [PROBLEM_TYPE]: { schema: { $ref: '#/components/schemas/Problem' } } }
const OWN_PROBLEM: JsonSchema = {
  ...PROBLEM,
  'application/json': { schema: { type: 'object', additionalProperties: true } },
}
const TEXT_HEADER: JsonSchema = { schema: TEXT }
const COOKIE_HEADERS: JsonSchema = { 'Set-Cookie': TEXT_HEADER }

export function describeResponses(db: ProcedureFactory, endpoint: Endpoint, models: Models): JsonSchema {
  const { overloads, route, access, declared, file } = endpoint
  const isRead = route.method === 'GET'
  const session = declared?.session
  const otherwise = { description: 'Any other failure', content: PROBLEM }
  if (session && !session.claims) {
    const refusals = (access.rule ? [401, 403] : [403]).map((code) => [code, describeStatus(code, PROBLEM)])
    return { 204: describeStatus(204, undefined, COOKIE_HEADERS), ...Object.fromEntries(refusals), default: otherwise }
  }
  const contents = new Map<number, JsonSchema | undefined>([[400, PROBLEM]])
  const bodies = overloads
    .map((overload) => bodySchema(db, endpoint, overload, models))
    .filter((body) => body !== undefined)
  const success = successContent(endpoint, bodies)
  const isDownload = file?.direction === 'download'
  const mayFindNothing = isDownload || (isRead && overloads.some(({ annotations }) => annotations.singleResult))
  const mayBeEmpty =
    !isDownload &&
    !session &&
    (bodies.length < overloads.length || (!isRead && overloads.some((each) => isOneOrNone(endpoint, each))))

  const hasMessage = overloads.some(({ parameters }) => parameters.some(({ role }) => role === 'messageResult'))
  const add = (code: number): void => {
    if (code >= 200 && code < 400) contents.set(code, isBodiless(code) ? undefined : success)
    else if (code >= 400 && code < 600) contents.set(code, hasMessage ? OWN_PROBLEM : PROBLEM)
  }
  if (declared?.status) add(declared.status)
  else {
    if (success) add(200)
    if (mayBeEmpty) add(204)
  }
  if (declared?.cache) add(304)
  if (access.rule || session) contents.set(401, PROBLEM).set(403, PROBLEM)
  if (mayFindNothing) contents.set(404, PROBLEM)
  if (!isRead && overloads.some(({ readOnly }) => !readOnly)) contents.set(409, PROBLEM)
  if (file?.direction === 'upload') contents.set(413, PROBLEM).set(415, PROBLEM)
  if (endpoint.style !== 'rpc' && !codeIsData(endpoint)) {
    const codes = overloads.flatMap(({ returnCodes, conventions }) =>
      returnCodes.filter((code) => code >= 400 || !conventions?.errorCode),
    )
    for (const code of codes) if (!declared?.returnCodes.has(`${code}`)) add(code)
  }
  for (const status of declared?.returnCodes.values() ?? []) add(status)
  for (const { status } of (declared ?? access).errors.values()) contents.set(status, contents.get(status) ?? PROBLEM)

  const listed = [...contents].map(([code, content]) => {
    const headers = code === 200 && declared?.cache ? { ETag: TEXT_HEADER, 'Cache-Control': TEXT_HEADER } : undefined
    return [code, describeStatus(code, content, session && code < 400 ? COOKIE_HEADERS : headers)]
  })
  return { ...Object.fromEntries(listed), default: otherwise }
}

function describeStatus(code: number, content: JsonSchema | undefined, headers?: JsonSchema): JsonSchema {
  return { description: STATUS_CODES[code] ?? `Status ${code}`, headers, content }
}

function successContent({ file, streams, declared }: Endpoint, bodies: readonly JsonSchema[]): JsonSchema | undefined {
  if (file?.direction === 'download') return { [file.fixedType?.essence ?? '*/*']: FILE }
  if (declared?.format === 'csv') return { [CSV_TYPE]: { schema: TEXT } }
  const media = { schema: anyOf(bodies) }
  // NDJSON and CSV are described as the list of their lines. With any other schema, a generated client's `data` would be a union.
  const streamed = streams ? { [NDJSON_TYPE]: media, [CSV_TYPE]: media } : undefined
  return bodies.length > 0 ? { 'application/json': media, ...streamed } : undefined
}

/** Whether the whole body is a Single Result. */
function isOneOrNone(endpoint: Endpoint, definition: ProcedureDefinition): boolean {
  const { outputs, mayShowCode } = shownOutputs(endpoint, definition)
  const hasOutputs = outputs.length > 0 || (mayShowCode && canReturnCode(definition))
  return definition.annotations.singleResult && endpoint.style !== 'rpc' && !hasOutputs
}
