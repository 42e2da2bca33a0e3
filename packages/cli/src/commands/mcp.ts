import { UsageError } from '@ezado/core'
import { findName, optionEntries } from '@ezado/core/dialect'
import { reserveStandardOutput } from '@ezado/core/internal'
import type { McpOptions, ToolRule } from '@ezado/mcp'
import { requirePackage } from '../connections/optional-package.js'
import { type Project, readProject } from '../connections/project.js'
import { count } from '../output/table.js'
import { note, warn } from '../output/terminal.js'
import { createLog, logEntries } from '../serve/log.js'
import { Reloader } from '../serve/reloader.js'
import { onOrder, stopRequested } from '../serve/signals.js'
import { amend } from './exposure.js'
import type { SourceFlags } from './flags.js'
import { openSession, requireSchemas, schemaPart, withSession } from './session.js'

export interface McpFlags extends SourceFlags {
  readonly tool?: readonly string[]
}

export async function mcp(flags: McpFlags): Promise<void> {
  // This comes first, since the config may print while it loads.
  const { output } = reserveStandardOutput()
  const project = await readProject(flags)
  const options = mcpOptions(project, flags.tool)
  const { createMcpServer } = await loadMcp(project)
  const log = createLog(false)
  await withSession(openSession(project, flags, Object.keys(options.expose)), async ({ db, diagnostics }) => {
    requireSchemas(db.schemas, diagnostics, true)
    warn(diagnostics)
    const server = createMcpServer(db, amend(options, { log: options.log ?? logEntries(log) }))
    const reloader = new Reloader(db, log)
    onOrder('reload', () => reloader.reload(true))
    stopRequested().then(() => server.close())
    note(`Serving ${count(server.tools.length, 'tool')} on standard input and output`)
    await server.serveStdio({ token: process.env.EZADO_MCP_TOKEN, output })
  })
}

export function loadMcp({ folders }: Project): Promise<typeof import('@ezado/mcp')> {
  return requirePackage('@ezado/mcp', folders)
}

/** `--tool` chooses the tools in place of the config's lists. A schema's rule still holds, so that its `bind` does. */
function mcpOptions({ config }: Project, names: readonly string[] | undefined): McpOptions {
  const rules = Object.fromEntries(optionEntries(config.mcp?.expose ?? {}))
  const expose = new Map(names ? [] : Object.entries(rules))
  for (const given of names ?? []) {
    // Both `!dbo.admin*` and `dbo.!admin*` exclude.
    const name = given.replace(/^!([^.]*\.)/, '$1!')
    const [, tool] = name.split(/\.(.*)/s)
    if (!tool) throw new UsageError(`--tool takes a schema and a routine or a pattern, as in --tool dbo.${name}`)
    const schema =
      findName([...new Set([...Object.keys(rules), ...expose.keys()])], schemaPart(name)) ?? schemaPart(name)
    const rule = rules[schema] ?? {}
    if (Array.isArray(rule)) {
      throw new UsageError(
        `--tool ${given} cannot tell which rule of mcp.expose.${schema} holds. Edit the config instead`,
      )
    }
    const earlier = (expose.get(schema) as ToolRule | undefined)?.tools ?? []
    expose.set(schema, amend(rule, { tools: [...earlier, tool] }))
  }
  if (expose.size > 0) return amend(config.mcp ?? {}, { expose: Object.fromEntries(expose) })
  throw new UsageError('No routine is a tool. Add --tool dbo.usp_GetMember, or set mcp.expose in ezado.config.ts')
}
