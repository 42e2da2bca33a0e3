import type { ProcedureDefinition } from '@ezado/core'
import type { SqlType } from '@ezado/core/dialect'
import { describeResult, type Member as ResultMember, type ValueType } from '@ezado/core/internal'
import type { ResultStyle } from './result-style.js'
import { arrayOf, literal, type Member, objectType, typeDoc, union } from './source-text.js'

const ANY_SET = 'Record<string, unknown>[]'

/** The members of a routine's type that describe its result. `rowName` refers to `row`, where something can. */
export function resultMembers(
  routine: ProcedureDefinition,
  overloads: readonly ProcedureDefinition[],
  style: ResultStyle,
  rowName: string | undefined,
): Member[] {
  const options = { overloads, shapes: style.shapes, columns: style.columns, models: style.models }
  const result = describeResult(routine, options)
  const plain = new TypeWriter(style)
  const row = plain.text(result.row)
  const short = rowName && row.includes('\n') ? new TypeWriter(style, { text: row, name: rowName }) : plain
  const sets = result.resultSets?.map(({ row, optional }) => ({ type: arrayOf(short.text(row)), optional }))
  return [
    { key: 'data', type: result.data ? short.text(result.data) : 'undefined' },
    { key: 'row', type: row },
    ...(sets ? [{ key: 'resultSets', type: tupleOf(sets, result.moreSets ? ANY_SET : undefined) }] : []),
    { key: 'output', type: plain.object(result.output) },
    { key: 'returnValue', type: returnValueType(routine, options, plain) },
  ]
}

/** An exported type for each model, in an order that does not depend on the catalog's. */
export function modelDeclarations(style: ResultStyle): string[] {
  const rows = [...(style.models?.rows ?? [])].sort(([a], [b]) => (a < b ? -1 : 1))
  return rows.map(([name, row]) => `export type ${name} = ${new TypeWriter(style).text(row)}`)
}

/** A definition does not say whether its engine gives procedures a RETURN code, so any procedure may have one. */
function returnValueType(
  routine: ProcedureDefinition,
  options: Parameters<typeof describeResult>[1],
  writer: TypeWriter,
): string {
  const { kind, parameters, returns } = routine
  // A function's own result is its return value, whatever an annotation makes of its data.
  const annotations = { ...routine.annotations, returnsJson: false, nonQuery: false }
  const { data, output } = describeResult({ ...routine, annotations }, options)
  const parameter = parameters.find(({ role }) => role === 'returnValue')
  const own = output.find(({ key }) => key === parameter?.key)?.type ?? (returns.kind === 'value' ? data : undefined)
  return union([kind === 'procedure' && 'number', ...(own ? writer.alternatives(own) : []), 'null'])
}

function tupleOf(items: readonly { type: string; optional: boolean }[], rest: string | undefined): string {
  const parts = items.map(({ type, optional }) => (optional ? `${type}?` : type))
  return `[${[...parts, ...(rest ? [`...${arrayOf(rest)}`] : [])].join(', ')}]`
}

/** Writes core's description of a value as TypeScript. */
class TypeWriter {
  readonly #values: NonNullable<ResultStyle['values']>
  /** A long type that has a name. */
  readonly #named: { readonly text: string; readonly name: string } | undefined

  constructor({ values = {} }: ResultStyle, named?: { text: string; name: string }) {
    this.#values = values
    this.#named = named
  }

  text(type: ValueType): string {
    return this.#shortened(union(this.alternatives(type).map((text) => this.#shortened(text))))
  }

  /** A learned object is closed, although it may have other keys, so that a misspelt one does not compile. */
  object(members: readonly ResultMember[]): string {
    return objectType(
      members.map(({ key, type, optional, description, sqlName }) => ({
        key,
        optional,
        type: this.text(type),
        doc: sqlName === undefined ? description : typeDoc(description, sqlName),
      })),
    )
  }

  alternatives(type: ValueType): string[] {
    switch (type.kind) {
      case 'union':
        return type.of.flatMap((each) => this.alternatives(each))
      case 'model':
        return [type.name]
      case 'sql':
        return this.#scalar(type.type)
      case 'integer':
        return ['number']
      case 'array':
        return [arrayOf(this.text(type.items))]
      case 'tuple': {
        const items = type.items.map((item) => ({ ...item, type: this.text(item.type) }))
        return [tupleOf(items, type.rest && this.text(type.rest))]
      }
      case 'map':
        return [`Record<string, ${this.text(type.values)}>`]
      case 'object':
        // To the compiler, `{}` is any value at all.
        return [type.open && type.members.length === 0 ? 'Record<string, unknown>' : this.object(type.members)]
      default:
        return [type.kind]
    }
  }

  #scalar(type: SqlType): string[] {
    const { bigint = 'string', decimal = 'string', timestamp } = this.#values
    switch (type.kind) {
      case 'integer':
      case 'float':
        return ['number']
      case 'bigint':
        return [bigint]
      case 'decimal':
        return [type.asNumber ? 'number' : decimal]
      case 'boolean':
        return ['boolean']
      case 'binary':
        return ['Uint8Array']
      case 'timestamp':
      case 'timestamptz':
        return [timestamp === 'date' ? 'Date' : 'string']
      case 'enum':
        return type.labels.map(literal)
      default:
        return ['string']
    }
  }

  #shortened(text: string): string {
    return text === this.#named?.text ? this.#named.name : text
  }
}
