import type { Diagnostic } from '@ezado/core'
import { writeOutputFile } from '../files/output-file.js'
import type { OutFlags } from '../source-flags.js'
import { count } from './table.js'
import { note, print, printJson, warn } from './terminal.js'

export interface Document {
  readonly text: string
  /** Text that every document of its kind has. */
  readonly mark: string
  /** What it describes, and how many of those. */
  readonly noun: 'routine' | 'endpoint'
  readonly amount: number
  readonly diagnostics: readonly Diagnostic[]
  /** What else there is to say of it, for a program and for a person. */
  readonly more?: { readonly facts: object; readonly text: string }
}

/** Writes the document to `--out` and says so, or else prints it and nothing but it. */
export async function deliver(document: Document, { out, json }: OutFlags): Promise<void> {
  const { text, mark, noun, amount, diagnostics, more } = document
  if (out === undefined || !json) warn(diagnostics)
  if (out === undefined) {
    process.stdout.write(text)
    if (more && !json) note(more.text)
    return
  }
  await writeOutputFile(out, text, mark)
  if (json) printJson({ out, [`${noun}s`]: amount, ...more?.facts, diagnostics })
  else print(`Wrote ${count(amount, noun)} to ${out}${more ? `\n${more.text}` : ''}`)
}
