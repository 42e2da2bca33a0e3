import { badRequest } from '../http/problem.js'
import type { DeclaredRoute } from '../settings/declared-route.js'

/** What jQuery adds to defeat a cache, and what campaign links add. */
export function isIgnoredQueryKey(key: string): boolean {
  return key === '_' || key.startsWith('utm_')
}

/** The arguments in a path, from the segments that its route's parameters matched. */
export function pathArguments({ pathNames }: DeclaredRoute, segments: readonly string[]): Record<string, string> {
  const values: Record<string, string> = {}
  pathNames.forEach((name, at) => {
    const segment = segments[at] ?? ''
    try {
      values[name] = segment.includes('%') ? decodeURIComponent(segment) : segment
    } catch {
      throw badRequest([{ path: name, code: 'encoding', message: `${name} is not percent-encoded UTF-8` }])
    }
  })
  return values
}
