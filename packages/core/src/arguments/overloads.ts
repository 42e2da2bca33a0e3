import { isDate } from 'node:util/types'
import type { MissingArguments, ParameterDefinition } from '../model/definition.js'
import { ValidationError } from '../model/errors.js'
import type { SqlType } from '../model/sql-type.js'
import { JsonNumber } from '../values/json-input.js'
import type { Entry } from './entries.js'
import { Reading } from './reading.js'
import { isInput, type Signature } from './signature.js'

/** One overload, with values for it in parameter order. */
export interface Binding {
  readonly signature: Signature
  readonly values: unknown[]
}

export interface BindOptions {
  /** More arguments may follow, so none counts as missing and no choice is final. */
  readonly partial?: boolean
  readonly missing?: MissingArguments | undefined
  /** Trusted values, given only for a client's request. The client cannot set these, nor a parameter with a role. */
  readonly bound?: readonly Entry[] | undefined
  /** Holds the problems found in making the entries. */
  readonly reading?: Reading | undefined
}

interface Attempt extends Binding {
  readonly reading: Reading
  /** Lower is better, and an earlier number outweighs all later ones. */
  readonly rank: readonly number[]
  /** The rank that it has if a value that had to be adapted counts as refused. */
  readonly exactRank: readonly number[]
}

/** Kinds in the order in which they suit a value that several would accept. */
const FOR_NUMBERS: readonly SqlType['kind'][] = ['integer', 'bigint', 'decimal', 'float']
const FOR_STRINGS: readonly SqlType['kind'][] = ['text']
const FOR_DATES: readonly SqlType['kind'][] = ['timestamptz', 'timestamp']
const FOR_QUERIES: readonly SqlType['kind'][] = [
  ...FOR_NUMBERS,
  'boolean',
  'date',
  'time',
  'timestamp',
  'timestamptz',
  'uuid',
  'enum',
  'text',
]

/** A value that breaks one of these is of the right type. It is refused, and does not slip into another overload. */
const LIMITS = new Set(['scale', 'precision', 'length', 'minimum', 'maximum', 'pattern', 'null', 'empty', 'schema'])

/** Validates the entries, choosing among overloads by argument names and then by value types. */
export function bind(signatures: readonly Signature[], entries: readonly Entry[], options: BindOptions = {}): Binding {
  const { partial, missing, bound, reading = new Reading() } = options
  const signature = signatures[0] as Signature
  // What could not be read may hold the very arguments that would now seem to be missing.
  reading.throwIfRefused(signature.subject)
  if (signatures.length === 1) {
    const values = signature.read(entries, reading, bound)
    if (!partial) signature.complete(values, reading, missing)
    reading.throwIfRefused(signature.subject)
    return { signature, values }
  }
  const attempts = signatures.map((candidate) => attempt(candidate, entries, options))
  // An overload that takes the values as they are comes before any that would have to adapt them.
  let tied = bestBy(attempts, 'exactRank')
  if (!isExact(tied[0])) tied = bestBy(attempts, 'rank')
  const [best] = tied
  if (best.reading.issues.length > 0) {
    // "Round it" helps more than an integer overload's "must be a whole number".
    const nearest = attempts.find((one) => one.reading.issues.every(({ code }) => code === 'inexact')) ?? best
    throw new ValidationError(
      `${signature.subject} has no overload for these arguments (${list(attempts)})`,
      (nearest.reading.issues.length > 0 ? nearest : best).reading.issues,
    )
  }
  if (tied.length === 1 || partial) return best
  const names = tied.map((one) => `'${one.signature.name}'`).join(' or ')
  const message = `The arguments fit several overloads equally well: ${list(tied)}. To pick one, call ${names}`
  throw new ValidationError(signature.subject, [{ path: '', code: 'ambiguous', message }])
}

function attempt(signature: Signature, entries: readonly Entry[], options: BindOptions): Attempt {
  const reading = new Reading()
  reading.maxDepth = options.reading?.maxDepth
  const values = signature.read(entries, reading, options.bound)
  const { parameters } = signature.definition
  const omitted = parameters.filter((one, at) => isInput(one) && one.default === 'none' && values[at] === undefined)
  if (!options.partial) signature.complete(values, reading, options.missing)
  let unmatched = 0
  let distance = 0
  let everyday = 0
  for (const { name, value, mode } of entries) {
    const parameter = parameters[signature.positionOf(name) ?? -1]
    if (parameter) distance += typeDistance(parameter.type, value, mode === 'text')
    else unmatched++
    if (parameter && value !== null && isEveryday(parameter.type)) everyday++
  }
  const misfits = reading.issues.filter(({ code }) => !LIMITS.has(code)).length
  const adapted = [...(reading.adapted ?? [])]
  const issues = reading.issues.length
  const exactMisfits = misfits + adapted.filter((code) => !LIMITS.has(code)).length
  const lastly = [-everyday, Number(signature.definition.kind === 'procedure')]
  return {
    signature,
    values,
    reading,
    rank: [unmatched, misfits, omitted.length, distance, issues, adapted.length, ...lastly],
    exactRank: [unmatched, exactMisfits, omitted.length, distance, issues + adapted.length, ...lastly],
  }
}

function isExact({ reading }: Attempt): boolean {
  return reading.issues.length === 0 && !reading.adapted
}

/** Oracle's VARCHAR2, RAW and DATE, which a value that fits takes before their larger twins CLOB, BLOB and TIMESTAMP. */
function isEveryday(type: SqlType): boolean {
  if (type.kind === 'timestamp') return type.precision === 0
  // A short limit is a domain's, which may mean something else than text does.
  return (type.kind === 'text' || type.kind === 'binary') && (type.length ?? 0) > 16_000
}

function typeDistance(type: SqlType, value: unknown, fromQuery: boolean): number {
  if (value === null || value === undefined) return 0
  if (type.kind === 'array') {
    const items: readonly unknown[] = Array.isArray(value) ? value : []
    return (
      Number(fromQuery) / 4 +
      typeDistance(
        type.element,
        items.find((item) => item !== null),
        fromQuery,
      )
    )
  }
  // JSON takes anything, so it is the last resort.
  if (type.kind === 'json') return 100
  let order: readonly SqlType['kind'][] = [type.kind]
  if (fromQuery) order = FOR_QUERIES
  else if (typeof value === 'string') order = FOR_STRINGS
  else if (typeof value === 'number' || typeof value === 'bigint' || value instanceof JsonNumber) order = FOR_NUMBERS
  else if (isDate(value)) order = FOR_DATES
  const narrow = (type.kind === 'integer' && type.max < 2 ** 31 - 1) || (type.kind === 'float' && type.bits === 32)
  return (order.includes(type.kind) ? order.indexOf(type.kind) : order.length) + Number(narrow) / 2
}

/** The best attempt, and those that tie with it. */
function bestBy(attempts: readonly Attempt[], by: 'rank' | 'exactRank'): [Attempt, ...Attempt[]] {
  const compare = (a: Attempt, b: Attempt): number =>
    a[by].map((value, at) => value - (b[by][at] ?? 0)).find((difference) => difference !== 0) ?? 0
  const [best, ...others] = attempts.toSorted(compare) as [Attempt]
  return [best, ...others.filter((other) => compare(other, best) === 0)]
}

function list(attempts: readonly Attempt[]): string {
  const show = ({ key, type }: ParameterDefinition): string => `${key} ${type.name}`
  return attempts
    .map(
      ({ signature: { definition } }) =>
        `${definition.name}(${definition.parameters.filter(isInput).map(show).join(', ')})`,
    )
    .join(', ')
}
