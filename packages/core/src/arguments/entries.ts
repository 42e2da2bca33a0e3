import { UsageError } from '../model/errors.js'
import { checkParsedJson, isRecord } from '../values/json-argument.js'
import { DEEPEST_JSON, parseJsonInput } from '../values/json-input.js'
import { propertyNames } from './converter.js'
import type { Mode, Reading } from './reading.js'

/** One argument as the caller gave it: by name, or by position among the inputs. In `text` mode the value is a list. */
export interface Entry {
  readonly name: string | number
  readonly value: unknown
  readonly mode: Mode
  readonly ignoreUnknown: boolean
  /** The object inherits it. It need not match a parameter, since a class may have getters for other purposes. */
  readonly inherited?: boolean
  /** Its query key ended in `[]`, so each value is one item of a list. */
  readonly listed?: boolean
  /** An earlier entry may give the same parameter, if it gives the same value. */
  readonly mayRepeat?: boolean
}

/** A query string, `URLSearchParams`, or pairs of name and value. */
export type QueryInput = string | Iterable<readonly [string, string]>

export function entriesOfArguments(args: unknown): Entry[] {
  if (args === undefined || args === null) return []
  if (!Array.isArray(args)) return entriesOfObject(args, 'strict', false)
  return Array.from(args, (value, name) => ({ name, value, mode: 'strict', ignoreUnknown: false }))
}

export function entriesOfObject(object: unknown, mode: Mode, ignoreUnknown: boolean): Entry[] {
  if (!isRecord(object)) throw new UsageError('Arguments must be an object of names and values, or an array for call()')
  return propertyNames(object).map((name) => ({
    name,
    value: object[name],
    mode,
    ignoreUnknown,
    inherited: !Object.hasOwn(object, name),
  }))
}

export function entriesOfJson(text: string, reading: Reading): Entry[] {
  if (typeof text !== 'string') throw new UsageError('JSON must be given as text', { suggestion: 'loadFromObject' })
  return entriesOfDocument(
    reading.json(() => parseJsonInput(text, reading.maxDepth)),
    reading,
  )
}

export function entriesOfParsedJson(body: unknown, reading: Reading): Entry[] {
  const checked = reading.json(() => {
    checkParsedJson(body, reading.maxDepth ?? DEEPEST_JSON)
    return body
  })
  return entriesOfDocument(checked, reading)
}

function entriesOfDocument(document: unknown, reading: Reading): Entry[] {
  if (isRecord(document)) return entriesOfObject(document, 'json', false)
  if (document !== undefined) reading.refuseType('a JSON object', document)
  return []
}

export function entriesOfQuery(query: QueryInput, reading: Reading): Entry[] {
  if (typeof query !== 'string' && typeof query?.[Symbol.iterator] !== 'function') {
    throw new UsageError('A query must be a string, URLSearchParams or a list of pairs')
  }
  const lists = new Map<string, string[]>()
  const entries: Entry[] = []
  for (const [name, value] of typeof query === 'string' ? splitQuery(query, reading) : query) {
    const list = lists.get(name)
    if (list) list.push(value)
    else {
      const values = [value]
      lists.set(name, values)
      const listed = name.length > 2 && name.endsWith('[]')
      entries.push({
        name: listed ? name.slice(0, -2) : name,
        value: values,
        mode: 'text',
        ignoreUnknown: false,
        listed,
      })
    }
  }
  return entries
}

/** What a request gives apart from its query and its JSON: the segments of its path, and values such as a file. */
export function entriesOfRoute(path: Readonly<Record<string, string>> = {}, values: object = {}): Entry[] {
  // Spreading each entry into a new one would cost more than validating it.
  return entriesOfObject(path, 'text', false)
    .concat(entriesOfObject(values, 'strict', false))
    .map(({ name, value, mode, ignoreUnknown, inherited = false }) => {
      return { name, value: mode === 'text' ? [value] : value, mode, ignoreUnknown, inherited, mayRepeat: true }
    })
}

/** `URLSearchParams` would turn bytes that are not UTF-8 into U+FFFD, and so change the value in silence. */
function splitQuery(query: string, reading: Reading): [string, string][] {
  const pairs: [string, string][] = []
  for (const pair of (query.startsWith('?') ? query.slice(1) : query).split('&')) {
    if (pair === '') continue
    const equals = pair.indexOf('=')
    const rawName = equals < 0 ? pair : pair.slice(0, equals)
    const name = decodeQueryText(rawName)
    const value = equals < 0 ? '' : decodeQueryText(pair.slice(equals + 1))
    if (name !== undefined && value !== undefined) pairs.push([name, value])
    else reading.refuseAt(name ?? rawName, 'encoding', 'is not percent-encoded UTF-8')
  }
  return pairs
}

function decodeQueryText(text: string): string | undefined {
  if (!text.includes('%') && !text.includes('+')) return text
  try {
    // A % that starts no escape stands for itself, as in a browser.
    return decodeURIComponent(text.replaceAll('+', ' ').replace(/%(?![\da-f]{2})/gi, '%25'))
  } catch {
    return undefined
  }
}
