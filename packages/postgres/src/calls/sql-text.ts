// What we need to know about the statements in a caller's SQL text.
import { type Token, tokenize } from '@ezado/core/dialect'
import { SYNTAX } from '../syntax.js'

export function hasSeveralStatements(text: string): boolean {
  if (!text.includes(';')) return false
  // With a backslash, the end of a string depends on standard_conforming_strings, so assume that there are several.
  return text.includes('\\') || statementsOf(text).length > 1
}

/** Whether the text ended its transaction, even if it began another. `tags` are the server's answers to its statements. */
export function endsTransaction(text: string, tags: readonly string[]): boolean {
  if (tags.includes('COMMIT') || tags.includes('PREPARE TRANSACTION')) return true
  if (!tags.includes('ROLLBACK')) return false
  // The server answers ROLLBACK for a rollback to a savepoint too, so only the text can tell the two apart.
  return statementsOf(text).some((tokens) => {
    const [verb = '', next] = tokens.map(wordOf).filter((word) => word !== 'WORK' && word !== 'TRANSACTION')
    return /^(ROLLBACK|ABORT|COMMIT|END)$/.test(verb) && next !== 'TO'
  })
}

/** Whether the text runs LISTEN, as a statement or inside a DO block. */
export function listens(text: string): boolean {
  if (!/listen/i.test(text)) return false
  return statementsOf(text).some((tokens) => {
    const verb = wordOf(tokens[0])
    const blocks = verb === 'DO' ? tokens.filter(({ kind }) => kind === 'string') : []
    return verb === 'LISTEN' || blocks.some(({ value }) => statementsOf(value).some(endsInListen))
  })
}

/** In PL/pgSQL a statement may follow a keyword, and `listen` may also be the name of a column or a variable. */
function endsInListen(tokens: readonly Token[]): boolean {
  const before = tokens.length === 2 ? 'BEGIN' : wordOf(tokens.at(-3))
  return (
    wordOf(tokens.at(-2)) === 'LISTEN' && wordOf(tokens.at(-1)) !== 'END' && /^(BEGIN|THEN|ELSE|LOOP)$/.test(before)
  )
}

/** The tokens between semicolons, without comments. Empty statements at the end are left out. */
function statementsOf(text: string): Token[][] {
  const statements: Token[][] = [[]]
  for (const token of tokenize(text, SYNTAX)) {
    if (token.text === ';') statements.push([])
    else if (token.kind !== 'comment') statements.at(-1)?.push(token)
  }
  while (statements.at(-1)?.length === 0) statements.pop()
  return statements
}

function wordOf(token: Token | undefined): string {
  return token?.kind === 'word' ? token.value : ''
}
