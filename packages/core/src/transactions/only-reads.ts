import type { Command } from '../model/dialect.js'
import type { Syntax } from '../model/syntax.js'
import { tokenize } from '../source/tokenize.js'

const WRITES = new Set('INSERT UPDATE DELETE MERGE INTO EXEC EXECUTE CALL CREATE ALTER DROP TRUNCATE'.split(' '))
/** Before a bracket, any other name is a function, which may write. */
const HARMLESS = new Set(
  'SELECT FROM JOIN ON USING WHERE AND OR NOT IN ANY EXISTS AS VALUES OVER TOP CAST COALESCE COUNT SUM MIN MAX'.split(
    ' ',
  ),
)

/** Whether the command can be stopped midway with no work left half done. If that is in doubt, the answer is no. */
export function onlyReads(command: Command, syntax: Syntax): boolean {
  // Cancelling a T-SQL procedure that has set XACT_ABORT would roll the whole transaction back.
  if (command.kind === 'routine') return command.routine.readOnly && command.routine.kind === 'function'
  const tokens = tokenize(command.text, syntax).filter(({ kind }) => kind !== 'comment')
  const mayWrite = tokens.some(({ kind, value }, at) => {
    const called = (kind === 'word' || kind === 'name') && tokens[at + 1]?.text === '('
    return (kind === 'word' && WRITES.has(value)) || (called && !HARMLESS.has(value))
  })
  return !mayWrite && (tokens[0]?.value === 'SELECT' || tokens[0]?.value === 'WITH')
}
