// Named pipes, and LocalDB, which listens on nothing else.

import { execFile } from 'node:child_process'
import { once } from 'node:events'
import { Socket } from 'node:net'
import { promisify } from 'node:util'

export type Connector = (signal: AbortSignal) => Promise<Socket>

export async function connectToPipe(path: string, signal: AbortSignal): Promise<Socket> {
  const socket = new Socket()
  // The server takes each write as one packet. With `_writev`, Node would join the packets that are waiting.
  Object.assign(socket, { _writev: undefined })
  try {
    await once(socket.connect({ path }), 'connect', { signal })
    return socket
  } catch (error) {
    socket.destroy()
    signal.throwIfAborted()
    throw new Error(
      `The pipe could not be opened (${(error as NodeJS.ErrnoException).code}). Check that the server is ` +
        'running, and that it has Named Pipes enabled',
    )
  }
}

/** LocalDB stops an idle instance, and gives it a new pipe at each start. So if a pipe fails, we look again. */
export function localDbConnector(instance: string): Connector {
  let known: string | undefined
  let finding: Promise<string> | undefined
  return async (signal) => {
    const socket = known && (await connectToPipe(known, signal).catch(() => signal.throwIfAborted()))
    if (socket) return socket
    finding ??= startLocalDb(instance).finally(() => {
      finding = undefined
    })
    known = await finding
    return connectToPipe(known, signal)
  }
}

const LOCALDB_TIMEOUT_MS = 120_000

async function startLocalDb(instance: string): Promise<string> {
  // sqllocaldb prints its labels in the user's language, so we look only for text that has the form of a pipe's name.
  const pipe = async (): Promise<string | undefined> =>
    /np:(\\\\\.\\pipe\\\S+)/i.exec(await sqlLocalDb('info', instance))?.[1]
  const running = await pipe()
  if (running) return running
  const said = await sqlLocalDb('start', instance)
  const started = await pipe()
  if (started) return started
  throw new Error(
    `The LocalDB instance ${instance} did not start (${said.replace(/\s+/g, ' ').trim()}). List the instances with ` +
      '"sqllocaldb info", or make this one with "sqllocaldb create"',
  )
}

/** Gives what the program printed, even if it failed. */
async function sqlLocalDb(...args: string[]): Promise<string> {
  const options = { windowsHide: true, timeout: LOCALDB_TIMEOUT_MS }
  const result = await promisify(execFile)('sqllocaldb', args, options).catch((error) => error)
  if (result.code !== 'ENOENT') return `${result.stdout ?? ''}${result.stderr ?? ''}`
  throw new Error(
    'LocalDB is not installed, or sqllocaldb is not on the PATH. Install SQL Server Express LocalDB, from the Visual ' +
      'Studio Installer or SqlLocalDB.msi',
  )
}
