import { groupBy } from '../values/group-by.js'
import {
  type Branch,
  branchIdentity,
  type ColumnShape,
  JSON_TYPES,
  type JsonShape,
  jsonTypesOf,
  keysOfBoth,
  ownValue,
  type RoutineShape,
  type SetShape,
  type Shapes,
  typeIdentity,
  type ValueShape,
} from './shapes.js'

// Each limit turns a shape into a wider one that no later merge can narrow, so the order of merges makes no difference.

export const MOST_SETS = 32
const MOST_BRANCHES = 16
const MOST_KEYS = 256
/** If objects have more keys than this between them, and share none, the keys are data and the objects are maps. */
const MOST_LOOSE_KEYS = 31
/** Past this, a document's deepest levels are given up. It is the one limit at which order can matter. */
const MOST_NODES = 2000
export const DEEPEST_SHAPE = 16

/** The narrowest shapes that every one of the list fits, in the order that a file has. */
export function mergeShapes(list: readonly Shapes[]): Shapes {
  const routines = list.reduce<Shapes['routines']>((all, one) => mergeEach(all, one.routines, mergeRoutine) ?? {}, {})
  return { format: 'ezado-shapes', version: 1, routines }
}

export function mergeRoutine(a: RoutineShape, b: RoutineShape): RoutineShape {
  const length = Math.max(a.resultSets?.length ?? 0, b.resultSets?.length ?? 0)
  const sets = Array.from({ length }, (_, at) => mergeSet(a.resultSets?.[at], b.resultSets?.[at]))
  return {
    document: either(a.document, b.document, mergeDocuments),
    value: either(a.value, b.value, mergeValue),
    outputs: mergeEach(a.outputs, b.outputs, mergeValue),
    leastSets: either(a.leastSets, b.leastSets, Math.min),
    moreSets: a.moreSets || b.moreSets || undefined,
    resultSets: length > 0 ? sets : undefined,
  }
}

function mergeSet(a: SetShape | undefined, b: SetShape | undefined): SetShape {
  const [left = [], right = []] = [a?.branches, b?.branches]
  if (left === 'any' || right === 'any') return { branches: 'any' }
  const groups = [...groupBy([...left, ...right], branchIdentity)].sort(([one], [other]) => (one < other ? -1 : 1))
  if (groups.length > MOST_BRANCHES) return { branches: 'any' }
  return { branches: groups.map(([, alike]) => alike.reduce(mergeBranch, alike[0])) }
}

function mergeBranch(a: Branch, b: Branch): Branch {
  return a.map((column, at): ColumnShape => {
    const other = b[at] ?? column
    const { type, ...parts } = mergeValue(column, other)
    const nullable = column.nullable === false && other.nullable === false ? false : undefined
    return { name: column.name, type, nullable, ...parts }
  })
}

function mergeValue(a: ValueShape, b: ValueShape): ValueShape {
  // A function that returns an untyped record may give other fields each time. Any JSON stands for any value.
  if (typeIdentity(a) !== typeIdentity(b)) return { type: 'json', schema: {} }
  return {
    type: a.type,
    nonFinite: a.nonFinite || b.nonFinite || undefined,
    labels: either(a.labels, b.labels, (left, right) => [...new Set([...left, ...right])].sort()),
    dimensions: either(a.dimensions, b.dimensions, Math.max),
    items: either(a.items, b.items, mergeValue),
    fields: either(a.fields, b.fields, mergeBranch),
    schema: either(a.schema, b.schema, mergeDocuments),
  }
}

function mergeDocuments(a: JsonShape, b: JsonShape): JsonShape {
  let shape = mergeJson(a, b)
  for (let depth = DEEPEST_SHAPE; countNodes(shape) > MOST_NODES; depth--) shape = cutBelow(shape, depth)
  return shape
}

export function mergeJson(a: JsonShape, b: JsonShape): JsonShape {
  const description = a.description ?? b.description
  if (a.type === undefined || b.type === undefined) return { description }
  const both = [...jsonTypesOf(a), ...jsonTypesOf(b)]
  const types = JSON_TYPES.filter((type) => both.includes(type) && !(type === 'integer' && both.includes('number')))
  const [first, second = first] = [a, b].filter((shape) => jsonTypesOf(shape).includes('object'))
  return {
    description,
    type: types.length === 1 ? types[0] : types,
    ...(first && second && mergeObjects(first, second)),
    items: either(a.items, b.items, mergeJson),
  }
}

function mergeObjects(a: JsonShape, b: JsonShape): JsonShape {
  const properties = mergeEach(a.properties, b.properties, mergeJson)
  const kept = new Set(b.required)
  const required = (a.required ?? []).filter((key) => kept.has(key)).sort()
  const values = Object.values(properties ?? {})
  const map = either(a.additionalProperties, b.additionalProperties, mergeJson)
  if (map || values.length > (required.length > 0 ? MOST_KEYS : MOST_LOOSE_KEYS)) {
    return { additionalProperties: (map ? [map, ...values] : values).reduce((all, one) => mergeJson(all, one)) }
  }
  return { required: required.length > 0 ? required : undefined, properties }
}

function countNodes({ properties = {}, additionalProperties, items }: JsonShape): number {
  const parts = [...Object.values(properties), additionalProperties, items]
  return parts.reduce((count, part) => count + (part ? countNodes(part) : 0), 1)
}

function cutBelow(shape: JsonShape, depth: number): JsonShape {
  if (depth <= 0) return {}
  const cut = (part: JsonShape): JsonShape => cutBelow(part, depth - 1)
  const { properties, additionalProperties, items } = shape
  return {
    ...shape,
    properties: properties && Object.fromEntries(Object.entries(properties).map(([key, part]) => [key, cut(part)])),
    additionalProperties: additionalProperties && cut(additionalProperties),
    items: items && cut(items),
  }
}

/** Merges `a` and `b`. If only one is there, it is merged with itself, which sorts it and applies the limits. */
function either<T>(a: T | undefined, b: T | undefined, merge: (a: T, b: T) => T): T | undefined {
  const first = a ?? b
  return first === undefined ? undefined : merge(first, b ?? first)
}

function mergeEach<T>(
  a: Readonly<Record<string, T>> | undefined,
  b: Readonly<Record<string, T>> | undefined,
  merge: (a: T, b: T) => T,
): Record<string, T> | undefined {
  const entries = keysOfBoth(a, b).map((key) => [key, either(ownValue(a, key), ownValue(b, key), merge)])
  return entries.length > 0 ? Object.fromEntries(entries) : undefined
}
