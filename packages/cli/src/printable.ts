/** Control characters move the cursor or recolour a terminal, and bidirectional ones reorder what it shows. */
const UNSAFE = /[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu
const SHORT: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' }

/** One line that shows as it is, whatever the database or a file put in it. Valid inside a JSON or a JS string. */
export function printable(text: string): string {
  return text.replace(UNSAFE, (unsafe) => SHORT[unsafe] ?? `\\u${unsafe.charCodeAt(0).toString(16).padStart(4, '0')}`)
}

export function printableLines(text: string): string {
  return text.split(/\r?\n/).map(printable).join('\n')
}
