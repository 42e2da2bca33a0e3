import type { ParameterDefinition, ProcedureDefinition, Rule } from '@ezado/core'
import type { SqlType } from '@ezado/core/dialect'
import { isRequired, withKeys } from '@ezado/core/internal'
import { inputsOf } from '../definitions.js'

const UUID = '00000000-0000-4000-8000-000000000001'

/** Sets of arguments for one overload, the likeliest to succeed first. No two are the same. */
export function madeUpArguments(routine: ProcedureDefinition): Record<string, unknown>[] {
  const inputs = inputsOf(routine)
  const needed = inputs.filter((one) => isRequired(one, 'strict'))
  const given = (
    parameters: readonly ParameterDefinition[],
    value: (parameter: ParameterDefinition) => unknown,
  ): Record<string, unknown> => Object.fromEntries(parameters.map((one) => [one.key, value(one)]))
  const sets = [
    given(needed, ({ type, rules }) => sampleOf(type, rules, '1')),
    given(inputs, ({ type, rules }) => sampleOf(type, rules, '1')),
    // Text often holds a JSON list.
    given(needed, ({ type, rules }) => sampleOf(type, rules, '[]')),
    given(needed, ({ type, rules, nullable }) => (nullable ? null : sampleOf(type, rules, '1'))),
  ]
  return [...new Map(sets.map((args) => [JSON.stringify(args), args])).values()]
}

function sampleOf(type: SqlType, rules: readonly Rule[], text: string): unknown {
  switch (type.kind) {
    case 'integer':
    case 'bigint':
    case 'float':
    case 'decimal': {
      const isFraction = type.kind === 'decimal' && (type.precision ?? Infinity) <= (type.scale ?? 0)
      const least = Math.max(isFraction ? 0 : 1, ...rules.flatMap(({ minimum }) => minimum ?? []).map(Number))
      return Math.min(least, ...rules.flatMap(({ maximum }) => maximum ?? []).map(Number))
    }
    case 'text':
      return text.slice(0, type.length)
    case 'boolean':
      return false
    case 'uuid':
      return UUID
    case 'binary':
      return new Uint8Array(1)
    case 'date':
      return '2000-01-01'
    case 'time':
      return '00:00:00'
    case 'timestamp':
    case 'timestamptz':
      return new Date('2000-01-01T00:00:00Z')
    case 'enum':
      return type.labels[0]
    case 'json':
      return text === '[]' ? [] : {}
    case 'xml':
      return '<a/>'
    case 'array':
      return [sampleOf(type.element, rules, text)]
    case 'record': {
      const writable = withKeys(type.fields).filter(([, field]) => !field.generated)
      return Object.fromEntries(writable.map(([key, field]) => [key, sampleOf(field.type, [], text)]))
    }
    default:
      return text
  }
}
