import type { Readable, Writable } from 'node:stream'
import type { AccessRule, RestLogEntry } from '@ezado/rest'

/** Which of a schema's routines are tools, and who may call them. Without `auth` they are served on stdio alone. */
export interface ToolRule extends Omit<AccessRule, 'auth' | 'securityScheme'> {
  /** Names, or patterns such as `report*`. A pattern matches only read-only routines. `!` excludes. */
  readonly tools: readonly string[]
  readonly auth?: AccessRule['auth'] | 'public'
}

export interface McpLimits {
  /** The most rows in each list of a result. Default 200. */
  readonly rows?: number
  /** The most bytes of values in a result, as JSON. Default 50,000. */
  readonly resultBytes?: number
  /** The largest request. Default 1,048,576. */
  readonly bodyBytes?: number
  /** Over HTTP, how long a client may read nothing of its answer before the connection is dropped. Default 30,000. */
  readonly stallMs?: number
  /** The most bytes of large answers that may wait for their clients. Default: a quarter of the heap's limit. */
  readonly unsentBytes?: number
}

/** A failure, with the text that the client was not shown, or a warning. A warning has a `code` and the status 0. */
export interface McpLogEntry extends Omit<RestLogEntry, 'code'> {
  readonly code?: 'closed-tool' | 'may-write' | 'too-many-tools' | 'unbound' | 'unused-setting'
}

export interface McpOptions {
  /** The schemas to serve, each with a rule or a list of rules. No other schema can be reached. */
  readonly expose: Readonly<Record<string, ToolRule | readonly ToolRule[]>>
  /** The endpoint's address as clients write it, such as `https://shop.example.com/mcp`. */
  readonly url?: string
  /** The OAuth scopes that a client should ask for. Check them in `authorize`: its refusal then asks the client for them. */
  readonly scopes?: readonly string[]
  /** The names that the `Host` header may have, besides loopback's and that of `url`. */
  readonly allowedHosts?: readonly string[]
  /** The web pages that may call, such as `https://app.example.com`, besides those on loopback and at `url`. */
  readonly allowedOrigins?: readonly string[]
  /** What clients are told of the server. `instructions` is for the model. */
  readonly info?: { readonly name?: string; readonly version?: string; readonly instructions?: string }
  readonly limits?: McpLimits
  /** Default: one line of JSON on standard error. */
  readonly log?: (entry: McpLogEntry) => void
}

export interface StdioOptions {
  /** Shown to each rule's `auth` as the Bearer token. */
  readonly token?: string | undefined
  /** Default: standard input. */
  readonly input?: Readable
  /** Default: standard output. Whatever else the process writes there then goes to standard error. */
  readonly output?: Writable
}

/** A tool as clients are told of it. */
export interface McpTool {
  readonly name: string
  /** The name to give `db.call`. */
  readonly title: string
  readonly description: string
  readonly inputSchema: { readonly type: 'object'; readonly [keyword: string]: unknown }
  readonly outputSchema: { readonly type: 'object'; readonly [keyword: string]: unknown }
  readonly annotations: Readonly<
    Record<'readOnlyHint' | 'destructiveHint' | 'idempotentHint' | 'openWorldHint', boolean>
  >
}
