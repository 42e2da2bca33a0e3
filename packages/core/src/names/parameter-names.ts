import type { CatalogParameter } from '../model/catalog.js'
import { NameIndex } from './name-index.js'
import { bareName, callerKeys } from './spelling.js'

/** The name without its `@` and the house prefix. */
export function shortName(name: string, prefix: string | undefined): string {
  const bare = bareName(name)
  const hidden = bareName(prefix ?? '').toLowerCase()
  return bare.length > hidden.length && bare.toLowerCase().startsWith(hidden) ? bare.slice(hidden.length) : bare
}

/** Each parameter's key. An unnamed one is `arg1`, `arg2` and so on, by position. */
export function parameterKeys(parameters: readonly CatalogParameter[], prefix: string | undefined): string[] {
  const names = parameters.map(({ name }, index) => (name === '' ? `arg${index + 1}` : name))
  const short = names.map((name) => shortName(name, prefix))
  const keys = callerKeys(short)
  // `p_id` beside `id` keeps its prefix, and an unnamed parameter gives way to one that is named `arg1`.
  return keys.map((key, index) => {
    if (keys.indexOf(key) === keys.lastIndexOf(key)) return key
    return parameters[index]?.name === '' ? `$${index + 1}` : bareName(names[index] ?? key)
  })
}

/** Finds a parameter's position by its key, or by any spelling of the database's name for it. */
export function indexParameters(
  parameters: readonly { readonly name: string; readonly key: string }[],
): NameIndex<number> {
  return new NameIndex(parameters.map(({ name, key }, position) => [position, [name || key, key]] as const))
}
