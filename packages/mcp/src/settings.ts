import { type ProcedureFactory, UsageError } from '@ezado/core'
import { checkKeys } from '@ezado/core/dialect'
import {
  type Access,
  httpLimits,
  readAccess,
  readExpose,
  readInfo,
  readLimits,
  readLog,
  tokenFacts,
} from '@ezado/rest/internal'
import type { McpLimits, McpLogEntry, McpOptions, ToolRule } from './options.js'

/** One rule of `expose`, checked. */
export interface Exposure {
  readonly access: Access
  readonly tools: readonly string[]
  readonly stdioOnly: boolean
}

/** The options, checked and with their defaults. */
export interface Settings {
  readonly exposures: readonly Exposure[]
  readonly url: URL | undefined
  readonly scopes: readonly string[]
  readonly allowedHosts: readonly string[]
  readonly allowedOrigins: readonly string[]
  readonly info: { readonly name: string; readonly version: string; readonly instructions: string | undefined }
  readonly limits: Required<McpLimits>
  /** Never throws. */
  readonly log: (entry: McpLogEntry) => void
}

const KEYS = ['expose', 'url', 'allowedHosts', 'allowedOrigins', 'info', 'limits', 'log', 'scopes']

/** Whoever has started the process is the caller, so a rule without `auth` can still bind and set a context. */
const localUser = (): object => ({ transport: 'stdio' })

export function readSettings(db: ProcedureFactory, given: McpOptions): Settings {
  const options = checkKeys('createMcpServer()', given, KEYS)
  const info = readInfo(options.info, ['name', 'version', 'instructions'])
  const url = options.url === undefined ? undefined : webAddress(options.url)
  if (options.url !== undefined && !url) throw new UsageError('url must be an address such as https://example.com/mcp')
  const hosts = readList('allowedHosts', options.allowedHosts, 'shop.example.com', hostName)
  const origins = readList('allowedOrigins', options.allowedOrigins, 'https://app.example.com', origin)
  return {
    exposures: readExpose<ToolRule, Exposure>(options.expose, db.schemas, {
      caller: 'createMcpServer()',
      example: "{ tools: ['getMember'] }",
      ownKeys: ['tools'],
      read: readExposure,
    }),
    url,
    allowedHosts: url ? [...hosts, url.hostname] : hosts,
    allowedOrigins: url ? [...origins, url.origin] : origins,
    info: { name: info.name ?? 'ezado', version: info.version ?? '1.0.0', instructions: info.instructions },
    limits: readLimits(options.limits, { rows: 200, resultBytes: 50_000, ...httpLimits() }),
    scopes: readScopes(options.scopes),
    log: readLog(options.log),
  }
}

/** `undefined` for anything but a plain HTTP or HTTPS address. */
export function webAddress(text: string): URL | undefined {
  const url = URL.canParse(text) ? new URL(text) : undefined
  return url && /^https?:$/.test(url.protocol) && url.href === url.origin + url.pathname ? url : undefined
}

/** A scope goes between the quotes of a header, so it has the characters that RFC 6749 allows. */
function readScopes(scopes: readonly string[] = []): string[] {
  if (Array.isArray(scopes) && scopes.every((scope) => typeof scope === 'string' && /^[!#-[\]-~]+$/.test(scope)))
    return [...scopes]
  throw new UsageError("scopes must be a list such as ['orders.read'], with no spaces or quotes in a scope")
}

function readExposure(where: string, schema: string, rule: ToolRule): Exposure {
  const tools = rule.tools
  if (!Array.isArray(tools) || tools.length === 0 || !tools.every((name) => typeof name === 'string' && name !== '')) {
    throw new UsageError(`${where}.tools must be a list of routines or patterns, such as ['getMember', 'report*']`)
  }
  const stdioOnly = !('auth' in rule)
  if (!stdioOnly && rule.auth !== 'public' && typeof rule.auth !== 'function') {
    throw new UsageError(`${where}.auth must be a function or 'public'. Leave it out to serve on stdio alone`)
  }
  const access = readAccess(where, schema, stdioOnly ? { ...rule, auth: localUser } : rule)
  const facts = access.rule && tokenFacts(access.rule.auth)
  if (facts && !facts.audience) {
    throw new UsageError(
      `${where}.auth: give jwt() an audience, such as this server's URL, or a token made for another service would pass`,
    )
  }
  return { access, tools: [...tools], stdioOnly }
}

function readList(
  name: string,
  given: unknown = [],
  example: string,
  read: (text: string) => string | undefined,
): string[] {
  const list = Array.isArray(given)
    ? given.map((text) => (typeof text === 'string' ? read(text) : undefined))
    : [undefined]
  if (list.every((entry) => entry !== undefined)) return list
  throw new UsageError(`${name} must be a list such as ['${example}'], with no path or wildcard`)
}

function hostName(text: string): string | undefined {
  return /[/*]/.test(text) ? undefined : webAddress(`http://${text}`)?.hostname
}

function origin(text: string): string | undefined {
  const url = webAddress(text)
  return url?.pathname === '/' && !text.includes('*') ? url.origin : undefined
}
