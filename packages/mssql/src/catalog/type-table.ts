import type { Field, SqlType } from '@ezado/core/dialect'
import { DOCUMENT_COLUMNS, sqlTypeOf, type TypeNotes } from '../types/type-map.js'
import type { ColumnRow, DescriptionRow, SchemaRow, TypedRow, TypeRow } from './queries.js'

const TABLE_TYPE_COLUMN = 8
/** What every CLR type has as its `system_type_id`. */
const CLR_TYPE = 240
/** These types are newer than the TDS version that tedious asks for, so the server sends and takes them as text. */
const TEXT_ON_THE_WIRE: ReadonlySet<string> = new Set(['json', 'vector'])

export interface TypeSources {
  readonly schemas: readonly SchemaRow[]
  readonly types: readonly TypeRow[]
  readonly columns: ReadonlyMap<number, readonly ColumnRow[]>
  readonly descriptions: Descriptions
}

/** `MS_Description` properties, ready to spread into what they describe. */
export class Descriptions {
  readonly #texts: ReadonlyMap<string, string | null>

  constructor(rows: readonly DescriptionRow[]) {
    this.#texts = new Map(rows.map((row) => [`${row.class}/${row.majorId}/${row.minorId}`, row.text]))
  }

  of(kind: number, majorId: number, minorId: number): { description?: string } {
    const description = this.#texts.get(`${kind}/${majorId}/${minorId}`)
    return description ? { description } : {}
  }
}

/** Turns the type ids of the sys views into core's types. An alias type becomes its base type. */
export class TypeTable {
  readonly #sources: TypeSources
  readonly #types: ReadonlyMap<number | null, TypeRow>
  readonly #tables = new Map<number, SqlType | undefined>()

  constructor(sources: TypeSources) {
    this.#sources = sources
    this.#types = new Map(sources.types.map((type) => [type.userTypeId, type]))
  }

  /** `undefined` when the login may not see the type. */
  nameOf({ userTypeId }: TypedRow): string | undefined {
    const type = this.#types.get(userTypeId)
    return type?.isUserDefined ? `${this.#schemaOf(type)}.${type.name}` : type?.name
  }

  /** The type of an argument, or `undefined` if it cannot be passed. Set `comesBack` for an OUTPUT parameter. */
  argument(row: TypedRow, comesBack = false): SqlType | undefined {
    const declared = this.#types.get(row.userTypeId)
    if (declared?.typeTableObjectId) return this.#table(declared, declared.typeTableObjectId)
    if (!this.#isParsedFromText(row)) return this.#scalar(row)
    // The server converts our text to such a type, but cannot convert an OUTPUT value back to text.
    return comesBack
      ? undefined
      : { kind: declared?.name === 'json' ? 'json' : 'other', name: this.nameOf(row) ?? 'CLR type' }
  }

  /** The type of a value that comes out in a row. */
  result(row: TypedRow): SqlType {
    const name = this.nameOf(row) ?? 'unknown'
    if (this.#isClr(row)) return { kind: 'binary', name }
    return (!this.#isParsedFromText(row) && this.#scalar(row)) || { kind: 'other', name }
  }

  resultFields(columns: readonly ColumnRow[]): Field[] {
    return columns.map((column) => ({
      name: DOCUMENT_COLUMNS.get(column.name ?? '') ?? column.name ?? '',
      type: this.result(column),
      ...(column.isNullable ? {} : { nullable: false }),
    }))
  }

  #scalar(row: TypedRow & { readonly codePage?: number | null }): SqlType | undefined {
    const base = this.#types.get(row.systemTypeId)?.name ?? ''
    const codePage = row.codePage ?? this.#sources.schemas[0]?.codePage ?? 0
    return sqlTypeOf({ ...row, base: base === 'sysname' ? 'nvarchar' : base, length: row.maxLength, codePage })
  }

  #isClr(row: TypedRow): boolean {
    return row.systemTypeId === CLR_TYPE || this.#types.get(row.userTypeId)?.isAssemblyType === true
  }

  #isParsedFromText(row: TypedRow): boolean {
    const type = this.#types.get(row.userTypeId)
    return this.#isClr(row) || (type?.isUserDefined === false && TEXT_ON_THE_WIRE.has(type.name))
  }

  #table(type: TypeRow, objectId: number): SqlType | undefined {
    if (this.#tables.has(objectId)) return this.#tables.get(objectId)
    const columns = this.#sources.columns.get(objectId) ?? []
    const fields = columns.map((column) => this.#field(type, column))
    const encryptedColumn = columns.find(({ encryptionType }) => encryptionType)?.name
    const native: TypeNotes = {
      schema: this.#schemaOf(type),
      name: type.name,
      ...(encryptedColumn && { encryptedColumn }),
    }
    const name = `${native.schema}.${type.name}`
    const table: SqlType | undefined =
      fields.length > 0 && fields.every((field) => field !== undefined)
        ? { kind: 'array', name, element: { kind: 'record', name, fields }, native }
        : undefined
    this.#tables.set(objectId, table)
    return table
  }

  #field(table: TypeRow, column: ColumnRow): Field | undefined {
    const type = this.argument(column)
    if (!type) return undefined
    const generated = column.isIdentity || column.isComputed || type.name === 'rowversion'
    return {
      name: column.name ?? '',
      type,
      ...(column.isNullable ? {} : { nullable: false }),
      ...(generated ? { generated } : column.defaultObjectId ? { hasDefault: true } : {}),
      ...this.#sources.descriptions.of(TABLE_TYPE_COLUMN, table.userTypeId, column.columnId),
    }
  }

  #schemaOf(type: TypeRow): string {
    return this.#sources.schemas.find((schema) => schema.schemaId === type.schemaId)?.name ?? ''
  }
}
