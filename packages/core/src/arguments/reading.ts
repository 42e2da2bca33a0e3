import { isDate } from 'node:util/types'
import { ValidationError, type ValidationIssue } from '../model/errors.js'
import { didYouMean, nearestName, showName } from '../names/suggestion.js'
import { JsonFault, JsonNumber } from '../values/json-input.js'

/** `strict` is a JavaScript value. `json` and `text`, from a query string, are converted where nothing is lost. */
export type Mode = 'strict' | 'json' | 'text'

/** Turns a caller's value into the form that a dialect takes, or else reports to `reading` and gives `undefined`. */
export type Converter = (value: unknown, reading: Reading) => unknown

/** Looking for the nearest name is costly, and a caller reads only the first few anyway. */
const ISSUES_WITH_SUGGESTIONS = 20

/** One pass over a caller's arguments: where it has got to, and what it has found wrong. */
export class Reading {
  mode: Mode = 'strict'
  /** Keys that match nothing are passed over, as `loadFromObject` promises. */
  ignoreUnknown = false
  /** The nesting allowed in JSON that arrives inside a query value. */
  maxDepth: number | undefined
  readonly path: (string | number)[] = []
  readonly issues: ValidationIssue[] = []
  /** For each value that was taken only by changing it, the code with which an exact reading would refuse it. */
  adapted: Set<string> | undefined

  adapt(code: string): void {
    this.adapted ??= new Set()
    this.adapted.add(code)
  }

  refuse(code: string, problem: string): undefined {
    const path = this.path
      .map((step, index) => (typeof step === 'number' ? `[${step}]` : `${index === 0 ? '' : '.'}${step}`))
      .join('')
    const shown = /\p{C}/u.test(path) || path.length > 200 ? showName(path) : path
    this.issues.push({ path, code, message: `${shown || 'The input'} ${problem}` })
    return undefined
  }

  refuseAt(step: string | number, code: string, problem: string): undefined {
    this.path.push(step)
    this.refuse(code, problem)
    this.path.pop()
    return undefined
  }

  refuseType(expected: string, value: unknown): undefined {
    return this.refuse('type', `must be ${expected}, not ${describe(value)}`)
  }

  /** Reports a name that matches no parameter or field, or several. */
  refuseName(name: string, what: 'parameter' | 'field', matches: readonly string[], known: readonly string[]): void {
    if (matches.length > 0)
      this.refuseAt(name, 'ambiguous', `could mean ${matches.join(' or ')}; use the exact spelling`)
    else if (!this.ignoreUnknown) {
      const suggestion = this.issues.length < ISSUES_WITH_SUGGESTIONS ? nearestName(name, known) : undefined
      this.refuseAt(name, 'unknown', `is not a ${what}${didYouMean(suggestion)}`)
    }
  }

  /** Runs a step on JSON, and reports its fault if it has one. */
  json<T>(step: () => T): T | undefined {
    try {
      return step()
    } catch (error) {
      if (error instanceof JsonFault) return this.refuse(error.code, error.message)
      throw error
    }
  }

  throwIfRefused(subject: string): void {
    if (this.issues.length > 0) throw new ValidationError(subject, this.issues)
  }
}

function describe(value: unknown): string {
  if (value === null || value === undefined) return String(value)
  if (Array.isArray(value)) return 'an array'
  if (isDate(value)) return 'a Date'
  if (typeof value !== 'object') return `a ${typeof value}`
  for (const kind of [Promise, Map, Set]) if (value instanceof kind) return `a ${kind.name}`
  return value instanceof JsonNumber ? 'a number' : 'an object'
}
