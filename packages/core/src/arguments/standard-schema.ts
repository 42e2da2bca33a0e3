import type { ParameterDefinition, Rule } from '../model/definition.js'
import { UsageError } from '../model/errors.js'
import { sameNumber } from '../values/decimal.js'
import { isRecord } from '../values/json-argument.js'
import { JsonNumber, parseJsonInput } from '../values/json-input.js'
import type { Converter, Reading } from './reading.js'

interface Issue {
  readonly message: string
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined
}

type Outcome = { readonly value: unknown; readonly issues?: undefined } | { readonly issues: readonly Issue[] }

/** A schema of Zod, Valibot, ArkType or any other library that follows standardschema.dev. */
export interface StandardSchema {
  readonly '~standard': {
    readonly version: 1
    validate(value: unknown): Outcome | Promise<Outcome>
    readonly jsonSchema?: { input(options: { readonly target: string }): Record<string, unknown> } | undefined
  }
}

/** A definition is plain data, so the schema of a rule is kept beside it. */
export const schemasOfRules: WeakMap<Rule, StandardSchema> = new WeakMap()

export function hasSchema({ rules }: ParameterDefinition): boolean {
  return rules.some((rule) => schemasOfRules.has(rule))
}

/** Runs a parameter's schemas on the whole argument, and hands their output to `convert`. */
export function withSchemas(parameter: ParameterDefinition, convert: Converter): Converter {
  const schemas = parameter.rules.flatMap((rule) => schemasOfRules.get(rule) ?? [])
  if (schemas.length === 0) return convert
  return (given, reading) => {
    const { mode } = reading
    let value = mode === 'text' ? fromQuery(given, parameter, reading) : given
    if (value === undefined) return undefined
    if (mode !== 'strict') value = withPlainNumbers(value)
    for (const schema of schemas) {
      const outcome = schema['~standard'].validate(value)
      if ('then' in outcome) {
        outcome.then(undefined, () => {})
        throw new UsageError(`The schema of ${parameter.key} is asynchronous or threw; arguments are validated at once`)
      }
      if (outcome.issues) return refuse(outcome.issues, reading)
      value = outcome.value ?? null
    }
    if (mode === 'text') reading.mode = 'json'
    const converted = convert(value, reading)
    reading.mode = mode
    return converted
  }
}

/** A number that a double would change stays as it is, so a schema can pass it on or refuse it, but not round it. */
export function withPlainNumbers(value: unknown): unknown {
  if (value instanceof JsonNumber)
    return sameNumber(value.text, String(Number(value.text))) ? Number(value.text) : value
  if (Array.isArray(value)) return value.map(withPlainNumbers)
  if (!isRecord(value)) return value
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, withPlainNumbers(member)]))
}

/** A query has only text, so the schema gets the value that a JSON body would have had. */
function fromQuery(given: unknown, { type }: Pick<ParameterDefinition, 'type'>, reading: Reading): unknown {
  if (Array.isArray(given) && type.kind === 'array') {
    return given.map((item) => fromQuery(item, { type: type.element }, reading))
  }
  if (typeof given !== 'string' || type.kind === 'text') return given
  if (given === '') return null
  if (type.kind === 'boolean' && /^(?:true|false|1|0)$/i.test(given)) return /^[t1]/i.test(given)
  const isNumber = (type.kind === 'integer' || type.kind === 'float') && /^-?(?:0|[1-9]\d*)(?:\.\d+)?$/.test(given)
  const isJson = isNumber || type.kind === 'json' || type.kind === 'array' || type.kind === 'record'
  return isJson ? reading.json(() => parseJsonInput(given, reading.maxDepth)) : given
}

function refuse(issues: readonly Issue[], reading: Reading): undefined {
  const depth = reading.path.length
  for (const { message, path = [] } of issues.length > 0 ? issues : [{ message: 'its schema refused it' }]) {
    for (const step of path) {
      const key = typeof step === 'object' ? step.key : step
      reading.path.push(typeof key === 'number' ? key : String(key))
    }
    reading.refuse('schema', `is not valid: ${message}`)
    reading.path.length = depth
  }
  return undefined
}
