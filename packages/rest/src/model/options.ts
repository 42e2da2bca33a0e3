import type { IncomingMessage } from 'node:http'
import type { ConnectedDatabase, Procedure, ProcedureFactory } from '@ezado/core'
import type { JsonValue } from '@ezado/core/dialect'

type Awaitable<T> = T | Promise<T>

/** What `auth` and the hooks see of a request, on every host. */
export interface RestRequest {
  /** Sent back as `X-Request-Id`, and written in every log entry. */
  readonly id: string
  readonly method: string
  /** The absolute URL. Its host is the client's word, and its path has many spellings: decide by `route` instead. */
  readonly url: string
  readonly headers: Pick<Headers, 'get' | 'has'>
  /** The host's own request, for what its middleware has put there. Leave its body unread. */
  readonly raw: IncomingMessage | Request
}

/** What is known about the caller. */
export type Claims = Readonly<Record<string, unknown>>

/** An OpenAPI Security Scheme Object, such as `{ type: 'apiKey', in: 'header', name: 'X-Api-Key' }`. */
export type SecurityScheme = { readonly type: string; readonly [field: string]: JsonValue }

/** Gives the caller's claims. Anything but an object is a 401, and so are a throw and a lookup that found nothing. */
export interface Authenticator {
  (request: RestRequest): Awaitable<object | null | undefined | false>
  /** How the OpenAPI document describes it. */
  readonly securityScheme?: SecurityScheme
}

export type RestMethod = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE'

/** One endpoint. */
export interface RestRoute {
  readonly method: RestMethod
  /** Its canonical spelling, such as `/api/open/personAddress` or `/api/members/{memberId}`. */
  readonly path: string
  /** The key in the factory's `schemas`. */
  readonly schema: string
  /** The `key` of the routine's definition, such as `open.postPersonAddress`. Empty for `signOut()`. */
  readonly procedure: string
}

/** A request that has found its endpoint. */
export interface RestCall {
  readonly request: RestRequest
  readonly route: RestRoute
  /** `undefined` in a public schema. */
  readonly claims: Claims | undefined
  /** Holds the arguments from `before` on, and the outputs in `after`. */
  readonly procedure: Procedure
}

/** What a rule's `database` is told. Its `procedure` has no arguments yet, and is there for its `definition`. */
export interface DatabaseCall extends RestCall {
  /** The factory that is served. A config for `ezado serve` has no other way to reach it. */
  readonly db: ProcedureFactory
}

/**
 * Who may call a schema's routines, and which arguments are not theirs to choose.
 *
 * @example
 * ```ts
 * import { type AccessRule, jwt } from '@ezado/rest'
 *
 * export const members: AccessRule = {
 *   auth: jwt({ secret: process.env.JWT_SECRET }),
 *   authorize: (claims, { route }) => route.method === 'GET' || claims.role === 'editor',
 *   bind: { memberId: 'sub' },
 *   unbound: ['usp_GetProducts'],
 * }
 * ```
 */
export interface AccessRule {
  readonly auth: Authenticator
  /** Anything but `true` is a 403. Runs before the body is read. */
  readonly authorize?: (claims: Claims, call: RestCall) => Awaitable<boolean>
  /** Picks the factory, or a database from its `on`, before `authorize`. Anything else is a 403. A public rule has no claims: `{}`. */
  readonly database?: (claims: Claims, call: DatabaseCall) => Awaitable<ConnectedDatabase | null | undefined>
  /** For each parameter, the name of the claim that fills it, or a function of the claims. */
  readonly bind?: Readonly<Record<string, string | ((claims: Claims) => unknown)>>
  /** The routines that need no bound parameter. Once it is given, every other routine or overload without one is closed. */
  readonly unbound?: readonly string[]
  /** What the database is told of the caller: for each key, the name of a claim, or a function of the claims. */
  readonly context?: Readonly<Record<string, string | ((claims: Claims) => unknown)>>
  /** The values that the context's `role` may have. */
  readonly roles?: readonly string[]
  /** How the OpenAPI document describes `auth`. `jwt()` and `session()` need none. */
  readonly securityScheme?: SecurityScheme
  /** Statuses for database errors, such as `{ 50001: 404, UQ_Name: { status: 409, path: 'name' } }`. */
  readonly errors?: ErrorAnswers
}

/** What a client is told of a database error. */
export interface ErrorAnswer {
  /** From 400 to 599. A 5xx shows no text. */
  readonly status: number
  /** The argument at fault. The problem then has an issue with this path, which a form can show beside its field. */
  readonly path?: string | undefined
  /** In place of the routine's own words, or of EzAdo's. */
  readonly message?: string | undefined
}

/** A status or an answer for each constraint name, native code or `kind`. They are tried in that order. */
export type ErrorAnswers = Readonly<Record<string, number | ErrorAnswer>>

/** What `signIn()` and `signOut()` add to a route. */
export interface SessionStep {
  /** The column or output of each claim. A sign-out has none. */
  readonly claims?: Readonly<Record<string, string>>
  /** The `Set-Cookie` header that stores these claims, or without any removes the cookie. */
  cookieFor(request: RestRequest, claims: Claims | undefined): Promise<string>
}

