import type { ProcedureDefinition } from '../model/definition.js'
import type { Field } from '../model/sql-type.js'
import { overloadName } from '../names/overload-name.js'
import type { ColumnStyle } from '../names/spelling.js'
import { mayDescribeCiphertext } from '../results/ciphertext.js'
import { firstOtherSet, hasRowData, isForJson } from '../results/documents.js'
import { jsonColumnTest } from '../results/json-columns.js'
import {
  type Branch,
  branchIdentity,
  type ColumnShape,
  ownValue,
  type RoutineShape,
  type Shapes,
} from '../shapes/shapes.js'
import {
  ANY_OBJECT,
  alternativesOf,
  catalogRow,
  catalogType,
  documentType,
  learnedRow,
  learnedType,
  type Member,
  NEVER,
  NULL,
  orNull,
  UNKNOWN,
  union,
  type ValueType,
} from './value-type.js'

export interface Models {
  /** The row of each model, by its name. */
  readonly rows: ReadonlyMap<string, ValueType>
  /** What stands for the row of each routine that fits its model. */
  readonly byRoutine: ReadonlyMap<ProcedureDefinition, ValueType>
}

export interface DescribeOptions {
  /** From `describeModels`. Without it, each row is written out. */
  readonly models?: Models | undefined
  /** All that share the definition's key, which decide its name in `shapes`. */
  readonly overloads: readonly ProcedureDefinition[]
  readonly shapes?: Shapes | undefined
  readonly columns?: ColumnStyle | undefined
  /** As in `executeJsonResult`: `data` is the document of an unannotated FOR JSON. */
  readonly document?: boolean | undefined
}

export interface ResultTypes {
  /** `undefined` for Non Query. */
  readonly data: ValueType | undefined
  /** What a stream yields, and what `map` is given. */
  readonly row: ValueType
  /** `undefined` until they have been learned. */
  readonly resultSets: readonly { readonly row: ValueType; readonly optional: boolean }[] | undefined
  /** Sets with any rows may follow those. */
  readonly moreSets: boolean
  /** The position of the first set that `data` does not hold. */
  readonly firstOtherSet: number
  /** Every OUT parameter but the cursors. */
  readonly output: readonly Member[]
  /** The catalog or a shape describes `data` and `output`, and what is inside each JSON value in them. */
  readonly typed: boolean
}

/** What one overload's result may be, by the catalog, the annotations and the shapes together. */
export function describeResult(definition: ProcedureDefinition, options: DescribeOptions): ResultTypes {
  return new Description(definition, options).types()
}

/** What `Model` names: a row of the first set, or an item of the document. `undefined` if it has neither. */
export function describeFirstRow(definition: ProcedureDefinition, options: DescribeOptions): ValueType | undefined {
  const { annotations, returns, forJson } = definition
  if (annotations.nonQuery) return undefined
  if (!annotations.returnsJson && (forJson || returns.kind === 'value' || returns.kind === 'values')) return undefined
  const { row, resultSets } = describeResult(definition, options)
  const first = annotations.multipleResults ? (resultSets?.[0]?.row ?? ANY_OBJECT) : row
  return alternativesOf(first).length === 0 ? ANY_OBJECT : first
}

class Description {
  readonly #model: ValueType | undefined
  readonly #definition: ProcedureDefinition
  readonly #shape: RoutineShape
  readonly #style: ColumnStyle
  readonly #document: boolean
  /** The catalog is read anew at each start, so where it describes the first set it wins over a file that may be old. */
  readonly #described: readonly Field[] | undefined

  constructor(
    definition: ProcedureDefinition,
    { overloads, shapes, columns = 'camelCase', document, models }: DescribeOptions,
  ) {
    const { returns } = definition
    this.#definition = definition
    this.#shape = (shapes && ownValue(shapes.routines, overloadName(definition, overloads))) ?? {}
    this.#model = models?.byRoutine.get(definition)
    this.#style = columns
    this.#document = document === true && hasRowData(definition)
    const isUnsure = definition.annotations.alwaysEncrypted && mayDescribeCiphertext(definition)
    const described = returns.kind === 'rows' && !isUnsure ? returns.columns : undefined
    // SQL Server gives no name to a column that its branches name differently.
    const isPartial = described?.length === 0 || described?.some(({ name }) => name === '')
    this.#described = isPartial && this.#branches(0) ? undefined : described
  }

