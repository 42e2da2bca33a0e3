// MIT's KDC on loopback, with a realm, a config and a ticket cache of its own in a temporary folder.

import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { type AddressInfo, createServer } from 'node:net'
import { tmpdir } from 'node:os'
import { delimiter, join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { promisify } from 'node:util'

export const REALM = 'EZADO.TEST'
const PROGRAMS = ['krb5kdc', 'kdb5_util', 'kadmin.local', 'kinit'] as const
const PATH = [process.env.PATH, '/usr/sbin'].join(delimiter)

export interface Kdc {
  /** The variables that make a process use this realm, its ticket cache, and the keytab of its services. */
  readonly env: Readonly<Record<string, string>>
  /** A keytab of the user `ada`. */
  readonly userKeytab: string
  /** Registers an SPN. If `inKeytab` is false it is another account's, so that an acceptor lacks its key. */
  addService(spn: string, inKeytab?: boolean): Promise<void>
  /** Gets `ada` a ticket, with a lifetime such as `2s`. */
  signIn(lifetime?: string): Promise<void>
  signOut(): void
  /** Writes a config that looks for the realm's KDC on another port of loopback, and gives its path. */
  configFor(port: number): string
  stop(): Promise<void>
}

/** The reason to skip a test that needs a KDC, or `undefined` when one can run. */
export function whyNoKdc(): string | undefined {
  const installed = (program: string): boolean => PATH.split(delimiter).some((at) => existsSync(join(at, program)))
  if (process.platform === 'linux' && PROGRAMS.every(installed)) return undefined
  return 'Needs krb5-kdc: on Linux, install the packages krb5-kdc, krb5-admin-server and krb5-user'
}

export async function startKdc(): Promise<Kdc> {
  const folder = mkdtempSync(join(tmpdir(), 'ezado-kdc-'))
  const [cache, keytab, userKeytab] = ['cache', 'services.keytab', 'ada.keytab'].map((name) => join(folder, name)) as [
    string,
    string,
    string,
  ]
  const configFor = (port: number): string => {
    const path = join(folder, `${port}.conf`)
    writeFileSync(path, configOf(folder, port))
    return path
  }
  const config = configFor(await freePort())
  const env = { KRB5_CONFIG: config, KRB5CCNAME: `FILE:${cache}`, KRB5_KTNAME: keytab, KRB5RCACHEDIR: folder }
  const options = { env: { ...process.env, ...env, PATH, KRB5_KDC_PROFILE: config } }
  const run = (program: string, ...args: string[]): Promise<unknown> => promisify(execFile)(program, args, options)
  const add = async (principal: string, to: string | undefined): Promise<void> => {
    await run('kadmin.local', '-p', 'admin', 'addprinc', '-randkey', principal)
    if (to) await run('kadmin.local', '-p', 'admin', 'ktadd', '-k', to, principal)
  }
  await run('kdb5_util', 'create', '-s', '-P', 'only-for-tests')
  await add('ada', userKeytab)
  const server = spawn('krb5kdc', ['-n'], { ...options, stdio: 'ignore' })
  const exited = once(server, 'exit')
  const kdc: Kdc = {
    env,
    userKeytab,
    configFor,
    addService: (spn, inKeytab = true) => add(spn, inKeytab ? keytab : undefined),
    signIn: async (lifetime = '8h') => void (await run('kinit', '-l', lifetime, '-k', '-t', userKeytab, 'ada')),
    signOut: () => rmSync(cache, { force: true }),
    async stop() {
      server.kill()
      await exited
      rmSync(folder, { recursive: true, force: true })
    },
  }
  for (let attempts = 100; ; attempts--) {
    try {
      await kdc.signIn()
      return kdc
    } catch (error) {
      if (attempts === 0 || server.exitCode !== null) return kdc.stop().then(() => Promise.reject(error))
      await sleep(50)
    }
  }
}

async function freePort(): Promise<number> {
  const server = createServer()
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const { port } = server.address() as AddressInfo
  await once(server.close(), 'close')
  return port
}

/** Nothing is looked up in DNS. */
function configOf(folder: string, port: number): string {
  return `[libdefaults]
    default_realm = ${REALM}
    dns_lookup_kdc = false
    dns_lookup_realm = false
    dns_canonicalize_hostname = false
    rdns = false
    udp_preference_limit = 1
  [realms]
    ${REALM} = {
      kdc = 127.0.0.1:${port}
      kdc_listen = 127.0.0.1:${port}
      kdc_tcp_listen = 127.0.0.1:${port}
      database_name = ${join(folder, 'principals')}
      key_stash_file = ${join(folder, 'stash')}
    }
  [logging]
    default = FILE:${join(folder, 'log')}
`.replace(/^ +/gm, '')
}
