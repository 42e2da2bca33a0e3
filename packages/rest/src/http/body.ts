import type { Incoming } from './incoming.js'
import { badRequest, Problem, tooLarge } from './problem.js'

/** JSON text, a value that the host has parsed, or neither. */
export interface RequestBody {
  readonly json?: string
  readonly body?: unknown
}

const JSON_MEDIA = /^application\/(?:[\w.-]+\+)?json[ \t]*(?:;|$)/i
const CHARSET = /;\s*charset\s*=\s*"?([^";\s]*)/i
const UTF8 = new TextDecoder('utf-8', { fatal: true })

export async function readJsonBody(request: Incoming, limit: number): Promise<RequestBody> {
  const type = request.headers.get('content-type') ?? ''
  const isJson = JSON_MEDIA.test(type)
  if (!isJson && request.method === 'POST' && isCrossSite(request)) throw notJson()
  if (!request.mayHaveBody) return {}
  if (declaredLength(request, limit) > 0 && !isJson) throw notJson()

  const read = await request.readBody(limit)
  if (ArrayBuffer.isView(read)) {
    if (read.length === 0) return {}
    refuseCompressed(request)
  }
  if (!isJson) throw notJson()
  if ('value' in read) return { body: read.value }
  const json = 'text' in read ? read.text : decodeText('bytes' in read ? read.bytes : read, type)
  return json.trim() === '' ? {} : { json }
}

/** Refuses a body that is too large before any of it is read. */
export function declaredLength({ headers }: Incoming, limit: number): number {
  const length = Number(headers.get('content-length'))
  if (length > limit) throw tooLarge(limit)
  return length
}

export function refuseCompressed({ headers }: Incoming): void {
  if ((headers.get('content-encoding') ?? 'identity').toLowerCase() === 'identity') return
  throw new Problem(415, 'Send the body uncompressed.', { headers: { 'accept-encoding': 'identity' } })
}

/**
 * A page on another site can make a browser POST, with the user's cookies and with arguments in the query, but only
 * with a form's media types and no headers of its own. Anything else needs the host's consent through CORS.
 */
export function isCrossSite(request: Incoming): boolean {
  const { headers } = request
  if (/^bearer /i.test(headers.get('authorization') ?? '')) return false
  const site = headers.get('sec-fetch-site')
  if (site !== null) return site !== 'same-origin' && site !== 'none'
  // Browsers send Sec-Fetch-Site only over HTTPS and to loopback, but Origin with every POST.
  const origin = headers.get('origin')
  return origin !== null && origin.split('/')[2] !== request.url.split('/')[2]
}

function notJson(): Problem {
  return new Problem(415, 'Send JSON, with Content-Type: application/json.')
}

export function decodeText(bytes: Uint8Array, type: string): string {
  const charset = markedCharset(bytes) ?? CHARSET.exec(type)?.[1]?.toLowerCase() ?? 'utf-8'
  const decoder = charset === 'utf-8' ? UTF8 : decoderFor(charset)
  try {
    // Without `stream`, Node 20 reads windows-1252 as Latin-1, and so loses the euro sign.
    return decoder === UTF8 ? UTF8.decode(bytes) : decoder.decode(bytes, { stream: true }) + decoder.decode()
  } catch {
    throw badRequest([{ path: '', code: 'encoding', message: `The body is not valid ${decoder.encoding}` }])
  }
}

/** A byte-order mark outranks the header, as in browsers. */
function markedCharset([first, second, third]: Uint8Array): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8'
  if (first === 0xff && second === 0xfe) return 'utf-16le'
  return first === 0xfe && second === 0xff ? 'utf-16be' : undefined
}

function decoderFor(charset: string): typeof UTF8 {
  try {
    return new TextDecoder(charset, { fatal: true })
  } catch {
    throw new Problem(415, 'That charset is unknown. Send UTF-8.')
  }
}
