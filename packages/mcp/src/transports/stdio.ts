import { randomUUID } from 'node:crypto'
import { once } from 'node:events'
import { type Readable, Transform } from 'node:stream'
import { StringDecoder } from 'node:string_decoder'
import { UsageError } from '@ezado/core'
import { checkKeys } from '@ezado/core/dialect'
import { reserveStandardOutput } from '@ezado/core/internal'
import { StdioServerTransport, serveStdio } from '@modelcontextprotocol/server/stdio'
import { readMessage } from '../calls/exact-arguments.js'
import type { Toolbox } from '../calls/toolbox.js'
import { identify } from '../calls/visitor.js'
import type { StdioOptions } from '../options.js'
import type { Settings } from '../settings.js'
import { type Conversation, protocolServer } from './protocol-server.js'
import { Unanswered } from './unanswered.js'

const PATH = 'stdio'

/** Resolves when the input has ended and its calls are answered, the output breaks, or `closed` is aborted. */
export async function serveOnStdio(
  toolbox: Toolbox,
  settings: Settings,
  given: StdioOptions,
  closed: AbortSignal,
): Promise<void> {
  const options = checkKeys('serveStdio()', given, ['token', 'input', 'output'])
  const sender = senderWith(options.token, settings)
  const { input = process.stdin } = options
  const { output, release } = options.output ? { output: options.output, release() {} } : reserveStandardOutput()
  const unanswered = new Unanswered()
  const messages = exactLines(input, settings.limits.bodyBytes, unanswered)
  const transport = new StdioServerTransport(messages, output)
  const send = transport.send.bind(transport)
  transport.send = (message) => send(message).finally(() => unanswered.noteSent(message))
  const connection = serveStdio(
    () => {
      const server = protocolServer(toolbox, settings, { listChanged: true, sender })
      // It fails only when the client has gone.
      server.onclose = toolbox.tools.watch(() => void server.sendToolListChanged().catch(() => {}))
      return server
    },
    { transport },
  )
  const stop = (): void => void messages.destroy()
  for (const stream of [input, output]) stream.once('error', stop)
  closed.addEventListener('abort', stop)
  if (closed.aborted) stop()
  try {
    await once(messages, 'close')
  } finally {
    closed.removeEventListener('abort', stop)
    input.unpipe(messages)
    await connection.close()
    release()
  }
}

/** Each message is authenticated anew, so that a token stops working when it expires. */
function senderWith(token: string | undefined, { exposures }: Settings): Conversation['sender'] {
  const bearer = typeof token === 'string' ? token.trim() : token
  if (bearer && !/^[!-~]+$/.test(bearer))
    throw new UsageError('serveStdio(): token must be the token alone, on one line')
  const raw = new Request('http://localhost/', {
    method: 'POST',
    headers: bearer ? { authorization: `Bearer ${bearer}` } : {},
  })
  const rules = exposures.map(({ access }) => access)
  return () => {
    const request = { id: randomUUID(), method: raw.method, url: raw.url, headers: raw.headers, raw }
    const visitor = identify(rules, request, PATH).then((found) =>
      found.admitted.size > 0 ? found : Promise.reject(found.refusal),
    )
    return { request, path: PATH, visitor }
  }
}

/** The input's messages with their arguments as text. `readline` would also break a line at U+2028, which JSON allows. */
function exactLines(input: Readable, mostBytes: number, unanswered: Unanswered): Transform {
  const decoder = new StringDecoder()
  let unfinished = ''
  const lines = new Transform({
    transform(chunk: Buffer, _, done) {
      const parts = decoder.write(chunk).split('\n')
      parts[0] = unfinished + parts[0]
      unfinished = parts.pop() ?? ''
      for (const line of parts) {
        const message = readMessage(line.trim(), mostBytes)
        if (message === undefined) continue
        unanswered.noteReceived(message)
        this.push(`${JSON.stringify(message)}\n`)
      }
      done()
    },
    // The SDK drops every answer once its input has ended, even that of a write which is then stored.
    flush: (done) => unanswered.whenNone(done),
  })
  return input.pipe(lines)
}
