import type { Field, SqlType } from '../model/sql-type.js'
import { type ColumnStyle, withKeys } from '../names/spelling.js'
import { type Branch, type JsonShape, type JsonType, jsonTypesOf, type ValueShape } from '../shapes/shapes.js'

/** What a part of a result may be. Generated types and JSON Schema are both written from it. */
export type ValueType =
  | { readonly kind: 'unknown' | 'null' | 'string' | 'number' | 'integer' | 'boolean' }
  /** A type with no parts, whose form depends on the factory's `values`. */
  | { readonly kind: 'sql'; readonly type: SqlType }
  /** With `nests`, the catalog allows it more dimensions than are known. */
  | { readonly kind: 'array'; readonly items: ValueType; readonly nests?: boolean }
  | { readonly kind: 'tuple'; readonly items: readonly TupleItem[]; readonly rest?: ValueType | undefined }
  /** With `open` it was learned from JSON, and may have keys that were not seen. */
  | { readonly kind: 'object'; readonly members: readonly Member[]; readonly open?: boolean }
  | { readonly kind: 'map'; readonly values: ValueType }
  /** A row that `Model` has named. */
  | { readonly kind: 'model'; readonly name: string; readonly type: ValueType }
  /** Flat, with no repeats. An empty one has no value at all. */
  | { readonly kind: 'union'; readonly of: readonly ValueType[] }

export interface TupleItem {
  readonly type: ValueType
  readonly optional: boolean
}

export interface Member {
  readonly key: string
  readonly type: ValueType
  readonly optional?: boolean
  readonly description?: string | undefined
  /** The catalog's name for its type. */
  readonly sqlName?: string
}

export const UNKNOWN: ValueType = { kind: 'unknown' }
export const NULL: ValueType = { kind: 'null' }
export const NEVER: ValueType = { kind: 'union', of: [] }
export const ANY_OBJECT: ValueType = { kind: 'map', values: UNKNOWN }

export function union(types: readonly ValueType[]): ValueType {
  const flat = types.flatMap(alternativesOf)
  if (flat.some(({ kind }) => kind === 'unknown')) return UNKNOWN
  const distinct = [...new Map(flat.map((type) => [JSON.stringify(type), type])).values()]
  const of = distinct.sort((a, b) => Number(a.kind === 'null') - Number(b.kind === 'null'))
  return of.length === 1 && of[0] ? of[0] : { kind: 'union', of }
}

export function alternativesOf(type: ValueType): readonly ValueType[] {
  return type.kind === 'union' ? type.of : [type]
}

export function orNull(type: ValueType): ValueType {
  return union([type, NULL])
}

/** A value that the catalog describes, never null. `learned` adds what the catalog cannot see inside it. */
export function catalogType(type: SqlType, learned: readonly ValueShape[]): ValueType {
  const shapes = learned.filter((shape) => shape.type === type.kind)
  switch (type.kind) {
    case 'json':
      return documentType(shapes.flatMap(({ schema }) => schema ?? []))
    case 'cursor':
      return UNKNOWN
    case 'array': {
      const items = shapes.flatMap((shape) => shape.items ?? [])
      const dimensions = Math.max(1, ...shapes.map((shape) => shape.dimensions ?? 1))
      return arrayType(orNull(catalogType(type.element, items)), dimensions, type.multidimensional === true)
    }
    case 'record':
      return catalogRow(
        type.fields,
        'camelCase',
        shapes.flatMap(({ fields }) => fields ?? []),
      )
    default:
      return { kind: 'sql', type }
  }
}

/** Even a NOT NULL domain can come out as NULL, from an outer join. Only a column can be known to have a value. */
export function catalogRow(fields: readonly Field[], style: ColumnStyle, learned: Branch): ValueType {
  const members = withKeys(fields, style).map(([key, { name, type, nullable, description }]): Member => {
    const shapes = learned.filter((column) => column.name === name)
    const present = catalogType(type, shapes)
    return { key, type: nullable === false ? present : orNull(present), description, sqlName: type.name }
  })
  return { kind: 'object', members }
}

export function learnedRow(branch: Branch, style: ColumnStyle): ValueType {
  const members = withKeys(branch, style).map(([key, column]): Member => {
    const present = learnedType(column)
    return { key, type: column.nullable === false ? present : orNull(present) }
  })
  return { kind: 'object', members }
}

/** A value that only a shape describes, never null. */
export function learnedType(shape: ValueShape): ValueType {
  const { type: kind, nonFinite = false, labels = [], items, fields = [], schema, dimensions = 1 } = shape
  switch (kind) {
    case 'json':
      return documentType(schema ? [schema] : [])
    case 'cursor':
      return UNKNOWN
    case 'array':
      return arrayType(items ? orNull(learnedType(items)) : UNKNOWN, dimensions, false)
    case 'record':
      return learnedRow(fields, 'camelCase')
    case 'integer':
      return { kind }
    case 'float':
      return { kind: 'sql', type: { kind, name: kind, bits: 64, nonFinite } }
    case 'enum':
      return { kind: 'sql', type: { kind, name: kind, labels } }
    default:
      return { kind: 'sql', type: { kind, name: kind, nonFinite } as SqlType }
  }
}

export function documentType(shapes: readonly JsonShape[]): ValueType {
  return shapes.length === 0 ? UNKNOWN : union(shapes.map(jsonType))
}

function jsonType(shape: JsonShape): ValueType {
  const types = jsonTypesOf(shape)
  // If only null has been seen, the real type is not known yet.
  if (types.every((type) => type === 'null')) return UNKNOWN
  return union(types.map((type) => jsonAlternative(type, shape)))
}

function jsonAlternative(kind: JsonType, { items, properties, required, additionalProperties }: JsonShape): ValueType {
  if (kind === 'array') return { kind, items: items ? jsonType(items) : UNKNOWN }
  if (kind !== 'object') return { kind }
  if (!properties) return additionalProperties ? { kind: 'map', values: jsonType(additionalProperties) } : ANY_OBJECT
  const members = Object.entries(properties).map(
    ([key, part]): Member => ({
      key,
      type: jsonType(part),
      optional: !required?.includes(key),
      description: part.description,
    }),
  )
  return { kind, members, open: true }
}

function arrayType(items: ValueType, dimensions: number, nests: boolean): ValueType {
  const flat: ValueType = nests ? { kind: 'array', items, nests } : { kind: 'array', items }
  return dimensions === 1 ? flat : union([flat, { kind: 'array', items: arrayType(items, dimensions - 1, false) }])
}
