import type { ProcedureFactory } from '@ezado/core'
import { mayHaveTakenEffect } from '@ezado/core/internal'
import { authenticate } from './access/authenticate.js'
import { boundValues, isAuthorized, loadArguments, openCall, openPickedCall } from './access/call.js'
import { isIgnoredQueryKey, pathArguments } from './calls/address.js'
import { downloadReply } from './calls/download.js'
import { protect, runAfter, runBefore } from './calls/hooks.js'
import { resultReply } from './calls/outcome.js'
import { Repeats } from './calls/repeats.js'
import { readWhole } from './calls/results.js'
import { rowFormatOf } from './calls/row-formats.js'
import { rowsReply } from './calls/row-stream.js'
import { rpcJson, runRpc } from './calls/rpc.js'
import { refuseOtherSite, signInReply, signOutReply } from './calls/sign-in.js'
import { readUpload } from './calls/upload.js'
import { asArgument } from './calls/whole-body.js'
import { isTraced, nameHostSpan } from './hosts/host-span.js'
import type { HostedHandler } from './hosts/hosted-handler.js'
import { readJsonBody } from './http/body.js'
import { makeCacheable, unlessKnown } from './http/cache.js'
import type { Incoming } from './http/incoming.js'
import { reportFailure } from './http/log.js'
import { Outbox } from './http/outbox.js'
import { CLIENT_LEFT, FORBIDDEN, NOT_FOUND, Problem } from './http/problem.js'
import { type Outgoing, type Reply, reply } from './http/reply.js'
import type { RestCall } from './model/options.js'
import type { DocsPage } from './openapi/docs-page.js'
import { type Endpoint, statusOfErrorCode } from './routing/endpoint.js'
import type { Notices } from './routing/notices.js'
import type { Router, Target } from './routing/router.js'
import type { Settings } from './settings/settings.js'

interface Call extends RestCall {
  readonly request: Incoming
}

/** How far one request has come. A failure is reported with this. */
interface Exchange {
  readonly request: Incoming
  endpoint?: Endpoint
  /** A routine that may write has run to its end. */
  hasWritten?: boolean
  /** A GET with no body, of a routine that only reads. */
  isPlainRead?: boolean
}

interface Parts {
  readonly db: ProcedureFactory
  readonly settings: Settings
  readonly router: Router
  readonly notices: Notices
  readonly docs: DocsPage | undefined
}

/** A request's whole path, the same on every host and for every endpoint: authenticate, route, authorize, load, call, answer. */
export class Handler implements HostedHandler {
  readonly stallMs: number
  readonly #outbox: Outbox
  readonly #repeats = new Repeats()
  readonly #db: ProcedureFactory
  readonly #settings: Settings
  readonly #router: Router
  readonly #notices: Notices
  readonly #docs: DocsPage | undefined

  constructor({ db, settings, router, notices, docs }: Parts) {
    this.stallMs = settings.limits.stallMs
    this.#outbox = new Outbox(settings.limits)
    this.#db = db
    this.#settings = settings
    this.#router = router
    this.#notices = notices
    this.#docs = docs
  }

  serves(path: string): boolean {
    return this.#router.target('GET', path) !== undefined || this.#docs?.serves(path) === true
  }

  async handle(request: Incoming): Promise<Outgoing> {
    const exchange: Exchange = { request }
    try {
      const answer = await this.#answer(exchange)
      if (request.method === 'HEAD') return answer
      return await this.#outbox.admit(answer, exchange.hasWritten === true, (stall) => this.#report(stall, exchange))
    } catch (error) {
      // A read reports its own failures, so a 503 that comes here after it is the outbox's.
      const hadNoRoom = error instanceof Problem && error.status === 503
      if (hadNoRoom && exchange.isPlainRead && exchange.endpoint) this.#repeats.refuse(request, exchange.endpoint)
      return this.#report(error, exchange).toReply(request.id)
    }
  }

  report(error: unknown, request: Incoming): void {
    this.#report(error, { request })
  }

  loggedPath({ method, path }: Pick<Incoming, 'method' | 'path'>): string {
    return this.#docs?.serves(path) ? path : this.#router.loggedPath(method, path)
  }

