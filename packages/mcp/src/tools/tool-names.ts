import { createHash } from 'node:crypto'
import { groupBy } from '@ezado/core/dialect'
import { splitOverloadName } from '@ezado/core/internal'

const HASH_LENGTH = 8

/** Version 0.1 gave tools names of up to this length, and clients may have stored them. */
export const FORMER_LONGEST = 64

/**
 * Clients call a tool `mcp__<server>__<tool>` within 64 characters, or `<server>_<tool>` within 60. Users choose their
 * own name for the server, so some room is kept beside a short one too.
 */
export function longestName(serverName: string): number {
  return Math.max(24, Math.min(48, 64 - 'mcp____'.length - serverName.length))
}

/**
 * Names the tool of each of these routines, given as `dbo.uspGetMember` or `public.enrol(uuid)`. A name that is too
 * long, has other characters or is shared ends in a hash of the routine's own, so none depends on the catalog's order.
 */
export function toolNames(routines: readonly string[]): (routine: string, longest: number) => string {
  const sharing = groupBy(routines, (routine) => spelt(routine).toLowerCase())
  return (routine, longest) => {
    const name = spelt(routine)
    const fits = sharing.get(name.toLowerCase())?.length === 1 && name.length <= longest && /^[\w-]+$/.test(name)
    return fits ? name : hashed(name, routine, longest)
  }
}

function spelt(routine: string): string {
  const [key, choice = ''] = splitOverloadName(routine)
  const types = choice.replaceAll('[]', ' array').match(/[\p{L}\p{N}_]+/gu) ?? []
  return [...key.split('.'), ...types].join('_')
}

/** Takes the accents off letters, and drops any other character that a name may not have. */
export function asciiOnly(name: string): string {
  return name.normalize('NFKD').replace(/[^\w-]/g, '')
}

/** The start of `name`, and a hash of `whole`. */
export function hashed(name: string, whole: string, longest: number): string {
  const start = asciiOnly(name).slice(0, longest - HASH_LENGTH - 1)
  return `${start}_${createHash('sha256').update(whole).digest('hex').slice(0, HASH_LENGTH)}`
}