export interface SignOutRoute {
  readonly session: SessionStep
}

/** Makes a body raw bytes. It is the request's when `content` names an input, and else the response's. */
export interface RouteFile {
  /** The parameter, output or column that holds the bytes. */
  readonly content: string
  /** The one that holds the media type, or a media type such as `image/png`. */
  readonly type?: string
  /** The one that holds the file's name. */
  readonly name?: string
}

/**
 * A declared route that needs more than its routine's name.
 *
 * @example
 * ```ts
 * import type { RouteOptions } from '@ezado/rest'
 *
 * export const routes: Record<string, RouteOptions> = {
 *   'POST /members': { routine: 'usp_AddMember', status: 201, returnCodes: { '-1': 409 } },
 *   'GET /members/{memberId}/photo': { routine: 'usp_GetPhoto', file: { content: 'photo', type: 'image/png' } },
 * }
 * ```
 */
export interface RouteOptions {
  /** Its name within the schema. */
  readonly routine: string
  /** That of a success, or `'return'` to take the return code as the status. Default 200, or 204 with no body. */
  readonly status?: number | 'return'
  /** The status for each return code, such as `{ '-1': 409 }`. */
  readonly returnCodes?: Readonly<Record<string, number>>
  /** Adds to the rule's `errors`, and replaces those that have the same key. */
  readonly errors?: ErrorAnswers
  /** The only columns and outputs that are sent. */
  readonly pick?: readonly string[]
  /** The parameter that takes the whole JSON body. */
  readonly body?: string
  /** Only `signIn()` sets it. */
  readonly session?: SessionStep
  readonly file?: RouteFile
  /** Answers with CSV whatever `Accept` says, so that a plain link downloads it. The answer must be one list. */
  readonly format?: 'csv'
  /** A GET's `Cache-Control`, such as `max-age=60`. The route then has an `ETag`. */
  readonly cache?: string
  /** The largest request body, in place of `limits.bodyBytes`. */
  readonly bodyBytes?: number
}

/** Which of a schema's routines are served. With none of these, it is those whose names start with an HTTP method. */
export interface ServedRoutines {
  /** A routine for each method and path, such as `'GET /members/{memberId}': 'usp_GetMember'`. */
  readonly routes?: Readonly<Record<string, string | RouteOptions | SignOutRoute>>
  /** Names, or patterns such as `usp_Report*`, to serve as `POST <basePath>/<schema>/rpc/<routine>`. `true` is all, and `!` excludes. */
  readonly rpc?: boolean | readonly string[]
  /** Serves by name prefix as well as by `routes` and `rpc`. */
  readonly conventions?: boolean
}

/** Some of a schema's endpoints, and who may call them. */
export type RestRule = (AccessRule | ({ readonly auth: 'public' } & Pick<AccessRule, 'errors' | 'database'>)) &
  ServedRoutines

export interface RestLimits {
  /** The largest request body. Default 1,048,576. */
  readonly bodyBytes?: number
  /** The deepest nesting of JSON. Default 64. */
  readonly depth?: number
  /** How long a client may read nothing of its answer before the connection is dropped. Default 30,000. */
  readonly stallMs?: number
  /** The most bytes of large answers that may wait for their clients. Default: a quarter of the heap's limit. */
  readonly unsentBytes?: number
}

/**
 * A failure, with the text that the client was not shown, or a warning about the endpoints. A warning has a `code`,
 * the status 0, and empty text for `requestId`, `method` and `path`.
 */
export interface RestLogEntry {
  readonly code?:
    | 'unbound'
    | 'get-writes'
    | 'also-served'
    | 'missing-arguments'
    | 'closed-route'
    | 'unused-setting'
    | 'dropped-result-set'
  readonly requestId: string
  readonly method: string
  /** The route's template, such as `/api/reset/{token}`. Arguments in the path or the query may be secrets. */
  readonly path: string
  readonly status: number
  readonly procedure?: string
  readonly message: string
  readonly error?: unknown
}

export interface RestOptions {
  /** The schemas to serve, each with a rule or a list of rules. No other schema can be reached. */
  readonly expose: Readonly<Record<string, 'public' | RestRule | readonly RestRule[]>>
  /** Where the endpoints are, as clients write it. Default `/api`. */
  readonly basePath?: string
  /** Serves `<basePath>/docs` and `<basePath>/openapi.json`, to anyone. Default `false`. */
  readonly docs?: boolean
  /** The heading of the OpenAPI document. */
  readonly info?: { readonly title?: string; readonly version?: string; readonly description?: string }
  readonly limits?: RestLimits
  /** Runs once the arguments are valid. Return a `Response` to answer in the routine's place, or `false` for a 403. */
  readonly before?: (call: RestCall) => unknown
  /** Runs for every call that was authorized, failed ones too. Change the headers, or return another `Response`. */
  readonly after?: (response: Response, call: RestCall) => unknown
  /** Default: one line of JSON on standard error. */
  readonly log?: (entry: RestLogEntry) => void
}
