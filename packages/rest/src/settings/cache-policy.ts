import { UsageError } from '@ezado/core'
import type { Access } from '../access/rule.js'

const DIRECTIVE = /^[a-z][a-z-]*(?:=\d+)?$/i
const SHARING = /^(?:public|private|s-maxage=\d+)$/i
const FORBIDDING = /^no-(?:store|transform)$/i

/** The `Cache-Control` that a route's `cache` gives its successes. */
export function readCachePolicy(where: string, cache: string, access: Access): string {
  const directives = typeof cache === 'string' ? cache.split(',').map((part) => part.trim()) : ['']
  if (!directives.every((directive) => DIRECTIVE.test(directive))) {
    throw new UsageError(`${where} must be the value of a Cache-Control header, such as 'max-age=60'`)
  }
  if (!access.rule) return directives.join(', ')
  // If we do not know which header tells one user from the next, the browser must ask each time. The ETag still works.
  const kept = access.credentialHeaders
    ? directives.filter((directive) => !SHARING.test(directive))
    : ['no-cache', ...directives.filter((directive) => FORBIDDING.test(directive))]
  return ['private', ...kept].join(', ')
}
