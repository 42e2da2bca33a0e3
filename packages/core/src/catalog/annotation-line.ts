import type { Annotations } from '../model/definition.js'
import { didYouMean, nearestName, showName } from '../names/suggestion.js'
import { FLAG_WORDS, flagNamed, squeeze } from '../source/annotations.js'

const LISTS = ['Required', 'Optional', 'Error Message', 'Output Only', 'Json', 'Model'] as const

/** An annotation that is followed by names. */
export type List = (typeof LISTS)[number]

/** One annotation of the config. With `not`, it is taken back. */
export type Statement =
  | { readonly not: boolean; readonly flag: keyof Annotations | 'errorCode' | 'readOnly' }
  /** `Not Model` and `Not Error Message` need no name. */
  | { readonly not: boolean; readonly list: List; readonly name: string | undefined }

const WORDS = [...FLAG_WORDS.map(([, words]) => words), 'Error Code', 'Read Only']
const CONFIG_FLAGS = new Map([
  ['errorcode', 'errorCode'],
  ['readonly', 'readOnly'],
] as const) as ReadonlyMap<string, 'errorCode' | 'readOnly'>
const LIST = /^(required|optional|error[\s_-]*message|output[\s_-]*only|json|model)(?:[\s:]+(.*))?$/is
/** Generated types and OpenAPI documents use these names themselves. */
const TAKEN = ['Database', 'Record', 'Date', 'Object', 'NonNullable', 'Uint8Array', 'Problem']

/** Reads one line of the config's `annotations`. A mistake gives text that says what is wrong. */
export function readAnnotationLine(line: string): Statement[] | string {
  const whole = line.replace(/^\s*\/\*|\*\/\s*$/g, '').replace(/^[\s*-]+/, '')
  const text = whole.replace(/^not\s+/i, '').trim()
  const not = /^not\s/i.test(whole)

  const flags = text.split(/[,;]/).map((part) => flagNamed(part) ?? CONFIG_FLAGS.get(squeeze(part)))
  if (flags.every((flag) => flag !== undefined)) return flags.map((flag) => ({ not, flag }))

  const [, word = '', rest] = LIST.exec(text) ?? []
  const list = LISTS.find((one) => squeeze(one) === squeeze(word))
  if (!list) {
    const all = `; there are ${[...WORDS, ...LISTS.map((one) => `${one} A`)].join(', ')}, and Not before any of them`
    return `has ${showName(line)}, which is no annotation${didYouMean(nearestName(text, WORDS)) || all}`
  }
  const names = rest?.split(',').map((name) => name.replaceAll('*', '').trim()) ?? []
  const takesOne = list === 'Model' || list === 'Error Message'
  if (not && takesOne && names.length === 0) return [{ not, list, name: undefined }]
  if (names.length === 0 || (takesOne && names.length > 1)) {
    return `has ${showName(line)}, but ${list} takes ${takesOne ? 'one name' : 'a list of names'}`
  }
  if (list === 'Model' && names.some((name) => !/^[A-Z][A-Za-z\d_]*$/.test(name) || TAKEN.includes(name))) {
    return `has ${showName(line)}, but a model needs a name with a capital first letter, such as OrderLine. These are taken: ${TAKEN.join(', ')}`
  }
  return names.map((name) => ({ not, list, name }))
}
