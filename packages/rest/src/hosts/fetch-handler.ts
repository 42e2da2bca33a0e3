import { randomUUID } from 'node:crypto'
import type { Incoming } from '../http/incoming.js'
import { badRequest, CLIENT_LEFT, tooLarge } from '../http/problem.js'
import { isWhole, toResponse } from '../http/reply.js'
import type { HostedHandler } from './hosted-handler.js'

export function fetchHandler(handler: HostedHandler): (request: Request) => Promise<Response> {
  return async (raw) => {
    const answer = await handler.handle(incoming(raw))
    if (raw.method !== 'HEAD' || answer.body === null) return toResponse(answer)
    if (isWhole(answer.body)) answer.headers['content-length'] = `${Buffer.byteLength(answer.body)}`
    else await answer.body.cancel()
    return toResponse({ ...answer, body: null })
  }
}

function incoming(raw: Request): Incoming {
  const { pathname, search } = new URL(raw.url)
  return {
    id: randomUUID(),
    method: raw.method,
    url: raw.url,
    headers: raw.headers,
    raw,
    path: pathname,
    query: search.slice(1),
    mayHaveBody: !isRead(raw) || Number(raw.headers.get('content-length')) > 0 || raw.headers.has('transfer-encoding'),
    // Some hosts make the signal only when it is asked for.
    get signal() {
      return raw.signal
    },
    readBody: (limit) => readBytes(raw, limit),
  }
}

function isRead({ method }: Request): boolean {
  return method === 'GET' || method === 'HEAD'
}

async function readBytes(request: Request, limit: number): Promise<Uint8Array> {
  // Fetch has dropped it, and the call must not run without its arguments.
  if (isRead(request))
    throw badRequest([{ path: '', code: 'not-allowed', message: 'A GET takes no body here. Use the query' }])
  if (request.bodyUsed) throw new Error('The host has already read the request body. Pass `fetch` an unread request')
  const chunks: Uint8Array[] = []
  let size = 0
  try {
    // Cancelling the stream makes some hosts drop the connection, and the 413 with it.
    for await (const chunk of request.body?.values({ preventCancel: true }) ?? []) {
      size += chunk.length
      if (size > limit) break
      chunks.push(chunk)
    }
  } catch {
    throw CLIENT_LEFT
  }
  if (size > limit) throw tooLarge(limit)
  return Buffer.concat(chunks)
}
