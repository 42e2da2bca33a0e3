import type { Annotations } from '../model/definition.js'
import type { Token } from './tokenize.js'

/** The annotations that take no names, with the words that people write for each. */
export const FLAG_WORDS: readonly (readonly [flag: keyof Annotations, words: string])[] = [
  ['returnsJson', 'Returns Json'],
  ['singleResult', 'Single Result'],
  ['nonQuery', 'Non Query'],
  ['multipleResults', 'Multiple Results'],
  ['alwaysEncrypted', 'Always Encrypted'],
]
const FLAGS = new Map(FLAG_WORDS.map(([flag, words]) => [squeeze(words), flag]))

const LIST = /^(?:(required)|optional)[\s:](.*)/is

type List = 'Required' | 'Optional'

/** The same text for every way to write an annotation's words. */
export function squeeze(words: string): string {
  return words.replace(/[\s*_-]/g, '').toLowerCase()
}

export function flagNamed(words: string): keyof Annotations | undefined {
  return FLAGS.get(squeeze(words))
}

/** Collects annotations. A comment, or a line of one, counts only when it says nothing else. */
export class AnnotationReader {
  readonly flags = new Set<keyof Annotations>()
  /** The parameters' names under each list. */
  readonly listed: Readonly<Record<List, string[]>> = { Required: [], Optional: [] }
  /** Names that no parameter has. */
  readonly unknown: { readonly list: List; readonly name: string }[] = []
  readonly #isParameter: (name: string) => boolean

  constructor(isParameter: (name: string) => boolean) {
    this.#isParameter = isParameter
  }

  readComments(tokens: readonly Token[]): void {
    for (const token of tokens) {
      if (token.kind !== 'comment' || this.#read(token.value, token.text.startsWith('/*'))) continue
      if (/[\r\n]/.test(token.value)) for (const line of token.value.split(/[\r\n]/)) this.#read(line, false)
    }
  }

  /** Reads a catalog comment, which is prose and not SQL, and returns it without its annotations. */
  readDescription(description: string): string {
    const [first = '', ...opened] = description.split('/*')
    const rest = opened.map((part) => {
      const close = part.indexOf('*/')
      return close >= 0 && this.#read(part.slice(0, close), true) ? part.slice(close + 2) : `/*${part}`
    })
    return (first + rest.join(''))
      .split(/\r?\n/)
      .flatMap((line) => {
        if (this.#read(line, false)) return []
        const dashes = line.indexOf('--')
        return dashes >= 0 && this.#read(line.slice(dashes), false) ? line.slice(0, dashes).trimEnd() : line
      })
      .join('\n')
      .trim()
  }

  /** `deliberate` is false where `Required fields` could as well be prose. */
  #read(comment: string, deliberate: boolean): boolean {
    const text = comment.replace(/^[\s*-]+/, '')
    const [, required, names] = LIST.exec(text) ?? []
    // `/* optional parameters */` is a common remark, and passing over a misspelt one only refuses more calls.
    if (names !== undefined) return this.#readList(required ? 'Required' : 'Optional', names, deliberate && !!required)
    if (text.length > 200) return false
    const flags = text.split(/[,;]/).map(flagNamed)
    if (!flags.every((flag) => flag !== undefined)) return false
    for (const flag of flags) this.flags.add(flag)
    return true
  }

  #readList(list: List, text: string, deliberate: boolean): boolean {
    const names = text.split(',').map((name) => name.replaceAll('*', '').trim())
    const known = names.filter(this.#isParameter)
    const unknown = names.filter((name) => !this.#isParameter(name))
    if (unknown.some((name) => !/^\S+$/.test(name)) || (known.length === 0 && !deliberate)) return false
    for (const name of known) this.listed[list].push(name)
    for (const name of unknown) this.unknown.push({ list, name })
    return true
  }
}
