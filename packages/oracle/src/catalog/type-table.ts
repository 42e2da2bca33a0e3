import { groupBy, type SqlType } from '@ezado/core/dialect'
import { type TypeNotes, typeNotes } from '../types/notes.js'
import { builtInType, type CharacterSet, CURSOR, isIntegerSubtype } from '../types/type-map.js'
import type { Dictionary } from './dictionary.js'
import { membersQuery } from './queries.js'
import { keyOf, numberOf, type Row, textOf } from './rows.js'

/** Its message says what cannot be passed, and why. */
export class Unsupported extends Error {}

/** A schema object, and for a package the type in it. */
interface Reference {
  readonly owner: string
  readonly container: string
  readonly subname: string | undefined
}

const WIDEST_CHAR_COLUMN = 2000
const ROWTYPE = '%ROWTYPE'
/** What ALL_ARGUMENTS calls every opaque type, ANYDATA as much as XMLTYPE. */
const OPAQUE = 'OPAQUE/XMLTYPE'

function isXml({ owner, container }: Reference): boolean {
  return container === 'XMLTYPE' && (owner === 'SYS' || owner === 'PUBLIC')
}

function argumentReference(row: Row): Reference | undefined {
  const [owner, container] = [textOf(row.typeOwner), textOf(row.typeName)]
  if (!owner || !container || row.dataType === CURSOR.name) return undefined
  // The view may name a package for a subtype of a scalar too, but such a type needs no lookup.
  if (row.dataType !== OPAQUE && builtInType({ name: String(row.dataType) })) return undefined
  return { owner, container, subname: textOf(row.typeSubname) }
}

function memberReference(row: Row): Reference | undefined {
  const name = String(row.typeName)
  const isRow = name.endsWith(ROWTYPE)
  const owner = textOf(row.typeOwner) ?? (isRow ? String(row.owner) : undefined)
  if (!owner) return undefined
  if (row.typePackage) return { owner, container: String(row.typePackage), subname: name }
  return { owner, container: isRow ? name.slice(0, -ROWTYPE.length) : name, subname: undefined }
}

function asOutput(type: SqlType, { inOut, charLength, charUsed }: Row): SqlType {
  const notes = typeNotes(type)
  if (inOut === 'IN/OUT' && /LOB$/.test(notes.base ?? '')) return { ...type, native: { ...notes, keepsEmpty: true } }
  const width = numberOf(charLength)
  if (type.kind !== 'text' || !/^N?CHAR$/.test(notes.base ?? '') || !width || width > WIDEST_CHAR_COLUMN) return type
  const native: TypeNotes = { ...notes, width, ...(charUsed === 'B' && { widthInBytes: true }) }
  return { ...type, name: `${notes.base}(${width})`, length: width, unit: 'characters', native }
}

/** The types that a schema's arguments use, wherever they are defined. */
export class TypeTable {
  readonly #characterSet: CharacterSet
  readonly #members = new Map<string, Row[]>()
  readonly #synonyms = new Map<string, Reference>()
  readonly #resolved = new Map<string, SqlType>()

  private constructor(characterSet: CharacterSet) {
    this.#characterSet = characterSet
  }

