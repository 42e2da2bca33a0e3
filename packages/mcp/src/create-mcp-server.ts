import type { ProcedureFactory } from '@ezado/core'
import type { RestApi } from '@ezado/rest'
import { fetchHandler, nodeListener } from '@ezado/rest/internal'
import { Toolbox } from './calls/toolbox.js'
import type { McpOptions, McpTool, StdioOptions } from './options.js'
import { readSettings } from './settings.js'
import { ToolList } from './tools/tool-list.js'
import { HttpHandler } from './transports/http.js'
import { serveOnStdio } from './transports/stdio.js'

export interface McpServer {
  /** Every tool of the current catalog, whoever may call it. */
  readonly tools: readonly McpTool[]
  /** Streamable HTTP, for hosts that speak Fetch. */
  readonly fetch: RestApi['fetch']
  /** The same for `node:http`. As Express middleware it takes `/mcp`, the path of `url` and the metadata's. */
  readonly listener: RestApi['listener']
  /**
   * Serves one client, and resolves when its input ends.
   *
   * @example
   * ```ts
   * import { createMcpServer } from '@ezado/mcp'
   *
   * await createMcpServer(db, { expose: { dbo: { tools: ['usp_GetMember'] } } }).serveStdio()
   * await db.close()
   * ```
   */
  serveStdio(options?: StdioOptions): Promise<void>
  /** Ends stdio and the open streams, and refuses new requests. The factory stays open. */
  close(): Promise<void>
}

/**
 * Serves chosen routines as MCP tools. Throws a `UsageError` when a rule names something that is not there.
 *
 * @example
 * ```ts
 * import { createServer } from 'node:http'
 * import { createMcpServer } from '@ezado/mcp'
 *
 * const mcp = createMcpServer(db, { expose: { dbo: { auth: 'public', tools: ['usp_GetMember', 'usp_Report*'] } } })
 * createServer(mcp.listener).listen(3000, '127.0.0.1') // http://127.0.0.1:3000/mcp
 * ```
 */
export function createMcpServer<Database>(factory: ProcedureFactory<Database>, options: McpOptions): McpServer {
  const db = factory as unknown as ProcedureFactory
  const settings = readSettings(db, options)
  const toolbox = new Toolbox(db, settings, new ToolList(db, settings))
  const http = new HttpHandler(toolbox, settings)
  const closed = new AbortController()
  return {
    get tools() {
      return [...toolbox.tools.current.values()].map(({ description }) => description)
    },
    fetch: fetchHandler(http),
    listener: nodeListener(http),
    serveStdio: (stdio = {}) => serveOnStdio(toolbox, settings, stdio, closed.signal),
    close() {
      closed.abort()
      return http.close()
    },
  }
}
