// The name under which the domain knows a server: its service principal name, or SPN.

import { lookupService } from 'node:dns/promises'
import { isIP } from 'node:net'
import { offThread, withKoffi } from './native.js'

const DEFAULT_PORT = 1433
export const DEFAULT_INSTANCE = 'MSSQLSERVER'
const AI_CANONNAME = 2

/**
 * The SPNs that SQL Server registers for itself, with the likeliest first. `place` is a TCP port, or on a pipe the
 * instance's name.
 */
export async function spnsOf(host: string, place: number | string): Promise<string[]> {
  const suffixes = place === DEFAULT_INSTANCE ? [''] : place === DEFAULT_PORT ? [`:${place}`, ''] : [`:${place}`]
  const hosts = new Set([await fullName(host), host])
  return [...hosts].flatMap((name) => suffixes.map((suffix) => `MSSQLSvc/${name}${suffix}`))
}

/** As in SqlClient, a short name, an alias or an address stands for the full name that DNS gives it. */
async function fullName(host: string): Promise<string> {
  try {
    return isIP(host) ? (await lookupService(host, 0)).hostname : ((await canonicalName()(host)) ?? host)
  } catch {
    return host
  }
}

/** Node's `lookup` does not give the canonical name, and its `resolve` ignores the hosts file and the search domains. */
const canonicalName = withKoffi((koffi) => {
  const isWindows = process.platform === 'win32'
  const library = koffi.load(isWindows ? 'ws2_32.dll' : null)
  const start = { flags: 'int', family: 'int', type: 'int', protocol: 'int', length: isWindows ? 'size_t' : 'uint32' }
  const middle = process.platform === 'linux' ? { address: 'void *', name: 'str' } : { name: 'str', address: 'void *' }
  const info = koffi.struct({ ...start, ...middle, next: 'void *' })
  const parameters = ['str', 'str', koffi.pointer(info), koffi.out(koffi.pointer('void *'))]
  const lookUp = offThread(library.func('__stdcall', 'getaddrinfo', 'int', parameters))
  const free = library.func('__stdcall', 'freeaddrinfo', 'void', ['void *'])
  const hints = {
    flags: AI_CANONNAME,
    family: 0,
    type: 0,
    protocol: 0,
    length: 0,
    address: null,
    name: null,
    next: null,
  }
  return async (host: string): Promise<string | undefined> => {
    const found = [null]
    if ((await lookUp(host, null, hints, found)) !== 0) return undefined
    const { name } = koffi.decode(found[0], info) as { name: string | null }
    free(found[0])
    return name ?? undefined
  }
})
