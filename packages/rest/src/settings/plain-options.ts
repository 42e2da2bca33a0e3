import { UsageError } from '@ezado/core'
import { checkKeys, checkWholeNumber } from '@ezado/core/dialect'

/** Reads `limits`, in which every member is a whole number with a default. */
export function readLimits<Name extends string>(
  given: Partial<Record<NoInfer<Name>, number>> | undefined,
  defaults: Record<Name, number>,
): Record<Name, number> {
  const names = Object.keys(defaults) as Name[]
  const limits = given === undefined ? defaults : checkKeys('limits', given, names)
  const entries = names.map((name) => [name, checkWholeNumber(`limits.${name}`, limits[name] ?? defaults[name], 1)])
  return Object.fromEntries(entries)
}

/** Reads `info`, in which every member is text. */
export function readInfo<Info extends object>(
  given: Info | undefined,
  names: readonly (keyof Info & string)[],
): Partial<Info> {
  const info = given === undefined ? {} : checkKeys('info', given, names)
  for (const [name, text] of Object.entries(info)) {
    if (text !== undefined && typeof text !== 'string') throw new UsageError(`info.${name} must be a string`)
  }
  return info
}
