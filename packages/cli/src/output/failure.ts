import { CommanderError } from 'commander'
import { printable, printableLines, printJson } from './terminal.js'

export const FAILED = 1
export const USAGE = 2

/** Errors are told by their codes, since a config's dialect may come with another copy of core. */
const USAGE_CODES: readonly unknown[] = ['EZADO_USAGE', 'EZADO_VALIDATION', 'EZADO_PROCEDURE_NOT_FOUND']
const DETAILS = [
  'issues',
  'suggestion',
  'kind',
  'nativeCode',
  'routine',
  'outcome',
  'mayHaveTakenEffect',
  'messages',
  'output',
  'returnValue',
] as const

type Failure = Error & { readonly [detail in (typeof DETAILS)[number] | 'code']?: unknown }

/** Prints the error and gives the exit code. */
export function reportFailure(thrown: unknown, json: boolean): number {
  if (thrown instanceof CommanderError) {
    // Commander has printed the help or the version.
    if (thrown.exitCode === 0) return 0
    if (thrown.code === 'commander.help') return USAGE
  }
  const error = toFailure(thrown)
  if (json) {
    const details = Object.fromEntries(DETAILS.map((detail) => [detail, error[detail]]))
    printJson({ error: { name: error.name, code: error.code, message: error.message, ...details } })
  } else {
    const messages: readonly unknown[] = Array.isArray(error.messages) ? error.messages : []
    for (const message of messages) process.stderr.write(`Message: ${printable(String(message))}\n`)
    process.stderr.write(`error: ${printableLines(describe(error))}\n`)
    if (error.mayHaveTakenEffect) process.stderr.write('The call may have taken effect. Check before you repeat it.\n')
  }
  return USAGE_CODES.includes(error.code) ? USAGE : FAILED
}

function toFailure(thrown: unknown): Failure {
  if (!(thrown instanceof CommanderError)) return thrown instanceof Error ? thrown : new Error(String(thrown))
  const message = thrown.message.replace(/^error: /, '').replace(/^(unknown option '[^=']*)=.*'/s, "$1'")
  return { name: 'UsageError', code: 'EZADO_USAGE', message: `${message}\nAdd --help to see the usage.` }
}

function describe(error: Failure): string {
  if (error.code === 'EZADO_DATABASE') {
    const labels = [error.kind, error.nativeCode].filter((label) => label !== undefined).join(', ')
    return `${error.routine ? `${error.routine}: ` : ''}${printable(error.message)} (${labels})`
  }
  // Anything else is a fault in EzAdo or in a config's code, and its stack is what finds it.
  return String(error.code).startsWith('EZADO_') ? error.message : (error.stack ?? error.message)
}
