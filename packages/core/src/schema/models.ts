import type { Diagnostic } from '../model/catalog.js'
import type { ProcedureDefinition } from '../model/definition.js'
import { overloadName } from '../names/overload-name.js'
import { groupBy } from '../values/group-by.js'
import { type DescribeOptions, describeFirstRow, type Models } from './describe-result.js'
import { alternativesOf, type Member, NULL, union, type ValueType } from './value-type.js'

type Row = Extract<ValueType, { kind: 'object' }>

/**
 * The types that `Model` names. The columns that most of a model's routines give are the model's. A routine whose
 * columns are unknown is taken at its word. One whose columns differ keeps its own type, and is a diagnostic.
 */
export function describeModels(
  definitions: readonly ProcedureDefinition[],
  options: Pick<DescribeOptions, 'shapes' | 'columns'>,
): Models & { readonly diagnostics: readonly Diagnostic[] } {
  const rows = new Map<string, ValueType>()
  const byRoutine = new Map<ProcedureDefinition, ValueType>()
  const diagnostics: Diagnostic[] = []
  const modelled = definitions.filter(({ conventions }) => conventions?.model)
  const byKey = groupBy(modelled.length > 0 ? definitions : [], ({ key }) => key)

  for (const [name = '', routines] of groupBy(modelled, ({ conventions }) => conventions?.model)) {
    const members = routines.flatMap((definition) => {
      const overloads = byKey.get(definition.key) ?? []
      const row = describeFirstRow(definition, { ...options, overloads })
      return row ? { definition, row, callName: overloadName(definition, overloads) } : []
    })
    const known = members.flatMap(({ row, ...rest }) => (row.kind === 'object' ? { ...rest, row } : []))
    const [usual] = [...groupBy(known, ({ row }) => columnsOf(row).join()).values()].sort((a, b) => b.length - a.length)
    if (!usual) continue
    const type = usual.map(({ row }) => row).reduce(widen)
    const model: ValueType = { kind: 'model', name, type }
    rows.set(name, type)
    for (const { definition, row, callName } of members) {
      const isUnknown = row.kind === 'map' || row.kind === 'unknown'
      if (isUnknown || usual.some((one) => one.definition === definition)) byRoutine.set(definition, model)
      else {
        diagnostics.push({
          schema: definition.schema,
          routine: definition.name,
          code: 'model-mismatch',
          message: `${callName} is of the model ${name}, but unlike ${usual[0].callName} ${difference(row, type)}`,
          fix: 'Give it a model of its own, or annotate it with Not Model',
        })
      }
    }
  }
  return { rows, byRoutine, diagnostics }
}

/** Order, size and NULL do not tell two models apart, and neither do the keys of learned JSON that may be absent. */
function columnsOf({ members, open }: Row): string[] {
  const kindOf = ({ type }: Member): string => {
    const [first = NULL] = alternativesOf(type)
    return first.kind === 'sql' ? first.type.kind : first.kind === 'integer' ? first.kind : 'json'
  }
  return members.flatMap((one) => (!open ? `${one.key} (${kindOf(one)})` : one.optional ? [] : one.key)).sort()
}

/** The row that holds the values of both. */
function widen(a: Row, b: Row): Row {
  const members = a.members.map((member): Member => {
    const other = b.members.find(({ key }) => key === member.key)
    // A JSON column of a routine that has given no row is unknown. The model's other routines show what it holds.
    if (!other || (!a.open && other.type.kind === 'unknown')) return member
    if (!a.open && member.type.kind === 'unknown') return other
    // Columns of one kind come out alike, unless they are enums.
    const isAlike = (one: ValueType): boolean =>
      !a.open && (one.kind === 'integer' || (one.kind === 'sql' && one.type.kind !== 'enum'))
    return { ...member, type: union([member.type, ...alternativesOf(other.type).filter((one) => !isAlike(one))]) }
  })
  return { ...a, members: [...members, ...b.members.filter(({ key }) => !members.some((one) => one.key === key))] }
}

function difference(row: ValueType, model: Row): string {
  if (row.kind !== 'object') return 'it does not always give one kind of row'
  const [own, usual] = [columnsOf(row), columnsOf(model)]
  const extra = own.filter((column) => !usual.includes(column))
  const lacking = usual.filter((column) => !own.includes(column))
  const parts = [extra.length > 0 && `has ${extra.join(', ')}`, lacking.length > 0 && `lacks ${lacking.join(', ')}`]
  return `it ${parts.filter(Boolean).join(' and ')}`
}
