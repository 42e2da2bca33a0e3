import { UsageError } from '@ezado/core'
import type pg from 'pg'
import { clientBeside, forgetNamedQueries, isIdle, isInTransaction, isNew, socketOf, untilIdle } from '../driver.js'
import { connectError } from '../errors.js'
import { type Baseline, baselineOf, resetTo } from '../session/baseline.js'
import { Link } from '../session/link.js'
import { Session } from '../session/session.js'
import { readSessionState, type SessionState, withOwnSettings } from '../session/session-state.js'
import { ignore, inTime, kept } from './login.js'
import { type Hook, outsideRequests, runHooks, type Warn } from './on-connect.js'

type Client = pg.PoolClient & pg.Client

/** Shared by all dialects, since two of them may borrow from one pool. */
const baselines: WeakMap<Client, Baseline> = new WeakMap()
const givenBackAt: WeakMap<Client, number> = new WeakMap()
/** A firewall may have forgotten a client that has been idle for this long, and then it never answers. */
const TRUSTED_IDLE_MS = 5000
const CHECK_TIMEOUT_MS = 2000

/** The application's own pg pool, from which a client is taken for each call. */
export class BorrowedPool {
  readonly #pool: pg.Pool
  readonly #warn: Warn
  /** The state of a new client of this pool. It is read again if the number of hooks changes. */
  #usual: { readonly hooks: number; readonly state: Promise<SessionState> } | undefined

  constructor(pool: pg.Pool, warn: Warn) {
    this.#pool = pool
    this.#warn = warn
  }

  async open(): Promise<Session> {
    try {
      const usual = await this.#usualState()
      const client = await this.#borrow()
      try {
        const baseline = baselines.get(client) ?? (await inTime(client, () => this.#setUp(client, usual)))
        while (!isIdle(client)) await inTime(client, () => untilIdle(client))
        const link = new Link(client, this.#pool.options, async (intact) => giveBack(client, intact))
        return new Session(link, baseline)
      } catch (error) {
        giveBack(client, false)
        throw error
      }
    } catch (error) {
      throw error instanceof UsageError ? error : connectError(error)
    }
  }

  /**
   * pg may lend a client that is still running a query, from a `connect` listener or from its last user. We wait for
   * it.
   */
  async #borrow(): Promise<Client> {
    for (let tries = this.#pool.totalCount; tries >= 0; tries--) {
      const client = (await this.#pool.connect()) as Client
      if (!socketOf(client)) {
        client.release()
        throw new UsageError('A pool of pg-native clients cannot be borrowed from; pass its config instead')
      }
      client.on('error', ignore)
      if (!isIdle(client)) await inTime(client, () => untilIdle(client)).catch(ignore)
      // If its last user left a transaction open, our next commit would commit that work too.
      if (isIdle(client) && !isInTransaction(client) && (await answers(client))) return client
      giveBack(client, false)
    }
    throw new Error('the borrowed connection is busy or lost, or has an open transaction')
  }

  /**
   * Resets a client that we have not seen before. It may have the role and settings of the application's last request.
   */
  async #setUp(client: Client, usual: SessionState): Promise<Baseline> {
    const found = await readSessionState(client)
    if (found.inTransaction) throw new Error('the borrowed connection has an open transaction')
    const settings = new Map([...(found.pooled ? withOwnSettings(found).settings : []), ...usual.settings])
    if (!found.pooled) await client.query(resetTo({ ...found, settings, overrides: [] }).join('; '))
    const own = found.pooled ? found : await readSessionState(client)
    const overrides = [...new Set([...own.overrides, ...usual.overrides])]
    const baseline = { ...baselineOf({ ...own, settings, overrides }), usedByOthers: true }
    baselines.set(client, baseline)
    return baseline
  }

  #usualState(): Promise<SessionState> {
    const hooks = hooksOf(this.#pool)
    if (this.#usual?.hooks !== hooks.length) {
      this.#usual = { hooks: hooks.length, state: outsideRequests(() => this.#stateOfNewClient(hooks)) }
      this.#usual.state.catch(() => {
        this.#usual = undefined
      })
    }
    return this.#usual.state
  }

