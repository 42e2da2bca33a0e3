import { basename, dirname, extname, isAbsolute, join } from 'node:path'
import { type Diagnostic, UsageError } from '@ezado/core'
import { parseJsonFile } from '../files/json-file.js'
import { readTextFile, type TextFile } from '../files/text-file.js'
import { readAppSettings } from './app-settings.js'
import { type ConnectionsFile, checkConfig, choicesOf, type EzAdoConfig, looksLikeConfig } from './config.js'
import { runConfigModule } from './config-module.js'
import { readEnvFile } from './environment.js'
import type { NamedConnection } from './named-connection.js'
import { choose, withoutSpareUnnamed } from './selection.js'
import { readWebConfig } from './web-config.js'

/** What one file holds. */
export interface Source {
  readonly folder: string
  readonly connections: readonly NamedConnection[]
  /** Set when the file is an ezado.config. */
  readonly config?: EzAdoConfig
  readonly diagnostics: readonly Diagnostic[]
}

/** Reads a file of any kind that we know. Its extension tells the kind, or else its first character. */
export async function readSource(path: string, encoding: string | undefined, isConfig = false): Promise<Source> {
  const diagnostics: Diagnostic[] = []
  const read = async (each: string): Promise<TextFile> => {
    const file = await readTextFile(each, encoding)
    if (file.guessedAtLine !== undefined) diagnostics.push(guessedEncoding(file))
    return file
  }
  const file = await read(path)
  const folder = dirname(path)
  const kind = kindOf(file)
  const json: unknown = kind === 'json' || (isConfig && kind !== 'module') ? parseJsonFile(file) : undefined
  if (isConfig || kind === 'module' || /^ezado\.config\./i.test(basename(path)) || looksLikeConfig(json)) {
    const config = checkConfig(kind === 'module' ? await runConfigModule(file) : json, path)
    return { folder, connections: [], config, diagnostics }
  }
  const connections =
    kind === 'xml'
      ? await readWebConfig(file, read)
      : kind === 'json'
        ? readAppSettings(json)
        : withoutSpareUnnamed(readEnvFile(file))
  if (connections.length === 0) throw new UsageError(`${path} has no connections. ${EXPECTED[kind]}`)
  // Only a connection's own letters matter, and not those of a comment.
  const affected = connections.some(({ name, text }) => /\P{ASCII}/u.test(name + text))
  return { folder, connections, diagnostics: affected ? diagnostics : [] }
}

/** Reads the file that a config names as its `connections`. */
export async function readLinkedSource(source: Source, encoding: string | undefined): Promise<Source[]> {
  const linked = source.config?.connections
  if (linked === undefined) return []
  const { file, schemas, encoding: own }: ConnectionsFile = typeof linked === 'string' ? { file: linked } : linked
  const found = await readSource(isAbsolute(file) ? file : join(source.folder, file), encoding ?? own)
  return [schemas ? { ...found, connections: choose(found.connections, choicesOf(schemas)) } : found]
}

const EXPECTED = {
  xml: 'They belong in <configuration><connectionStrings>',
  json: 'They belong in "ConnectionStrings"',
  env: 'Write each as EZADO_DB_<SCHEMA>=<connection string>, or one as DATABASE_URL',
} as const

export function isModule(path: string): boolean {
  return /\.[cm]?[jt]s$/i.test(path)
}

function kindOf(file: TextFile): keyof typeof EXPECTED | 'module' {
  const extension = extname(file.path).toLowerCase()
  if (isModule(file.path)) return 'module'
  if (extension === '.json' || /^\s*(\{|\/[/*])/.test(file.text)) return 'json'
  return extension === '.config' || /^\s*</.test(file.text) ? 'xml' : 'env'
}

function guessedEncoding(file: TextFile): Diagnostic {
  return {
    schema: '',
    code: 'encoding-assumed',
    message: `${file.path}, line ${file.guessedAtLine}: this is not UTF-8, and was read as Windows-1252`,
    fix: 'Save the file as UTF-8, or name its code page with --encoding or the encoding option',
  }
}
