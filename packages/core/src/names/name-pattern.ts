import { UsageError } from '../model/errors.js'

/** A name in which `*` stands for any text. */
export interface NamePattern {
  /** As it was written, without the `!` of an exclusion. */
  readonly text: string
  matches(name: string): boolean
}

/** A list such as `['getUser', 'report*', '!report_secret*']`, sorted by kind of entry. */
export interface NameList {
  /** The entries with neither `*` nor `!`. The caller looks them up. */
  readonly names: readonly string[]
  readonly patterns: readonly NamePattern[]
  /** The entries that begin with `!`. One that matches nothing is probably misspelt, and should be refused. */
  readonly exclusions: readonly NamePattern[]
  /** An exclusion wins over every other entry, wherever it stands in the list. */
  excludes(name: string): boolean
}

const SEPARATOR = /[\s_-]/

export function readNameList(entries: readonly string[]): NameList {
  const included = entries.filter((entry) => !entry.startsWith('!'))
  const exclusions = entries.filter((entry) => entry.startsWith('!')).map((entry) => compileExclusion(entry))
  return {
    names: included.filter((entry) => !entry.includes('*')),
    patterns: included.filter((entry) => entry.includes('*')).map((entry) => compilePattern(entry)),
    exclusions,
    excludes: (name) => exclusions.some(({ matches }) => matches(name)),
  }
}

/** Any spelling matches, as it does for a name. Only a separator beside a star must be there: `get_*` is no `getaway`. */
export function compilePattern(text: string): NamePattern {
  if (text === '*') return { text, matches: () => true }
  const parts = text
    .normalize()
    .split('*')
    .map((part) =>
      [...part]
        .filter((character, at, all) => !SEPARATOR.test(character) || at === 0 || at === all.length - 1)
        .map((each) => (SEPARATOR.test(each) ? SEPARATOR.source : `\\u{${each.codePointAt(0)?.toString(16)}}`))
        .join(`${SEPARATOR.source}*`),
    )
  const expression = new RegExp(`^${parts.join('.*')}$`, 'isu')
  return { text, matches: (name) => expression.test(name.normalize()) }
}

function compileExclusion(entry: string): NamePattern {
  const text = entry.slice(1).trim()
  if (text === '' || text.startsWith('!')) throw new UsageError(`'${entry}' must be one ! and then a name or a pattern`)
  return compilePattern(text)
}
