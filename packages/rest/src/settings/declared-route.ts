import { UsageError } from '@ezado/core'
import { checkKeys, checkWholeNumber, foldName, optionEntries } from '@ezado/core/dialect'
import { isRecord } from '@ezado/core/internal'
import { readErrors } from '../access/error-map.js'
import type { Access } from '../access/rule.js'
import { parseMediaType } from '../http/media-type.js'
import type { ErrorMap } from '../http/problem.js'
import type { RestMethod, RouteFile, RouteOptions, ServedRoutines, SessionStep } from '../model/options.js'
import { readCachePolicy } from './cache-policy.js'

export const METHODS: readonly RestMethod[] = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE']

/** One entry of a rule's `routes`, checked as far as it can be without the catalog. */
export interface DeclaredRoute {
  /** How messages name the entry. */
  readonly where: string
  readonly method: RestMethod
  /** With the base path, and percent-encoded. */
  readonly path: string
  /** The names in its braces, in order. */
  readonly pathNames: readonly string[]
  /** Empty for a sign-out, which runs none. */
  readonly routine: string
  readonly status: number | undefined
  /** Whether the return code is the status, as on a conventional endpoint. If not, it is data. */
  readonly codeIsStatus: boolean
  readonly returnCodes: ReadonlyMap<string, number>
  /** With those of its rule. */
  readonly errors: ErrorMap
  /** The only columns and outputs that leave the routine. For a sign-in, those that hold the claims. */
  readonly pick: readonly string[] | undefined
  readonly body: string | undefined
  readonly session: SessionStep | undefined
  readonly file: RouteFile | undefined
  readonly format: 'csv' | undefined
  /** The `Cache-Control` of a success. */
  readonly cache: string | undefined
  readonly bodyBytes: number | undefined
}

const ROUTE_KEYS = [
  'routine',
  'status',
  'returnCodes',
  'errors',
  'pick',
  'body',
  'session',
  'file',
  'format',
  'cache',
  'bodyBytes',
]
const EXAMPLE = "'GET /members/{memberId}'"

export function readRoutes(access: Access, routes: ServedRoutines['routes'], basePath: string): DeclaredRoute[] {
  if (!isRecord(routes)) {
    throw new UsageError(`${access.where}.routes must be an object such as { ${EXAMPLE}: 'usp_GetMember' }`)
  }
  return optionEntries(routes).map(([line, given]) => {
    const where = `${access.where}.routes['${line}']`
    const options = checkKeys(
      where,
      (typeof given === 'string' ? { routine: given } : given) as RouteOptions,
      ROUTE_KEYS,
    )
    const { routine = '', status, returnCodes = {}, errors, body, session, file, format, cache, bodyBytes } = options
    const isSignOut = session !== undefined && session?.claims === undefined
    if (!isSignOut && (typeof routine !== 'string' || routine === ''))
      throw new UsageError(`${where} must name a routine`)
    const { method, path, pathNames } = readLine(where, line, basePath)
    if ('session' in options) checkSessionRoute(where, method, options)
    if (body !== undefined && (typeof body !== 'string' || method === 'GET')) {
      throw new UsageError(`${where}.body must name a parameter, on a route that is not a GET`)
    }
    if (status !== undefined && status !== 'return' && !isStatus(status, 299)) {
      throw new UsageError(`${where}.status must be a status from 200 to 299, or 'return'`)
    }
    if (format !== undefined && format !== 'csv') throw new UsageError(`${where}.format must be 'csv', or be left out`)
    if (cache !== undefined && method !== 'GET') throw new UsageError(`${where}.cache is for GET routes only`)
    return {
      where,
      method,
      path,
      pathNames,
      routine,
      status: status === 'return' ? undefined : status,
      codeIsStatus: status === 'return',
      returnCodes: readReturnCodes(`${where}.returnCodes`, returnCodes),
      errors: readErrors(`${where}.errors`, errors, access.errors),
      pick: session?.claims ? Object.values(session.claims) : readPick(`${where}.pick`, options),
      body,
      session,
      file: file === undefined ? undefined : readFile(`${where}.file`, file),
      format,
      cache: cache === undefined ? undefined : readCachePolicy(`${where}.cache`, cache, access),
      bodyBytes: bodyBytes === undefined ? undefined : checkWholeNumber(`${where}.bodyBytes`, bodyBytes, 1),
    }
  })
}

