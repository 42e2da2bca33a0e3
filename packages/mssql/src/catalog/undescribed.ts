import { groupBy } from '@ezado/core/dialect'
import type { FirstResultRow } from './queries.js'
import type { Finding } from './routine.js'

/** A procedure that may send rows, with the errors that the server gave in place of its columns. */
export interface Undescribed {
  readonly name: string
  readonly errors: readonly FirstResultRow[]
}

const DENIALS: ReadonlySet<number | null> = new Set([229, 230, 262, 297, 300, 916])

/** Why the server could not describe a result, by its `error_type_desc`. The key `DENIED` is our own. */
const CAUSES: ReadonlyMap<string | null, string> = new Map([
  ['DENIED', 'the login that reads the catalog may not run them'],
  ['TEMPORARY_TABLE', 'they use a temporary table'],
  ['DYNAMIC_SQL', 'their rows may come from dynamic SQL'],
  ['CONFLICTING_RESULTS', 'their branches give different columns'],
  ['CLR_PROCEDURE', 'their rows may come from a CLR procedure'],
  ['CLR_TRIGGER', 'their rows may come from a CLR trigger'],
  ['EXTENDED_PROCEDURE', 'their rows may come from an extended procedure'],
  ['RECURSION', 'they call themselves'],
  ['UNSUPPORTED_STATEMENT', 'they have a statement that it cannot analyse, such as FETCH'],
])

/** One finding for each cause. `grant` is the statement that lets the catalog's login run the procedures. */
export function whyUndescribed(procedures: readonly Undescribed[], grant: string): Finding[] {
  return Array.from(groupBy(procedures, causeOf), ([cause, group]) => {
    const names = group.map(({ name, errors }) => (cause ? name : `${name} (${errors[0]?.errorMessage})`)).join(', ')
    return {
      code: 'result-not-described',
      message: `The server cannot describe the results of these procedures, since ${CAUSES.get(cause) ?? 'they do not compile'}: ${names}`,
      fix:
        cause === 'DENIED' ? grant : 'Calls are not affected. To have their rows typed, let EzAdo learn their shapes',
    }
  })
}

function causeOf({ errors }: Undescribed): string | null {
  if (errors.some(({ errorNumber }) => DENIALS.has(errorNumber))) return 'DENIED'
  return errors.find(({ errorTypeDesc }) => CAUSES.has(errorTypeDesc))?.errorTypeDesc ?? null
}
