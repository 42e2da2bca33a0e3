import { randomUUID } from 'node:crypto'
import { setMaxListeners } from 'node:events'
import type { IncomingMessage, ServerResponse } from 'node:http'
import type { Socket } from 'node:net'
import { types } from 'node:util'
import type { Incoming, PreparedBody } from '../http/incoming.js'
import { PacedBody } from '../http/paced-body.js'
import { CLIENT_LEFT, Problem, tooLarge } from '../http/problem.js'
import { isWhole, type Outgoing } from '../http/reply.js'
import type { HostedHandler } from './hosted-handler.js'

/** A `node:http` request listener that is also Express middleware. */
export type Listener = (request: IncomingMessage, response: ServerResponse, next?: () => void) => void

/** What Express and its body parsers add. */
interface HostRequest extends IncomingMessage {
  readonly originalUrl?: string
  readonly body?: unknown
  readonly rawBody?: unknown
}

/** Closing at once on a client that is still sending would lose it the answer, so it gets this long to finish. */
const LINGER_MS = 5000
const REQUEST_ID = /^[\w.:=+/@-]{1,128}$/
const LIST_HEADERS: readonly string[] = ['vary', 'set-cookie']

const handlers = new WeakMap<object, HostedHandler>()

export function nodeListener(handler: HostedHandler): Listener {
  const listener: Listener = (raw: HostRequest, response, next) => {
    const id = requestId(response)
    let request = new NodeRequest(id, raw, raw.originalUrl ?? raw.url ?? '')
    if (next && !handler.serves(request.path)) {
      // Express has taken the path that we are mounted at off `url`.
      request = new NodeRequest(id, raw, raw.url ?? '')
      if (!handler.serves(request.path)) return next()
    }
    handler.handle(request).then((answer) => {
      try {
        send(answer, request, response, handler.stallMs)
      } catch (error) {
        // Other middleware has answered first, or a hook has set a header that Node refuses.
        const log = `The response could not be sent: ${error}`
        handler.report(new Problem(answer.status, undefined, { log, cause: error }), request)
        if (!isWhole(answer.body)) answer.body?.cancel().catch(() => {})
        if (!response.writableEnded) response.destroy()
      }
    })
  }
  handlers.set(listener, handler)
  return listener
}

/** The request's path for an access log. The first of the listeners that serves it says what may be shown. */
export function loggedPath(listeners: readonly (object | undefined)[], raw: IncomingMessage): string {
  const request = new NodeRequest('', raw, raw.url ?? '')
  const all = listeners.flatMap((listener) => (listener && handlers.get(listener)) ?? [])
  return (all.find((handler) => handler.serves(request.path)) ?? all.at(-1))?.loggedPath(request) ?? request.path
}

/** The host decides whether to believe a request's own header, and says so by setting it on the response. */
function requestId(response: ServerResponse): string {
  const chosen = response.getHeader('x-request-id')
  return typeof chosen === 'string' && REQUEST_ID.test(chosen) ? chosen : randomUUID()
}

function send(
  { status, headers, body }: Outgoing,
  incoming: NodeRequest,
  response: ServerResponse,
  stallMs: number,
): void {
  const request = incoming.raw
  if (isWhole(body)) headers['content-length'] = `${Buffer.byteLength(body)}`
  else if (body === null && status !== 204 && status !== 304) headers['content-length'] = '0'
  // `writeHead` would replace what earlier middleware has put in these lists, such as the `Vary: Origin` of CORS.
  for (const name of LIST_HEADERS) {
    const earlier = headers[name] && response.getHeader(name)
    if (earlier) headers[name] = [earlier, headers[name]].flat().map(String)
  }
  response.writeHead(status, headers)
  if (body === null || isWhole(body)) finish(response, body ?? '', stallMs)
  else if (request.method === 'HEAD' || !(body instanceof PacedBody)) {
    body.cancel().catch(() => {})
    response.end()
  } else {
    // The handler has logged any failure. A broken connection tells the client that its answer is incomplete.
    pump(body, response, incoming.signal).then(
      () => finish(response, '', stallMs),
      () => response.destroy(),
    )
  }

  if (request.complete || !announcesBody(request)) return
  const timer = setTimeout(() => request.complete || request.destroy(), LINGER_MS).unref()
  request.once('end', () => clearTimeout(timer)).resume()
}

/** Reads a piece only when the socket has taken the one before. So if a client stalls, the body's timer runs out. */
async function pump(body: PacedBody, response: ServerResponse, left: AbortSignal): Promise<void> {
  let resume = (): void => {}
  const wake = (): void => resume()
  const stop = (): void => {
    body.cancel()
    wake()
  }
  // Compression middleware moves `drain` listeners to its own stream, and cannot remove them again.
  response.on('drain', wake)
  body.onStall = wake
  left.addEventListener('abort', stop)
  try {
    left.throwIfAborted()
    for (let piece = await body.read(); piece !== undefined; piece = await body.read()) {
      // A pipelined response has no socket until its turn. It would store a string, which keeps the whole chunk alive.
      if (response.write(response.socket ? piece : Buffer.from(piece))) continue
      await new Promise<void>((resolve) => {
        resume = resolve
      })
    }
  } finally {
    left.removeEventListener('abort', stop)
    stop()
  }
}

