import { exec, execFile } from 'node:child_process'
import { existsSync, mkdtempSync, readdirSync, readFileSync, renameSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { requireFreshBuild } from '../../src/build/index.js'

/** A folder outside the checkout. */
export const scratch = requireFreshBuild()

export const root = fileURLToPath(new URL('../../..', import.meta.url))
export const manifestOf = (folder) => JSON.parse(readFileSync(join(root, folder, 'package.json'), 'utf8'))
export const names = readdirSync(join(root, 'packages'))

// The conformance suite imports vitest, which cannot be loaded outside a test run.
export const runtime = names.filter((name) => name !== 'conformance')

// What the test run's own package manager exported is not a user's, and NODE_PATH leads back into the checkout.
const userEnv = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(?:npm_(?!config_(registry|userconfig))|NODE_PATH$|DATABASE_URL$)/.test(name),
  ),
)

export async function run(command, args, cwd, env = {}) {
  const options = { cwd, env: { ...userEnv, ...env }, timeout: 280_000 }
  try {
    // On Windows npm, npx and a package's commands are .cmd files, which only the shell can start.
    if (process.platform !== 'win32' || command.endsWith('.exe'))
      return await promisify(execFile)(command, args, options)
    const quoted = args.map((arg) => `"${arg}"`)
    return await promisify(exec)([command.includes(' ') ? `"${command}"` : command, ...quoted].join(' '), options)
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`)
  }
}

const tarballs = join(scratch, 'tarballs')
export const packed = (name) => join(tarballs, `ezado-${name}-${manifestOf(`packages/${name}`).version}.tgz`)

/** Packs what the build made, unless another test file of this run has done so. */
export async function pack() {
  if (existsSync(tarballs)) return
  const draft = mkdtempSync(`${tarballs}-`)
  await run(
    'npx',
    ['-y', manifestOf('.').packageManager, '--filter', './packages/*', 'pack', '--pack-destination', draft],
    root,
  )
  try {
    renameSync(draft, tarballs)
  } catch (error) {
    if (!existsSync(tarballs)) throw error
  }
}