  /** Takes one query for each level of nesting. */
  static async read(dictionary: Dictionary, args: readonly Row[], characterSet: CharacterSet): Promise<TypeTable> {
    const table = new TypeTable(characterSet)
    const asked = new Set<string>()
    const pending: Reference[] = []
    const want = (reference: Reference | undefined): void => {
      if (!reference || isXml(reference) || asked.has(keyOf(reference.owner, reference.container))) return
      asked.add(keyOf(reference.owner, reference.container))
      pending.push(reference)
    }
    for (const row of args) want(argumentReference(row))
    while (pending.length > 0) {
      const level = pending.splice(0).map(({ owner, container }) => [owner, container] as const)
      const rows = await dictionary.about(level, membersQuery)
      for (const [key, members] of groupBy(rows, (row) => keyOf(row.owner, row.container, row.subname))) {
        table.#members.set(key, members)
      }
      for (const row of rows) want(memberReference(row))
      const answered = new Set(rows.map((row) => keyOf(row.owner, row.container)))
      for (const [key, { target }] of await dictionary.synonyms(level.filter((one) => !answered.has(keyOf(...one))))) {
        table.#synonyms.set(key, { owner: target[0], container: target[1], subname: undefined })
        want(table.#synonyms.get(key))
      }
    }
    return table
  }

  /** The type of a row of ALL_ARGUMENTS. A parameter has no length, even where the view shows one. */
  argumentType(row: Row): SqlType {
    const name = String(row.dataType)
    if (name === CURSOR.name) return CURSOR
    if (row.typeLink) throw new Unsupported(`${row.typeName} of another database`)
    const reference = argumentReference(row)
    if (reference && name !== 'REF') return this.#resolve(reference, [])
    const subtype = String(row.plsType)
    // For a column, scale 0 with no precision means INTEGER. An INTEGER parameter has a precision, so 0 means unset.
    const dataScale = numberOf(row.dataScale) || undefined
    const type = this.#builtIn({ ...row, dataLength: null, dataScale }, isIntegerSubtype(subtype) ? subtype : name)
    return row.inOut === 'IN' ? type : asOutput(type, row)
  }

  #builtIn(row: Row, name: string): SqlType {
    const declared = {
      name,
      length: numberOf(row.dataLength) || undefined,
      inCharacters: row.charUsed ? row.charUsed === 'C' : undefined,
      national: row.characterSetName === 'NCHAR_CS',
      precision: numberOf(row.dataPrecision) || undefined,
      scale: numberOf(row.dataScale),
    }
    const type = builtInType(declared, this.#characterSet)
    if (type) return type
    throw new Unsupported(name === 'PL/SQL RECORD' ? "a record with no name, such as a cursor's %ROWTYPE" : name)
  }

  #resolve(reference: Reference, within: readonly string[]): SqlType {
    if (isXml(reference)) return this.#builtIn({}, 'XMLTYPE')
    const key = keyOf(reference.owner, reference.container, reference.subname)
    let type = this.#resolved.get(key)
    if (!type) {
      if (within.includes(key)) throw new Unsupported(`${reference.container}, which contains itself`)
      type = this.#structure(reference, [...within, key])
      this.#resolved.set(key, type)
    }
    return type
  }

  #structure({ owner, container, subname }: Reference, within: readonly string[]): SqlType {
    const target = this.#synonyms.get(keyOf(owner, container))
    if (target) return this.#resolve({ ...target, subname }, within)

    // The dictionary lists the row of a package's cursor as a record with the suffix in its name.
    const cursor = subname?.endsWith(ROWTYPE) ? subname.slice(0, -ROWTYPE.length) : undefined
    const path = subname === undefined ? [owner, container] : [owner, container, cursor ?? subname]
    const members = this.#members.get(keyOf(owner, container, subname)) ?? []
    const [first] = members
    if (!first) throw new Unsupported(`${path.join('.')}, which is opaque or which this login may not see`)
    const form = cursor ? 'row' : (first.form as NonNullable<TypeNotes['form']>)
    const name = path.slice(1).join('.') + (form === 'row' ? ROWTYPE : '')
    const native: TypeNotes = { form, path }
    const typeOf = (member: Row): SqlType => {
      if (member.typeMod) throw new Unsupported(`${name}, which holds a ${member.typeMod}`)
      const reference = memberReference(member)
      return reference ? this.#resolve(reference, within) : this.#builtIn(member, String(member.typeName))
    }
    if (form !== 'table' && form !== 'associative') {
      // The dictionary does not show a field's default. So any field may be left out, and is NULL if it has none.
      const defaults = form === 'record' && { hasDefault: true }
      const fields = members.map((row) => ({ name: String(row.name), type: typeOf(row), ...defaults }))
      return { kind: 'record', name, fields, native }
    }
    if (form === 'associative' && !/INTEGER/.test(String(first.indexBy))) {
      throw new Unsupported(`${name}, which is indexed by text`)
    }
    const maxItems = numberOf(first.upperBound)
    return { kind: 'array', name, element: typeOf(first), ...(maxItems ? { maxItems } : {}), native }
  }
}
