import { setImmediate } from 'node:timers/promises'
import type { Procedure } from '@ezado/core'
import type { Incoming } from '../http/incoming.js'
import { type Reply, reply } from '../http/reply.js'
import type { Endpoint } from '../routing/endpoint.js'
import { successStatus } from './outcome.js'
import { readRows } from './results.js'
import type { RowFormat } from './row-formats.js'

const CHUNK_BYTES = 16_384

/** The status waits for the first chunk, so that an early failure, or a short result, gets its true one. */
export async function rowsReply(
  format: RowFormat,
  request: Incoming,
  endpoint: Endpoint,
  procedure: Procedure,
  report: (error: unknown) => void,
): Promise<Reply> {
  const cancelled = new AbortController()
  const rows = readRows(endpoint, procedure, cancelled.signal)
  const writer = format.open()
  let status: number | undefined
  let done = false

  async function nextChunk(afterRows: boolean): Promise<Buffer> {
    let chunk: Buffer = Buffer.alloc(0)
    while (!done && chunk.length < CHUNK_BYTES) {
      const step = await rows.next()
      if (step.done) {
        done = true
        status = successStatus(endpoint, procedure.definition, step.value, afterRows)
      } else {
        const written = writer.write(step.value)
        chunk = chunk.length === 0 ? written : Buffer.concat([chunk, written])
      }
    }
    return chunk
  }

  async function release(reason?: unknown): Promise<void> {
    request.signal.removeEventListener('abort', clientLeft)
    if (done) return
    // Returning alone would wait for a read in progress.
    cancelled.abort(reason)
    await rows.return(undefined as never).catch(() => {})
  }

  const clientLeft = (): Promise<void> => release(request.signal.reason)
  request.signal.throwIfAborted()
  request.signal.addEventListener('abort', clientLeft)
  const first = await nextChunk(false).catch(async (error: unknown) => {
    await release()
    throw error
  })
  if (done) {
    await release()
    return reply(request.id, status ?? 200, first, format.type)
  }

  let failed = false
  const body = new ReadableStream<Uint8Array>(
    {
      start: (controller) => controller.enqueue(first),
      async pull(controller) {
        // The pause lets the host send the last line before it drops the connection.
        if (failed) throw await setImmediate(new Error(`The stream of request ${request.id} failed`))
        try {
          controller.enqueue(await nextChunk(true))
          if (!done) return
          controller.close()
        } catch (error) {
          if (cancelled.signal.aborted) throw error
          failed = true
          report(error)
          // Behind a proxy that speaks HTTP/1.0 a dropped connection looks like the end, but no parser takes this line.
          controller.enqueue(
            Buffer.from(writer.failure(`ERROR: the rows above are incomplete. Request id ${request.id}`)),
          )
        }
        await release()
      },
      cancel: () => release(),
    },
    { highWaterMark: 0 },
  )
  return reply(request.id, endpoint.declared?.status ?? 200, body, format.type)
}
