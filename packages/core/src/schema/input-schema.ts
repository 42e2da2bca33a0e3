import { plainColumn } from '../arguments/converter.js'
import { isInput, isRequired } from '../arguments/signature.js'
import type { MissingArguments, ParameterDefinition, ProcedureDefinition } from '../model/definition.js'
import type { SqlType } from '../model/sql-type.js'
import { withKeys } from '../names/spelling.js'
import { anyOf, type JsonSchema, objectOf, orNull, type Property } from './json-schema.js'
import { scalarSchema } from './scalar-schema.js'

type Rules = ParameterDefinition['rules']

interface Bounds {
  readonly min?: number | string
  readonly max?: number | string
  readonly precision?: number
  readonly scale?: number
}

/** What a client may send for a parameter, NULL aside. It is the canonical form: the server takes a few others too. */
export function parameterSchema({ type, rules, nonEmpty }: ParameterDefinition): JsonSchema {
  return ownSchema(rules) ?? { ...inputSchema(type, rules), minItems: nonEmpty ? 1 : undefined }
}

/** The JSON Schema of a validator's `schema`, which alone says whether NULL is allowed. */
export function ownSchema(rules: Rules): JsonSchema | undefined {
  return rules.find(({ jsonSchema }) => jsonSchema)?.jsonSchema
}

export interface ArgumentsOptions {
  readonly missingArguments: MissingArguments | undefined
  /** The parameters that the client does not give here, such as those that are bound. */
  readonly omit?: ((parameter: ParameterDefinition) => boolean) | undefined
}

/** The object of arguments that a client may send: for overloads, any of theirs. */
export function argumentsSchema(
  overloads: readonly ProcedureDefinition[],
  { missingArguments, omit }: ArgumentsOptions,
): JsonSchema {
  const isFree = (parameter: ParameterDefinition): boolean =>
    isInput(parameter) && !parameter.role && !omit?.(parameter)
  const member = (parameter: ParameterDefinition): Property => {
    const { key, description, nullable, type, rules } = parameter
    const schema = parameterSchema(parameter)
    const required = isRequired(parameter, missingArguments)
    return {
      key,
      required,
      description,
      schema: nullable && !type.notNull && !ownSchema(rules) ? orNull(schema) : schema,
    }
  }
  return anyOf(overloads.map(({ parameters }) => objectOf(parameters.filter(isFree).map(member))))
}

function inputSchema(type: SqlType, rules: Rules): JsonSchema {
  if (type.kind === 'array') {
    const column = plainColumn(type)
    const element = inputSchema(type.element, rules)
    const items = column ? anyOf([inputSchema(column.type, []), element]) : element
    // A row of a table is never NULL, and a list of records is hardly ever meant to hold one.
    const takesNull = !type.element.notNull && type.element.kind !== 'record'
    return { type: 'array', items: takesNull ? orNull(items) : items, maxItems: type.maxItems }
  }
  if (type.kind !== 'record') return { ...scalarSchema(type), ...typeLimits(type, rules), ...patterns(rules) }
  const members = withKeys(type.fields).flatMap(([key, field]): Property[] => {
    if (field.generated) return []
    const schema = inputSchema(field.type, [])
    const takesNull = field.nullable !== false && !field.type.notNull
    const required = !takesNull && !field.hasDefault
    return [{ key, required, description: field.description, schema: takesNull ? orNull(schema) : schema }]
  })
  return objectOf(members)
}

function typeLimits(type: SqlType, rules: Rules): JsonSchema {
  const lengths = rules.map(({ maxLength }) => maxLength)
  switch (type.kind) {
    case 'integer':
      return range(rules, type, Number)
    case 'float':
      return range(rules, {}, Number)
    case 'bigint':
      return { type: ['string', 'integer'], pattern: '^-?[0-9]+$', ...range(rules, type, String) }
    case 'decimal':
      return { type: ['string', 'number'], pattern: digits(type), ...range(rules, type, String) }
    case 'other':
      return { ...(type.variant && { type: ['string', 'number'] }), maxLength: tightest(Math.min, lengths) }
    case 'binary': {
      const bytes = tightest(Math.min, [type.length, ...lengths])
      return { maxLength: bytes === undefined ? undefined : 4 * Math.ceil(bytes / 3) }
    }
    default:
      return { maxLength: tightest(Math.min, [type.kind === 'text' ? type.length : undefined, ...lengths]) }
  }
}

/** Without an example, a viewer would offer the minimum, which for an int is -2147483648. */
function range(rules: Rules, type: Bounds, written: (example: number) => number | string): JsonSchema {
  const minimum = tightest(Math.max, [type.min, ...rules.map((rule) => rule.minimum)])
  const maximum = tightest(Math.min, [type.max, ...rules.map((rule) => rule.maximum)])
  const usual = type.precision !== undefined && type.precision <= (type.scale ?? 0) ? 0 : 1
  return { minimum, maximum, examples: [written(Math.min(Math.max(usual, minimum ?? usual), maximum ?? Infinity))] }
}

/** A limit that a double would round is left to the server. */
function tightest(
  pick: (...all: number[]) => number,
  limits: readonly (number | string | undefined)[],
): number | undefined {
  const known = limits.map(Number).filter((limit) => Math.abs(limit) <= Number.MAX_SAFE_INTEGER)
  return known.length > 0 ? pick(...known) : undefined
}

function digits({ precision, scale = precision && 0 }: Extract<SqlType, { kind: 'decimal' }>): string {
  const before = precision === undefined ? undefined : precision - (scale ?? 0)
  const whole = before === undefined ? '[0-9]+' : before > 0 ? `[0-9]{1,${before}}` : '0'
  const fraction = scale === undefined ? '(\\.[0-9]+)?' : scale > 0 ? `(\\.[0-9]{1,${scale}})?` : ''
  return `^-?${whole}${fraction}$`
}

/** JSON Schema has no flags, so a pattern that needs one can only be told in words. */
function patterns(rules: Rules): JsonSchema {
  const all = rules.flatMap(({ pattern }) => pattern ?? [])
  const [first, ...others] = all.filter(isPortable).map(({ source }) => source)
  const told = all.filter((pattern) => !isPortable(pattern)).map(({ source, flags }) => `\`/${source}/${flags}\``)
  return {
    ...(first !== undefined && { pattern: first }),
    allOf: others.length > 0 ? others.map((pattern) => ({ pattern })) : undefined,
    description: told.length > 0 ? `Must match ${told.join(' and ')}.` : undefined,
  }
}

/** Validators compile a pattern in Unicode mode, which refuses needless escapes such as `\@`. */
function isPortable({ source, flags }: { source: string; flags: string }): boolean {
  try {
    return !/[imsv]/.test(flags) && new RegExp(source, 'u').unicode
  } catch {
    return false
  }
}
