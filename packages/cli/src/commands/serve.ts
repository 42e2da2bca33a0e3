import cluster from 'node:cluster'
import { type Diagnostic, UsageError } from '@ezado/core'
import { optionEntries } from '@ezado/core/dialect'
import type { McpOptions } from '@ezado/mcp'
import type { RestRoute } from '@ezado/rest'
import { readProject } from '../connections/project.js'
import { isObject } from '../files/json-file.js'
import { FAILED } from '../output/failure.js'
import { count, table } from '../output/table.js'
import { print, warn } from '../output/terminal.js'
import { type HttpFlags, type Services, startHttpServer } from '../serve/http-server.js'
import { keepSaving } from '../serve/learning.js'
import { createLog, type Log, logEntries } from '../serve/log.js'
import { Reloader } from '../serve/reloader.js'
import { onOrder, stopRequested } from '../serve/signals.js'
import { superviseWorkers } from '../serve/workers.js'
import { ShapeSaver } from '../shapes/shape-saver.js'
import { amend, type ExposureFlags, loadRest, loadRestInternals, nothingExposed, restOptions } from './exposure.js'
import type { SourceFlags } from './flags.js'
import { loadMcp } from './mcp.js'
import { openSession, requireSchemas, withSession } from './session.js'

export interface ServeFlags extends SourceFlags, ExposureFlags, HttpFlags {
  readonly docs?: boolean
  readonly watch?: number
  readonly workers: number
  readonly drainDelay: number
  readonly drainTimeout: number
}

interface Ready {
  readonly url: string
  readonly docs: string | undefined
  readonly routes: readonly RestRoute[]
  readonly mcp: { readonly url: string; readonly tools: number } | undefined
  readonly diagnostics: readonly Diagnostic[]
}

const ROUTES_SHOWN = 20
const PING_TIMEOUT_MS = 5000

export async function serve(flags: ServeFlags): Promise<void> {
  if (flags.corsCredentials && (!flags.cors || flags.cors.includes('*'))) {
    throw new UsageError('--cors-credentials needs --cors with each origin that may act as the user, and never *')
  }
  const log = createLog(flags.json)
  const announce = (ready: Ready): void => (flags.json ? log('info', `Listening on ${ready.url}`, ready) : greet(ready))
  if (flags.workers === 1) await runServer(flags, log, announce)
  else if (cluster.isWorker) await runServer(flags, log, (ready) => process.send?.(ready))
  else process.exitCode = await superviseWorkers(flags.workers, log, announce)
}

async function runServer(flags: ServeFlags, log: Log, announce: (ready: Ready) => void): Promise<void> {
  const project = await readProject(flags, { authenticates: true })
  const options = restOptions(project, flags)
  const mcpOptions = httpTools(project.config.mcp, Object.keys(options.expose).length > 0, log)
  const [restSchemas, mcpSchemas] = [Object.keys(options.expose), Object.keys(mcpOptions?.expose ?? {})]
  if (restSchemas.length + mcpSchemas.length === 0) throw nothingExposed(project)
  const rest = restSchemas.length > 0 ? await loadRest(project) : undefined
  const mcp = mcpSchemas.length > 0 ? await loadMcp(project) : undefined
  const { loggedPath } = await loadRestInternals(project)
  await withSession(openSession(project, flags, [...restSchemas, ...mcpSchemas]), async ({ db, diagnostics }) => {
    requireSchemas(db.schemas, diagnostics, true)
    const docs = flags.docs ?? options.docs ?? false
    const api = rest?.createRestApi(db, amend(options, { log: options.log ?? logEntries(log), docs }))
    const tools = mcpOptions && mcp?.createMcpServer(db, amend(mcpOptions, { log: mcpOptions.log ?? logEntries(log) }))
    const ping = (): Promise<void> => db.ping({ timeoutMs: PING_TIMEOUT_MS })
    const reloader = new Reloader(db, log)
    const finishLearning = flags.learn && keepSaving(new ShapeSaver(db, project.shapes.path, flags.encoding), log)
    const stopped = stopRequested()
    onOrder('reload', () => reloader.reload(true))
    const services: Services = {
      ping,
      stats: () => db.stats(),
      rest: api?.listener,
      mcp: tools?.listener,
      loggedPath: (request) => loggedPath([tools?.listener, api?.listener], request),
    }
    const { url, drain } = await startHttpServer(services, flags, log)
    const basePath = (options.basePath ?? '/api').replace(/\/$/, '')
    announce({
      url,
      docs: api && docs ? `${url}${basePath}/docs` : undefined,
      routes: api?.routes() ?? [],
      mcp: tools && { url: mcpOptions.url ?? `${url}/mcp`, tools: tools.tools.length },
      diagnostics,
    })
    if (flags.watch !== undefined) reloader.watch(flags.watch * 1000)

    await stopped
    reloader.stop()
    log('info', 'Draining')
    const cut = await drain.run(flags.drainDelay * 1000, flags.drainTimeout * 1000)
    await tools?.close()
    if (finishLearning) await finishLearning()
    if (cut > 0) {
      log('error', `--drain-timeout passed with ${count(cut, 'request')} unanswered`)
      process.exitCode = FAILED
    }
  })
  log('info', 'Stopped')
}

/** A rule with no `auth` is for `ezado mcp` alone. That is an error only if it leaves nothing to serve. */
function httpTools(options: McpOptions | undefined, servesRest: boolean, log: Log): McpOptions | undefined {
  const isServed = (rule: unknown): boolean => !isObject(rule) || 'auth' in rule
  const entries = optionEntries(options?.expose ?? {})
  // A list stays whole, so that messages keep its positions. The server passes over its rules that have no `auth`.
  const served = entries.filter(([, given]) => [given].flat().some(isServed) || [given].flat().length === 0)
  for (const [schema, given] of entries) {
    for (const [at, rule] of [given].flat().entries()) {
      if (isServed(rule)) continue
      const where = `mcp.expose.${schema}${Array.isArray(given) ? `[${at}]` : ''}`
      const message = `${where} has no auth, so only ezado mcp serves it. For HTTP, give it an authenticator or 'public'`
      if (served.length === 0 && !servesRest) throw new UsageError(message)
      log('warn', message)
    }
  }
  return options && amend(options, { expose: Object.fromEntries(served) })
}

function greet({ url, docs, routes, mcp, diagnostics }: Ready): void {
  warn(diagnostics)
  const rows = routes.slice(0, ROUTES_SHOWN).map(({ method, path, procedure }) => [method, url + path, procedure])
  const more = routes.length > rows.length ? `\nand ${routes.length - rows.length} more: see ezado inspect` : ''
  const none =
    'No endpoints yet. By convention a routine is served when its name starts with GET, POST, PUT, PATCH or DELETE, as in\n' +
    'get_person. For any other, add --rpc SCHEMA, or declare its route in ezado.config.ts.'
  print(
    routes.length > 0 ? table(['Method', 'URL', 'Routine'], rows) + more : mcp ? '' : none,
    mcp ? `${count(mcp.tools, 'MCP tool')} at ${mcp.url}` : '',
    `${docs ? `Try them at ${docs}\n` : ''}Listening on ${url}`,
  )
}
