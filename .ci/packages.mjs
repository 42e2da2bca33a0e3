// Knows the packages, and whether each one's dist/ was built from its present source.
import { execFileSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join, relative } from 'node:path'
import { fileURLToPath } from 'node:url'

export const ROOT = fileURLToPath(new URL('..', import.meta.url))
/** Each package compiles against those before it. */
export const PACKAGES = ['core', 'mssql', 'oracle', 'postgres', 'rest', 'mcp', 'opentelemetry', 'cli', 'conformance']

const ES_MODULES_ONLY = ['cli', 'conformance']
const SHARED_INPUTS = ['.ci/bundle.mjs', '.ci/packages.mjs', 'pnpm-lock.yaml', 'tsconfig.base.json']

export const folderOf = (name) => join(ROOT, 'packages', name)
export const manifestOf = (name) => JSON.parse(readFileSync(join(folderOf(name), 'package.json'), 'utf8'))
const stampOf = (name) => join(folderOf(name), '.built')

/** A hash of everything that the package's build reads, the packages that it compiles against included. */
function fingerprint(name, known = new Map()) {
  if (known.has(name)) return known.get(name)
  const folder = folderOf(name)
  const sources = readdirSync(join(folder, 'src'), { recursive: true }).filter((path) => path.endsWith('.ts'))
  const hash = createHash('sha256')
  for (const path of [
    ...SHARED_INPUTS.map((file) => join(ROOT, file)),
    ...['package.json', 'tsconfig.json'].map((file) => join(folder, file)),
    ...sources.sort().map((file) => join(folder, 'src', file)),
  ]) {
    hash.update(relative(ROOT, path)).update(readFileSync(path))
  }
  const peers = manifestOf(name).peerDependenciesMeta ?? {}
  for (const other of PACKAGES) if (`@ezado/${other}` in peers) hash.update(fingerprint(other, known))
  return known.set(name, hash.digest('hex')).get(name)
}

export function stalePackages() {
  const known = new Map()
  return PACKAGES.filter((name) => {
    const isBuilt = existsSync(join(folderOf(name), 'dist')) && existsSync(stampOf(name))
    return !isBuilt || readFileSync(stampOf(name), 'utf8') !== fingerprint(name, known)
  })
}

export function buildPackage(name) {
  const stamp = fingerprint(name)
  // tsc would leave the output of a deleted source file.
  rmSync(join(folderOf(name), 'dist'), { recursive: true, force: true })
  rmSync(stampOf(name), { force: true })
  const run = (...args) =>
    execFileSync(process.execPath, args, { cwd: folderOf(name), stdio: ['ignore', 'inherit', 'inherit'] })
  const tsc = [join(ROOT, 'node_modules/typescript/bin/tsc'), '-p', 'tsconfig.json']
  if (ES_MODULES_ONLY.includes(name)) run(...tsc)
  else {
    run(...tsc, '--emitDeclarationOnly', '--outDir', 'dist/cjs')
    run(join(ROOT, '.ci/bundle.mjs'))
  }
  writeFileSync(stampOf(name), stamp)
}
