import { type ConverterOptions, compileConverter } from '../arguments/converter.js'
import { inferType, NULL, NUMBERS, typedScalar } from '../arguments/inferred-type.js'
import { Reading } from '../arguments/reading.js'
import type { SqlParameter } from '../model/dialect.js'
import type { SqlType } from '../model/sql-type.js'
import { exactDecimal } from '../values/decimal.js'

const MOST_DIMENSIONS = 6

/** Gives a value of SQL text the type that holds it exactly. Throws `ValidationError` if there is none. */
export function typedValue(value: unknown, path: string | number): Omit<SqlParameter, 'placeholder'> {
  const reading = new Reading()
  reading.path.push(...(typeof path === 'number' ? ['values', path] : [path]))
  const typed = Array.isArray(value) ? typedArray(value, reading) : typedScalar(value, inferType(value), reading)
  reading.throwIfRefused('SQL text')
  return typed
}

/** For a dialect that has learned the real type of a value in SQL text. Throws `ValidationError` if that cannot hold it. */
export function retypedValue(
  { type: inferred, value }: SqlParameter,
  type: SqlType,
  path: string,
  dialect: ConverterOptions['dialect'],
): unknown {
  const reading = new Reading()
  reading.path.push(path)
  // The inferred type has turned a Date or a number into text.
  let given = value
  if (inferred.kind === 'timestamptz') given = new Date(value as string)
  else if (type.kind === 'float' && (inferred.kind === 'decimal' || inferred.kind === 'bigint')) {
    given = exactDecimal(Number(value)) ? Number(value) : value
  }
  const converted = compileConverter(type, true, { dialect })(given, reading)
  reading.throwIfRefused('SQL text')
  return converted
}

function typedArray(items: readonly unknown[], reading: Reading): Omit<SqlParameter, 'placeholder'> {
  const leaves = (items as unknown[]).flat(MOST_DIMENSIONS).filter((item) => item !== null)
  const types = [...new Set(leaves.map(inferType))]
  const numeric = types.every((type) => type && NUMBERS.includes(type))
  const element = numeric ? NUMBERS.findLast((type) => types.includes(type)) : types[0]
  if (!numeric && types.length > 1) reading.refuse('type', 'must be a list of one kind of value')
  const convert = (item: unknown, depth: number): unknown =>
    Array.isArray(item) && depth < MOST_DIMENSIONS
      ? Array.from(item, (inner) => convert(inner, depth + 1))
      : typedScalar(item, item === undefined ? undefined : element, reading).value
  const value = reading.issues.length > 0 ? undefined : convert(items, 0)
  return { type: { kind: 'array', name: 'array', element: element ?? NULL, multidimensional: true }, value }
}
