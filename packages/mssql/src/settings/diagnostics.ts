import type { Finding } from '../catalog/routine.js'
import type { Login } from './settings.js'

const LOOPBACK = /^(localhost|127(\.\d+){3}|::1)$/i

/** Warns of settings that have no effect, or that have an effect which the user may not expect. */
export function diagnosticsOf({ config, settings, integrated }: Login): Finding[] {
  const { server, options = {} } = settings()
  const findings: Finding[] = []
  if (options.encrypt === false && !integrated && !LOOPBACK.test(server)) {
    findings.push({
      code: 'password-not-encrypted',
      message: `With Encrypt=False only the login to ${server} is encrypted, and with no check of the certificate. If the server offers no TLS, the password is not encrypted either`,
      fix: 'Write Encrypt=True, with TrustServerCertificate=True if the certificate is self-signed',
    })
  }
  const requestTimeout = config.requestTimeout ?? options.requestTimeout
  if (requestTimeout !== undefined) {
    findings.push({
      code: 'request-timeout-ignored',
      message: "The login's requestTimeout or Command Timeout does not limit EzAdo's calls",
      fix: `Give timeoutMs: ${requestTimeout} to connect`,
    })
  }
  if ('beforeConnect' in config && config.beforeConnect) {
    findings.push({
      code: 'session-setup-lost',
      message:
        'The config has beforeConnect. No SQL that it runs holds for a call, since each call starts from a reset session',
      fix: 'Give SET options in the config, session context with withContext, and limited rights to the login itself',
    })
  }
  return findings
}
