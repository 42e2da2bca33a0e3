import { connectError, reasonOf } from '../errors.js'
import type { Session } from '../session/session.js'
import type { SessionState } from '../session/session-state.js'
import type { Host, Target } from '../settings/hosts.js'
import type { LoginSettings } from '../settings/settings.js'
import { logIn } from './login.js'
import type { Warn } from './on-connect.js'

const NO_TLS = 'The server does not support SSL connections'
/** A host that could not be reached is tried last for this long, so that not every login waits for it. */
const AVOID_MS = 10_000

/** For each kind of session, what is wrong with one that is not of that kind. */
const MISFITS: Readonly<Record<Target, (found: SessionState) => string | false>> = {
  any: () => false,
  'read-write': ({ readOnly }) => readOnly && 'the session is read-only',
  'read-only': ({ readOnly }) => !readOnly && 'the session is not read-only',
  primary: ({ standby }) => standby && 'the server is a standby',
  standby: ({ standby }) => !standby && 'the server is not a standby',
}

class Misfit extends Error {}

/** Logs in to the first of a login's hosts that gives the kind of session that is wanted. */
export class Hosts {
  readonly #settings: LoginSettings
  readonly #warn: Warn
  readonly #withoutTls: Set<Host> = new Set()
  readonly #failedAt: Map<Host, number> = new Map()

  constructor(settings: LoginSettings, warn: Warn) {
    this.#settings = settings
    this.#warn = warn
  }

  async open(signal: AbortSignal): Promise<Session> {
    const { hosts, targets } = this.#settings
    const failures = new Map<Host, unknown>()
    for (const target of targets) {
      for (const host of this.#inOrder()) {
        if (failures.has(host) && !(failures.get(host) instanceof Misfit)) continue
        try {
          return await this.#logIn(host, target, signal)
        } catch (error) {
          // The next host would refuse the same password.
          if (signal.aborted || /^28/.test(String((error as { code?: unknown })?.code))) throw connectError(error)
          if (!(error instanceof Misfit)) this.#failedAt.set(host, Date.now())
          failures.set(host, error)
        }
      }
    }
    const [cause] = failures.values()
    const reasons = hosts.map((host, at) => `host ${at + 1}: ${reasonOf(failures.get(host))}`)
    throw connectError(hosts.length === 1 ? cause : new Error(reasons.join('; '), { cause }))
  }

  #inOrder(): Host[] {
    const { hosts, shuffles } = this.#settings
    const isAvoided = (host: Host): boolean => Date.now() - (this.#failedAt.get(host) ?? 0) < AVOID_MS
    const ranked = hosts.map((host) => ({ host, rank: Number(isAvoided(host)) + (shuffles ? Math.random() : 0) }))
    return ranked.sort((one, other) => one.rank - other.rank).map(({ host }) => host)
  }

  async #logIn(host: Host, target: Target, signal: AbortSignal): Promise<Session> {
    const settings = this.#settings
    const plain = this.#withoutTls.has(host)
    // pg makes the password of a config non-enumerable, so a spread would lose it.
    const config = { ...settings.config, password: settings.config.password, ...host, ...(plain && { ssl: false }) }
    try {
      return await logIn({ ...settings, config }, signal, this.#warn, (found) => {
        const misfit = MISFITS[target](found)
        if (misfit) throw new Misfit(`${misfit}, and target_session_attrs is ${target}`)
      })
    } catch (error) {
      if (plain && !(error instanceof Misfit)) this.#withoutTls.delete(host)
      if (plain || !settings.tlsOptional || reasonOf(error) !== NO_TLS) throw error
      this.#withoutTls.add(host)
      return this.#logIn(host, target, signal)
    }
  }
}
