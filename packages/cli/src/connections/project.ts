import { existsSync, readdirSync } from 'node:fs'
import { dirname } from 'node:path'
import { type Diagnostic, type Snapshot, UsageError } from '@ezado/core'
import { readShapeFiles, type ShapeFiles } from '../shapes/shapes-file.js'
import { readSnapshotFile } from '../snapshot/snapshot-file.js'
import type { SourceFlags } from '../source-flags.js'
import type { Choice, EzAdoConfig } from './config.js'
import { parseDbFlag } from './db-flag.js'
import { readEnvironment } from './environment.js'
import { UNNAMED } from './named-connection.js'
import { loadPackage } from './optional-package.js'
import {
  type Candidate,
  configuredConnections,
  isCatalogLogin,
  type Plan,
  planSchemas,
  unnamedPlanner,
} from './plan.js'
import { choose, withoutSpareUnnamed } from './selection.js'
import { isModule, readLinkedSource, readSource, type Source } from './source.js'

/** The settings and connections that a command has been given, from every place. */
export interface Project {
  readonly config: EzAdoConfig
  readonly plans: readonly Plan[]
  /** Plans one more schema on the connection that has no name, where there is one and `--schema` has not chosen. */
  readonly unnamed: ((schema: string) => Plan) | undefined
  /** Whether the config says which schemas there are. If not, that connection is for the login's default. */
  readonly declaresSchemas: boolean
  /** Where to look for our optional packages. */
  readonly folders: readonly string[]
  readonly diagnostics: readonly Diagnostic[]
  /** What `--snapshot` names. */
  readonly snapshot: Snapshot | undefined
  readonly shapes: ShapeFiles
}

const CONFIG_FILES = ['ts', 'mts', 'js', 'mjs', 'cjs', 'json'].map((extension) => `ezado.config.${extension}`)

/** Unless the command `authenticates` callers, a config loads without the secrets of its `jwt()`. */
export async function readProject(flags: SourceFlags, { authenticates = false } = {}): Promise<Project> {
  const given = (flags.db ?? []).map(parseDbFlag)
  if (given.filter(({ name }) => name === UNNAMED).length > 1) {
    throw new UsageError('Only one --db can be without a schema. Name the others, as in --db billing=postgres://...')
  }
  const read = async (path: string, isConfig: boolean): Promise<Source> => {
    const load = (): Promise<Source> => readSource(path, flags.encoding, isConfig)
    if (authenticates || !isModule(path)) return load()
    const rest = await loadPackage<typeof import('@ezado/rest/internal')>('@ezado/rest/internal', [dirname(path)])
    return rest ? rest.deferJwtErrors(load) : load()
  }
  const named = flags.connections === undefined ? undefined : await read(flags.connections, false)
  if (named?.config && flags.config) throw new UsageError('--connections and --config are both config files. Keep one')
  const path = named?.config ? undefined : (flags.config ?? findConfig())
  const main = path === undefined ? named?.config && named : await read(path, true)
  const config = main?.config ?? {}
  const linked = main ? await readLinkedSource(main, flags.encoding) : []
  const declared = [...linked.flatMap((source) => source.connections), ...configuredConnections(config)]
  const candidates = combine(declared, readEnvironment(process.env), [...(named?.connections ?? []), ...given])
  const choices = flags.schema?.map(parseSchemaFlag)
  const sources = [...new Set([...linked, main, named])].filter((source) => source !== undefined)
  return {
    config,
    plans: planSchemas(choices && candidates.length > 0 ? choose(candidates, choices) : candidates, config),
    unnamed: choices ? undefined : unnamedPlanner(candidates, config),
    declaresSchemas: [...declared.map(({ name }) => name), ...Object.keys(config.schemas ?? {})].some(
      (name) => name !== UNNAMED && !isCatalogLogin({ name }),
    ),
    folders: [...sources.map((source) => source.folder), process.cwd()],
    diagnostics: sources.flatMap((source) => source.diagnostics),
    snapshot: flags.snapshot === undefined ? undefined : await readSnapshotFile(flags.snapshot, flags.encoding),
    shapes: await readShapeFiles(flags, main?.folder ?? '.'),
  }
}

/**
 * Whoever gives a bare `--db URL` means that database and no other. So it takes over the schemas that the config
 * declares. No variable's connection is used, nor the config's catalog login, which would describe another database.
 */
function combine(declared: Candidate[], variables: Candidate[], flagged: Candidate[]): Candidate[] {
  const bare = flagged.findLast(({ name }) => name === UNNAMED)
  if (!bare) return withoutSpareUnnamed([...declared, ...variables, ...flagged])
  const alone = { ...bare, overridesConfig: true }
  const taken = declared.filter((each) => !isCatalogLogin(each)).map(({ name }) => ({ ...alone, name }))
  return [...taken, ...flagged, alone]
}

/** The schemas that `--schema` names. `undefined` if it was not given. */
export function chosenSchemas({ schema }: SourceFlags): string[] | undefined {
  return schema?.map((flag) => parseSchemaFlag(flag).schema)
}

function parseSchemaFlag(flag: string): Choice {
  const [schema = '', connection = schema] = flag.split(/=(.*)/s)
  return { schema, connection }
}

export function noConnections(): UsageError {
  const nearby = readdirSync('.').find((name) => /^((web|app)\.config|appsettings\.json|\.env)$/i.test(name))
  return new UsageError(
    [
      'There is no connection for any schema. Give one in any of these ways:',
      '  --db postgres://user:password@localhost/shop',
      '  --db "Server=localhost;Database=shop;User Id=app;Password=..."',
      nearby
        ? `  --connections ${nearby}, which is in this folder`
        : '  --connections web.config, appsettings.json or .env',
      '  the variable DATABASE_URL, one such as EZADO_DB_PUBLIC, or a file ezado.config.ts',
    ].join('\n'),
  )
}

export function findConfig(): string | undefined {
  const found = CONFIG_FILES.filter((name) => existsSync(name))
  if (found.length > 1) throw new UsageError(`This folder has ${found.join(' and ')}. Choose one with --config`)
  return found[0]
}
