// A scripted peer that speaks TDS 7.4. It runs no SQL: a test says what each request is answered with.
// It shares no code with @ezado/mssql, and shows the values that it is sent as the bytes that they came in.

import { once } from 'node:events'
import { type AddressInfo, createServer } from 'node:net'
import type { PeerLogin } from './login.js'
import type { PeerRequest } from './requests.js'
import { type PeerOptions, type Script, Session } from './session.js'

export type { PeerLogin } from './login.js'
export type { PeerParameter, PeerRequest } from './requests.js'
export type { Acceptor, PeerOptions, Reply, Script, Session } from './session.js'
export { selfSignedCertificate } from './tls.js'
export * as tds from './tokens.js'

export interface TdsPeer extends AsyncDisposable {
  readonly port: number
  /** Logs in as `app`, with the password `peer-secret`. */
  readonly url: string
  readonly logins: readonly PeerLogin[]
  /** Every request, in order of arrival. A test may empty it. */
  readonly requests: PeerRequest[]
  readonly sessions: readonly Session[]
  close(): Promise<void>
}

/** Listens on a free loopback port. */
export async function startTdsPeer(script: Script, options: PeerOptions = {}): Promise<TdsPeer> {
  const record = { logins: [] as PeerLogin[], requests: [] as PeerRequest[] }
  const sessions: Session[] = []
  const server = createServer({ noDelay: true }, (socket) => {
    sessions.push(new Session(socket, sessions.length, script, options, record))
  })
  await once(server.listen(options.path ?? { port: 0, host: '127.0.0.1' }), 'listening')
  const { port } = server.address() as AddressInfo
  const close = async (): Promise<void> => {
    for (const session of sessions) session.cut()
    await new Promise((resolve) => server.close(resolve))
    const fault = sessions.find((session) => session.fault)?.fault
    if (fault) throw fault
  }
  const url = `mssql://app:peer-secret@127.0.0.1:${port}/shop?encrypt=false`
  return { port, url, ...record, sessions, close, [Symbol.asyncDispose]: close }
}
