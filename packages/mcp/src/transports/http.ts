import { isRecord, mayHaveTakenEffect } from '@ezado/core/internal'
import {
  type Access,
  CLIENT_LEFT,
  fromResponse,
  type HostedHandler,
  type Incoming,
  NOT_FOUND,
  notAllowed,
  Outbox,
  type Outgoing,
  Problem,
  type Reply,
  readJsonBody,
  reply,
} from '@ezado/rest/internal'
import {
  createMcpHandler,
  localhostAllowedHostnames,
  localhostAllowedOrigins,
  type McpHttpHandler,
  PARSE_ERROR,
  validateHostHeader,
  validateOriginHeader,
} from '@modelcontextprotocol/server'
import { isToolCall, readMessage, readParsedMessage } from '../calls/exact-arguments.js'
import type { Toolbox } from '../calls/toolbox.js'
import { identify, type Visitor } from '../calls/visitor.js'
import type { Settings } from '../settings.js'
import { Cancellations } from './cancellations.js'
import { ProtectedResource } from './protected-resource.js'
import { protocolServer } from './protocol-server.js'

/** All that the SDK reads. */
const PROTOCOL_HEADERS = ['accept', 'content-type', 'mcp-protocol-version', 'mcp-method', 'mcp-name']
const NOT_JSON = JSON.stringify({
  jsonrpc: '2.0',
  id: null,
  error: { code: PARSE_ERROR, message: 'The body is not JSON.' },
})
const NEEDS_AUTH = new Problem(403, 'No tool is served over HTTP.', {
  log: "No rule of expose has auth, so its tools are served on stdio alone. Give one an authenticator, or 'public'",
})
const CLOSED = new Problem(503, 'The server is shutting down. The call did not run.', {
  headers: { 'retry-after': '1' },
})

/** Streamable HTTP: check where a request comes from, authenticate it, read it exactly, and hand it to the SDK. */
export class HttpHandler implements HostedHandler {
  readonly stallMs: number
  readonly #outbox: Outbox
  readonly #toolbox: Toolbox
  readonly #settings: Settings
  readonly #rules: readonly Access[]
  readonly #resource: ProtectedResource
  readonly #cancellations = new Cancellations()
  readonly #sdk: McpHttpHandler
  #closed = false

