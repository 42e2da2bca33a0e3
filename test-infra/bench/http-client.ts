import { connect } from 'node:net'

/** A body is decoded only when results are compared, which is done as JSON. The client's next request overwrites it. */
export interface Body {
  toJSON(): unknown
}

export interface HttpClient {
  send(request: string): Promise<Body>
  close(): void
}

const LAST_CHUNK = '\r\n0\r\n\r\n'
const MOST_BYTES = 1 << 20

/**
 * The least of an HTTP client. It shares the machine's cores with the servers, so a full one would level the results.
 * It reads every answer into one buffer, since collecting buffers would take more time than reading them.
 */
export function httpClient(port: number): HttpClient {
  const answer = Buffer.allocUnsafeSlow(MOST_BYTES)
  let size = 0
  let bodyStart = 0
  /** NaN if the body comes in chunks. */
  let bodyBytes = 0
  let waiting: { resolve(body: Body): void; reject(error: Error): void } | undefined

  /** Always gives `true`, which keeps the socket reading. */
  function receive(bytes: number): true {
    if (size === 0) {
      bodyStart = answer.indexOf('\r\n\r\n') + 4
      const head = answer.toString('latin1', 0, bodyStart)
      if (!head.startsWith('HTTP/1.1 200')) waiting?.reject(new Error(answer.toString('utf8', 0, bytes)))
      bodyBytes = Number(/content-length: (\d+)/i.exec(head)?.[1])
    }
    size += bytes
    const end = size
    const isWhole = Number.isNaN(bodyBytes)
      ? answer.toString('latin1', end - LAST_CHUNK.length, end) === LAST_CHUNK
      : end >= bodyStart + bodyBytes
    if (!isWhole) return true
    size = 0
    waiting?.resolve({ toJSON: () => jsonIn(answer.toString('utf8', bodyStart, end)) })
    return true
  }

  const onread = { buffer: () => answer.subarray(size), callback: receive }
  const socket = connect({ port, host: '127.0.0.1', noDelay: true, onread })
  socket.on('error', (error) => waiting?.reject(error))
  socket.on('close', () => waiting?.reject(new Error('The server closed the connection')))
  return {
    send: (request) =>
      new Promise((resolve, reject) => {
        waiting = { resolve, reject }
        socket.write(request)
      }),
    close: () => void socket.destroy(),
  }
}

/** The line that holds JSON, among any lengths of chunks and fields of an event. */
function jsonIn(body: string): unknown {
  return JSON.parse(/^(?:data: )?([[{].*)/m.exec(body)?.[1] ?? body)
}
