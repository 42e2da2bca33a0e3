import { vi } from 'vitest'
import { runCommand } from '../../dist/commands/program.js'

let previous = Promise.resolve()

/** Lends this process to the built command. A process has one folder and one output, so commands take turns. */
export function runHere(args, cwd, env) {
  const result = previous.then(() => lend(args, cwd, env))
  previous = result.catch(() => {})
  return result
}

async function lend(args, cwd, env) {
  const own = { cwd: process.cwd(), env: process.env }
  const seen = { stdout: '', stderr: '' }
  const spies = Object.keys(seen).map((name) =>
    vi.spyOn(process[name], 'write').mockImplementation((text, done) => {
      seen[name] += text
      done?.()
      return true
    }),
  )
  // The command's listeners for signals would outlive it.
  spies.push(...['on', 'once'].map((method) => vi.spyOn(process, method).mockReturnThis()))
  try {
    process.chdir(cwd)
    process.env = { PATH: own.env.PATH, ...env }
    await runCommand(args)
    return { code: process.exitCode ?? 0, ...seen }
  } finally {
    process.exitCode = undefined
    process.env = own.env
    process.chdir(own.cwd)
    for (const spy of spies) spy.mockRestore()
  }
}
