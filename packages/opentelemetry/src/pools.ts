import { type PoolStats, UsageError } from '@ezado/core'
import { checkKeys, groupBy } from '@ezado/core/dialect'
import { type BatchObservableCallback, type MeterProvider, metrics } from '@opentelemetry/api'
import { SCOPE } from './attributes.js'

export interface PoolMetricsOptions {
  /** Goes before each pool's name, to tell apart two factories whose schemas have the same names. */
  readonly name?: string
  /** Default: the global one, which must be registered by now. */
  readonly meterProvider?: MeterProvider
}

function poolName({ schemas, server }: PoolStats): string {
  if (!server) return schemas.join(',')
  const { address = '', port, database = '' } = server
  return `${schemas.join(',')}@${address}${port === undefined ? '' : `:${port}`}/${database}`
}

/** Reports `db.stats()` whenever metrics are collected. Gives the function that stops it. */
export function observePools(db: { stats(): PoolStats[] }, options: PoolMetricsOptions = {}): () => void {
  if (typeof db?.stats !== 'function') throw new UsageError('observePools() needs a ProcedureFactory')
  checkKeys('observePools()', options, ['name', 'meterProvider'])
  const meter = (options.meterProvider ?? metrics).getMeter(SCOPE)
  const gauge = (name: string, unit: string, description: string) =>
    meter.createObservableUpDownCounter(`db.client.connection.${name}`, { unit, description })
  const count = gauge('count', '{connection}', 'The connections that are open, by state.')
  const most = gauge('max', '{connection}', 'The most connections that may be open.')
  const pending = gauge('pending_requests', '{request}', 'The calls that wait for a connection.')
  const prefix = options.name === undefined ? '' : `${options.name}/`

  const observe: BatchObservableCallback = (result) => {
    // Two logins that were given to `on` may lead to one database, and a series can be observed only once.
    for (const [name, pools] of groupBy(db.stats(), poolName)) {
      const sum = (key: 'open' | 'idle' | 'waiting' | 'max'): number => pools.reduce((all, one) => all + one[key], 0)
      const [open, idle, waiting, max] = [sum('open'), sum('idle'), sum('waiting'), sum('max')]
      const pool = { 'db.client.connection.pool.name': prefix + name }
      result.observe(count, idle, { ...pool, 'db.client.connection.state': 'idle' })
      result.observe(count, open - idle, { ...pool, 'db.client.connection.state': 'used' })
      result.observe(most, max, pool)
      result.observe(pending, waiting, pool)
    }
  }
  meter.addBatchObservableCallback(observe, [count, most, pending])
  return () => meter.removeBatchObservableCallback(observe, [count, most, pending])
}
