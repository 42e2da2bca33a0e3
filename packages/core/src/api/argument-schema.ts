import { entriesOfParsedJson } from '../arguments/entries.js'
import { bind } from '../arguments/overloads.js'
import { Reading } from '../arguments/reading.js'
import { hasSchema, withPlainNumbers } from '../arguments/standard-schema.js'
import type { Routine } from '../catalog/routine.js'
import { UsageError, ValidationError } from '../model/errors.js'
import { sentValue } from '../results/sent-value.js'
import { argumentsSchema } from '../schema/input-schema.js'

/** Arguments as JSON has them: binary is base64, and there is no `Date` or `bigint`. */
export type AsJson<T> = unknown extends T
  ? T
  : T extends Uint8Array | Date | bigint
    ? string
    : T extends object
      ? { [Key in keyof T]: AsJson<T[Key]> }
      : T

interface Issue {
  readonly message: string
  readonly path?: readonly (string | number)[]
}

type Validated<Args> = { readonly value: Args; readonly issues?: undefined } | { readonly issues: readonly Issue[] }

type JsonSchemaWriter = (options: { readonly target: string }) => Record<string, unknown>

/** A Standard Schema and a Standard JSON Schema, both of version 1. */
export interface ArgumentSchema<Args> {
  readonly '~standard': {
    readonly version: 1
    readonly vendor: 'ezado'
    readonly validate: (value: unknown) => Validated<Args>
    readonly jsonSchema: { readonly input: JsonSchemaWriter; readonly output: JsonSchemaWriter }
    readonly types?: { readonly input: AsJson<Args>; readonly output: Args } | undefined
  }
}

/** The schema of arguments uses no keyword on which these drafts differ. */
const TARGETS = ['draft-2020-12', 'draft-07']

/** The schema calls `find` at each use, so that it follows a reload. */
export function argumentSchema<Args>(find: () => Routine): ArgumentSchema<Args> {
  // An unknown name throws now, and not at the first use.
  find()
  const write: JsonSchemaWriter = (options) => {
    if (!TARGETS.includes(options?.target)) throw new UsageError(`The target must be one of: ${TARGETS.join(', ')}`)
    const { overloads, missingArguments } = find()
    return JSON.parse(JSON.stringify({ type: 'object', ...argumentsSchema(overloads, { missingArguments }) }))
  }
  return {
    '~standard': {
      version: 1,
      vendor: 'ezado',
      validate: (value) => validate(find(), value) as Validated<Args>,
      jsonSchema: { input: write, output: write },
    },
  }
}

/** The value that comes out is one that `call` takes: by key, with numbers as numbers and base64 as bytes. */
function validate({ signatures, missingArguments: missing }: Routine, input: unknown): Validated<object> {
  const reading = new Reading()
  const entries = entriesOfParsedJson(input, reading)
  try {
    const { signature, values } = bind(signatures, entries, { reading, missing, bound: [] })
    const args = signature.definition.parameters.flatMap((parameter, at) => {
      const { key, type } = parameter
      const given = entries.find(({ name, value }) => value !== undefined && signature.positionOf(name) === at)
      if (!given) return []
      // The call runs a validator's schema again, so that must get its input and not its output.
      return [[key, hasSchema(parameter) ? withPlainNumbers(given.value) : sentValue(type, values[at], {}, key)]]
    })
    return { value: Object.fromEntries(args) }
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error
    return { issues: error.issues.map(({ message, path }) => ({ message, path: stepsOf(path) })) }
  }
}

function stepsOf(path: string): (string | number)[] {
  return Array.from(path.matchAll(/\[(\d+)\]|[^.[]+/g), ([key, index]) => (index === undefined ? key : Number(index)))
}
