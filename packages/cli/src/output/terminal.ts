import { type Diagnostic, toJson } from '@ezado/core'
import { printable, printableLines } from '../printable.js'

export { printable, printableLines }

/** Writes sections to standard output, with a blank line between them. */
export function print(...sections: readonly string[]): void {
  const text = sections.filter((section) => section !== '').join('\n\n')
  process.stdout.write(`${printableLines(text)}\n`)
}

export function printJson(value: unknown): void {
  print(toJson(value))
}

/** Indented, for files that are read in diffs. */
export function jsonDocument(value: unknown): string {
  return `${printableLines(JSON.stringify(value, null, 2))}\n`
}

export function warn(diagnostics: readonly Diagnostic[]): void {
  for (const diagnostic of diagnostics) process.stderr.write(`warning: ${describeDiagnostic(diagnostic)}\n`)
}

/** For a person, and kept out of what a pipe takes. */
export function note(text: string): void {
  process.stderr.write(`note: ${printable(text)}\n`)
}

export function describeDiagnostic({ schema, routine, code, message, fix }: Diagnostic): string {
  const subject = [schema, routine].filter(Boolean).join('.')
  const line = printable(`${subject ? `${subject}: ` : ''}${message} (${code})`)
  return fix ? `${line}\n  Fix: ${printable(fix)}` : line
}

const PROGRESS_STEP = 25

/** A terminal gets one line that is rewritten, and cleared by a call with no arguments. A log gets a line now and then. */
export function progress(step?: number, steps?: number, what = ''): void {
  const { stderr } = process
  const line = step === undefined ? '' : `${step} of ${steps}: ${printable(what)}`
  if (stderr.isTTY) stderr.write(`\r\u001b[K${line.slice(0, stderr.columns - 1)}`)
  else if (step !== undefined && (step % PROGRESS_STEP === 1 || step === steps)) stderr.write(`${line}\n`)
}
