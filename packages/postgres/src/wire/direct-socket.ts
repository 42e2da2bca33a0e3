import { Socket, type SocketConstructorOpts } from 'node:net'

export const SHARED_BYTES = 65_536
/** Each read is fully handled before the next begins, so all sockets can share one buffer. */
const SHARED = Buffer.allocUnsafeSlow(SHARED_BYTES)

/**
 * A socket that reads into one buffer, where Node would allocate for every read and pass the bytes through a stream.
 * Under TLS it only carries the session, and the secure socket on top of it is read as usual.
 */
export class DirectSocket extends Socket {
  /** Takes the place of the `data` event. It must copy whatever it keeps. */
  receiver: ((bytes: Buffer) => void) | undefined

  constructor() {
    super({ onread: { buffer: SHARED, callback: receive } } as SocketConstructorOpts)
  }
}

function receive(this: DirectSocket, length: number): void {
  const bytes = SHARED.subarray(0, length)
  if (this.receiver) this.receiver(bytes)
  else this.emit('data', Buffer.from(bytes))
}
