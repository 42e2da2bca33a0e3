import { PacedBody } from './paced-body.js'

/** A response for any host. It is far cheaper to make than a Fetch `Response`. */
export interface Reply {
  readonly status: number
  /** Names in lower case. Only `set-cookie` has a list. */
  readonly headers: Record<string, string | string[]>
  readonly body: string | Uint8Array | ReadableStream<Uint8Array> | null
}

/** A reply that has passed the outbox. If its body was large or a stream, it is now a `PacedBody`. */
export interface Outgoing extends Omit<Reply, 'body'> {
  readonly body: Reply['body'] | PacedBody
}

export const JSON_TYPE = 'application/json; charset=utf-8'
export const CSV_TYPE = 'text/csv'
export const NDJSON_TYPE = 'application/x-ndjson'
export const PROBLEM_TYPE = 'application/problem+json'

/** HTTP forbids a body with these. */
export function isBodiless(status: number): boolean {
  return status === 204 || status === 205 || status === 304
}

/** Whether the body is all there, so that its length is known. */
export function isWhole(body: Outgoing['body']): body is string | Uint8Array {
  return typeof body === 'string' || ArrayBuffer.isView(body)
}

export function reply(requestId: string, status: number, body: Reply['body'], type: string = JSON_TYPE): Reply {
  if (body === null || isBodiless(status)) return { status, headers: { 'x-request-id': requestId }, body: null }
  return {
    status,
    headers: { 'x-request-id': requestId, 'content-type': type, 'x-content-type-options': 'nosniff' },
    body,
  }
}

export function toResponse({ status, headers, body }: Outgoing): Response {
  const pairs = Object.entries(headers).flatMap(([name, values]) => [values].flat().map((value) => [name, value]))
  return new Response(body instanceof PacedBody ? body.toStream() : body, { status, headers: pairs })
}

export function fromResponse(requestId: string, response: Response, body: Reply['body'] = response.body): Reply {
  const headers: Reply['headers'] = { ...Object.fromEntries(response.headers), 'x-request-id': requestId }
  if (response.headers.has('set-cookie')) headers['set-cookie'] = response.headers.getSetCookie()
  // A hook that copies the headers onto another body would leave a wrong length behind.
  delete headers['content-length']
  return { status: response.status, headers, body }
}