  async #answer(exchange: Exchange): Promise<Reply> {
    const { request } = exchange
    if (this.#docs?.serves(request.path)) return this.#docs.answer(request)
    const target = this.#router.target(request.method, request.path)
    if (!target) throw NOT_FOUND
    if (isTraced()) this.#trace(request, target)
    // Before the endpoint is judged, so that a stranger cannot tell which routines there are.
    const { rule } = target.exposure
    const claims = rule && (await authenticate(target.exposure, request))
    const endpoint = this.#router.find(target)
    if (endpoint instanceof Problem) throw endpoint
    if (endpoint.closed) throw endpoint.closed
    const session = endpoint.declared?.session
    if (session) refuseOtherSite(request)
    // It runs no routine, so there is no call to show to `authorize` or to the hooks.
    if (session && !session.claims) return signOutReply(request, session, this.#settings.limits.bodyBytes)
    const call = endpoint.access.database
      ? await openPickedCall(this.#db, endpoint, request, endpoint.route, claims)
      : openCall(this.#db, endpoint, request, endpoint.route, claims)
    exchange.endpoint = endpoint
    if (rule?.authorize && !(await isAuthorized(endpoint, call))) throw FORBIDDEN

    let answer = await this.#run(endpoint, target, call, exchange)
    protect(answer, endpoint, request.mayHaveBody)
    if (this.#settings.after) {
      answer = await runAfter(this.#settings.after, answer, call)
      protect(answer, endpoint, request.mayHaveBody)
    }
    return endpoint.declared?.cache ? unlessKnown(request, answer) : answer
  }

  #trace({ method }: Incoming, target: Target): void {
    const endpoint = this.#router.find(target)
    if (!(endpoint instanceof Problem)) nameHostSpan(method, endpoint.route.path)
  }

  async #run(endpoint: Endpoint, target: Target, call: Call, exchange: Exchange): Promise<Reply> {
    const { request, claims } = call
    const { route, declared, file, body, withheld, missingArguments } = endpoint
    const { limits, before } = this.#settings
    try {
      const bound = claims && boundValues(endpoint, claims)
      const limit = declared?.bodyBytes ?? limits.bodyBytes
      const values = file?.direction === 'upload' ? await readUpload(request, file, limit) : undefined
      const hasJson = !values && (route.method !== 'GET' || request.mayHaveBody)
      let sent = hasJson ? await readJsonBody(request, limit) : undefined
      if (sent && body) sent = asArgument(sent, body, limits.depth)
      loadArguments(endpoint, call, {
        path: target.style === 'declared' ? pathArguments(target.route, target.values) : undefined,
        query: request.query,
        ignoreQueryKey: isIgnoredQueryKey,
        json: sent?.json,
        body: sent?.body,
        values: withheld ? Object.fromEntries(withheld.map((key) => [key, null])) : values,
        bound,
        missingArguments,
        maxDepth: body ? limits.depth + 1 : limits.depth,
      })

      const early = before && (await runBefore(before, call))
      if (early) return early

      const answer = await this.#execute(endpoint, call, exchange)
      if (declared?.cache && !request.mayHaveBody) makeCacheable(answer, declared.cache)
      return answer
    } catch (error) {
      const left = request.signal.aborted && error === request.signal.reason
      return this.#report(left ? CLIENT_LEFT : error, exchange, true).toReply(request.id)
    }
  }

  async #execute(endpoint: Endpoint, call: Call, exchange: Exchange): Promise<Reply> {
    const { request, procedure } = call
    const { definition } = procedure
    const { style, route, file, declared } = endpoint
    const ran = <Result>(result: Result): Result => {
      exchange.hasWritten = mayHaveTakenEffect(undefined, definition)
      return result
    }
    const format = rowFormatOf(endpoint, request.headers.get('accept'))
    if (format) {
      const report = (error: unknown): Problem => this.#report(error, exchange, true)
      const answer = ran(await rowsReply(format, request, endpoint, procedure, report))
      // The stream holds a connection from now on, whatever `after` does with it.
      return answer.body instanceof ReadableStream
        ? { ...answer, body: this.#outbox.watch(answer.body, report) }
        : answer
    }
    const answerWith = async (signal: AbortSignal | undefined): Promise<Reply> => {
      if (style === 'rpc') return reply(request.id, 200, rpcJson(definition, ran(await runRpc(procedure, { signal }))))
      if (file?.direction === 'download') {
        return downloadReply(request.id, endpoint, file, definition, ran(await procedure.execute({ signal })))
      }
      const result = ran(await readWhole(endpoint, procedure, signal))
      if (declared?.session) return signInReply(request, endpoint, declared.session, definition, result)
      if (result.otherSets) this.#notices.droppedSets(endpoint, definition)
      return resultReply(request.id, endpoint, definition, result)
    }
    if (route.method === 'GET' && definition.readOnly && !request.mayHaveBody) {
      exchange.isPlainRead = true
      return this.#repeats.run(request, endpoint, answerWith)
    }
    // A write runs to its end, so that its outcome does not depend on the moment at which the client left.
    return answerWith(route.method === 'GET' || (style === 'rpc' && definition.readOnly) ? request.signal : undefined)
  }

  /** `isRoutine` is false for a failure of `auth` or `authorize`, whose own calls do not run in the caller's context. */
  #report(error: unknown, exchange: Exchange, isRoutine = false): Problem {
    const { request, endpoint, hasWritten } = exchange
    const own = isRoutine ? endpoint : undefined
    return reportFailure(this.#settings.log, error, {
      request,
      path: endpoint?.declared?.path ?? this.loggedPath(request),
      procedure: endpoint?.route.procedure,
      hasWritten,
      hasPassword: endpoint?.declared?.session !== undefined,
      hasContext: own !== undefined && own.access.context.length > 0,
      errors: (own?.declared ?? own?.access)?.errors,
      statusOfCode: own && ((code) => statusOfErrorCode(own, code)),
    })
  }
}