/** A name in braces, as it stands in a declared path. */
export function isPlaceholder(segment: string): boolean {
  return /^\{[^{}\s]+\}$/.test(segment) && segment !== '{__proto__}'
}

function readLine(where: string, line: string, basePath: string): Pick<DeclaredRoute, 'method' | 'path' | 'pathNames'> {
  const [, word, written] = /^(\S+) +(\/.*)$/.exec(line) ?? []
  const method = METHODS.find((each) => each === word)
  if (!method || !written)
    throw new UsageError(`${where} must be one of ${METHODS.join(', ')} and a path, as in ${EXAMPLE}`)
  const segments = written === '/' ? [] : written.slice(1).split('/')
  for (const segment of segments.filter((each) => !isPlaceholder(each))) {
    if (/^:|[{}*]/.test(segment)) {
      throw new UsageError(`${where}: a parameter is a whole segment in braces, as in ${EXAMPLE}`)
    }
    if (/^\.{0,2}$|[?#%\\\s\p{Cs}]/u.test(segment)) {
      throw new UsageError(`${where}: write the path plainly, with no query, escape, empty segment or slash at its end`)
    }
  }
  const pathNames = segments.filter(isPlaceholder).map((segment) => segment.slice(1, -1))
  if (new Set(pathNames.map(foldName)).size < pathNames.length) throw new UsageError(`${where} names a parameter twice`)
  const encoded = segments.map((segment) => (isPlaceholder(segment) ? segment : encodeURI(segment)))
  return { method, path: [basePath, ...encoded].join('/') || '/', pathNames }
}

function checkSessionRoute(where: string, method: RestMethod, options: RouteOptions): void {
  if (typeof options.session?.cookieFor !== 'function') {
    throw new UsageError(`${where}.session must come from the signIn() or signOut() of a session()`)
  }
  if (method === 'GET') throw new UsageError(`${where}: a link could sign a user in or out with a GET. Use POST`)
  const idle = options.session.claims ? ['pick', 'file', 'format'] : ROUTE_KEYS.filter((key) => key !== 'session')
  const given = idle.find((key) => key in options)
  if (given) throw new UsageError(`${where}.${given} cannot go with signIn() or signOut(). Remove it`)
}

/** A `pick` that is `undefined` by mistake would send every column, so it is refused. */
function readPick(where: string, options: RouteOptions): string[] | undefined {
  if (!('pick' in options)) return undefined
  const names = Array.isArray(options.pick) ? [...options.pick] : []
  if (names.length > 0 && names.every((name) => typeof name === 'string' && name !== '')) return names
  throw new UsageError(`${where} must be a list of columns and outputs, such as ['id', 'name'], or be left out`)
}

function readReturnCodes(where: string, given: NonNullable<RouteOptions['returnCodes']>): Map<string, number> {
  const entries = isRecord(given) ? optionEntries(given) : undefined
  if (entries?.every(([code, status]) => /^(?:0|-?[1-9]\d{0,14})$/.test(code) && isStatus(status, 599)))
    return new Map(entries)
  throw new UsageError(`${where} must give whole numbers a status from 200 to 599, as in { '-1': 409 }`)
}

function readFile(where: string, file: RouteFile): RouteFile {
  const { content, type, name } = checkKeys(where, file, ['content', 'type', 'name'])
  for (const [member, text] of Object.entries({ content, type, name })) {
    if ((typeof text === 'string' && text !== '') || (text === undefined && member !== 'content')) continue
    throw new UsageError(`${where}.${member} must name a parameter, an output or a column`)
  }
  if (type?.includes('/') && !parseMediaType(type)) {
    throw new UsageError(`${where}.type must be a name, or one media type such as image/png`)
  }
  return { content, type, name }
}

function isStatus(value: number, highest: number): boolean {
  return Number.isInteger(value) && value >= 200 && value <= highest
}
