import type { ProcedureDefinition, ValidationIssue } from '@ezado/core'
import { foldName } from '@ezado/core/dialect'
import { isRecord, showName } from '@ezado/core/internal'
import type { Schema } from './plain-schema.js'
import { asciiOnly, hashed } from './tool-names.js'

const LONGEST = 64
/** If one tool has any other key, some models refuse every request. */
const PORTABLE = /^[\w.-]{1,64}$/

export interface PortableInput {
  readonly schema: Schema
  /** Gives a client's arguments the routine's own keys again. `undefined` if no key had to change. */
  readonly restoreKeys: ((value: unknown) => unknown) | undefined
  /** A path such as `lines[0].item#`, with the keys that the tool shows. */
  showPath(path: string): string
  /** The issue's message, with the keys that the tool shows. */
  showMessage(issue: ValidationIssue): string
}

/** Shows `order#` as `order` and `größe` as `grosse`, in rows too. The routine's own keys are still accepted. */
export function portableInput(schema: Schema, { parameters }: ProcedureDefinition): PortableInput {
  const keys = [...new Set(keysIn(schema))]
  const odd = keys.filter((key) => !PORTABLE.test(key))
  if (odd.length === 0)
    return { schema, restoreKeys: undefined, showPath: (path) => path, showMessage: ({ message }) => message }
  const all = [...new Set([...keys, ...parameters.map(({ key }) => key)])]
  const shown = new Map(
    odd.map((key) => {
      const plain = plainKey(key)
      // A key is taken in any spelling, so the new one must not be a spelling of another.
      const isShared = all.some((other) => other !== key && foldName(plainKey(other)) === foldName(plain))
      return [key, PORTABLE.test(plain) && !isShared ? plain : hashed(plain, key, LONGEST)]
    }),
  )
  return {
    schema: renamed(schema, shown),
    restoreKeys: (value) => restored(value, schema, shown),
    showPath: (path) => shownPath(path, schema, shown),
    showMessage: (issue) => shownMessage(issue, schema, shown),
  }
}

function plainKey(key: string): string {
  return asciiOnly(key.replaceAll('ß', 'ss'))
}

function keysIn({ properties = {}, items, anyOf = [] }: Schema): string[] {
  return [...Object.keys(properties), ...[...Object.values(properties), ...anyOf, items ?? []].flat().flatMap(keysIn)]
}

function renamed(schema: Schema, shown: ReadonlyMap<string, string>): Schema {
  const { properties, required, items, anyOf } = schema
  const show = (key: string): string => shown.get(key) ?? key
  return {
    ...schema,
    properties:
      properties &&
      Object.fromEntries(Object.entries(properties).map(([key, each]) => [show(key), renamed(each, shown)])),
    required: required?.map(show),
    items: items && renamed(items, shown),
    anyOf: anyOf?.map((each) => renamed(each, shown)),
  }
}

/** It follows the schema, so the keys inside a JSON argument stay as they were sent. */
function restored(value: unknown, { properties, items, anyOf }: Schema, shown: ReadonlyMap<string, string>): unknown {
  if (anyOf) return anyOf.reduce((result, choice) => restored(result, choice, shown), value)
  if (items && Array.isArray(value)) return value.map((item) => restored(item, items, shown))
  if (!properties || !isRecord(value)) return value
  const members = Object.entries(value).map(([sent, member]) => {
    // If the client has sent both keys, the shown one stays, and is refused as unknown.
    const key = Object.keys(properties).find((own) => shown.get(own) === sent && !Object.hasOwn(value, own)) ?? sent
    return [key, restored(member, properties[key] ?? {}, shown)]
  })
  return Object.fromEntries(members)
}

/** It follows the schema too, so a key that the client has made up stays as it was sent. */
function shownPath(
  path: string,
  { properties = {}, items, anyOf }: Schema,
  shown: ReadonlyMap<string, string>,
): string {
  if (anyOf) return anyOf.reduce((result, choice) => shownPath(result, choice, shown), path)
  const [index] = /^\[\d+\]\.?/.exec(path) ?? []
  if (index && items) return index + shownPath(path.slice(index.length), items, shown)
  // A key may have a dot or a bracket of its own, so the longest one that fits is taken.
  const [key] = Object.keys(properties)
    .filter((own) => path === own || path.startsWith(`${own}.`) || path.startsWith(`${own}[`))
    .sort((a, b) => b.length - a.length)
  if (key === undefined) return path
  const dot = path[key.length] === '.' ? '.' : ''
  return (shown.get(key) ?? key) + dot + shownPath(path.slice(key.length + dot.length), properties[key] ?? {}, shown)
}

/** A message starts with its path, which core may have quoted. It may end by suggesting a key. */
function shownMessage({ path, message }: ValidationIssue, schema: Schema, shown: ReadonlyMap<string, string>): string {
  const problem = message.replace(/(?<=; did you mean ).+(?=\?$)/s, (own) => {
    const key = shown.get(own) ?? own
    // If the client has sent both keys, the shown one was refused. Suggesting that same key would explain nothing.
    return path === key || path.endsWith(`.${key}`) ? own : key
  })
  const renamedPath = shownPath(path, schema, shown)
  if (message.startsWith(path)) return renamedPath + problem.slice(path.length)
  return problem.replace(showName(path), () => showName(renamedPath))
}
