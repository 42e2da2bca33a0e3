import { isDeepStrictEqual } from 'node:util'
import type { ProcedureFactory } from '@ezado/core'
import { groupBy, type JsonValue } from '@ezado/core/dialect'
import { describeModels, type JsonSchema, valueSchema } from '@ezado/core/internal'
import { admitsAnonymous } from '../access/call.js'
import type { Access } from '../access/rule.js'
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

const MOST_ROUTES_IN_A_TAG = 20

export function buildDocument(
  endpoints: readonly Endpoint[],
  settings: Settings,
  db: ProcedureFactory,
): OpenApiDocument {
  const schemes = nameSchemes(settings)
  const ids = operationIds(endpoints)
  const models = describeModels(db.procedures, { shapes: db.shapes(), columns: db.columns })
  const tagOf = tagger(settings)
  const paths: Record<string, JsonSchema> = {}
  // OpenAPI takes `/members/{id}` and `/members/{memberId}` for one path, so the first to be declared names it.
  const formOf = ({ route }: Endpoint): string => route.path.replace(/\{.*?\}/g, '{}')
  const forms = groupBy(endpoints, formOf)
  // The catalog's order differs between engines, and a saved document should not.
  const order = ({ route }: Endpoint): string => `${route.path} ${route.method}`
  for (const endpoint of endpoints.toSorted((a, b) => (order(a) < order(b) ? -1 : 1))) {
    const { route, declared } = forms.get(formOf(endpoint))?.[0] ?? endpoint
    const { method } = endpoint.route
    const scheme = schemes.get(endpoint.access)
    const security = scheme ? [{ [scheme.name]: [] }, ...(admitsAnonymous(endpoint) ? [{}] : [])] : []
    const operation = {
      operationId: ids.get(endpoint),
      tags: [tagOf(endpoint)],
      ...describe(endpoint),
      security,
      ...describeRequest(endpoint, declared?.pathNames ?? [], endpoint.missingArguments ?? db.missingArguments),
      responses: describeResponses(db, endpoint, models),
    }
    paths[route.path] = { ...paths[route.path], [method.toLowerCase()]: operation }
  }
  const securitySchemes = Object.fromEntries([...schemes.values()].map(({ name, scheme }) => [name, scheme]))
  const pathsText = JSON.stringify(paths, escapeDescription)
  // A model that no endpoint sends may describe rows that are not the client's to know.
  const used = [...models.rows].filter(([name]) => pathsText.includes(`"$ref":"#/components/schemas/${name}"`))
  const named = Object.fromEntries(
    used.sort(([a], [b]) => (a < b ? -1 : 1)).map(([name, row]) => [name, valueSchema(row, db.values)]),
  )
  const schemas = { Problem: PROBLEM_SCHEMA, ...JSON.parse(JSON.stringify(named, escapeDescription)) }
  const document: JsonSchema = {
    openapi: '3.1.0',
    info: { ...settings.info },
    servers: [{ url: '/' }],
    tags: [...new Set(endpoints.map(tagOf))].map((name) => ({ name })),
    paths: JSON.parse(pathsText),
    components: { schemas, securitySchemes },
  }
  // Drops the undefined members, and shares no object with the next document.
  return JSON.parse(JSON.stringify(document))
}

/** A schema is one tag. If it has a list of rules or many routes, its routes go by the first segment of their paths. */
function tagger({ exposures, basePath }: Settings): (endpoint: Endpoint) => string {
  const large = new Set(
    [...groupBy(exposures, ({ schema }) => schema)]
      .filter(([, rules]) => rules.length > 1 || (rules[0]?.routes.length ?? 0) > MOST_ROUTES_IN_A_TAG)
      .map(([schema]) => schema),
  )
  return ({ route: { schema, path }, declared }) => {
    const segments = declared && large.has(schema) ? path.slice(basePath.length + 1).split('/') : []
    return decodeURI(segments.find((segment) => /^(?!v\d+$)[^{]/.test(segment)) ?? encodeURI(schema))
  }
}

function describe({ overloads, key, access }: Endpoint): JsonSchema {
  if (key === '') return { summary: 'Sign out' }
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
      const stem = urlSafe(style === 'rpc' ? `${access.schema}.rpc.${name}` : key || `${access.schema}.signOut`)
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

/** Two schemes that look alike may take different tokens, so rules share one only if they share a schema and an `auth`. */
function nameSchemes({ exposures }: Settings): Map<Access, NamedScheme> {
  const schemes = new Map<Access, NamedScheme>()
  const taken = new Set<string>()
  for (const exposure of exposures) {
    const { schema, rule } = exposure
    if (!rule) continue
    const scheme = rule.securityScheme
    const [, same] =
      [...schemes].find(
        ([other, named]) =>
          other.schema === schema && other.rule?.auth === rule.auth && isDeepStrictEqual(named.scheme, scheme),
      ) ?? []
    // OpenAPI allows only these characters in the name of a component.
    let name = schema.replace(/[^\w.-]/g, '_')
    while (taken.has(name)) name += '_'
    if (!same) taken.add(name)
    schemes.set(exposure, same ?? { name, scheme })
  }
  return schemes
}
