import { once } from 'node:events'
import { createServer, type IncomingMessage, type RequestListener, type Server } from 'node:http'
import type { AddressInfo } from 'node:net'
import compression from 'compression'
import cors from 'cors'
import { Drain } from './drain.js'
import type { Log } from './log.js'
import { type Probed, probes } from './probes.js'
import { Proxies } from './proxies.js'
import { rateLimit } from './rate-limit.js'
import { pathOf, type Step, sendProblem } from './step.js'

export interface HttpFlags {
  readonly host: string
  readonly port: number
  readonly cors?: readonly string[]
  readonly corsCredentials?: boolean
  readonly compress?: boolean
  readonly rateLimit?: number
  readonly trustProxy?: readonly string[]
  readonly quiet?: boolean
}

export interface Services extends Probed {
  readonly rest: RequestListener | undefined
  readonly mcp: Step | undefined
  /** The route's template, since a path may hold a secret argument. */
  readonly loggedPath: (request: IncomingMessage) => string
}

export interface HttpServer {
  readonly url: string
  readonly drain: Drain
}

const CORS = {
  methods: ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE'],
  exposedHeaders: ['x-request-id', 'retry-after', 'etag', 'content-disposition', 'www-authenticate'],
  maxAge: 600,
}
/** For a client to send its whole request. */
const REQUEST_TIMEOUT_MS = 60_000
/** Longer than the minute for which load balancers keep a connection, so that they never write to a closing one. */
const KEEP_ALIVE_MS = 72_000

export async function startHttpServer(services: Services, flags: HttpFlags, log: Log): Promise<HttpServer> {
  const proxies = new Proxies(flags.trustProxy)
  const server = createServer({ requestTimeout: REQUEST_TIMEOUT_MS, keepAliveTimeout: KEEP_ALIVE_MS })
  const drain = new Drain(server)
  const steps: (Step | false | undefined)[] = [
    flags.trustProxy && proxies.keepRequestId,
    flags.cors &&
      cors({ ...CORS, credentials: flags.corsCredentials, origin: flags.cors.includes('*') ? '*' : [...flags.cors] }),
    probes(services, drain, log),
    !flags.quiet && requestLog(services, proxies, log),
    flags.rateLimit !== undefined && rateLimit(flags.rateLimit, proxies),
    refuseMalformedPath,
    services.mcp,
    // It is typed for Express, and needs only what node:http has.
    flags.compress && (compression() as unknown as Step),
  ]
  const listener = steps.reduceRight<RequestListener>(
    (next, step) => (step ? (request, response) => step(request, response, () => next(request, response)) : next),
    services.rest ?? ((_request, response) => sendProblem(response, 404)),
  )
  server.on('request', listener)
  return { url: await listen(server, flags), drain }
}

async function listen(server: Server, { host, port: wanted }: HttpFlags): Promise<string> {
  await once(server.listen(wanted, host), 'listening').catch((error: NodeJS.ErrnoException) => {
    const reason =
      error.code === 'EADDRINUSE'
        ? 'the port is in use. Choose another with --port'
        : `${error.code}. Check --host and --port`
    throw Object.assign(new Error(`Cannot listen on ${host}:${wanted}: ${reason}`), { code: 'EZADO_LISTEN' })
  })
  const { address, family, port } = server.address() as AddressInfo
  return `http://${family === 'IPv6' ? `[${address}]` : address}:${port}`
}

function requestLog({ loggedPath }: Services, proxies: Proxies, log: Log): Step {
  return (request, response, next) => {
    const [method, path, ip] = [request.method, loggedPath(request), proxies.clientOf(request)]
    const start = performance.now()
    // Node remembers the headers given to `writeHead` only once one has been set this way.
    response.setHeader('x-content-type-options', 'nosniff')
    response.once('close', () => {
      const status = response.writableFinished ? response.statusCode : 'aborted'
      const [ms, requestId] = [Math.round(performance.now() - start), response.getHeader('x-request-id')]
      const tag = requestId === undefined ? '' : ` (request ${requestId})`
      log('info', `${method} ${path} ${status} ${ms} ms${tag}`, { method, path, status, ms, ip, requestId })
    })
    next()
  }
}

const refuseMalformedPath: Step = (request, response, next) => {
  try {
    decodeURIComponent(pathOf(request))
  } catch {
    return sendProblem(response, 400, 'The URL is malformed.')
  }
  next()
}