  /**
   * A pool can also set clients up without a hook, as in its own `Client` class. So we drop used clients until we get
   * one that shows only what every client is given.
   */
  async #stateOfNewClient(hooks: readonly Hook[]): Promise<SessionState> {
    const hooked = hooks.length > 0 ? await this.#runAgain(hooks) : undefined
    const roles = new Set<string | undefined>()
    for (let tries = this.#pool.totalCount; ; tries--) {
      const client = await this.#borrow()
      let trusted = false
      try {
        const found = await inTime(client, () => readSessionState(client))
        const onlyHooked = [...found.settings].every(([name, value]) => hooked?.settings.get(name) === value)
        trusted = found.pooled || onlyHooked || isNew(client)
        if (found.pooled) return hooked ?? kept(found, this.#warn)
        roles.add(found.settings.get('role'))
        // An acquire listener runs even on a new client, and what it set may be meant for one request.
        const acquired = !onlyHooked && this.#pool.listenerCount('acquire') > 0
        if (!trusted && !acquired && tries > 0) continue
        const own = acquired ? (await this.#stateOutsidePool()).settings : trusted ? found.settings : []
        const settings = new Map([...own, ...(hooked?.settings ?? [])])
        for (const role of roles) {
          if (role && role !== settings.get('role')) {
            this.#warn(`A client of the pool had the role ${role}, which a new one lacks, so calls run without it`)
          }
        }
        return { ...found, settings, overrides: hooked?.overrides ?? [] }
      } finally {
        giveBack(client, trusted)
      }
    }
  }

  async #stateOutsidePool(): Promise<SessionState> {
    const client = clientBeside(this.#pool).on('error', ignore)
    try {
      return await inTime(client, async () => {
        // The pool connects with a callback, so a class of the application's may take nothing else.
        await new Promise<void>((resolve, reject) =>
          client.connect((error: Error | null) => (error ? reject(error) : resolve())),
        )
        return readSessionState(client)
      })
    } finally {
      await inTime(client, () => client.end())
    }
  }

  /**
   * We must watch the hooks run to learn their custom settings. So we wipe one client, run them again, and close it. We
   * borrow that client, because a new login would wait for ever if the pool holds all of a pooler's sessions.
   */
  async #runAgain(hooks: readonly Hook[]): Promise<SessionState> {
    const client = await this.#borrow()
    return inTime(client, async () => {
      const found = await readSessionState(client)
      const bare = found.pooled ? withOwnSettings(found) : { ...found, settings: new Map() }
      await client.query([...resetTo(bare), 'deallocate all'].join('; '))
      forgetNamedQueries(client)
      return runHooks(client, hooks, bare, this.#warn)
    }).finally(() => giveBack(client, false))
  }
}

/** All that the pool runs on each new client, in its order. */
export function hooksOf(pool: pg.Pool): Hook[] {
  const { onConnect, verify } = pool.options
  const listeners = pool.rawListeners('connect').filter((listener) => !('listener' in listener))
  const hooks: Hook[] = listeners.map((listener) => (client) => Reflect.apply(listener, pool, [client]))
  if (onConnect) hooks.unshift(onConnect)
  if (verify) hooks.push((client) => new Promise((done) => verify(client as Client, done)))
  return hooks
}

function answers(client: Client): boolean | Promise<boolean> {
  if (Date.now() - (givenBackAt.get(client) ?? 0) < TRUSTED_IDLE_MS) return true
  return inTime(client, () => client.query(''), CHECK_TIMEOUT_MS).then(
    () => true,
    () => false,
  )
}

function giveBack(client: Client, intact: boolean): void {
  givenBackAt.set(client, Date.now())
  client.release(!intact)
  client.off('error', ignore)
}
