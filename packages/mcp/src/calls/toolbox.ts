import { DatabaseError, type Procedure, type ProcedureFactory } from '@ezado/core'
import { mayHaveTakenEffect, parseJsonOutput } from '@ezado/core/internal'
import type { RestCall } from '@ezado/rest'
import {
  boundValues,
  type Circumstances,
  CLIENT_LEFT,
  FORBIDDEN,
  freeInputs,
  isAuthorized,
  loadArguments,
  openPickedCall,
  Problem,
  reportFailure,
  rpcJson,
  runRpc,
  strictness,
} from '@ezado/rest/internal'
import type { CallToolResult } from '@modelcontextprotocol/server'
import type { McpTool } from '../options.js'
import type { Settings } from '../settings.js'
import type { Tool, ToolList } from '../tools/tool-list.js'
import { cutResult } from './cut-result.js'
import { type SentArguments, withOwnKeys } from './exact-arguments.js'
import type { Visitor } from './visitor.js'

/** REST's default. */
const DEEPEST_ARGUMENTS = 64

/** Lists and calls the tools for one visitor at a time, on either transport. */
export class Toolbox {
  readonly tools: ToolList
  readonly #db: ProcedureFactory
  readonly #settings: Settings

  constructor(db: ProcedureFactory, settings: Settings, tools: ToolList) {
    this.tools = tools
    this.#db = db
    this.#settings = settings
  }

  async list(visitor: Visitor): Promise<McpTool[]> {
    const listed: McpTool[] = []
    // One by one, since `authorize` may ask the database and there may be hundreds.
    for (const name of this.tools.current.keys()) {
      const tool = this.find(visitor, name)
      if (tool && (await this.#admit(visitor, tool).then(Boolean, onlyForbidden))) listed.push(tool.description)
    }
    return listed
  }

  /** If the tool's rule has not admitted the visitor, this answers as if there were no such tool. */
  find({ admitted }: Visitor, name: unknown): Tool | undefined {
    const tool = this.tools.find(name as string)
    return tool && admitted.has(tool.grant.access) ? tool : undefined
  }

  /** Never rejects. Do not await between finding the tool and this call: a reload could replace the routine. */
  async call(
    visitor: Visitor,
    tool: Tool,
    { fault, ...sent }: SentArguments,
    signal: AbortSignal,
  ): Promise<CallToolResult> {
    const { definition, grant } = tool
    let call: RestCall | undefined
    let hasWritten = false
    try {
      call = await this.#admit(visitor, tool)
      if (fault) throw new Problem(400, `${fault}. The call did not run.`)
      loadArguments(grant, call, {
        ...withOwnKeys(sent, tool),
        missingArguments: strictness(this.#db, grant),
        maxDepth: DEEPEST_ARGUMENTS,
      })
      signal.throwIfAborted()
      // A write runs to its end, so that its outcome does not hang on the moment at which the client left.
      const result = await runRpc(call.procedure, definition.readOnly ? { signal } : undefined)
      hasWritten = mayHaveTakenEffect(undefined, definition)
      const whole = parseJsonOutput(rpcJson(definition, result)) as Record<string, unknown>
      const structuredContent = cutResult(whole, this.#settings.limits, definition)
      return { content: [{ type: 'text', text: JSON.stringify(structuredContent) }], structuredContent }
    } catch (error) {
      if (!call && error instanceof Problem)
        visitor.denials.push({ problem: error, claims: visitor.admitted.get(grant.access) })
      const problem = this.report(signal.aborted && error === signal.reason ? CLIENT_LEFT : error, visitor, tool, {
        hasWritten,
        errors: call && grant.access.errors,
      })
      const hint = call && error instanceof DatabaseError ? suspects(error, tool, call.procedure) : ''
      return { content: [{ type: 'text', text: explain(problem, visitor, tool) + hint }], isError: true }
    }
  }

  /** Logs what the client is not to see. */
  report(
    error: unknown,
    { request, path }: Pick<Visitor, 'request' | 'path'>,
    tool?: Tool,
    { hasWritten, errors }: Pick<Circumstances, 'hasWritten' | 'errors'> = {},
  ): Problem {
    const hasContext = tool !== undefined && tool.grant.access.context.length > 0
    return reportFailure(this.#settings.log, error, {
      request,
      path,
      procedure: tool?.grant.key,
      hasContext,
      hasWritten,
      errors,
    })
  }

  /** All that can be checked without arguments. Rejects with a 401 or a 403 for a visitor who may not call the tool. */
  async #admit({ request, path, admitted }: Visitor, { grant }: Tool): Promise<RestCall> {
    const claims = admitted.get(grant.access)
    const route = { method: 'POST', path, schema: grant.access.schema, procedure: grant.key } as const
    const call = await openPickedCall(this.#db, grant, request, route, claims)
    if (!(await isAuthorized(grant, call))) throw FORBIDDEN
    if (claims) boundValues(grant, claims)
    return call
  }
}

/** REST's words, with every refused argument, so that a model can mend them all in one try. */
export function explain(
  { status, detail = '', parts }: Problem,
  { request }: Pick<Visitor, 'request'>,
  tool?: Tool,
): string {
  if (status === 500) return `${detail} (${request.id})`
  if (!parts.issues || parts.cause) {
    const [issue] = parts.issues ?? []
    const argument = issue && `(argument ${tool?.showPath(issue.path) ?? issue.path})`
    return [detail, argument, parts.hint && `Hint: ${parts.hint}`].filter(Boolean).join(' ')
  }
  const issues = parts.issues.map((issue) => `- ${tool?.showMessage(issue) ?? issue.message}`)
  return ['The call did not run. Correct these arguments and call again:', ...issues].join('\n')
}

/** The arguments that may have broken a NOT NULL. The column's name is the server's word, and stays in the log. */
function suspects({ kind }: DatabaseError, { grant, definition, showPath }: Tool, procedure: Procedure): string {
  if (kind !== 'not-null-violation') return ''
  const nulls = freeInputs(grant, definition).filter((input) => {
    const value = procedure.getValue(input.key)
    return value === null || (value === undefined && input.default !== 'value')
  })
  const keys = nulls.map(({ key }) => showPath(key))
  return keys.length > 0 ? ` These arguments were null or left out: ${keys.join(', ')}.` : ''
}

function onlyForbidden(error: unknown): false {
  if (error instanceof Problem && (error.status === 401 || error.status === 403)) return false
  throw error
}
