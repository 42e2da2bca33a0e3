import { createHash } from 'node:crypto'
import type { RestRequest } from '../model/options.js'
import { isWhole, type Reply } from './reply.js'

export function makeCacheable({ status, headers, body }: Reply, cacheControl: string): void {
  if (status >= 300) return
  headers['cache-control'] = cacheControl
  const described = `${headers['content-type']} ${headers['content-disposition']}`
  if (status === 200 && isWhole(body)) headers.etag = etagOf(described, body)
}

export function etagOf(description: string, body: string | Uint8Array): string {
  return `"${createHash('sha256').update(`${description}\n`).update(body).digest('base64url')}"`
}

/** Whether the client has this version. A proxy that compresses marks the tag as weak, which changes nothing here. */
export function isKnown(headers: RestRequest['headers'], etag: string): boolean {
  const known = headers.get('if-none-match')
  return known !== null && (known.trim() === '*' || known.includes(etag.replace(/^W\//, '')))
}

/** A 304 in place of an answer that the client has. */
export async function unlessKnown(request: RestRequest, answer: Reply): Promise<Reply> {
  const { status, headers, body } = answer
  if (status !== 200 || typeof headers.etag !== 'string' || !isKnown(request.headers, headers.etag)) return answer
  if (body !== null && !isWhole(body)) await body.cancel()
  const { 'content-type': _type, 'content-disposition': _disposition, ...kept } = headers
  return { status: 304, headers: kept, body: null }
}
