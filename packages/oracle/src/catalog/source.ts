import { type Token, tokenize } from '@ezado/core/dialect'
import { SYNTAX } from '../syntax.js'

export interface DeclaredParameter {
  readonly name: string
  readonly default: 'none' | 'null' | 'value'
}

/** A procedure or function as its source declares it. */
export interface Subprogram {
  readonly name: string
  readonly parameters: readonly DeclaredParameter[]
  /** The same for a declaration and its definition, and different for any other overload. */
  readonly signature: string
  /** The heading, with the comments before it and those on its last line. */
  readonly header: string
  /** What follows IS or AS, if it is PL/SQL. */
  readonly body?: string
}

const BLOCKS = new Set(['IF', 'LOOP', 'CASE'])
const MODES = new Set(['IN', 'OUT', 'NOCOPY'])
/** What follows IS or AS in a routine that is written in another language. */
const CALL_SPECIFICATIONS =
  /^(?:LANGUAGE (?:JAVA|C|JAVASCRIPT)|MLE (?:MODULE|LANGUAGE)|EXTERNAL (?:LIBRARY|NAME|LANGUAGE))$/
/** What may follow a function's return type. A body need not repeat them. */
const CLAUSES = new Set(['DETERMINISTIC', 'PIPELINED', 'PARALLEL_ENABLE', 'RESULT_CACHE', 'ACCESSIBLE', 'AUTHID'])

/** The outermost subprograms in the source of a routine, a package or a package body. None if it is wrapped. */
export function subprogramsIn(source: string): Subprogram[] {
  return new SourceReader(source).read()
}

/** Blanks the comments, so that only a package's specification can annotate its members. */
export function withoutComments(source: string): string {
  let kept = ''
  let at = 0
  for (const { kind, start, end } of tokenize(source, SYNTAX)) {
    if (kind !== 'comment') continue
    kept += `${source.slice(at, start)} `
    at = end
  }
  return kept + source.slice(at)
}

class SourceReader {
  readonly #source: string
  readonly #code: Token[] = []
  /** For each token of code, the end of the comments that follow it on its own line. */
  readonly #lineEnds: number[] = []

