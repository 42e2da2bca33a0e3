import { alternativesOf, findNamed, type Member, UNKNOWN, type ValueType } from '@ezado/core/internal'
import type { PickMapping } from '../routing/pick-mapping.js'

/** The type of the data once `pick` has been through it. `undefined` if it sends none. */
export function pickedType(data: ValueType | undefined, { columns }: PickMapping): ValueType | undefined {
  const keep = (type: ValueType): ValueType => {
    switch (type.kind) {
      case 'union':
        return { kind: 'union', of: type.of.map(keep) }
      case 'array':
        return { kind: 'array', items: keep(type.items) }
      case 'tuple': {
        const items = type.items.map((item) => ({ ...item, type: keep(item.type) }))
        return { kind: 'tuple', items, rest: type.rest && keep(type.rest) }
      }
      case 'object':
        return { kind: 'object', members: columns.flatMap((name) => memberOf(type, name) ?? []) }
      case 'map':
        // The keys will have the routine's spelling, which may not be that of `pick`.
        return { kind: 'object', members: columns.map((key) => ({ key, type: UNKNOWN, optional: true })), open: true }
      default:
        return type
    }
  }
  return data && columns.length > 0 ? keep(data) : undefined
}

/** The answer of a sign-in. No claim is ever null. */
export function claimsType(
  claims: Readonly<Record<string, string>>,
  pick: PickMapping,
  row: ValueType,
  outputs: readonly Member[],
): ValueType {
  const members = Object.entries(claims).map(([key, source]): Member => {
    const output = outputs.find((each) => each.key === pick.outputs.get(source))
    const found = output ? [output] : alternativesOf(row).flatMap((branch) => memberOf(branch, source) ?? [])
    const of = found.flatMap(({ type }) => alternativesOf(withoutNull(type)))
    return { key, type: of.length > 1 ? { kind: 'union', of } : (of[0] ?? UNKNOWN) }
  })
  return { kind: 'object', members }
}

export function withoutNull(type: ValueType): ValueType {
  return type.kind === 'union' ? { kind: 'union', of: type.of.filter(({ kind }) => kind !== 'null') } : type
}

function memberOf(type: ValueType, name: string): Member | undefined {
  return type.kind === 'object' ? findNamed(type.members, name, ({ key }) => key) : undefined
}
