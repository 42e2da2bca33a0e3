/** A deep, frozen copy of JSON-like data, without `undefined` members. Types that are shared stay shared. */
export function frozenCopy<T>(value: T, types: Map<unknown, unknown> = new Map()): T {
  if (typeof value !== 'object' || value === null) return value
  if (Array.isArray(value)) return Object.freeze(value.map((item) => frozenCopy(item, types))) as T
  const copy: Record<string, unknown> = {}
  for (const key of Object.keys(value)) {
    const original = (value as Record<string, unknown>)[key]
    if (original === undefined) continue
    const member = (key === 'type' && types.get(original)) || frozenCopy(original, types)
    if (key === 'type') types.set(original, member)
    if (key === '__proto__') Object.defineProperty(copy, key, { value: member, enumerable: true })
    else copy[key] = member
  }
  return Object.freeze(copy) as T
}