/** Ends the response, and drops the connection if the client leaves its last bytes unread. */
function finish(response: ServerResponse, last: string | Uint8Array, stallMs: number): void {
  response.end(last)
  if (response.writableFinished || response.destroyed) return
  const timer = setTimeout(() => response.destroy(), stallMs).unref()
  response.once('close', () => clearTimeout(timer))
}

function announcesBody({ headers, httpVersionMajor, method }: IncomingMessage): boolean {
  const length = headers['content-length']
  if (length !== undefined) return length !== '0'
  // HTTP/2 needs neither header.
  return 'transfer-encoding' in headers || (httpVersionMajor > 1 && method !== 'GET' && method !== 'HEAD')
}

/** One signal serves every request on a connection, since making one costs more than routing does. */
const signals = new WeakMap<Socket, AbortSignal>()

function signalOf(socket: Socket): AbortSignal {
  const known = signals.get(socket)
  if (known) return known
  const controller = new AbortController()
  setMaxListeners(0, controller.signal)
  if (socket.destroyed) controller.abort(CLIENT_LEFT)
  else socket.once('close', () => controller.abort(CLIENT_LEFT))
  signals.set(socket, controller.signal)
  return controller.signal
}

class NodeHeaders {
  readonly #headers: IncomingMessage['headers']

  constructor(request: IncomingMessage) {
    this.#headers = request.headers
  }

  get(name: string): string | null {
    const value = this.#headers[name.toLowerCase()]
    if (Array.isArray(value)) return value.join(', ')
    return typeof value === 'string' ? value : null
  }

  has(name: string): boolean {
    return this.get(name) !== null
  }
}

const UNUSUAL_TARGET = /^[^/]|[\x80-\xff]/

/** A proxy may send a whole URL. Over HTTP/2, Node lets bytes above ASCII through, and reads each as a character. */
function usualForm(target: string): string {
  return target
    .replace(/^https?:\/\/[^/?]*/i, '')
    .replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`)
}

class NodeRequest implements Incoming {
  readonly id: string
  readonly raw: HostRequest
  readonly method: string
  readonly path: string
  readonly query: string
  readonly headers: NodeHeaders

  constructor(id: string, raw: HostRequest, target: string) {
    const encoded = UNUSUAL_TARGET.test(target) ? usualForm(target) : target
    const mark = encoded.indexOf('?')
    this.id = id
    this.raw = raw
    this.method = raw.method ?? 'GET'
    this.path = mark < 0 ? encoded : encoded.slice(0, mark)
    this.query = mark < 0 ? '' : encoded.slice(mark + 1)
    this.headers = new NodeHeaders(raw)
  }

  get url(): string {
    const { socket, headers } = this.raw
    const named = `${headers.host ?? headers[':authority'] ?? ''}`
    const host = /^[\w.:[\]-]+$/.test(named) ? named : 'localhost'
    return `${'encrypted' in socket ? 'https' : 'http'}://${host}${this.path}${this.query && `?${this.query}`}`
  }

  get mayHaveBody(): boolean {
    return announcesBody(this.raw)
  }

  get signal(): AbortSignal {
    return signalOf(this.raw.socket)
  }

  async readBody(limit: number): Promise<Uint8Array | PreparedBody> {
    const { raw } = this
    if (raw.readableDidRead) return preparedBody(raw, limit)
    if (raw.readableEnded) return new Uint8Array()
    if (raw.destroyed) throw CLIENT_LEFT
    return new Promise((resolve, reject) => {
      const chunks: Buffer[] = []
      let size = 0
      raw.on('data', (chunk: Buffer) => {
        size += chunk.length
        if (size <= limit) chunks.push(chunk)
        else reject(tooLarge(limit))
      })
      raw.once('end', () => resolve(Buffer.concat(chunks)))
      raw.once('close', () => reject(CLIENT_LEFT))
      raw.resume()
    })
  }
}

/** The bytes are best, where the host has kept them: parsing has already rounded long numbers. */
function preparedBody(request: HostRequest, limit: number): PreparedBody {
  const kept = request.rawBody ?? request.body
  if (kept === undefined) {
    throw new Error('The host has read the request body and kept nothing of it. Mount the listener before its parser')
  }
  const text = typeof kept === 'string' || types.isUint8Array(kept) ? kept : undefined
  // Without Content-Length, the size of a parsed body can only be told by writing it out again.
  const unmeasured = text === undefined && request.headers['content-length'] === undefined
  if (Buffer.byteLength(text ?? (unmeasured ? JSON.stringify(kept) : '')) > limit) throw tooLarge(limit)
  if (text === undefined) return { value: kept }
  return typeof text === 'string' ? { text } : { bytes: text }
}
