import { randomBytes } from 'node:crypto'
import { chmodSync } from 'node:fs'
import { join } from 'node:path'
import { findBinaries } from './binaries.js'
import { onFreePort, untilAnswering } from './listen.js'
import { type Exit, Sandbox } from './sandbox.js'

/** `fast` says goodbye to its clients. `immediate` is a crash: the next start recovers from the write-ahead log. */
export type ShutdownMode = 'fast' | 'immediate'

const DEFAULT_SETTINGS: Readonly<Record<string, string>> = {
  listen_addresses: '127.0.0.1',
  unix_socket_directories: '',
  max_connections: '200',
  // Commits still reach the operating system, so they survive any crash short of the machine's.
  fsync: 'off',
  timezone: 'UTC',
}

/** A PostgreSQL server in a sandbox. */
export class Cluster {
  readonly #sandbox: Sandbox = new Sandbox('postgres', 'SIGQUIT')
  #password: string = randomBytes(12).toString('hex')
  readonly #settings: Readonly<Record<string, string>>
  #binaries = ''
  #port = 0
  #running: Promise<Exit> | undefined

  constructor(settings: Readonly<Record<string, string>> = {}) {
    this.#settings = { ...DEFAULT_SETTINGS, ...settings }
  }

  get url(): string {
    return `postgres://postgres:${this.#password}@127.0.0.1:${this.#port}/postgres`
  }

  get folder(): string {
    return this.#sandbox.folder
  }

  async create(): Promise<void> {
    this.#binaries = findBinaries(this.#sandbox)
    const { code, output } = await this.#sandbox.run(join(this.#binaries, 'initdb'), [
      '--pgdata=data',
      '--username=postgres',
      `--pwfile=${this.#sandbox.write('password', this.#password)}`,
      '--auth=scram-sha-256',
      '--encoding=UTF8',
      '--locale=C',
      '--locale-provider=builtin',
      '--builtin-locale=C.UTF-8',
      '--no-sync',
      // Tests log in thousands of times, and each login hashes the password this many times.
      '--set=scram_iterations=1',
    ])
    if (code !== 0) throw new Error(`initdb failed:\n${output}`)
    await this.#startOnFreePort()
  }

  /** Makes this a streaming standby. The primary is down while its files are copied. */
  async follow(primary: Cluster): Promise<void> {
    this.#binaries = findBinaries(this.#sandbox)
    this.#password = primary.#password
    await primary.shutDown('fast')
    chmodSync(this.#sandbox.copy(join(primary.folder, 'data'), 'data'), 0o700)
    await primary.start()
    this.writeDataFile('standby.signal', '')
    this.writeDataFile('postgresql.auto.conf', `primary_conninfo = '${primary.url}'\n`)
    await this.#startOnFreePort()
  }

  async #startOnFreePort(): Promise<void> {
    await onFreePort((port) => {
      this.#port = port
      this.#running = undefined
      return this.start()
    })
  }

  writeDataFile(name: string, text: string): void {
    this.#sandbox.write(join('data', name), text)
  }

  async start(): Promise<void> {
    this.#running ??= this.#runServer()
    await untilAnswering('PostgreSQL', this.url, this.#running)
    this.#sandbox.keepAlive(false)
  }

  async shutDown(mode: ShutdownMode): Promise<void> {
    this.#sandbox.keepAlive(true)
    this.#sandbox.signal(mode === 'fast' ? 'SIGINT' : 'SIGQUIT')
    await this.#running
    this.#running = undefined
    this.#sandbox.keepAlive(false)
  }

  remove(): Promise<void> {
    return this.#sandbox.remove()
  }

  #runServer(): Promise<Exit> {
    const settings = Object.entries({ ...this.#settings, port: this.#port })
    const args = settings.flatMap(([name, value]) => ['-c', `${name}=${value}`])
    if (process.platform !== 'win32')
      return this.#sandbox.run(join(this.#binaries, 'postgres'), ['-D', 'data', ...args])
    // On Windows the server refuses an administrator's rights and takes no signals. pg_ctl deals with both.
    const control = join(this.#binaries, 'pg_ctl')
    const stop = (mode: ShutdownMode): string[] => [control, 'stop', '-D', 'data', '-m', mode]
    const options = args.map((arg) => `"${arg}"`).join(' ')
    const signals = { SIGINT: stop('fast'), SIGQUIT: stop('immediate') }
    return this.#sandbox.run(control, ['start', '-W', '-D', 'data', '-o', options], signals)
  }
}
