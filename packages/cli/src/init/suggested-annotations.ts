import type { ProcedureDefinition } from '@ezado/core'
import { groupBy } from '@ezado/core/dialect'
import { canReturnCode, compilePattern, memberName } from '@ezado/core/internal'

/** A line for the config's `annotations`, with what in the catalog suggests it. */
export interface SuggestedAnnotation {
  readonly pattern: string
  readonly annotations: readonly string[]
  readonly reasons: readonly string[]
}

/** Fewer routines than this make no convention. */
const LEAST = 3
const MOST_OUTPUTS = 3
const MESSAGE = /^(?:out|o|p)?(?:err(?:or)?)?(?:msg|message|text)$/i
const READ_VERB =
  /^(.*?(?:^|[_.]|(?<=[a-z])(?=[A-Z])))((?:[Gg]et|GET|[Rr]ead|READ|[Ll]ist|LIST|[Ss]earch|SEARCH)(?![a-z])_?)/
const BY_ID = /_?(?:Read|Get)ById$|_(?:by_id|BY_ID)$/

/** The conventions that many routines of a schema seem to share. They are guesses, for a person to confirm. */
export function suggestAnnotations(routines: readonly ProcedureDefinition[]): SuggestedAnnotation[] {
  const all = [...groupBy(routines, ({ schema }) => schema)].flatMap(([schema, own]) =>
    [...ofOutputs(own), ...ofNames(own)].map((one) => ({ ...one, pattern: `${schema}.${one.pattern}` })),
  )
  return [...groupBy(all, ({ pattern }) => pattern)].map(([pattern, same]) => ({
    pattern,
    annotations: same.map(({ annotation }) => annotation),
    reasons: same.map(({ reason }) => reason),
  }))
}

interface Guess {
  readonly pattern: string
  readonly annotation: string
  readonly reason: string
}

function ofOutputs(routines: readonly ProcedureDefinition[]): Guess[] {
  const outputs = routines.flatMap(({ parameters }) => parameters.filter((one) => one.direction !== 'in' && !one.role))
  const common = [...groupBy(outputs, ({ key }) => key).values()]
    .filter((same) => same.length >= LEAST && /^\w+$/.test(same[0].key))
    .sort((a, b) => b.length - a.length)
  const message = common.find(([{ key, type }]) => type.kind === 'text' && MESSAGE.test(key))
  // A name that other routines take as an input, such as `id`, is probably one here too.
  const inputs = new Set(
    routines.flatMap(({ parameters }) => parameters.filter((one) => one.direction === 'in').map(({ key }) => key)),
  )
  const settable = common.filter((same) =>
    same.every(({ direction, key }) => direction === 'inout' && !inputs.has(key)),
  )
  const coded = routines.filter((one) => canReturnCode(one) && one.returnCodes.some(Boolean)).length
  const guess = (annotation: string, amount: number, what: string): Guess => ({
    pattern: '*',
    annotation,
    reason: `${amount} routines ${what}.`,
  })
  return [
    ...(coded >= LEAST ? [guess('Error Code', coded, 'return codes other than 0')] : []),
    ...(message ? [guess(`Error Message ${message[0].key}`, message.length, `have the output ${message[0].key}`)] : []),
    ...settable
      .filter((same) => same !== message)
      .slice(0, MOST_OUTPUTS)
      .map((same) => guess(`Output Only ${same[0].key}`, same.length, `have the output ${same[0].key}`)),
  ]
}

function ofNames(routines: readonly ProcedureDefinition[]): Guess[] {
  const readers = routines.filter(({ annotations }) => !annotations.nonQuery).map(memberName)
  const matching = (pattern: string): ProcedureDefinition[] => {
    const { matches } = compilePattern(pattern)
    return routines.filter((one) => matches(memberName(one)))
  }
  // `Group_Read` and `User_Read` share a pattern. A short prefix such as `usp_` is kept.
  const verbs = readers.flatMap((name) => {
    const [, before = '', verb] = READ_VERB.exec(name) ?? []
    if (!verb) return []
    return /^(?:[a-z]{1,4}_?)?$/.test(before) ? `${before}${verb}*` : before.endsWith('_') ? `*_${verb}*` : []
  })
  const reading = [...new Set(verbs)].flatMap((pattern): Guess | [] => {
    const found = matching(pattern)
    const amount = found.filter(({ readOnly, writes }) => !readOnly && !writes).length
    const writers = found.filter(({ writes }) => writes).map(memberName)
    const caution = writers.length > 0 ? ` Give Not Read Only to those that write: ${writers.join(', ')}.` : ''
    if (amount < LEAST || writers.length > amount / 10) return []
    return { pattern, annotation: 'Read Only', reason: `${amount} routines seem only to read.${caution}` }
  })
  const endings = readers.flatMap((name) => BY_ID.exec(name)?.[0] ?? [])
  const single = [...new Set(endings)].flatMap((ending): Guess | [] => {
    const amount = matching(`*${ending}`).filter(({ annotations }) => !annotations.singleResult).length
    const reason = `${amount} routines seem to find one row.`
    return amount < LEAST ? [] : { pattern: `*${ending}`, annotation: 'Single Result', reason }
  })
  return [...reading, ...single]
}
