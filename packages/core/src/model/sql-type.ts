/** Data that survives `JSON.stringify`, and so a snapshot. */
export type JsonValue = null | boolean | number | string | readonly JsonValue[] | { readonly [key: string]: JsonValue }

interface TypeOf<Kind extends string> {
  readonly kind: Kind
  /** The type as the engine's users write it, such as `nvarchar(32)`. Shown in errors. */
  readonly name: string
  /** The type itself refuses NULL, as a NOT NULL domain does. */
  readonly notNull?: boolean
  /** The dialect's own notes. Core keeps them, in snapshots too, and never reads them. */
  readonly native?: JsonValue
}

/** A whole number that a double holds. Travels as a `number`. */
export interface IntegerType extends TypeOf<'integer'> {
  readonly min: number
  readonly max: number
}

/** A whole number that may be too long for a double. Travels as digits. The default range is signed 64-bit. */
export interface BigintType extends TypeOf<'bigint'> {
  readonly min?: string
  readonly max?: string
}

/** Travels as plain decimal text, never with an exponent on the way in. */
export interface DecimalType extends TypeOf<'decimal'> {
  readonly precision?: number
  /** Digits after the point. May be negative. */
  readonly scale?: number
  readonly min?: string
  readonly max?: string
  /** Also holds `NaN`, `Infinity` and `-Infinity`. */
  readonly nonFinite?: boolean
  /** Short enough for a double, so callers get a `number`, as with Oracle's `NUMBER(9,2)`. */
  readonly asNumber?: boolean
}

/** Travels as a `number`. */
export interface FloatType extends TypeOf<'float'> {
  readonly bits: 32 | 64
  readonly nonFinite?: boolean
}

export interface TextType extends TypeOf<'text'> {
  readonly length?: number
  /** What `length` counts; `characters` (code points) unless set. A code page is checked in `Dialect.checker`. */
  readonly unit?: 'characters' | 'utf16' | 'utf8'
}

/** Travels as a `Uint8Array`. */
export interface BinaryType extends TypeOf<'binary'> {
  readonly length?: number
}

/**
 * Travels as ISO 8601 text: `2024-03-31`, `02:30:00.5`, `2024-03-31T02:30:00.5`, and that with `Z` or `+05:30`.
 * Coming out, core also takes a space for the `T`, trailing zeros, and offsets written `+00` or ` +05:30`.
 */
export interface TemporalType extends TypeOf<'date' | 'time' | 'timestamp' | 'timestamptz'> {
  /** Digits of a second's fraction that the type keeps. */
  readonly precision?: number
  /** Core sets it on a parameter's timestamp under `timestamp: 'utc'`. The value still travels without a zone. */
  readonly utc?: boolean
  /** The first and last day, as `YYYY-MM-DD`. For a time that holds the end of the day, `max` is `24:00:00`. */
  readonly min?: string
  readonly max?: string
  /**
   * Also holds `infinity` and `-infinity`. If it has no `min` or `max`, it holds years after 9999 too, and those before
   * our era, which travel with ` BC` at the end of the text.
   */
  readonly nonFinite?: boolean
}

export interface EnumType extends TypeOf<'enum'> {
  readonly labels: readonly string[]
}

/** Travels as an array. A table type is an array of records. */
export interface ArrayType extends TypeOf<'array'> {
  readonly element: SqlType
  readonly maxItems?: number
  /** Elements may themselves be arrays of one length, as in PostgreSQL. */
  readonly multidimensional?: boolean
}

export interface Field {
  readonly name: string
  readonly type: SqlType
  /** `false` refuses NULL. Unset means that it may be NULL, or that the catalog cannot say. */
  readonly nullable?: boolean
  /** The server fills it in, as with an identity or computed column. A caller's value is refused. */
  readonly generated?: boolean
  /** May be left out even when it refuses NULL. */
  readonly hasDefault?: boolean
  readonly description?: string
}

/**
 * Travels as an array in field order. Going in, a field that the caller left out is `null`, or `undefined` when
 * it is `generated` or `hasDefault`.
 */
export interface RecordType extends TypeOf<'record'> {
  readonly fields: readonly Field[]
}

/**
 * `boolean` travels as a boolean, and comes out of 0 and 1 too. `json` travels as JSON text. `uuid`, `xml` and
 * `other` travel as text. A `cursor` has no value: it comes out as a result set.
 */
export interface PlainType extends TypeOf<'boolean' | 'uuid' | 'json' | 'xml' | 'cursor' | 'other'> {
  /** An `other` whose values each have a type of their own. Going in, a number or a `Date` travels as a `Variant`. */
  readonly variant?: boolean
  /** Core sets it on a `json` that is annotated `Json`: the type that the database has. */
  readonly storedAs?: TextType
}

/** A value with the type that holds it exactly, in the form in which that type travels. */
export interface Variant {
  readonly type: SqlType
  readonly value: unknown
}

/** Core's type model. Each member says in what form its values travel between core and a dialect. NULL is `null`. */
export type SqlType =
  | IntegerType
  | BigintType
  | DecimalType
  | FloatType
  | TextType
  | BinaryType
  | TemporalType
  | EnumType
  | ArrayType
  | RecordType
  | PlainType

/** A binary integer of this width, which is a `bigint` when a double cannot hold it. */
export function integerType(name: string, bits: number, unsigned = false): IntegerType | BigintType {
  const min = unsigned ? 0n : -(2n ** BigInt(bits - 1))
  const max = min + 2n ** BigInt(bits) - 1n
  if (bits > 53) return { kind: 'bigint', name, min: String(min), max: String(max) }
  return { kind: 'integer', name, min: Number(min), max: Number(max) }
}
