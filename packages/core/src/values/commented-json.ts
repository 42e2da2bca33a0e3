import { UsageError } from '../model/errors.js'
import { JsonFault, parseJsonInput } from './json-input.js'

const STRING = String.raw`"[^"\\\r\n]*(?:\\.[^"\\\r\n]*)*"|'[^'\\\r\n]*(?:\\.[^'\\\r\n]*)*'`
const STRING_OR_COMMENT = new RegExp(String.raw`${STRING}|//[^\r\n]*|/\*[\s\S]*?(?:\*/|$)`, 'g')
const STRING_OR_LAST_COMMA = new RegExp(String.raw`${STRING}|,(?=\s*[\]}])`, 'g')

export interface ParsedFile {
  readonly data: unknown
  /** The line on which an object or array of `data` starts. */
  lineOf(part: object): number | undefined
}

/**
 * Reads JSON as people and their editors save it: with a byte-order mark, comments, and commas at the ends of lists.
 * Unlike those of `JSON.parse`, its errors never quote a value, which may be a password.
 */
export function parseCommentedJson(source: string | Uint8Array, name: string): ParsedFile {
  const text = typeof source === 'string' ? source : decodeFile(source, name)
  if (text.trim() === '') throw new UsageError(`${name} is empty`)
  // Spaces take the place of what is dropped, so that every position stays where it was.
  const blank = (match: string): string => (/^["']/.test(match) ? match : ' '.repeat(match.length))
  const plain = text.replace(STRING_OR_COMMENT, blank).replace(STRING_OR_LAST_COMMA, blank)
  const lineAt = (offset: number): number => text.slice(0, offset).split(/\r\n?|\n/).length
  const starts = new WeakMap<object, number>()
  try {
    const data = parseJsonInput(plain, undefined, starts)
    return { data, lineOf: (part) => (starts.has(part) ? lineAt(starts.get(part) ?? 0) : undefined) }
  } catch (error) {
    if (!(error instanceof JsonFault)) throw error
    const [, problem = error.message, offset] = /^(.*) at position (\d+)$/s.exec(error.message) ?? []
    const hint = problem.endsWith('an escape') ? '. Write each backslash twice' : ''
    throw new UsageError(
      `${name}${offset === undefined ? '' : `, line ${lineAt(Number(offset))}`}: it ${problem}${hint}`,
    )
  }
}

/** Windows PowerShell writes UTF-16. JSON starts with an ASCII character, so its zero byte tells the order too. */
function decodeFile(bytes: Uint8Array, name: string): string {
  const [first, second] = bytes
  const encoding = first === 0xfe || first === 0 ? 'utf-16be' : first === 0xff || second === 0 ? 'utf-16le' : 'utf-8'
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes)
  } catch {
    throw new UsageError(`${name} is neither UTF-8 nor UTF-16; save it as UTF-8`)
  }
}
