import { DEFAULT_INSTANCE } from '../login/spn.js'
import { type Keyword, refusal } from './keywords.js'

export interface Address {
  readonly server: string
  readonly port?: number | undefined
  readonly instanceName?: string | undefined
  readonly pipe?: string | undefined
  readonly localDb?: boolean | undefined
}

const THIS_MACHINE = /^(\.|\(local\))$/i

/** Reads a `Data Source` or a `Failover Partner`. */
export function addressOf(source: string, keyword: Keyword): Address {
  if (/^(lpc|admin):/i.test(source)) {
    throw refusal(keyword, 'Shared memory and the administrator connection are not available. Use tcp: or np:')
  }
  if (!/^(np:|\\\\|\(localdb\))/i.test(source)) return tcpAddress(source.replace(/^tcp:/i, ''), keyword)
  const address = /^\(/.test(source)
    ? localDbAddress(source, keyword)
    : pipeAddress(source.replace(/^np:/i, ''), keyword)
  if (process.platform === 'win32') return address
  throw refusal(keyword, 'Named pipes and LocalDB need Windows. Connect over TCP')
}

function tcpAddress(source: string, keyword: Keyword): Address {
  const [address = '', port, ...rest] = source.split(',').map((part) => part.trim())
  const [host = '', instanceName, ...deeper] = address.split('\\').map((part) => part.trim())
  const validPort = port === undefined || (/^\d+$/.test(port) && Number(port) >= 1 && Number(port) <= 65_535)
  // A single colon means that the port was written as in a URL. An IPv6 address has more colons.
  const validHost = /^[^\s@/=]+$/.test(host) && host.split(':').length !== 2
  if (!validHost || !validPort || rest.length + deeper.length > 0) {
    throw refusal(keyword, 'It must be like host, host\\instance or tcp:host,1433')
  }
  const server = THIS_MACHINE.test(host) ? 'localhost' : host.replace(/^\[(.*)\]$/, '$1')
  // As in ADO.NET, a port wins over an instance name.
  return port === undefined ? { server, instanceName: instanceName || undefined } : { server, port: Number(port) }
}

/** A shared instance starts with `.\`. No name may start with `-`, which `sqllocaldb` would read as an option. */
function localDbAddress(source: string, keyword: Keyword): Address {
  const instanceName = /^\(localdb\)\\((?:\.\\)?[\p{L}\p{N}_][\p{L}\p{N}_ .$#-]*)$/iu.exec(source)?.[1]
  if (!instanceName) throw refusal(keyword, 'It must be like (localdb)\\MSSQLLocalDB')
  return { server: 'localhost', instanceName, localDb: true }
}

function pipeAddress(source: string, keyword: Keyword): Address {
  const [, host, name] =
    /^\\\\([\w.-]+)\\pipe\\([\w$#\\-]+)$/i.exec(source.startsWith('\\') ? source : usualPipe(source)) ?? []
  if (!host || !name)
    throw refusal(keyword, 'It must be like np:host, np:host\\instance or np:\\\\host\\pipe\\sql\\query')
  const isLocal = host === '.' || host.toLowerCase() === 'localhost'
  return {
    server: isLocal ? 'localhost' : host,
    instanceName: /^MSSQL\$([^\\]+)/i.exec(name)?.[1] ?? DEFAULT_INSTANCE,
    pipe: `\\\\${isLocal ? '.' : host}\\pipe\\${name}`,
    localDb: isLocal && /^LOCALDB#/i.test(name),
  }
}

function usualPipe(source: string): string {
  const [host = '', instance = DEFAULT_INSTANCE] = source.split(/\\(.*)/s)
  const folder = instance.toUpperCase() === DEFAULT_INSTANCE ? '' : `MSSQL$${instance}\\`
  return `\\\\${THIS_MACHINE.test(host) ? '.' : host}\\pipe\\${folder}sql\\query`
}
