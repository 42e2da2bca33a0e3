import type { ProcedureFactory } from '@ezado/core'
import { groupBy, type JsonValue } from '@ezado/core/dialect'
import type { JsonSchema } from '@ezado/core/internal'
import type { SecurityScheme } from '../model/options.js'
import type { Endpoint } from '../routing/endpoint.js'
import type { Settings } from '../settings/settings.js'
import { describeRequest } from './request.js'
import { describeResponses, PROBLEM_SCHEMA } from './responses.js'

/** An OpenAPI 3.1 document. It is the caller's own, to change or to save. */
export interface OpenApiDocument {
  openapi: string
  info: { title: string; version: string; description?: string }
  /** By path, then by method in lower case. */
  paths: Record<string, Record<string, Record<string, JsonValue>>>
  components: Record<string, Record<string, JsonValue>>
  [member: string]: JsonValue
}

interface NamedScheme {
  readonly name: string
  readonly scheme: SecurityScheme
}

export function buildDocument(
  endpoints: readonly Endpoint[],
  settings: Settings,
  db: ProcedureFactory,
): OpenApiDocument {
  const schemes = nameSchemes(settings)
  const ids = operationIds(endpoints)
  const paths: Record<string, JsonSchema> = {}
  // OpenAPI takes `/members/{id}` and `/members/{memberId}` for one path, so the first to be declared names it.
  const formOf = ({ route }: Endpoint): string => route.path.replace(/\{.*?\}/g, '{}')
  const forms = groupBy(endpoints, formOf)
  // The catalog's order differs between engines, and a saved document should not.
  const order = ({ route }: Endpoint): string => `${route.path} ${route.method}`
  for (const endpoint of endpoints.toSorted((a, b) => (order(a) < order(b) ? -1 : 1))) {
    const { route, declared } = forms.get(formOf(endpoint))?.[0] ?? endpoint
    const { method, schema } = endpoint.route
    const security = schemes.get(schema)
    const operation = {
      operationId: ids.get(endpoint),
      tags: [schema],
      ...describe(endpoint),
      security: security ? [{ [security.name]: [] }] : [],
      ...describeRequest(endpoint, declared?.pathNames ?? [], endpoint.missingArguments ?? db.missingArguments),
      responses: describeResponses(db, endpoint),
    }
    paths[route.path] = { ...paths[route.path], [method.toLowerCase()]: operation }
  }
  const securitySchemes = Object.fromEntries([...schemes.values()].map(({ name, scheme }) => [name, scheme]))
  const document: JsonSchema = {
    openapi: '3.1.0',
    info: { ...settings.info },
    servers: [{ url: '/' }],
    tags: [...settings.exposures.keys()].map((name) => ({ name })),
    paths: JSON.parse(JSON.stringify(paths, escapeDescription)),
    components: { schemas: { Problem: PROBLEM_SCHEMA }, securitySchemes },
  }
  // Drops the undefined members, and shares no object with the next document.
  return JSON.parse(JSON.stringify(document))
}

function describe({ overloads, key, access }: Endpoint): JsonSchema {
  const descriptions = new Set(overloads.flatMap(({ description }) => description?.trim() || []))
  const description = [...descriptions].join('\n\n')
  const [summary] = description.split(/\r?\n|(?<=\.) (?=\p{Lu})/u, 1)
  return {
    summary: summary || inWords(key.slice(access.schema.length + 1)),
    description: description === summary ? undefined : description,
  }
}

/** Descriptions are CommonMark, in which a comment's `List<int>` would be taken for HTML. Code spans are left alone. */
function escapeDescription(key: string, value: unknown): unknown {
  if (key !== 'description' || typeof value !== 'string') return value
  return value.replace(/`[^`\n]*`|<(?=[a-z/!?])/gi, (match) => (match === '<' ? '&lt;' : match))
}

/** `uspGetMember` is `Get member`. */
function inWords(name: string): string {
  const words = name
    .replace(/^u?sp(?=\p{Lu})/u, '')
    .replace(/(?<=.)(?=\p{Lu}\p{Ll})|[._]/gu, ' ')
    .toLowerCase()
  return words.trim().replace(/^./u, (first) => first.toUpperCase()) || name
}

/** A routine's first endpoint has its key. Generated clients name their methods by these, so they must stay as they are. */
function operationIds(endpoints: readonly Endpoint[]): Map<Endpoint, string> {
  const taken = new Set<string>()
  return new Map(
    endpoints.map((endpoint) => {
      const { style, access, name, key } = endpoint
      const stem = urlSafe(style === 'rpc' ? `${access.schema}.rpc.${name}` : key)
      let id = stem
      for (let count = 2; taken.has(id); count++) id = `${stem}_${count}`
      taken.add(id)
      return [endpoint, id]
    }),
  )
}

/** Tools put an operation's id into URLs. */
function urlSafe(id: string): string {
  return id.replace(/[^\w.~:/?#[\]@!$&'()*+,;=-]/gu, (character) => `_${character.codePointAt(0)?.toString(16)}_`)
}

/** Each protected schema has a scheme of its own, since two that look alike may take different tokens. */
function nameSchemes({ exposures }: Settings): Map<string, NamedScheme> {
  const schemes = new Map<string, NamedScheme>()
  const taken = new Set<string>()
  for (const { schema, rule } of exposures.values()) {
    if (!rule) continue
    // OpenAPI allows only these characters in the name of a component.
    let name = schema.replace(/[^\w.-]/g, '_')
    while (taken.has(name)) name += '_'
    taken.add(name)
    schemes.set(schema, { name, scheme: rule.securityScheme })
  }
  return schemes
}
