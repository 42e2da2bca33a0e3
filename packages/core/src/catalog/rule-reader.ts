import { isRegExp } from 'node:util/types'
import { type StandardSchema, schemasOfRules } from '../arguments/standard-schema.js'
import type { Rule } from '../model/definition.js'
import type { SqlType } from '../model/sql-type.js'
import { dataEntries } from '../options/checks.js'
import { embeddedSchema } from '../schema/embedded-schema.js'
import { formatDecimal, parseDecimal, withoutTrailingZeros } from '../values/decimal.js'
import { frozenCopy } from '../values/frozen-copy.js'
import { isRecord } from '../values/json-argument.js'

const KEYS = ['minimum', 'maximum', 'maxLength', 'pattern', 'schema']
const NUMERIC: readonly SqlType['kind'][] = ['integer', 'bigint', 'decimal', 'float']

/** Reads a validator for a parameter of `type`. A part that cannot work is reported, and the other parts still hold. */
export function readRule(
  given: unknown,
  origin: Rule['origin'],
  type: SqlType,
  report: (problem: string) => void,
): Rule | undefined {
  const refuse = (problem: string): undefined => void report(problem)
  if (isStandardSchema(given)) return refuse('is a schema; write it as { schema }')
  if (!isRecord(given)) return refuse(`must be an object with any of ${KEYS.join(', ')}`)
  for (const [key] of dataEntries(given))
    if (!KEYS.includes(key)) refuse(`has ${key}, which is none of ${KEYS.join(', ')}`)
  let scalar = type
  while (scalar.kind === 'array') scalar = scalar.element
  const schema = isStandardSchema(given.schema) ? given.schema : undefined
  if (!schema && given.schema !== undefined) refuse('has a schema that is no Standard Schema')
  const ruleOf = (parts: Omit<Rule, 'origin'>): Rule | undefined => {
    if (!schema && Object.values(parts).every((part) => part === undefined)) return undefined
    const rule = frozenCopy({ origin, ...parts, jsonSchema: schema && embeddedSchema(schema) })
    if (schema) schemasOfRules.set(rule, schema)
    return rule
  }
  if (scalar.kind === 'record' || scalar.kind === 'cursor') {
    if (!schema || dataEntries(given).length > 1) refuse(`cannot apply to ${type.name}`)
    return ruleOf({})
  }

  const bound = (key: 'minimum' | 'maximum'): string | undefined => {
    if (given[key] === undefined || given[key] === null) return undefined
    if (!NUMERIC.includes(scalar.kind)) return refuse(`has a ${key}, but ${type.name} is not a number`)
    const decimal = parseDecimal(String(given[key]))
    if (!decimal) return refuse(`has a ${key} that is not a number`)
    return formatDecimal({ ...decimal, fraction: withoutTrailingZeros(decimal.fraction) })
  }
  const length = (value: unknown): number | undefined => {
    if (value === undefined) return undefined
    return Number.isInteger(value) && Number(value) >= 0 ? Number(value) : refuse('has a maxLength that is no length')
  }
  const pattern = (value: unknown): Rule['pattern'] => {
    if (value === undefined || value === null || value === '') return undefined
    if (scalar.kind === 'binary') return refuse(`has a pattern, but ${type.name} is not text`)
    return readPattern(value) ?? refuse('has a pattern that does not compile')
  }
  return ruleOf({
    minimum: bound('minimum'),
    maximum: bound('maximum'),
    maxLength: length(given.maxLength),
    pattern: pattern(given.pattern),
  })
}

/** Some libraries' schemas are functions. */
function isStandardSchema(value: unknown): value is StandardSchema {
  return typeof (value as Partial<StandardSchema> | null | undefined)?.['~standard']?.validate === 'function'
}

function readPattern(value: unknown): Rule['pattern'] {
  // With `g` or `y` a pattern remembers where it last matched, and would refuse every other call.
  if (isRegExp(value)) return { source: value.source, flags: value.flags.replace(/[gy]/g, '') }
  if (typeof value !== 'string') return undefined
  // Tables of validators were written for .NET, which has flags inline, and anchors that JavaScript reads as letters.
  const [inline = '', flags = ''] = /^\(\?([ims]+)\)/.exec(value) ?? []
  const source = value
    .slice(inline.length)
    .replace(/\\./gs, (pair) => (pair === '\\A' ? '^' : pair === '\\z' || pair === '\\Z' ? '$' : pair))
  // `\p{L}` needs the `u` flag, and `\-` or `\@` cannot have it.
  const candidates = /\\p\{/i.test(source) ? [`${flags}u`] : [`${flags}u`, flags]
  const working = candidates.find((candidate) => compiles(source, candidate))
  return working === undefined ? undefined : { source, flags: working }
}

export function compiles(source: string, flags: string): boolean {
  try {
    new RegExp(source, flags)
    return true
  } catch {
    return false
  }
}
