import { type ChildProcess, fork, spawn } from 'node:child_process'
import { once } from 'node:events'
import { createInterface } from 'node:readline'
import { fileURLToPath } from 'node:url'
import { POOL_SIZE } from './fixture.js'

export interface Listening extends AsyncDisposable {
  readonly port: number
}

/** Starts a program of this folder that listens on loopback and sends its port. */
export function startChild(file: string, args: readonly string[]): Promise<Listening> {
  const child = fork(new URL(file, import.meta.url), args)
  return listening(
    file,
    child,
    once(child, 'message').then(([port]) => port),
  )
}

/** Starts the built `ezado serve`, with no log of requests. */
export function startServe(url: string): Promise<Listening> {
  const pathOf = (file: string): string => fileURLToPath(new URL(file, import.meta.url))
  const args = ['serve', '--config', pathOf('./serve.config.mjs'), '--port', '0', '--quiet']
  const child = spawn(process.execPath, [pathOf('../../packages/cli/bin/ezado.js'), ...args], {
    env: { ...process.env, BENCH_URL: url, BENCH_POOL_SIZE: `${POOL_SIZE}` },
    stdio: ['ignore', 'pipe', 'inherit'],
  })
  const port = new Promise<number>((resolve) => {
    createInterface(child.stdout).on('line', (line) => {
      const digits = /Listening on http:\S+:(\d+)/.exec(line)?.[1]
      if (digits) resolve(Number(digits))
    })
  })
  return listening('ezado serve', child, port)
}

async function listening(name: string, child: ChildProcess, announced: Promise<number>): Promise<Listening> {
  const exited = once(child, 'exit')
  const port = await Promise.race([announced, exited.then(() => undefined)])
  if (port === undefined) throw new Error(`${name} ended before it listened`)
  return {
    port,
    async [Symbol.asyncDispose]() {
      child.kill()
      await exited
    },
  }
}
