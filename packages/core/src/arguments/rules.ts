import { isUint8Array } from 'node:util/types'
import type { Rule } from '../model/definition.js'
import { compareDecimals, parseDecimal } from '../values/decimal.js'
import type { Converter, Reading } from './reading.js'
import { characterCount } from './scalars.js'

type Check = (value: unknown, reading: Reading) => boolean | undefined

/** Compiles a parameter's validators. Lengths come first, so that a pattern never runs on text that is too long. */
export function compileRules(rules: readonly Rule[]): Converter | undefined {
  const checks = [
    ...rules.map(lengthCheck),
    ...rules.map(({ minimum }) => boundCheck('minimum', minimum)),
    ...rules.map(({ maximum }) => boundCheck('maximum', maximum)),
    ...rules.map(patternCheck),
  ].filter((check) => check !== undefined)
  if (checks.length === 0) return undefined
  return (value, reading) => (checks.every((check) => check(value, reading)) ? value : undefined)
}

function lengthCheck({ maxLength }: Rule): Check | undefined {
  if (maxLength === undefined) return undefined
  return (value, reading) => {
    const [length, unit] = isUint8Array(value) ? [value.length, 'bytes'] : [characterCount(String(value)), 'characters']
    return (
      length <= maxLength || reading.refuse('length', `is ${length} ${unit} long; the most allowed is ${maxLength}`)
    )
  }
}

function boundCheck(code: 'minimum' | 'maximum', limit: string | undefined): Check | undefined {
  const bound = limit === undefined ? undefined : parseDecimal(limit)
  if (!bound) return undefined
  const [sign, words] = code === 'minimum' ? [1, 'at least'] : [-1, 'at most']
  return (value, reading) => {
    const decimal = parseDecimal(String(value))
    // An infinity is beyond every bound, on the side of its sign. NaN passes no bound.
    const order = decimal ? compareDecimals(decimal, bound) : Number(value)
    return sign * order >= 0 || reading.refuse(code, `must be ${words} ${limit}`)
  }
}

function patternCheck({ pattern }: Rule): Check | undefined {
  if (!pattern) return undefined
  const expression = new RegExp(pattern.source, pattern.flags)
  return (value, reading) => expression.test(String(value)) || reading.refuse('pattern', `must match ${expression}`)
}
