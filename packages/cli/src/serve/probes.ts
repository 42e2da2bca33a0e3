import type { PoolStats } from '@ezado/core'
import type { Drain } from './drain.js'
import type { Log } from './log.js'
import { pathOf, type Step, sendJson } from './step.js'

type Status = 'ok' | 'draining' | 'unavailable'

export interface Probed {
  ping(): Promise<unknown>
  stats?(): readonly PoolStats[]
}

/** `/health` says that the process serves, and `/ready` that it also reaches each login. A drain fails both. */
export function probes({ ping, stats }: Probed, drain: Drain, log: Log): Step {
  const readiness = sharedPing(ping, log)
  return (request, response, next) => {
    const path = pathOf(request)
    if ((path !== '/health' && path !== '/ready') || (request.method !== 'GET' && request.method !== 'HEAD')) {
      return next()
    }
    const answer = (reached: Status): void => {
      const status = drain.started ? 'draining' : reached
      response.setHeader('cache-control', 'no-store')
      sendJson(response, status === 'ok' ? 200 : 503, { status, ...(path === '/ready' && otherPools(stats?.())) })
    }
    if (path === '/health' || drain.started) answer('ok')
    else readiness().then(answer)
  }
}

/** The pools of `on` are counted and never pinged: one tenant that is down must not take the server from the rest. */
function otherPools(stats: readonly PoolStats[] = []): object {
  const others = stats.filter(({ server }) => server)
  const unreachable = others.filter((pool) => pool.unreachable).length
  return others.length > 0 ? { databases: { total: others.length, unreachable } } : {}
}

/** Anyone may probe, and with no rate limit, so all who ask at one time share one ping. Only the log has the reason. */
function sharedPing(ping: () => Promise<unknown>, log: Log): () => Promise<Status> {
  let running: Promise<Status> | undefined
  let failure: string | undefined
  const run = async (): Promise<Status> => {
    const reason = await ping().then(
      () => undefined,
      (error: unknown) => (error instanceof Error ? error.message : String(error)),
    )
    if (reason !== failure) log(reason ? 'error' : 'info', reason ? `Not ready: ${reason}` : 'Ready again')
    failure = reason
    running = undefined
    return reason === undefined ? 'ok' : 'unavailable'
  }
  return () => (running ??= run())
}
