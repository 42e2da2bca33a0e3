import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { requireFreshBuild } from '@ezado/test-infra/build'
import { afterAll, vi } from 'vitest'

requireFreshBuild()

export const BIN = fileURLToPath(new URL('../../bin/ezado.js', import.meta.url))
export const fixture = (name) => fileURLToPath(new URL(`../fixtures/${name}`, import.meta.url))

const MESSAGES = { SIGTERM: 'shutdown', SIGHUP: 'reload' }
const scratch = mkdtempSync(join(tmpdir(), 'ezado-cli-'))
const children = new Set()

afterAll(async () => {
  for (const { child, ended } of children) {
    child.kill('SIGKILL')
    await ended
  }
  rmSync(scratch, { recursive: true, force: true, maxRetries: 5 })
})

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
 */
export function start(
  args,
  { cwd = scratch, env = {}, input = '', bin = BIN, messages = process.platform === 'win32' } = {},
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
  children.add({ child, ended })
  return { child, seen, ended }
}

export const ezado = (args, options) => start(args, options).ended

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
