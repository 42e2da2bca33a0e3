import { type ProcedureDefinition, type ProcedureFactory, ProcedureNotFoundError } from '@ezado/core'
import { foldName, groupBy } from '@ezado/core/dialect'
import { memberName, type NamePattern, readNameList } from '@ezado/core/internal'

/** One routine, or those of its overloads that a name picked. */
export type Overloads = readonly ProcedureDefinition[]

export interface Selection {
  /** The routines that were named in full. */
  readonly named: readonly Overloads[]
  /** The others that a pattern matches. */
  readonly matched: readonly Overloads[]
  /** Why a name gave no routine, or an exclusion cannot be right. */
  readonly faults: readonly string[]
  /** The patterns that match nothing. */
  readonly unmatched: readonly string[]
}

const QUALIFIED = /^[["]?([^.\]"]+)[\]"]?\.(.+)$/s

/** The overloads that a name reaches, or why there are none. */
export function findRoutine(db: ProcedureFactory, schema: string, name: string): Overloads | string {
  try {
    return db.getProcedure(schema, name).overloads
  } catch (error) {
    if (!(error instanceof ProcedureNotFoundError)) throw error
    // Elsewhere in a config a name has its schema, so it may here too.
    const [, prefix = '', member] = QUALIFIED.exec(name) ?? []
    return member && foldName(prefix) === foldName(schema) ? findRoutine(db, schema, member) : error.message
  }
}

/** The schema's routines, without those that an extension or the system has put there. */
export function ownRoutines(db: ProcedureFactory, schema: string): Overloads[] {
  const own = db.procedures.filter((definition) => definition.schema === schema && !definition.origin)
  return [...groupBy(own, ({ key }) => key).values()]
}

/** Reads a list of names and of patterns, in which `*` stands for any text. An entry that starts with `!` excludes. */
export function selectRoutines(db: ProcedureFactory, schema: string, entries: readonly string[]): Selection {
  const { names, patterns, exclusions } = readNameList(entries)
  const found = names.map((name) => findRoutine(db, schema, name))
  const faults = found.filter((each) => typeof each === 'string')
  if (entries.length > 0 && exclusions.length === entries.length) {
    faults.push("the list only excludes, and so serves nothing. Add what to serve, such as '*'")
  }
  const excluded = new Set(
    exclusions.flatMap((exclusion) => {
      const routines = excludedBy(db, schema, exclusion)
      // A misspelt exclusion would serve what it was meant to hide.
      if (routines.length === 0) faults.push(`!${exclusion.text} matches no routine. Correct it or remove it`)
      return routines
    }),
  )
  const served = (routines: Overloads): Overloads[] => [
    ...groupBy(new Set(routines.filter((routine) => !excluded.has(routine))), ({ key }) => key).values(),
  ]
  const named = served(found.flatMap((each) => (typeof each === 'string' ? [] : each)))
  const namedKeys = new Set(named.map(([first]) => first?.key))
  const own = ownRoutines(db, schema).flat()
  const matches = patterns.map((pattern) => own.filter((routine) => pattern.matches(memberName(routine))))
  const matched = served(matches.flat().filter(({ key }) => !namedKeys.has(key)))
  const unmatched = patterns.filter((_, at) => matches[at]?.length === 0).map(({ text }) => text)
  return { named, matched, faults, unmatched }
}

function excludedBy(db: ProcedureFactory, schema: string, { text, matches }: NamePattern): Overloads {
  const matching = db.procedures.filter((routine) => routine.schema === schema && matches(memberName(routine)))
  // A full name may also have its schema, quotes, or the types of one overload.
  const found = text.includes('*') ? [] : findRoutine(db, schema, text)
  return typeof found === 'string' ? matching : [...matching, ...found]
}
