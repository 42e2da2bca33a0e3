import { UsageError } from '../model/errors.js'
import { showName } from '../names/suggestion.js'
import { isRecord } from '../values/json-argument.js'
import { dataEntries } from './checks.js'

/** A server would cut the text at a NUL, and replace half of a surrogate pair. */
const UNSAFE = /[\0\p{Surrogate}]/u

/** The argument of `withContext`, checked and laid over an outer context. `undefined` when there is nothing in it. */
export function readContext(
  values: unknown,
  outer: ReadonlyMap<string, string> | undefined,
): ReadonlyMap<string, string> | undefined {
  // A Map or a promise has no keys of its own, and would pass for an empty context.
  if (!isRecord(values)) {
    throw new UsageError("withContext needs an object of text values, such as { tenant_id: '7' }")
  }
  const context = new Map(outer)
  for (const [key, value] of dataEntries(values as Record<string, string>)) {
    const refuse = (problem: string): never => {
      throw new UsageError(`The context's ${showName(key)} ${problem}`)
    }
    if (key === '' || UNSAFE.test(key)) refuse('cannot be a key')
    if (value === undefined || value === null) refuse(`is ${value}. Give it text, or leave the key out`)
    if (typeof value !== 'string') refuse('must be text. Use String(), or JSON.stringify() for an object')
    if (UNSAFE.test(value)) refuse('has a NUL, or half of a surrogate pair')
    for (const other of context.keys()) {
      if (other !== key && other.toLowerCase() === key.toLowerCase()) {
        refuse(`differs from ${showName(other)} only in case, which a server may ignore`)
      }
    }
    context.set(key, value)
  }
  return context.size > 0 ? context : undefined
}