  types(): ResultTypes {
    const { leastSets, moreSets, resultSets: learned, outputs } = this.#shape
    const resultSets =
      leastSets === undefined && !learned
        ? undefined
        : (learned ?? []).map((_, at) => ({ row: this.#setRow(at), optional: at >= (leastSets ?? 0) }))
    const sets = { resultSets, moreSets: moreSets === true || leastSets === undefined }
    const { data, row } = this.#data(sets)
    const output = this.#definition.parameters
      .filter(({ direction, type }) => direction !== 'in' && type.kind !== 'cursor')
      .map(({ key, type, description }): Member => {
        const shape = ownValue(outputs, key)
        return { key, type: orNull(catalogType(type, shape ? [shape] : [])), description, sqlName: type.name }
      })
    const typed = isKnown(row) && ![row, ...output.map(({ type }) => type)].some(hasUnknownPart)
    return { data, row, ...sets, firstOtherSet: firstOtherSet(this.#definition), output, typed }
  }

  #data({ resultSets, moreSets }: Pick<ResultTypes, 'resultSets' | 'moreSets'>): Pick<ResultTypes, 'data' | 'row'> {
    const { annotations, returns } = this.#definition
    const { value, document = value?.schema } = this.#shape
    if (annotations.returnsJson) return this.#ofDocument(document ? documentType([document]) : this.#firstDocument())
    if (annotations.nonQuery) return { data: undefined, row: NEVER }
    if (returns.kind === 'value') {
      // An untyped record is any JSON to the catalog, but comes with its fields.
      const isRecord = value?.type === 'record' && returns.type.kind === 'json'
      const row = orNull(isRecord ? learnedType(value) : catalogType(returns.type, value ? [value] : []))
      return { data: row, row }
    }
    if (annotations.multipleResults) {
      const rest = listOf(ANY_OBJECT)
      if (!resultSets) return { data: listOf(rest), row: ANY_OBJECT }
      const items = resultSets.map(({ row, optional }) => ({ type: listOf(row), optional }))
      const rows = resultSets.map(({ row }) => row)
      return {
        data: { kind: 'tuple', items, rest: moreSets ? rest : undefined },
        row: union(moreSets ? [...rows, ANY_OBJECT] : rows),
      }
    }
    if (returns.kind === 'values') {
      const columns = this.#branches(0)?.flatMap((branch) => branch.slice(0, 1)) ?? []
      return this.#ofRows(orNull(catalogType(returns.type, columns)))
    }
    return this.#document ? this.#rowsOrDocument() : this.#ofRows(this.#setRow(0))
  }

  #ofRows(row: ValueType): Pick<ResultTypes, 'data' | 'row'> {
    return { data: this.#definition.annotations.singleResult ? orNull(row) : listOf(row), row }
  }

  #ofDocument(document: ValueType): Pick<ResultTypes, 'data' | 'row'> {
    const isList = document.kind === 'array'
    if (this.#model && (this.#definition.annotations.singleResult || isList)) return this.#ofRows(this.#model)
    if (this.#model && document.kind === 'object') return { data: this.#model, row: this.#model }
    if (this.#definition.annotations.singleResult) return { data: orNull(document), row: withoutNull(document) }
    const rows = alternativesOf(withoutNull(document)).map((type) => (type.kind === 'array' ? type.items : type))
    return { data: document, row: union(rows) }
  }

  /** A routine may send FOR JSON in one branch, and rows in another. */
  #rowsOrDocument(): Pick<ResultTypes, 'data' | 'row'> {
    const branches = this.#described ? [this.#described] : this.#branches(0)
    if (!branches?.some(isForJson)) {
      return !branches && this.#definition.forJson ? this.#ofDocument(UNKNOWN) : this.#ofRows(this.#setRow(0))
    }
    const others = this.#described ? [] : (this.#branches(0) ?? []).filter((branch) => !isForJson(branch))
    const parts = [this.#ofDocument(this.#firstDocument())]
    if (others.length > 0) parts.push(this.#ofRows(union(others.map((branch) => learnedRow(branch, this.#style)))))
    else if (this.#shape.leastSets === 0) parts.push(this.#ofRows(NEVER))
    return { data: union(parts.flatMap(({ data }) => data ?? [])), row: union(parts.map(({ row }) => row)) }
  }

  #firstDocument(): ValueType {
    const alone = (this.#branches(0) ?? []).filter((branch) => branch.length === 1)
    return documentType(alone.flatMap(([column]) => column?.schema ?? []))
  }

  #setRow(at: number): ValueType {
    if (at === 0 && this.#model && !this.#definition.annotations.returnsJson) return this.#model
    const branches = this.#branches(at)
    if (at === 0 && this.#described) return catalogRow(this.#described, this.#style, branches?.flat() ?? [])
    if (branches) return union(branches.map((branch) => learnedRow(branch, this.#style)))
    const { leastSets, resultSets } = this.#shape
    return leastSets === 0 && !resultSets ? NEVER : ANY_OBJECT
  }

  #branches(at: number): readonly Branch[] | undefined {
    const branches = this.#shape.resultSets?.[at]?.branches
    if (branches === 'any' || !branches?.length) return undefined
    const isJson = jsonColumnTest(this.#definition)
    if (!isJson) return branches
    // A shape may have been learned before its column was annotated.
    const set = at + Number(this.#definition.returns.kind === 'value')
    const retyped = branches.map((branch) =>
      branch.map((one): ColumnShape => (one.type === 'text' && isJson(one.name, set) ? { ...one, type: 'json' } : one)),
    )
    const isCurrent = (branch: Branch, index: number): boolean => branch.every((one, n) => one === branches[index]?.[n])
    const current = new Set(retyped.filter(isCurrent).map(branchIdentity))
    return retyped.filter((branch, index) => isCurrent(branch, index) || !current.has(branchIdentity(branch)))
  }
}

function listOf(items: ValueType): ValueType {
  return { kind: 'array', items }
}

function withoutNull(type: ValueType): ValueType {
  return union(alternativesOf(type).filter((one) => one.kind !== NULL.kind))
}

function isKnown(type: ValueType): boolean {
  return alternativesOf(type).every((one) => one.kind !== 'unknown' && (one.kind !== 'map' || isKnown(one.values)))
}

/** Learned JSON counts as described, although a key that was only ever null has no type yet. */
function hasUnknownPart(type: ValueType): boolean {
  if (type.kind === 'model') return hasUnknownPart(type.type)
  if (type.kind === 'union') return type.of.some(hasUnknownPart)
  if (type.kind === 'array') return hasUnknownPart(type.items)
  if (type.kind === 'object') return !type.open && type.members.some((member) => hasUnknownPart(member.type))
  return type.kind === 'unknown'
}
