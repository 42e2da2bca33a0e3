import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { requireFreshBuild } from '@ezado/test-infra/build'
import { onTestFinished, TestRunner, vi } from 'vitest'
import { runHere } from './in-process.js'

const scratch = requireFreshBuild()

export const BIN = fileURLToPath(new URL('../../bin/ezado.js', import.meta.url))
export const fixture = (name) => fileURLToPath(new URL(`../fixtures/${name}`, import.meta.url))

const MESSAGES = { SIGTERM: 'shutdown', SIGHUP: 'reload' }
const emptyFolder = folderWith()

/** A new folder outside the checkout, holding these files. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(scratch, 'project-'))
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), content)
  }
  return folder
}

/**
 * Starts the built command. It inherits nothing that could point it at another database or port.
 * With `input: null` its standard input stays open. With `messages`, as on Windows, signals go as messages.
 * It is killed when the test ends. A hook that starts one must stop it.
 */
export function start(
  args,
  { cwd = emptyFolder, env = {}, input = '', bin = BIN, messages = process.platform === 'win32' } = {},
) {
  const stdio = ['pipe', 'pipe', 'pipe', ...(messages ? ['ipc'] : [])]
  const child = spawn(process.execPath, [bin, ...args], { cwd, env: { PATH: process.env.PATH, ...env }, stdio })
  if (messages) {
    const kill = child.kill.bind(child)
    child.kill = (signal) => (signal in MESSAGES ? child.send(MESSAGES[signal], () => {}) : kill(signal))
  }
  const seen = { stdout: '', stderr: '' }
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      seen[name] += text
    })
  }
  child.stdin.on('error', () => {})
  if (input !== null) child.stdin.end(input)
  const ended = once(child, 'close').then(([code]) => ({ code, ...seen }))
  if (TestRunner.getCurrentTest()) {
    onTestFinished(async () => {
      child.kill('SIGKILL')
      await ended
    })
  }
  return { child, seen, ended }
}

/** Runs the built command to its end, as a process. This is for what only a process shows, since `ezado` is far quicker. */
export const ezadoProcess = (args, options) => start(args, options).ended

/** Runs the built command in this process. `serve` and `mcp` take over their process, so they get one of their own. */
export function ezado(args, { cwd = emptyFolder, env = {} } = {}) {
  return ['serve', 'mcp'].includes(args[0]) ? ezadoProcess(args, { cwd, env }) : runHere(args, cwd, env)
}

export async function ezadoJson(args, options) {
  const { code, stdout, stderr } = await ezado([...args, '--json'], options)
  if (stdout === '') throw new Error(`ezado printed no JSON:\n${stderr}`)
  return { code, json: JSON.parse(stdout) }
}

export const eventually = (check) => vi.waitUntil(check, { timeout: 45_000, interval: 20 })

/** Starts `ezado serve` on a free port, and waits until it listens. */
export async function serve(args, options) {
  const { child, seen, ended } = start(['serve', '--port', '0', ...args], options)
  const logged = (pattern) =>
    eventually(() => {
      const match = pattern.exec(seen.stdout)
      if (!match && child.exitCode !== null) throw new Error(`ezado serve ended:\n${seen.stdout}${seen.stderr}`)
      return match
    })
  const [, url] = await logged(/Listening on (http:[^\s"]+)[\s"]/)
  const stop = () => {
    child.kill('SIGTERM')
    return ended
  }
  return { child, seen, ended, url, logged, stop }
}
