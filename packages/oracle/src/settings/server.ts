import type { ServerInfo } from '@ezado/core/dialect'

const SYSTEM = 'oracle.db'
const DEFAULT_PORT = 1521
/** The first host, its port, any further hosts, and the service. */
const EASY_CONNECT = /^(?:(?:tcps?:)?\/\/)?(?:\[([\da-f:]+)\]|([\w.-]+))(?::(\d+))?(?:[,;][^/?]*)?(?:\/([\w.$#-]*))?/i

/** The first server that a connect string names. A TNS alias names none. */
export function serverOf(connectString: string): ServerInfo {
  const text = connectString.trim()
  if (text.startsWith('(')) {
    const value = (name: string): string | undefined =>
      new RegExp(`\\(\\s*(?:${name})\\s*=\\s*([^\\s()]+)`, 'i').exec(text)?.[1]
    return {
      system: SYSTEM,
      address: value('HOST'),
      port: Number(value('PORT') ?? DEFAULT_PORT),
      database: value('SERVICE_NAME|SID'),
    }
  }
  // Text with an @ is a whole login, given by mistake. Its password must not be reported as the service.
  const parts = /[:/]/.test(text) && !text.includes('@') ? EASY_CONNECT.exec(text) : null
  if (!parts) return { system: SYSTEM }
  const [, bracketed, host, port = DEFAULT_PORT, service] = parts
  return { system: SYSTEM, address: bracketed ?? host, port: Number(port), database: service || undefined }
}
