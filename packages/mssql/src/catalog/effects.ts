import { type Token, tokenize } from '@ezado/core/dialect'
import { SYNTAX } from '../syntax.js'

// Judges what a piece of T-SQL may do, from the words in it. When in doubt, each function assumes the worst.

/**
 * What a command may leave on its session:
 * - `state`, such as a #table or @@IDENTITY, which a reset clears;
 * - `context`: the session context or the current database, which not every server's reset clears;
 * - `settings`: the isolation level, which a reset keeps, or impersonation, which makes a reset fail.
 */
export type Leftover = 'state' | 'context' | 'settings'
export type Leftovers = readonly Leftover[]

type Words = ReadonlySet<string>

export const WRITES: Words = new Set(['INSERT', 'UPDATE', 'DELETE', 'MERGE', 'TRUNCATE'])
const EXECUTES: Words = new Set(['EXEC', 'EXECUTE'])
/** SET is not listed, because the server undoes a routine's SET options when the routine ends. */
const LEAVES_STATE: Words = new Set([
  ...WRITES,
  ...['INTO', 'CREATE', 'ALTER', 'DROP', 'GRANT', 'DENY', 'REVOKE', 'CURSOR', 'OPEN', 'SEND', 'RECEIVE', 'RAND'],
  ...['IDENTITY_INSERT', 'SET_CONFIG', 'TRAN', 'TRANSACTION', 'COMMIT', 'ROLLBACK'],
])
/** A CLR body and DBCC may do anything. */
const LEAVES_CONTEXT: Words = new Set(['EXTERNAL', 'DBCC', 'SP_SET_SESSION_CONTEXT', 'USE', 'SETUSER'])
const CHANGES_SETTINGS: Words = new Set(['ISOLATION', 'SETUSER', 'SP_SETAPPROLE'])
/** More words that show that a procedure has effects. The views and T-SQL functions that it uses can have none. */
const HAS_EFFECTS: Words = new Set([
  ...['WRITETEXT', 'UPDATETEXT', 'OPENQUERY', 'OPENROWSET', 'OPENDATASOURCE', 'CONVERSATION', 'DIALOG', 'BULK'],
  ...['BACKUP', 'RESTORE', 'CHECKPOINT', 'KILL', 'SHUTDOWN', 'RECONFIGURE', 'ENABLE', 'DISABLE', 'ADD'],
])
const SET: Words = new Set(['SET'])
const SENDS_ROWS: Words = new Set([
  ...EXECUTES,
  ...['EXTERNAL', 'DBCC', 'SELECT', 'OUTPUT', 'FETCH', 'RECEIVE', 'READTEXT', 'RESTORE', 'STATISTICS'],
])

/** What the statements themselves may leave, apart from the procedures and triggers that they run. */
export function ownLeftovers(code: readonly Token[]): Leftovers {
  const setsInfo = code.some(({ value }, at) => value === 'CONTEXT_INFO' && code[at - 1]?.value === 'SET')
  const impersonates = code.some(({ value }, at) => value === 'AS' && isExecute(code[at - 1]))
  // TRANSACTION in SET TRANSACTION ISOLATION LEVEL begins nothing.
  const statements = code.filter((_, at) => code[at + 1]?.value !== 'ISOLATION')
  return [
    ...(mentions(statements, LEAVES_STATE) ? (['state'] as const) : []),
    ...(setsInfo || mentions(code, LEAVES_CONTEXT) ? (['context'] as const) : []),
    ...(impersonates || mentions(code, CHANGES_SETTINGS) ? (['settings'] as const) : []),
  ]
}

/** `ownLeftovers` as one word, for `RoutineNotes.residue`. Any EXEC counts as `context`, since it may run anything. */
export function residueOf(body: readonly Token[]): 'nothing' | 'state' | 'context' {
  const own = ownLeftovers(body)
  if (own.includes('context') || mentions(body, EXECUTES)) return 'context'
  return own.length > 0 ? 'state' : 'nothing'
}

export function leftoversOfText(text: string): Leftovers {
  const code = codeOf(text)
  const own = ownLeftovers(code)
  // A batch that starts with a name runs that procedure, and a write may fire a trigger. Either may set a context.
  const isQuery = code[0]?.kind === 'word' && ['SELECT', 'WITH'].includes(code[0].value)
  if (!isQuery || mentions(code, EXECUTES) || mentions(code, WRITES)) return [...own, 'context']
  return mentions(code, SET) ? [...own, 'state'] : own
}

export function onlyReads(body: readonly Token[]): boolean {
  const takesNumber = body.some(({ value }, at) => value === 'NEXT' && body[at + 1]?.value === 'VALUE')
  const changes = ownLeftovers(body).some((kind) => kind !== 'settings') || mentions(body, HAS_EFFECTS)
  return !changes && !takesNumber && !mentions(body, EXECUTES)
}

export function sendsRows(body: readonly Token[]): boolean {
  return mentions(body, SENDS_ROWS)
}

/** The tokens of a text, without its comments. */
export function codeOf(text: string): Token[] {
  return tokenize(text, SYNTAX).filter((token) => token.kind !== 'comment')
}

export function isExecute(token: Token | undefined): boolean {
  return token?.kind === 'word' && EXECUTES.has(token.value)
}

export function mentions(code: readonly Token[], words: Words): boolean {
  return code.some((token) => token.kind === 'word' && words.has(token.value))
}
