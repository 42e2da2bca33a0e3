import { once } from 'node:events'
import { type AddressInfo, createServer, type Socket } from 'node:net'
import { Conversation } from './conversation.js'
import type { PeerScript } from './script.js'

export { decodeNumber, encodeNumber } from './numbers.js'
export * from './script.js'

export interface OraclePeer {
  /** An Easy Connect string, without a login. */
  readonly connectString: string
  /** What the clients hold at this moment. */
  readonly open: { readonly connections: number; readonly cursors: number; readonly lobs: number }
  dropConnections(): void
  /** Tells each open session of planned maintenance, and goes on serving it. */
  announceMaintenance(): void
  /** Rejects if a client sent what the peer could not read, or the script threw anything but an `OraError`. */
  stop(): Promise<void>
}

/** Speaks Oracle's wire protocol on loopback, well enough for the unmodified Thin driver. It runs no SQL. */
export async function startOraclePeer(script: PeerScript): Promise<OraclePeer> {
  const conversations = new Map<Socket, Conversation>()
  const faults: unknown[] = []
  let lastId = 0
  const listener = createServer((socket) => {
    const onFault = (fault: unknown): void => {
      faults.push(fault)
      socket.destroy()
    }
    conversations.set(socket, new Conversation(socket, ++lastId, script, onFault))
    socket.on('error', () => socket.destroy())
    socket.on('close', () => conversations.delete(socket))
  })
  await once(listener.listen(0, '127.0.0.1'), 'listening')
  const dropConnections = (): void => {
    for (const socket of conversations.keys()) socket.destroy()
  }
  const total = (count: (conversation: Conversation) => number): number =>
    [...conversations.values()].reduce((sum, conversation) => sum + count(conversation), 0)
  return {
    connectString: `127.0.0.1:${(listener.address() as AddressInfo).port}/peer`,
    get open() {
      return {
        connections: conversations.size,
        cursors: total(({ cursors }) => cursors.open),
        lobs: total(({ lobs }) => lobs.size),
      }
    },
    dropConnections,
    announceMaintenance() {
      for (const conversation of conversations.values()) conversation.announceMaintenance()
    },
    async stop() {
      dropConnections()
      await once(listener.close(), 'close')
      if (faults.length > 0) throw faults[0]
    },
  }
}
