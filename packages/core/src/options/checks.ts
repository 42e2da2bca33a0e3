import { UsageError } from '../model/errors.js'
import { didYouMean, isSlipFor, nearestName, showName } from '../names/suggestion.js'
import { isRecord } from '../values/json-argument.js'

/** `setTimeout` takes anything longer as 1 ms. */
export const LONGEST_TIMEOUT_MS = 2 ** 31 - 1

export function checkTimeout(timeoutMs: number, what = 'timeoutMs'): number {
  if (typeof timeoutMs !== 'number' || !(timeoutMs >= 0)) {
    throw new UsageError(`${what} must be a number of milliseconds, or 0 for no limit`)
  }
  return timeoutMs > LONGEST_TIMEOUT_MS ? 0 : timeoutMs
}

/**
 * Refuses an option that is not known, and returns the options as a plain object that is safe to spread or destructure.
 * Read from the result: it has inherited members and getters too, and its methods keep their `this`.
 *
 * A class may have methods and getters of its own. One of those is refused only if it looks like a misspelt option.
 */
export function checkKeys<T extends object>(what: string, options: T, known: readonly string[]): T {
  if (!isRecord(options)) throw new UsageError(`${what} must be an object`)
  const plain = isPlain(options)
  const names = plain ? Object.keys(options) : memberNames(options)
  for (const name of names) {
    if (known.includes(name)) continue
    const misspelt = known.find((option) => !names.includes(option) && isSlipFor(name, option))
    if (misspelt === undefined && isClassMember(options, name)) continue
    const suggestion = misspelt ?? nearestName(name, known)
    const hint = didYouMean(suggestion) || `; it takes ${known.join(', ')}`
    const state = plain || suggestion ? '' : ". Keep a class's own state in #private fields"
    throw new UsageError(`${what} has no option ${showName(name)}${hint}${state}`, { suggestion })
  }
  if (plain) return options
  const given = known.filter((name) => name in options)
  return Object.fromEntries(given.map((name) => [name, readMember(options, name)])) as T
}

/** `Object.entries` for a setting whose keys the user chooses. It reads members wherever `checkKeys` finds them. */
export function optionEntries<T>(options: Readonly<Record<string, T>>): [string, T][] {
  if (isPlain(options)) return Object.entries(options)
  return memberNames(options).map((name) => [name, readMember(options, name) as T])
}

/** `optionEntries` for a setting whose values are never functions, so that a class's methods are no part of it. */
export function dataEntries<T>(options: Readonly<Record<string, T>>): [string, T][] {
  return optionEntries(options).filter(([name, value]) => typeof value !== 'function' || !isClassMember(options, name))
}

/** Whether spreading the object copies all of its members. */
function isPlain(options: object): boolean {
  return (
    isRoot(Object.getPrototypeOf(options)) && Object.getOwnPropertyNames(options).length === Object.keys(options).length
  )
}

/** Under Jest, an object may end in the `Object.prototype` of another realm. */
function isRoot(prototype: object | null): boolean {
  return prototype === Object.prototype || prototype === null || Object.hasOwn(prototype, 'isPrototypeOf')
}

function memberNames(options: object): string[] {
  const names = new Set(Object.getOwnPropertyNames(options))
  for (let owner = Object.getPrototypeOf(options); !isRoot(owner); owner = Object.getPrototypeOf(owner)) {
    for (const name of Object.getOwnPropertyNames(owner)) if (name !== 'constructor') names.add(name)
  }
  // A compiler adds this one to the exports of a module.
  names.delete('__esModule')
  return [...names]
}

/** Whether the member is hidden or is an inherited method, and so may be there for the object's own use. */
function isClassMember(options: object, name: string): boolean {
  let owner = options
  while (!Object.hasOwn(owner, name)) owner = Object.getPrototypeOf(owner)
  const { enumerable, value } = Object.getOwnPropertyDescriptor(owner, name) ?? {}
  return !enumerable || (owner !== options && typeof value === 'function')
}

function readMember(options: object, name: string): unknown {
  const value: unknown = Reflect.get(options, name)
  if (typeof value !== 'function') return value
  // A proxy, unlike `bind`, keeps the function's own members, such as an authenticator's `securityScheme`.
  return new Proxy(value, { apply: (method, _, args) => Reflect.apply(method, options, args) })
}

/** `undefined` passes, as an option that was left out. */
export function checkChoice(what: string, value: unknown, choices: readonly unknown[]): void {
  if (value === undefined || choices.includes(value)) return
  throw new UsageError(`${what} must be one of: ${choices.join(', ')}`)
}

export function checkWholeNumber(what: string, value: number, least: number): number {
  if (Number.isInteger(value) && value >= least && value < 2 ** 31) return value
  throw new UsageError(`${what} must be a whole number of at least ${least}`)
}

export function checkName(name: string): string {
  if (typeof name === 'string') return name
  throw new UsageError(`A name must be a string, not ${name === null ? 'null' : typeof name}`)
}

/** For a snapshot or a shapes file, which `what` names. */
export function checkVersion(what: string, version: unknown): void {
  if (version === 1) return
  const isNewer = typeof version === 'number' && version > 1
  const problem = isNewer ? `has version ${version}, so it needs a newer EzAdo` : 'has no valid version'
  throw new UsageError(`${what} ${problem}; this release reads version 1`)
}
