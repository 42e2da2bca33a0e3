import { isDeepStrictEqual } from 'node:util'
import type { JsonValue } from '@ezado/core/dialect'
import { breaking, type Change } from '@ezado/core/internal'
import { isObject } from '../files/json-file.js'

/**
 * A dialect builds each call from its notes, such as a default's text or a code page, so stale ones make a wrong call.
 * A note that only one side has is passed over, since another release of the dialect may keep more or fewer.
 */
export function compareNotes(subject: string, before: JsonValue | undefined, after: JsonValue | undefined): Change[] {
  if (!isObject(before) || !isObject(after)) return []
  const changed = Object.keys(before).filter((key) => key in after && !isDeepStrictEqual(before[key], after[key]))
  if (changed.length === 0) return []
  return [breaking(`${subject} is sent another way now (${changed.join(', ')}), which a saved definition misses`)]
}
