import type { ProcedureFactory } from '@ezado/core'
import { Handler } from './handler.js'
import { fetchHandler } from './hosts/fetch-handler.js'
import { type Listener, nodeListener } from './hosts/node-listener.js'
import type { RestOptions, RestRoute } from './model/options.js'
import { DocsPage } from './openapi/docs-page.js'
import { buildDocument, type OpenApiDocument } from './openapi/document.js'
import { Notices } from './routing/notices.js'
import { Router } from './routing/router.js'
import { readSettings } from './settings/settings.js'

/** Every member follows `db.reload()`, and can be passed on without its object. */
export interface RestApi {
  /** For `node:http`, and as Express middleware, where it passes on the paths that are not its own. */
  readonly listener: Listener
  /**
   * For Hono, Next.js and other Fetch hosts.
   *
   * @example
   * ```ts
   * import { createRestApi } from '@ezado/rest'
   *
   * const api = createRestApi(db, { expose: { open: 'public' } })
   * const response = await api.fetch(new Request('http://localhost/api/open/person?personId=1'))
   * console.log(await response.json())
   * ```
   */
  readonly fetch: (request: Request) => Promise<Response>
  /** A new OpenAPI 3.1 document, as plain JSON. */
  readonly openapi: () => OpenApiDocument
  readonly routes: () => RestRoute[]
}

/**
 * Serves the routines that `expose` names. Throws `UsageError` for a rule or a route that cannot work.
 *
 * @example
 * ```ts
 * import { createServer } from 'node:http'
 * import { createRestApi } from '@ezado/rest'
 *
 * const api = createRestApi(db, {
 *   expose: { dbo: { auth: 'public', routes: { 'GET /members/{memberId}': 'usp_GetMember' } } },
 * })
 * createServer(api.listener).listen(3000) // GET /api/members/7
 * ```
 */
export function createRestApi<Database>(factory: ProcedureFactory<Database>, options: RestOptions): RestApi {
  // Names come from requests, so the generated types have nothing to check.
  const db = factory as unknown as ProcedureFactory
  const settings = readSettings(db, options)
  const notices = new Notices(db, settings)
  const router = new Router(db, settings, notices)
  const openapi = (): OpenApiDocument => buildDocument(router.endpoints, settings, db)
  const docs = settings.docs ? new DocsPage(settings, openapi, () => [router.endpoints, db.shapes()]) : undefined
  router.refuseClashWith((path) => docs?.serves(path) === true)
  const handler = new Handler({ db, settings, router, notices, docs })
  return {
    listener: nodeListener(handler),
    fetch: fetchHandler(handler),
    openapi,
    routes: () => router.endpoints.map(({ route }) => route),
  }
}
