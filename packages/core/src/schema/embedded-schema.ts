import type { StandardSchema } from '../arguments/standard-schema.js'
import type { JsonValue } from '../model/sql-type.js'
import { isRecord } from '../values/json-argument.js'

/** These would change how the document around the schema is read. */
const OF_THE_ROOT = new Set(['$schema', '$id', '$defs', 'definitions'])
/** The keys under these are names, and not keywords. */
const MAPS = new Set(['properties', 'patternProperties', 'dependentSchemas'])
const DATA = new Set(['const', 'enum', 'default', 'examples'])

/** A Standard Schema's JSON Schema, in a form that can stand inside another. `undefined` if it gives none. */
export function embeddedSchema(schema: StandardSchema): { readonly [keyword: string]: JsonValue } | undefined {
  try {
    const root = JSON.parse(JSON.stringify(schema['~standard'].jsonSchema?.input({ target: 'draft-2020-12' })))
    return inline(root, root, ['#']) as Record<string, JsonValue>
  } catch {
    // A library throws for what JSON Schema cannot say, such as a Date. The schema still validates.
    return undefined
  }
}

/** Writes each `$ref` out. One that leads back to itself becomes "anything". */
function inline(part: unknown, root: unknown, open: readonly string[]): unknown {
  if (Array.isArray(part)) return part.map((item) => inline(item, root, open))
  if (!isRecord(part)) return part
  const { $ref, ...rest } = part
  const own = Object.entries(rest).flatMap(([keyword, value]) => {
    if (OF_THE_ROOT.has(keyword)) return []
    if (DATA.has(keyword)) return [[keyword, value]]
    if (!MAPS.has(keyword) || !isRecord(value)) return [[keyword, inline(value, root, open)]]
    return [[keyword, Object.fromEntries(Object.entries(value).map(([key, one]) => [key, inline(one, root, open)]))]]
  })
  const follows = typeof $ref === 'string' && $ref.startsWith('#/') && !open.includes($ref)
  const target = follows ? inline(pointedAt($ref, root), root, [...open, $ref]) : undefined
  return { ...(isRecord(target) && target), ...Object.fromEntries(own) }
}

function pointedAt(pointer: string, root: unknown): unknown {
  const steps = pointer.split('/').slice(1)
  return steps.reduce(
    (part, step) => Object(part)[decodeURIComponent(step).replaceAll('~1', '/').replaceAll('~0', '~')],
    root,
  )
}
