import type { Socket } from 'node:net'

/** A body is decoded only when results are compared, which is done as JSON. */
export interface Body {
  toJSON(): unknown
}

export type Send = (request: string) => Promise<Body>

const LAST_CHUNK = '\r\n0\r\n\r\n'

/** The least of an HTTP client. It shares the machine's cores with the servers, so a full one would level the results. */
export function httpClient(socket: Socket): Send {
  let parts: Buffer[] = []
  /** The bytes of the body that are still to come. NaN if it comes in chunks. */
  let left = 0
  let waiting: { resolve(body: Body): void; reject(error: Error): void } | undefined
  socket.on('error', (error) => waiting?.reject(error))
  socket.on('close', () => waiting?.reject(new Error('The server closed the connection')))
  socket.on('data', (received: Buffer) => {
    let part = received
    if (parts.length === 0) {
      const head = received.toString('latin1', 0, received.indexOf('\r\n\r\n') + 4)
      if (!head.startsWith('HTTP/1.1 200')) return waiting?.reject(new Error(`${received}`))
      left = Number(/content-length: (\d+)/i.exec(head)?.[1])
      part = received.subarray(head.length)
    }
    parts.push(part)
    left -= part.length
    if (Number.isNaN(left) ? !`${Buffer.concat(parts)}`.endsWith(LAST_CHUNK) : left > 0) return
    const whole = parts
    parts = []
    waiting?.resolve({ toJSON: () => jsonIn(`${Buffer.concat(whole)}`) })
  })
  return (request) =>
    new Promise((resolve, reject) => {
      waiting = { resolve, reject }
      socket.write(request)
    })
}

/** The line that holds JSON, among any lengths of chunks and fields of an event. */
function jsonIn(body: string): unknown {
  return JSON.parse(/^(?:data: )?([[{].*)/m.exec(body)?.[1] ?? body)
}
