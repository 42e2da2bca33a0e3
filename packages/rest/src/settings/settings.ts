import { type ProcedureFactory, UsageError } from '@ezado/core'
import { checkKeys } from '@ezado/core/dialect'
import { readLog } from '../http/log.js'
import { httpLimits } from '../http/outbox.js'
import type { RestLimits, RestLogEntry, RestOptions } from '../model/options.js'
import { type Exposure, readExposures } from './exposure.js'
import { readInfo, readLimits } from './plain-options.js'

/** The options, checked and with their defaults. */
export interface Settings extends Pick<RestOptions, 'before' | 'after'> {
  readonly info: { readonly title: string; readonly version: string; readonly description?: string | undefined }
  readonly exposures: readonly Exposure[]
  /** Empty, or starting with a slash and not ending with one. */
  readonly basePath: string
  readonly docs: boolean
  readonly limits: Required<RestLimits>
  /** Never throws. */
  readonly log: (entry: RestLogEntry) => void
}

export function readSettings(db: ProcedureFactory, given: RestOptions): Settings {
  const options = checkKeys('createRestApi()', given, [
    'expose',
    'basePath',
    'docs',
    'info',
    'limits',
    'before',
    'after',
    'log',
  ])
  const { basePath = '/api', docs = false, before, after, log } = options
  if (!/^(?:\/[\w~-][\w.~-]*)*\/?$/.test(basePath))
    throw new UsageError('basePath must be a plain path, such as /api/v1')
  if (typeof docs !== 'boolean') throw new UsageError('docs must be true or false')
  for (const [name, hook] of Object.entries({ before, after })) {
    if (hook !== undefined && typeof hook !== 'function') throw new UsageError(`${name} must be a function`)
  }
  const info = readInfo(options.info, ['title', 'version', 'description'])
  const base = basePath.replace(/\/$/, '')
  return {
    exposures: readExposures(options.expose, db.schemas, base),
    basePath: base,
    docs,
    limits: readLimits(options.limits, { ...httpLimits(), depth: 64 }),
    info: { title: info.title ?? 'API', version: info.version ?? '1.0.0', description: info.description },
    before,
    after,
    log: readLog(log),
  }
}
