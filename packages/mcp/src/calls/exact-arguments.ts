// The SDK reads messages with JSON.parse, which rounds a long number. So a call's arguments pass through it as text.

import { isRecord, JsonFault, parseJsonInput, writeJsonArgument } from '@ezado/core/internal'
import type { Tool } from '../tools/tool-list.js'

/** What takes the place of `params.arguments`: exact text, what a host has parsed already, or why it was refused. */
export interface SentArguments {
  readonly json?: string
  readonly body?: unknown
  readonly fault?: string
}

interface ToolCall {
  readonly params: { readonly name?: unknown; readonly arguments?: unknown }
}

/** A message, or a list of them, for the SDK. `undefined` for text that is not JSON. */
export function readMessage(text: string, mostBytes: number): unknown {
  let exact: unknown[] | undefined
  return withArguments(parsed(text), (_, index) => {
    if (Buffer.byteLength(text) > mostBytes) return { fault: `The request is larger than ${mostBytes} bytes` }
    try {
      exact ??= [parseJsonInput(text)].flat()
      return { json: writeJsonArgument((exact[index] as ToolCall).params.arguments ?? {}) }
    } catch (error) {
      if (error instanceof JsonFault) return { fault: `The request ${error.message}` }
      throw error
    }
  })
}

/** The same for a body that the host has parsed. Core then refuses a number that may have been rounded. */
export function readParsedMessage(body: unknown): unknown {
  return withArguments(body, (call) => ({ body: call.params.arguments ?? {} }))
}

/** The arguments under the routine's own keys, where the tool has shown the client others. */
export function withOwnKeys(sent: SentArguments, { restoreKeys }: Tool): SentArguments {
  if (!restoreKeys) return sent
  if (sent.json === undefined) return { body: restoreKeys(sent.body) }
  return { json: writeJsonArgument(restoreKeys(parseJsonInput(sent.json))) }
}

export function isToolCall(message: unknown): message is ToolCall {
  return isRecord(message) && message.method === 'tools/call' && isRecord(message.params)
}

function withArguments(sent: unknown, read: (call: ToolCall, index: number) => SentArguments): unknown {
  const replace = (message: unknown, index: number): unknown =>
    isToolCall(message) ? { ...message, params: { ...message.params, arguments: read(message, index) } } : message
  return Array.isArray(sent) ? sent.map(replace) : replace(sent, 0)
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    return undefined
  }
}