  constructor(source: string) {
    this.#source = source
    let sameLine = false
    for (const token of tokenize(source, SYNTAX)) {
      if (token.kind !== 'comment') {
        this.#code.push(token)
        this.#lineEnds.push(token.end)
        sameLine = true
      } else if (sameLine && !source.slice(this.#lineEnds.at(-1), token.start).includes('\n')) {
        this.#lineEnds[this.#lineEnds.length - 1] = token.end
      } else sameLine = false
    }
  }

  read(): Subprogram[] {
    if (this.#word(2) === 'WRAPPED' || (this.#word(1) === 'BODY' && this.#word(3) === 'WRAPPED')) return []
    const found: Subprogram[] = []
    // A package body's own BEGIN ends its subprograms.
    for (let at = 0; at < this.#code.length && this.#word(at) !== 'BEGIN'; ) {
      if (this.#word(at) === '(') at = this.#closing(at) + 1
      else if (!this.#startsSubprogram(at)) at++
      else {
        const headingEnd = this.#headingEnd(at)
        const end = this.#hasBody(headingEnd) ? this.#bodyEnd(headingEnd + 1) : headingEnd
        found.push(this.#subprogram(at, headingEnd, end))
        at = end + 1
      }
    }
    return found
  }

  /** A keyword or a symbol. A name after a dot is neither. */
  #word(at: number): string {
    const token = this.#code[at]
    if (token?.kind === 'symbol') return token.value
    return token?.kind === 'word' && !(this.#code[at - 1]?.text === '.' && this.#code[at - 2]?.text !== '.')
      ? token.value
      : ''
  }

  #startsSubprogram(at: number): boolean {
    const word = this.#word(at)
    const next = this.#code[at + 1]?.kind
    return (word === 'PROCEDURE' || word === 'FUNCTION') && (next === 'word' || next === 'name')
  }

  #closing(open: number): number {
    let at = open
    for (let depth = 0; at < this.#code.length; at++) {
      if (this.#word(at) === '(') depth++
      else if (this.#word(at) === ')' && --depth === 0) break
    }
    return at
  }

  /** The first of `words` from `from` on that is outside parentheses. */
  #seek(from: number, ...words: readonly string[]): number {
    let at = from
    while (at < this.#code.length && !words.includes(this.#word(at))) {
      at = this.#word(at) === '(' ? this.#closing(at) + 1 : at + 1
    }
    return at
  }

  /** The IS or AS before a PL/SQL body, or else the closing semicolon. */
  #headingEnd(start: number): number {
    const end = this.#seek(start + 2, ';', 'IS', 'AS')
    const isCall = this.#hasBody(end) && CALL_SPECIFICATIONS.test(`${this.#word(end + 1)} ${this.#word(end + 2)}`)
    return isCall ? this.#seek(end, ';') : end
  }

  #hasBody(headingEnd: number): boolean {
    return this.#word(headingEnd) === 'IS' || this.#word(headingEnd) === 'AS'
  }

  /** The semicolon after the body's END. */
  #bodyEnd(from: number): number {
    const open = ['DECLARE']
    for (let at = from; at < this.#code.length; at++) {
      const word = this.#word(at)
      if (word === 'END') {
        // `END CASE` closes a statement, but in `CASE ... END LOOP` the loop is only starting.
        if (open.pop() === this.#word(at + 1)) at++
        if (open.length === 0) return this.#seek(at, ';')
      } else if (word === 'BEGIN') {
        if (open.at(-1) === 'DECLARE') open.pop()
        open.push('block')
      } else if (word === 'DECLARE' || BLOCKS.has(word)) open.push(word)
      else if (open.at(-1) === 'DECLARE' && this.#startsSubprogram(at) && this.#startsDeclaration(at)) {
        at = this.#headingEnd(at)
        if (this.#hasBody(at)) open.push('DECLARE')
      }
    }
    return this.#code.length
  }

  /** FUNCTION is not reserved, so a cursor may select a column of that name. */
  #startsDeclaration(at: number): boolean {
    return /^(?:;|IS|AS|DECLARE|\$\w+)$/.test(this.#word(at - 1))
  }

  #subprogram(start: number, headingEnd: number, end: number): Subprogram {
    let at = start + 1
    if (this.#word(at + 1) === '.') at += 2
    const name = this.#code[at++]?.value ?? ''
    const parameters: DeclaredParameter[] = []
    const signature = [name]
    while (this.#word(at) === (parameters.length === 0 ? '(' : ',') && at < headingEnd) {
      const mark = this.#seek(at + 1, ',', ')', ':=', 'DEFAULT')
      const next = this.#seek(mark, ',', ')')
      const isNull = next === mark + 2 && (this.#word(mark + 1) === 'NULL' || this.#code[mark + 1]?.text === "''")
      parameters.push({
        name: this.#code[at + 1]?.value ?? '',
        default: next === mark ? 'none' : isNull ? 'null' : 'value',
      })
      for (const { value } of this.#code.slice(at, mark)) if (!MODES.has(value)) signature.push(value)
      at = next
    }
    for (; at < headingEnd && !CLAUSES.has(this.#word(at)); at++) signature.push(this.#code[at]?.value ?? '')

    const { length } = this.#source
    // A comment that ends the previous declaration's line belongs to it, unless this one starts on that line too.
    const previousEnd = this.#lineEnds[start - 1] ?? 0
    const sharesLine = (after: number): boolean =>
      this.#startsSubprogram(after + 1) &&
      !this.#source.slice(this.#lineEnds[after], this.#code[after + 1]?.start).includes('\n')
    const from = sharesLine(start - 1) ? (this.#code[start - 1]?.end ?? 0) : previousEnd
    const declared = { name, parameters, signature: signature.join(' ') }
    const headingText = this.#code[headingEnd]?.end ?? length
    if (!this.#hasBody(headingEnd)) {
      return { ...declared, header: this.#source.slice(from, sharesLine(end) ? headingText : this.#lineEnds[end]) }
    }
    const header = this.#source.slice(from, headingText)
    const last = this.#lineEnds[end]
    return last === undefined
      ? { ...declared, header }
      : { ...declared, header, body: this.#source.slice(headingText, last) }
  }
}