  constructor(toolbox: Toolbox, settings: Settings) {
    this.stallMs = settings.limits.stallMs
    this.#outbox = new Outbox(settings.limits)
    this.#toolbox = toolbox
    this.#settings = settings
    this.#rules = settings.exposures.filter(({ stdioOnly }) => !stdioOnly).map(({ access }) => access)
    this.#resource = new ProtectedResource(settings, this.#rules)
    this.#sdk = createMcpHandler(
      ({ era, authInfo }) => {
        const visitor = authInfo?.extra?.visitor as Visitor
        const sender = () => ({ ...visitor, visitor: Promise.resolve(visitor) })
        // An older client would hear of a change only on a stream that needs a stored session.
        return protocolServer(toolbox, settings, { listChanged: era === 'modern', sender })
      },
      { bus: { publish() {}, subscribe: (tell) => toolbox.tools.watch(() => tell({ kind: 'tools_list_changed' })) } },
    )
  }

  serves(path: string): boolean {
    return this.#resource.isEndpoint(path) || this.#resource.isMetadata(path)
  }

  async handle(request: Incoming): Promise<Outgoing> {
    try {
      this.#checkSender(request)
      if (this.#resource.isMetadata(request.path)) return this.#metadata(request)
      const answer = await this.#answer(request)
      answer.headers['cache-control'] = 'no-store, no-transform'
      return answer
    } catch (error) {
      const left = request.signal.aborted && error === request.signal.reason
      return this.report(left ? CLIENT_LEFT : error, request).toReply(request.id)
    }
  }

  report(error: unknown, request: Incoming): Problem {
    return this.#toolbox.report(error, { request, path: request.path })
  }

  loggedPath({ path }: Pick<Incoming, 'path'>): string {
    return path
  }

  close(): Promise<void> {
    this.#closed = true
    return this.#sdk.close()
  }

  /** Without this, any web page could reach a server on its visitor's machine or network, by rebinding a DNS name. */
  #checkSender({ headers, url }: Incoming): void {
    const { allowedHosts, allowedOrigins } = this.#settings
    const host = headers.get('host') ?? new URL(url).host
    if (!validateHostHeader(host, [...localhostAllowedHostnames(), ...allowedHosts]).ok) {
      throw new Problem(403, 'This Host is not allowed. The server must name it in url or allowedHosts.')
    }
    const origin = headers.get('origin')
    if (!allowedOrigins.includes(origin ?? '') && !validateOriginHeader(origin, localhostAllowedOrigins()).ok) {
      throw new Problem(403, 'This Origin is not allowed. The server must name it in allowedOrigins.')
    }
  }

  #metadata(request: Incoming): Reply {
    const metadata = this.#resource.metadata(request)
    if (!metadata) throw NOT_FOUND
    if (request.method !== 'GET' && request.method !== 'HEAD') throw notAllowed('GET, HEAD')
    return reply(request.id, 200, JSON.stringify(metadata))
  }

  async #answer(request: Incoming): Promise<Outgoing> {
    if (this.#rules.length === 0) throw NEEDS_AUTH
    const visitor = await identify(this.#rules, request, request.path)
    const challenge = visitor.refusal && this.#resource.challenge(visitor.refusal, request)
    // Beside public tools, a token that has expired must still get the 401 that makes its client renew it.
    if (challenge && (visitor.admitted.size === 0 || request.headers.has('authorization'))) throw challenge
    if (request.method !== 'POST') throw notAllowed('POST')

    const message = await this.#read(request)
    if (message === undefined) return reply(request.id, 400, NOT_JSON)
    if (challenge && isToolCall(message) && !this.#toolbox.find(visitor, message.params.name)) throw challenge
    if (this.#closed) throw CLOSED
    const mayWrite = [message].flat().some((each) => {
      const tool = isToolCall(each) ? this.#toolbox.find(visitor, each.params.name) : undefined
      return tool !== undefined && mayHaveTakenEffect(undefined, tool.definition)
    })
    const answer = await this.#cancellations.during(request, message, (signal) =>
      this.#exchange(visitor, message, signal),
    )
    // The status of a batch would hide the results of its other calls.
    const [denial] = Array.isArray(message) ? [] : visitor.denials
    const stepUp = denial && this.#resource.stepUp(denial, request)
    if (stepUp) throw stepUp
    return this.#outbox.admit(answer, mayWrite, (stall) => this.report(stall, request))
  }

  /** `undefined` for a body that is not JSON. */
  async #read(request: Incoming): Promise<unknown> {
    const { bodyBytes } = this.#settings.limits
    const { json, body } = await readJsonBody(request, bodyBytes)
    return json === undefined ? readParsedMessage(body) : readMessage(json, bodyBytes)
  }

  async #exchange(visitor: Visitor, message: unknown, signal: AbortSignal): Promise<Reply> {
    const { request } = visitor
    const headers = PROTOCOL_HEADERS.flatMap((name) => {
      const value = request.headers.get(name)
      return value === null ? [] : [[name, value]]
    })
    const forwarded = new Request(request.url, { method: 'POST', headers })
    // Given to the constructor, it would be followed only until the request is garbage-collected.
    Object.defineProperty(forwarded, 'signal', { value: signal })
    const authInfo = { token: '', clientId: '', scopes: [], extra: { visitor } }
    const response = await this.#sdk.fetch(forwarded, { parsedBody: message, authInfo })
    const endless = isRecord(message) && message.method === 'subscriptions/listen'
    return fromResponse(request.id, response, endless || !response.body ? response.body : await response.text())
  }
}
