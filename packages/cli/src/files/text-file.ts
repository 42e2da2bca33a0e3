import { isUtf8 } from 'node:buffer'
import { readFile } from 'node:fs/promises'
import { buffer } from 'node:stream/consumers'
import { UsageError } from '@ezado/core'
import iconv from 'iconv-lite'

export interface TextFile {
  readonly path: string
  /** Decoded, with no byte-order mark, and with `\n` for every kind of line end. */
  readonly text: string
  /** The first line that is not UTF-8, when nothing named the code page and Windows-1252 was assumed. */
  readonly guessedAtLine?: number
}

// UTF-32 comes first, since its little-endian mark starts with that of UTF-16.
const MARKS: readonly (readonly [hex: string, encoding: string])[] = [
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
  ['efbbbf', 'utf-8'],
]

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  EEXIST: 'there is a file of that name',
  ELOCKED: 'another process holds its lock',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
}

/** The one place that turns a user's file, or `-`, into text. `codePage` applies to a file that is not Unicode. */
export async function readTextFile(source: string, codePage?: string): Promise<TextFile> {
  const path = source === '-' ? 'Standard input' : source
  if (codePage !== undefined && !iconv.encodingExists(codePage)) {
    throw new UsageError(`There is no encoding named ${codePage}. Give a code page such as windows-1251 or shift_jis`)
  }
  const bytes: Buffer = await (source === '-' ? buffer(process.stdin) : readFile(path)).catch((error: unknown) => {
    throw new UsageError(`Cannot read ${path}: ${fileFault(error)}`)
  })
  const known: string | undefined = markedEncoding(bytes) ?? (isUtf8(bytes) ? 'utf-8' : codePage)
  const encoding: string = known ?? 'windows-1252'
  const text: string = iconv.decode(bytes, encoding).replace(/\r\n?/g, '\n')
  if (text.trim() === '') throw new UsageError(`${path} is empty`)
  if (known === undefined) return { path, text, guessedAtLine: firstDamagedLine(bytes.toString()) }
  const damaged = encoding === 'utf-8' ? !isUtf8(bytes) : !/^utf/i.test(encoding) && text.includes('\ufffd')
  if (damaged) {
    throw new UsageError(`${path}, line ${firstDamagedLine(text)}: this is not ${encoding}. Save the file as UTF-8`)
  }
  return { path, text }
}

/** For text that reaches the database, where a wrong guess at the code page would store wrong letters. */
export async function readExactText(path: string, codePage?: string): Promise<TextFile> {
  const file = await readTextFile(path, codePage)
  if (file.guessedAtLine === undefined) return file
  throw new UsageError(
    `${file.path}, line ${file.guessedAtLine}: this is not UTF-8. ` +
      'Save the file as UTF-8, or name its code page, as in --encoding windows-1252',
  )
}

/**
 * For a file that cannot be parsed. In Shift JIS, GBK or Big5 the second byte of a letter may be a backslash or a
 * bracket, so a guess at the code page is the likely cause, and the parser's complaint would only mislead.
 */
export function syntaxError({ path, guessedAtLine }: TextFile, message: string): UsageError {
  if (guessedAtLine === undefined) return new UsageError(message)
  return new UsageError(
    `${path} cannot be read, most likely because of its encoding. Line ${guessedAtLine} is not UTF-8: name its code page, ` +
      `as in --encoding shift_jis, gbk or big5, or save the file as UTF-8.\nRead as Windows-1252, it gives: ${message}`,
  )
}

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split('\n').length
}

export function fileFault(error: unknown): string {
  const code = String((error as NodeJS.ErrnoException).code)
  return REASONS[code] ?? code
}

function markedEncoding(bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 4)
  const marked = MARKS.find(([mark]) => start.startsWith(mark))
  if (marked) return marked[1]
  // Every format that we read starts with an ASCII character, so UTF-16 shows even without its mark.
  if (bytes[0] !== 0 && bytes[1] === 0) return 'utf-16le'
  if (bytes[0] === 0 && bytes[1] !== 0) return 'utf-16be'
  const declared = /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.-]+)/.exec(bytes.toString('latin1', 0, 200))?.[1]
  // Editors leave a Unicode declaration as it was, whatever they save the file as.
  if (declared === undefined || /^(utf|ucs|unicode)/i.test(declared)) return undefined
  // A declared code page may be stale too. If the bytes are valid UTF-8, they almost certainly are UTF-8.
  return !isUtf8(bytes) && iconv.encodingExists(declared) ? declared : undefined
}

function firstDamagedLine(text: string): number {
  return lineAt(text, text.indexOf('\ufffd'))
}
