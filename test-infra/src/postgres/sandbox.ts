import { type ChildProcess, execFileSync, fork, spawnSync } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { chownSync, cpSync, existsSync, lchownSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { delimiter, join } from 'node:path'
import { fileURLToPath } from 'node:url'

export interface Exit {
  readonly code: number | null
  /** The end of what the program printed. */
  readonly output: string
}

const SUPERVISOR: string = fileURLToPath(new URL('./supervisor.mjs', import.meta.url))

/**
 * A scratch folder with one program at a time running in it, never as root, which PostgreSQL and PgBouncer refuse.
 * The program is stopped and the folder removed when this process ends, in whatever way.
 */
export class Sandbox {
  readonly folder: string
  readonly #user: { uid: number; gid: number } | undefined = unprivilegedUser()
  readonly #supervisor: ChildProcess
  readonly #ended: Promise<unknown>

  constructor(name: string, stopSignal: NodeJS.Signals) {
    // Root's own TMPDIR may be closed to everyone else.
    const parent = this.#user && this.output('test', ['-x', tmpdir()]) === undefined ? '/tmp' : tmpdir()
    this.folder = join(parent, `ezado-${name}-${randomBytes(6).toString('hex')}`)
    // Detached, so that Ctrl-C reaches only this process and the server is stopped in order.
    this.#supervisor = fork(SUPERVISOR, [this.folder, stopSignal], {
      detached: true,
      execArgv: [],
      env: { ...process.env, NODE_OPTIONS: '' },
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    })
    this.#ended = once(this.#supervisor, 'exit')
    mkdirSync(this.folder, { mode: 0o700 })
    if (this.#user) chownSync(this.folder, this.#user.uid, this.#user.gid)
  }

  /** Runs a short command as the sandbox's user. Gives what it printed, or `undefined` if it failed. */
  output(command: string, args: readonly string[]): string | undefined {
    const { status, stdout } = spawnSync(command, args, { ...this.#user, cwd: '/', encoding: 'utf8' })
    return status === 0 ? stdout : undefined
  }

  write(name: string, text: string): string {
    const path = join(this.folder, name)
    writeFileSync(path, text, { mode: 0o600 })
    this.#handOver(path)
    return path
  }

  copy(source: string, name: string): string {
    const path = join(this.folder, name)
    cpSync(source, path, { recursive: true, verbatimSymlinks: true })
    for (const entry of ['', ...readdirSync(path, { recursive: true, encoding: 'utf8' })]) {
      this.#handOver(join(path, entry))
    }
    return path
  }

  /** Resolves when the program has closed its output. `signals` has commands to run in place of signals. */
  run(
    command: string,
    args: readonly string[],
    signals: Readonly<Record<string, readonly string[]>> = {},
  ): Promise<Exit> {
    const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('PG'))
    const env = { ...Object.fromEntries(inherited), LC_ALL: 'C', TZ: 'UTC' }
    this.#supervisor.send({ command, args, signals, options: { ...this.#user, env } })
    return Promise.race([
      once(this.#supervisor, 'message').then(([exit]): Exit => exit),
      this.#ended.then((): Exit => ({ code: null, output: 'It was stopped' })),
    ])
  }

  signal(signal: NodeJS.Signals): void {
    this.#supervisor.send({ signal })
  }

  /** A running server alone does not keep this process alive; waiting for one does. */
  keepAlive(on: boolean): void {
    for (const handle of [this.#supervisor, this.#supervisor.channel]) handle?.[on ? 'ref' : 'unref']()
  }

  async remove(): Promise<void> {
    this.keepAlive(true)
    if (this.#supervisor.connected) this.#supervisor.send({ end: true }, () => {})
    await this.#ended
  }

  #handOver(path: string): void {
    if (this.#user) lchownSync(path, this.#user.uid, this.#user.gid)
  }
}

export function findProgram(name: string): string | undefined {
  // Debian installs poolers in /usr/sbin, which only root has on its PATH.
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin']
  const file = process.platform === 'win32' ? `${name}.exe` : name
  return folders.map((folder) => join(folder, file)).find((path) => existsSync(path))
}

function unprivilegedUser(): { uid: number; gid: number } | undefined {
  if (process.getuid?.() !== 0) return undefined
  // initdb wants an account with a name, and `nobody` is the one that every system has. macOS gives it the id -2.
  const id = (flag: string): number => Number(execFileSync('id', [flag, 'nobody'], { encoding: 'utf8' })) | 0
  return { uid: id('-u'), gid: id('-g') }
}
