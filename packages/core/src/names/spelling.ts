import { remembering } from './remembering.js'

const SEPARATORS = /[\s_-]+/g
const CASE_BOUNDARY = /(?<=[\p{Ll}\p{N}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/u

/** The name without T-SQL's `@`. */
export function bareName(name: string): string {
  return name.startsWith('@') ? name.slice(1) : name
}

/** The same text for every spelling of a name: `personId`, `PERSON_ID`, `person-id` and `@PERSON_ID`. */
export function foldName(name: string): string {
  // Upper case first, so that letters with two lower-case forms meet.
  return bareName(name).normalize().replace(SEPARATORS, '').toUpperCase().toLowerCase()
}

export function wordsOf(name: string): string[] {
  return bareName(name)
    .split(SEPARATORS)
    .flatMap((part) => (part === part.toUpperCase() || part === part.toLowerCase() ? part : part.split(CASE_BOUNDARY)))
    .filter((word) => word !== '')
}

export function joinWords(words: readonly string[]): string {
  return words
    .map((word, index) => {
      const lower = word.toLowerCase()
      return index === 0 ? lower : lower.replace(/^./u, (first) => first.toUpperCase())
    })
    .join('')
}

/** A catalog repeats its parameters' names thousands of times. */
export const camelCase: (name: string) => string = remembering(10_000, (name) => joinWords(wordsOf(name)) || name)

/** camelCase keys for names that a caller may write, except that names which fold together keep their spelling. */
export function callerKeys(names: readonly string[], convert: (name: string) => string = camelCase): string[] {
  const folded = names.map(foldName)
  const counts = new Map<string, number>()
  for (const name of folded) counts.set(name, (counts.get(name) ?? 0) + 1)
  return names.map((name, index) => (counts.get(folded[index] ?? '') === 1 ? convert(name) : bareName(name)))
}

export type ColumnStyle = 'camelCase' | 'preserve'

/** The hyphen of a range or of a negative number: `31-60`, `Offset -1`. */
const NUMERIC_HYPHEN = /(?<=\d)\s*-\s*(?=\d)|(?<=^|[\s_])-(?=\d)/
/** Dropping this separator could give the name of another column: `T-1` and `T1`, `q_1_2` and `q_12`. */
const NUMERIC_SEPARATOR = /-\d|\d[\s_]+\d/

/**
 * The keys of a row or record. No key is the name of another column. Unnamed and repeated columns become `column1` and
 * `name2`, so no value is lost.
 */
export function columnKeys(names: readonly string[], style: ColumnStyle = 'camelCase'): string[] {
  const wanted = style === 'camelCase' ? camelCaseColumns(names) : names
  const taken = new Set([...wanted, ...names])
  const seen = new Set<string>()
  return wanted.map((name, index) => {
    if (name !== '' && !seen.has(name)) {
      seen.add(name)
      return name
    }
    // The second `q1` must not read as `q12`.
    const stem = /\d$/.test(name) ? `${name}_` : name || 'column'
    let suffix = name === '' ? index + 1 : 2
    while (taken.has(stem + suffix)) suffix++
    taken.add(stem + suffix)
    return stem + suffix
  })
}

/** Each column or field, after its key. */
export function withKeys<Column extends { readonly name: string }>(
  columns: readonly Column[],
  style?: ColumnStyle,
): [key: string, column: Column][] {
  const names = columns.map(({ name }) => name)
  return columnKeys(names, style).map((key, at) => [key, columns[at] as Column])
}

/** A column keeps its own spelling where camelCase would change a number, or make it look like another column. */
function camelCaseColumns(names: readonly string[]): string[] {
  const keys = names.map((name) =>
    name
      .split(NUMERIC_HYPHEN)
      .map((part) => camelCase(part))
      .join('-'),
  )
  const spellings = new Set(names)
  return names.map((name, index) => {
    const key = keys[index] ?? name
    const isShared = (): boolean => names.some((other, at) => other !== name && keys[at] === key)
    const misleads = NUMERIC_SEPARATOR.test(name) && (!/\p{L}/u.test(name) || isShared())
    return misleads || spellings.has(key) ? name : key
  })
}
