import type { CatalogParameter, CatalogRoutine, Returns } from './catalog.js'
import type { JsonValue } from './sql-type.js'

/**
 * What becomes of an input that is left out and has no default: a `ValidationError`, or NULL. With `refuse` a table
 * that is left out is empty. With `strict` it is refused too.
 */
export type MissingArguments = 'strict' | 'refuse' | 'null'

/** An extra limit on a parameter, or on each element of a list. */
export interface Rule {
  readonly origin: 'config' | 'table'
  /** Decimal text, so that no digit is lost. */
  readonly minimum?: string
  readonly maximum?: string
  readonly maxLength?: number
  readonly pattern?: { readonly source: string; readonly flags: string }
  /** The JSON Schema of a validator's `schema`, if that has one. It describes the whole argument. */
  readonly jsonSchema?: { readonly [keyword: string]: JsonValue }
}

export interface ParameterDefinition extends CatalogParameter {
  /** The name that callers use and that `output` has: camelCase, unless two parameters would then share it. */
  readonly key: string
  /** The name without the house prefix, where the key had to keep it: `id` for `p_id` beside a parameter `id`. */
  readonly shortName?: string
  /** It may not be omitted. */
  readonly required: boolean
  /** It is annotated `Optional`, so it may be left out even where missing arguments are refused. */
  readonly optional?: boolean
  /** It may be NULL. */
  readonly nullable: boolean
  /** It is a list that needs an element. */
  readonly nonEmpty: boolean
  /** Set on the OUT parameters that carry a convention, and so are not the routine's own. */
  readonly role?: 'returnValue' | 'messageResult' | 'sqlErrorId' | 'jsonResult'
  readonly rules: readonly Rule[]
}

/** Written in the source, or inferred from the catalog. */
export interface Annotations {
  readonly returnsJson: boolean
  readonly singleResult: boolean
  readonly nonQuery: boolean
  readonly multipleResults: boolean
  readonly alwaysEncrypted: boolean
}

/** The annotations that only the config can give. */
export interface Conventions {
  /** A return code other than 0 is an error. */
  readonly errorCode?: boolean
  /** The key of the output that holds the message of such an error. */
  readonly errorMessage?: string
  /** The keys of the INOUT parameters that callers cannot set. */
  readonly outputOnly?: readonly string[]
  /** The config says that it changes nothing. A dialect may rely on that only by enforcing it. */
  readonly readOnly?: boolean
  /** Set beside `readOnly` if the dialect finds so too. */
  readonly knownToRead?: boolean
  /** The names of the text parameters and columns that hold JSON. */
  readonly json?: readonly string[]
  /** The name of its rows' type. */
  readonly model?: string
}

/** One routine, or one overload of it, as frozen, JSON-safe data. */
export interface ProcedureDefinition {
  /** The name to call it by, such as `open.getPerson`. Overloads share it. */
  readonly key: string
  /** Its key in the config's `schemas`. */
  readonly schema: string
  /** The schema as the database spells it. */
  readonly databaseSchema: string
  readonly package?: string
  /** The routine as the database spells it. */
  readonly name: string
  readonly kind: 'procedure' | 'function'
  readonly description?: string
  readonly parameters: readonly ParameterDefinition[]
  readonly returns: Returns
  readonly readOnly: boolean
  /** Its own source changes a table that is not temporary. A routine without this mark may still write. */
  readonly writes?: boolean
  readonly origin?: CatalogRoutine['origin']
  /** Its source sends a FOR JSON document as a result. */
  readonly forJson?: boolean
  readonly annotations: Annotations
  /** Which annotations were written down, rather than inferred. Only these rule out an execute method. */
  readonly declared: readonly (keyof Annotations)[]
  /** A snapshot records these for `ezado check`, but a factory takes them only from its own config. */
  readonly conventions?: Conventions
  /** The literal codes that the source returns or assigns to `RETURN_VALUE`, in ascending order. */
  readonly returnCodes: readonly number[]
  /** A T-SQL procedure whose source returns anything but 0, or cannot be read. */
  readonly returnsCode?: boolean
  readonly native?: JsonValue
}
