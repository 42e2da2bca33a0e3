import type { Token } from '@ezado/core/dialect'
import { codeOf, isExecute, onlyReads, residueOf, sendsRows } from './effects.js'
import type { RoutineNotes } from './notes.js'

/** A parameter as the source declares it. The catalog has no defaults for T-SQL routines. */
export interface DeclaredParameter {
  readonly name: string
  /** The name of its type, as written. */
  readonly type: string
  /** A length or a precision follows the type's name. */
  readonly sized: boolean
  readonly default: 'none' | 'null' | 'value'
  /** A `value` default, as a literal that T-SQL takes in an expression. */
  readonly defaultText?: string
}

export interface RoutineSource {
  readonly name: string
  readonly parameters: readonly DeclaredParameter[]
  /** The text before the body, including the comments before CREATE and among the parameters. */
  readonly header: string
  readonly body: string
  readonly returnsTable: boolean
  readonly residue: RoutineNotes['residue']
  /** No statement in it can send rows. */
  readonly rowless: boolean
  readonly onlyReads: boolean
}

const ROUTINE_WORDS = new Set(['PROC', 'PROCEDURE', 'FUNCTION'])
const AFTER_DEFAULT = new Set(['OUT', 'OUTPUT', 'READONLY'])
const AFTER_TYPE = new Set(['(', '=', 'NULL', 'NOT', 'VARYING', ...AFTER_DEFAULT])

/** Reads a CREATE PROCEDURE or CREATE FUNCTION statement. `undefined` if the text is not one. */
export function readSource(text: string): RoutineSource | undefined {
  const tokens = codeOf(text)
  const word = (at: number): string => {
    const token = tokens[at]
    return token?.kind === 'word' || token?.kind === 'symbol' ? token.value : ''
  }
  let at = tokens.findIndex((_, index) => ROUTINE_WORDS.has(word(index)))
  if (at < 0) return undefined
  const isFunction = word(at) === 'FUNCTION'
  for (at++; word(at + 1) === '.'; ) at += 2
  const nameToken = tokens[at++]
  // The number of a numbered procedure.
  if (word(at) === ';') at += 2

  const bracketed = word(at) === '('
  if (bracketed) at++
  const parameters: DeclaredParameter[] = []
  while (word(at).startsWith('@')) {
    const start = at
    at = seek(word(at + 1) === 'AS' ? at + 2 : at + 1, (next) => [',', ')', 'AS', 'WITH', 'FOR'].includes(next))
    parameters.push(readParameter(tokens.slice(start, at)))
    if (word(at) === ',') at++
  }
  if (bracketed && word(at++) !== ')') return undefined
  const returnsTable = word(at) === 'RETURNS' && (word(at + 1) === 'TABLE' || word(at + 1).startsWith('@'))

  // A function's AS is optional.
  const starts = isFunction ? ['AS', 'BEGIN', 'RETURN'] : ['AS']
  at = seek(at, (next, index) => starts.includes(next) && !isExecute(tokens[index - 1]))
  const opener = tokens[at]
  if (!opener || !nameToken) return undefined
  const split = word(at) === 'AS' ? opener.end : opener.start
  const statements = tokens.slice(at)
  return {
    name: nameToken.kind === 'name' ? nameToken.value : nameToken.text,
    parameters,
    header: text.slice(0, split),
    body: text.slice(split),
    returnsTable,
    residue: residueOf(statements),
    rowless: !sendsRows(statements),
    onlyReads: onlyReads(statements),
  }

  /** The first position outside brackets that `ends` accepts, or else the end of the text. */
  function seek(from: number, ends: (word: string, at: number) => boolean): number {
    let index = from
    for (let depth = 0; index < tokens.length && (depth > 0 || !ends(word(index), index)); index++) {
      if (word(index) === '(') depth++
      else if (word(index) === ')') depth--
    }
    return index
  }
}

function readParameter(tokens: readonly Token[]): DeclaredParameter {
  const [nameToken, ...rest] = tokens
  const name = nameToken?.text ?? ''
  if (rest[0]?.kind === 'word' && rest[0].value === 'AS') rest.shift()
  const typeName = until(rest, AFTER_TYPE)
  const declared = { name, type: textOf(typeName), sized: rest[typeName.length]?.text === '(' }
  const equals = rest.findIndex((token) => token.text === '=')
  if (equals < 0) return { ...declared, default: 'none' }

  const literal = until(rest.slice(equals + 1), AFTER_DEFAULT)
  const [first] = literal
  if (first?.kind === 'word' && (first.value === 'NULL' || first.value === 'DEFAULT'))
    return { ...declared, default: 'null' }
  // T-SQL reads a bare or quoted name as a string in a parameter's default, but not in an expression.
  const bare =
    literal.length === 1 && (first?.kind === 'name' || (first?.kind === 'word' && !/^[@\p{Sc}]/u.test(first.text)))
  const defaultText = bare
    ? `N'${(first.kind === 'name' ? first.value : first.text).replaceAll("'", "''")}'`
    : textOf(literal)
  return { ...declared, default: 'value', defaultText }
}

function until(tokens: readonly Token[], words: ReadonlySet<string>): readonly Token[] {
  const end = tokens.findIndex(({ kind, value }) => (kind === 'word' || kind === 'symbol') && words.has(value))
  return end < 0 ? tokens : tokens.slice(0, end)
}

function textOf(tokens: readonly Token[]): string {
  return tokens.map((token) => token.text).join('')
}
