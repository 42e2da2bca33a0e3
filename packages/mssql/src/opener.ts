// Decides where a login goes, and how: over TCP or a pipe, with a password or as the process, and to which partner.

import { hostname } from 'node:os'
import type { ConnectionConfiguration } from 'tedious'
import { DriverConnection } from './driver.js'
import type { LoginFailure, OpenOptions } from './driver-login.js'
import { FailoverError } from './errors.js'
import { startHandshake } from './login/integrated.js'
import { connectToPipe, localDbConnector } from './login/pipes.js'
import { spnsOf } from './login/spn.js'

/** One server that a login may go to. */
export interface Target {
  readonly settings: ConnectionConfiguration
  readonly integrated: boolean
  readonly spn?: string | undefined
  /** The path of a named pipe. */
  readonly pipe?: string | undefined
  /** The server is LocalDB. Unless `pipe` is given, `settings` names the instance. */
  readonly localDb?: boolean | undefined
}

export type Open = (signal: AbortSignal, options?: OpenOptions) => Promise<DriverConnection>

/** The server has refused the account. The partner would too, and a second failure could lock the account. */
const REFUSED_ACCOUNT: ReadonlySet<number | undefined> = new Set([18452, 18456, 18470, 18486, 18487, 18488])

/** If there is a failover partner, each login first tries the server that accepted the last one. */
export function opener(first: Target, partner?: Target): Open {
  if (!partner) return openerOf(first)
  let order: readonly [Open, Open] = [openerOf(first), openerOf(partner)]
  return async (signal, options) => {
    const [likely, other] = order
    try {
      return await likely(signal, options)
    } catch (error) {
      // `number` is that of the first error. A mirror also refuses the login, but first says that it cannot open the
      // database.
      if (signal.aborted || REFUSED_ACCOUNT.has((error as LoginFailure).number)) throw error
      const connection = await other(signal, options).catch((second: unknown) => {
        throw new FailoverError([error, second])
      })
      order = [other, likely]
      return connection
    }
  }
}

function openerOf({ settings, integrated, spn, pipe, localDb }: Target): Open {
  const { instanceName = '', ...overPipe } = settings.options ?? {}
  const connector: OpenOptions['connector'] = pipe
    ? (signal) => connectToPipe(pipe, signal)
    : localDb
      ? localDbConnector(instanceName)
      : undefined
  const spnsFor = async (host: string, port: number | undefined): Promise<string[]> => {
    if (spn) return [spn]
    // LocalDB runs as the user, and has no SPN. Without one, Windows uses NTLM.
    if (localDb) return ['']
    return port ? spnsOf(host, port) : spnsOf(host === 'localhost' ? hostname() : host, instanceName)
  }
  const handshake: OpenOptions['handshake'] = async ({ host, port, tls }, signal) =>
    startHandshake(await spnsFor(host, port), tls, signal)
  const config: ConnectionConfiguration = {
    ...settings,
    ...(integrated && { authentication: { type: 'default', options: {} } }),
    // Given an instance's name, tedious would ask the SQL Server Browser for its port.
    ...(connector && { options: overPipe }),
  }
  return async (signal, options) => {
    const own = {
      columnEncryption: options?.columnEncryption,
      connector,
      handshake: integrated ? handshake : undefined,
    }
    try {
      return await DriverConnection.open(config, signal, own)
    } catch (error) {
      // tedious's error names port 1433, although the pipe was tried. Name the pipe instead.
      const [tried, named] = [pipe ?? `(localdb)\\${instanceName}`, `${settings.server}:1433`]
      if (connector && error instanceof Error && error.message.includes(named))
        error.message = error.message.replace(named, () => tried)
      throw error
    }
  }
}
