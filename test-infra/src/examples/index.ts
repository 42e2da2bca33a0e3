// What a user of an example would run: the built `ezado` command, and the compiler.

import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtemp, rm, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { requireFreshBuild } from '../build/index.js'

requireFreshBuild()

const EZADO = fileURLToPath(new URL('../../../packages/cli/bin/ezado.js', import.meta.url))
const TSC = fileURLToPath(new URL('../../../node_modules/typescript/bin/tsc', import.meta.url))
const run = promisify(execFile)

export interface Place {
  readonly cwd: string
  /** The command inherits no other variable, so nothing can point it at another database. */
  readonly env?: Readonly<Record<string, string>>
}

export interface Served {
  readonly origin: string
  /** Resolves once it has drained and saved what it learned. Safe to call twice. */
  stop(): Promise<void>
}

export interface Scratch extends AsyncDisposable {
  readonly folder: string
}

export function ezado(args: readonly string[], { cwd, env = {} }: Place): Promise<{ stdout: string; stderr: string }> {
  return run(process.execPath, [EZADO, ...args], { cwd, env })
}

/** `ezado serve`, on a free port. */
export async function serve(args: readonly string[], { cwd, env = {} }: Place): Promise<Served> {
  const child = spawn(process.execPath, [EZADO, 'serve', '--port', '0', ...args], { cwd, env })
  const closed = once(child, 'close')
  let log = ''
  const origin = await new Promise<string>((resolve, reject) => {
    closed.then(() => reject(new Error(`ezado serve ended:\n${log}`)))
    for (const output of [child.stdout, child.stderr]) {
      output.on('data', (text) => {
        log += text
        const [, found] = /Listening on (http:\/\/[\d.]+:\d+)\D/.exec(log) ?? []
        if (found) resolve(found)
      })
    }
  })
  async function stop(): Promise<void> {
    child.kill()
    await closed
  }
  return { origin, stop }
}

/** A folder in an example's node_modules, where the example's imports resolve and git sees nothing. */
export async function scratchIn(example: string): Promise<Scratch> {
  const folder = await mkdtemp(join(example, 'node_modules/.scratch-'))
  return { folder, [Symbol.asyncDispose]: () => rm(folder, { recursive: true }) }
}

/** Writes the files and compiles them strictly, each to JavaScript beside it. Gives the errors, or `''`. */
export async function compile(folder: string, files: Readonly<Record<string, string>>): Promise<string> {
  const compilerOptions = { strict: true, module: 'nodenext', target: 'es2023', types: ['node'], skipLibCheck: true }
  const project = {
    'package.json': '{"type": "module"}',
    'tsconfig.json': JSON.stringify({ compilerOptions, files: Object.keys(files) }),
  }
  for (const [name, text] of Object.entries({ ...project, ...files })) await writeFile(join(folder, name), text)
  // For so few files, more checkers and eager garbage collection only cost time.
  const options = { cwd: folder, env: { GOGC: '400' } }
  return run(process.execPath, [TSC, '--pretty', 'false', '--checkers', '1'], options).then(
    () => '',
    (error: Error & { stdout?: string }) => error.stdout || error.message,
  )
}
