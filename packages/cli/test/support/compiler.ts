import { readFileSync } from 'node:fs'
import { start } from './command.js'
import { inCheckout, projectWith } from './project.js'

export const program = (name) => readFileSync(inCheckout(`packages/cli/test/programs/${name}`), 'utf8')

/** Compiles the files as a user's strict project, against the built packages. Gives tsc's errors, or `''`. */
export async function compile(files, options = {}) {
  const compilerOptions = { strict: true, module: 'nodenext', target: 'es2023', types: ['node'], noEmit: true }
  const cwd = projectWith({
    'package.json': '{"type": "module"}',
    'tsconfig.json': JSON.stringify({ compilerOptions: { ...compilerOptions, skipLibCheck: true, ...options } }),
    'expect-type.ts': program('expect-type.ts'),
    ...files,
  })
  const bin = inCheckout('node_modules/typescript/bin/tsc')
  // For so few files, more checkers and eager garbage collection only cost time.
  const args = ['--pretty', 'false', '--checkers', '1']
  const { code, stdout, stderr } = await start(args, { cwd, bin, env: { GOGC: '400' } }).ended
  return code === 0 ? '' : stdout + stderr || `tsc ended with ${code}`
}

const PREAMBLE = `import type { ProcedureFactory } from '@ezado/core'
import type { Database } from './db.js'
import { typeOf } from './expect-type.js'
declare const db: ProcedureFactory<Database>
`

/** Compiles code that has `db`, typed by these generated types, and `typeOf`. */
export const compileWith = (types, code, options) => compile({ 'db.ts': types, 'main.ts': PREAMBLE + code }, options)
